"""Drive a real JupyterLab in headless Chromium, for the browser tests and the benchmark."""

import json
import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import nbformat
from playwright.sync_api import Browser, Locator, Page, sync_playwright

from gilab.jupyter.cli import stop
from tools.refresh import METADATA

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
LAB_APP = {  # offline, and with JupyterLab's commands in reach of a script
    "news_url": None,
    "check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
    "extension_manager": "readonly",
    "expose_app_in_browser": True,
}
SETTINGS = {
    "apputils-extension/themes": {"adaptive-theme": True},
    "apputils-extension/notification": {"fetchNews": "false"},
    "notebook-extension/tracker": {"windowingMode": "none"},  # so that cells out of view are in the page
    "docmanager-extension/plugin": {"autosave": False},
}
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
            viewport={"width": 1280, "height": 720},
            color_scheme="dark" if dark else "light",
            permissions=["clipboard-read", "clipboard-write"],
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

    def api(self, method: str, path: str, body: object = None) -> Any:
        request = urllib.request.Request(
            f"{self.address}/api/{path}",
            None if body is None else json.dumps(body).encode(),
            {"Authorization": f"token {self.token}"},
            method=method,
        )
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request, timeout=60) as reply:
            return json.loads(reply.read() or "null")


def press(within: Locator, label: str) -> None:
    within.get_by_role("button", name=label, exact=True).click()


def retype(box: Locator, text: str) -> None:
    """Replace what is in a box, key by key."""
    box.click()
    box.page.keyboard.press("ControlOrMeta+a")
    box.page.keyboard.press("Backspace")
    box.page.keyboard.type(text)


def choose(select: Locator, label: str) -> None:
    """Open a drop-down list, and go down it with the arrow key."""
    place = select.locator("option").all_text_contents().index(label)
    select.click()
    for key in ["Home", *["ArrowDown"] * place, "Enter"]:
        select.page.keyboard.press(key)


def from_menu(page: Page, path: str) -> None:
    """Click along a path such as "Run ▸ Run All Cells"."""
    first, *rest = path.split(" ▸ ")
    page.locator(".lm-MenuBar-itemLabel").get_by_text(first, exact=True).click()
    for label in rest:
        page.locator(".lm-Menu-itemLabel").get_by_text(label, exact=True).click()


@contextmanager
def lab(browser: Browser, folder: Path, newcomer: bool = False, plain: bool = False) -> Iterator[Lab]:
    """The `gilab` command on loopback, or else a plain `jupyter lab`, serving `folder`.

    Its home is in the folder, so a second start finds what the first left. A newcomer has JupyterLab's
    default settings, under which cells far out of view are not in the page.
    """
    home = folder / ".home"
    files = {"jupyter_server_config.json": {"LabApp": LAB_APP, "ServerApp": {"port_retries": 0}}}
    if not newcomer:
        files |= {
            f"lab/user-settings/@jupyterlab/{name}.jupyterlab-settings": x for name, x in SETTINGS.items()
        }
    for name, content in files.items():
        path = home / ".jupyter" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(content))
    port, token = free_port(), secrets.token_hex(16)
    environment = {name: value for name, value in os.environ.items() if not name.startswith("JUPYTER")}
    environment |= {"JUPYTER_CONFIG_DIR": str(home / ".jupyter"), "JUPYTER_DATA_DIR": str(home / "data")}
    environment |= {"JUPYTER_TOKEN": token} | ({"HOME": str(home)} if newcomer else {})
    program = ["jupyterlab", "--allow-root", "--ip=127.0.0.1"] if plain else ["gilab", "."]
    command = [sys.executable, "-P", "-m", *program, "--no-browser", f"--port={port}"]
    started = Lab(browser, folder, f"http://127.0.0.1:{port}", token)
    with (home / "server.log").open("w") as log:
        server = subprocess.Popen(command, cwd=folder, env=environment, stdout=log, stderr=log)
        try:
            wait_for_port(port, server)
            yield started
        finally:
            # As File ▸ Shut Down does. On Windows, ending `gilab` would leave its server running.
            with suppress(OSError, subprocess.TimeoutExpired):
                started.api("POST", "shutdown")
                server.wait(timeout=5)
            stop(server, patience=20)  # longer than `gilab` gives its own server


def wait_for_port(port: int, server: subprocess.Popen) -> None:
    for _ in range(1200):
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        if server.poll() is not None:
            break
        time.sleep(0.1)
    raise RuntimeError(f"the server did not start on port {port}")
