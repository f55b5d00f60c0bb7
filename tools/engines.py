"""Drive Debian's Firefox and WebKit, which Playwright cannot, with a few of WebDriver's commands."""

import base64
import json
import os
import shutil
import signal
import socket
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from http.client import HTTPConnection
from pathlib import Path
from typing import Any

from tools.lab import free_port, wait_for_port

PROGRAMS = {"firefox": ["firefox-esr"], "webkit": ["WebKitWebDriver", "xvfb-run"]}
PATIENCE = 600  # seconds, for a busy machine
WIDTH, HEIGHT = 1280, 900
CONTROL, ENTER = "\ue009", "\ue007"  # WebDriver's codes for these keys
# Each command's path in WebDriver, and its name in Marionette, which is Firefox's own form of WebDriver.
COMMANDS = {
    "url": "Navigate",
    "refresh": "Refresh",
    "execute/sync": "ExecuteScript",
    "actions": "PerformActions",
    "screenshot": "TakeScreenshot",
    "window/rect": "SetWindowRect",
}
FIND = """const [selector, text] = arguments;
    const found = [...document.querySelectorAll(selector)].find(
        element => element.getClientRects().length && element.textContent.includes(text));"""
# The middle of an element once it is in view, unless something covers it.
AIM = """if (!found) return null;
    found.scrollIntoView({block: 'center', behavior: 'instant'});
    const box = found.getBoundingClientRect();
    const middle = [Math.round(box.x + box.width / 2), Math.round(box.y + box.height / 2)];
    return found.contains(document.elementFromPoint(...middle)) ? middle : null;"""


def installed(engine: str) -> bool:
    return all(map(shutil.which, PROGRAMS[engine]))


def until(find: Callable[[], Any], what: str) -> Any:
    deadline = time.monotonic() + PATIENCE
    while not (found := find()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"waited in vain for {what}")
        time.sleep(0.3)
    return found


class Window:
    """An element is named by a CSS selector and a part of its text. The first such that is shown is taken."""

    def __init__(self, send: Callable[..., Any]) -> None:
        self.send = send
        send("window/rect", width=WIDTH, height=HEIGHT)

    def evaluate(self, script: str, *arguments: Any) -> Any:
        return self.send("execute/sync", script=script, args=arguments)

    def wait_for(self, selector: str, text: str = "") -> str:
        """Wait until the element is shown, and return all its text."""
        script = FIND + "return found ? [found.textContent] : null;"
        return until(lambda: self.evaluate(script, selector, text), f"{selector} with {text!r}")[0]

    def aim(self, selector: str, text: str = "") -> list[int]:
        """Scroll to an element, wait until it stands still, and return its middle."""
        places = [None]

        def at_rest() -> list[int] | None:
            places.append(self.evaluate(FIND + AIM, selector, text))
            return places[-1] if places[-3:] == [places[-1]] * 3 else None

        return until(at_rest, f"{selector} with {text!r} to be in reach")

    def drag(self, *places: list[int]) -> None:
        """Press the mouse's button at the first place, and let go at the last."""
        first, *rest = ({"type": "pointerMove", "x": x, "y": y} for x, y in places)
        steps = [first, {"type": "pointerDown", "button": 0}, *rest, {"type": "pointerUp", "button": 0}]
        self.send("actions", actions=[{"type": "pointer", "id": "mouse", "actions": steps}])

    def click(self, selector: str, text: str = "") -> None:
        self.drag(self.aim(selector, text))

    def type(self, keys: str, holding: str = "") -> None:
        steps = [{"type": kind, "value": key} for key in keys for kind in ("keyDown", "keyUp")]
        if holding:
            steps = [{"type": "keyDown", "value": holding}, *steps, {"type": "keyUp", "value": holding}]
        self.send("actions", actions=[{"type": "key", "id": "keyboard", "actions": steps}])

    def screenshot(self, path: Path) -> None:
        path.write_bytes(base64.b64decode(self.send("screenshot", full=False)))


