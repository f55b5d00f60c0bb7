"""The brackets and separators of a matrix.

literal = factor? body transpose? ("/" divisor)?  |  row row+
body    = "[" grid "]" | "[" row+ "]" | begin … end | Matrix(body) | diag(grid)
grid    = entries that are parted by commas or spaces, in rows that are parted by semicolons or lines
"""

import re
from contextlib import suppress
from dataclasses import replace
from functools import cache
from itertools import chain, pairwise

import sympy as sp

from gilab.errors import GilabError
from gilab.matrices import limits
from gilab.matrices.reading.grammar_entry import PLAIN_NUMBER, EntryParser, entry, finite, words_in
from gilab.matrices.reading.layout_decimals import note_parted_number
from gilab.matrices.reading.options import Reading
from gilab.matrices.reading.rows import (
    PLAINLY,
    Cells,
    Place,
    Stored,
    each_entry,
    require_rectangle,
    require_size,
)
from gilab.matrices.reading.tokenizer import Token, Tokens, is_latex, split, tokenize, typed

LONG_NUMBER = 60  # characters; a longer one counts as a formula towards the limits
CONSTRUCTOR = r"\w*Matrix|array|asarray|matrix|tensor|MatrixForm"
DIAGONAL = (
    r"(?s)\s*(?:\w+ *= *)?(?:\w+\.)?(?:diagm?|Diagonal(?:Matrix)?) *(?:\(c(\(.*\))\)|([(\[].*[)\]]));?\s*"
)
UNFINISHED = r"(?:[-+*/^]|frac|function(?: index| \^ \S+)?)$"  # the kinds of the last tokens
JOINING = r"[*/^]|[-+] "  # a sign, and what follows it
TRANSPOSE = r"\.['’T]|\^?\{?(?:T|ᵀ|\\top|\\math.. ?\{T\})\}?"
ADJOINT = r"['’′ᴴ]|\.H|\^\{?(?:[*H]|\\ast)\}?"
MAYBE_A_LITERAL = r"(?s)\s*+(?:.{0,79}[\[{($]|[^&]*&[^\n]*+\s*\Z|.*\\\\)"
BEHIND_A_VECTOR = rf"(?:{TRANSPOSE}|{ADJOINT})?(?:/\S+)?"
LABEL = r"(?a)(?:\d+\.|\(\w+\)|[\w.]+ ) *"  # 2. or (a) before a matrix may number an exercise
NUMPY_WIDTH = 74  # characters in a line
NUMPY_LINE = r"(?!.*\.\d{9})\[(?=.*\d)[-+\d.ej ]{1,73}(?=\n [^,;]+$)"  # the first; it prints 8 decimals at most
SURELY_A_LITERAL = r"(?s)\s*(?:[\w.]*(?:array|atrix) *\(\s*)?[\[{]|.*\\begin"
SURELY_JULIA = r"\d\.\d*f-?\d|(?<![\w.])\d+f0\b"
QUOTED = r"^(['\"])(.*)\1$"
NEGATIVE = r"\s*\([\d.,]+\)\s*"  # to an accountant


def literal(text: str, reading: Reading) -> sp.Matrix | None:
    """The matrix, or None if the text lacks a matrix's brackets, and so is a bare grid or a table."""
    if not re.match(MAYBE_A_LITERAL, text) or (re.fullmatch(NEGATIVE, text) and not reading.answer):
        return None
    try:
        tokens = _trimmed(tokenize(text, joined=reading.mixed))
    except GilabError:
        if re.match(SURELY_A_LITERAL, text):
            raise
        return None  # a table's title may hold anything
    if _kinds(tokens) == ["$"]:
        reading.latex, tokens = True, _trimmed(tokens[0].inside)
    whole = Token("(", inside=tokens)
    if _stack(tokens, "(") or (whole.holds("&", "row") and not whole.holds(",")):
        return _bracketed(whole, reading)
    for i, token in enumerate(tokens):
        starts_a_row = i > 0 and re.search("[\n\t]", token.gap) and not is_latex(text)
        if token.kind in (",", ";") or starts_a_row:
            break
        if found := _called(tokens[i : i + 2], reading):
            return _decorated(tokens[:i], found, tokens[i + 2 :], reading)
        if _is_a_matrix(tokens, i):
            if i and re.fullmatch(LABEL, typed(tokens[:i]) + token.gap):
                reading.note(f"“{typed(tokens[:i]):.40}” is read as a factor of the whole matrix.")
            return _decorated(tokens[:i], _bracketed(token, reading), tokens[i + 1 :], reading)
    if re.search(r"\[[^\[\];]*;[^\[\]]*\]", text):
        raise GilabError("this is a calculation with matrices, and is not run. Give its result.")
    return from_cells([[typed(tokens)]], reading) if reading.latex else None


def _kinds(tokens: Tokens) -> list[str]:
    return [token.kind for token in tokens]


def _trimmed(tokens: Tokens) -> Tokens:
    """Without punctuation behind, or the brackets round a LaTeX array."""
    while tokens and tokens[-1].kind in (";", ",", "."):
        tokens.pop()
    return [_array_in(token) or token for token in tokens]


