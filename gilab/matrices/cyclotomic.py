"""Roots of unity. With ζ = exp(2πi/L), they and their sines and cosines are all polynomials in ζ."""

from __future__ import annotations

from functools import cached_property
from itertools import product
from math import lcm

import sympy as sp
from flint import fmpz_poly

from gilab.matrices.storing import Storable

LARGEST_DEGREE = 64
LARGEST_ORDER = 1000  # past it the degree is surely too high, and L is not worth factoring
CIRCULAR = (sp.sin, sp.cos, sp.tan, sp.cot, sp.sec, sp.csc)
# The turns whose cosines SymPy writes as nested roots.
NESTED = [sp.Rational(k, n) for k in (1, 3) for n in (16, 20)]


def turns(e: sp.Expr) -> sp.Rational | None:
    """The angle of a root of unity, or of a sine or the like, as a fraction of a whole turn."""
    if isinstance(e, CIRCULAR):
        fraction = e.args[0] / (2 * sp.pi)
    elif isinstance(e, sp.exp):
        fraction = e.exp / (2 * sp.pi * sp.I)
    elif e.is_Pow and e.base == -1:
        fraction = e.exp / 2
    else:
        return None
    return fraction if fraction.is_Rational else None


def as_cosine(e: sp.Expr) -> tuple[sp.Rational, sp.Rational] | None:
    """r and t, if this is a power of the square root of r cos²(2πt)."""
    is_square_root = e.is_Pow and e.exp.is_Rational and e.exp.q == 2
    if not (is_square_root and e.is_number and e.base.is_Add and len(e.base.args) == 2):
        return None
    for turn in NESTED:
        square = sp.cos(2 * sp.pi * turn) ** 2
        ratio = e.base.as_coeff_Add()[0] / square.as_coeff_Add()[0]  # of their rational parts
        if ratio.is_Rational and ratio > 0 and sp.expand(ratio * square - e.base) == 0:
            return ratio, turn
    return None


class Circle(Storable):
    """The field of the L-th roots of unity, where 4 divides L, so that it holds i."""

    def __init__(self, L: int) -> None:
        self.L, self.modulus = L, fmpz_poly.cyclotomic(L)
        self.primes = [p for p in sp.primefactors(L) if p > 2 or L % 8 == 0]  # those whose roots it holds

    @staticmethod
    def of(entries: list[sp.Expr]) -> Circle | None:
        """The field that these need, unless they need none, or have other angles too."""
        everything = sp.Tuple(*entries)
        angles = [turns(e) for e in everything.atoms(sp.exp, *CIRCULAR)]
        for power in everything.atoms(sp.Pow):
            if power.base == -1 and power.exp.is_Rational:
                angles.append(power.exp / 2)
            elif found := as_cosine(power):
                _, turn = found
                angles.append(turn)
        if not angles or None in angles:
            return None
        L = lcm(4, *(angle.q for angle in angles if angle is not None))
        return Circle(L) if L < LARGEST_ORDER and sp.totient(L) <= LARGEST_DEGREE else None

    def power(self, k: int) -> fmpz_poly:
        return fmpz_poly([0] * (k % self.L) + [1]) % self.modulus

    def root(self, p: int) -> fmpz_poly:
        """√p, by Gauss's sum."""
        if p == 2:
            return self.power(self.L // 8) + self.power(-self.L // 8)
        total = sum((self.power(k * k * self.L // p) for k in range(p)), fmpz_poly())
        return total if p % 4 == 1 else total * self.power(-self.L // 4) % self.modulus

    def _cosine(self, k: int) -> sp.Expr:
        """cos(2πk/L), as a sine if that has the simpler angle."""
        turn, rest = sp.Rational(k, self.L), sp.Rational(self.L - 4 * k, 4 * self.L)
        return sp.cos(2 * sp.pi * turn) if (2 * turn).q <= (2 * rest).q else sp.sin(2 * sp.pi * rest)

    @cached_property
    def simple(self) -> dict[tuple[int, ...], sp.Expr]:
        """The numbers that can be written in one term, by their directions."""
        L, roots = self.L, [(fmpz_poly([1]), sp.S.One)]
        for p in self.primes:
            roots += [(x * self.root(p), e * sp.sqrt(p)) for x, e in roots]
        forms = [(self.power(k), sp.exp(2 * sp.pi * sp.I * k / L)) for k in range(L)]
        for k, j in product(range(1, L // 4), range(4)):
            middle = j * L // 4  # ζ to this power is iʲ
            forms.append((self.power(middle + k) + self.power(middle - k), 2 * sp.I**j * self._cosine(k)))
        found: dict[tuple[int, ...], sp.Expr] = {}
        for (x, form), (y, root) in product(forms, roots):
            z = x * y % self.modulus
            found.setdefault(_direction(z), form * root / int(z.content()))
        return found

    def expression(self, x: fmpz_poly) -> sp.Expr:
        """x in one term if it can be, and otherwise as its real and imaginary parts."""
        if not x:
            return sp.S.Zero
        if _direction(x) in self.simple:
            return int(x.content()) * self.simple[_direction(x)]
        conjugate = x(self.power(-1)) % self.modulus
        if x == conjugate:  # a real number is the sum of its terms' real parts
            return sp.Add(*(int(n) * self._cosine(k) for k, n in enumerate(x.coeffs())))
        twice_imaginary = (x - conjugate) * self.power(-self.L // 4) % self.modulus
        return self.expression(x + conjugate) / 2 + sp.I * (self.expression(twice_imaginary) / 2)


def _direction(x: fmpz_poly) -> tuple[int, ...]:
    """The coefficients over their common factor."""
    return tuple(map(int, (x // x.content()).coeffs()))
