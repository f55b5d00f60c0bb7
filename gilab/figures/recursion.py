"""The pieces of one step: c, p, δ and q (lessons 00, 02, 04 and 05)."""

import math
from typing import Any

import numpy as np
import sympy as sp
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from gilab import examples
from gilab.api.inverses import greville, lm, wang
from gilab.figures.canvas import Diagram, chart
from gilab.figures.strokes import DATA, PLAIN, UNKNOWNS, cost_curve, minus
from gilab.figures.weights import border_panel
from gilab.runs import Run
from gilab.scenes.formulas import Point, span, vanishes, vector
from gilab.scenes.panel import DIM, INK, ORIGIN, B, C, D, P, Panel
from gilab.scenes.scene import Scene


def _block(ax: Axes, column: int, row: int, width: int = 1, height: int = 1, **style: Any) -> None:
    """A box around entries of a matrix whose entry (i, j), counted from 0, stands at (j + 1, i + 1)."""
    ax.add_patch(Rectangle((column + 0.53, row + 0.53), width - 0.06, height - 0.06, **style))


@chart(9.4, 3.1)
def growth(figure: Figure, run: Run) -> str:
    """X_1, X_2, ... side by side, for a small exact run."""
    m, n = run.problem.A.shape
    figure.set_figheight(1.1 + 0.5 * n)
    for ax, step in zip(np.ravel(figure.subplots(1, n, sharey=True)), run.steps, strict=True):
        for (i, j), x in np.ndenumerate(np.array(step.X)):
            new = i == step.k - 1
            changed = new or x != run.step(step.k - 1).X[i, j]
            _block(ax, j, i, color=B if new else DIM, alpha=0.3 if changed else 0.07, linewidth=0)
            ax.text(j + 1, i + 1, minus(x), ha="center", va="center", weight="bold" if new else "normal")
        ax.set(xlim=(0.5, m + 0.5), ylim=(n + 0.5, 0.5), xticks=range(1, m + 1), yticks=range(1, n + 1))
        branch = "independent" if step.independent else "dependent"
        ax.set(xlabel="column", title=f"$X_{{{step.k}}}$ ($a_{{{step.k}}}$ {branch})")
    figure.axes[0].set_ylabel("row")
    return (
        "The inverse after each column. Every step adds one row at the bottom (bold, on pink) and "
        "corrects entries above it (on the darker grey)."
    )


def split_column() -> Diagram:
    scene = Scene()
    u, v = scene.variable("u", 3, span(-3, 3, 0.1)), scene.variable("v", 2, span(-3, 3, 0.1))
    height = scene.variable("height", 2, span(0, 2.5, 0.1))
    turn = scene.variable("turn", -10, span(-180, 180, 2.5))
    A = sp.Matrix([[2, 0, u], [0, 1, v], [0, 0, height]])
    step = greville(A).step(3)
    shadow, dependent, floor = A[:, :2] * step.d, vanishes(*step.c), 4.2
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
    room.arrow(ORIGIN, seen(shadow), colour=D, name="A_2d_3")
    room.arrow(seen(shadow), seen(shadow + step.c), "$c_3$", C, "e")
    room.label(seen(A[:, 2]), "$a_3$", INK, "n")
    room.label(seen(shadow), "$A_2d_3$", D, "s")
    room.handle(seen((0, -floor, 0)), "the floor’s rim (to turn it)", turn, colour=DIM)
    room.handle(seen(shadow), "the shadow", u, v, colour=D)
    room.handle(seen(A[:, 2]), "a₃", height)
    branch = scene.words(dependent, "dependent", "independent")
    room.say(f"$d_3$ = {scene.numbers(step.d)} and $c_3$ = {scene.numbers(step.c)}: {branch}")
    return Diagram(
        scene,
        "The earlier columns $a_1$ and $a_2$ span the grey floor. The new column $a_3$ is its shadow "
        "$A_2d_3$ on that floor, plus an upright leftover $c_3$, which may be zero.",
        tour=[{turn: 30}, {turn: -90}, {height: 1}, {height: 0}],
    )


def sharing() -> Diagram:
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


