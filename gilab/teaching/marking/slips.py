"""Slips, derived from the formulas. Each is a small change to a formula's tree, or to a weight.

A wrong answer is diagnosed by making each slip and comparing. Where several give one value, the likeliest is
named. A reply names the term and asks a question, and holds no numbers.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from gilab.core.arithmetic import Arithmetic, Identity, Weight
from gilab.core.formulas.language import Tree, branches, parse, rebuilt

COMMON, PLAUSIBLE, RARE = 1, 3, 6
UPSTREAM = 1.5  # added for a slip in an earlier formula than the one asked for
ONE = ("number", 1)
WEIGHT_NAMES = ("M", "N", "N_k")
OWN_COST = "What does the new unknown cost by itself?"
MAKE_ROOM = "How do the old rows make room for the new one?"
WHY_NEEDED = {  # for a dropped term, a better question than the general one
    parse(term): question
    for terms, question in {
        ("p",): "Do the earlier columns have a null space, so that p is needed?",
        ("l' p",): "Is the last term, the one with p in it, zero here?",
        ("n",): OWN_COST,
        ("1",): "What is the whole of the denominator?",
        ("d b", "(d + p) b", "(v + p) bU"): MAKE_ROOM,
        ("d' l", "l' d"): "The border enters twice. Have both cross terms been counted?",
        ("X A",): "Which part of w lies in the null space?",
    }.items()
    for term in terms
}
LOOKALIKES = {"c": "a", "dU": "a", "p": "w", "N": "M", "M": "N", "N_k": "M"}
Spell = Callable[[Tree], str]
Change = tuple[float, str, Tree]  # how unlikely it is, the reply, and the new tree


@dataclass(frozen=True)
class Slip:
    rank: float
    reply: str
    changes: Mapping[Tree, Tree] = field(default_factory=dict)  # of whole formulas
    weights: tuple[Weight, Weight] | None = None

    def made_in(self, definitions: Mapping[str, Tree]) -> dict[str, Tree]:
        return {name: self.changes.get(tree, tree) for name, tree in definitions.items()}


def of_formulas(formulas: Iterable[tuple[str, Tree]], asked: str, spell: Spell) -> Iterator[Slip]:
    formulas = list(formulas)
    reply = "This is what transposing alone gives. A star also takes the conjugate: what does that do to i?"
    yield Slip(0, reply, {tree: _unconjugated(tree) for _, tree in formulas})
    for name, tree in formulas:
        whole = spell(("name", name))
        found = list(_changes(tree, whole, spell))
        found.append((COMMON + 0.2, f"Check the sign of {whole}. Which way round is it?", _negated(tree)))
        for rank, reply, changed in found:
            yield Slip(rank if name == asked else rank + UPSTREAM, reply, {tree: changed})
        if name == "p" != asked:
            reply = f"It looks as if p is missing. {WHY_NEEDED[parse('p')]}"
            yield Slip(COMMON + 0.02, reply, {tree: ("product", ("number", 0), tree)})
    for weight in (("name", "N"), ("name", "N_k")):
        reply = f"The weight {spell(weight)} has been left out of the products. Which dot product is meant?"
        changes = {tree: _replaced(tree, weight, ONE) for name, tree in formulas if name not in ("w", "p")}
        yield Slip(COMMON + 0.5, reply, changes)


def _changes(tree: Tree, whole: str, spell: Spell) -> Iterator[Change]:
    """Every tree that differs from this one in one place."""
    kind, *parts = tree
    if kind == "sum":
        yield from _in_a_sum(parts, whole, spell)
    elif kind == "product":
        yield from _in_a_product(parts, whole, spell)
    elif kind == "quotient":
        yield from _in_a_division(parts[0], parts[1], whole, spell)
    elif kind == "inverse":
        reply = f"In {whole}, {spell(parts[0])} seems to have been used without inverting it. What undoes it?"
        yield COMMON + 0.5, reply, parts[0]
    elif kind == "adjoint":
        reply = f"In {whole}, {spell(tree)} has been transposed only. Did the star take the conjugate?"
        yield COMMON, reply, ("transpose", parts[0])
    elif kind == "blocks" and len(parts) == 2:
        reply = f"The two parts of {whole} look swapped. Which goes underneath?"
        yield PLAUSIBLE, reply, ("product", ("name", "last_to_top"), tree)
        if parts[1][0][0] == "name":
            reply = f"Check the sign of {spell(parts[1][0])} at the foot of {whole}. Does it go in as it is?"
            yield PLAUSIBLE, reply, (kind, parts[0], (_negated(parts[1][0]), *parts[1][1:]))
    elif kind == "name" and parts[0] in LOOKALIKES:
        other = ("name", LOOKALIKES[parts[0]])
        reply = f"In {whole}, {spell(other)} seems to stand in for {spell(tree)}. How do the two differ?"
        yield PLAUSIBLE + 0.5, reply, other
    below = branches(tree)
    for i, branch in enumerate(below):
        for rank, reply, changed in _changes(branch, whole, spell):
            yield rank, reply, rebuilt(tree, [*below[:i], changed, *below[i + 1 :]])


def _in_a_sum(terms: list[tuple[str, Tree]], whole: str, spell: Spell) -> Iterator[Change]:
    if [sign for sign, _ in terms] == ["+", "-"]:
        reply = f"This looks like the part that {whole} subtracts. What is it to be subtracted from?"
        yield PLAUSIBLE + 0.1, reply, terms[1][1]
    for i, (sign, term) in enumerate(terms):
        before, after, text = terms[:i], terms[i + 1 :], spell(term)
        if len(terms) > 1:
            question = WHY_NEEDED.get(term, "Did every term of the formula go in?")
            rank = COMMON if i or term in WHY_NEEDED else PLAUSIBLE
            yield rank, f"In {whole}, the term {text} is missing. {question}", ("sum", *before, *after)
        turned = ("+" if sign == "-" else "-", term)
        text = "the last entry" if terms == [("-", ONE)] else text
        reply = f"Check the sign of {text} in {whole}. Is it a plus or a minus?"
        yield COMMON + 0.1 if i or sign == "-" else RARE, reply, ("sum", *before, turned, *after)


def _in_a_product(factors: list[Tree], whole: str, spell: Spell) -> Iterator[Change]:
    product = spell(("product", *factors))
    for i, factor in enumerate(factors):
        rest = ("product", *factors[:i], *factors[i + 1 :])
        inner = factor[1] if factor[0] == "inverse" else factor
        if inner[0] == "name" and inner[1] in WEIGHT_NAMES:
            reply = (
                f"The weight {spell(factor)} seems to be missing from {product}. Is it everywhere it belongs?"
            )
            if product != whole and any(other[0] == "inverse" for other in factors):
                reply = (
                    f"In {whole}, the weight {spell(factor)} is missing in one place. Is it in the numerator?"
                )
            yield (
                COMMON + 0.4,
                reply if inner is factor else f"Has {spell(factor)} been left out of {whole}?",
                rest,
            )
        elif factor[0] == "inverse":
            yield from _in_a_division(rest, inner, whole, spell)
        else:
            reply = f"In {whole}, the factor {spell(factor)} seems to be missing. Did every factor go in?"
            yield PLAUSIBLE + 1, reply, rest
        if i:
            reply = f"In {product}, two factors look swapped. Does the order matter here?"
            yield RARE, reply, ("product", *factors[: i - 1], factor, factors[i - 1], *factors[i + 1 :])


def _in_a_division(top: Tree, bottom: Tree, whole: str, spell: Spell) -> Iterator[Change]:
    divisor = spell(bottom[1] if bottom[0] == "group" else bottom)
    yield COMMON, f"In {whole}, there has been no division. Did you divide by {divisor}?", top
    yield PLAUSIBLE, f"{whole} is upside down. Is {divisor} above or below?", ("quotient", bottom, top)
    reply = f"In {whole}, {divisor} multiplies where it should divide. Was it inverted?"
    yield COMMON + 0.4, reply, ("product", bottom, top)


def _negated(tree: Tree) -> Tree:
    return ("sum", ("-", tree))


def _replaced(tree: Tree, old: Tree, new: Tree) -> Tree:
    return new if tree == old else rebuilt(tree, [_replaced(branch, old, new) for branch in branches(tree)])


def _unconjugated(tree: Tree) -> Tree:
    kind, *parts = rebuilt(tree, list(map(_unconjugated, branches(tree))))
    return ("transpose" if kind == "adjoint" else kind, *parts)


def of_weights(M: Weight, N: Weight, arithmetic: Arithmetic, letters: str = "MN") -> Iterator[Slip]:
    """Slips with a whole weight, wherever it enters."""
    for place, (role, W) in enumerate((("row", M), ("column", N))):
        if isinstance(W, Identity):
            continue
        name, identity = f"{role} weight {letters[place]}", arithmetic.filled(W.shape[0], W.shape[0], 1)
        ignored = f"This is the result with the {role} weight ignored. Where should {letters[place]} enter?"
        diagonal = f"Only the diagonal of the {name} has been used. What do the entries off it add?"
        inverted = f"The {name} is working the wrong way round, as its inverse would. Which entry costs more?"
        for rank, reply, used in (
            (COMMON + 0.05, ignored, Identity()),
            (COMMON + 0.7, diagonal, _diagonal(W, identity)),
            (COMMON + 0.8, inverted, W.solve(identity)),
            (RARE, f"The {name} has been counted twice. Is it the length or its square that it weighs?", W @ W),
        ):
            yield Slip(rank, reply, weights=(M, used) if place else (used, N))
    both = "This is the result with both weights ignored. Where does each of them enter?"
    yield Slip(COMMON + 0.06, both, weights=(Identity(), Identity()))
    swapped = "The two weights look swapped. Which measures the errors, and which the unknowns?"
    yield Slip(COMMON + 0.6, swapped, weights=(N, M))


def _diagonal(W: Weight, identity: Weight) -> Weight:
    found = identity - identity
    for k in range(1, W.shape[0] + 1):
        found += identity.column(k) @ W.take([k - 1], [k - 1]) @ identity.column(k).H
    return found
