"""Set Wang's steps beside the LM steps, and judge each pair of quantities."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from gilab.catalogue import ALGORITHMS, LM, WANG
from gilab.matrices import Condition, Matrix
from gilab.matrices.reading.arguments import Problem
from gilab.runs import Run
from gilab.steps import LMStep, Step, WangStep

PAIRS = {  # Wang's name, and the LM name for the same thing
    "d": "v",
    "c": "d",
    "p": "p",
    "delta": "denominator",
    "numerator": "numerator",
    "b_star": "b_star",
    "X": "X",
}
WANGS_NAME = {other: name for name, other in PAIRS.items()}
LOOSEST = 0.01  # no relative difference above this passes for rounding
COMPUTED = ("d", "c", "branch", "w", "p", "q", "U", "delta", "numerator", "b_star", "X")  # in this order


@dataclass(frozen=True)
class Verdict:
    """Whether a `quantity`, under Wang's name for it or "branch", is the same on both sides at step `k`.

    `difference` is relative, in floating point, and None in exact arithmetic.
    """

    k: int
    quantity: str
    equal: bool
    difference: float | None = None


def judged(run: Run, k: int, name: str, x: Matrix, y: Matrix) -> Verdict:
    """Are x and y the same, as two values for this quantity of the run?"""
    if run.problem.arithmetic.exact:
        return Verdict(k, name, run.problem.arithmetic.is_zero(x - y))
    difference = (x - y).relative_to(x, y, run.natural_size(run.step(k), name))
    return Verdict(k, name, difference <= min(run.allowed_error, LOOSEST), difference)


def in_order(verdicts: Iterable[Verdict]) -> tuple[Verdict, ...]:
    return tuple(sorted(verdicts, key=lambda verdict: (verdict.k, COMPUTED.index(verdict.quantity))))


class Comparison:
    """Two runs on one problem: `wang`, `lm`, their `verdicts`, and whether they `agree` in all of them."""

    def __init__(self, wang: Run[WangStep], lm: Run[LMStep]) -> None:
        self.wang, self.lm, self.problem = wang, lm, wang.problem
        self.tolerance = min(wang.allowed_error, LOOSEST)
        self.verdicts = tuple(v for pair in zip(wang.steps, lm.steps, strict=True) for v in self._judge(*pair))
        self.agree = all(verdict.equal for verdict in self.verdicts)
        self.warning = wang.warning or lm.warning

    @property
    def conditions(self) -> tuple[Condition, ...]:
        return self.wang.conditions

    @property
    def disagreements(self) -> tuple[Verdict, ...]:
        """In the order of computing, so the first is where things first go wrong."""
        return in_order(verdict for verdict in self.verdicts if not verdict.equal)

    def _judge(self, left: Step, right: Step) -> Iterator[Verdict]:
        yield Verdict(left.k, "branch", left.independent == right.independent)
        for name, other in PAIRS.items():
            ours, theirs = left.values.get(name), right.values.get(other)
            if ours is None or theirs is None:
                if ours is not theirs:
                    yield Verdict(left.k, name, False)
            else:
                yield judged(self.wang.reference, left.k, name, ours, theirs)


def solved(algorithm: str, given: Problem) -> Run | Comparison:
    """A run of the algorithm that a menu or an option names, or for "compare" one of each."""
    if algorithm == "compare":
        return Comparison(Run(WANG.recursion, given), Run(LM.recursion, given))
    return Run(ALGORITHMS[algorithm].recursion, given)
