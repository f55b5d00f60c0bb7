"""The lines of each algorithm as they are written on a blackboard.

In a formula, <x> stands for a quantity and <x*> for its conjugate transpose, so that one text serves both with
letters and with numbers. A bar marks where a long sum may break, and ! where a product of numbers may.
"""

from typing import NamedTuple

from gilab.display.tex import colour


class Recipe(NamedTuple):
    key: str  # the step's name for the result
    formula: str  # empty for the test, and for a quantity that this branch does without
    paper: str = ""  # the paper's step number
    branch: bool | None = None  # the value of `independent` for which the line is written, if only one


def _stack(upper: str, lower: str) -> str:
    return rf"\begin{{bmatrix}}{upper}\\[3pt] {lower}\end{{bmatrix}}"


TITLES = {
    "greville": "Greville’s algorithm",
    "wang": "Wang’s algorithm (2.1)",
    "bordering": "Inverse by bordering (2.2)",
    "lm": "LM algorithm (2.3)",
}
WEIGHTS = {"greville": "", "wang": "MN", "bordering": "", "lm": "LM"}

FIRST = {
    "greville": [
        Recipe("branch", ""),
        Recipe("X", "(<a*><a>)^{-1}<a*>", "", True),
        Recipe("X", "0", "", False),
    ],
    "wang": [
        Recipe("branch", "", "2"),
        Recipe("X", "(<a*><M><a>)^{-1}!<a*><M>", "3", True),
        Recipe("X", "0", "5", False),
    ],
    "lm": [
        Recipe("branch", "", "2"),
        Recipe("X", r"\dfrac{<a*><L>}{<a*><L><a>}", "3", True),
        Recipe("X", "0", "5", False),
    ],
    "bordering": [Recipe("X", "<n>^{-1}", "1")],
}
LATER = {
    "greville": [
        Recipe("d", "<X_><a>"),
        Recipe("c", "<a>-<A_><d>"),
        Recipe("branch", ""),
        Recipe("b_star", "(<c*><c>)^{-1}!<c*>", "", True),
        Recipe("b_star", "(1+<d*><d>)^{-1}!<d*><X_>", "", False),
        Recipe("X", _stack("<X_>-<d><b_star>", "<b_star>")),
    ],
    "wang": [
        Recipe("d", "<X_><a>", "8"),
        Recipe("c", "<a>-<A_><d>", "9"),
        Recipe("branch", "", "10"),
        Recipe("p", "(I-<X_><A_>)!<N_>^{-1}<l>", "16"),
        Recipe("delta", "", "", True),
        Recipe("delta", "<n>+<d*><N_><d>|-(<d*><l>+<l*><d>)|-<l*><p>", "13", False),
        Recipe("numerator", "(<d*><N_>-<l*>)!<X_>", "14", False),
        Recipe("b_star", "(<c*><M><c>)^{-1}!<c*><M>", "11", True),
        Recipe("b_star", "<delta>^{-1}(<d*><N_>-<l*>)!<X_>", "14", False),
        Recipe("X", _stack("<X_>-(<d>+<p>)<b_star>", "<b_star>"), "16"),
    ],
    "lm": [
        Recipe("v", "<X_><a>", "13"),
        Recipe("d", "<a>-<A_><v>", "8"),
        Recipe("branch", "", "10"),
        Recipe("p", "(I-<X_><A_>)!<N_>^{-1}<l>", "9"),
        Recipe("q", _stack("<v>+<p>", "-1"), "13", False),
        Recipe("U", _stack("<X_>", "0"), "14", False),
        Recipe("denominator", "", "", True),
        Recipe("denominator", "<q*><N_k><q>", "15", False),
        Recipe("numerator", "<q*><N_k><U>", "15", False),
        Recipe("b_star", r"\dfrac{<d*><L>}{<d*><L><d>}", "11", True),
        Recipe("b_star", r"\dfrac{<numerator>}{<denominator>}", "15", False),
        Recipe("X", _stack("<X_>-(<v>+<p>)<b_star>", "<b_star>"), "17"),
    ],
    "bordering": [
        Recipe("g", "(<n>-<l*><X_><l>)^{-1}", "3"),
        Recipe("f", "-<g><X_><l>", "4"),
        Recipe("E", "<X_>+<g>^{-1}<f><f*>", "5"),
        Recipe("X", r"\begin{bmatrix}<E> & <f>\\[3pt] <f*> & <g>\end{bmatrix}", "6"),
    ],
}
SCALARS = ("delta", "denominator", "g", "n")
UNNAMED = ("numerator", "denominator")


def recipes(algorithm: str, k: int, independent: bool) -> list[Recipe]:
    return [r for r in (FIRST if k == 1 else LATER)[algorithm] if r.branch in (None, independent)]


def roles(algorithm: str) -> dict[str, str]:
    """Colour follows meaning, so the LM algorithm's d has the colour of Wang's c."""
    return {"p": "p", "b_star": "b"} | ({"v": "d", "d": "c"} if algorithm == "lm" else {"d": "d", "c": "c"})


def letter(algorithm: str, key: str, k: int) -> str:
    """How the algorithm writes a quantity at step k."""
    W, stem = "M" if algorithm == "lm" else "N", key.removesuffix("*")
    corner = f"{k}{k}" if k < 10 else f"{k},{k}"
    letters = {name: f"{name}_{{{k}}}" for name in "acdXfE"} | {
        "A_": f"A_{{{k - 1}}}",
        "X_": f"X_{{{k - 1}}}",
        "N_": f"{W}_{{{k - 1}}}",
        "N_k": f"{W}_{{{k}}}",
        "l": rf"\tilde{{m}}_{{{k}}}" if algorithm == "lm" else f"l_{{{k}}}",
        "n": f"n_{{{corner}}}",
        "g": f"g_{{{corner}}}",
        "b_star": f"b_{{{k}}}^{{*}}",
        "delta": rf"\delta_{{{k}}}",
        "numerator": f"q^{{*}}M_{{{k}}}U",
        "denominator": f"q^{{*}}M_{{{k}}}q",
    }
    if algorithm == "bordering":
        letters |= {"X": f"N_{{{k}}}^{{-1}}", "X_": f"N_{{{k - 1}}}^{{-1}}", "E": f"E_{{{k - 1}}}"}
    return colour(roles(algorithm).get(stem, ""), letters.get(stem, stem) + "^{*}" * (stem != key))
