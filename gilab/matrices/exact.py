"""Exact matrices: numerators from one ring over a common denominator, cancelled after each operation."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from itertools import chain
from operator import add, mul, sub
from typing import Any

import sympy as sp
from flint import fmpq_mat, fmpz, fmpz_mat

from gilab.errors import GilabError
from gilab.matrices import Arithmetic, Condition, Identity, Matrix, Weight, not_hermitian
from gilab.matrices.conditions import where_it_holds
from gilab.matrices.positivity import require_positive
from gilab.matrices.ring import Element, Ring, Rows, transposed
from gilab.matrices.storing import Storable
from gilab.matrices.to_sympy import to_sympy
from gilab.matrices.unknowns import in_one_spelling
from gilab.matrices.zeros import ZeroTest


class Exact(Matrix, Storable):
    """The matrix `rows` / `den`."""

    _exported: sp.Matrix | None = None

    def __init__(self, field: ExactArithmetic, rows: Rows, den: Element) -> None:
        self.field, self.rows, self.den = field, rows, den

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.rows), len(self.rows[0])

    @property
    def H(self) -> Exact:
        conjugate = self.field.ring.conjugate
        rows = [list(map(conjugate, column)) for column in transposed(self.rows)]
        return Exact(self.field, rows, conjugate(self.den))

    @property
    def T(self) -> Exact:
        return Exact(self.field, transposed(self.rows), self.den)

    def __matmul__(self, other: Exact) -> Exact:
        if isinstance(other, Identity):
            return self
        if len(other.rows) == 1:
            rows = [[x * y for y in other.rows[0]] for (x,) in self.rows]
            is_outer = len(rows) > 1 and len(rows[0]) > 1  # then it goes into a sum, which is cancelled
            return self.field.matrix(rows, self.den * other.den, cancel=not is_outer)
        columns = transposed(other.rows)
        rows = [[reduce(add, map(mul, row, column)) for column in columns] for row in self.rows]
        return self.field.matrix(rows, self.den * other.den)

    def _over_one_denominator(self, other: Exact) -> tuple[Rows, Rows, Element]:
        multiple, remainder = divmod(other.den, self.den)
        if not remainder:  # the usual case in an update, and far cheaper than a gcd
            return _scaled(self.rows, multiple), other.rows, other.den
        shared = self.den.gcd(other.den)
        mine, theirs = other.den // shared, self.den // shared
        return _scaled(self.rows, mine), _scaled(other.rows, theirs), self.den * mine

    def _entrywise(self, operation: Callable[[Element, Element], Element], other: Exact) -> Exact:
        if not any(chain(*other.rows)):
            return self
        left, right, den = self._over_one_denominator(other)
        return self.field.matrix([list(map(operation, *pair)) for pair in zip(left, right, strict=True)], den)

    def __add__(self, other: Exact) -> Exact:
        return self._entrywise(add, other)

    def __sub__(self, other: Exact) -> Exact:
        return self._entrywise(sub, other)

    def __neg__(self) -> Exact:
        return Exact(self.field, _scaled(self.rows, -1), self.den)

    def __truediv__(self, scalar: Exact) -> Exact:
        divisor = scalar.rows[0][0]
        self.field.vanishes.require_divisor(divisor)
        cofactor, shared = self.field.ring.cofactor(divisor), self.den.gcd(scalar.den)
        rows = _scaled(self.rows, cofactor * (scalar.den // shared))
        return self.field.matrix(rows, self.den // shared * divisor * cofactor)

    def take(self, rows: Sequence[int], columns: Sequence[int]) -> Exact:
        return Exact(self.field, [[self.rows[i][j] for j in columns] for i in rows], self.den)

    def above(self, other: Exact) -> Exact:
        upper, lower, den = self._over_one_denominator(other)
        return self.field.matrix(upper + lower, den, cancel=False)

    def beside(self, other: Exact) -> Exact:
        left, right, den = self._over_one_denominator(other)
        return self.field.matrix(list(map(add, left, right)), den, cancel=False)

    def solve(self, right: Exact) -> Exact:
        if right.is_zero():
            return right
        square, column = self.rational(), right.rational()
        if square is not None and column is not None:
            top, den = square.solve(column).numer_denom()
            return self.field.integers(top.tolist(), den)
        n, work = self.shape[0], self.beside(right)
        identity = self.field.filled(n, n, 1)
        for k in range(1, n + 1):  # Gauss-Jordan; the pivots of a definite matrix are never zero
            row = work.take([k - 1], range(work.shape[1]))
            work -= (work.column(k) - identity.column(k)) @ (row / row.column(k))
        return work.take(range(n), range(n, work.shape[1]))

    def minors(self) -> Iterator[Exact]:
        """The determinants of the leading blocks, by elimination. Stop at the first that is zero."""
        work, minor = self, self.field.filled(1, 1, 1)
        while True:
            minor = minor @ work.leading(1)
            yield minor
            rest = range(1, work.shape[0])
            if not rest:
                return
            work = work.take(rest, rest) - work.take(rest, [0]) @ (work.take([0], rest) / work.leading(1))

    def is_zero(self) -> bool:
        return all(map(self.field.vanishes, chain(*self.rows)))

    def relative_to(self, *others: Exact) -> float:
        return float(not self.is_zero())

    def rational(self) -> fmpq_mat | None:
        """The same matrix in FLINT's own type, if every entry is a rational number."""
        ring = self.field.ring
        den, rows = ring.integer(self.den), [list(map(ring.integer, row)) for row in self.rows]
        if den is None or any(x is None for x in chain(*rows)):
            return None
        return fmpq_mat(fmpz_mat(rows)) / den  # type: ignore[arg-type]

    def bulk(self) -> int:
        # A term takes a sign, a digit for every three bits or so, and two more characters if it has letters.
        return max(
            sum(1 + n.bit_length() // 3 + 2 * any(powers) for powers, n in self.field.ring.terms(x))
            for x in chain([self.den], *self.rows)
        )

    def export(self) -> sp.Matrix:
        if self._exported is None:
            ring, vanishes = self.field.ring, self.field.vanishes
            entries = [0 if vanishes(x) else to_sympy(ring, x, self.den) for x in chain(*self.rows)]
            self._exported = sp.Matrix(*self.shape, entries)
        return self._exported.copy()


def _folded(entries: list[Element], n: int) -> Rows:
    return [entries[i : i + n] for i in range(0, len(entries), n)]


def _scaled(rows: Rows, factor: Element) -> Rows:
    return rows if factor == 1 else [[x * factor for x in row] for row in rows]


class ExactArithmetic(Arithmetic[Exact]):
    """One ring for all the given matrices."""

    exact = True

    def __init__(self, given: dict[str, list[list[sp.Expr]]]) -> None:
        self.ring = Ring([entry for rows in given.values() for row in rows for entry in row], in_one_spelling)
        self.given, self.numeric = given, all(g.meaning.is_number for g in self.ring.letters)
        self.vanishes = ZeroTest(self.ring)
        self.must_be_positive: dict[str, list[sp.Expr]] = {}
        entries = iter(self.ring.entries)
        self.matrices = {
            name: self._read(name, len(rows), len(rows[0]), entries) for name, rows in given.items()
        }

    def _read(self, name: str, m: int, n: int, entries: Iterator[sp.Expr]) -> Exact:
        """The next m n entries, over their least common denominator."""
        ring, fractions, den = self.ring, [], self.ring.one
        for place in range(m * n):
            try:
                top, bottom = ring.fraction(next(entries))
                if bottom is not ring.one:
                    bottom = ring.reduce(bottom)
                    if self.vanishes(bottom):
                        raise GilabError("it divides by zero")
                    self.vanishes.require_divisor(bottom)
                    cofactor = ring.cofactor(bottom)
                    top, bottom = top * cofactor, ring.reduce(bottom * cofactor)
                    den = den * (bottom // den.gcd(bottom))
            except GilabError as error:
                raise GilabError(f"{name}, row {place // n + 1}, column {place % n + 1}: {error}") from None
            fractions.append((top, bottom))
        tops = [top if bottom is den else top * (den // bottom) for top, bottom in fractions]
        return self.matrix(_folded(tops, n), den)

    def matrix(self, rows: Rows, den: Element, cancel: bool = True) -> Exact:
        """rows / den, reduced by the ring's relations, and with their common factor cancelled."""
        ring = self.ring
        if ring.relations:
            rows, den = [list(map(ring.reduce, row)) for row in rows], ring.reduce(den)
        if not cancel or den == ring.one:
            return Exact(self, rows, den)
        # A gcd costs far more than a division, and that of the first entry nearly always divides the rest.
        shared = den.gcd(rows[0][0])
        if shared == ring.one:
            return Exact(self, rows, den)
        quotients: list[Element] = []
        for x in chain(*rows):
            quotient, remainder = divmod(x, shared)
            if remainder:
                smaller = shared.gcd(remainder)
                if smaller == ring.one:
                    return Exact(self, rows, den)
                spare, shared = shared // smaller, smaller
                quotients = [q * spare for q in quotients]
                quotient = x // shared
            quotients.append(quotient)
        return Exact(self, _folded(quotients, len(rows[0])), den // shared)

    def integers(self, rows: Sequence[Sequence[Element]], den: Element = 1) -> Exact:
        one = self.ring.one
        return Exact(self, [[one * x for x in row] for row in rows], one * den)

    def filled(self, m: int, n: int, diagonal: int = 0) -> Exact:
        one, zero = self.ring.one, self.ring.zero
        return Exact(self, [[one * diagonal if i == j else zero for j in range(n)] for i in range(m)], one)

    def is_zero(self, c: Any, A: Matrix | None = None, d: Matrix | None = None) -> bool:
        return c.is_zero()

    def including(self, others: dict[str, Any]) -> ExactArithmetic:
        wider = ExactArithmetic(self.given | others)  # they may need more letters than the ring has
        wider.given, wider.must_be_positive = self.given, self.must_be_positive
        return wider

    def doubt(self) -> str:
        return self.vanishes.doubt()

    def conditions(self, inverses: Sequence[Exact]) -> tuple[Condition, ...]:
        return where_it_holds(self, inverses)

    def check_weight(self, name: str, weight: Exact) -> None:
        numbers = weight.rational()
        if numbers is not None and numbers == numbers.transpose():
            # By Descartes' rule of signs, the eigenvalues of -weight are all negative just when this holds.
            coefficients = (-numbers).charpoly().coeffs()
            if min(coefficients) > 0:
                return
        for i, row in enumerate((weight - weight.H).rows):
            for j, x in enumerate(row):
                if not self.vanishes(x):
                    raise not_hermitian(name, i, j)
        needed = list(chain(*self.must_be_positive.values()))
        self.must_be_positive[name] = require_positive(name, (x.export()[0] for x in weight.minors()), needed)

    def pinv(self, A: Exact, M: Weight, N: Weight) -> tuple[Exact | None, int]:
        from gilab.matrices.direct import eliminated, rational_inverse  # a run does without these

        ring, (m, n) = self.ring, A.shape
        if isinstance(ring.one, fmpz):
            weights = [None if isinstance(W, Identity) else W.rational() for W in (M, N)]
            X, den, rank = rational_inverse(A.rows, A.den, *weights)
            return self.matrix(X, den), rank
        if m == n and ring.independent and not ring.relations:
            rows, pivots, last = eliminated(A.beside(self.filled(n, n, 1)).rows, n)
            if len(pivots) == n:
                return self.matrix([row[n:] for row in rows], last), n
        return None, 0
