"""Whether an identity makes sense and follows, and where its shapes do not fit."""

from collections.abc import Sequence

from gilab.errors import GilabError
from gilab.formulas.language import Identity, Tree, evaluate, node
from gilab.proof import setting
from gilab.proof.checking import Goal, Misfit, Words
from gilab.stepper.notation import spelled

Fact = str | Identity  # a hypothesis by its name, or an identity


def follows(link: Identity, branch: str, facts: Sequence[Fact] = setting.CITED) -> bool:
    """From plain algebra and these facts. With none given, this asks whether the link is true."""
    names = [fact for fact in facts if isinstance(fact, str)]
    identities = [fact for fact in facts if not isinstance(fact, str)]
    try:
        return Goal(link, branch).follows(names, identities) is not None
    except GilabError:  # it has no meaning on this branch
        return False


def fits(tree: Tree, branch: str) -> bool:
    try:
        return bool(evaluate(tree, Words(branch)))
    except Misfit:
        return False


def misfit(tree: Tree, branch: str, subject: Tree) -> str:
    """The first two shapes that clash, and the likely slip. Sizes are m and n unless `subject` is a step's."""

    def sized(part: Tree) -> str:
        size = " × ".join(evaluate(part, Words(branch)).shape or ["a multiple of I"])
        if subject.names() <= set("AXYMNI"):
            size = size.replace("k−1", "n")
        return f"{spelled(part)} ({size})"

    for i, part in enumerate(tree.parts if tree.kind != "blocks" else ()):
        if not fits(part, branch):
            return misfit(part, branch, subject)
        if not fits(node(tree.kind, *tree.parts[: i + 1]), branch):
            verb = "multiplied by" if tree.kind == "product" else "added or equated to"
            clash = f"{sized(node(tree.kind, *tree.parts[:i]))} cannot be {verb} {sized(part)}."
            if "k)" in clash or "(k ×" in clash:
                return f"{clash} Does each letter have the right index?"
            if "*" in clash:
                return f"{clash} Does a star keep the order of a product? Is each star needed?"
            return f"{clash} Are the factors in the right order? Is a star missing?"
    return f"the blocks of {spelled(tree)} do not fit together."
