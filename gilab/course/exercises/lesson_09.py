"""A parameter."""

import sympy as sp

from gilab.api import greville, wang
from gilab.course.exercises.common import Bank, plainly, saying
from gilab.marking.kinds import Construction, Value
from gilab.marking.working import quantity
from gilab.matrices.reading.from_text import matrix

x = sp.Symbol("x")


def _drop_in_rank(A: str, hint: str) -> Value:
    determinant = matrix(A).det()

    def fault(answer: sp.Matrix) -> str:
        full = [value for value in answer if determinant.subs(x, value)]
        return f"At x = {full[0]} the determinant is not 0, so the rank is full." if full else ""

    return Value(sp.solve(determinant, x), hint, fault=fault)


def _makes_a_detour(A: sp.Matrix) -> str | None:
    found = {
        condition.kind: condition.formulas
        for condition in wang(A.xreplace({y: x for y in A.free_symbols if y.name == "x"})).conditions
    }
    if "rank" in found or "undefined" in found:
        return "The final inverse of this matrix blows up. Which later column could make up for the lost rank?"
    return (
        None
        if sp.Eq(x, 2) in found.get("steps", ())
        else "No step changes its branch at x = 2. Which column could vanish there?"
    )


BANK: Bank = {
    "where-the-rank-drops": lambda: _drop_in_rank(
        "1 2; x 6", "When is the second column a multiple of the first?"
    ),
    "inverse-at-the-drop": lambda: quantity(
        greville("1 2; 3 6"), 2, "X", "Put the value in first. Then column 2 is dependent."
    ),
    "inverse-with-a-parameter": lambda: saying(
        "yes", quantity(greville("x 1"), 2, "X", "Assume x ≠ 0, so that X₁ = 1/x and d = 1/x.")
    ),
    "make-a-detour": lambda: Construction(_makes_a_detour, (1, 0)),
    "definite-border": lambda: plainly(
        max(sp.solve(matrix("2 h; h 8").det())),
        "When is the determinant positive?",
        {
            "That bounds h², and not h. What is its root?": 16,
            "That is an entry of the diagonal. What does the determinant need?": 2,
            "The larger entry alone does not bound h. What is the determinant?": 8,
        },
        bound="<",
    ),
}
