"""The rules that the pseudoinverse obeys."""

import sympy as sp

from gilab.api import pinv
from gilab.course.exercises.common import Bank, as_list, inverse, is_zero, plainly, solved
from gilab.marking.answers import same
from gilab.marking.chains import Derivation
from gilab.marking.kinds import Construction, Value
from gilab.matrices.reading.from_text import matrix


def _there_and_back() -> Value:
    A, x = matrix("1 2 2; 2 4 4"), matrix("3; 3; 0")
    back = pinv(A) * A * x
    others = {
        "That is x itself. Does its part in the null space come back?": x,
        "That is the part of x in the null space, which A loses. What is the rest of x?": x - back,
    }
    return as_list(plainly(back, "Onto which line does A† A project?", others))


def _by_the_rules() -> Value:
    A = matrix("1 1 0; 0 1 1")
    X = pinv(A).T.conjugate()
    others = {
        "The factor 2i has not been inverted. What is (s A)†?": 2 * sp.I * X,
        "The sign is wrong. What is 1/i?": sp.I * X / 2,
        "That is the pseudoinverse of A*. What does the factor 2i do to it?": X,
    }
    return plainly(pinv(2 * sp.I * A.H), "Write the matrix as a number times A*.", others)


def _breaks_the_square(A: sp.Matrix) -> str | None:
    if solved(A).rank == 2:
        return "The two are equal, since this matrix is invertible. Which rank is left to try?"
    if is_zero(A * A):
        return "Both are zero, since A² = 0. Can you find a singular matrix whose square is easy, but not zero?"
    if not same(inverse(A * A), inverse(A) ** 2):
        return None
    kind = "is Hermitian" if same(A, A.H) else "has the same column space as its star"
    return f"The two are equal, since this matrix {kind}. What if A and A* have different column spaces?"


BANK: Bank = {
    "there-and-back": _there_and_back,
    "columns-of-the-inverse": lambda: Derivation("X = A' X' X", "unweighted"),
    "same-round-trip": lambda: Derivation("X A = Y A", "unweighted", known=["A X = A Y"]),
    "only-one-inverse": lambda: Derivation("X = Y", "unweighted", known=["A X = A Y", "X A = Y A"]),
    "inverse-by-the-rules": _by_the_rules,
    "break-the-square": lambda: Construction(_breaks_the_square, (2, 2)),
}
