"""Slips, derived from the formulas. Each is a small change to a formula's tree, or to a weight.

A wrong answer is diagnosed by making each slip and comparing. Where several give one value, the likeliest is
named. Another route may give that value too, so a reply says what gives it, and not what the learner did.
"""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from enum import Enum

from gilab.formulas.language import Tree, named, node, parse
from gilab.matrices import Arithmetic, Identity, Matrix, Weight
from gilab.stepper.notation import spelled, ungrouped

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
MIXED_UP = {  # what was asked for, and what was given
    ("d", "c"): "That is the residual c. Which half of the split holds the coordinates?",
    ("c", "d"): "That is d, the coordinates. What is left of the column once they have done their part?",
    ("v", "dU"): "That is the residual, which the LM algorithm calls d. Which vector holds the coordinates?",
    ("dU", "v"): "The letter d has two meanings: Wang’s coordinates and the LM residual. Which is wanted here?",
    ("p", "w"): "That is w, where p is asked for. Which part of w lies in the null space?",
}
FITS = "One slip gives exactly this. "
Spell = Callable[[Tree], str]


class Kind(Enum):
    """The sentence that names each kind of slip. The likeliest kinds come first."""

    NO_CONJUGATES = "Transposing alone gives this. A star also takes the conjugate: what does that do to i?"
    MIXED_UP = "{detail}"
    NO_DIVISION = FITS + "In {whole}, there has been no division. Did you divide by {part}?"
    NO_TERM = FITS + "In {whole}, the term {part} is missing. {detail}"
    NO_CONJUGATE = FITS + "In {whole}, {part} is only transposed. Did you take the conjugate?"
    ZERO_ROW = "The other branch gives this, if 0/0 counts as 0. Is anything left over of the new column?"
    NO_P = FITS + "It looks as if p is missing. " + WHY_NEEDED["p"]
    IGNORED = "This is the result with the {part} ignored. Where should it enter?"
    SIGN = FITS + "The sign of {part} in {whole} is turned. Is it a plus or a minus?"
    UNFINISHED = "That is only {part}, one part of {whole}. What is still to be done?"
    WHOLE_SIGN = FITS + "The sign of {whole} is turned. Which way round is it?"
    NO_WEIGHT = FITS + "The weight {part} seems to be missing from {whole}. {detail}"
    MULTIPLIED = FITS + "In {whole}, {part} multiplies where it should divide. Was it inverted?"
    NOT_INVERTED = FITS + "In {whole}, {part} is used without inverting it. What undoes it?"
    SLICED = FITS + "In {whole}, a block is cut from the weight’s inverse. Was the block itself inverted?"
    UNWEIGHTED = FITS + "The weight {part} has been left out. Which dot product is meant?"
    SWAPPED_WEIGHTS = "This is the result with the two weights swapped. Which measures the errors?"
    DIAGONAL = "Only the diagonal of the {part} would give this. What do the entries off it add?"
    INVERTED = "The inverse of the {part} would give this. Is it working the wrong way round?"
    # From here on, a kind is less likely even than one of those above, made in another formula.
    OTHER_BRANCH = "The other branch gives this. Is anything left over of the new column?"
    UPSIDE_DOWN = "This is {whole} upside down. Is {part} above or below?"
    SWAPPED_BLOCKS = "The two parts of {whole} look swapped. Which goes underneath?"
    FOOT_SIGN = "This has the other sign for {part} at the foot of {whole}. Does it go in as it is?"
    NO_FIRST_TERM = FITS + "In {whole}, the term {part} is missing. Did every term go in?"
    SUBTRAHEND = "This looks like the part that {whole} subtracts. What is it to be subtracted from?"
    ANOTHER = "That is the value of {part}. How does {whole} differ?"
    EARLY_PART = "That is the value of {part}, only one part of {whole}. What is still to be done?"
    LOOKALIKE = FITS + "In {whole}, {detail} seems to stand in for {part}. How do the two differ?"
    NO_FACTOR = FITS + "In {whole}, the factor {part} is missing. Did every factor go in?"
    SWAPPED_FACTORS = FITS + "In {whole}, two factors look swapped. Does the order matter here?"
    TWICE = "The {part}, counted twice, would give this. Is it the length or its square that it weighs?"
    STEP_BEFORE = "That is its value at the step before. What does the new column change?"


ORDER = list(Kind)


@dataclass(frozen=True)
class Slip:
    """`part`, `detail` and `whole` fill in its sentence. `changes`, `weights` or `instead` makes it."""

    kind: Kind
    part: Tree | str = ""
    detail: Tree | str = ""
    whole: Tree | str = ""  # the formula that it is made in
    changes: Mapping[Tree, Tree] = field(default_factory=dict)  # of whole formulas
    weights: tuple[Weight, Weight] | None = None
    instead: Tree | None = None  # what is worked out, if not the quantity that was asked for
    upstream: bool = False  # it is made in the formula of another quantity
    carried: bool = False  # it is made in every step, and not just in the last
    earlier: bool = False  # it is in the formula of an earlier step
    spell: Spell = spelled

    @property
    def is_unlikely(self) -> bool:
        return ORDER.index(self.kind) >= ORDER.index(Kind.OTHER_BRANCH)

    @property
    def rank(self) -> tuple[int, ...]:
        """Lower for a likelier slip."""
        return self.earlier, self.is_unlikely, self.upstream, ORDER.index(self.kind)

    @property
    def reply(self) -> str:
        part, detail, whole = (
            x if isinstance(x, str) else self.spell(x) for x in (self.part, self.detail, self.whole)
        )
        if self.earlier:
            whole += " at an earlier column"
        return self.kind.value.format(part=part, detail=detail, whole=whole)

    def made_in(self, definitions: Mapping[str, Tree]) -> dict[str, Tree]:
        return {name: self.changes.get(tree, tree) for name, tree in definitions.items()}


