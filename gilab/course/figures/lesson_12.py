"""What a matrix does to the unit circle, and what a Cholesky factor does to a weight."""

import math

import sympy as sp

from gilab.api import pinv
from gilab.course.figures.strokes import DATA, PLAIN, UNKNOWNS
from gilab.course.scenes.diagram import Diagram
from gilab.course.scenes.expressions import either, span, vanishes, vector
from gilab.course.scenes.panel import DIM, INK, ORIGIN, B, C, D, Panel
from gilab.course.scenes.scene import Scene
from gilab.matrices.reading.from_text import matrix


def stretches() -> Diagram:
    """The ellipse that A makes of the unit circle, with the singular values as its half-axes."""
    scene = Scene()
    first, second = (
        scene.variable("first", 2, span(1.5, 2.6, 0.1)),
        scene.variable("second", 1, span(0, 1.5, 0.05)),
    )
    y = vector(scene.variable("y1", 0.8, span(-2.5, 2.5, 0.1)), scene.variable("y2", 1.6, span(-2, 2, 0.1)))
    Q, V = sp.Matrix([[4, -3], [3, 4]]) / 5, sp.Matrix([[12, 5], [-5, 12]]) / 13
    A = Q * sp.diag(first, second) * V.T
    x = either(vanishes(second), pinv(A.subs(second, 0)) * y, pinv(A) * y)
    unknowns = scene.add(Panel((-3, 3), (-2.5, 2.5), UNKNOWNS, "the unit circle"))
    data = scene.add(Panel((-3, 3), (-2.5, 2.5), DATA, "what $A$ makes of it"))
    unknowns.ellipse(PLAIN, ORIGIN, (1, 0), DIM, fill=0.1)
    data.curve(lambda turn: A * vector(sp.cos(turn), sp.sin(turn)), (0, 2 * math.pi), fill=0.1, width=1.5)
    for j, stretch, colour, name in ((1, first, D, "the long axis"), (2, second, C, "the short axis")):
        unknowns.arrow(ORIGIN, V[:, j - 1], f"$v_{j}$", colour, "sw" if j == 1 else "nw")
        data.arrow(ORIGIN, A * V[:, j - 1], rf"$\sigma_{j}q_{j}$", colour, "se" if j == 1 else "sw")
        data.handle(A * V[:, j - 1], name, stretch, colour=colour)
    unknowns.dot(x, r"$A^\dagger y$", B, name="x")
    data.dot(y, "$y$", INK, "n")
    data.handle(y, "y", *y)
    unknowns.say(rf"$A^\dagger y$ = {scene.numbers(x)}")
    data.say(rf"$\sigma_1$ = {scene.number(first)} and $\sigma_2$ = {scene.number(second)}")
    return Diagram(
        scene,
        r"$A$ sends the two unit arrows to the half-axes of an ellipse, whose lengths are $\sigma_1$ and "
        r"$\sigma_2$. The pseudoinverse takes $y$ from the right-hand picture back to the left.",
        tour=[{second: 0.6}, {second: 0.3}, {second: 0}],
    )


def change_of_variables() -> Diagram:
    """The change s = Sx, which turns the weighted shortest solution into the plain one."""
    scene, A, S = Scene(), matrix("1 2"), matrix("1 1; 0 2")
    x_2 = scene.variable("x2", 0, span(-0.5, 2.5, 0.05))
    x, null, N = vector(5 - 2 * x_2, x_2), vector(2, -1), S.T * S
    best = 5 * pinv(A, N=N)[1]
    weighted = scene.add(Panel((-6.5, 7), (-6, 6), UNKNOWNS, "the solutions of $Ax=5$"))
    plain = scene.add(Panel((-6.5, 7), (-6, 6), ("$s_1$", "$s_2$"), "the solutions of $AS^{-1}s=5$"))
    for panel, change, weight, name in ((weighted, PLAIN, N, "x"), (plain, S, PLAIN, "s")):
        point = change * x
        panel.line(point, change * null)
        panel.ellipse(weight, ORIGIN, point, D, name=f"as long as {name}")
        panel.arrow(ORIGIN, point, colour=D, name=name)
        panel.label(point, f"${name}$", D, "ne")
        panel.handle(point, name, x_2, colour=D, snaps=[{x_2: best}])
    plain.right_angle(S * x, -S * x, S * null, when=vanishes(null.dot(N * x)))
    weighted.say(f"$x$ = {scene.numbers(x)} and $x^*Nx$ = {scene.number(x.dot(N * x))}")
    plain.say(f"$s$ = {scene.numbers(S * x)} and $s^*s$ = {scene.number((S * x).dot(S * x))}")
    return Diagram(
        scene,
        "$S$ carries the left-hand picture to the right-hand one. The ellipse of all the points with the "
        "weighted length of $x$ becomes the circle through $s=Sx$.",
        still={x_2: best},
        tour=[{x_2: 2}, {x_2: best}],
    )
