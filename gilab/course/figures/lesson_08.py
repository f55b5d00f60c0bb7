"""Our results beside the paper’s."""

from itertools import chain

import sympy as sp
from IPython.display import Markdown

from gilab import examples
from gilab.course.figures import strokes
from gilab.course.figures.strokes import (
    WIDE,
    across,
    around,
    counting,
    exponent,
    float_rows,
    length,
    powers,
    series,
)
from gilab.course.scenes.diagram import Diagram
from gilab.course.scenes.panel import DIM, INK, C, P, Panel
from gilab.course.scenes.scene import Scene
from gilab.matrices.reading.from_python import MatrixLike
from gilab.runs import Run
from gilab.stepper import tex

ROUNDING = 0.0005  # the most that printing to three decimals can change


def against_print(X: MatrixLike, printed: MatrixLike) -> Diagram:
    """The gap between each entry of X and the paper's, under the most that rounding can explain."""
    scene, rows = Scene(), zip(float_rows(X), float_rows(printed), strict=True)
    gaps = [abs(x - y) for ours, theirs in rows for x, y in zip(ours, theirs, strict=True)]
    top, labels = max(0.0006, 1.1 * max(gaps)), ("entry, row by row", "computed − printed, in size")
    plot = scene.add(
        Panel(around([1, len(gaps)], 0.5), (-top / 40, top), labels, "", WIDE, counting(1, len(gaps)))
    )
    series(plot, enumerate(gaps, 1), strokes.SPECK, name="gaps")
    plot.path(
        across(plot, ROUNDING), C, dash="dashed", key="the most that rounding to three decimals can explain"
    )
    return Diagram(
        scene,
        f"The gap between each computed entry and the printed one. Of the {len(gaps)} entries, "
        f"{sum(gap <= ROUNDING for gap in gaps)} are within {ROUNDING}.",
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


def size_of_p(runs: dict[str, Run]) -> Diagram:
    """The length of p at each column, in a plot for each named run."""
    scene = Scene()
    sizes = {name: [length(step.p) for step in run.steps[1:]] for name, run in runs.items()}
    bottom, top = around(chain([0], *sizes.values()))
    for name, run in runs.items():
        n, labels = len(run.steps), ("column $k$", "" if scene.panels else "‖$p$‖")
        plot = scene.add(
            Panel((0.5, n + 0.5), (bottom, top), labels, name, 3.3 / len(runs), counting(1, n, most=8))
        )
        for step in run.steps:
            if not step.independent:
                plot.box((step.k - 0.5, bottom), (step.k + 0.5, top), DIM, fill=0.2, width=0, name="dependent")
        series(plot, enumerate(sizes[name], 2), strokes.TRIANGLE, P, name)
    silent = tex.listed([name for name in runs if not any(sizes[name])]) or "none of them"
    return Diagram(
        scene,
        "The length of $p$ at each step, with the dependent columns shaded. "
        f"It is zero throughout in {silent}.",
    )


def timings(seconds: list[tuple[float, float]]) -> Diagram:
    """Wang's and the LM algorithm's times for each row of Table 1."""
    scene, times = Scene(), {"published": [row[3:] for row in examples.table_1()], "here": seconds}
    count = max(map(len, times.values()))
    rows, ticks = (0.5, count + 0.5), counting(1, count)
    heights = {place: [(exponent(wang), exponent(lm)) for wang, lm in times[place]] for place in times}
    ratios = {place: [lm - wang for wang, lm in heights[place]] for place in times}

    limits = around(sp.flatten(heights.values()), 0.3)
    left = scene.add(Panel(rows, limits, ("row of Table 1", "seconds"), "", 1.2, ticks, powers(limits)))
    limits = around(chain([exponent(0.5), exponent(2)], *ratios.values()))
    right = scene.add(
        Panel(rows, limits, ("row of Table 1", "LM time / Wang time"), "", 1.2, ticks, powers(limits))
    )
    if limits[1] - limits[0] < 1.5:
        usual = (0.1, 0.2, 0.3, 0.5, 0.7, 1, 1.4, 2, 3, 5, 10)
        right.y_ticks = {exponent(x): str(x) for x in usual if limits[0] <= exponent(x) <= limits[1]}
    right.path(across(right, exponent(1)), INK, width=1)

    for place, colour, markers in (
        ("published", DIM, (strokes.RING, strokes.CROSS, strokes.TRIANGLE)),
        ("here", INK, (strokes.FRAME, strokes.PLUS, strokes.DIAMOND)),
    ):
        found = [wang for wang, _ in heights[place]], [lm for _, lm in heights[place]], ratios[place]
        for name, plot, values, marker in zip(
            ("Wang", "LM", "ratio"), (left, left, right), found, markers, strict=True
        ):
            series(plot, enumerate(values, 1), marker, colour, f"{name} {place}", f"{name}, {place}")
    return Diagram(
        scene,
        "The seconds for each row of Table 1, as published (grey) and on this machine, with open marks for "
        "Wang’s algorithm and crosses for the LM algorithm. The second plot shows their ratio.",
    )
