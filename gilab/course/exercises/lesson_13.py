"""A row at a time."""

import sympy as sp

from gilab import examples
from gilab.api import pinv
from gilab.course.exercises.common import Bank, as_list, function, plainly
from gilab.marking.kinds import Value
from gilab.marking.working import worked
from gilab.matrices.reading.from_text import matrix

UPDATE = "g = P r' (1 + r P r')^-1; y = x + g (beta - r x)"


def _update(**given: object) -> Value:
    return worked(
        UPDATE,
        given,
        "Find the gain and the surprise, and add their product to x.",
        letters={"y": "the new x", "beta": "β"},
    )


def _estimate_and_variance() -> Value:
    A, b, C = matrix("1; 1"), matrix("10; 15"), sp.diag(4, 1)

    def found(M: sp.Matrix) -> list[sp.Expr]:
        return [(pinv(A, M) * b)[0], 1 / A.dot(M * A)]

    estimate, variance = found(C.inv())
    others = {
        "The shares are the wrong way round. Which of the two is more precise?": [found(C)[0], variance],
        "That is the plain mean. Are the two equally good?": [sum(b) / 2, variance],
        "The estimate is right, and the second number is 1/P. What is P?": [estimate, 1 / variance],
        "The estimate is right. Do the variances add, or their reciprocals?": [estimate, C.trace()],
    }
    return plainly([estimate, variance], "The share of the surprise is P/(P + σ²).", others)


def _best_row() -> Value:
    C = matrix("2 3; 3 8")
    others = {"That has C itself as the weight. Should an uncertain reading count for more?": pinv("1; 1", C)}
    given = {"a": "1; 1", "M": C.inv()}
    return worked("X = (a' M a)^-1 a' M", given, "The row weight M is the inverse of C.", others=others)


def _surprise_and_estimate() -> Value:
    others = {
        "That is β − r x, as for uncorrelated errors. What do the old leftovers predict?": [0, 3],
        "The border’s term has the wrong sign. Is it added to the surprise, or subtracted?": [1, "23/7"],
        "The surprise is right, but 1/3 is the gain for uncorrelated errors. What is δ?": [-1, "8/3"],
    }
    return plainly([-1, "19/7"], "The first two readings give x = 3. What are their leftovers?", others)


def _drift() -> Value:
    years, b, C = examples.gravitation()
    A = [[1, year] for year in years]
    intercept, drift = pinv(A, C.inv()) * b
    others = {
        "That is the fit with no weight. Are the measurements equally good?": (pinv(A) * b)[1],
        "That has the covariance as the weight. Should an uncertain value count for more?": (pinv(A, C) * b)[1],
        "That leaves out the correlations. What is off the diagonal of C?": (
            pinv(A, sp.diag(*C.diagonal()).inv()) * b
        )[1],
        "That is x₁. Do indices start at 0 or at 1?": intercept,
    }
    return plainly(drift, "The row weight is the inverse of C.", others, 0.004)


BANK: Bank = {
    "running-mean": lambda: worked(
        "g = k^-1; y = x + g (beta - x)",
        {"x": "5", "beta": "10", "k": "5"},
        "Add the gain times the surprise.",
        letters={"y": "the new mean", "beta": "β"},
        others={
            "That weighs the new reading like all four old ones together. What is the gain?": "15/2",
            "That has the gain 1/4. How many readings are there now?": "25/4",
        },
    ),
    "update-by-a-row": lambda: as_list(_update(x="1; 1", P="1 -1; -1 2", r="1 3", beta="1")),
    "update-program": lambda: function(
        "x P r beta",
        {
            "the worked example": ("1; 1", "1 -1; -1 2", "1 2", "4"),
            "three unknowns": ("1; 0; 2", "2 1 0; 1 2 0; 0 0 1", "1 -1 3", "5"),
            "complex readings": ("1+i; 2", "2 1-i; 1+i 3", "1+2i 3-i", "4+i"),
        },
        _update,
    ),
    "combine-two-readings": _estimate_and_variance,
    "correlated-readings": _best_row,
    "drift-of-g": _drift,
    "correlated-surprise": _surprise_and_estimate,
}
