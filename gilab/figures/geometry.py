"""Closest points and shortest solutions, with and without weights (lessons 01 to 03)."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from gilab.api.inverses import greville
from gilab.figures.canvas import picture
from gilab.figures.strokes import (
    DATA,
    DIM,
    INK,
    ORIGIN,
    UNKNOWNS,
    B,
    C,
    D,
    arrow,
    cost_curve,
    ellipse,
    floats,
    legend,
    line,
    pair,
    plane,
    point,
)
from gilab.runs import pinv

SQUARED_LENGTH = r"squared length $\Vert x\Vert^2$"


@picture(9, 4.2, x=("x", 1.8, -0.5, 2.3, 0.1))
def closest_point(figure: Figure, x: float) -> str:
    a, b = np.array([2.0, 1]), np.array([1.0, 3])
    angle = np.degrees(np.arccos(a @ (b - a * x) / np.linalg.norm(a) / np.linalg.norm(b - a * x)))
    left, right = figure.subplots(1, 2)
    plane(left, (-2, 5), (-1.2, 4.2), DATA, f"the error meets the line at {angle:.0f}°")
    line(left, ORIGIN, a, "column space: every $Ax$")
    point(left, b, "b")
    point(left, a * x, "Ax", D, (6, -16))
    arrow(left, a * x, b, "b-Ax", C)
    labels = "$x$", r"squared error $\Vert b-Ax\Vert^2$"
    cost_curve(right, np.linspace(-0.5, 2.3, 57), lambda t: np.sum((b - a * t) ** 2), x, labels, C)
    legend(figure)
    return (
        "Left: $Ax$ slides along a line that misses $b$. Right: the squared error is a parabola in $x$, "
        "lowest where the error stands at a right angle to the line."
    )


@picture(9, 4.2, x_2=("x₂", 1.0, 0, 3.6, 0.1))
def shortest_solution(figure: Figure, x_2: float) -> str:
    x = (5 - 2 * x_2, x_2)
    left, right = figure.subplots(1, 2)
    plane(left, (-3.5, 5.5), (-2.5, 4.5), UNKNOWNS, f"$x$ = {pair(x)}")
    line(left, (5, 0), (2, -1), "solutions of $x_1+2x_2=5$")
    line(left, ORIGIN, (2, -1), "null space", ":")
    ellipse(left, np.eye(2), ORIGIN, x, D, "as long as $x$")
    arrow(left, ORIGIN, x, "x", D, (4, -16))
    cost_curve(
        right, np.linspace(0, 3.6, 37), lambda t: (5 - 2 * t) ** 2 + t**2, x_2, ("$x_2$", SQUARED_LENGTH), D
    )
    legend(figure)
    return (
        "Left: the solutions form a line parallel to the null space, and a circle about the origin passes "
        "through the chosen one. Right: its squared length, lowest where the circle only touches the line."
    )


@picture(8.6, 3.7)
def round_trip(figure: Figure, A: Any, X: Any, b: Any = ((3,), (1,))) -> str:
    """What X makes of b, for a real 2×2 matrix A of rank 1."""
    best, A, X, b = floats(pinv(A)) @ floats(b), floats(A), floats(X), floats(b)
    (U, _, V), x = np.linalg.svd(A), X @ b
    left, right = figure.subplots(1, 2)
    plane(left, (-0.8, 4.4), (-0.6, 3.6), DATA, "data: is $Ax$ as close to $b$ as it can be?")
    line(left, ORIGIN, U[:, 0], "column space")
    left.plot(*(A @ best), "o", markersize=16, markerfacecolor="none", color=INK, label="the best point")
    point(left, b, "b")
    point(left, A @ x, "Ax", D, (-12, 8))
    arrow(left, A @ x, b, "error", C, (6, 6), "error")
    plane(right, (-0.6, 2.8), (-0.45, 2.3), UNKNOWNS, "unknowns: is $x$ the shortest best fit?")
    line(right, best, V[1], "every $x$ that fits best", "--")
    right.plot(*best, "o", markersize=16, markerfacecolor="none", color=INK)
    point(right, x, "x=Xb", D, (10, 8) if x.sum() >= best.sum() - 1e-9 else (0, -19))
    if not np.allclose(X @ A @ x, x):
        arrow(right, x, X @ A @ x, "XAx", B, (-8, -14), "second trip")
    legend(figure)
    return (
        f"From $b$ = {pair(b)} this $X$ gives $x$ = {pair(x)}, and $Ax$ = {pair(A @ x)}. The rings mark the "
        f"closest point, {pair(A @ best)}, and the shortest $x$ that reaches it, {pair(best)}."
    )


@picture(7.4, 4.8, height=("height of a₃", 2.0, 0, 2.5, 0.25), turn=("turn the view", -75, -85, -20, 5))
def split_column(figure: Figure, height: float, turn: int) -> str:
    A = np.array([[2, 0, 3], [0, 1, 2], [0, 0, float(height)]])
    step = greville(A).step(3)
    origin, reached, c = np.zeros(3), (A[:, :2] @ step.d).ravel(), step.c.ravel()
    ax: Any = figure.add_subplot(projection="3d", computed_zorder=False)
    ax.plot_surface(*np.meshgrid([0, 3.5], [0, 3]), np.zeros((2, 2)), color=DIM, alpha=0.2, shade=False)

    def stroke(tail: Any, head: Any, name: str, colour: str, label_at: Any) -> None:
        ax.plot(*np.transpose([tail, head]), color=colour, gid=name, linewidth=3, marker="o", markevery=[1])
        ax.text(*label_at, f"${name}$", color=INK if colour == DIM else colour, fontsize=16)

    for j, a in enumerate(A.T, 1):
        stroke(origin, a, f"a_{j}", DIM if j < 3 else INK, a + (-0.15, 0.1, 0.15))
    stroke(origin, reached, "A_2d_3", D, reached + (-0.3, -0.5, -0.25))
    stroke(reached, reached + c, "c_3", C, reached + c / 2 + (0.12, 0, 0))
    ax.set(xlim=(0, 3.5), ylim=(0, 3), zlim=(0, 2.5), xlabel=DATA[0], ylabel=DATA[1], zlabel="third entry")
    ax.set(xticks=range(4), yticks=range(4), zticks=range(3))
    ax.set_box_aspect((4.6, 3.6, 2.5), zoom=1.06)
    ax.grid(False)
    ax.view_init(24, turn)
    branch = "independent" if step.independent else "dependent"
    figure.suptitle(f"$d_3$ = {pair(step.d)},   $c_3$ = {pair(c)}:   {branch}")
    return (
        "The earlier columns $a_1$ and $a_2$ span the grey floor. The new column $a_3$ is its shadow "
        "$A_2d_3$ on that floor, plus an upright leftover $c_3$."
    )


@picture(8.6, 3.5, t=("share t", 0.1, 0, 0.8, 0.05))
def sharing(figure: Figure, t: float) -> str:
    left, right = figure.subplots(1, 2)
    left.bar_label(left.bar(["$x_1=1-2t$", "$x_2=t$"], [1 - 2 * t, t], color=[D, B], width=0.5), fmt="%.2f")
    left.axhline(0, color=INK, linewidth=1)
    left.set(ylim=(-0.75, 1.15), xlabel="unknown", ylabel="value", title="$x_1+2x_2=1$, whatever $t$ is")
    labels = "the new column’s share $t$", SQUARED_LENGTH
    cost_curve(right, np.linspace(0, 0.8, 41), lambda s: (1 - 2 * s) ** 2 + s**2, t, labels, B)
    return (
        "Left: as the new unknown takes a share $t$, the old one gives up $2t$. Right: the squared length "
        "falls from 1 to a lowest point, and then rises again."
    )


def _weight(name: str, first: float, coupling: float, second: float) -> tuple[np.ndarray, str]:
    W = np.array([[first, coupling], [coupling, second]], float)
    return W, f"${name}$ = [{first:g} {coupling:g}; {coupling:g} {second:g}]"


@picture(9, 3.2)
def unit_ellipses(figure: Figure) -> str:
    for ax, entries in zip(figure.subplots(1, 3), [(1, 0, 1), (1, 0, 4), (2, 1, 2)], strict=True):
        W, title = _weight("W", *entries)
        ellipse(plane(ax, (-1.3, 1.3), (-1.3, 1.3), UNKNOWNS, title), W, ORIGIN, (W[0, 0] ** -0.5, 0), INK)
    return (
        "The vectors of length 1 under three weights: a circle, an ellipse flattened in the costly "
        "direction $x_2$, and a tilted ellipse."
    )


@picture(7.5, 4.5, second=("m₂₂", 3.0, 1, 9, 0.5), coupling=("m₁₂", 0.0, -0.9, 0.9, 0.1))
def weighted_closest(figure: Figure, second: float, coupling: float) -> str:
    a, b, (M, title) = np.array([[1.0], [1]]), np.array([[3.0], [1]]), _weight("M", 1, coupling, second)
    x = pinv(a, M) @ b
    ax = plane(figure.subplots(), (-1.5, 7), (-1.2, 3.8), DATA, f"{title} gives $x$ = {x.item():.2f}")
    line(ax, ORIGIN, a, "column space")
    ellipse(ax, np.eye(2), b, a @ pinv(a) @ b, DIM, "no weight", ":")
    ellipse(ax, M, b, a @ x, C, "equally far, measured with $M$")
    point(ax, b, "b")
    point(ax, a @ x, "Ax", D, (-8, 8))
    arrow(ax, a @ x, b, "error", C, text="")
    legend(figure)
    return (
        "An ellipse about $b=(3,1)$ grows until it touches the column space. With no weight it is the "
        "dotted circle, which touches at $x=2$. Weighting the second reading pulls $x$ towards 1."
    )


@picture(7.5, 4.5, second=("n₂₂", 4.0, 1, 40, 0.5), coupling=("n₁₂", 0.0, -0.9, 0.9, 0.1))
def weighted_shortest(figure: Figure, second: float, coupling: float) -> str:
    A, (N, title) = np.array([[1.0, 2]]), _weight("N", 1, coupling, second)
    x = 5 * pinv(A, N=N)
    ax = plane(figure.subplots(), (-6, 7), (-3, 5), UNKNOWNS, f"{title} gives $x$ = {pair(x)}")
    line(ax, x, (2, -1), "solutions of $x_1+2x_2=5$")
    ellipse(ax, np.eye(2), ORIGIN, 5 * pinv(A), DIM, "no weight", ":")
    ellipse(ax, N, ORIGIN, x, D, "equally long, measured with $N$")
    arrow(ax, ORIGIN, x, "arrow", D, text="")
    point(ax, x, "x", D)
    legend(figure)
    return (
        "An ellipse about the origin grows until it touches the line of solutions. With no weight it is the "
        "dotted circle, which touches at $(1,2)$. Making $x_2$ costly moves the point of contact towards "
        "the $x_1$ axis."
    )
