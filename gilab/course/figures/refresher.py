"""A weight that stops being one."""

import math

import sympy as sp

from gilab.course.figures.strokes import UNKNOWNS
from gilab.course.scenes.diagram import Diagram
from gilab.course.scenes.expressions import span, vector
from gilab.course.scenes.panel import D, Panel
from gilab.course.scenes.scene import Scene


def definiteness() -> Diagram:
    """The points of weighted length 1, while an entry off the diagonal grows until W is no weight."""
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
