"""What a small change can do: a parameter near a drop in rank, and rounding (lessons 09 and 10)."""

from typing import Any

import numpy as np
import sympy as sp
from matplotlib.figure import Figure

from gilab.figures.canvas import DIM, INK, C, Picture, floats, legend, line, pair, plane, point, slider
from gilab.runs import Run, pinv, wang

STROKES = [(INK, "-", "o"), (DIM, "--", "s"), (INK, ":", "^")]


def _entries(ax: Any, A: sp.Matrix, special: int, reach: float) -> None:
    """Each entry of A† against the parameter, with dots for the true inverse at the special value."""
    (x,) = A.free_symbols
    grid = special + np.r_[np.linspace(-2, -0.01, 100), np.nan, np.linspace(0.01, 2, 100)]
    for entry in set(pinv(A)):
        top, bottom = (
            np.array(sp.Poly(part, x).all_coeffs(), float) for part in sp.fraction(sp.together(entry))
        )
        ax.plot(
            grid, np.polyval(top, grid) / np.polyval(bottom, grid), color=DIM, linewidth=1.5, gid=str(entry)
        )
    values = floats(pinv(A.subs(x, special))).ravel()
    ax.plot([special] * len(values), values, "o", color=INK, gid="special")
    ax.set(xlabel=f"${x}$", ylabel="entries", ylim=(-reach, reach))


def blow_up() -> Picture:
    A = sp.Matrix([[1, 1], [1, sp.Symbol("x")]])

    def draw(figure: Figure, x: float) -> None:
        ax, run = figure.subplots(), wang(A.subs("x", sp.Rational(round(20 * x), 20)))
        _entries(ax, A, 1, 22)
        ax.axvline(x, color=INK, linewidth=0.8)
        ax.plot(
            [x] * 4, floats(run.X).ravel(), "o", color=INK, markerfacecolor="none", markersize=12, gid="now"
        )
        ax.set_title(
            "$x$ = {:g}:   rank {},   inverse [{} {}; {} {}]".format(round(x, 2), run.rank, *run.X).replace(
                "-", "−"
            )
        )

    description = (
        "The entries of the inverse run off to infinity on both sides of $x=1$. At $x=1$ itself they are "
        "all $1/4$: the lone black dot. Rings mark the slider’s value."
    )
    return Picture(draw, description, (8, 4), x=slider("x", 1.25, 0, 2, 0.05))


def nearly_parallel() -> Picture:
    def draw(figure: Figure, x: float) -> None:
        y = pinv([[1, 1], [1, round(x, 2)]]) @ [1, 2]
        ax = plane(figure.subplots(), (-12, 12), (-10.5, 11), ("$y_1$", "$y_2$"))
        line(ax, (1, 0), (1, -1), "$y_1+y_2=1$")
        line(ax, (2, 0), (x, -1), "$y_1+x\\,y_2=2$", "--", INK)
        point(ax, y, "y", INK)
        ax.set_title(f"$y$ = {pair(y)}")
        legend(figure)

    description = (
        "Two lines that cross at the solution. As $x$ nears 1 they become parallel, and the crossing runs "
        "away. At $x=1$ there is none, and the answer jumps to $(0.75,0.75)$, midway between them."
    )
    return Picture(draw, description, (6, 4.6), x=slider("x", 1.2, 0.5, 2, 0.1))


def detour(A: sp.Matrix, special: int) -> Picture:
    """The last two inverses of a run in one symbol."""

    def draw(figure: Figure) -> None:
        for ax, k in zip(figure.subplots(1, 2, sharey=True), (A.cols - 1, A.cols), strict=True):
            _entries(ax, A[:, :k], special, 3)
            ax.set_title(f"$X_{k}$")

    description = (
        f"The entries of $X_{A.cols - 1}$ and of $X_{A.cols}$ as curves, with dots for the inverses computed "
        f"afresh at the value {special}. A dot off the curves is a jump."
    )
    return Picture(draw, description, (9, 3.6))


def leftovers(runs: dict[str, Run]) -> Picture:
    """‖c_k‖ for floating-point runs on one matrix."""

    def draw(figure: Figure) -> None:
        ax = figure.subplots()
        for (name, run), (_, _, marker), fill in zip(runs.items(), STROKES, ("none", C), strict=False):
            A = run.problem.A.export()
            sizes = [
                max(np.linalg.norm(step.c) / np.linalg.norm(A[:, step.k - 1]), 1e-18) for step in run.steps[1:]
            ]
            ax.semilogy(
                range(2, A.shape[1] + 1),
                sizes,
                marker,
                color=C,
                markerfacecolor=fill,
                markersize=12 if fill == "none" else 6,
                label=name,
                gid=name,
            )
        ax.axhline(1e-10, color=INK, linestyle="--", linewidth=1, label="$10^{-10}$")
        ax.set(xlabel="column $k$", ylabel=r"$\Vert c_k\Vert\,/\,\Vert a_k\Vert$")
        legend(figure)

    return Picture(
        draw,
        "The size of the computed leftover $c_k$ at each column, on a logarithmic scale, with a dashed line "
        "at a typical threshold for zero.",
        (8, 3.8),
    )


def errors(amounts: Any, found: dict[str, list[float]], label: str) -> Picture:
    """Each method's error against a quantity that makes the problem harder."""

    def draw(figure: Figure) -> None:
        ax = figure.subplots()
        for (name, sizes), (colour, style, marker) in zip(found.items(), STROKES, strict=False):
            ax.loglog(
                amounts,
                np.maximum(sizes, 1e-17),
                color=colour,
                linestyle=style,
                marker=marker,
                label=name,
                gid=name,
            )
        ax.set(xlabel=label, ylabel="relative error", ylim=(3e-18, 100))
        ax.grid(color="#eeeeee")
        legend(figure)

    return Picture(
        draw,
        f"The relative error against the {label}, both on logarithmic scales, with a line for each of: "
        f"{', '.join(found)}.",
        (8, 4),
    )
