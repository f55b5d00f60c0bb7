"""Closest points and shortest solutions, with and without weights (lessons 01 to 03)."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from gilab.figures.canvas import (
    DIM,
    INK,
    B,
    C,
    D,
    Picture,
    arrow,
    ellipse,
    floats,
    legend,
    line,
    pair,
    plane,
    point,
    slider,
)
from gilab.runs import greville, pinv

ORIGIN = (0, 0)
UNKNOWNS, DATA = ("$x_1$", "$x_2$"), ("first entry", "second entry")


def cost_curve(ax: Any, grid: Any, cost: Any, now: float, labels: tuple[str, str], colour: str) -> None:
    ax.plot(grid, [cost(t) for t in grid], color=DIM, gid="cost")
    point(ax, (now, cost(now)), "now", colour, (0, 10), f"{cost(now):.2f}")
    ax.set(xlabel=labels[0], ylabel=labels[1])


def closest_point() -> Picture:
    a, b = np.array([2.0, 1]), np.array([1.0, 3])

    def draw(figure: Figure, x: float) -> None:
        left, right = figure.subplots(1, 2)
        plane(left, (-2, 5), (-1.2, 4.2), DATA)
        line(left, ORIGIN, a, "column space: every $Ax$")
        point(left, b, "b")
        point(left, a * x, "Ax", D, (6, -16))
        arrow(left, a * x, b, "b-Ax", C)
        left.set_title(
            "the error meets the line at "
            f"{np.degrees(np.arccos(a @ (b - a * x) / np.linalg.norm(a) / np.linalg.norm(b - a * x))):.0f}°"
        )
        cost_curve(
            right,
            np.linspace(-0.5, 2.3, 57),
            lambda t: np.sum((b - a * t) ** 2),
            x,
            ("$x$", r"squared error $\Vert b-Ax\Vert^2$"),
            C,
        )
        legend(figure)

    return Picture(
        draw,
        "Left: $Ax$ slides along a line that misses $b$. Right: the squared error is a parabola in $x$, "
        "lowest where the error stands at a right angle to the line.",
        x=slider("x", 1.8, -0.5, 2.3, 0.1),
    )


def shortest_solution() -> Picture:
    def solution(x_2: float) -> np.ndarray:
        return np.array([5 - 2 * x_2, x_2])

    def draw(figure: Figure, x_2: float) -> None:
        left, right = figure.subplots(1, 2)
        plane(left, (-3.5, 5.5), (-2.5, 4.5), UNKNOWNS)
        line(left, solution(0), (2, -1), "solutions of $x_1+2x_2=5$")
        line(left, ORIGIN, (2, -1), "null space", ":")
        ellipse(left, np.eye(2), ORIGIN, solution(x_2), D, "as long as $x$")
        arrow(left, ORIGIN, solution(x_2), "x", D, (4, -16))
        left.set_title(f"$x$ = {pair(solution(x_2))}")
        cost_curve(
            right,
            np.linspace(0, 3.6, 37),
            lambda t: np.sum(solution(t) ** 2),
            x_2,
            ("$x_2$", r"squared length $\Vert x\Vert^2$"),
            D,
        )
        legend(figure)

    return Picture(
        draw,
        "Left: the solutions form a line parallel to the null space, and a circle about the origin passes "
        "through the chosen one. Right: its squared length, lowest where the circle only touches the line.",
        x_2=slider("x₂", 1.0, 0, 3.6, 0.1),
    )


def round_trip(A: Any, X: Any, b: Any = ((3,), (1,))) -> Picture:
    """What X makes of b, for a real 2×2 matrix A of rank 1."""
    best, A, X, b = floats(pinv(A)), floats(A), floats(X), floats(b)
    U, _, V = np.linalg.svd(A)
    x = X @ b

    def draw(figure: Figure) -> None:
        left, right = figure.subplots(1, 2)
        plane(left, (-0.8, 4.4), (-0.6, 3.6), DATA).set_title("data: is $Ax$ as close to $b$ as it can be?")
        line(left, ORIGIN, U[:, 0], "column space")
        left.plot(
            *(A @ best @ b), "o", markersize=16, markerfacecolor="none", color=INK, label="the best point"
        )
        point(left, b, "b")
        point(left, A @ x, "Ax", D, (-12, 8))
        arrow(left, A @ x, b, "error", C, (6, 6), "error")
        plane(right, (-0.6, 2.8), (-0.45, 2.3), UNKNOWNS).set_title("unknowns: is $x$ the shortest best fit?")
        line(right, best @ b, V[1], "every $x$ that fits best", "--")
        right.plot(*(best @ b), "o", markersize=16, markerfacecolor="none", color=INK)
        point(right, x, "x=Xb", D, (10, 8))
        if not np.allclose(X @ A @ x, x):
            arrow(right, x, X @ A @ x, "XAx", B, (-8, -14), "second trip")
        legend(figure)

    description = (
        f"From $b$ = {pair(b)} this $X$ gives $x$ = {pair(x)}, and $Ax$ = {pair(A @ x)}. "
        f"The rings mark the closest point, {pair(A @ best @ b)}, and the shortest $x$ that reaches it, "
        f"{pair(best @ b)}."
    )
    return Picture(draw, description, (8.6, 3.7))


def split_column() -> Picture:
    earlier = np.array([[2.0, 0], [0, 1], [0, 0]])

    def draw(figure: Figure, height: float, turn: int) -> None:
        a = np.array([3.0, 2, height])
        step = greville(np.column_stack([earlier, a])).step(3)
        reached = (earlier @ step.d).ravel()
        ax: Any = figure.add_subplot(projection="3d", computed_zorder=False)
        ax.plot_surface(*np.meshgrid([0, 3.5], [0, 3]), np.zeros((2, 2)), color=DIM, alpha=0.2, shade=False)
        strokes = [
            (0 * a, earlier[:, 0], "a_1", DIM),
            (0 * a, earlier[:, 1], "a_2", DIM),
            (0 * a, a, "a_3", INK),
        ]
        for tail, head, name, colour in [
            *strokes,
            (0 * a, reached, "A_2d_3", D),
            (reached, reached + step.c.ravel(), "c_3", C),
        ]:
            ax.plot(*np.array([tail, head]).T, color=colour, gid=name, linewidth=3, marker="o", markevery=[1])
            at = (
                (tail + head) / 2 + (0.12, 0, 0)
                if colour == C
                else head + ((-0.3, -0.5, -0.25) if colour == D else (-0.15, 0.1, 0.15))
            )
            ax.text(*at, f"${name}$", color=INK if colour == DIM else colour, fontsize=16)
        ax.set(
            xlim=(0, 3.5),
            ylim=(0, 3),
            zlim=(0, 2.5),
            xlabel="first entry",
            ylabel="second entry",
            zlabel="third entry",
        )
        ax.set(xticks=range(4), yticks=range(4), zticks=range(3))
        ax.set_box_aspect((4.6, 3.6, 2.5), zoom=1.12)
        ax.grid(False)
        ax.view_init(24, turn)
        figure.suptitle(
            f"$d_3$ = {pair(step.d)},   $c_3$ = {pair(step.c)}:   "
            f"{'independent' if step.independent else 'dependent'}"
        )

    description = (
        "The earlier columns $a_1$ and $a_2$ span the grey floor. The new column $a_3$ is its shadow "
        "$A_2d_3$ on that floor, plus an upright leftover $c_3$."
    )
    return Picture(
        draw,
        description,
        (7.4, 4.8),
        height=slider("height of a₃", 2.0, 0, 2.5, 0.25),
        turn=slider("turn the view", -75, -90, 0, 5),
    )


def sharing() -> Picture:
    def draw(figure: Figure, t: float) -> None:
        left, right = figure.subplots(1, 2)
        left.bar_label(left.bar(["$x_1=1-2t$", "$x_2=t$"], [1 - 2 * t, t], color=[D, B], width=0.5), fmt="%.2f")
        left.axhline(0, color=INK, linewidth=1)
        left.set(ylim=(-0.75, 1.15), xlabel="unknown", ylabel="value", title="$x_1+2x_2=1$, whatever $t$ is")
        cost_curve(
            right,
            np.linspace(0, 0.8, 41),
            lambda s: (1 - 2 * s) ** 2 + s**2,
            t,
            ("the new column’s share $t$", r"squared length $\Vert x\Vert^2$"),
            B,
        )

    description = (
        "Left: as the new unknown takes a share $t$, the old one gives up $2t$. Right: the squared length "
        "falls from 1 to a lowest point, and then rises again."
    )
    return Picture(draw, description, (8.6, 3.5), t=slider("share t", 0.1, 0, 0.8, 0.05))


def unit_ellipses() -> Picture:
    weights = [np.eye(2), np.diag([1.0, 4]), np.array([[2.0, 1], [1, 2]])]

    def draw(figure: Figure) -> None:
        for ax, W in zip(figure.subplots(1, 3), weights, strict=True):
            plane(ax, (-1.3, 1.3), (-1.3, 1.3), UNKNOWNS).set_title(
                "$W$ = [{:g} {:g}; {:g} {:g}]".format(*W.ravel())
            )
            ellipse(ax, W, ORIGIN, (1 / np.sqrt(W[0, 0]), 0), INK)

    return Picture(
        draw,
        "The vectors of length 1 under three weights: a circle, an ellipse flattened in the costly "
        "direction $x_2$, and a tilted ellipse.",
        (9, 3.2),
    )


def _weight(second: float, coupling: float) -> np.ndarray:
    return np.array([[1, coupling], [coupling, second]])


def weighted_closest() -> Picture:
    a, b = np.array([[1.0], [1]]), np.array([[3.0], [1]])

    def draw(figure: Figure, second: float, coupling: float) -> None:
        M = _weight(second, coupling)
        x = pinv(a, M) @ b
        ax = plane(figure.subplots(), (-1.5, 7), (-1.2, 3.8), DATA)
        line(ax, ORIGIN, a, "column space")
        ellipse(ax, np.eye(2), b, a @ pinv(a) @ b, DIM, "no weight", ":")
        ellipse(ax, M, b, a @ x, C, "equally far from $b$, by $M$")
        point(ax, b, "b")
        point(ax, a @ x, "Ax", D, (-8, 8))
        arrow(ax, a @ x, b, "error", C, text="")
        ax.set_title(f"$M$ = [1 {coupling:g}; {coupling:g} {second:g}] gives $x$ = {x.item():.2f}")
        legend(figure)

    description = (
        "An ellipse about $b=(3,1)$ grows until it touches the column space. With no weight it is the "
        "dotted circle, which touches at $x=2$. Weighting the second reading pulls $x$ towards 1."
    )
    return Picture(
        draw,
        description,
        (7.5, 4.5),
        second=slider("m₂₂", 3.0, 1, 9, 0.5),
        coupling=slider("m₁₂", 0.0, -0.9, 0.9, 0.1),
    )


def weighted_shortest() -> Picture:
    A = np.array([[1.0, 2]])

    def draw(figure: Figure, second: float, coupling: float) -> None:
        N = _weight(second, coupling)
        x = 5 * pinv(A, N=N)
        ax = plane(figure.subplots(), (-5, 7), (-3, 4.2), UNKNOWNS)
        line(ax, x, (2, -1), "solutions of $x_1+2x_2=5$")
        ellipse(ax, np.eye(2), ORIGIN, 5 * pinv(A), DIM, "no weight", ":")
        ellipse(ax, N, ORIGIN, x, D, "equally long, by $N$")
        arrow(ax, ORIGIN, x, "arrow", D, text="")
        point(ax, x, "x", D)
        ax.set_title(f"$N$ = [1 {coupling:g}; {coupling:g} {second:g}] gives $x$ = {pair(x)}")
        legend(figure)

    description = (
        "An ellipse about the origin grows until it touches the line of solutions. With no weight it is the "
        "dotted circle, which touches at $(1,2)$. Making $x_2$ costly moves the point of contact towards "
        "the $x_1$ axis."
    )
    return Picture(
        draw,
        description,
        (7.5, 4.5),
        second=slider("n₂₂", 4.0, 1, 9, 0.5),
        coupling=slider("n₁₂", 0.0, -0.9, 0.9, 0.1),
    )
