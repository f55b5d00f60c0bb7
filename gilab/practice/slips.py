"""The recursion as learners get it wrong. A wrong answer is diagnosed by making each slip, and comparing."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from gilab.arithmetic import Identity, Matrix
from gilab.comparison import PAIRS
from gilab.reading.arguments import Problem
from gilab.runs import Run
from gilab.steps import LMStep

NO_P = "It looks as if p is missing. Once the earlier columns have a null space, the correction needs it."
MINUS_P = "Check the sign of p: this is what comes out with p the other way round."
MIXED_UP = "That is the other half of the split: d holds the coordinates, and c is the leftover."
HINTS = {  # where two slips give one value, the first is named
    "no p in the update": NO_P,
    "no last term": "The last term of δ, the one with p in it, seems to have been dropped.",
    "no p": NO_P,
    "no row weight": "This is the result with the row weight ignored. Where should it enter?",
    "no column weight": "This is the result with the column weight ignored. Where should it enter?",
    "no weights": "This is the result with both weights ignored.",
    "swapped": "The two weights look swapped. One measures the errors, a row each, and one the unknowns.",
    "minus p in the update": MINUS_P,
    "minus p": MINUS_P,
    "other d": (
        "The letter d has two meanings: coordinates for Wang, the leftover for the LM algorithm. Which is "
        "wanted?"
    ),
    "wrong branch": "This comes from the other branch. Look again at whether anything is left over.",
    "no conjugate": "A star is the conjugate transpose. This is what transposing alone gives.",
    "no update": "The old rows have been left as they were. They must make room for the new one.",
    "no corner": "The denominator seems to lack its first term, the cost of the new unknown itself.",
    "w for p": "This comes from using w for p. Only the part of w in the null space is wanted.",
    "weight below only": "The row weight is in the denominator here, but it belongs in the numerator too.",
}
WANG_NAMES = {theirs: ours for ours, theirs in PAIRS.items()}


def slipped_step(given: Problem, X: Any, k: int, slip: str, algorithm: str) -> dict[str, Any]:
    """Step k under Wang's names, made from the last inverse X with one slip."""
    field, n = given.arithmetic, given.A.shape[1]
    M, N = given.M, given.column_weight()
    if slip == "swapped" and given.A.shape[0] == n:
        M, N = N, field.filled(n, n, 1) if isinstance(M, Identity) else M
    M = Identity() if slip in ("no row weight", "no weights") else M
    N = field.filled(n, n, 1) if slip in ("no column weight", "no weights") else N

    def star(x: Any) -> Any:
        return x.T if slip == "no conjugate" else x.H

    def times(factor: int, x: Matrix) -> Matrix:
        return x @ field.filled(1, 1, factor)

    def independent_row(c: Matrix) -> Matrix:
        top = star(c) if slip == "weight below only" else star(c) @ M
        return top if field.is_zero(c) else top / (star(c) @ M @ c)  # SymPy makes 0/0 a zero matrix

    a = given.A.column(k)
    if k == 1:
        return {"X": independent_row(a)}
    A_, (N_, l, n_kk) = given.A.columns(k - 1), N.partition(k)
    d = X @ a
    c = a - A_ @ d
    w = N_.solve(l)
    p = times({"no p": 0, "minus p": -1}.get(slip, 1), w if slip == "w for p" else w - X @ (A_ @ w))
    q = (d + p).above(-field.one())
    found = {"d": c, "c": d} if slip == "other d" else {"d": d, "c": c}
    if field.is_zero(c) == (slip == "wrong branch"):
        b_star = independent_row(c)
    else:
        delta = times(slip != "no corner", n_kk) + star(d) @ N_ @ d - (star(d) @ l + star(l) @ d)
        delta -= times(slip != "no last term", star(l) @ p)
        delta = star(q) @ N.leading(k) @ q if algorithm == "lm" else delta
        numerator = (star(d) @ N_ - star(l)) @ X
        b_star, found = numerator / delta, found | {"delta": delta, "numerator": numerator, "q": q}
    moved = d + times({"no p in the update": 0, "minus p in the update": -1}.get(slip, 1), p)
    return found | {
        "p": p,
        "b_star": b_star,
        "X": (X if slip == "no update" else X - moved @ b_star).above(b_star),
    }


def slipped_values(run: Run, k: int, key: str) -> Iterator[tuple[str, Any]]:
    """For each slip, its hint and what it makes of one quantity: made in step k alone, or in every step."""
    name = WANG_NAMES.get(key, key) if run.algorithm == "lm" else key
    for first in dict.fromkeys((k, 1)):
        for slip, hint in HINTS.items():
            found: dict[str, Any] = {"X": run.step(first - 1).values["X"] if first > 1 else None}
            try:
                for j in range(first, k + 1):
                    found = slipped_step(run.problem, found["X"], j, slip, run.algorithm)
            except ZeroDivisionError:  # this slip gives no answer at all here
                continue
            if name in found:
                one_d = slip == "other d" and run.algorithm == "greville"
                yield MIXED_UP if one_d else hint, found[name].export()


def appendix(given: Problem) -> Iterator[LMStep]:
    """The LM algorithm as the paper's appendix programs it, with v − p for v + p in its last line."""
    A, arithmetic = given.A, given.arithmetic
    X: Any = None
    for k in range(1, A.shape[1] + 1):
        found = slipped_step(given, X, k, "minus p in the update", "lm")
        if "q" in found:
            found["U"] = X.above(arithmetic.filled(1, A.shape[0]))
        X, independent = found["X"], not arithmetic.is_zero(found.get("c", A.column(1)))
        yield LMStep(k, independent, **{PAIRS.get(name, name): x for name, x in found.items()})
