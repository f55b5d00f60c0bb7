"""Find the rows and cells in a matrix that somebody typed or pasted."""

import re
from collections.abc import Sequence, Sized

import sympy as sp

from gilab.core import limits
from gilab.core.errors import GilabError
from gilab.core.reading.grammar_entry import CLOSING, NUMBER, PLAIN_NUMBER, entry, from_latex, normalise, words
from gilab.core.reading.layout_decimals import with_decimal_points
from gilab.core.reading.options import Stored

Cells = list[list[str]]
CALL = re.compile(r"(?:\w+\.)?(?:\w*Matrix|array|asarray|matrix|tensor|MatrixForm)\s*[(\[](.*)[)\]]", re.S)
LATEX = re.compile(r"\\begin\{(\w*matrix|array)\*?\}(.*)\\end\{\1\*?\}", re.S)
OPENING = re.compile(
    r"\s*(?:[\w.]*(?:array|[mM]atrix|tensor|MatrixForm) *[(\[]\s*)?[\[{]|[^\n]*\\begin|\s*(?:\$|\\\[)"
)
DECORATED = re.compile(  # a factor in front of a matrix, and a transpose or a divisor behind it
    r"\$*(?P<factor>[^\[\n$,;\t]{0,60}?)(?:(?<![^\W\d])| |\*|(?=\\)) *(?:\.?\*|\\cdot|\\,)? *"
    r"(?P<matrix>\[.*\]|\\begin.*\\end\{\w+\})"
    r"(?:(?P<star>['’]|\.H|\^[*H]|\^\{[*H]\})|(?P<turn>\.['’T]|\^?T|\^\{?(?:T|\\top)\}?))?"
    r"(?: *\.?/ *(?P<divisor>[\w.]+|\w*\([^\[\]]{1,60}\)))?[;$ ]*",
    re.S,
)
DIAGONAL = re.compile(r"(?:\w+ *= *)?(?:\w+\.)?(?:diagm?|Diagonal(?:Matrix)?) *[(\[](.*)[)\]];?", re.S)
LATEX_WRAPPING = re.compile(r"\\(?:left|right|displaystyle)|[\s$()\[\].,\\]")


def is_literal(text: str) -> bool:
    """Is it a whole matrix in some program's syntax, and not a grid or a table?"""
    text = text.strip()
    tuples = re.match(r"\(\s*\(.*,|\([^()]*,[^()]*\)\s*,\s*\(", text)
    return bool(
        OPENING.match(text)
        or tuples
        or DIAGONAL.fullmatch(text)
        or _decorated(text)
        or _in_round_brackets(text)
    )


def literal(text: str) -> sp.Matrix:
    text = text.strip()
    if (diagonal := diagonal_of(text)) is not None:
        limits.require(len(diagonal) ** 2, limits.TEXT_ENTRIES, "the number of entries")
        return sp.diag(*diagonal)
    if not (parts := _decorated(text)):
        return from_cells(_in_round_brackets(text) or cells(text))
    found = from_cells(cells(parts["matrix"]))
    if parts["turn"] or parts["star"]:
        found = found.T.xreplace({sp.I: -sp.I}) if parts["star"] else found.T  # symbols in text are real
    try:
        factor = parts["factor"].strip()
        several = len(split_at_spaces(factor)) > 1 and "\\" not in text
        if several or len(split(re.sub(r"^[+-]|(?<=\d[eE])[+-]|\^-", "", factor), "+-")) > 1:
            raise GilabError("it is not one factor. Put it in brackets, or bring it into the entries.")
        if "\\" in text:
            factor = from_latex(factor)
        elif words(re.sub(r"\w+(?=[.(])", "", factor)):
            raise GilabError("it is a word, and not a factor. Remove it, or bring it into the entries.")
        if factor.strip() in ("", "+", "-"):
            factor += "1"
        return found * entry(f"({factor})/({parts['divisor'] or 1})+0")
    except GilabError as error:
        outside = parts["factor"] or parts["divisor"]
        raise GilabError(f"{outside!r:.40} stands outside the matrix: {error}") from None


def _decorated(text: str) -> re.Match[str] | None:
    found = DECORATED.fullmatch(text) if "[" in text[:80] or "\\begin" in text[:80] else None
    if not found or not any(found.group("factor", "divisor", "turn", "star")):
        return None
    body = found["matrix"]
    if re.search(r"\\left$|^\\$|\\displaystyle$", found["factor"].strip()):
        return None
    # 2 [3] is a row of two entries.
    return (
        found if body[0] == "\\" or len(_groups(body) or ()) == 1 and sum(map(len, cells(body))) > 1 else None
    )


