"""A regression, and an arm with a joint to spare."""

import math
from itertools import accumulate

import sympy as sp

from gilab.api import pinv
from gilab.course.figures.strokes import floats
from gilab.course.scenes.diagram import Diagram
from gilab.course.scenes.expressions import pick, span, vector
from gilab.course.scenes.panel import INK, ORIGIN, B, D, Panel
from gilab.course.scenes.scene import Scene
from gilab.runs import Run

REGRESSORS = ["constant", "prices", "GNP", "unemployed", "armed forces", "population", "year"]
LINKS = [vector(1, 2), vector(2, 0), vector(1, -1)]  # at the start
HAND = vector(4, 1)
# The Jacobian loses rank only when the links lie in one line, with the hand at 5.65 or within 2.83 of the
# shoulder. The hand keeps to a convex region between the two, so no straight path meets such a pose.
NEAREST, REACH = 3, 5.4
ANY_JACOBIAN = sp.Matrix(2, 3, sp.symbols("j:6", real=True))
ANY_MASSES = sp.Matrix(3, 3, lambda i, j: sp.Symbol(f"n{min(i, j)}{max(i, j)}", real=True))


def regression(run: Run, b: sp.Matrix) -> Diagram:
    """The fit to Longley's data after each column."""
    import numpy as np

    scene, A = Scene(), run.problem.A.export()
    k = scene.variable("k", 3, span(1, 7, 1), slider="columns $k$")
    fits = np.array([floats(A[:, : step.k] * (step.X * b)).ravel() / 1000 for step in run.steps])
    data, years = floats(b).ravel() / 1000, floats(A[:, 6]).ravel()
    misses = np.sqrt(np.mean((fits - data) ** 2, axis=1)).tolist()
    plot = scene.add(Panel((1946, 1963), (59, 72), ("year", "employed, in millions"), shape=1.35))
    plot.path([(year, pick(k, fit.tolist())) for year, fit in zip(years, fits.T, strict=True)], D, name="fit")
    for year, employed in zip(years, data, strict=True):
        plot.dot((year, employed), size=0.75)
    plot.say(f"the fit with {scene.number(k)} of the columns")
    names = {float(j): name for j, name in enumerate(REGRESSORS, 1)}
    bars = scene.add(Panel((0, 4.6), (7.6, 0.4), ("typical error, in millions", ""), shape=0.85, y_ticks=names))
    for j, miss in enumerate(misses, 1):
        bars.box((0, j - 0.35), (miss, j + 0.35), fill=0.3, width=0)
        bars.label((miss, j), f"{miss:.2f}", side="e")
    bars.box((0, k - 0.35), (pick(k, misses), k + 0.35), D, fill=1, width=0, name="miss")
    return Diagram(
        scene,
        "Employment from 1947 to 1962 as dots, and the fit from the first $k$ columns as a line. The bars give "
        "the typical (root mean square) error after each column is added.",
        tour=[{k: j} for j in (1, 2, 3, 4, 5, 6, 7)],
    )


def shared_coefficient(A: sp.Matrix, b: sp.Matrix) -> Diagram:
    """How two coefficients of Longley's fit are shared with an eighth column, the sum of their columns."""
    scene = Scene()
    cost = scene.variable("cost", 2, span(0.25, 12, 0.25), slider="cost $n_{88}$ of the new column")
    exact = pinv(A, N=sp.diag(sp.eye(7), cost), arithmetic="exact") * b
    x = exact.applyfunc(lambda entry: sp.cancel(entry).evalf(17))
    names = {3.0: REGRESSORS[3], 4.0: REGRESSORS[4]}
    bars = scene.add(Panel((-2.9, 0.05), (4.75, 2.3), ("coefficient", ""), shape=2.6, y_ticks=names))
    bars.say(f"the new column costs {scene.number(cost)}, and each of the others 1")
    for j in (3, 4):
        total, first = x[j] + x[7], j == 3
        new, own = ("carried by the new column, $x_8$", "by its own, $x_4$ or $x_5$") if first else ("", "")
        bars.box((0, j - 0.25), (x[7], j + 0.25), B, fill=0.4, width=1, key=new, name="new")
        bars.box((x[7], j - 0.12), (total, j + 0.12), D, fill=0.4, width=1, key=own, dash="dashed")
        bars.path([(total, j - 0.33), (total, j + 0.33)], INK, name="total")
        bars.label((x[7] / 2, j - 0.2), scene.number(x[7]), B, "n")
        bars.label((x[7] + x[j] / 2, j + 0.2), scene.number(x[j]), D, "s")
        bars.label((sp.Min(total, x[7]), j), f"total {scene.number(total)}", INK, "w")
    return Diagram(
        scene,
        "Each regressor’s total effect, marked by an upright line, is the new column’s coefficient (the thick "
        "bar) plus its own (the thin bar).",
        tour=[{cost: 6}, {cost: 12}, {cost: 0.25}],
    )


