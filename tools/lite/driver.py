"""Serve the site as a static host would, and visit it in headless Chromium, for the tests and the benchmark."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any, BinaryIO

from playwright.sync_api import Browser, BrowserContext, Page

from tools.lab import IDLE

SUB_PATH = "/some/course/"
PATIENCE = 300_000  # milliseconds, for a busy machine


class Host(ThreadingHTTPServer):
    """It is the browser's proxy too, so it sees and refuses every request for another host, a worker's too."""

    def __init__(self, folder: Path) -> None:
        super().__init__(("127.0.0.1", 0), Handler)
        self.folder, self.origin = folder, f"http://127.0.0.1:{self.server_port}"
        self.address = self.origin + SUB_PATH
        self.sent: list[tuple[str, int]] = []  # each file's name and size
        self.refused: list[str] = []

    def visitor(self, browser: Browser, **options: Any) -> BrowserContext:
        """Someone with an empty cache and no saved work."""
        options = {"viewport": {"width": 1280, "height": 720}} | options
        context = browser.new_context(proxy={"server": self.origin, "bypass": "127.0.0.1"}, **options)
        context.set_default_timeout(PATIENCE)
        return context


class Handler(SimpleHTTPRequestHandler):
    server: Host

    def translate_path(self, path: str) -> str:
        self.directory = str(self.server.folder)
        return super().translate_path(path.removeprefix(SUB_PATH[:-1]))

    def do_GET(self) -> None:
        if self.path.startswith(SUB_PATH):
            with suppress(ConnectionError):  # the page was closed
                super().do_GET()
        elif self.path.startswith("/"):
            self.send_error(404)
        else:
            self.do_CONNECT()

    def do_CONNECT(self) -> None:
        if not self.path.startswith("content-autofill."):  # Chromium's own, on any page with a form
            self.server.refused.append(self.path)
        self.send_error(403)

    do_POST = do_GET

    def copyfile(self, source: BinaryIO, target: BinaryIO) -> None:
        self.server.sent.append((self.path, target.write(source.read())))

    def end_headers(self) -> None:
        self.send_header("Cache-Control", "max-age=600")  # as GitHub Pages does
        super().end_headers()

    def log_message(self, *arguments: Any) -> None:
        pass


@contextmanager
def host(folder: Path) -> Iterator[Host]:
    with Host(folder) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


def command(page: Page, name: str) -> None:
    page.evaluate("name => jupyterapp.commands.execute(name).then(() => null)", name)


def wait_for_python(page: Page) -> None:
    page.wait_for_function(IDLE)
    page.locator(".gilab-notice").wait_for(state="hidden")
