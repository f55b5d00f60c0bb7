"""The guess at a table's decimal mark. It rests on the cells of text that only one mark explains."""

import re

from gilab.core.errors import GilabError
from gilab.core.reading.options import Stored

GROUPED = r"[-+−]?[1-9]\d{{0,2}}(?:[{0}'’ \u2009\u202f]\d{{3}})+(?:[{1}]\d*)?%?"
STYLES = {
    ".": re.compile(GROUPED.format(",", ".") + r"|[-+−]?\d*\.\d*(?:[eE][-+−]?\d+)?%?"),
    ",": re.compile(GROUPED.format(".", ",") + r"|[-+−]?\d*,\d+(?:[eE][-+−]?\d+)?%?"),
}


def with_decimal_points(rows: list[list[str]], decimal: str | None, points_are_usual: bool) -> list[list[str]]:
    """The same cells with decimal points, and with no separators of thousands."""
    if decimal is None:
        decimal = _decimal_mark(rows, points_are_usual)
    plain = str.maketrans(dict.fromkeys(",.'’ \u2009\u202f") | {decimal: "."})
    return [[cell.translate(plain) if decimal in _marks(cell) else cell for cell in row] for row in rows]


def _marks(cell: str) -> str:
    """Those with which the cell is a number. One that a file stores as a number has no say."""
    return "".join(mark for mark, style in STYLES.items() if style.fullmatch(cell) and type(cell) is not Stored)


def _decimal_mark(rows: list[list[str]], points_are_usual: bool) -> str:
    """1,234 could have either, so another cell must settle it. So must 1.234, unless points are usual."""
    first: dict[str, str] = {}  # the first cell that fits only ".", only ",", or both
    for i, row in enumerate(rows, 1):
        for j, cell in enumerate(row, 1):
            marks = _marks(cell)
            needs_settling = "," in cell or ("." in cell and not points_are_usual)
            if len(marks) == 1 or (marks and needs_settling):
                first.setdefault(marks, f"{cell} in row {i}, column {j}")
    if "." in first and "," in first:
        raise GilabError(f"decimal points and commas are mixed: {first['.']}, but {first[',']}")
    if list(first) == [".,"]:
        raise GilabError(
            f"{first['.,']} could be a decimal or a number of thousands. "
            'Write it without doubt, or give read_matrix decimal="," or decimal=".".'
        )
    return "," if "," in first else "."
