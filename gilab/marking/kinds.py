"""The kinds of question: a value in any equivalent form, a function, and an example with some property."""

import linecache
import sys
import traceback
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import product
from typing import Any

import sympy as sp
from sympy.matrices.exceptions import NonInvertibleMatrixError

from gilab.errors import GilabError
from gilab.marking.answers import INEQUALITY, PRINTED_FLOAT, Shape, bound_in, common_factor, read, same
from gilab.marking.feedback import RIGHT, UNANSWERED, Feedback, mark, unanswered, wrong
from gilab.marking.remarks import as_inequality, false_claim, without_remarks
from gilab.matrices.reading.grammar_entry import INFINITE, words_in
from gilab.stepper.tex import listed, plural

NOT_A_NUMBER = "To SymPy a 1×1 matrix is not a number. Take its entry with [0]."
NUMPY_WORDS = {"np", "numpy", "conj"}  # these only choose which of two failures to report
ROUNDED, MISCOPIED = 0.1, 0.05  # the largest relative errors that are put down to each
BY_CHANCE = "A single number can match by chance, so this is only a possibility."
ONLY_REAL = "It passes the real cases. Does each star take the conjugate (.H, not .T), and of the right factor?"


def _verdict(fault: str | None, answer: object, found: sp.Matrix | None = None) -> Feedback:
    """Typed text that is wrong is shown as it was read."""
    return wrong(fault.strip(), reading=found if isinstance(answer, str) else None) if fault else RIGHT


@dataclass(frozen=True)
class Value:
    """A number, a matrix or a formula. A list is taken as a row or as a column.

    `slips` gives replies, each with the wrong value that earns it. For any other wrong answer of the right
    shape, `fault` may say which defining property it lacks. A `bound` may be given as an inequality, with the
    unknown on that side of it. `on_the_way` asks for one value that leads to a single number. An answer in text
    may name the question's matrix `A`, and use the words that the question `says` are true, such as "yes".
    Two values may come in either order, if both have their `labels`.
    """

    expected: object
    hint: str
    slips: Callable[[], Iterable[tuple[str, object]]] = tuple
    fault: Callable[[sp.Matrix], str] = lambda answer: ""
    tolerance: float = 0
    bound: str = ""
    on_the_way: str = ""
    A: object = None
    says: str = ""
    labels: tuple[str, str] = ("first", "second")

    def mark(self, answer: object) -> Feedback:
        expected, text = read(self.expected), answer if isinstance(answer, str) else ""
        if str(answer).strip().lower() in {*INFINITE, "∞"}:
            return wrong(f"The answer is finite. {self.hint}")
        found = self._read(answer, expected)
        if 0 <= text.lower().find(self.labels[1]) < text.lower().find(self.labels[0]):
            found = found[::-1, ::-1]
        # A long float may have been taken for a simple fraction that it is near by chance.
        given = found.evalf() if PRINTED_FLOAT.search(str(answer)) else found
        if not same(found, expected, self.tolerance) and not same(given, expected):
            reply = self._near_miss(found, expected) or self.slip(found)
            return _verdict(reply or self._where(found, expected), answer, found)
        if claim := false_claim(text, self.says):
            return wrong(f"The value is right, but gilab cannot agree with “{claim}”. Is that so?")
        return RIGHT

    def _read(self, answer: object, expected: sp.Matrix) -> sp.Matrix:
        if self.bound and isinstance(answer, str):
            answer = as_inequality(answer)
        if self.bound and isinstance(answer, str | sp.Rel | sp.And) and INEQUALITY.search(str(answer)):
            answer = bound_in(str(answer), self.bound)
        if isinstance(answer, str) and not words_in(str(expected.free_symbols or "")):
            answer = without_remarks(answer)
        found = read(answer, expected.shape, self.A)
        if isinstance(self.expected, list) and 1 in found.shape:
            found = found.vec()
        elif list(found) == [0]:  # as in c = 0
            found = sp.zeros(*expected.shape)
        symbols = {str(x): x for x in expected.free_symbols}  # whatever was declared about them
        return found.xreplace({x: symbols.get(str(x), x) for x in found.free_symbols})

    def _near_miss(self, found: sp.Matrix, expected: sp.Matrix) -> str:
        """The work is right, and the fault is in how the result is written."""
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

    def slip(self, found: sp.Matrix) -> str:
        """A known mistake in the work gives it."""
        for reply, value in self.slips():
            slipped = value if isinstance(value, sp.MatrixBase) else read(value)
            # A quantity of another shape may have been typed as a row or as a column.
            turned = found.shape != slipped.shape and 1 in found.shape
            if same(found.T if turned else found, slipped, self.tolerance):
                return f"{BY_CHANCE} {reply} {self.on_the_way or self.hint}" if len(found) == 1 else reply
        return ""

    def _where(self, found: sp.Matrix, expected: sp.Matrix) -> str:
        """With no cause to name, say where to look."""
        if strangers := sorted(map(str, found.free_symbols - expected.free_symbols)):
            return f"gilab does not understand “{strangers[0]:.40}” here: it is not in the answer."
        if found.shape == expected.shape:
            pattern, fault = _pattern(found, expected, self.tolerance), self.fault(found)
            seen = fault if fault and len(expected) == 1 else f"{pattern} {fault}".strip()
            return f"{seen or 'Not yet.'} {self.hint}"
        if len(expected) == 1:
            is_one_sum = same(sp.Matrix([sum(found)]), expected)
            advice = (
                "If it is a sum, write a - b or a-b, and not a -b."
                if is_one_sum and len(found) == 2
                else self.hint
            )
            return f"One number is asked for, and that was read as {len(found)} entries. {advice}"
        advice = "A semicolon starts a new row." if len(found) == len(expected) else self.hint
        return f"The answer is {_size(expected)}, and yours is {_size(found)}. {advice}"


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
        return "Only the sign is wrong."
    if len(expected) == 1 and same(found * expected, sp.eye(1), tolerance):
        return "This is the reciprocal of the answer."
    if len(expected) == 1:
        return "That is close, but not close enough." if tolerance and same(found, expected, MISCOPIED) else ""
    if not any(found):  # to list the right entries would show where the zeros are
        return "The answer is not zero."
    if sorted(found, key=sp.default_sort_key) == sorted(expected, key=sp.default_sort_key):
        return "These are the right numbers in the wrong order. Which belongs where?"
    if sum(map(bool, expected)) > 1 and common_factor(found, expected):
        return "This is the answer times a common factor."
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


