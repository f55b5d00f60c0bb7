"""The site, built once for a run of the tests, however many files and workers ask for it."""

import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

from conftest import require

from tools.refresh import NOTEBOOKS

PATIENCE = 1800  # seconds


def site(tmp_path_factory):
    if "GILAB_SITE" in os.environ:  # a site that is built already
        return Path(os.environ["GILAB_SITE"]).resolve()
    require(shutil.which("node") and shutil.which("npm"), "Node.js and npm on the PATH")
    base = tmp_path_factory.getbasetemp()
    shared = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "site"
    try:
        shared.mkdir()  # only the first to ask succeeds
    except FileExistsError:
        deadline = time.monotonic() + PATIENCE
        while not (shared / "done").exists() and time.monotonic() < deadline:
            time.sleep(1)
    else:
        try:
            with (shared / "log").open("wb") as log:
                command = [sys.executable, "-m", "tools.site", shared / "partial"]
                done = subprocess.run(command, cwd=NOTEBOOKS.parent, stdout=log, stderr=log)
            if done.returncode == 0:
                (shared / "partial").rename(shared / "html")
        finally:
            (shared / "done").touch()
    assert (shared / "html").exists(), (shared / "log").read_text("utf-8", errors="replace")
    return shared / "html"