def _joints(turns: list[sp.Symbol]) -> list[sp.Matrix]:
    """The shoulder, elbow, wrist and hand, when each joint has turned so far from the start."""
    links = (
        sp.rot_ccw_axis3(angle)[:2, :2] * link for angle, link in zip(accumulate(turns), LINKS, strict=True)
    )
    return list(accumulate(links, initial=vector(*ORIGIN)))


def _speeds(turns: list[sp.Symbol], velocity: sp.Matrix, mass: sp.Symbol | None) -> sp.Matrix:
    """The joint speeds that give the hand this velocity: the shortest, or with a mass those of least energy."""
    J_elbow, J_wrist, J = (joint.jacobian(turns) for joint in _joints(turns)[1:])
    entries = dict(zip(ANY_JACOBIAN, J, strict=True))
    if mass is None:
        return sp.Matrix(pinv(ANY_JACOBIAN)).xreplace(entries) * velocity
    N = mass * J_elbow.T * J_elbow + J_wrist.T * J_wrist + J.T * J
    entries |= zip(ANY_MASSES, N, strict=True)
    return sp.Matrix(pinv(ANY_JACOBIAN, N=ANY_MASSES)).xreplace(entries) * velocity


def arm() -> Diagram:
    """An arm with three joints that follows its hand, by the plain inverse and by the weighted one."""
    scene = Scene()
    x, y = scene.variable("x", 4, span(NEAREST, REACH, 0.05)), scene.variable("y", 1, span(-1, 3, 0.05))
    mass = scene.variable("mass", 4, span(1, 20, 1), slider="elbow’s mass")
    scene.require(x**2 + y**2 <= REACH**2)
    rim = [(math.sqrt(REACH**2 - height**2), height) for height in span(-1, 3, 0.25)]
    arms = ("plain", "no weight", None, D), ("heavy", "mass matrix as weight", mass, B)
    for side, title, weighed, colour in arms:
        turns = list(sp.symbols(f"{side}:3", real=True))
        scene.rates |= zip(turns, _speeds(turns, vector(x, y) - HAND, weighed), strict=True)
        joints = _joints(turns)
        room = scene.add(Panel((-0.9, 6.1), (-1.3, 4.5), title=title))
        room.path([(NEAREST, -1), *rim, (NEAREST, 3), (NEAREST, -1)], fill=0.07, width=1, opacity=0.4)
        room.path(_joints([0, 0, 0]), width=7, opacity=0.25)
        room.path([HAND, (x, y)], INK, dash="dotted", width=1.5)
        room.path([(-0.35, -0.45), ORIGIN, (0.35, -0.45), (-0.35, -0.45)], fill=0.5, width=1)
        room.path(joints, colour, width=7, opacity=0.75, name="arm")
        room.label((0.3, -0.3), "shoulder", INK, "e")
        room.dot(joints[1], size=mass ** (1 / 3), name="elbow")
        room.label(joints[1], "elbow", INK, "nw")
        room.dot(joints[2], "wrist", INK, "n")
        room.dot(joints[3])
        room.label(joints[3] + vector(0.25, 0), "hand", INK, "e")
        room.handle((x, y), "the hand", x, y, snaps=[{x: HAND[0], y: HAND[1]}])
        degrees = (scene.number(turn * 180 / math.pi, 0) for turn in turns)
        room.say(f"the joints have turned by {'°, '.join(degrees)}°")
    return Diagram(
        scene,
        "Two copies of one arm start in the pale pose, and the hand goes in a straight line to a point in the "
        "shaded region. At each instant the joints turn at the speeds that each inverse gives.",
        still={x: 3.2, y: 2.8},
        tour=[{x: 3.2, y: 2.8}, {x: 3.2, y: 2.8, mass: 20}, {x: 5.2, y: 1}, {x: 3.2, y: -0.8}],
    )
