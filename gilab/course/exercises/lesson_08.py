"""The paper's examples."""

import sympy as sp

from gilab.api import compare_with_appendix
from gilab.course.exercises.common import Bank, broken, equations, inverse, is_zero, saying, solved
from gilab.marking.answers import read, same
from gilab.marking.kinds import Construction, Example, Value
from gilab.marking.working import worked


def _names_the_broken(name: object) -> str | None:
    given, failed = {x[0] for x in equations(name)}, set(broken("2", sp.zeros(1)))
    if not given:
        return 'Give one of "1", "2", "3M" and "4N".'
    return (
        None
        if given == failed
        else f"({min(given - failed)}) holds: with X = 0 it reads 0 = 0. Which does not?"
    )


def _has_no_plain_length(a: sp.Matrix) -> str | None:
    square = sp.expand(a.dot(a, hermitian=False))
    if a.is_zero_matrix:
        return "The column must not be zero. What kind of number has a negative square?"
    if is_zero(sp.Matrix([square / a.norm() ** 2])):
        return None
    return f"The squares of its entries add up to {square}. How could one cancel another?"


def _exposes_the_appendix(answer: object) -> str | None:
    if not isinstance(answer, tuple | list) or len(answer) != 2:
        return "Give the matrix and its column weight as a pair: (A, N)."
    both = compare_with_appendix(read(answer[0], (1, 0)), None, read(answer[1]))
    if not both.agree:
        return None
    if all(step.independent for step in both.wang.steps[:-1]):
        return "The two agree here. No column follows a dependent one, so p is always zero."
    if any(any(step.p) for step in both.wang.steps[1:]):
        return "The two agree here. Wherever p is not zero, the new row b* is zero, so p b* vanishes."
    return "The two agree here. There is a null space, but every border of N is orthogonal to it."


def _first_denominator() -> Value:
    x = sp.Symbol("x")
    others = {"That takes d₂ as x. Is a₂ x times a₁, or the other way round?": 1 + x**2}
    return worked("delta = 1 + d' d", {"d": 1 / x}, "With no weights, δ = 1 + d*d.", others=others)


def _exposes_a_swap(A: sp.Matrix) -> str | None:
    if not same(inverse(A, [1, 2], [1, 3]), inverse(A, [1, 3], [1, 2])):
        return None
    if solved(A).rank == 2:
        return "This matrix is invertible, so no weight has any say. Which matrices leave something to choose?"
    return "The inverse is the same both ways. Its spaces lie along the axes: can a diagonal weight tilt those?"


BANK: Bank = {
    "first-delta-of-the-example": lambda: saying("yes", _first_denominator()),
    "backwards-test": lambda: Example(_names_the_broken),
    "transpose-is-not-enough": lambda: Construction(_has_no_plain_length, (0, 1)),
    "expose-the-appendix": lambda: Example(_exposes_the_appendix),
    "expose-swapped-weights": lambda: Construction(_exposes_a_swap, (2, 2)),
}
