"""Floating-point matrices on NumPy, real or complex.

Work is done in double precision, and judged by the precision ε of the matrix that was given.
Each matrix carries a power of two beside its entries, so that c* M c cannot overflow when A is 1e200.
"""

from __future__ import annotations

from bisect import bisect
from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np

from gilab.errors import GilabError
from gilab.matrices import Arithmetic, Identity, Matrix, Weight, limits, not_definite, not_hermitian
from gilab.matrices.svd import WORST_ERROR, Decomposition

DOUBLE = float(np.finfo(float).eps)
AS_PRINTED = 1e-10
NARROW = (np.float16, np.float32, np.complex64)
NOT_POSITIVE = "is negative, or zero to working precision"
NOISE = 100  # times ε: an asymmetry that any weight is forgiven
LOPSIDED = 1e-4  # an asymmetry that no weight is forgiven
SAFE = 2.0**100  # entries between its reciprocal and itself can be multiplied many times without overflow
PROMISED = 1000  # a result is within this many times κ ε, or it comes with a warning


def shifted(array: np.ndarray, exponent: int) -> np.ndarray:
    """array × 2^exponent, with no rounding."""
    if exponent == 0:
        return array
    with np.errstate(over="ignore", under="ignore", invalid="ignore"):
        if np.iscomplexobj(array):
            return np.ldexp(array.real, exponent) + 1j * np.ldexp(array.imag, exponent)
        return np.ldexp(array, exponent)


class Float(Matrix):
    """The matrix `array` × 2^`exponent`."""

    def __init__(self, field: FloatArithmetic, array: np.ndarray, exponent: int = 0) -> None:
        parts = (array.real, array.imag) if np.iscomplexobj(array) else (array,)
        self.peak = max(max(float(part.max()), -float(part.min())) for part in parts)
        shift = 0 if 1 / SAFE < self.peak < SAFE else int(np.frexp(self.peak)[1])
        self.field, self.array, self.exponent = field, shifted(array, -shift), exponent + shift

    @property
    def shape(self) -> tuple[int, int]:
        return self.array.shape

    @property
    def H(self) -> Float:
        return Float(self.field, self.array.conj().T, self.exponent)

    @property
    def T(self) -> Float:
        return Float(self.field, self.array.T, self.exponent)

    def __matmul__(self, other: Float) -> Float:
        if isinstance(other, Identity):
            return self
        product = self.array * other.array if isinstance(other, Diagonal) else self.array @ other.array
        return Float(self.field, product, self.exponent + other.exponent)

    def _aligned(self, other: Float, combine: Callable[[list[np.ndarray]], np.ndarray]) -> Float:
        exponent = max((x.exponent for x in (self, other) if x.peak), default=0)
        return Float(self.field, combine([x.scaled(exponent) for x in (self, other)]), exponent)

    def __add__(self, other: Float) -> Float:
        return self._aligned(other, lambda pair: np.add(*pair))

    def __neg__(self) -> Float:
        return Float(self.field, -self.array, self.exponent)

    def __truediv__(self, scalar: Float) -> Float:
        if not scalar.peak:
            raise GilabError('rounding has cancelled a denominator to zero. Use pinv, or arithmetic="exact".')
        return Float(self.field, self.array / scalar.array[0, 0], self.exponent - scalar.exponent)

    def take(self, rows: Sequence[int], columns: Sequence[int]) -> Float:
        i, j = (slice(x.start, x.stop) if isinstance(x, range) else list(x) for x in (rows, columns))
        return Float(self.field, self.array[i][:, j], self.exponent)

    def above(self, other: Float) -> Float:
        return self._aligned(other, np.vstack)

    def beside(self, other: Float) -> Float:
        return self._aligned(other, np.hstack)

    def solve(self, right: Float) -> Float:
        if not right.peak:
            return right
        return Float(self.field, np.linalg.solve(self.array, right.array), right.exponent - self.exponent)

    def scaled(self, exponent: int) -> np.ndarray:
        """The entries, in units of 2^exponent."""
        return shifted(self.array, self.exponent - exponent)

    def relative_to(self, *others: Float) -> float:
        """By Frobenius norms."""
        if not self.peak:
            return 0.0
        with np.errstate(over="ignore"):
            size = max(np.ldexp(np.linalg.norm(x.array), x.exponent - self.exponent) for x in others)
            return float(np.linalg.norm(self.array) / size) if size else np.inf

    def export(self) -> np.ndarray:
        with np.errstate(over="ignore", under="ignore"):
            array = self.scaled(0).astype(self.field.dtype, copy=self.field.kept)
        if not np.isfinite(array).all():
            size = (np.log2(np.abs(self.array).max()) + self.exponent) * np.log10(2)
            raise GilabError(
                f"the result has an entry near 1e{size:.0f}, which overflows {self.field.dtype}. "
                'Rescale the matrix, or use arithmetic="exact".'
            )
        return array


