"""Roots of unity. With ζ = exp(2πi/L), they and their sines and cosines are all polynomials in ζ."""

from __future__ import annotations

from functools import cache, cached_property
from itertools import product
from math import lcm

import sympy as sp
from flint import fmpz_poly

LARGEST_DEGREE = 64
CIRCULAR = (sp.sin, sp.cos, sp.tan, sp.cot, sp.sec, sp.csc)
NESTED = [
    sp.Rational(k, n) for k in (1, 3) for n in (16, 20)
]  # turns whose cosines SymPy writes as nested roots


def turns(e: sp.Expr) -> sp.Rational | None:
    """The angle of a root of unity, or of a sine or the like, as a fraction of a whole turn."""
    if isinstance(e, (sp.exp, *CIRCULAR)):
        fraction = e.args[0] / (2 * sp.pi * (sp.I if isinstance(e, sp.exp) else 1))
    else:
        fraction = e.exp / 2 if e.is_Pow and e.base == -1 else e
    return fraction if fraction is not e and fraction.is_Rational else None


@cache
def as_cosine(radicand: sp.Expr) -> tuple[sp.Rational, sp.Rational] | None:
    """r and t, if this is r cos²(2πt)."""
    for turn in NESTED if radicand.is_Add and len(radicand.args) == 2 and radicand.is_number else ():
        square = sp.cos(2 * sp.pi * turn) ** 2
        ratio = radicand.as_coeff_Add()[0] / square.as_coeff_Add()[0]
        if ratio.is_Rational and ratio > 0 and sp.expand(ratio * square - radicand) == 0:
            return ratio, turn
    return None


class Circle:
    """The field of the L-th roots of unity, where 4 divides L, so that it holds i."""

    def __init__(self, L: int) -> None:
        self.L, self.modulus = L, fmpz_poly.cyclotomic(L)
        self.primes = [p for p in sp.primefactors(L) if p > 2 or L % 8 == 0]  # those whose roots it holds

    @staticmethod
    def of(entries: list[sp.Expr]) -> Circle | None:
        """The field that these need, unless they need none, or have other angles too."""
        everything = sp.Tuple(*entries)
        angles = [turns(e) for e in everything.atoms(sp.exp, *CIRCULAR)]
        for power in (e for e in everything.atoms(sp.Pow) if e.exp.is_Rational and not e.exp.is_Integer):
            if power.base == -1:
                angles.append(power.exp / 2)
            elif power.exp.q == 2 and (cosine := as_cosine(power.base)):
                angles.append(cosine[1])
        if not angles or None in angles:
            return None
        L = lcm(4, *(angle.q for angle in angles if angle is not None))
        return Circle(L) if L < 1000 and sp.totient(L) <= LARGEST_DEGREE else None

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
        """The numbers that can be written in one term, by their coefficients over their common factor."""
        L, roots = self.L, [(fmpz_poly([1]), sp.S.One)]
        for p in self.primes:
            roots += [(x * self.root(p), e * sp.sqrt(p)) for x, e in roots]
        forms = [(self.power(k), sp.exp(2 * sp.pi * sp.I * k / L)) for k in range(L)]
        for k, j in product(range(1, L // 4), range(4)):
            forms.append(
                (self.power(j * L // 4 + k) + self.power(j * L // 4 - k), 2 * sp.I**j * self._cosine(k))
            )
        found: dict[tuple[int, ...], sp.Expr] = {}
        for (x, form), (y, root) in product(forms, roots):
            z = x * y % self.modulus
            found.setdefault(_primitive(z), form * root / int(z.content()))
        return found

    def expression(self, x: fmpz_poly) -> sp.Expr:
        if not x or _primitive(x) in self.simple:
            return int(x.content()) * self.simple[_primitive(x)] if x else sp.S.Zero
        conjugate, parts = x(self.power(-1)) % self.modulus, []
        for twice in (x + conjugate, (x - conjugate) * self.power(-self.L // 4) % self.modulus):
            if not twice or _primitive(twice) in self.simple:
                parts.append(self.expression(twice) / 2)
            else:  # a real number is the sum of its terms' real parts
                parts.append(sp.Add(*(int(n) * self._cosine(k) / 2 for k, n in enumerate(twice.coeffs()))))
        return parts[0] + sp.I * parts[1]


def _primitive(x: fmpz_poly) -> tuple[int, ...]:
    content = x.content()
    return tuple(int(n // content) for n in x.coeffs())
