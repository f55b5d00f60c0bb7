"""The border, the residual, p and δ."""

from collections.abc import Sequence
from itertools import product

import sympy as sp

from gilab import examples
from gilab.api import wang
from gilab.course.figures.strokes import DATA, PLAIN, cost_curve, minus
from gilab.course.scenes.diagram import Diagram
from gilab.course.scenes.expressions import span, vanishes, vector
from gilab.course.scenes.panel import DIM, INK, ORIGIN, C, D, P, Panel
from gilab.course.scenes.scene import Scene


def border_panel(scene: Scene, N: sp.Matrix, start: Sequence[float]) -> tuple[sp.Matrix, sp.Matrix]:
    """The border of a 3×3 weight, free to go wherever N stays positive definite; and N with that border."""
    N_, corner = N[:2, :2], N[2, 2]
    l = vector(*(scene.variable(f"l{i + 1}", float(start[i]), span(-2.5, 2.5, 0.1)) for i in (0, 1)))
    scene.require(l.dot(N_.inv() * l) < corner - 0.01)
    plane = scene.add(Panel((-2.3, 2.3), (-2.75, 2.75), DATA, "the border"))
    edge = N_[:, 0] * sp.sqrt(corner / N_[0, 0])
    plane.ellipse(N_.inv(), ORIGIN, edge, DIM, fill=0.12, width=1, dash="dashed", key="where $N_3$ is a weight")
    plane.arrow(ORIGIN, l, name="l_3")
    plane.label(l, "$l_3$", INK, "n")
    plane.handle(l, "l₃", *l, snaps=[{l[0]: 0, l[1]: 0}])
    plane.say(f"$l_3$ = {scene.numbers(l)}")
    return l, N_.row_join(l).col_join(vector(*l, corner).T)


def border() -> Diagram:
    """The blackboard example's N_k, cut into the earlier block, the border and the corner."""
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
    for i, j in product(range(4), repeat=2):
        entry, inside = N[i, j], k > max(i, j)
        grid.label((j + 1.05, i + 1.05), minus(entry), when=inside)
        grid.label((j + 1.05, i + 1.05), minus(entry), opacity=0.35, when=~inside)
    grid.handle((last, last), "the block’s corner", k)
    grid.say(f"$k$ = {scene.number(k)}")
    return Diagram(
        scene,
        "The leading block $N_k$ is made of the earlier block $N_{k-1}$, a border $l_k$ (shaded) with its "
        "transpose, and a corner $n_{kk}$.",
        tour=[{k: 4}, {k: 2}],
    )


def weighted_leftover() -> Diagram:
    """A new column's residual c, with no weight and with M."""
    scene = Scene()
    a = vector(scene.variable("a1", 1, span(-0.4, 1.7, 0.05)), scene.variable("a2", 0, span(-0.9, 1.5, 0.05)))
    old = vector(1, 1)
    weights = {"no weight": PLAIN, "the top left 2×2 block of $M$": examples.blackboard()[1][:2, :2]}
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
        "nearest point. With $M$ an ellipse finds it, and the residual $c$ points another way.",
        tour=[{a[0]: 1.5, a[1]: 0.8}, {a[0]: 1.2, a[1]: 1.2}],
    )


