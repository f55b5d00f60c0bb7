"""Other inverses: fewer of Penrose's equations, or other ones."""

import sympy as sp

from gilab.api import pinv
from gilab.course.exercises.common import Bank, broken
from gilab.marking.answers import same
from gilab.marking.kinds import Construction, Value
from gilab.marking.working import worked
from gilab.matrices.reading.from_text import matrix


def _is_not_reflexive(X: sp.Matrix) -> str | None:
    failed = broken("1 2; 2 4", X)
    if "1" in failed:
        return "This X breaks (1). A X A is a multiple of A: which multiple?"
    return None if "2" in failed else "This X satisfies (2) as well. What does (2) say about its rank?"


def _solves_the_matrix_equation(Y: sp.Matrix) -> str | None:
    found, C = matrix("1 2; 2 4") * Y * matrix("2 1; 2 1"), matrix("6 3; 12 6")
    if same(found, C):
        return None
    return f"Your A Y B is {sp.simplify(found[0] / C[0])} times C. Do your A⁻ and B⁻ both satisfy (1)?"


def _slanted_projector() -> Value:
    given = {"v": "1; 1", "z": "1; 3", "h": "3; -1"}
    properties = {
        "x v = v": "This P does not leave (1, 1) alone.",
        "x z = 0 z": "This P does not send (1, 3) to zero.",
    }
    v = matrix(given["v"])
    others = {"That projects at right angles. Along which direction should it project?": v * pinv(v)}
    return worked("P = v (h' v)^-1 h'", given, "Find an h that is orthogonal to (1, 3).", properties, others)


def _with_chosen_spaces() -> Value:
    given = {"A": "1 2; 2 4", "T": "1; 1", "H": "1 0", "z": "0; 1", "h": "1 -1"}
    properties = {
        "h x = 0 h": "The columns of this X are not multiples of (1, 1).",
        "x z = 0 z": "The null space is wrong: this X does not send (0, 1) to zero.",
        "x A x = x": "It breaks (2): X A X is not X.",
    }
    others = {"That is A†. Which column space and null space are asked for here?": pinv(given["A"])}
    return worked("X = T (H A T)^-1 H", given, "Find T and H first.", properties, others)


def _commuting(formula: str, question: str, hint: str, **given: str) -> Value:
    """The group or Drazin inverse. The `question` is for one who stops at the projector."""
    A, F, G = (matrix(given[name]) for name in "AFG")
    properties = {"A x = x A": "With this X, A X is not X A.", "x A x = x": "It breaks (2): X A X is not X."}
    others = {
        "That is A†. Is A X = X A for it?": pinv(A),
        f"That is the projector A X. {question}": F * (G * F).inv() * G,
    }
    return worked(formula, given, hint, properties, others)


BANK: Bank = {
    "first-but-not-second": lambda: Construction(_is_not_reflexive, (2, 2), A="1 2; 2 4"),
    "matrix-equation": lambda: Construction(_solves_the_matrix_equation, (2, 2)),
    "slanted-projector": _slanted_projector,
    "chosen-spaces": _with_chosen_spaces,
    "group-inverse": lambda: _commuting(
        "X = F (G F)^-1 (G F)^-1 G",
        "How many times is G F inverted?",
        "Factorise A as F G, and find G F.",
        A="1 2 0; 1 2 0; 0 0 2",
        F="1 0; 1 0; 0 2",
        G="1 2 0; 0 0 1",
    ),
    "drazin-inverse": lambda: _commuting(
        "X = F (G A F)^-1 G",
        "What stands between G and F?",
        "Factorise Aᵏ, where k is the index.",
        A="3 0 1; 0 0 0; 0 1 0",
        F="1; 0; 0",
        G="9 1 3",
    ),
}
