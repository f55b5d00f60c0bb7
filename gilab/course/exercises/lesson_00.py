"""Start here, and the refresher."""

from functools import partial

import sympy as sp

from gilab import examples
from gilab.api import greville, wang
from gilab.course.exercises.common import Bank, plainly
from gilab.marking.kinds import Value
from gilab.marking.working import failing, worked
from gilab.matrices.reading.from_text import matrix


def _first_entry() -> Value:
    steps = wang(*examples.blackboard()).steps
    others = {
        f"That is the first entry of {name} at column {step.k}. Which line, at which column, is asked for?": x[
            0
        ]
        for step in steps[1:]
        for name, x in (("b*", step.b_star), ("d", step.d), ("X", step.X), ("p", step.p))
    }
    return plainly(steps[3].b_star[0], "Go to column 4, and find the line that starts with b.", others)


def _null_vector() -> Value:
    A = matrix("1 1 3; 0 2 4")
    scaled = "This is a null vector, but its last entry is not −1."
    fault = partial(failing, {"A x = 0": "A times this is not 0."}, {"A": A}, otherwise=scaled)
    hint = "Write the third column in terms of the first two."
    return Value([*greville(A).step(3).d, -1], hint, fault=fault)


BANK: Bank = {
    "read-the-stepper": _first_entry,
    # The refresher's.
    "null-vector": _null_vector,
    "subtract-an-outer-product": lambda: worked(
        "Y = X - d r",
        {"X": "1 0; 2 1", "d": "2; -1", "r": "1 3"},
        "Form d r first: it is 2×2.",
        letters={"Y": "the answer"},
    ),
    "complex-dot-product": lambda: worked(
        "s = x' y",
        {"x": "1+i; 2", "y": "3; i"},
        "Conjugate the entries of x, and then multiply.",
        letters={"s": "the answer"},
    ),
    "weighted-square": lambda: worked(
        "s = x' N x",
        {"x": "1; 2", "N": "2 -1; -1 3"},
        "Find W x first.",
        letters={"N": "W"},
        by_formula=False,
        others={
            "The entry off the diagonal has been counted once. How often does it appear?": 12,
            "Check the sign of the cross term. What is h?": 18,
            "Only the diagonal of W would give this. What do the entries off it add?": 14,
        },
    ),
    "definite-corner": lambda: plainly(
        sp.solve(matrix("2 3; 3 n").det()),
        "When is the determinant positive?",
        {
            "That makes the diagonal positive, which is not enough. What is the determinant?": 0,
            "The entry off the diagonal appears twice in the determinant. What is 3 times 3?": "3/2",
            "What is n multiplied by in the determinant?": 9,
        },
        bound=">",
    ),
}
