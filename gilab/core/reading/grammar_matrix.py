"""The brackets and separators of a matrix.

literal = factor? body transpose? ("/" divisor)?  |  row row+
body    = "[" grid "]" | "[" row+ "]" | begin … end | Matrix(body) | diag(grid)
grid    = entries that are parted by commas or spaces, in rows that are parted by semicolons or lines
"""

import re
from collections.abc import Sequence, Sized
from contextlib import suppress
from dataclasses import replace
from functools import cache
from itertools import chain, pairwise

import sympy as sp

from gilab.core import limits
from gilab.core.errors import GilabError
from gilab.core.reading.grammar_entry import PLAIN_NUMBER, EntryParser, Notation, entry, words_in
from gilab.core.reading.options import Stored
from gilab.core.reading.tokenizer import Cursor, Token, is_latex, split, tokenize, typed

Cells = list[list[str]]  # each entry as it was typed
LONG_NUMBER = 60  # characters; a longer one counts as a formula towards the limits
CONSTRUCTOR = re.compile(r"\w*Matrix|array|asarray|matrix|tensor|MatrixForm")
DIAGONAL = re.compile(r"\s*(?:\w+ *= *)?(?:\w+\.)?(?:diagm?|Diagonal(?:Matrix)?) *([(\[].*[)\]]);?\s*", re.S)
UNFINISHED = re.compile(r"(?:[-+*/^]|frac|function(?: index| \^ \S+)?)$")  # the kinds of the last tokens
TRANSPOSE = re.compile(r"\.['’T]|\^?\{?(?:T|ᵀ|\\top|\\math..\{T\})\}?")
ADJOINT = re.compile(r"['’′ᴴ]|\.H|\^\{?(?:[*H]|\\ast)\}?")
SURELY_A_LITERAL = re.compile(r"\s*(?:[\w.]*(?:array|atrix) *\(\s*)?[\[{]|.*\\begin", re.S)
SURELY_JULIA = re.compile(r"\d\.\d*f-?\d|(?<![\w.])\d+f0\b")


def literal(text: str, notation: Notation) -> sp.Matrix | None:
    """The matrix, or None if the text lacks a matrix's brackets, and so is a bare grid or a table."""
    is_negative = re.fullmatch(r"\s*\([\d.,]+\)\s*", text) and not notation.tuples  # to an accountant
    if is_negative or not re.search(r"[\[{($]", text.lstrip()[:80]):
        return None
    try:
        tokens = _trimmed(tokenize(text, joined=notation.mixed))
    except GilabError:
        if SURELY_A_LITERAL.match(text):
            raise
        return None  # a table's title may hold anything
    if _kinds(tokens) == ["$"]:
        notation.latex, tokens = True, _trimmed(tokens[0].inside)
    if _stack(tokens, "("):
        return _bracketed(Token("(", inside=tokens), notation)
    for i, token in enumerate(tokens):
        starts_a_row = i > 0 and re.search("[\n\t]", token.gap) and not is_latex(text)
        if token.kind in (",", ";") or starts_a_row:
            break
        if found := _body(tokens, i, notation):
            behind = tokens[i + 2 :] if token.kind == "name" else tokens[i + 1 :]
            return _decorated(tokens[:i], found, behind, notation)
    if re.search(r"\[[^\[\];]*;[^\[\]]*\]", text):
        raise GilabError("this is a calculation with matrices, and is not run. Give its result.")
    return from_cells([[typed(tokens)]], notation) if notation.latex else None


def _kinds(tokens: list[Token]) -> list[str]:
    return [token.kind for token in tokens]


def _trimmed(tokens: list[Token]) -> list[Token]:
    """Without punctuation behind, or the brackets round a LaTeX array."""
    while tokens and tokens[-1].kind in (";", ",", "."):
        tokens = tokens[:-1]
    return [x.inside[0] if x.kind != "$" and _kinds(x.inside) == ["begin"] else x for x in tokens]


def _body(tokens: list[Token], i: int, notation: Notation) -> sp.Matrix | None:
    """The matrix that starts at token i, if one does."""
    before, token, after = (Cursor(tokens).peek(i + step) for step in (-1, 0, 1))
    entries = diagonal_of(typed(tokens[i : i + 2]))
    if entries is not None:
        limits.require(len(entries) ** 2, limits.TEXT_ENTRIES, "the number of entries")
        return sp.diag(*entries)
    lists = _stack(after.inside, "[")
    if CONSTRUCTOR.fullmatch(token.value) and lists:
        found = _bracketed(replace(after, kind="("), notation)
        is_flat = found.rows == 1 and not _stack(lists[0].inside, "[")
        return found.T if is_flat and token.value.endswith("Matrix") else found  # as in SymPy
    is_an_operand = before.kind in ("function", "frac", "^") or (before.kind == "name" and not token.gap)
    has_rows = token.kind != "(" and _stack(token.inside, "[")
    has_entries = _is_a_list(token) if token.kind == "[" else _is_punctuated(token)
    if token.kind == "begin" or ((has_rows or has_entries) and not is_an_operand):
        return _bracketed(token, notation)
    return None


