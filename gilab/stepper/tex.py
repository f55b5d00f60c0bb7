"""Numbers and matrices in TeX that MathJax, pdflatex and `mathml` all accept."""

import re
from collections.abc import Callable, Sequence, Sized
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

import sympy as sp
from sympy.core.alphabets import greeks
from sympy.core.function import AppliedUndef
from sympy.printing.latex import LatexPrinter
from sympy.printing.pretty.pretty_symbology import greek_unicode

from gilab.matrices import Matrix
from gilab.matrices.limits import SHOWN, SHOWN_CHARACTERS
from gilab.stepper import COLOURS

CAPITALS = "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega".split()
GREEK = {word: greek_unicode[word] for word in [*greeks, *CAPITALS] if word != "omicron"}  # all that TeX has
GREEK_WORDS = {ord(letter): word for word, letter in GREEK.items()}
ESCAPES = {"\\": r"\backslash ", "^": r"\wedge ", "~": r"\sim ", "|": r"\vert ", " ": r"\;"}
ESCAPES |= {c: "\\" + c for c in "&%_#{}"} | {c: f"{{{c}}}" for c in "<>+-=/*()[],.:;!?"}
LONG_DENOMINATOR = 10  # characters
# Decimals outside these powers of ten have the power written in front. Whole numbers and scalars may be larger.
SMALLEST, LARGEST, LARGEST_WHOLE = -2, 2, 6
ASTERISK, CDOTS, VDOTS = r"\ast", r"\cdots", r"\vdots"
Cells = list[list[str]]


class Value(NamedTuple):
    """A matrix in TeX, kept in parts so that it can be broken. A scalar is a `factor` with no `grid`."""

    factor: str
    grid: Cells
    transposed: bool = False  # whether the grid is a column laid down as a row
    new_row: bool = False  # whether its last row is set off
    role: str = ""  # which gives it its colour
    dots: bool = False  # whether rows or columns are left out
    asterisks: bool = False  # whether entries are left out, being too long

    def __str__(self) -> str:
        rows = self.grid
        if self.new_row and len(rows) > 1:
            first, *rest = (colour("b", cell) for cell in rows[-1])
            rows = [*rows[:-1], [rf"\hline {first}", *rest]]
        body = array(rows) if rows else ""
        return colour(self.role, self.factor + body + (r"^{\mathsf{T}}" if self.transposed else ""))


def colour(role: str, tex: str) -> str:
    return rf"{{\color{{{COLOURS[role]}}}{{{tex}}}}}" if role else tex


def converted(sentence: str, text: Callable[[str], str], math: Callable[[str], str]) -> str:
    """Convert a sentence's words in one way, and the formulas between its dollar signs in another."""
    return "".join((math if i % 2 else text)(part) for i, part in enumerate(sentence.split("$")))


def coloured(sentence: str) -> str:
    """One of our own sentences, with d, c, p, v and b* in their colours."""

    def painted(found: re.Match[str]) -> str:
        role = found[0][0].replace("v", "d")
        return colour(role if role in COLOURS else "", found[0])

    command_or_letter = re.compile(r"\\[a-z]+|[dcpv](_\w)?|b(_\w)?\^\*")  # a command has no role
    return converted(sentence, str, lambda formula: f"${command_or_letter.sub(painted, formula)}$")


def listed(items: Sequence[str]) -> str:
    """As in "a, b and c"."""
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def plural(noun: str, items: Sized) -> str:
    return noun if len(items) == 1 else f"{noun}s"


def name(text: str) -> str:
    """A symbol's name. Whatever it holds is shown as it stands, and never read as TeX."""
    if re.fullmatch(r"\w(_?\d+)?", text):  # such as α₁, but not a whole word in Greek
        text = text.translate(GREEK_WORDS)
    parts = re.fullmatch(r"([A-Za-z]+)(?:_([A-Za-z0-9]+)|([0-9]+))?", text)  # x, x_max or x1
    if not parts:
        shown = (c if c.isascii() and c.isalnum() else ESCAPES.get(c, f"[U{{+}}{ord(c):04X}]") for c in text)
        return rf"\mathrm{{{''.join(shown)}}}"
    stem, index = parts[1], parts[2] or parts[3]
    if stem in GREEK:
        stem = rf"\{stem} "
    elif len(stem) > 1:
        stem = rf"\mathit{{{stem}}}"
    return f"{stem}_{{{index}}}" if index else stem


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
    numbers = [x] if x.is_Rational else x.atoms(sp.Rational)
    bits = (max(abs(number.p), number.q).bit_length() for number in numbers)
    if max(bits, default=0) > 3 * SHOWN_CHARACTERS:  # a digit is about three bits
        return ASTERISK
    if x.is_Rational:
        sign = "-" if x.p < 0 else ""
        return str(x) if x.q == 1 else rf"{sign}\frac{{{abs(x.p)}}}{{{x.q}}}"
    # A bare bar would end a cell of a Markdown table.
    return Printer().doprint(x).replace("|", r"\vert ")


