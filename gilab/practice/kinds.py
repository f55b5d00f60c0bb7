"""The kinds of exercise that the bank is made from."""

from collections.abc import Iterator
from typing import Any

import sympy as sp

from gilab import examples
from gilab.equations import penrose
from gilab.practice.marking import Case, Function, Value, read
from gilab.practice.slips import HINTS, compare_with_appendix, slipped_values
from gilab.reading.text import matrix
from gilab.runs import Run, pinv, wang


def quantity(run: Run, k: int, key: str, hint: str) -> Value:
    """One quantity of one step."""
    return Value(run.step(k).values[key].export(), hint, lambda: slipped_values(run, k, key))


def inverse_of(A: str, M: str | None = None, N: str | None = None, *, hint: str) -> Value:
    run = wang(A, M, N)
    return quantity(run, len(run.steps), "X", hint)


def solution_of(A: str, b: str, hint: str, M: str | None = None, N: str | None = None) -> Value:
    def slips() -> Iterator[tuple[str, Any]]:
        yield HINTS["no row weight"], pinv(A, None, N) * matrix(b)
        yield HINTS["no column weight"], pinv(A, M) * matrix(b)

    return Value(pinv(A, M, N) * matrix(b), hint, slips)


def step_function(weighted: bool) -> Function:
    """step(A, X, a) or step(A, X, a, M, N), which returns the next X."""
    blackboard = examples.blackboard()
    square = matrix("1 2 1; 0 0 1; 1 2 0"), blackboard[1], blackboard[2][:3, :3]
    complex_ = matrix("1 i 2 i; i -1 1 0"), matrix("2 i; -i 1"), matrix("2 0 i 1; 0 1 0 0; -i 0 2 0; 1 0 0 3")
    situations = [
        ("an independent column", (matrix("1 1; 1 0"), matrix("2 -1; -1 1"), matrix("1 1; 1 3")), 2),
        ("a dependent column", blackboard, 2),
        ("an independent column that follows a dependent one", square, 3),
        ("a dependent column that follows a dependent one", blackboard, 4),
        ("an independent complex column", complex_, 3),
        ("a dependent complex column", complex_, 4),
    ]
    cases = []
    for about, (A, M, N), k in situations:
        run = wang(A, M, N) if weighted else wang(A)
        arguments = {"A": A[:, : k - 1], "X": run.step(k - 1).X, "a": A[:, k - 1]}
        weights = {"M": M, "N": N[:k, :k]} if weighted else {}
        cases.append(Case(about, arguments | weights, quantity(run, k, "X", "Follow that case by hand.")))
    return Function(cases)


def breaks_only(A: str, X: Any, equation: str) -> str | None:
    failing = [name for name, holds in penrose(A, read(X)[0]).satisfied.items() if not holds]
    if failing == [equation]:
        return None
    return (
        f"This X breaks ({failing[0][0]})."
        if failing
        else "This X satisfies all four equations, and one should fail."
    )


def steers_to_the_target(N: Any) -> str | None:
    x = 5 * pinv("1 2", None, read(N)[0])
    return (
        None
        if x == sp.Matrix([4, sp.S.Half])
        else f"This weight chooses x = ({x[0]}, {x[1]}). Which unknown should cost more?"
    )


def hides_p(N: Any) -> str | None:
    weight = read(N)[0]
    p = wang("1 2 1", None, weight).step(3).p
    if weight[:2, 2].is_zero_matrix:
        return "Here the border l₃ is zero. Find a weight in which it is not."
    return (
        None
        if p.is_zero_matrix
        else f"This gives p = ({p[0]}, {p[1]}). Make l₃ orthogonal to the null space of A₂."
    )


def exposes_the_appendix(answer: Any) -> str | None:
    if not isinstance(answer, tuple | list) or len(answer) != 2:
        return "Give the matrix and its column weight as a pair: (A, N)."
    both = compare_with_appendix(read(answer[0], (1,))[0], None, read(answer[1])[0])
    if not both.agree:
        return None
    if all(step.independent for step in both.wang.steps[:-1]):
        return "The two agree here. No column follows a dependent one, so p is always zero."
    return "The two agree here. There is a null space, but every border of N is orthogonal to it."
