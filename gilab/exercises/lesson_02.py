"""One column at a time."""

from gilab.api.inverses import greville
from gilab.exercises.common import Bank, step_function
from gilab.marking.working import quantity

A = "1 1 2; 0 1 1; 1 0 1"

BANK: Bank = {
    "2.1": lambda: quantity(greville(A), 2, "c", "Find X₁, then d₂ = X₁a₂, and subtract."),
    "2.2": lambda: quantity(greville(A), 2, "X", "The new row is c*/(c*c). The old row loses d times it."),
    "2.3": lambda: quantity(
        greville(A), 3, "b_star", "Find c₃ to choose the branch, then check its denominator."
    ),
    "2.4": lambda: step_function(weighted=False),
}
