"""The refresher."""

from functools import partial

import sympy as sp

from gilab.api import greville
from gilab.course.exercises.common import Bank, plainly
from gilab.marking.kinds import Value
from gilab.marking.working import failing, worked
from gilab.matrices.reading.from_text import matrix


def _null_vector() -> Value:
    A = matrix("1 1 3; 0 2 4")
    scaled = "This is a null vector, but its last entry is not −1."
    fault = partial(failing, {"A x = 0": "A times this is not 0."}, {"A": A}, otherwise=scaled)
    hint = "Write the third column in terms of the first two."
    return Value([*greville(A).step(3).d, -1], hint, fault=fault)


BANK: Bank = {
    "null-vector": _null_vector,
    "subtract-an-outer-product": lambda: worked(
        "Y = X - d r",
        {"X": "1 0; 2 1", "d": "2; -1", "r": "1 3"},
        "Form d b* first: it is 2×2.",
        letters={"Y": "the answer", "r": "b*"},
    ),
    "complex-dot-product": lambda: worked(
        "s = x' y",
        {"x": "1+i; 2", "y": "3; i"},
        "Conjugate the entries of x, and then multiply.",
        letters={"s": "the answer", "y": "v"},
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
