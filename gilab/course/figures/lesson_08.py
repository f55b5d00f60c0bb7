"""Our results beside the paper’s."""

from __future__ import annotations

from typing import TYPE_CHECKING

import sympy as sp
from IPython.display import Markdown

from gilab import examples
from gilab.core.reading.from_python import MatrixLike
from gilab.core.runs import Run
from gilab.course.figures.strokes import floats, legend
from gilab.teaching.display import tex
from gilab.teaching.live.canvas import chart
from gilab.teaching.scenes.panel import DIM, INK, C, P

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@chart(8, 3.2)
def against_print(figure: Figure, X: MatrixLike, printed: MatrixLike) -> str:
    import numpy as np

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


@chart(9, 2.9)
def size_of_p(figure: Figure, runs: dict[str, Run]) -> str:
    import numpy as np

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


@chart(9, 4.2)
def timings(figure: Figure, seconds: list[tuple[float, float]]) -> str:
    """Wang's and the LM algorithm's times for each row of Table 1."""
    import numpy as np

    (left, right), rows = figure.subplots(1, 2), range(1, len(seconds) + 1)
    published = [row[3:] for row in examples.table_1()]
    for place, found, colour, style in (("published", published, DIM, "s"), ("here", seconds, INK, "D")):
        wang, lm = np.transpose(found)
        for name, times, marker in (("Wang", wang, "o"), ("LM", lm, "x")):
            named = {"label": f"{name}, {place}", "gid": f"{name} {place}"}
            left.semilogy(rows, times, marker, color=colour, markerfacecolor="none", markersize=10, **named)
        right.semilogy(rows, lm / wang, style, color=colour, label=f"ratio, {place}", gid=f"ratio {place}")
    left.set(xlabel="row of Table 1", xticks=rows, ylabel="seconds")
    right.axhline(1, color=INK, linewidth=1)
    right.set(xlabel="row of Table 1", xticks=rows, ylabel="LM time / Wang time")
    right.set_yticks([0.5, 0.7, 1, 1.4, 2], ["0.5", "0.7", "1", "1.4", "2"])
    right.minorticks_off()
    legend(figure)
    return (
        "Published figures are grey, and this machine’s are black. Left: the seconds for each row of Table 1, "
        "with rings for Wang’s algorithm and crosses for the LM algorithm. Right: their ratio."
    )
