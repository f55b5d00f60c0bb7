"""Decimal commas and thousands separators, decided for a whole table at once."""

import re

from gilab.core.errors import GilabError

GROUPED = r"[+-]?[1-9]\d{{0,2}}(?:[{0}' ]\d{{3}})+(?:[{1}]\d*)?%?"
STYLES = {
    ".": re.compile(GROUPED.format(",", ".") + r"|[+-]?\d*\.\d*(?:[eE][+-]?\d+)?%?"),
    ",": re.compile(GROUPED.format(".", ",") + r"|[+-]?\d*,\d+(?:[eE][+-]?\d+)?%?"),
}


def with_decimal_points(
    rows: list[list[str]], decimal: str | None = None, usual: str | None = "."
) -> list[list[str]]:
    """The same cells with decimal points and no thousands separators.

    1,234 could be either, so another cell must settle it. So must 1.234, unless points are `usual` here.
    """
    rows = [[cell.strip() for cell in row] for row in rows]
    evidence: dict[str, str] = {}  # the first cell that fits only ".", only ",", or both
    for i, row in enumerate(rows):
        for j, cell in enumerate(row):
            fits = "".join(mark for mark, style in STYLES.items() if style.fullmatch(cell))
            if fits and ("," in cell or "." in cell):
                kind = fits if len(fits) == 1 else "comma?" if "," in cell else "point?"
                evidence.setdefault(kind, f"{cell} in row {i + 1}, column {j + 1}")
    if decimal is None:
        if "." in evidence and "," in evidence:
            raise GilabError(f"decimal points and commas are mixed: {evidence['.']}, but {evidence[',']}")
        unclear = evidence.get("comma?") or (None if usual else evidence.get("point?"))
        if unclear and "." not in evidence and "," not in evidence:
            raise GilabError(
                f"{unclear} could be a decimal or a number of thousands. "
                'Write it without doubt, or give read_matrix decimal="," or decimal=".".'
            )
        decimal = "," if "," in evidence else "."
    plain = str.maketrans({",": None, ".": None, "'": None, " ": None} | {decimal: "."})
    return [
        [cell.translate(plain) if STYLES[decimal].fullmatch(cell) else cell for cell in row] for row in rows
    ]
