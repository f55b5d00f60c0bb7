"""Check a function's matrix arguments, choose their arithmetic, and convert them to it."""

from dataclasses import dataclass
from numbers import Real
from typing import Any

from gilab.errors import GilabError, warn
from gilab.matrices import Arithmetic, Identity, Matrix, Weight, limits
from gilab.matrices.exact import ExactArithmetic
from gilab.matrices.reading import precision
from gilab.matrices.reading.from_python import Given, MatrixLike
from gilab.matrices.reading.labels import aligned, aligned_weight, labels_of


@dataclass(frozen=True)
class Problem:
    """A with its row weight M and its column weight N, whatever letters the algorithm gives them."""

    A: Matrix
    M: Weight
    N: Weight
    arithmetic: Arithmetic
    rounding: float = 0  # how A's entries look to have been rounded, beyond what the arithmetic allows for
    finer: bool = False  # whether they had digits that floating point has dropped

    def doubt(self, X: Matrix, rank: int) -> str:
        """What the data's own precision makes doubtful about this result."""
        if self.finer and rank < min(self.A.shape):
            return (
                f"The rank is {rank} in double precision, but A has more digits than that, which may make it "
                'higher. Use arithmetic="exact" to keep them.'
            )
        return precision.rounding_doubt(self.rounding, self.A, X) if self.rounding else ""

    def column_weight(self) -> Matrix:
        n = self.A.shape[1]
        return self.arithmetic.filled(n, n, 1) if isinstance(self.N, Identity) else self.N


def convert(
    given: list[Given], arithmetic: str | None = None, tol: float | None = None, as_printed: bool = False
) -> Arithmetic:
    """The arithmetic for these arguments, which holds them converted."""
    if not isinstance(arithmetic, str | None) or arithmetic not in (None, "exact", "float"):
        raise GilabError(f'arithmetic must be "exact" or "float", not {arithmetic!r:.40}')
    if tol is not None and not (isinstance(tol, Real) and 0 <= float(tol) < 1):
        raise GilabError(f"tol is a relative tolerance, from 0 up to 1, not {tol!r}")
    if arithmetic is None and any(g.floats for g in given) and not any(g.has_symbols() for g in given):
        arithmetic = "float"
    if arithmetic == "float":
        from gilab.matrices.floating import FloatArithmetic

        epsilons = {g.name: g.epsilon for g in given}
        return FloatArithmetic({g.name: g.approximately() for g in given}, epsilons, tol, as_printed)
    if tol is not None:
        raise GilabError('tol has no meaning in exact arithmetic. Leave it out, or add arithmetic="float".')
    return ExactArithmetic({g.name: g.exactly() for g in given})


def problem(
    A: MatrixLike,
    M: MatrixLike = None,
    N: MatrixLike = None,
    names: str = "MN",
    X: MatrixLike = None,
    **options: Any,
) -> Problem:
    """`names` are the algorithm's letters for the two weights, and X is a candidate for the inverse."""
    row, column = list(names)
    given, labels = {"A": Given("A", A)}, labels_of(A)
    for name, W, wanted in ((row, M, labels[:1]), (column, N, labels[1:])):
        if W is not None:
            given[name] = Given(name, aligned_weight(name, W, wanted), weight=True)
    weights = [name for name in names if name in given]
    if X is not None:
        given["X"] = Given("X", aligned(X, labels[::-1], "X and A"))
    _require_shapes({name: g.shape for name, g in given.items()}, row, column)
    for name in weights:
        if 0 in given[name].on_diagonal():
            k = list(given[name].on_diagonal()).index(0) + 1
            way_out = f"To ignore that row, leave row {k} out of A and of the weight."
            way_out = way_out if name == row else "Give that unknown a small cost."
            raise GilabError(
                f"the weight {name} is not positive definite: entry {k} of its diagonal is 0. {way_out}"
            )
    arithmetic = convert(list(given.values()), **options)
    found = arithmetic.matrices
    for name in weights:
        arithmetic.check_weight(name, found[name])
    parts = found["A"], found.get(row, Identity()), found.get(column, Identity()), arithmetic
    if options.get("tol") is not None or options.get("arithmetic") == "exact":
        return Problem(*parts)  # the caller has said how precise the data are
    return Problem(*parts, _rounding(given, arithmetic), given["A"].finer and not arithmetic.exact)


def _require_shapes(shapes: dict[str, tuple[int, int]], row: str, column: str) -> None:
    m, n = shapes.pop("A")
    wanted = {row: ("the row weight", m, m), column: ("the column weight", n, n), "X": ("its inverse", n, m)}
    for name, (height, width) in shapes.items():
        role, rows, columns = wanted[name]
        if (height, width) == (rows, columns):
            continue
        fault = f"A is {m}×{n}, so {role} {name} must be {rows}×{columns}, not {height}×{width}."
        if name != "X" and {height, width} == {1, rows}:
            fault += " For a diagonal weight, give a flat list or diag(...)."
        elif name != "X" and shapes.get(row) in (None, (n, n)) and shapes.get(column) in (None, (m, m)):
            fault += f" The weights look swapped: the row weight {row} comes first."
        raise GilabError(fault)


def _rounding(given: dict[str, Given], arithmetic: Arithmetic) -> float:
    """With symbols there is no telling whether it matters, so it is announced at once."""
    A = given["A"]
    if not arithmetic.exact:
        found = precision.apparent(A.numbers())
        return found if found > 100 * A.epsilon else 0  # its type allows for anything finer
    fractional = [g for name, g in given.items() if arithmetic.matrices[name].den != 1]
    if fractional and not any(map(Given.has_symbols, given.values())):
        return precision.apparent(A.numbers()) if A in fractional else 0
    for g in fractional:
        from_a_double = 0 < precision.apparent(g.numbers()) < 1e-13
        if from_a_double or g.epsilon > precision.DOUBLE:
            warn(
                f"{g.name}: a decimal looks rounded, but beside symbols it is taken as exact, "
                "which can change the rank. Write it as a fraction."
            )
            break
    return 0


def weight_alone(N: MatrixLike, kind: str | None) -> Problem:
    """The problem of inverting N, which stands in A's place."""
    given = Given("N", aligned_weight("N", N, []), weight=True)
    m, n = given.shape
    if given.diagonal:  # the steps hold square matrices anyway
        limits.require(n, limits.COLUMNS, "the number of columns")
    if m != n:
        raise GilabError(f"N must be square, not {m}×{n}")
    arithmetic = convert([given], kind)
    arithmetic.check_weight("N", arithmetic.matrices["N"])
    return Problem(arithmetic.matrices["N"], Identity(), Identity(), arithmetic)
