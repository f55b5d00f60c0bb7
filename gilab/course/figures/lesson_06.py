"""How far the two algorithms agree."""

from itertools import chain

import sympy as sp

from gilab import examples
from gilab.api import lm, wang
from gilab.comparison import Comparison
from gilab.course.figures import strokes
from gilab.course.figures.lesson_04 import border_panel
from gilab.course.figures.strokes import (
    DATA,
    WIDE,
    across,
    around,
    counting,
    exponent,
    graph,
    powers,
    series,
    table,
)
from gilab.course.scenes.diagram import Diagram
from gilab.course.scenes.expressions import either, span, vanishes, vector
from gilab.course.scenes.panel import DIM, INK, ORIGIN, B, C, D, P, Panel
from gilab.course.scenes.scene import Scene

QUANTITIES = {
    "d": ("$d_k$", D, strokes.DOT),
    "c": ("$c_k$", C, strokes.SQUARE),
    "p": ("$p$", P, strokes.TRIANGLE),
    "delta": (r"$\delta_k$", DIM, strokes.PLUS),
    "numerator": ("numerator", DIM, strokes.WEDGE),
    "b_star": ("$b_k^*$", B, strokes.DIAMOND),
    "X": ("$X_k$", INK, strokes.CROSS),
}


def two_denominators() -> Diagram:
    """Column 3 of the blackboard example's first two rows, where a₂ = 2a₁ has already made a null space."""
    scene, (A, M, N) = Scene(), examples.blackboard()
    u, v = scene.variable("u", 1.2, span(-1.5, 1.5, 0.1)), scene.variable("v", 1.2, span(-1.5, 1.5, 0.1))
    plane = scene.add(Panel((-2, 2), (-2, 2), DATA, "the new column"))
    (l1, l2), N = border_panel(scene, N[:3, :3], (-0.8, 0))
    # Symbols take one branch, so each algorithm runs twice: with the column off the line, and on it.
    off, on = (A[:2, :2].row_join(vector(u, second)) for second in (v, u))
    wang_off, wang_on = (wang(matrix, M[:2, :2], N).step(3) for matrix in (off, on))
    lm_off, lm_on = (lm(matrix, M[:2, :2], N).step(3) for matrix in (off, on))
    wang_dependent, lm_dependent = vanishes(*wang_off.c), vanishes(*lm_off.d)

    plane.line(ORIGIN, A[:2, 0], key="the line of $a_1$ and $a_2$")
    plane.arrow(ORIGIN, (u, v), name="a_3")
    plane.arrow(vector(u, v) - wang_off.c, (u, v), "$c_3$", C, "e")
    plane.label((u, v), "$a_3$", INK, "se")
    plane.handle((u, v), "a₃", u, v, snaps=[{u: (u + v) / 2, v: (u + v) / 2}])
    plane.say(f"$a_3$ = {scene.numbers((u, v))}")

    names = {1.0: r"$\delta_3$", 2.0: "$q^*N_3q$"}
    bars = scene.add(Panel((0.4, 2.6), (0, 8), ("Wang and LM", "value"), "the denominators", 0.75, names))
    sides = (1, "Wang", wang_dependent, wang_on.delta), (2, "LM", lm_dependent, lm_on.denominator)
    for place, name, dependent, height in sides:
        bars.box((place - 0.3, 0), (place + 0.3, height), DIM, fill=0.6, width=1, when=dependent, name=name)
        bars.label((place, height), scene.number(height), INK, "n", when=dependent)
        bars.label((place, 0), "none", DIM, "n", when=~dependent)

    d, l, N_ = wang_on.d, N[:2, 2], N[:2, :2]
    terms = N[2, 2], d.dot(N_ * d), -2 * d.dot(l), -l.dot(wang_on.p)
    wang_sum = scene.number(terms[0]) + "".join(_signed(scene, term) for term in terms[1:])
    wang_says = scene.words(
        wang_dependent,
        rf"dependent, $\delta_3$ = {wang_sum} = {scene.number(wang_on.delta)}",
        f"independent, as $c_3$ = {scene.numbers(wang_off.c)}, so $b_3^*$ = {scene.numbers(wang_off.b_star)}",
    )
    lm_says = scene.words(
        lm_dependent,
        f"dependent, $q$ = {scene.numbers(lm_on.q)}, $q^*N_3q$ = {scene.number(lm_on.denominator)}",
        f"independent, as $d_3$ = {scene.numbers(lm_off.d)}, so $b_3^*$ = {scene.numbers(lm_off.b_star)}",
    )
    wang_found = either(wang_dependent, [1, wang_on.delta, *wang_on.X], [0, 0, *wang_off.X])
    lm_found = either(lm_dependent, [1, lm_on.denominator, *lm_on.X], [0, 0, *lm_off.X])
    agreed = scene.words(wang_dependent, "branch, denominator and $X_3$", "branch and $X_3$")
    verdict = scene.words(vanishes(*(wang_found - lm_found)), f"✓ the same {agreed}", "✗ the two runs differ")
    scene.say(f"Wang: {wang_says}", f"LM: {lm_says}", verdict)
    return Diagram(
        scene,
        "Step 3 of both algorithms, for any new column $a_3$ and any border $l_3$ that leaves $N_3$ a weight. "
        "Each side’s numbers come from its own run, and the verdict comes from subtracting them.",
        tour=[{l1: 0}, {l1: 1, l2: 0.5}, {v: 1}, {v: 0}, {u: -1, v: -1}],
    )