def _in_round_brackets(text: str) -> Cells | None:
    """(2 -1) is a row, though (2-1) and (2 - 1) are numbers."""
    if not text.startswith("(") or "," in text:
        return None
    pieces = [piece for piece in split(text, " ;\n\t") if piece]
    if not all(
        piece[0] + piece[-1] == "()" and len(split(piece.replace(")", ")\0"), "\0")) == 2 for piece in pieces
    ):
        return None
    if (
        len(pieces) == 1
        and text.count("(") < limits.NESTING
        and (nested := _in_round_brackets(text[1:-1].strip()))
    ):
        return nested
    rows = [row for piece in pieces for row in grid(piece[1:-1], bracketed=True)]
    return rows if any(len(row) > 1 for row in rows) or len(rows) > len(pieces) and ";" in pieces[0] else None


def diagonal_of(text: str) -> sp.Matrix | None:
    """The entries of diag(1, 2, 4) or the like, as a row."""
    if not (found := DIAGONAL.fullmatch(normalise(text).strip())):
        return None
    inside = re.sub(r"^(?:c?\((?=[^()]*,)|[\[{])(.*)[)\]}]$", r"\1", found[1].strip(), flags=re.S)
    entries = from_cells(grid(inside, bracketed=True))
    if 1 not in entries.shape:
        raise GilabError("diag takes the entries of a diagonal, as in diag(1, 2, 4)")
    return entries.reshape(1, len(entries))


def cells(text: str) -> Cells:
    if "\\begin" in text:
        return _latex(text)
    text = text.rstrip("; \n").removesuffix("MatrixForm").rstrip(" /") if "MatrixForm" in text[-12:] else text
    inner = text.strip().rstrip("; ")
    if call := CALL.fullmatch(inner):
        inner = re.sub(r",\s*dtype\s*=[\w.'\" ]+$", "", call[1].strip())
    if inner[:1] not in ("[", "{") and not re.match(r"\(\s*\(.*,|\([^()]*,[^()]*\)\s*,\s*\(", inner):
        return grid(text)
    groups = _groups(inner)
    if groups is None:
        if inner[0] == "[" and "]" in inner and (outside := inner[inner.rindex("]") + 1 :].strip()):
            raise GilabError(f"{outside!r:.40} stands outside the matrix. Bring it into the entries.")
        return grid(text)
    rows = groups if len(groups) > 1 else _groups(groups[0])
    if rows is None:
        found = grid(groups[0], bracketed=True)
        return [[cell] for cell in found[0]] if len(found) == 1 and re.match(r"[\w.]*Matrix\(", text) else found
    if any(row.lstrip()[:1] == "[" for row in rows):
        raise GilabError("the brackets are nested three deep, and a matrix has only rows and columns")
    if "," in inner and any(len(split(row, ",")) > 1 for row in rows) or inner[0] == "{":
        return [
            [cell.strip().strip("'\"") for cell in split(row.rstrip().removesuffix(","), ",")] for row in rows
        ]
    # NumPy pads a complex number in the middle: 1. +2.j
    return [split_at_spaces(re.sub(rf"(?<=[\d.]) +(?=[+-]{NUMBER}j)", "", row)) for row in rows]


def _latex(text: str) -> Cells:
    found = LATEX.search(text) if text.count("\\begin") == 1 else None
    if not found:
        raise GilabError("expected one LaTeX matrix, from \\begin{bmatrix} to \\end{bmatrix} or the like")
    if outside := LATEX_WRAPPING.sub("", text[: found.start()] + text[found.end() :]):
        raise GilabError(f"{outside!r:.40} stands outside the matrix. Bring it into the entries.")
    body = re.sub(r"\A\s*\{[lcr| ]+\}" if found[1] == "array" else r"\A\[[lcr]\]", "", found[2])
    rows = re.split(r"\\\\(?:\[[\d.]+\w\w\])?", body.replace("\\hline", ""))
    return [[from_latex(cell) for cell in row.split("&")] for row in rows if row.strip()]


def _groups(text: str) -> list[str] | None:
    """The insides of `[...], [...]`, or None if the text is anything else."""
    groups, depth, start, last = [], 0, 0, 0
    for bracket in re.finditer(r"[\[\]{}()]", text):
        if bracket[0] in CLOSING:
            if depth == 0:
                if text[last : bracket.start()].strip(",; \n\t") or (bracket[0] == "(" and "," not in text):
                    return None
                start = bracket.start()
            depth += 1
            limits.require(depth, limits.NESTING, "the nesting")
        else:
            depth -= 1
            if depth == 0:
                if bracket[0] != CLOSING[text[start]]:
                    raise GilabError(f"a bracket opens with {text[start]} and closes with {bracket[0]}")
                groups.append(text[start + 1 : bracket.start()])
                last = bracket.end()
                if text[start] == "(" and "," not in groups[-1]:  # a formula's brackets, not a tuple's
                    return None
    if depth > 0 and text[start] != "(":
        raise GilabError(f"a closing {CLOSING[text[start]]} is missing")
    return groups if groups and not text[last:].strip(",; \n\t") else None


