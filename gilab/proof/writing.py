"""Identities as people write them: with the lessons' spellings, and with the shapes to settle any doubt."""

import re
from itertools import pairwise, product

from gilab.errors import GilabError
from gilab.formulas.language import Identity, Parser, Tree, difference, named, node
from gilab.matrices.reading.tokenizer import split, tokenize, typed
from gilab.proof import setting
from gilab.proof.diagnosis import fits, follows, misfit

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
GAP = named("…")  # a term that is still to be written
BLOCK = r"((?:[^\s,;\[\]]| [-+−] )+)"  # with no space in it, except around a sign
ROW = rf" *{BLOCK}(?<![-+−/^(]) +(?![*/^)]){BLOCK} *"


def read_identity(text: str, branch: str) -> list[Identity]:
    """In each reading of its stars whose shapes fit. One that is true was meant, and comes first."""
    sides = split(tokenize(text.replace("$", "")), "=") if isinstance(text, str) else []
    if len(sides) != 2 or not all(sides):
        raise GilabError('an identity is text with one equals sign between two formulas, such as "X A d = d"')
    readings = [(left, right) for left, right in read_terms(list(map(typed, sides)), branch)]
    if fitting := [sides for sides in readings if fits(difference(sides), branch)]:
        return sorted(fitting, key=lambda sides: not follows(sides, branch))
    both = node("sum", *readings[0])
    raise GilabError(misfit(both, branch, both))


def read_terms(terms: list[str], branch: str) -> list[tuple[Tree, ...]]:
    """With a star between two letters as an adjoint, and as a product. The better fit comes first.

    The shapes also say whether b is the row or the column, and whether a space parts two blocks. An
    empty term is a gap.
    """
    if not 2 <= len(terms) <= MOST_TERMS or max(map(len, terms)) > LONGEST:
        limit = f"2 to {MOST_TERMS} terms of up to {LONGEST} characters"
        raise GilabError(f'a chain is text with {limit}, such as "X A d = X A X a = d"')

    terms = [re.sub(r"\^[HT]", "'", term) for term in terms]  # or A^TA would have the power TA

    def misfits(trees: tuple[Tree, ...]) -> int:
        written = [tree for tree in trees if tree != GAP]
        return sum(not fits(difference(link), branch) for link in pairwise(written))

    readings = []
    for stars in (True, False):
        choices = [
            tuple(Parser(tokenize(term), letters, stars).whole() if term else GAP for term in chain)
            for letters, chain in product((LETTERS, AS_PRINTED), (terms, list(map(_with_commas, terms))))
        ]
        readings.append(min(dict.fromkeys(choices), key=misfits))
    return sorted(dict.fromkeys(readings), key=misfits)


def _with_commas(term: str) -> str:
    """[A a] as [A, a], and [N l; l* n] as [N, l; l*, n]."""
    term = re.sub(rf"\[{ROW}\]", r"[\1, \2]", term)
    return re.sub(rf"\[{ROW};{ROW}\]", r"[\1, \2; \3, \4]", term)
