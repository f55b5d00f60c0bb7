"""Problems whose numbers stay small enough to work by hand."""

import random
from collections.abc import Iterator
from itertools import count
from numbers import Integral
from typing import Any

import sympy as sp
from flint import fmpq, fmpz_mat

from gilab import algorithms
from gilab.arithmetic.exact import Exact, ExactArithmetic
from gilab.errors import GilabError

LARGEST = 6
NUMERATOR, DENOMINATOR = 30, 12
Rows = list[list[int]]


class Dice:
    """Draws built on random() alone, the one stream that Python promises to keep the same in every version."""

    def __init__(self, seed: int | str | None) -> None:
        self.random = random.Random(seed).random

    def pick(self, *options: Any) -> Any:
        return options[int(self.random() * len(options))]

    def shuffled(self, items: Any) -> list[Any]:
        return sorted(items, key=lambda _: self.random())

    def unimodular(self, n: int, moves: int) -> fmpz_mat:
        """An integer matrix of determinant 1, so that its inverse has no fractions."""
        rows = [[int(i == j) for j in range(n)] for i in range(n)]
        for _ in range(moves if n > 1 else 0):
            (i, j), sign = self.shuffled(range(n))[:2], self.pick(1, -1)
            rows[i] = [x + sign * y for x, y in zip(rows[i], rows[j], strict=True)]
        return fmpz_mat(rows)

    def weight(self, n: int) -> fmpz_mat:
        R = self.unimodular(n, self.pick(1, 2, 2, 3) + n // 4)
        D = fmpz_mat([[self.pick(1, 1, 1, 2) * (i == j) for j in range(n)] for i in range(n)])
        return R.transpose() * D * R

    def matrix(self, m: int, n: int, rank: int) -> fmpz_mat:
        basis = self.unimodular(m, 2 * m + 2 * m // (rank + 1)).transpose().tolist()
        fresh = [[int(x) for x in column] for column in self.shuffled(basis)[:rank]]
        places = {0, *self.shuffled(range(1, n))[: rank - 1]} if rank else set()
        columns: Rows = []
        for k in range(n):
            column = fresh.pop() if k in places else [0] * m
            for earlier in self.shuffled(columns)[:2]:
                factor = self.pick(-1, 0, 0, 1) if k in places else self.pick(-2, -1, -1, 0, 1, 1, 2)
                column = [x + factor * y for x, y in zip(column, earlier, strict=True)]
            columns.append(column)
        return fmpz_mat(columns).transpose()


def random_problem(
    m: int, n: int, rank: int, *, seed: int | str | None = None
) -> tuple[sp.Matrix, sp.Matrix, sp.Matrix]:
    """A, M, N for working by hand. A seed, such as a student's number or name, gives the same problem anywhere.

    Every X_k has numerators up to 30 and denominators up to 12, and p ≠ 0 at some step if the shape allows it:
    that needs 0 < rank < n, and a column to follow a dependent one.

    >>> A, M, N = random_problem(3, 4, 2, seed=7)
    >>> A.shape, A.rank()
    ((3, 4), 2)
    """
    if not all(isinstance(size, Integral) for size in (m, n, rank)) or not (
        1 <= m <= LARGEST and 1 <= n <= LARGEST
    ):
        raise GilabError(
            f"m and n must be whole numbers from 1 to {LARGEST}, and rank whole, not {m}, {n} and {rank}"
        )
    if not 0 <= rank <= min(m, n):
        raise GilabError(f"a {m}×{n} matrix has a rank from 0 to {min(m, n)}, so it cannot have rank {rank}")
    if not isinstance(seed, Integral | str | None):
        raise GilabError(f"seed must be a whole number or text, not {seed!r}")
    dice = Dice(None if seed is None else str(seed))
    A, M, N = next(_suitable(dice, int(m), int(n), int(rank)))
    return A.export(), M.export(), N.export()


def _suitable(dice: Dice, m: int, n: int, rank: int) -> Iterator[list[Exact]]:
    field = ExactArithmetic({})
    for _ in count():
        drawn = [dice.matrix(m, n, rank), dice.weight(m), dice.weight(n)]
        if any(abs(x) > largest for B, largest in zip(drawn, (4, 6, 6), strict=True) for x in B.entries()):
            continue
        if rank and not all(map(any, drawn[0].tolist() + drawn[0].transpose().tolist())):
            continue
        if any(W.nrows() > 1 and W.is_one() for W in drawn[1:]):
            continue
        matrices = [Exact(field, B.tolist(), field.ring.one) for B in drawn]
        needs_p = 0 < rank < n and n > 2
        for step in algorithms.wang(*matrices, field):  # type: ignore[call-arg,arg-type]
            if not all(map(_is_small, step.values.values())):
                break
            p: Any = step.values.get("p")
            needs_p &= p is None or p.is_zero()
        else:
            if not needs_p:
                yield matrices


def _is_small(value: Any) -> bool:
    entries = (fmpq(x, value.den) for row in value.rows for x in row)
    return all(abs(x.p) <= NUMERATOR and x.q <= DENOMINATOR for x in entries)
