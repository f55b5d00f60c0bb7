"""A table with its delimiter, title, header and row names, as CSV files and workbooks hold them."""

import csv
import io
import re

from gilab.core.errors import GilabError
from gilab.core.reading.grammar_entry import KNOWN, MISSING, words
from gilab.core.reading.grammar_matrix import from_cells, split_at_spaces
from gilab.core.reading.layout_decimals import with_decimal_points
from gilab.core.reading.layout_printout import RULE
from gilab.core.reading.options import Options, Reading

SPACED = re.compile(r"[-+\d,]+(?: +[-+\d][\d,]*)+")
NUMERIC = re.compile(r"[+-]?[\d.,' /]*\d\.?(?:[eE][+-]?\d+)?%?")
NAME = re.compile(r"(?:(?:[^\W\d][\w ./]*|\d+(?:st|nd|rd|th))(?: [(\[].*[)\]])?|[(\[][^\W\d][\w/]*[)\]])?")
UNIT = re.compile(r"[(\[]?(?:[%°$€£-]|(?:°|1/)?[^\W\d]+(?:[/* ][^\W\d]+)*(?:\^\(?-?\d\)?)?)[)\]]?")
SUMMARY = re.compile(r"(?:grand |sub)?(?:totals?|sum|mean|average|all)\b.{0,12}", re.I)
NUMBERING = re.compile(r"id|index|obs|no\.?|row|unnamed: 0", re.I)
Row = list[str]


def from_text(text: str, options: Options) -> "Table":
    lines, delimiter = text.split("\n"), options.delimiter
    if declared := re.fullmatch(r'"?sep=(.)"?', lines[0]):
        delimiter, lines[0] = delimiter or declared[1], ""
    # What stands over a Markdown table's rule is its header.
    filled = [i for i, line in enumerate(lines) if line.strip()]
    ruled = len(filled) > 2 and "|" in lines[filled[1]] and bool(RULE.fullmatch(lines[filled[1]]))
    lines = ["" if RULE.fullmatch(line) else line.replace("│", "|") for line in lines]
    if all(re.fullmatch(r" *(\|.*\|)? *", line) for line in lines):
        lines, delimiter = [line.strip()[1:-1] for line in lines], delimiter or "|"
    unclear = not (delimiter or options.decimal) and re.fullmatch(r'"?[^\W\d]\w*"?(\n-?\d+,\d+)+', text.strip())
    if unclear and not options.typed:
        raise GilabError(
            'one name stands over what may be one column or two. Give decimal="," or delimiter=",".'
        )
    delimiter = delimiter or _delimiter(lines, options.decimal)
    return Table(_rows(lines, delimiter), options, delimiter, lines, ruled)


