"""Weights."""

import sympy as sp

from gilab.course.exercises.common import Bank, closest, inverse, inverse_of, shortest, weight
from gilab.marking.answers import same
from gilab.marking.chains import Derivation
from gilab.marking.kinds import Construction
from gilab.matrices.reading.from_text import matrix


def _steers_to_the_target(N: sp.Matrix) -> str | None:
    x, target = 5 * inverse("1 2", None, weight(N, 2)), matrix("4; 1/2")
    if same(x, target):
        return None
    turned = same(5 * inverse("1 2", None, weight(N, 2).inv()), target)
    question = (
        "It works the wrong way round: which unknown should cost more?"
        if turned
        else "Is the x that you want N-orthogonal to (2, −1)?"
    )
    return f"This weight chooses x = ({x[0]}, {x[1]}). {question}"


def _has_no_length(x: sp.Matrix) -> str | None:
    if x.is_zero_matrix:
        return "Give a vector of two entries, not both zero."
    length = sp.expand((x.H * matrix("1 2; 2 3") * x)[0])
    return (
        None
        if length.is_nonpositive
        else f"This gives x*Wx = {length}. Which signs make the cross term negative?"
    )


BANK: Bank = {
    "weighted-mean": lambda: closest("1; 1; 1", "2; 3; 7", "Solve a*M(y − ax) = 0.", M="1 0 0; 0 1 0; 0 0 2"),
    "weighted-shortest": lambda: shortest("1 1", "6", "Make x N-orthogonal to the null space.", N="2 1; 1 3"),
    "inverse-with-both-weights": lambda: inverse_of(
        "1 1; 1 1", "4 0; 0 1", "3 0; 0 1", hint="First find the best sum x₁ + x₂, then share it out."
    ),
    "choose-a-weight": lambda: Construction(_steers_to_the_target, (0, 0)),
    "fit-is-orthogonal-to-error": lambda: Derivation("(A X)' M (I - A X) = 0", known=["A' M A X = A' M"]),
    "fit-with-a-full-weight": lambda: closest(
        "1; 2", "3; 1", "Work out the row a*M once, and use it twice.", M="2 1; 1 1"
    ),
    "not-a-weight": lambda: Construction(_has_no_length, (2, 1)),
    "shortest-by-multipliers": lambda: shortest(
        "1 1 0; 0 1 1",
        "4; 0",
        "Solve (A N⁻¹ A*) λ = y, and take x = N⁻¹ A* λ.",
        N="1 0 0; 0 2 0; 0 0 1",
        others={
            "That is λ, the two multipliers. What is x?": "3; -1",
            "That is A* λ, which is N x. What is x?": "3; 2; -1",
        },
    ),
}
