"""The idea of both algorithms."""

import sympy as sp

from gilab import examples
from gilab.api import wang
from gilab.course.scenes.diagram import Diagram
from gilab.course.scenes.expressions import Point, span, vanishes, vector
from gilab.course.scenes.panel import DIM, INK, ORIGIN, C, D, P, Panel
from gilab.course.scenes.scene import Scene


def gram_schmidt_twice() -> Diagram:
    """A third column made orthogonal to the first two, and its q to their null vector."""
    scene, N = Scene(), examples.blackboard()[2][:3, :3]
    a = vector(scene.variable("a1", 1, span(-1, 2.4, 0.1)), scene.variable("a2", 1.8, span(-0.6, 2, 0.05)))
    border = scene.variable("border", 1, span(-1.1, 1.1, 0.1))
    N[0, 2] = N[2, 0] = border
    first = vector(2, 1) / 2
    run = wang(sp.Matrix.hstack(first, 2 * first, a), None, N)
    step = run.step(3)
    projection, dependent = a - step.c, vanishes(*step.c)

    columns = scene.add(Panel((-1.5, 3.1), (-1, 2.6), title="Among the columns"))
    columns.line(ORIGIN, first, width=1)
    columns.dot(first, "$a_1$", DIM, "se", size=0.7)
    columns.dot(2 * first, "$a_2$", DIM, "se", size=0.7)
    columns.arrow(ORIGIN, projection, colour=D, name="A_2d_3")
    columns.label(projection, "$A_2d_3$", D, "se", when=~dependent)
    columns.arrow(projection, a, "$c_3$", C, "ne")
    columns.arrow(ORIGIN, a, name="a_3")
    columns.label(a, "$a_3$", INK, "n")
    columns.right_angle(projection, -first, step.c, when=~dependent)
    columns.handle(a, "a₃", *a, snaps=[{a[1]: a[0] / 2}])
    columns.say(f"$c_3$ = {scene.numbers(step.c)}: {scene.words(dependent, 'dependent', 'independent')}")

    old, plain, q = vector(*run.step(2).d, -1, 0), vector(*step.d, -1), vector(*(step.d + step.p), -1)

    def flat(x: sp.Matrix) -> Point:
        """Coordinates in which the weight's lengths and angles are the ordinary ones."""
        return [axis.dot(N * x) / sp.sqrt(axis.dot(N * axis)) for axis in (old, q)]

    null = scene.add(Panel((-2.3, 2.3), (-0.5, 3.1), title="Among the null vectors"))
    null.line(ORIGIN, (1, 0), width=1)
    null.arrow(ORIGIN, flat(old), "$q_2$", DIM, "s")
    null.arrow(ORIGIN, flat(plain), "$(d_3,-1)$", D, "w")
    null.arrow(flat(plain), flat(q), "$(p,0)$", P, "n")
    null.arrow(ORIGIN, flat(q), "$q_3$", INK, "e")
    null.right_angle(ORIGIN, (1, 0), (0, 1))
    null.handle(flat(plain), "the tip of (d₃, −1)", border, colour=D)
    squared = scene.number(q.dot(N * q))
    null.say(
        scene.words(dependent, f"$A_3q_3=0$, and $\\delta_3$ = {squared}", "$A_3q_3=-c_3$, which is not zero")
    )
    return Diagram(
        scene,
        "Step 3, after $a_2=2a_1$ has given the null vector $q_2=(2,-1,0)$. On the left, with $M=I$, the "
        "residual $c_3$ is $a_3$ made orthogonal to the earlier columns. On the right, drawn so that $N$’s "
        "right angles look right, $q_3$ is $(d_3,-1)$ made orthogonal to $q_2$. The correction $p$ depends "
        "on the border of $N$ and not on $a_3$. Dragging the tip of $(d_3,-1)$ changes that border.",
        tour=[{a[0]: 1.6, a[1]: 1.4}, {a[0]: 1.6, a[1]: 0.8}, {a[0]: 1.6, a[1]: 0.8, border: 0}],
    )
