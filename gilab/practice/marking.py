"""Judge an answer: a value in any equivalent form, a function, or an example with some property."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any

import sympy as sp

from gilab.display import tex
from gilab.display.stored import prose
from gilab.errors import GilabError
from gilab.practice.slips import HINTS, slipped_values
from gilab.reading.arguments import Given, convert, is_row
from gilab.reading.text import split
from gilab.runs import Run

Slips = Callable[[], Iterable[tuple[str, Any]]]


@dataclass(frozen=True)
class Feedback:
    """`correct` is None until there is an answer. `evidence` holds named matrices to show under the message."""

    correct: bool | None
    message: str
    evidence: dict[str, sp.Matrix] = field(default_factory=dict)

    @property
    def sentence(self) -> str:
        return {None: "✎ ", True: "✓ ", False: "✗ "}[self.correct] + self.message

    def __bool__(self) -> bool:
        return bool(self.correct)

    def __repr__(self) -> str:
        return "\n".join([self.sentence, *(f"{name} = {x.tolist()}" for name, x in self.evidence.items())])

    def _repr_markdown_(self) -> str:
        shown = (rf"$\text{{{name}}}={tex.whole(x)}$" for name, x in self.evidence.items())
        return f"{prose(self.sentence.replace('$', '＄'))}\n\n{' &emsp; '.join(shown)}".strip()


UNANSWERED = Feedback(None, "No answer yet. Put yours in place of the dots, and run the cell again.")
NOT_A_NUMBER = "To SymPy a 1×1 matrix is not a number. Take its entry with [0]."
RIGHT = Feedback(True, "Right.")


def read(answer: Any, shape: tuple[int, ...] = (0, 1)) -> tuple[sp.Matrix, bool]:
    """The answer as a matrix, and whether it was in floats.

    A flat list is a row or a column, as `shape` needs.
    """
    # The lessons write a column as (3, 4).
    if isinstance(answer, str) and re.fullmatch(r"\s*\(.*\)\s*", answer):
        entries = split(answer.strip()[1:-1], ",")
        answer = entries if len(entries) > 1 else answer
    if not isinstance(answer, str | sp.MatrixBase) and getattr(answer, "ndim", 0) < 2:
        if not is_row(answer):
            answer = [[answer]]
        elif not any(map(is_row, answer)):
            answer = [list(answer)] if shape[0] == 1 else [[x] for x in answer]
    given = Given("your answer", answer)
    return sp.Matrix(given.exactly()), given.floats


def same(answer: sp.Matrix, expected: sp.Matrix, tolerance: float = 0) -> bool:
    """Equal as formulas, or as numbers within a tolerance. Symbols are matched by name."""
    if answer.shape != expected.shape:
        return False
    named = {str(x): x for x in expected.free_symbols}
    answer = answer.xreplace({x: named[str(x)] for x in answer.free_symbols if str(x) in named})
    if tolerance and not answer.free_symbols and not named:
        size = max(abs(x.evalf()) for x in expected) or 1
        return all(abs(x.evalf()) <= tolerance * size for x in answer - expected)
    found = convert([Given("your answer", answer), Given("the answer", expected)], "exact").matrices
    return (found["your answer"] - found["the answer"]).is_zero()


def unanswered(answer: Any) -> bool:
    return answer is ... or answer is None or isinstance(answer, list | tuple) and any(map(unanswered, answer))


@dataclass(frozen=True)
class Value:
    """A number, a matrix or a formula. `slips` gives hints, each with the wrong value that earns it."""

    expected: Any
    hint: str
    slips: Slips = tuple
    tolerance: float = 0

    def mark(self, answer: Any) -> Feedback:
        expected, _ = read(self.expected)
        found, floats = read(answer, expected.shape)
        found = found.vec() if isinstance(self.expected, list) else found  # a list of answers has no direction
        tolerance = self.tolerance or 1e-9 * floats
        if same(found, expected, tolerance):
            return RIGHT
        for hint, slipped in self.slips():
            wrong, _ = read(slipped)
            if same(found, wrong, tolerance) or same(read(answer, wrong.shape)[0], wrong, tolerance):
                return Feedback(False, hint)
        if expected.has(sp.I) and same(found.subs(sp.I, -sp.I), expected, tolerance):
            return Feedback(False, "This is the conjugate of the answer. Check what each star does.")
        wanted, got = ("{}×{}".format(*x.shape) for x in (expected, found))
        turned = found.shape != expected.shape == found.T.shape
        if turned or same(found.T, expected, tolerance) or same(found.H, expected, tolerance):
            advice = f"The answer is {wanted}, and a semicolon starts a new row."
            return Feedback(False, f"This looks transposed. {advice}")
        if got != wanted and isinstance(answer, str) and re.search(r"\S [+-]\S", answer) and len(expected) == 1:
            return Feedback(False, "That was read as more than one entry. Write a - b or a-b, and not a -b.")
        if got != wanted:
            return Feedback(False, f"The answer is {wanted}, and yours is {got}. {self.hint}")
        if self.tolerance and same(found, expected, 0.05):
            return Feedback(False, "That is close. Give three significant digits.")
        if same(found, expected, 0.005):
            return Feedback(False, "That is close, but rounded. Give the exact value, as in 1/3.")
        return Feedback(False, f"Not yet. {self.hint}")


@dataclass(frozen=True)
class Case:
    about: str
    arguments: dict[str, sp.Matrix]
    value: Value


@dataclass(frozen=True)
class Function:
    """The learner's own function, tried on each case in turn with SymPy matrices."""

    cases: list[Case]

    def mark(self, function: Any) -> Feedback:
        if not callable(function):
            return Feedback(False, "Give the function itself: its name, with no brackets after it.")
        for case in self.cases:
            evidence = case.arguments | {"expected": read(case.value.expected)[0]}
            try:
                result = function(*(x.copy() for x in case.arguments.values()))
            except Exception as error:
                fault = f"On {case.about}, it raised {type(error).__name__}: {error}"
                divided = isinstance(error, ZeroDivisionError) or "det == 0" in str(error)
                mixed = isinstance(error, TypeError) and "operand" in str(error) and "Matrix" in str(error)
                hint = HINTS["wrong branch"] if divided else NOT_A_NUMBER if mixed else ""
                return Feedback(False, f"{fault.rstrip('.')}. {hint}".strip(), evidence)
            if unanswered(result):
                nothing = Feedback(False, f"On {case.about}, it returned nothing.", evidence)
                return UNANSWERED if case is self.cases[0] else nothing
            try:
                feedback, evidence["yours"] = case.value.mark(result), read(result)[0]
            except GilabError as error:
                fault = f"It divided by zero. {HINTS['wrong branch']}" if "finite" in str(error) else str(error)
                feedback = Feedback(False, fault)
            if not feedback:
                return Feedback(False, f"It fails on {case.about}. {feedback.message}", evidence)
        return Feedback(True, f"Right, on all {len(self.cases)} test cases.")


@dataclass(frozen=True)
class Example:
    """Any answer with some property. `fault` says what an answer lacks, or returns nothing."""

    fault: Callable[[Any], str | None]

    def mark(self, answer: Any) -> Feedback:
        fault = self.fault(answer)
        return Feedback(False, fault) if fault else RIGHT


def quantity(run: Run, k: int, key: str, hint: str) -> Value:
    """One quantity of one step."""
    return Value(run.step(k).values[key].export(), hint, lambda: slipped_values(run, k, key))


def mark(exercise: Value | Function | Example, answer: Any) -> Feedback:
    if unanswered(answer):
        return UNANSWERED
    try:
        return exercise.mark(answer)
    except GilabError as error:
        return Feedback(False, f"That could not be used: {error}")
