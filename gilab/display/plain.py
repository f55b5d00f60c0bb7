"""Text for a terminal."""

from typing import Any

from gilab.comparison import Comparison
from gilab.display.formulas import TITLES
from gilab.display.tex import BULKIEST, MOST
from gilab.equations import PenroseCheck
from gilab.steps import Step


def _value(name: str, value: Any) -> str:
    m, n = value.shape
    if max(m, n) > MOST or (value.field.exact and value.bulk() * n > BULKIEST):
        return f"  {name} = ({m}×{n}, too large to print here)"
    rows = [[str(x) if value.field.exact else f"{x:.6g}" for x in row] for row in value.export().tolist()]
    if n == 1:
        return f"  {name} = " + (rows[0][0] if m == 1 else f"column({', '.join(row[0] for row in rows)})")
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ("[" + "  ".join(map(str.rjust, row, widths)) + "]" for row in rows)
    return f"  {name} = " + f"\n{' ' * (len(name) + 5)}".join(lines)


def step_text(step: Step) -> str:
    branch = (
        "" if type(step).__name__ == "BorderingStep" else ", independent" if step.independent else ", dependent"
    )
    values = (_value(name, value) for name, value in step.values.items() if name != "w")
    return "\n".join([f"k = {step.k}{branch}", *values])


def summary(subject: Any) -> str:
    size = "{}×{}".format(*subject.problem.A.shape)
    if isinstance(subject, Comparison):
        return f"Wang’s and the LM algorithm {'agree' if subject.agree else 'DISAGREE'} on a {size} matrix"
    return f"{TITLES[subject.algorithm]} on a {size} matrix of rank {subject.rank}"


def text(subject: Any) -> str:
    lines = [summary(subject)]
    if isinstance(subject, Comparison):
        for step in subject.wang.steps:
            found = (
                f"{v.quantity} {'same' if v.equal else 'DIFFERS'}" for v in subject.verdicts if v.k == step.k
            )
            lines.append(
                f"k = {step.k}, {'independent' if step.independent else 'dependent'}: {', '.join(found)}"
            )
        lines.append(_value("X", subject.wang.steps[-1].values["X"]))
    else:
        lines += map(step_text, subject.steps)
    return "\n".join(filter(None, [*lines, *map(repr, subject.conditions), subject.warning]))


def penrose_text(check: PenroseCheck) -> str:
    return ", ".join(f"({name}) {'holds' if holds else 'FAILS'}" for name, holds in check.satisfied.items())
