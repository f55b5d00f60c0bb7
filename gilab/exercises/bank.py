"""The lessons' exercises, by number. Every expected value is computed, and only when an answer comes in."""

from collections.abc import Callable
from typing import Any

import sympy as sp

from gilab import examples
from gilab.api.inverses import greville, lm, wang
from gilab.errors import GilabError
from gilab.exercises import kinds
from gilab.exercises.kinds import inverse_of, solution_of, step_function
from gilab.practice.marking import UNANSWERED, Example, Feedback, Function, Value, mark, quantity, unanswered
from gilab.reading.text import matrix
from gilab.runs import pinv

N_3 = "1 0 1; 0 2 0; 1 0 3"
WANG_WIDE, WANG_ROW = ("1 1 2; 1 1 -1", "2 0; 0 1", N_3), ("1 1 3", None, N_3)
LM_WIDE, LM_ROW = ("1 3; 1 0", "1 0; 0 2"), ("1 -1 1", None, "2 0 1; 0 1 0; 1 0 2")
GREVILLE = "1 1 2; 0 1 1; 1 0 1"
x = sp.Symbol("x")

EXERCISES: dict[str, Callable[[], Value | Function | Example]] = {
    "0.1": lambda: Value(
        wang(*examples.blackboard()).step(4).b_star[0], "Go to column 4, and find the line that starts with b."
    ),
    "1.1": lambda: solution_of("1; 1; 1", "2; 3; 7", "The error b − Ax must be orthogonal to the column of A."),
    "1.2": lambda: solution_of("3 4", "10", "The shortest solution is a multiple of the equation’s row."),
    "1.3": lambda: inverse_of(
        "2 0; 0 0; 0 0", hint="Find the best x for b = (b₁, b₂, b₃), and read off the matrix."
    ),
    "1.4": lambda: Example(lambda X: kinds.breaks_only("1 2", X, "4N")),
    "2.1": lambda: quantity(greville(GREVILLE), 2, "c", "Find X₁, then d₂ = X₁a₂, and subtract."),
    "2.2": lambda: quantity(
        greville(GREVILLE), 2, "X", "The new row is c*/(c*c). The old row loses d times it."
    ),
    "2.3": lambda: quantity(
        greville(GREVILLE), 3, "b_star", "Find c₃ to choose the branch, then check that branch’s denominator."
    ),
    "2.4": lambda: step_function(weighted=False),
    "3.1": lambda: solution_of("1; 1; 1", "2; 3; 7", "Solve a*M(b − ax) = 0.", M="1 0 0; 0 1 0; 0 0 2"),
    "3.2": lambda: solution_of("1 1", "6", "Make x N-orthogonal to the null space.", N="2 1; 1 3"),
    "3.3": lambda: inverse_of(
        "1 1; 1 1", "4 0; 0 1", "3 0; 0 1", hint="First find the best sum x₁ + x₂, then share it out."
    ),
    "3.4": lambda: Example(kinds.steers_to_the_target),
    "4.1": lambda: quantity(
        wang(*WANG_WIDE), 3, "b_star", "Find d₃ and c₃ first. Then work out the row c*M once, and use it twice."
    ),
    "4.2": lambda: quantity(wang(*WANG_WIDE), 3, "p", "Find w from N₂w = l₃. Then p = w − X₂(A₂w)."),
    "4.3": lambda: quantity(wang(*WANG_WIDE), 3, "X", "Subtract (d + p) b* from X₂, and put b* underneath."),
    "4.4": lambda: quantity(
        wang(*WANG_ROW), 3, "delta", "Work out d and p, then the four terms one at a time."
    ),
    "4.5": lambda: kinds.corner_of_the_inverse(N_3),
    "4.6": lambda: step_function(weighted=True),
    "5.1": lambda: quantity(lm(*LM_WIDE), 2, "d", "This d is the leftover a₂ − A₁v."),
    "5.2": lambda: quantity(lm(*LM_ROW), 3, "q", "Stack v + p on top of −1."),
    "5.3": lambda: quantity(lm(*LM_ROW), 3, "b_star", "Work out the row q*M₃ once, and use it twice."),
    "5.4": lambda: quantity(lm(*LM_ROW), 3, "X", "X₃ = U − q b*."),
    "6.1": lambda: quantity(
        lm(*WANG_ROW), 3, "denominator", "Stack d + p on top of −1 to make q, then find q*Nq."
    ),
    "6.2": lambda: quantity(wang("1 x", None, "1 1; 1 3"), 2, "delta", "Here X₁ = 1, so d = x and p = 0."),
    "6.3": lambda: quantity(wang("1 i", None, "2 1; 1 2"), 2, "b_star", "d = i, so d* = −i."),
    "6.4": lambda: Example(kinds.hides_p),
    "7.1": lambda: Example(lambda names: kinds.rests_on("A p = 0", names)),
    "7.2": lambda: Value(
        kinds.two_new_rows("1 1 1", "1 0 0; 0 1 1; 0 1 2", X="1; 0"),
        "Use the formulas as they stand, with this X.",
    ),
    "7.3": lambda: Example(kinds.completes_the_square),
    "7.4": lambda: Example(lambda name: kinds.rests_on("X c = 0", name)),
    "8.1": lambda: quantity(wang(examples.example_4_2()[:, :2]), 2, "delta", "With no weights, δ = 1 + d*d."),
    "8.2": lambda: Example(lambda name: kinds.names_the_broken("2", "0", name)),
    "8.3": lambda: Example(kinds.has_no_plain_length),
    "8.4": lambda: Example(kinds.exposes_the_appendix),
    "9.1": lambda: Value(
        sp.solve(matrix("1 2; x 6").det(), x), "When is the second column a multiple of the first?"
    ),
    "9.2": lambda: inverse_of(
        "1 2; 3 6", hint="Put the value in first. Then column 2 is dependent, with d = 2."
    ),
    "9.3": lambda: inverse_of("x 1", hint="Assume x ≠ 0, so that X₁ = 1/x and d = 1/x."),
    "9.4": lambda: Example(kinds.makes_a_detour),
    "10.1": lambda: Value(
        6 * (1 - 3 * matrix("0.333")[0]) ** 2, "c = 6 − 3d. Then e = 0.333 c, and the new c is c − 3e."
    ),
    "10.2": lambda: Value([16 - 2 * 5, 16 - 5], "Multiply ε by κ² for the one, and by κ for the other."),
    "10.3": lambda: Example(kinds.finds_rank_two),
    "10.4": lambda: Example(kinds.is_a_safe_order),
    "11.1": kinds.coefficient_of_gnp,
    "11.2": lambda: solution_of("1 1", "6", "The two must add up to 6, at the least cost.", N="1 0; 0 2"),
    "11.3": lambda: solution_of(
        "-1 1 1; 4 3 1",
        "0; 1",
        "Build N with 20 in place of 4, and give it as the column weight.",
        N="130 17 3; 17 14 4; 3 4 2",
        tolerance=0.005,
    ),
    "11.4": lambda: Value(
        matrix("1; 1") - 2 * pinv("1 1", None, "3 0; 0 1"), "Here A = [1 1], and b − Af = −2."
    ),
}


def check(number: str, answer: Any) -> Feedback:
    """Mark an answer to one of the lessons' exercises, and name the slip if it is a known one.

    >>> check("1.2", "6/5; 8/5")
    ✓ Right.
    """
    if str(number) not in EXERCISES:
        raise GilabError(f'there is no exercise {number!r}. They have numbers like "4.2".')
    return UNANSWERED if unanswered(answer) else mark(EXERCISES[str(number)](), answer)
