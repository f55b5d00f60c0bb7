"""An arm with a joint to spare, steered by two inverses (lesson 11)."""

import math
from itertools import accumulate

import sympy as sp

from gilab.figures.canvas import Diagram
from gilab.runs import pinv
from gilab.scenes.formulas import span, vector
from gilab.scenes.panel import INK, ORIGIN, B, D, Panel
from gilab.scenes.scene import Scene

LINKS = [vector(1, 2), vector(2, 0), vector(1, -1)]  # at the start
HAND = vector(4, 1)
# The Jacobian loses rank only when the links lie in one line, with the hand at 5.65 or within 2.83 of the
# shoulder. The hand keeps to a convex region between the two, so no straight path meets such a pose.
NEAREST, REACH = 3, 5.4
ANY_JACOBIAN = sp.Matrix(2, 3, sp.symbols("j:6", real=True))
ANY_MASSES = sp.Matrix(3, 3, lambda i, j: sp.Symbol(f"n{min(i, j)}{max(i, j)}", real=True))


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
        return pinv(ANY_JACOBIAN).xreplace(entries) * velocity
    N = mass * J_elbow.T * J_elbow + J_wrist.T * J_wrist + J.T * J
    entries |= zip(ANY_MASSES, N, strict=True)
    return pinv(ANY_JACOBIAN, N=ANY_MASSES).xreplace(entries) * velocity


def arm() -> Diagram:
    scene = Scene()
    x, y = scene.variable("x", 4, span(NEAREST, REACH, 0.05)), scene.variable("y", 1, span(-1, 3, 0.05))
    mass = scene.variable("mass", 4, span(1, 20, 1), slider="elbow’s mass")
    scene.require(x**2 + y**2 <= REACH**2)
    rim = [(math.sqrt(REACH**2 - height**2), height) for height in span(-1, 3, 0.25)]
    arms = ("plain", "no weight", None, D), ("heavy", "mass matrix as weight", mass, B)
    for side, title, weighed, colour in arms:
        turns = list(sp.symbols(f"{side}:3", real=True))
        for turn, speed in zip(turns, _speeds(turns, vector(x, y) - HAND, weighed), strict=True):
            scene.flow(turn, 0, speed)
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
        room.dot(joints[3], "hand", INK, "e")
        room.handle((x, y), "the hand", x, y, snaps=[{x: HAND[0], y: HAND[1]}])
        room.say(f"the shoulder has turned by {scene.number(abs(turns[0]) * 180 / math.pi, 0)}°")
    return Diagram(
        scene,
        "Two copies of one arm start in the pale pose, and the hand goes in a straight line to a point in the "
        "shaded region. At each instant the joints turn at the speeds that each inverse gives.",
        still={x: 3.2, y: 2.8},
        tour=[{x: 3.2, y: 2.8}, {x: 3.2, y: 2.8, mass: 20}, {x: 5.2, y: 1}, {x: 3.2, y: -0.8}],
    )
