"""One matrix argument, whatever holds it, as SymPy expressions or as floats."""

from __future__ import annotations

import cmath
import numbers
from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import chain, islice
from typing import Any, TypeAlias, TypeGuard

import mpmath
import sympy as sp

from gilab.core import limits
from gilab.core.arithmetic.unknowns import UNDONE, UNUSABLE, carried_out
from gilab.core.errors import GilabError, at_entry
from gilab.core.reading.from_text import matrix
from gilab.core.reading.grammar_entry import entry
from gilab.core.reading.grammar_matrix import diagonal_of, require_rectangle
from gilab.core.reading.options import T
from gilab.core.reading.precision import DOUBLE, DOUBLE_BITS, exact_value, not_finite, of_bits, printed_decimal

NOT_FINITE = (sp.nan, sp.oo, -sp.oo, sp.zoo)
MatrixLike: TypeAlias = object  # text, nested lists, or an array or matrix of any of the usual libraries
MANY = 2_000  # plain numbers in lists, from which NumPy reads them
SMALL = 1_000  # a whole number up to this is exact in any float


class Given:
    """A NumPy array of numbers left as it is, or else rows of SymPy expressions.

    Of a `weight` that is `diagonal`, only the diagonal is held, as one row. `epsilon` is the relative precision
    of the coarsest float, and `finer` says whether any has digits that a double lacks.
    """

    def __init__(self, name: str, value: Any, weight: bool = False) -> None:
        self.name, self.floats = name, False
        self.epsilon, self.finer = DOUBLE, False
        self.array: Any = None
        self.parts: dict[sp.Expr, limits.Size] = {}  # of the formulas so far, so that each is looked at once
        self.decimals: dict[sp.Float, sp.Rational] = {}
        self.undone = False  # whether a derivative, a sum or the like has been seen
        try:
            diagonal = _diagonal_alone(value) if weight else None
            self.diagonal = diagonal is not None
            value = self._held(diagonal if self.diagonal else value)
        except GilabError as error:
            raise GilabError(f"{name}: {error}") from None
        if self.array is None:
            self.rows = self._each(self._number, value)
        width = len(value[0])
        self.shape = (width if self.diagonal else len(value), width)

    def _held(self, value: Any) -> Any:
        if isinstance(value, str):
            value = matrix(value)
        if isinstance(value, sp.MatrixBase | mpmath.matrix):
            limits.require(value.rows * value.cols, limits.TEXT_ENTRIES, "the number of entries")
            value = value.tolist()
        elif isinstance(value, sp.MatrixExpr):
            raise GilabError(f"a {type(value).__name__} has no entries. Give a Matrix of numbers or symbols.")
        elif hasattr(value, "__array__") or hasattr(value, "toarray"):
            value = self._from_array(value)
        if self.array is not None:
            return value
        rows = _aligned_rows(value)
        return self._from_array(rows) if len(rows) * len(rows[0]) > MANY and _are_doubles(rows) else rows

    def _from_array(self, value: Any) -> Any:
        import numpy as np

        if np.ma.is_masked(value):
            raise GilabError("some entries are masked. Fill them in first.")
        limits.require(np.prod(np.shape(value), dtype=float), limits.FLOAT_ENTRIES, "the number of entries")
        array = np.asarray(value.toarray() if hasattr(value, "toarray") else value)
        if array.ndim > 2:
            raise GilabError(f"a matrix has two dimensions, and this array has {array.ndim}")
        # A table's columns may each have their own type.
        for kind in [array.dtype, *(value.dtypes if hasattr(value, "columns") else ())]:
            kind = getattr(kind, "numpy_dtype", kind)
            if getattr(kind, "kind", None) in ("f", "c"):
                self.epsilon = max(self.epsilon, float(np.finfo(kind).eps))
        if array.ndim < 2 or array.dtype.kind not in "biufc" or not array.size:
            return array.tolist()
        self.array, self.floats = array, array.dtype.kind in "fc"
        if self.floats and np.finfo(array.dtype).eps < DOUBLE:
            self.finer = (array != array.astype(complex)).any()
        return array

    def _each(self, convert: Callable[[Any], T], rows: Iterable[Iterable[object]]) -> list[list[T]]:
        """Convert every entry. A refusal gets the entry's place."""
        converted: list[list[T]] = []
        try:
            for row in rows:
                converted.append([])
                for x in row:
                    converted[-1].append(convert(x))
        except GilabError as error:
            raise self._refusal(len(converted) - 1, len(converted[-1]), error) from None
        return converted

    def _refusal(self, i: int, j: int, error: GilabError) -> GilabError:
        return at_entry(self.name, j if self.diagonal else i, j, error)

    def _number(self, x: Any) -> sp.Expr:
        if type(x) is sp.Integer and x.p.bit_length() < limits.DIGITS:
            return x
        if isinstance(x, str):
            return entry(x)
        if isinstance(x, mpmath.mpf | mpmath.mpc):
            real, imaginary = (sp.Float(y, precision=max(y.context.prec, y.bc)) for y in (x.real, x.imag))
            x, self.floats = real + sp.I * imaginary, True
        if isinstance(x, sp.Expr) and not isinstance(x, sp.MatrixBase):
            return self._without_floats(x)
        if not isinstance(x, numbers.Complex | Decimal):
            raise GilabError(f"{x!r:.40} is not a number or a formula")
        if not isinstance(x, numbers.Rational | Decimal):
            self.floats = True
            if hasattr(x, "dtype"):
                import numpy as np

                self._note_precision(float(np.finfo(x.dtype).eps), x, complex(x))
        x = exact_value(x)
        limits.measure(x)
        return x

    def _note_precision(self, epsilon: float, x: Any, double: complex) -> None:
        if abs(x) > SMALL or not double.real.is_integer() or double.imag:
            self.epsilon = max(self.epsilon, epsilon)
        self.finer |= bool(epsilon < DOUBLE and x - double)

    def _without_floats(self, x: sp.Expr) -> sp.Expr:
        known = len(self.parts)
        limits.measure(x, self.parts)
        new = list(islice(reversed(self.parts), len(self.parts) - known))  # those that `measure` has just added
        self.undone |= any(isinstance(part, UNDONE + UNUSABLE) for part in new)
        done = carried_out(x) if self.undone else x
        if done != x:
            return self._without_floats(done)
        for part in new:
            if part.is_Float:
                self.floats = True
                self._note_precision(of_bits(part._prec), part, float(part))
                is_double = part._prec == DOUBLE_BITS and 1e-300 < abs(part) < 1e300
                self.decimals[part] = printed_decimal(float(part) if is_double else part)
            elif part.is_Atom and not part.is_Symbol and part in NOT_FINITE:
                raise not_finite(part is sp.nan)
            elif part.is_Symbol and not part.is_commutative:
                raise GilabError(f"{part} does not commute, so it cannot stand for a number")
        return x.xreplace(self.decimals) if self.decimals else x

    def numbers(self) -> Iterator[sp.Rational | float]:
        """The real numbers that the entries are written with."""
        if self.array is not None:
            return (float(y) for row in self.array for x in row for y in (x.real, x.imag))
        return (y for row in self.rows for x in row for y in sorted(x.atoms(sp.Rational)) if y.q > 1 or y is x)

    def zeros_on_diagonal(self) -> Iterable[int]:
        if self.array is None:
            diagonal = self.rows[0] if self.diagonal else [row[i] for i, row in enumerate(self.rows)]
            return [i for i, x in enumerate(diagonal) if x == 0]
        import numpy as np

        return np.flatnonzero((self.array if self.diagonal else self.array.diagonal()) == 0)

    def has_symbols(self) -> bool:
        return self.array is None and any(x.free_symbols for row in self.rows for x in row)

    def exactly(self) -> list[list[sp.Expr]]:
        size, what = self.shape[0] * self.shape[1], f"{self.name}: the number of exact entries"
        limits.require(size, limits.EXACT_ENTRIES, what, 'Use arithmetic="float".')
        if self.array is not None:
            rows = self.array if self.floats else self.array.tolist()  # a float32 must print its own digits
            self.rows = self._each(self._number, rows)
        return sp.diag(*self.rows[0]).tolist() if self.diagonal else self.rows

    def approximately(self) -> Any:
        """An array: of one dimension, for a diagonal."""
        import numpy as np

        array = self.array
        if array is None:
            array = np.array(self._each(_as_float, self.rows))
            array = array if array.imag.any() else array.real
        elif not np.isfinite(array).all():
            i, j = np.argwhere(~np.isfinite(array))[0]
            raise self._refusal(i, j, not_finite(np.isnan(array[i, j])))
        return array[0] if self.diagonal else array


