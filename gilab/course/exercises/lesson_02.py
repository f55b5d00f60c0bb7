"""One column at a time."""

import sympy as sp

from gilab.api import greville
from gilab.course.exercises.common import Bank, inverse, is_zero, plainly, saying, step_function
from gilab.marking.kinds import Construction, Value
from gilab.marking.working import quantity
from gilab.matrices.reading.from_text import matrix

A = "1 1 2; 0 1 1; 1 0 1"


def _has_no_projection(a: sp.Matrix) -> str | None:
    if a.is_zero_matrix:
        return "Give a column of three entries, not all zero."
    d = (inverse(matrix(A)[:, :2]) * a).expand()
    return (
        None
        if is_zero(d)
        else f"This column has d₃ = ({d[0]}, {d[1]}), so the old rows change. When is d₃ zero?"
    )


def _without_the_last_column() -> Value:
    whole = matrix("1 1 0; 0 1 1")
    X, a = inverse(whole), whole[:, 2]
    Y, row = X[:2, :], X[2, :]
    before, undivided = inverse(whole[:, :2]), Y + Y * a * row
    other_branch = Y - Y * row.H * row / (row * row.H)[0]
    others = {
        "That is Y, the rows of X₃ above the last. What was subtracted from them when column 3 came?": Y,
        "That is Y − d b*. The old rows lost d b* once already: how do you undo that?": 2 * Y - before,
        "That takes Y a for d. What must Y a be divided by?": undivided,
        "That is the formula for an independent column. Is s = b* a equal to 1?": other_branch,
    }
    return plainly(before, "Find s = b* a to choose the branch, then d, and add d b* to Y.", others)


BANK: Bank = {
    "greville-leftover": lambda: quantity(greville(A), 2, "c", "Find X₁, then d₂ = X₁a₂, and subtract."),
    "greville-independent-step": lambda: quantity(
        greville(A), 2, "X", "The new row is c*/(c*c). The old row loses d times it."
    ),
    "greville-dependent-row": lambda: quantity(
        greville(A), 3, "b_star", "Find c₃ to choose the branch, then check its denominator."
    ),
    "greville-program": lambda: step_function(weighted=False),
    "greville-dependent-step": lambda: quantity(
        greville("1 -2; 2 -4"), 2, "X", "The second column is dependent. Find d₂, and then the new row."
    ),
    "column-with-no-shadow": lambda: Construction(_has_no_projection, (3, 1)),
    "remove-the-last-column": lambda: saying("dependent", _without_the_last_column()),
}
