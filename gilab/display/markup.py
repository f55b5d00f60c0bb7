"""A board as HTML, for the live stepper and for a page of its own."""

from collections.abc import Callable, Iterable
from html import escape
from importlib.resources import files
from itertools import groupby

from gilab.display import tex
from gilab.display.board import Board, Line, Row
from gilab.display.formulas import TITLES
from gilab.display.story import Story


def resource(name: str) -> str:
    return (files("gilab.display") / name).read_text("utf-8")


def for_mathjax(formula: str) -> str:
    return rf"\({escape(formula)}\)"


def tag(name: str, style: str, content: str) -> str:
    """An element with one of board.css's classes, or nothing if there is no content."""
    return content and f'<{name} class="gilab-{style}">{content}</{name}>'


def _spans(contents: Iterable[str]) -> str:
    return "".join(f"<span>{content}</span>" for content in contents)


class Markup:
    def __init__(self, math: Callable[[str], str] = for_mathjax, measured: bool = True) -> None:
        self.math, self.measured = math, measured

    def prose(self, sentence: str) -> str:
        return tex.prose(sentence, escape, self.math)

    def notes(self, story: Story) -> str:
        found = ""
        for sentence in filter(None, [story.outcome(), *story.notes()]):
            shown = self.prose(sentence)
            found += tag("div", "alert", shown) if sentence[0] in "⚠✗" else f"{shown} "
        return tag("div", "notes", found)

    def board(self, board: Board, revealed: int | None = None) -> str:
        """The whole step; or, line by line, that many rows and then the next as a question."""
        story, rows = board.story, board.rows
        revealed = len(rows) if revealed is None else revealed
        hidden = rows[revealed:]
        done = rows[: max(revealed - 1, 0)] if hidden else []
        body = "".join(self.row(board, row) for row in rows[len(done) : revealed])
        given = story.weights() if story.small else []
        if hidden:
            body += self.question(hidden[0])
        if hidden and board.k > 1:
            previous = board.run.step(board.k - 1).values["X"]
            given.append(f"{board.letter('X_')}={tex.matrix(previous, story.decimals)}")
        decided = not any(row.key == "branch" for row in hidden)
        where = f"<b>{board.heading(decided)}</b>" + (f"<p>{self.prose(board.why)}</p>" if decided else "")
        where += f'<div class="gilab-given">{_spans(map(self.math, given))}</div>'
        top = tag("div", "matrix", self.math(board.marked_matrix(decided))) + tag("div", "where", where)
        titles = f"<th>{TITLES['wang']}<th><th>{TITLES['lm']}" if story.comparison else ""
        return (
            tag("div", "top" if story.small else "top gilab-big", top)
            + f'<div class="gilab-done">{_spans(map(self.finished, done))}</div>'
            + tag("table", "rows gilab-pair" if titles else "rows", f"<tr>{titles}</tr>{body}")
        )

    def line(self, line: Line, value: str | None = None) -> str:
        parts = groupby(line.pieces(value), key=lambda piece: "formula" if piece[0] == "name" else piece[0])
        shown = " ".join(tag("span", part, " ".join(self.math(x) for _, x in pieces)) for part, pieces in parts)
        if line.remark and value is None:
            shown += " " + tag("span", "branch" if line.key == "branch" else "remark", self.prose(line.remark))
        paper = f'<span class="gilab-paper" title="the step’s number in the paper">step {line.paper}</span>'
        return tag("div", "line", f"<div>{shown}</div>{paper if line.paper else ''}")

    def row(self, board: Board, row: Row) -> str:
        cells = [f"<td>{''.join(map(self.line, side))}</td>" for side in row.sides]
        if len(cells) == 2:
            verdict = escape(board.story.judgement(row.verdict, self.measured)) if row.verdict else ""
            wrong = " gilab-wrong" if row.verdict and not row.verdict.equal else ""
            cells.insert(1, f'<td class="gilab-verdict{wrong}">{verdict}</td>')
        shared = row.shared and f'<td colspan="3"><div>both: {self.math(row.shared)}</div></td>'
        return f'<tr data-key="{row.key}">{"".join(cells)}</tr>{tag("tr", "shared", shared)}'

    def question(self, row: Row) -> str:
        def ask(line: Line) -> str:
            if line.key == "branch":
                return tag("div", "line", "Independent or dependent?")
            return self.line(line, r"\;?")

        cells = (f"<td>{''.join(map(ask, side))}</td>" for side in row.sides)
        return tag("tr", "question", "<td></td>".join(cells))

    def finished(self, row: Row) -> str:
        line = (row.sides[0] or row.sides[1])[0]
        mark = "" if row.verdict is None else " ✓" if row.verdict.equal else " ✗"
        if not line.formula:
            return self.prose(line.remark) + mark if line.key == "branch" else ""
        return self.math(f"{line.label}={line.value or row.shared}") + mark
