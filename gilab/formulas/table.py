"""The one table of formulas. The TeX, the working, the slips and the proofs' definitions are made from it.

Each line is an assignment. Before it stand the paper's step number, and the branch if it belongs to only one.
`branch` is what is compared with zero, and a quantity with no formula is one that its branch does without.

A, X and N stand for A_{k−1}, X_{k−1} and N_{k−1}; a, l and n for a_k, l_k and n_kk. Both algorithms are given
the weights M and N. A name that ends in U is the LM algorithm's, after Udwadia. A test holds the table to
the values of `algorithms.py`.
"""

import re
from typing import NamedTuple

from gilab.formulas.language import Tree, parse

LINE = r"(?:(\d+)\. )?(?:if (\w+): )?(\w+) = ?(.*)"
IS_INDEPENDENT = {"independent": True, "dependent": False, "": None}
ZERO_ROW = "0 a'"
# A step's name for a quantity, where it differs:
KEYS = dict(
    X_1="X", XU_1="X", X_k="X", XU_k="X", b="b_star", bU="b_star", dU="d", numeratorU="numerator", E_new="E"
)


class Formula(NamedTuple):
    name: str
    text: str
    paper: str  # the paper's step number
    branch: bool | None  # True if it belongs to the independent branch, and None if to both

    @property
    def key(self) -> str:
        return KEYS.get(self.name, self.name)


FIRST = {
    "greville": """
        branch = a
        if independent: X_1 = (a' a)^-1 a'
        if dependent: X_1 = 0 a'
    """,
    "wang": """
        2. branch = a
        3. if independent: X_1 = (a' M a)^-1 a' M
        5. if dependent: X_1 = 0 a'
    """,
    "lm": """
        2. branch = a
        3. if independent: XU_1 = a' M / (a' M a)
        5. if dependent: XU_1 = 0 a'
    """,
    "bordering": "1. X_1 = n^-1",
}
LATER = {
    "greville": """
        d = X a
        c = a - A d
        branch = c
        if independent: b = (c' c)^-1 c'
        if dependent: b = (1 + d' d)^-1 d' X
        X_k = [X - d b; b]
    """,
    "wang": """
         8. d = X a
         9. c = a - A d
        10. branch = c
            w = N^-1 l
        16. p = (I - X A) N^-1 l
            if independent: delta =
        13. if dependent: delta = n + d' N d - (d' l + l' d) - l' p
        14. if dependent: numerator = (d' N - l') X
        11. if independent: b = (c' M c)^-1 c' M
        14. if dependent: b = delta^-1 (d' N - l') X
        16. X_k = [X - (d + p) b; b]
    """,
    "lm": """
        13. v = X a
         8. dU = a - A v
        10. branch = dU
            w = N^-1 l
         9. p = (I - X A) N^-1 l
        13. if dependent: q = [v + p; -1]
        14. if dependent: U = [X; 0]
            if independent: denominator =
        15. if dependent: denominator = q' N_k q
        15. if dependent: numeratorU = q' N_k U
        11. if independent: bU = dU' M / (dU' M dU)
        15. if dependent: bU = numeratorU / denominator
        17. XU_k = [X - (v + p) bU; bU]
    """,
    # Here X is the inverse of N.
    "bordering": """
        3. g = (n - l' X l)^-1
        4. f = -g X l
        5. E_new = X + g^-1 f f'
        6. X_k = [E_new, f; f', g]
    """,
}
GROWN = {"A_k": "[A, a]", "N_k": "[N, l; l', n]"}


def formulas(algorithm: str, k: int, independent: bool | None = None) -> list[Formula]:
    """Those of step k: for one branch, or else for both."""
    lines = re.findall(LINE, (FIRST if k == 1 else LATER)[algorithm])
    found = [Formula(name, text, paper, IS_INDEPENDENT[branch]) for paper, branch, name, text in lines]
    return [f for f in found if independent is None or f.branch in (None, independent)]


def definitions(algorithm: str, k: int, independent: bool) -> dict[str, Tree]:
    return {f.name: parse(f.text) for f in formulas(algorithm, k, independent) if f.text and f.name != "branch"}
