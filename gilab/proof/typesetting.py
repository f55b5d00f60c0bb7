"""Lines of a proof in TeX: in letters, and in numbers."""

from typing import Any

from gilab.display import tex
from gilab.display.stored import frames, prose
from gilab.proof import setting
from gilab.proof.instances import Instance, on_the_blackboard
from gilab.proof.language import Tree, evaluate, parse, parse_identity
from gilab.proof.results import Claim, Line, Proof

LETTERS = {
    "d": tex.colour("d", "d"),
    "v": tex.colour("d", "v"),
    "c": tex.colour("c", "c"),
    "dU": tex.colour("c", r"d_{\mathrm{LM}}"),
    "p": tex.colour("p", "p"),
    "b": tex.colour("b", "b^{*}"),
    "bU": tex.colour("b", r"b^{*}_{\mathrm{LM}}"),
    "XU_k": r"X_{k,\mathrm{LM}}",
    "XU_1": r"X_{1,\mathrm{LM}}",
    "delta": r"\delta",
}


def letters(tree: Tree, inner: Any = None) -> str:
    """`inner` writes the parts, if they are not to be in letters too."""
    kind, *parts = tree
    write = inner or letters
    if kind in ("name", "number"):
        return LETTERS.get(parts[0], str(parts[0]))
    if kind == "sum":
        return "".join(sign + write(term) for sign, term in parts).removeprefix("+")
    if kind == "blocks":
        return tex.array([list(map(write, row)) for row in parts])
    if kind == "quotient":
        return rf"\dfrac{{{write(parts[0])}}}{{{write(parts[1][1] if parts[1][0] == 'group' else parts[1])}}}"
    forms = {
        "product": "{}",
        "group": "({})",
        "changed": r"\boxed{{{}}}",
        "adjoint": "{{{}}}^{{*}}",
        "inverse": "{{{}}}^{{-1}}",
    }
    return forms[kind].format(r"\,".join(map(write, parts)))


def value(x: Any) -> str:
    if x.is_Matrix and x.shape != (1, 1):
        return tex.whole(x)
    return tex.formula(x[0] if x.is_Matrix else x)


def numbers(tree: Tree, instance: Instance, whole: bool = True) -> str:
    """A side of a line, with each of its terms or factors worked out."""
    if tree[0] == "changed" or tree[0] == "sum" or whole and tree[0] == "product":
        return letters(tree, lambda part: numbers(part, instance, whole=False))
    shown = "I" if tree == ("name", "I") else value(evaluate(tree, instance))
    return rf"\left({shown}\right)" if shown[0] == "-" and not whole else shown


def statement(line: Line) -> str:
    """The identity. A bare name on both sides says little, so those are written out."""
    sides = parse_identity(line.text)
    left, right = map(letters, sides)
    definitions = setting.DEFINITIONS | setting.DEFINED.get(line.branch, {})
    if all(side[0] == "name" and side[1] in definitions for side in sides) and line.section:
        ours, theirs = (letters(parse(definitions[side[1]])) for side in sides)
        return f"{left}={ours}={right}" if ours == theirs else rf"{left}={ours}=\boxed{{{theirs}}}={right}"
    return f"{left}={right}"


def rule(line: Line) -> str:
    if not line.proved:
        return "✗ Not proved from the hypotheses that are left."
    penrose = [f"({name})" for name in line.used if name in setting.PENROSE]
    return f"✓ Proved from {tex.listed(penrose)}." if penrose else "✓ Proved without Penrose’s equations."


def small_print(line: Line) -> str:
    """What else a proved line used."""
    if not line.proved:
        return ""
    facts = [name for name in line.used if name not in setting.PENROSE]
    defined = tex.listed([f"${LETTERS.get(name, name)}$" for name in line.definitions])
    facts += [f"the definition{'s' * (len(line.definitions) > 1)} of {defined}"] if defined else []
    return f"It uses: {'; '.join(facts)}." if facts else ""


def reason(proof: Proof, line: Line) -> str:
    if line.proved and any(f"({name})" in line.why for name in proof.without):
        return "The usual argument needs an equation that is withheld, but the checker finds another."
    return tex.coloured(line.why)


def example(line: Line) -> str:
    k, instance = on_the_blackboard(line.branch)
    sides = parse_identity(line.text)
    left, right = (numbers(side, instance) for side in sides)
    where = "With a zero column" if line.branch == "zero" else f"Blackboard example, $k={k}$"
    return f"{where}: ${left}$ ${{}}{'=' if instance.satisfies(sides) else '≠'}{right}$"


def _verdict(line: Line) -> str:
    return f"{rule(line)} <small>{prose(small_print(line))}</small>"


def proof_markdown(proof: Proof) -> str:
    """The whole proof; or, where something was withheld, only the lines that it breaks."""
    bodies, section = [], ""
    for i, line in enumerate(proof.lines, 1):
        if not proof.without or not line.proved:
            parts = [f"**{line.section}**"] if line.section != section else []
            parts.append(f"**{i}.** &ensp;${statement(line)}$")
            if line.proved:
                parts += [prose(reason(proof, line)), _verdict(line), prose(example(line))]
            bodies.append("\n\n".join(parts))
            section = line.section
    head = f"**{proof.title}.** {proof.outcome()}"
    return f"{head}\n\n{frames(bodies)}" if bodies else head


def claim_markdown(claim: Claim) -> str:
    shown = f"${statement(claim.line)}$"
    if claim.status == "proved":
        return f"{shown}\n\n{_verdict(claim.line)}"
    if claim.instance is None:
        return f"{shown}\n\n? Not proved, and no counterexample was found. It may be true or false."
    given = " &ensp; ".join(f"${{{name}={value(x)}}}$" for name, x in claim.instance.given.items())
    sides = [evaluate(side, claim.instance) for side in parse_identity(claim.line.text)]
    # Adding a zero of the other side's shape writes I in full.
    left, right = (value(claim.instance.plus(side, other * 0)) for side, other in (sides, sides[::-1]))
    return (
        f"{shown}\n\n✗ False. These satisfy the hypotheses in force:\n\n{given}\n\nYet the left side is "
        f"${left}$ and the right side is ${right}$."
    )
