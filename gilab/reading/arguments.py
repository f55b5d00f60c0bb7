"""Check a function's matrix arguments, choose their arithmetic, and convert them to it."""

from __future__ import annotations

import numbers
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import islice
from typing import Any, TypeGuard

import sympy as sp

from gilab import limits
from gilab.arithmetic import Arithmetic, Identity, Matrix, Weight
from gilab.arithmetic.exact import ExactArithmetic
from gilab.errors import GilabError, at_entry, warn
from gilab.reading.entries import entry
from gilab.reading.text import matrix, require_rectangle

NOT_FINITE = (sp.nan, sp.oo, -sp.oo, sp.zoo)


@dataclass(frozen=True)
class Problem:
    """A with its row weight M and its column weight N, whatever letters the algorithm gives them."""

    A: Matrix
    M: Weight
    N: Weight
    arithmetic: Arithmetic

    def column_weight(self) -> Matrix:
        n = self.A.shape[1]
        return self.arithmetic.filled(n, n, 1) if isinstance(self.N, Identity) else self.N


class Given:
    """One argument: a NumPy array of numbers left as it is, or else rows of SymPy expressions."""

    def __init__(self, name: str, value: Any) -> None:
        self.name, self.floats = name, False
        self.array: Any = None
        self.parts: dict[sp.Expr, limits.Size] = {}
        self.decimals: dict[sp.Float, sp.Rational] = {}
        try:
            if isinstance(value, str):
                value = matrix(value)
            if isinstance(value, sp.MatrixBase):
                limits.require(len(value), limits.TEXT_ENTRIES, "the number of entries")
                value = value.tolist()
            elif hasattr(value, "__array__") or hasattr(value, "toarray"):
                value = self._from_array(value)
            if self.array is None:
                value = _rows(value)
        except GilabError as error:
            raise GilabError(f"{name}: {error}") from None
        if self.array is None:
            self.rows = [[self._number(x, i, j) for j, x in enumerate(row)] for i, row in enumerate(value)]
        self.shape: tuple[int, int] = (len(value), len(value[0]))

    def _from_array(self, value: Any) -> Any:
        import numpy as np

        if np.ma.is_masked(value):
            raise GilabError("some entries are masked. Fill them in first.")
        limits.require(np.prod(np.shape(value), dtype=float), limits.FLOAT_ENTRIES, "the number of entries")
        array = np.asarray(value.toarray() if hasattr(value, "toarray") else value)
        if array.ndim > 2:
            raise GilabError(f"a matrix has two dimensions, and this array has {array.ndim}")
        if array.ndim < 2 or array.dtype.kind not in "biufc" or not array.size:
            return array.tolist()
        self.array, self.floats = array, array.dtype.kind in "fc"
        return array

    def _number(self, x: Any, i: int, j: int) -> sp.Expr:
        if type(x) is sp.Integer and x.p.bit_length() < limits.DIGITS:
            return x
        try:
            if isinstance(x, str):
                return entry(x)
            if isinstance(x, sp.Expr) and not x.is_Matrix:
                return self._without_floats(x)
            if isinstance(x, numbers.Rational):
                x = sp.Rational(int(x.numerator), int(x.denominator))
            elif isinstance(x, numbers.Complex | Decimal):
                self.floats |= not isinstance(x, Decimal)
                x = _decimal(x.real) + sp.I * _decimal(x.imag) if x.imag else _decimal(x.real)
            else:
                raise GilabError(f"{x!r:.40} is not a number or a formula")
            limits.measure(x)
            return x
        except GilabError as error:
            raise at_entry(self.name, i, j, error) from None

    def _without_floats(self, x: sp.Expr) -> sp.Expr:
        known = len(self.parts)
        limits.measure(x, self.parts)
        for part in islice(reversed(self.parts), len(self.parts) - known):
            if part.is_Float:
                double = part._prec == 53 and 1e-300 < abs(part) < 1e300
                self.decimals[part], self.floats = _decimal(float(part) if double else part), True
            elif part.is_Atom and not part.is_Symbol and part in NOT_FINITE:
                raise _not_finite(part is sp.nan)
            elif part.is_Symbol and not part.is_commutative:
                raise GilabError(f"{part} does not commute, so it cannot stand for a number")
        return x.xreplace(self.decimals) if self.decimals else x

    def rounded_entry(self) -> float | None:
        """A float with so many digits that it was probably computed, not typed."""
        entries = (x for row in self.exactly() for x in row) if self.floats else ()
        for x in (x for formula in entries for x in formula.atoms(sp.Rational)):
            if x.q > 1 and 10**400 % x.q == 0 and len(Decimal(repr(float(x))).as_tuple().digits) >= 15:
                return float(x)
        return None

    def has_symbols(self) -> bool:
        return self.array is None and any(x.free_symbols for row in self.rows for x in row)

    def exactly(self) -> list[list[sp.Expr]]:
        size, what = self.shape[0] * self.shape[1], f"{self.name}: the number of exact entries"
        limits.require(size, limits.EXACT_ENTRIES, what, 'Use arithmetic="float".')
        if self.array is None:
            return self.rows
        rows = self.array if self.floats else self.array.tolist()  # a float32 must print its own digits
        return [[self._number(x, i, j) for j, x in enumerate(row)] for i, row in enumerate(rows)]

    def approximately(self) -> Any:
        import numpy as np

        if self.array is not None:
            if not np.isfinite(self.array).all():
                i, j = np.argwhere(~np.isfinite(self.array))[0]
                raise at_entry(self.name, i, j, _not_finite(np.isnan(self.array[i, j])))
            return self.array
        array = np.array([[self._float(x, i, j) for j, x in enumerate(row)] for i, row in enumerate(self.rows)])
        return array if array.imag.any() else array.real

    def _float(self, x: sp.Expr, i: int, j: int) -> complex:
        if x.is_Rational and abs(x.p.bit_length() - x.q.bit_length()) < 1000:
            return x.p / x.q
        value = complex(x.evalf(20)) if x.is_number else None
        if value is not None and abs(value) < float("inf") and (value or not x.is_Rational):
            return value
        fault = f"{x} has no numerical value" if value is None else "it is outside the range of floats"
        raise at_entry(self.name, i, j, GilabError(f'{fault}. Use arithmetic="exact".'))