def line_of(error: Exception) -> str:
    """The last line of the user's own code that the error went through, which our own frame has called."""
    frames = list(traceback.walk_tb(error.__traceback__))[1:]
    for frame, number in reversed(frames):
        if frame.f_globals is frames[0][0].f_globals:
            text = linecache.getline(frame.f_code.co_filename, number).strip()
            return f", in line {number} ({text})" if text else f", in line {number}"
    return ""


def _uses(function: object, names: set[str]) -> bool:
    return hasattr(function, "__code__") and not names.isdisjoint(function.__code__.co_names)


def printing(function: object) -> str:
    """What to add to the news that it returned nothing."""
    return (
        ": it prints, and printing is not returning" if _uses(function, {"print", "pprint", "display"}) else ""
    )


def raised(error: Exception, about: str) -> str:
    return f"On {about}, it raised {type(error).__name__}{line_of(error)}: {error}".rstrip(".") + "."


@dataclass(frozen=True)
class Case:
    about: str
    arguments: dict[str, sp.Matrix]
    value: Value

    def is_complex(self) -> bool:
        return any(x.has(sp.I) for x in self.arguments.values())

    def difficulty(self) -> tuple[bool, int]:
        return self.is_complex(), len(str([*self.arguments.values(), self.value.expected]))


@dataclass(frozen=True)
class Function:
    """The learner's own function, tried on each case in turn, with SymPy matrices or else NumPy arrays.

    The real cases come first, and the shortest of them first, so that a failure can be followed by hand.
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
        if _uses(answer, NUMPY_WORDS):
            message = with_arrays.message.replace("(.H,", "(.conj().T,")
            return replace(with_arrays, message=f"It was given NumPy arrays. {message}")
        return reply

    def _tried(self, answer: Callable, converted: Callable[[sp.Matrix], object]) -> Feedback:
        for case in sorted(self.cases, key=Case.difficulty):
            evidence = case.arguments | {"expected": read(case.value.expected)}
            try:
                result = answer(*map(converted, case.arguments.values()))
            except Exception as error:
                return wrong(f"{raised(error, case.about)} {self._advice(error, case)}".strip(), evidence)
            if result is None:
                return wrong(f"On {case.about}, it returned nothing{printing(answer)}.", evidence)
            if unanswered(result):
                return UNANSWERED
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
    A: object = None  # the question's matrix, which an answer may name

    def mark(self, answer: object) -> Feedback:
        found = read(answer, self.shape, self.A)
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
