"""Turn formulas into words, refusing any of the wrong shape, and hand them to the checker."""

from __future__ import annotations

from fractions import Fraction
from functools import cache
from itertools import combinations
from typing import NamedTuple

from gilab.errors import GilabError
from gilab.proof import setting, words
from gilab.proof.language import Tree, evaluate, parse, parse_identity

MOST_WORDS = 3000


class Shaped(NamedTuple):
    polynomial: words.Polynomial
    shape: tuple[str, str] | None  # None for a number, which stands for that multiple of any identity matrix


class Words:
    """The algebra of one branch. Definitions are written out in full, and noted in `expanded`."""

    def __init__(self, branch: str) -> None:
        self.definitions = setting.DEFINITIONS | setting.DEFINED.get(branch, {})
        self.expanded: dict[str, None] = {}
        self.starred: dict[str, str] = {}
        self.letters = {
            name: self._letter(shape, name in setting.HERMITIAN, "n" * (name == "n"))
            for name, shape in setting.SHAPES.items()
        }
        self.inverses: list[tuple[Shaped, Shaped]] = []
        self.hypotheses: list[tuple[str, words.Polynomial]] = []
        for text, reason in (setting.DIVISORS[""] | setting.DIVISORS.get(branch, {})).items():
            divisor = evaluate(parse(text), self)
            inverse = self._letter(divisor.shape, divisor == self.adjoint(divisor))
            self.inverses.append((divisor, inverse))
            self._assume(reason, self.times(divisor, inverse), self.number(1))
            self._assume(reason, self.times(inverse, divisor), self.number(1))
        for name, text in [*setting.PENROSE.items(), *setting.ALWAYS, *setting.ASSUMED.get(branch, [])]:
            self._assume(name, *(evaluate(side, self) for side in parse_identity(text)))
        self.expanded.clear()

    def _letter(self, shape: tuple[str, str], hermitian: bool, character: str = "") -> Shaped:
        letter = character or chr(256 + 2 * len(self.starred))
        star = letter if hermitian else chr(ord(letter) + 1)
        self.starred |= {letter: star, star: letter}
        return Shaped({letter: Fraction(1)}, shape)

    def _assume(self, name: str, left: Shaped, right: Shaped) -> None:
        zero = self.minus(left, right)
        self.hypotheses += [(name, zero.polynomial), (name, self.adjoint(zero).polynomial)]

    def name(self, name: str) -> Shaped:
        if name in self.letters:
            return self.letters[name]
        if name not in self.definitions:
            branches = [branch for branch, names in setting.DEFINED.items() if name in names]
            known = ", ".join([*list(setting.SHAPES)[:-2], *self.definitions])
            raise GilabError(
                f'{name} depends on the branch: add branch="{branches[0]}" or "{branches[1]}"'
                if branches
                else f"{name} is not one of {known}. Put a space between factors."
            )
        self.expanded[name] = None
        return evaluate(parse(self.definitions[name]), self)

    def number(self, number: int) -> Shaped:
        return Shaped({"": Fraction(number)} if number else {}, None)

    def plus(self, left: Shaped, right: Shaped) -> Shaped:
        shape = left.shape or right.shape
        for side in (left, right):
            if shape and side.shape != shape and (side.shape or side.polynomial and shape[0] != shape[1]):
                raise GilabError(f"{_describe(left)} and {_describe(right)} cannot be added or equated")
        return Shaped(words.add(dict(left.polynomial), 1, "", right.polynomial, ""), shape)

    def minus(self, left: Shaped, right: Shaped) -> Shaped:
        return self.plus(left, self.times(self.number(-1), right))

    def times(self, left: Shaped, right: Shaped) -> Shaped:
        if left.shape and right.shape and left.shape[1] != right.shape[0]:
            raise GilabError(f"{_describe(left)} cannot be multiplied by {_describe(right)}")
        if len(left.polynomial) * len(right.polynomial) > MOST_WORDS:
            raise GilabError(f"written out, the identity has more than {MOST_WORDS} terms")
        product: words.Polynomial = {}
        for word, coefficient in left.polynomial.items():
            words.add(product, coefficient, word, right.polynomial, "")
        shape = (left.shape[0], right.shape[1]) if left.shape and right.shape else left.shape or right.shape
        return Shaped(product, shape)

    def adjoint(self, value: Shaped) -> Shaped:
        star = str.maketrans(self.starred)
        reversed_ = {word[::-1].translate(star): n for word, n in value.polynomial.items()}
        return Shaped(reversed_, value.shape and value.shape[::-1])

    def inverse(self, value: Shaped) -> Shaped:
        for divisor, inverse in self.inverses:
            if value == divisor:
                return inverse
        raise GilabError("only N, and the denominators of the chosen branch, are known to have an inverse")


def _describe(value: Shaped) -> str:
    return "a matrix of shape {} × {}".format(*value.shape) if value.shape else "a multiple of I"


@cache
def _rules(branch: str, penrose: frozenset[str]) -> list[words.Rule]:
    withheld = set(setting.PENROSE) - penrose
    return words.complete([(name, zero) for name, zero in Words(branch).hypotheses if name not in withheld])


def prove(
    sides: tuple[Tree, Tree], branch: str, without: frozenset[str]
) -> tuple[bool, tuple[str, ...], tuple[str, ...]]:
    """Whether the identity closes, the hypotheses that it used, and the definitions.

    Smaller sets of Penrose's equations are tried first, so that none is listed that the line can do without.
    """
    algebra = Words(branch)
    difference = algebra.minus(*(evaluate(side, algebra) for side in sides)).polynomial
    allowed = [name for name in ("2", "4N", "1", "3M") if name not in without]
    for count in range(len(allowed) + 1):
        for penrose in combinations(allowed, count):
            rest, used = words.reduce(difference, _rules(branch, frozenset(penrose)))
            if not rest:
                return True, tuple(sorted(used)), tuple(algebra.expanded)
    return False, (), tuple(algebra.expanded)
