"""A board as HTML and MathML, with the stops of Line by line marked for the browser module."""

import re
from collections.abc import Iterable
from html import escape
from itertools import groupby

from gilab.core.catalogue import LM, WANG
from gilab.teaching.display import tex
from gilab.teaching.display.board import Board, Line, Row
from gilab.teaching.display.breaking import broken
from gilab.teaching.display.mathml import mathml
from gilab.teaching.display.story import Story

ROOM = 96  # characters across a page
WHOLE = "whole"  # the stop that shows a whole column


def tag(name: str, styles: str, content: str, **data: str) -> str:
    """An element with gilab's classes, or nothing if there is no content."""
    classes = " ".join(f"gilab-{style}" for style in styles.split())
    attributes = "".join(f' data-{key}="{escape(value)}"' for key, value in data.items())
    return content and f'<{name} class="{classes}"{attributes}>{content}</{name}>'


def as_html(sentence: str) -> str:
    shown = tex.converted(sentence, escape, mathml)
    # A browser would let a comma after a formula start a line.
    return re.sub(r"<math>((?!</math>).)*</math>[,.:;]", lambda found: tag("span", "joined", found[0]), shown)


def notes(story: Story) -> str:
    found = ""
    for sentence in filter(None, [story.outcome(), *story.notes()]):
        found += tag("div", "alert", as_html(sentence)) if sentence[0] in "⚠✗" else f"{as_html(sentence)} "
    return tag("div", "notes wide", found)


class Frame:
    """One step. `measured` gives each difference in floating point, and not only its bound."""

    def __init__(self, board: Board, measured: bool = False, by_line: bool = True) -> None:
        self.board, self.story, self.measured = board, board.story, measured
        self.pauses = self.story.pauses(board.k) if by_line else []

    def html(self) -> str:
        rows = self.board.rows
        decision = next((i for i, row in enumerate(rows) if row.key == "branch"), -1)
        top = self._top(True, [WHOLE, *self._stops(decision + 1, len(rows))])
        top += self._top(False, self._stops(0, decision))
        done = body = ""
        for i, row in enumerate(rows):
            # A row is asked for, then shown in full for one stop, and then kept as a short reminder.
            shown, *later = self._stops(i + 1, len(rows)) or [WHOLE]
            done += _at(later, "span", "short", _finished(row)) if later else ""
            body += _at([WHOLE, shown], "div", "row", self._row(row), key=row.key)
            if asked := self._stops(i, i):
                body += _at(asked, "div", "row question", _question(row), ask=row.key, form=self._form(row))
        if not self.story.comparison:
            return top + tag("div", "done wide", done) + tag("div", "rows", body)
        titles = tag("div", "titles", f"<div>{WANG.title}</div><div></div><div>{LM.title}</div>")
        return top + tag("div", "done wide", done) + tag("div", "rows pair", titles + body)

    def _stops(self, fewest: int, most: int) -> list[str]:
        """The stops of Line by line at which this many rows have been revealed."""
        return [str(stop) for stop, revealed in enumerate(self.pauses) if fewest <= revealed <= most]

    def _top(self, decided: bool, stops: list[str]) -> str:
        board, story = self.board, self.story
        if not stops:
            return ""
        given = "".join(map(mathml, story.weights() if story.small else []))
        if board.k > 1 and self.pauses:
            previous = tex.matrix(board.run.step(board.k - 1).values["X"], story.decimals)
            lines = self._stops(0, len(board.rows))
            given += _at(lines, "span", "short", mathml(f"{board.letter('X')}={previous}"))
        where = f"<b>{board.heading(decided)}</b>" + (f"<p>{as_html(board.why)}</p>" if decided else "")
        content = tag("div", "matrix wide", mathml(board.marked_matrix(decided)))
        content += tag("div", "where", where + tag("div", "given wide", given))
        return _at(stops, "div", "top" if story.small else "top big", content)

    def _row(self, row: Row) -> str:
        verdict = escape(self.story.judgement(row.verdict, self.measured)) if row.verdict else ""
        style = "verdict wrong" if row.verdict and not row.verdict.equal else "verdict"
        sides = ("".join(map(_line, side)) for side in row.sides)
        shared = row.shared and f"both: {_value(row.shared)}"
        return _sides(sides, tag("div", style, verdict) or "<div></div>") + tag("div", "shared wide", shared)

    def _form(self, row: Row) -> str:
        """How to type an answer of this shape."""
        value = self.board.step.values.get(row.key)
        m, n = value.shape if value else (1, 1)
        if m == 1:
            return "a number, such as 1/2" if n == 1 else "a row, such as 1/2 3"
        return "a column, such as 1/2; 3" if n == 1 else "a matrix, such as 1/2 3; 0 1"


def _value(value: str) -> str:
    return " ".join(map(mathml, broken(value, ROOM)))


def _at(stops: list[str], name: str, styles: str, content: str, **data: str) -> str:
    return tag(name, styles, content, at=" ".join(stops), **data)


def _sides(sides: Iterable[str], between: str) -> str:
    return between.join(tag("div", "side", side or " ") for side in sides)


def _line(line: Line, hidden: bool = False) -> str:
    pieces = line.pieces("{}" if hidden else None)
    parts = groupby(pieces, key=lambda piece: "formula" if piece[0] == "name" else piece[0])
    shown = " ".join(
        tag("span", part, " ".join((_value if part == "value" else mathml)(x) for _, x in pieces))
        for part, pieces in parts
    )
    if hidden:
        shown = ("Independent or dependent?" if line.key == "branch" else shown) + " "
        shown += tag("span", "blank", " " if line.key == "branch" else mathml("?"))
    elif line.remark:
        shown += " " + tag("span", "branch" if line.key == "branch" else "remark", as_html(line.remark))
    paper = f'<span class="gilab-paper" title="the step’s number in the paper">step {line.paper}</span>'
    return tag("div", "line", tag("div", "wide", shown) + (paper if line.paper else ""))


def _question(row: Row) -> str:
    return _sides(("".join(_line(line, hidden=True) for line in side) for side in row.sides), "<div></div>")


def _finished(row: Row) -> str:
    line = (row.sides[0] or row.sides[1])[0]
    mark = "" if row.verdict is None else " ✓" if row.verdict.equal else " ✗"
    if not line.label:
        return as_html(line.remark) + mark if line.key == "branch" else ""
    return mathml(f"{line.label}={line.value or row.shared}") + mark
