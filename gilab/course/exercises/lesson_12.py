"""Other routes: full-rank factors, the SVD and Cholesky factors."""

from functools import partial

import sympy as sp

from gilab import examples
from gilab.api import pinv
from gilab.course.exercises.common import Bank, as_list, complex_problem, function, inverse_of, plainly
from gilab.marking.kinds import Value
from gilab.marking.working import failing, worked
from gilab.matrices.reading.from_text import matrix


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


def _by_new_variables() -> Value:
    A, N = matrix("2 4"), matrix("4 2; 2 10")
    others = {
        "That is the answer in the new variables, s = S x. What is x?": pinv(A * N.cholesky().T.inv()),
        "That is A†, with no weight. Which row takes the place of A?": pinv(A),
    }
    return as_list(plainly(pinv(A, N=N), "Find the row A S⁻¹, and its pseudoinverse.", others))


BANK: Bank = {
    "inverse-from-factors": lambda: worked(
        "X = G' (G G')^-1 (F' F)^-1 F'",
        {"F": "1 0; 1 0; 0 2", "G": "1 1 0; 0 0 1"},
        "Find F† and G†, and multiply them in the reverse order.",
        {"F G x F G = F G": "It breaks (1): A X A is not A."},
    ),
    "singular-values": _singular_values,
    "solve-by-the-svd": lambda: as_list(
        worked(
            "x = v s^-1 q' y",
            {"v": "0; 1", "s": "10", "q": "3/5; 4/5", "y": "2; 1"},
            "Find q₁* y, and divide by σ₁.",
            letters={"s": "σ_1", "q": "q_1", "v": "v_1"},
            others={
                "Here q₁ and v₁ have changed places. Which of them lives with the data?": matrix("3/5; 4/5")
                / 10
            },
        )
    ),
    "cholesky-factor": _cholesky_factor,
    "inverse-by-new-variables": _by_new_variables,
    "factors-program": lambda: function(
        "A M N",
        {
            "the blackboard example": examples.blackboard(),
            "a complex matrix of rank 1": ("1 1+i; 2i -2+2i", "2 1+i; 1-i 3", "2 i; -i 3"),
            "a wide complex matrix": complex_problem(),
        },
        partial(inverse_of, hint="Follow Theorem 12D, one factor at a time."),
    ),
}
