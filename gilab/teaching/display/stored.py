"""Markdown, for a notebook that is read with no kernel."""

import re

from gilab.core.arithmetic import Identity
from gilab.core.catalogue import LM, WANG
from gilab.core.equations import PenroseCheck
from gilab.teaching.display import tex
from gilab.teaching.display.board import Board, Line
from gilab.teaching.display.story import Story

LONG = 5  # columns; a longer run shows only its key steps in full
EQUATIONS = {"1": "AXA=A", "2": "XAX=X", "3M": "(MAX)^{*}=MAX", "4N": "(NXA)^{*}=NXA"}


def as_markdown(sentence: str) -> str:
    """The text between the formulas, safe from being read as Markdown or HTML."""
    special = re.compile(r"[\\*_<>&|`\[\]]")
    return tex.converted(sentence, lambda text: special.sub(lambda c: f"&#{ord(c[0])};", text), "${}$".format)


def frames(bodies: list[str], opened: int | None = None) -> str:
    inner = "".join(
        f'<div class="gilab-step{" gilab-open" if i == opened else ""}">\n\n{body}\n\n</div>\n'
        for i, body in enumerate(bodies)
    )
    return f'<div class="gilab-steps">\n{inner}</div>'


def markdown(story: Story, only: int | None = None, folded: bool = False) -> str:
    """A sentence for each step, with the lines of step `only` or of the key steps. A short run has them all.

    If the reader is to predict the lines, they are `folded` away under the problem.
    """
    steps = story.runs[0].steps
    full = {only} if only else set(range(1, story.n + 1))
    if not only and story.n > LONG:
        full = {next((step.k for step in steps[1:] if not step.independent), 2), story.n}
    listed = sorted(full | set(range(1, min(story.n, 24) + 1)))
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
    head = f"**{story.title}.** {as_markdown(story.outcome())}"
    opened = listed.index(only) if only else None
    shown = frames(bodies, opened)
    if folded:
        given = _given(Board(story, only or 1), decided=False)
        shown = f"{given}\n\n<details><summary>Show the steps</summary>\n\n{shown}\n\n</details>"
    return "\n\n".join(filter(None, [head, shown, as_markdown(" ".join(notes))]))


def _cell(lines: tuple[Line, ...]) -> str:
    return "<br>".join(
        " ".join([*(f"${piece}$" for _, piece in line.pieces()), as_markdown(line.remark)]).strip()
        for line in lines
    )


def _given(board: Board, decided: bool) -> str:
    weights = board.story.weights() if board.story.small else []
    return " &emsp; ".join(f"${{{x}}}$" for x in [board.marked_matrix(decided), *weights])


def _step(board: Board) -> str:
    story = board.story
    blocks = [_given(board, decided=True)]
    if not story.comparison:
        for row in board.rows:
            paper = row.sides[0][0].paper
            blocks.append(_cell(row.sides[0]) + (f" &emsp;<small>(step {paper})</small>" if paper else ""))
        return "\n\n".join(blocks)
    # In print, the dashes give the columns' widths.
    table = [f"| {WANG.title} | verdict | {LM.title} |", "|:------|:-:|:------|"]
    for row in board.rows:
        verdict = story.judgement(row.verdict) if row.verdict else ""
        table.append(f"| {_cell(row.sides[0])} | {verdict} | {_cell(row.sides[1])} |")
    shared = (f"On both sides, ${row.sides[0][0].label}={row.shared}$" for row in board.rows if row.shared)
    return "\n\n".join([*blocks, "\n".join(table), *shared])


def penrose_markdown(check: PenroseCheck) -> str:
    exact = check.problem.arithmetic.exact
    rows = ["| | equation | | left side − right side |", "|:--|:--|:--|:--|"]
    for name, holds in check.satisfied.items():
        residual = "$0$" if exact else "rounding only"
        if not holds:
            residual = f"${tex.matrix(check.values[name], not exact, most=6)}$"
        label, equation = name, EQUATIONS[name]
        if isinstance(getattr(check.problem, name[1:], None), Identity):  # no weight was given
            label, equation = name[0], equation.replace(name[1], "")
        rows.append(f"| ({label}) | ${equation}$ | {'✓ holds' if holds else '✗ fails'} | {residual} |")
    if check.rounding:
        rows += ["", check.rounding]
    return "\n".join(rows)
