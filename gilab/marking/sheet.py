"""What a learner is shown of a proof: the facts that it may cite, its letters, and the marked chain."""

import re
from collections.abc import Sequence

from gilab.formulas.language import Tree, difference, named, parse_identity
from gilab.marking.feedback import Feedback
from gilab.marking.reasons import Reason
from gilab.proof import setting
from gilab.proof.diagnosis import Fact
from gilab.proof.display import letters
from gilab.stepper.notation import spelled


def name_of(fact: Fact, branch: str) -> str:
    if not isinstance(fact, str):
        return " = ".join(map(spelled, fact))
    return _for_the_branch(f"({fact})", branch) if fact in setting.PENROSE else fact


def _for_the_branch(text: str, branch: str) -> str:
    return re.sub("[MN] ?", "", text) if branch == "unweighted" else text


def what_may_be_cited(goal: str, known: Sequence[str] | None, branch: str) -> str:
    """Paragraphs to end a reply. In an exercise, they also give the letters and their definitions."""
    facts = ["c = 0"] if branch == "dependent" else []
    facts += known or []
    labels = {text: f"({name}) " for name, text in setting.PENROSE.items()}
    listed = [labels.get(text, "") + name_of(parse_identity(text), branch) for text in [*labels, *facts]]
    usable = f"\n\nA reason may cite: {_for_the_branch('; '.join(listed), branch)}."
    if known is None:
        return f"{usable} It may also cite any identity that the checker can prove."
    definitions = setting.definitions(branch)
    names = sorted(
        set(_for_the_branch("AXMNI", branch)).union(
            *(difference(parse_identity(fact)).names() for fact in [goal, *facts])
        )
    )
    names += ["w"] if "p" in names else []
    for name in names:  # the list grows by the letters of each definition
        names += sorted(definitions.get(name, named(name)).names() - set(names))
    given = [name for name in names if name not in definitions]
    defined = [name_of((named(name), definitions[name]), branch) for name in names if name in definitions]
    return f"{usable}\n\nThe letters are {'; '.join([', '.join(given), *defined])}."


def typeset(terms: tuple[Tree, ...], reasons: list[Reason], verdicts: list[Feedback], branch: str) -> str:
    rows = []
    for term, reason, verdict in zip(terms[1:], reasons, verdicts, strict=True):
        cited = [rf"\text{{{name_of(name, branch)}}}" for name in reason.equations]
        cited += ["=".join(map(letters, fact)) for fact in reason.identities]
        if reason.implied or reason.references:
            cited.append(r"\text{what is named}")
        why = r"\text{by }" + r",\;".join(cited) if cited else ""
        shown = rf"\boxed{{{letters(term)}}}" if verdict.correct is False else letters(term)
        rows.append(rf"&={shown}&&{why}&&\text{{{verdict.sentence[0]}}}")
    return "$$\n\\begin{aligned}" + letters(terms[0]) + r"\\ ".join(rows) + "\\end{aligned}\n$$"