def _delimiter(lines: list[str], decimal: str | None) -> str:
    """The first that most of the last lines hold. A title may hold anything, so it has no say."""
    filled = [re.sub(r'"[^"]*"', "q", line).strip(" ") for line in lines if line.strip(" \t;,|")]
    last = filled[len(filled) // 2 :][-20:]
    for mark in "\t;|" if decimal == "," else "\t;|,":
        if 2 * sum(mark in line.rstrip(";") or line.count(mark) > 1 for line in last) > len(last):
            spaced = all(SPACED.fullmatch(line) and ", " not in line for line in last)
            return " " if mark == "," and spaced else mark
    return " "


def _rows(lines: list[str], delimiter: str) -> dict[int, Row]:
    if delimiter == " " and not any('"' in line for line in lines):
        return {number: split_at_spaces(line.rstrip("; ")) for number, line in enumerate(lines, 1)}
    reader = csv.reader(io.StringIO("\n".join(lines)), delimiter=delimiter, skipinitialspace=True)
    try:
        return dict((reader.line_num, [cell.strip() for cell in row]) for row in reader)
    except csv.Error as error:
        raise GilabError(f"line {reader.line_num}: {error}") from None


def _is_constant(cell: str) -> bool:
    names = re.findall(r"[^\W\d]\w*", re.sub(r"(?<=[\d.])(?:[eEdDf][+-]?\d+|j\b)", "", cell))
    return bool(re.search(r"[\dπ]", cell) or names) and all(x.lower() in KNOWN and x != "j" for x in names)


def _has_number(row: Row) -> bool:
    return any(NUMERIC.fullmatch(cell) or cell.lower() in MISSING for cell in row)


def _counts(cells: Row, starts: tuple[int, ...] = (0, 1)) -> bool:
    return any(cells == [str(start + i) for i in range(len(cells))] for start in starts)


class Table:
    """Rows of cells, by their line numbers. `notes` say what was skipped, and `doubts` what was kept."""

    def __init__(
        self,
        rows: dict[int, Row],
        options: Options,
        delimiter: str = ",",
        lines: list[str] | None = None,
        ruled: bool = False,
    ) -> None:
        self.rows = {number: row for number, row in rows.items() if any(row)}
        self.options, self.delimiter, self.lines = options, delimiter, lines or []
        self.notes: list[str] = []
        self.doubts: list[str] = []
        self.first_column = 1  # of those that are left, for messages
        self._trim(list(self.rows.values()))
        numbers, header = list(self.rows), options.header
        if header is None and numbers:
            header = 1 if ruled else self._heading_length(list(self.rows.values()))
            for n in numbers[:header]:
                self.notes.append(
                    f"Skipped line {n} as a title or header ({', '.join(filter(None, self.rows[n])):.60})."
                )
        heading = {number: self.rows.pop(number) for number in numbers[:header]}
        if self.rows:
            self._skip_labels(heading)
            self._note_doubts(list(heading.values()))
        self.labelled = bool(self.notes or heading)

    def _trim(self, rows: list[Row], names: Row | None = None) -> None:
        """Drop the empty columns at the edges. One that has a name is a gap in the data."""
        used = [j for row in [*rows, names or []] for j, cell in enumerate(row) if cell]
        first, last = min(used, default=0), max(used, default=0)
        self.first_column += first
        for row in rows:
            row[:] = row[first : last + 1]

    def _heading_length(self, rows: list[Row]) -> int:
        def is_text(i: int) -> bool:
            """A word in a full row of numbers is a mistake, not a title, unless more text follows it."""
            short = sum(map(bool, rows[i])) != sum(map(bool, rows[-1]))
            return any(map(words, rows[i])) and (
                short or not _has_number(rows[i]) or not _has_number(rows[i + 1])
            )

        title = next((i for i in range(len(rows) - 1) if not is_text(i)), len(rows) - 1)
        # Short names such as x or 2nd are a header over constants, and symbols otherwise. Units may follow.
        length = title
        while length < len(rows) - 1 and self._names(rows[length], rows[length + 1 :], units=length > 0):
            length += 1
        body = rows[length:]
        constant = all(_is_constant(cell) for row in body for cell in row[len(row) > 1 :] if cell)
        cornered = not rows[0][0] or len(rows[0]) == len(body[0]) - 1 or '"' in "".join(self.lines)
        labels = self._first_column(body)
        if length > title and not (
            constant and (labels == "numbers" or labels == "names" and (cornered or title or words(body[0][0])))
        ):
            length = title
        if not self.options.typed or not length:
            return length
        # Typed by hand, a row of names over numbers is a row of symbols, unless it looks like a spreadsheet's.
        data = self.delimiter != " " and (len(body) > len(body[0]) or any("." in x for x in body[0] + body[-1]))
        labelled = not rows[0][0] or self._is_a_frame() or len(body) > 1 and (cornered or title or data)
        return length if constant and labelled else 0

    def _names(self, row: Row, below: list[Row], units: bool) -> bool:
        """Does this row name the columns, or give their units?"""
        cornered = not row[0] or len(row) == len(below[-1]) - 1
        if not any(_is_constant(cell) for cell in row if not (cornered and cell in "iI")):
            return all(NAME.fullmatch(cell) or units and UNIT.fullmatch(cell) for cell in row)
        # Numbers name the columns only if there are row names, with nothing over them.
        names, labels = row if row[0] else row[1:], [other[0] for other in below]
        if len(names) != len(below[-1]) - 1 or not all(names) or units and not _counts(names):
            return False
        if self._first_column(below) == "names":
            return True
        counted = _counts(names, (0,)) and _counts(labels) or _counts(names) and len(names) > 1 and not row[0]
        return counted or self._is_a_frame()

    def _is_a_frame(self) -> bool:
        """As pandas prints one: columns two spaces apart, row numbers on the left and nothing over them."""
        header, *lines = [line for line in self.lines if line.strip()] or [""]
        numbered = [re.match(r"(\d+) +[ -]\S", line) for line in lines if len(line) == len(header)]
        labels = [found[1] for found in numbered if found]
        return 0 < len(lines) == len(set(labels)) and not header[: max(map(len, labels)) + 2].strip()

    @staticmethod
    def _first_column(rows: list[Row]) -> str:
        labels = [row[0] for row in rows if row[0]]
        names = [x for x in labels if not _is_constant(x) or re.fullmatch(r"[ij]|\d{4}-\d\d-\d\d.*", x)]
        if len(names) == len(rows) == len(set(names)) and len(rows[0]) > 1:
            return "names"
        return "mixed" if any(not _is_constant(x) for x in names) else "numbers"

    def _unnamed(self, heading: dict[int, Row], rows: list[Row]) -> bool:
        """Does the header leave the first column without a name?"""
        width, labels = len(rows[0]), [row[0] for row in rows]
        if any(len(names) == width and not names[0] and all(names[1:]) for names in heading.values()):
            return True
        if self.delimiter == " " and self.lines:
            # A printed header ends where the rows do. It begins after the row names, unless their own name
            # has a line below it.
            lines = [self.lines[number - 1].rstrip() for number in self.rows]
            end = max(len(re.findall(r"^ *\S*", line)[0]) for line in lines)
            for number, names in heading.items():
                line = self.lines[number - 1].rstrip()
                clear = not line[:end].strip() or len(heading.get(number + 1, ())) == 1
                if clear and len(line) == len(lines[0]) and len(names) >= width - 1:
                    return True
        last = list(heading.values())[-1]
        quoted = bool(self.lines) and all(self.lines[number - 1].startswith('"') for number in self.rows)
        return len(last) == width - 1 and (quoted or width > 2 and _counts(labels) or set(last) <= set(labels))

    def _skip_labels(self, heading: dict[int, Row]) -> None:
        rows = list(self.rows.values())
        regular = len(set(map(len, rows))) == 1 and len(rows[0]) > 1 and all(row[0] for row in rows)
        named = self._first_column(rows) == "names" and all(
            _is_constant(x) for row in rows for x in row[1:] if x
        )
        names = list(heading.values())[-1] if heading else []
        # Short names beside numbers are symbols, unless a word stands over them.
        wordy = all(words(row[0]) for row in rows) and (heading or not self.options.typed)
        titled = len(names) == len(rows[0]) and (words(names[0]) or self.lines and '"' in self.lines[-1])
        guessed = named and len(rows) > 1 and (wordy or titled) and self.options.header in (None, True)
        if regular and (heading and self._unnamed(heading, rows) or guessed):
            while len(rows) > 1 and SUMMARY.fullmatch(rows[-1][0]):
                self.notes.append(
                    f"Skipped line {max(self.rows)} ({rows.pop()[0]}) as a summary of the others."
                )
                del self.rows[max(self.rows)]
            self.notes.append(f"Skipped column 1 as row names ({', '.join(row[0] for row in rows[:3]):.40}).")
            for row in [*rows, *(names for names in heading.values() if len(names) == len(rows[0]))]:
                del row[0]
            self.first_column += 1
        self._trim(rows, names if len(names) == len(rows[0]) and sum(map(bool, names)) > 1 else None)

    def _note_doubts(self, heading: list[Row]) -> None:
        first, *others = rows = list(self.rows.values())
        names = heading[-1] if heading and len(heading[-1]) == len(first) else [""]
        if len(heading) > 1 and self.options.header and all(map(NUMERIC.fullmatch, names)):
            self.doubts.append("header has skipped rows of numbers. It does not count comments and empty rows.")
        if NUMBERING.fullmatch(names[0]) and _counts([row[0] for row in rows]):
            self.doubts.append(f"The column {names[0]} was kept, though it only numbers the rows.")
        if SUMMARY.fullmatch(names[-1]):
            self.doubts.append(f"The column {names[-1]} was kept, though it may be made from the others.")
        decimals = ["." in cell for row in others for cell in row]
        # People type 0 1 2 with spaces, so there it takes more to suspect a header.
        tabular = all(decimals) if self.delimiter == " " else any(decimals) or len(first) > 2 or len(rows) > 2
        suspect = self.options.header is None and not heading and len(first) > 1 and others
        if suspect and _counts(first, (0,)) and tabular:
            self.doubts.append(
                f"The first row ({', '.join(first):.40}) was kept, though it may be pandas’ column names."
            )

    def is_a_grid(self) -> bool:
        """Is it one line such as 1 2; 3 4?"""
        rows = list(self.rows.values())
        lone = self.delimiter == ";" and len(rows) == 1 and not self.labelled
        return lone and self.may_be_a_grid() and not all(map(NUMERIC.fullmatch, rows[0]))

    def may_be_a_grid(self) -> bool:
        """Do semicolons end its rows, as in 1 2; 3 4?"""
        told = self.options.delimiter or self.options.decimal or self.labelled and not self.options.typed
        if told or ";" not in "".join(self.lines):
            return False
        cells = (cell for row in self.rows.values() for cell in row)
        return self.delimiter != ";" or len(self.rows) == 1 or any(len(split_at_spaces(x)) > 1 for x in cells)

    def read(self) -> Reading:
        if not self.rows:
            raise GilabError("the matrix is empty")
        rows = list(self.rows.values())
        for number, row in self.rows.items():
            self._check(number, row, len(rows[0]))
        cells = with_decimal_points(rows, self.options.decimal, usual=None if self.delimiter == ";" else ".")
        notes = self.notes + self.doubts
        if notes and not self.options.typed and self.options.header is None:
            notes.append("Set header to choose for yourself.")
        return from_cells(
            cells, [f"line {number}" for number in self.rows], first_column=self.first_column
        ), notes

    def _check(self, number: int, row: Row, width: int) -> None:
        for j, cell in enumerate(row, self.first_column):
            place = f"line {number}, column {j}"
            if self.options.legacy and not cell.isascii():
                raise GilabError(
                    f'{place}: the file is not in UTF-8. Name its code page, as in encoding="cp1253".'
                )
            if words(cell):
                raise GilabError(
                    f"{place}: {cell!r:.40} is a word, not a number. Remove it, or skip it with header."
                )
        if len(row) != width:
            raise GilabError(
                f"the rows are ragged: line {number} has {len(row)} entries, but the first has {width}"
            )
