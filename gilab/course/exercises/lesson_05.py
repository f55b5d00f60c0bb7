"""The LM algorithm."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import sympy as sp

from gilab import examples
from gilab.api import lm
from gilab.course.exercises.common import Bank, complex_problem
from gilab.marking.chains import Derivation
from gilab.marking.feedback import UNANSWERED, Feedback, unanswered
from gilab.marking.kinds import Case, Function, as_array, printing, raised
from gilab.marking.working import quantity
from gilab.matrices.reading.from_text import matrix

if TYPE_CHECKING:  # every check imports this module, and most need no NumPy
    import numpy as np

WIDE, ROW = ("1 3; 1 0", "1 0; 0 2"), ("1 -1 1", None, "2 0 1; 0 1 0; 1 0 2")
AGREEMENT = 1e-6  # the relative error allowed to a learner's recursion
HUGE = "Its entries are huge. Did it divide by a residual that is only rounding error?"


def _dependent_step() -> Function:
    situations = {
        "the first dependent column": (examples.blackboard(), 2),
        "a later dependent column": (examples.blackboard(), 4),
        "a small complex column": ((matrix("1 i"), sp.eye(1), matrix("2 1+i; 1-i 3")), 2),
        "a complex column": (complex_problem(), 4),
    }
    cases = []
    for about, ((A, L, M), k) in situations.items():
        run = lm(A, L, M)
        arguments = {"X": run.step(k - 1).X, "v": run.step(k).v, "p": run.step(k).p, "M": M[:k, :k]}
        value = quantity(run, k, "X", "Follow that case by hand.", known=("v", "w", "p"))
        cases.append(Case(about, arguments, value))
    return Function(cases, "What is the last entry of q?")


def _by_svd(A: np.ndarray, L: np.ndarray, M: np.ndarray) -> np.ndarray:
    """S⁻¹ (R A S⁻¹)† R, where L = R*R and M = S*S. It shares nothing with the recursion."""
    import numpy as np

    R, S = (np.linalg.cholesky(weight).conj().T for weight in (L, M))
    S_inverse = np.linalg.inv(S)
    return S_inverse @ np.linalg.pinv(R @ A @ S_inverse, 1e-10) @ R


def _rounded(X: np.ndarray) -> sp.Matrix:
    """To show: short, and without rounding noise."""
    import numpy as np

    noise = 1e-12 * np.abs(X).max()

    def part(x: float) -> sp.Expr:
        return sp.Float(x, 4) if abs(x) > noise else sp.S.Zero

    return sp.Matrix([[part(x.real) + sp.I * part(x.imag) for x in row] for row in X])


@dataclass(frozen=True)
class Recursion:
    """A function of NumPy arrays A, L and M. Each problem has a name, and a question to ask if it fails."""

    problems: list[tuple[str, tuple[sp.Matrix, sp.Matrix, sp.Matrix], str]]

    def mark(self, answer: object) -> Feedback:
        import numpy as np

        if not callable(answer):
            return Feedback(False, "Give the function itself: its name, with no brackets after it.")
        for about, given, hint in self.problems:
            expected = _by_svd(*map(as_array, given))
            evidence = dict(zip("ALM", given, strict=True)) | {"expected": _rounded(expected)}
            try:
                with np.errstate(all="ignore"):
                    result = answer(*map(as_array, given))
            except Exception as error:
                return Feedback(False, raised(error, about), evidence)
            if result is None:
                return Feedback(False, f"On {about}, it returned nothing{printing(answer)}.", evidence)
            if unanswered(result):
                return UNANSWERED
            try:
                found = np.array(result, complex)
            except (TypeError, ValueError):
                found = None
            if found is None or found.shape != expected.shape:
                shape = "" if found is None else f" Yours has the shape {found.shape}."
                message = f"On {about}, it should return an array of shape {expected.shape}.{shape}"
                return Feedback(False, message, evidence)
            if not np.isfinite(found).all():
                return Feedback(False, f"On {about}, it returned nan or inf. {hint}", evidence)
            gap, size = np.linalg.norm(found - expected), np.linalg.norm(expected)
            if gap > AGREEMENT * size:
                hint = HUGE if gap > 1e9 * size else hint
                return Feedback(False, f"It fails on {about}. {hint}", evidence | {"yours": _rounded(found)})
        return Feedback(True, f"Right, on all {len(self.problems)} test cases.")


def _recursion() -> Recursion:
    """Each problem needs one more part of the algorithm than those before it."""
    A, L, M = examples.blackboard()

    def weighted(A: sp.Matrix) -> tuple[sp.Matrix, sp.Matrix, sp.Matrix]:
        return A, L, M[: A.cols, : A.cols]

    inexact = matrix("1/3 1/7 10/21 1; 2/7 1/9 25/63 0; 1/11 3/13 46/143 2")  # a₃ = a₁ + a₂
    nearly = matrix("1 1; 1 1; 0 1/5000")
    tolerance = "Is a column dependent exactly when ‖d‖ ≤ 1e-9 ‖a‖?"
    stars = "It passes the real cases. Does each star take the conjugate, and of the right factor?"
    return Recursion(
        [
            ("a single column", weighted(matrix("1; 3; 2")), "Is L in both products of X₁?"),
            ("two independent columns", weighted(matrix("1 0; 3 1; 2 2")), "Check v, d and d*L / (d*L d)."),
            ("a dependent column", weighted(A[:, :2]), "Check the branch, q, U and q*M U / (q*M q)."),
            ("an independent column after a dependent one", weighted(A[:, :3]), "Here p is not zero."),
            ("a second dependent column", weighted(A), "Is p inside q, and is the weight M’s k×k block?"),
            ("a zero first column", weighted(matrix("0 1 2; 0 3 6; 0 2 4")), "What is X₁ when a₁ = 0?"),
            ("a later zero column", weighted(matrix("1 0 1; 3 0 0; 2 0 1")), tolerance),
            ("a first column that starts with 0", weighted(matrix("0 1; 1 0; -1 1")), "When is a₁ zero?"),
            ("a residual that is only rounding error", weighted(inexact), tolerance),
            ("a small residual that is not rounding error", weighted(nearly), tolerance),
            ("a matrix of tiny entries", weighted(inexact / 10**12), tolerance),
            ("a matrix of huge entries", weighted(inexact * 10**12), tolerance),
            ("a complex row", (matrix("1 i"), sp.eye(1), matrix("2 1+i; 1-i 3")), stars),
            ("a complex matrix with complex weights", complex_problem(), stars),
            ("a column whose squares add up to 0", (matrix("1 0; i 1; 0 i"), sp.eye(3), M[:2, :2]), stars),
        ]
    )


BANK: Bank = {
    "lm-leftover": lambda: quantity(lm(*WIDE), 2, "d", "This d is the residual a₂ − A₁v.", whole_run=True),
    "find-q": lambda: quantity(lm(*ROW), 3, "q", "Stack v + p on top of −1."),
    "lm-dependent-row": lambda: quantity(
        lm(*ROW), 3, "b_star", "Work out the row q*M₃ once, and use it twice.", known=("v", "w", "p", "q")
    ),
    "lm-update": lambda: quantity(lm(*ROW), 3, "X", "X₃ = U − q b*."),
    "q-is-a-null-vector": lambda: Derivation("A_k q = 0", "dependent", known=["A p = 0"]),
    "lm-step-program": _dependent_step,
    "lm-recursion-program": _recursion,
}
