"""The kinds of question: a value in any equivalent form, a function, and an example with some property."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from itertools import product

import sympy as sp
from sympy.matrices.exceptions import NonInvertibleMatrixError

from gilab.core.errors import GilabError
from gilab.teaching.display.tex import listed, plural
from gilab.teaching.marking.answers import INEQUALITY, Shape, bound_in, read, same
from gilab.teaching.marking.feedback import RIGHT, UNANSWERED, Feedback, mark, unanswered

NOT_A_NUMBER = "To SymPy a 1×1 matrix is not a number. Take its entry with [0]."
ONLY_REAL = "It passes the real cases. Does each star take the conjugate (.H, not .T), and of the right factor?"


def _wrong(message: str, answer: object, found: sp.Matrix) -> Feedback:
    return Feedback(False, message, reading=found if isinstance(answer, str) else None)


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
        if self.bound and isinstance(answer, str | sp.Rel | sp.And) and INEQUALITY.search(str(answer)):
            answer = bound_in(str(answer), self.bound)
        found = read(answer, expected.shape)
        if isinstance(self.expected, list) and 1 in found.shape:
            found = found.vec()
        elif list(found) == [0]:  # as in c = 0
            found = sp.zeros(*expected.shape)
        found = _renamed(found, expected, str)  # whatever was declared about the symbols
        if same(found, expected, self.tolerance):
            return RIGHT
        reply = self._near_miss(found, expected) or self._slip(found)
        if not reply and found.shape != expected.shape:
            reply = self._misshapen(answer, found, expected)
        elif not reply:
            pattern, fault = _pattern(found, expected, self.tolerance), self.fault(found)
            seen = fault if fault and len(expected) == 1 else f"{pattern} {fault}".strip()
            reply = f"{seen or 'Not yet.'} {self.hint}".strip()
        return _wrong(reply, answer, found)

    def _near_miss(self, found: sp.Matrix, expected: sp.Matrix) -> str:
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
        for reply, value in self.slips():
            wrong = value if isinstance(value, sp.MatrixBase) else read(value)
            # A quantity of another shape may have been typed as a row or as a column.
            turned = found.shape != wrong.shape and 1 in found.shape
            if same(found.T if turned else found, wrong, self.tolerance):
                return reply
        return ""

    def _misshapen(self, answer: object, found: sp.Matrix, expected: sp.Matrix) -> str:
        if len(expected) == 1 and isinstance(answer, str) and (" -" in answer or " +" in answer):
            return "That was read as more than one entry. Write a - b or a-b, and not a -b."
        sizes = f"The answer is {_size(expected)}, and yours is {_size(found)}."
        if found.T.shape == expected.shape:
            return f"This looks transposed. {sizes} A semicolon starts a new row."
        return f"{sizes} {self.hint}".strip()


def _renamed(found: sp.Matrix, expected: sp.Matrix, key: Callable[[str], str]) -> sp.Matrix:
    """With the expected symbols in the place of those whose names have the same `key`."""
    symbols = {key(str(x)): x for x in expected.free_symbols}
    return found.xreplace({x: symbols.get(key(str(x)), x) for x in found.free_symbols})


def _is_rounded(found: sp.Matrix, expected: sp.Matrix) -> bool:
    """Is it near, with each entry a short decimal that is within half of its last place?"""
    if not same(found, expected, 0.1) or found.free_symbols:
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
        return "That is close, but a digit is off." if tolerance and same(found, expected, 0.05) else ""
    if not any(found):  # to list the right entries would show where the zeros are
        return "The answer is not zero."
    if sorted(found, key=sp.default_sort_key) == sorted(expected, key=sp.default_sort_key):
        return "These are the right numbers in the wrong order. Which belongs where?"
    nonzero = [i for i, x in enumerate(expected) if x]
    if (
        len(nonzero) > 1
        and found[nonzero[0]]
        and same(found * expected[nonzero[0]] / found[nonzero[0]], expected)
    ):
        return "Every entry is off by one common factor. What did you divide by?"
    places = list(product(range(expected.rows), range(expected.cols)))
    wrong = [(i, j) for i, j in places if not same(found[i, j : j + 1], expected[i, j : j + 1], tolerance)]
    if len(wrong) == len(places) or not wrong:
        return ""
    (i, j), flat = wrong[0], 1 in expected.shape
    if len(wrong) == 1:
        place = f"entry {i + j + 1}" if flat else f"the entry in row {i + 1}, column {j + 1}"
        signed = same(-found[i, j : j + 1], expected[i, j : j + 1], tolerance)
        return f"Only the sign of {place} is wrong." if signed else f"Only {place} is wrong."
    if flat:
        return f"Entries {listed([str(i + j + 1) for i, j in wrong])} are wrong, and the rest are right."
    rows, columns = (sorted({place[axis] + 1 for place in wrong}) for axis in (0, 1))
    for name, some, count in (("row", rows, expected.rows), ("column", columns, expected.cols)):
        if len(some) < count:
            return f"All is right outside {plural(name, some)} {listed(list(map(str, some)))}."
    return f"{len(wrong)} entries are wrong, first in row {i + 1}, column {j + 1}."


@dataclass(frozen=True)
class Case:
    about: str
    arguments: dict[str, sp.Matrix]
    value: Value

    def is_complex(self) -> bool:
        return any(x.has(sp.I) for x in self.arguments.values())


@dataclass(frozen=True)
class Function:
    """The learner's own function, tried on each case in turn with SymPy matrices. The real cases come first."""

    cases: list[Case]
    singular: str  # what to ask when it divides by zero

    def mark(self, answer: object) -> Feedback:
        if not callable(answer):
            return Feedback(False, "Give the function itself: its name, with no brackets after it.")
        for i, case in enumerate(sorted(self.cases, key=Case.is_complex)):
            evidence = case.arguments | {"expected": read(case.value.expected)}
            try:
                result = answer(*(x.copy() for x in case.arguments.values()))
            except Exception as error:
                fault = f"On {case.about}, it raised {type(error).__name__}: {error}"
                return Feedback(False, f"{fault.rstrip('.')}. {self._advice(error, case)}".strip(), evidence)
            if unanswered(result):
                return Feedback(False, f"On {case.about}, it returned nothing.", evidence) if i else UNANSWERED
            result = result.expand(complex=True) if isinstance(result, sp.MatrixBase) else result
            if isinstance(result, sp.MatrixBase) and result.has(sp.zoo, sp.nan):
                advice = self._advice(ZeroDivisionError(), case)
                return Feedback(False, f"On {case.about}, it divided by zero. {advice}", evidence)
            feedback = mark(case.value, result)
            if not feedback:
                message = (
                    f"It fails on {case.about}. {feedback.message} {ONLY_REAL if case.is_complex() else ''}"
                )
                with suppress(GilabError):
                    evidence["yours"] = read(result)
                return Feedback(False, message.strip(), evidence)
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
            return _wrong(f"It must be {rows or 'm'}×{columns}, and yours is {_size(found)}.", answer, found)
        fault = self.fault(found)
        return _wrong(fault, answer, found) if fault else RIGHT


@dataclass(frozen=True)
class Example:
    """The same, for an answer that `fault` reads itself."""

    fault: Callable[[object], str | None]

    def mark(self, answer: object) -> Feedback:
        fault = self.fault(answer)
        return Feedback(False, fault) if fault else RIGHT
