"""Other routes."""

from functools import partial

import sympy as sp

from gilab import examples
from gilab.core.reading.from_text import matrix
from gilab.core.runs import pinv
from gilab.course.exercises.common import (
    Bank,
    as_list,
    broken,
    complex_problem,
    function,
    inverse,
    inverse_of,
    is_zero,
    plainly,
    solved,
)
from gilab.teaching.marking.answers import same
from gilab.teaching.marking.chains import Derivation
from gilab.teaching.marking.kinds import Construction, Value
from gilab.teaching.marking.working import failing, worked


def _breaks_the_square(A: sp.Matrix) -> str | None:
    if solved(A).rank == 2:
        return "The two are equal, since this matrix is invertible. Which rank is left to try?"
    if is_zero(A * A):
        return "Both are zero, since A² = 0. Can you find a singular matrix whose square is easy, but not zero?"
    if not same(inverse(A * A), inverse(A) ** 2):
        return None
    kind = "is Hermitian" if same(A, A.H) else "has the same column space as its star"
    return f"The two are equal, since this matrix {kind}. What if A and A* have different column spaces?"


def _is_not_reflexive(X: sp.Matrix) -> str | None:
    failed = broken("1 2; 2 4", X)
    if "1" in failed:
        return "This X breaks (1). A X A is a multiple of A: which multiple?"
    return None if "2" in failed else "This X satisfies (2) as well. What does (2) say about its rank?"


def _singular_values() -> Value:
    values = sorted(matrix("1 1; 1 1; 1 -1").singular_values(), reverse=True)
    others = {
        "Those are the eigenvalues of A* A. How are the stretches related to them?": [x**2 for x in values]
    }
    return plainly(values, "Find the eigenvalues of A* A.", others)


def _cholesky_factor() -> Value:
    N = matrix("4 2; 2 10")
    others = {
        "Those are the roots of the diagonal. Where does the cross term go?": sp.diag(
            *map(sp.sqrt, N.diagonal())
        )
    }
    properties = {"x' x = N": "With this S, S* S is not the weight."}
    other = "S* S is right. Is S upper triangular, with a positive diagonal?"
    return Value(
        N.cholesky().T,
        "Complete the square.",
        others.items,
        partial(failing, properties, {"N": N}, otherwise=other),
    )


def _solves_the_matrix_equation(Y: sp.Matrix) -> str | None:
    found, C = matrix("1 2; 2 4") * Y * matrix("2 1; 2 1"), matrix("6 3; 12 6")
    if same(found, C):
        return None
    return f"Your A Y B is {sp.simplify(found[0] / C[0])} times C. Do your A⁻ and B⁻ both satisfy (1)?"


def _with_chosen_spaces() -> Value:
    given = {"A": "1 2; 2 4", "T": "1; 1", "W": "1 0", "z": "0; 1", "h": "1 -1"}
    properties = {
        "h x = 0 h": "The columns of this X are not multiples of (1, 1).",
        "x z = 0 z": "The null space is wrong: this X does not send (0, 1) to zero.",
        "x A x = x": "It breaks (2): X A X is not X.",
    }
    others = {"That is A†. Which column space and null space are asked for here?": pinv(given["A"])}
    return worked("X = T (W A T)^-1 W", given, "Find T and W first.", properties, others)


def _commuting(formula: str, question: str, hint: str, **given: str) -> Value:
    """The group or Drazin inverse. The `question` is for one who stops at the projector."""
    A, F, G = (matrix(given[name]) for name in "AFG")
    properties = {"A x = x A": "With this X, A X is not X A.", "x A x = x": "It breaks (2): X A X is not X."}
    others = {
        "That is A†. Is A X = X A for it?": pinv(A),
        f"That is the projector A X. {question}": F * (G * F).inv() * G,
    }
    return worked(formula, given, hint, properties, others)


BANK: Bank = {
    "same-round-trip": lambda: Derivation("X A = Y A", "unweighted", known=["A X = A Y"]),
    "only-one-inverse": lambda: Derivation("X = Y", "unweighted", known=["A X = A Y", "X A = Y A"]),
    "columns-of-the-inverse": lambda: Derivation("X = A' X' X", "unweighted"),
    "break-the-square": lambda: Construction(_breaks_the_square, (2, 2)),
    "first-but-not-second": lambda: Construction(_is_not_reflexive, (2, 2)),
    "inverse-from-factors": lambda: worked(
        "X = G' (G G')^-1 (F' F)^-1 F'",
        {"F": "1 0; 1 0; 0 2", "G": "1 1 0; 0 0 1"},
        "Find F† and G†, and multiply them in the reverse order.",
        {"F G x F G = F G": "It breaks (1): A X A is not A."},
    ),
    "solve-by-the-svd": lambda: as_list(
        worked(
            "x = v s^-1 u' b",
            {"v": "0; 1", "s": "10", "u": "3/5; 4/5", "b": "2; 1"},
            "Find u₁* b, and divide by σ₁.",
            letters={"s": "σ_1", "u": "u_1", "v": "v_1"},
            others={
                "Here u₁ and v₁ have changed places. Which of them lives with the data?": matrix("3/5; 4/5")
                / 10
            },
        )
    ),
    "singular-values": _singular_values,
    "cholesky-factor": _cholesky_factor,
    "factors-program": lambda: function(
        "A M N",
        {
            "the blackboard example": examples.blackboard(),
            "a complex matrix of rank 1": ("1 1+i; 2i -2+2i", "2 1+i; 1-i 3", "2 i; -i 3"),
            "a wide complex matrix": complex_problem(),
        },
        partial(inverse_of, hint="Follow Theorem 12E, one factor at a time."),
    ),
    "chosen-spaces": _with_chosen_spaces,
    "group-inverse": lambda: _commuting(
        "X = F (G F)^-1 (G F)^-1 G",
        "How many times is G F inverted?",
        "Factorise A as F G, and find G F.",
        A="1 2 0; 1 2 0; 0 0 2",
        F="1 0; 1 0; 0 2",
        G="1 2 0; 0 0 1",
    ),
    "drazin-inverse": lambda: _commuting(
        "X = F (G A F)^-1 G",
        "What stands between G and F?",
        "Factorise Aᵏ, where k is the index.",
        A="3 0 1; 0 0 0; 0 1 0",
        F="1; 0; 0",
        G="9 1 3",
    ),
    "matrix-equation": lambda: Construction(_solves_the_matrix_equation, (2, 2)),
}
