"""Run an algorithm on a problem, and keep every step."""

from collections.abc import Iterator
from functools import cached_property
from typing import Generic, TypeVar, cast

from gilab import algorithms
from gilab.catalogue import ALGORITHMS, BORDERING, Algorithm, Recursion
from gilab.errors import GilabError
from gilab.matrices import Condition, Matrix, limits
from gilab.matrices.reading.arguments import Problem
from gilab.steps import Exported, Step
from gilab.waiting import IN_FLOATS, with_progress

S = TypeVar("S", bound=Step, covariant=True)  # the kind of step that an algorithm takes


def steps_of(recursion: Recursion, given: Problem) -> Iterator[Step]:
    """The steps as they come, with a progress bar if they are slow."""
    arithmetic = given.arithmetic
    weights = (given.M, given.column_weight()) if recursion in (algorithms.wang, algorithms.lm) else ()
    advice = IN_FLOATS if arithmetic.exact and arithmetic.numeric else ""
    return with_progress(recursion(given.A, *weights, arithmetic), given.A.shape[1], "Column", advice=advice)


class Run(Generic[S]):
    """The steps of one algorithm. `warning` says what is doubtful."""

    steps: tuple[S, ...]
    program = ""  # the name of the user's own function, if the steps are that function's
    fault = ""  # where that function first goes wrong

    def __init__(self, recursion: Recursion, given: Problem) -> None:
        (m, n), arithmetic = given.A.shape, given.arithmetic
        way_out = "pinv keeps no steps, and takes larger matrices."
        most = limits.EXACT_STEP_ENTRIES if arithmetic.exact else limits.FLOAT_STEP_ENTRIES
        limits.require(n, limits.COLUMNS, "the number of columns", way_out)
        limits.require(m * n * (n + 1) // 2, most, "the number of entries in all the steps", way_out)
        arithmetic.keep()
        self.algorithm, self.problem = recursion.__name__, given
        self.steps = tuple(cast(Iterator[S], steps_of(recursion, given)))
        self.rank = sum(step.independent for step in self.steps)
        X, branches = self.steps[-1].values["X"], [step.independent for step in self.steps]
        if self.method is BORDERING:
            self.warning, self.allowed_error = arithmetic.audit_inverse(X)
        else:
            self.warning, self.allowed_error = arithmetic.audit(given.M, given.N, X, branches)
        self.warning = self.warning or given.doubt(X, self.rank)

    @property
    def method(self) -> Algorithm:
        """The record of the algorithm. A run holds only its name, and so does a pickled run."""
        return ALGORITHMS[self.algorithm]

    @property
    def reference(self) -> "Run":
        """The algorithm's own run on this problem."""
        return vars(self).get("_reference", self)

    @property
    def title(self) -> str:
        return f"The function {self.program}" if self.program else self.method.title

    @property
    def X(self) -> Exported:
        """The inverse: a SymPy matrix, or a NumPy array in floating point."""
        return self.steps[-1].X

    def step(self, k: int) -> S:
        """Step k, counted from 1 as in the paper."""
        if not hasattr(k, "__index__") or not 1 <= k <= len(self.steps):
            raise GilabError(f"k runs from 1 to {len(self.steps)}, so there is no step {k!r}")
        return self.steps[k - 1]

    @cached_property
    def conditions(self) -> tuple[Condition, ...]:
        """Where a symbolic result holds: what is taken as real, what the weights need, where the rank drops."""
        return self.problem.arithmetic.conditions([step.values["X"] for step in self.steps])

    def natural_size(self, step: Step, name: str) -> Matrix:
        """What to measure a float against. Its own size will not do, if it is zero but for rounding."""
        one, values = self.problem.arithmetic.one(), step.values
        if name == self.method.residual:
            return self.problem.A
        if name in (self.method.coordinates, "p"):
            return one
        if name == "numerator":
            return values["X"] / (one / (values.get("delta") or values["denominator"]))
        return values["X" if name == "b_star" else name]