def diagonal_of(text: str) -> sp.Matrix | None:
    """The entries of diag(1, 2, 4) or the like, as a row."""
    call = DIAGONAL.fullmatch(text)
    tokens = tokenize(call[1]) if call else []
    if len(tokens) != 1:
        return None
    inside = [token for token in tokens[0].inside if token.value != "c" or "c(" not in typed(tokens)]  # as in R
    entries = _bracketed(Token("(", inside=inside), Notation())
    if 1 not in entries.shape:
        raise GilabError("diag takes the entries of a diagonal, as in diag(1, 2, 4)")
    return entries.reshape(1, len(entries))


def _decorated(factor: list[Token], found: sp.Matrix, behind: list[Token], notation: Notation) -> sp.Matrix:
    """With the transpose behind it. What else stands around it must be a formula that only scales it."""
    mark, *_ = split(behind, "/")
    divisor = behind[len(mark) :]
    if ADJOINT.fullmatch(typed(mark)):
        # Symbols are real, and so are their roots and logarithms, as in a run.
        parts = sp.preorder_traversal(sp.Tuple(*found))
        found = found.T.xreplace(
            {x: sp.conjugate(x) for x in parts if x.is_number or (x.is_Pow and x.base.is_negative)}
        )
    elif TRANSPOSE.fullmatch(typed(mark)):
        found = found.T
    elif mark:
        raise mark[0].refusal("{} stands outside the matrix, and a calculation is not run. Give its result")
    outside = [*factor, *divisor]
    if not outside:
        return found
    if found_words := words_in(typed(factor) + " " + typed(divisor)):
        raise GilabError(f"“{found_words[0]:.40}” beside the matrix is a word, and not a factor. Remove it.")
    place = replace(outside[0], kind="name", value="the matrix")
    if factor and factor[-1].kind not in ("+", "-", "*"):
        factor = [*factor, replace(place, kind="*")]
    scale = EntryParser([*factor, place, *divisor], notation).whole() / sp.Symbol(place.value)
    if scale.has(sp.Symbol(place.value)):
        raise outside[-1].refusal("what stands outside the matrix is not one factor. Put it in brackets")
    return found * scale


def _is_punctuated(brackets: Token) -> bool:
    return len(split(brackets.inside, ",", ";")) > 1


def _is_a_list(brackets: Token) -> bool:
    return len(_at_spaces(brackets.inside)) > 1 or _is_punctuated(brackets)


def _stack(tokens: list[Token], within: str) -> list[Token]:
    """The rows, if the tokens are nothing but rows in brackets. Round ones may be a formula's instead."""
    rows = [token for token in tokens if token.kind not in (",", ";")]
    touching = any(a.end == b.start for a, b in pairwise(rows))
    if touching or not set(_kinds(rows)) <= {"(", "[", "{"}:
        return []
    round_ = [row for row in rows if row.kind == "("]
    if within == "(" and any(_is_a_list(row) or (len(rows) == 1 and _stack(row.inside, "(")) for row in round_):
        return rows
    return rows if all("," in _kinds(row.inside) for row in round_) else []


def _bracketed(body: Token, notation: Notation) -> sp.Matrix:
    return from_cells(_inside(body, notation), notation)


def _inside(body: Token, notation: Notation) -> Cells:
    if body.kind == "begin":
        notation.latex = True
        return [list(map(typed, split(row, "&"))) for row in split(body.inside, "row") if row]
    rows = _stack(body.inside, body.kind)
    if body.kind == "(" and len(rows) == 1:
        return _inside(rows[0], notation)
    if body.kind == "{" and not rows and not re.search("[;\n]", typed([body])) and "," in _kinds(body.inside):
        rows = [body]  # Mathematica's spaces multiply
    if any(set(_kinds(row.inside)) - {","} == {"["} for row in rows):
        raise GilabError("the brackets are nested three deep, and a matrix has only rows and columns")
    if any("," in _kinds(row.inside) or row.kind == body.kind == "{" for row in rows):
        return [[typed(piece).strip("'\"") for piece in _at_commas(row.inside)] for row in rows]
    if rows:
        return [list(map(typed, _at_spaces(row.inside, padded=True))) for row in rows]
    return _grid(body.inside)


