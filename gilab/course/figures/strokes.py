"""The few strokes that the figures share."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import sympy as sp

from gilab.core.reading.from_python import Given, MatrixLike
from gilab.teaching.scenes.formulas import Position
from gilab.teaching.scenes.panel import Panel
from gilab.teaching.scenes.scene import Scene

if TYPE_CHECKING:
    import numpy as np
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

UNKNOWNS, DATA = ("$x_1$", "$x_2$"), ("first entry", "second entry")
PLAIN = sp.eye(2)  # no weight


def floats(x: MatrixLike) -> np.ndarray:
    import numpy as np

    return np.array(Given("the matrix", x).approximately(), float)


def cost_curve(
    scene: Scene, panel: Panel, t: sp.Symbol, cost: sp.Expr, colour: str, name: str, snaps: Sequence[Position]
) -> None:
    """The cost against the variable t, with a handle where t is now."""
    panel.curve(lambda s: (s, cost.xreplace({t: s})), panel.x, name="cost")
    panel.dot((t, cost), scene.number(cost), colour, "n", name="now")
    panel.handle((t, cost), name, t, colour=colour, snaps=snaps)


def legend(figure: Figure, columns: int = 3) -> None:
    figure.legend(loc="outside lower center", ncols=columns, frameon=False)


def minus(x: object) -> str:
    """As text, with true minus signs."""
    return str(x).replace("-", "−")


def table_of_marks(
    ax: Axes, marks: dict[tuple[int, int], tuple[str, str]], columns: list[str], rows: list[str]
) -> None:
    """A table of marks, each a sign and a colour, so that colour is never the only signal."""
    import numpy as np

    for (j, i), (sign, colour) in marks.items():
        ax.text(j, i, sign, color=colour, ha="center", va="center", fontsize=16, gid=f"{j} {i}")
    ax.set_xticks(range(len(columns)), columns)
    ax.set_yticks(range(len(rows)), rows)
    ax.set(xlim=(-0.5, len(columns) - 0.5), ylim=(len(rows) - 0.5, -0.5))
    ax.hlines(np.arange(len(rows)) + 0.5, -0.5, len(columns), color="#e4e4e4", linewidth=1)
