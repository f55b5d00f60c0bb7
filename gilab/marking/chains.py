"""A learner's proof: a chain of equalities, in which each link must follow from its own reason."""

import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import combinations, pairwise, product
from typing import NamedTuple

from gilab.errors import GilabError, located
from gilab.formulas.language import Identity, Tree, difference, named, parse_identity
from gilab.marking.feedback import RIGHT, UNANSWERED, Feedback, wrong
from gilab.marking.reasons import DOTS, Fact, Reason, lay_out, read_reason
from gilab.proof import setting
from gilab.proof.checking import Goal
from gilab.proof.display import letters
from gilab.proof.instances import counterexample
from gilab.proof.writing import GAP, fits, misfit, read_identity, read_terms, slips
from gilab.stepper.notation import spelled

MOST_FACTS = 2  # for one link on the way to a goal
UNFINISHED = Feedback(None, "is not finished.")


class Statement(NamedTuple):
    """A numbered theorem or exercise of the course, as it is seen from one exercise."""

    facts: Sequence[str]
    is_earlier: bool


@dataclass(frozen=True)
class Derivation:
    """A question: prove the `goal`, or with none, whatever the chain's ends say.

    In an exercise, `known` holds the results that come before it. Then a reason may cite only those, what is
    one step away, and the earlier `statements`. Otherwise it may cite any identity that the checker can prove.
    """

    goal: str = ""
    branch: str = ""
    known: Sequence[str] | None = ()
    statements: Mapping[str, Statement] = field(default_factory=dict)

    def unanswered(self) -> Feedback:
        return replace(UNANSWERED, message=f"{UNANSWERED.message}\n\n{self._help()}")

    def mark(self, answer: object) -> Feedback:
        """The answer is one text, or the pair of a chain and a list of reasons."""
        chain, by = answer if isinstance(answer, tuple | list) and len(answer) == 2 else (answer, None)
        if not isinstance(chain, str):
            raise GilabError("a chain is text, with a link and its reason on each line")
        terms, written = lay_out(chain)
        readings = read_terms(terms, self.branch)
        if not isinstance(by, list | tuple):
            by = written if by is None else [by]
        if len(by) != len(written):
            raise GilabError(
                f"each equals sign needs one reason, but the chain has {len(written)} and the list has "
                f'{len(by)}. Write "" for a link that needs none.'
            )
        reasons = []
        for number, reason in enumerate(by, 1):
            with located(f"the reason for link {number}"):
                reasons.append(read_reason(reason, self.branch))
        if not self.goal:
            return self._mark(readings[0], reasons, (readings[0][0], readings[0][-1]))
        # Only a goal can tell which of two readings was meant.
        goal = read_identity(self.goal, self.branch)[0]
        readings.sort(key=lambda trees: not any(self._follows((trees[0], side)) for side in goal))
        return max((self._mark(trees, reasons, goal) for trees in readings), key=bool)

    def _mark(self, terms: list[Tree], reasons: list[Reason], goal: Identity) -> Feedback:
        ends, links = (terms[0], terms[-1]), list(pairwise(terms))
        verdicts = [self._verdict(link, reason, goal) for link, reason in zip(links, reasons, strict=True)]
        shown = self._typeset(terms, reasons, verdicts)
        for number, verdict in enumerate(verdicts, 1):
            if verdict.correct is False:
                return wrong(f"Link {number} {verdict.message}", verdict.evidence, shown)
        if not any(verdicts) and self.known is not None:
            return self.unanswered()
        if not all(verdicts):
            gap = verdicts.index(UNFINISHED) + 1
            return Feedback(None, f"Link {gap} is not finished. No finished link is wrong.", shown=shown)
        if not self._reaches(ends, goal):
            advice = f"start at {spelled(goal[0])}"
            for start, end in (goal, goal[::-1]):
                if self._follows((ends[0], start)):
                    advice = f"end at {spelled(end)}"
            return wrong(f"Each link follows, but the chain should {advice}. Where does yours?", shown=shown)
        done = "The link follows" if len(links) == 1 else f"Each of the {len(links)} links follows"
        if unread := [f"“{reason.text:.80}”" for reason in reasons if not self._understands(reason)]:
            note = (
                f"Some words were not understood, and were not needed, in {', '.join(dict.fromkeys(unread))}."
            )
            return Feedback(True, f"Proved. {done}. {note}", shown=shown)
        return Feedback(True, f"Proved. {done} from its reason.", shown=shown)

    def _reaches(self, ends: Identity, goal: Identity) -> bool:
        """The chain may run either way, or between the difference of the goal's sides and 0."""
        for (first, last), sides in product((ends, ends[::-1]), (goal, goal[::-1])):
            if self._follows((first, sides[0])) and self._follows((last, sides[1])):
                return True
            gap = difference(sides)
            if last == named("0") and first.names() >= gap.names() and self._follows((first, gap)):
                return True
        return False

    def _is_true(self, link: Identity, branch: str = "") -> bool:
        with suppress(GilabError):  # it has no meaning on this branch
            return Goal(link, branch or self.branch).proof() is not None
        return False

    def _follows(self, link: Identity, facts: Sequence[Fact] = ()) -> bool:
        names = [fact for fact in facts if isinstance(fact, str)]
        identities = [fact for fact in facts if not isinstance(fact, str)]
        with suppress(GilabError):  # the shapes do not fit
            return GAP not in link and Goal(link, self.branch).follows(names, identities) is not None
        return False

    def _fewest(self, link: Identity, facts: Iterable[Fact], most: int = MOST_FACTS) -> Sequence[Fact] | None:
        """The fewest of these facts that give the link, if `most` are enough."""
        facts = list(dict.fromkeys(facts))
        choices = (some for count in range(most + 1) for some in combinations(facts, count))
        return next((some for some in choices if self._follows(link, some)), None)

    def _known(self) -> list[Identity]:
        return list(map(parse_identity, self.known or ()))

    def _usable(self) -> list[Fact]:
        return [*(name for name, _ in setting.granted(self.branch) if name in setting.CITED), *self._known()]

    def _says_the_same(self, one: Identity, other: Identity, *given: Fact) -> bool:
        return self._follows(one, [other, *given]) and self._follows(other, [one, *given])

    def _understands(self, reason: Reason) -> bool:
        """Outside an exercise there is nothing for a reference to refer to."""
        return reason.understood and not (self.known is None and (reason.references or reason.earlier))

    def _verdict(self, link: Identity, reason: Reason, goal: Identity) -> Feedback:
        """The verdict on one link, in words that follow "Link 2"."""
        if GAP in link:
            return UNFINISHED
        if not fits(link, self.branch):
            return wrong(
                f"has shapes that do not fit: {misfit(link, self.branch, link if GAP in goal else goal)}"
            )
        written = [fact for fact in reason.cited if not isinstance(fact, str)]
        unproved = [fact for fact in written if not self._is_true(fact)]
        offered = [fact for fact in self._offered(reason) if fact not in unproved]
        if not self._is_true(link) and not self._follows(link, offered):
            return self._refuted(link, offered)
        if unproved:
            verdict = "false" if counterexample(unproved[0], self.branch) else "beyond the checker"
            advice = self._weights(unproved[0]) or " What else would do?"
            return wrong(f"cites {_spelled(unproved[0])}, which is {verdict}.{advice}")
        if fault := self._may_not_cite(reason, written, goal):
            return wrong(fault)
        used = self._fewest(link, offered)
        if used is None and DOTS.search(reason.text):
            return UNFINISHED
        is_one_step = self._fewest(link, [*offered, *self._usable()], 1) is not None
        if self.goal and self._is_the_goal(link, goal, used or (), is_one_step):
            return wrong("only restates the goal: it does all the work at once. What is a line in between?")
        too_many = len(reason.cited) - len(written) > MOST_FACTS
        if self.goal and (too_many or used is None and self._follows(link, offered)):
            return wrong(
                "rests on more than two facts, and a link may use at most two. Take them one at a time."
            )
        if used is not None or self._follows(link, offered):
            return RIGHT
        return self._unexplained(link, reason, offered, is_one_step)

    def _offered(self, reason: Reason) -> list[Fact]:
        facts: list[Fact] = [*reason.cited, *reason.moves]
        for label in reason.references.keys() & self.statements.keys():
            facts += [fact for fact in map(parse_identity, self.statements[label].facts) if self._is_true(fact)]
        is_vague = reason.earlier or any(label.startswith("lesson") for label in reason.references)
        return facts + self._known() if is_vague else facts

    def _refuted(self, link: Identity, offered: list[Fact]) -> Feedback:
        instance = counterexample(link, self.branch)
        if not instance:
            return wrong("is not proved, though no counterexample was found. Can you split it?")
        left, right = instance.both_sides(link)
        advice = self._slip(link, offered) + self._weights(link)
        evidence = instance.relevant(link) | {"left": left, "right": right}
        return wrong(f"is false.{advice} Here is a counterexample that meets every hypothesis.", evidence)

    def _slip(self, link: Identity, offered: list[Fact]) -> str:
        return next((f" {question}" for question, mended in slips(link) if self._follows(mended, offered)), "")

    def _weights(self, link: Identity) -> str:
        if not self._is_true(link, "unweighted"):
            return ""
        if self.known is None:
            return ' It is true without weights: for that, add branch="unweighted".'
        return " It is true without weights, but this exercise has them."

    def _may_not_cite(self, reason: Reason, written: list[Identity], goal: Identity) -> str:
        for label, typed in reason.references.items() if self.statements else ():
            if label not in self.statements:
                return f"cites {typed}, which is not in the course.\n\n{self._help()}"
            if self.goal in self.statements[label].facts:
                return f"cites {typed}, which holds what is being proved. What comes before it?"
            if not self.statements[label].is_earlier:
                return f"cites {typed}, which comes later in the course.\n\n{self._help()}"
        at_hand = [*self._usable(), *self._offered(replace(reason, cited=()))]
        for fact in written:
            if self._begs(fact, goal):
                return "cites the goal, or something that holds it. Which equation gives that?"
            if self.known is not None and self._fewest(fact, at_hand, 1) is None:
                return f"cites {_spelled(fact)}, which is true but needs its own steps here.\n\n{self._help()}"
        return ""

    def _is_the_goal(self, link: Identity, goal: Identity, used: Sequence[Fact], is_one_step: bool) -> bool:
        """Is the link the goal, padded by plain algebra or by one of the facts that it uses?

        It is not if the goal's left side has been opened up: its defined letters are all written out or, if it
        has none, it is rearranged for a single fact.
        """
        if defined := goal[0].names() & setting.definitions(self.branch).keys():
            opened = not defined & difference(link).names()
        else:
            opened = is_one_step and spelled(goal[0]) not in _spelled(link)
        paddings = [(), *combinations(used, 1)]
        return not opened and any(
            not self._follows(link, padding) and self._says_the_same(link, goal, *padding)
            for padding in paddings
        )

    def _unexplained(self, link: Identity, reason: Reason, offered: list[Fact], is_one_step: bool) -> Feedback:
        """The link is true, but what was read of its reason does not give it."""
        if not self._understands(reason):
            return wrong(f"is true, but the words “{reason.text:.80}” were not understood.\n\n{self._help()}")
        if reason.references or reason.earlier:
            return wrong(f"is true, but the checker cannot get it from “{reason.text:.80}”.\n\n{self._help()}")
        if is_one_step:
            cited = " and ".join(map(self._name, dict.fromkeys(offered))) or "plain algebra"
            return wrong(f"is true, but for another reason: it does not follow from {cited}. What changed?")
        advice = self._slip(link, offered) if not offered else ""
        return wrong(f"is true, but too large a leap for its reason.{advice or ' What lies in between?'}")

    def _begs(self, fact: Identity, goal: Identity) -> bool:
        """Is the fact the goal in other words, or in an exercise, does it hold the goal?"""
        if not self._follows(goal, [fact]) or self._follows(fact):
            return False
        if self.known is None:  # a simpler form of the goal may be a result of its own
            in_fact, in_goal = (set(Goal(x, self.branch).algebra.expanded) for x in (fact, goal))
            if not (in_fact >= in_goal and self._says_the_same(fact, goal)):
                return False
        granted = [sides for _, sides in setting.granted(self.branch)] + self._known()
        if fact in granted:
            return False
        # What is granted may be cited in other words, but not in the very words of the goal.
        is_literal = set(map(spelled, fact)) == set(map(spelled, goal))
        return is_literal or not any(self._says_the_same(fact, sides) for sides in granted)

    def _name(self, fact: Fact) -> str:
        if not isinstance(fact, str):
            return _spelled(fact)
        return self._for_the_branch(f"({fact})") if fact in setting.PENROSE else fact

    def _for_the_branch(self, text: str) -> str:
        return re.sub("[MN] ?", "", text) if self.branch == "unweighted" else text

    def _help(self) -> str:
        """The facts that may be cited, and the letters that they and the goal are made of."""
        facts = [f"({name}) {_spelled(parse_identity(text))}" for name, text in setting.PENROSE.items()]
        facts += map(self._name, self._usable()[len(facts) :])
        usable = f"A reason may cite: {self._for_the_branch('; '.join(facts))}."
        if self.known is None:
            return f"{usable} It may also cite any identity that the checker can prove."
        definitions = setting.definitions(self.branch)
        stated = [self.goal, *self.known, *(["c = 0"] if self.branch == "dependent" else [])]
        sides = [side for text in stated for side in parse_identity(text)]
        names = sorted(set(self._for_the_branch("AXMNI")).union(*(side.names() for side in sides)))
        names += ["w"] if "p" in names else []
        for name in names:  # the list grows by the letters of each definition
            names += sorted(definitions.get(name, named(name)).names() - set(names))
        given = [name for name in names if name not in definitions]
        defined = [_spelled((named(name), definitions[name])) for name in names if name in definitions]
        return f"{usable}\n\nThe letters are {'; '.join([', '.join(given), *defined])}."

    def _typeset(self, terms: list[Tree], reasons: list[Reason], verdicts: list[Feedback]) -> str:
        rows = []
        for term, reason, verdict in zip(terms[1:], reasons, verdicts, strict=True):
            cited = [
                rf"\text{{{self._name(fact)}}}" if isinstance(fact, str) else "=".join(map(letters, fact))
                for fact in reason.cited
            ]
            if reason.moves or reason.references or reason.earlier:
                cited.append(r"\text{the move named}" if reason.moves else r"\text{an earlier result}")
            why = r"\text{by }" + r",\;".join(cited) if cited else ""
            shown = rf"\boxed{{{letters(term)}}}" if verdict.correct is False else letters(term)
            rows.append(rf"&={shown}&&{why}&&\text{{{verdict.sentence[0]}}}")
        return "$$\n\\begin{aligned}" + letters(terms[0]) + r"\\ ".join(rows) + "\\end{aligned}\n$$"


def _spelled(fact: Identity) -> str:
    return " = ".join(map(spelled, fact))