@contextmanager
def _running(command: list[str], port: int, home: Path) -> Iterator[None]:
    environment = {name: value for name, value in os.environ.items() if not name.startswith("XDG_")}
    environment["HOME"] = str(home)
    environment["WEBKIT_DISABLE_COMPOSITING_MODE"] = "1"  # with no graphics card, it takes most of the time
    with (home / "browser.log").open("wb") as log:
        process = subprocess.Popen(command, env=environment, stdout=log, stderr=log, start_new_session=True)
    try:
        wait_for_port(port, process)
        yield
    finally:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGTERM)  # with the processes that it started
        process.wait()


@contextmanager
def firefox(home: Path, proxy_port: int) -> Iterator[Window]:
    """Whatever it asks of another host goes to the proxy on this machine."""
    port = free_port()
    settings = {"marionette.port": port, "network.proxy.type": 1, "network.proxy.failover_direct": False}
    settings["network.proxy.allow_bypass"] = False
    for scheme in ("http", "ssl"):
        settings |= {f"network.proxy.{scheme}": "127.0.0.1", f"network.proxy.{scheme}_port": proxy_port}
    lines = [f'user_pref("{name}", {json.dumps(value)});\n' for name, value in settings.items()]
    (home / "user.js").write_text("".join(lines), "utf-8")
    with (
        _running(["firefox-esr", "--headless", "--marionette", "--profile", str(home)], port, home),
        socket.create_connection(("127.0.0.1", port), timeout=PATIENCE) as connection,
        connection.makefile("rb") as replies,
    ):

        def receive() -> Any:  # a message is its length, a colon, and JSON
            length = b""
            while (digit := replies.read(1)).isdigit():
                length += digit
            if not length:
                raise ConnectionError(f"Firefox has stopped: see {home / 'browser.log'}")
            return json.loads(replies.read(int(length)))

        def ask(name: str, parameters: dict[str, Any]) -> Any:
            message = json.dumps([0, 1, f"WebDriver:{name}", parameters]).encode()
            connection.sendall(b"%d:%s" % (len(message), message))
            _, _, error, result = receive()
            if error:
                raise RuntimeError(f"Firefox refused {name}: {error['error']}: {error['message']}")
            return result and result.get("value")

        receive()  # its greeting
        ask("NewSession", {"timeouts": {"script": PATIENCE * 1000}})
        yield Window(lambda command, **parameters: ask(COMMANDS[command], parameters))


@contextmanager
def webkit(home: Path, proxy_port: int) -> Iterator[Window]:
    """WebKitGTK's MiniBrowser, on a screen of its own, and with a proxy as Firefox has."""
    port, proxy = free_port(), f"127.0.0.1:{proxy_port}"
    screen = ["xvfb-run", "--auto-servernum", f"--server-args=-screen 0 {WIDTH}x{HEIGHT}x24"]

    def ask(path: str, parameters: dict[str, Any]) -> Any:
        with closing(HTTPConnection("127.0.0.1", port, timeout=PATIENCE)) as connection:
            if path.endswith("screenshot"):
                connection.request("GET", path)
            else:
                connection.request("POST", path, json.dumps(parameters).encode())
            reply = connection.getresponse()
            value = json.load(reply)["value"]
        if reply.status != 200:
            raise RuntimeError(f"WebKit refused {path}: {value['error']}: {value['message']}")
        return value

    with _running([*screen, "WebKitWebDriver", f"--port={port}"], port, home):
        wanted = {
            "timeouts": {"script": PATIENCE * 1000},
            "proxy": {"proxyType": "manual", "httpProxy": proxy, "sslProxy": proxy, "noProxy": ["127.0.0.1"]},
        }
        session = ask("/session", {"capabilities": {"alwaysMatch": wanted}})["sessionId"]
        yield Window(lambda command, **parameters: ask(f"/session/{session}/{command}", parameters))


ENGINES = {"firefox": firefox, "webkit": webkit}
