"""One position of a scene, drawn for the stored notebook. Only this module needs matplotlib."""

import io
import math
import re
from collections.abc import Iterable, Mapping
from typing import Any

import matplotlib.style
import numpy as np
import sympy as sp
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine

from gilab.teaching.scenes.formulas import ALONG, Formula, Position, indicator
from gilab.teaching.scenes.panel import SAMPLES, SIDES, Mark, Panel
from gilab.teaching.scenes.scene import BLANK, FLOW_STEPS, MATRIX, Scene

WIDEST, TALLEST, MARGIN, LINE = 9.6, 3.3, 0.9, 0.25  # inches: the figure, a panel, its axes' text, a line
HALO = {"facecolor": "white", "edgecolor": "none", "alpha": 0.7, "pad": 0.5}
STYLE: Any = {
    "font.size": 12,
    "axes.titlesize": 12.5,
    "legend.fontsize": 11,
    "axes.spines.top": False,
    "axes.spines.right": False,
}


def saved(figure: Figure) -> bytes:
    file = io.BytesIO()
    with matplotlib.style.context(["default", STYLE]):
        figure.savefig(file, format="png", metadata={"Software": None})
    return file.getvalue()


def card() -> Figure:
    """White, so that it reads in both themes."""
    return Figure(dpi=84, layout=ConstrainedLayoutEngine(rect=(0.01, 0, 0.98, 0.96)), facecolor="white")


class Formulas:
    """Several formulas that are evaluated together."""

    def __init__(self, formulas: Iterable[Formula]) -> None:
        together = sp.Tuple(*formulas)
        self.symbols = list(together.free_symbols)
        self.function = sp.lambdify(self.symbols, list(together), "numpy", cse=True, docstring_limit=0)

    def at(self, values: Mapping[sp.Symbol, float | np.ndarray]) -> np.ndarray:
        with np.errstate(all="ignore"):  # the branch not taken may divide by zero
            results = self.function(*(np.asarray(values[symbol], float) for symbol in self.symbols))
        return np.array(np.broadcast_arrays(*results), float)


def values_at(scene: Scene, position: Position) -> dict[sp.Symbol, float]:
    """The variables, and where the flow ends, by the midpoint rule as in the browser."""
    values = {symbol: float(position.get(symbol, given.start)) for symbol, given in scene.variables.items()}
    rates, state = Formulas(scene.rates.values()), np.array(list(scene.starts.values()), float)

    def everything(state: np.ndarray) -> dict[sp.Symbol, float]:
        return values | dict(zip(scene.rates, state, strict=True))

    for _ in range(FLOW_STEPS):
        halfway = state + rates.at(everything(state)) / (2 * FLOW_STEPS)
        state = state + rates.at(everything(halfway)) / FLOW_STEPS
    return everything(state)


