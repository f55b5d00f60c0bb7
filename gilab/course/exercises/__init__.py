"""The lessons' exercises, a module for each lesson. Every expected value is computed, when an answer comes in.

A number keeps its question and its answer for good, since learners' saved lessons call `check` with it.
"""

import pkgutil
from dataclasses import replace
from importlib import import_module

from gilab.core.errors import GilabError
from gilab.course.exercises.common import Bank
from gilab.teaching.marking.chains import Derivation
from gilab.teaching.marking.feedback import UNANSWERED, Feedback, Question, mark, unanswered

LESSONS = [module.name for module in pkgutil.iter_modules(__path__) if module.name != "common"]
EXERCISES: Bank = {
    number: make for name in LESSONS for number, make in import_module(f"{__name__}.{name}").BANK.items()
}


def question(number: str) -> Question:
    if number not in EXERCISES:
        raise GilabError(f'there is no exercise {number!r}. They have numbers like "4.2".')
    found = EXERCISES[number]()
    return (
        replace(found, called=[*found.called, f"Exercise {number}"]) if isinstance(found, Derivation) else found
    )


def check(number: str, answer: object) -> Feedback:
    """Mark an answer to one of the lessons' exercises, and name the slip if one explains it.

    >>> check("1.2", "6/5; 8/5")
    ✓ Right.
    """
    if unanswered(answer) and str(number) in EXERCISES:
        return UNANSWERED
    return mark(question(str(number)), answer)
