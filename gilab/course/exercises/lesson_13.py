"""A row at a time."""

import sympy as sp

from gilab import examples
from gilab.api import pinv
from gilab.course.exercises.common import Bank, as_list, function, labelled, plainly, saying
from gilab.marking.answers import read
from gilab.marking.kinds import Value
from gilab.marking.working import worked
from gilab.matrices.reading.from_text import matrix

UPDATE = "K = Gamma a (1 + a' Gamma a)^-1; y = x + K (beta - a' x)"


def _update(x: object, Gamma: object, a_star: object, beta: object) -> Value:
    return worked(
        UPDATE,
        {"x": x, "Gamma": Gamma, "a": read(a_star).H, "beta": beta},
        "Find the gain and the innovation, and add their product to x.",
        letters={"y": "the new x", "beta": "β", "Gamma": "Γ"},
    )


def _estimate_and_variance() -> Value:
    A, y, C = matrix("1; 1"), matrix("10; 15"), sp.diag(4, 1)

    def found(M: sp.Matrix) -> list[sp.Expr]:
        return [(pinv(A, M) * y)[0], 1 / A.dot(M * A)]

    estimate, variance = found(C.inv())
    others = {
        "The shares are the wrong way round. Which of the two is more precise?": [found(C)[0], variance],
        "That is the plain mean. Are the two equally good?": [sum(y) / 2, variance],
        "The estimate is right, and the second number is 1/Γ. What is Γ?": [estimate, 1 / variance],
        "The estimate is right. Do the variances add, or their reciprocals?": [estimate, C.trace()],
    }
    return plainly([estimate, variance], "The share of the innovation is Γ/(Γ + σ²).", others)


def _best_row() -> Value:
    C = matrix("2 3; 3 8")
    others = {"That has C itself as the weight. Should an uncertain reading count for more?": pinv("1; 1", C)}
    given = {"A": "1; 1", "M": C.inv()}
    return worked("X = (A' M A)^-1 A' M", given, "The row weight M is the inverse of C.", others=others)


def _innovation_and_estimate() -> Value:
    others = {
        "That is β − a* x, as for uncorrelated errors. What do the old residuals predict?": [0, 3],
        "The border’s term has the wrong sign. Is it added to the innovation, or subtracted?": [1, "23/7"],
        "The innovation is right, but 1/3 is the gain for uncorrelated errors. What is δ?": [-1, "8/3"],
    }
    return plainly([-1, "19/7"], "The first two readings give x = 3. What are their residuals?", others)


def _drift() -> Value:
    years, y, C = examples.gravitation()
    A = [[1, year] for year in years]
    intercept, drift = pinv(A, C.inv()) * y
    others = {
        "That is the fit with no weight. Are the measurements equally good?": (pinv(A) * y)[1],
        "That has the covariance as the weight. Should an uncertain value count for more?": (pinv(A, C) * y)[1],
        "That leaves out the correlations. What is off the diagonal of C?": (
            pinv(A, sp.diag(*C.diagonal()).inv()) * y
        )[1],
        "That is x₁. Do indices start at 0 or at 1?": intercept,
    }
    return plainly(drift, "The row weight is the inverse of C.", others, 0.004)


BANK: Bank = {
    "running-mean": lambda: worked(
        "K = k^-1; y = x + K (beta - x)",
        {"x": "5", "beta": "10", "k": "5"},
        "Add the gain times the innovation.",
        letters={"y": "the new mean", "beta": "β"},
        others={
            "That weighs the new reading like all four old ones together. What is the gain?": "15/2",
            "That has the gain 1/4. How many readings are there now?": "25/4",
        },
    ),
    "update-by-a-row": lambda: as_list(_update(x="1; 1", Gamma="1 -1; -1 2", a_star="1 3", beta="1")),
    "update-program": lambda: function(
        "x Gamma a_star beta",
        {
            "the worked example": ("1; 1", "1 -1; -1 2", "1 2", "4"),
            "three unknowns": ("1; 0; 2", "2 1 0; 1 2 0; 0 0 1", "1 -1 3", "5"),
            "complex readings": ("1+i; 2", "2 1-i; 1+i 3", "1+2i 3-i", "4+i"),
        },
        _update,
    ),
    "combine-two-readings": lambda: labelled("estimate", "variance", _estimate_and_variance()),
    "correlated-readings": lambda: saying("no", _best_row()),
    "drift-of-g": lambda: saying("no", _drift()),
    "correlated-surprise": lambda: labelled("innovation", "estimate", _innovation_and_estimate()),
}