def _parts(x: sp.Expr | complex) -> list[Decimal]:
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


def _in_decimals(part: Matrix) -> tuple[str, Cells]:
    """A power of ten, if the entries are very large or very small, and the entries."""
    numbers = [list(map(_parts, row)) for row in part.export().tolist()]
    sizes = [abs(x) for row in numbers for pair in row for x in pair]
    short = part.shape == (1, 1) or all(x == x.to_integral() for x in sizes)
    power = max(sizes).adjusted()
    if not any(sizes) or SMALLEST <= power <= (LARGEST_WHOLE if short else LARGEST):
        power = 0
    grid = [[_rounded(a.scaleb(-power), b.scaleb(-power)) for a, b in row] for row in numbers]
    return f"10^{{{power}}}" if power else "", grid


def _in_fractions(part: Matrix) -> tuple[str, Cells]:
    """A long symbolic denominator, if the entries have one in common, and the entries."""
    m, n = part.shape
    if part.bulk() * n > SHOWN_CHARACTERS:
        sizes = [[part.take([i], [j]).relative_to(part) for j in range(n)] for i in range(m)]
        return "", [[ASTERISK if size else "0" for size in row] for row in sizes]
    factor, entries = "", part.export()
    bottoms = [sp.denom(x) for x in entries if x]
    longest = max(dict.fromkeys(bottoms), key=lambda x: len(str(x)), default=sp.S.One)
    if len(bottoms) > 1 and not longest.is_number and len(str(longest)) >= LONG_DENOMINATOR:
        cleared = entries.applyfunc(lambda x: x * longest)
        if all(sp.denom(x).is_number for x in cleared):
            factor, entries = rf"\dfrac{{1}}{{{formula(longest)}}}", cleared
    return factor, [list(map(formula, row)) for row in entries.tolist()]


def matrix(value: Matrix, decimals: bool, most: int = SHOWN) -> Value:
    """Of more than `most` rows or columns, the middle ones are left out."""
    m, n = value.shape
    part = corners(value, most)
    factor, grid = _in_decimals(part) if decimals else _in_fractions(part)
    if n > most:
        grid = [[*row[:-1], CDOTS, row[-1]] for row in grid]
    if m > most:
        grid.insert(-1, [VDOTS] * len(grid[0]))
    return Value(factor, grid, dots=max(m, n) > most, asterisks=any(ASTERISK in row for row in grid))


def corners(value: Matrix, most: int = SHOWN) -> Matrix:
    """The part that is shown. It is a new matrix, so that a run does not keep what is exported from it."""
    rows, columns = (range(size) if size <= most else [*range(most - 2), size - 1] for size in value.shape)
    return value.take(rows, columns)


def array(grid: Cells) -> str:
    gap = r"\\[3pt] " if any("frac{" in cell for row in grid for cell in row) else r"\\ "
    return rf"\begin{{bmatrix}}{gap.join(map(' & '.join, grid))}\end{{bmatrix}}"


def whole(x: sp.Matrix) -> str:
    """A small SymPy matrix, with nothing left out."""
    return array([list(map(formula, row)) for row in x.tolist()])


def value(x: sp.Matrix | sp.Expr) -> str:
    """The same, with no brackets round a single number."""
    if x.is_Matrix and x.shape != (1, 1):
        return whole(x)
    return formula(x[0] if x.is_Matrix else x)


def scalar(value: Matrix, decimals: bool) -> Value:
    shown = matrix(value, decimals)
    [[cell]] = shown.grid
    if shown.factor:
        cell = rf"{cell}\cdot {shown.factor}"
    # A fraction is set large, unless it is of two whole numbers.
    large = re.sub(r"^(- ?)?\\frac(?!\{\d+\}\{\d+\}$)", r"\1\\dfrac", cell)
    return shown._replace(factor=large, grid=[])


def width(tex: str) -> int:
    """Roughly how many characters wide a value is: its factor, and the widest entry of each column."""
    tex = re.sub(r"\\color\{#\w+\}|\\end\{bmatrix\}.*|\[3pt\]", "", tex)
    factor, _, body = tex.partition(r"\begin{bmatrix}")
    columns = zip(*(row.split(" & ") for row in body.split(r"\\")), strict=True)
    return _length(factor) + sum(2 + max(map(_length, column)) for column in columns)


@lru_cache(maxsize=4096)  # breaking a matrix measures the same entries many times
def _length(formula: str) -> int:
    """Commands and spaces count for nothing, a fraction for its longer half, and a sign twice."""
    bare = re.sub(r"\\(?!d?frac)[a-z]+|\\[,; ]|\s|[_^]\{(\w+)\}", r"\1", formula)
    bare = re.sub(r"\\d?frac\{([^{}]*)\}\{([^{}]*)\}", lambda halves: max(halves.groups(), key=len), bare)
    return len(re.sub("[{}^_]", "", bare)) + len(re.findall("[+-]", bare))