def _array_in(token: Token) -> Token | None:
    if token.kind == "begin":
        return token
    return _array_in(token.inside[0]) if len(token.inside) == 1 and token.kind != "$" else None


def _is_a_matrix(tokens: Tokens, i: int) -> bool:
    """Brackets may also belong to a formula."""
    token, before = tokens[i], tokens[max(i - 1, 0)]
    is_an_operand = before.kind in ("function", "frac", "^", "/") or (before.kind == "name" and not token.gap)
    has_rows = token.kind != "(" and _stack(token.inside, "[")
    # Spaces part the entries of 1/5 (1 -2)^T, but 2(x -1) and (1 +√5)/2 are formulas.
    is_a_vector = (
        token.kind == "("
        and re.fullmatch(BEHIND_A_VECTOR, behind := typed(tokens[i + 1 : i + 9]))
        and (token.gap or behind[:1] not in "/" or not token.holds("name", "function", "+"))
        and len(_at_spaces(tokens[:i])) <= 1
    )
    has_entries = _is_a_list(token) if token.kind == "[" or is_a_vector else token.holds(",", ";")
    return token.kind == "begin" or (bool(has_rows or has_entries) and not is_an_operand)


def _called(call: Tokens, reading: Reading) -> sp.Matrix | None:
    """The matrix, if these two tokens are diag(...), Matrix(...) or the like."""
    if entries := diagonal_of(typed(call), reading):
        require_size([len(entries), len(entries)])
        return sp.diag(*entries)
    name, lists = call[0].value, _stack(call[-1].inside, "[")
    if not re.fullmatch(CONSTRUCTOR, name) or (call[-1].gap and not lists) or not call[-1].inside:
        return None
    if not lists:
        raise GilabError(f"{name}(...) is read with its rows alone, as in {name}([[1, 2], [3, 4]]).")
    # A flat list of Python's is one row, however many lines it takes.
    is_flat = lists[0].holds(",") and not lists[0].holds(";") and not _stack(lists[0].inside, "[")
    found = _bracketed(replace(call[-1], kind="[" if is_flat else "("), reading)
    return found.T if is_flat and len(lists) == 1 and name.endswith("Matrix") else found  # as in SymPy


def diagonal_of(text: str, reading: Reading) -> list[sp.Expr]:
    """The entries of diag(1, 2, 4) or the like. Other text has none."""
    call = re.fullmatch(DIAGONAL, text)
    tokens = tokenize(call[1] or call[2]) if call else []
    if len(tokens) != 1:
        return []
    entries = _bracketed(replace(tokens[0], kind="("), reading)
    if 1 not in entries.shape:
        raise GilabError("diag takes the entries of a diagonal, as in diag(1, 2, 4)")
    return list(entries)


def _decorated(factor: Tokens, found: sp.Matrix, behind: Tokens, reading: Reading) -> sp.Matrix:
    """With the transpose behind it. What else stands around it must be a formula that only scales it."""
    mark, *_ = split(behind, "/")
    divisor = behind[len(mark) :]
    if re.fullmatch(ADJOINT, typed(mark)):
        # Symbols are real, and so are their roots and logarithms, as in a run.
        parts = [x for x in found.atoms(sp.Expr) if x.is_number or (x.is_Pow and x.base.is_negative)]
        found = found.T.xreplace({x: x.conjugate() for x in parts})
    elif re.fullmatch(TRANSPOSE, typed(mark)):
        found = found.T
    elif mark:
        raise mark[0].refusal("{} stands outside the matrix, and a calculation is not run. Give its result")
    outside = factor + divisor
    if not outside:
        return found
    if words := words_in(f"{typed(factor)} {typed(divisor)}"):
        raise GilabError(f"“{words[0]:.40}” beside the matrix is a word, and not a factor. Remove it.")
    stand_in, A = replace(outside[0], kind="name", value="A_matrix"), sp.Symbol("A_matrix")
    if factor and factor[-1].kind not in ("+", "-", "*"):
        factor.append(replace(stand_in, kind="*"))
    scale = EntryParser([*factor, stand_in, *divisor], reading, reading.latex).whole() / A
    if scale.has(A):
        raise outside[-1].refusal("what stands outside the matrix is not one factor. Put it in brackets")
    return found * scale


def _is_a_list(brackets: Token) -> bool:
    return len(_at_spaces(brackets.inside)) > 1 or brackets.holds(",", ";")


def _stack(tokens: Tokens, within: str) -> Tokens:
    """The rows, if the tokens are nothing but rows in brackets. Round ones may be a formula's instead."""
    rows = [token for token in tokens if token.kind not in (",", ";")]
    touching = any(a.end == b.start for a, b in pairwise(rows))
    if touching or not set(_kinds(rows)) <= set("([{"):
        return []
    round_ = [row for row in rows if row.kind == "("]
    if within == "(" and any(_is_a_list(row) or (len(rows) == 1 and _stack(row.inside, "(")) for row in round_):
        return rows
    return rows if all(row.holds(",") for row in round_) else []


