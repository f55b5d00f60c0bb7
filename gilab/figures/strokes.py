"""The few strokes that the figures share."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from gilab.display import COLOURS
from gilab.reading.arguments import Given

D, C, P, B, DIM = (COLOURS[role] for role in ("d", "c", "p", "b", "dim"))
INK = "#222222"
ORIGIN = (0, 0)
UNKNOWNS, DATA = ("$x_1$", "$x_2$"), ("first entry", "second entry")
Pair = tuple[float, float]


def floats(x: Any) -> np.ndarray:
    return np.array(Given("the matrix", x).approximately(), float)


def plane(ax: Any, x: Pair, y: Pair, labels: tuple[str, str], title: str = "") -> Any:
    """Axes to equal scale, so that right angles look right."""
    ax.set(xlim=x, ylim=y, xlabel=labels[0], ylabel=labels[1], aspect="equal", title=title)
    ax.axhline(0, color="#dddddd", linewidth=1, zorder=0)
    ax.axvline(0, color="#dddddd", linewidth=1, zorder=0)
    return ax


def label(ax: Any, at: Any, text: str, colour: str = INK, offset: Pair = (7, 6), size: int = 13) -> None:
    align = "left" if offset[0] > 0 else "right" if offset[0] < 0 else "center"
    box = {"facecolor": "white", "edgecolor": "none", "alpha": 0.7, "pad": 0.5}
    ax.annotate(
        text, at, offset, textcoords="offset points", color=colour, ha=align, fontsize=size, bbox=box, zorder=4
    )


def point(
    ax: Any,
    at: Any,
    name: str,
    colour: str = INK,
    offset: Pair = (7, 6),
    text: str | None = None,
    marker: str = "o",
) -> None:
    """`name` is the mark's id, by which the tests find it, and its label unless `text` is given."""
    ax.plot(*np.ravel(at), marker, color=colour, markersize=8, gid=name, zorder=5)
    label(ax, np.ravel(at), f"${name}$" if text is None else text, colour, offset)


def arrow(
    ax: Any, tail: Any, head: Any, name: str, colour: str = INK, offset: Pair = (7, 6), text: str | None = None
) -> None:
    tail, head = np.ravel(tail), np.ravel(head)
    ax.plot(*np.array([tail, head]).T, alpha=0, gid=name)
    style = {"arrowstyle": "-|>", "color": colour, "linewidth": 2.4, "shrinkA": 0, "shrinkB": 0}
    ax.annotate("", head, tail, arrowprops=style, zorder=3, annotation_clip=False)
    label(ax, (tail + head) / 2, f"${name}$" if text is None else text, colour, offset)


def line(ax: Any, through: Any, direction: Any, name: str, style: str = "-", colour: str = DIM) -> None:
    through, far = np.ravel(through), 50 * np.ravel(direction) / np.linalg.norm(direction)
    ax.plot(*np.transpose([through - far, through + far]), style, color=colour, label=name, zorder=1)


def ellipse(
    ax: Any, weight: Any, centre: Any, through: Any, colour: str, name: str = "", style: str = "-"
) -> None:
    """All the points as far from the centre as `through` is, in the weight's norm."""
    centre = np.ravel(centre)
    gap, turn = np.ravel(through) - centre, np.linspace(0, 2 * np.pi, 200)
    unit = np.linalg.solve(np.linalg.cholesky(weight).T, [np.cos(turn), np.sin(turn)])
    points = np.sqrt(gap @ weight @ gap) * unit + centre[:, None]
    ax.plot(*points, style, color=colour, linewidth=1.4, label=name or None, gid="ellipse", zorder=2)


def cost_curve(ax: Any, grid: Any, cost: Any, now: float, labels: tuple[str, str], colour: str) -> None:
    ax.plot(grid, [cost(t) for t in grid], color=DIM, gid="cost")
    rising = cost(now + 1e-6) > cost(now)  # the label goes on the side that the curve leaves free
    point(ax, (now, cost(now)), "now", colour, (-5 if rising else 5, 10), f"{cost(now):.2f}")
    ax.set(xlabel=labels[0], ylabel=labels[1])


def legend(figure: Figure, columns: int = 3) -> None:
    figure.legend(loc="outside lower center", ncols=columns, frameon=False)


def minus(x: Any) -> str:
    """As text, with true minus signs."""
    return str(x).replace("-", "−")


def pair(x: Any) -> str:
    return minus("(" + ", ".join(f"{round(value, 2) + 0:g}" for value in np.ravel(x)) + ")")
