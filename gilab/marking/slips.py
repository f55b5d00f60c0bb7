"""Slips, derived from the formulas. Each is a small change to a formula's tree, or to a weight.

A wrong answer is diagnosed by making each slip and comparing. Where several give one value, the likeliest is
named. Another route may give that value too, so a reply says what gives it, and not what the learner did.
"""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from enum import Enum
from itertools import chain

from gilab.formulas.language import Tree, named, node, parse
from gilab.matrices import Arithmetic, Identity, Matrix, Weight
from gilab.stepper.notation import spelled, ungrouped

WEIGHT_NAMES = ("M", "N", "N_k")
WHY_NEEDED = {  # for a dropped term, a better question than the general one
    "p": "Do the earlier columns have a null space, so that p is needed?",
    "l' p": "Is the last term, the one with p in it, zero here?",
    "n": "What does the new unknown cost by itself?",
    "1": "What is the whole of the denominator?",
    "X A": "Does your vector lie in the null space?",
    **dict.fromkeys(("d b", "(d + p) b", "(v + p) bU"), "How do the old rows make room for the new one?"),
    **dict.fromkeys(("d' l", "l' d"), "The border enters twice. Have both cross terms been counted?"),
}
QUESTIONS = {parse(term): question for term, question in WHY_NEEDED.items()}
IS_RESIDUAL = "a - A X a", "That is the residual. Which half of the split holds the coordinates?"
MIXED_UP = {  # for what was asked for, another quantity's formula and what to say of it
    "d": IS_RESIDUAL,
    "v": IS_RESIDUAL,
    "c": ("X a", "Those are the coordinates. What is left of the column once they have done their part?"),
    "dU": (
        "X a",
        "The letter d has two meanings: Wang’s coordinates and the LM residual. Which is wanted here?",
    ),
    "p": ("N^-1 l", "That is the vector that I − X A is to multiply. Which part of it lies in the null space?"),
}
Spell = Callable[[Tree], str]


class Kind(Enum):
    """The sentence that names each kind of slip. The likeliest kinds come first."""

    NO_CONJUGATES = "Transposing alone gives this. A star also takes the conjugate: what does that do to i?"
    MIXED_UP = "{detail}"
    NO_DIVISION = "This is the result with no division in {whole}. Did you divide by {part}?"
    NO_TERM = "This is the result if the term {part} is missing from the formula for {whole}. {detail}"
    ZERO_ROW = "The other branch gives this, if 0/0 counts as 0. Is anything left over of the new column?"
    NO_P = "This is the result if p is missing. " + WHY_NEEDED["p"]
    IGNORED = "This is the result with the {part} ignored. Where should it enter?"
    SIGN = "This is the result with the sign of {part} turned in {whole}. Is it a plus or a minus?"
    UNFINISHED = "That is the value of {part}, only one part of {whole}. What is still to be done?"
    NO_WEIGHT = "This is the result if the weight {part} is missing from {detail}. Has it been left out?"
    NOT_INVERTED = "This is the result if {part} is used without inverting it. What undoes it?"
    SLICED = "This is the result if a block is cut from the weight’s inverse. Was the block itself inverted?"
    SWAPPED_WEIGHTS = "This is the result with the two weights swapped. Which measures the errors?"
    DIAGONAL = "Only the diagonal of the {part} would give this. What do the entries off it add?"
    INVERTED = "The inverse of the {part} would give this. Is it working the wrong way round?"
    OTHER_BRANCH = "The other branch gives this. Is anything left over of the new column?"


ORDER = list(Kind)


@dataclass(frozen=True)
class Slip:
    """`part`, `detail` and `whole` fill in its sentence. `changes` or `weights` makes it."""

    kind: Kind
    part: Tree | str = ""
    detail: Tree | str = ""
    whole: Tree | str = ""  # the formula that it is made in
    changes: Mapping[Tree, Tree] = field(default_factory=dict)  # of whole formulas
    weights: tuple[Weight, Weight] | None = None
    upstream: bool = False  # it is made in the formula of another quantity
    carried: bool = False  # it is made in every step, and not just in the last
    spell: Spell = spelled

    @property
    def rank(self) -> tuple[int, ...]:
        """Lower for a likelier slip."""
        return self.upstream, ORDER.index(self.kind)

    @property
    def reply(self) -> str:
        part, detail, whole = (
            x if isinstance(x, str) else self.spell(x) for x in (self.part, self.detail, self.whole)
        )
        return self.kind.value.format(part=part, detail=detail, whole=whole)

    def made_in(self, definitions: Mapping[str, Tree]) -> dict[str, Tree]:
        return {name: self.changes.get(tree, tree) for name, tree in definitions.items()}


