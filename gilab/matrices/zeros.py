"""Decide whether a formula is zero when its letters may obey relations that the ring does not know."""

import random
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from itertools import cycle, islice
from math import prod

import mpmath
import sympy as sp
from mpmath import ctx_mp_python
from sympy.core.assumptions import check_assumptions

from gilab.errors import GilabError, brief
from gilab.matrices.letters import UNKNOWNS, is_complex, real_twins
from gilab.matrices.ring import Element, Ring

DIGITS = 200
KEPT_DIGITS = 10  # that a true value keeps, at the least, when the precision is doubled
POINTS = 24
ATTEMPTS = 200  # at finding so many points
REACHES = (1, 4, 10, 30)  # of the points from 0, in turn
GRID = 1009  # the points' denominator: a prime, so that none of them is special
LONGEST_PROOF = 300  # operations in a formula that SymPy is asked to prove zero

Point = dict[sp.Expr, sp.Expr]  # a number for each unknown
Values = list[mpmath.mpc]  # of the letters, at one point


class _Dropped:
    """Takes the place of a number in a cache that is being loaded only to be thrown away."""

    def __setstate__(self, state: object) -> None:
        pass


# Releases 1.1 and 1.2 pickled the samples, under two names that mpmath lacks from 1.4 on. Only that module can
# answer for them, so it has the names while such a ZeroTest loads, from __new__ to __setstate__.
LENT = {name: _Dropped for name in ("mpf", "mpc") if not hasattr(ctx_mp_python, name)}


class ZeroTest:
    """Call it on an element of the ring, to learn whether that is zero."""

    def __new__(cls, ring: Ring | None = None) -> "ZeroTest":
        if ring is None:
            vars(ctx_mp_python).update(LENT)
        return super().__new__(cls)

    def __init__(self, ring: Ring) -> None:
        self.ring = ring
        self.verdicts: dict[str, bool] = {}
        self.unproved: list[sp.Expr] = []  # zero at every point tried, and taken as zero

    def __reduce__(self) -> tuple:
        return ZeroTest, (self.ring,), {"unproved": self.unproved}

    def __setstate__(self, state: dict) -> None:
        for name in LENT:
            vars(ctx_mp_python).pop(name, None)
        state.pop("samples", None)
        vars(self).update(state)

    def __call__(self, x: Element) -> bool:
        if not x or self.ring.independent:
            return not x
        key = str(x)
        if key not in self.verdicts:
            self.verdicts[key] = all(self.vanishes(x, *sample) for sample in self.samples)
            if self.verdicts[key] and not _proved_zero(self.ring.expression(x)):
                self.unproved.append(self.ring.expression(x))
        return self.verdicts[key]

    def doubt(self) -> str:
        if not self.unproved:
            return ""
        return (
            f"{brief(self.unproved[0], 200)} is zero to {DIGITS} digits wherever it was tried, and was taken "
            "as zero without proof. If it is not, the rank is higher."
        )

    def require_divisor(self, x: Element) -> None:
        """Refuse to divide by what is zero on a whole range, such as |x| − x. No one formula is right then."""
        if self(x):
            raise GilabError(
                f"a denominator is zero to {DIGITS} digits, so exact arithmetic cannot go on. "
                'Simplify the entries, or use arithmetic="float".'
            )
        if self.may_be_piecewise(x) and sum(self.vanishes(x, *sample) for sample in self.samples) > 1:
            raise GilabError(
                f"{brief(self.ring.expression(x), 100)} is zero for a whole range of values but not for all, "
                "so the rank depends on the range. Declare the symbols positive or negative, or put values in."
            )

    def may_be_piecewise(self, x: Element) -> bool:
        """Sines and exponentials cannot be zero on a range without being zero everywhere. Roots and abs can."""
        if self.ring.independent:
            return False
        letters = (g for g, degree in zip(self.ring.letters, x.degrees(), strict=True) if degree > 0)
        return any(
            not (g.curvature or g.meaning.is_number or isinstance(g.meaning, (sp.exp, *UNKNOWNS)))
            for g in letters
        )

    def vanishes(self, x: Element, coarse: Values, fine: Values) -> bool:
        """A true value keeps its digits when the precision is doubled. Rounding noise does not."""
        rough, close = self.evaluated(x, coarse, DIGITS), self.evaluated(x, fine, 2 * DIGITS)
        return abs(rough - close) >= abs(close) / 10**KEPT_DIGITS

    def evaluated(self, x: Element, values: Values, digits: int) -> mpmath.mpc:
        with mpmath.workdps(digits):
            return sum(int(n) * prod(map(pow, values, map(int, powers))) for powers, n in self.ring.terms(x))

    @cached_property
    def samples(self) -> list[tuple[Values, Values]]:
        """The letters' values at a few points where what is taken as real is real, to two precisions."""
        meanings = sp.Tuple(*(g.meaning for g in self.ring.letters))
        samples = {}
        for point in _points(sorted(meanings.atoms(*UNKNOWNS), key=str)):
            # A function may have no value here, and SymPy has many ways of saying so.
            with suppress(Exception):
                if all(_at_point(e, point, 15).is_real for e in self.ring.taken_as_real):
                    coarse, fine = _values_at(meanings, point, DIGITS), _values_at(meanings, point, 2 * DIGITS)
                    samples[tuple(point.values())] = coarse, fine
            if len(samples) == POINTS:
                break
        if not samples:
            raise GilabError(
                f"cannot decide whether a formula in {', '.join(map(str, meanings))} is zero: "
                "no point was found at which these all have real numerical values"
            )
        return list(samples.values())


def _values_at(meanings: sp.Tuple, point: Point, digits: int) -> Values:
    values = [_at_point(e, point, digits) for e in meanings]
    if not all(value.is_finite and not value.atoms(sp.Function) for value in values):
        raise ValueError("no value")
    with mpmath.workdps(2 * DIGITS):
        return list(map(mpmath.mpmathify, values))


def _at_point(e: sp.Expr, point: Point, digits: int) -> sp.Expr:
    """In floats, as SymPy would labour over exact powers. A polynomial's root keeps its own symbol."""
    values = {x: value if value.is_Integer else value.evalf(digits + 50) for x, value in point.items()}
    return e.xreplace(values | {root: root for root in e.atoms(sp.CRootOf)}).evalf(digits)


def _points(unknowns: list[sp.Expr]) -> Iterator[Point]:
    source = random.Random(0)

    def value(x: sp.Expr, reach: int) -> sp.Expr:
        """A number such as x was declared to be: complex, of either sign, whole, even, odd or prime."""
        size = sp.Rational(source.randrange(1, GRID * reach), GRID) * source.choice((1, -1))
        whole = sp.ceiling(3 * size)
        choices = [size + sp.I * (size**2 % 3 - 1), sp.I * size] if is_complex(x) else []
        choices += [size, -size, whole, -whole, whole + 1, abs(whole) + 1, sp.nextprime(abs(whole))]
        return next((c for c in choices if not x.is_Symbol or check_assumptions(c, against=x)), size)

    for reach in islice(cycle(REACHES), ATTEMPTS if unknowns else 1):
        yield {x: value(x, reach) for x in unknowns}


def _proved_zero(formula: sp.Expr) -> bool:
    if sp.count_ops(formula) > LONGEST_PROOF:
        return False
    if formula.is_number:
        with suppress(sp.polys.polyerrors.NotAlgebraic, NotImplementedError):
            return sp.minimal_polynomial(formula).is_Symbol
    return sp.simplify(formula.xreplace(real_twins(formula))) == 0
