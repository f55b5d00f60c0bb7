"""Build JupyterLite with the lessons in it, as a folder of static files."""

import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from jupyterlite_pyodide_kernel.constants import PYODIDE_KERNEL_PLUGIN_ID, PYODIDE_VERSION

from tools.lite import runtime
from tools.refresh import NOTEBOOKS

PYTHON = f"pyodide-{PYODIDE_VERSION}"
APPS = ["notebooks", "tree", "edit"]  # a notebook, the list of files, and any other file, each on its own page
HOME = {"command": "help:open", "args": {"text": "Course home", "url": "../../index.html"}}
SETTINGS = {
    "@jupyterlab/apputils-extension:themes": {"adaptive-theme": True},
    # Otherwise cells are drawn only when the browser is idle, and an exercise's link waits for that.
    "@jupyterlab/notebook-extension:tracker": {"windowingMode": "none"},
    "@jupyterlab/application-extension:top-bar": {"toolbar": [{"name": "home", "rank": 60, **HOME}]},
    # A phone has no top bar.
    "@jupyterlab/mainmenu-extension:plugin": {
        "menus": [{"id": "jp-mainmenu-file", "items": [{"rank": 0, **HOME}]}]
    },
}


def link(lesson: str, exercise: str = "") -> str:
    """The address that opens a lesson, from the top of the site."""
    return f"lite/notebooks/index.html?path={lesson}" + (f"&exercise={exercise}" if exercise else "")


def _copy_lessons(folder: Path) -> None:
    folder.mkdir()
    for path in [*NOTEBOOKS.glob("*.md"), *NOTEBOOKS.glob("*.ipynb")]:
        shutil.copy(path, folder)


def _configuration(python: Path) -> dict[str, Any]:
    kernel = {
        "pyodideUrl": f"./{PYTHON}/pyodide.mjs",
        "disablePyPIFallback": True,
        "loadPyodideOptions": {
            "lockFileURL": f"./{PYTHON}/{runtime.LOCK}?{runtime.fingerprint(python / runtime.LOCK)[:8]}",
            "packages": runtime.KERNEL,
            "env": {"PYTHONSTARTUP": runtime.STARTUP},
        },
    }
    settings = {
        "appName": "gilab",
        "appUrl": "./tree",
        "disabledExtensions": ["@jupyter-notebook/notebook-extension:tab-icon"],  # its icons are a server's
        "exposeAppInBrowser": True,  # for page.js
        "faviconUrl": "./tree/favicon.ico",
        "litePluginSettings": {PYODIDE_KERNEL_PLUGIN_ID: kernel},
        "settingsOverrides": SETTINGS,
    }
    return {"jupyter-lite-schema-version": 0, "jupyter-config-data": settings}


def _jupyter_lite(source: Path, folder: Path) -> None:
    extensions = [runtime.KERNEL_EXTENSION, *sorted(runtime.downloads().glob("*.whl"))]
    options = {
        "output_dir": str(folder),
        "apps": APPS,
        "federated_extensions": list(map(str, extensions)),
        "ignore_sys_prefix": True,  # whatever other extensions are installed here
        "no_sourcemaps": True,
        "no_unused_shared_packages": True,
    }
    (source / "jupyter_lite_config.json").write_text(json.dumps({"LiteBuildConfig": options}), "utf-8")
    command = [sys.executable, "-m", "jupyterlite_core", "build"]
    done = subprocess.run(command, cwd=source, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    if done.returncode:
        sys.exit(done.stdout.decode(errors="replace"))


def _add_our_script(folder: Path) -> None:
    for name in ("page.js", "page.css"):
        shutil.copy(runtime.HERE / name, folder)
    version = runtime.fingerprint(folder / "page.js", folder / "page.css")[:8]
    tags = f'<script src="../page.js?{version}"></script><link rel="stylesheet" href="../page.css?{version}">'
    for app in APPS:
        page = folder / app / "index.html"
        page.write_text(page.read_text("utf-8").replace("<script", tags + "<script", 1), "utf-8")


def build(folder: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        source, python, built = (Path(scratch, name) for name in ("source", "python", "built"))
        source.mkdir()
        runtime.build(python)
        _copy_lessons(source / "files")
        (source / "jupyter-lite.json").write_text(json.dumps(_configuration(python)), "utf-8")
        _jupyter_lite(source, built)
        _add_our_script(built)
        python.rename(built / PYTHON)
        shutil.rmtree(folder, ignore_errors=True)  # the last build, with its wheels
        shutil.copytree(built, folder)
