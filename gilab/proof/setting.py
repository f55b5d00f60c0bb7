"""Everything that the proofs assume, at step k. The algorithms' own formulas come from their table."""

from gilab.formulas import table
from gilab.formulas.language import Identity, Tree, parse, parse_identity

SHAPES = {
    "A": ("m", "k−1"),
    "X": ("k−1", "m"),
    "M": ("m", "m"),
    "N": ("k−1", "k−1"),
    "a": ("m", "1"),
    "l": ("k−1", "1"),
    "n": ("1", "1"),
    "delta": ("1", "1"),
    "E": ("k", "k−1"),
    "e": ("k", "1"),
    "Y": ("k−1", "m"),  # a second matrix that satisfies Penrose's equations, for proving that it is X
}
HERMITIAN = ("M", "N", "n")

PENROSE = {"1": "A X A = A", "2": "X A X = X", "3M": "(M A X)' = M A X", "4N": "(N X A)' = N X A"}
BLOCKS = ("E' E = I", "e' e = 1", "E' e = 0", "E E' + e e' = I")

# For each branch: what it assumes, and what it may divide by, with the reason.
BRANCHES = ("independent", "dependent", "first", "zero", "unweighted")
NO_EARLIER_COLUMNS = ("first", "zero")
ASSUMED = {
    "dependent": [("c = 0", "c = 0")],
    "zero": [("a = 0", "a = 0")],
    "unweighted": [("no weights", text) for text in ("M = I", "N = I", "l = 0", "n = 1")],
}
CITED = (*PENROSE, "c = 0", "a = 0")  # a link of a chain must cite these. The rest are free.
DIVISORS = {
    "": {"N": "N is positive definite", "M": "M is positive definite"},
    "first": {"a' M a": "a* M a > 0"},
    "independent": {"c' M c": "c* M c > 0"},
    # That δ is positive is a result, and needs Penrose's equations. A step that divides assumes only this.
    "dependent": {"delta": "δ ≠ 0", "q' N_k q": "q* Nₖ q > 0"},
}


def granted(branch: str) -> list[tuple[str, Identity]]:
    """Penrose's equations and what the branch assumes, each with its name."""
    return [(name, parse_identity(text)) for name, text in [*PENROSE.items(), *ASSUMED.get(branch, [])]]


def definitions(branch: str) -> dict[str, Tree]:
    """A new row needs a branch. Every other quantity has the same formula wherever it is written."""
    found = {name: parse(text) for name, text in table.GROWN.items()}
    for algorithm in ("wang", "lm"):
        dependent = table.definitions(algorithm, 2, independent=False)
        found |= {name: tree for name, tree in dependent.items() if name not in ("b", "bU")}
        if branch in ("independent", "dependent", *NO_EARLIER_COLUMNS):
            k = 1 if branch in NO_EARLIER_COLUMNS else 2
            found |= table.definitions(algorithm, k, branch in ("first", "independent"))
    return found
