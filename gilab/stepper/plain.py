"""Text for a terminal."""

from gilab.comparison import Comparison
from gilab.equations import PenroseCheck
from gilab.matrices.text import as_text
from gilab.stepper.story import Subject


def summary(subject: Subject) -> str:
    size = "{}×{}".format(*subject.problem.A.shape)
    if isinstance(subject, Comparison):
        own = [run.program for run in (subject.wang, subject.lm) if run.program]
        sides = f"{subject.wang.title} and {subject.lm.title}".replace("and The", "and the")
        failure = "are NOT both right" if len(own) == 2 else "DISAGREE"
        verdict = "agree" if subject.agree else failure
        return f"{sides if own else 'Wang’s and the LM algorithm'} {verdict} on a {size} matrix"
    return f"{subject.title} on a {size} matrix of rank {subject.rank}"


def text(subject: Subject) -> str:
    lines = [summary(subject)]
    if isinstance(subject, Comparison):
        lines += [subject.wang.fault, subject.lm.fault]
        for step in subject.wang.steps:
            verdicts = (v for v in subject.verdicts if v.k == step.k)
            found = ", ".join(f"{v.quantity} {'same' if v.equal else 'DIFFERS'}" for v in verdicts)
            lines.append(f"k = {step.k}, {step.branch}: {found}")
        lines.append(as_text("X", subject.wang.steps[-1].values["X"]))
    else:
        lines += [subject.fault, *map(repr, subject.steps)]
    return "\n".join(filter(None, [*lines, *map(repr, subject.conditions), subject.warning]))


def penrose_text(check: PenroseCheck) -> str:
    verdicts = ", ".join(f"({name}) {'holds' if holds else 'FAILS'}" for name, holds in check.satisfied.items())
    return f"{verdicts}\n{check.rounding or check.lost_rank}".strip()
