"""A progress bar that appears only when a computation turns out to be long."""

import sys
import time
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, TypeVar

from gilab.jupyter import MARK, WIDGET_VIEW

if TYPE_CHECKING:
    from ipywidgets import HBox

T = TypeVar("T")
PATIENCE = 2.0  # seconds
# In a browser, Python cannot be interrupted.
WAY_OUT = "Restart the kernel" if sys.platform == "emscripten" else "Interrupt the kernel (■)"


def with_progress(items: Iterable[T], total: int, what: str, at_once: bool = False) -> Iterator[T]:
    start, bar, shown = time.monotonic(), None, False
    try:
        for done, item in enumerate(items, 1):
            if done < total and (at_once or time.monotonic() - start >= PATIENCE):
                message = f"{what} {done} of {total}"
                bar, shown = bar or _notebook_bar(total), True
                if bar:
                    gauge, label = bar.children
                    gauge.value, label.value = done, f"{message}. {WAY_OUT} to stop."
                else:
                    print(f"\r{message}. Ctrl-C stops.", end="", file=sys.stderr, flush=True)
            yield item
    finally:
        if bar:
            bar.close()
        elif shown:
            print(file=sys.stderr)


def _notebook_bar(total: int) -> "HBox | None":
    ipython = sys.modules.get("IPython")
    if not ipython or not hasattr(ipython.get_ipython(), "kernel"):
        return None
    import ipywidgets

    bar = ipywidgets.HBox([ipywidgets.IntProgress(max=total), ipywidgets.Label()])
    ipython.display.display({WIDGET_VIEW: bar.get_view_spec(), "text/plain": ""}, metadata=MARK, raw=True)
    return bar
