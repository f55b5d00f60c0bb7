"""The guess at a table's decimal mark. It rests on the cells of text that only one mark explains."""

import re
from itertools import chain

from gilab.errors import GilabError
from gilab.matrices.reading.options import Reading
from gilab.matrices.reading.rows import Cells, Place, Stored, each_entry

STYLES = {  # a number with thousands in groups, or else with decimals
    ".": re.compile(
        r"[-+−]?(?:[1-9]\d{0,2}(?:[,'’ \xa0\u2009\u202f]\d{3})+(?:\.\d*)?|\d*\.\d*(?:[eE][-+−]?\d+)?)%?"
    ),
    ",": re.compile(
        r"[-+−]?(?:[1-9]\d{0,2}(?:[.'’ \xa0\u2009\u202f]\d{3})+(?:,\d*)?|\d*,\d+(?:[eE][-+−]?\d+)?)%?"
    ),
}
PAIR = r"(?<![\w.{])(?<![ln]\()\d+,\d+"  # but not in a_{1,2}, Rational(1,2) or Fraction(1,2)
ONE_NUMBER = (  # signs that a separator stood inside a number
    r"(?<![\w.])(?:\d+[, ]0\d+|-0,\d+)"  # a leading zero, or a zero with a sign
    r"|\A\s*-?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?\s*\Z"  # a lone 1,234
)
SPACES_SEPARATE = r"[\w)],?[ \t]+[-+−]?\w"


def note_parted_number(text: str, reading: Reading) -> None:
    """For text whose commas and spaces were read as separators. Some may have been marks within a number."""
    doubt = re.search(ONE_NUMBER, text)
    if reading.decimal == "," or re.search(SPACES_SEPARATE, text):
        doubt = doubt or re.search(PAIR, text)
    if doubt and not reading.delimiter:
        reading.note(f"“{doubt[0].strip():.40}” is read as separate entries, and not as one number.")


def with_decimal_points(rows: Cells, place: Place, reading: Reading, points_are_usual: bool) -> Cells:
    """The same cells with decimal points, and with no separators of thousands.

    1,234 could have either mark, so another cell must settle it. So must 1.234, unless points are usual.
    """
    witness = next((cell for cell in chain(*rows) if len(_marks(cell)) == 1), "")
    mark = reading.decimal or _marks(witness)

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
            if re.fullmatch(r"[^.,]* [^.,]*", cell):
                reading.note(f"“{cell:.40}” is read as one number.")
            return re.sub(rf"[^-+−\deE%{mark or '.'}]", "", cell).replace(",", ".")
        if not reading.decimal:
            raise GilabError(f"decimal points and commas are mixed: {cell} follows {witness}")
        return cell

    return each_entry(plain, rows, place)


def _marks(cell: str) -> str:
    """Those with which the cell is a number. One that a file stores as a number has no say."""
    return "".join(mark for mark, style in STYLES.items() if style.fullmatch(cell) and type(cell) is not Stored)
