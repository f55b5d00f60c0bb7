"""One position of a scene, drawn for the stored notebook. Only this module needs matplotlib."""

import io
import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import matplotlib.style
import numpy as np
import sympy as sp
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine

from gilab.course.scenes.expressions import ALONG, Formula, Position, indicator
from gilab.course.scenes.panel import INK, SAMPLES, SIDES, Mark, Panel
from gilab.course.scenes.scene import BLANK, FLOW_STEPS, MATRIX, Scene

# In inches.
WIDEST, LEGEND = 9.6, 7.5  # the figure's usual limit, and the width that a legend needs
SHORTEST, TALLEST = 1.9, 3.3  # a panel
MARGIN, LINE = 0.9, 0.25  # the text of its axes, and a line of words

GREY = "#757575"  # the ink. A still has no background, and this shows on both a white page and a black one.
KEYS_IN_A_ROW = 3
# Of a matrix with two rows. Mathtext has no matrices, but it centres a fraction with no rule on the line.
COLUMN = r"\genfrac{}{}{0}{0}{%s}{%s}"
POINTS = 0.85  # of a stroke's width, for each pixel of it in the browser
# Which part of a label is at its anchor, by the direction in which the label stands.
ACROSS, UP = {-1: "right", 0: "center", 1: "left"}, {-1: "top", 0: "center", 1: "bottom"}
STYLE: Any = {  # matplotlib's type for these keys is private
    "font.size": 12,
    "axes.titlesize": 12.5,
    "legend.fontsize": 11,
    "legend.frameon": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "savefig.transparent": True,
} | dict.fromkeys(["text.color", "axes.labelcolor", "axes.edgecolor", "xtick.color", "ytick.color"], GREY)


def saved(figure: Figure) -> bytes:
    file = io.BytesIO()
    with matplotlib.style.context(["default", STYLE]):
        figure.savefig(file, format="png", metadata={"Software": None})
    return file.getvalue()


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
    rates, state = Formulas(scene.rates.values()), np.zeros(len(scene.rates))

    def everything(state: np.ndarray) -> dict[sp.Symbol, float]:
        return values | dict(zip(scene.rates, state, strict=True))

    for _ in range(FLOW_STEPS):
        halfway = state + rates.at(everything(state)) / (2 * FLOW_STEPS)
        state = state + rates.at(everything(halfway)) / FLOW_STEPS
    return everything(state)


def lines_over(panel: Panel) -> int:
    """A matrix takes a second line."""
    return bool(panel.title) + len(panel.readings) + "".join(panel.readings).count("⟪")


class Still:
    """The formulas are compiled once, so that drawing again costs only what matplotlib takes."""

    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        self.fillings = Formulas(blank.formula for blank in scene.blanks)
        self.formulas = {
            id(mark): Formulas([indicator(mark.when), mark.size, *(x for point in mark.points for x in point)])
            for panel in scene.panels
            for mark in panel.marks
        }

    def drawn(self, position: Position) -> Figure:
        self.values = values_at(self.scene, position)
        self.numbers = self.fillings.at(self.values)
        self.keys: dict[str, tuple[Artist, ...]] = {}  # marks with the same key share an entry in the legend
        panels = self.scene.panels
        with matplotlib.style.context(["default", STYLE]):
            layout = ConstrainedLayoutEngine(rect=(0.01, 0.015, 0.98, 0.955), wspace=0.06, compress=True)
            figure = Figure(self.size(), dpi=84, layout=layout)
            shapes = [panel.aspect for panel in panels]
            (axes,) = figure.subplots(1, len(panels), width_ratios=shapes, squeeze=False)
            for ax, panel in zip(axes, panels, strict=True):
                self.panel(ax, panel)
            if self.keys:
                entries: Any = self.keys.values()  # matplotlib overlays a tuple, though its types omit that
                figure.legend(entries, self.keys, loc="outside lower center", ncols=KEYS_IN_A_ROW)
            if self.scene.notes:
                figure.suptitle("\n" + "\n".join(map(self.filled, self.scene.notes)), fontsize=12.5)
        return figure

    def size(self) -> tuple[float, float]:
        panels = self.scene.panels
        keys = {mark.key for panel in panels for mark in panel.marks if mark.key}
        aspect, margins = sum(panel.aspect for panel in panels), MARGIN * len(panels)
        height = np.clip((WIDEST - margins) / aspect, SHORTEST, TALLEST)
        width = height * aspect + margins
        if len(keys) > 1:
            width = max(width, LEGEND)
        spaced_lines = len(self.scene.notes) + math.ceil(len(keys) / KEYS_IN_A_ROW)
        return width, height + MARGIN + LINE * (max(map(lines_over, panels)) + 1.3 * spaced_lines)

    def filled(self, text: str) -> str:
        def filling(found: re.Match[str]) -> str:
            blank, number = self.scene.blanks[int(found[1])], self.numbers[int(found[1])]
            if blank.words:
                return self.filled(blank.words[int(number)])
            return f"{round(number, blank.decimals):z.10g}".replace("-", "−")

        def matrix(found: re.Match[str]) -> str:
            columns = r"\quad".join(COLUMN % tuple(x.split()) for x in found[1].split("|"))
            return rf"$\left[\,{columns}\,\right]$"

        return MATRIX.sub(matrix, BLANK.sub(filling, text))

    def panel(self, ax: Axes, panel: Panel) -> None:
        for mark in panel.marks:
            self.mark(ax, mark)
        if panel.labels is None:
            ax.set_axis_off()
        else:
            across, up = panel.ticks()
            ax.set_xticks(list(across), across.values())
            ax.set_yticks(list(up), up.values())
            ax.set(xlabel=panel.labels[0], ylabel=panel.labels[1])
            for rule in (ax.axhline, ax.axvline):
                rule(0, color=GREY, alpha=0.25, linewidth=1, zorder=0)
        title = "\n".join(map(self.filled, filter(None, [panel.title, *panel.readings])))
        ax.set(xlim=panel.x, ylim=panel.y, box_aspect=1 / panel.aspect, title=title)

    def mark(self, ax: Axes, mark: Mark) -> None:
        along = {ALONG: np.linspace(0, 1, SAMPLES)}  # so a curve has a value for each sample
        shown, sizes, *coordinates = self.formulas[id(mark)].at(self.values | along)
        if not shown.all() or mark.kind == "handle":
            return
        size, points = sizes.max(), np.transpose(coordinates).reshape(-1, 2)
        if mark.colour == INK:
            mark = replace(mark, colour=GREY)
        if mark.kind == "label":
            self.label(ax, mark, points[0])
            return
        (line,) = ax.plot(*points.T, color=mark.colour, alpha=mark.opacity, gid=mark.name)
        stroke = POINTS * mark.width
        line.set(linewidth=stroke, linestyle=mark.dash, solid_capstyle="round")
        sample: Artist = line
        if mark.fill:
            (sample,) = ax.fill(*points.T, color=mark.colour, alpha=mark.fill, linewidth=0)
        if mark.key:
            self.keys[mark.key] = (*self.keys.get(mark.key, ()), sample)
        marker = mark.outline or "o"
        if mark.kind == "dot":
            line.set(linestyle="", marker=marker, markersize=9 * size, markeredgewidth=0, zorder=5)
        if mark.kind == "ring":
            line.set(linestyle="", marker=marker, markersize=16 * size, markerfacecolor="none")
        if mark.kind == "arrow":
            line.set_alpha(0)
            style = dict(arrowstyle="-|>", color=mark.colour, linewidth=stroke, shrinkA=0, shrinkB=0)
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
        text.set(ha=ACROSS[across], va=UP[up])
