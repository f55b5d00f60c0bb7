"""One pair of axes, and the marks on it."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import sympy as sp

from gilab.course.scenes.expressions import ALONG, Condition, Formula, Point, Position, vanishes, vector
from gilab.stepper import COLOURS

D, C, P, B, DIM = (COLOURS[role] for role in ("d", "c", "p", "b", "dim"))
INK = "#222222"  # in its place the browser uses the theme's ink, and a still a grey
ORIGIN = (0, 0)
SAMPLES = 97  # points on a curve
MOST_STEPS = 7.5  # between the ticks of an axis
SIDES = dict(e=0, ne=45, n=90, nw=135, w=180, sw=225, s=270, se=315)  # where a label stands, in degrees

Kind = Literal["path", "curve", "arrow", "dot", "ring", "label", "handle"]
Limits = tuple[float, float]
Ticks = Mapping[float, str]
Outline = Sequence[tuple[float, float]]  # a closed polygon, whose largest coordinate is ±1


@dataclass
class Mark:
    kind: Kind
    points: Sequence[Point]
    colour: str
    name: str = ""  # by which a test finds it, and a screen reader calls a handle
    key: str = ""  # its entry in the legend
    dash: str = "solid"  # or "dashed" or "dotted"
    width: float = 2  # of the stroke, in pixels at the ordinary size of type
    fill: float = 0  # the opacity of the inside
    opacity: float = 1
    size: Formula = 1  # of a dot, against an ordinary one
    when: Condition = True
    outline: Outline = ()  # of a dot or a ring that is not round
    text: str = ""
    side: str = "centre"
    moves: Sequence[sp.Symbol] = ()
    snaps: Sequence[Position] = ()


def round_ticks(limits: Limits) -> Ticks:
    low, high = sorted(limits)
    power = 10.0 ** math.floor(math.log10(high - low) - 1)
    step = next(s * power for s in (1, 2, 5, 10, 20) if high - low <= MOST_STEPS * s * power)
    places = (i * step for i in range(math.ceil(low / step), math.floor(high / step) + 1))
    return {place: f"{place:g}".replace("-", "−") for place in places}


@dataclass
class Panel:
    """With no `shape` (width over height), both axes have one scale, so that right angles look right.

    A stroke's `style` sets any further fields of its Mark.
    """

    x: Limits
    y: Limits
    labels: tuple[str, str] | None = None  # with none, no axes are drawn
    title: str = ""
    shape: float | None = None
    x_ticks: Ticks | None = None
    y_ticks: Ticks | None = None
    marks: list[Mark] = field(default_factory=list)
    readings: list[str] = field(default_factory=list)

    @property
    def aspect(self) -> float:
        return self.shape or abs((self.x[1] - self.x[0]) / (self.y[1] - self.y[0]))

    def ticks(self) -> tuple[Ticks, Ticks]:
        if self.labels is None:
            return {}, {}
        return self.x_ticks or round_ticks(self.x), self.y_ticks or round_ticks(self.y)

    def say(self, *readings: str) -> None:
        """Lines of words and numbers that go with the panel."""
        self.readings += readings

    def path(self, points: Sequence[Point], colour: str = DIM, **style: Any) -> None:
        self.marks.append(Mark("path", points, colour, **style))

    def box(self, corner: Point, opposite: Point, colour: str = DIM, **style: Any) -> None:
        (left, bottom), (right, top) = corner, opposite
        self.path([corner, (right, bottom), opposite, (left, top), corner], colour, **style)

    def line(self, through: Point, direction: Point, colour: str = DIM, **style: Any) -> None:
        middle, far = vector(*through), 100 * vector(*direction)
        self.path([middle - far, middle + far], colour, **style)

    def curve(self, point: Callable[[Formula], Point], limits: Limits, colour: str = DIM, **style: Any) -> None:
        low, high = limits
        self.marks.append(Mark("curve", [point(low + (high - low) * ALONG)], colour, **style))

    def ellipse(self, weight: sp.Matrix, centre: Point, through: Point, colour: str, **style: Any) -> None:
        """All the points as far from the centre as `through` is, in the weight's norm."""
        radius = vector(*through) - vector(*centre)
        first, second = weight * radius
        # As long as the radius and orthogonal to it, both by the weight.
        partner = vector(-second, first) / sp.sqrt(weight[0, 0] * weight[1, 1] - weight[0, 1] ** 2)
        style.setdefault("width", 1.5)
        self.curve(
            lambda turn: vector(*centre) + radius * sp.cos(turn) + partner * sp.sin(turn),
            (0, 2 * math.pi),
            colour,
            **style,
        )

    def label(self, at: Point, text: str, colour: str = INK, side: str = "centre", **style: Any) -> None:
        """In the browser it moves to another side when this one is taken."""
        if text:
            self.marks.append(Mark("label", [at], colour, text=text, side=side, **style))

    def dot(self, at: Point, text: str = "", colour: str = INK, side: str = "ne", **style: Any) -> None:
        style.setdefault("name", text.strip("$"))
        self.marks.append(Mark("dot", [at], colour, **style))
        self.label(at, text, colour, side, when=style.get("when", True))

    def ring(self, at: Point, colour: str = INK, **style: Any) -> None:
        style.setdefault("width", 1.3)
        self.marks.append(Mark("ring", [at], colour, **style))

    def arrow(
        self,
        tail: Point,
        head: Point,
        text: str = "",
        colour: str = INK,
        side: str = "ne",
        **style: Any,
    ) -> None:
        start, end = vector(*tail), vector(*head)
        style.setdefault("name", text.strip("$"))
        style.setdefault("width", 2.5)
        self.marks.append(Mark("arrow", [start, end], colour, **style))
        self.label((start + end) / 2, text, colour, side, when=~vanishes(*(end - start)))

    def right_angle(self, corner: Point, first: Point, second: Point, when: Condition = True) -> None:
        """The usual small square, between two directions."""
        at, side = vector(*corner), abs(self.y[1] - self.y[0]) / 15
        u, v = (side * vector(*w) / sp.sqrt(w[0] ** 2 + w[1] ** 2) for w in (first, second))
        self.path([at + u, at + u + v, at + v], INK, width=1, when=when, name="right angle")

    def handle(
        self, at: Point, name: str, *moves: sp.Symbol, colour: str = INK, snaps: Sequence[Position] = ()
    ) -> None:
        """A grip. Dragging it gives its one or two variables the values that bring it nearest to the pointer.

        Each of `snaps` is a special position, which takes over when the grip comes close to it.
        """
        self.marks.append(Mark("handle", [at], colour, name=name, moves=moves, snaps=snaps))
