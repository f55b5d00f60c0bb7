"""Timings, a regression and a robot arm (lessons 08 and 11)."""

from typing import Any

import numpy as np
import sympy as sp
from matplotlib.figure import Figure

from gilab import examples
from gilab.figures.canvas import picture
from gilab.figures.strokes import DIM, INK, B, D, arrow, floats, label, legend, plane
from gilab.runs import Run, pinv

REGRESSORS = ["constant", "prices", "GNP", "unemployed", "armed forces", "population", "year"]


@picture(9, 4.2)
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


@picture(9.4, 3.9, k=("columns k", 3, 1, 7, 1))
def regression(figure: Figure, run: Run, b: sp.Matrix, k: int) -> str:
    """The fit to Longley's data after each column."""
    A = run.problem.A.export()
    fits = [floats(A[:, : step.k] * (step.X * b)).ravel() / 1000 for step in run.steps]
    data, years = floats(b).ravel() / 1000, floats(A[:, 6]).ravel()
    misses = [np.sqrt(np.mean((fit - data) ** 2)) for fit in fits]
    left, right = figure.subplots(1, 2, width_ratios=(3, 2))
    left.plot(years, data, "o", color=INK, label="data")
    left.plot(years, fits[k - 1], color=DIM, label="fit", gid="fit")
    left.set(xlabel="year", ylabel="employed, in millions", xticks=years[::5], ylim=(59, 72))
    left.set_title(f"the fit with {k} of the columns")
    left.legend(loc="upper left")
    bars = right.barh(REGRESSORS, misses, color=[INK if j == k - 1 else "#cccccc" for j in range(7)])
    right.bar_label(bars, fmt=" %.2f")
    right.set(xlabel="typical error, in millions", ylabel="last column added", xlim=(0, 4.3), ylim=(6.6, -0.6))
    return (
        "Left: employment from 1947 to 1962, and the fit from the first $k$ columns. Right: the typical "
        "(root mean square) error after each column, which never rises."
    )


@picture(8.4, 3.1, cost=("cost n₈₈ of the new column", 2.0, 0.25, 12, 0.25))
def shared_coefficient(figure: Figure, A: sp.Matrix, b: sp.Matrix, cost: float) -> str:
    """Longley's matrix with an eighth column, the sum of its fourth and fifth."""
    x = floats(pinv(A, N=sp.diag(sp.eye(7), cost), arithmetic="exact") * b).ravel()
    ax, names = figure.subplots(), REGRESSORS[3:5]
    new = ax.barh(names, [x[7]] * 2, color=B, alpha=0.55, hatch="//", edgecolor="white")
    own = ax.barh(names, x[3:5], 0.4, left=x[7], color=D, alpha=0.55)
    for bars, text in ((new, "carried by the new column, $x_8$"), (own, "by its own column, $x_4$ or $x_5$")):
        bars.set_label(text)
        ax.bar_label(bars, fmt="%.2f", label_type="center")
    ax.plot(x[3:5] + x[7], names, "|", color=INK, markersize=55, gid="total")
    ax.set(xlabel="coefficient", ylabel="regressor", xlim=(-2.2, 0.1), ylim=(1.5, -0.5))
    legend(figure)
    return (
        "Each regressor’s total effect, marked by a black line, is the new column’s coefficient plus its "
        "own. The weight moves the boundary between the two parts, and never the total."
    )


@picture(9.4, 3.4, direction=("hand’s direction, °", 0, 0, 345, 15), mass=("elbow’s mass", 4, 1, 20, 1))
def arm(figure: Figure, direction: int, mass: int) -> str:
    joints, masses = np.array([[0.0, 0], [1, 2], [3, 2], [4, 1]]), (mass, 1, 1)
    # Turning joint j moves every later point at right angles to the line between them.
    J = [
        np.array([[-dy, dx] if j < i else [0, 0] for j, (dx, dy) in enumerate(joints[i] - joints[:3])]).T
        for i in (1, 2, 3)
    ]
    N: Any = sum(m * part.T @ part for m, part in zip(masses, J, strict=True))
    velocity = np.cos(np.radians(direction)), np.sin(np.radians(direction))
    weights = {"no weight": None, "mass matrix as weight": N}
    for ax, (title, weight) in zip(figure.subplots(1, 2), weights.items(), strict=True):
        x = pinv(J[2], N=weight) @ velocity
        plane(ax, (-0.8, 5.3), (-0.5, 3.2), ("across", "up"), f"{title}: energy {x @ N @ x / 2:.2f}")
        ax.plot(*joints.T, color="#bbbbbb", linewidth=7, solid_capstyle="round", zorder=1)
        ax.plot(0, -0.15, "^", color=INK, markersize=16)
        label(ax, joints[0], "shoulder", INK, (14, -10), 12)
        for name, at, m, part in zip(("elbow", "wrist", "hand"), joints[1:], masses, J, strict=True):
            ax.plot(*at, "o", color=DIM, markersize=9 * m ** (1 / 3))
            label(ax, at, name, INK, (4, -22) if name == "hand" else (0, 16), 12)
            arrow(ax, at, at + part @ x, name, INK, text="")
    return (
        "An arm of three links, with an arrow for the velocity of each mass. The hand moves in the same way "
        "in both panels. With the mass matrix as weight, the heavy elbow moves less and the energy is lower."
    )
