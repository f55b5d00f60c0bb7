"""Call a function of the user's own, and read what it yields: a dict of values for each column."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import sympy as sp

from gilab.errors import GilabError, brief, located
from gilab.marking.kinds import NOT_A_NUMBER, line_of, printing
from gilab.marking.working import BRANCHES
from gilab.matrices import Identity
from gilab.matrices.letters import real_twins
from gilab.matrices.reading.arguments import Problem
from gilab.runs import Run
from gilab.steps import Quantity, Step
from gilab.waiting import with_progress

Program = Callable[..., Iterable[Mapping[str, Any]]]
EACH_COLUMN = "It should yield one dict for each column, such as dict(d=d, c=c, X=X)."
NO_NUMBER = "an entry is not a finite number. Was there a division by zero?"
IN_FLOATS = 'For a function in NumPy, add arithmetic="float".'


@dataclass
class Yielded:
    """`branches` holds None where a step did not say, and `values` holds each matrix under its `key`."""

    name: str
    branches: list[bool | None] = field(default_factory=list)
    values: dict[str, Any] = field(default_factory=dict)

    @staticmethod
    def key(algorithm: str, k: int, name: str) -> str:
        return f"{algorithm}=, column {k}, {name}"  # a refusal begins with this


def yielded(program: Program, run: Run) -> Yielded:
    """What the function gives in place of this run."""
    if not callable(program):
        raise GilabError(f"{run.algorithm}= takes a function: give its name, with no brackets after it")
    found, n = Yielded(getattr(program, "__name__", "given").replace("$", "")), len(run.steps)
    arguments, own_symbols = _arguments(run.problem)
    with located(f"the function {found.name}"):
        for k, values in enumerate(with_progress(_each(program, arguments, n), n, "Column"), 1):
            if k > n:
                raise GilabError(f"it went on after column {n}, which is the last. Does its loop end?")
            with located(f"column {k}"):
                for name, value in _checked(values, run.step(k)).items():
                    with located(name):
                        entries = _entries(value, run.step(k).values[name].shape)
                        found.values[found.key(run.algorithm, k, name)] = _read(entries, own_symbols)
            branch = values.get("independent", BRANCHES.get(values.get("branch")))
            found.branches.append(None if branch is None else bool(branch))
        if len(found.branches) < n:
            raise GilabError(
                f"it gave {len(found.branches)} of the {n} steps. {EACH_COLUMN} That includes the first."
            )
    return found


def _arguments(given: Problem) -> tuple[list[Any], dict[sp.Symbol, sp.Symbol] | None]:
    """A, M and N whole, and the way back from their real symbols to the caller's. Floats have none."""
    m, _ = given.A.shape
    M = given.arithmetic.filled(m, m, 1) if isinstance(given.M, Identity) else given.M
    matrices = [x.export() for x in (given.A, M, given.column_weight())]
    if not given.arithmetic.exact:
        return matrices, None
    twins = {x: sp.Symbol(x.name, **twin.assumptions0) for x, twin in real_twins(sp.Tuple(*matrices)).items()}
    return [x.xreplace(twins) for x in matrices], {twin: x for x, twin in twins.items()}


def _each(program: Program, arguments: list[Any], n: int) -> Iterator[Any]:
    """What it yields. An error inside it is given its place."""
    k = 1
    try:
        steps = program(*arguments)
        if isinstance(steps, Iterator | list | tuple):
            for values in steps:
                yield values
                k += 1
            return
    except Exception as error:
        column = f"at column {k}" if k <= n else "after the last column"
        fault = f"it stopped {column}{line_of(error)}, with {type(error).__name__}: {brief(error)}"
        raise GilabError(f"{fault}\n{_advice(error, arguments[0])}".strip()) from error
    returned = f"nothing{printing(program)}" if steps is None else f"a {type(steps).__name__}"
    raise GilabError(f"it returned {returned}. {EACH_COLUMN}")


def _advice(error: Exception, A: object) -> str:
    if isinstance(error, TypeError) and "Matrix" in str(error):
        return NOT_A_NUMBER
    if not isinstance(error, AttributeError | TypeError):
        return ""
    if isinstance(A, sp.MatrixBase):
        return f"It was given SymPy matrices. {IN_FLOATS}"
    return 'It was given NumPy arrays. For a function in SymPy, use arithmetic="exact".'


def _checked(values: object, step: Step) -> dict[str, Any]:
    """The values to compare. One that the algorithm does without at this step is passed over."""
    if not isinstance(values, Mapping):
        raise GilabError(f"it yielded a {type(values).__name__}. {EACH_COLUMN}")
    names = [name for name, member in vars(type(step)).items() if isinstance(member, Quantity)]
    names += ["X", "independent", "branch", "k"]
    for name in values:
        if name not in names:
            raise GilabError(f"a {type(step).__name__} has no {name!r}. Its names are {', '.join(names)}.")
    if values.get("X") is None:
        raise GilabError("X is missing. It is the one value that every step must give.")
    return {name: x for name, x in values.items() if x is not None and name in step.values}


def _entries(value: Any, shape: tuple[int, int]) -> list[list[Any]]:
    """A copy, as a list of rows. A vector may be flat, and a number may be a 1×1 matrix."""
    rows = value.tolist() if hasattr(value, "tolist") else value
    if not isinstance(rows, list | tuple):
        rows = [rows]
    if not any(isinstance(row, list | tuple) for row in rows):
        rows = [[x] for x in rows] if shape[1] == 1 else [rows]
    widths = {len(row) if isinstance(row, list | tuple) else 0 for row in rows}
    if (len(rows), *widths) != shape:
        its = f"{len(rows)}×{min(widths)}" if len(widths) == 1 else "empty or ragged"
        raise GilabError("it should be {}×{}, and is {}".format(*shape, its))
    return [list(row) for row in rows]


def _read(rows: list[list[Any]], own_symbols: dict[sp.Symbol, sp.Symbol] | None) -> Any:
    """SymPy's entries in the caller's symbols, or else an array."""
    try:
        if own_symbols is None:
            return _array(rows)
        matrix = sp.Matrix([[sp.sympify(x, strict=True) for x in row] for row in rows])
    except (TypeError, ValueError):
        raise GilabError(NO_NUMBER) from None
    if matrix.has(sp.nan, sp.zoo):
        raise GilabError(NO_NUMBER)
    if matrix.has(sp.Float):
        raise GilabError(f"it has floats, but the problem is exact. {IN_FLOATS}")
    return matrix.xreplace(own_symbols).tolist()


def _array(rows: list[list[Any]]) -> Any:
    import numpy as np

    array = np.asarray_chkfinite(rows, complex)
    return array if array.imag.any() else array.real


def in_one_arithmetic(given: Problem, programs: list[Yielded]) -> Problem:
    """The same problem, in an arithmetic that holds these values too, so that they can be subtracted."""
    values = {key: value for program in programs for key, value in program.values.items()}
    arithmetic = given.arithmetic.including(values)
    A, M, N = (arithmetic.matrices.get(name, Identity()) for name in "AMN")
    return replace(given, A=A, M=M, N=N, arithmetic=arithmetic)
