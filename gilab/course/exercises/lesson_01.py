"""When there is no inverse."""

import sympy as sp

from gilab.api import pinv
from gilab.course.exercises.common import Bank, broken, closest, function, inverse_of, shortest
from gilab.marking.kinds import Construction
from gilab.matrices.reading.from_text import matrix


def _breaks_only_the_fourth(X: sp.Matrix) -> str | None:
    failed = broken("1 2", X)
    if not failed:
        return "This X is the pseudoinverse, and satisfies all four. Which other solutions are there?"
    return None if failed == ["4"] else f"This X breaks ({failed[0]}). Does it solve x₁ + 2x₂ = 1?"


BANK: Bank = {
    "best-single-value": lambda: closest(
        "1; 1; 1",
        "2; 3; 7",
        "The error y − Ax must be orthogonal to the column of A.",
        others={
            "That is the median, which makes the sum of the errors’ sizes least. What about their squares?": 3
        },
    ),
    "shortest-on-a-line": lambda: shortest(
        "3 4",
        "10",
        "The shortest solution is a multiple of the equation’s row.",
        others={"That is the answer for a right side of 1. What is the right side here?": pinv("3 4")},
    ),
    "inverse-from-its-meaning": lambda: inverse_of(
        "2 0; 0 0; 0 0", hint="Find the best x for y = (y₁, y₂, y₃), and read off the matrix."
    ),
    "break-only-the-fourth": lambda: Construction(_breaks_only_the_fourth, (2, 1)),
    "fit-a-line": lambda: closest(
        "1 0; 1 1; 1 3",
        "1; 2; 2",
        "Form A*A and A*y, and solve the two normal equations.",
        others={
            "That is for the days 0, 1 and 2. What is the second column here?": pinv("1 0; 1 1; 1 2")
            * matrix("1; 2; 2")
        },
    ),
    "shortest-of-two-equations": lambda: shortest(
        "1 1 1; 1 -1 0",
        "6; 2",
        "Solve A A* λ = y, and take x = A* λ.",
        others={
            "That is λ, the amounts of the two rows. What is x?": pinv("3 0; 0 2") * matrix("6; 2"),
            "That is A* y. What must y be divided by first?": matrix("1 1; 1 -1; 1 0") * matrix("6; 2"),
        },
    ),
    "full-rank-program": lambda: function(
        "A",
        {
            "a tall matrix": ["1 0; 1 1; 1 2"],
            "a wide matrix": ["1 1 0; 0 1 1"],
            "a square matrix": ["1 2; 3 1"],
            "a tall complex matrix": ["1 i; 2 0; i 1+i"],
            "a wide complex matrix": ["1 2i 1+i; i 0 3"],
            "a square complex matrix": ["1 2i; 1+i 3"],
        },
        lambda A: inverse_of(A, hint="Which of A* A and A A* has an inverse?"),
    ),
}
