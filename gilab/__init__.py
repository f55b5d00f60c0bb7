"""Step through Wang's algorithm and the LM algorithm for the weighted Moore-Penrose inverse.

After Tasić, Stanimirović and Pepić, "About the generalized LM-inverse and the weighted Moore-Penrose
inverse", arXiv:1104.1698. The names below are public, with the modules `examples` and `figures`.
"""

from gilab.core.errors import AccuracyWarning, GilabError
from gilab.core.reading.from_file import read_matrix
from gilab.core.reading.from_text import matrix
from gilab.core.runs import pinv
from gilab.course.exercises import check
from gilab.teaching.api.inverses import (
    bordered_inverse,
    compare,
    compare_with_appendix,
    greville,
    lm,
    penrose,
    wang,
)
from gilab.teaching.api.proofs import check_identity, check_proof, prove_equivalence, prove_induction
from gilab.teaching.api.shown import playground
from gilab.teaching.marking.classes import class_set
from gilab.teaching.marking.problems import random_problem

__version__ = "1.2.0"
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
