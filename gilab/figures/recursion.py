"""The pieces of one step: c, p, δ and q on the blackboard example (lessons 00, 02, 04 and 05)."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from gilab import examples
from gilab.api.inverses import lm, wang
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
    P,
    arrow,
    cost_curve,
    ellipse,
    floats,
    label,
    legend,
    line,
    minus,
    pair,
    plane,
    point,
)
from gilab.runs import Run


def _block(ax: Any, column: int, row: int, width: int = 1, height: int = 1, **style: Any) -> None:
    """A box around entries of a matrix whose entry (i, j), counted from 0, stands at (j + 1, i + 1)."""
    ax.add_patch(Rectangle((column + 0.53, row + 0.53), width - 0.06, height - 0.06, **style))


@picture(9.4, 3.1)
def growth(figure: Figure, run: Run) -> str:
    """X_1, X_2, ... side by side, for a small exact run."""
    m, n = run.problem.A.shape
    figure.set_figheight(1.1 + 0.5 * n)
    for ax, step in zip(np.ravel(figure.subplots(1, n, sharey=True)), run.steps, strict=True):
        for (i, j), x in np.ndenumerate(np.array(step.X)):
            new = i == step.k - 1
            changed = new or x != run.step(step.k - 1).X[i, j]
            _block(ax, j, i, color=B if new else DIM, alpha=0.3 if changed else 0.07, linewidth=0)
            ax.text(j + 1, i + 1, minus(x), ha="center", va="center", weight="bold" if new else "normal")
        ax.set(xlim=(0.5, m + 0.5), ylim=(n + 0.5, 0.5), xticks=range(1, m + 1), yticks=range(1, n + 1))
        branch = "independent" if step.independent else "dependent"
        ax.set(xlabel="column", title=f"$X_{{{step.k}}}$ ($a_{{{step.k}}}$ {branch})")
    figure.axes[0].set_ylabel("row")
    return (
        "The inverse after each column. Every step adds one row at the bottom (bold, on pink) and "
        "corrects entries above it (on the darker grey)."
    )


@picture(8.4, 3.9)
def weighted_leftover(figure: Figure) -> str:
    A = np.array([[1.0, 1], [1, 0]])
    weights = {"no weight": np.eye(2), "$M$ = [2 −1; −1 1]": floats("2 -1; -1 1")}
    for ax, (title, weight) in zip(figure.subplots(1, 2), weights.items(), strict=True):
        step = wang(A, weight).step(2)
        reached = A[:, :1] @ step.d
        plane(ax, (-0.5, 2.3), (-1.1, 1.5), DATA, f"{title}:  $c$ = {pair(step.c)}")
        line(ax, ORIGIN, A[:, 0], "")
        ellipse(ax, weight, A[:, 1], reached, C)
        arrow(ax, ORIGIN, A[:, 1], "a", INK, (0, -17))
        arrow(ax, ORIGIN, reached, "Ad", D, (-6, 6))
        arrow(ax, reached, reached + step.c, "c", C, (7, 0))
    return (
        "The column $a=(1,0)$ split against the line through $(1,1)$. With no weight a circle about $a$ "
        "finds the nearest point. With $M$ an ellipse finds a different one, so the leftover $c$ changes too."
    )


@picture(8, 4.5, coupling=("first entry of l₃", 1.0, -0.9, 1, 0.1))
def why_p(figure: Figure, coupling: float) -> str:
    A, M, N = map(floats, examples.blackboard())
    N[0, 2] = N[2, 0] = coupling
    step = wang(A[:, :3], M, N[:3, :3]).step(3)
    d, w, z = step.d, step.w, step.d + step.p
    title = f"$l_3$ = {pair((coupling, 0))} gives $p$ = {pair(step.p)}"
    ax = plane(figure.subplots(), (-1.7, 2.7), (-1.05, 1.15), ("$z_1$", "$z_2$"), title)
    line(ax, d, (2, -1), "every $z$ with $A_2z=A_2d_3$")
    ellipse(ax, N[:2, :2], ORIGIN, d, D, "equal cost, ignoring $l_3$", ":")
    ellipse(ax, N[:2, :2], w, z, P, "equal cost, with $l_3$")
    point(ax, w, "w", INK, (-7, -14), marker="x")
    point(ax, d, "d_3", D, (0, 12))
    point(ax, z, "d_3+p", P, (8, 4))
    arrow(ax, d, z, "p", P)
    legend(figure)
    return (
        "Column 3 of the blackboard example. Ellipses about the origin touch the line of equivalent trades at "
        "$d_3$. The border $l_3$ moves their centre to $w$, and the point of contact slides along the line "
        "by $p$."
    )


@picture(7.5, 3.5)
def price_of_a_trade(figure: Figure) -> str:
    A, M, N = examples.blackboard()
    step = wang(A, M, N).step(4)
    d, p, N = map(floats, (step.d, step.p, N))

    def price(s: float) -> float:
        trade = np.append(d + s * p, -1)
        return trade @ N @ trade

    ax, grid = figure.subplots(), np.linspace(-1.4, 3, 45)
    ax.plot(grid, list(map(price, grid)), color=DIM)
    for s, name, colour in ((-1, "d_4-p", INK), (0, "d_4", D), (1, "d_4+p", P)):
        point(ax, (s, price(s)), name, colour, (4, 10), f"${name}$: {price(s):.2f}")
    ax.set(xlabel=r"$s$, in the trade $z=d_4+s\,p$", ylabel="weighted squared length", ylim=(2.8, 5))
    return (
        "Column 4. The squared length of the trade is a parabola in $s$. Its lowest point is at $z=d_4+p$, "
        f"and its height there is $\\delta_4={step.delta}$."
    )


@picture(5.4, 3.6, k=("k", 3, 2, 4, 1))
def border(figure: Figure, k: int) -> str:
    ax, last = figure.subplots(), k - 1
    for (i, j), x in np.ndenumerate(np.array(examples.blackboard()[2])):
        colour = INK if max(i, j) < k else "#bbbbbb"
        ax.text(j + 1, i + 1, minus(x), ha="center", va="center", fontsize=15, color=colour)
    blocks = {
        f"N_{last}": (0, 0, last, last),
        f"l_{k}": (last, 0, 1, last),
        f"l_{k}^*": (0, last, last, 1),
        f"n_{{{k}{k}}}": (last, last, 1, 1),
    }
    for name, place in blocks.items():
        _block(ax, *place, facecolor="#e4e4e4" if name[0] == "l" else "white", edgecolor=INK, gid=name)
        ax.text(place[0] + 0.57, place[1] + 0.57, f"${name}$", va="top", fontsize=13)
    ax.set(xlim=(0.45, 4.55), ylim=(4.55, 0.45), xticks=range(1, 5), yticks=range(1, 5), aspect=0.7)
    ax.set(xlabel="column of $N$", ylabel="row of $N$")
    return (
        "The leading $k\\times k$ block of $N$ is the block before it, a border $l_k$ (shaded) with its "
        "transpose, and a corner $n_{kk}$."
    )


@picture(9.2, 3.9, t=("t", 0.6, -0.1, 0.8, 1 / 30))
def slide_along_q(figure: Figure, t: float) -> str:
    A, L, M = map(floats, examples.blackboard())
    step = lm(A, L, M).step(2)
    start, q, weight = (step.U @ A[:, 0]).ravel(), step.q.ravel(), M[:2, :2]
    x = start - t * q
    left, right = figure.subplots(1, 2, width_ratios=(3, 2))
    plane(left, (-1.5, 2.3), (-1.2, 1.2), UNKNOWNS, f"$x=Ub-tq$ = {pair(x)}")
    line(left, start, q, "every $x$ that fits as well")
    ellipse(left, weight, ORIGIN, x, B, "as long as $x$, measured with $M_2$")
    arrow(left, ORIGIN, q, "q", INK, (-6, -14))
    point(left, start, "Ub", INK, (-4, -18))
    point(left, x, "x", B, (2, 10))
    grid, labels = np.linspace(-0.1, 0.8, 46), ("$t$", "weighted squared length of $x$")
    cost_curve(right, grid, lambda s: (start - s * q) @ weight @ (start - s * q), t, labels, B)
    legend(figure)
    return (
        "Column 2. Left: from the old solution $Ub$, moving against $q$ keeps the fit. Right: the weighted "
        "length is least at the $t$ for which the ellipse only touches the line."
    )


@picture(7, 4.1)
def null_plane(figure: Figure) -> str:
    A, L, M = map(floats, examples.blackboard())
    run = lm(A, L, M)
    old, q, plain = np.append(run.step(2).q, (0, 0)), run.step(4).q.ravel(), np.append(run.step(4).v, -1)

    def flat(x: Any) -> list[float]:
        """Coordinates in which the weight's lengths and angles are the ordinary ones."""
        return [axis @ M @ x / np.sqrt(axis @ M @ axis) for axis in (old, q)]

    labels = "along the old null space", "at right angles to it, by the weight"
    ax = plane(figure.subplots(), (-1.9, 2.5), (-0.4, 2.2), labels)
    line(ax, ORIGIN, (1, 0), "")
    arrow(ax, ORIGIN, flat(old), "old", DIM, (0, -18), "the old null vector (2, −1, 0, 0)")
    arrow(ax, ORIGIN, flat(plain), "(v,-1)", D, (-8, 0))
    arrow(ax, flat(plain), flat(q), "(p,0)", P, (0, 10))
    arrow(ax, ORIGIN, flat(q), "q", INK, (8, 0))
    ax.plot([0.15, 0.15, 0], [0, 0.15, 0.15], color=INK, linewidth=1)
    label(ax, flat(q), f"squared length {q @ M @ q:.0f}", INK, (10, -6), 12)
    return (
        "The null space of the blackboard matrix is a plane, drawn so that the weight’s right angles look "
        "right. The vector $(v,-1)$ leans over the old null space. Adding $(p,0)$ stands it upright, and "
        "the result is $q$."
    )
