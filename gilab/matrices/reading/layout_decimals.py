"""The guess at a table's decimal mark. It rests on the cells of text that only one mark explains."""

import re
from itertools import chain

from gilab.errors import GilabError
from gilab.matrices.reading.grammar_matrix import Cells, Stored
from gilab.matrices.reading.rows import Place, each_entry

STYLES = {  # a number with thousands in groups, or else with decimals
    ".": re.compile(
        r"[-+−]?(?:[1-9]\d{0,2}(?:[,'’ \u2009\u202f]\d{3})+(?:\.\d*)?|\d*\.\d*(?:[eE][-+−]?\d+)?)%?"
    ),
    ",": re.compile(r"[-+−]?(?:[1-9]\d{0,2}(?:[.'’ \u2009\u202f]\d{3})+(?:,\d*)?|\d*,\d+(?:[eE][-+−]?\d+)?)%?"),
}


def with_decimal_points(rows: Cells, place: Place, told: str | None, points_are_usual: bool) -> Cells:
    """The same cells with decimal points, and with no separators of thousands.

    1,234 could have either mark, so another cell must settle it. So must 1.234, unless points are usual.
    """
    witness = next((cell for cell in chain(*rows) if len(_marks(cell)) == 1), "")
    mark = told or _marks(witness)

    def plain(cell: str) -> str:
        marks = _marks(cell)
        if not marks:
            return cell
        if not mark and ("," in cell or ("." in cell and not points_are_usual)):
            raise GilabError(
                f"{cell} could be a decimal or a number of thousands. "
                'Write it without doubt, or give read_matrix decimal="," or decimal=".".'
            )
        if mark in marks:
            return re.sub(rf"[^-+−\deE%{mark or '.'}]", "", cell).replace(",", ".")
        if not told:
            raise GilabError(f"decimal points and commas are mixed: {cell} follows {witness}")
        return cell

    return each_entry(plain, rows, place)


def _marks(cell: str) -> str:
    """Those with which the cell is a number. One that a file stores as a number has no say."""
    return "".join(mark for mark, style in STYLES.items() if style.fullmatch(cell) and type(cell) is not Stored)
