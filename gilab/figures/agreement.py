"""How far two computations agree (lessons 06 to 08)."""

from typing import Any

import numpy as np
import sympy as sp
from IPython.display import Markdown
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gilab.comparison import Comparison
from gilab.display import tex
from gilab.figures.canvas import chart
from gilab.figures.strokes import floats, legend
from gilab.proof.results import Proof
from gilab.proof.setting import PENROSE
from gilab.runs import Run
from gilab.scenes.panel import DIM, INK, B, C, D, P

QUANTITIES = {
    "d": ("$d_k$", D, "o"),
    "c": ("$c_k$", C, "s"),
    "p": ("$p$", P, "^"),
    "delta": (r"$\delta_k$", DIM, "P"),
    "numerator": ("numerator", DIM, "v"),
    "b_star": ("$b_k^*$", B, "D"),
    "X": ("$X_k$", INK, "x"),
}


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


def _grid(ax: Axes, marks: dict[tuple[int, int], tuple[str, str]], columns: list[str], rows: list[str]) -> None:
    """A table of marks, each a sign and a colour, so that colour is never the only signal."""
    for (j, i), (sign, colour) in marks.items():
        ax.text(j, i, sign, color=colour, ha="center", va="center", fontsize=16, gid=f"{j} {i}")
    ax.set_xticks(range(len(columns)), columns)
    ax.set_yticks(range(len(rows)), rows)
    ax.set(xlim=(-0.5, len(columns) - 0.5), ylim=(len(rows) - 0.5, -0.5))
    ax.hlines(np.arange(len(rows)) + 0.5, -0.5, len(columns), color="#e4e4e4", linewidth=1)


@chart(7.4, 2.8)
def verdicts(figure: Figure, both: Comparison) -> str:
    ax, names = figure.subplots(), list(QUANTITIES)
    found = (v for v in both.verdicts if v.quantity in names)
    marks = {(names.index(v.quantity), v.k - 1): ("✓", DIM) if v.equal else ("✗", C) for v in found}
    _grid(ax, marks, [text for text, _, _ in QUANTITIES.values()], [str(step.k) for step in both.wang.steps])
    ax.set(xlabel="quantity, in the order of computing", ylabel="column $k$")
    first = f" The first cross is at $k={both.disagreements[0].k}$." if both.disagreements else ""
    return f"A tick where the two sides agree and a cross where they differ.{first}"


@chart(8.6, 2.5)
def hypotheses(figure: Figure, proof: Proof) -> str:
    ax, lines = figure.subplots(), proof.lines
    dots = [(j, i) for j, line in enumerate(lines) for i, name in enumerate(PENROSE) if name in line.used]
    rows = [f"({name})" for name in PENROSE]
    _grid(ax, dict.fromkeys(dots, ("●", INK)), [str(j + 1) for j in range(len(lines))], rows)
    ax.set(xlabel="line of the proof", ylabel="Penrose’s equation")
    used = tex.listed([rows[i] for i in sorted({i for _, i in dots})])
    return f"A dot wherever a line needs one of Penrose’s equations. There are dots in the rows of {used}."


@chart(8, 3.2)
def against_print(figure: Figure, X: Any, printed: Any) -> str:
    ax, gaps = figure.subplots(), np.abs(floats(X) - floats(printed)).ravel()
    ax.plot(np.arange(1, gaps.size + 1), gaps, ".", color=INK, gid="gaps")
    ax.axhline(0.0005, color=C, linestyle="--", label="the most that rounding to three decimals can explain")
    ax.set(xlabel="entry, row by row", ylabel="computed − printed, in size")
    ax.set_ylim(0, max(0.0006, 1.1 * gaps.max()))
    legend(figure)
    return (
        f"The gap between each computed entry and the printed one. Of the {gaps.size} entries, "
        f"{(gaps <= 0.0005).sum()} are within 0.0005."
    )


@chart(9, 2.9)
def size_of_p(figure: Figure, runs: dict[str, Run]) -> str:
    sizes = {name: [float(step.p.norm()) for step in run.steps[1:]] for name, run in runs.items()}
    for ax, (name, run) in zip(np.ravel(figure.subplots(1, len(runs), sharey=True)), runs.items(), strict=True):
        n = len(run.steps)
        ax.plot(range(2, n + 1), sizes[name], "^", color=P, markersize=9, gid=name)
        for step in run.steps:
            ax.axvspan(step.k - 0.5, step.k + 0.5, color=DIM, alpha=0 if step.independent else 0.2, linewidth=0)
        ax.set(title=name, xlabel="column $k$", xticks=range(2, n + 1, 1 + n // 6))
    figure.axes[0].set_ylabel(r"$\Vert p\Vert$")
    silent = tex.listed([name for name in runs if not any(sizes[name])]) or "none of them"
    return (
        f"The length of $p$ at each step, with the dependent columns shaded. It is zero throughout in {silent}."
    )


def beside_print(X: sp.Matrix, printed: sp.Matrix) -> Markdown:
    """A result of ours with the paper's: row by row to three decimals, or whole if it has a symbol."""
    if X.free_symbols:
        matching = [sp.cancel(gap) == 0 for gap in X - printed]
        shown = "\n\n".join(
            f"{name}:\n\n$$\\small{tex.whole(x.applyfunc(sp.factor))}$$"
            for name, x in (("The paper’s", printed), ("Ours", X))
        )
    else:
        matching = [bool(abs(gap) <= sp.Rational(1, 2000)) for gap in X - printed]
        rows = (
            " & ".join([label, *(tex.colour(role, f"{float(x):z.3f}") for x in matrix[i, :])])
            for i in range(X.rows)
            for label, role, matrix in ((r"\hline\text{paper}", "dim", printed), (r"\text{ours}", "", X))
        )
        shown = rf"$$\small\begin{{array}}{{l{'r' * X.cols}}}" + r"\\ ".join(rows) + r"\end{array}$$"
    verdict = f"{'✓' if all(matching) else '✗'} {sum(matching)} of the {len(matching)} entries match."
    return Markdown(f"{shown}\n\n{verdict}")
