"""An answer as the learner gave it, and the reply to it."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import Protocol

import sympy as sp

from gilab.core.errors import GilabError, brief, warn
from gilab.core.reading.arguments import convert
from gilab.core.reading.from_python import Given, is_row
from gilab.core.reading.from_text import read_text
from gilab.core.reading.grammar_entry import Notation
from gilab.core.reading.options import Options
from gilab.core.reading.tokenizer import split, tokenize, typed, unified
from gilab.teaching.display import tex
from gilab.teaching.display.stored import prose

FLOATS = 1e-9  # the relative error allowed to an answer in floating point


@dataclass(frozen=True)
class Feedback:
    """`correct` is None until there is an answer. `evidence` holds named matrices to show under the message."""

    correct: bool | None
    message: str
    evidence: dict[str, sp.Matrix] = field(default_factory=dict)
    shown: str = ""  # our own Markdown, to stand above the message

    @property
    def sentence(self) -> str:
        return {None: "✎ ", True: "✓ ", False: "✗ "}[self.correct] + self.message

    def __bool__(self) -> bool:
        return bool(self.correct)

    def __repr__(self) -> str:
        return "\n".join(
            [self.sentence, *(f"{name} = {brief(x.tolist(), 2000)}" for name, x in self.evidence.items())]
        )

    def _repr_markdown_(self) -> str:
        evidence = " &emsp; ".join(
            rf"${{\text{{{name}}}={tex.whole(x)}}}$" for name, x in self.evidence.items()
        )
        return f"{self.shown}\n\n{prose(self.sentence.replace('$', '＄'))}\n\n{evidence}".strip()


UNANSWERED = Feedback(None, "No answer yet. Put yours in place of the dots, and run the cell again.")
RIGHT = Feedback(True, "Right.")


class Question(Protocol):
    def mark(self, answer: object) -> Feedback: ...


def mark(question: Question, answer: object) -> Feedback:
    if unanswered(answer):
        return UNANSWERED
    try:
        return question.mark(answer)
    except GilabError as error:
        return Feedback(False, f"That could not be used: {error}")


def unanswered(answer: object) -> bool:
    return answer is ... or answer is None or isinstance(answer, list | tuple) and any(map(unanswered, answer))


def read(answer: object, as_row: bool = False) -> sp.Matrix:
    """The answer as a matrix. A flat list, or entries in round brackets, make a column unless `as_row`."""
    given = _given(answer, as_row)
    found = sp.Matrix(given.exactly())
    return _simplest(found) if in_floats(answer) else found


def in_floats(answer: object) -> bool:
    if isinstance(answer, str):
        return bool(re.search(r"\.\d{11}", answer))  # as a program prints one
    return _given(answer, False).floats


def _given(answer: object, as_row: bool) -> Given:
    if isinstance(answer, str):
        answer = _by_name(answer) or answer
    if isinstance(answer, str):
        answer, notes = read_text(answer, Options(typed=True), Notation(tuples="row" if as_row else "column"))
        warn(" ".join(notes), UserWarning)
    elif not isinstance(answer, sp.MatrixBase) and getattr(answer, "ndim", 0) < 2:
        flat = list(answer) if is_row(answer) else [answer]
        if not any(map(is_row, flat)):
            answer = [flat] if as_row else [[x] for x in flat]
    return Given("your answer", answer)


def _by_name(answer: str) -> list[str]:
    """The entries in x1 = 6/5, x2 = 8/5, if it is written so."""
    pieces = split(tokenize(answer), ",", ";")
    named = [re.fullmatch(r"[^\W\d]_?(\d) *=(.+)", unified(typed(piece))) for piece in pieces]
    entries = {found[1]: found[2] for found in named if found}
    places = [str(i) for i in range(1, len(named) + 1)]
    return [entries[i] for i in places] if len(named) > 1 and sorted(entries) == places else []


def _simplest(found: sp.Matrix) -> sp.Matrix:
    """Each float as the simple fraction that it was rounded from, if there is one."""
    numbers = found.atoms(sp.Rational) - {x.exp for x in found.atoms(sp.Pow)}
    noise = max(map(abs, numbers), default=0) / 10**11
    nearest = {x: x.limit_denominator(10**4) for x in numbers}
    return found.xreplace({x: near for x, near in nearest.items() if abs(x - near) <= noise})


def with_symbols_of(expected: sp.Matrix, answer: sp.Matrix) -> sp.Matrix:
    """Symbols are matched by name, whatever was declared about them."""
    named = {str(x): x for x in expected.free_symbols}
    return answer.xreplace({x: named[str(x)] for x in answer.free_symbols if str(x) in named})


def same(answer: sp.Matrix, expected: sp.Matrix, tolerance: float = 0) -> bool:
    """Equal as formulas, or as numbers within a tolerance."""
    if answer.shape != expected.shape:
        return False
    if tolerance and not answer.free_symbols and not expected.free_symbols:
        size = max(abs(x.evalf()) for x in expected) or 1
        # Each entry is judged by its own size, so that a huge one does not excuse the others.
        return all(
            abs((x - y).evalf()) <= tolerance * max(abs(y.evalf()), min(size, 1)) + size / 10**15
            for x, y in zip(answer, expected, strict=True)
        )
    if all(x.is_Rational for x in (*answer, *expected)):
        return answer == expected
    found = convert([Given("your answer", answer), Given("the answer", expected)], "exact").matrices
    return (found["your answer"] - found["the answer"]).is_zero()
