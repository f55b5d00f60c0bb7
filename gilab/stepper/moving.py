"""Something that moves in the browser, and is a still when stored."""

import json
from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, Any

from gilab.jupyter import WIDGET_VIEW
from gilab.matrices.printing import Printable

if TYPE_CHECKING:
    from gilab.stepper.widget import Widget

View = dict[str, Any]  # what the browser module draws; "kind" is "steps" or "scene"
Bundle = dict[str, Any]  # by MIME type; a front end shows the first that it can


class Moving(Printable, ABC):
    @abstractmethod
    def view(self, kernel: bool) -> View:
        """What the browser module needs. With no `kernel` to ask, that is everything."""

    @abstractmethod
    def still(self) -> Bundle:
        """What a stored notebook shows."""

    def answer(self, want: str, **details: Any) -> dict[str, Any]:
        """Reply to a request from the browser. Only the stepper of a run gets any."""
        return {}

    def embedded(self) -> str:
        """A place for the view in a page that has the browser module."""
        data = json.dumps(self.view(kernel=False), ensure_ascii=False)
        data = data.replace("</", r"<\/").replace("<!", r"\u003c!")
        script = f'<script type="application/json" class="gilab-view">{data}</script>'
        return f'<div class="gilab-holder">{script}</div>'

    def widget(self) -> "Widget":
        from gilab.stepper.widget import Widget  # so that a web page can be made without ipywidgets

        return Widget(self.view, self.answer)

    def _repr_mimebundle_(self, **options: object) -> tuple[Bundle, Bundle]:
        widget = self.widget()
        return {WIDGET_VIEW: widget.get_view_spec(), **self.still()}, widget.metadata()
