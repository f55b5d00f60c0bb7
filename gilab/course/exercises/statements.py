"""The course's numbered statements, so that a proof may cite only one that exists and comes before it."""

from gilab.course.exercises.old_numbers import NUMBERS
from gilab.marking.chains import Statement

# Each lesson's exercises, and its theorems, lemmas and definitions, as they come. A test compares them.
ORDER = {
    "0": "1",
    "1": "1A 1 2 1B 3 4 1C 5 1D 6 7 8",
    "2": "1 2 2A 3 4 5 6 7 2B 2C 8",
    "3": "3A 1 2 3 4 5 3B 6 3C 3D 7 3E 8 3F 9 3G 10",
    "4": "1 2 3 4A 4 5 6 4B 7 8 9 10 11",
    "5": "1 5A 2 3 4 5 6 7 8 5B 9",
    "6": "1 2 3 4 5 6",
    "7": "3.1 1 2 3 4 5 6 2.1 7 7A 7B 8 9 10 11",
    "8": "1 2 3 4 5 6",
    "9": "9A 1 2 3 4 5",
    "10": "1 2 3 4 5 6",
    "11": "1 2 3 4 5 6 7",
    "11b": "11A 1 2 11B 3 4 11C 5 6 11D 7 8",
    "12": "12A 1 12B 2 3 4 12C 5 6 12D 7 8",
    "12b": "12E 12F 1 2 12G 3 4 12H 5 12I 6 7 12J 8",
    "13": "1 13A 2 3 4 5 6 13B 7 8 13C 9",
    "14": "1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17",
}
PROOFS = {
    "fit-is-orthogonal-to-error": ("3", "7"),
    "leftover-is-orthogonal": ("4", "3"),
    "q-is-a-null-vector": ("5", "5"),
    "p-is-orthogonal-to-x": ("7", "1"),
    "numerators-agree": ("7", "2"),
    "denominators-agree": ("7", "3"),
    "new-fit": ("7", "8"),
    "first-equation-at-step-k": ("7", "9"),
    "second-equation-at-step-k": ("7", "10"),
    "columns-of-the-inverse": ("11b", "2"),
    "same-round-trip": ("11b", "3"),
    "only-one-inverse": ("11b", "4"),
    "review-weighted-projector": ("14", "11"),
}
UNWEIGHTED = ["A X A = A", "X A X = X", "(A X)' = A X", "(X A)' = X A"]
WEIGHTED = ["A X A = A", "X A X = X", "(M A X)' = M A X", "(N X A)' = N X A"]
RULES = {"1": "A' M A X = A' M", "2": "(I - X A)' N X = 0"}  # of lesson 3, which define the LM-inverse
AT_STEP_K = ["A_k X_k A_k = A_k", "X_k A_k X_k = X_k"]
# What a statement says in the checker's letters, or shows on the way. A fact is used only where it is true.
FACTS = {
    "1A": ["A' A X = A'"],
    "1D": UNWEIGHTED,
    "3B": [*RULES.values()],
    "3C": WEIGHTED,
    "3D": [*WEIGHTED, *RULES.values()],
    "4A": ["A p = 0", "p' N X = 0", "p' N p = p' l"],
    "4B": AT_STEP_K,
    "5A": ["A_k q = -c", "A_k q = 0"],
    "5B": AT_STEP_K,
    "3.1": ["p' N X = 0", "q' N_k U = (d' N - l') X", "q' N_k q = delta", "b = bU"],
    "2.1": [*AT_STEP_K, "A_k X_k = A X + c b"],
    "7A": [RULES["2"]],
    "7B": ["A p = 0", "X c = 0", "c' M A = 0"],
    "11A": [*UNWEIGHTED, "X = A' X' X"],
    "11B": ["A X = A Y", "X A = Y A", "X = Y"],
}


def seen_from(name: str, goals: dict[str, str]) -> dict[str, Statement]:
    """Each statement, under every label that a reason in this exercise may give it. `goals` are the proofs'."""
    proved = {PROOFS[proof]: [goal] for proof, goal in goals.items()}
    proved[PROOFS["new-fit"]].append("A_k X_k = A X")  # as it reads for a dependent column
    found, is_earlier = {}, True
    for lesson, items in ORDER.items():
        found[f"lesson {lesson}"] = Statement([], is_earlier)
        for item in items.split():
            is_earlier = is_earlier and (lesson, item) != PROOFS[name]
            if not item.isdigit():
                found[f"theorem {item.lower()}"] = Statement(FACTS.get(item, []), is_earlier)
                continue
            exercise = Statement(proved.get((lesson, item), []), is_earlier)
            found[f"exercise {item} of lesson {lesson}"] = found[f"exercise {lesson}.{item}"] = exercise
            if lesson == PROOFS[name][0]:
                found[f"exercise {item}"] = exercise
    for number, proof in NUMBERS.items():  # in saved lessons, the proofs have these numbers
        if proof in PROOFS:
            lesson, item = PROOFS[proof]
            found[f"exercise {number}"] = found[f"exercise {item} of lesson {lesson}"]
    return found | {f"rule {number}": Statement([fact], True) for number, fact in RULES.items()}
