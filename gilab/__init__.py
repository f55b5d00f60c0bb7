"""Step through Wang's algorithm and the LM algorithm for the weighted Moore-Penrose inverse.

After Tasić, Stanimirović and Pepić, "About the generalized LM-inverse and the weighted Moore-Penrose
inverse", arXiv:1104.1698. The names below are public, with the modules `examples` and `figures`.
"""

from gilab.api.inverses import bordered_inverse, compare, compare_with_appendix, greville, lm, penrose, wang
from gilab.api.proofs import check_identity, check_proof, prove_equivalence, prove_induction
from gilab.api.shown import playground
from gilab.errors import AccuracyWarning, GilabError
from gilab.exercises import check
from gilab.marking.classes import class_set
from gilab.marking.problems import random_problem
from gilab.reading.files import read_matrix
from gilab.reading.text import matrix
from gilab.runs import pinv

__version__ = "1.0.0"
__all__ = [
    "AccuracyWarning",
    "GilabError",
    "bordered_inverse",
    "check",
    "check_identity",
    "check_proof",
    "class_set",
    "compare",
    "compare_with_appendix",
    "greville",
    "lm",
    "matrix",
    "penrose",
    "pinv",
    "playground",
    "prove_equivalence",
    "prove_induction",
    "random_problem",
    "read_matrix",
    "wang",
]
