"""The lessons' exercises, a module for each lesson. Every expected value is computed, when an answer comes in.

A number keeps its question and its answer for good, since learners' saved lessons call `check` with it.
"""

import pkgutil
from importlib import import_module

from gilab.core.errors import GilabError
from gilab.course.exercises.common import Bank
from gilab.teaching.marking.answers import UNANSWERED, Feedback, mark, unanswered

LESSONS = [module.name for module in pkgutil.iter_modules(__path__) if module.name != "common"]
EXERCISES: Bank = {
    number: make for name in LESSONS for number, make in import_module(f"{__name__}.{name}").BANK.items()
}


def check(number: str, answer: object) -> Feedback:
    """Mark an answer to one of the lessons' exercises, and name the slip if one explains it.

    >>> check("1.2", "6/5; 8/5")
    ✓ Right.
    """
    if str(number) not in EXERCISES:
        raise GilabError(f'there is no exercise {number!r}. They have numbers like "4.2".')
    return UNANSWERED if unanswered(answer) else mark(EXERCISES[str(number)](), answer)
