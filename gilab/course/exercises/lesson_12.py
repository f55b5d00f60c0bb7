"""Other routes."""

from functools import partial

import sympy as sp

from gilab import examples
from gilab.core.reading.text import matrix
from gilab.core.runs import pinv
from gilab.course.exercises.common import (
    Bank,
    as_list,
    broken,
    function,
    inverse_of,
    plainly,
    square,
)
from gilab.teaching.api.inverses import wang
from gilab.teaching.marking.answers import same
from gilab.teaching.marking.chains import Proof
from gilab.teaching.marking.kinds import Example, Value
from gilab.teaching.marking.working import Properties, failing, worked


def _breaks_the_square(answer: object) -> str | None:
    A = square(answer)
    if not same(pinv(A * A), pinv(A) ** 2):
        return None
    if wang(A).rank == 2:
        return "The two are equal, since this matrix is invertible. Which rank is left to try?"
    if same(A * A, sp.zeros(2)):
        return "Both are zero, since A² = 0. Can you find a singular matrix whose square is easy, but not zero?"
    kind = "is Hermitian" if same(A, A.H) else "has the same column space as its star"
    return f"The two are equal, since this matrix {kind}. What if A and A* have different column spaces?"


def _is_not_reflexive(X: object) -> str | None:
    failed = broken("1 2; 2 4", square(X))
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
    properties = {
        "x' x = N": "With this S, S* S is not the weight.",
        "0 = 1": "S* S is right. Is S upper triangular, with a positive diagonal?",
    }
    return Value(N.cholesky().T, "Complete the square.", others.items, partial(failing, properties, {"N": N}))


def _prescribed(formula: str, hint: str, properties: Properties, **given: str) -> Value:
    others = {"That is A†. Which column space and null space are asked for here?": pinv(given["A"])}
    return worked(formula, given, hint, {**properties, "x A x = x": "It breaks (2): X A X is not X."}, others)


COMMUTES = {"A x = x A": "With this X, A X is not X A."}
BANK: Bank = {
    "12.1": lambda: Proof("X A = Y A", "unweighted"),
    "12.2": lambda: Proof("X = Y", "unweighted", known=["A X = A Y", "X A = Y A"]),
    "12.3": lambda: Proof("X = A' X' X", "unweighted"),
    "12.4": lambda: Example(_breaks_the_square),
    "12.5": lambda: Example(_is_not_reflexive),
    "12.6": lambda: worked(
        "X = G' (G G')^-1 (F' F)^-1 F'",
        {"F": "1 0; 1 0; 0 2", "G": "1 1 0; 0 0 1"},
        "Find F† and G†, and multiply them in the reverse order.",
        {"F G x F G = F G": "It breaks (1): A X A is not A."},
    ),
    "12.7": lambda: as_list(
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
    "12.10": _singular_values,
    "12.8": _cholesky_factor,
    "12.9": lambda: function(
        "A M N",
        {
            "the blackboard example": examples.blackboard(),
            "a complex matrix": ("1 i; i -1", "2 i; -i 1", "1 1; 1 3"),
        },
        partial(inverse_of, hint="Follow Theorem 12E, one factor at a time."),
    ),
    "12.11": lambda: _prescribed(
        "X = T (W A T)^-1 W",
        "T spans the column space, and W is a row that the null space makes zero.",
        {
            "x z = 0 T": "The null space is wrong. Is W along the given vector, or orthogonal to it?",
            "h x = 0 h": "The columns of this X are not multiples of the given vector.",
        },
        A="1 2; 2 4",
        T="1; 1",
        W="1 0",
        z="0; 1",
        h="1 -1",
    ),
    "12.12": lambda: _prescribed(
        "X = F (G F)^-1 (G F)^-1 G",
        "Factorise A as F G, and find G F.",
        COMMUTES,
        A="1 2 0; 1 2 0; 0 0 2",
        F="1 0; 1 0; 0 2",
        G="1 2 0; 0 0 1",
    ),
    "12.13": lambda: _prescribed(
        "X = F (G A F)^-1 G",
        "Find the index k first. F and G are factors of Aᵏ.",
        COMMUTES,
        A="3 0 1; 0 0 0; 0 1 0",
        F="1; 0; 0",
        G="9 1 3",
    ),
}
