"""Text for a terminal."""

from gilab.comparison import Comparison
from gilab.equations import PenroseCheck
from gilab.matrices.text import as_text
from gilab.stepper.story import Subject


def summary(subject: Subject) -> str:
    size = "{}×{}".format(*subject.problem.A.shape)
    if isinstance(subject, Comparison):
        return f"Wang’s and the LM algorithm {'agree' if subject.agree else 'DISAGREE'} on a {size} matrix"
    return f"{subject.method.title} on a {size} matrix of rank {subject.rank}"


def text(subject: Subject) -> str:
    lines = [summary(subject)]
    if isinstance(subject, Comparison):
        for step in subject.wang.steps:
            verdicts = (v for v in subject.verdicts if v.k == step.k)
            found = ", ".join(f"{v.quantity} {'same' if v.equal else 'DIFFERS'}" for v in verdicts)
            lines.append(f"k = {step.k}, {step.branch}: {found}")
        lines.append(as_text("X", subject.wang.steps[-1].values["X"]))
    else:
        lines += map(repr, subject.steps)
    return "\n".join(filter(None, [*lines, *map(repr, subject.conditions), subject.warning]))


def penrose_text(check: PenroseCheck) -> str:
    verdicts = ", ".join(f"({name}) {'holds' if holds else 'FAILS'}" for name, holds in check.satisfied.items())
    return f"{verdicts}\n{check.rounding}".strip()
