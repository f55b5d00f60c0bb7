"""How far the two algorithms agree."""

from __future__ import annotations

from typing import TYPE_CHECKING

import sympy as sp

from gilab import examples
from gilab.core.comparison import Comparison
from gilab.course.figures.lesson_04 import border_panel
from gilab.course.figures.strokes import DATA, legend, table_of_marks
from gilab.teaching.api.inverses import lm, wang
from gilab.teaching.live.canvas import Diagram, chart
from gilab.teaching.scenes.formulas import either, span, vanishes, vector
from gilab.teaching.scenes.panel import DIM, INK, ORIGIN, B, C, D, P, Panel
from gilab.teaching.scenes.scene import Scene

if TYPE_CHECKING:
    from matplotlib.figure import Figure

QUANTITIES = {
    "d": ("$d_k$", D, "o"),
    "c": ("$c_k$", C, "s"),
    "p": ("$p$", P, "^"),
    "delta": (r"$\delta_k$", DIM, "P"),
    "numerator": ("numerator", DIM, "v"),
    "b_star": ("$b_k^*$", B, "D"),
    "X": ("$X_k$", INK, "x"),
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


@chart(8.6, 4.1)
def differences(figure: Figure, both: Comparison) -> str:
    """For a comparison in floating point."""
    ax = figure.subplots()
    for i, (name, (text, colour, marker)) in enumerate(QUANTITIES.items()):
        found = [v for v in both.verdicts if v.quantity == name]
        places, sizes = [v.k + (i - 3) / 10 for v in found], [max(v.difference or 0, 1e-18) for v in found]
        ax.semilogy(places, sizes, marker, color=colour, label=text, gid=name)
    ax.axhline(both.tolerance, color=INK, linestyle="--", label="allowed")
    ax.set(xlabel="column $k$", xticks=range(1, len(both.wang.steps) + 1))
    ax.set(ylabel="relative difference", ylim=(3e-19, 1e-6))
    legend(figure, 4)
    return (
        "The difference between the two algorithms for each quantity at each column, under a dashed line at "
        "the most that rounding is allowed. A difference of exactly zero is drawn at the bottom edge."
    )


@chart(8, 3.5)
def both_curves(figure: Figure, both: Comparison, k: int) -> str:
    """The new row at step k, for a comparison in one symbol."""
    import numpy as np

    ax, (x,) = figure.subplots(), both.wang.X.free_symbols
    for name, run, count, style, colour in (("Wang", both.wang, 161, "-", B), ("LM", both.lm, 25, ".", INK)):
        grid = np.linspace(-4, 4, count)
        for j, entry in enumerate(run.step(k).b_star):
            values = [float(entry.subs(x, t)) for t in grid]
            ax.plot(grid, values, style, color=colour, gid=f"{name} {j}", label=None if j else name)
    ax.set(xlabel=f"${sp.latex(x)}$", ylabel=f"entries of $b_{k}^*$")
    ax.legend()
    return (
        f"The entries of the new row at step {k} as the parameter varies: curves from Wang’s formulas, and "
        "dots from the LM formulas."
    )


@chart(7.4, 2.8)
def verdicts(figure: Figure, both: Comparison) -> str:
    ax, names = figure.subplots(), list(QUANTITIES)
    found = (v for v in both.verdicts if v.quantity in names)
    marks = {(names.index(v.quantity), v.k - 1): ("✓", DIM) if v.equal else ("✗", C) for v in found}
    table_of_marks(
        ax, marks, [text for text, _, _ in QUANTITIES.values()], [str(step.k) for step in both.wang.steps]
    )
    ax.set(xlabel="quantity, in the order of computing", ylabel="column $k$")
    first = f" The first cross is at $k={both.disagreements[0].k}$." if both.disagreements else ""
    return f"A tick where the two sides agree and a cross where they differ.{first}"
