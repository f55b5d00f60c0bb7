"""An algorithm with some of its formulas changed, run from the table."""

from collections.abc import Iterator

from gilab.formulas import table
from gilab.formulas.language import parse
from gilab.formulas.values import Numbers, inputs
from gilab.matrices import Matrix
from gilab.matrices.reading.arguments import Problem


def variant(algorithm: str, given: Problem, **changed: str) -> Iterator[dict[str, Matrix]]:
    """The values of each step, under the names that a step gives them."""
    X = None
    for k in range(1, given.A.shape[1] + 1):
        numbers = Numbers(given.arithmetic, inputs(algorithm, given, k, X), {"residual": parse("a - A (X a)")})
        independent = not given.arithmetic.is_zero(numbers.of("residual" if k > 1 else "a"))
        numbers.definitions = {
            name: parse(changed[name]) if name in changed else formula
            for name, formula in table.definitions(algorithm, k, independent).items()
        }
        values = {table.KEYS.get(name, name): numbers.of(name) for name in numbers.definitions}
        X = values["X"]
        yield values
