"""A figure as a cell shows it: live in the browser, a still when stored, and a caption under either."""

import base64
import inspect
import io
from collections.abc import Callable, Sequence
from functools import cached_property, wraps
from typing import Any

import matplotlib.style
from IPython.display import display
from matplotlib.figure import Figure

from gilab.teaching.display import tex
from gilab.teaching.display.markup import prose
from gilab.teaching.live.moving import Moving
from gilab.teaching.scenes.formulas import Position
from gilab.teaching.scenes.scene import Scene
from gilab.teaching.scenes.still import Still
from gilab.teaching.scenes.view import Json, view

STYLE: Any = {
    "font.size": 12,
    "axes.titlesize": 12.5,
    "legend.fontsize": 11,
    "legend.framealpha": 0.95,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "lines.linewidth": 2,
    "svg.hashsalt": "gilab",  # so that the same chart is the same SVG
}
DPI = 84
Draw = Callable[..., str]


def saved(figure: Figure, kind: str = "png") -> bytes:
    file, undated = io.BytesIO(), {"png": {"Software": None}, "svg": {"Date": None, "Creator": None}}
    with matplotlib.style.context(["default", STYLE]):
        figure.savefig(file, format=kind, metadata=undated[kind])
    return file.getvalue()


def card() -> Figure:
    """White, so that it reads in both themes."""
    figure = Figure(dpi=DPI, layout="constrained", facecolor="white")
    figure.get_layout_engine().set(rect=(0.01, 0, 0.98, 0.96))  # type: ignore[union-attr,call-arg]
    return figure


class Picture(Moving):
    """A matplotlib figure, with a description in words."""

    figure: Figure
    description: str

    def caption(self) -> str:
        return prose(tex.coloured(self.description))

    def still(self) -> Json:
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
        return Still(self.scene)

    @cached_property
    def figure(self) -> Figure:  # type: ignore[override]
        return self.drawn(self.position)

    def drawn(self, position: Position) -> Figure:
        with matplotlib.style.context(["default", STYLE]):
            figure = card()
            self.painter.draw(figure, position)
        return figure

    def view(self, kernel: bool) -> Json:
        return view(self.scene, self.tour) | {"caption": self.caption()}


class Chart(Picture):
    """A plot with nothing to move. `draw` draws it on a figure, and returns its description."""

    def __init__(self, draw: Callable[[Figure], str], size: tuple[float, float]) -> None:
        with matplotlib.style.context(["default", STYLE]):
            self.figure = card()
            self.figure.set_size_inches(size)
            self.description = draw(self.figure)

    def view(self, kernel: bool) -> Json:
        image = "data:image/svg+xml;base64," + base64.b64encode(saved(self.figure, "svg")).decode()
        width = round(self.figure.get_figwidth() * DPI)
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
