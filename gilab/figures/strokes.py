"""The few strokes that the figures share."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import sympy as sp
from matplotlib.figure import Figure

from gilab.reading.given import Given
from gilab.scenes.formulas import Position
from gilab.scenes.panel import Panel
from gilab.scenes.scene import Scene

UNKNOWNS, DATA = ("$x_1$", "$x_2$"), ("first entry", "second entry")
PLAIN = sp.eye(2)  # no weight


def floats(x: Any) -> np.ndarray:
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
