"""The language of identities and of the table's formulas, and what a formula means.

sum     = product (("+" | "-") product)*
product = factor (("*" | "/" | nothing) factor)*
factor  = atom ("'" | "*" | "†" | "^" exponent)*
atom    = name | number | "(" sum ")" | inv(sum) | frac{sum}{sum} | [u, v; w, z] | "{" sum "}"

Blocks are split as k − 1 and 1. In our own lines, braces mark what has changed.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache, reduce
from typing import NamedTuple, Protocol, TypeVar

from gilab.matrices.reading.tokenizer import Cursor, Token, Tokens, split, tokenize

V = TypeVar("V")  # the values of an algebra
ATOMS = ("name", "number", "frac", "begin", "(", "[", "{")
MOST_DIGITS = 9
PSEUDOINVERSES = {"A": "X", "A_k": "X_k"}


class Tree(NamedTuple):
    """A "name" or a "number" has `text`. The other kinds have `parts`.

    They are "sum", "negative", "product", "quotient", "adjoint", "transpose", "inverse", "group", "changed",
    and "blocks", whose parts are each a "row".
    """

    kind: str
    parts: tuple[Tree, ...] = ()
    text: str = ""

    def walk(self) -> Iterator[Tree]:
        """The tree itself, and then every tree inside it."""
        yield self
        for part in self.parts:
            yield from part.walk()

    def names(self) -> set[str]:
        return {tree.text for tree in self.walk() if tree.kind == "name"}

    def with_part(self, i: int, *new: Tree) -> Tree:
        """With these in the place of part i."""
        return Tree(self.kind, (*self.parts[:i], *new, *self.parts[i + 1 :]))


Identity = tuple[Tree, Tree]


def node(kind: str, *parts: Tree) -> Tree:
    return Tree(kind, parts)


def _joined(kind: str, parts: list[Tree]) -> Tree:
    """A sum of one term, or a product of one factor, is just that."""
    return parts[0] if len(parts) == 1 else node(kind, *parts)


def named(name: str) -> Tree:
    return Tree("number" if name.isdigit() else "name", text=name)


def difference(sides: Identity) -> Tree:
    return node("sum", sides[0], node("negative", sides[1]))


@lru_cache(maxsize=512)
def parse(text: str) -> Tree:
    return Parser(tokenize(text)).whole()


def parse_identity(text: str) -> Identity:
    left, right = text.split("=")
    return parse(left), parse(right)


@dataclass
class Parser(Cursor):
    """With known `letters`, XA is two of them. A star that touches both sides multiplies, unless `stars`."""

    letters: Mapping[str, Tree] | None = None
    stars: bool = False

    def part(self, tokens: Tokens) -> Tree:
        return replace(self, tokens=tokens).whole()

    def whole(self) -> Tree:
        terms: list[Tree] = []
        while not terms or self.sees("+", "-"):
            if self.skip("-"):
                terms.append(node("negative", self.product()))
            else:
                self.skip("+")
                terms.append(self.product())
        self.finish()
        return _joined("sum", terms)

    def product(self) -> Tree:
        factors = [self.factor()]
        while self.sees("*", "/", *ATOMS):
            if self.skip("/"):
                factors = [node("quotient", _joined("product", factors), self.factor())]
                if self.sees(*ATOMS):
                    self.require_gap()
            else:
                self.skip("*")
                factors.append(self.factor())
        return _joined("product", factors)

    def factor(self) -> Tree:
        tree = self.atom()
        while self.sees("'", "†", "^") or self.sees_a_star():
            match self.exponent() if self.skip("^") else self.take().kind:
                case "†" | "+" if tree.text in PSEUDOINVERSES:
                    tree = named(PSEUDOINVERSES[tree.text])
                case "'" | "*" if tree.kind == "adjoint":
                    tree = tree.parts[0]
                case "'" | "*" | "H" | "T":
                    tree = node("adjoint", tree)
                case "-1":
                    tree = node("inverse", tree)
                case "1" | "2" | "3" | "4" as power:
                    tree = node("group", node("product", *[tree] * int(power)))
                case _:
                    raise self.peek(-1).refusal(
                        "the checker knows A†, and the powers *, -1, 2, 3 and 4, but not {}"
                    )
        return tree

    def sees_a_star(self) -> bool:
        """One that clings to the left only, as in d* N d, is an adjoint."""
        if self.peek().text not in ("*", "∗") or self.peek().gap or self.peek(-1).kind == "number":
            return False
        return self.stars or self.peek(1).kind not in ATOMS or bool(self.peek(1).gap)

    def exponent(self) -> str:
        first = self.take()
        tokens = [first, self.take()] if first.kind == "-" else first.inside or [first]
        return "".join(token.value or token.kind for token in tokens)

    def atom(self) -> Tree:
        token = self.take(*ATOMS)
        if token.kind == "number":
            if not token.value.isdigit() or len(token.value) > MOST_DIGITS:
                raise token.refusal("write {} as a fraction of small whole numbers")
            return named(token.value)
        if token.kind == "frac":
            return node("quotient", self.atom(), self.atom())
        if token.value == "inv" and self.sees("("):
            inside = self.atom()
            return node("inverse", inside.parts[0] if inside.parts[0].kind == "name" else inside)
        if token.kind == "name":
            return self.name(token)
        if token.kind == "{" and not self.letters:
            return node("changed", self.part(token.inside))
        if token.kind == "{" and len(token.inside) == 1:  # LaTeX's braces are not brackets
            return self.part(token.inside)
        rows = [split(row, ",", "&") for row in split(token.inside, ";", "row")]
        widths = list(map(len, rows))
        if widths == [1]:
            return node("group", self.part(token.inside))
        if widths not in ([2], [1, 1], [2, 2]):
            raise token.refusal("blocks come in twos: [u, v], [u; v] or [u, v; w, z]")
        return node("blocks", *(node("row", *map(self.part, row)) for row in rows))

    def name(self, token: Token) -> Tree:
        text = token.value
        while self.sees("index"):
            text += "_" + self.take().value
        if not self.letters:
            return named(text)
        first = max((name for name in self.letters if text.startswith(name)), key=len, default="")
        if not first:
            fault, other = "{} is not made of the checker’s letters", text[0].swapcase()
            if other in self.letters:
                fault += f" (is {text[0]} meant to be {other}?)"
            raise token.refusal(fault)
        if text != first:  # the rest of XA is read next
            self.leave(token, text.removeprefix(first))
        return self.letters[first]


class Algebra(Protocol[V]):
    """What a formula means. Some names have `values`, and the rest follow from their `definitions`."""

    values: dict[str, V]
    definitions: dict[str, Tree]

    def number(self, number: int) -> V: ...
    def plus(self, left: V, right: V) -> V: ...
    def times(self, left: V, right: V) -> V: ...
    def adjoint(self, value: V) -> V: ...
    def inverse(self, value: V) -> V: ...

    def quotient(self, top: V, bottom: V) -> V:
        return self.times(self.inverse(bottom), top)

    def name(self, name: str) -> V:
        if name not in self.values:
            self.values[name] = evaluate(self.definitions[name], self)
        return self.values[name]


def evaluate(tree: Tree, algebra: Algebra[V]) -> V:
    values = (evaluate(part, algebra) for part in tree.parts)
    match tree.kind:
        case "number":
            return algebra.number(int(tree.text))
        case "name":
            return algebra.number(1) if tree.text == "I" else algebra.name(tree.text)
        case "blocks":
            return evaluate(_without_blocks(tree), algebra)
        case "negative":
            return algebra.times(algebra.number(-1), *values)
        case "sum":
            return reduce(algebra.plus, values)
        case "adjoint" | "transpose" | "inverse" | "quotient":  # only a slip transposes
            return getattr(algebra, tree.kind)(*values)
    return reduce(algebra.times, values)


def _without_blocks(tree: Tree) -> Tree:
    """[u; v] is E u + e v, where E and e are the first k − 1 columns of the identity and its last."""
    places, terms = (named("E"), named("e")), [named("0")]
    for row, left in zip(tree.parts, places, strict=False):
        for block, right in zip(row.parts, places, strict=False):
            if block != named("0"):
                term = node("product", left, block) if len(tree.parts) == 2 else block
                terms.append(node("product", term, node("adjoint", right)) if len(row.parts) == 2 else term)
    return node("sum", *terms)