Changes = Iterator[tuple[Slip, Tree]]  # slips, each with what it makes of a formula


def of_formulas(formulas: Collection[tuple[str, Tree]], asked: str, spell: Spell) -> Iterator[Slip]:
    """In the formulas that the learner had to work out."""
    yield Slip(Kind.NO_CONJUGATES, changes={tree: _unconjugated(tree) for _, tree in formulas})
    for name, tree in formulas:
        for slip, changed in chain(_changes(tree), _in_its_place(name, tree) if name == asked else ()):
            yield replace(slip, whole=named(name), changes={tree: changed}, upstream=name != asked, spell=spell)
        if name == "p" and asked != "p":
            yield Slip(Kind.NO_P, changes={tree: node("product", named("0"), tree)})
        if name in ("w", "p"):
            start = "(I - X A)" if name == "p" else ""
            for sliced in ("E' N_k^-1 E", "E_n' N_n^-1 E_n"):
                yield Slip(Kind.SLICED, changes={tree: parse(f"{start} {sliced} l")}, upstream=name != asked)


def _in_its_place(name: str, tree: Tree) -> Changes:
    """Another quantity, or a part of the formula, given as the answer."""
    if name in MIXED_UP:
        formula, reply = MIXED_UP[name]
        yield Slip(Kind.MIXED_UP, detail=reply), parse(formula)
    for part in map(_unsigned, tree.parts):
        if part.kind in ("sum", "product"):
            yield Slip(Kind.UNFINISHED, part), part


def _changes(tree: Tree) -> Changes:
    """Every tree that differs from this one in one place, the smallest changes first."""
    for i, part in enumerate(tree.parts):
        for slip, changed in _changes(part):
            yield slip, tree.with_part(i, changed)
    match tree:
        case Tree("sum"):
            yield from _in_a_sum(tree)
        case Tree("product"):
            yield from _in_a_product(tree)
        case Tree("quotient", [top, bottom]):
            yield Slip(Kind.NO_DIVISION, ungrouped(bottom)), top
        case Tree("inverse", [inside]):
            yield Slip(Kind.NOT_INVERTED, inside), inside


def _in_a_sum(tree: Tree) -> Changes:
    for i, signed in enumerate(tree.parts):
        term = _unsigned(signed)
        if i or term in QUESTIONS:
            question = QUESTIONS.get(term, "Did every term of the formula go in?")
            yield Slip(Kind.NO_TERM, term, question), tree.with_part(i)
        if i or signed.kind == "negative":
            yield Slip(Kind.SIGN, term), tree.with_part(i, node("negative", signed))


def _in_a_product(tree: Tree) -> Changes:
    for i, factor in enumerate(tree.parts):
        inner = factor.parts[0] if factor.kind == "inverse" else factor
        rest = tree.with_part(i)
        if inner.text in WEIGHT_NAMES:
            yield Slip(Kind.NO_WEIGHT, factor, tree), rest
        elif factor.kind == "inverse":
            yield Slip(Kind.NO_DIVISION, ungrouped(inner)), rest


def _unsigned(term: Tree) -> Tree:
    return term.parts[0] if term.kind == "negative" else term


def _unconjugated(tree: Tree) -> Tree:
    return Tree(tree.kind.replace("adjoint", "transpose"), tuple(map(_unconjugated, tree.parts)), tree.text)


def of_weights(M: Weight, N: Weight, arithmetic: Arithmetic, letters: str = "MN") -> Iterator[Slip]:
    """Slips with a whole weight, wherever it enters."""
    for role, W, letter in zip(("row", "column"), (M, N), letters, strict=True):
        if isinstance(W, Identity):
            continue
        identity = arithmetic.filled(W.shape[0], W.shape[0], 1)
        W = W @ identity  # a diagonal weight, as an ordinary matrix
        mistaken = {
            Kind.IGNORED: Identity(),
            Kind.DIAGONAL: _diagonal(W, identity),
            Kind.INVERTED: W.solve(identity),
        }
        for kind, used in mistaken.items():
            name = f"{role} weight" if kind is Kind.IGNORED else f"{role} weight {letter}"
            yield Slip(kind, name, weights=(used, N) if role == "row" else (M, used))
    yield Slip(Kind.IGNORED, "two weights", weights=(Identity(), Identity()))
    yield Slip(Kind.SWAPPED_WEIGHTS, weights=(N, M))


def _diagonal(W: Matrix, identity: Matrix) -> Matrix:
    found = identity - identity
    for k in range(1, W.shape[0] + 1):
        e = identity.column(k)
        found += e @ e.H @ W @ e @ e.H
    return found
