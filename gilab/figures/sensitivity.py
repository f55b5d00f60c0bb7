"""What a small change can do: a parameter near a drop in rank, and rounding (lessons 09 and 10)."""

from typing import Any

import numpy as np
import sympy as sp
from matplotlib.figure import Figure

from gilab.api.inverses import wang
from gilab.display.tex import listed
from gilab.figures.canvas import picture
from gilab.figures.strokes import DIM, INK, C, floats, legend, line, minus, pair, plane, point
from gilab.runs import Run, pinv


def _entries(ax: Any, A: sp.Matrix, special: int, reach: float) -> None:
    """Each entry of A† against the parameter, with dots for the true inverse at the special value."""
    (x,) = A.free_symbols
    grid = special + np.r_[np.linspace(-2, -0.01, 100), np.nan, np.linspace(0.01, 2, 100)]
    for entry in dict.fromkeys(pinv(A)):
        top, bottom = (np.array(sp.Poly(f, x).all_coeffs(), float) for f in sp.fraction(sp.together(entry)))
        ax.plot(grid, np.polyval(top, grid) / np.polyval(bottom, grid), color=DIM, linewidth=1.5)
    values = floats(pinv(A.subs(x, special))).ravel()
    ax.plot([special] * len(values), values, "o", color=INK, gid="special")
    ax.set(xlabel=f"${x}$", ylabel="entries", ylim=(-reach, reach))


@picture(8, 4, x=("x", 1.25, 0, 2, 0.05))
def blow_up(figure: Figure, x: float) -> str:
    A = sp.Matrix([[1, 1], [1, sp.Symbol("x")]])
    ax, run = figure.subplots(), wang(A.subs("x", sp.Rational(round(20 * x), 20)))
    _entries(ax, A, 1, 22)
    ax.axvline(x, color=INK, linewidth=0.8)
    ax.plot([x] * 4, floats(run.X).ravel(), "o", color=INK, markerfacecolor="none", markersize=12, gid="now")
    ax.set_title(minus("$x$ = {:g}:   rank {},   inverse [{} {}; {} {}]".format(round(x, 2), run.rank, *run.X)))
    return (
        "The entries of the inverse run off to infinity on both sides of $x=1$. At $x=1$ itself they are "
        "all $1/4$: the lone black dot. Rings mark the slider’s value."
    )


@picture(6, 4.6, x=("x", 1.2, 0.5, 2, 0.1))
def nearly_parallel(figure: Figure, x: float) -> str:
    y = pinv([[1, 1], [1, round(x, 2)]]) @ [1, 2]
    ax = plane(figure.subplots(), (-12, 12), (-10.5, 11), ("$y_1$", "$y_2$"), f"$y$ = {pair(y)}")
    line(ax, (1, 0), (1, -1), "$y_1+y_2=1$")
    line(ax, (2, 0), (x, -1), "$y_1+x\\,y_2=2$", "--", INK)
    point(ax, y, "y", INK)
    legend(figure)
    return (
        "Two lines that cross at the solution. As $x$ nears 1 they become parallel, and the crossing runs "
        "away. At $x=1$ there is none, and the answer jumps to $(0.75,0.75)$, midway between them."
    )


@picture(9, 3.6)
def detour(figure: Figure, A: sp.Matrix, special: int) -> str:
    """The last two inverses of a run in one symbol."""
    for ax, k in zip(figure.subplots(1, 2, sharey=True), (A.cols - 1, A.cols), strict=True):
        _entries(ax, A[:, :k], special, 3)
        ax.set_title(f"$X_{k}$")
    return (
        f"The entries of $X_{A.cols - 1}$ and of $X_{A.cols}$ as curves, with dots for the inverses computed "
        f"afresh at the value {special}. A dot off the curves is a jump."
    )


@picture(8, 3.8)
def leftovers(figure: Figure, runs: dict[str, Run]) -> str:
    """‖c_k‖ for two floating-point runs on one matrix."""
    ax = figure.subplots()
    styles: Any = [dict(marker="o", markerfacecolor="none", markersize=12), dict(marker="s")]
    for (name, run), style in zip(runs.items(), styles, strict=False):
        columns = np.linalg.norm(run.problem.A.export(), axis=0)
        sizes = [max(np.linalg.norm(step.c) / columns[step.k - 1], 1e-18) for step in run.steps[1:]]
        ax.semilogy(range(2, len(columns) + 1), sizes, linestyle="", color=C, label=name, gid=name, **style)
    ax.axhline(1e-10, color=INK, linestyle="--", linewidth=1, label="$10^{-10}$")
    ax.set(xlabel="column $k$", ylabel=r"$\Vert c_k\Vert\,/\,\Vert a_k\Vert$")
    legend(figure)
    return (
        "The size of the computed leftover $c_k$ at each column, on a logarithmic scale, with a dashed line "
        "at a typical threshold for zero."
    )


@picture(8, 4)
def errors(
    figure: Figure, amounts: Any, found: dict[str, Any], label: str, guides: dict[str, Any] | None = None
) -> str:
    """The errors of up to three methods, the SVD last, against what makes the problem harder."""
    ax, styles = figure.subplots(), [("o-", INK), ("s--", "#555555"), ("^:", INK)][-len(found) :]
    for (name, sizes), (style, colour) in zip(found.items(), styles, strict=True):
        ax.loglog(amounts, np.maximum(sizes, 1e-17), style, color=colour, label=name, gid=name)
    for name, sizes in (guides or {}).items():
        ax.loglog(amounts, sizes, color="#cccccc", linewidth=6, zorder=1, gid=name)
        middle = len(sizes) // 2
        ax.annotate(name, (amounts[middle], sizes[middle]), (-14, 18), textcoords="offset points", ha="right")
    ax.set(xlabel=label, ylabel="relative error", ylim=(3e-18, 100))
    ax.grid(color="#eeeeee")
    legend(figure)
    rules = f" Grey bands mark {listed(list(guides))}." if guides else ""
    return f"The relative error against the {label}, on logarithmic scales, for: {', '.join(found)}.{rules}"
