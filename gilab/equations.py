"""Test a candidate inverse against Penrose's four equations, with weights."""

from functools import cached_property

from gilab import algorithms
from gilab.errors import GilabError
from gilab.matrices import Matrix, limits
from gilab.matrices.reading.arguments import Problem
from gilab.runs import Run
from gilab.steps import Exported


class PenroseCheck:
    """`residuals` and `satisfied`, each by "1", "2", "3M" and "4N". `holds` is true if all four are."""

    lost_rank = ""  # a sentence, if that alone is why (1) fails

    def __init__(self, given: Problem) -> None:
        self.problem, arithmetic = given, given.arithmetic
        arithmetic.keep()  # the residuals are worked out when they are asked for
        A, X = given.A, arithmetic.matrices["X"]
        m, n = A.shape
        # Of X A and A X only the smaller is formed, so that tall data cost what the data cost.
        small = X @ A if m >= n else A @ X
        AXA, XAX = (A @ small, small @ X) if m >= n else (small @ A, X @ small)
        MAX, NXA = arithmetic.compressed(given.M @ A, X), arithmetic.compressed(given.N @ X, A)
        sides = {"1": (AXA, A), "2": (XAX, X), "3M": (MAX.H, MAX), "4N": (NXA.H, NXA)}
        # The allowance comes from A alone: a wild X must not be able to excuse itself.
        allowed, rank = arithmetic.allowance(given.M, given.N)
        self.satisfied = {
            name: (left - right).relative_to(left, right) <= allowed for name, (left, right) in sides.items()
        }
        # A small singular value that X ignores leaves only a small residual, but it lowers the trace by 1.
        if rank and self.satisfied["1"]:
            trace = abs(small.export().trace())
            if trace < rank - 0.5:
                self.satisfied["1"] = False
                self.lost_rank = f"A has rank {rank}, but the trace of X A shows that X has rank {trace:.0f}."
        self.holds = all(self.satisfied.values())
        self.warning = arithmetic.doubt()

    @cached_property
    def values(self) -> dict[str, Matrix]:
        given, side = self.problem, max(self.problem.A.shape)
        most = limits.EXACT_STEP_ENTRIES if given.arithmetic.exact else limits.FLOAT_ENTRIES
        limits.require(side * side, most, f"the number of entries in the {side}×{side} residual")
        A, X = given.A, given.arithmetic.matrices["X"]
        XA = X @ A
        MAX, NXA = given.M @ A @ X, given.N @ XA
        return {"1": A @ XA - A, "2": XA @ X - X, "3M": MAX.H - MAX, "4N": NXA.H - NXA}

    @cached_property
    def rounding(self) -> str:
        """A sentence if X fails only because it is the true inverse copied to a few digits, or else ""."""
        given, arithmetic = self.problem, self.problem.arithmetic
        if self.holds or self.lost_rank or not arithmetic.numeric:
            return ""
        from gilab.matrices.copies import how_rounded  # which a comparison does without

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
