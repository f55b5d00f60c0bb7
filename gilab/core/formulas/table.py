"""The one table of formulas. The TeX, the working, the slips and the proofs' definitions are made from it.

A, X and N stand for A_{k−1}, X_{k−1} and N_{k−1}; a, l and n for a_k, l_k and n_kk. Both algorithms are given
the weights M and N. A name that ends in U is the LM algorithm's, after Udwadia. A test holds the table to
the values of `algorithms.py`.
"""

from typing import NamedTuple

from gilab.core.formulas.language import Tree, parse

INDEPENDENT, DEPENDENT = True, False
ZERO_ROW = "0 a'"
KEYS = {  # a step's name for a quantity, where it differs
    **dict.fromkeys(("X_1", "XU_1", "X_k", "XU_k"), "X"),
    "b": "b_star",
    "bU": "b_star",
    "dU": "d",
    "numeratorU": "numerator",
    "E_new": "E",
}


class Formula(NamedTuple):
    name: str  # "branch" for the test, whose text is what is compared with zero
    text: str  # empty for a quantity that this branch does without
    paper: str = ""  # the paper's step number
    branch: bool | None = None  # the one branch that it belongs to, if not both

    @property
    def key(self) -> str:
        return KEYS.get(self.name, self.name)


FIRST = {
    "greville": [
        Formula("branch", "a"),
        Formula("X_1", "(a' a)^-1 a'", "", INDEPENDENT),
        Formula("X_1", ZERO_ROW, "", DEPENDENT),
    ],
    "wang": [
        Formula("branch", "a", "2"),
        Formula("X_1", "(a' M a)^-1 a' M", "3", INDEPENDENT),
        Formula("X_1", ZERO_ROW, "5", DEPENDENT),
    ],
    "lm": [
        Formula("branch", "a", "2"),
        Formula("XU_1", "a' M / (a' M a)", "3", INDEPENDENT),
        Formula("XU_1", ZERO_ROW, "5", DEPENDENT),
    ],
    "bordering": [Formula("X_1", "n^-1", "1")],
}
LATER = {
    "greville": [
        Formula("d", "X a"),
        Formula("c", "a - A d"),
        Formula("branch", "c"),
        Formula("b", "(c' c)^-1 c'", "", INDEPENDENT),
        Formula("b", "(1 + d' d)^-1 d' X", "", DEPENDENT),
        Formula("X_k", "[X - d b; b]"),
    ],
    "wang": [
        Formula("d", "X a", "8"),
        Formula("c", "a - A d", "9"),
        Formula("branch", "c", "10"),
        Formula("w", "N^-1 l"),
        Formula("p", "(I - X A) N^-1 l", "16"),
        Formula("delta", "", "", INDEPENDENT),
        Formula("delta", "n + d' N d - (d' l + l' d) - l' p", "13", DEPENDENT),
        Formula("numerator", "(d' N - l') X", "14", DEPENDENT),
        Formula("b", "(c' M c)^-1 c' M", "11", INDEPENDENT),
        Formula("b", "delta^-1 (d' N - l') X", "14", DEPENDENT),
        Formula("X_k", "[X - (d + p) b; b]", "16"),
    ],
    "lm": [
        Formula("v", "X a", "13"),
        Formula("dU", "a - A v", "8"),
        Formula("branch", "dU", "10"),
        Formula("w", "N^-1 l"),
        Formula("p", "(I - X A) N^-1 l", "9"),
        Formula("q", "[v + p; -1]", "13", DEPENDENT),
        Formula("U", "[X; 0]", "14", DEPENDENT),
        Formula("denominator", "", "", INDEPENDENT),
        Formula("denominator", "q' N_k q", "15", DEPENDENT),
        Formula("numeratorU", "q' N_k U", "15", DEPENDENT),
        Formula("bU", "dU' M / (dU' M dU)", "11", INDEPENDENT),
        Formula("bU", "numeratorU / denominator", "15", DEPENDENT),
        Formula("XU_k", "[X - (v + p) bU; bU]", "17"),
    ],
    "bordering": [  # here X is the inverse of N
        Formula("g", "(n - l' X l)^-1", "3"),
        Formula("f", "-g X l", "4"),
        Formula("E_new", "X + g^-1 f f'", "5"),
        Formula("X_k", "[E_new, f; f', g]", "6"),
    ],
}
GROWN = {"A_k": "[A, a]", "N_k": "[N, l; l', n]"}


def formulas(algorithm: str, k: int, independent: bool | None = None) -> list[Formula]:
    """Those of step k: for one branch, or else for both."""
    found = (FIRST if k == 1 else LATER)[algorithm]
    return [f for f in found if independent is None or f.branch in (None, independent)]


def definitions(algorithm: str, k: int, independent: bool) -> dict[str, Tree]:
    return {f.name: parse(f.text) for f in formulas(algorithm, k, independent) if f.text and f.name != "branch"}
