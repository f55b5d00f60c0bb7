"""Walkthroughs as one LaTeX document, which needs only the packages that come with every pdflatex."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Sequence

from gilab.catalogue import BORDERING, GREVILLE, LM, WANG
from gilab.comparison import WANGS_NAME
from gilab.errors import warn
from gilab.formulas import table
from gilab.runs import Run
from gilab.stepper import COLOURS, CREDIT, tex
from gilab.stepper.board import EQUALS, Board, Line
from gilab.stepper.breaking import broken, flowed
from gilab.stepper.story import Story, Subject

PREAMBLE = r"""\documentclass[10pt,a4paper]{article}
\usepackage{amsmath,amssymb,color}
\usepackage[margin=18mm]{geometry}
\setlength{\parindent}{0pt}\setlength{\parskip}{4pt}\setlength{\arraycolsep}{3pt}
\setcounter{MaxMatrixCols}{20}\setlength{\lineskip}{3pt}\setlength{\lineskiplimit}{3pt}
\renewcommand{\arraystretch}{1.15}\raggedright\raggedbottom
% Nothing is smaller than a footnote, not even a subscript.
\DeclareMathSizes{10}{10}{8}{8}\DeclareMathSizes{8}{8}{8}{8}
% \owner heads each page. The rest make the Latin letters that these fonts lack.
\pagestyle{myheadings}\markright{\protect\owner}
\newcommand\cork[1]{{\fontencoding{T1}\selectfont#1}}\newcommand\horn[1]{#1\kern-.12em\raise-.15ex\hbox{'}}
\newcommand\crown[2]{\leavevmode\setbox8\hbox{#2}\rlap{\raise\dimexpr\ht8-1ex\hbox to\wd8{\hss#1\hss}}#2}
"""
FRESH_SHEET = r"""
\clearpage\ifodd\value{page}\else\null\clearpage\fi\setcounter{page}{1}
"""
LINE, HALF = 80, 35  # characters, across the page and across one of two columns
WORKING_MARGIN = 10  # working that comes nearer than this to filling a line is left out
TASK = (
    "Go through the columns in order. At each, work out the lines above the boxes, tick the branch that they "
    "show, and fill in the lines of that branch alone. Use fractions."
)
LETTERS = dict(zip("ßæÆøØłŁœŒı", "ss ae AE o O l L oe OE i".split(), strict=True))
CORK_LETTERS = dict(zip("đĐðÐþÞŋŊ", "dj DJ dh DH th TH ng NG".split(), strict=True))  # in another font
CHARACTERS = {c: "\\" + c for c in "&%#${}"} | {
    "_": r"\texttt{\char95}",
    "\\": r"$\backslash$",
    "^": r"\^{}",
    "~": r"\~{}",
    '"': "''",
    "’": "'",
    "‘": "`",
    "ʻ": "`",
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
    **{c: rf"\{name}{{}}" for c, name in LETTERS.items()},
    **{c: rf"\cork\{name}{{}}" for c, name in CORK_LETTERS.items()},
}
ABOVE = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c", "`'^~=u.\"rHv", strict=True)
)
MARKS = {mark: rf"\crown{{\{name}{{}}}}{{%s}}" for mark, name in ABOVE.items()} | {
    "\u0309": r"\crown{\raise1ex\hbox{\tiny?}}{%s}",
    "\u031b": r"\horn{%s}",
    "\u0323": r"\d{%s}",
    "\u0326": r"\textcommabelow{%s}",
    "\u0327": r"\c{%s}",
    "\u0328": r"\cork{\k{%s}}",
    "\u0331": r"\b{%s}",
}


def plain(text: str) -> str:
    """Any text, shown as it stands. A letter that the stock fonts lack is shown by its Unicode number."""
    return "".join(_character(c) or f"${tex.name(c)}$" for c in unicodedata.normalize("NFC", text))


def _character(c: str) -> str:
    """Nothing, if it is no Latin letter or usual sign."""
    if c.isspace():
        return " "
    base, *marks = list(unicodedata.normalize("NFD", c))
    if not (base in CHARACTERS or " " < base <= "~") or not MARKS.keys() >= set(marks):
        return ""
    shown = CHARACTERS.get(base, base)
    if base == "i" and ABOVE.keys() & marks:
        shown = r"\i{}"
    for mark in marks:
        shown = MARKS[mark] % shown
    return shown


def math(pieces: Iterable[str]) -> str:
    """Pieces of a formula, between which a line may break."""
    shown = " ".join(rf"\mbox{{${piece}$}}" for piece in pieces)
    for role, code in COLOURS.items():
        shown = shown.replace(rf"\color{{{code}}}", rf"\color{{role{role}}}")
    return shown


def as_latex(sentence: str) -> str:
    return tex.converted(sentence, plain, lambda formula: math(flowed(formula, LINE)))


def document(sheets: Sequence[tuple[str | None, Subject]], worksheet: bool, decimals: bool | None) -> str:
    """Each run or comparison starts a new sheet of a duplex print, and has its title on every page."""
    colours = "".join(
        f"\\definecolor{{role{role}}}{{RGB}}{{{','.join(map(str, bytes.fromhex(code[1:])))}}}\n"
        for role, code in COLOURS.items()
    )
    titles = unicodedata.normalize("NFC", "".join(str(title) for title, _ in sheets))
    if lacking := {c for c in titles if not _character(c) and ord(c) not in tex.GREEK_WORDS}:
        letters = " ".join(sorted(lacking))
        warn(f"pdflatex lacks {letters}, so Unicode numbers will print. Use a Latin spelling.", UserWarning)
    pages = FRESH_SHEET.join(_sheet(Story(subject, decimals), title, worksheet) for title, subject in sheets)
    return f"{PREAMBLE}{colours}\\begin{{document}}\n{pages}\n\\end{{document}}\n"


def _sheet(story: Story, title: str | None, worksheet: bool) -> str:
    name = "N=" if story.run.method is BORDERING else "A="
    given = {name: tex.matrix(story.problem.A, story.decimals)} | story.weights()
    heading = plain(story.title if title is None else str(title))
    blocks = [rf"\def\owner{{{heading}}}\thispagestyle{{plain}}{{\Large\bfseries\owner\par}}"]
    if title is not None:
        blocks.append(plain(story.title) + ".")
    blocks.append(r"\hspace{2em} ".join(math(broken(lead, value, LINE)) for lead, value in given.items()))
    if worksheet:
        blocks += map(as_latex, _instructions(story))
    else:
        notes = [story.outcome(), *story.notes(), "Decimals are rounded." if story.decimals else ""]
        blocks.append(as_latex(" ".join(notes)))
    for board in (Board(story, k) for k in range(1, story.n + 1)):
        blocks.append(rf"\filbreak\medskip\hrule\nobreak\textbf{{{board.heading(not worksheet)}}}\nopagebreak")
        blocks += _blanks(board) if worksheet else _solution(board)
    return "\n\n".join([*blocks, rf"\medskip{{\footnotesize {plain(CREDIT)}}}"])


def _instructions(story: Story) -> list[str]:
    """The task, and what each letter in the formulas stands for."""
    methods = [run.method for run in story.runs]
    block = (
        r"${0}_k=\begin{{bmatrix}}{0}_{{k-1}} & {1}_k\\ {1}_k^* & {2}_{{kk}}\end{{bmatrix}}$ is the top left "
        r"$k\times k$ block of ${0}$."
    )
    star = "A star is the conjugate transpose."
    if BORDERING in methods:
        return [
            "Find the inverse of $N$, one block at a time. Use fractions.",
            f"{block.format('N', 'l', 'n')} {star}",
        ]
    sought = "pseudoinverse" if GREVILLE in methods else "weighted Moore-Penrose inverse"
    terms = ["$a_k$ is column $k$ of $A$, $A_k$ is the first $k$ columns, and $X_k$ is their inverse.", star]
    terms.append("Column 1 is dependent if it is zero, and a later one if nothing is left over of it.")
    if WANG in methods:
        terms.append(f"For Wang, $M$ weighs the rows and $N$ the columns, and {block.format('N', 'l', 'n')}")
    if LM in methods:
        terms.append(
            f"For LM, $L$ weighs the rows and $M$ the columns, and {block.format('M', LM.border, 'm')}"
        )
    return [f"Find the {sought} of $A$. {TASK}", " ".join(terms)]


def _line(line: Line, room: int = LINE) -> str:
    formulas = list(line.formula)
    if all(tex.width(piece) <= room - WORKING_MARGIN for piece in line.working):
        formulas += line.working
    if line.value:
        formulas += broken(EQUALS, line.value, room)
    pieces = [math(formulas)] if formulas else []
    if line.remark:
        pieces.append((r"\quad " if line.label else "") + as_latex(line.remark))
    paper = rf"\hspace{{0.6em}}\mbox{{\footnotesize\color{{roledim}}step {line.paper}}}" if line.paper else ""
    return " ".join([*pieces, paper])


def _columns(left: str, middle: str, right: str, align: str = "c") -> str:
    cells = ((0.42, left), (0.14, rf"\centering\footnotesize {middle}"), (0.42, right))
    return r"\hfill".join(
        rf"\parbox[{align}]{{{width}\linewidth}}{{\raggedright {cell}\strut}}" for width, cell in cells
    )


def _solution(board: Board) -> list[str]:
    blocks = [as_latex(board.why)]
    if not board.story.comparison:
        return blocks + [_line(row.first) for row in board.rows]
    blocks.append(_titles(board))
    for row in board.rows:
        left, right = ("\\par ".join(_line(line, HALF) for line in side) for side in row.sides)
        blocks.append(_columns(left, plain(board.story.judgement(row.verdict)), right))
        if row.shared:
            blocks.append(f"On both sides: {math(broken('', row.shared, LINE))}")
    return blocks


def _blanks(board: Board) -> list[str]:
    """The formulas of both branches, so that the sheet does not give the branch away, with room to write."""
    left, *right = (_blank_lines(board, run) for run in board.story.runs)
    if not right:
        return list(left.values())
    return [_titles(board), *(_columns(line, "", right[0][place], "t") for place, line in left.items())]


def _blank_lines(board: Board, run: Run) -> dict[tuple[str, bool | None], str]:
    """Each under Wang's name for its quantity, and its branch. Beside δ stands all that the LM row needs."""
    lines: dict[tuple[str, bool | None], str] = defaultdict(str)
    for formula in table.formulas(run.algorithm, board.k):
        case = {None: "", True: "If independent: ", False: "If dependent: "}[formula.branch]
        key = formula.key
        if run.method is LM:
            key = "delta" if key in ("q", "U", "numerator") else WANGS_NAME.get(key, key)
        if key == "branch":
            line = r"$\square$ independent \qquad $\square$ dependent\medskip"
        elif formula.text == table.ZERO_ROW:
            line = f"{case}$X_1$ is a row of zeros."
        elif formula.text and formula.key not in run.method.hidden:
            pieces = [*board.in_letters(run, formula).formula, EQUALS + "{}"]
            # In millimetres: two lines of handwriting, or one for each row of X.
            height = 8 * min(board.k, 6) + 4 if key == "X" else 16
            line = case + math(pieces) + rf"\rule[-{height - 4}mm]{{0pt}}{{{height}mm}}"
        else:
            continue
        lines[key, formula.branch] += line + "\\par "
    return lines


def _titles(board: Board) -> str:
    left, right = (rf"\emph{{{plain(run.title)}}}" for run in board.story.runs)
    return _columns(left, "", right) + r"\nopagebreak"
