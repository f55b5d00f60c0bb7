"""Drive a real JupyterLab in headless Chromium, for the browser tests and the benchmark."""

import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import nbformat
from playwright.sync_api import Browser, Locator, Page, sync_playwright

from gilab.cli import stop
from tools.refresh import METADATA

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
OFFLINE = [
    "--LabApp.news_url=None",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    "--LabApp.extension_manager=readonly",
]
IDLE = """() => {
    const panel = window.jupyterapp?.shell.currentWidget;
    return panel?.context?.isReady && panel.sessionContext?.session?.kernel?.status === 'idle';
}"""


def chromium() -> str | None:
    """The setting GILAB_CHROMIUM, or else a Chromium on the PATH."""
    names = ("chromium", "chromium-browser", "google-chrome", "chrome")
    return os.environ.get("GILAB_CHROMIUM") or next(filter(None, map(shutil.which, names)), None)


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def browser() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium(), args=QUIET)


class Lab:
    def __init__(self, browser: Browser, folder: Path, address: str, token: str) -> None:
        self.browser, self.folder, self.address, self.token = browser, folder, address, token

    @contextmanager
    def open(self, name: str, run: bool = True, dark: bool = False) -> Iterator[Page]:
        """A notebook in the folder, at 1280×720, after Run All."""
        page = self.browser.new_page(
            viewport={"width": 1280, "height": 720}, color_scheme="dark" if dark else "light"
        )
        page.set_default_timeout(60_000)
        page.goto(f"{self.address}/lab/workspaces/{secrets.token_hex(4)}/tree/{name}?token={self.token}")
        page.wait_for_function(IDLE)
        if run:
            page.evaluate("() => jupyterapp.commands.execute('notebook:run-all-cells').then(() => null)")
            page.wait_for_function(IDLE)
        yield page
        page.evaluate("() => jupyterapp.shell.currentWidget.sessionContext.shutdown()")
        page.close()

    def write(self, *cells: str) -> str:
        """A scratch notebook of these code cells. Returns its name."""
        name = f"scratch_{secrets.token_hex(4)}.ipynb"
        notebook = nbformat.v4.new_notebook(
            cells=list(map(nbformat.v4.new_code_cell, cells)), metadata=METADATA
        )
        nbformat.write(notebook, self.folder / name)
        return name


def press(within: Locator, label: str) -> None:
    within.get_by_role("button", name=label, exact=True).click()


@contextmanager
def lab(browser: Browser, folder: Path) -> Iterator[Lab]:
    """JupyterLab on loopback, with settings of its own, serving `folder`."""
    settings = {
        "apputils-extension/themes": '{"adaptive-theme": true}',
        "apputils-extension/notification": '{"fetchNews": "false"}',
        "notebook-extension/tracker": '{"windowingMode": "none"}',  # so that cells out of view are in the page
        "docmanager-extension/plugin": '{"autosave": false}',
    }
    home = folder / ".jupyter"
    for name, content in settings.items():
        path = home / "settings" / "@jupyterlab" / f"{name}.jupyterlab-settings"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(content)
    places = {
        "JUPYTERLAB_SETTINGS_DIR": "settings",
        "JUPYTERLAB_WORKSPACES_DIR": "workspaces",
        "JUPYTER_DATA_DIR": "data",
    }
    port, token = free_port(), secrets.token_hex(16)
    command = [
        sys.executable,
        "-m",
        "jupyterlab",
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        f"--port={port}",
    ]
    command += ["--ServerApp.port_retries=0", "--expose-app-in-browser", *OFFLINE]
    environment = (
        os.environ | {name: str(home / place) for name, place in places.items()} | {"JUPYTER_TOKEN": token}
    )
    with (home / "server.log").open("w") as log:
        server = subprocess.Popen(command, cwd=folder, env=environment, stdout=log, stderr=log)
        try:
            wait_for_port(port, server)
            yield Lab(browser, folder, f"http://127.0.0.1:{port}", token)
        finally:
            stop(server)


def wait_for_port(port: int, server: subprocess.Popen) -> None:
    for _ in range(1200):
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        if server.poll() is not None:
            break
        time.sleep(0.1)
    raise RuntimeError(f"the server did not start on port {port}")
