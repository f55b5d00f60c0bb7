"""An inverse that grows."""

from itertools import product

import sympy as sp

from gilab.course.figures.strokes import counting, minus
from gilab.course.scenes.diagram import Diagram
from gilab.course.scenes.panel import DIM, B, Panel
from gilab.course.scenes.scene import Scene
from gilab.runs import Run


def _written(entry: sp.Expr | complex) -> str:
    if isinstance(entry, sp.Expr):
        return minus(entry).replace("**", "^")
    return minus(f"{entry:z.3g}")


def growth(run: Run) -> Diagram:
    """X_1, X_2, ... side by side, for a small exact run."""
    scene, (m, n) = Scene(), run.problem.A.shape
    longest = max(len(_written(x)) for step in run.steps for x in sp.flatten(step.X))
    # Together the panels fill the page's width, and each has room for its entries.
    shape = max(3.5 / n, m * (longest + 1) / 17)
    for step in run.steps:
        k, branch = step.k, "independent" if step.independent else "dependent"
        labels, title = ("column", "row" if k == 1 else ""), f"$X_{{{k}}}$ ($a_{{{k}}}$ {branch})"
        panel = scene.add(
            Panel((0.45, m + 0.55), (n + 0.55, 0.45), labels, title, shape, counting(1, m), counting(1, n))
        )
        for i, j in product(range(k), range(m)):
            corners = (j + 0.53, i + 0.53), (j + 1.47, i + 1.47)
            if i == k - 1:
                panel.box(*corners, B, fill=0.3, width=1.5, name="new")
            elif step.X[i, j] != run.step(k - 1).X[i, j]:
                panel.box(*corners, DIM, fill=0.3, width=0, name="corrected")
            else:
                panel.box(*corners, DIM, fill=0.07, width=0, name="kept")
            panel.label((j + 1, i + 1), _written(step.X[i, j]))
    return Diagram(
        scene,
        "The inverse after each column. Every step adds one row at the bottom (framed, on pink) and "
        "corrects entries above it (on the stronger grey).",
    )
