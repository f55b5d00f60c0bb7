"""The kinds of question: a value in any equivalent form, a function, and an example with some property."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import product

import sympy as sp

from gilab.core.errors import GilabError
from gilab.teaching.display.tex import listed, plural
from gilab.teaching.marking.answers import (
    FLOATS,
    RIGHT,
    UNANSWERED,
    Feedback,
    in_floats,
    read,
    same,
    unanswered,
    with_symbols_of,
)

NOT_A_NUMBER = "To SymPy a 1×1 matrix is not a number. Take its entry with [0]."
OTHER_BRANCH = "This comes from the other branch. Is anything left over of the new column?"


@dataclass(frozen=True)
class Value:
    """A number, a matrix or a formula.

    `slips` gives replies, each with the wrong value that earns it. For any other wrong answer of the right
    shape, `fault` may say which defining property it lacks.
    """

    expected: object
    hint: str
    slips: Callable[[], Iterable[tuple[str, object]]] = tuple
    fault: Callable[[sp.Matrix], str] = lambda answer: ""
    tolerance: float = 0

    def mark(self, answer: object) -> Feedback:
        expected = read(self.expected)
        found = with_symbols_of(expected, read(answer, as_row=expected.rows == 1))
        if isinstance(self.expected, list):  # a list of answers has no direction
            found = found.vec()
        elif list(found) == [0]:  # as in c = 0
            found = sp.zeros(*expected.shape)
        tolerance = self.tolerance or (FLOATS if in_floats(answer) else 0)
        if same(found, expected, tolerance):
            return RIGHT
        reply = self._near_miss(found, expected, tolerance) or self._slip(found, expected, tolerance)
        if found.shape != expected.shape:
            return Feedback(False, reply or self._misshapen(answer, found, expected))
        if reply:
            return Feedback(False, reply)
        pattern, fault = _pattern(found, expected, tolerance), self.fault(found)
        seen = fault if fault and len(expected) == 1 else f"{pattern} {fault}".strip()
        return Feedback(False, f"{seen or 'Not yet.'} {self.hint}".strip())

    def _near_miss(self, found: sp.Matrix, expected: sp.Matrix, tolerance: float) -> str:
        if same(found.conjugate(), expected, tolerance):
            return "This is the conjugate of the answer. What does each star do to a complex entry?"
        if same(found.T, expected, tolerance) or same(found.H, expected, tolerance):
            return f"This looks transposed. The answer is {_size(expected)}: which way do its rows run?"
        if self.tolerance and same(found, expected, 0.05):
            return "That is close. Can you give three significant digits?"
        rounded = all(x.is_Rational and 10**30 % x.q == 0 for x in found) and any(x.q > 1 for x in found)
        if rounded and same(found, expected, 0.011):
            form = "1/3" if all(x.is_Rational for x in expected) else '1/3 or "sqrt(7)"'
            return f"That is close, but rounded. What is the exact value, written as in {form}?"
        return ""

    def _slip(self, found: sp.Matrix, expected: sp.Matrix, tolerance: float) -> str:
        for reply, value in self.slips():
            wrong = value if isinstance(value, sp.MatrixBase) else read(value)
            # A quantity of another shape may have been typed as a row or as a column.
            turned = found.shape != wrong.shape and 1 in found.shape
            if same(found.T if turned else found, wrong, tolerance):
                return reply
        return ""

    def _misshapen(self, answer: object, found: sp.Matrix, expected: sp.Matrix) -> str:
        if len(expected) == 1 and isinstance(answer, str) and re.search(r"\S [+-]\S", answer):
            return "That was read as more than one entry. Write a - b or a-b, and not a -b."
        sizes = f"The answer is {_size(expected)}, and yours is {_size(found)}."
        if found.T.shape == expected.shape:
            return f"This looks transposed. {sizes} A semicolon starts a new row."
        return f"{sizes} {self.hint}".strip()


def _size(matrix: sp.Matrix) -> str:
    return f"{matrix.rows}×{matrix.cols}"


def _pattern(found: sp.Matrix, expected: sp.Matrix, tolerance: float) -> str:
    """What is right and what is not in a wrong answer of the right shape."""
    if same(-found, expected, tolerance):
        return "Only the sign is wrong. Which way round was a subtraction?"
    if len(expected) == 1:
        upside_down = same(found * expected, sp.eye(1), tolerance)
        return "This is upside down. Which part is the denominator?" if upside_down else ""
    if not any(found):  # to list the right entries would show where the zeros are
        return "The answer is not zero."
    if sorted(found, key=sp.default_sort_key) == sorted(expected, key=sp.default_sort_key):
        return "These are the right numbers in the wrong order. Which belongs where?"
    largest = max(range(len(expected)), key=lambda i: bool(expected[i]))
    if (
        found[largest]
        and sum(map(bool, expected)) > 1
        and same(found * expected[largest] / found[largest], expected)
    ):
        return "Every entry is off by one common factor. What did you divide by?"
    places = list(product(range(expected.rows), range(expected.cols)))
    wrong = [(i, j) for i, j in places if not same(found[i, j : j + 1], expected[i, j : j + 1], tolerance)]
    if len(wrong) == len(places) or not wrong:
        return ""
    rows, columns = ({place[axis] + 1 for place in wrong} for axis in (0, 1))
    if len(wrong) == 1:
        (i, j), flat = wrong[0], 1 in expected.shape
        place = f"entry {i + j + 1}" if flat else f"the entry in row {i + 1}, column {j + 1}"
        signed = same(-found[i, j : j + 1], expected[i, j : j + 1], tolerance)
        return f"Only the sign of {place} is wrong." if signed else f"Only {place} is wrong."
    if 1 in expected.shape:
        return f"Entries {listed([str(i + j + 1) for i, j in wrong])} are wrong, and the rest are right."
    for name, some, count in (("row", rows, expected.rows), ("column", columns, expected.cols)):
        if len(some) < count:
            return f"All is right outside {plural(name, some)} {listed(list(map(str, sorted(some))))}."
    return f"{len(wrong)} entries are wrong, first in row {wrong[0][0] + 1}, column {wrong[0][1] + 1}."


@dataclass(frozen=True)
class Case:
    about: str
    arguments: dict[str, sp.Matrix]
    value: Value


@dataclass(frozen=True)
class Function:
    """The learner's own function, tried on each case in turn with SymPy matrices."""

    cases: list[Case]
    singular: str = OTHER_BRANCH  # what to say when it divides by zero

    def mark(self, answer: object) -> Feedback:
        if not callable(answer):
            return Feedback(False, "Give the function itself: its name, with no brackets after it.")
        for case in self.cases:
            evidence = case.arguments | {"expected": read(case.value.expected)}
            # It has passed the real cases, which come first.
            stars = (
                " Is each star a conjugate transpose, .H and not .T?" if evidence["expected"].has(sp.I) else ""
            )
            try:
                result = answer(*(x.copy() for x in case.arguments.values()))
            except Exception as error:
                fault = f"On {case.about}, it raised {type(error).__name__}: {error}"
                return Feedback(False, f"{fault.rstrip('.')}.{stars or self._advice(error)}", evidence)
            if unanswered(result):
                nothing = Feedback(False, f"On {case.about}, it returned nothing.", evidence)
                return UNANSWERED if case is self.cases[0] else nothing
            try:
                feedback, evidence["yours"] = case.value.mark(result), read(result)
            except GilabError as error:
                divided = f"It divided by zero.{stars or ' ' + self.singular}"
                feedback = Feedback(False, divided if re.search("finite|by zero", str(error)) else f"{error}.")
            if not feedback:
                if "conjugate" in feedback.message:
                    stars = ""
                return Feedback(False, f"It fails on {case.about}. {feedback.message}{stars}", evidence)
        return Feedback(True, f"Right, on all {len(self.cases)} test cases.")

    def _advice(self, error: Exception) -> str:
        if isinstance(error, ZeroDivisionError) or "det == 0" in str(error):
            return f" {self.singular}"
        mixed = isinstance(error, TypeError) and "operand" in str(error) and "Matrix" in str(error)
        return f" {NOT_A_NUMBER}" if mixed else ""


@dataclass(frozen=True)
class Example:
    """Any answer with some property. `fault` says what an answer lacks, or returns nothing."""

    fault: Callable[[object], str | None]

    def mark(self, answer: object) -> Feedback:
        fault = self.fault(answer)
        return Feedback(False, fault) if fault else RIGHT
