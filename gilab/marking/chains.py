"""A learner's proof: a chain of equalities, in which each link must follow from its own reason."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise, product

from gilab.errors import GilabError, located
from gilab.formulas.language import Identity, Tree, difference, named, node, parse_identity
from gilab.marking.feedback import RIGHT, Feedback, wrong
from gilab.marking.reasons import Reason, lay_out, read_reason
from gilab.proof import setting
from gilab.proof.checking import Goal
from gilab.proof.display import letters
from gilab.proof.instances import counterexample
from gilab.proof.writing import read_identity, read_terms
from gilab.stepper.notation import spelled


@dataclass(frozen=True)
class Derivation:
    """A question: prove the `goal`, or with none, whatever the chain's ends say.

    In an exercise, `known` holds the results that come before it. Then a reason may cite only those, and what
    is one step away. Otherwise it may cite any identity that the checker can prove.
    """

    goal: str = ""
    branch: str = ""
    known: Sequence[str] | None = ()
    called: Sequence[str] = ()  # what the lessons call the goal, or a result that rests on it
    needs_working: bool = False  # one link would only restate the goal, and cite an equation of the same name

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
        # Only a goal can tell which of two readings was meant.
        marks = [self._mark(trees, reasons) for trees in (readings if self.goal else readings[:1])]
        return max(marks, key=bool)

    def _mark(self, terms: list[Tree], reasons: list[Reason]) -> Feedback:
        ends, links = (terms[0], terms[-1]), list(pairwise(terms))
        goal = read_identity(self.goal, self.branch)[0] if self.goal else ends
        verdicts = [self._verdict(link, reason, goal) for link, reason in zip(links, reasons, strict=True)]
        shown = self._typeset(terms, reasons, verdicts)
        if not self._reaches(ends, goal):
            advice = f"start at {spelled(goal[0])}"
            for start, end in (goal, goal[::-1]):
                if self._follows((ends[0], start)):
                    advice = f"end at {spelled(end)}"
            return wrong(f"The chain should {advice}. Where does yours?", shown=shown)
        for number, verdict in enumerate(verdicts, 1):
            if not verdict:
                return wrong(f"Link {number} {verdict.message}", verdict.evidence, shown)
        if self.needs_working and ends in links:
            return wrong("That only restates the goal. What is the line in between?", shown=shown)
        done = "The link follows" if len(links) == 1 else f"Each of the {len(links)} links follows"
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

    def _is_true(self, link: Identity) -> bool:
        return Goal(link, self.branch).proof() is not None

    def _follows(self, link: Identity, hypotheses: Sequence[str] = (), facts: Sequence[Identity] = ()) -> bool:
        try:
            return Goal(link, self.branch).follows(hypotheses, facts) is not None
        except GilabError:  # the shapes do not fit
            return False

    def _gives(self, reason: Reason, link: Identity) -> bool:
        facts = [*reason.facts, *(self._known() if reason.earlier else ())]
        # With many facts the checker may stop early, so each is also tried alone.
        return any(self._follows(link, reason.hypotheses, some) for some in [facts, *([x] for x in facts)])

    def _known(self) -> list[Identity]:
        return list(map(parse_identity, self.known or ()))

    def _says_the_same(self, one: Identity, other: Identity) -> bool:
        return self._follows(one, facts=[other]) and self._follows(other, facts=[one])

    def _is_one_step(self, link: Identity) -> bool:
        by_name = any(self._follows(link, [name]) for name in setting.CITED)
        return by_name or any(self._follows(link, facts=[fact]) for fact in self._known())

    def _verdict(self, link: Identity, reason: Reason, goal: Identity) -> Feedback:
        """The verdict on one link, in words that follow "Link 2"."""
        if circular := set(reason.references) & set(self.called):
            return wrong(f"cites {min(circular)}, which is what is being proved. What comes before it?")
        unproved = []
        for fact in reason.facts:
            if not self._is_true(fact):
                unproved.append(fact)
            elif self._begs(fact, goal):
                return wrong("cites the goal, or something that holds it. Which equation gives that?")
            elif self.known is not None and not self._is_one_step(fact):
                return wrong("cites something that is not proved yet. Can you derive it?")
        if not unproved and self._gives(reason, link):
            return RIGHT
        true, star = self._is_true(link), ""
        if any(self._gives(reason, (x, other)) for one, other in (link, link[::-1]) for x in _reordered(one)):
            star = " Does a star keep the order of a product?"
        if not true and (instance := counterexample(link, self.branch)):
            left, right = instance.both_sides(link)
            evidence = instance.relevant(link) | {"left": left, "right": right}
            return wrong(f"is false.{star} Here is a counterexample that meets every hypothesis.", evidence)
        if unproved:
            verdict = "false" if counterexample(unproved[0], self.branch) else "beyond the checker"
            return wrong(f"cites {_spelled(unproved[0])}, which is {verdict}. What else would do?")
        if not true:
            return wrong("is not proved, though no counterexample was found. Can you split it?")
        if self._is_one_step(link):
            cited = " and ".join([*self._labels(reason), *map(_spelled, reason.facts)]) or "plain algebra"
            return wrong(f"is true, but for another reason: it does not follow from {cited}. What changed?")
        return wrong("is true, but too large a leap for its reason." + (star or " What lies in between?"))

    def _begs(self, fact: Identity, goal: Identity) -> bool:
        """Is the fact the goal in other words, or in an exercise, does it hold the goal?"""
        if not self._follows(goal, facts=[fact]) or self._follows(fact):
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

    def _labels(self, reason: Reason) -> list[str]:
        labels = [f"({name})" if name in setting.PENROSE else name for name in reason.hypotheses]
        if self.branch == "unweighted":
            labels = [label.replace("M", "").replace("N", "") for label in labels]
        return labels + (["earlier results"] if reason.earlier and self.known else [])

    def _typeset(self, terms: list[Tree], reasons: list[Reason], verdicts: list[Feedback]) -> str:
        rows = []
        for term, reason, verdict in zip(terms[1:], reasons, verdicts, strict=True):
            cited = [rf"\text{{{label}}}" for label in self._labels(reason)]
            cited += ["=".join(map(letters, fact)) for fact in reason.facts]
            why = r"\text{by }" + r",\;".join(cited) if cited else ""
            shown, sign = (letters(term), "✓") if verdict else (rf"\boxed{{{letters(term)}}}", "✗")
            rows.append(rf"&={shown}&&{why}&&\text{{{sign}}}")
        return "$$\n\\begin{aligned}" + letters(terms[0]) + r"\\ ".join(rows) + "\\end{aligned}\n$$"


def _spelled(fact: Identity) -> str:
    return " = ".join(map(spelled, fact))


def _reordered(tree: Tree) -> Iterator[Tree]:
    """The tree with the two halves of one starred product exchanged, in every way."""
    match tree:
        case Tree("adjoint", [Tree("group", [Tree("product", factors)])]):
            for i in range(1, len(factors)):
                yield node("adjoint", node("group", node("product", *factors[i:], *factors[:i])))
    for i, part in enumerate(tree.parts):
        yield from (tree.with_part(i, changed) for changed in _reordered(part))