def _bracketed(body: Token, reading: Reading) -> sp.Matrix:
    rows = _stack(body.inside, body.kind)
    if body.kind == "(" and len(rows) == 1:
        return _bracketed(rows[0], reading)
    if body.kind == "{" and not rows and body.holds(",") and not re.search("[;\n]", body.text):
        rows = [body]  # Mathematica's spaces multiply
    if body.kind == "begin" or body.holds("&", "row"):
        reading.latex = True
        cells = [list(map(typed, split(row, "&"))) for row in split(body.inside, "row") if row]
    elif any(set(_kinds(row.inside)) - {","} == {"["} for row in rows):
        raise GilabError("the brackets are nested three deep, and a matrix has only rows and columns")
    elif any(row.holds(",") or row.kind == body.kind == "{" for row in rows):
        cells = [[re.sub(QUOTED, r"\2", typed(piece)) for piece in _at_commas(row.inside)] for row in rows]
    else:
        cells = [_at_spaces(row.inside) for row in rows] or _unwrapped(_grid(body.inside), body, reading)
    return from_cells(cells, reading)


def _unwrapped(rows: Cells, body: Token, reading: Reading) -> Cells:
    """NumPy prints a long vector in lines that have no room for one more entry. Other lines are rows."""
    if re.fullmatch(r"\[(?:[^;\n]*,\n)+[^;\n]*", body.text):
        reading.note(f"The {len(rows)} lines are read as rows, and not as one list of Python’s.")
    line = re.match(NUMPY_LINE, body.text)
    if not line:
        return rows
    longest = max(len(cell) for cell in chain(*rows))
    with_one_more = max(len(line[0]), (longest + 1) * len(rows[0])) + longest + 1
    if with_one_more < NUMPY_WIDTH:
        return rows
    if len(rows[0]) == len(rows[-1]):
        reading.note(f"The {len(rows)} lines are read as one row that NumPy has wrapped.")
    return [list(chain(*rows))]


def _at_commas(row: Tokens) -> list[Tokens]:
    return split(row[:-1] if _kinds(row[-1:]) == [","] else row, ",")


def grid(text: str, reading: Reading) -> sp.Matrix:
    """A matrix with no brackets round it."""
    cells = _grid(tokenize(text, joined=reading.mixed), bare=True)
    if is_latex(text) and len(cells) == 1 < len(cells[0]) and not re.search("[,$]", text):
        reading.note(f"The spaces are read as parting {len(cells[0])} entries; for one, add $ signs.")
    note_parted_number(text, reading)
    return from_cells(cells, reading)


def _grid(tokens: Tokens, bare: bool = False) -> Cells:
    lines: list[Tokens] = [[]]
    for token in tokens:
        if token.kind == ";" or "\n" in token.gap:
            lines.append([])
        if token.kind != ";":
            lines[-1].append(token)
    cells = []
    for i, line in enumerate(filter(None, lines), 1):
        pieces = _at_commas(line)
        row = [cell for piece in pieces for cell in _at_spaces(piece) or [""]]  # 1,,2 has an empty entry
        if bare and 1 < len(pieces) < len(row):
            raise GilabError(
                f"row {i} separates its entries with both commas and spaces. "
                "Use one of them, with a point for decimals and * for products."
            )
        cells.append(row)
    return cells


def _at_spaces(tokens: Tokens) -> list[str]:
    """Split at spaces by MATLAB's rule: `1 -2` is two entries, and `1 - 2` and `1- 2` are one."""
    entries: list[Tokens] = []
    for i, token in enumerate(tokens):
        behind = " ".join(_kinds(tokens[max(i - 3, 0) : i]))
        ahead = token.kind + typed(tokens[i : i + 3]).removeprefix(token.text)
        if not entries or (token.gap and not re.search(UNFINISHED, behind) and not re.match(JOINING, ahead)):
            entries.append([])
        entries[-1].append(token)
    return list(map(typed, entries))


def split_at_spaces(line: str) -> list[str]:
    """For a table, whose lines need not be formulas."""
    with suppress(GilabError):
        if not all(map(PLAIN_NUMBER.fullmatch, line.split())):
            return _at_spaces(tokenize(line))
    return line.split()


def from_cells(rows: Cells, reading: Reading, place: Place = PLAINLY) -> sp.Matrix:
    require_rectangle(rows, limits.TEXT_ENTRIES, place)
    formulas = {x for row in rows for x in row if len(x) > LONG_NUMBER or not PLAIN_NUMBER.fullmatch(x)}
    together = " ".join(formulas)
    limits.require(len(together), limits.FORMULA_CHARACTERS, "the length of the formulas")
    reading.julia = bool(re.search(SURELY_JULIA, together))
    reading.alphabet = {"g", "h"} <= formulas  # a b c; d e f; g h i
    read = cache(lambda cell: entry(cell, reading))
    found = sp.Matrix(each_entry(lambda x: x.value if isinstance(x, Stored) else read(x), rows, place))
    if "e" in formulas and reading.euler:
        raise GilabError("e stands both alone, as a symbol, and in e^x. Write exp(1) for it, or rename it.")
    if reading.euler:
        return sp.Matrix(each_entry(finite, found.xreplace(reading.euler).tolist(), place))
    return found
