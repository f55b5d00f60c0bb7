"""Break a value that is too wide for its line, and never shrink it. Widths are in characters."""

import re
from collections.abc import Iterator

from gilab.stepper import tex

LABEL = 16  # the room for "columns 1 to 4" before a block, or for a name before an entry
PIECE = 12  # a formula is not cut into pieces shorter than this
MOST_NAMES, WORTH_A_NAME = 12, 11
TOKEN = re.compile(r"\\[a-zA-Z]+|\\?.")  # a command or a character


def broken(lead: str, value: tex.Value, room: int) -> list[str]:
    """Pieces of TeX to set like words. A matrix has its long entries named, or comes in blocks of columns."""
    if tex.width(lead + str(value)) <= room:
        return [lead + str(value)]
    pieces = flowed(lead + value.factor, room)
    if value.grid:
        long = _to_name(value, room)
        pieces += _in_blocks(value._replace(grid=_named(value.grid, long)), room)
        for i, cell in enumerate(long):
            first, *rest = flowed(cell, room - LABEL)
            pieces += [(r"\quad " if i else r"\text{ where }") + f"{_name(i)}={first}", *rest]
    return [piece for piece in pieces if piece]


def _to_name(value: tex.Value, room: int) -> list[str]:
    """The fewest long entries whose names make it fit. If that takes too many, those wider than a line."""
    cells = dict.fromkeys(cell for row in value.grid for cell in row if tex.width(cell) >= WORTH_A_NAME)
    long = sorted(cells, key=tex.width, reverse=True)
    for count in range(min(MOST_NAMES, len(long)) + 1):
        if tex.width(value.factor + tex.array(_named(value.grid, long[:count]))) <= room:
            return long[:count]
    return [cell for cell in long if tex.width(cell) > room - LABEL]


def _name(i: int) -> str:
    return rf"\mathsf{{e}}_{{{i + 1}}}"


def _named(grid: tex.Cells, long: list[str]) -> tex.Cells:
    return [[_name(long.index(cell)) if cell in long else cell for cell in row] for row in grid]


def _in_blocks(value: tex.Value, room: int) -> Iterator[str]:
    """All that follows the matrix's factor."""
    widths = [max(map(tex.width, column)) for column in zip(*value.grid, strict=True)]
    if sum(widths) <= room:
        yield str(value._replace(factor=""))
        return
    yield r"\text{ times the matrix with }" if value.factor else r"\text{the matrix with }"
    one, several = ("entry", "entries") if value.transposed else ("column", "columns")
    start = 0
    for end in range(1, len(widths) + 1):
        if end == len(widths) or sum(widths[start : end + 1]) > room - LABEL:
            which = f"{several} {start + 1} to {end}" if end > start + 1 else f"{one} {end}"
            block = tex.Value("", [row[start:end] for row in value.grid], new_row=value.new_row)
            yield rf"\text{{ {which} }}{block}"
            start = end


def flowed(formula: str, room: int) -> list[str]:
    """A formula that is too wide is cut between terms, between factors and inside long numbers."""
    if tex.width(formula) <= room:
        return [formula]
    pieces, half = [""], room // 2
    for atom in _on_one_line(formula):
        in_long_number = len(pieces[-1]) > half and (pieces[-1][-half:] + atom).isdigit()
        if in_long_number or (atom in "+-(" and len(pieces[-1]) > PIECE):
            pieces.append("{}")
        pieces[-1] += atom
    return pieces


def _on_one_line(formula: str) -> Iterator[str]:
    """The atoms of a formula, with slashes for its fractions and with brackets that do not grow."""
    atoms = _atoms(formula)
    for atom in atoms:
        if atom in (r"\frac", r"\dfrac"):
            top, bottom = next(atoms), next(atoms)
            yield from _on_one_line(f"({top[1:-1]})/({bottom[1:-1]})")
        elif atom not in (r"\left", r"\right"):
            yield atom


def _atoms(formula: str) -> Iterator[str]:
    """What cannot be cut: a command, a character, or a group in braces."""
    atom, depth = "", 0
    for token in TOKEN.findall(formula):
        atom += token
        depth += (token == "{") - (token == "}")
        if depth == 0:
            yield atom
            atom = ""