def _not_finite(nan: bool) -> GilabError:
    return GilabError(f"it is {'NaN (not a number)' if nan else 'infinite'}, and every entry must be finite")


def _decimal(x: Any) -> sp.Rational:
    """The number that was written, so that 0.1 is 1/10."""
    written = Decimal(str(x))
    if not written.is_finite():
        raise _not_finite(written.is_nan())
    limits.require(abs(written.adjusted()), limits.DIGITS, "the number of digits")
    return sp.Rational(*written.as_integer_ratio())


def is_row(x: object) -> TypeGuard[Sequence[Any]]:
    return isinstance(x, list | tuple | range) or getattr(x, "ndim", 0) == 1


def _rows(value: Any) -> list[Any]:
    if not is_row(value):
        raise GilabError(
            f"expected text, nested lists, a NumPy array or a SymPy matrix, not {type(value).__name__}"
        )
    if len(value) and not all(map(is_row, value)):
        raise GilabError(
            "expected a list of rows. Write [[1, 2, 3]] for one row, or [[1], [2], [3]] for one column."
        )
    require_rectangle(value)
    return list(value)


def convert(
    given: list[Given], arithmetic: str | None = None, tol: float | None = None, as_printed: bool = False
) -> Arithmetic:
    """The arithmetic for these arguments, which holds them converted."""
    if arithmetic not in (None, "exact", "float"):
        raise GilabError(f'arithmetic must be "exact" or "float", not {arithmetic!r}')
    if tol is not None and not (isinstance(tol, numbers.Real) and 0 <= float(tol) < 1):
        raise GilabError(f"tol is a relative tolerance, from 0 up to 1, not {tol!r}")
    if arithmetic is None and any(g.floats for g in given) and not any(g.has_symbols() for g in given):
        arithmetic = "float"
    if arithmetic == "float":
        from gilab.arithmetic.floating import FloatArithmetic

        return FloatArithmetic({g.name: g.approximately() for g in given}, tol, as_printed)
    if tol is not None:
        raise GilabError('tol has no meaning in exact arithmetic. Leave it out, or add arithmetic="float".')
    for g in given if arithmetic is None else ():
        if rounded := g.rounded_entry():
            warn(
                f"{g.name}: the float {rounded} looks rounded, but beside symbols it is taken as exact, "
                "which can change the rank. Write it as a fraction."
            )
            break
    return ExactArithmetic({g.name: g.exactly() for g in given})


def problem(A: Any, M: Any = None, N: Any = None, names: str = "MN", X: Any = None, **options: Any) -> Problem:
    """`names` are the algorithm's letters for the two weights, and X is a candidate for the inverse."""
    row, column = list(names)
    others = {row: M, column: N, "X": X}
    given = {"A": Given("A", A)} | {name: Given(name, x) for name, x in others.items() if x is not None}
    m, n = given["A"].shape
    wanted = {row: ("the row weight", m, m), column: ("the column weight", n, n), "X": ("its inverse", n, m)}
    for name, (role, rows, columns) in wanted.items():
        if name in given and (shape := given[name].shape) != (rows, columns):
            swapped = all(given[W].shape == (size, size) for W, size in ((row, n), (column, m)) if W in given)
            hint = f" The weights look swapped: the row weight {row} comes first."
            fault = f"A is {m}×{n}, so {role} {name} must be {rows}×{columns}, not {shape[0]}×{shape[1]}."
            raise GilabError(fault + hint if swapped and name != "X" else fault)
    arithmetic = convert(list(given.values()), **options)
    found = arithmetic.matrices
    for name in names:
        if name in found:
            arithmetic.check_weight(name, found[name])
    return Problem(found["A"], found.get(row, Identity()), found.get(column, Identity()), arithmetic)


def weight_alone(N: Any, kind: str | None) -> Problem:
    """The problem of inverting N, which stands in A's place."""
    given = Given("N", N)
    if given.shape[0] != given.shape[1]:
        raise GilabError("N must be square, not {}×{}".format(*given.shape))
    arithmetic = convert([given], kind)
    arithmetic.check_weight("N", arithmetic.matrices["N"])
    return Problem(arithmetic.matrices["N"], Identity(), Identity(), arithmetic)
