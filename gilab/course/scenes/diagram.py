"""A figure as a cell shows it: live in the browser, a still when stored, and a caption under either."""

import base64
from collections.abc import Sequence
from functools import cached_property
from importlib.util import find_spec
from typing import TYPE_CHECKING

from IPython.display import display

from gilab.course.scenes.expressions import Position
from gilab.course.scenes.scene import Scene
from gilab.course.scenes.view import view
from gilab.stepper import tex
from gilab.stepper.markup import as_html
from gilab.stepper.moving import Bundle, Moving, View

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Diagram(Moving):
    """A scene. It is stored at the position `still`, and a clicker walks it from its start through `tour`."""

    def __init__(
        self, scene: Scene, description: str, still: Position | None = None, tour: Sequence[Position] = ()
    ) -> None:
        self.scene, self.description, self.position, self.tour = scene, description, still or {}, tour

    def view(self, kernel: bool) -> View:
        return view(self.scene, self.tour) | {"caption": as_html(tex.coloured(self.description))}

    def drawn(self, position: Position) -> "Figure":
        from gilab.course.scenes.still import Still

        return Still(self.scene).drawn(position)

    @cached_property
    def figure(self) -> "Figure":
        return self.drawn(self.position)

    def still(self) -> Bundle:
        if not find_spec("matplotlib"):  # as under Pyodide
            return {"text/plain": "Run this cell to see the figure."}
        from gilab.course.scenes.still import saved

        png = saved(self.drawn(self.position))  # not `figure`, which would live as long as the widget
        return {"image/png": base64.b64encode(png).decode(), "text/plain": "A figure"}

    def _ipython_display_(self) -> None:
        data, metadata = self._repr_mimebundle_()
        display(data, metadata=metadata, raw=True)
        caption = f"*Figure.* {tex.coloured(self.description)}"
        display({"text/markdown": caption, "text/plain": self.description}, raw=True)
