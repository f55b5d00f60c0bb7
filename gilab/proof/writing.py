"""Identities as people write them: with the lessons' spellings, and with the shapes to settle any doubt."""

from itertools import product

from gilab.errors import GilabError
from gilab.formulas.language import Identity, Parser, Tree, named, node
from gilab.matrices.reading.tokenizer import Token, split, tokenize, typed
from gilab.proof import setting
from gilab.proof.checking import Goal

LONGEST, MOST_TERMS = 400, 20
SYNONYMS = {
    "delta": "δ δ_k delta_k",
    "dU": "d_LM",
    "bU": "b_LM",
    "XU_k": "X_k,LM",
    "n": "n_kk",
    **{name: f"{name}_k" for name in "abcdl"},
    **{name: f"{name}_k-1 {name}_k−1" for name in "AXN"},
}
NAMES = ["I", *setting.SHAPES, *setting.definitions("dependent"), *setting.definitions("first")]
LETTERS = {spelling: named(name) for name in NAMES for spelling in [name, *SYNONYMS.get(name, "").split()]}
# The checker's b is the new row. The lessons print that row as b*, which makes b a column.
AS_PRINTED = {key: node("adjoint", x) if x.text in ("b", "bU") else x for key, x in LETTERS.items()}


def read_terms(terms: list[list[Token]], branch: str) -> list[list[Tree]]:
    """The terms of a chain, in each reading of its stars that has shapes that fit. The likelier comes first."""
    if not 2 <= len(terms) <= MOST_TERMS or max(len(typed(term)) for term in terms) > LONGEST:
        limit = f"2 to {MOST_TERMS} terms of up to {LONGEST} characters"
        raise GilabError(f'a chain is text with {limit}, such as "X A d = X A X a = d"')
    # One star that is clearly an adjoint, as in d* N, suggests that the others are.
    has_adjoints = any("* " in typed(term).replace(" * ", "") + " " for term in terms)
    readings: dict[bool, list[Tree]] = {}
    refusals: dict[int, GilabError] = {}  # by how many terms were read before it
    for stars, letters in product((has_adjoints, not has_adjoints), (LETTERS, AS_PRINTED)):
        trees: list[Tree] = []
        try:
            for term in terms:
                trees.append(Parser(term, letters, stars).whole())
                previous = trees[-2] if len(trees) > 1 else trees[0]
                Goal((previous, trees[-1]), branch)  # refuses shapes that do not fit
            readings.setdefault(stars, trees)
        except GilabError as error:
            place = f"link {max(len(trees) - 1, 1)}: " if len(terms) > 2 else ""
            fault = str(error).replace("k−1", "n") if branch == "unweighted" else str(error)
            refusals.setdefault(len(trees), type(error)(place + fault))
    if not readings:
        raise refusals[max(refusals)]
    return [list(trees) for trees in dict.fromkeys(map(tuple, readings.values()))]


def read_identity(text: str, branch: str) -> list[Identity]:
    sides = split(tokenize(text.replace("$", "")), "=") if isinstance(text, str) else []
    if len(sides) != 2:
        raise GilabError('an identity is text with one equals sign, such as "X A d = d"')
    return [(left, right) for left, right in read_terms(sides, branch)]
