"""Step through Wang's algorithm and the LM algorithm for the weighted Moore-Penrose inverse.

After Tasić, Stanimirović and Pepić, "About the generalized LM-inverse and the weighted Moore-Penrose
inverse", arXiv:1104.1698.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from gilab.comparison import compare
from gilab.equations import penrose
from gilab.errors import AccuracyWarning, GilabError
from gilab.reading.files import read_matrix
from gilab.reading.text import matrix
from gilab.runs import bordered_inverse, greville, lm, pinv, wang

if TYPE_CHECKING:
    from gilab.practice.bank import check
    from gilab.practice.classes import class_set
    from gilab.practice.problems import random_problem
    from gilab.proof.results import check_identity, prove_equivalence, prove_induction
    from gilab.sandbox import playground

__version__ = "1.0.0"
__all__ = [
    "AccuracyWarning",
    "GilabError",
    "bordered_inverse",
    "check",
    "check_identity",
    "class_set",
    "compare",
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
_ON_DEMAND = {
    "check": "practice.bank",
    "class_set": "practice.classes",
    "random_problem": "practice.problems",
    "playground": "sandbox",
    "check_identity": "proof.results",
    "prove_equivalence": "proof.results",
    "prove_induction": "proof.results",
}


def __getattr__(name: str) -> Any:
    """What only the lessons need is imported when first used, to keep `import gilab` light."""
    if name not in _ON_DEMAND:
        raise AttributeError(f"module 'gilab' has no attribute {name!r}")
    return getattr(import_module(f"gilab.{_ON_DEMAND[name]}"), name)
