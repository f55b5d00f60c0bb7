"""Lines of a proof in TeX: in letters, and in numbers."""

import re
from collections.abc import Callable

import sympy as sp

from gilab import examples
from gilab.api import pinv
from gilab.formulas.language import Tree, evaluate, named, parse_identity
from gilab.proof import setting
from gilab.proof.instances import Instance
from gilab.proof.results import Claim, Line, Proof
from gilab.stepper import tex
from gilab.stepper.notation import ROLES, joined
from gilab.stepper.stored import as_markdown, frames

LETTERS = {
    "dU": r"d_{\mathrm{LM}}",
    "b": "b^{*}",
    "bU": r"b^{*}_{\mathrm{LM}}",
    "XU_k": r"X_{k,\mathrm{LM}}",
    "XU_1": r"X_{1,\mathrm{LM}}",
    "delta": r"\delta",
}
UNNAMED = {name: tree for name, tree in setting.definitions("").items() if name.startswith(("numer", "denom"))}


def letters(tree: Tree) -> str:
    if tree.kind != "name":
        return joined(tree, letters, r"\,")
    if tree.text in UNNAMED:
        return letters(UNNAMED[tree.text])
    return tex.colour(ROLES.get(tree.text, ""), LETTERS.get(tree.text, tree.text))


def numbers(tree: Tree, instance: Instance, whole: bool = True) -> str:
    """A side of a line, with each of its terms or factors worked out."""
    if tree.kind in ("changed", "sum", "negative") or (whole and tree.kind == "product"):
        return joined(tree, lambda part: numbers(part, instance, whole=False), r"\,")
    shown = "I" if tree.text == "I" else tex.value(evaluate(tree, instance))
    return rf"\left({shown}\right)" if shown[0] == "-" and not whole else shown


def statement(line: Line) -> str:
    """The identity. A bare name on both sides says little, so those are written out."""
    sides = parse_identity(line.text)
    left, right = map(letters, sides)
    definitions = setting.definitions(line.branch)
    if all(side.text in definitions for side in sides):
        ours, theirs = (letters(definitions[side.text]) for side in sides)
        return f"{left}={ours}={right}" if ours == theirs else rf"{left}={ours}=\boxed{{{theirs}}}={right}"
    return f"{left}={right}"


def verdict(line: Line, write: Callable[[str], str] = as_markdown) -> str:
    """Which of Penrose's equations the line used and, in small print that `write` converts, what else."""
    if not line.proved:
        return "✗ Not proved from the hypotheses that are left."
    penrose = [f"({name})" for name in line.used if name in setting.PENROSE]
    rule = f"✓ Proved from {tex.listed(penrose)}." if penrose else "✓ Proved without Penrose’s equations."
    facts = [name for name in line.used if name not in setting.PENROSE]
    defined = [f"${letters(named(name))}$" for name in line.definitions if name not in UNNAMED]
    if defined:
        facts.append(f"the {tex.plural('definition', defined)} of {tex.listed(defined)}")
    small_print = f"It uses: {'; '.join(facts)}." if facts else ""
    return f"{rule} <small>{write(small_print)}</small>"


def cited(line: Line) -> list[int]:
    """The numbers in its sentence's "line 3" or "lines 1, 2 and 5"."""
    lists = re.findall(r"[Ll]ines? (\d+(?:(?:,| and) \d+)*)", line.why)
    return [int(number) for number in re.findall(r"\d+", " ".join(lists))]


def rests_on(proof: Proof, line: Line) -> set[str]:
    """The equations that a line's sentence cites, itself or through the lines that it cites."""
    earlier = (rests_on(proof, proof.lines[number - 1]) for number in cited(line))
    return {name for name in setting.PENROSE if f"({name})" in line.why}.union(*earlier)


def reason(proof: Proof, line: Line) -> str:
    if line.proved and rests_on(proof, line) & proof.without:
        return "The usual argument here needs an equation that is withheld. The identity holds without it."
    return tex.coloured(line.why)


def on_the_blackboard(branch: str) -> tuple[int, Instance]:
    """The step of the blackboard example that shows this branch with p ≠ 0."""
    k = {"first": 1, "zero": 1, "dependent": 4, "either": 4}.get(branch, 3)
    A, M, N = examples.blackboard()
    X = pinv(A[:, : k - 1], M, N[: k - 1, : k - 1]) if k > 1 else sp.zeros(0, 3)
    return k, Instance(A[:, :k] * int(branch != "zero"), M, N[:k, :k], X, branch)


def example(line: Line) -> str:
    k, instance = on_the_blackboard(line.branch)
    sides = parse_identity(line.text)
    left, right = (numbers(side, instance) for side in sides)
    where = "With a zero column" if line.branch == "zero" else f"Blackboard example, $k={k}$"
    return f"{where}: ${left}$ ${{}}{'=' if instance.satisfies(sides) else '≠'}{right}$"


def proof_markdown(proof: Proof) -> str:
    """The whole proof; or, where something was withheld, only the lines that it breaks."""
    bodies, section = [], ""
    for i, line in enumerate(proof.lines, 1):
        if not proof.without or not line.proved:
            parts = [f"**{line.section}**"] if line.section != section else []
            parts.append(f"**{i}.** &ensp;${statement(line)}$")
            if line.proved:
                parts += [as_markdown(reason(proof, line)), verdict(line), as_markdown(example(line))]
            bodies.append("\n\n".join(parts))
            section = line.section
    head = f"**{proof.title}.** {proof.outcome()}"
    return f"{head}\n\n{frames(bodies)}" if bodies else head


def claim_markdown(claim: Claim) -> str:
    shown = f"${'='.join(map(letters, claim.sides))}$"
    if claim.status == "proved":
        return f"{shown}\n\n{verdict(claim.line)}"
    if claim.instance is None:
        return f"{shown}\n\n? Not proved, and no counterexample was found. It may be true or false."
    sides = claim.sides
    given = " &ensp; ".join(
        f"${{{name}={tex.value(x)}}}$" for name, x in claim.instance.relevant(sides).items()
    )
    left, right = map(tex.value, claim.instance.both_sides(sides))
    return (
        f"{shown}\n\n✗ False. Here is a counterexample:\n\n{given}\n\nYet the left side is "
        f"${left}$ and the right side is ${right}$. {claim.advice}"
    ).strip()
