"""Rounding."""

import sympy as sp

from gilab import algorithms
from gilab.course.exercises.common import Bank, labelled, plainly
from gilab.errors import GilabError
from gilab.marking.kinds import Construction, Value
from gilab.marking.working import worked
from gilab.matrices.reading.arguments import problem
from gilab.matrices.reading.from_text import matrix
from gilab.runs import Run


def _quietly(A: object, tol: float | None = None) -> Run:
    return Run(algorithms.wang, problem(A, arithmetic="float", tol=tol))


def _finds_rank_two(tol: sp.Matrix) -> str | None:
    if not tol[0].is_real:
        raise GilabError("a tolerance is a real number.")
    rank = _quietly("0.333 0.143 0.476; 0.667 0.286 0.952; 0.333 0.857 1.190", float(tol[0])).rank
    if rank == 2:
        return None
    verdict = "small" if rank > 2 else "large"
    return f"With that tolerance the rank is {rank}, so it is too {verdict}. How uncertain are the entries?"


def _is_a_safe_order(order: sp.Matrix) -> str | None:
    columns = list(order)
    if set(columns) != {1, 2, 3}:
        return "List each of the columns 1, 2 and 3 once."
    warning = _quietly(matrix("1 1 2; 3 3.000000000001 1")[:, [k - 1 for k in columns]]).warning
    return warning and f"{warning.partition('. ')[0]}. Which two columns are nearly parallel, and come first?"


def _digits_left(kappa: int, epsilon: int) -> Value:
    """Both are given as powers of ten."""
    others = {
        "Those are the digits that are lost. How many are left?": [2 * kappa, kappa],
        "Those are the exponents of the errors. How many digits are right?": [
            epsilon + 2 * kappa,
            epsilon + kappa,
        ],
    }
    hint = "Multiply ε by κ² for the one, and by κ for the other."
    return plainly([-epsilon - 2 * kappa, -epsilon - kappa], hint, others)


def _condition_number() -> Value:
    most, least, _ = matrix("diag(3, 1/100, 0)").singular_values()
    others = {
        "That is the most times the least. Should they be multiplied?": most * least,
        "That is the most that it stretches. What is it divided by?": most,
    }
    return plainly(most / least, "Leave out the null space, and divide the most by the least.", others)


BANK: Bank = {
    "project-again": lambda: worked(
        "d = X a; c_1 = a - A d; s = X c_1; c_2 = c_1 - A s",
        {"A": "3", "a": "6", "X": "0.333"},
        "c = 6 − 3d. Then s = 0.333 c, and the new c is c − 3s.",
        others={
            "That is c before projecting again. What is s = X c, and what does it take off?": "0.006",
            "That is what the true X₁ = 1/3 gives. What does the stored 0.333 give?": 0,
        },
    ),
    "digits-left": lambda: labelled("printed", "corrected", _digits_left(kappa=5, epsilon=-16)),
    "choose-a-tolerance": lambda: Construction(_finds_rank_two, (1, 1)),
    "safe-order": lambda: Construction(_is_a_safe_order, (3, 1)),
    "condition-number": _condition_number,
}
