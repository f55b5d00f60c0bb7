"""The LM algorithm."""

from gilab import examples
from gilab.course.exercises.common import (
    Bank,
    complex_problem,
)
from gilab.teaching.api.inverses import lm
from gilab.teaching.marking.chains import Derivation
from gilab.teaching.marking.kinds import Case, Function
from gilab.teaching.marking.working import quantity

WIDE, ROW = ("1 3; 1 0", "1 0; 0 2"), ("1 -1 1", None, "2 0 1; 0 1 0; 1 0 2")


def _dependent_step() -> Function:
    situations = {
        "the first dependent column": (examples.blackboard(), 2),
        "a later dependent column": (examples.blackboard(), 4),
        "a complex column": (complex_problem(), 4),
    }
    cases = []
    for about, ((A, L, M), k) in situations.items():
        run = lm(A, L, M)
        arguments = {"X": run.step(k - 1).X, "v": run.step(k).v, "p": run.step(k).p, "M": M[:k, :k]}
        cases.append(Case(about, arguments, quantity(run, k, "X", "Follow that case by hand.")))
    return Function(cases, "What is the last entry of q?")


BANK: Bank = {
    "lm-leftover": lambda: quantity(lm(*WIDE), 2, "d", "This d is the leftover a₂ − A₁v."),
    "find-q": lambda: quantity(lm(*ROW), 3, "q", "Stack v + p on top of −1."),
    "lm-dependent-row": lambda: quantity(
        lm(*ROW), 3, "b_star", "Work out the row q*M₃ once, and use it twice."
    ),
    "lm-update": lambda: quantity(lm(*ROW), 3, "X", "X₃ = U − q b*."),
    "q-is-a-null-vector": lambda: Derivation("A_k q = 0", "dependent", known=["A p = 0"]),
    "lm-step-program": _dependent_step,
}
