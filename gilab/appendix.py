"""The LM algorithm as the paper's appendix programs it, with v − p for v + p in its last line."""

from collections.abc import Iterator

from gilab.formulas import table
from gilab.formulas.language import parse
from gilab.formulas.values import Numbers, inputs
from gilab.matrices.reading.arguments import problem
from gilab.matrices.reading.from_python import MatrixLike


def appendix(A: MatrixLike, L: MatrixLike, M: MatrixLike) -> Iterator[dict[str, object]]:
    """A function for `compare`. It works through the table of formulas, with one of them changed."""
    given, X = problem(A, L, M), None
    for k in range(1, given.A.shape[1] + 1):
        numbers = Numbers(given.arithmetic, inputs("lm", given, k, X), table.definitions("lm", k, True))
        independent = not given.arithmetic.is_zero(numbers.of("dU" if k > 1 else "a"))
        numbers.definitions = table.definitions("lm", k, independent)
        if k > 1:
            numbers.definitions["XU_k"] = parse("[X - (v - p) bU; bU]")
        values = {table.KEYS.get(name, name): numbers.of(name) for name in numbers.definitions}
        X = values["X"]
        yield {"independent": independent} | {name: value.export() for name, value in values.items()}