def _as_float(x: sp.Expr) -> complex:
    if x.is_Rational and abs(x.p.bit_length() - x.q.bit_length()) < 1000:  # floats end at 2¹⁰²⁴
        return x.p / x.q
    try:
        value = complex(x.evalf(20))
    except (TypeError, ValueError, ArithmeticError):
        raise GilabError(f'{x} has no numerical value. Use arithmetic="exact".') from None
    if not cmath.isfinite(value) or (x.is_Rational and not value):
        raise GilabError('it is outside the range of floats. Use arithmetic="exact".')
    return value


def _diagonal_alone(W: Any) -> MatrixLike:
    """The diagonal as a row, if that is all there is to this weight, or else None."""
    if isinstance(W, str):
        return diagonal_of(W)
    if is_row(W) and len(W) and not is_row(next(iter(W))):
        flat: Any = W.to_numpy() if hasattr(W, "to_numpy") else W
        return flat[None] if hasattr(flat, "ndim") else [flat]
    is_sparse_or_floats = hasattr(W, "toarray") or (type(W).__name__ == "ndarray" and W.dtype.kind == "f")
    if is_sparse_or_floats and W.ndim == 2 and W.shape[0] == W.shape[1]:
        diagonal = W.diagonal()
        if (W != 0).sum() == (diagonal != 0).sum():
            return diagonal[None]
    return None