def _at_commas(row: list[Token]) -> list[list[Token]]:
    return split(row[:-1] if _kinds(row[-1:]) == [","] else row, ",")


def grid(text: str, notation: Notation) -> sp.Matrix:
    """A matrix with no brackets round it."""
    cells = _grid(tokenize(text, joined=notation.mixed), bare=True)
    if is_latex(text) and len(cells) == 1 < len(cells[0]) and not set(text) & set(",$"):
        notation.notes.append(f"The spaces are read as parting {len(cells[0])} entries. For one, add $ signs.")
    return from_cells(cells, notation)


def _grid(tokens: list[Token], bare: bool = False) -> Cells:
    lines: list[list[Token]] = [[]]
    for token in tokens:
        if token.kind == ";" or "\n" in token.gap:
            lines.append([])
        if token.kind != ";":
            lines[-1].append(token)
    cells: Cells = []
    for line in filter(None, lines):
        # 1,,2 has an empty entry.
        pieces = [list(map(typed, _at_spaces(piece))) if piece else [""] for piece in _at_commas(line)]
        if bare and len(pieces) > 1 and any(len(piece) > 1 for piece in pieces):
            raise GilabError(
                f"row {len(cells) + 1} separates its entries with both commas and spaces. "
                "Use one of them, with a point for decimals and * for products."
            )
        cells.append(list(chain(*pieces)))
    return cells


def _at_spaces(tokens: list[Token], padded: bool = False) -> list[list[Token]]:
    """Split at spaces by MATLAB's rule: `1 -2` is two entries, and `1 - 2` and `1- 2` are one.

    NumPy prints a complex number `padded` in the middle: 1. +2.j
    """
    entries: list[list[Token]] = []
    for i, token in enumerate(tokens):
        so_far = " ".join(_kinds(tokens[max(i - 3, 0) : i]))
        goes_on = bool(UNFINISHED.search(so_far)) or token.kind in ("*", "/", "^")
        if token.kind in ("+", "-"):
            joining = r". |.[\d.e+-]+j" if padded else r". "  # a space after the sign, or an imaginary part
            goes_on |= bool(re.match(joining, typed(tokens[i : i + 3])))
        if not entries or (token.gap and not goes_on):
            entries.append([])
        entries[-1].append(token)
    return entries


def split_at_spaces(line: str) -> list[str]:
    """For a table, whose lines need not be formulas."""
    with suppress(GilabError):
        if not all(map(PLAIN_NUMBER.fullmatch, line.split())):
            return list(map(typed, _at_spaces(tokenize(line))))
    return line.split()


def require_rectangle(rows: Sequence[Sized], places: Sequence[str] = ()) -> None:
    if not any(map(len, rows)):
        raise GilabError("the matrix is empty")
    for i, row in enumerate(rows):
        if len(row) != len(rows[0]):
            count = f"{len(row)} {'entry' if len(row) == 1 else 'entries'}"
            place = places[i] if places else f"row {i + 1}"
            raise GilabError(f"the rows are ragged: {place} has {count}, but the first has {len(rows[0])}")


def from_cells(rows: Cells, notation: Notation, places: Sequence[str] = (), first_column: int = 1) -> sp.Matrix:
    """`places` names the rows in messages, where they are not simply row 1, row 2 and so on."""
    limits.require(sum(map(len, rows)), limits.TEXT_ENTRIES, "the number of entries")
    require_rectangle(rows, places)
    formulas = {
        cell for row in rows for cell in row if len(cell) > LONG_NUMBER or not PLAIN_NUMBER.fullmatch(cell)
    }
    limits.require(sum(map(len, formulas)), limits.FORMULA_CHARACTERS, "the length of the formulas")
    notation.julia = any(map(SURELY_JULIA.search, formulas))
    notation.symbols = ("i", "j") if {"g", "h"} <= formulas else ()  # a b c; d e f; g h i
    read = cache(lambda cell: entry(cell, notation))
    entries = []
    for i, row in enumerate(rows):
        for j, cell in enumerate(row, first_column):
            try:
                entries.append(cell.value if isinstance(cell, Stored) else read(cell))
            except GilabError as error:
                place = places[i] if places else f"row {i + 1}"
                raise GilabError(f"{place}, column {j}: {error}") from None
    found = sp.Matrix(len(rows), len(rows[0]), entries)
    if "e" in formulas and notation.euler:
        raise GilabError("e stands both alone, as a symbol, and in e^x. Write exp(1) for it, or rename it.")
    return found.xreplace(dict.fromkeys(notation.euler, sp.E)) if notation.euler else found
