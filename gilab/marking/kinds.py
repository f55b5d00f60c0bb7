"""The kinds of question: a value in any equivalent form, a function, and an example with some property."""

import sys
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import product
from types import FunctionType
from typing import Any

import sympy as sp
from sympy.matrices.exceptions import NonInvertibleMatrixError

from gilab.errors import GilabError
from gilab.marking.answers import INEQUALITY, Shape, bound_in, common_factor, read, same
from gilab.marking.feedback import RIGHT, UNANSWERED, Feedback, mark, unanswered, wrong
from gilab.marking.remarks import as_inequality, without_remarks
from gilab.matrices.reading.grammar_entry import words_in
from gilab.stepper.tex import listed, plural

NOT_A_NUMBER = "To SymPy a 1×1 matrix is not a number. Take its entry with [0]."
NUMPY_WORDS = {"np", "numpy", "conj", "vstack"}  # these only choose which of two failures to report
ROUNDED, MISCOPIED = 0.1, 0.05  # the largest relative errors that are put down to each
ONLY_REAL = "It passes the real cases. Does each star take the conjugate (.H, not .T), and of the right factor?"


def _verdict(fault: str | None, answer: object, found: sp.Matrix | None = None) -> Feedback:
    """Typed text that is wrong is shown as it was read."""
    return wrong(fault.strip(), reading=found if isinstance(answer, str) else None) if fault else RIGHT


@dataclass(frozen=True)
class Value:
    """A number, a matrix or a formula. A list is taken as a row or as a column.

    `slips` gives replies, each with the wrong value that earns it. For any other wrong answer of the right
    shape, `fault` may say which defining property it lacks. A `bound` may be given as an inequality, with the
    unknown on that side of it.
    """

    expected: object
    hint: str
    slips: Callable[[], Iterable[tuple[str, object]]] = tuple
    fault: Callable[[sp.Matrix], str] = lambda answer: ""
    tolerance: float = 0
    bound: str = ""

    def mark(self, answer: object) -> Feedback:
        expected = read(self.expected)
        if self.bound and isinstance(answer, str):
            answer = as_inequality(answer)
        if self.bound and isinstance(answer, str | sp.Rel | sp.And) and INEQUALITY.search(str(answer)):
            answer = bound_in(str(answer), self.bound)
        if isinstance(answer, str) and not words_in(str(expected.free_symbols or "")):
            answer = without_remarks(answer)
        found = read(answer, expected.shape)
        if isinstance(self.expected, list) and 1 in found.shape:
            found = found.vec()
        elif list(found) == [0]:  # as in c = 0
            found = sp.zeros(*expected.shape)
        found = _renamed(found, expected, str)  # whatever was declared about the symbols
        if same(found, expected, self.tolerance):
            return RIGHT
        reply = self._near_miss(found, expected) or self._slip(found)
        return _verdict(reply or self._where(answer, found, expected), answer, found)

    def _near_miss(self, found: sp.Matrix, expected: sp.Matrix) -> str:
        """The work is right, and the fault is in how the result is written."""
        if same(_renamed(found, expected, str.lower), expected):
            letters = listed(sorted(map(str, expected.free_symbols)))
            return f"Only the case of a letter is wrong. The question has {letters}."
        if same(found.conjugate(), expected, self.tolerance):
            return "This is the conjugate of the answer. What does each star do to a complex entry?"
        if same(found.T, expected, self.tolerance) or same(found.H, expected, self.tolerance):
            return f"This looks transposed. The answer is {_size(expected)}: which way do its rows run?"
        if not _is_rounded(found, expected):
            return ""
        if self.tolerance:
            return "That is the answer, rounded too far. Can you give three significant digits?"
        form = "1/3" if all(x.is_Rational for x in expected) else '1/3 or "sqrt(7)"'
        return f"That is close, but rounded. What is the exact value, written as in {form}?"

    def _slip(self, found: sp.Matrix) -> str:
        """A known mistake in the work gives it."""
        for reply, value in self.slips():
            slipped = value if isinstance(value, sp.MatrixBase) else read(value)
            # A quantity of another shape may have been typed as a row or as a column.
            turned = found.shape != slipped.shape and 1 in found.shape
            if same(found.T if turned else found, slipped, self.tolerance):
                return reply
        return ""

    def _where(self, answer: object, found: sp.Matrix, expected: sp.Matrix) -> str:
        """With no cause to name, say where to look."""
        if found.shape == expected.shape:
            pattern, fault = _pattern(found, expected, self.tolerance), self.fault(found)
            seen = fault if fault and len(expected) == 1 else f"{pattern} {fault}".strip()
            return f"{seen or 'Not yet.'} {self.hint}"
        if len(expected) == 1 and isinstance(answer, str) and (" -" in answer or " +" in answer):
            return "That was read as more than one entry. Write a - b or a-b, and not a -b."
        sizes = f"The answer is {_size(expected)}, and yours is {_size(found)}."
        if found.T.shape == expected.shape:
            return f"This looks transposed. {sizes} A semicolon starts a new row."
        return f"{sizes} {self.hint}"


