"""A learner's proof: a chain of equalities, in which each link must follow from its own reason."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from gilab.errors import GilabError
from gilab.formulas.language import Identity, difference, named, parse_identity
from gilab.marking import sheet
from gilab.marking.feedback import UNANSWERED, Feedback, wrong
from gilab.marking.layout import lay_out
from gilab.marking.links import UNFINISHED, Judge
from gilab.marking.reasons import EARLIER, Reason, read_reason
from gilab.proof.diagnosis import follows
from gilab.proof.writing import read_identity, read_terms
from gilab.stepper.notation import spelled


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
        return Feedback(None, UNANSWERED.message + self._advice())

    def mark(self, answer: object) -> Feedback:
        """The answer is one text, or the pair of a chain and a list of reasons."""
        chain, by = answer if isinstance(answer, tuple | list) and len(answer) == 2 else (answer, None)
        if not isinstance(chain, str):
            raise GilabError("a chain is text, with a link and its reason on each line")
        texts, written = lay_out(chain)
        readings = read_terms(texts, self.branch)
        reasons = self._reasons(written, by)
        stated = read_identity(self.goal, self.branch)[0] if self.goal else ()
        # Of two readings of the stars, one that starts at the goal was meant, or else one that is true.
        terms = max(
            readings, key=lambda trees: (trees[0] in stated, follows((trees[0], trees[-1]), self.branch))
        )
        ends = terms[0], terms[-1]
        goal = stated or ends
        known = list(map(parse_identity, self.known or ()))
        judge = Judge(self.branch, goal, bool(stated), self.known is not None, known)
        verdicts = list(map(judge.verdict, pairwise(terms), reasons))
        shown = sheet.typeset(terms, reasons, verdicts, self.branch)
        for number, (verdict, reason) in enumerate(zip(verdicts, reasons, strict=True), 1):
            if verdict.correct is False:
                advice = (
                    self._advice() if reason.references or reason.identities or not reason.understood else ""
                )
                return wrong(f"Link {number} {verdict.message}{advice}", verdict.evidence, shown)
        if judge.in_exercise and not any(verdicts):
            return self.unanswered()
        if UNFINISHED in verdicts:
            gap = verdicts.index(UNFINISHED) + 1
            return Feedback(None, f"Link {gap} is not finished. No finished link is wrong.", shown=shown)
        if fault := _wrong_end(ends, judge):
            return wrong(f"Each link follows, but the chain should {fault}. Where does yours?", shown=shown)
        return Feedback(True, _proved(reasons), shown=shown)

    def _reasons(self, written: list[str], by: object) -> list[Reason]:
        if not isinstance(by, list | tuple):
            by = written if by is None else [by]
        if len(by) != len(written):
            raise GilabError(
                f"each equals sign needs one reason, but the chain has {len(written)} and the list has "
                f'{len(by)}. Write "" for a link that needs none.'
            )
        return list(map(self._reason, by))

    def _reason(self, given: object) -> Reason:
        """With what its references state, or why it may not cite one."""
        reason = read_reason(given, self.branch)
        statements = {EARLIER: Statement([], True), **self.statements}
        for label, name in reason.references.items():
            if self.known is None:  # outside an exercise there is nothing to refer to
                reason.understood = False
            elif label not in statements:
                reason.fault = f"{name}, which is not in the course."
            elif self.goal in statements[label].facts:
                reason.fault = f"{name}, which holds what is being proved. What comes before it?"
            elif not statements[label].is_earlier:
                reason.fault = f"{name}, which comes later in the course."
            else:
                stated = self.known if label.startswith("lesson") else statements[label].facts
                reason.implied += [fact for fact in map(parse_identity, stated) if follows(fact, self.branch)]
        return reason

    def _advice(self) -> str:
        return sheet.what_may_be_cited(self.goal, self.known, self.branch)


def _wrong_end(ends: Identity, judge: Judge) -> str:
    """The chain may run either way, or between the difference of the goal's sides and 0."""
    first, last = ends
    for start, end in (judge.goal, judge.goal[::-1]):
        gap = difference((start, end))
        if last == named("0") and first.names() >= gap.names() and judge.follows((first, gap)):
            return ""
        if judge.follows((first, start)):
            return "" if judge.follows((last, end)) else f"end at {spelled(end)}"
    return f"start at {spelled(judge.goal[0])}"


def _proved(reasons: list[Reason]) -> str:
    done = "The link follows" if len(reasons) == 1 else f"Each of the {len(reasons)} links follows"
    if unread := dict.fromkeys(f"“{reason.text:.80}”" for reason in reasons if not reason.understood):
        return f"Proved. {done}. Some words were not understood, and were not needed, in {', '.join(unread)}."
    return f"Proved. {done} from its reason."
