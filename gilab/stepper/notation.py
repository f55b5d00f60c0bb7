"""The table's formulas as they are written on a blackboard, and in a sentence."""

import re
from collections.abc import Callable

from gilab.catalogue import BORDERING, LM, Algorithm
from gilab.formulas.language import Tree, node
from gilab.formulas.table import KEYS
from gilab.stepper import tex

ROLES = {"d": "d", "v": "d", "c": "c", "dU": "c", "p": "p", "b": "b", "bU": "b"}  # colour follows meaning
SCALARS = ("delta", "denominator", "g", "n")
UNNAMED = ("numerator", "denominator")
FORMS = {
    "group": "(%s)",
    "changed": r"\boxed{%s}",
    "adjoint": "{%s}^{*}",
    "inverse": "{%s}^{-1}",
    "negative": "-%s",
}
SUBSCRIPTS = str.maketrans("0123456789k", "₀₁₂₃₄₅₆₇₈₉ₖ")
Writer = Callable[[Tree], str]


def letter(method: Algorithm, name: str, k: int, starred: bool = False) -> str:
    """How the algorithm writes one of the table's names at step k."""
    row, W = list(method.weights or "MN")
    corner = f"{k}{k}" if k < 10 else f"{k},{k}"
    key = KEYS.get(name, name)
    letters = {x: f"{x}_{{{k}}}" for x in "acdf"} | {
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
        "numerator": r"\text{the numerator}",
        "l": f"{method.border}_{{{k}}}",
        "denominator": f"q^{{*}}{W}_{{{k}}}q",
    }
    if method is LM or name == "numeratorU":
        letters["numerator"] = f"q^{{*}}{W}_{{{k}}}U"
    if method is BORDERING:
        letters["X"] = letters["X"].replace("X", "N") + "^{-1}"
    return tex.colour(ROLES.get(name, ""), letters.get(key, key) + ("^{*}" if starred else ""))


def joined(tree: Tree, write: Writer, gap: str = "") -> str:
    """The top of a formula in TeX, with its parts left to `write`."""
    if not tree.parts:
        return tree.text
    if tree.kind == "sum":
        return "".join(_signed(term, write) for term in tree.parts).removeprefix("+")
    if tree.kind == "blocks":
        return tex.array([list(map(write, row.parts)) for row in tree.parts])
    if tree.kind == "quotient":
        top, bottom = (write(ungrouped(part)) for part in tree.parts)
        return rf"\dfrac{{{top}}}{{{bottom}}}"
    return FORMS.get(tree.kind, "%s") % gap.join(map(write, tree.parts))


def _signed(term: Tree, write: Writer) -> str:
    return "-" + write(*term.parts) if term.kind == "negative" else "+" + write(term)


def ungrouped(tree: Tree) -> Tree:
    return tree.parts[0] if tree.kind == "group" else tree


def pieces(tree: Tree, leaf: Callable[[str, bool], str], tall: bool = False) -> tuple[str, ...]:
    """A formula in TeX, cut where a line may break. `leaf` writes a name, starred or not.

    With matrices in place of the names it is `tall`, so its brackets grow and a product may break too.
    """

    def write(tree: Tree) -> str:
        match tree:
            case Tree("name", _, name) if name != "I":
                return leaf(name, False)
            case Tree("adjoint", [Tree("name", _, name)]):
                return leaf(name, True)
            case Tree("group", [inside]) if tall:
                return rf"\left({write(inside)}\right)"
            case Tree("inverse", [Tree("group") as inside]):
                return write(inside) + "^{-1}"
        return joined(tree, write)

    parts = tree.parts
    if tree.kind == "sum" and len(parts) > 2:
        return write(node("sum", *parts[:2])), *(_signed(term, write) for term in parts[2:])
    if tree.kind == "product":
        for i, factor in enumerate(parts[:-1], 1):
            if _is_bracketed(factor):
                left, right = write(node("product", *parts[:i])), write(node("product", *parts[i:]))
                return (left, rf"\cdot {right}") if tall else (rf"{left}\,{right}",)
    return (write(tree),)


def _is_bracketed(tree: Tree) -> bool:
    return _is_bracketed(*tree.parts) if tree.kind == "inverse" else tree.kind == "group"


def spelled(tree: Tree, leaf: Callable[[str], str] = str) -> str:
    """A formula in plain text. `leaf` writes a name, in TeX or not."""
    if tree.kind == "name":
        text = re.sub(r"\\color\{#\w+\}|\\text", "", leaf(tree.text)).replace("^{-1}", "⁻¹")
        text = re.sub(r"_\{?([\d,k]+)", lambda found: found[1].translate(SUBSCRIPTS), text)
        return re.sub(r"[{}^\\]", "", text.replace(r"\tilde{m}", "m̃").replace("delta", "δ"))
    between = {"sum": " + ", "quotient": " / ", "blocks": "; ", "row": ", "}.get(tree.kind, " ")
    form = {"group": "(%s)", "adjoint": "%s*", "inverse": "%s⁻¹", "negative": "−%s", "blocks": "[%s]"}
    text = between.join(spelled(part, leaf) for part in tree.parts).replace("+ −", "− ")
    return tree.text or form.get(tree.kind, "%s") % text