def border() -> Diagram:
    scene, N = Scene(), examples.blackboard()[2]
    k = scene.variable("k", 3, [2, 3, 4])
    places = {float(j): str(j) for j in range(1, 5)}
    grid = scene.add(Panel((0.4, 4.7), (4.7, 0.4), ("column of $N$", "row of $N$"), "", 1.45, places, places))
    first, before, last = 0.5, k - 0.5, k + 0.5
    blocks = {
        "N": ((first, first), (before, before), 0),
        "l": ((before, first), (last, before), 0.15),
        "l^*": ((first, before), (before, last), 0.15),
        "n": ((before, before), (last, last), 0),
    }
    for name, (corner, opposite, fill) in blocks.items():
        grid.box(corner, opposite, INK, fill=fill, width=1.2, name=name)
    for size in (2, 3, 4):
        texts = f"$N_{size - 1}$", f"$l_{size}$", f"$l_{size}^*$", f"$n_{{{size}{size}}}$"
        for text, ((x, y), _, _) in zip(texts, blocks.values(), strict=True):
            grid.label((x + 0.22, y + 0.22), text, when=vanishes(k - size))
    for (i, j), entry in np.ndenumerate(np.array(N)):
        inside = k > max(i, j)
        grid.label((j + 1.05, i + 1.05), minus(entry), when=inside)
        grid.label((j + 1.05, i + 1.05), minus(entry), opacity=0.35, when=~inside)
    grid.handle((last, last), "the block’s corner", k)
    grid.say(f"$k$ = {scene.number(k)}")
    return Diagram(
        scene,
        "The leading $k$ rows and columns of $N$ are the block before them, a border $l_k$ (shaded) with its "
        "transpose, and a corner $n_{kk}$.",
        tour=[{k: 4}, {k: 2}],
    )


def weighted_leftover() -> Diagram:
    scene = Scene()
    a = vector(scene.variable("a1", 1, span(-0.4, 1.7, 0.05)), scene.variable("a2", 0, span(-0.9, 1.5, 0.05)))
    old = vector(1, 1)
    weights = {"no weight": PLAIN, "$M$ = [2\N{EN SPACE}−1; −1\N{EN SPACE}1]": examples.blackboard()[1][:2, :2]}
    for title, weight in weights.items():
        step = wang(old.row_join(a), weight).step(2)
        reached = old * step.d
        plane = scene.add(Panel((-0.8, 2.7), (-1.55, 1.95), DATA, title))
        plane.line(ORIGIN, old)
        plane.ellipse(weight, a, reached, C)
        plane.arrow(ORIGIN, a)
        plane.label(a, "$a$", INK, "se")
        plane.arrow(ORIGIN, reached, "$Ad$", D, "nw")
        plane.arrow(reached, reached + step.c, "$c$", C, "e")
        plane.handle(a, "a", *a, snaps=[{a[1]: a[0]}])
        plane.say(f"$a$ = {scene.numbers(a)} leaves $c$ = {scene.numbers(step.c)}")
    return Diagram(
        scene,
        "The column $a$ split against the line through $(1,1)$. With no weight a circle about $a$ finds the "
        "nearest point. With $M$ an ellipse finds it, and the leftover $c$ points another way.",
        tour=[{a[0]: 1.5, a[1]: 0.8}, {a[0]: 1.2, a[1]: 1.2}],
    )


def why_p() -> Diagram:
    scene, (A, M, N) = Scene(), examples.blackboard()
    l, N = border_panel(scene, N[:3, :3], N[:2, 2])
    step = wang(A[:, :3], M, N).step(3)
    d, w, z = step.d, step.w, step.d + step.p
    plane = scene.add(Panel((-2.1, 2.6), (-1.5, 1.6), ("$z_1$", "$z_2$"), "what the old unknowns give up"))
    plane.line(d, (2, -1), key="every $z$ with $A_2z=A_2d_3$")
    plane.ellipse(N[:2, :2], ORIGIN, d, D, key="equal cost, ignoring $l_3$", dash="dotted")
    plane.ellipse(N[:2, :2], w, z, P, key="equal cost, with $l_3$", name="cost")
    plane.arrow(d, z, "$p$", P)
    plane.dot(w, "$w$", INK, "sw", size=0.7)
    plane.dot(d, "$d_3$", D, "n")
    plane.dot(z, "$d_3+p$", P, "ne")
    plane.say(f"$p$ = {scene.numbers(step.p)}")
    return Diagram(
        scene,
        "Column 3 of the blackboard example, for any border $l_3$ that leaves $N_3$ a weight. An ellipse about "
        "the origin touches the line of equivalent trades at $d_3$. One about $w$ touches it at $d_3+p$.",
        tour=[{l[0]: 0.5}, {l[0]: 0}, {l[0]: -1}],
    )


