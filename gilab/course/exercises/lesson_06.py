"""Side by side."""

import sympy as sp

from gilab.api import lm, wang
from gilab.catalogue import WANG
from gilab.course.exercises.common import WANG_ROW, Bank, is_zero, saying, solved, weight
from gilab.marking.kinds import Construction
from gilab.marking.working import quantity


def _hides_p(answer: sp.Matrix) -> str | None:
    N = weight(answer, 3)
    p = sp.Matrix(solved("1 2 1", None, N).step(3).p)
    if N[:2, 2].is_zero_matrix:
        return "Here the border l₃ is zero. Can you find a weight in which it is not?"
    return None if is_zero(p) else f"This gives p = ({p[0]}, {p[1]}). Is l₃ orthogonal to the null space of A₂?"


BANK: Bank = {
    "lm-denominator": lambda: saying(
        "yes same",
        quantity(
            lm(*WANG_ROW),
            3,
            "denominator",
            "Stack d + p on top of −1 to make q, then find q*Nq.",
            notation=WANG,
            known=("v", "w", "p"),
        ),
    ),
    "delta-with-a-parameter": lambda: saying(
        "no never", quantity(wang("1 x", None, "1 1; 1 3"), 2, "delta", "Here X₁ = 1, so d = x and p = 0.")
    ),
    "complex-new-row": lambda: quantity(wang("1 i", None, "2 1; 1 2"), 2, "b_star", "d = i, so d* = −i."),
    "hide-p": lambda: Construction(_hides_p, (0, 0)),
    "wang-numerator": lambda: saying(
        "same",
        quantity(
            wang(*WANG_ROW), 3, "numerator", "Form the row d*N − l*, and multiply it by X₂.", known=("d",)
        ),
    ),
}
