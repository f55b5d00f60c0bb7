"""The table's formulas as they are written on a blackboard, and in a sentence."""

import re
from collections.abc import Callable

from gilab.core.formulas.language import Tree
from gilab.core.formulas.table import KEYS
from gilab.teaching.display import tex

TITLES = {
    "greville": "Greville’s algorithm",
    "wang": "Wang’s algorithm (2.1)",
    "bordering": "Inverse by bordering (2.2)",
    "lm": "LM algorithm (2.3)",
}
WEIGHTS = {"greville": "", "wang": "MN", "bordering": "", "lm": "LM"}
ROLES = {"d": "d", "v": "d", "c": "c", "dU": "c", "p": "p", "b": "b", "bU": "b"}  # colour follows meaning
SCALARS = ("delta", "denominator", "g", "n")
UNNAMED = ("numerator", "denominator")
FORMS = {"group": "(%s)", "changed": r"\boxed{%s}", "adjoint": "{%s}^{*}", "inverse": "{%s}^{-1}"}
SUBSCRIPTS = str.maketrans("0123456789k", "₀₁₂₃₄₅₆₇₈₉ₖ")
Writer = Callable[[Tree], str]


def letter(algorithm: str, name: str, k: int, starred: bool = False) -> str:
    """How the algorithm writes one of the table's names at step k."""
    row, W = "LM" if algorithm == "lm" else "MN"
    corner, key = f"{k}{k}" if k < 10 else f"{k},{k}", KEYS.get(name, name)
    letters = {x: f"{x}_{{{k}}}" for x in "acdfl"} | {
        "A": f"A_{{{k - 1}}}",
        "A_k": f"A_{{{k}}}",
        "X": f"X_{{{k - 1}}}" if name == "X" else f"X_{{{k}}}",
        "E": f"E_{{{k - 1}}}",
        "M": row,
        "N": f"{W}_{{{k - 1}}}",
        "N_k": f"{W}_{{{k}}}",
        "n": f"n_{{{corner}}}",
        "g": f"g_{{{corner}}}",
        "b_star": f"b_{{{k}}}^{{*}}",
        "delta": rf"\delta_{{{k}}}",
        "numerator": f"q^{{*}}{W}_{{{k}}}U"
        if algorithm == "lm" or name == "numeratorU"
        else r"\text{the numerator}",
        "denominator": f"q^{{*}}{W}_{{{k}}}q",
    }
    if algorithm == "lm":
        letters["l"] = rf"\tilde{{m}}_{{{k}}}"
    if algorithm == "bordering":
        letters["X"] = letters["X"].replace("X", "N") + "^{-1}"
    return tex.colour(ROLES.get(name, ""), letters.get(key, key) + ("^{*}" if starred else ""))


def joined(tree: Tree, write: Writer, gap: str = "") -> str:
    """The top of a formula in TeX, with its parts left to `write`."""
    kind, *parts = tree
    if kind in ("name", "number"):
        return str(parts[0])
    if kind == "sum":
        return "".join(sign + write(term) for sign, term in parts).removeprefix("+")
    if kind == "blocks":
        return tex.array([list(map(write, row)) for row in parts])
    if kind == "quotient":
        top, bottom = (write(part[1] if part[0] == "group" else part) for part in parts)
        return rf"\dfrac{{{top}}}{{{bottom}}}"
    return FORMS.get(kind, "%s") % gap.join(map(write, parts))


def pieces(tree: Tree, leaf: Callable[[str, bool], str], tall: bool = False) -> tuple[str, ...]:
    """A formula in TeX, cut where a line may break. `leaf` writes a name, starred or not.

    With matrices in place of the names it is `tall`, so its brackets grow and a product may break too.
    """

    def write(tree: Tree) -> str:
        match tree:
            case ("name", name) if name != "I":
                return leaf(name, False)
            case ("adjoint", ("name", name)):
                return leaf(name, True)
            case ("group", inside) if tall:
                return rf"\left({write(inside)}\right)"
            case ("inverse", ("group", _) as inside):
                return write(inside) + "^{-1}"
        return joined(tree, write)

    kind, *parts = tree
    if kind == "sum" and len(parts) > 2:
        return write(("sum", *parts[:2])), *(sign + write(term) for sign, term in parts[2:])
    for i, factor in enumerate(parts[:-1] if kind == "product" else (), 1):
        if factor[0] == "group" or factor[0] == "inverse" and factor[1][0] == "group":
            left, right = write(("product", *parts[:i])), write(("product", *parts[i:]))
            return (left, rf"\cdot {right}") if tall else (rf"{left}\,{right}",)
    return (write(tree),)


def spelled(tree: Tree, leaf: Callable[[str], str] = str) -> str:
    """A formula in plain text. `leaf` writes a name, in TeX or not."""
    kind, *parts = tree
    if kind == "name":
        text = re.sub(r"\\color\{#\w+\}|\\text", "", leaf(parts[0])).replace("^{-1}", "⁻¹")
        text = re.sub(r"_\{?([\d,k]+)", lambda found: found[1].translate(SUBSCRIPTS), text)
        return re.sub(r"[{}^\\]", "", text.replace(r"\tilde{m}", "m̃").replace("delta", "δ"))
    if kind == "number":
        return str(parts[0])
    if kind == "sum":
        text = "".join(f" {sign} {spelled(term, leaf)}" for sign, term in parts).replace("-", "−")
        return text[3:] if parts[0][0] == "+" else "−" + text[3:]
    if kind == "blocks":
        return f"[{'; '.join(', '.join(spelled(block, leaf) for block in row) for row in parts)}]"
    forms = {"group": "(%s)", "adjoint": "%s*", "inverse": "%s⁻¹"}
    return forms.get(kind, "%s") % (" / " if kind == "quotient" else " ").join(spelled(x, leaf) for x in parts)