def price_of_a_trade() -> Diagram:
    scene, (A, M, N) = Scene(), examples.blackboard()
    step = wang(A, M, N).step(4)

    def price(s: sp.Expr) -> sp.Expr:
        trade = vector(*(step.d + s * step.p), -1)
        return trade.dot(N * trade)

    labels = r"$s$, in the trade $z=d_4+s\,p$", "weighted squared length"
    plot = scene.add(Panel((-1.5, 3.1), (2.75, 5), labels, shape=2))
    plot.curve(lambda s: (s, price(s)), plot.x)
    for s, name, colour, side in ((-1, "d_4-p", INK, "ne"), (0, "d_4", D, "ne"), (1, "d_4+p", P, "s")):
        plot.dot((s, price(s)), f"${name}$: {scene.number(price(s))}", colour, side, name=name)
    return Diagram(
        scene,
        "Column 4. The squared length of the trade is a parabola in $s$. Its lowest point is at $z=d_4+p$, "
        f"and its height there is $\\delta_4={step.delta}$.",
    )


def slide_along_q() -> Diagram:
    scene, (A, L, M) = Scene(), examples.blackboard()
    t = scene.variable("t", 0.6, span(-0.1, 0.8, 0.02))
    step, weight = lm(A, L, M).step(2), M[:2, :2]
    start, best = step.U * A[:, 0], (step.b_star * A[:, 0])[0]
    x = start - t * step.q
    plane = scene.add(Panel((-1.7, 2.3), (-1.3, 1.3), UNKNOWNS))
    plane.line(start, step.q, key="every $x$ that fits as well")
    plane.ellipse(weight, ORIGIN, x, B, key="as long as $x$, measured with $M_2$")
    plane.arrow(ORIGIN, step.q, "$q$", INK, "sw")
    plane.dot(start, "$Ub$", INK, "ne", size=0.8)
    plane.dot(x, "$x$", B, "ne")
    plane.handle(x, "x", t, colour=B, snaps=[{t: best}])
    plane.say(f"$x=Ub-tq$ = {scene.numbers(x)}")
    cost = scene.add(Panel((-0.16, 0.86), (0.5, 1.55), ("$t$", "weighted squared length"), shape=1))
    cost_curve(scene, cost, t, x.dot(weight * x), B, "the point on the curve", [{t: best}])
    cost.say(f"$t$ = {scene.number(t)}")
    return Diagram(
        scene,
        "Column 2. From the old solution $Ub$, moving along $q$ keeps the fit. The ellipse holds the points as "
        "long as $x$, by the weight, and the curve gives that squared length for each $t$.",
        still={t: best},
        tour=[{t: 0}, {t: 0.2}, {t: best}],
    )


def null_plane() -> Diagram:
    scene, (A, L, M) = Scene(), examples.blackboard()
    run = lm(A, L, M)
    old, q, plain = vector(*run.step(2).q, 0, 0), run.step(4).q, vector(*run.step(4).v, -1)

    def flat(x: sp.Matrix) -> Point:
        """Coordinates in which the weight's lengths and angles are the ordinary ones."""
        return [axis.dot(M * x) / sp.sqrt(axis.dot(M * axis)) for axis in (old, q)]

    plane = scene.add(Panel((-1.7, 2.5), (-0.5, 2.3), ("along the old null space", "at right angles to it")))
    plane.line(ORIGIN, (1, 0), width=1)
    plane.arrow(ORIGIN, flat(old), "old: (2, −1, 0, 0)", DIM, "s", name="old")
    plane.arrow(ORIGIN, flat(plain), "$(v,-1)$", D, "w")
    plane.arrow(flat(plain), flat(q), "$(p,0)$", P, "n")
    plane.arrow(ORIGIN, flat(q), "$q$", INK, "e")
    plane.right_angle(ORIGIN, (1, 0), (0, 1))
    plane.label(flat(q), f"squared length {q.dot(M * q)}", INK, "se")
    return Diagram(
        scene,
        "The null space of the blackboard matrix is a plane, drawn so that the weight’s right angles look "
        "right. The vector $(v,-1)$ leans over the old null space. Adding $(p,0)$ stands it upright, and "
        "the result is $q$.",
    )
