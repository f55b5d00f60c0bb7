"""The browser module as an ipywidgets widget."""

from collections.abc import Callable
from typing import Any

import anywidget
import traitlets

from gilab.core.errors import GilabError
from gilab.teaching import browser
from gilab.teaching.display.page import View


class Widget(anywidget.AnyWidget):
    _esm, _css = browser.widget_script(), browser.styles()
    view = traitlets.Dict().tag(sync=True)

    def __init__(self, view: View, answer: Callable[..., dict[str, Any]]) -> None:
        super().__init__(view=view)
        self.answer = answer
        self.on_msg(self.reply)

    def reply(self, _: object, message: dict[str, Any], buffers: object) -> None:
        try:
            reply = self.answer(**message["request"])
        except GilabError as error:
            reply = {"message": str(error)}
        self.send({"id": message["id"], "reply": reply})
