"""What rounding does."""

from collections.abc import Collection, Mapping
from itertools import chain
from typing import Literal

from gilab.course.figures import strokes
from gilab.course.figures.strokes import (
    WIDE,
    Marker,
    Pair,
    across,
    around,
    counting,
    exponent,
    finite,
    grid,
    length,
    powers,
    series,
)
from gilab.course.scenes.diagram import Diagram
from gilab.course.scenes.panel import DIM, INK, C, Panel
from gilab.course.scenes.scene import Scene
from gilab.runs import Run
from gilab.stepper.tex import listed

Sizes = Collection[float]
METHODS: list[tuple[Marker, Literal["solid", "dashed", "dotted"]]] = [
    (strokes.DOT, "solid"),
    (strokes.SQUARE, "dashed"),
    (strokes.TRIANGLE, "dotted"),
]


def _residuals(run: Run) -> dict[int, float]:
    """The height of ‖c_k‖ / ‖a_k‖ for each k. A zero column has no residual."""
    A = run.problem.A.export()
    return {s.k: exponent(length(s.c) / (length(A[:, s.k - 1]) or 1), 1e-18) for s in run.steps[1:]}


def leftovers(runs: dict[str, Run]) -> Diagram:
    """‖c_k‖ for two floating-point runs on one matrix."""
    scene, threshold = Scene(), exponent(1e-10)
    heights = {name: _residuals(run) for name, run in runs.items()}
    n = max(2, *(len(run.steps) for run in runs.values()))
    limits = around(chain([threshold], *(found.values() for found in heights.values())), 1)
    labels = "column $k$", "‖$c_k$‖ / ‖$a_k$‖"
    plot = scene.add(Panel((1.5, n + 0.5), limits, labels, "", WIDE, counting(2, n), powers(limits)))
    for name, marker in zip(runs, (strokes.RING, strokes.SQUARE), strict=False):
        series(plot, heights[name].items(), marker, C, name, name)
    plot.path(across(plot, threshold), INK, dash="dashed", width=1.2, key="$10^{-10}$")
    return Diagram(
        scene,
        "The size of the computed residual $c_k$ at each column, on a logarithmic scale, with a dashed line "
        "at a typical threshold for zero.",
    )


def errors(
    amounts: Sizes, found: Mapping[str, Sizes], label: str, guides: Mapping[str, Sizes] | None = None
) -> Diagram:
    """The errors of up to three methods, the SVD last, against what makes the problem harder."""
    scene, places = Scene(), [exponent(amount) for amount in amounts]

    def points(sizes: Sizes, floor: float) -> list[Pair]:
        return finite((place, exponent(size, floor)) for place, size in zip(places, sizes, strict=True))

    x, y = around(places), (exponent(3e-18), exponent(100))
    plot = scene.add(Panel(x, y, (label, "relative error"), "", WIDE, powers(x), powers(y)))
    grid(plot)
    for name, sizes in (guides or {}).items():
        if band := points(sizes, 0):
            plot.path(band, DIM, width=7, opacity=0.4, name=name)
            plot.label(band[len(band) // 2], name, side="se")
    for (name, sizes), (marker, dash) in zip(found.items(), METHODS[-len(found) :], strict=True):
        if line := points(sizes, 1e-17):
            plot.path(line, INK, dash=dash, width=1.8, key=name)
            series(plot, line, marker, INK, name, name)
    rules = f" Grey bands mark {listed(list(guides))}." if guides else ""
    return Diagram(
        scene, f"The relative error against the {label}, on logarithmic scales, for: {', '.join(found)}.{rules}"
    )
