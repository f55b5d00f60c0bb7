"""Numbers and matrices in TeX that MathJax, pdflatex and `mathml` all accept."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Sequence, Sized
from decimal import Decimal
from functools import lru_cache
from typing import Any

import sympy as sp
from sympy.core.alphabets import greeks
from sympy.core.function import AppliedUndef
from sympy.printing.latex import LatexPrinter

from gilab.core.arithmetic import Matrix
from gilab.core.limits import SHOWN, SHOWN_CHARACTERS
from gilab.teaching.display import COLOURS

CAPITALS = {"Gamma", "Delta", "Theta", "Lambda", "Xi", "Pi", "Sigma", "Upsilon", "Phi", "Psi", "Omega"}
GREEK = set(greeks) - {"omicron"} | CAPITALS
ESCAPES = {"\\": r"\backslash ", "^": r"\wedge ", "~": r"\sim ", "|": r"\vert ", " ": r"\;"}
ESCAPES |= {c: "\\" + c for c in "&%_#{}"} | {c: f"{{{c}}}" for c in "<>+-=/*()[],.:;!?"}
Cells = list[list[str]]


def colour(role: str, tex: str) -> str:
    return rf"{{\color{{{COLOURS[role]}}}{{{tex}}}}}" if role else tex


def converted(sentence: str, text: Callable[[str], str], math: Callable[[str], str]) -> str:
    """Convert a sentence's words in one way, and the formulas between its dollar signs in another."""
    return "".join((math if i % 2 else text)(part) for i, part in enumerate(sentence.split("$")))


def coloured(sentence: str) -> str:
    """One of our own sentences, with d, c, p, v and b* in their colours."""

    def painted(found: re.Match[str]) -> str:
        return colour(found[1][0].replace("v", "d"), found[1]) if found[1] else found[0]

    roles = re.compile(r"\\[a-z]+|([dcpv](?:_\w)?|b(?:_\w)?\^\*)")
    return converted(sentence, str, lambda formula: f"${roles.sub(painted, formula)}$")


def listed(items: Sequence[str]) -> str:
    """As in "a, b and c"."""
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def plural(noun: str, items: Sized) -> str:
    return noun if len(items) == 1 else f"{noun}s"


def name(text: str) -> str:
    """A symbol's name. Whatever it holds is shown as it stands, and never read as TeX."""
    text = "".join(map(_spelled, text)) if re.fullmatch(r"\w(_?\d+)?", text) else text
    parts = re.fullmatch(r"([A-Za-z]+)(?:_([A-Za-z0-9]+)|([0-9]+))?", text)
    if not parts:
        shown = (c if c.isascii() and c.isalnum() else ESCAPES.get(c, f"[U{{+}}{ord(c):04X}]") for c in text)
        return rf"\mathrm{{{''.join(shown)}}}"
    stem, index = parts[1], parts[2] or parts[3]
    stem = rf"\{stem} " if stem in GREEK else stem if len(stem) == 1 else rf"\mathit{{{stem}}}"
    return f"{stem}_{{{index}}}" if index else stem


def _spelled(character: str) -> str:
    found = re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(character, ""))
    word = found[2].replace("LAMDA", "LAMBDA") if found else ""
    word = word.lower() if found and found[1] == "SMALL" else word.title()
    return word if word in GREEK else character


class Printer(LatexPrinter):
    def _print_Symbol(self, expr: sp.Symbol, style: str = "plain") -> str:
        return name(expr.name)

    def _print_Function(self, expr: sp.Function, exp: str | None = None) -> str:
        if not isinstance(expr, AppliedUndef):
            return super()._print_Function(expr, exp)
        power = f"^{{{exp}}}" if exp else ""
        return rf"{name(expr.func.__name__)}\left({', '.join(map(self._print, expr.args))}\right){power}"


@lru_cache(maxsize=4096)  # A, the weights and many entries come again at every step
def formula(x: sp.Basic) -> str:
    if any(
        max(abs(n.p), n.q).bit_length() > 3 * SHOWN_CHARACTERS
        for n in ([x] if x.is_Rational else x.atoms(sp.Rational))
    ):
        return r"\ast"
    if x.is_Rational:
        sign = "-" if x.p < 0 else ""
        return str(x) if x.q == 1 else rf"{sign}\frac{{{abs(x.p)}}}{{{x.q}}}"
    # A bare bar would end a cell of a Markdown table.
    return Printer().doprint(x).replace("|", r"\vert ")


def _parts(x: Any) -> list[Decimal]:
    """Real and imaginary parts, to few enough digits that rounding noise cannot change how they are shown."""
    if isinstance(x, sp.Rational):
        return [Decimal(x.p) / Decimal(x.q), Decimal(0)]
    if isinstance(x, sp.Basic):
        return [Decimal(str(part)) for part in x.evalf(10).as_real_imag()]
    return [Decimal(f"{part:.8e}") for part in (x.real, x.imag)]


def _three_decimals(part: Decimal) -> str:
    digits = f"{part:.3f}".rstrip("0").rstrip(".")
    return "0" if digits == "-0" else digits  # Pyodide's Decimal lacks the format z, which would do this


