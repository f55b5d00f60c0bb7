"""The ring that numerators and denominators live in: FLINT's integers or its integer polynomials."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, cmp_to_key
from math import gcd
from typing import Any

import sympy as sp
from flint import fmpq_mpoly, fmpz, fmpz_mpoly_ctx, fmpz_poly

from gilab.errors import GilabError
from gilab.matrices import limits
from gilab.matrices.cyclotomic import Circle
from gilab.matrices.letters import Alphabet, Letter, check_names, is_complex
from gilab.matrices.storing import Storable, _rebuilt  # noqa: F401 (older pickles look for it here)

Element = Any  # fmpz, fmpz_poly or fmpz_mpoly
Rows = list[list[Element]]


def transposed(rows: Rows) -> Rows:
    return list(map(list, zip(*rows, strict=True)))


class Ring(Storable):
    """The smallest ring over which these entries are fractions. `entries` holds them in its letters.

    Entries that are more than rational functions are `prepared` first.
    """

    def __init__(self, entries: list[sp.Expr], prepared: Callable[[list[sp.Expr]], list[sp.Expr]]) -> None:
        self.entries, self.independent = entries, True
        self.taken_as_real: list[sp.Expr] = []
        self.circle: Circle | None = None
        conjugates: dict[sp.Symbol, sp.Expr] = {}
        symbols = _symbols_if_rational(entries)
        if symbols is not None:
            letters = [Letter(x, x) for x in symbols]
        else:
            symbols = sp.Tuple(*entries).free_symbols
            alphabet = Alphabet(prepared(entries))
            letters, conjugates = list(alphabet.letters.values()), alphabet.conjugates
            self.entries, self.independent = alphabet.entries, alphabet.independent
            self.circle, self.taken_as_real = alphabet.circle, alphabet.taken_as_real
        check_names(symbols)
        self.symbols = sorted(symbols, key=str)
        limits.require(len(letters), limits.SYMBOLS, "the number of symbols")
        # In lexicographic order with the outermost roots first, division by a relation lowers its root's power.
        roots = [g for g in reversed(letters) if g.index]
        self.letters = roots + sorted((g for g in letters if not g.index), key=lambda g: str(g.meaning))
        self.one: Element
        self.generators: list[Element]
        if not self.letters:
            self.one, self.generators = fmpz(1), []
        elif len(self.letters) == 1 and self.letters[0].symbol in symbols:
            self.one, self.generators = fmpz_poly([1]), [fmpz_poly([0, 1])]
        else:
            context = fmpz_mpoly_ctx.get(("g", len(self.letters)), "lex")
            self.one, self.generators = context.constant(1), list(context.gens())
        self.zero = self.one * 0
        self.factored: dict[str, list[sp.Expr]] = {}  # denominators, which most entries of a matrix share
        self.relations = [self.numerator(g.symbol**g.index - g.radicand) for g in roots]
        self.conjugates = [self.numerator(g.symbol.xreplace(conjugates)) for g in self.letters if conjugates]
        # The places among the letters of i and the roots of primes, and of the root of unity.
        self.numeric_roots = [i for i, g in enumerate(roots) if _is_simple_root(g)]
        self.zeta = next((i for i, g in enumerate(roots) if isinstance(g.meaning, sp.exp)), None)

    @cached_property
    def known(self) -> dict:
        """The fractions found so far, beginning with the letters."""
        return {g.symbol: (x, self.one) for g, x in zip(self.letters, self.generators, strict=True)}

    def fraction(self, e: sp.Expr) -> tuple[Element, Element]:
        """An expression in the letters, as a numerator and a denominator.

        A polynomial's denominator is the very object `one`, since `is` costs far less than `==`.
        """
        one = self.one
        if e.is_Rational:
            return one * e.p, one if e.q == 1 else one * e.q
        if e in self.known:
            return self.known[e]
        if e.is_Add:
            top, bottom = self.zero, one
            for n, d in map(self.fraction, e.args):
                if d is bottom:
                    top = top + n
                else:
                    shared = bottom.gcd(d)
                    top, bottom = top * (d // shared) + n * (bottom // shared), bottom * (d // shared)
        elif e.is_Mul:
            top = bottom = one
            for n, d in map(self.fraction, e.args):
                top, bottom = top * n, bottom if d is one else bottom * d
        elif e.is_Pow and e.exp.is_Integer:
            n, d = self.fraction(e.base)
            if e.exp.is_negative:
                n, d = d, n
            power = abs(e.exp.p)
            top, bottom = n**power, d if d is one else d**power
        else:  # all else has become a letter, so this is SymPy's own result of a division by zero
            top = bottom = self.zero
        if not bottom:
            raise GilabError("it divides by zero")
        self.known[e] = top, bottom
        return top, bottom

    def numerator(self, e: sp.Expr) -> Element:
        top, _ = self.fraction(e)
        return top

    def reduce(self, x: Element) -> Element:
        for relation in self.relations:
            x %= relation
        return x

    def conjugate(self, x: Element) -> Element:
        return self.reduce(x.compose(*self.conjugates)) if self.conjugates else x

    def has_zeta(self, x: Element) -> bool:
        return self.zeta is not None and x.degrees()[self.zeta] > 0

    def cofactor(self, x: Element) -> Element:
        """A y for which x y is free of i and of roots of integers."""
        y = self.one
        if self.circle and self.has_zeta(x) and not any(x.degrees()[len(self.relations) :]):
            # The product of its conjugates. With symbols in it, that would only make it longer.
            for j in range(2, self.circle.L):
                if gcd(j, self.circle.L) == 1:
                    moved = (g**j if i == self.zeta else g for i, g in enumerate(self.generators))
                    y = self.reduce(y * self.reduce(x.compose(*moved)))
            x = self.reduce(x * y)
        for i in self.numeric_roots:  # by the Faddeev-LeVerrier recurrence
            if x.degrees()[i] > 0:
                n, B = self.letters[i].index, self.one
                for k in range(1, n):
                    B = self.reduce(x * B)
                    B -= B.subs({i: 0}) * n // k
                x, y = self.reduce(x * B), self.reduce(y * B)
        return y

    def integer(self, x: Element) -> fmpz | None:
        """x as an integer, if it is one."""
        if isinstance(x, fmpz):
            return x
        return x.leading_coefficient() if x.is_constant() else None

    def terms(self, x: Element) -> list[tuple[tuple[int, ...], fmpz]]:
        """Each as the powers of the letters, and the coefficient."""
        if isinstance(x, fmpz_poly):
            return [((power,), n) for power, n in enumerate(x.coeffs()) if n]
        return [((), x)] if isinstance(x, fmpz) else list(x.terms())

    def expression(self, x: Element, meanings: list[sp.Expr] | None = None) -> sp.Expr:
        """x in SymPy, with each letter replaced by its own meaning, or by one of these."""
        if meanings is None:
            meanings = [g.meaning for g in self.letters]
        if isinstance(x, fmpz_poly) and x.degree() > 1:
            return _polynomial(x, *meanings)
        if self.zeta is None:
            terms = [(powers, int(n)) for powers, n in self.terms(x)]
        else:
            terms = self._over_the_circle(x)
        return sp.Add(
            *(
                sp.Mul(n, *(g ** int(e) for g, e in zip(meanings, powers, strict=True) if e))
                for powers, n in terms
            )
        )

    def _over_the_circle(self, x: Element) -> list[tuple[tuple[int, ...], sp.Expr]]:
        """The terms in the other letters, each with its coefficient in roots of unity."""
        assert self.circle and self.zeta is not None
        coefficients: dict[tuple[int, ...], fmpz_poly] = {}
        for powers, n in self.terms(x):
            others = (*powers[: self.zeta], 0, *powers[self.zeta + 1 :])
            coefficients[others] = coefficients.get(others, 0) + self.circle.power(int(powers[self.zeta])) * n
        return [(others, self.circle.expression(n)) for others, n in coefficients.items()]

    def factor(self, x: Element) -> tuple[fmpz, list[tuple[Element, int]]]:
        if self.has_zeta(x):
            return x.content(), [(x // x.content(), 1)]
        try:
            return x.factor()
        except OverflowError:  # python-flint 0.9 can sort factors with large coefficients only as rationals
            content, factors = fmpq_mpoly(x).factor()
            return content.p, [(x.context().from_dict({k: n.p for k, n in f.terms()}), e) for f, e in factors]


def _polynomial(p: fmpz_poly, x: sp.Symbol) -> sp.Expr:
    """Built in SymPy's own order, with no evaluation: there is nothing to collect, and looking is slow."""
    constant, *rest = map(int, p.coeffs())
    ranked = sorted((n, power) for power, n in enumerate(rest, 1) if n)  # nearly SymPy's order, and cheaper
    terms = [x**power if n == 1 else sp.Mul(sp.Integer(n), x**power, evaluate=False) for n, power in ranked]
    terms.sort(key=cmp_to_key(sp.Basic.compare))
    if constant:
        terms.insert(0, sp.Integer(constant))
    return sp.Add(*terms, evaluate=False)


def _is_simple_root(g: Letter) -> bool:
    """i or a root of a prime. These generate a field, so a nonzero element has a nonzero norm."""
    return g.meaning is sp.I or bool(g.meaning.is_Pow and g.radicand.is_Integer and g.radicand.is_prime)


def _symbols_if_rational(entries: list[sp.Expr]) -> set[sp.Symbol] | None:
    """The symbols, if the entries are rational functions of real ones. Those need no rewriting."""
    symbols, parts = set(), {e for e in entries if not e.is_Rational}
    while parts:
        for e in parts:
            if isinstance(e, sp.Symbol):
                symbols.add(e)
            elif not (e.is_Add or e.is_Mul or (e.is_Pow and e.exp.is_Integer)):
                return None
        parts = {part for e in parts for part in e.args if not part.is_Rational}
    return None if any(map(is_complex, symbols)) else symbols
