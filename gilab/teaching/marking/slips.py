"""Slips, derived from the formulas. Each is a small change to a formula's tree, or to a weight.

A wrong answer is diagnosed by making each slip and comparing. Where several give one value, the likeliest is
named. Another route may give that value too, so a reply says what gives it, and not what the learner did.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from enum import Enum

from gilab.core.arithmetic import Arithmetic, Identity, Weight
from gilab.core.formulas.language import Tree, named, node, parse
from gilab.teaching.display.notation import ungrouped

UPSTREAM = 1.5  # added to the rank of a slip in an earlier formula than the one asked for
WEIGHT_NAMES = ("M", "N", "N_k")
LOOKALIKES = {"c": "a", "dU": "a", "p": "w", "N": "M", "M": "N", "N_k": "M"}
WHY_NEEDED = {  # for a dropped term, a better question than the general one
    "p": "Do the earlier columns have a null space, so that p is needed?",
    "l' p": "Is the last term, the one with p in it, zero here?",
    "n": "What does the new unknown cost by itself?",
    "1": "What is the whole of the denominator?",
    "X A": "Which part of w lies in the null space?",
    **dict.fromkeys(("d b", "(d + p) b", "(v + p) bU"), "How do the old rows make room for the new one?"),
    **dict.fromkeys(("d' l", "l' d"), "The border enters twice. Have both cross terms been counted?"),
}
QUESTIONS = {parse(term): question for term, question in WHY_NEEDED.items()}
FITS = "One slip gives exactly this. "
Spell = Callable[[Tree], str]


class Kind(Enum):
    """Each has a rank, which is lower for a likelier slip, and the sentence that names it."""

    NO_CONJUGATES = 0, "Transposing alone gives this. A star also takes the conjugate: what does that do to i?"
    MIXED_UP = 0, "{question}"
    NO_TERM = 1, FITS + "In {whole}, the term {part} is missing. {question}"
    NO_DIVISION = 1, FITS + "In {whole}, there has been no division. Did you divide by {part}?"
    NO_CONJUGATE = 1, FITS + "In {whole}, {part} is only transposed. Did you take the conjugate?"
    ZERO_ROW = 1, "The other branch gives this, if 0/0 counts as 0. Is anything left over of the new column?"
    NO_P = 1.02, FITS + "It looks as if p is missing. " + WHY_NEEDED["p"]
    IGNORED = 1.05, "This is the result with the {part} ignored. Where should it enter?"
    SIGN = 1.1, FITS + "The sign of {part} in {whole} is turned. Is it a plus or a minus?"
    UNFINISHED = 1.1, "That is only {part}, one part of {whole}. What is still to be done?"
    WHOLE_SIGN = 1.2, FITS + "The sign of {whole} is turned. Which way round is it?"
    NO_WEIGHT = 1.4, FITS + "The weight {part} seems to be missing from {whole}. {question}"
    MULTIPLIED = (
        1.4,
        FITS + "In {whole}, {part} multiplies where it should divide. Was it inverted?",
    )
    NOT_INVERTED = 1.5, FITS + "In {whole}, {part} is used without inverting it. What undoes it?"
    UNWEIGHTED = 1.5, FITS + "The weight {part} has been left out. Which dot product is meant?"
    SWAPPED_WEIGHTS = 1.6, "This is the result with the two weights swapped. Which measures the errors?"
    DIAGONAL = 1.7, "Only the diagonal of the {part} would give this. What do the entries off it add?"
    INVERTED = 1.8, "The inverse of the {part} would give this. Is it working the wrong way round?"
    OTHER_BRANCH = 3, "The other branch gives this. Is anything left over of the new column?"
    UPSIDE_DOWN = 3, "This is {whole} upside down. Is {part} above or below?"
    SWAPPED_BLOCKS = 3, "The two parts of {whole} look swapped. Which goes underneath?"
    FOOT_SIGN = 3, "This has the other sign for {part} at the foot of {whole}. Does it go in as it is?"
    NO_FIRST_TERM = 3, FITS + "In {whole}, the term {part} is missing. Did every term go in?"
    SUBTRAHEND = 3.1, "This looks like the part that {whole} subtracts. What is it to be subtracted from?"
    ANOTHER = 3.2, "That is the value of {part}. How does {whole} differ?"
    EARLY_PART = 3.3, "That is the value of {part}, only one part of {whole}. What is still to be done?"
    LOOKALIKE = 3.5, FITS + "In {whole}, {question} seems to stand in for {part}. How do the two differ?"
    NO_FACTOR = 4, FITS + "In {whole}, the factor {part} is missing. Did every factor go in?"
    SWAPPED_FACTORS = 6, FITS + "In {whole}, two factors look swapped. Does the order matter here?"
    TWICE = 6, "The {part}, counted twice, would give this. Is it the length or its square that it weighs?"
    STEP_BEFORE = 6, "That is its value at the step before. What does the new column change?"

    def __init__(self, rank: float, sentence: str) -> None:
        self.rank, self.sentence = rank, sentence


@dataclass(frozen=True)
class Slip:
    kind: Kind
    whole: str = ""  # the formula that it is made in
    part: str = ""
    question: str = ""
    changes: Mapping[Tree, Tree] = field(default_factory=dict)  # of whole formulas
    weights: tuple[Weight, Weight] | None = None
    distance: float = 0  # how far it is from the quantity that was asked for

    @property
    def rank(self) -> float:
        return self.kind.rank + self.distance

    @property
    def reply(self) -> str:
        return self.kind.sentence.format(whole=self.whole, part=self.part, question=self.question)

    def made_in(self, definitions: Mapping[str, Tree]) -> dict[str, Tree]:
        return {name: self.changes.get(tree, tree) for name, tree in definitions.items()}


Change = tuple[Slip, Tree]  # a slip, and what it makes of a formula


def of_formulas(formulas: Iterable[tuple[str, Tree]], asked: str, spell: Spell) -> Iterator[Slip]:
    formulas = list(formulas)
    yield Slip(Kind.NO_CONJUGATES, changes={tree: _unconjugated(tree) for _, tree in formulas})
    for name, tree in formulas:
        whole, distance = spell(named(name)), 0 if name == asked else UPSTREAM
        for slip, changed in [*_changes(tree, spell), (Slip(Kind.WHOLE_SIGN), node("negative", tree))]:
            yield replace(slip, whole=slip.whole or whole, changes={tree: changed}, distance=distance)
        if name == "p" != asked:
            yield Slip(Kind.NO_P, changes={tree: node("product", named("0"), tree)})
    for weight in map(named, ("N", "N_k")):
        changes = {
            tree: _replaced(tree, weight, named("1")) for name, tree in formulas if name not in ("w", "p")
        }
        yield Slip(Kind.UNWEIGHTED, part=spell(weight), changes=changes)


def _changes(tree: Tree, spell: Spell) -> Iterator[Change]:
    """Every tree that differs from this one in one place."""
    match tree:
        case Tree("sum"):
            yield from _in_a_sum(tree, spell)
        case Tree("product"):
            yield from _in_a_product(tree, spell)
        case Tree("quotient", [top, bottom]):
            yield from _in_a_division(top, bottom, spell)
        case Tree("inverse", [inside]):
            yield Slip(Kind.NOT_INVERTED, part=spell(inside)), inside
        case Tree("adjoint", [inside]):
            yield Slip(Kind.NO_CONJUGATE, part=spell(inside)), node("transpose", inside)
        case Tree("blocks", [_, Tree("row", [foot])]):
            yield Slip(Kind.SWAPPED_BLOCKS), node("product", named("last_to_top"), tree)
            slip = Slip(Kind.FOOT_SIGN, part=spell(foot))
            if foot == parse("-1"):
                slip = Slip(Kind.SIGN, part="the last entry")
            yield slip, tree.with_part(1, node("row", node("negative", foot)))
        case Tree("name", _, name) if name in LOOKALIKES:
            other = named(LOOKALIKES[name])
            yield Slip(Kind.LOOKALIKE, part=spell(tree), question=spell(other)), other
    for i, part in enumerate(tree.parts):
        for slip, changed in _changes(part, spell):
            yield slip, tree.with_part(i, changed)


def _in_a_sum(tree: Tree, spell: Spell) -> Iterator[Change]:
    for i, signed in enumerate(tree.parts):
        negative = signed.kind == "negative"
        term = signed.parts[0] if negative else signed
        if negative and i == 1 == len(tree.parts) - 1:
            yield Slip(Kind.SUBTRAHEND), term
        kind = Kind.NO_TERM if i or term in QUESTIONS else Kind.NO_FIRST_TERM
        question = QUESTIONS.get(term, "Did every term of the formula go in?")
        yield Slip(kind, part=spell(term), question=question), tree.with_part(i)
        if i or negative:
            yield Slip(Kind.SIGN, part=spell(term)), tree.with_part(i, node("negative", signed))


def _in_a_product(tree: Tree, spell: Spell) -> Iterator[Change]:
    divides = any(factor.kind == "inverse" for factor in tree.parts)
    for i, factor in enumerate(tree.parts):
        inner = factor.parts[0] if factor.kind == "inverse" else factor
        if inner.text in WEIGHT_NAMES:
            question = "Is it in the numerator?" if divides and inner is factor else "Has it been left out?"
            yield Slip(Kind.NO_WEIGHT, spell(tree), spell(factor), question), tree.with_part(i)
        elif factor.kind == "inverse":
            yield from _in_a_division(tree.with_part(i), inner, spell)
        else:
            yield Slip(Kind.NO_FACTOR, part=spell(factor)), tree.with_part(i)
        if i:
            swapped = tree.with_part(i).with_part(i - 1, factor, tree.parts[i - 1])
            yield Slip(Kind.SWAPPED_FACTORS, spell(tree)), swapped


def _in_a_division(top: Tree, bottom: Tree, spell: Spell) -> Iterator[Change]:
    divisor = spell(ungrouped(bottom))
    yield Slip(Kind.NO_DIVISION, part=divisor), top
    yield Slip(Kind.UPSIDE_DOWN, part=divisor), node("quotient", bottom, top)
    yield Slip(Kind.MULTIPLIED, part=divisor), node("product", bottom, top)


def _replaced(tree: Tree, old: Tree, new: Tree) -> Tree:
    return new if tree == old else tree._replace(parts=tuple(_replaced(x, old, new) for x in tree.parts))


def _unconjugated(tree: Tree) -> Tree:
    return Tree(tree.kind.replace("adjoint", "transpose"), tuple(map(_unconjugated, tree.parts)), tree.text)


def of_weights(M: Weight, N: Weight, arithmetic: Arithmetic, letters: str = "MN") -> Iterator[Slip]:
    """Slips with a whole weight, wherever it enters."""
    for role, W, letter in zip(("row", "column"), (M, N), letters, strict=True):
        if isinstance(W, Identity):
            continue
        identity = arithmetic.filled(W.shape[0], W.shape[0], 1)
        mistaken = {
            Kind.IGNORED: Identity(),
            Kind.DIAGONAL: _diagonal(W, identity),
            Kind.INVERTED: W.solve(identity),
            Kind.TWICE: W @ W,
        }
        for kind, used in mistaken.items():
            name = f"{role} weight" if kind is Kind.IGNORED else f"{role} weight {letter}"
            yield Slip(kind, part=name, weights=(used, N) if role == "row" else (M, used))
    yield Slip(Kind.IGNORED, part="two weights", weights=(Identity(), Identity()))
    yield Slip(Kind.SWAPPED_WEIGHTS, weights=(N, M))


def _diagonal(W: Weight, identity: Weight) -> Weight:
    found = identity - identity
    for k in range(1, W.shape[0] + 1):
        found += identity.column(k) @ W.take([k - 1], [k - 1]) @ identity.column(k).H
    return found
