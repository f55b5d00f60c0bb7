"""One matrix argument, whatever holds it, as SymPy expressions or as floats."""

import cmath
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import chain, islice
from numbers import Complex, Rational
from typing import Any, TypeAlias, TypeGuard

import mpmath
import sympy as sp

from gilab.errors import GilabError, located
from gilab.matrices import limits
from gilab.matrices.reading.from_text import read_text
from gilab.matrices.reading.grammar_entry import entry
from gilab.matrices.reading.grammar_matrix import diagonal_of
from gilab.matrices.reading.labels import aligned, is_numbered, labels_of
from gilab.matrices.reading.options import Reading
from gilab.matrices.reading.precision import (
    DOUBLE,
    DOUBLE_BITS,
    exact_decimal,
    exact_value,
    not_finite,
    of_bits,
)
from gilab.matrices.reading.rows import each_entry, require_rectangle, require_size
from gilab.matrices.unknowns import UNDONE, UNUSABLE, carried_out

MatrixLike: TypeAlias = object  # text, nested lists, or an array or matrix of any of the usual libraries
MANY = 2_000  # plain numbers in lists, from which NumPy reads them
SMALL = 1_000  # a whole number up to this is exact in any float


class Given:
    """Its `rows` are a NumPy array of numbers left as it is, or else lists of SymPy expressions."""

    floats = False  # whether any entry is one
    epsilon = DOUBLE  # the relative precision of the coarsest float
    finer = False  # whether any has digits that a double lacks
    is_array = False
    diagonal = False  # then it is a weight, and only its diagonal is held, as one row
    undone = False  # whether a derivative, a sum or the like has been seen

    def __init__(self, name: str, value: Any, weight: bool = False, answer: bool = False) -> None:
        self.name, self.reading = name, Reading(typed=True, answer=answer)
        self.parts: dict[sp.Expr, limits.Size] = {}  # of the formulas so far, so that each is looked at once
        self.decimals: dict[sp.Float, sp.Rational] = {}
        with located(name):
            self.rows = self._rows(self._weight(value) if weight else value)
        if not self.is_array:
            self.rows = each_entry(self._number, self.rows, self._place)
        width = len(self.rows[0])
        self.shape = (width if self.diagonal else len(self.rows), width)
        self.reading.announce()

    def _place(self, i: int, j: int) -> str:
        return f"{self.name}, row {j if self.diagonal else i}, column {j}"

    def _weight(self, W: Any) -> Any:
        """The diagonal alone, if that is all there is to it."""
        is_sparse_or_floats = hasattr(W, "toarray") or (type(W).__name__ == "ndarray" and W.dtype.kind == "f")
        if isinstance(W, str):
            W = diagonal_of(W, self.reading) or read_text(W, self.reading)
        if isinstance(W, sp.MatrixBase) and 1 in W.shape:
            W = list(W)
        elif is_sparse_or_floats and W.ndim == 2 and W.shape[0] == W.shape[1]:
            W = W.diagonal() if (W != 0).sum() == (W.diagonal() != 0).sum() else W
        elif is_row(W) and hasattr(W, "to_numpy"):
            W = W.to_numpy()
        self.diagonal = bool(is_row(W) and len(W) and not is_row(W[0]))
        if not self.diagonal:
            return W
        return W[None] if hasattr(W, "ndim") else [W]

    def _rows(self, value: Any) -> Any:
        if isinstance(value, str):
            value = read_text(value, self.reading)
        if isinstance(value, sp.MatrixBase | mpmath.matrix):
            require_size([value.rows, value.cols])
            return value.tolist()
        if isinstance(value, sp.MatrixExpr):
            raise GilabError(f"a {type(value).__name__} has no entries. Give a Matrix of numbers or symbols.")
        if hasattr(value, "__array__") or hasattr(value, "toarray"):
            return self._from_array(value)
        if not is_row(value):
            raise GilabError(
                f"expected text, nested lists, a NumPy array or a SymPy matrix, not {type(value).__name__}"
            )
        if not all(map(is_row, value)):
            raise GilabError(
                "expected a list of rows. Write [[1, 2, 3]] for one row, or [[1], [2], [3]] for one column."
            )
        require_rectangle(value, limits.FLOAT_ENTRIES)
        wanted = [labels for row in value for labels in labels_of(row) if not is_numbered(labels)]
        rows = [aligned(row, wanted, "its rows") for row in value] if wanted else value
        return self._from_array(rows) if len(rows) * len(rows[0]) > MANY and _are_doubles(rows) else rows

    def _from_array(self, value: Any) -> Any:
        import numpy as np

        if np.ma.is_masked(value):
            raise GilabError("some entries are masked. Fill them in first.")
        require_size(np.shape(value), limits.FLOAT_ENTRIES)
        array = np.asarray(value.toarray() if hasattr(value, "toarray") else value)
        for kind in [array.dtype, *(value.dtypes if labels_of(value)[1:] else ())]:  # each column has its own
            if kind.kind in "fc":
                self.epsilon = max(self.epsilon, float(np.finfo(getattr(kind, "numpy_dtype", kind.type)).eps))
        if array.dtype.kind in "mM":  # as a list, they could pass for whole numbers
            raise GilabError("its entries are times or dates, and not numbers")
        if array.ndim < 2 or array.dtype.kind not in "biufc":
            return self._rows(array.tolist())
        self.is_array, self.floats = True, array.dtype.kind in "fc"
        if array.dtype.char in "gG":  # long doubles
            self.finer = (array != array.astype(complex)).any()
        return array

    def _number(self, x: Any) -> sp.Expr:
        if type(x) is sp.Integer and x.p.bit_length() < limits.DIGITS:
            return x
        if isinstance(x, str):
            return entry(x, self.reading)
        if isinstance(x, mpmath.mpf | mpmath.mpc):
            real, imaginary = (sp.Float(y, precision=max(y.context.prec, y.bc)) for y in (x.real, x.imag))
            x, self.floats = real + sp.I * imaginary, True
        if isinstance(x, sp.Expr) and not isinstance(x, sp.MatrixBase):
            return self._without_floats(x)
        if not isinstance(x, Complex | Decimal) or type(x).__name__ == "timedelta64":  # an integer to NumPy
            raise GilabError(f"{x!r:.40} is not a number or a formula")
        if not isinstance(x, Rational | Decimal):
            self.floats = True
            if hasattr(x, "dtype"):
                import numpy as np

                self._note_precision(float(np.finfo(x.dtype).eps), x)
        x = exact_value(x)
        limits.measure(x)
        return x

    def _note_precision(self, epsilon: float, x: Any) -> None:
        double = complex(x)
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
                self._note_precision(of_bits(part._prec), part)
                is_double = part._prec == DOUBLE_BITS and 1e-300 < abs(float(part)) < 1e300
                self.decimals[part] = exact_decimal(float(part) if is_double else part)
            elif part is sp.nan or (part.is_Atom and part.is_number and part.is_infinite):
                raise not_finite(part is sp.nan)
            elif part.is_Symbol and not part.is_commutative:
                raise GilabError(f"{part} does not commute, so it cannot stand for a number")
        return x.xreplace(self.decimals) if self.decimals else x

    def numbers(self) -> Iterator[sp.Rational | float]:
        """The real numbers that the entries are written with."""
        for x in chain.from_iterable(self.rows):
            if self.is_array:
                yield from map(float, (x.real, x.imag))
            else:
                yield from sorted(y for y in x.atoms(sp.Rational) if y.q > 1 or y is x)

    def on_diagonal(self) -> Sequence[Any]:
        return self.rows[0] if self.diagonal else [row[i] for i, row in enumerate(self.rows)]

    def has_symbols(self) -> bool:
        return not self.is_array and any(x.free_symbols for x in chain(*self.rows))

    def exactly(self) -> list[list[sp.Expr]]:
        (m, n), rows = self.shape, self.rows
        limits.require(
            m * n, limits.EXACT_ENTRIES, f"{self.name}: the number of exact entries", 'Use arithmetic="float".'
        )
        if self.is_array:  # a float32 must print its own digits
            rows = each_entry(self._number, rows if self.floats else rows.tolist(), self._place)
        return sp.diag(*rows[0]).tolist() if self.diagonal else rows

    def approximately(self) -> Any:
        """An array: of one dimension, for a diagonal."""
        import numpy as np

        array = self.rows
        if not self.is_array:
            array = np.array(each_entry(_as_float, self.rows, self._place))
            array = array if array.imag.any() else array.real
        elif not np.isfinite(array).all():
            i, j = np.argwhere(~np.isfinite(array))[0]
            raise GilabError(f"{self._place(i + 1, j + 1)}: {not_finite(np.isnan(array[i, j]))}")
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


def is_row(x: object) -> TypeGuard[Sequence[Any]]:
    return isinstance(x, list | tuple | range) or getattr(x, "ndim", 0) == 1


def _are_doubles(rows: Sequence[Any]) -> bool:
    kinds = set(map(type, chain(*rows)))
    return kinds == {float} or (kinds <= {float, int} and max(map(abs, chain(*rows))) < 2**DOUBLE_BITS)
