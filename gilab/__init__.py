"""Step through Wang's algorithm and the LM algorithm for the weighted Moore-Penrose inverse.

After Tasić, Stanimirović and Pepić, "About the generalized LM-inverse and the weighted Moore-Penrose
inverse", arXiv:1104.1698. The modules beside this one are the paper: start with `algorithms`, and go on to
`steps`, `runs`, `comparison` and `api`. The names below are public, with the modules `examples` and `figures`.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from gilab import releases as _releases  # which lets old pickles load

if TYPE_CHECKING:  # for editors
    from gilab.api import bordered_inverse, compare, compare_with_appendix, greville, lm, penrose, pinv, wang
    from gilab.course.exercises import check
    from gilab.course.playground import playground
    from gilab.errors import AccuracyWarning, GilabError
    from gilab.marking.classes import class_set
    from gilab.marking.problems import random_problem
    from gilab.marking.record import progress
    from gilab.matrices.reading.from_file import read_matrix
    from gilab.matrices.reading.from_text import matrix
    from gilab.theorems import check_identity, check_proof, prove_equivalence, prove_induction

__version__ = "1.3.0"

# A name is imported when it is first used, so that Jupyter's server and the command load no SymPy.
_MODULES = {
    "api": "bordered_inverse compare compare_with_appendix greville lm penrose pinv wang",
    "theorems": "check_identity check_proof prove_equivalence prove_induction",
    "errors": "AccuracyWarning GilabError",
    "matrices.reading.from_file": "read_matrix",
    "matrices.reading.from_text": "matrix",
    "marking.classes": "class_set",
    "marking.problems": "random_problem",
    "marking.record": "progress",
    "course.exercises": "check",
    "course.playground": "playground",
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
