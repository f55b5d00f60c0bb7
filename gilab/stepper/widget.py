"""The browser module as ipywidgets widgets."""

from collections.abc import Callable
from typing import Any

import anywidget
import traitlets

from gilab.errors import GilabError
from gilab.jupyter import MARK
from gilab.stepper import browser
from gilab.stepper.moving import View


class Marked(anywidget.AnyWidget):
    def metadata(self) -> dict[str, Any]:
        """For an output that shows this widget: gilab's mark, and what anywidget adds for Colab."""
        bundle = self._repr_mimebundle_()
        assert bundle is not None
        _, for_the_host = bundle
        return for_the_host | MARK


def _first_view(write: Callable[..., View], widget: "Widget") -> View | None:
    # A reload asks for the state of every widget ever made. Those that are still shown then ask for a view.
    return write(kernel=True) if widget.comm is None else None


class Widget(Marked):
    """A stepper or a figure. Jupyter keeps every widget for good, so the view is written anew on request."""

    _esm, _css = browser.widget_script("mountWidget"), browser.styles()
    view = traitlets.Callable().tag(sync=True, to_json=_first_view)

    def __init__(self, view: Callable[..., View], answer: Callable[..., dict[str, Any]]) -> None:
        super().__init__(view=view)
        self.answer = answer
        self.on_msg(self.reply)

    def reply(self, _: object, message: dict[str, Any], buffers: object) -> None:
        request = message["request"]
        try:
            reply = self.view(kernel=True) if request["want"] == "view" else self.answer(**request)
        except GilabError as error:
            reply = {"message": str(error)}
        self.send({"id": message["id"], "reply": reply})


class Upload(Marked):
    """A button that sends a message with a file's name and size, and its content if that is not too large."""

    _esm = browser.widget_script("mountUpload")
    largest = traitlets.Int(10_000_000).tag(sync=True)  # bytes