def _rounded(real: Decimal, imaginary: Decimal) -> str:
    a, b = _three_decimals(real), _three_decimals(imaginary)
    if b == "0":
        return a
    return f"{b}i" if a == "0" else f"{a}+{b}i".replace("+-", "-")


def cells(value: Matrix, decimals: bool, most: int = SHOWN) -> tuple[str, Cells]:
    """A common factor, often empty, and the entries. The middle of a large matrix is left out."""
    rows, columns = (shown(size, most) for size in value.shape)
    part: Any = value if max(value.shape) <= most else value.take(rows, columns)
    if not decimals and part.bulk() * part.shape[1] > SHOWN_CHARACTERS:
        factor, grid = "", [[r"\ast" if x else "0" for x in row] for row in part.rows]
    elif decimals:
        numbers = [list(map(_parts, row)) for row in part.export().tolist()]
        sizes = [abs(x) for row in numbers for pair in row for x in pair]
        power, short = max(sizes), value.shape == (1, 1) or all(x == x.to_integral() for x in sizes)
        shift = 0 if not power or -2 <= power.adjusted() < (7 if short else 3) else power.adjusted()
        factor = f"10^{{{shift}}}" if shift else ""
        grid = [[_rounded(*(x.scaleb(-shift) for x in pair)) for pair in row] for row in numbers]
    else:
        factor, entries = _common_denominator(part.export())
        grid = [list(map(formula, row)) for row in entries.tolist()]
    if value.shape[1] > most:
        grid = [[*row[:-1], r"\cdots", row[-1]] for row in grid]
    if value.shape[0] > most:
        grid.insert(-1, [r"\vdots"] * len(grid[0]))
    return factor, grid


def shown(size: int, most: int) -> list[int]:
    return list(range(size)) if size <= most else [*range(most - 2), size - 1]


def _common_denominator(entries: sp.Matrix) -> tuple[str, sp.Matrix]:
    """Write a long symbolic denominator once, in front, when most entries have it."""
    bottoms = [sp.denom(x) for x in entries if x]
    longest = max(dict.fromkeys(bottoms), key=lambda x: len(str(x)), default=sp.S.One)
    if len(bottoms) < 2 or longest.is_number or len(str(longest)) < 10:
        return "", entries
    cleared = entries.applyfunc(lambda x: x * longest)
    if sum(not sp.denom(x).is_number for x in cleared):
        return "", entries
    return rf"\dfrac{{1}}{{{formula(longest)}}}", cleared


def array(grid: Cells, rule: int = 0) -> str:
    """A bracketed matrix, with a line above row number `rule` if that is not 0."""
    gap = r"\\[3pt] " if any("frac" in cell for row in grid for cell in row) else r"\\ "
    rows = [" & ".join(row) for row in grid]
    if 0 < rule < len(rows):
        rows[rule] = rf"\hline {rows[rule]}"
    return rf"\begin{{bmatrix}}{gap.join(rows)}\end{{bmatrix}}"


def whole(x: sp.Matrix) -> str:
    """A small SymPy matrix, with nothing left out."""
    return array([list(map(formula, row)) for row in x.tolist()])


def value(x: sp.Matrix | sp.Expr) -> str:
    """The same, with no brackets round a single number."""
    if x.is_Matrix and x.shape != (1, 1):
        return whole(x)
    return formula(x[0] if x.is_Matrix else x)


def matrix(
    value: Matrix, decimals: bool, *, most: int = SHOWN, flat: bool = False, new_row: bool = False
) -> str:
    """`flat` lays a column down as a transposed row. `new_row` sets the last row off."""
    factor, grid = cells(value, decimals, most)
    if flat and len(grid) > 1 and len(grid[0]) == 1:
        return factor + array([[row[0].replace("vdots", "cdots") for row in grid]]) + r"^{\mathsf{T}}"
    if new_row and len(grid) > 1:
        return factor + array([*grid[:-1], [colour("b", cell) for cell in grid[-1]]], rule=len(grid) - 1)
    return factor + array(grid)


def scalar(value: Matrix, decimals: bool) -> str:
    factor, [[cell]] = cells(value, decimals)
    if factor:
        return rf"{cell}\cdot {factor}"
    return re.sub(r"^(- ?)?\\frac(?!\{\d+\}\{\d+\}$)", r"\1\\dfrac", cell)


def width(tex: str) -> int:
    """Roughly how many characters wide a value is: its factor, and the widest entry of each column."""

    def length(formula: str) -> int:
        bare = re.sub(r"\\(?!d?frac)[a-z]+|\\[,; ]|\s|[_^]\{(\w+)\}", r"\1", formula)
        bare = re.sub(r"\\d?frac\{([^{}]*)\}\{([^{}]*)\}", lambda parts: max(parts.groups(), key=len), bare)
        return len(re.sub("[{}^_]", "", bare)) + len(re.findall("[+-]", bare))  # a sign has space around it

    factor, _, body = re.sub(r"\\color\{#\w+\}|\\end\{bmatrix\}.*|\[3pt\]", "", tex).partition(
        r"\begin{bmatrix}"
    )
    columns = zip(*(row.split(" & ") for row in body.split("\\\\")), strict=True)
    return length(factor) + sum(2 + max(map(length, column)) for column in columns)
