"""The reply to an answer."""

import re
from dataclasses import dataclass, field
from functools import partial
from typing import Protocol

import sympy as sp

from gilab.errors import GilabError, brief
from gilab.matrices.printing import Printable
from gilab.stepper import tex
from gilab.stepper.stored import as_markdown


@dataclass(frozen=True)
class Feedback(Printable):
    """`correct` is None until there is an answer. `evidence` holds named matrices to show under the message."""

    correct: bool | None
    message: str
    evidence: dict[str, sp.Matrix] = field(default_factory=dict)
    shown: str = ""  # our own Markdown, to stand above the message
    reading: sp.Matrix | None = None  # of typed text that is marked wrong

    @property
    def sentence(self) -> str:
        return {None: "✎ ", True: "✓ ", False: "✗ "}[self.correct] + self.message

    def __bool__(self) -> bool:
        return bool(self.correct)

    def __repr__(self) -> str:
        lines = [self.sentence, *(f"{name} = {brief(x.tolist(), 2000)}" for name, x in self.evidence.items())]
        if self.reading is not None:
            rows = "; ".join(", ".join(map(brief, row)) for row in self.reading.tolist())
            lines.append(f"It was read as {rows if len(self.reading) == 1 else f'[{rows}]'}.")
        return "\n".join(lines)

    def _repr_markdown_(self) -> str:
        shown = [rf"${{\text{{{name}}}={tex.whole(x)}}}$" for name, x in self.evidence.items()]
        if self.reading is not None:
            shown.append(f"It was read as ${tex.value(self.reading)}$.")
        sentence = as_markdown(self.sentence.replace("$", "＄"))  # a learner's dollar must not start a formula
        return "\n\n".join([self.shown, sentence, " &emsp; ".join(shown)]).strip()


UNANSWERED = Feedback(None, "No answer yet. Put yours in place of the dots, and run the cell again.")
RIGHT = Feedback(True, "Right.")
wrong = partial(Feedback, False)


class Question(Protocol):
    def mark(self, answer: object) -> Feedback: ...


def mark(question: Question, answer: object) -> Feedback:
    if unanswered(answer):
        return UNANSWERED
    try:
        return question.mark(answer)
    except GilabError as error:
        return wrong(f"That could not be used: {error}")


def unanswered(answer: object) -> bool:
    if isinstance(answer, list | tuple):
        return any(part is ... for part in answer)
    if isinstance(answer, str):  # a proof that still has a gap
        return bool(re.search(r"(=|\bby) *\.\.\. *(by|$)", answer, re.M))
    return answer is ... or answer is None
