"""One record for each algorithm: its title and its letters, by which its steps are written down."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from gilab import algorithms
from gilab.steps import Step

Recursion = Callable[..., Iterator[Step]]  # one of the functions in `algorithms`


class Algorithm(NamedTuple):
    name: str  # also its key in the table of formulas
    title: str
    recursion: Recursion
    weights: str = ""  # its letters for the row weight and the column weight, if it takes them
    coordinates: str = "d"  # its letter for X a
    residual: str = "c"  # its letter for what the earlier columns leave of a
    border: str = "l"  # its letter, in TeX, for the new border of the column weight
    hidden: tuple[str, ...] = ("w", "numerator")  # the quantities that get no line of their own


GREVILLE = Algorithm("greville", "Greville’s algorithm", algorithms.greville)
WANG = Algorithm("wang", "Wang’s algorithm (2.1)", algorithms.wang, weights="MN")
BORDERING = Algorithm("bordering", "Inverse by bordering (2.2)", algorithms.bordering)
LM = Algorithm(
    "lm",
    "LM algorithm (2.3)",
    algorithms.lm,
    weights="LM",
    coordinates="v",
    residual="d",
    border=r"\tilde{m}",
    hidden=("w",),
)
ALGORITHMS = {algorithm.name: algorithm for algorithm in (GREVILLE, WANG, BORDERING, LM)}
