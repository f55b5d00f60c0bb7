"""The language that lines are written in, and what its formulas mean.

    A X a        a product             X' or X*     the conjugate transpose
    N^-1, u / s  an inverse; s is 1×1    [u, v; w, z] blocks, split as k − 1 and 1
    {…}          brackets that mark what changed

A formula is parsed into a tree of tuples. `evaluate` gives it a value in words or in numbers.
"""

import re
from functools import lru_cache
from typing import Any, Protocol, TypeVar

from gilab.core.errors import GilabError

Tree = tuple[Any, ...]
V = TypeVar("V")  # the values of an algebra
Identity = tuple[Tree, Tree]
TOKEN = re.compile(r"\^-1|\^\{-1\}|\^\(-1\)|\^\*|[^\W\d]\w*|\d{1,9}|\S")
SYNONYMS = dict(δ="delta", delta_k="delta", a_k="a", l_k="l", n_kk="n", d_k="d", c_k="c", d_LM="dU", b_LM="bU")
SYNONYMS |= {"^*": "'", "−": "-", "’": "'"}
LONGEST, MOST_TERMS = 400, 20


def parse_identity(text: str) -> Identity:
    if not isinstance(text, str) or len(re.findall("==?", text)) != 1 or len(text) > LONGEST:
        raise GilabError(
            f'an identity is text of up to {LONGEST} characters with one equals sign, such as "X A d = d"'
        )
    left, right = re.split("==?", text)
    return parse(left), parse(right)


def parse_chain(text: str) -> list[Tree]:
    terms = re.split("==?", text) if isinstance(text, str) else []
    if not 2 <= len(terms) <= MOST_TERMS or max(map(len, terms)) > LONGEST:
        limit = f"2 to {MOST_TERMS} terms of up to {LONGEST} characters"
        raise GilabError(f'a chain is text with {limit}, such as "X A d = X A X a = d"')
    return list(map(parse, terms))


@lru_cache(maxsize=512)
def parse(text: str) -> Tree:
    # A star that clings to the left only, as in d* N d, is an adjoint. Any other is a product.
    text = re.sub(r"(?<=[\w)\]])\*(?=[\s)\],;+\-]|$)", "'", text.replace("⁻¹", "^-1"))
    tokens = [SYNONYMS.get(t, "^-1" if t.endswith(("-1}", "-1)")) else t) for t in TOKEN.findall(text)]
    tokens = ["", *reversed(tokens)]
    if sum(map(text.count, "([{")) > 40:
        raise GilabError("the identity has more than 40 brackets")

    def expect(token: str) -> None:
        if tokens[-1] != token:
            fault = f"did not expect {tokens[-1]!r}" if tokens[-1] else "it stops short"
            raise GilabError(f"in {text.strip()!r}: {fault}")
        tokens.pop()

    def total() -> Tree:
        terms = [(tokens.pop() if tokens[-1] in ("+", "-") else "+", product())]
        while tokens[-1] in ("+", "-"):
            terms.append((tokens.pop(), product()))
        return terms[0][1] if len(terms) == 1 and terms[0][0] == "+" else ("sum", *terms)

    def product() -> Tree:
        factors = [factor()]
        while tokens[-1] in ("*", "@", "(", "[", "{") or tokens[-1].isidentifier():
            if tokens[-1] in ("*", "@"):
                tokens.pop()
            factors.append(factor())
        tree = factors[0] if len(factors) == 1 else ("product", *factors)
        return ("quotient", tree, factor()) if tokens[-1] == "/" and tokens.pop() else tree

    def factor() -> Tree:
        if tokens[-1] in ("(", "{"):
            opening = tokens.pop()
            tree: Tree = ("group" if opening == "(" else "changed", total())
            expect(")" if opening == "(" else "}")
        elif tokens[-1] == "[":
            rows: list[list[Tree]] = []
            while not rows or tokens[-1] in (",", ";"):
                if tokens.pop() != ",":
                    rows.append([])
                rows[-1].append(total())
            expect("]")
            if (len(rows), *map(len, rows)) not in ((1, 2), (2, 1, 1), (2, 2, 2)):
                raise GilabError("blocks come in twos: [u, v], [u; v] or [u, v; w, z]")
            tree = ("blocks", *map(tuple, rows))
        elif tokens[-1].isdecimal():
            tree = ("number", int(tokens.pop()))
        elif tokens[-1].isidentifier():
            tree = ("name", tokens.pop())
        else:
            expect("a name")
        while tokens[-1] in ("'", "^-1"):
            tree = ("adjoint" if tokens.pop() == "'" else "inverse", tree)
        return tree

    tree = total()
    expect("")
    return tree


def branches(tree: Tree) -> list[Tree]:
    kind, *parts = tree
    if kind == "sum":
        return [term for _, term in parts]
    if kind == "blocks":
        return [block for row in parts for block in row]
    return [] if kind in ("name", "number") else parts


def rebuilt(tree: Tree, new: list[Tree]) -> Tree:
    """The same top on other branches."""
    (kind, *parts), fresh = tree, iter(new)
    if kind == "sum":
        return (kind, *((sign, next(fresh)) for sign, _ in parts))
    if kind == "blocks":
        return (kind, *(tuple(next(fresh) for _ in row) for row in parts))
    return (kind, *new) if new else tree


def names(tree: Tree) -> set[str]:
    return {tree[1]} if tree[0] == "name" else set().union(*map(names, branches(tree)))


class Algebra(Protocol[V]):
    def name(self, name: str) -> V: ...
    def number(self, number: int) -> V: ...
    def plus(self, left: V, right: V) -> V: ...
    def times(self, left: V, right: V) -> V: ...
    def quotient(self, top: V, bottom: V) -> V: ...
    def adjoint(self, value: V) -> V: ...
    def inverse(self, value: V) -> V: ...


def evaluate(tree: Tree, algebra: Algebra[V]) -> V:
    kind, *parts = tree
    if kind == "name":
        return algebra.number(1) if parts[0] == "I" else algebra.name(parts[0])
    if kind == "number":
        return algebra.number(parts[0])
    if kind == "blocks":
        return evaluate(_without_blocks(parts), algebra)
    if kind == "sum":
        values = [
            algebra.times(algebra.number(int(sign + "1")), evaluate(term, algebra)) for sign, term in parts
        ]
    else:
        values = [evaluate(part, algebra) for part in parts]
    if kind in ("adjoint", "transpose", "inverse", "quotient"):  # only a slip transposes
        return getattr(algebra, kind)(*values)
    result = values[0]
    for value in values[1:]:
        result = (algebra.plus if kind == "sum" else algebra.times)(result, value)
    return result


def _without_blocks(rows: list[Tree]) -> Tree:
    """[u; v] is E u + e v, where E and e are the first k − 1 columns of the identity and its last."""
    places, terms = (("name", "E"), ("name", "e")), [("+", ("number", 0))]
    for i, row in enumerate(rows):
        for j, block in enumerate(row):
            if block != ("number", 0):
                left = [places[i]] if len(rows) == 2 else []
                right = [("adjoint", places[j])] if len(row) == 2 else []
                terms.append(("+", ("product", *left, block, *right)))  # type: ignore[arg-type]
    return ("sum", *terms)
