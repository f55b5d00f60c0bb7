"""The user's own function as a side of a comparison: run it, and hold each of its values to the algorithm's."""

from collections.abc import Iterator
from dataclasses import replace

from gilab.catalogue import LM, WANG
from gilab.comparison import PAIRS, WANGS_NAME, Verdict, in_order, judged
from gilab.marking.working import slip_behind
from gilab.marking.yields import Program, Yielded, in_one_arithmetic, yielded
from gilab.matrices import Condition, Matrix
from gilab.matrices.reading.arguments import Problem
from gilab.stepper.shown import ShownComparison, ShownRun
from gilab.steps import Step

WRITTEN = {"branch": "the branch", "numerator": "the numerator", "b_star": "b*", "delta": "δ"}


class OwnRun(ShownRun):
    """What a function yielded, beside the `reference` run of the algorithm that it stands in for."""

    def __init__(self, reference: ShownRun, found: Yielded) -> None:
        vars(self).update(vars(reference), _reference=reference, program=found.name)
        self.steps = tuple(self._step(k, branch) for k, branch in enumerate(found.branches, 1))
        self.rank = sum(step.independent for step in self.steps)
        self.faults = in_order(verdict for verdict in self._verdicts() if not verdict.equal)
        self.fault = self._explained(self.faults[0]) if self.faults else ""

    @property
    def conditions(self) -> tuple[Condition, ...]:
        return self.reference.conditions

    def _value(self, k: int, name: str) -> Matrix | None:
        return self.problem.arithmetic.matrices.get(Yielded.key(self.algorithm, k, name))

    def _step(self, k: int, independent: bool | None) -> Step:
        true = self.reference.step(k)
        values = {name: value for name in true.values if (value := self._value(k, name))}
        return type(true)(k, self._branch(k) if independent is None else independent, **values)

    def _branch(self, k: int) -> bool:
        """By the function's residual, or else by the one that follows from its last X."""
        A, name, true = self.problem.A, self.method.residual, self.reference.step(k)
        X = self._value(k - 1, "X")
        if X is None:
            return true.independent
        residual = self._value(k, name) or A.column(k) - A.columns(k - 1) @ (X @ A.column(k))
        if judged(self.reference, k, name, residual, true.values[name]).equal:  # which allows for rounding
            return true.independent
        return not self.problem.arithmetic.is_zero(residual)

    def _verdicts(self) -> Iterator[Verdict]:
        for step, true in zip(self.steps, self.reference.steps, strict=True):
            yield Verdict(step.k, "branch", step.independent == true.independent)
            for name, value in step.values.items():
                verdict = judged(self.reference, step.k, name, value, true.values[name])
                yield replace(verdict, quantity=WANGS_NAME.get(name, name)) if self.method is LM else verdict

    def _explained(self, fault: Verdict) -> str:
        name = PAIRS.get(fault.quantity, fault.quantity) if self.method is LM else fault.quantity
        where = (
            f"✗ The function {self.program} first goes wrong at column {fault.k}, {WRITTEN.get(name, name)}."
        )
        if name == "branch":
            return f"{where} That column is {self.reference.step(fault.k).branch}."
        values = self.step(fault.k).values
        slip = slip_behind(self.reference, fault.k, name, values[name], known=values)
        return f"{where} {slip}".strip()


class OwnComparison(ShownComparison):
    """A pair that lacks a value is not compared. A wrong value is a disagreement, whatever stands beside it."""

    def _judge(self, left: Step, right: Step) -> Iterator[Verdict]:
        given = {"branch"} | {name for name in left.values if PAIRS.get(name) in right.values}
        verdicts = {
            verdict.quantity: verdict for verdict in super()._judge(left, right) if verdict.quantity in given
        }
        for run in (self.wang, self.lm):
            if isinstance(run, OwnRun):
                verdicts |= {fault.quantity: fault for fault in run.faults if fault.k == left.k}
        yield from verdicts.values()


def compare_programs(given: Problem, wang: Program | None, lm: Program | None) -> OwnComparison:
    sides = {WANG: wang, LM: lm}
    found = {
        method: yielded(program, ShownRun(method.recursion, given))
        for method, program in sides.items()
        if program is not None
    }
    given = in_one_arithmetic(given, list(found.values()))
    runs = []
    for method in sides:
        run: ShownRun = ShownRun(method.recursion, given)
        runs.append(OwnRun(run, found[method]) if method in found else run)
    return OwnComparison(*runs)
