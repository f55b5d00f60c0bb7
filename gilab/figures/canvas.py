"""A figure that is live when run and a still when stored, and the few strokes that the figures share."""

from __future__ import annotations

import io
from collections.abc import Callable
from typing import Any

import ipywidgets as widgets
import matplotlib.style
import numpy as np
from IPython.display import display
from matplotlib.figure import Figure

from gilab.display import COLOURS, tex
from gilab.display.controls import WIDGET_VIEW, toolbar
from gilab.reading.arguments import Given

D, C, P, B, DIM = (COLOURS[role] for role in ("d", "c", "p", "b", "dim"))
INK = "#222222"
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


class Picture:
    """`draw(figure, **controls)` on a white card, which reads in both themes, with a description in words."""

    def __init__(
        self, draw: Callable[..., None], description: str, size: tuple[float, float] = (9, 4.2), **controls: Any
    ) -> None:
        self.draw, self.description, self.size, self.controls = draw, description, size, controls
        self.image = widgets.Image(
            format="png", layout={"width": f"{size[0] * DPI:.0f}px", "max_width": "100%"}
        )
        self.redraw()
        for control in controls.values():
            control.observe(lambda change: self.redraw(), "value")

    def redraw(self) -> None:
        with matplotlib.style.context(["default", STYLE]):
            self.figure = Figure(figsize=self.size, dpi=DPI, layout="constrained", facecolor="white")
            self.figure.get_layout_engine().set(rect=(0.01, 0, 0.98, 0.96))  # type: ignore[union-attr,call-arg]
            self.draw(self.figure, **{name: control.value for name, control in self.controls.items()})
            png = io.BytesIO()
            self.figure.savefig(png, format="png", metadata={"Software": None})
        self.image.value = png.getvalue()

    def _ipython_display_(self) -> None:
        still: dict[str, Any] = {"image/png": bytes(self.image.value), "text/plain": "A figure"}
        if self.controls:
            still[WIDGET_VIEW] = widgets.VBox(
                [toolbar(list(self.controls.values())), self.image]
            ).get_view_spec()
        display(still, raw=True)
        display(
            {"text/markdown": f"*Figure.* {tex.coloured(self.description)}", "text/plain": self.description},
            raw=True,
        )


def slider(label: str, value: float, low: float, high: float, step: float) -> widgets.Widget:
    kind = widgets.IntSlider if isinstance(step, int) else widgets.FloatSlider
    return kind(
        value,
        min=low,
        max=high,
        step=step,
        description=label,
        style={"description_width": "initial"},
        layout={"width": "370px"},
    )


def floats(x: Any) -> np.ndarray:
    return np.array(Given("the matrix", x).approximately(), float)


def plane(ax: Any, x: tuple[float, float], y: tuple[float, float], labels: tuple[str, str]) -> Any:
    """Axes to equal scale, so that right angles look right."""
    ax.set(xlim=x, ylim=y, xlabel=labels[0], ylabel=labels[1], aspect="equal")
    ax.axhline(0, color="#dddddd", linewidth=1, zorder=0)
    ax.axvline(0, color="#dddddd", linewidth=1, zorder=0)
    return ax


def label(
    ax: Any, at: Any, text: str, colour: str = INK, offset: tuple[float, float] = (7, 6), size: int = 13
) -> None:
    align = "left" if offset[0] > 0 else "right" if offset[0] < 0 else "center"
    box = {"facecolor": "white", "edgecolor": "none", "alpha": 0.7, "pad": 0.5}
    ax.annotate(
        text, at, offset, textcoords="offset points", color=colour, ha=align, fontsize=size, bbox=box, zorder=4
    )


def point(
    ax: Any,
    at: Any,
    name: str,
    colour: str = INK,
    offset: tuple[float, float] = (7, 6),
    text: str | None = None,
    marker: str = "o",
) -> None:
    """`name` is the mark's id, by which the tests find it, and its label unless `text` is given."""
    ax.plot(*np.ravel(at), marker, color=colour, markersize=8, gid=name, zorder=5)
    label(ax, np.ravel(at), f"${name}$" if text is None else text, colour, offset)


def arrow(
    ax: Any,
    tail: Any,
    head: Any,
    name: str,
    colour: str = INK,
    offset: tuple[float, float] = (7, 6),
    text: str | None = None,
) -> None:
    tail, head = np.ravel(tail), np.ravel(head)
    ax.plot(*np.array([tail, head]).T, alpha=0, gid=name)
    style = {"arrowstyle": "-|>", "color": colour, "linewidth": 2.4, "shrinkA": 0, "shrinkB": 0}
    ax.annotate("", head, tail, arrowprops=style, zorder=3, annotation_clip=False)
    label(ax, (tail + head) / 2, f"${name}$" if text is None else text, colour, offset)


def line(ax: Any, through: Any, direction: Any, name: str, style: str = "-", colour: str = DIM) -> None:
    through, direction = np.ravel(through), np.ravel(direction) / np.linalg.norm(direction)
    ax.plot(
        *np.array([through - 50 * direction, through + 50 * direction]).T,
        style,
        color=colour,
        label=name,
        zorder=1,
    )


def ellipse(
    ax: Any, weight: Any, centre: Any, through: Any, colour: str, name: str = "", style: str = "-"
) -> None:
    """All the points as far from the centre as `through` is, in the weight's norm."""
    centre = np.ravel(centre)
    gap, turn = np.ravel(through) - centre, np.linspace(0, 2 * np.pi, 200)
    points = np.sqrt(gap @ weight @ gap) * np.linalg.solve(
        np.linalg.cholesky(weight).T, [np.cos(turn), np.sin(turn)]
    )
    ax.plot(
        *(points.T + centre).T, style, color=colour, linewidth=1.4, label=name or None, gid="ellipse", zorder=2
    )


def legend(figure: Figure, columns: int = 3) -> None:
    figure.legend(loc="outside lower center", ncols=columns, frameon=False)


def pair(x: Any) -> str:
    return "(" + ", ".join(f"{round(value, 2) + 0:g}" for value in np.ravel(x)).replace("-", "−") + ")"
