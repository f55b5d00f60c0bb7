"""The proof."""

from functools import partial

import sympy as sp

from gilab.core.errors import GilabError
from gilab.core.formulas.language import parse
from gilab.core.proof.checking import Goal
from gilab.core.proof.instances import Instance
from gilab.core.reading.from_text import matrix
from gilab.course.exercises.common import Bank, plainly, rests_on
from gilab.teaching.api.proofs import check_identity
from gilab.teaching.display.formulas import spelled
from gilab.teaching.marking import slips
from gilab.teaching.marking.chains import Proof
from gilab.teaching.marking.kinds import Example, Value


def _two_new_rows() -> Value:
    """Wang's new row and the LM one, for a dependent column, starting from an X that lacks (4N)."""
    instance = Instance(matrix("1 1 1"), sp.eye(1), matrix("1 0 0; 0 1 1; 0 1 2"), matrix("1; 0"), "dependent")
    ours, theirs = (instance.name(name)[0] for name in ("b", "bU"))
    equal = "{} row is right, but the two are not equal here. Does Theorem 3.1 apply to an X that lacks (4N)?"
    others = {equal.format("Wang’s"): [ours, ours], equal.format("The LM"): [theirs, theirs]}
    return plainly([ours, theirs], "Use the formulas as they stand, with this X.", others)


def _completes_the_square(y: object) -> str | None:
    y = str(y).split("=")[-1]  # it may be given as y = …
    status = check_identity(f"delta = n - l' N^-1 l + ({y})' N ({y})").status
    if status == "proved":
        return None
    right = parse("d + p - N^-1 l")
    for slip in sorted(slips.of_formulas([("y", right)], "y", spelled), key=lambda slip: slip.rank):
        try:
            if Goal((parse(y), slip.changes[right]), "").follows([]) is not None:
                return f"With this y the identity is {status}. {slip.reply}"
        except GilabError:  # the slip has another shape
            continue
    return f"With this y the identity is {status}. Where is the ellipses’ centre?"


HEART = "p' N X = 0"


BANK: Bank = {
    "7.1": lambda: Example(partial(rests_on, "A p = 0")),
    "7.2": _two_new_rows,
    "7.3": lambda: Example(_completes_the_square),
    "7.4": lambda: Example(partial(rests_on, "X c = 0")),
    "7.5": lambda: Proof(HEART),
    "7.6": lambda: Proof("q' N_k U = (d' N - l') X", known=[HEART]),
    "7.7": lambda: Proof("q' N_k q = delta", known=[HEART, "p' N p = p' l"]),
    "7.8": lambda: Proof("A_k X_k = A X + c b", "independent", known=["A p = 0"]),
    "7.9": lambda: Proof("A_k X_k A_k = A_k", "dependent", known=["A_k X_k = A X"]),
}
