"""A figure that is live when run, and a still when stored."""

import inspect
import io
from collections.abc import Callable
from functools import wraps
from typing import Any

import ipywidgets as widgets
import matplotlib.style
from IPython.display import display
from matplotlib.figure import Figure

from gilab.display import tex
from gilab.live.controls import FULL_LABEL, WIDGET_VIEW, toolbar

STYLE: Any = {
    "font.size": 12,
    "axes.titlesize": 12.5,
    "legend.fontsize": 11,
    "legend.framealpha": 0.95,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "lines.linewidth": 2,
}
DPI = 84
LAYOUT = {"width": "370px"}  # of a slider
Draw = Callable[..., str]
Slider = tuple[str, float, float, float, float]  # the label, the value, the lowest, the highest, the step


class Picture:
    """A drawing on a white card, which reads in both themes, with a description in words."""

    def __init__(self, draw: Draw, size: tuple[float, float], sliders: dict[str, Slider]) -> None:
        self.draw, self.size = draw, size
        self.controls = {name: _slider(*slider) for name, slider in sliders.items()}
        self.image = widgets.Image(
            format="png", layout={"width": f"{size[0] * DPI:.0f}px", "max_width": "100%"}
        )
        self.description = self.redraw()
        for control in self.controls.values():
            control.observe(lambda change: self.redraw(), "value")

    def redraw(self) -> str:
        with matplotlib.style.context(["default", STYLE]):
            self.figure = Figure(figsize=self.size, dpi=DPI, layout="constrained", facecolor="white")
            self.figure.get_layout_engine().set(rect=(0.01, 0, 0.98, 0.96))  # type: ignore[union-attr,call-arg]
            description = self.draw(self.figure, {name: c.value for name, c in self.controls.items()})
            png = io.BytesIO()
            self.figure.savefig(png, format="png", metadata={"Software": None})
        self.image.value = png.getvalue()
        return description

    def _ipython_display_(self) -> None:
        still: dict[str, Any] = {"image/png": bytes(self.image.value), "text/plain": "A figure"}
        if self.controls:
            live = widgets.VBox([toolbar(list(self.controls.values())), self.image])
            still[WIDGET_VIEW] = live.get_view_spec()
        caption = f"*Figure.* {tex.coloured(self.description)}"
        display(still, {"text/markdown": caption, "text/plain": self.description}, raw=True)


def _slider(label: str, value: float, low: float, high: float, step: float) -> widgets.Widget:
    kind = widgets.IntSlider if isinstance(step, int) else widgets.FloatSlider
    return kind(value, min=low, max=high, step=step, description=label, style=FULL_LABEL, layout=LAYOUT)


def picture(width: float, height: float, /, **sliders: Slider) -> Callable[[Draw], Callable[..., Picture]]:
    """Turn a function that draws on a figure, and returns its description, into one that makes a Picture.

    The sliders supply the arguments of their names, and the lesson supplies the rest.
    """

    def decorate(draw: Draw) -> Callable[..., Picture]:
        @wraps(draw)
        def make(*given: Any, **named: Any) -> Picture:
            return Picture(lambda figure, now: draw(figure, *given, **named, **now), (width, height), sliders)

        _, *parameters = inspect.signature(draw).parameters.values()
        vars(make)["__signature__"] = inspect.Signature([p for p in parameters if p.name not in sliders])
        return make

    return decorate
