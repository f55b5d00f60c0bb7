"""The strokes that the figures share, and what a chart of plain numbers needs."""

import math
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import TYPE_CHECKING, NamedTuple

import sympy as sp

from gilab.course.scenes.expressions import Position
from gilab.course.scenes.panel import DIM, INK, Kind, Limits, Mark, Outline, Panel, Ticks, round_ticks
from gilab.course.scenes.scene import Scene
from gilab.matrices.reading.from_python import Given, MatrixLike

if TYPE_CHECKING:
    import numpy as np

UNKNOWNS, DATA = ("$x_1$", "$x_2$"), ("first entry", "second entry")
PLAIN = sp.eye(2)  # no weight
WIDE = 2.5  # the shape of a panel that has the figure to itself
MOST_TICKS = 15

Pair = tuple[float, float]


class Marker(NamedTuple):
    """How a series shows its points, so that colour is never the only signal."""

    kind: Kind
    size: float
    outline: Outline = ()


def _closed(*corners: Pair) -> Outline:
    return [*corners, corners[0]]


def _four_times(*corners: Pair) -> Outline:
    """The polygon that has these corners in each quarter of a turn."""
    turned = [complex(x, y) * 1j**quarter for quarter in range(4) for x, y in corners]
    return _closed(*((z.real, z.imag) for z in turned))


DOT, SPECK, RING = Marker("dot", 0.85), Marker("dot", 0.55), Marker("ring", 0.75)
SQUARE, FRAME = Marker("dot", 0.8, _four_times((1, 1))), Marker("ring", 0.68, _four_times((1, 1)))
DIAMOND = Marker("dot", 1.1, _four_times((1, 0)))
TRIANGLE = Marker("dot", 1, _closed((0, 1), (-1, -0.8), (1, -0.8)))
WEDGE = Marker("dot", 1, _closed((0, -1), (1, 0.8), (-1, 0.8)))
PLUS = Marker("dot", 1.15, _four_times((1, -0.18), (1, 0.18), (0.18, 0.18)))
CROSS = Marker("dot", 1.05, _four_times((1, 0.76), (0.76, 1), (0, 0.24)))
BOLD_CROSS = Marker("dot", 1.4, _four_times((1, 0.7), (0.7, 1), (0, 0.3)))
TICK = Marker("dot", 1.5, _closed((-1, 0), (-0.35, -0.8), (1, 0.7), (0.8, 0.88), (-0.35, -0.4), (-0.8, 0.16)))


def floats(x: MatrixLike) -> "np.ndarray":
    import numpy as np

    return np.array(Given("the matrix", x).approximately(), float)


def float_rows(x: MatrixLike) -> list[list[float]]:
    """Like `floats`, but exact numbers do not load NumPy."""
    given = Given("the matrix", x)
    if given.is_array or given.has_symbols():
        return floats(x).tolist()
    return [list(map(float, row)) for row in given.rows]


def length(vector: Iterable[complex]) -> float:
    """Of a vector of numbers, exact or floating."""
    return math.hypot(*(abs(complex(x)) for x in sp.flatten(vector)))


def cost_curve(
    scene: Scene, panel: Panel, t: sp.Symbol, cost: sp.Expr, colour: str, name: str, snaps: Sequence[Position]
) -> None:
    """The cost against the variable t, with a handle where t is now."""
    panel.curve(lambda s: (s, cost.xreplace({t: s})), panel.x, name="cost")
    panel.dot((t, cost), scene.number(cost), colour, "n", name="now")
    panel.handle((t, cost), name, t, colour=colour, snaps=snaps)


def minus(x: object) -> str:
    """As text, with true minus signs."""
    return str(x).replace("-", "−")


def series(
    panel: Panel, points: Iterable[Pair], marker: Marker, colour: str = INK, name: str = "", key: str = ""
) -> None:
    """A marker at each point that is finite."""
    if shown := finite(points):
        panel.marks.append(
            Mark(marker.kind, shown, colour, name, key, width=1.3, size=marker.size, outline=marker.outline)
        )


def finite(points: Iterable[Pair]) -> list[Pair]:
    return [(float(x), float(y)) for x, y in points if math.isfinite(x) and math.isfinite(y)]


def across(panel: Panel, height: float) -> list[Pair]:
    """The ends of a level line."""
    return [(x, height) for x in panel.x]


def grid(panel: Panel) -> None:
    for height in panel.ticks()[1]:
        panel.path(across(panel, height), width=1, opacity=0.15)
    for place in panel.ticks()[0]:
        panel.path([(place, y) for y in panel.y], width=1, opacity=0.15)


def around(values: Iterable[float], least: float = 0) -> Limits:
    """Limits that hold the finite values, with a margin of a twentieth of their range or else of `least`."""
    held = [float(x) for x in values if math.isfinite(x)] or [0]
    margin = max((max(held) - min(held)) / 20, least) or 1
    return min(held) - margin, max(held) + margin


def counting(first: int, last: int, most: int = MOST_TICKS) -> Ticks:
    """Ticks at whole numbers: at each of them, unless there are too many."""
    if last - first < most:
        return {k: str(k) for k in range(first, max(first, last) + 1)}
    return round_ticks((first, last))


def exponent(size: float, floor: float = 0) -> float:
    """Where a size stands on a logarithmic axis. With no floor, zero stands nowhere."""
    size = max(float(size), floor)
    return math.log10(size) if size > 0 else math.nan


def powers(limits: Limits) -> Ticks:
    """The ticks of a logarithmic axis."""
    low, high = limits
    if high - low < 2:  # too short to be sure of two whole powers
        return {place: f"{10**place:.3g}" for place in round_ticks(limits)}
    step = math.ceil((high - low) / 7)
    places = (step * i for i in range(math.ceil(low / step), math.floor(high / step) + 1))
    return {place: f"$10^{{{place}}}$" for place in places}


def graph(entry: sp.Expr, x: sp.Symbol, limits: Limits, steps: int) -> list[list[Pair]]:
    """Evenly spaced points of a formula's graph, in pieces that end at its poles and where it is not real."""
    low, high = limits
    fraction = sp.lambdify(x, sp.fraction(sp.together(entry)), "math")

    def sample(t: float) -> tuple[int, Pair]:
        """The sign of the denominator, or 0 where there is no value, and the point."""
        try:
            top, bottom = fraction(t)
            return (1 if bottom > 0 else -1), (t, float(top / bottom))
        except (ArithmeticError, TypeError, ValueError):
            return 0, (t, math.nan)

    samples = [sample(low + (high - low) * i / steps) for i in range(steps + 1)]
    return [[point for _, point in piece] for sign, piece in groupby(samples, lambda found: found[0]) if sign]


def table(labels: tuple[str, str], columns: Sequence[str], rows: Sequence[str]) -> Panel:
    """A ruled panel, whose cell in column j and row i, counted from 1 and from the top, is at (j, i)."""
    panel = Panel(
        (0.5, len(columns) + 0.5), (len(rows) + 0.5, 0.5), labels, shape=min(4.2, max(1.5, 17 / len(rows)))
    )
    panel.x_ticks, panel.y_ticks = dict(enumerate(columns, 1)), dict(enumerate(rows, 1))
    for i in range(1, len(rows)):
        panel.path(across(panel, i + 0.5), DIM, width=1, opacity=0.25)
    return panel
