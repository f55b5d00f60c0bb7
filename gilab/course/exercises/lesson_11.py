"""Applications."""

from dataclasses import replace

import sympy as sp

from gilab import examples
from gilab.api import greville, lm, pinv
from gilab.catalogue import WANG
from gilab.course.exercises.common import Bank, as_list, plainly, saying, shortest
from gilab.marking.kinds import Value
from gilab.marking.working import quantity, worked
from gilab.matrices.reading.from_text import matrix

J, J_WRIST, J_ELBOW = map(matrix, ("-1 1 1; 4 3 1", "-2 0 0; 3 2 0", "-2 0 0; 1 0 0"))


def _masses(elbow: int) -> sp.Matrix:
    return elbow * J_ELBOW.T * J_ELBOW + J_WRIST.T * J_WRIST + J.T * J


def _coefficient_of_gnp() -> Value:
    A, y = examples.longley()
    fits = [step.X * y for step in greville(A).steps]
    others = {
        f"That is with {k} regressors. At which step should you stop?": fits[k - 1][2] for k in range(4, 8)
    }
    others |= {
        f"That is the coefficient of {name}. Do indices start at 0 or at 1?": fits[2][j]
        for j, name in enumerate(("the constant", "the prices"))
    }
    return plainly(fits[2][2], "Multiply run.step(3).X by y. Indices start at 0.", others, 0.001)


def _joint_speeds() -> Value:
    others = {
        "That is for the old mass of 4 at the elbow. Did you build N again?": pinv(J, None, _masses(4))[:, 1],
        "That moves the hand sideways. Which y is straight up?": pinv(J, None, _masses(20))[:, 0],
    }
    hint = "Build N with 20 in place of 4, and give it as the column weight."
    return replace(shortest(J, "0; 1", hint, _masses(20), others), tolerance=0.005, says="yes")


BANK: Bank = {
    "coefficient-of-gnp": lambda: saying("opposite", _coefficient_of_gnp()),
    "share-at-least-cost": lambda: shortest(
        "1 1", "6", "The two must add up to 6, at the least cost.", N="1 0; 0 2"
    ),
    "joint-speeds": _joint_speeds,
    "constrained-motion": lambda: worked(
        "X = N^-1 A' (A N^-1 A')^-1; x = f + X (y - A f)",
        {"A": "1 1", "y": "0", "f": "1; 1", "N": "3 0; 0 1"},
        "Here A = [1 1], and y − A x_free = −2.",
        {"A x = y": "With this x the rope changes its length: x₁ + x₂ is not 0."},
        letters={"f": "x_free"},
        otherwise="The rope is obeyed, but the free accelerations have been changed by more than they need be.",
    ),
    "add-a-regressor": lambda: as_list(
        worked(
            "x = y - d t",
            {"y": "5; 2", "d": "1; -3", "t": "1/2"},
            "The old unknowns give up d for each unit of the new one.",
            letters={"x": "the new coefficients", "y": "the old coefficients", "d": "d_3", "t": "½"},
        )
    ),
    "cost-of-self-motion": lambda: quantity(
        lm("0 1 1; 3 2 0", None, [9, 2, 1]),
        3,
        "denominator",
        "Solve J q = 0 with −1 as the last entry.",
        notation=WANG,
        known=("v", "w", "p", "q"),  # q is found directly, with no v or p
    ),
}
