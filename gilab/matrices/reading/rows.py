"""What every source of rows needs: a check of their shape, and a place for each refusal."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import sympy as sp

from gilab.errors import GilabError
from gilab.matrices import limits

Cells = list[list[str]]  # each entry as it was typed
Place = Callable[[int, int], str]  # names an entry, by its row and its column counted from 1
PLAINLY: Place = "row {}, column {}".format


class Stored(str):
    """A cell that a file holds as a number. The layout may look at its text, but only its `value` is read."""

    value: sp.Expr


def require_size(shape: Sequence[int], limit: int = limits.TEXT_ENTRIES) -> None:
    if len(shape) > 2:
        raise GilabError(f"a matrix has two dimensions, and this array has {len(shape)}")
    if 0 in shape:
        raise GilabError("the matrix is empty")
    limits.require(math.prod(map(float, shape)), limit, "the number of entries")


def require_rectangle(rows: Sequence[Any], limit: int, place: Place = PLAINLY) -> None:
    for i, row in enumerate(rows, 1):
        if len(row) != len(rows[0]):
            name, _ = place(i, 1).split(",")
            count = "1 entry" if len(row) == 1 else f"{len(row)} entries"
            raise GilabError(f"the rows are ragged: {name} has {count}, but the first has {len(rows[0])}")
    require_size([sum(map(len, rows))], limit)


def each_entry(convert: Callable[[Any], Any], rows: Iterable[Any], place: Place = PLAINLY) -> list[list[Any]]:
    converted: list[list[Any]] = []
    try:
        for row in rows:
            converted.append([])
            for x in row:
                converted[-1].append(convert(x))
    except GilabError as error:
        raise GilabError(f"{place(len(converted), len(converted[-1]) + 1)}: {error}") from None
    return converted