def _renamed(found: sp.Matrix, expected: sp.Matrix, key: Callable[[str], str]) -> sp.Matrix:
    """With the expected symbols in the place of those whose names have the same `key`."""
    symbols = {key(str(x)): x for x in expected.free_symbols}
    return found.xreplace({x: symbols.get(key(str(x)), x) for x in found.free_symbols})


def _is_rounded(found: sp.Matrix, expected: sp.Matrix) -> bool:
    """Is it near, with each entry a short decimal that is within half of its last place?"""
    if not same(found, expected, ROUNDED) or found.free_symbols:
        return False
    for x, y in zip(found, expected, strict=True):
        given, true = complex(x), complex(y)
        for part, error in ((given.real, (given - true).real), (given.imag, (given - true).imag)):
            last_place = int(Decimal(f"{part:.12g}").as_tuple().exponent)
            if error and (last_place >= 0 or abs(error) > 10.0**last_place / 2):
                return False
    return True


def _size(matrix: sp.Matrix) -> str:
    return f"{matrix.rows}×{matrix.cols}"


def _pattern(found: sp.Matrix, expected: sp.Matrix, tolerance: float) -> str:
    """What is right and what is not in a wrong answer of the right shape."""
    if same(-found, expected, tolerance):
        return "Only the sign is wrong. Which way round was a subtraction?"
    if len(expected) == 1 and same(found * expected, sp.eye(1), tolerance):
        return "This is upside down. Which part is the denominator?"
    if len(expected) == 1:
        return "That is close, but a digit is off." if tolerance and same(found, expected, MISCOPIED) else ""
    if not any(found):  # to list the right entries would show where the zeros are
        return "The answer is not zero."
    if sorted(found, key=sp.default_sort_key) == sorted(expected, key=sp.default_sort_key):
        return "These are the right numbers in the wrong order. Which belongs where?"
    if sum(map(bool, expected)) > 1 and common_factor(found, expected):
        return "Every entry is off by one common factor. What did you divide by?"
    return _wrong_entries(found, expected, tolerance)


def _wrong_entries(found: sp.Matrix, expected: sp.Matrix, tolerance: float) -> str:
    def agrees(answer: sp.Matrix, i: int, j: int) -> bool:
        return same(answer[i - 1, j - 1 : j], expected[i - 1, j - 1 : j], tolerance)

    everywhere = product(range(1, expected.rows + 1), range(1, expected.cols + 1))
    places = [(i, j) for i, j in everywhere if not agrees(found, i, j)]
    if len(places) in (0, len(expected)):
        return ""
    (i, j), flat = places[0], 1 in expected.shape
    if len(places) == 1:
        place = f"entry {max(i, j)}" if flat else f"the entry in row {i}, column {j}"
        return f"Only the sign of {place} is wrong." if agrees(-found, i, j) else f"Only {place} is wrong."
    if flat:
        return f"Entries {listed([str(max(place)) for place in places])} are wrong, and the rest are right."
    rows, columns = map(set, zip(*places, strict=True))
    for name, some, count in (("row", rows, expected.rows), ("column", columns, expected.cols)):
        if len(some) < count:
            numbers = [str(number) for number in sorted(some)]
            return f"All is right outside {plural(name, numbers)} {listed(numbers)}."
    return f"{len(places)} entries are wrong, first in row {i}, column {j}."


