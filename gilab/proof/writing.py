"""Identities as people write them: with the lessons' spellings, and with the shapes to settle any doubt."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import combinations, pairwise, product

from gilab.errors import GilabError
from gilab.formulas.language import Identity, Parser, Tree, difference, evaluate, named, node
from gilab.matrices.reading.tokenizer import Tokens, split, tokenize, typed
from gilab.proof import setting
from gilab.proof.checking import SCALAR, Goal, Misfit, Words
from gilab.stepper.notation import spelled

LONGEST, MOST_TERMS = 400, 20
SYNONYMS = {
    "delta": "δ δ_k δk delta_k",
    "dU": "d_LM",
    "bU": "b_LM",
    "XU_k": "X_k,LM",
    "n": "n_kk",
    **{name: f"{name}_k {name}k" for name in "abcdl"},
    **{name: f"{name}_k-1 {name}_k−1" for name in "AXN"},
    **{f"{name}_k": f"{name}k" for name in "AXN"},
}
NAMES = ["I", *setting.SHAPES, *setting.definitions("dependent"), *setting.definitions("first")]
LETTERS = {spelling: named(name) for name in NAMES for spelling in [name, *SYNONYMS.get(name, "").split()]}
# The checker's b is the new row. The lessons print that row as b*, which makes b a column.
AS_PRINTED = {key: node("adjoint", x) if x.text in ("b", "bU") else x for key, x in LETTERS.items()}
CONFUSED = {"A": ["A_k"], "X": ["X_k"], "N": ["N_k", "M"], "M": ["N"], "A_k": ["A"], "X_k": ["X"], "N_k": ["N"]}
GAP = named("…")  # a term that is still to be written


def read_terms(terms: list[Tokens], branch: str) -> list[list[Tree]]:
    """The terms of a chain, in each reading of its stars. The one whose shapes fit best comes first."""
    if not 2 <= len(terms) <= MOST_TERMS or max(len(typed(term)) for term in terms) > LONGEST:
        limit = f"2 to {MOST_TERMS} terms of up to {LONGEST} characters"
        raise GilabError(f'a chain is text with {limit}, such as "X A d = X A X a = d"')
    # One star that is clearly an adjoint, as in d* N, suggests that the others are.
    has_adjoints = any("* " in typed(term).replace(" * ", "") + " " for term in terms)
    readings: dict[bool, list[list[Tree]]] = {}
    refusals = []
    for stars, letters in product((has_adjoints, not has_adjoints), (LETTERS, AS_PRINTED)):
        try:
            trees = [_read_term(term, letters, stars, branch) for term in terms]
            readings.setdefault(stars, []).append(trees)
        except GilabError as error:
            refusals.append(error)

    def misfits(trees: list[Tree]) -> int:
        return sum(not fits(link, branch) for link in pairwise(trees))

    best = sorted((min(some, key=misfits) for some in readings.values()), key=misfits)
    if refusals and all(map(misfits, best)):
        raise refusals[0]
    return best[:1] if best[0] == best[-1] else best


def _read_term(term: Tokens, letters: dict[str, Tree], stars: bool, branch: str) -> Tree:
    if typed(term) == GAP.text:
        return GAP
    tree = Parser(term, letters, stars).whole()
    if not fits((tree, tree), branch):
        spaced = Parser(term, letters, stars, spaced=True).whole()
        return spaced if fits((spaced, spaced), branch) else tree
    return tree


def read_identity(text: str, branch: str) -> list[Identity]:
    sides = split(tokenize(text.replace("$", "")), "=") if isinstance(text, str) else []
    if len(sides) != 2 or GAP.text in map(typed, sides):
        raise GilabError('an identity is text with one equals sign, such as "X A d = d"')
    readings = [(left, right) for left, right in read_terms(sides, branch)]
    if not fits(readings[0], branch):
        raise GilabError(misfit(readings[0], branch, readings[0]))
    return [sides for sides in readings if fits(sides, branch)]


def fits(link: Identity, branch: str) -> bool:
    try:
        return GAP in link or bool(Goal(link, branch))
    except Misfit:
        return False


def misfit(link: Identity, branch: str, subject: Identity) -> str:
    """Which two shapes do not fit, and the likely slip. Sizes are m and n unless `subject` is a step's."""
    fault = next(_clashes(node("sum", *link), branch))
    if difference(subject).names() <= set("AXYMNI"):
        fault = fault.replace("k−1", "n")
    true, fitting = [], []
    for question, mended in slips(link):
        with suppress(GilabError):
            if Goal(mended, branch).proof() is not None:
                true.append(question)
                break
            fitting.append(question)
    return " ".join([fault, *(true or fitting)[:1]])


def _clashes(tree: Tree, branch: str) -> Iterator[str]:
    """The first is the innermost. Those after it must not be asked for."""
    algebra = Words(branch)

    def sized(part: Tree) -> str:
        return f"{spelled(part)} ({' × '.join(evaluate(part, algebra).shape or ['a multiple of I'])})"

    for part in tree.parts:
        yield from _clashes(part, branch)
    if tree.kind == "blocks" and not fits((tree, tree), branch):
        yield f"the blocks of {spelled(tree)} do not fit together."
    for i in range(1, len(tree.parts)) if tree.kind in ("sum", "product") else ():
        before, (left, right) = node(tree.kind, *tree.parts[:i]), tree.parts[i - 1 : i + 1]
        if not fits((node(tree.kind, before, right), named("0")), branch):
            if evaluate(left, algebra).shape in (None, SCALAR):
                left = before
            verb = "multiplied by" if tree.kind == "product" else "added or equated to"
            yield f"{sized(left)} cannot be {verb} {sized(right)}."


def slips(link: Identity) -> Iterator[tuple[str, Identity]]:
    """The link with one common slip undone, in every way, each with the question to ask."""
    for question, tree in _undone(node("link", *link)):
        yield question, (tree.parts[0], tree.parts[1])


def _undone(tree: Tree) -> Iterator[tuple[str, Tree]]:
    if tree.kind == "product":
        for i, j in combinations(range(len(tree.parts)), 2):
            run = tree.parts[i : j + 1]
            question = f"Are the factors of {spelled(node('product', *run))} in the right order?"
            if any(factor.kind == "adjoint" for factor in run):
                question = "Does a star keep the order of a product?"
            yield question, node("product", *tree.parts[:i], *run[::-1], *tree.parts[j + 1 :])
    for other in CONFUSED.get(tree.text, ()):
        yield f"Is {spelled(tree)} meant to be {spelled(named(other))}?", named(other)
    if tree.kind == "name":
        yield f"Is there a star too many or too few on {spelled(tree)}?", node("adjoint", tree)
    for i, part in reversed(list(enumerate(tree.parts))):  # the slip is likelier in what was written last
        for question, changed in _undone(part):
            yield question, tree.with_part(i, changed)
