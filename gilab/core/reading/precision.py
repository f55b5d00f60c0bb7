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

from gilab.core import limits
from gilab.core.arithmetic import Matrix
from gilab.core.errors import GilabError

DOUBLE, SINGLE = 2.0**-52, 2.0**-23
SAMPLE = 40  # entries whose digits are looked at


def not_finite(nan: bool) -> GilabError:
    return GilabError(f"it is {'NaN (not a number)' if nan else 'infinite'}, and every entry must be finite")


def decimal(x: Any) -> sp.Rational:
    """The decimal that a float prints as in its own precision, so that 0.1 is 1/10."""
    written = Decimal(str(x))
    if not written.is_finite():
        raise not_finite(written.is_nan())
    limits.require(abs(written.adjusted()), limits.DIGITS, "the number of digits")
    return sp.Rational(*written.as_integer_ratio())


def exact(x: Any) -> sp.Expr:
    """A number of Python's or NumPy's, as one of SymPy's."""
    if isinstance(x, Rational):
        return sp.Rational(int(x.numerator), int(x.denominator))
    return decimal(x.real) + sp.I * decimal(x.imag) if x.imag else decimal(x.real)


def of_bits(bits: int) -> float:
    """The relative precision of a SymPy float, which is read as the decimal that it prints as."""
    return DOUBLE if bits == 53 else 10.0 ** max(1 - prec_to_dps(bits), -300) / 2


def _digits(x: Fraction) -> str:
    """The significant digits of a decimal that is not whole and was not typed as a fraction."""
    if x.denominator % 5 or 10**400 % x.denominator:
        return ""
    return str(abs(x.numerator) * 10**400 // x.denominator).rstrip("0")


def _is_single(x: Fraction) -> bool:
    return 1e-37 < abs(x) < 1e38 and struct.unpack("f", struct.pack("f", x))[0] == float(x)


def apparent(numbers: Iterable[sp.Rational | float]) -> float:
    """The precision of numbers that look computed and then rounded, or 0 if they look typed."""
    sample = [
        Fraction(str(x)) if isinstance(x, float) else Fraction(x.p, x.q)
        for x in islice(filter(None, numbers), SAMPLE)
    ]
    if (
        sum(x.denominator.bit_count() == 1 and x.denominator > 1 and abs(x.numerator) > 2**44 for x in sample)
        > 1
    ):
        return 4 * DOUBLE  # doubles written out in full, as by Decimal(x) or Fraction(x)
    # Six places hold fewer digits of a small number.
    digits = [text for x in sample if len(text := _digits(x)) >= (4 if 10**5 % x.denominator else 6)]
    longest = max(map(len, digits), default=0)
    varied = [text for text in digits if "0000" not in text]  # 1.000001 is somebody's test
    if len(varied) > 1 and longest > 9 and all(map(_is_single, sample)):
        return SINGLE
    computed = (
        len(varied) > 1
        and 3 * len(varied) >= len(sample)
        or 15 <= longest <= 19
        and bool(varied or longest > 15)
    )
    if not computed:
        return 0
    return max(10.0 ** (1 - longest), 4 * DOUBLE) if longest <= 19 else 10.0 ** max(1 - longest, -300)


def doubt(epsilon: float, A: Matrix, X: Matrix) -> str:
    """What to say if rounding of this size in A could account for much of X.

    To first order it changes a determinant by ε Σ|aᵢⱼ xⱼᵢ| of itself, whatever the units of rows and columns.
    """
    import numpy as np

    if not epsilon:
        return ""
    left, right = A.export(), X.export().T
    if isinstance(left, np.ndarray):
        growth = float(np.abs(left * right).sum())
    else:
        growth = float(sum(abs(x.evalf(5) * y.evalf(5)) for x, y in zip(left, right, strict=True)))
    if growth * epsilon < 0.02:
        return ""
    tol = f", tol=1e{math.ceil(math.log10(epsilon)) + 1}" if epsilon > 4 * DOUBLE else ""
    return (
        f"The entries of A look rounded to about {round(1 - math.log10(epsilon))} digits, and the rank may "
        f'rest on the last of them. If they are, use arithmetic="float"{tol}. If they are exact, use '
        'arithmetic="exact".'
    )
