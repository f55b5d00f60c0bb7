"""Turn formulas into words, refusing any of the wrong shape, and hand them to the checker."""

from collections.abc import Collection, Iterable
from fractions import Fraction
from functools import cache
from itertools import combinations
from typing import NamedTuple

from gilab.errors import GilabError
from gilab.formulas.language import Algebra, Identity, difference, evaluate, parse, parse_identity
from gilab.proof import setting, words

MOST_WORDS = 3000
FIRST_LETTER = 256  # the code of the first of the characters that words are made of
SCALAR = ("1", "1")
Shape = tuple[str, str]


class NeedsBranch(GilabError):
    """Something that has a meaning on one branch only."""


class Misfit(GilabError):
    """Shapes that do not fit."""


class Shaped(NamedTuple):
    polynomial: words.Polynomial
    shape: Shape | None  # None for a number, which stands for that multiple of any identity matrix


class Words(Algebra[Shaped]):
    """The algebra of one branch. Definitions are written out in full, and noted in `expanded`."""

    def __init__(self, branch: str) -> None:
        self.definitions, self.empty = setting.definitions(branch), branch in setting.NO_EARLIER_COLUMNS
        self.branch = branch
        self.owed: list[words.Polynomial] = []  # each is a denominator less the divisor that it was taken for
        self.expanded: dict[str, None] = {}
        self.starred: dict[str, str] = {}
        self.shapes: dict[str, Shape] = {}
        self.values = {
            name: self._letter(shape, name in setting.HERMITIAN, "n" if name == "n" else "")
            for name, shape in setting.SHAPES.items()
        }
        self.divisors = setting.DIVISORS[""] | setting.DIVISORS.get(branch, {})
        self.inverses: list[tuple[Shaped, Shaped]] = []
        for text in self.divisors:
            divisor = evaluate(parse(text), self)
            inverse = self._letter(divisor.shape or SCALAR, divisor == self.adjoint(divisor))
            self.inverses.append((divisor, inverse))
        self.expanded.clear()

    def _letter(self, shape: Shape, hermitian: bool, character: str = "") -> Shaped:
        """A new matrix. Its adjoint is the next character, unless it is its own."""
        letter = character or chr(FIRST_LETTER + 2 * len(self.starred))
        star = letter if hermitian else chr(ord(letter) + 1)
        self.starred |= {letter: star, star: letter}
        self.shapes |= {letter: shape, star: shape[::-1]}
        return self._shaped({letter: Fraction(1)}, shape)

    def _shaped(self, polynomial: words.Polynomial, shape: Shape | None) -> Shaped:
        """At the first column k − 1 is 0, so a matrix with that many rows or columns has no entries."""
        return Shaped({} if self.empty and shape and "k−1" in shape else polynomial, shape)

    def name(self, name: str) -> Shaped:
        if name in self.values:
            return self.values[name]
        if name not in self.definitions:
            raise NeedsBranch(f"{name} depends on the branch")
        self.expanded[name] = None
        return evaluate(self.definitions[name], self)

    def number(self, number: int | Fraction) -> Shaped:
        return Shaped({"": Fraction(number)} if number else {}, None)

    def plus(self, left: Shaped, right: Shaped) -> Shaped:
        shape = left.shape or right.shape
        if shape and not (_fits(left, shape) and _fits(right, shape)):
            raise Misfit("the terms have different shapes")
        return self._shaped(words.add(dict(left.polynomial), 1, "", right.polynomial, ""), shape)

    def times(self, left: Shaped, right: Shaped) -> Shaped:
        if left.shape and right.shape and left.shape[1] == right.shape[0]:
            shape: Shape | None = left.shape[0], right.shape[1]
        elif left.shape in (None, SCALAR):  # a number scales any matrix
            shape = right.shape or left.shape
        elif right.shape in (None, SCALAR):
            shape = left.shape
        else:
            raise Misfit("the factors do not fit")
        if len(left.polynomial) * len(right.polynomial) > MOST_WORDS:
            raise GilabError(f"written out, the identity has more than {MOST_WORDS} terms")
        product: words.Polynomial = {}
        for word, coefficient in left.polynomial.items():
            words.add(product, coefficient, word, right.polynomial, "")
        return Shaped(product, shape)

    def quotient(self, top: Shaped, bottom: Shaped) -> Shaped:
        if bottom.shape not in (None, SCALAR):
            raise GilabError(
                "dividing by a matrix is ambiguous. Put its inverse, such as N^-1, on the side that you mean."
            )
        return super().quotient(top, bottom)

    def adjoint(self, value: Shaped) -> Shaped:
        star = str.maketrans(self.starred)
        reversed_ = {word[::-1].translate(star): n for word, n in value.polynomial.items()}
        return Shaped(reversed_, value.shape and value.shape[::-1])

    def inverse(self, value: Shaped) -> Shaped:
        if value.shape is None and value.polynomial:
            return self.number(1 / value.polynomial[""])
        for divisor, inverse in self.inverses:
            if value == divisor:
                return inverse
        for divisor, inverse in self.inverses:
            if value.shape == divisor.shape == SCALAR:
                gap = words.add(dict(value.polynomial), -1, "", divisor.polynomial, "")
                rules = _rules(self.branch, False, frozenset(setting.CITED), ())
                rest, _ = words.reduce_commuting(gap, rules, self.factors)
                if not rest:
                    self.owed.append(gap)
                    return inverse
        raise GilabError("only M, N, and the denominators of the chosen branch are known to have an inverse")

    def factors(self, word: str) -> words.Factors:
        """A word as a column, its 1×1 factors, and the rest. A 1×1 factor runs from a row to a column."""
        opened, numbers = [""], []
        for letter in word:
            rows, columns = self.shapes[letter]
            if rows == "1":
                opened.append("")
            opened[-1] += letter
            if columns == "1" and len(opened) > 1:
                numbers.append(opened.pop())
        head, tail = opened[0], "".join(opened[1:])
        if head and self.shapes[head[-1]][1] != "1":
            return "", numbers, head + tail
        return head, numbers, tail


