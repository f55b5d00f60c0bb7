"""A different problem for everyone in a class, with a key."""

from collections.abc import Iterable
from typing import NamedTuple

from gilab.comparison import solved
from gilab.errors import GilabError
from gilab.marking.problems import for_algorithm, random_problem
from gilab.matrices.reading.arguments import problem
from gilab.stepper.latex import document

ALGORITHMS = ("greville", "wang", "lm", "compare")
ATTEMPTS = 200  # at a problem that nobody else has


class ClassSet(NamedTuple):
    worksheets: str
    key: str


def class_set(
    students: int | Iterable[str], m: int, n: int, rank: int, *, algorithm: str = "wang", seed: int | str = 0
) -> ClassSet:
    """Two LaTeX documents, `worksheets` and `key`, with a different problem for each student.

    `students` is a number or a list of names. `algorithm` is "greville", "wang", "lm" or "compare".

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
    sheets, taken = [], set()
    for name in names:
        for attempt in range(ATTEMPTS):
            given = for_algorithm(algorithm, random_problem(m, n, rank, seed=f"{seed} {name} {attempt}"))
            if str(given) not in taken:
                break
        else:
            fault = f"there are too few {m}×{n} problems of rank {rank} for {len(names)} students"
            raise GilabError(f"{fault}. Choose a larger shape.")
        taken.add(str(given))
        sheets.append((str(name), solved(algorithm, problem(*given))))
    keys = [(f"Key: {name}", run) for name, run in sheets]
    return ClassSet(document(sheets, True, False), document(keys, False, False))