class Diagonal(Float):
    """A weight of which `array` is only the diagonal. A part of it that is asked for is an ordinary matrix."""

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.array), len(self.array)

    def __matmul__(self, other: Float) -> Float:  # type: ignore[override]
        return Float(self.field, self.array[:, None] * other.array, self.exponent + other.exponent)

    def take(self, rows: Sequence[int], columns: Sequence[int]) -> Float:  # type: ignore[override]
        return Float(self.field, np.equal.outer(rows, columns) * self.array[list(columns)], self.exponent)

    def export(self) -> np.ndarray:
        return np.diag(super().export())


class FloatArithmetic(Arithmetic[Float]):
    """c counts as zero when ‖c‖ ≤ tol (maxⱼ ‖aⱼ‖ + ‖|A| |d|‖); with `as_printed`, when ‖c‖ ≤ tol ‖a‖."""

    exact = False
    kept = False  # by a run, whose arrays its caller must not be able to change

    def __init__(
        self, given: dict[str, np.ndarray], precision: dict[str, float], tol: float | None, as_printed: bool
    ) -> None:
        first = next(iter(given))  # A, or the N of a bordering
        if given[first].ndim == 1:
            given = given | {first: np.diag(given[first])}
        self.precision, self.epsilon, self.found_doubtful = precision, precision[first], ""
        self.dtype = np.dtype(np.float32 if given[first].dtype in NARROW else np.float64)
        self.matrices = {}
        self.including(given)
        self.A = self.matrices[first]
        m, n = self.A.shape
        self.as_printed, self.chosen = as_printed, tol is not None
        # The work rounds in double precision, in proportion to its length. The data were rounded only once.
        self.svd_tol = max(4 * max(m, n) * DOUBLE, 2 * min(m, n) ** 0.5 * self.epsilon) if tol is None else tol
        self.tol = AS_PRINTED if as_printed and tol is None else self.svd_tol
        self.margins = dict.fromkeys(range(1, min(n, limits.COLUMNS) + 1), np.inf)  # ‖c_k‖ over its threshold

    @cached_property
    def column_norms(self) -> np.ndarray:
        return np.linalg.norm(self.A.array, axis=0)

    def keep(self) -> None:
        self.kept = True
        for matrix in self.matrices.values():
            matrix.array = matrix.array.copy()

    def filled(self, m: int, n: int, diagonal: int = 0) -> Float:
        return Float(self, diagonal * np.eye(m, n))

    def refine(self, A: Matrix, X: Matrix, d: Matrix, c: Matrix, p: Matrix) -> tuple[Matrix, Matrix, Matrix]:
        # One repeat is enough up to a condition of about 1e8, and the second up to about 1e10.
        for _ in range(0 if self.as_printed else 2):
            e = X @ c
            d, c, p = d + e, c - A @ e, p - X @ (A @ p)
        return d, c, p

    def is_zero(self, c: Float, A: Float | None = None, d: Float | None = None) -> bool:
        k = A.shape[1] + 1 if A else 1
        unit = self.A.exponent
        scale = self.column_norms[k - 1] if self.as_printed else self.column_norms.max()
        if A and d and not self.as_printed:
            scale += np.linalg.norm(np.abs(A.scaled(unit)) @ np.abs(d.scaled(0)))
        size, threshold = float(np.linalg.norm(c.scaled(unit))), float(self.tol * scale)
        if threshold:
            self.margins[k] = size / threshold
        else:
            self.margins[k] = np.inf if size else 0
        return size <= threshold

    def check_weight(self, name: str, weight: Float) -> None:
        """And keep only its Hermitian part."""
        check = _checked_diagonal if isinstance(weight, Diagonal) else _checked_square
        weight.array = check(name, weight.array, self.precision[name])

    def decompose(self, M: Weight, N: Weight) -> tuple[Float, Decomposition]:
        row, column = (None if isinstance(W, Identity) else W.array for W in (M, N))
        found = Decomposition(self.A.array, row, column, self.svd_tol, self.epsilon, self.chosen)
        return Float(self, found.X, -self.A.exponent), found

    def pinv(self, A: Float, M: Weight, N: Weight) -> tuple[Float, int]:
        X, found = self.decompose(M, N)
        if found.doubt:
            self.found_doubtful = f'{found.doubt}. Set tol, or use arithmetic="exact".'
        return X, found.rank

    def including(self, others: dict[str, np.ndarray]) -> FloatArithmetic:
        for name, array in others.items():
            if np.iscomplexobj(array):
                self.dtype = np.result_type(self.dtype, np.complex64)
            kind = Diagonal if array.ndim == 1 else Float
            self.matrices[name] = kind(self, np.asarray(array, complex if np.iscomplexobj(array) else float))
        return self

    def doubt(self) -> str:
        return self.found_doubtful

    def allowance(self, M: Weight, N: Weight) -> tuple[float, int]:
        _, found = self.decompose(M, N)
        return min(PROMISED * found.condition * max(self.precision.values()), WORST_ERROR), found.rank

    def in_a_basis(self, P: Float, R: Float) -> tuple[Float, Float]:
        """An orthonormal one, so that sizes are kept."""
        left, right = np.hsplit(np.linalg.qr(np.hstack([P.array, R.array]), "r"), 2)
        return Float(self, left, P.exponent), Float(self, right, R.exponent)

    def audit(self, M: Weight, N: Weight, X: Float, branches: Sequence[bool]) -> tuple[str, float]:
        X.export()  # refuses a result that overflows
        reference, found = self.decompose(M, N)
        allowed = found.condition * max(PROMISED * self.epsilon, self.svd_tol)
        error = (X - reference).relative_to(reference)
        kept = [k for k, independent in enumerate(branches, 1) if independent]
        dropped = [k for k, independent in enumerate(branches, 1) if not independent]
        nearest = min(kept, key=self.margins.__getitem__, default=1)
        if len(kept) != found.rank:
            k = nearest if len(kept) > found.rank else max(dropped, key=self.margins.__getitem__)
            fault = f"the recursion finds rank {len(kept)} where the SVD finds {found.rank}"
        elif found.doubt:
            k = dropped[0] if found.may_be_higher and dropped else nearest
            fault = found.doubt
        elif error <= min(allowed / 2, WORST_ERROR):  # half, as the reference has an error too
            return "", allowed
        else:
            k, fault = nearest, "the result differs from the SVD's by more than rounding in A explains"
        way_out = 'Use arithmetic="exact", or set tol.' if found.doubt else 'Use pinv, or arithmetic="exact".'
        return f"Column {k} is doubtful: {fault}. {way_out}", allowed

    def audit_inverse(self, X: Float) -> tuple[str, float]:
        """Judged with the diagonal scaled to ones, since the units of the unknowns cost a bordering nothing."""
        X.export()
        sizes = np.sqrt(np.diag(self.A.array).real)
        N = self.A.array / sizes / sizes[:, None]
        reference, condition = np.linalg.inv(N), float(np.linalg.cond(N))
        gap = X.scaled(-self.A.exponent) * sizes * sizes[:, None] - reference
        error, allowed = np.linalg.norm(gap) / np.linalg.norm(reference), PROMISED * condition * self.epsilon
        if condition * self.epsilon <= WORST_ERROR and error <= min(allowed / 2, WORST_ERROR):
            return "", allowed
        fault = f"the condition number of N is about 1e{np.log10(condition):.0f}, and rounding has grown"
        return f'The inverse is doubtful: {fault}. Use arithmetic="exact".', allowed