def cheapest_trade() -> Diagram:
    """The directions (d_3, −1) + s q_2 at column 3 of the blackboard example, and their squared lengths."""
    scene, (A, M, N) = Scene(), examples.blackboard()
    s = scene.variable("s", 0, span(-0.4, 1.2, 1 / 30))
    step, best = wang(A, M, N).step(3), [{s: sp.Rational(2, 3)}]
    z = step.d + s * vector(2, -1)
    direction = vector(*z, -1)
    plane = scene.add(Panel((-0.9, 3.7), (-1.9, 1.1), ("$z_1$", "$z_2$"), "what the old unknowns give up"))
    for radius in (0.25, 0.75, 1.5):
        through = step.w + vector(radius, 0)
        plane.ellipse(N[:2, :2], step.w, through, DIM, width=1, dash="dotted", name="contour")
    plane.line(step.d, (2, -1), key="every $z$ that keeps the fit")
    plane.ellipse(N[:2, :2], step.w, z, P, key="as costly as $z$", name="level")
    plane.dot(step.w, "$w$", INK, "sw", size=0.7)
    plane.dot(step.d, "$d_3$", D, "n")
    plane.dot(z, "$z$", P, "ne")
    plane.handle(z, "z", s, colour=P, snaps=best)
    plane.say(f"$z$ = {scene.numbers(z)}")
    cost = scene.add(Panel((-0.5, 1.3), (0, 5), ("$s$", "squared length of $(z,-1)$"), shape=0.9))
    cost_curve(scene, cost, s, direction.dot(N[:3, :3] * direction), P, "the point on the curve", best)
    cost.say(f"$s$ = {scene.number(s)}")
    return Diagram(
        scene,
        "Column 3. Each ellipse joins the $z$ for which $(z,-1)$ is equally long. The line holds the "
        "$z=d_3+s\\,(2,-1)$, and the curve gives that squared length, or cost, along it.",
        still=best[0],
        tour=[{s: 0.3}, best[0], {s: 1.1}],
    )


def why_p() -> Diagram:
    """How the border l_3 moves the z with the shortest (z, −1) from d_3 to d_3 + p."""
    scene, (A, M, N) = Scene(), examples.blackboard()
    l, N = border_panel(scene, N[:3, :3], N[:2, 2])
    step = wang(A[:, :3], M, N).step(3)
    d, w, z = step.d, step.w, step.d + step.p
    plane = scene.add(Panel((-2.1, 2.6), (-1.5, 1.6), ("$z_1$", "$z_2$"), "what the old unknowns give up"))
    plane.line(d, (2, -1), key="every $z$ with $A_2z=A_2d_3$")
    plane.ellipse(N[:2, :2], ORIGIN, d, D, key="equal cost, ignoring $l_3$", dash="dotted")
    plane.ellipse(N[:2, :2], w, z, P, key="equal cost, with $l_3$", name="cost")
    plane.line(ORIGIN, d, width=1, dash="dashed", key="$N_2$-orthogonal to the solid line", name="across")
    plane.arrow(d, z, "$p$", P)
    plane.arrow(w - step.p, w, colour=P, width=1.5, name="part of w")
    plane.dot(w, "$w$", INK, "sw", size=0.7)
    plane.dot(d, "$d_3$", D, "n")
    plane.dot(z, "$d_3+p$", P, "ne")
    plane.say(f"$p$ = {scene.numbers(step.p)}")
    return Diagram(
        scene,
        "Column 3 of the blackboard example, for any border $l_3$ that leaves $N_3$ a weight. An ellipse about "
        "the origin touches the solid line at $d_3$. One about $w$ touches it at $d_3+p$. "
        "The two green arrows are equal, because $p$ is the part of $w$ along the solid line.",
        tour=[{l[0]: 0.5}, {l[0]: 0}, {l[0]: -1}],
    )


def price_of_a_trade() -> Diagram:
    """The squared length of (d_4 + s p, −1): a parabola in s, whose lowest height is δ_4."""
    scene, (A, M, N) = Scene(), examples.blackboard()
    step = wang(A, M, N).step(4)

    def price(s: sp.Expr) -> sp.Expr:
        direction = vector(*(step.d + s * step.p), -1)
        return direction.dot(N * direction)

    labels = r"$s$, in $z=d_4+s\,p$", "weighted squared length"
    plot = scene.add(Panel((-1.5, 3.1), (2.75, 5), labels, shape=2))
    plot.curve(lambda s: (s, price(s)), plot.x)
    for s, name, colour, side in ((-1, "d_4-p", INK, "ne"), (0, "d_4", D, "ne"), (1, "d_4+p", P, "s")):
        plot.dot((s, price(s)), f"${name}$: {scene.number(price(s))}", colour, side, name=name)
    return Diagram(
        scene,
        "Column 4. The squared length of $(z,-1)$ is a parabola in $s$. Its lowest point is at $z=d_4+p$, "
        f"and its height there is $\\delta_4={step.delta}$.",
    )
