"""The exact inverse alone, by routes that are faster than the recursion. Entries are a ring's elements."""

from functools import reduce
from operator import add

from flint import fmpq, fmpq_mat, fmpz, fmpz_mat, nmod_mat

from gilab.matrices.ring import Element, Rows, transposed
from gilab.waiting import IN_FLOATS, with_progress

PRIME = 2**31 - 1  # fits a word of a 32-bit machine, which a browser is
# FLINT cannot be interrupted, so it gets only what it does in about three seconds: rows³ × columns × bits².
QUICK = 12 * 10**11
OVERHEAD = 35  # in bits: what even the shortest number costs


def eliminated(rows: Rows, width: int) -> tuple[Rows, list[int], Element]:
    """Bareiss's Gauss-Jordan on the first columns, with no fractions. Also the pivots' columns and value."""
    rows, last = list(rows), 1
    pivots: list[int] = []
    for j in with_progress(range(width), width, "Column", advice=IN_FLOATS):
        k = len(pivots)
        candidates = [i for i in range(k, len(rows)) if rows[i][j]]
        if not candidates:
            continue
        top = rows.pop(candidates[0])
        rows = [[(top[j] * x - row[j] * y) // last for x, y in zip(row, top, strict=True)] for row in rows]
        rows.insert(k, top)
        pivots.append(j)
        last = top[j]
    return rows, pivots, last


def _is_quick(B: fmpz_mat) -> bool:
    small, large = sorted((B.nrows(), B.ncols()))
    bits = max(x.bit_length() for x in B.entries()) + OVERHEAD
    return small**3 * large * bits**2 < QUICK


def _inverse_times(K: fmpq_mat, right: fmpq_mat) -> tuple[fmpz_mat, fmpz]:
    """K⁻¹ right, over one denominator."""
    (top, den), (others, their_den) = K.numer_denom(), right.numer_denom()
    if _is_quick(top):
        return K.solve(right).numer_denom()
    rows, _, last = eliminated(list(map(add, top.tolist(), others.tolist())), K.ncols())
    return fmpz_mat([row[K.ncols() :] for row in rows]) * den, last * their_den


def _common_factor(row: list[fmpz]) -> fmpz:
    return reduce(fmpz.gcd, row, fmpz(0)) or fmpz(1)


def _primitive(rows: Rows) -> fmpz_mat:
    """Each row without its common factor, which for fractions over one denominator is most of its digits."""
    factors = map(_common_factor, rows)
    return fmpz_mat([[x // factor for x in row] for row, factor in zip(rows, factors, strict=True)])


def _independent_rows(rows: Rows) -> list[int]:
    B = _primitive(rows).transpose()
    echelon: nmod_mat | fmpz_mat
    echelon, rank = nmod_mat(B, PRIME).rref()
    if rank < min(B.nrows(), B.ncols()):  # a rank modulo a prime can be too low, but not too high
        if not _is_quick(B):
            _, pivots, _ = eliminated(B.tolist(), B.ncols())
            return pivots
        echelon, _, rank = B.rref()
    return [next(j for j, x in enumerate(row) if x != 0) for row in echelon.tolist()[:rank]]


def _scales(rows: Rows, den: fmpz) -> fmpq_mat:
    """The diagonal matrix that makes these rows, over this denominator, whole and primitive."""
    scales = fmpq_mat(len(rows), len(rows))
    for i, row in enumerate(rows):
        scales[i, i] = fmpq(den, _common_factor(row))
    return scales


def rational_inverse(A: Rows, den: fmpz, M: fmpq_mat | None, N: fmpq_mat | None) -> tuple[Rows, fmpz, int]:
    """X = N⁻¹ G* (F* M A N⁻¹ G*)⁻¹ F* M, with F a basis of A's columns and G of its rows.

    Returns its numerators, their denominator and the rank.
    At full rank any basis will do and the weight drops out, so the one is taken that keeps the numbers short.
    """
    columns = transposed(A)
    F_star = [columns[j] for j in _independent_rows(columns)]
    m, n, rank = len(A), len(columns), len(F_star)
    if not rank:
        return fmpz_mat(n, m).tolist(), fmpz(1), 0
    left = _scales(A, den) if rank == m else fmpq_mat(_primitive(F_star))
    if rank < m and M is not None:
        left = left * M
    if rank == n:
        right = _scales(columns, den) if rank < m else _scales([[den]] * n, den)
    else:
        G = A if rank == m else [A[i] for i in _independent_rows(transposed(F_star))]
        right = fmpq_mat(_primitive(G).transpose())
        if N is not None:
            numerators, _ = _inverse_times(N, right)  # their denominator would cancel
            right = fmpq_mat(numerators)
    inner, inner_den = _inverse_times(left * (fmpq_mat(fmpz_mat(A)) / den) * right, left)
    outer, outer_den = right.numer_denom()
    return [(fmpz_mat([row]) * inner).entries() for row in outer.tolist()], outer_den * inner_den, rank
