"""Weights to take hold of, and what they choose."""

import math

import sympy as sp

from gilab.api import pinv
from gilab.course.figures.strokes import DATA, PLAIN, UNKNOWNS
from gilab.course.scenes.diagram import Diagram
from gilab.course.scenes.expressions import span, vector
from gilab.course.scenes.panel import DIM, INK, ORIGIN, C, D, Panel
from gilab.course.scenes.scene import Scene

COSTS = [*span(0.6, 2, 0.1), *span(2.25, 4, 0.25), *span(4.5, 6, 0.5), 7, 8, 9, 10, 12, 15, 20, 25, 30, 40]
UNIT = (-1.45, 1.45)
ANY_WEIGHT = sp.Matrix(2, 2, sp.symbols("w11 w12 w12 w22", real=True))


class Axes:
    """A weight, given by the axes of its unit ellipse. Each has a positive cost, so it is always a weight."""

    def __init__(self, scene: Scene, first: float, second: float, turn: float = 0) -> None:
        self.scene = scene
        self.turn = scene.variable("turn", turn, span(-180, 180, 2.5))
        self.first, self.second = scene.variable("first", first, COSTS), scene.variable("second", second, COSTS)
        cos, sin = sp.cos(self.turn * math.pi / 180), sp.sin(self.turn * math.pi / 180)
        self.directions = sp.Matrix([[cos, -sin], [sin, cos]])
        self.weight = self.directions * sp.diag(self.first, self.second) * self.directions.T

    def put_in(self, formulas: sp.Matrix) -> sp.Matrix:
        """The algorithms run on ANY_WEIGHT, whose entries are plain symbols."""
        return formulas.xreplace(dict(zip(ANY_WEIGHT, self.weight, strict=True)))

    def draw(self, letter: str, labels: tuple[str, str], colour: str, title: str = "") -> None:
        plane = self.scene.add(Panel(UNIT, UNIT, labels, title))
        for j, (name, cost) in enumerate(
            {"the first axis": self.first, "the second axis": self.second}.items()
        ):
            end = self.directions[:, j] / sp.sqrt(cost)
            plane.path([-end, end], colour, width=1, dash="dashed")
            snaps = [{self.turn: turn} for turn in range(-180, 181, 45)]
            plane.handle(end, name, cost, self.turn, colour=colour, snaps=snaps)
        plane.ellipse(self.weight, ORIGIN, end, colour, width=2, fill=0.08, name="unit")
        plane.say(f"${letter}$ = {self.scene.matrix(self.weight)}")


def unit_ellipses() -> Diagram:
    """The vectors of length 1 under three weights, of which the last can be turned and stretched."""
    scene = Scene()
    for W in (PLAIN, sp.diag(1, 4)):
        plane = scene.add(Panel(UNIT, UNIT, UNKNOWNS))
        plane.ellipse(W, ORIGIN, (1, 0), INK, width=2, fill=0.06)
        plane.say(f"$W$ = {scene.matrix(W)}")
    axes = Axes(scene, 3, 1, turn=45)
    axes.draw("W", UNKNOWNS, D)
    return Diagram(
        scene,
        "The vectors of length 1 under three weights: a circle, an ellipse flattened in the costly "
        "direction $x_2$, and one whose axes may point anywhere. Entries off the diagonal tilt an ellipse.",
        tour=[{axes.turn: 0}, {axes.turn: -45}, {axes.first: 1}],
    )


def weighted_closest() -> Diagram:
    """How the weight M on the errors moves the closest point of the column space."""
    scene, a, y = Scene(), vector(1, 1), vector(3, 1)
    axes = Axes(scene, 1, 3)
    axes.draw("M", DATA, C, "errors of length 1")
    x = axes.put_in(pinv(a, ANY_WEIGHT) * y)
    plane = scene.add(Panel((-1, 6.6), (-1.5, 4.2), DATA, "the closest point"))
    plane.line(ORIGIN, a, key="column space")
    plane.ellipse(PLAIN, y, a * pinv(a) * y, DIM, key="no weight", dash="dotted")
    plane.ellipse(axes.weight, y, a * x, C, key="equally far, measured with $M$")
    plane.arrow(a * x, y, colour=C, name="error")
    plane.dot(y, "$y$", INK, "e")
    plane.dot(a * x, "$Ax$", D, "nw")
    plane.say(f"$x$ = {scene.number(x[0])}")
    scene.require((x[0] > -0.8) & (x[0] < 4.1))  # so that Ax stays in the picture
    return Diagram(
        scene,
        "An ellipse of the weight’s shape grows about $y=(3,1)$ until it touches the column space. With no "
        "weight it is the dotted circle, which touches at $x=2$.",
        tour=[{axes.second: 1}, {axes.second: 9}, {axes.turn: 22.5}],
    )


def weighted_shortest() -> Diagram:
    """How the weight N on the unknowns moves the shortest solution."""
    scene, A = Scene(), sp.Matrix([[1, 2]])
    axes = Axes(scene, 1, 4)
    axes.draw("N", UNKNOWNS, D, "unknowns of length 1")
    x = axes.put_in(5 * pinv(A, N=ANY_WEIGHT))
    plane = scene.add(Panel((-5.5, 7), (-4, 5.4), UNKNOWNS, "the shortest solution"))
    plane.line((5, 0), (2, -1), key="solutions of $x_1+2x_2=5$")
    plane.ellipse(PLAIN, ORIGIN, 5 * pinv(A), DIM, key="no weight", dash="dotted")
    plane.ellipse(axes.weight, ORIGIN, x, D, key="equally long, measured with $N$")
    plane.arrow(ORIGIN, x, colour=D)
    plane.dot(x, "$x$", D)
    plane.say(f"$x$ = {scene.numbers(x)}")
    scene.require((x[0] > -5.3) & (x[0] < 6.8))  # so that x stays in the picture
    return Diagram(
        scene,
        "An ellipse of the weight’s shape grows about the origin until it touches the line of solutions. With "
        "no weight it is the dotted circle, which touches at $(1,2)$.",
        tour=[{axes.second: 1}, {axes.second: 40}, {axes.turn: -45}],
    )
