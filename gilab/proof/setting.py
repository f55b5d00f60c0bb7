"""Everything that the proofs assume, at step k.

A, X and N stand for A_{k−1}, X_{k−1} and N_{k−1}; a, l and n for a_k, l_k and n_kk. Both algorithms are given
the weights M and N. A name that ends in U is the LM algorithm's, after Udwadia.
"""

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
}
HERMITIAN = ("M", "N", "n")

DEFINITIONS = {
    "d": "X a",
    "c": "a - A d",
    "p": "(I - X A) N^-1 l",
    "w": "N^-1 l",
    "v": "X a",
    "dU": "(I - A X) a",
    "q": "[v + p; -1]",
    "U": "[X; 0]",
    "A_k": "[A, a]",
    "N_k": "[N, l; l', n]",
    "X_k": "[X - (d + p) b; b]",
    "XU_k": "[X - v bU - p bU; bU]",
}
DELTA = "n + d' N d - (d' l + l' d) - l' p"

PENROSE = {"1": "A X A = A", "2": "X A X = X", "3M": "(M A X)' = M A X", "4N": "(N X A)' = N X A"}
ALWAYS = [
    ("definition of δ", f"delta = {DELTA}"),
    *(("block multiplication", rule) for rule in ("E' E = I", "e' e = 1", "E' e = 0", "E E' + e e' = I")),
]

# For each branch: what it assumes, what it defines, and what it may divide by, with the reason.
ASSUMED = {"dependent": [("c = 0", "c = 0")], "zero": [("a = 0", "a = 0")]}
DEFINED = {
    "first": {"X_1": "(a' M a)^-1 a' M", "XU_1": "a' M / (a' M a)"},
    "zero": {"X_1": "0 a'", "XU_1": "0 a'"},
    "independent": {"b": "(c' M c)^-1 c' M", "bU": "dU' M / (dU' M dU)"},
    "dependent": {"b": "delta^-1 (d' N - l') X", "bU": "q' N_k U / (q' N_k q)"},
}
DIVISORS = {
    "": {"N": "N is positive definite"},
    "first": {"a' M a": "a* M a > 0"},
    "independent": {"c' M c": "c* M c > 0"},
    "dependent": {"delta": "δ > 0", "q' N_k q": "q* Nₖ q > 0"},
}