class Still:
    """The formulas are compiled once, so that drawing again costs only what matplotlib takes."""

    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        self.fillings = Formulas([0, *(blank.formula for blank in scene.blanks)])
        self.formulas = {
            id(mark): Formulas([indicator(mark.when), mark.size, *(x for point in mark.points for x in point)])
            for panel in scene.panels
            for mark in panel.marks
        }

    def draw(self, figure: Figure, position: Position) -> None:
        panels = self.scene.panels
        shapes = [panel.aspect for panel in panels]
        self.values = values_at(self.scene, position)
        self.numbers = self.fillings.at(self.values)[1:]
        axes = figure.subplots(1, len(panels), width_ratios=shapes, squeeze=False, gridspec_kw={"wspace": 0.06})
        for ax, panel in zip(axes[0], panels, strict=True):
            self.panel(ax, panel)
        keys = {mark.key for panel in panels for mark in panel.marks if mark.key}
        if keys:
            figure.legend(loc="outside lower center", ncols=3, frameon=False)
        if self.scene.notes:
            figure.suptitle("\n" + "\n".join(map(self.filled, self.scene.notes)), fontsize=12.5)
        lines: float = max(
            bool(panel.title) + len(panel.readings) + "".join(panel.readings).count("⟪") for panel in panels
        )
        lines += 1.3 * len(self.scene.notes) + 1.3 * math.ceil(len(keys) / 3)
        aspect, margins = sum(shapes), MARGIN * len(panels)
        height = min(TALLEST, (WIDEST - margins) / aspect)
        width = max(height * aspect + margins, 7.5 if len(keys) > 1 else 0)
        figure.set_size_inches(width, height + MARGIN + LINE * lines)

    def filled(self, text: str) -> str:
        def filling(found: re.Match[str]) -> str:
            blank, number = self.scene.blanks[int(found[1])], self.numbers[int(found[1])]
            if blank.words:
                return self.filled(blank.words[int(number)])
            return f"{round(number, blank.decimals) + 0:.10g}".replace("-", "−")

        def matrix(found: re.Match[str]) -> str:
            columns = (r"\\".join(column.split()) for column in found[1].split("|"))
            return r"$\left[" + r"\;\;".join(rf"\substack{{{x}}}" for x in columns) + r"\right]$"

        return MATRIX.sub(matrix, BLANK.sub(filling, text))

    def panel(self, ax: Axes, panel: Panel) -> None:
        for mark in panel.marks:
            self.mark(ax, mark)
        if panel.labels is None:
            ax.set_axis_off()
        else:
            across, up = panel.ticks()
            ax.set_xticks(list(across), list(across.values()))
            ax.set_yticks(list(up), list(up.values()))
            ax.set(xlabel=panel.labels[0], ylabel=panel.labels[1])
            ax.axhline(0, color="#dddddd", linewidth=1, zorder=0)
            ax.axvline(0, color="#dddddd", linewidth=1, zorder=0)
        title = "\n".join(map(self.filled, filter(None, [panel.title, *panel.readings])))
        ax.set(xlim=panel.x, ylim=panel.y, box_aspect=1 / panel.aspect, title=title)

    def mark(self, ax: Axes, mark: Mark) -> None:
        found = self.formulas[id(mark)].at({**self.values, ALONG: np.linspace(0, 1, SAMPLES)})
        shown, size = found[0].flat[0], found[1].flat[0]
        if not shown or mark.kind == "handle":
            return
        points = found[2:].T.reshape(-1, 2)
        if mark.kind == "label":
            self.label(ax, mark, points[0])
            return
        (line,) = ax.plot(*points.T, color=mark.colour, alpha=mark.opacity, gid=mark.name, label=mark.key)
        line.set(linewidth=0.85 * mark.width, linestyle=mark.dash, solid_capstyle="round")
        if mark.fill:
            line.set_label("")
            ax.fill(*points.T, color=mark.colour, alpha=mark.fill, linewidth=0, label=mark.key)
        if mark.kind == "dot":
            line.set(linestyle="", marker="o", markersize=8 * size, zorder=5)
        if mark.kind == "ring":
            line.set(linestyle="", marker="o", markersize=16 * size, markerfacecolor="none")
        if mark.kind == "arrow":
            line.set_alpha(0)
            style = dict(arrowstyle="-|>", color=mark.colour, linewidth=0.85 * mark.width, shrinkA=0, shrinkB=0)
            ax.annotate("", points[1], points[0], arrowprops=style, zorder=3, annotation_clip=False)

    def label(self, ax: Axes, mark: Mark, at: np.ndarray) -> None:
        across = up = 0
        if mark.side in SIDES:
            angle = math.radians(SIDES[mark.side])
            across, up = round(math.cos(angle)), round(math.sin(angle))
        gap = 7 if across and up else 9
        text = ax.annotate(
            self.filled(mark.text), tuple(at), (gap * across, gap * up), textcoords="offset points", zorder=6
        )
        text.set(color=mark.colour, fontsize=13, alpha=mark.opacity, gid=mark.name, in_layout=False)
        text.set(ha=("center", "left", "right")[across], va=("center", "bottom", "top")[up])
        if mark.side in SIDES:
            text.set_bbox(HALO)
