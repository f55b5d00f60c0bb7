"""A different problem for everyone in a class, with a key."""

from collections.abc import Iterable
from typing import NamedTuple

import sympy as sp

from gilab.comparison import solved
from gilab.errors import GilabError
from gilab.marking.problems import Matrices, for_algorithm, random_problem
from gilab.matrices.reading.arguments import problem
from gilab.stepper.latex import document

ALGORITHMS = ("greville", "wang", "lm", "compare")
ATTEMPTS = 200  # at a problem that nobody else has


class Documents(NamedTuple):
    worksheets: str
    key: str


class ClassSet(Documents):
    """It unpacks into its two documents."""

    problems: dict[str, Matrices]


def class_set(
    students: int | Iterable[str],
    m: int,
    n: int,
    rank: int,
    *,
    algorithm: str = "wang",
    seed: int | str = 0,
    revealing: bool = False,
) -> ClassSet:
    """Two LaTeX documents, `worksheets` and `key`, with a different problem for each student.

    `students` is a number or a list of names. `algorithm` is "greville", "wang", "lm" or "compare", and
    `revealing` is as for `random_problem`. The result's `problems` maps each name to its A, M and N. A name
    that is given again gets a number after it.

    >>> worksheets, key = class_set(30, 3, 4, 2)
    >>> "Variant 30" in worksheets and "Key: Variant 30" in key
    True
    """
    if algorithm not in ALGORITHMS:
        raise GilabError(f"algorithm must be one of {', '.join(map(repr, ALGORITHMS))}, not {algorithm!r}")
    if isinstance(students, int):
        students = [f"Variant {i}" for i in range(1, students + 1)]
    names = list(students) if isinstance(students, Iterable) and not isinstance(students, str) else []
    if not names:
        raise GilabError(f"students must be a positive number or a list of names, not {students!r}")
    problems: dict[str, Matrices] = {}
    for i, name in enumerate(names):
        for attempt in range(ATTEMPTS):
            A, M, N = random_problem(m, n, rank, seed=f"{seed} {name} {attempt}", revealing=revealing)
            given = (A, sp.eye(m), sp.eye(n)) if algorithm == "greville" else (A, M, N)
            if given not in problems.values():
                break
        else:
            fault = f"there are too few {m}×{n} problems of rank {rank} for {len(names)} students"
            raise GilabError(f"{fault}. Choose a larger shape.")
        problems[f"{name} (no. {i + 1})" if str(name) in problems else str(name)] = given
    sheets = [(name, solved(algorithm, problem(*for_algorithm(algorithm, x)))) for name, x in problems.items()]
    keys = [(f"Key: {name}", run) for name, run in sheets]
    found = ClassSet(document(sheets, True, False), document(keys, False, False))
    found.problems = problems
    return found
