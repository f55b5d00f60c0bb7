"""Problems whose numbers stay small enough to work by hand."""

import random
from collections.abc import Iterable, Sequence
from dataclasses import replace
from numbers import Integral
from operator import mul
from typing import TypeVar

import sympy as sp

from gilab import algorithms
from gilab.errors import GilabError
from gilab.formulas.variants import variant
from gilab.matrices import Identity, Matrix
from gilab.matrices.exact import Exact, ExactArithmetic
from gilab.matrices.reading.arguments import problem

T = TypeVar("T")
LARGEST = 6
NUMERATOR, DENOMINATOR = 30, 12  # the largest in any step
IN_A, IN_A_WEIGHT = 4, 6  # the largest entries
DRAWS = 8  # of one column, before starting again
Rows = list[list[int]]
Matrices = tuple[sp.Matrix, sp.Matrix, sp.Matrix]
INTEGERS = ExactArithmetic({})


class Dice:
    """Draws built on random() alone, the one stream that Python promises to keep the same in every version."""

    def __init__(self, seed: int | str | None) -> None:
        self.random = random.Random(seed).random

    def pick(self, *options: T) -> T:
        return options[int(self.random() * len(options))]

    def shuffled(self, items: Iterable[T]) -> list[T]:
        return sorted(items, key=lambda _: self.random())

    def unimodular(self, n: int, moves: int) -> Rows:
        """An integer matrix of determinant 1, so that its inverse has no fractions."""
        rows = [[int(i == j) for j in range(n)] for i in range(n)]
        for _ in range(moves if n > 1 else 0):
            (i, j), sign = self.shuffled(range(n))[:2], self.pick(1, -1)
            rows[i] = [x + sign * y for x, y in zip(rows[i], rows[j], strict=True)]
        return rows

    def weight(self, n: int) -> Exact:
        R = INTEGERS.integers(self.unimodular(n, self.pick(1, 2, 2, 3) + n // 4))
        D = INTEGERS.integers([[self.pick(1, 1, 1, 2) * (i == j) for j in range(n)] for i in range(n)])
        return R.T @ D @ R

    def bordered(self, N: Rows) -> Rows:
        """N with one more border, and a corner that keeps it positive definite with small minors."""
        w = [self.pick(-1, 0, 0, 1) for _ in N]
        l = [sum(map(mul, row, w)) for row in N]
        corner = sum(map(mul, l, w)) + self.pick(1, 1, 2)
        return [[*row, x] for row, x in zip(N, l, strict=True)] + [[*l, corner]]

    def column(self, fresh: list[int], columns: Rows) -> list[int]:
        """The fresh vector, plus small multiples of two earlier columns."""
        factors = (-1, 0, 0, 1) if any(fresh) else (-2, -1, -1, 0, 1, 1, 2)
        for earlier in self.shuffled(columns)[:2]:
            factor = self.pick(*factors)
            fresh = [x + factor * y for x, y in zip(fresh, earlier, strict=True)]
        return fresh


def random_problem(
    m: int, n: int, rank: int, *, seed: int | str | None = None, revealing: bool = False
) -> Matrices:
    """A, M, N for working by hand. A seed, such as a student's number or name, gives the same problem anywhere.

    Every X_k has numerators up to 30 and denominators up to 12, and p ≠ 0 at some step if the shape allows it:
    that needs 0 < rank < n, and a column to follow a dependent one.

    A `revealing` problem gives another X if p has the wrong sign, if δ lacks l* p, or if either weight is
    ignored. That needs a rank of at least 1, one row more than the rank, and two columns more.

    >>> A, M, N = random_problem(3, 4, 2, seed=7)
    >>> A.shape, A.rank()
    ((3, 4), 2)
    """
    if not all(isinstance(size, Integral) for size in (m, n, rank)) or min(m, n) < 1 or max(m, n) > LARGEST:
        wanted = f"m and n must be whole numbers from 1 to {LARGEST}, and rank whole"
        raise GilabError(f"{wanted}, not {m}, {n} and {rank}")
    if not 0 <= rank <= min(m, n):
        raise GilabError(f"a {m}×{n} matrix has a rank from 0 to {min(m, n)}, so it cannot have rank {rank}")
    if not isinstance(seed, Integral | str | None):
        raise GilabError(f"seed must be a whole number or text, not {seed!r}")
    if revealing and revealing_shape(m, n, rank) != (m, n, rank):
        least = "{}×{} of rank {}".format(*revealing_shape(m, n, rank))
        raise GilabError(
            f"no {m}×{n} problem of rank {rank} reveals every slip. The least that can is {least}."
        )
    dice = Dice(None if seed is None else str(seed))
    while True:
        found = _attempt(dice, int(m), int(n), int(rank))
        if found and (not revealing or _is_revealing(found)):
            return found


def revealing_shape(m: int, n: int, rank: int) -> tuple[int, int, int]:
    """M matters only if the rank is below m, and l* p enters δ only at a second dependent column."""
    rank = min(max(rank, 1), LARGEST - 2)
    return max(m, rank + 1), max(n, rank + 2), rank


def _is_revealing(matrices: Matrices) -> bool:
    given = problem(*matrices)
    runs = [
        variant("wang", given),
        variant("wang", given, X_k="[X - (d - p) b; b]"),
        variant("wang", given, delta="n + d' N d - d' l - l' d"),
        variant("wang", replace(given, M=Identity())),
        variant("wang", replace(given, N=Identity())),
    ]
    try:
        true, *slipped = (list(run)[-1]["X"] for run in runs)
    except ZeroDivisionError:  # a slip divides by zero, which would give it away
        return False
    return not any(given.arithmetic.is_zero(X - true) for X in slipped)


def for_algorithm(algorithm: str, matrices: Sequence[T]) -> Sequence[T]:
    """A, M and N; or A alone, as Greville's algorithm takes no weights."""
    return matrices[:1] if algorithm == "greville" else matrices


def _attempt(dice: Dice, m: int, n: int, rank: int) -> Matrices | None:
    """Grow a problem a column at a time, drawing each again until its step is small. None at a dead end."""
    basis, M = dice.unimodular(m, m + 2)[:rank], dice.weight(m)
    # No row of A is zero, unless there are so many rows that the denominators would grow.
    rows = list(zip(*basis, strict=True))
    zero_row = not all(map(any, rows[: rank + 2]))
    trivial = m > 1 and M.rows == INTEGERS.filled(m, m, 1).rows
    if zero_row or trivial or max(abs(x) for row in M.rows for x in row) > IN_A_WEIGHT:
        return None
    independent = {0, *dice.shuffled(range(1, n))[: rank - 1]} if rank else set()
    columns: Rows = []
    N: Rows = []
    for k in range(n):
        fresh = basis.pop() if k in independent else [0] * m
        for _ in range(DRAWS):
            column, N_k = dice.column(fresh, columns), dice.bordered(N)
            if (
                max(map(abs, column)) > IN_A
                or max(map(abs, N_k[-1])) > IN_A_WEIGHT
                or (rank and not any(column))
            ):
                continue
            A, weight = INTEGERS.integers([*columns, column]).T, INTEGERS.integers(N_k)
            steps = list(algorithms.wang(A, M, weight, INTEGERS))
            if all(map(_is_small, steps[-1].values.values())):
                columns, N = [*columns, column], N_k
                break
        else:
            return None
    if 0 < rank < n and n > 2 and all(INTEGERS.is_zero(step.values["p"]) for step in steps[1:]):
        return None
    return A.export(), M.export(), weight.export()


def _is_small(value: Matrix) -> bool:
    return all(abs(x.p) <= NUMERATOR and x.q <= DENOMINATOR for x in value.export())
