"""How large an input may be. Anything larger is refused before work on it starts."""

import math

import sympy as sp

from gilab.errors import GilabError

CHARACTERS = 20_000_000  # of a text or a file
ENTRY_CHARACTERS = 10_000
FORMULA_CHARACTERS = 100_000  # of all the entries that are not plain numbers
TEXT_ENTRIES = 500_000
NESTING = 30
DIGITS = 1_000
DEGREE = 200
TERMS = 20_000  # of one entry, multiplied out
SYMBOLS = 64  # counting each radical, angle and function as one
EXACT_ENTRIES = 22_500
FLOAT_ENTRIES = 25_000_000
EXACT_STEP_ENTRIES = 1_000_000  # a run keeps every X_k: m n (n + 1) / 2 entries in all
FLOAT_STEP_ENTRIES = 50_000_000
COLUMNS = 1_000  # of a run


def require(amount: float, limit: int, what: str, way_out: str = "") -> None:
    if amount > limit:
        raise GilabError(f"{what} is over the limit of {limit:,}. {way_out}".strip())


def measure(entry: sp.Expr, depth: int = 0) -> tuple[float, float, float]:
    """Bounds on the degree, digits and terms of an entry once multiplied out. Refuses past the limits."""
    if entry.is_Rational:
        digits = math.log10(max(abs(entry.p), entry.q))
        require(digits, DIGITS, "the number of digits")
        return 0, digits, 1
    if not entry.args:
        return 1, 0, 1
    require(depth, 3 * NESTING, "the depth of the formula")
    degrees, sizes, counts = zip(*(measure(part, depth + 1) for part in entry.args), strict=True)
    if entry.is_Add:
        return _checked(max(degrees), max(sizes), sum(counts))
    if entry.is_Mul:
        return _checked(sum(degrees), sum(sizes), math.prod(counts), entry)
    if entry.is_Pow and entry.exp.is_Rational:
        return measure_power(entry.base, entry.exp, (degrees[0], sizes[0], counts[0]))
    return 1, 0, 1


def measure_power(base: sp.Expr, exponent: sp.Rational, size: tuple[float, ...]) -> tuple[float, float, float]:
    """The same bounds for a power that has not been formed yet, given those of its base."""
    degree, digits, terms = size
    n = min(-(-abs(exponent.p) // exponent.q), 10**6)
    require(n * degree, DEGREE, "the degree")
    return _checked(n * degree, n * digits, math.comb(n + int(terms) - 1, int(terms) - 1), base)


def _checked(degree: float, digits: float, terms: float, entry: sp.Expr = None) -> tuple[float, float, float]:
    require(degree, DEGREE, "the degree")
    require(digits, DIGITS, "the number of digits")
    if terms > TERMS and entry is not None:  # in few letters, most of those terms merge
        letters = max(len(entry.atoms(sp.Symbol, sp.Function)), 1)
        terms = min(terms, math.comb(int(degree) + letters, letters))
    require(terms, TERMS, "the number of terms")
    return degree, digits, terms