Changes = Iterator[tuple[Slip, Tree]]  # slips, each with what it makes of a formula


def of_formulas(formulas: Collection[tuple[str, Tree]], asked: str, spell: Spell) -> Iterator[Slip]:
    yield Slip(Kind.NO_CONJUGATES, changes={tree: _unconjugated(tree) for _, tree in formulas})
    for name, tree in formulas:
        for slip, changed in [*_changes(tree), (Slip(Kind.WHOLE_SIGN), node("negative", tree))]:
            whole = slip.whole or named(name)
            yield replace(slip, whole=whole, changes={tree: changed}, upstream=name != asked, spell=spell)
        if name == "p" and asked != "p":
            yield Slip(Kind.NO_P, changes={tree: node("product", named("0"), tree)})
        if name in ("w", "p"):
            start = "(I - X A)" if name == "p" else ""
            for sliced in ("E' N_k^-1 E", "E_n' N_n^-1 E_n"):
                changes = {tree: parse(f"{start} {sliced} l")}
                yield Slip(Kind.SLICED, whole=named(name), changes=changes, upstream=name != asked, spell=spell)
    for weight in map(named, ("N", "N_k")):
        changes = {tree: _without(weight, tree) for name, tree in formulas if name not in ("w", "p")}
        yield Slip(Kind.UNWEIGHTED, spell(weight), changes=changes)


def of_stopping(definitions: Mapping[str, Tree], asked: str, spell: Spell) -> Iterator[Slip]:
    """Another quantity, or a part of the formula, given as the answer."""

    def given(kind: Kind, part: Tree, detail: str = "") -> Slip:
        return Slip(kind, part, detail, named(asked), instead=part, spell=spell)

    for other in definitions:
        reply = MIXED_UP.get((asked, other), "")
        yield given(Kind.MIXED_UP if reply else Kind.ANOTHER, named(other), reply)
    for term in map(_unsigned, definitions[asked].parts):
        for part in term.walk():
            if part.kind not in ("number", "negative") and part.text != "I":
                yield given(Kind.UNFINISHED if part is term and part.parts else Kind.EARLY_PART, part)


def _changes(tree: Tree) -> Changes:
    """Every tree that differs from this one in one place."""
    match tree:
        case Tree("sum"):
            yield from _in_a_sum(tree)
        case Tree("product"):
            yield from _in_a_product(tree)
        case Tree("quotient", [top, bottom]):
            yield from _in_a_division(top, bottom)
        case Tree("inverse", [inside]):
            yield Slip(Kind.NOT_INVERTED, inside), inside
        case Tree("adjoint", [inside]):
            yield Slip(Kind.NO_CONJUGATE, inside), node("transpose", inside)
        case Tree("blocks", [_, Tree("row", [foot])]):
            yield Slip(Kind.SWAPPED_BLOCKS), node("product", named("last_to_top"), tree)
            slip = Slip(Kind.SIGN, "the last entry") if foot == parse("-1") else Slip(Kind.FOOT_SIGN, foot)
            yield slip, tree.with_part(1, node("row", node("negative", foot)))
        case Tree("name", _, name) if name in LOOKALIKES:
            other = named(LOOKALIKES[name])
            yield Slip(Kind.LOOKALIKE, tree, other), other
    for i, part in enumerate(tree.parts):
        for slip, changed in _changes(part):
            yield slip, tree.with_part(i, changed)


def _in_a_sum(tree: Tree) -> Changes:
    match tree.parts:
        case [_, Tree("negative", [subtrahend])]:
            yield Slip(Kind.SUBTRAHEND), subtrahend
    for i, signed in enumerate(tree.parts):
        term = _unsigned(signed)
        kind = Kind.NO_TERM if i or term in QUESTIONS else Kind.NO_FIRST_TERM
        yield Slip(kind, term, QUESTIONS.get(term, "Did every term of the formula go in?")), tree.with_part(i)
        if i or signed.kind == "negative":
            yield Slip(Kind.SIGN, term), tree.with_part(i, node("negative", signed))


def _in_a_product(tree: Tree) -> Changes:
    divides = any(factor.kind == "inverse" for factor in tree.parts)
    for i, factor in enumerate(tree.parts):
        inner = factor.parts[0] if factor.kind == "inverse" else factor
        rest = tree.with_part(i)
        if inner.text in WEIGHT_NAMES:
            question = "Is it in the numerator?" if divides and inner is factor else "Has it been left out?"
            yield Slip(Kind.NO_WEIGHT, factor, question, tree), rest
        elif factor.kind == "inverse":
            yield from _in_a_division(rest, inner)
        else:
            yield Slip(Kind.NO_FACTOR, factor), rest
        if i:
            yield Slip(Kind.SWAPPED_FACTORS, whole=tree), rest.with_part(i - 1, factor, tree.parts[i - 1])


def _in_a_division(top: Tree, bottom: Tree) -> Changes:
    divisor = ungrouped(bottom)
    yield Slip(Kind.NO_DIVISION, divisor), top
    yield Slip(Kind.UPSIDE_DOWN, divisor), node("quotient", bottom, top)
    yield Slip(Kind.MULTIPLIED, divisor), node("product", bottom, top)


def _unsigned(term: Tree) -> Tree:
    return term.parts[0] if term.kind == "negative" else term


def _without(weight: Tree, tree: Tree) -> Tree:
    if tree == weight:
        return named("1")
    return Tree(tree.kind, tuple(_without(weight, part) for part in tree.parts), tree.text)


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
            Kind.TWICE: W @ W,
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
