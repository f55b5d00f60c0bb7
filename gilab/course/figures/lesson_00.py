"""An inverse that grows, and for the refresher a weight that stops being one."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import sympy as sp

from gilab.core.runs import Run
from gilab.course.figures.strokes import UNKNOWNS, minus
from gilab.teaching.live.canvas import Diagram, chart
from gilab.teaching.scenes.formulas import span, vector
from gilab.teaching.scenes.panel import DIM, B, D, Panel
from gilab.teaching.scenes.scene import Scene

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def _block(ax: Axes, column: int, row: int, width: int = 1, height: int = 1, **style: Any) -> None:
    """A box around entries of a matrix whose entry (i, j), counted from 0, stands at (j + 1, i + 1)."""
    from matplotlib.patches import Rectangle

    ax.add_patch(Rectangle((column + 0.53, row + 0.53), width - 0.06, height - 0.06, **style))


@chart(9.4, 3.1)
def growth(figure: Figure, run: Run) -> str:
    """X_1, X_2, ... side by side, for a small exact run."""
    import numpy as np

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


def definiteness() -> Diagram:
    scene = Scene()
    h = scene.variable("h", 0.5, span(-1.5, 1.5, 0.05), slider="$h$")
    plane = scene.add(Panel((-3.6, 3.6), (-2.4, 2.4), UNKNOWNS))
    # Along the diagonals the form is (1 + h) s² + (1 − h) t², so each half of the curve is a graph over t.
    near, far, turn = 1 + abs(h), 1 - abs(h), sp.Piecewise((1, h >= 0), (-1, True))
    reach = sp.Piecewise((1 / sp.sqrt(far), far > 1e-9), (6, True))
    for side in (1, -1):

        def point(angle: sp.Expr, side: int = side) -> sp.Matrix:
            t = reach * sp.sin(angle)
            s = side * sp.sqrt(abs(1 - far * t**2) / near)
            return vector(s + t, turn * (s - t)) / math.sqrt(2)

        plane.curve(point, (-math.pi / 2, math.pi / 2), D, name="level")
    verdict = scene.words(far > 1e-9, "positive definite", "not positive definite")
    plane.say(f"$W$ = {scene.matrix(sp.Matrix([[1, h], [h, 1]]))} is {verdict}")
    return Diagram(scene, "The points $x$ with $x^*Wx=1$.", tour=[{h: 0.9}, {h: 1}, {h: 1.3}, {h: -0.5}])
