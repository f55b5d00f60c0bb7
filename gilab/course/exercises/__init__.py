"""The lessons' exercises, a module for each lesson. Each expected value is computed when an answer comes."""

import pkgutil
from dataclasses import replace
from difflib import get_close_matches
from importlib import import_module

from gilab.course.exercises.common import Bank
from gilab.course.exercises.old_numbers import NUMBERS
from gilab.errors import GilabError
from gilab.marking.chains import Derivation
from gilab.marking.feedback import UNANSWERED, Feedback, Question, mark, unanswered

LESSONS = [x.name for x in pkgutil.iter_modules(__path__) if x.name.startswith(("lesson", "refresher"))]
EXERCISES: Bank = {
    name: make for lesson in LESSONS for name, make in import_module(f"{__name__}.{lesson}").BANK.items()
}


def question(name: str) -> Question:
    found = EXERCISES[name]()
    if isinstance(found, Derivation):  # a proof may not cite itself
        numbers = [f"Exercise {number}" for number, its_name in NUMBERS.items() if its_name == name]
        return replace(found, called=[*found.called, *numbers])
    return found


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
    return UNANSWERED if unanswered(answer) else mark(question(name), answer)