def grid(text: str, bracketed: bool = False) -> Cells:
    text = re.sub(r"(?<![\d)])%.*" if bracketed else r"(?<!\S)% *[^\W\d].*", "", text)
    if bracketed:
        text = re.sub(r"\.\.\. *\n", " ", text)
    lines = [line for line in text.split("\n") if line.strip()]
    if not bracketed:
        if re.search(r"\[[^\[\];]*;[^\[\]]*\]", text):
            raise GilabError("this is a calculation with matrices, and is not run. Give its result.")
        if any("\t" in line.strip() for line in lines) and ";" not in text:
            return with_decimal_points([line.split("\t") for line in lines])
        if len(lines) > 1 and all(";" in line.strip("; ") for line in lines):
            return with_decimal_points([line.rstrip("; ").split(";") for line in lines])
    rows: Cells = []
    for line in filter(str.strip, ";".join(lines).split(";")):
        pieces = [split_at_spaces(piece) or [""] for piece in split(line.rstrip().removesuffix(","), ",")]
        if not bracketed and len(pieces) > 1 and any(len(piece) > 1 for piece in pieces):
            raise GilabError(
                f"row {len(rows) + 1} separates its entries with both commas and spaces. "
                "Use one of them, with a point for decimals and * for products."
            )
        rows.append([cell for piece in pieces for cell in piece])
    return rows


def split(text: str, separators: str) -> list[str]:
    """Split at the separators that stand outside all brackets."""
    pieces, depth, start = [], 0, 0
    for mark in re.finditer(rf"[\[\]{{}}(){separators}]", text):
        depth += (mark[0] in "([{") - (mark[0] in ")]}")
        if depth == 0 and mark[0] in separators:
            pieces.append(text[start : mark.start()])
            start = mark.end()
    return [*pieces, text[start:]]


def split_at_spaces(row: str) -> list[str]:
    """By MATLAB's rule: `1 -2` is two entries, and `1 - 2` and `1- 2` are one."""
    entries: list[list[str]] = []
    for word in filter(None, split(row, " \t\n")):
        if entries and (entries[-1][-1][-1] in "+-*/^" or word[0] in "*/^" or word in ("+", "-")):
            entries[-1].append(word)
        else:
            entries.append([word])
    return list(map(" ".join, entries))


def require_rectangle(rows: Sequence[Sized]) -> None:
    if not any(map(len, rows)):
        raise GilabError("the matrix is empty")
    for i, row in enumerate(rows):
        if len(row) != len(rows[0]):
            count = f"{len(row)} {'entry' if len(row) == 1 else 'entries'}"
            raise GilabError(f"the rows are ragged: row {i + 1} has {count}, but row 1 has {len(rows[0])}")


def from_cells(
    rows: Cells, places: Sequence[str] = (), plain: bool = False, first_column: int = 1
) -> sp.Matrix:
    """`places` names the rows in messages, where they are not simply row 1, row 2 and so on.

    `plain` cells are numbers that a program wrote, so a complex one does not count as a long formula.
    """
    limits.require(sum(map(len, rows)), limits.TEXT_ENTRIES, "the number of entries")
    require_rectangle(rows)
    formulas = {cell.strip() for row in rows for cell in row}
    formulas = {cell for cell in formulas if len(cell) > 60 or not PLAIN_NUMBER.fullmatch(cell)}
    formulas = {cell for cell in formulas if not (plain and re.fullmatch(r"[-+\d.e*]{1,60}[ij]", cell))}
    limits.require(sum(map(len, formulas)), limits.FORMULA_CHARACTERS, "the length of the formulas")
    if "e" in formulas and any(re.search(r"(?<![a-zA-Z_])e ?\^ ?[^\d\s]", cell) for cell in formulas):
        raise GilabError(
            "e stands both alone, as a symbol, and in e^x. Write exp(1) for the number, or rename it."
        )
    letters = "ij" if {"g", "h"} <= formulas else ""  # a b c; d e f; g h i
    entries = []
    for i, row in enumerate(rows):
        for j, cell in enumerate(row):
            try:
                entries.append(cell.value if isinstance(cell, Stored) else entry(cell, letters))
            except GilabError as error:
                place = places[i] if places else f"row {i + 1}"
                raise GilabError(f"{place}, column {j + first_column}: {error}") from None
    return sp.Matrix(len(rows), len(rows[0]), entries)