def _signed(scene: Scene, term: sp.Expr) -> str:
    return scene.words(term < 0, " − ", " + ") + scene.number(abs(term))


def differences(both: Comparison) -> Diagram:
    """How far apart the two algorithms are in each quantity at each column, in floating point."""
    scene, n, floor = Scene(), len(both.wang.steps), 1e-18
    heights = {(v.quantity, v.k): exponent(v.difference or 0, floor) for v in both.verdicts}
    allowed = exponent(both.tolerance, floor)
    limits = -18.6, max(-6, around([allowed, *heights.values()], 0.5)[1])
    labels = "column $k$", "relative difference"
    plot = scene.add(Panel((0.5, n + 0.5), limits, labels, "", WIDE, counting(1, n), powers(limits)))
    for i, (name, (text, colour, marker)) in enumerate(QUANTITIES.items()):
        aside = (i - 3) / 9  # so that equal differences do not hide each other
        points = [(k + aside, height) for (quantity, k), height in heights.items() if quantity == name]
        series(plot, points, marker, colour, name, text)
    plot.path(across(plot, allowed), INK, dash="dashed", key="allowed", name="allowed")
    return Diagram(
        scene,
        "The difference between the two algorithms for each quantity at each column, under a dashed line at "
        "the most that rounding is allowed. A difference of exactly zero is drawn at the bottom edge.",
    )


def both_curves(both: Comparison, k: int) -> Diagram:
    """The new row at step k, for a comparison in one symbol."""
    scene, (x,), limits = Scene(), sp.Matrix(both.wang.X).free_symbols, (-4, 4)
    curves = [graph(entry, x, limits, 160) for entry in both.wang.step(k).b_star]
    dots = [list(chain(*graph(entry, x, limits, 24))) for entry in both.lm.step(k).b_star]
    # Near a pole a curve leaves the picture, so that the rest of it can be seen.
    reach = 1.5 * max((abs(y) for _, y in chain(*dots)), default=1)
    heights = [y for _, y in chain(*dots, *chain(*curves)) if abs(y) <= reach]
    labels = f"${sp.latex(x)}$", f"entries of $b_{{{k}}}^*$"
    plot = scene.add(Panel(around(limits), around(heights), labels, shape=WIDE))
    for j, (pieces, points) in enumerate(zip(curves, dots, strict=True)):
        for piece in pieces:
            plot.path(piece, B, name=f"Wang {j}", key="Wang")
        series(plot, points, strokes.SPECK, INK, f"LM {j}", "LM")
    return Diagram(
        scene,
        f"The entries of the new row at step {k} as the parameter varies: curves from Wang’s formulas, and "
        "dots from the LM formulas.",
    )


def verdicts(both: Comparison) -> Diagram:
    """A table of ticks and crosses: whether the two sides agree in each quantity at each column."""
    scene, labels = Scene(), ("quantity, in the order of computing", "column $k$")
    columns, rows = [text for text, _, _ in QUANTITIES.values()], [str(step.k) for step in both.wang.steps]
    panel = scene.add(table(labels, columns, rows))
    places = {name: j for j, name in enumerate(QUANTITIES, 1)}
    for verdict in both.verdicts:
        if verdict.quantity in places:
            marker, colour = (strokes.TICK, DIM) if verdict.equal else (strokes.BOLD_CROSS, C)
            name = f"{verdict.quantity} {verdict.k} {'agrees' if verdict.equal else 'differs'}"
            series(panel, [(places[verdict.quantity], verdict.k)], marker, colour, name)
    first = f" The first cross is at $k={both.disagreements[0].k}$." if both.disagreements else ""
    return Diagram(scene, f"A tick where the two sides agree and a cross where they differ.{first}")
