"""The lessons' exercises, a module for each lesson. Each expected value is computed when an answer comes."""

import pkgutil
from dataclasses import replace
from difflib import get_close_matches
from importlib import import_module
from typing import cast

from gilab.course.exercises.common import Bank
from gilab.course.exercises.old_numbers import NUMBERS
from gilab.course.exercises.statements import PROOFS, seen_from
from gilab.errors import GilabError
from gilab.marking.chains import Derivation
from gilab.marking.feedback import UNANSWERED, Feedback, Question, mark, unanswered

LESSONS = [x.name for x in pkgutil.iter_modules(__path__) if x.name.startswith(("lesson", "refresher"))]
EXERCISES: Bank = {
    name: make for lesson in LESSONS for name, make in import_module(f"{__name__}.{lesson}").BANK.items()
}


def question(name: str) -> Question:
    return _proof(name) if name in PROOFS else EXERCISES[name]()


def _proof(name: str) -> Derivation:
    """A proof exercise, with the statements of the course as they are seen from it."""
    proofs = {proof: cast(Derivation, EXERCISES[proof]()) for proof in PROOFS}
    return replace(proofs[name], statements=seen_from(name, {proof: x.goal for proof, x in proofs.items()}))


def check(number: str, answer: object) -> Feedback:
    """Mark an answer to one of the lessons' exercises, and name the slip if one explains it.

    An exercise is asked for by its name, or by the number that it had in an earlier release.

    >>> check("shortest-on-a-line", "6/5; 8/5"), check("1.2", "x1 = 1.2, x2 = 1.6")
    (✓ Right., ✓ Right.)
    """
    name = NUMBERS.get(str(number), str(number))
    if name not in EXERCISES:
        nearest = get_close_matches(name, EXERCISES, n=1) or ["find-p"]
        raise GilabError(f'there is no exercise {number!r}. They have names like "{nearest[0]}".')
    if name in PROOFS and isinstance(answer, str):  # the finished links of a half-written proof are marked
        answer = answer, None
    if unanswered(answer):
        return _proof(name).unanswered() if name in PROOFS else UNANSWERED
    return mark(question(name), answer)
