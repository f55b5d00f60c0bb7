"""How large an input may be. Anything larger is refused before work on it starts."""

import math

import sympy as sp

from gilab.errors import GilabError

CHARACTERS = 20_000_000  # of a text or a file
ENTRY_CHARACTERS = 10_000
FORMULA_CHARACTERS = 100_000  # of all the entries that are not plain numbers
TEXT_ENTRIES = 500_000
LINES = 2 * TEXT_ENTRIES  # a program may leave an empty one after each
NESTING = 30
TOWER = 8  # of powers within an exponent; each one doubles the time that SymPy takes
DIGITS = 1_000
DEGREE = 200
TERMS = 20_000  # of one entry, multiplied out
SYMBOLS = 64  # counting each radical, angle and function as one
EXACT_ENTRIES = 22_500
FLOAT_ENTRIES = 25_000_000
EXACT_STEP_ENTRIES = 1_000_000  # a run keeps every X_k: m n (n + 1) / 2 entries in all
FLOAT_STEP_ENTRIES = 50_000_000
COLUMNS = 1_000  # of a run
SHOWN = 12  # rows or columns; a larger matrix is computed, but not shown whole
SHOWN_CHARACTERS = 1_500  # in a row

Size = tuple[float, float, float]  # degree, digits and terms


def require(amount: float, limit: int, what: str, way_out: str = "") -> None:
    if amount > limit:
        raise GilabError(f"{what} is over the limit of {limit:,}. {way_out}".strip())


def measure(entry: sp.Expr, seen: dict[sp.Expr, Size] | None = None, depth: int = 0) -> Size:
    """Bounds on the degree, digits and terms of an entry once multiplied out. Refuses past the limits.

    `seen` collects the parts other than rationals, so that a part common to many entries is measured once.
    """
    if entry.is_Rational:
        return _checked(0, math.log10(max(abs(entry.p), entry.q)), 1)
    seen = {} if seen is None else seen
    if entry in seen:
        return seen[entry]
    require(depth, 3 * NESTING, "the depth of the formula")
    parts = [measure(part, seen, depth + 1) for part in entry.args] or [(1, 0, 1)]
    degrees, digits, terms = zip(*parts, strict=True)
    if entry.is_Add:
        size = _checked(max(degrees), max(digits), sum(terms))
    elif entry.is_Mul:
        size = _checked(sum(degrees), sum(digits), math.prod(terms), entry)
    elif entry.is_Pow and entry.exp.is_Rational:
        size = measure_power(entry.base, entry.exp, parts[0])
    else:
        size = (0 if entry.is_Float else 1, 0, 1)
    seen[entry] = size
    return size


def measure_power(base: sp.Expr, exponent: sp.Rational, size: Size) -> Size:
    """The same bounds for a power that has not been formed yet, given those of its base."""
    degree, digits, terms = size
    n = min(int(sp.ceiling(abs(exponent))), 10**6)  # any larger would be refused just the same
    require(n * degree, DEGREE, "the degree")
    return _checked(n * degree, n * digits, math.comb(n + int(terms) - 1, int(terms) - 1), base)


def _checked(degree: float, digits: float, terms: float, entry: sp.Expr = None) -> Size:
    require(degree, DEGREE, "the degree")
    require(digits, DIGITS, "the number of digits")
    if terms > TERMS and entry is not None:  # in few letters, most of those terms merge
        letters = max(len(entry.atoms(sp.Symbol, sp.Function)), 1)
        terms = min(terms, math.comb(int(degree) + letters, letters))
    require(terms, TERMS, "the number of terms")
    return degree, digits, terms
