"""A board as HTML and MathML, with the stops of Line by line marked for the browser module."""

import re
from collections.abc import Callable, Iterable
from html import escape

from gilab.stepper import tex
from gilab.stepper.board import EQUALS, Board, Line, Row
from gilab.stepper.breaking import broken
from gilab.stepper.mathml import mathml
from gilab.stepper.story import Story

ROOM = 96  # characters across a page
WHOLE = "whole"  # the stop that shows a whole column


def tag(name: str, styles: str, content: str, **data: str) -> str:
    """An element with gilab's classes, or nothing if there is no content."""
    if not content:
        return ""
    classes = " ".join(f"gilab-{style}" for style in styles.split())
    attributes = "".join(f' data-{key}="{escape(value)}"' for key, value in data.items())
    return f'<{name} class="{classes}"{attributes}>{content}</{name}>'


def as_html(sentence: str) -> str:
    shown = tex.converted(sentence, escape, mathml)
    # A browser would let a comma after a formula start a line.
    return re.sub(r"<math>((?!</math>).)*</math>[,.:;]", lambda found: tag("span", "joined", found[0]), shown)


def notes(story: Story) -> str:
    found, alerts = "", (story.failure(), story.warning())
    for sentence in filter(None, [story.outcome(), *story.notes()]):
        found += tag("div", "alert", as_html(sentence)) if sentence in alerts else f"{as_html(sentence)} "
    return tag("div", "notes wide", found)


class Frame:
    """One step. Each part of it lists the stops at which it shows."""

    def __init__(self, board: Board, by_line: bool = True) -> None:
        self.board, self.story = board, board.story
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
                body += _at(
                    asked, "div", "row question", _sides(row, _asked), ask=row.key, form=self._form(row)
                )
        style = "rows"
        if self.story.comparison:
            style = "rows pair"
            left, right = (escape(run.title) for run in self.story.runs)
            body = tag("div", "titles", f"<div>{left}</div><div></div><div>{right}</div>") + body
        return top + tag("div", "done wide", done) + tag("div", style, body)

    def _stops(self, fewest: int, most: int) -> list[str]:
        """The stops of Line by line at which this many rows have been revealed."""
        return [str(stop) for stop, revealed in enumerate(self.pauses) if fewest <= revealed <= most]

    def _top(self, decided: bool, stops: list[str]) -> str:
        board, story = self.board, self.story
        if not stops:
            return ""
        given = "".join(map(mathml, story.short_weights()))
        if board.k > 1 and self.pauses:
            previous = tex.matrix(story.runs[0].step(board.k - 1).values["X"], story.decimals)
            lines = self._stops(0, len(board.rows))
            given += _at(lines, "span", "short", mathml(f"{board.letter('X')}={previous}"))
        where = f"<b>{board.heading(decided)}</b>" + (f"<p>{as_html(board.why)}</p>" if decided else "")
        content = tag("div", "matrix wide", mathml(board.marked_matrix(decided)))
        content += tag("div", "where", where + tag("div", "given wide", given))
        return _at(stops, "div", "top" if story.small else "top big", content)

    def _row(self, row: Row) -> str:
        style = "verdict wrong" if row.verdict and not row.verdict.equal else "verdict"
        verdict = tag("div", style, escape(self.story.judgement(row.verdict)))
        shared = f"both: {_value('', row.shared)}" if row.shared else ""
        return _sides(row, _answered, verdict) + tag("div", "shared wide", shared)

    def _form(self, row: Row) -> str:
        """How to type an answer of this shape."""
        value = self.board.step.values.get(row.key)
        m, n = value.shape if value else (1, 1)
        if m == 1:
            return "a number, such as 1/2" if n == 1 else "a row, such as 1/2 3"
        return "a column, such as 1/2; 3" if n == 1 else "a matrix, such as 1/2 3; 0 1"


def _at(stops: list[str], name: str, styles: str, content: str, **data: str) -> str:
    return tag(name, styles, content, at=" ".join(stops), **data)


def _sides(row: Row, write: Callable[[Line], str], verdict: str = "") -> str:
    sides = ["".join(_numbered(line, write(line)) for line in side) for side in row.sides]
    return (verdict or "<div></div>").join(tag("div", "side", side or " ") for side in sides)


def _numbered(line: Line, shown: str) -> str:
    paper = f'<span class="gilab-paper" title="the step’s number in the paper">step {line.paper}</span>'
    return tag("div", "line", tag("div", "wide", shown) + (paper if line.paper else ""))


def _pieces(pieces: Iterable[str]) -> str:
    return " ".join(map(mathml, pieces))


def _value(lead: str, value: tex.Value) -> str:
    return _pieces(broken(lead, value, ROOM))


def _answered(line: Line) -> str:
    parts = {
        "formula": _pieces(line.formula),
        "working": _pieces(line.working),
        "value": _value(EQUALS, line.value) if line.value else "",
        "branch" if line.key == "branch" else "remark": as_html(line.remark),
    }
    return _spans(parts)


def _asked(line: Line) -> str:
    if line.key == "branch":
        return "Independent or dependent? " + tag("span", "blank", " ")
    parts = {"formula": _pieces(line.formula), "value": mathml(EQUALS + "{}"), "blank": mathml("?")}
    return _spans(parts)


def _spans(parts: dict[str, str]) -> str:
    return " ".join(tag("span", style, part) for style, part in parts.items() if part)


def _finished(row: Row) -> str:
    line, mark = row.first, ""
    if row.verdict:
        mark = " ✓" if row.verdict.equal else " ✗"
    if line.key == "branch":
        return as_html(line.remark) + mark
    return mathml(f"{line.label}={line.value or row.shared}") + mark if line.label else ""
