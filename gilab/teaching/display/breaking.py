"""Break a value that is too wide for its line, and never shrink it. Widths are in characters."""

import re
from collections.abc import Iterator

from gilab.teaching.display import tex

LABEL = 18  # the room for "columns 1 to 4" before a block, or for a name before an entry
PIECE = 12  # a formula is not cut into pieces shorter than this
TOKEN = re.compile(r"\\[a-zA-Z]+|\\?.")  # a command or a character


def broken(lead: str, value: tex.Value, room: int) -> list[str]:
    """Pieces of TeX to set like words. A matrix comes in blocks of columns, with its longest entries named."""
    if tex.width(lead + str(value)) <= room:
        return [lead + str(value)]
    pieces, room = flowed(lead + value.factor, room), room - LABEL
    if not value.grid:
        return pieces
    long = dict.fromkeys(cell for row in value.grid for cell in row if tex.width(cell) > room)
    names = {cell: rf"\mathsf{{e}}_{{{i}}}" for i, cell in enumerate(long, 1)}
    grid = [[names.get(cell, cell) for cell in row] for row in value.grid]
    pieces += _in_blocks(value._replace(grid=grid), room)
    for i, (cell, name) in enumerate(names.items()):
        pieces += [r"\quad " if i else r"\text{ where }", *flowed(f"{name}={cell}", room)]
    return [piece for piece in pieces if piece]


def _in_blocks(value: tex.Value, room: int) -> Iterator[str]:
    """All that follows the matrix's factor."""
    widths = [max(map(tex.width, column)) for column in zip(*value.grid, strict=True)]
    if sum(widths) <= room + LABEL:
        yield str(value._replace(factor=""))
        return
    yield r"\text{ times the matrix with }" if value.factor else r"\text{the matrix with }"
    one, several = ("entry", "entries") if value.transposed else ("column", "columns")
    start = 0
    for end in range(1, len(widths) + 1):
        if end == len(widths) or sum(widths[start : end + 1]) > room:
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
