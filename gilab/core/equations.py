"""Test a candidate inverse against Penrose's four equations, with weights."""

from typing import Any

from gilab.core import limits
from gilab.core.reading.arguments import Problem


class PenroseCheck:
    """`residuals` and `satisfied`, each by "1", "2", "3M" and "4N". `holds` is true if all four are."""

    def __init__(self, given: Problem) -> None:
        self.problem, arithmetic = given, given.arithmetic
        A, X, side = given.A, arithmetic.matrices["X"], max(given.A.shape)
        most = limits.EXACT_STEP_ENTRIES if arithmetic.exact else limits.FLOAT_ENTRIES
        limits.require(side * side, most, f"the number of entries in the {side}×{side} residual")
        XA, MAX = X @ A, given.M @ A @ X
        NXA = given.N @ XA
        sides = {"1": (A @ XA, A), "2": (XA @ X, X), "3M": (MAX.H, MAX), "4N": (NXA.H, NXA)}
        self.values = {name: left - right for name, (left, right) in sides.items()}
        # The allowance comes from A alone: a wild X must not be able to excuse itself.
        allowed = arithmetic.allowed_residual(given.M, given.N)
        self.satisfied = {name: self.values[name].relative_to(*sides[name]) <= allowed for name in sides}
        self.holds = all(self.satisfied.values())
        self.warning = arithmetic.doubt()

    @property
    def residuals(self) -> dict[str, Any]:
        """The left side of each equation minus its right side."""
        return {name: residual.export() for name, residual in self.values.items()}

    def __bool__(self) -> bool:
        return self.holds
