"""A progress bar that appears only when a computation turns out to be long."""

import sys
import threading
import time
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, TypeVar

from gilab.jupyter import MARK, WIDGET_VIEW

if TYPE_CHECKING:
    from ipywidgets import HBox

T = TypeVar("T")
PATIENCE = 2.0  # seconds
IN_A_BROWSER = sys.platform == "emscripten"  # where Python has no threads, and cannot be interrupted
IN_FLOATS = 'For numbers, arithmetic="float" is far quicker.'
WAY_OUT = "Restart the kernel" if IN_A_BROWSER else "Interrupt the kernel (■)"


class _Line:
    """A bar in a notebook, and otherwise a line of text."""

    def __init__(self, what: str, total: int, advice: str) -> None:
        self.what, self.total, self.advice, self.now = what, total, advice, 1
        self.bar: HBox | None = None
        self.shown, self.lock = False, threading.Lock()

    def show(self) -> None:
        with self.lock:
            message = f"{self.what} {self.now} of {self.total}."
            self.bar, self.shown = self.bar or _notebook_bar(self.total), True
            if self.bar:
                gauge, label = self.bar.children
                gauge.value, label.value = self.now - 1, f"{message} {WAY_OUT} to stop. {self.advice}"
            else:
                print(f"\r{message} Ctrl-C stops. {self.advice}", end="", file=sys.stderr, flush=True)


def with_progress(
    items: Iterable[T], total: int, what: str, at_once: bool = False, advice: str = ""
) -> Iterator[T]:
    start, line = time.monotonic(), _Line(what, total, advice)
    timer = threading.Timer(PATIENCE, line.show)  # since a single item may take minutes
    if not IN_A_BROWSER:
        timer.start()
    try:
        for item in items:
            if line.now < total:
                line.now += 1
                if at_once or time.monotonic() - start >= PATIENCE:
                    line.show()
            yield item
    finally:
        timer.cancel()
        with line.lock:
            if line.bar:
                line.bar.close()
            elif line.shown:
                print(file=sys.stderr)


def _notebook_bar(total: int) -> "HBox | None":
    ipython = sys.modules.get("IPython")
    if not ipython or not hasattr(ipython.get_ipython(), "kernel"):
        return None
    import ipywidgets

    bar = ipywidgets.HBox([ipywidgets.IntProgress(max=total), ipywidgets.Label()])
    ipython.display.display({WIDGET_VIEW: bar.get_view_spec(), "text/plain": ""}, metadata=MARK, raw=True)
    return bar
