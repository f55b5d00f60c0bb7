"""A figure as a cell shows it: live in the browser, a still when stored, and a caption under either."""

from __future__ import annotations

import base64
import inspect
from collections.abc import Callable, Sequence
from functools import cached_property, wraps
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

from IPython.display import display

from gilab.teaching.display import tex
from gilab.teaching.display.markup import as_html
from gilab.teaching.live.moving import Moving
from gilab.teaching.scenes.formulas import Position
from gilab.teaching.scenes.scene import Scene
from gilab.teaching.scenes.view import Json, view

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from gilab.teaching.scenes.still import Still

Draw = Callable[..., str]


class Picture(Moving):
    """A matplotlib figure, with a description in words."""

    figure: Figure
    description: str

    def caption(self) -> str:
        return as_html(tex.coloured(self.description))

    def still(self) -> Json:
        if not find_spec("matplotlib"):  # as under Pyodide
            return {"text/plain": "Run this cell to see the figure."}
        from gilab.teaching.scenes.still import saved

        return {"image/png": base64.b64encode(saved(self.figure)).decode(), "text/plain": "A figure"}

    def _ipython_display_(self) -> None:
        data, metadata = self._repr_mimebundle_()
        display(data, metadata=metadata, raw=True)
        caption = f"*Figure.* {tex.coloured(self.description)}"
        display({"text/markdown": caption, "text/plain": self.description}, raw=True)


class Diagram(Picture):
    """A scene. It is stored at the position `still`, and a clicker walks it from its start through `tour`."""

    def __init__(
        self, scene: Scene, description: str, still: Position | None = None, tour: Sequence[Position] = ()
    ) -> None:
        self.scene, self.description, self.position, self.tour = scene, description, still or {}, tour

    @cached_property
    def painter(self) -> Still:
        from gilab.teaching.scenes.still import Still

        return Still(self.scene)

    @cached_property
    def figure(self) -> Figure:  # type: ignore[override]
        return self.drawn(self.position)

    def drawn(self, position: Position) -> Figure:
        import matplotlib.style

        from gilab.teaching.scenes.still import STYLE, card

        with matplotlib.style.context(["default", STYLE]):
            figure = card()
            self.painter.draw(figure, position)
        return figure

    def view(self, kernel: bool) -> Json:
        return view(self.scene, self.tour) | {"caption": self.caption()}


class Chart(Picture):
    """A plot with nothing to move. `draw` draws it on a figure, and returns its description."""

    def __init__(self, draw: Callable[[Figure], str], size: tuple[float, float]) -> None:
        import matplotlib.style

        from gilab.teaching.scenes.still import STYLE, card

        with matplotlib.style.context(["default", STYLE]):
            self.figure = card()
            self.figure.set_size_inches(size)
            self.description = draw(self.figure)

    def view(self, kernel: bool) -> Json:
        image = "data:image/png;base64," + self.still()["image/png"]
        width = round(self.figure.get_figwidth() * self.figure.dpi)
        return {"kind": "chart", "image": image, "caption": self.caption(), "width": width}


def chart(width: float, height: float) -> Callable[[Draw], Callable[..., Chart]]:
    """Turn a function that draws on a figure, and returns its description, into one that makes a Chart."""

    def decorate(draw: Draw) -> Callable[..., Chart]:
        @wraps(draw)
        def make(*given: Any, **named: Any) -> Chart:
            return Chart(lambda figure: draw(figure, *given, **named), (width, height))

        _, *parameters = inspect.signature(draw).parameters.values()
        vars(make)["__signature__"] = inspect.Signature(parameters)
        return make

    return decorate
