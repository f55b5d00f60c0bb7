"""How far two computations agree (lessons 06 to 08)."""

from typing import Any

import numpy as np
import sympy as sp
from matplotlib.figure import Figure

from gilab.comparison import Comparison
from gilab.figures.canvas import DIM, INK, B, C, D, P, Picture, floats, legend
from gilab.runs import Run

QUANTITIES = {
    "d": ("$d_k$", D, "o"),
    "c": ("$c_k$", C, "s"),
    "p": ("$p$", P, "^"),
    "delta": (r"$\delta_k$", DIM, "P"),
    "numerator": ("numerator", DIM, "v"),
    "b_star": ("$b_k^*$", B, "D"),
    "X": ("$X_k$", INK, "x"),
}


def differences(both: Comparison) -> Picture:
    """For a comparison in floating point."""

    def draw(figure: Figure) -> None:
        ax = figure.subplots()
        for i, (name, (text, colour, marker)) in enumerate(QUANTITIES.items()):
            found = [
                (v.k + (i - 3) / 10, max(v.difference or 0, 1e-18)) for v in both.verdicts if v.quantity == name
            ]
            ax.semilogy(*np.reshape(found, (-1, 2)).T, marker, color=colour, label=text, gid=name)
        ax.axhline(both.tolerance, color=INK, linestyle="--", label="allowed")
        ax.set(
            xlabel="column $k$",
            ylabel="relative difference",
            xticks=range(1, len(both.wang.steps) + 1),
            ylim=(3e-19, 1e-6),
        )
        legend(figure, 4)

    description = (
        "The difference between the two algorithms for each quantity at each column, under a dashed line at "
        "the most that rounding is allowed. A difference of exactly zero is drawn at the bottom edge."
    )
    return Picture(draw, description, (8.6, 4.1))


def both_curves(both: Comparison, k: int) -> Picture:
    """The new row at step k, for a comparison in one symbol."""
    (x,) = both.wang.X.free_symbols

    def draw(figure: Figure) -> None:
        ax: Any = figure.subplots()
        for run, count, style in (
            (both.wang, 161, {"color": B, "label": "Wang"}),
            (both.lm, 25, {"color": INK, "label": "LM", "linestyle": "", "marker": "."}),
        ):
            grid = np.linspace(-4, 4, count)
            for j, entry in enumerate(run.step(k).b_star):
                ax.plot(
                    grid,
                    [float(entry.subs(x, t)) for t in grid],
                    gid=f"{style['label']} {j}",
                    **style | ({"label": None} if j else {}),
                )
        ax.set(xlabel=f"${sp.latex(x)}$", ylabel=f"entries of $b_{k}^*$")
        ax.legend()

    return Picture(
        draw,
        f"The entries of the new row at step {k} as the parameter varies: curves from Wang’s formulas, and "
        "dots from the LM formulas.",
        (8, 3.5),
    )


def grid(ax: Any, marks: dict[tuple[int, int], tuple[str, str]], columns: list[str], rows: list[str]) -> None:
    """A table of marks, each a sign and a colour, so that colour is never the only signal."""
    for (j, i), (sign, colour) in marks.items():
        ax.text(j, i, sign, color=colour, ha="center", va="center", fontsize=16, gid=f"{j} {i}")
    ax.set_xticks(range(len(columns)), columns)
    ax.set_yticks(range(len(rows)), rows)
    ax.set(xlim=(-0.5, len(columns) - 0.5), ylim=(len(rows) - 0.5, -0.5))
    ax.hlines(np.arange(len(rows)) + 0.5, -0.5, len(columns), color="#e4e4e4", linewidth=1)


def verdicts(both: Comparison) -> Picture:
    names = list(QUANTITIES)

    def draw(figure: Figure) -> None:
        ax = figure.subplots()
        marks = {
            (names.index(v.quantity), v.k - 1): ("✓", DIM) if v.equal else ("✗", C)
            for v in both.verdicts
            if v.quantity in names
        }
        grid(ax, marks, [text for text, _, _ in QUANTITIES.values()], [str(step.k) for step in both.wang.steps])
        ax.set(xlabel="quantity, in the order of computing", ylabel="column $k$")

    first = f" The first cross is at $k={both.disagreements[0].k}$." if both.disagreements else ""
    return Picture(draw, f"A tick where the two sides agree and a cross where they differ.{first}", (7.4, 2.8))


def hypotheses(proof: Any) -> Picture:
    names = ["1", "2", "3M", "4N"]

    def draw(figure: Figure) -> None:
        ax = figure.subplots()
        marks = {
            (j, i): ("●", INK)
            for j, line in enumerate(proof.lines)
            for i, name in enumerate(names)
            if name in line.used
        }
        grid(ax, marks, [str(j) for j in range(1, len(proof.lines) + 1)], [f"({name})" for name in names])
        ax.set(xlabel="line of the proof", ylabel="Penrose’s equation")

    used = " and ".join(f"({name})" for name in names if any(name in line.used for line in proof.lines))
    return Picture(
        draw,
        "A dot wherever a line rests on one of Penrose’s equations, directly or through an earlier line. "
        f"There are dots in the rows of {used}.",
        (8.6, 2.5),
    )


def against_print(X: Any, printed: Any) -> Picture:
    gaps = np.abs(floats(X) - floats(printed)).ravel()

    def draw(figure: Figure) -> None:
        ax = figure.subplots()
        ax.plot(np.arange(1, gaps.size + 1), gaps, ".", color=INK, gid="gaps")
        ax.axhline(
            0.0005, color=C, linestyle="--", label="the most that rounding to three decimals can explain"
        )
        ax.set(
            xlabel="entry, row by row",
            ylabel="computed − printed, in size",
            ylim=(0, max(0.0006, 1.1 * gaps.max())),
        )
        legend(figure)

    return Picture(
        draw,
        f"The gap between each computed entry and the printed one. Of the {gaps.size} entries, "
        f"{(gaps <= 0.0005).sum()} are within 0.0005.",
        (8, 3.2),
    )


def size_of_p(runs: dict[str, Run]) -> Picture:
    sizes = {name: [float(step.p.norm()) for step in run.steps[1:]] for name, run in runs.items()}

    def draw(figure: Figure) -> None:
        for ax, (name, run) in zip(
            np.ravel(figure.subplots(1, len(runs), sharey=True)), runs.items(), strict=True
        ):
            ax.plot(range(2, len(run.steps) + 1), sizes[name], "^", color=P, markersize=9, gid=name)
            for step in run.steps:
                ax.axvspan(
                    step.k - 0.5, step.k + 0.5, color=DIM, alpha=0.2 * (not step.independent), linewidth=0
                )
            ax.set(
                title=name, xlabel="column $k$", xticks=range(2, len(run.steps) + 1, 1 + len(run.steps) // 6)
            )
        figure.axes[0].set_ylabel(r"$\Vert p\Vert$")

    silent = " and ".join(name for name in runs if not any(sizes[name])) or "none of them"
    return Picture(
        draw,
        "The length of $p$ at each step, with the dependent columns shaded. It is zero throughout in "
        f"{silent}.",
        (9, 2.9),
    )
