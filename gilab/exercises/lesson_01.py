"""When there is no inverse."""

from gilab.exercises.common import Bank, broken, closest, inverse_of, shortest
from gilab.marking.kinds import Example
from gilab.runs import pinv


def _breaks_only_the_fourth(X: object) -> str | None:
    failed = broken("1 2", X)
    if not failed:
        return "This X is the pseudoinverse, and satisfies all four. Which other solutions are there?"
    return None if failed == ["4"] else f"This X breaks ({failed[0]}). Does it solve x₁ + 2x₂ = 1?"


BANK: Bank = {
    "1.1": lambda: closest(
        "1; 1; 1",
        "2; 3; 7",
        "The error b − Ax must be orthogonal to the column of A.",
        others={
            "That is the median, which makes the sum of the errors’ sizes least. What about their squares?": 3
        },
    ),
    "1.2": lambda: shortest(
        "3 4",
        "10",
        "The shortest solution is a multiple of the equation’s row.",
        others={"That is the answer for a right side of 1. What is the right side here?": pinv("3 4")},
    ),
    "1.3": lambda: inverse_of(
        "2 0; 0 0; 0 0", hint="Find the best x for b = (b₁, b₂, b₃), and read off the matrix."
    ),
    "1.4": lambda: Example(_breaks_only_the_fourth),
}