def _fits(term: Shaped, shape: Shape) -> bool:
    """0 has every shape, and any other number has every square one."""
    if term.shape:
        return term.shape == shape
    return not term.polynomial or shape[0] == shape[1]


@cache
def _rules(branch: str, with_Y: bool, cited: frozenset[str], facts: tuple[Identity, ...]) -> list[words.Rule]:
    """Each hypothesis, and its adjoint, says that some polynomial is zero."""
    algebra, stated = Words(branch), []
    for x, reason in algebra.divisors.items():
        stated += [(reason, f"({x}) ({x})^-1 = I"), (reason, f"({x})^-1 ({x}) = I")]
    stated += [(name, text.replace("X", "Y")) for name, text in setting.PENROSE.items() if with_Y]
    stated += [("block multiplication", text) for text in setting.BLOCKS]
    hypotheses = [(name, parse_identity(text)) for name, text in stated]
    hypotheses.append(("definition of δ", (parse("delta"), algebra.definitions["delta"])))
    hypotheses += setting.granted(branch) + [("cited", fact) for fact in facts]
    zeros = []
    for name, sides in hypotheses:
        if name in cited or name not in setting.CITED:
            zero = evaluate(difference(sides), algebra)
            zeros += [(name, zero.polynomial), (name, algebra.adjoint(zero).polynomial)]
    return words.complete(zeros)


class Goal:
    """An identity, ready to be tried against several sets of hypotheses."""

    def __init__(self, sides: Identity, branch: str) -> None:
        self.branch, self.with_Y = branch, "Y" in difference(sides).names()
        self.algebra = Words(branch)
        self.difference = evaluate(difference(sides), self.algebra).polynomial

    def follows(self, cited: Iterable[str], facts: Iterable[Identity] = ()) -> frozenset[str] | None:
        """The hypotheses used, if it follows from those cited, from these facts, and from what is free."""
        rules = _rules(self.branch, self.with_Y, frozenset(cited), tuple(facts))
        used: frozenset[str] = frozenset()
        for zero in [self.difference, *self.algebra.owed]:
            rest, needed = words.reduce_commuting(zero, rules, self.algebra.factors)
            if rest:
                return None
            used |= needed
        return used

    def proof(self, without: Collection[str] = ()) -> frozenset[str] | None:
        """The hypotheses used, if it follows from all that are not withheld.

        Smaller sets of Penrose's equations are tried first, so that none is listed that it can do without.
        """
        assumed = [name for name, _ in setting.ASSUMED.get(self.branch, [])]
        allowed = [name for name in ("2", "4N", "1", "3M") if name not in without]
        for count in range(len(allowed) + 1):
            for penrose in combinations(allowed, count):
                if (used := self.follows([*penrose, *assumed])) is not None:
                    return used
        return None
