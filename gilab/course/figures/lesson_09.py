"""A parameter near a drop in rank."""

import sympy as sp

from gilab.api import pinv, wang
from gilab.course.figures.strokes import DOT, around, graph, series
from gilab.course.scenes.diagram import Diagram
from gilab.course.scenes.expressions import either, span, vanishes, vector
from gilab.course.scenes.panel import DIM, INK, B, D, Panel
from gilab.course.scenes.scene import Scene


def blow_up() -> Diagram:
    """The entries of an inverse as curves in x, with a pole where the rank drops and a finite value at it."""
    scene = Scene()
    x = scene.variable("x", 1.25, span(0, 2, 0.05))
    A = sp.Matrix([[1, 1], [1, x]])
    usual, special = wang(A), wang(A.subs(x, 1))
    dependent = vanishes(*usual.step(2).c)
    X = either(dependent, special.X, usual.X).reshape(2, 2)
    plot = scene.add(Panel((-0.08, 2.08), (-27, 24), ("$x$", "entries of the inverse"), shape=2))
    for entry in dict.fromkeys(usual.X):
        # Cubing crowds the points towards the pole, where the curves bend.
        point = sp.Lambda(x, (1 + x**3, entry.subs(x, 1 + x**3)))
        plot.curve(point, (-1.03, -0.2), width=1.5)
        plot.curve(point, (0.2, 1.03), width=1.5)
    plot.line((x, 0), (0, 1), B, width=1)
    for entry, at_one in zip(X, special.X, strict=True):
        plot.dot((1, at_one), name="special")
        plot.ring((x, entry), B, name="now", size=0.8, width=2)
    plot.dot((x, -24.5), colour=B)
    plot.handle((x, -24.5), "x", x, colour=B)
    rank = scene.words(dependent, str(special.rank), str(usual.rank))
    plot.say(f"$x$ = {scene.number(x)}: rank {rank}, inverse {scene.matrix(X)}")
    return Diagram(
        scene,
        "The entries of the inverse as curves in $x$, with rings at the chosen $x$. At $x=1$ itself they are "
        "all $1/4$: the dot between the curves. The dot at the foot of the upright line marks the chosen $x$.",
        tour=[{x: 1.1}, {x: 1.05}, {x: 1}, {x: 0.95}],
    )


def nearly_parallel() -> Diagram:
    """Two equations as lines, whose crossing runs away as they become parallel."""
    scene = Scene()
    x = scene.variable("x", 1.2, span(0.5, 2, 0.02))
    A, y = sp.Matrix([[1, 1], [1, x]]), vector(1, 2)
    usual = wang(A)
    parallel = vanishes(*usual.step(2).c)
    answer = either(parallel, wang(A.subs(x, 1)).X * y, usual.X * y)
    plane = scene.add(Panel((-15.5, 15.5), (-11.5, 11.5), ("$s$", "$t$")))
    plane.line((1, 0), (1, -1), key="$s+t=1$")
    plane.line((2, 0), (x, -1), D, key="$s+xt=2$", dash="dashed")
    plane.dot(answer, r"$A^\dagger y$", name="y")
    plane.handle((2 + 6 * x, -6), "the dashed line", x, colour=D, snaps=[{x: 1}])
    away = scene.words(abs(answer[1]) > plane.y[1], ", out of the picture")
    plane.say(rf"$x$ = {scene.number(x)} gives $A^\dagger y$ = {scene.numbers(answer)}{away}")
    return Diagram(
        scene,
        "Each equation is a line, and $x$ sets the slope of the dashed one. The pseudoinverse’s answer "
        r"$A^\dagger y$ is where they cross, if they do.",
        tour=[{x: 1.1}, {x: 1.02}, {x: 1}, {x: 0.9}],
    )


def detour(A: sp.Matrix, special: int) -> Diagram:
    """The last two inverses of a run in one symbol, with dots for the true inverses at the special value."""
    scene, (x,), limits = Scene(), A.free_symbols, (float(special - 2), float(special + 2))
    for k in (A.cols - 1, A.cols):
        afresh = [float(entry) for entry in sp.flatten(pinv(A[:, :k].subs(x, special)))]
        reach = max(3, 1.1 * max(map(abs, afresh)))
        labels = f"${sp.latex(x)}$", "entries"
        plot = scene.add(Panel(around(limits), (-reach, reach), labels, f"$X_{{{k}}}$", 1.35))
        for entry in dict.fromkeys(sp.flatten(pinv(A[:, :k]))):
            for piece in graph(entry, x, limits, 200):
                plot.path(piece, DIM, width=1.5, name="entry")
        series(plot, [(special, value) for value in afresh], DOT, INK, "special")
    return Diagram(
        scene,
        f"The entries of $X_{{{A.cols - 1}}}$ and of $X_{{{A.cols}}}$ as curves, with dots for the inverses "
        f"computed afresh at the value {special}. A dot off the curves is a jump.",
    )
