"""The kinds of exercise that the bank is made from."""

import re
from collections.abc import Iterator
from typing import Any

import sympy as sp

from gilab import examples
from gilab.api.inverses import bordered_inverse, compare_with_appendix, penrose, wang
from gilab.api.proofs import check_identity
from gilab.errors import GilabError
from gilab.practice.marking import Case, Function, Value, quantity, read
from gilab.practice.slips import HINTS
from gilab.proof.instances import Instance
from gilab.reading.arguments import problem
from gilab.reading.text import matrix
from gilab.runs import Run, pinv


def inverse_of(A: str, M: str | None = None, N: str | None = None, *, hint: str) -> Value:
    run = wang(A, M, N)
    return quantity(run, len(run.steps), "X", hint)


def solution_of(
    A: str, b: str, hint: str, M: str | None = None, N: str | None = None, tolerance: float = 0
) -> Value:
    def slips() -> Iterator[tuple[str, Any]]:
        yield HINTS["no row weight"], pinv(A, None, N) * matrix(b)
        yield HINTS["no column weight"], pinv(A, M) * matrix(b)

    return Value(list(pinv(A, M, N) * matrix(b)), hint, slips, tolerance)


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
        ("a dependent column with an imaginary d", (matrix("1 i"), sp.eye(1), matrix("2 1; 1 2")), 2),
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
    if not failing:
        return "This X satisfies all four equations, and one should fail."
    return None if failing == [equation] else f"This X breaks ({failing[0][0]})."


def _weight(answer: Any, n: int) -> sp.Matrix:
    if (N := read(answer)[0]).shape != (n, n):
        raise GilabError(f"the weight must be {n}×{n}, and yours is {N.rows}×{N.cols}.")
    return N


def steers_to_the_target(N: Any) -> str | None:
    x = 5 * pinv("1 2", None, _weight(N, 2))
    if x == sp.Matrix([4, sp.S.Half]):
        return None
    return f"This weight chooses x = ({x[0]}, {x[1]}). The x that you want must be N-orthogonal to (2, −1)."


def hides_p(N: Any) -> str | None:
    weight = _weight(N, 3)
    p = wang("1 2 1", None, weight).step(3).p
    if weight[:2, 2].is_zero_matrix:
        return "Here the border l₃ is zero. Find a weight in which it is not."
    if p.is_zero_matrix:
        return None
    return f"This gives p = ({p[0]}, {p[1]}). Make l₃ orthogonal to the null space of A₂."


def exposes_the_appendix(answer: Any) -> str | None:
    if not isinstance(answer, tuple | list) or len(answer) != 2:
        return "Give the matrix and its column weight as a pair: (A, N)."
    both = compare_with_appendix(read(answer[0], (1,))[0], None, read(answer[1])[0])
    if not both.agree:
        return None
    if all(step.independent for step in both.wang.steps[:-1]):
        return "The two agree here. No column follows a dependent one, so p is always zero."
    if any(any(step.p) for step in both.wang.steps[1:]):
        return "The two agree here. Where p is not zero the new row is, so p is never used."
    return "The two agree here. There is a null space, but every border of N is orthogonal to it."


def _equations(names: Any) -> set[str]:
    return {{"3": "3M", "4": "4N"}.get(name, name) for name in re.findall(r"\d\w?", str(names))}


def rests_on(identity: str, names: Any) -> str | None:
    """Are these exactly the Penrose equations that the identity needs?"""
    given = _equations(names)
    withheld = {"1", "2", "3M", "4N"} - given
    if check_identity(identity, without=withheld).status != "proved":
        return "That is not enough to prove it. Write out the definitions, and see which product you need."
    spare = any(check_identity(identity, without=withheld | {name}).status == "proved" for name in given)
    return "That proves it, but so do fewer." if spare else None


def two_new_rows(A_k: str, N_k: str, X: str) -> list[sp.Expr]:
    """Wang's new row and the LM one, for a dependent column, starting from any X."""
    instance = Instance(matrix(A_k), sp.eye(1), matrix(N_k), matrix(X), "dependent")
    return [instance.name(name)[0] for name in ("b", "bU")]


def completes_the_square(y: Any) -> str | None:
    status = check_identity(f"delta = n - l' N^-1 l + ({y})' N ({y})").status
    if status == "proved":
        return None
    return f"With this y the identity is {status}. Where is the ellipses’ centre?"


def makes_a_detour(A: Any) -> str | None:
    found = {condition.kind: condition.formulas for condition in wang(read(A, (1,))[0]).conditions}
    if "rank" in found or "undefined" in found:
        return "The final inverse of this matrix blows up. A later column must make up for the lost rank."
    if sp.Eq(sp.Symbol("x"), 2) in found.get("steps", ()):
        return None
    return "No step changes its branch at x = 2."


def _quietly(A: Any, **options: Any) -> Run:
    return Run("wang", problem(A, arithmetic="float", **options))


def finds_rank_two(tol: Any) -> str | None:
    rank = _quietly("0.333 0.143 0.476; 0.667 0.286 0.952; 0.333 0.857 1.190", tol=float(read(tol)[0][0])).rank
    if rank == 2:
        return None
    return f"With that tolerance the rank is {rank}. Try a {'larger' if rank > 2 else 'smaller'} one."


def is_a_safe_order(order: Any) -> str | None:
    columns = list(read(order)[0])
    if set(columns) != {1, 2, 3} or len(columns) != 3:
        return "List each of the columns 1, 2 and 3 once."
    return _quietly(matrix("1 1 2; 3 3.000000000001 1")[:, [k - 1 for k in columns]]).warning.partition(". ")[0]


def names_the_broken(A: str, X: str, name: Any) -> str | None:
    satisfied = penrose(A, X).satisfied.get("".join(_equations(name)))
    if satisfied is None:
        return 'Give one of "1", "2", "3M" and "4N".'
    return "That one holds. Put X = 0 into each of the four." if satisfied else None


def has_no_plain_length(answer: Any) -> str | None:
    a = read(answer)[0].vec()
    square = sp.expand(a.dot(a, hermitian=False))
    if a.is_zero_matrix:
        return "The column must not be zero."
    return f"The squares of its entries add up to {square}." if square else None


def corner_of_the_inverse(N: str) -> Value:
    g = bordered_inverse(N).steps[-1].g
    slips = [("That is the bracket itself. g is its reciprocal.", 1 / g)]
    return Value(g, "g is the reciprocal of n₃₃ − l₃*w, where N₂w = l₃.", lambda: slips)


def coefficient_of_gnp() -> Value:
    A, b = examples.longley()
    later = [("That is with all seven regressors. Stop at step 3.", (pinv(A) * b)[2])]
    return Value(
        (pinv(A[:, :3]) * b)[2], "Multiply run.step(3).X by b. Indices start at 0.", lambda: later, 0.001
    )
