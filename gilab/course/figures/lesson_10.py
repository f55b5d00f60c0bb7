"""What rounding does."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from gilab.core.runs import Run
from gilab.course.figures.strokes import legend
from gilab.teaching.display.tex import listed
from gilab.teaching.live.canvas import chart
from gilab.teaching.scenes.panel import INK, C

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@chart(8, 3.8)
def leftovers(figure: Figure, runs: dict[str, Run]) -> str:
    """‖c_k‖ for two floating-point runs on one matrix."""
    import numpy as np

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


@chart(8, 4)
def errors(
    figure: Figure, amounts: Any, found: dict[str, Any], label: str, guides: dict[str, Any] | None = None
) -> str:
    """The errors of up to three methods, the SVD last, against what makes the problem harder."""
    import numpy as np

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
