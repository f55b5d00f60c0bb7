"""A board as HTML, for the live stepper and for a page of its own."""

from collections.abc import Callable
from html import escape
from importlib.resources import files

from gilab.display import tex
from gilab.display.board import Board, Line, Row
from gilab.display.formulas import TITLES
from gilab.display.story import Story


def resource(name: str) -> str:
    return (files("gilab.display") / name).read_text("utf-8")


def for_mathjax(formula: str) -> str:
    return rf"\({escape(formula)}\)"


class Markup:
    def __init__(self, math: Callable[[str], str] = for_mathjax, measured: bool = True) -> None:
        self.math, self.measured = math, measured

    def prose(self, sentence: str) -> str:
        return "".join(self.math(part) if i % 2 else escape(part) for i, part in enumerate(sentence.split("$")))

    def notes(self, story: Story) -> str:
        found = ""
        for sentence in filter(None, [story.outcome(), *story.notes()]):
            found += (
                f'<div class="gilab-alert">{self.prose(sentence)}</div>'
                if sentence[0] in "⚠✗"
                else f"{self.prose(sentence)} "
            )
        return found and f'<div class="gilab-notes">{found}</div>'

    def board(self, board: Board, revealed: int | None = None) -> str:
        """The whole step; or, line by line, that many rows and then the next as a question."""
        story, rows = board.story, board.rows
        if revealed is None or revealed >= len(rows):
            done, body = [], "".join(self.row(board, row) for row in rows)
        else:
            done = rows[: max(revealed - 1, 0)]
            body = "".join(self.row(board, row) for row in rows[len(done) : revealed])
            body += self.question(rows[revealed])
        decided = revealed is None or not any(row.key == "branch" for row in rows[revealed:])
        marked = board.marked_matrix(decided)
        where = f"<b>{board.heading(decided)}</b>"
        why = f"<p>{self.prose(board.why)}</p>" if decided else ""
        weights = (
            "".join(f"<span>{self.math(weight)}</span>" for weight in story.weights()) if story.small else ""
        )
        if revealed is not None and revealed < len(rows) and board.k > 1:
            previous = board.run.step(board.k - 1).values["X"]
            weights += (
                f"<span>{self.math(board.letter('X_') + '=' + tex.matrix(previous, story.decimals))}</span>"
            )
        finished = "".join(f"<span>{self.finished(row)}</span>" for row in done)
        titles = f"<th>{TITLES['wang']}<th><th>{TITLES['lm']}" if story.comparison else ""
        return (
            f'<div class="gilab-top{" gilab-big" * (not story.small)}"><div '
            f'class="gilab-matrix">{self.math(marked)}</div>'
            f'<div class="gilab-where">{where}{why}<div class="gilab-given">{weights}</div></div></div>'
            f'<div class="gilab-done">{finished}</div>'
            f'<table class="gilab-rows{" gilab-pair" * bool(titles)}"><tr>{titles}</tr>{body}</table>'
        )

    def line(self, line: Line, value: str | None = None) -> str:
        pieces = " ".join(
            f'<span class="gilab-working">{self.math(piece)}</span>' if part == "working" else self.math(piece)
            for part, piece in line.pieces(value)
        )
        remark = (
            " <span "
            f'class="gilab-{"branch" if line.key == "branch" else "remark"}">{self.prose(line.remark)}</span>'
        )
        paper = f'<span class="gilab-paper" title="the step’s number in the paper">step {line.paper}</span>'
        return (
            "<div class='gilab-line'>"
            f"<div>{pieces}{remark * bool(line.remark and value is None)}</div>{paper * bool(line.paper)}</div>"
        )

    def row(self, board: Board, row: Row) -> str:
        cells = [f"<td>{''.join(map(self.line, side))}</td>" for side in row.sides]
        if len(cells) == 2:
            verdict = escape(board.story.judgement(row.verdict, self.measured)) if row.verdict else ""
            wrong = " gilab-wrong" if row.verdict and not row.verdict.equal else ""
            cells.insert(1, f'<td class="gilab-verdict{wrong}">{verdict}</td>')
        shared = (
            f'<tr class="gilab-shared"><td colspan="3"><div>both: {self.math(row.shared)}</div></td></tr>'
            if row.shared
            else ""
        )
        return f'<tr data-key="{row.key}">{"".join(cells)}</tr>{shared}'

    def question(self, row: Row) -> str:
        def ask(line: Line) -> str:
            if line.key == "branch":
                return "<div class='gilab-line'>Independent or dependent?</div>"
            return self.line(line, r"\;?")

        cells = (f"<td>{''.join(map(ask, side))}</td>" for side in row.sides)
        return f'<tr class="gilab-question">{"<td></td>".join(cells)}</tr>'

    def finished(self, row: Row) -> str:
        line = (row.sides[0] or row.sides[1])[0]
        mark = "" if row.verdict is None else " ✓" if row.verdict.equal else " ✗"
        if not line.formula:
            return self.prose(line.remark) + mark if line.key == "branch" else ""
        return self.math(f"{line.name or ''.join(line.formula)}={line.value or row.shared}") + mark
