"""A formula's value, in the arithmetic of a run."""

from dataclasses import dataclass

from gilab.catalogue import BORDERING
from gilab.errors import GilabError
from gilab.formulas.language import Algebra, Tree, evaluate
from gilab.matrices import Arithmetic, Identity, Matrix
from gilab.matrices.reading.arguments import Problem

Number = Matrix | int  # an integer stands for that multiple of any identity matrix


@dataclass
class Numbers(Algebra[Number]):
    """Each value that it works out is added to `values`."""

    arithmetic: Arithmetic
    values: dict[str, Number]
    definitions: dict[str, Tree]

    def __getitem__(self, tree: Tree) -> Matrix:
        return self._matrix(evaluate(tree, self))

    def of(self, name: str) -> Matrix:
        return self._matrix(self.name(name))

    def _matrix(self, value: Number, size: int = 1) -> Matrix:
        return self.arithmetic.filled(size, size, value) if isinstance(value, int) else value

    def number(self, number: int) -> Number:
        return number

    def plus(self, left: Number, right: Number) -> Number:
        if isinstance(left, int):
            return left + right if isinstance(right, int) else self.plus(right, left)
        if right == 0:
            return left
        right = self._matrix(right, left.shape[0])
        if left.shape != right.shape:
            raise GilabError("the terms have different shapes")
        return left + right

    def times(self, left: Number, right: Number) -> Number:
        if isinstance(left, int):
            return left * right if isinstance(right, int) else self.times(right, left)
        if right in (1, -1):  # with no identity matrix built, as it may be huge
            return left if right == 1 else -left
        right = self._matrix(right, left.shape[1])
        if left.shape[1] == right.shape[0]:
            return left @ right
        scalar, other = (left, right) if left.shape == (1, 1) else (right, left)
        if scalar.shape != (1, 1):
            raise GilabError("the factors do not fit")
        if self.arithmetic.is_zero(scalar):
            return self.times(other, 0)
        return other / (self._matrix(1) / scalar)

    def adjoint(self, value: Number) -> Number:
        return value if isinstance(value, int) else value.H

    def transpose(self, value: Number) -> Number:
        return value if isinstance(value, int) else value.T

    def inverse(self, value: Number) -> Number:
        if value == 1:
            return 1
        square = self._matrix(value)
        m, n = square.shape
        if m != n:
            raise GilabError("only a square matrix has an inverse")
        return square.solve(self._matrix(1, n))


def inputs(algorithm: str, given: Problem, k: int, X: Matrix | None) -> dict[str, Number]:
    """What step k starts from, under the table's names. X is the result of the step before."""
    identity = given.arithmetic.filled(k, k, 1)
    N = given.A if algorithm == BORDERING.name else given.N
    N_k = identity if isinstance(N, Identity) else N.leading(k)
    found: dict[str, Number] = {"a": given.A.column(k), "A_k": given.A.columns(k), "N_k": N_k, "n": N_k}
    found["M"] = 1 if isinstance(given.M, Identity) else given.M
    if X is not None:
        found |= zip(("N", "l", "n"), N_k.partition(k), strict=True)
        found |= {"A": given.A.columns(k - 1), "X": X, "E": identity.columns(k - 1), "e": identity.column(k)}
        if not isinstance(N, Identity):  # only a slip needs these
            found |= {"N_n": N, "E_n": given.arithmetic.filled(N.shape[0], k - 1, 1)}
    return found
