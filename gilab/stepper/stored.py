"""Markdown, for a notebook that is read with no kernel."""

import re

from gilab.equations import PenroseCheck
from gilab.matrices import Identity
from gilab.stepper import tex
from gilab.stepper.board import EQUALS, Board, Line
from gilab.stepper.story import Story

LONG = 5  # columns; a longer run shows only its key steps in full
MOST_SENTENCES = 24
LARGEST_RESIDUAL = 200  # rows; a larger one is not worked out just to show its corners
EQUATIONS = {"1": "AXA=A", "2": "XAX=X", "3M": "(MAX)^{*}=MAX", "4N": "(NXA)^{*}=NXA"}


def as_markdown(sentence: str) -> str:
    """The text between the formulas, safe from being read as Markdown or HTML."""
    special = re.compile(r"[\\*_<>&|`\[\]]")
    return tex.converted(sentence, lambda text: special.sub(lambda c: f"&#{ord(c[0])};", text), "${}$".format)


def frames(bodies: list[str]) -> str:
    inner = "".join(f'<div class="gilab-step">\n\n{body}\n\n</div>\n' for body in bodies)
    return f'<div class="gilab-steps">\n{inner}</div>'


def markdown(story: Story, only: int | None = None, folded: bool = False) -> str:
    """A sentence for each step, with the lines of step `only` or of the key steps. A short run has them all.

    If the reader is to predict the lines, they are `folded` away under the problem.
    """
    full = {only} if only else set(range(1, story.n + 1))
    if not only and story.n > LONG:
        first_dependent = next((step.k for step in story.run.steps[1:] if not step.independent), 2)
        full = {first_dependent, story.n}
    listed = sorted(full | set(range(1, min(story.n, MOST_SENTENCES) + 1)))
    bodies = []
    for board in (Board(story, k) for k in listed):
        body = f"**{board.heading()}.** {as_markdown(board.why)}"
        if board.k in full:
            body += f"\n\n{_step(board)}"
        elif story.n <= LONG:
            summary = f"<summary>Show the lines for k = {board.k}</summary>"
            body += f"\n\n<details>{summary}\n\n{_step(board)}\n\n</details>"
        bodies.append(body)
    notes = story.notes()
    if story.decimals:
        notes.append("Decimals are rounded.")
    if len(listed) < story.n:
        notes.append(f"{story.n - len(listed)} of the steps are left out here.")
    head = f"**{as_markdown(story.title)}.** {as_markdown(story.outcome())}"
    shown = frames(bodies)
    if folded:
        given = _given(Board(story, only or 1), decided=False)
        shown = f"{given}\n\n<details><summary>Show the steps</summary>\n\n{shown}\n\n</details>"
    return "\n\n".join(filter(None, [head, shown, as_markdown(" ".join(notes))]))


def _line(line: Line) -> str:
    pieces = [*line.formula, *line.working]
    if line.value:
        pieces.append(EQUALS + str(line.value))
    return " ".join([*map("${}$".format, pieces), as_markdown(line.remark)]).strip()


def _given(board: Board, decided: bool) -> str:
    return " &emsp; ".join(f"${{{x}}}$" for x in [board.marked_matrix(decided), *board.story.short_weights()])


def _step(board: Board) -> str:
    blocks = [_given(board, decided=True)]
    if not board.story.comparison:
        for line in (row.first for row in board.rows):
            blocks.append(_line(line) + (f" &emsp;<small>(step {line.paper})</small>" if line.paper else ""))
        return "\n\n".join(blocks)
    # In print, the dashes give the columns' widths.
    left, right = (as_markdown(run.title) for run in board.story.runs)
    table = [f"| {left} | verdict | {right} |", "|:------|:-:|:------|"]
    for row in board.rows:
        left, right = ("<br>".join(map(_line, side)) for side in row.sides)
        table.append(f"| {left} | {board.story.judgement(row.verdict)} | {right} |")
    shared = (f"On both sides, ${row.first.label}={row.shared}$" for row in board.rows if row.shared)
    return "\n\n".join([*blocks, "\n".join(table), *shared])


def penrose_markdown(check: PenroseCheck) -> str:
    exact, weights = check.problem.arithmetic.exact, {"3M": check.problem.M, "4N": check.problem.N}
    rows = ["| | equation | | left side − right side |", "|:--|:--|:--|:--|"]
    for name, holds in check.satisfied.items():
        residual = "$0$" if exact else "rounding only"
        if not holds and max(check.problem.A.shape) > LARGEST_RESIDUAL:
            residual = "not zero"
        elif not holds:
            residual = f"${tex.matrix(check.values[name], not exact, most=6)}$"
        label, equation = name, EQUATIONS[name]
        if isinstance(weights.get(name), Identity):  # no weight was given, so its letter is left out
            label, equation = (re.sub("[MN]", "", text) for text in (label, equation))
        rows.append(f"| ({label}) | ${equation}$ | {'✓ holds' if holds else '✗ fails'} | {residual} |")
    if check.rounding or check.lost_rank:
        rows += ["", check.rounding or check.lost_rank]
    return "\n".join(rows)
