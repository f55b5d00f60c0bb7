"""Rewrite entries as rational functions of a few letters, so that hidden zeros become plain ones.

    sin θ, cos θ     rational in t = tan(θ/2); sinh and cosh likewise in tanh(θ/2)
    exp(q), exp(q/3) powers of one letter
    x, √x            likewise
    i, √2, √(1 + x)  a letter g with a relation gⁿ = radicand
    exp(2πi/7)       a power of one root of unity ζ, like the cosine of that angle, and then i
    a complex z      two letters, z and its conjugate
    anything else    a letter of its own

A formula that is zero in the letters is zero. The converse is a theorem for symbols, roots of unity and of
rationals, and sines and exponentials of monomials. Any other letter clears `independent`.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise
from math import comb, gcd, lcm

import sympy as sp
from flint import fmpz_poly
from sympy.core.function import AppliedUndef

from gilab.errors import GilabError
from gilab.matrices import limits
from gilab.matrices.cyclotomic import CIRCULAR, Circle, as_cosine, turns

HYPERBOLIC = (sp.sinh, sp.cosh, sp.tanh, sp.coth, sp.sech, sp.csch)
SINE_AND_COSINE = {1: (sp.sin, sp.cos), -1: (sp.sinh, sp.cosh)}  # by curvature
UNKNOWNS = (sp.Symbol, AppliedUndef, sp.Derivative, sp.Subs, sp.Indexed)
LARGEST_MULTIPLE = 24  # beyond it, sin(n θ) gets a letter of its own instead of degree 2n in t
LARGEST_FACTORED = 10**24  # the root of a larger number is not split into roots of primes


@dataclass(frozen=True)
class Letter:
    symbol: sp.Symbol
    meaning: sp.Expr
    index: int = 0  # symbol ** index == radicand, where the index is not 0
    radicand: sp.Expr = None
    curvature: int = 0  # 1 for tan(angle/2), -1 for tanh(angle/2)
    angle: sp.Expr = None


def is_complex(entry: sp.Expr) -> bool:
    """Does the entry hold a symbol or a function that was declared complex?"""
    unknowns = entry.atoms(sp.Symbol, AppliedUndef, sp.Indexed)
    return any(x.is_real is False or (x.is_complex and not x.is_real) for x in unknowns)


def real_twins(entry: sp.Basic) -> dict[sp.Symbol, sp.Symbol]:
    """A real stand-in for each symbol that gilab takes as real and SymPy does not."""
    plain = (x for x in entry.free_symbols if not x.is_complex and x.is_real is None)
    return {x: sp.Dummy(x.name, **{**x.assumptions0, "real": True}) for x in plain}


def _ratio(e: sp.Expr, sine: sp.Expr, cosine: sp.Expr) -> sp.Expr:
    """A circular or hyperbolic function, from the sine and cosine of its argument."""
    ratios = dict(sin=sine, cos=cosine, tan=sine / cosine, cot=cosine / sine, sec=1 / cosine, csc=1 / sine)
    return ratios[e.func.__name__.removesuffix("h")]


class Alphabet:
    """`letters` by their meanings, the `conjugates` of those that are not real, and the `entries` in them."""

    def __init__(self, entries: list[sp.Expr]) -> None:
        self.multiples: dict[tuple[str, sp.Expr], set[sp.Rational]] = {}
        self.circle = Circle.of(entries)
        # The unit of an angle is known only when all its multiples have been seen: hence the early passes.
        for _ in range(3):
            self.letters: dict[sp.Expr, Letter] = {}
            self.conjugates: dict[sp.Symbol, sp.Expr] = {}
            self.taken_as_real: list[sp.Expr] = []
            self.independent = True
            self.entries = [self.rewrite(entry) for entry in entries]

    def rewrite(self, e: sp.Expr) -> sp.Expr:
        if e.is_Rational:
            return e
        found = self.on_the_circle(self.circle, e) if self.circle else None
        if found is not None:
            return found
        if e is sp.I:
            i = self.letter(e, index=2, radicand=sp.S.NegativeOne)
            self.conjugates[i] = -i
            return i
        if e.is_Symbol and ("root", e) in self.multiples:
            return self.root(e, sp.S.One)
        if e.is_Add or e.is_Mul:
            return e.func(*map(self.rewrite, e.args))
        if isinstance(e, sp.exp) or e is sp.E:
            return self.exponential(sp.S.One if e is sp.E else e.exp)
        if e.is_Pow and e.exp.is_Integer:
            return self.rewrite(e.base) ** e.exp
        if e.is_Pow and e.exp.is_Rational:
            return self.root(e.base, e.exp)
        if e.is_Pow and e.base.is_positive:
            return self.exponential(e.exp * sp.expand_log(sp.log(e.base), factor=True))
        if isinstance(e, CIRCULAR + HYPERBOLIC) and not is_complex(e):
            curvature = 1 if isinstance(e, CIRCULAR) else -1
            return _ratio(e, *self.sine_and_cosine(e.args[0], curvature))
        if isinstance(e, sp.conjugate | sp.re | sp.im):
            z = self.rewrite(e.args[0])
            z_bar = z.xreplace(self.conjugates)
            if isinstance(e, sp.im):
                return (z_bar - z) * self.rewrite(sp.I) / 2
            return (z + z_bar) / 2 if isinstance(e, sp.re) else z_bar
        if isinstance(e, sp.Abs):
            z = self.rewrite(e.args[0])
            return self.radical(e, 2, z * z.xreplace(self.conjugates))
        split = sp.expand_log(e, factor=True) if isinstance(e, sp.log) else e
        return self.opaque(e) if split == e else self.rewrite(split)

    def in_zeta(self, circle: Circle, x: fmpz_poly) -> sp.Expr:
        meaning, degree = sp.exp(2 * sp.pi * sp.I / circle.L, evaluate=False), circle.modulus.degree()
        if meaning not in self.letters:
            zeta = sp.Dummy()
            self.letters[meaning] = Letter(zeta, meaning, degree, _in_powers(circle.power(degree), zeta))
            self.conjugates[zeta] = zeta ** (circle.L - 1)
        return _in_powers(x, self.letters[meaning].symbol)

    def on_the_circle(self, circle: Circle, e: sp.Expr) -> sp.Expr | None:
        """e in powers of ζ, if it is a root of unity, or the sine or the like of one's angle."""

        def at(turn: sp.Rational) -> sp.Expr:
            return self.in_zeta(circle, circle.power(int(turn * circle.L)))

        def cosine(turn: sp.Rational) -> sp.Expr:
            return (at(turn) + at(-turn)) / 2

        if found := as_cosine(e):
            square, turn = found
            return (self.rewrite(sp.sqrt(square)) * cosine(turn)) ** e.exp.p
        quarter = sp.Rational(1, 4)
        turn = quarter if e is sp.I else turns(e)
        if turn is None or not (turn * circle.L).is_Integer:
            return None
        return _ratio(e, cosine(turn - quarter), cosine(turn)) if isinstance(e, CIRCULAR) else at(turn)

    def letter(self, meaning: sp.Expr, **facts: int | sp.Expr) -> sp.Symbol:
        if meaning not in self.letters:
            limits.require(len(self.letters) + 1, limits.SYMBOLS, "the number of symbols and functions")
            self.letters[meaning] = Letter(sp.Dummy(), meaning, **facts)
        return self.letters[meaning].symbol

    def opaque(self, e: sp.Expr, index: int = 0, radicand: sp.Expr = None) -> sp.Symbol:
        """A letter that may obey relations which the ring does not know."""
        self.independent &= isinstance(e, UNKNOWNS)
        return self.paired(e, index, radicand)

    def paired(self, e: sp.Expr, index: int = 0, radicand: sp.Expr = None) -> sp.Symbol:
        """A letter for e, and another for its conjugate unless e is imaginary or is taken as real."""
        if e in self.letters:
            return self.letters[e].symbol
        g = self.letter(e, index=index, radicand=radicand)
        if e.is_imaginary:
            self.conjugates[g] = -g
        elif not e.is_real and (is_complex(e) or e.is_number or e.has(sp.I)):
            e_bar = sp.conjugate(e, evaluate=False)
            if index:
                radicand = radicand.xreplace(self.conjugates)
                if e.is_number and e.is_Pow and not e.base.is_negative:  # off the root's branch cut
                    e_bar = sp.conjugate(e.base) ** e.exp
            g_bar = self.letter(e_bar, index=index, radicand=radicand)
            self.conjugates |= {g: g_bar, g_bar: g}
        elif not e.xreplace(real_twins(e)).is_real and not isinstance(e, UNKNOWNS):
            self.taken_as_real.append(e)
        return g

    def radical(self, e: sp.Expr, index: int, radicand: sp.Expr) -> sp.Expr:
        """A letter for e, whose `index`th power is the radicand. Scaling clears the radicand's denominator."""
        top, bottom = radicand.as_numer_denom()
        scale = bottom.xreplace({g.symbol: g.meaning for g in self.letters.values()})
        return self.opaque(e * scale, index, top * bottom ** (index - 1)) / bottom

    def unit(self, kind: str, term: sp.Expr, multiple: sp.Rational) -> sp.Rational:
        """The largest rational of which every multiple of this term is a whole multiple."""
        seen = self.multiples.setdefault((kind, term), {sp.S.One} if kind == "root" else set())
        seen.add(abs(multiple))
        unit = sp.Rational(gcd(*(r.p for r in seen)), lcm(*(r.q for r in seen)))
        is_in_radians = kind == "angle" and term == 1  # as in sin(1) and sin(2), which keep a letter each
        if max(seen) / unit <= LARGEST_MULTIPLE and not is_in_radians:
            return unit
        if kind == "root" and term.is_Symbol:
            limits.require(unit.q, limits.DEGREE, "the index of the roots of a symbol")
            return unit
        self.independent = False
        return sp.Rational(1, multiple.q) if kind == "root" else abs(multiple)

    def root(self, base: sp.Expr, exponent: sp.Rational) -> sp.Expr:
        if exponent.q > LARGEST_MULTIPLE:
            return self.opaque(base**exponent)
        if base.is_Rational and base > 0 and base.p * base.q < LARGEST_FACTORED:
            return sp.Mul(*(self.root_of_prime(p, k * exponent) for p, k in sp.factorrat(base).items()))
        if base.is_number and exponent.q == 2:
            denested = sp.sqrtdenest(sp.sqrt(base))
            if denested != sp.sqrt(base):
                return self.rewrite(denested) ** exponent.p
        n = self.unit("root", base, exponent if exponent.is_Integer else exponent % 1).q
        if base.is_Symbol:  # x is a power of its own root, so the two need no relation
            self.independent &= not is_complex(base)
            return self.paired(sp.root(base, n)) ** (exponent * n)
        return self.radical(sp.root(base, n), n, self.rewrite(base)) ** (exponent * n)

    def root_of_prime(self, p: int, exponent: sp.Rational) -> sp.Expr:
        prime, (whole, part) = sp.Integer(p), divmod(exponent, 1)
        n = self.unit("root", prime, part).q
        if not part:
            return prime**whole
        if self.circle and prime in self.circle.primes and n % 2 == 0:
            square_root = self.in_zeta(self.circle, self.circle.root(int(prime)))
            g = square_root if n == 2 else self.radical(sp.root(prime, n), n // 2, square_root)
        else:
            g = self.letter(sp.root(prime, n), index=n, radicand=prime)
        return prime**whole * g ** (part * n)

    def terms(self, argument: sp.Expr) -> list[tuple[sp.Rational, sp.Expr]]:
        """Each as a rational multiple and the rest. Only monomials are known to give independent letters."""
        terms = [term.as_coeff_Mul() for term in sp.Add.make_args(sp.expand(argument, power_exp=False))]
        for _, term in terms:
            factors = term.as_powers_dict().items()
            self.independent &= all(x is sp.I or (isinstance(x, UNKNOWNS) and n.is_Integer) for x, n in factors)
        return terms

    def exponential(self, argument: sp.Expr) -> sp.Expr:
        product = sp.S.One
        for multiple, term in self.terms(argument):
            angle = term.as_coefficient(sp.I)
            if angle is not None and not is_complex(term):
                s, c = self.sine_and_cosine(multiple * angle, 1)
                product *= c + self.rewrite(sp.I) * s
            else:
                unit = self.unit("exp", term, multiple)
                product *= self.paired(sp.exp(unit * term)) ** (multiple / unit)
                self.independent &= not is_complex(term)
        return product

    def sine_and_cosine(self, argument: sp.Expr, curvature: int) -> tuple[sp.Expr, sp.Expr]:
        """By the addition formulas, one term of the argument at a time."""
        sine, cosine = sp.S.Zero, sp.S.One
        for multiple, term in self.terms(argument):
            angle = multiple * term
            sin, cos = SINE_AND_COSINE[curvature]
            s, c = sin(angle), cos(angle)
            if not isinstance(c, cos):  # cos(π/3), cos(i x), cos(acos x)
                s, c = self.rewrite(s), self.rewrite(c)
            elif term.has(sp.I):
                s, c = self.opaque(s), self.opaque(c)
            elif curvature == -1 and ("exp", term) in self.multiples:
                growth = self.exponential(angle)
                s, c = (growth - 1 / growth) / 2, (growth + 1 / growth) / 2
            else:
                s, c = self.half_angle(multiple, term, curvature)
            sine, cosine = sine * c + cosine * s, cosine * c - curvature * sine * s
        return sine, cosine

    def half_angle(self, multiple: sp.Rational, term: sp.Expr, curvature: int) -> tuple[sp.Expr, sp.Expr]:
        """De Moivre's formula: cos nθ + i sin nθ = (1 + i t)²ⁿ / (1 + t²)ⁿ."""
        unit = self.unit("angle" if curvature == 1 else "hyperbolic angle", term, multiple)
        tangent = (sp.tan if curvature == 1 else sp.tanh)(unit * term / 2, evaluate=False)
        t = self.letter(tangent, curvature=curvature, angle=unit * term)
        n = int(abs(multiple) / unit)
        parts = [comb(2 * n, j) * (-curvature) ** (j // 2) * t**j for j in range(2 * n + 1)]
        bottom = (1 + curvature * t**2) ** n
        return sp.sign(multiple) * sp.Add(*parts[1::2]) / bottom, sp.Add(*parts[::2]) / bottom


def _in_powers(x: fmpz_poly, symbol: sp.Symbol) -> sp.Expr:
    return sp.Add(*(int(n) * symbol**k for k, n in enumerate(x.coeffs())))


def check_names(symbols: set[sp.Symbol]) -> None:
    for one, other in pairwise(sorted(symbols, key=str)):
        if str(one) == str(other):
            both = " and ".join(sorted(map(sp.srepr, (one, other))))
            raise GilabError(f"two different symbols are both named {one}: {both}. Use one of them throughout.")
