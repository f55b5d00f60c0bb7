"""Weights."""

import sympy as sp

from gilab.exercises.common import Bank, closest, inverse_of, shortest, weight
from gilab.marking.kinds import Example
from gilab.runs import pinv


def _steers_to_the_target(N: object) -> str | None:
    x = 5 * pinv("1 2", None, weight(N, 2))
    if x == sp.Matrix([4, sp.S.Half]):
        return None
    turned = 5 * pinv("1 2", None, weight(N, 2).inv()) == sp.Matrix([4, sp.S.Half])
    question = (
        "It works the wrong way round: which unknown should cost more?"
        if turned
        else "Is the x that you want N-orthogonal to (2, −1)?"
    )
    return f"This weight chooses x = ({x[0]}, {x[1]}). {question}"


BANK: Bank = {
    "3.1": lambda: closest("1; 1; 1", "2; 3; 7", "Solve a*M(b − ax) = 0.", M="1 0 0; 0 1 0; 0 0 2"),
    "3.2": lambda: shortest("1 1", "6", "Make x N-orthogonal to the null space.", N="2 1; 1 3"),
    "3.3": lambda: inverse_of(
        "1 1; 1 1", "4 0; 0 1", "3 0; 0 1", hint="First find the best sum x₁ + x₂, then share it out."
    ),
    "3.4": lambda: Example(_steers_to_the_target),
}
