"""What one step does to the fit, and to the solution."""

import sympy as sp

from gilab.api import wang
from gilab.course.figures.strokes import UNKNOWNS
from gilab.course.scenes.diagram import Diagram
from gilab.course.scenes.expressions import either, span, vanishes, vector
from gilab.course.scenes.panel import DIM, INK, ORIGIN, B, C, P, Panel
from gilab.course.scenes.scene import Scene

SLANT = sp.Matrix([[2, 1, 0], [0, 1, 2]]) / 2  # from space to the page: the second axis runs into it


def growing_fit() -> Diagram:
    """The fit of y before and after a new column, in space: it gains the projection of y on the residual."""
    scene, old = Scene(), vector(1, 0, 0)
    a = vector(scene.variable("a1", 0.6, span(-0.5, 3, 0.1)), scene.variable("a2", 1.2, span(-1, 2, 0.1)), 0)
    y = vector(scene.variable("y1", 2.4, span(0, 3, 0.1)), scene.variable("y2", 1.8, span(-1, 2, 0.1)), 1)
    usual = wang(old.row_join(a))
    step, before = usual.step(2), old * usual.step(1).X * y
    dependent = vanishes(*step.c)
    after = either(dependent, before, old.row_join(a) * usual.X * y)
    space = scene.add(Panel((-1.4, 5), (-0.85, 2.35)))
    floor = [SLANT * vector(*corner, 0) for corner in ((-0.7, -1.2), (3.4, -1.2), (3.4, 2.3), (-0.7, 2.3))]
    space.path([*floor, floor[0]], DIM, fill=0.12, width=1, when=~dependent, key="reached with $a$ too")
    space.line(ORIGIN, SLANT * old, key="reached by $A$")
    space.arrow(ORIGIN, SLANT * a, name="a")
    space.label(SLANT * a, "$a$", INK, "n")
    space.arrow(SLANT * old * step.d, SLANT * a, "$c$", C, "e")
    space.arrow(SLANT * before, SLANT * after, r"$c\,(b^*y)$", B, "se", name="gain")
    space.path([SLANT * after, SLANT * y], INK, dash="dotted", width=1.5, name="error", key="the new error")
    space.dot(SLANT * before, "$AXy$", INK, "s", name="old fit")
    space.dot(SLANT * after, "$A_kX_ky$", INK, "e", name="new fit")
    space.dot(SLANT * y, "$y$", INK, "ne")
    space.handle(SLANT * a, "a", a[0], a[1], snaps=[{a[1]: 0}])
    space.handle(SLANT * y, "y", y[0], y[1])
    branch = scene.words(dependent, "dependent", "independent")
    space.say(f"$a$ is {branch}: the fit was {scene.numbers(before)}, and is now {scene.numbers(after)}")
    return Diagram(
        scene,
        "Three equations with $M=I$, seen at a slant. The new fit of the data $y$ is the old fit, plus the "
        "projection of $y$ onto the residual $c$ if there is one.",
        tour=[{a[0]: 1.5, a[1]: 0.5}, {a[0]: 1.5, a[1]: 0}],
    )


def orthogonal_answers() -> Diagram:
    """In each branch, the correction that leaves the solution N_k-orthogonal to the null space."""
    scene = Scene()
    l = scene.variable("l", -0.8, span(-1.2, 1.2, 0.05))
    N = sp.Matrix([[1, l], [l, 2]])
    for first, branch in ((0, "independent"), (1, "dependent")):
        run = wang(sp.Matrix([[first, 1]]), None, N)
        step, x = run.step(2), run.X
        title = f"{branch}: $A$ = {first}, $a$ = 1"
        plane = scene.add(Panel((-1.9, 1.9), (-1.3, 1.7), UNKNOWNS, title))
        plane.line(x, (1, -first), name="fits", key="every $x$ with $A_kx=1$")
        plane.ellipse(N, ORIGIN, x, INK, dash="dotted", name="length", key="as long as $X_k$")
        plane.arrow(ORIGIN, x, name="answer", width=1.5)
        if step.independent:
            start, text, colour = x + vector(*(step.p * step.b_star), 0), r"$-p\,b^*$", P
            plane.handle(x, "the solution", l, snaps=[{l: 0}])
        else:
            start, text, colour = vector(*run.step(1).X, 0), r"$-q\,b^*$", B
        plane.ring(start, name="start")
        plane.arrow(start, x, text, colour, "n" if step.independent else "ne", name="correction")
        plane.dot(x, "$X_k$", INK, "ne" if step.independent else "n", name="X_k")
        plane.say(f"$l$ = {scene.number(l)} gives $X_k$ = {scene.numbers(x)}")
    return Diagram(
        scene,
        "One equation and two unknowns, with $N=1$, corner $n=2$ and any border $l$. The rings are the "
        "solution without $p$ (left) and the old solution $U$ (right). At $X_k$ an ellipse of $N_k$ touches "
        "the line of solutions, so $X_k$ is $N_k$-orthogonal to the null space.",
        tour=[{l: 0}, {l: 0.6}, {l: 1.2}],
    )