def as_array(x: sp.Matrix) -> Any:
    import numpy as np  # every check imports this module, and most need no NumPy

    return np.array(x, complex if x.has(sp.I) else float)


@dataclass(frozen=True)
class Case:
    about: str
    arguments: dict[str, sp.Matrix]
    value: Value

    def is_complex(self) -> bool:
        return any(x.has(sp.I) for x in self.arguments.values())


@dataclass(frozen=True)
class Function:
    """The learner's own function, tried on each case in turn, with SymPy matrices or else NumPy arrays.

    The real cases come first.
    """

    cases: list[Case]
    singular: str  # what to ask when it divides by zero

    def mark(self, answer: object) -> Feedback:
        if not callable(answer):
            return wrong("Give the function itself: its name, with no brackets after it.")
        reply = self._tried(answer, sp.Matrix.copy)
        if reply.correct is not False or "numpy" not in sys.modules:
            return reply
        with_arrays = self._tried(answer, as_array)
        if with_arrays:
            return with_arrays
        names = answer.__code__.co_names if isinstance(answer, FunctionType) else ()
        if NUMPY_WORDS.intersection(names):
            message = with_arrays.message.replace("(.H,", "(.conj().T,")
            return replace(with_arrays, message=f"It was given NumPy arrays. {message}")
        return reply

    def _tried(self, answer: Callable, converted: Callable[[sp.Matrix], object]) -> Feedback:
        for i, case in enumerate(sorted(self.cases, key=Case.is_complex)):
            evidence = case.arguments | {"expected": read(case.value.expected)}
            try:
                result = answer(*map(converted, case.arguments.values()))
            except Exception as error:
                fault = f"On {case.about}, it raised {type(error).__name__}: {error}"
                return wrong(f"{fault.rstrip('.')}. {self._advice(error, case)}".strip(), evidence)
            if unanswered(result):
                return wrong(f"On {case.about}, it returned nothing.", evidence) if i else UNANSWERED
            if isinstance(result, sp.MatrixBase):
                result = result.expand(complex=True)
                if result.has(sp.zoo, sp.nan):
                    advice = self._advice(ZeroDivisionError(), case)
                    return wrong(f"On {case.about}, it divided by zero. {advice}", evidence)
            feedback = mark(case.value, result)
            if not feedback:
                with suppress(GilabError):
                    evidence["yours"] = read(result)
                advice = f" {ONLY_REAL}" if case.is_complex() else ""
                return wrong(f"It fails on {case.about}. {feedback.message}{advice}", evidence)
        return Feedback(True, f"Right, on all {len(self.cases)} test cases.")

    def _advice(self, error: Exception, case: Case) -> str:
        if isinstance(error, ZeroDivisionError | NonInvertibleMatrixError):
            return ONLY_REAL if case.is_complex() else self.singular
        return NOT_A_NUMBER if isinstance(error, TypeError) and "Matrix" in str(error) else ""


@dataclass(frozen=True)
class Construction:
    """Any matrix of this shape with some property. `fault` says what one lacks, or returns nothing."""

    fault: Callable[[sp.Matrix], str | None]
    shape: Shape

    def mark(self, answer: object) -> Feedback:
        found = read(answer, self.shape)
        rows, columns = self.shape
        if columns == 1 and found.rows == 1:
            found = found.T
        if columns and found.shape != (rows or found.rows, columns):
            return _verdict(f"It must be {rows or 'm'}×{columns}, and yours is {_size(found)}.", answer, found)
        return _verdict(self.fault(found), answer, found)


@dataclass(frozen=True)
class Example:
    """The same, for an answer that `fault` reads itself."""

    fault: Callable[[object], str | None]

    def mark(self, answer: object) -> Feedback:
        return _verdict(self.fault(answer), answer)
