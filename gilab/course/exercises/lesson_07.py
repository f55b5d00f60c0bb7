"""The proof."""

from contextlib import suppress
from functools import partial

import sympy as sp

from gilab.course.exercises.common import Bank, labelled, plainly, rests_on
from gilab.errors import GilabError
from gilab.formulas.language import parse
from gilab.marking import slips
from gilab.marking.chains import Derivation
from gilab.marking.kinds import Example, Value
from gilab.matrices.reading.from_text import matrix
from gilab.proof.checking import Goal
from gilab.proof.instances import Instance
from gilab.proof.writing import read_identity
from gilab.stepper.notation import spelled
from gilab.theorems import check_identity


def _two_new_rows() -> Value:
    """Wang's new row and the LM one, for a dependent column, starting from an X that lacks (4N)."""
    instance = Instance(matrix("1 1 1"), sp.eye(1), matrix("1 0 0; 0 1 1; 0 1 2"), matrix("1; 0"), "dependent")
    ours, theirs = (instance.name(name)[0] for name in ("b", "bU"))
    equal = "{} row is right, but the two are not equal here. Does Theorem 3.1 apply to an X that lacks (4N)?"
    others = {equal.format("Wang’s"): [ours, ours], equal.format("The LM"): [theirs, theirs]}
    return plainly([ours, theirs], "Use the formulas as they stand, with this X.", others)


def _completes_the_square(answer: object) -> str | None:
    h = str(answer).replace("$", "").split("=")[-1]  # it may be given as h = …, with any letter

    def status(h: str) -> str:
        with suppress(GilabError):
            return check_identity(f"delta = n - l' N^-1 l + ({h})' N ({h})").status
        return ""

    if status(h) == "proved":
        return None
    for i, letter in enumerate(h):
        if letter.isalpha() and status(h[:i] + letter.swapcase() + h[i + 1 :]) == "proved":
            return f"Only the case of a letter is wrong: {letter} should be {letter.swapcase()}."
    found, _ = read_identity(f"{h} = 0 d", "")[0]
    verdict, right = f"With h = {spelled(found)} the identity is {status(h)}.", parse("d + p - N^-1 l")
    for slip in sorted(slips.of_formulas([("h", right)], "h", spelled), key=lambda slip: slip.rank):
        with suppress(GilabError, AttributeError):  # the slip has another shape, or only transposes
            if Goal((found, slip.changes[right]), "").follows([]) is not None:
                return f"{verdict} {slip.reply}"
    return f"{verdict} Put l = N w into q*Nₖq. Which square do its terms begin?"


HEART, WORKED = "p' N X = 0", "p' N = l' (I - X A)"
SAME_FIT = ["A_k X_k = A X", "A p = 0", "A_k q = 0"]


BANK: Bank = {
    "equations-behind-p": lambda: Example(partial(rests_on, "A p = 0")),
    "rows-without-the-fourth": lambda: labelled("wang", "lm", _two_new_rows()),
    "complete-the-square": lambda: Example(_completes_the_square),
    "equations-behind-c": lambda: Example(partial(rests_on, "X c = 0")),
    "p-is-orthogonal-to-x": lambda: Derivation(HEART, known=[WORKED]),
    "numerators-agree": lambda: Derivation("q' N_k U = (d' N - l') X", known=[HEART, WORKED]),
    "denominators-agree": lambda: Derivation("q' N_k q = delta", known=[HEART, "p' N p = p' l", WORKED]),
    "new-fit": lambda: Derivation("A_k X_k = A X + c b", "independent", known=["A p = 0"]),
    "first-equation-at-step-k": lambda: Derivation("A_k X_k A_k = A_k", "dependent", known=SAME_FIT),
    "second-equation-at-step-k": lambda: Derivation("X_k A_k X_k = X_k", "dependent", known=SAME_FIT),
}
