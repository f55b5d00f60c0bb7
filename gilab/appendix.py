"""The LM algorithm as the paper's appendix programs it, with v − p for v + p in its last line."""

from collections.abc import Iterator

from gilab.formulas.variants import variant
from gilab.matrices.reading.arguments import problem
from gilab.matrices.reading.from_python import MatrixLike


def appendix(A: MatrixLike, L: MatrixLike, M: MatrixLike) -> Iterator[dict[str, object]]:
    """A function for `compare`."""
    for values in variant("lm", problem(A, L, M), XU_k="[X - (v - p) bU; bU]"):
        yield {name: value.export() for name, value in values.items()}
