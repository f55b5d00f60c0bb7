"""Test a candidate inverse against Penrose's four equations, with weights."""

from functools import cached_property

from gilab import algorithms
from gilab.errors import GilabError
from gilab.matrices import limits
from gilab.matrices.copies import how_rounded
from gilab.matrices.reading.arguments import Problem
from gilab.runs import Run
from gilab.steps import Exported


class PenroseCheck:
    """`residuals` and `satisfied`, each by "1", "2", "3M" and "4N". `holds` is true if all four are."""

    def __init__(self, given: Problem) -> None:
        self.problem, arithmetic = given, given.arithmetic
        A, X = given.A, arithmetic.matrices["X"]
        side = max(A.shape)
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
        if not self.holds:
            arithmetic.keep()  # `rounding` looks at the matrices later

    @cached_property
    def rounding(self) -> str:
        """A sentence if X fails only because it is the true inverse copied to a few digits, or else ""."""
        given, arithmetic = self.problem, self.problem.arithmetic
        if self.holds or not arithmetic.numeric:
            return ""
        try:
            inverse, _ = arithmetic.pinv(given.A, given.M, given.N)
            if inverse is None:
                inverse = Run(algorithms.wang, given).steps[-1].values["X"]
            return how_rounded(inverse, arithmetic)
        except GilabError:  # the inverse is too large to find, so nothing is claimed
            return ""

    @property
    def residuals(self) -> dict[str, Exported]:
        """The left side of each equation minus its right side."""
        return {name: residual.export() for name, residual in self.values.items()}

    def __bool__(self) -> bool:
        return self.holds
