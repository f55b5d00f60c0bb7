"""The examples that the lessons use. Each call returns new SymPy matrices."""

import inspect
import json
import random
from collections.abc import Iterator
from importlib.resources import as_file, files
from typing import Any

import sympy as sp

from gilab import algorithms
from gilab.matrices.reading.from_file import read_matrix
from gilab.matrices.reading.from_text import matrix
from gilab.matrices.reading.grammar_matrix import from_cells
from gilab.matrices.reading.options import Reading
from gilab.waiting import with_progress

DATA = files("gilab") / "course" / "data"
Triple = tuple[sp.Matrix, sp.Matrix, sp.Matrix]


def _paper(part: str) -> Any:
    return json.loads((DATA / "paper.json").read_text("utf-8"))[part]


def _matrix(rows: list[list[str]]) -> sp.Matrix:
    return from_cells(rows, Reading())


def blackboard() -> Triple:
    """A, M, N: a 3×4 matrix of rank 2, on which every term of both algorithms matters."""
    return (
        matrix("1 2 1 0; 1 2 0 -1; 0 0 1 1"),
        matrix("2 -1 0; -1 1 0; 0 0 1"),
        matrix("1 1 1 0; 1 3 0 -1; 1 0 2 0; 0 -1 0 2"),
    )


def example_4_1() -> Triple:
    """A, M, N of the paper's Example 4.1. A is 11×10, so the 11×11 weight is the row weight."""
    example = _paper("example_4_1")
    return _matrix(example["A"]), _matrix(example["M"]), _matrix(example["N"])


def example_4_2() -> sp.Matrix:
    """The 12×12 matrix in x of the paper's Example 4.2."""
    return _matrix(_paper("example_4_2")["A"])


def printed() -> dict[str, sp.Matrix]:
    """The results as the paper prints them, under "4.1 weighted", "4.1 unweighted" and "4.2"."""
    first = _paper("example_4_1")
    found = {f"4.1 {kind}": _matrix(first[f"printed_{kind}"]) for kind in ("weighted", "unweighted")}
    return found | {"4.2": _matrix(_paper("example_4_2")["printed"])}


def table_1() -> list[tuple[int, int, int, float, float]]:
    """The rows of the paper's Table 1: m, n, the degree, and the seconds for Wang and for LM."""
    return [(int(m), int(n), int(d), float(wang), float(lm)) for m, n, d, wang, lm in _paper("table_1")["rows"]]


def longley() -> tuple[sp.Matrix, sp.Matrix]:
    """A, y for Longley's (1967) regression of employment.

    A's columns are a constant, the price deflator, GNP, the unemployed, the armed forces, population and year.
    """
    with as_file(DATA / "longley.csv") as path:
        table = read_matrix(path, header=True)
    return sp.ones(table.rows, 1).row_join(table[:, 1:]), table[:, 0]


def gravitation() -> tuple[list[int], sp.Matrix, sp.Matrix]:
    """The years, values and covariance of CODATA's 16 measurements of G (2018), in 10⁻¹¹ SI units."""
    with as_file(DATA / "gravitation.csv") as path:
        table = read_matrix(path, header=True)
    correlation, sigma = sp.eye(table.rows), sp.diag(*table[:, 2])
    for i, j, thousandths in ((0, 2, 351), (7, 9, 134), (9, 13, 68)):
        correlation[i, j] = correlation[j, i] = sp.Rational(thousandths, 1000)
    return list(map(int, table[:, 0])), table[:, 1], sigma * correlation * sigma


def polynomial_problem(m: int, n: int, degree: int, seed: int = 0) -> Triple:
    """A, M, N like those of Table 1: polynomials with coefficients from −10 to 10, and integer weights."""
    source, x = random.Random(seed), sp.Symbol("x")

    def draw() -> int:
        return int(21 * source.random()) - 10

    A = sp.Matrix(m, n, lambda i, j: sum(draw() * x**power for power in range(degree + 1)))
    M, N = (B.T * B + sp.eye(B.rows) for B in (sp.Matrix(size, size, lambda i, j: draw()) for size in (m, n)))
    return A, M, N


def table_1_problems() -> Iterator[Triple]:
    """A problem for each row of Table 1, with a progress bar while they are worked through."""
    problems = [polynomial_problem(m, n, degree) for m, n, degree, _, _ in table_1()]
    return with_progress(problems, len(problems), "Row", at_once=True)


def ill_conditioned(m: int, n: int, rank: int, condition: float, seed: int = 0) -> Any:
    """An array of exactly this rank and about this condition number, in integers that floats can hold."""
    import numpy as np

    source = np.random.RandomState(seed)  # the generator whose stream NumPy never changes
    U, V = (np.linalg.qr(source.normal(size=(size, rank)))[0] for size in (m, rank))
    basis = np.rint(2.0**48 * U * np.geomspace(1, 1 / condition, rank) @ V.T).astype(np.int64)
    return np.hstack([basis, basis @ source.randint(-1, 2, size=(rank, n - rank))])


def source(algorithm: str, folded: bool = False) -> Any:
    """The very code that runs "greville", "wang", "bordering" or "lm", to show in a notebook."""
    from IPython.display import Markdown

    code = f"```python\n{inspect.getsource(getattr(algorithms, algorithm))}```"
    return Markdown(f"<details><summary>Show the code</summary>\n\n{code}\n\n</details>" if folded else code)
