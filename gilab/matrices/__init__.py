"""Exact and floating matrices, and reading them. Nothing here knows of the algorithms or their display.

This file says what an algorithm may ask of a matrix and of its arithmetic.

reading     from text, files and arguments to matrices in one arithmetic, within the `limits`
floating    matrices on NumPy; `svd` gives their inverse without the recursion
exact       matrices of fractions over a `ring` of FLINT's; `direct` gives their inverse without the recursion

Only entries that are formulas need the other files. On the way in, `unknowns`, `letters` and `cyclotomic` turn
them into the ring's polynomials, and `zeros` finds the zeros that the ring cannot see. On the way out,
`to_sympy` writes formulas again, and `positivity` and `conditions` say where they hold.

A pickled run names these classes and their attributes, so a move needs a line in `releases`. `storing` lets
the exact ones be pickled.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Generic, Self, TypeVar

import sympy as sp

from gilab.errors import GilabError, brief
from gilab.matrices.printing import Printable


class Matrix(ABC):
    """An immutable matrix. A scalar is a 1×1 matrix, and k counts from 1, as in the paper."""

    @property
    @abstractmethod
    def shape(self) -> tuple[int, int]: ...

    @property
    @abstractmethod
    def H(self) -> Self:
        """The conjugate transpose."""

    @property
    @abstractmethod
    def T(self) -> Self: ...

    @abstractmethod
    def __matmul__(self, other: Self) -> Self: ...

    @abstractmethod
    def __add__(self, other: Self) -> Self: ...

    @abstractmethod
    def __neg__(self) -> Self: ...

    @abstractmethod
    def __truediv__(self, scalar: Self) -> Self: ...

    @abstractmethod
    def take(self, rows: Sequence[int], columns: Sequence[int]) -> Self:
        """The entries in these rows and columns, counted from 0."""

    @abstractmethod
    def above(self, other: Self) -> Self: ...

    @abstractmethod
    def beside(self, other: Self) -> Self: ...

    @abstractmethod
    def solve(self, right: Self) -> Self:
        """self⁻¹ right, for a positive definite self."""

    @abstractmethod
    def export(self) -> Any:
        """A new SymPy matrix or NumPy array."""

    @abstractmethod
    def relative_to(self, *others: Self) -> float:
        """This matrix's size beside the largest of the others. Exactly, that is nothing or all."""

    def bulk(self) -> int:
        """Roughly, the characters in the longest numerator or in the denominator."""
        return 1

    def __sub__(self, other: Self) -> Self:
        return self + -other

    def column(self, k: int) -> Self:
        return self.take(range(self.shape[0]), [k - 1])

    def columns(self, k: int) -> Self:
        """The first k columns."""
        return self.take(range(self.shape[0]), range(k))

    def leading(self, k: int) -> Self:
        """The top left k×k block."""
        return self.take(range(k), range(k))

    def partition(self, k: int) -> tuple[Self, Self, Self]:
        """The leading k×k block as its own leading block, its border and its corner."""
        return self.leading(k - 1), self.take(range(k - 1), [k - 1]), self.take([k - 1], [k - 1])


Own = TypeVar("Own", bound=Matrix)  # an arithmetic's own kind of matrix


class Identity:
    """A weight that was left out. It can stand on either side of `@`, and takes no memory."""

    def __matmul__(self, other: Own) -> Own:
        return other


Weight = Any  # a Matrix or Identity


@dataclass(frozen=True)
class Condition(Printable):
    """A sentence, with `{}` standing for its SymPy `formulas`."""

    kind: str
    sentence: str
    formulas: tuple[sp.Basic, ...]
    joint: str = ", "

    def __repr__(self) -> str:
        return self.sentence.format(self.joint.join(map(_in_a_sentence, self.formulas)))


def _in_a_sentence(formula: sp.Basic) -> str:
    if not formula.is_Relational:
        return brief(formula)
    sign = formula.rel_op.replace("==", "=")
    return f"{brief(formula.lhs, 2000)} {sign} {brief(formula.rhs)}"


class Arithmetic(ABC, Generic[Own]):
    """The numbers of one problem. `matrices` holds those that were given, under their names."""

    exact: bool
    numeric = True  # whether every entry has a value as a decimal
    matrices: dict[str, Own]

    @abstractmethod
    def filled(self, m: int, n: int, diagonal: int = 0) -> Matrix:
        """An m×n matrix with this integer on its diagonal and zeros elsewhere."""

    @abstractmethod
    def is_zero(self, c: Own, A: Own | None = None, d: Own | None = None) -> bool:
        """Is the residual c = a − A d zero? For the first column, c is a itself."""

    @abstractmethod
    def check_weight(self, name: str, weight: Own) -> None:
        """Refuse a weight that is not Hermitian positive definite."""

    @abstractmethod
    def pinv(self, A: Own, M: Weight, N: Weight) -> tuple[Matrix | None, int]:
        """The inverse and the rank by a route faster than the recursion, or None and 0 if there is none."""

    @abstractmethod
    def including(self, others: dict[str, Any]) -> Arithmetic:
        """An arithmetic whose `matrices` has these too, which are lists of SymPy's rows, or else arrays."""

    def keep(self) -> None:  # noqa: B027
        """Stop sharing memory with the arguments, which the caller may change while a result lives on."""

    def refine(self, A: Matrix, X: Matrix, d: Matrix, c: Matrix, p: Matrix) -> tuple[Matrix, Matrix, Matrix]:
        """Clear d, c and p of rounding errors. Exact arithmetic has none."""
        return d, c, p

    def doubt(self) -> str:
        """What is doubtful about the work so far, if anything."""
        return ""

    def audit(self, M: Weight, N: Weight, X: Own, branches: Sequence[bool]) -> tuple[str, float]:
        """What is doubtful about a finished recursion, if anything, and the error that it is allowed."""
        return self.doubt(), 0.0

    def audit_inverse(self, X: Own) -> tuple[str, float]:
        """The same, for the inverse of a weight."""
        return self.doubt(), 0.0

    def allowance(self, M: Weight, N: Weight) -> tuple[float, int]:
        """The relative residual that rounding explains, and the rank that so small a residual could hide."""
        return 0.0, 0

    def compressed(self, P: Own, Q: Own) -> Own:
        """P Q, or if that is large, a small matrix that is Hermitian just when P Q is."""
        m, n = P.shape
        if m <= 2 * n:
            return P @ Q
        left, right = self.in_a_basis(P, Q.H)
        return left @ right.H

    def in_a_basis(self, P: Own, R: Own) -> tuple[Own, Own]:
        """W* P and W* R, where the columns of W span those of both."""
        W = P.beside(R)
        return W.H @ P, W.H @ R

    def conditions(self, inverses: Sequence[Own]) -> tuple[Condition, ...]:
        """Where the last of a recursion's inverses holds."""
        return ()

    def one(self) -> Matrix:
        return self.filled(1, 1, 1)


def not_hermitian(name: str, i: int, j: int) -> GilabError:
    fault = "is not real" if i == j else f"is not the conjugate of the one in row {j + 1}, column {i + 1}"
    return GilabError(f"the weight {name} is not Hermitian: its entry in row {i + 1}, column {j + 1} {fault}")


def not_definite(name: str, k: int, determinant: str) -> GilabError:
    fault = f"the determinant of its leading {k}×{k} block {determinant}"
    return GilabError(f"the weight {name} is not positive definite: {fault}")
