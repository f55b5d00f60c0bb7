"""The same formulas in numbers: the blackboard example, and small instances that may refute an identity."""

import random
from collections.abc import Iterator
from itertools import product
from typing import TypeAlias

import sympy as sp

from gilab.core.formulas.language import Identity, difference, evaluate, parse, parse_identity
from gilab.core.proof import setting
from gilab.core.runs import pinv

Value: TypeAlias = sp.Matrix | sp.Rational  # a number stands for that multiple of any identity matrix


class Instance:
    """Numbers for step k: the first k columns, both weights, and any X in the place of X_{k−1}."""

    def __init__(self, A_k: sp.Matrix, M: sp.Matrix, N_k: sp.Matrix, X: sp.Matrix, branch: str) -> None:
        identity = sp.eye(A_k.cols)
        self.given = dict(A=A_k[:, :-1], a=A_k[:, -1:], M=M)
        self.given |= dict(N=N_k[:-1, :-1], l=N_k[:-1, -1:], n=N_k[-1:, -1:], X=X)
        self.values = self.given | {"E": identity[:, :-1], "e": identity[:, -1:]}
        self.definitions = setting.definitions(branch) | {"Y": parse("X")}

    def name(self, name: str) -> Value:
        if name not in self.values:
            self.values[name] = evaluate(self.definitions[name], self)
        return self.values[name]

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

    def quotient(self, top: Value, bottom: Value) -> Value:
        return self.times(self.inverse(bottom), top)

    def adjoint(self, value: Value) -> Value:
        return value.adjoint()

    def inverse(self, value: Value) -> Value:
        if not value.is_Matrix:
            return 1 / value
        if value.det().expand() == 0:
            raise ZeroDivisionError
        return value.inv().expand()

    def both_sides(self, sides: Identity) -> list[sp.Matrix]:
        left, right = (evaluate(side, self) for side in sides)
        # Adding a zero of the other side's shape writes I in full.
        found = self.plus(left, right * 0), self.plus(right, left * 0)
        return [x if x.is_Matrix else sp.Matrix([x]) for x in found]

    def relevant(self, sides: Identity) -> dict[str, sp.Matrix]:
        """The given matrices that a reader needs, to check the identity and Penrose's equations."""
        simple = difference(sides).names() <= set("AXYMNI")
        return {name: x for name, x in self.given.items() if len(x) and (name in "AXMN" or not simple)}

    def satisfies(self, sides: Identity) -> bool:
        left, right = self.both_sides(sides)
        return left == right


def instances(branch: str, without: frozenset[str]) -> Iterator[Instance]:
    """Small instances, the simplest first, each checked against the hypotheses that are not withheld."""
    source = random.Random(0)
    required = [text for name, text in setting.PENROSE.items() if name not in without]
    required += [text for _, text in setting.ASSUMED.get(branch, [])]

    def draw(m: int, n: int, unit: sp.Expr) -> sp.Matrix:
        def part() -> int:
            return (1, 1, 2, -1)[int(source.random() * 4)]

        return sp.Matrix(m, n, lambda i, j: part() + unit * part())

    def weight(n: int, unit: sp.Expr) -> sp.Matrix:
        B = draw(1, n, unit) if unit else draw(1, n, unit).applyfunc(sp.sign)
        return (B.H * B + sp.eye(n)).expand()

    sizes: tuple[tuple[int, int, int], ...] = ((1, 2, 1), (2, 2, 1), (2, 1, 1), (3, 3, 2))
    if branch in setting.NO_EARLIER_COLUMNS:
        sizes = ((1, 0, 0), (2, 0, 0), (3, 0, 0))
    columns = ("dependent", "any", "dependent", "any", "zero")
    for unit, (m, n, rank), column in product((0, sp.I), sizes, columns):
        A, M, N_k = (draw(m, rank, unit) * draw(rank, n, unit)).expand(), weight(m, unit), weight(n + 1, unit)
        if branch == "unweighted":
            M, N_k = sp.eye(m), sp.diag(sp.eye(n), N_k[-1, -1])
        a = {
            "dependent": A[:, :1] * 2 if n else sp.ones(m, 1),
            "any": draw(m, 1, unit),
            "zero": sp.zeros(m, 1),
        }[column]
        N = N_k[:-1, :-1]
        X = pinv(A, M, N) if n else A.T
        if n and (
            "4N" in without or "3M" in without
        ):  # the inverse for another weight lacks just that equation
            X = pinv(A, weight(m, unit) if "3M" in without else M, weight(n, unit) if "4N" in without else N)
        extra = (sp.eye(n) - X * A) * draw(n, m, unit) * (sp.eye(m) - A * X) if "2" in without else X * 0
        candidates = [(X + extra).expand()]
        if "1" in without:
            candidates += [X * 0, X * 2]
        for candidate in candidates:
            instance = Instance(A.row_join(a * int(branch != "zero")), M, N_k, candidate, branch)
            nonzero = {"independent": "c", "first": "a"}.get(branch)
            if nonzero and not any(instance.name(nonzero)):
                continue
            if all(instance.satisfies(parse_identity(text)) for text in required):
                yield instance


def counterexample(sides: Identity, branch: str, without: frozenset[str]) -> Instance | None:
    for instance in instances(branch, without):
        try:
            if not instance.satisfies(sides):
                return instance
        except ZeroDivisionError:
            continue
    return None