def _checked_diagonal(name: str, W: np.ndarray, epsilon: float) -> np.ndarray:
    if np.iscomplexobj(W):
        unreal = np.abs(W.imag) > NOISE * epsilon * np.abs(W)
        if unreal.any():
            raise not_hermitian(name, int(unreal.argmax()), int(unreal.argmax()))
    if W.real.min() <= 0:
        raise not_definite(name, int(np.argmax(W.real <= 0)) + 1, NOT_POSITIVE)
    return W.real


def _checked_square(name: str, W: np.ndarray, epsilon: float) -> np.ndarray:
    sizes = np.sqrt(np.abs(np.diag(W)))
    hermitian, units = (W + W.conj().T) / 2, np.outer(sizes, sizes)
    gaps, allowed = np.abs(W - W.conj().T), NOISE * len(W) * epsilon
    if (gaps > allowed * units).any() and sizes.all():
        # A weight that was computed as an inverse is lopsided by about its condition number times ε.
        condition = np.linalg.cond(hermitian / units)
        allowed = max(allowed, min(allowed * condition / 10, LOPSIDED))
    faults = np.argwhere(gaps > allowed * units)
    if len(faults):
        raise not_hermitian(name, *faults[0])
    if not _is_definite(hermitian):
        k = bisect(range(1, len(W)), False, key=lambda k: not _is_definite(hermitian[:k, :k])) + 1
        raise not_definite(name, k, NOT_POSITIVE)
    return hermitian


def _is_definite(W: np.ndarray) -> bool:
    try:
        pivots = np.abs(np.diag(np.linalg.cholesky(W))) ** 2
    except np.linalg.LinAlgError:
        return False
    return bool((pivots > 2 * len(W) * DOUBLE * np.abs(np.diag(W))).all())