def is_row(x: object) -> TypeGuard[Sequence[Any]]:
    return isinstance(x, list | tuple | range) or getattr(x, "ndim", 0) == 1


def _are_doubles(rows: list[Sequence[Any]]) -> bool:
    kinds = set(map(type, chain(*rows)))
    return kinds == {float} or (kinds <= {float, int} and max(map(abs, chain(*rows))) < 2**DOUBLE_BITS)


def _aligned_rows(value: object) -> list[Sequence[Any]]:
    if not is_row(value):
        raise GilabError(
            f"expected text, nested lists, a NumPy array or a SymPy matrix, not {type(value).__name__}"
        )
    if len(value) and not all(map(is_row, value)):
        raise GilabError(
            "expected a list of rows. Write [[1, 2, 3]] for one row, or [[1], [2], [3]] for one column."
        )
    require_rectangle(value)
    labels = (row.index for row in value if is_labelled(row) and not is_numbered(row.index))
    wanted = next(labels, None)
    return [aligned(row, 0, wanted, f"row {i} and the other rows") for i, row in enumerate(value, 1)]


def is_labelled(value: object) -> bool:
    """Is it a Series or a DataFrame of pandas?"""
    return hasattr(value, "iloc")


def is_numbered(labels: Any) -> bool:
    """Are these the 0, 1, 2, … that pandas supplies when it is given no labels?"""
    return type(labels).__name__ == "RangeIndex" and labels.start == 0 and labels.step == 1


def aligned(table: Any, axis: int, wanted: Any, both: str) -> Any:
    """The table with its rows (axis 0) or columns (axis 1) in the order of the `wanted` labels."""
    if wanted is None or not is_labelled(table) or axis >= table.ndim or table.axes[axis].equals(wanted):
        return table
    own = table.axes[axis]
    repeated = [*own[own.duplicated()], *wanted[wanted.duplicated()]]
    unshared = [*own.difference(wanted, sort=False), *wanted.difference(own, sort=False)]
    if not repeated and not unshared:
        return table.take(own.get_indexer(wanted), axis=axis)
    if is_numbered(own) or is_numbered(wanted):
        return table
    fault = f"only one has {unshared!s:.80}" if unshared else f"{repeated!s:.80} is repeated"
    raise GilabError(f"the labels of {both} do not match: {fault}. To go by position, use .to_numpy().")
