"""Review."""

from dataclasses import replace

import sympy as sp

from gilab.api import greville, pinv, wang
from gilab.course.exercises.common import (
    Bank,
    as_list,
    broken,
    equations,
    function,
    inverse,
    inverse_of,
    labelled,
    plainly,
    solved,
)
from gilab.marking.answers import same
from gilab.marking.chains import Derivation
from gilab.marking.kinds import Construction, Example
from gilab.marking.working import quantity, worked
from gilab.matrices.reading.from_text import matrix


def _names_the_failing(names: object) -> str | None:
    given, failed = {name[0] for name in equations(names)}, set(broken("1 0; 1 0", matrix("1 0; 1 -1")))
    if not given:
        return 'List them by their numbers, as in ["1", "4"].'
    if given - failed:
        return f"Equation ({min(given - failed)}) holds. What are A X and X A?"
    return "Those fail, but so does another. Have you tried all four?" if failed - given else None


def _has_its_star_as_inverse(A: sp.Matrix) -> str | None:
    if not all(A) or solved(A).rank == 2:
        return "This matrix is invertible." if all(A) else "This matrix has an entry that is zero."
    return (
        None
        if same(inverse(A), A.H)
        else "Its pseudoinverse is another multiple of its star. What should its singular value be?"
    )


BANK: Bank = {
    "review-rank-one": lambda: inverse_of("2 -1 2; 4 -2 4", hint="What is its rank?"),
    "review-both-weights": lambda: as_list(
        worked(
            "s = (a' M a)^-1 a' M y; x = N^-1 G' (G N^-1 G')^-1 s",
            {"a": "1; 1; 1", "y": "1; 2; 6", "G": "1 2", "M": "diag(1, 1, 2)", "N": "diag(1, 2)"},
            "Find the best value of the sum, and then share it out.",
            {"a' M (y - a G x) = 0": "The sum x₁ + 2x₂ is not the weighted mean."},
            otherwise="The sum is right, but x is not the shortest.",
            by_formula=False,
        )
    ),
    "review-which-fail": lambda: Example(_names_the_failing),
    "review-projector": lambda: worked(
        "X = A' (A A')^-1; P = I - X A",
        {"A": "1 2 0; 0 1 1"},
        "Onto which space does it project?",
        letters={"X": "A†", "P": "the answer"},
        properties={"A x = 0": "Its columns are not null vectors.", "x x = x": "Its square is not itself."},
    ),
    "review-complex-row": lambda: quantity(
        greville("1 1; i 1"), 2, "b_star", "Conjugate at every star, in X₁ too."
    ),
    "review-whole-run": lambda: quantity(
        wang("1 1 0; 1 1 1", [1, 2], "2 0 1; 0 1 0; 1 0 2"), 3, "X", "Is p zero at column 3?", whole_run=True
    ),
    "review-weighted-projector": lambda: Derivation(
        "(I - X A)' N (I - X A) = N (I - X A)", known=["(I - X A)' N = N (I - X A)"]
    ),
    "review-star-as-inverse": lambda: Construction(_has_its_star_as_inverse, (2, 2)),
    "review-new-reading": lambda: as_list(
        worked(
            "K = Gamma a (s + a' Gamma a)^-1; y = x + K (beta - a' x)",
            {"x": "1; 2", "Gamma": "2 1; 1 1", "a": "1; 1", "beta": "10", "s": "2"},
            "Add the gain times the innovation. The variance goes into the gain’s denominator.",
            letters={"y": "the new x", "beta": "β", "s": "σ²", "Gamma": "Γ"},
            others={"That is for a variance of 1. Where does σ² enter the gain?": "9/2; 13/3"},
        )
    ),
    "review-at-the-jump": lambda: inverse_of(
        "1 1; 2 2; 1 1", hint="At which value of the parameter are the columns parallel?"
    ),
    "review-digits": lambda: labelled(
        "printed",
        "svd",
        plainly(
            [4, 10],
            "κ is the largest singular value over the smallest.",
            {
                "Those are the other way round. Which method has κ² in its rule of thumb?": [10, 4],
                "Those are the digits that are lost. How many of the 16 are left?": [12, 6],
            },
        ),
    ),
    "review-reverse-order": lambda: plainly(
        ["1/3", "3/10"],
        "B C is a single number. For the other, invert the row and the column separately.",
        {
            "The first is right. Did you work out C† B†, or take it to be the same?": ["1/3", "1/3"],
            "Those are the other way round. Which is the inverse of the number B C?": ["3/10", "1/3"],
        },
    ),
    "review-orthogonal-rows": lambda: inverse_of("2 2; 1 -1; 0 0", hint="What is the angle between the rows?"),
    "review-group-inverse": lambda: replace(
        plainly(
            matrix("1/16 [1 3; 1 3]"),
            "Write A = F G, with one column and one row. What is G F?",
            {
                "That is the pseudoinverse. Does it commute with A?": pinv("1 3; 1 3"),
                "That is A times the group inverse. Which power of G F is needed?": matrix("1/4 [1 3; 1 3]"),
            },
        ),
        A="1 3; 1 3",
        says="no",
    ),
    "review-nearest-program": lambda: function(
        "A y x_0",
        {
            "one equation": ("1 2", "7", "4; 3"),
            "equations with no solution": ("1 1 0; 1 1 0; 0 1 1", "3; 1; 2", "1; -1; 4"),
            "complex equations with no solution": ("1 1+i; 2i -2+2i", "1+i; 3", "2-i; 1"),
        },
        lambda **given: worked(
            "x = x_0 + X (y - A x_0)", {**given, "X": pinv(given["A"])}, "Put x = x₀ + h. Which h is wanted?"
        ),
    ),
}
