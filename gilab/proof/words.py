"""The checker: algebra with letters that do not commute.

A word is a product of matrices, one character for each. A polynomial is a sum of words with rational
coefficients, and the empty word is an identity matrix. A hypothesis says that some polynomial is zero, and
becomes a rule that replaces its largest word by smaller ones.

Every step below only adds a multiple of a hypothesis, with words on its left and right. So a polynomial that
reduces to nothing is zero. One that does not may still be zero, because `complete` stops early.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from fractions import Fraction
from heapq import heappop, heappush
from itertools import count, permutations
from typing import NamedTuple

Polynomial = dict[str, Fraction]
LONGEST = 14  # letters in an overlap that is still followed up
MOST_RULES = 80
MOST_ROUNDS, MOST_LETTERS = 8, 20_000  # in putting numbers in order
Factors = tuple[str, list[str], str]  # a word as a column, then 1×1 factors, then a row


class Rule(NamedTuple):
    word: str
    zero: Polynomial  # holds `word` with coefficient 1, and otherwise only smaller words
    used: frozenset[str]  # the hypotheses that it comes from


def size(word: str) -> tuple[int, int, str]:
    """The corner n counts for most, so that the definition of δ eliminates it."""
    return word.count("n"), len(word), word


def add(total: Polynomial, factor: Fraction | int, left: str, middle: Polynomial, right: str) -> Polynomial:
    """Add factor · left · middle · right to the total, in place."""
    for word, coefficient in middle.items():
        word = left + word + right
        total[word] = total.get(word, 0) + factor * coefficient
        if not total[word]:
            del total[word]
    return total


def reduce(polynomial: Polynomial, rules: list[Rule]) -> tuple[Polynomial, frozenset[str]]:
    """What is left when no rule applies any more, and the hypotheses used."""
    rest, left_over, used = dict(polynomial), {}, frozenset[str]()
    while rest:
        word = max(rest, key=size)
        rule = next((rule for rule in rules if rule.word in word), None)
        if rule:
            before, _, after = word.partition(rule.word)
            add(rest, -rest[word], before, rule.zero, after)
            used |= rule.used
        else:
            left_over[word] = rest.pop(word)
    return left_over, used


def overlaps(first: Rule, second: Rule) -> Iterator[Polynomial]:
    """Where one word ends as the other begins, the joined word can be rewritten in two ways. They are equal."""
    for shared in range(1, min(len(first.word), len(second.word))):
        if first.word.endswith(second.word[:shared]) and len(first.word) + len(second.word) - shared <= LONGEST:
            one_way = add({}, 1, "", first.zero, second.word[shared:])
            yield add(one_way, -1, first.word[:-shared], second.zero, "")


def complete(hypotheses: list[tuple[str, Polynomial]]) -> list[Rule]:
    """Rules for the hypotheses and for their consequences, smallest first (Buchberger's method).

    Without the consequences, true lines stay open: X* N X A = X* N follows from (2) and (4N), but is neither.
    """
    rules: list[Rule] = []
    queue: list[tuple[int, int, Polynomial, frozenset[str]]] = []
    ticket = count()

    def enqueue(zero: Polynomial, used: frozenset[str], first: bool = False) -> None:
        heappush(queue, (0 if first else max(map(len, zero), default=0), next(ticket), zero, used))

    for name, zero in hypotheses:
        enqueue(zero, frozenset([name]), first=True)
    while queue and len(rules) < MOST_RULES:
        _, _, zero, used = heappop(queue)
        zero, also_used = reduce(zero, rules)
        if zero:
            word = max(zero, key=size)
            assert word, "the hypotheses contradict each other"
            new = Rule(word, add({}, 1 / Fraction(zero[word]), "", zero, ""), used | also_used)
            for old in [old for old in rules if word in old.word]:
                rules.remove(old)
                enqueue(old.zero, old.used, first=True)
            rules.append(new)
            for old in rules:
                for consequence in (*overlaps(new, old), *overlaps(old, new)):
                    enqueue(consequence, new.used | old.used)
    return sorted(rules, key=lambda rule: len(rule.zero))  # a term that simply vanishes needs nothing else


def reduce_commuting(
    polynomial: Polynomial, rules: list[Rule], factors: Callable[[str], Factors]
) -> tuple[Polynomial, frozenset[str]]:
    """The same as `reduce`, but a word's 1×1 factors are numbers, and may stand in any order."""
    rest, used = reduce(polynomial, rules)
    for _ in range(MOST_ROUNDS):
        ordered: Polynomial = {}
        for word, coefficient in rest.items():
            head, numbers, tail = factors(word)
            numbers.sort()
            # Bring two together if a rule then applies, as to δ and δ⁻¹. Otherwise keep them sorted.
            orders = [numbers] + [
                [x, y, *(Counter(numbers) - Counter((x, y))).elements()] for x, y in permutations(numbers, 2)
            ]
            arranged = [head + "".join(order) + tail for order in orders]
            word = next((word for word in arranged if any(rule.word in word for rule in rules)), arranged[0])
            add(ordered, coefficient, word, {"": Fraction(1)}, "")
        if ordered == rest or sum(map(len, ordered)) > MOST_LETTERS:
            break
        rest, also_used = reduce(ordered, rules)
        used |= also_used
    return rest, used
