"""Test a candidate inverse against Penrose's four equations, with weights."""

from __future__ import annotations

from typing import Any

from gilab import limits
from gilab.errors import GilabError, warn
from gilab.reading.arguments import Problem, problem
from gilab.runs import numerical_zero


class PenroseCheck:
    """`residuals` and `satisfied`, each by "1", "2", "3M" and "4N". `holds` is true if all four are."""

    def __init__(self, given: Problem) -> None:
        self.problem, arithmetic = given, given.arithmetic
        A, X = (arithmetic.matrices[name] for name in "AX")  # type: ignore[attr-defined]
        XA, MAX = X @ A, given.M @ A @ X
        NXA = given.N @ XA
        sides = {"1": (A @ XA, A), "2": (XA @ X, X), "3M": (MAX.H, MAX), "4N": (NXA.H, NXA)}
        self.values = {name: left - right for name, (left, right) in sides.items()}
        if arithmetic.exact:
            self.tolerance = 0.0
            self.satisfied = {name: residual.is_zero() for name, residual in self.values.items()}
            if doubt := numerical_zero(arithmetic):
                warn(doubt)
        else:
            # The allowance comes from A alone: a wild X must not be able to excuse itself.
            field: Any = arithmetic
            condition = field.decompose(A, given.M, given.N)[1].condition
            self.tolerance = min(1000 * condition * max(field.precision.values()), 0.01)
            self.satisfied = {
                name: self.values[name].relative_to(*sides[name]) <= self.tolerance for name in sides
            }
        self.holds = all(self.satisfied.values())

    @property
    def residuals(self) -> dict[str, Any]:
        """The left side of each equation minus its right side."""
        return {name: residual.export() for name, residual in self.values.items()}

    def __bool__(self) -> bool:
        return self.holds

    def __repr__(self) -> str:
        from gilab.display.plain import penrose_text

        return penrose_text(self)

    def _repr_markdown_(self) -> str:
        from gilab.display.stored import penrose_markdown

        return penrose_markdown(self)


def penrose(A: Any, X: Any, M: Any = None, N: Any = None, *, arithmetic: str | None = None) -> PenroseCheck:
    """Check (1) A X A = A, (2) X A X = X, (3M) (M A X)* = M A X and (4N) (N X A)* = N X A.

    In floating point an equation holds when its relative residual is within 1000 κ ε. That asks more than an
    accurate X: a recursion's result can fail it when κ is large, where that of `pinv` passes.

    >>> penrose("1 1", "1; 0").satisfied
    {'1': True, '2': True, '3M': True, '4N': False}
    """
    if X is None:
        raise GilabError("X: expected a matrix, not None")
    given = problem(A, M, N, X=X, arithmetic=arithmetic)
    side = max(given.A.shape)
    most = limits.EXACT_STEP_ENTRIES if given.arithmetic.exact else limits.FLOAT_ENTRIES
    limits.require(side * side, most, f"the number of entries in the {side}×{side} residual")
    return PenroseCheck(given)
