"""A new column, split and shared."""

import math

import sympy as sp

from gilab.api import greville
from gilab.course.figures.strokes import cost_curve
from gilab.course.scenes.diagram import Diagram
from gilab.course.scenes.expressions import Point, span, vanishes, vector
from gilab.course.scenes.panel import DIM, INK, ORIGIN, B, C, D, Panel
from gilab.course.scenes.scene import Scene


def split_column() -> Diagram:
    """A third column in space, split into its projection onto the first two and an upright residual."""
    scene = Scene()
    u, v = scene.variable("u", 1.8, span(-3, 3, 0.1)), scene.variable("v", 2.4, span(-3, 3, 0.1))
    height = scene.variable("height", 2, span(0, 2.5, 0.1))
    turn = scene.variable("turn", -5, span(-180, 180, 2.5))
    # The old columns open to the right and to the left, so that neither is seen end on or hides the new one.
    A = sp.Matrix.hstack(sp.Matrix([[14, -6], [0, 6], [0, 0]]) / 5, vector(u, v, height))
    step = greville(A).step(3)
    projection, dependent, floor = A[:, :2] * step.d, vanishes(*step.c), 4.2
    scene.require(u**2 + v**2 < (floor - 0.5) ** 2)

    def seen(point: Point) -> sp.Matrix:
        """From a little above the floor, once the floor is turned."""
        (x, y, z), angle, tilt = point, turn * math.pi / 180, math.radians(28)
        depth = x * sp.sin(angle) + y * sp.cos(angle)
        return vector(x * sp.cos(angle) - y * sp.sin(angle), depth * math.sin(tilt) + z * math.cos(tilt))

    room = scene.add(Panel((-4.9, 4.9), (-2.5, 4.3)))
    room.curve(lambda t: seen((floor * sp.cos(t), floor * sp.sin(t), 0)), (0, 2 * math.pi), fill=0.14, width=1)
    for i in range(-4, 5):
        half = math.sqrt(floor**2 - i**2)
        room.path([seen((i, -half, 0)), seen((i, half, 0))], width=1, opacity=0.25)
        room.path([seen((-half, i, 0)), seen((half, i, 0))], width=1, opacity=0.25)
    for j, side in ((1, "s"), (2, "nw")):
        room.arrow(ORIGIN, seen(A[:, j - 1]), colour=DIM, name=f"a_{j}")
        room.label(seen(A[:, j - 1]), f"$a_{j}$", INK, side)
    room.arrow(ORIGIN, seen(A[:, 2]), name="a_3")
    room.arrow(ORIGIN, seen(projection), colour=D, name="A_2d_3")
    room.arrow(seen(projection), seen(projection + step.c), "$c_3$", C, "e")
    room.label(seen(A[:, 2]), "$a_3$", INK, "n")
    room.label(seen(projection), "$A_2d_3$", D, "e")
    room.handle(seen((0, -floor, 0)), "the floor’s rim (to turn it)", turn, colour=DIM)
    room.handle(seen(projection), "the projection", u, v, colour=D)
    room.handle(seen(A[:, 2]), "a₃", height)
    branch = scene.words(dependent, "dependent", "independent")
    room.say(f"$d_3$ = {scene.numbers(step.d)} and $c_3$ = {scene.numbers(step.c)}: {branch}")
    return Diagram(
        scene,
        "The earlier columns $a_1$ and $a_2$ span the grey floor. The new column $a_3$ is its projection "
        "$A_2d_3$ onto that floor, plus an upright residual $c_3$.",
        tour=[{turn: 40}, {turn: -15}, {height: 1}, {height: 0}],
    )


def sharing() -> Diagram:
    """How two unknowns share the work when the second column is twice the first, and what each share costs."""
    scene = Scene()
    t = scene.variable("t", 0.1, span(0, 0.8, 0.02))
    step = greville("1 2").step(2)
    x = vector(1 - t * step.d[0], t)
    names = {1.0: "$x_1=1-2t$", 2.0: "$x_2=t$"}
    bars = Panel((0.4, 2.6), (-0.8, 1.25), ("unknown", "value"), "$x_1+2x_2=1$, whatever $t$ is", 1.2, names)
    scene.add(bars)
    for j, colour in ((1, D), (2, B)):
        bars.box((j - 0.25, 0), (j + 0.25, x[j - 1]), colour, fill=0.6, width=1, name=f"x_{j}")
        bars.label((j, sp.Max(x[j - 1], 0)), scene.number(x[j - 1]), colour, "n")
    bars.handle((2, t), "the new unknown", t, colour=B)
    cost = scene.add(
        Panel((-0.06, 0.86), (0, 1.25), ("the new column’s share $t$", "squared length"), shape=1.2)
    )
    cost_curve(scene, cost, t, x.dot(x), B, "the point on the curve", [{t: step.b_star[0]}])
    return Diagram(
        scene,
        "As the new unknown takes a share $t$, the old one gives up $2t$. The curve is the squared length of "
        "$x$, which falls from 1 to a lowest point, and then rises again.",
        still={t: 0.4},
        tour=[{t: 0}, {t: 0.7}, {t: 0.4}],
    )
