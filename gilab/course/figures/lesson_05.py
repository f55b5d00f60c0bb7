"""The new direction q."""

import sympy as sp

from gilab import examples
from gilab.api import lm
from gilab.course.figures.strokes import UNKNOWNS, cost_curve
from gilab.course.scenes.diagram import Diagram
from gilab.course.scenes.expressions import Point, span, vector
from gilab.course.scenes.panel import DIM, INK, ORIGIN, B, D, P, Panel
from gilab.course.scenes.scene import Scene


def slide_along_q() -> Diagram:
    """The old solution sliding along q, which keeps the fit, to where it is shortest."""
    scene, (A, L, M) = Scene(), examples.blackboard()
    t = scene.variable("t", 0.6, span(-0.1, 0.8, 0.02))
    step, weight = lm(A, L, M).step(2), M[:2, :2]
    start, best = step.U * A[:, 0], (step.b_star * A[:, 0])[0]
    x = start - t * step.q
    plane = scene.add(Panel((-1.7, 2.3), (-1.3, 1.3), UNKNOWNS))
    plane.line(start, step.q, key="every $x$ that fits as well")
    plane.ellipse(weight, ORIGIN, x, B, key="as long as $x$, measured with $M_2$")
    plane.arrow(ORIGIN, step.q, "$q$", INK, "sw")
    plane.dot(start, "$Uy$", INK, "ne", size=0.8)
    plane.dot(x, "$x$", B, "ne")
    plane.handle(x, "x", t, colour=B, snaps=[{t: best}])
    plane.say(f"$x=Uy-tq$ = {scene.numbers(x)}")
    cost = scene.add(Panel((-0.16, 0.86), (0.5, 1.55), ("$t$", "weighted squared length"), shape=1))
    cost_curve(scene, cost, t, x.dot(weight * x), B, "the point on the curve", [{t: best}])
    cost.say(f"$t$ = {scene.number(t)}")
    return Diagram(
        scene,
        "Column 2. From the old solution $Uy$, moving along $q$ keeps the fit. The ellipse holds the points as "
        "long as $x$, by the weight, and the curve gives that squared length for each $t$.",
        still={t: best},
        tour=[{t: 0}, {t: 0.2}, {t: best}],
    )


def null_plane() -> Diagram:
    """The blackboard matrix's null space, in which p stands q at right angles to the old null vector."""
    scene, (A, L, M) = Scene(), examples.blackboard()
    run = lm(A, L, M)
    old, q, plain = vector(*run.step(2).q, 0, 0), run.step(4).q, vector(*run.step(4).v, -1)

    def flat(x: sp.Matrix) -> Point:
        """Coordinates in which the weight's lengths and angles are the ordinary ones."""
        return [axis.dot(M * x) / sp.sqrt(axis.dot(M * axis)) for axis in (old, q)]

    plane = scene.add(Panel((-1.7, 2.5), (-0.5, 2.3), ("along the old null space", "at right angles to it")))
    plane.line(ORIGIN, (1, 0), width=1)
    plane.arrow(ORIGIN, flat(old), "$q_2$ = (2, −1, 0, 0)", DIM, "s", name="old")
    plane.arrow(ORIGIN, flat(plain), "$(d_4,-1)$", D, "w")
    plane.arrow(flat(plain), flat(q), "$(p,0)$", P, "n")
    plane.arrow(ORIGIN, flat(q), "$q$", INK, "e")
    plane.right_angle(ORIGIN, (1, 0), (0, 1))
    plane.label(flat(q), f"squared length {q.dot(M * q)}", INK, "se")
    return Diagram(
        scene,
        "Column 4. The null space is a plane, drawn so that the weight’s right angles look right. Adding "
        "$(p,0)$ to $(d_4,-1)$ removes its projection on the old null vector $q_2$, and leaves $q$.",
    )
