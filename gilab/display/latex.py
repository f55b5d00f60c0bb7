"""Walkthroughs as one LaTeX document, which needs only the packages that come with every pdflatex."""

import unicodedata
from collections.abc import Sequence
from typing import Any

from gilab.display import COLOURS, CREDIT, tex
from gilab.display.board import Board, Line
from gilab.display.formulas import TITLES
from gilab.display.story import Story
from gilab.formulas import table

PREAMBLE = r"""\documentclass[10pt,a4paper]{article}
\usepackage{amsmath,amssymb,color,graphicx}
\usepackage[margin=18mm]{geometry}
\setlength{\parindent}{0pt}\setlength{\parskip}{4pt}\setlength{\arraycolsep}{3pt}
\setcounter{MaxMatrixCols}{20}\setlength{\lineskip}{3pt}\setlength{\lineskiplimit}{3pt}
\renewcommand{\arraystretch}{1.15}\raggedright\raggedbottom
% Mathematics that shrinks if it is wider than the line.
\newsavebox{\formula}
\newcommand{\fit}[1]{\sbox{\formula}{$#1$}\leavevmode
  \ifdim\wd\formula>\linewidth\resizebox{\linewidth}{!}{\usebox{\formula}}\else\usebox{\formula}\fi}
"""
LETTER_NAMES = ("ss", "ae", "AE", "o", "O", "l", "L", "oe", "i")
CHARACTERS = {c: "\\" + c for c in "&%#${}"} | {
    "_": r"\texttt{\char95}",
    "\\": r"$\backslash$",
    "^": r"\^{}",
    "~": r"\~{}",
    '"': "''",
    "’": "'",
    "‘": "`",
    "“": "``",
    "”": "''",
    "–": "--",
    "—": "---",
    "−": "$-$",
    "×": r"$\times$",
    "✓": r"$\checkmark$",
    "✗": r"$\times$",
    "⚠": r"\textbf{Warning.}",
    **{c: f"${c}$" for c in "<>|"},
    **{c: f"\\{name}{{}}" for c, name in zip("ßæÆøØłŁœı", LETTER_NAMES, strict=True)},
}
COMBINING = "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327"
ACCENTS = dict(zip(COMBINING, "`'^~=u.\"rHvc", strict=True))


def plain(text: str) -> str:
    """Any text, shown as it stands. A letter that the stock fonts lack is shown by its Unicode number."""

    def character(c: str) -> str:
        base, *marks = list(unicodedata.normalize("NFD", c))
        if c in CHARACTERS or c.isspace() or " " < c < "\x7f":
            return CHARACTERS.get(c, " " if c.isspace() else c)
        if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in ACCENTS:
            return f"\\{ACCENTS[marks[0]]}{{{base}}}"
        return f"${tex.name(c)}$"

    return "".join(map(character, unicodedata.normalize("NFC", text)))


def math(formula: str) -> str:
    for role, code in COLOURS.items():
        formula = formula.replace(rf"\color{{{code}}}", rf"\color{{role{role}}}")
    return rf"\fit{{{formula}}}"


def prose(sentence: str) -> str:
    return tex.prose(sentence, plain, math)


def document(sheets: Sequence[tuple[str | None, Any]], worksheet: bool, decimals: bool | None) -> str:
    """Each run or comparison starts a new page, under its title."""
    colours = "".join(
        f"\\definecolor{{role{role}}}{{RGB}}{{{','.join(map(str, bytes.fromhex(code[1:])))}}}\n"
        for role, code in COLOURS.items()
    )
    pages = "\n\\clearpage\\setcounter{page}{1}\n".join(
        _sheet(Story(subject, decimals), title, worksheet) for title, subject in sheets
    )
    return f"{PREAMBLE}{colours}\\begin{{document}}\n{pages}\n\\end{{document}}\n"


def _sheet(story: Story, title: str | None, worksheet: bool) -> str:
    name = "N" if story.runs[0].algorithm == "bordering" else "A"
    given = [f"{name}={tex.matrix(story.problem.A, story.decimals)}", *story.weights()]
    blocks = [rf"{{\Large\bfseries {plain(story.title if title is None else str(title))}\par}}"]
    blocks += [plain(story.title) + "."] * (title is not None) + [r"\hspace{2em} ".join(map(math, given))]
    if not worksheet:
        notes = [story.outcome(), *story.notes(), "Decimals are rounded." * story.decimals]
        blocks.append(prose(" ".join(notes)))
    for board in (Board(story, k) for k in range(1, story.n + 1)):
        blocks.append(rf"\filbreak\medskip\hrule\nobreak\textbf{{{board.heading(not worksheet)}}}\nopagebreak")
        blocks += _blanks(board) if worksheet else _solution(board)
    return "\n\n".join([*blocks, rf"\medskip{{\footnotesize {plain(CREDIT)}}}"])


def _line(line: Line) -> str:
    pieces = (
        rf"{{\footnotesize{math(piece)}}}" if part == "working" else math(piece)
        for part, piece in line.pieces()
    )
    paper = rf"\nobreak\hspace{{0.6em}}\mbox{{\tiny step {line.paper}}}" if line.paper else ""
    return " ".join([*pieces, r"\quad" * bool(line.formula and line.remark), prose(line.remark)]) + paper


def _columns(left: str, middle: str, right: str) -> str:
    cells = ((0.435, left), (0.12, rf"\centering\scriptsize {middle}"), (0.435, right))
    return r"\hfill".join(
        rf"\parbox{{{width}\linewidth}}{{\raggedright {cell}\strut}}" for width, cell in cells
    )


def _solution(board: Board) -> list[str]:
    blocks = [prose(board.why)]
    if not board.story.comparison:
        return blocks + [_line(row.sides[0][0]) for row in board.rows]
    blocks.append(_columns(rf"\emph{{{plain(TITLES['wang'])}}}", "", rf"\emph{{{plain(TITLES['lm'])}}}"))
    for row in board.rows:
        left, right = ("\\par ".join(map(_line, side)) for side in row.sides)
        blocks.append(_columns(left, plain(board.story.judgement(row.verdict)) if row.verdict else "", right))
        blocks += [math(r"\text{both: }" + row.shared)] * bool(row.shared)
    return blocks


def _blanks(board: Board) -> list[str]:
    """The formulas of both branches, so that the sheet does not give the branch away."""
    sides = []
    for run in board.story.runs:
        lines, recipes = [], table.formulas(run.algorithm, board.k)
        for recipe in recipes:
            if recipe.key == "branch":
                lines.append(r"$\square$ independent \qquad $\square$ dependent")
            elif recipe.text and recipe.key != "w" and (recipe.key != "numerator" or run.algorithm == "lm"):
                case = {None: "", True: "If independent: ", False: "If dependent: "}[recipe.branch]
                pieces = board.in_letters(run, recipe).pieces("{}")
                height = 7 * min(board.k, 6) if recipe.key == "X" else 10
                space = rf"\rule[-{height / 2 - 1}mm]{{0pt}}{{{height}mm}}"
                lines.append(case + " ".join(math(piece) for _, piece in pieces) + space)
        sides.append(lines)
    return [_columns("\\par ".join(sides[0]), "", "\\par ".join(sides[1]))] if len(sides) == 2 else sides[0]
