"""A learner's proof: a chain of equalities, with one reason for each link."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise

from gilab.core.errors import GilabError
from gilab.core.formulas.language import Identity, Tree, branches, parse_chain, parse_identity, rebuilt
from gilab.core.proof import setting
from gilab.core.proof.checking import Goal, prove
from gilab.core.proof.instances import counterexample
from gilab.teaching.display.formulas import spelled
from gilab.teaching.display.proofs import letters
from gilab.teaching.marking.answers import Feedback

NOTHING = frozenset[str]()
FREE = {"", "c≠0", "c!=0", "independent"}
SPELLINGS = {name.lower().replace(" ", ""): name for name in setting.CITED} | {"3": "3M", "4": "4N"}


@dataclass(frozen=True)
class Reason:
    """One hypothesis, or one cited identity, or neither."""

    hypothesis: str = ""
    fact: Identity | None = None

    def gives(self, goal: Goal) -> bool:
        return goal.follows([self.hypothesis], [self.fact] if self.fact else []) is not None

    def label(self, branch: str) -> str:
        if self.fact:
            return " = ".join(map(spelled, self.fact))
        name = self.hypothesis[:1] if branch == "unweighted" else self.hypothesis
        return f"({name})" if self.hypothesis in setting.PENROSE else self.hypothesis


def _hypotheses(branch: str) -> list[str]:
    assumed = [name for name, _ in setting.ASSUMED.get(branch, [])]
    return [name for name in setting.CITED if name in setting.PENROSE or name in assumed]


def _reason(given: object, branch: str) -> Reason:
    text = re.sub(r"^\((\d\w?)\)$", r"\1", str(given).replace(" ", "").lower())
    name = "c = 0" if text in ("dependent", "branch") else SPELLINGS.get(text)
    if name in _hypotheses(branch):
        return Reason(name)
    if name == "c = 0":
        raise GilabError('c = 0 holds only for a dependent column. For check_proof, add branch="dependent".')
    if text in FREE or text.startswith(("def", "block")):
        return Reason()
    if not isinstance(given, str) or "=" not in text:
        last = '"3", "4"' if branch == "unweighted" else '"3M", "4N"'
        raise GilabError(f'give one reason: "1", "2", {last}, an identity, or "" for none, not {given!r:.40}')
    fact = parse_identity(given)
    Goal(fact, branch)  # refuses a wrong shape
    return Reason(fact=fact)


def _reordered(tree: Tree) -> Iterator[Tree]:
    """The tree with the two halves of one starred product exchanged, in every way."""
    if tree[0] == "adjoint" and tree[1][0] == "group" and tree[1][1][0] == "product":
        factors = tree[1][1][1:]
        for i in range(1, len(factors)):
            yield "adjoint", ("group", ("product", *factors[i:], *factors[:i]))
    below = branches(tree)
    for i, branch in enumerate(below):
        yield from (rebuilt(tree, [*below[:i], changed, *below[i + 1 :]]) for changed in _reordered(branch))


class Chain:
    def __init__(self, text: str, by: Sequence[object] | str, branch: str) -> None:
        self.branch, self.terms = branch, parse_chain(text)
        self.links: list[Identity] = list(pairwise(self.terms))
        by = by if isinstance(by, list | tuple) else [by]
        if len(by) != len(self.links):
            raise GilabError(
                f"each equals sign needs one reason, but the chain has {len(self.links)} and the list has "
                f'{len(by)}. Write "" for a link that needs none.'
            )
        self.reasons, self.goals = [], []
        for number, (link, reason) in enumerate(zip(self.links, by, strict=True), 1):
            try:
                self.reasons.append(_reason(reason, branch))
                self.goals.append(Goal(link, branch))
            except GilabError as error:
                fault = str(error).replace("k−1", "n") if branch == "unweighted" else error
                raise GilabError(f"link {number}: {fault}") from None

    def mark(self) -> Feedback:
        for i in range(len(self.links)):
            if (fault := self._fault(i)) is not None:
                return Feedback(False, f"Link {i + 1} {fault.message}", fault.evidence, self.typeset(i))
        done = "The link follows" if len(self.links) == 1 else f"Each of the {len(self.links)} links follows"
        return Feedback(True, f"Proved. {done} from its reason.", shown=self.typeset(len(self.links)))

    def _fault(self, i: int) -> Feedback | None:
        link, goal, reason, branch = self.links[i], self.goals[i], self.reasons[i], self.branch
        sound = not reason.fact or prove(reason.fact, branch, NOTHING)[0]
        if sound and reason.gives(goal):
            return None
        true = prove(link, branch, NOTHING)[0]
        star = " Does a star keep the order of a product?" if sound and self._unreversed(link, reason) else ""
        if not true and (instance := counterexample(link, branch, NOTHING)):
            left, right = instance.both_sides(link)
            evidence = instance.relevant(link) | {"left": left, "right": right}
            return Feedback(
                False, f"is false.{star} Here is a counterexample, which meets every hypothesis.", evidence
            )
        if reason.fact and not sound:
            verdict = "false" if counterexample(reason.fact, branch, NOTHING) else "beyond the checker"
            return Feedback(False, f"cites {reason.label(branch)}, which is {verdict}. What else would do?")
        if not true:
            return Feedback(False, "is not proved, though no counterexample was found. Can you split it?")
        if any(Reason(name).gives(goal) for name in _hypotheses(branch)):
            cited = reason.label(branch) or "the definitions alone"
            return Feedback(
                False, f"is true, but for another reason: it does not follow from {cited}. What changed?"
            )
        question = star or " What lies in between?"
        return Feedback(False, f"is true, but too large a leap: no single reason gives it.{question}")

    def _unreversed(self, link: Identity, reason: Reason) -> bool:
        """Would the link follow if a starred product were the other way round?"""
        for one, other in (link, link[::-1]):
            for changed in _reordered(one):
                with suppress(GilabError):  # the shapes may no longer fit
                    if reason.gives(Goal((changed, other), self.branch)):
                        return True
        return False

    def typeset(self, checked: int) -> str:
        """The links after a bad one are left unmarked."""
        rows = []
        for i, (term, reason) in enumerate(zip(self.terms[1:], self.reasons, strict=True)):
            why = (
                "=".join(map(letters, reason.fact)) if reason.fact else rf"\text{{{reason.label(self.branch)}}}"
            )
            why = rf"\text{{by }}{why}" if reason != Reason() else ""
            verdict = "✓" if i < checked else "✗" if i == checked else ""
            shown = rf"\boxed{{{letters(term)}}}" if i == checked else letters(term)
            rows.append(rf"&={shown}&&{why}&&\text{{{verdict}}}")
        return "$$\n\\begin{aligned}" + letters(self.terms[0]) + r"\\ ".join(rows) + "\\end{aligned}\n$$"


@dataclass(frozen=True)
class Proof:
    """An exercise: prove the `goal`. The `known` identities have been proved before it, and may be cited."""

    goal: str
    branch: str = ""
    known: Sequence[str] = ()

    def mark(self, answer: object) -> Feedback:
        if not isinstance(answer, tuple | list) or len(answer) != 2:
            return Feedback(False, "Give the chain and the list of its reasons, as a pair.")
        chain, sides = Chain(answer[0], answer[1], self.branch), parse_identity(self.goal)
        ends = chain.terms[0], chain.terms[-1]
        if not any(all(map(self._same, ends, order)) for order in (sides, sides[::-1])):
            wrong = 1 if self._same(ends[0], sides[0]) else 0
            message = (
                f"The chain should {('start', 'end')[wrong]} at {spelled(sides[wrong])}. Where does yours?"
            )
            return Feedback(False, message, shown=chain.typeset(-1))
        for i, reason in enumerate(chain.reasons):
            if reason.fact and self._begs(reason.fact, sides):
                message = f"Link {i + 1} cites the goal, or something that holds it. Which equation gives that?"
                return Feedback(False, message, shown=chain.typeset(-1))
            if reason.fact and self._is_a_leap(reason.fact):
                message = f"Link {i + 1} cites something that is not proved yet. Can you derive it?"
                return Feedback(False, message, shown=chain.typeset(-1))
        return chain.mark()

    def _is_a_leap(self, fact: Identity) -> bool:
        """True, but neither known nor one step from what is."""
        reasons = [
            *map(Reason, _hypotheses(self.branch)),
            *(Reason(fact=parse_identity(x)) for x in self.known),
        ]
        return prove(fact, self.branch, NOTHING)[0] and not any(
            x.gives(Goal(fact, self.branch)) for x in reasons
        )

    def _same(self, *sides: tuple) -> bool:
        """But for the definitions."""
        try:
            return Reason().gives(Goal((sides[0], sides[1]), self.branch))
        except GilabError:
            return False

    def _implies(self, fact: Identity, other: Identity) -> bool:
        return Reason(fact=fact).gives(Goal(other, self.branch))

    def _begs(self, fact: Identity, goal: Identity) -> bool:
        granted = [
            *self.known,
            *setting.PENROSE.values(),
            *(x for _, x in setting.ASSUMED.get(self.branch, [])),
        ]
        if not prove(fact, self.branch, NOTHING)[0] or not self._implies(fact, goal):
            return False
        restated = (self._implies(x, fact) and self._implies(fact, x) for x in map(parse_identity, granted))
        literal = set(map(spelled, fact)) == set(map(spelled, goal))
        return literal or not any(restated)
