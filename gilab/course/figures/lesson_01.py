"""Closest points and shortest solutions."""

import math

import sympy as sp

from gilab.api import pinv
from gilab.course.figures.strokes import DATA, PLAIN, UNKNOWNS, cost_curve, float_rows
from gilab.course.scenes.diagram import Diagram
from gilab.course.scenes.expressions import span, vanishes, vector
from gilab.course.scenes.panel import INK, ORIGIN, B, C, D, Panel
from gilab.course.scenes.scene import Scene
from gilab.matrices.reading.from_python import MatrixLike


def closest_point() -> Diagram:
    """The point of a line that is closest to y, beside the parabola of the squared error."""
    scene = Scene()
    x = scene.variable("x", 1.8, span(-0.5, 2.2, 0.05))
    y = vector(scene.variable("y1", 1, span(-1.5, 4.5, 0.1)), scene.variable("y2", 3, span(-0.8, 3.8, 0.1)))
    a = vector(2, 1)
    best, error = (pinv(a) * y)[0], y - a * x
    scene.require((best > -0.501) & (best < 2.201))  # so that x can always reach it
    along, across, fits = a.dot(error), a[0] * error[1] - a[1] * error[0], vanishes(*error)
    plane = scene.add(Panel((-2, 5), (-1.2, 4.2), DATA))
    plane.line(ORIGIN, a, key="column space: every $Ax$")
    plane.right_angle(a * x, a, error, when=vanishes(along) & ~fits)
    plane.arrow(a * x, y, "$y-Ax$", C)
    plane.dot(y, "$y$", INK, "n")
    plane.dot(a * x, "$Ax$", D, "se")
    plane.handle(y, "y", *y)
    plane.handle(a * x, "Ax", x, colour=D, snaps=[{x: best}])
    angle = scene.number(sp.atan2(abs(across), along) * 180 / math.pi, 0)
    plane.say(scene.words(fits, "there is no error", f"the error meets the line at {angle}°"))
    cost = scene.add(Panel((-0.7, 2.4), (-1, 25), ("$x$", "squared error"), shape=1.1))
    cost_curve(scene, cost, x, error.dot(error), C, "the point on the curve", [{x: best}])
    cost.say(f"$y$ = {scene.numbers(y)} and $x$ = {scene.number(x)}")
    return Diagram(
        scene,
        "$Ax$ slides along a line, and the error is the arrow from there to $y$. The curve is the squared "
        "error for each $x$, a parabola.",
        still={x: 1},
        tour=[{x: 0.2}, {x: 1}, {y[0]: 3.5, y[1]: 0.5, x: 1.5}, {y[0]: 3, y[1]: 1.5, x: 1.5}],
    )


def shortest_solution() -> Diagram:
    """The shortest point on a line of solutions, beside the parabola of the squared length."""
    scene = Scene()
    x_2 = scene.variable("x2", 1, span(0.2, 3.6, 0.05))
    x, null, best = vector(5 - 2 * x_2, x_2), vector(2, -1), 5 * pinv("1 2")[1]
    plane = scene.add(Panel((-4, 5.5), (-3.4, 4.4), UNKNOWNS))
    plane.line(x, null, key="solutions of $x_1+2x_2=5$")
    plane.line(ORIGIN, null, key="null space", dash="dotted")
    plane.ellipse(PLAIN, ORIGIN, x, D, key="as long as $x$")
    plane.right_angle(ORIGIN, null, x, when=vanishes(null.dot(x)))
    plane.arrow(ORIGIN, x, colour=D, name="x")
    plane.label(x, "$x$", D, "ne")
    plane.handle(x, "x", x_2, colour=D, snaps=[{x_2: best}])
    plane.say(f"$x$ = {scene.numbers(x)}")
    cost = scene.add(Panel((0, 3.8), (0, 25), ("$x_2$", "squared length"), shape=1.1))
    cost_curve(scene, cost, x_2, x.dot(x), D, "the point on the curve", [{x_2: best}])
    return Diagram(
        scene,
        "The solutions form a line parallel to the null space, and a circle about the origin passes through "
        "the chosen one. The curve is the squared length of each solution.",
        still={x_2: best},
        tour=[{x_2: 3}, {x_2: best}],
    )


def round_trip(A: MatrixLike, X: MatrixLike, b: MatrixLike = ((3,), (1,))) -> Diagram:
    """What X makes of the data `b`, for a real 2×2 matrix A of rank 1."""
    return _round_trip(*(sp.Matrix(float_rows(x)) for x in (A, X, pinv(A))), *sp.flatten(float_rows(b)))


def _long_axis(G: sp.Matrix) -> tuple[float, float]:
    """A unit eigenvector for the larger eigenvalue of a symmetric 2×2 matrix."""
    angle = math.atan2(2 * G[0, 1], G[0, 0] - G[1, 1]) / 2
    return math.cos(angle), math.sin(angle)


def _round_trip(A: sp.Matrix, X: sp.Matrix, inverse: sp.Matrix, first: float, second: float) -> Diagram:
    scene = Scene()
    y = vector(scene.variable("y1", first, span(0, 3.5, 0.1)), scene.variable("y2", second, span(0, 3, 0.1)))
    column, row = _long_axis(A * A.T), _long_axis(A.T * A)
    x, best = X * y, inverse * y
    data = scene.add(Panel((-0.6, 4.2), (-0.6, 3.8), DATA, "Is $Ax$ as close to $y$ as it can be?"))
    data.line(ORIGIN, column, key="column space")
    data.ring(A * best, key="the best point", name="closest")
    data.arrow(A * x, y, "error", C, "ne")
    data.dot(y, "$y$", INK, "se")
    data.dot(A * x, "$Ax$", D, "nw")
    data.handle(y, "y", *y)
    data.say(f"$y$ = {scene.numbers(y)} and $Ax$ = {scene.numbers(A * x)}")
    unknowns = scene.add(Panel((-0.6, 3.6), (-0.6, 3.25), UNKNOWNS, "Is $x$ the shortest best fit?"))
    unknowns.line(best, (-row[1], row[0]), key="every $x$ that fits best", dash="dashed")
    unknowns.ring(best, name="shortest")
    if not all(math.isclose(u, v, rel_tol=1e-5, abs_tol=1e-8) for u, v in zip(X * A * X, X, strict=True)):
        unknowns.arrow(x, X * A * x, "second trip", B, "sw", name="XAx")
    unknowns.dot(x, "$x=Xy$", D, "ne")
    unknowns.say(f"$X$ = {scene.matrix(X)} gives {scene.numbers(x)}")
    return Diagram(
        scene,
        "From $y$, this $X$ gives $x=Xy$, and so the fit $Ax$. The rings mark the closest point to $y$, and "
        "the shortest $x$ that reaches it.",
        tour=[{y[0]: 1, y[1]: 3}, {y[0]: 2, y[1]: 2}],
    )
