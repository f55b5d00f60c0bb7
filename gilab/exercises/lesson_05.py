"""The LM algorithm."""

from gilab.api.inverses import lm
from gilab.exercises.common import Bank
from gilab.marking.working import quantity

WIDE, ROW = ("1 3; 1 0", "1 0; 0 2"), ("1 -1 1", None, "2 0 1; 0 1 0; 1 0 2")

BANK: Bank = {
    "5.1": lambda: quantity(lm(*WIDE), 2, "d", "This d is the leftover a₂ − A₁v."),
    "5.2": lambda: quantity(lm(*ROW), 3, "q", "Stack v + p on top of −1."),
    "5.3": lambda: quantity(lm(*ROW), 3, "b_star", "Work out the row q*M₃ once, and use it twice."),
    "5.4": lambda: quantity(lm(*ROW), 3, "X", "X₃ = U − q b*."),
}
