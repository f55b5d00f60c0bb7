"""Set Wang's steps beside the LM steps, and judge each pair of quantities."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from gilab import algorithms
from gilab.conditions import Condition
from gilab.errors import warn
from gilab.reading.arguments import problem
from gilab.runs import Run, Walkthrough, weighted_run
from gilab.steps import Step

PAIRS = {  # Wang's name, and the LM name for the same thing
    "d": "v",
    "c": "d",
    "p": "p",
    "delta": "denominator",
    "numerator": "numerator",
    "b_star": "b_star",
    "X": "X",
}


@dataclass(frozen=True)
class Verdict:
    """Whether a `quantity`, under Wang's name for it or "branch", is the same on both sides at step `k`.

    `difference` is relative, in floating point, and None in exact arithmetic.
    """

    k: int
    quantity: str
    equal: bool
    difference: float | None = None


class Comparison(Walkthrough):
    """Two runs on one problem: `wang`, `lm`, their `verdicts`, and whether they `agree` in all of them."""

    def __init__(self, wang: Run, lm: Run) -> None:
        self.wang, self.lm, self.problem = wang, lm, wang.problem
        self.tolerance = min(wang.allowed_error, 0.01)
        self.verdicts = tuple(v for pair in zip(wang.steps, lm.steps, strict=True) for v in self._judge(*pair))
        self.agree = all(verdict.equal for verdict in self.verdicts)
        self.warning = wang.warning or lm.warning

    @property
    def conditions(self) -> tuple[Condition, ...]:
        return self.wang.conditions

    @property
    def disagreements(self) -> tuple[Verdict, ...]:
        return tuple(verdict for verdict in self.verdicts if not verdict.equal)

    def _judge(self, left: Step, right: Step) -> Iterator[Verdict]:
        yield Verdict(left.k, "branch", left.independent == right.independent)
        for name, other in PAIRS.items():
            ours: Any = left.values.get(name)
            theirs: Any = right.values.get(other)
            if ours is None or theirs is None:
                if ours is not theirs:
                    yield Verdict(left.k, name, False)
            elif self.problem.arithmetic.exact:
                yield Verdict(left.k, name, (ours - theirs).is_zero())
            else:
                difference = (ours - theirs).relative_to(ours, theirs, self.wang.natural_size(left, name))
                yield Verdict(left.k, name, difference <= self.tolerance, difference)


def compare(
    A: Any,
    M: Any = None,
    N: Any = None,
    *,
    arithmetic: str | None = None,
    tol: float | None = None,
    as_printed: bool = False,
) -> Comparison:
    """Run Wang's algorithm and the LM algorithm on one problem, and compare them quantity by quantity.

    In floating point, equal means within 1000 κ ε, where κ is the weighted condition number.

    >>> both = compare("1 2 0; 1 2 1", N="2 1 0; 1 2 1; 0 1 2")
    >>> both.agree, both.wang.step(3).c == both.lm.step(3).d
    (True, True)
    """
    given = problem(A, M, N, arithmetic=arithmetic, tol=tol, as_printed=as_printed)
    both = Comparison(
        *(weighted_run(name, getattr(algorithms, name), given, quiet=True) for name in ("wang", "lm"))
    )
    if both.warning:
        warn(both.warning)
    return both
