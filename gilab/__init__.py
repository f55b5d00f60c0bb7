"""Step through Wang's algorithm and the LM algorithm for the weighted Moore-Penrose inverse.

After Tasić, Stanimirović and Pepić, "About the generalized LM-inverse and the weighted Moore-Penrose
inverse", arXiv:1104.1698. The names below are public, with the modules `examples` and `figures`.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:  # for editors
    from gilab.api import bordered_inverse, compare, compare_with_appendix, greville, lm, penrose, wang
    from gilab.course.exercises import check
    from gilab.errors import AccuracyWarning, GilabError
    from gilab.marking.classes import class_set
    from gilab.marking.problems import random_problem
    from gilab.matrices.reading.from_file import read_matrix
    from gilab.matrices.reading.from_text import matrix
    from gilab.runs import pinv
    from gilab.stepper.shown import playground
    from gilab.theorems import check_identity, check_proof, prove_equivalence, prove_induction

__version__ = "1.3.0"

# A name is imported when it is first used, so that Jupyter's server and the command load no SymPy.
_MODULES = {
    "core.errors": "AccuracyWarning GilabError",
    "core.reading.from_file": "read_matrix",
    "core.reading.from_text": "matrix",
    "core.runs": "pinv",
    "course.exercises": "check",
    "teaching.api.inverses": "bordered_inverse compare compare_with_appendix greville lm penrose wang",
    "teaching.api.proofs": "check_identity check_proof prove_equivalence prove_induction",
    "teaching.api.shown": "playground",
    "teaching.marking.classes": "class_set",
    "teaching.marking.problems": "random_problem",
}
_HOMES = {name: module for module, names in _MODULES.items() for name in names.split()}
__all__ = sorted(_HOMES)


def __getattr__(name: str) -> object:
    if name in ("examples", "figures"):
        return import_module(f"gilab.{name}")
    if name not in _HOMES:
        raise AttributeError(f"module 'gilab' has no attribute {name!r}")
    return getattr(import_module(f"gilab.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "examples", "figures", "__version__"]
