"""The same formulas in numbers: the blackboard example, and small instances that may refute an identity."""

import random
from collections.abc import Collection, Iterator
from contextlib import suppress
from itertools import product
from typing import TypeAlias

import sympy as sp

from gilab.api import pinv
from gilab.formulas.language import Algebra, Identity, difference, evaluate
from gilab.proof import setting

Value: TypeAlias = sp.Matrix | sp.Rational  # a number stands for that multiple of any identity matrix
SIZES = ((1, 2, 1), (2, 2, 1), (2, 1, 1), (3, 3, 2), (3, 3, 1))  # the rows, columns and rank of A
EMPTY_SIZES = ((1, 0, 0), (2, 0, 0), (3, 0, 0))
NEW_COLUMNS = ("dependent", "any", "dependent", "any", "zero")
NOT_ZERO = {"independent": "c", "first": "a"}


class Instance(Algebra[Value]):
    """Numbers for step k: the first k columns, both weights, and any X in the place of X_{k−1}.

    They are SymPy's, as a run's arithmetic has neither fractions of I nor the empty matrices of step 1.
    """

    def __init__(self, A_k: sp.Matrix, M: sp.Matrix, N_k: sp.Matrix, X: sp.Matrix, branch: str) -> None:
        identity = sp.eye(A_k.cols)
        self.given = dict(
            A=A_k[:, :-1], a=A_k[:, -1:], M=M, N=N_k[:-1, :-1], l=N_k[:-1, -1:], n=N_k[-1:, -1:], X=X
        )
        self.values = self.given | {"E": identity[:, :-1], "e": identity[:, -1:]}
        self.definitions = setting.definitions(branch)

    def number(self, number: int) -> Value:
        return sp.Integer(number)

    def plus(self, left: Value, right: Value) -> Value:
        if left.is_Matrix == right.is_Matrix:
            return left + right
        matrix, number = (left, right) if left.is_Matrix else (right, left)
        return matrix + number * sp.eye(*matrix.shape)

    def times(self, left: Value, right: Value) -> Value:
        if left.is_Matrix and right.is_Matrix and left.cols != right.rows:
            left, right = (left[0], right) if left.shape == (1, 1) else (left, right[0])
        return (left * right).expand()

    def adjoint(self, value: Value) -> Value:
        return value.adjoint()

    def inverse(self, value: Value) -> Value:
        if value.is_Matrix and value.det().expand() == 0:
            raise ZeroDivisionError
        return (value**-1).expand()

    def both_sides(self, sides: Identity) -> list[sp.Matrix]:
        left, right = (evaluate(side, self) for side in sides)
        # Adding a zero of the other side's shape writes I in full.
        found = self.plus(left, right * 0), self.plus(right, left * 0)
        return [x if x.is_Matrix else sp.Matrix([x]) for x in found]

    def relevant(self, sides: Identity) -> dict[str, sp.Matrix]:
        """The given matrices that a reader needs, to check the identity and Penrose's equations."""
        simple = difference(sides).names() <= set("AXYMNI")
        return {name: x for name, x in self.given.items() if len(x) and (name in "AXYMN" or not simple)}

    def satisfies(self, sides: Identity) -> bool:
        left, right = self.both_sides(sides)
        return left == right


def instances(branch: str, without: Collection[str]) -> Iterator[Instance]:
    """Small instances, the simplest first, each checked against the hypotheses that are not withheld."""
    source = random.Random(0)
    required = [sides for name, sides in setting.granted(branch) if name not in without]

    def part() -> int:
        return (1, 1, 2, -1)[int(source.random() * 4)]

    def draw(m: int, n: int) -> sp.Matrix:
        return sp.Matrix(m, n, lambda i, j: part() + unit * part())

    def weight(n: int) -> sp.Matrix:
        B = draw(2 if n > 3 else 1, n)  # with one row, the border would be an eigenvector of the block
        if not unit:
            B = B.applyfunc(sp.sign)
        return (B.H * B + sp.eye(n)).expand()

    sizes = EMPTY_SIZES if branch in setting.NO_EARLIER_COLUMNS else SIZES
    for unit, (m, n, rank), column in product((0, sp.I), sizes, NEW_COLUMNS):  # noqa: B007 (draw uses unit)
        A, M, N_k = (draw(m, rank) * draw(rank, n)).expand(), weight(m), weight(n + 1)
        if branch == "unweighted":
            M, N_k = sp.eye(m), sp.eye(n + 1)
        a = draw(m, 1)
        if column == "zero" or branch == "zero":
            a *= 0
        elif column == "dependent":
            a = A[:, :1] * 2 if n else sp.ones(m, 1)
        X = A.T
        if n:  # the inverse for another weight lacks just that weight's equation
            X = pinv(A, weight(m) if "3M" in without else M, weight(n) if "4N" in without else N_k[:-1, :-1])
        candidates = [X]
        if "2" in without:
            candidates = [(X + (sp.eye(n) - X * A) * draw(n, m) * (sp.eye(m) - A * X)).expand()]
        if "1" in without:
            candidates += [X * 0, X * 2]
        for candidate in candidates:
            instance = Instance(A.row_join(a), M, N_k, candidate, branch)
            if branch in NOT_ZERO and not any(instance.name(NOT_ZERO[branch])):
                continue
            if all(map(instance.satisfies, required)):
                yield instance


def counterexample(sides: Identity, branch: str, without: Collection[str] = ()) -> Instance | None:
    for instance in instances(branch, without):
        if "Y" in difference(sides).names():  # the true inverse, which X need not be
            A, M, N = (instance.given[name] for name in "AMN")
            instance.given["Y"] = instance.values["Y"] = pinv(A, M, N) if len(A) else A.T
        with suppress(ZeroDivisionError):
            if not instance.satisfies(sides):
                return instance
    return None
