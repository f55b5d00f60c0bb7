"""Break a value that is too wide for its line, and never shrink it. Widths are in characters."""

import re
from collections.abc import Iterator

from gilab.teaching.display import tex

MATRIX = re.compile(r"(\{\}=?|[^{]*?=|)(.*?)\\begin\{bmatrix\}(.*)\\end\{bmatrix\}(\^\{\\mathsf\{T\}\})?", re.S)
MOST_NAMES, WORTH_A_NAME = 12, 11


def broken(value: str, room: int) -> list[str]:
    """Pieces of TeX to set like words. A matrix has its long entries named, or comes in blocks of columns."""
    if tex.width(value) <= room:
        return [value]
    value = _uncoloured(value)
    if value.count(r"\begin{bmatrix}") != 1 or not (parts := MATRIX.fullmatch(value)):
        return _flowed(value, room)
    lead, factor, body, turn = parts.groups("")
    rows = re.split(r"\\\\(?:\[3pt\])? ", body)
    rule = next((i for i, row in enumerate(rows) if row.startswith(r"\hline")), 0)
    grid = [row.removeprefix(r"\hline ").split(" & ") for row in rows]
    names = _names(grid, room - tex.width(factor), room)
    grid = [[names.get(cell, cell) for cell in row] for row in grid]
    blocks = list(_blocks(grid, room))
    if len(blocks) == 1:
        pieces = [lead, *_flowed(factor, room), tex.array(grid, rule) + turn]
    else:
        pieces = [
            lead,
            *_flowed(factor, room),
            r"\text{ times the matrix with }" if factor else r"\text{the matrix with }",
        ]
        for first, last in blocks:
            which = (
                f"{'entries' if turn else 'columns'} {first + 1} to {last}"
                if last > first + 1
                else f"{'entry' if turn else 'column'} {last}"
            )
            pieces.append(rf"\text{{ {which} }}" + tex.array([row[first:last] for row in grid], rule))
    for i, (cell, name) in enumerate(names.items()):
        first_piece, *rest = _flowed(cell, room - 12)
        pieces += [(r"\quad " if i else r"\text{ where }") + f"{name}={first_piece}", *rest]
    return list(filter(None, pieces))


def _names(grid: tex.Cells, room: int, most: int) -> dict[str, str]:
    """For the fewest long entries that make it fit. If that takes too many, for those wider than a line."""

    def named(cells: list[str]) -> dict[str, str]:
        return {cell: rf"\mathsf{{e}}_{{{i}}}" for i, cell in enumerate(cells, 1)}

    cells = sorted(dict.fromkeys(cell for row in grid for cell in row), key=tex.width, reverse=True)
    for count in range(min(MOST_NAMES, sum(tex.width(cell) >= WORTH_A_NAME for cell in cells)) + 1):
        names = named(cells[:count])
        if tex.width(tex.array([[names.get(cell, cell) for cell in row] for row in grid])) <= room:
            return names
    return named([cell for cell in cells if tex.width(cell) > most - 18])


def _blocks(grid: tex.Cells, room: int) -> Iterator[tuple[int, int]]:
    widths, first = [max(map(tex.width, column)) for column in zip(*grid, strict=True)], 0
    for j in range(1, len(widths) if sum(widths) > room else 0):
        if sum(widths[first : j + 1]) > room - 16:  # leave room for the label
            yield first, j
            first = j
    yield first, len(widths)


def _group(text: str, start: int) -> int:
    """Where the braces that open at `start` have closed."""
    depth = 0
    for brace in re.finditer(r"\\.|[{}]", text[start:]):
        depth += {"{": 1, "}": -1}.get(brace[0], 0)
        if not depth:
            return start + brace.end()
    return len(text)


def _uncoloured(text: str) -> str:
    while found := re.search(r"\{\\color\{#\w+\}", text):
        end = _group(text, found.start())
        text = text[: found.start()] + text[found.end() + 1 : end - 2] + text[end:]
    return text


def _flowed(formula: str, room: int) -> list[str]:
    """With slashes for fractions, cut between terms, between factors and inside long numbers."""
    if tex.width(formula) <= room:
        return [formula]
    while found := re.search(r"\\d?frac", formula):
        middle = _group(formula, found.end())
        end = _group(formula, middle)
        top, bottom = formula[found.end() + 1 : middle - 1], formula[middle + 1 : end - 1]
        formula = f"{formula[: found.start()]}({top})/({bottom}){formula[end:]}"
    formula, pieces, at = re.sub(r"\\left|\\right", "", formula), [""], 0
    while at < len(formula):
        end = (
            _group(formula, at)
            if formula[at] == "{"
            else at + len(re.findall(r"^(?:\\[a-zA-Z]+|\\?.)", formula[at : at + 30], re.S)[0])
        )
        in_a_number = (
            formula[at].isdigit() and pieces[-1][-room // 2 :].isdigit() and len(pieces[-1]) > room // 2
        )
        if in_a_number or formula[at] in "+-(" and len(pieces[-1]) > 12:
            pieces.append("{}")
        pieces[-1], at = pieces[-1] + formula[at:end], end
    return pieces
