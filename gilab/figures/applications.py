"""Timings, a regression, and measurements that arrive one by one (lessons 08, 11 and 13)."""

import numpy as np
import sympy as sp
from matplotlib.figure import Figure

from gilab import examples
from gilab.api.inverses import wang
from gilab.figures.canvas import Diagram, chart
from gilab.figures.strokes import floats, legend
from gilab.runs import Run, pinv
from gilab.scenes.formulas import either, pick, span
from gilab.scenes.panel import DIM, INK, B, D, Panel
from gilab.scenes.scene import Scene

REGRESSORS = ["constant", "prices", "GNP", "unemployed", "armed forces", "population", "year"]


@chart(9, 4.2)
def timings(figure: Figure, seconds: list[tuple[float, float]]) -> str:
    """Wang's and the LM algorithm's times for each row of Table 1."""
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


def regression(run: Run, b: sp.Matrix) -> Diagram:
    """The fit to Longley's data after each column."""
    scene, A = Scene(), run.problem.A.export()
    k = scene.variable("k", 3, span(1, 7, 1), slider="columns $k$")
    fits = np.array([floats(A[:, : step.k] * (step.X * b)).ravel() / 1000 for step in run.steps])
    data, years = floats(b).ravel() / 1000, floats(A[:, 6]).ravel()
    misses = np.sqrt(np.mean((fits - data) ** 2, axis=1)).tolist()
    plot = scene.add(Panel((1946, 1963), (59, 72), ("year", "employed, in millions"), shape=1.35))
    plot.path([(year, pick(k, fit.tolist())) for year, fit in zip(years, fits.T, strict=True)], D, name="fit")
    for year, employed in zip(years, data, strict=True):
        plot.dot((year, employed), size=0.75)
    plot.say(f"the fit with {scene.number(k)} of the columns")
    names = {float(j): name for j, name in enumerate(REGRESSORS, 1)}
    bars = scene.add(Panel((0, 4.6), (7.6, 0.4), ("typical error, in millions", ""), shape=0.85, y_ticks=names))
    for j, miss in enumerate(misses, 1):
        bars.box((0, j - 0.35), (miss, j + 0.35), fill=0.3, width=0)
        bars.label((miss, j), f"{miss:.2f}", side="e")
    bars.box((0, k - 0.35), (pick(k, misses), k + 0.35), D, fill=1, width=0, name="miss")
    return Diagram(
        scene,
        "Employment from 1947 to 1962 as dots, and the fit from the first $k$ columns as a line. The bars give "
        "the typical (root mean square) error after each column is added.",
        tour=[{k: j} for j in (1, 2, 3, 4, 5, 6, 7)],
    )


def shared_coefficient(A: sp.Matrix, b: sp.Matrix) -> Diagram:
    """Longley's matrix with an eighth column, the sum of its fourth and fifth."""
    scene = Scene()
    cost = scene.variable("cost", 2, span(0.25, 12, 0.25), slider="cost $n_{88}$ of the new column")
    exact = pinv(A, N=sp.diag(sp.eye(7), cost), arithmetic="exact") * b
    x = exact.applyfunc(lambda entry: sp.cancel(entry).evalf(17))
    names = {3.0: REGRESSORS[3], 4.0: REGRESSORS[4]}
    bars = scene.add(Panel((-2.9, 0.05), (4.75, 2.3), ("coefficient", ""), shape=2.6, y_ticks=names))
    for j in (3, 4):
        total, first = x[j] + x[7], j == 3
        new, own = ("carried by the new column, $x_8$", "by its own, $x_4$ or $x_5$") if first else ("", "")
        bars.box((0, j - 0.25), (x[7], j + 0.25), B, fill=0.4, width=1, key=new, name="new")
        bars.box((x[7], j - 0.12), (total, j + 0.12), D, fill=0.4, width=1, key=own, dash="dashed")
        bars.path([(total, j - 0.33), (total, j + 0.33)], INK, name="total")
        bars.label((x[7] / 2, j - 0.2), scene.number(x[7]), B, "n")
        bars.label((x[7] + x[j] / 2, j + 0.2), scene.number(x[j]), D, "s")
        bars.label((sp.Min(total, x[7]), j), f"total {scene.number(total)}", INK, "w")
    return Diagram(
        scene,
        "Each regressor’s total effect, marked by an upright line, is the new column’s coefficient (the wide "
        "bar) plus its own (the narrow bar).",
        tour=[{cost: 6}, {cost: 12}, {cost: 0.25}],
    )


def arriving(years: list[int], b: sp.Matrix, C: sp.Matrix) -> Diagram:
    """Measurements of one quantity with the covariance C, and the estimates after each of them."""
    scene, n = Scene(), len(b)
    k = scene.variable("k", 6, span(1, n, 1), slider="measurements")
    plot = scene.add(Panel((0.3, n + 0.7), (6.6707, 6.6762), ("measurement, and its year", "$G$"), shape=2.5))
    plot.x_ticks = {j: f"{j} (’{years[j - 1] % 100:02})" for j in range(1, n + 1, 3)}
    for j, value in enumerate(map(float, b), 1):
        sigma = float(C[j - 1, j - 1]) ** 0.5
        plot.path([(j, value - sigma), (j, value + sigma)], INK, width=1.5, when=k >= j)
        plot.dot((j, value), size=0.7, when=k >= j)
    said = []
    for name, weight, colour, dash in (("plain mean", None, D, "dashed"), ("weighted", C, B, "solid")):
        estimates = [float(step.X.dot(b[: step.k, :])) for step in wang([[1] * n], N=weight).steps]
        so_far = [either(k >= j, (j, x), (k, pick(k, estimates))) for j, x in enumerate(estimates, 1)]
        plot.path(so_far, colour, key=name, dash=dash, name=name)  # type: ignore[arg-type]
        said.append(f"{name} {scene.number(pick(k, estimates), 5)}")
    plot.say(f"after {scene.number(k)}: {', '.join(said)}")
    return Diagram(
        scene,
        "Each dot is a measurement, with a bar of one standard deviation on each side. The lines follow two "
        "estimates as the measurements arrive.",
        tour=[{k: j} for j in (9, 11, 12, n)],
    )
