"""The exact value of a number, and how precise data are: by their type, or by the look of their digits."""

import math
import struct
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from numbers import Rational
from typing import Any

import sympy as sp
from mpmath.libmp import prec_to_dps

from gilab.errors import GilabError
from gilab.matrices import Matrix, limits

DOUBLE, SINGLE = 2.0**-52, 2.0**-23
DOUBLE_BITS = 53
SAMPLE = 40  # entries whose digits are looked at
PLACES = 400  # decimal places, which is enough for the smallest double
SINGLE_DIGITS = 9  # the most that a single prints with
DOUBLE_DIGITS = range(15, 20)  # what programs print of a double


def not_finite(nan: bool) -> GilabError:
    return GilabError(f"it is {'NaN (not a number)' if nan else 'infinite'}, and every entry must be finite")


def exact_decimal(x: object) -> sp.Rational:
    """The decimal that is written, or that a float prints as in its own precision, so that 0.1 is 1/10."""
    text = str(x).lower()
    if "nan" in text or "inf" in text:
        raise not_finite("nan" in text)
    digits, _, exponent = text.partition("e")
    typed = len(digits) - 1 if isinstance(x, str) else 0  # a float may be as precise as it likes
    limits.require(typed + abs(float(exponent or 0)), limits.DIGITS, "the number of digits")
    return sp.Rational(*Decimal(text).as_integer_ratio())


def exact_value(x: Any) -> sp.Expr:
    """A number of Python's or NumPy's, as one of SymPy's."""
    if isinstance(x, Rational):
        return sp.Rational(int(x.numerator), int(x.denominator))
    real = exact_decimal(x.real)
    return real + sp.I * exact_decimal(x.imag) if x.imag else real


def of_bits(bits: int) -> float:
    """The relative precision of a SymPy float, which is read as the decimal that it prints as."""
    return DOUBLE if bits == DOUBLE_BITS else _of_digits(prec_to_dps(bits)) / 2


def _of_digits(digits: int) -> float:
    return max(10.0 ** (1 - digits), 1e-300)  # and so never 0


def _digits(x: Fraction) -> str:
    """The significant digits of a decimal that is not whole and was not typed as a fraction."""
    if x.denominator % 5 or 10**PLACES % x.denominator:
        return ""
    return str(abs(x.numerator) * 10**PLACES // x.denominator).rstrip("0")


def _is_single(x: Fraction) -> bool:
    return 1e-37 < abs(x) < 1e38 and struct.unpack("f", struct.pack("f", x))[0] == float(x)


def _is_a_whole_double(x: Fraction) -> bool:
    """Is it a double written out in full, as by Decimal(x) or Fraction(x)?"""
    return x.denominator.bit_count() == 1 and x.denominator > 1 and abs(x.numerator) > 2**44


def apparent(numbers: Iterable[sp.Rational | float]) -> float:
    """The precision of numbers that look computed and then rounded, or 0 if they look typed."""
    sample = [Fraction(str(x)) for x in islice(filter(None, numbers), SAMPLE)]
    if sum(map(_is_a_whole_double, sample)) > 1:
        return 4 * DOUBLE
    # Six places hold fewer digits of a small number, so 4 are many for one that reaches the sixth.
    long = [_digits(x) for x in sample if len(_digits(x)) >= (4 if 10**5 % x.denominator else 6)]
    longest = max(map(len, long), default=0)
    varied = sum("0000" not in digits for digits in long)  # 1.000001 is somebody's test
    if varied > 1 and longest > SINGLE_DIGITS and all(map(_is_single, sample)):
        return SINGLE
    many_are_long = varied > 1 and varied >= len(sample) / 3
    one_is_a_double = longest in DOUBLE_DIGITS and (varied or longest > min(DOUBLE_DIGITS))
    if not (many_are_long or one_is_a_double):
        return 0
    return max(_of_digits(longest), 4 * DOUBLE) if longest in DOUBLE_DIGITS else _of_digits(longest)


def rounding_doubt(epsilon: float, A: Matrix, X: Matrix) -> str:
    """What to say if rounding of this size in A could account for much of X.

    To first order it changes a determinant by ε Σ|aᵢⱼ xⱼᵢ| of itself, whatever the units of rows and columns.
    """
    left, right = A.export(), X.export().T
    if isinstance(left, sp.MatrixBase):
        growth = sum(map(abs, left.evalf(5).multiply_elementwise(right.evalf(5))))
    else:
        growth = abs(left * right).sum()
    if growth * epsilon < 0.02:  # two per cent
        return ""
    tol = f", tol=1e{math.ceil(math.log10(epsilon)) + 1}" if epsilon > 4 * DOUBLE else ""
    return (
        f"The entries of A look rounded to about {round(1 - math.log10(epsilon))} digits, and the rank may "
        f'rest on the last of them. If they are, use arithmetic="float"{tol}. If they are exact, use '
        'arithmetic="exact".'
    )
