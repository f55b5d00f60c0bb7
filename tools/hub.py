"""Ten learners run a lesson at once on a throwaway JupyterHub on loopback: python -m tools.hub

It needs the "benchmark" extra, Chromium, Linux, and npm's configurable-http-proxy on the PATH.
"""

import os
import secrets
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil

from gilab.jupyter import WIDGET_VIEW
from gilab.jupyter.cli import stop
from tools import lab
from tools.refresh import NOTEBOOKS

LEARNERS, LESSON = 10, "04_wang.ipynb"
TRIAL = """
c.JupyterHub.bind_url = "http://127.0.0.1:{0}"
c.JupyterHub.hub_bind_url = "http://127.0.0.1:{1}"
c.ConfigurableHTTPProxy.api_url = "http://127.0.0.1:{2}"
c.JupyterHub.authenticator_class, c.JupyterHub.spawner_class = "dummy", "simple"
c.Authenticator.allow_all, c.DummyAuthenticator.password = True, {password!r}
c.SimpleLocalProcessSpawner.home_dir_template = {homes!r}
c.Spawner.notebook_dir = "~/work"  # a root that is not the home folder
c.Spawner.args, c.Spawner.http_timeout = {arguments!r}, 180
"""


def trial(folder: Path) -> None:
    ports, password = [lab.free_port() for _ in range(3)], secrets.token_hex(16)
    arguments = ["--allow-root", *(f"--LabApp.{name}={value}" for name, value in lab.LAB_APP.items())]
    settings = TRIAL.format(*ports, password=password, homes=str(folder / "{username}"), arguments=arguments)
    published = (NOTEBOOKS.parent / "docs" / "jupyterhub_config.py").read_text("utf-8")
    (folder / "jupyterhub_config.py").write_text(published + settings, "utf-8")
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    hub = subprocess.Popen(
        [sys.executable, "-m", "jupyterhub"],
        cwd=folder,
        env=os.environ | {"PATH": path},
        stderr=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
    )
    try:
        for port in ports[:2]:
            lab.wait_for_port(port, hub)
        time.sleep(2)  # for the hub to register with its proxy
        with lab.browser() as browser:
            pages = [browser.new_page() for _ in range(LEARNERS)]
            for i, page in enumerate(pages):
                page.set_default_timeout(180_000)
                page.goto(
                    f"http://127.0.0.1:{ports[0]}/hub/login?next=/hub/user-redirect/lab/tree/gilab-lessons/{LESSON}"
                )
                page.locator("#username_input").press_sequentially(f"learner{i}")
                page.locator("#password_input").press_sequentially(password)
                page.click("#login_submit")
                page.wait_for_function(lab.IDLE)
            start = time.perf_counter()
            for page in pages:
                page.evaluate("() => { window.ran = jupyterapp.commands.execute('notebook:run-all-cells') }")
            if not all(page.evaluate("() => window.ran") for page in pages):
                sys.exit("A cell failed.")
            seconds = time.perf_counter() - start
            for page in pages:
                page.get_by_role("button", name="New problem").wait_for()
            pages[0].evaluate("() => jupyterapp.commands.execute('docmanager:save').then(() => null)")
            saved = (folder / "learner0" / "work" / "gilab-lessons" / LESSON).read_text("utf-8")
            if WIDGET_VIEW in saved:
                sys.exit("A saved lesson would not read well when it is opened again.")
            servers = [p for p in psutil.Process(hub.pid).children() if "singleuser" in " ".join(p.cmdline())]
            sizes = [
                sum(p.memory_info().rss for p in [server, *server.children()]) / 2**20 for server in servers
            ]
            print(
                f"{len(sizes)} learners ran {LESSON} in {seconds:.0f} s. Server and kernel: at most "
                f"{max(sizes):.0f} MB each."
            )
    finally:
        stop(hub)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        trial(Path(scratch))
