"""The verdict on one link of a proof, in words that follow "Link 2"."""

from dataclasses import dataclass
from itertools import combinations

from gilab.formulas.language import Identity, difference, node
from gilab.marking.feedback import RIGHT, Feedback, wrong
from gilab.marking.layout import DOTS
from gilab.marking.reasons import Reason
from gilab.marking.sheet import name_of
from gilab.proof import setting
from gilab.proof.checking import Goal
from gilab.proof.diagnosis import Fact, fits, follows, misfit
from gilab.proof.instances import counterexample
from gilab.proof.writing import GAP
from gilab.stepper.notation import spelled

UNFINISHED = Feedback(None, "is not finished.")


@dataclass
class Judge:
    """Marks the links of one chain."""

    branch: str
    goal: Identity
    goal_was_set: bool  # or else it is just the chain's two ends
    in_exercise: bool
    known: list[Identity]

    def verdict(self, link: Identity, reason: Reason) -> Feedback:
        if GAP in link:
            return UNFINISHED
        if not fits(difference(link), self.branch):
            return wrong(f"has shapes that do not fit: {misfit(node('sum', *link), self.branch, self.goal[0])}")
        if fault := reason.fault or self._bad_identity(reason):
            return wrong(f"cites {fault}")
        offered = [*reason.equations, *reason.identities, *reason.implied]
        used = self._fewest(link, offered)
        is_given = used is not None or self.follows(link, *offered)
        if not is_given and not follows(link, self.branch):
            return self._refuted(link)
        if not is_given and DOTS.search(reason.text):
            return UNFINISHED
        if self.goal_was_set and self._is_the_goal(link, offered, used or ()):
            return wrong("only restates the goal: it does all the work at once. What is a line in between?")
        if self.goal_was_set and (len(set(reason.equations)) > 2 or is_given and used is None):
            return wrong(
                "rests on more than two facts, and a link may use at most two. Take them one at a time."
            )
        return RIGHT if is_given else self._unexplained(link, reason, offered)

    def follows(self, link: Identity, *facts: Fact) -> bool:
        return follows(link, self.branch, facts)

    def _fewest(self, link: Identity, facts: list[Fact]) -> tuple[Fact, ...] | None:
        """The fewest of these facts that give the link, if two are enough."""
        choices = [(), *combinations(facts, 1), *combinations(facts, 2)]
        return next((some for some in choices if self.follows(link, *some)), None)

    def _is_one_step(self, link: Identity, offered: list[Fact]) -> bool:
        return any(self.follows(link, fact) for fact in [*offered, *setting.CITED, *self.known])

    def _says_the_same(self, one: Identity, other: Identity, *given: Fact) -> bool:
        return self.follows(one, other, *given) and self.follows(other, one, *given)

    def _bad_identity(self, reason: Reason) -> str:
        """The first identity that the reason may not cite, and why."""
        for fact in reason.identities:
            name = name_of(fact, self.branch)
            if not follows(fact, self.branch):
                verdict = "false" if counterexample(fact, self.branch) else "beyond the checker"
                return f"{name}, which is {verdict}.{self._weights(fact) or ' What else would do?'}"
            if self._holds_the_goal(fact):
                return "the goal, or something that holds it. Which equation gives that?"
            if self.in_exercise and not self._is_one_step(fact, reason.implied):
                return f"{name}, which is true but needs its own steps here."
        return ""

    def _holds_the_goal(self, fact: Identity) -> bool:
        granted = [sides for _, sides in setting.granted(self.branch)] + self.known
        if fact in granted or self.follows(fact) or not self.follows(self.goal, fact):
            return False
        if not self.in_exercise:  # a simpler form of the goal may be a result of its own
            in_fact, in_goal = (set(Goal(x, self.branch).algebra.expanded) for x in (fact, self.goal))
            if not (in_fact >= in_goal and self.follows(fact, self.goal)):
                return False
        # What is granted may be cited in other words, but not in the very words of the goal.
        is_literal = set(map(spelled, fact)) == set(map(spelled, self.goal))
        return is_literal or not any(self._says_the_same(fact, sides) for sides in granted)

    def _is_the_goal(self, link: Identity, offered: list[Fact], used: tuple[Fact, ...]) -> bool:
        """Is the link the goal, padded by plain algebra or by one of the facts that it uses?

        It is not if the goal's left side has been opened up: its defined letters are all written out or, if it
        has none, it is rearranged for a single fact.
        """
        if defined := self.goal[0].names() & setting.definitions(self.branch).keys():
            opened = not defined & difference(link).names()
        else:
            opened = self._is_one_step(link, offered) and spelled(self.goal[0]) not in name_of(
                link, self.branch
            )
        return not opened and any(
            not self.follows(link, *padding) and self._says_the_same(link, self.goal, *padding)
            for padding in [(), *combinations(used, 1)]
        )

    def _refuted(self, link: Identity) -> Feedback:
        instance = counterexample(link, self.branch)
        if not instance:
            return wrong("is not proved, though no counterexample was found. Can you split it?")
        left, right = instance.both_sides(link)
        evidence = instance.relevant(link) | {"left": left, "right": right}
        return wrong(
            f"is false.{self._weights(link)} Here is a counterexample that meets every hypothesis.", evidence
        )

    def _weights(self, link: Identity) -> str:
        if not follows(link, "unweighted"):
            return ""
        if self.in_exercise:
            return " It is true without weights, but this exercise has them."
        return ' It is true without weights: for that, add branch="unweighted".'

    def _unexplained(self, link: Identity, reason: Reason, offered: list[Fact]) -> Feedback:
        """The link is true, but what was read of its reason does not give it."""
        if not reason.understood:
            return wrong(f"is true, but the words “{reason.text:.80}” were not understood.")
        if reason.references:
            return wrong(f"is true, but the checker cannot get it from “{reason.text:.80}”.")
        if self._is_one_step(link, offered):
            cited = " and ".join(name_of(fact, self.branch) for fact in offered) or "plain algebra"
            return wrong(f"is true, but for another reason: it does not follow from {cited}. What changed?")
        return wrong("is true, but too large a leap for its reason. What lies in between?")
