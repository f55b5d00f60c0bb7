"""Wang's algorithm."""

from dataclasses import replace

from gilab.api import bordered_inverse, wang
from gilab.course.exercises.common import N_3, WANG_ROW, Bank, step_function
from gilab.marking.chains import Derivation
from gilab.marking.kinds import Value
from gilab.marking.working import quantity

WIDE = "1 1 2; 1 1 -1", "2 0; 0 1", N_3


def _dependent_step() -> Value:
    """Here p is zero, and the lesson has yet to meet it, so the replies leave it out."""
    hint = "Find δ₂ and b₂*. The old row loses d₂ times b₂*."
    value = quantity(wang("1 3", None, "2 1; 1 2"), 2, "X", hint, known=("w", "p"), whole_run=True)
    return replace(value, slips=lambda: ((reply.replace("(d₂ + p)", "d₂"), x) for reply, x in value.slips()))


BANK: Bank = {
    "wang-independent-row": lambda: quantity(
        wang(*WIDE), 3, "b_star", "Find d₃ and c₃ first. Then work out the row c*M once, and use it twice."
    ),
    "find-p": lambda: quantity(wang(*WIDE), 3, "p", "Find w from N₂w = l₃. Then p = w − X₂(A₂w)."),
    "update-with-p": lambda: quantity(
        wang(*WIDE), 3, "X", "Subtract (d + p) b* from X₂, and put b* underneath.", known=("w", "p")
    ),
    "find-delta": lambda: quantity(
        wang(*WANG_ROW), 3, "delta", "Work out d and p, then the four terms one at a time.", known=("w", "p")
    ),
    "bordering-corner": lambda: quantity(
        bordered_inverse(N_3), 3, "g", "g is the reciprocal of n₃₃ − l₃*w, where N₂w = l₃."
    ),
    "wang-program": lambda: step_function(weighted=True),
    "wang-dependent-step": _dependent_step,
    "leftover-is-orthogonal": lambda: Derivation(
        "c' M A = 0", known=["A' M A X = A' M", "(A X)' M (I - A X) = 0"]
    ),
    "wang-whole-run": lambda: quantity(
        wang("1 -1 2", None, "1 0 0; 0 1 1; 0 1 2"),
        3,
        "X",
        "Find X₂ first. At column 3, p is not zero.",
        whole_run=True,
    ),
}
