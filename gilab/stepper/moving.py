"""Something that moves in the browser, and is a still when stored."""

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, Any

from gilab.errors import GilabError
from gilab.jupyter import WIDGET_VIEW
from gilab.matrices.printing import Printable
from gilab.stepper import page
from gilab.stepper.page import View

if TYPE_CHECKING:
    from gilab.stepper.widget import Widget

Bundle = dict[str, Any]  # by MIME type; a front end shows the first that it can


class Moving(Printable, ABC):
    @abstractmethod
    def view(self, kernel: bool) -> View:
        """What the browser module needs. With no `kernel` to ask, that is everything."""

    @abstractmethod
    def still(self) -> Bundle:
        """What a stored notebook shows."""

    def answer(self, want: str, **details: Any) -> dict[str, Any]:
        """Reply to a request from the browser."""
        raise GilabError(f"there is no {want} to give")

    def embedded(self) -> str:
        return page.embedded(self.view(kernel=False))

    def widget(self) -> "Widget":
        from gilab.stepper.widget import Widget  # so that a web page can be made without ipywidgets

        return Widget(self.view, self.answer)

    def _repr_mimebundle_(self, **options: object) -> tuple[Bundle, Bundle]:
        widget = self.widget()
        return {WIDGET_VIEW: widget.get_view_spec(), **self.still()}, widget.metadata()
