"""Guesses at a table's delimiter, title, header and row names. Each says what it rests on."""

import csv
import io
import re
from collections.abc import Sequence

import sympy as sp

from gilab.core.errors import GilabError
from gilab.core.reading.grammar_entry import KNOWN, MISSING, Notation, words_in
from gilab.core.reading.grammar_matrix import from_cells, split_at_spaces
from gilab.core.reading.layout_decimals import with_decimal_points
from gilab.core.reading.options import Options

RULE = re.compile(r"[|+: ]*(?:[-=]{2,}|:-|-:)[-=|+: ]*|[─-╿ ]+")
ABSOLUTE = re.compile(  # |x|, where the bars cannot be delimiters
    r"(?<![^\W\d]|\|)(?!(?<=[\d)%\]])\|[^|]*\|[^\s,;\]])"
    r"\|(?=[^|]*[^\W\d])[^|\s,;](?:[^|\n,;]{0,200}[^|\s,;])?\|(?![\w|])"
)
SPACED = re.compile(r"[-+−\d,]+(?: +[-+−\d][\d,]*)+")
NUMERIC = re.compile(r"[-+−]?[\d.,'\s/]*\d\.?(?:[eE][-+−]?\d+)?%?")
COLUMN_NAME = re.compile(
    r"(?:(?:[^\W\d][\w ./]*|\d+(?:st|nd|rd|th))(?: [(\[].*[)\]])?|[(\[][^\W\d][\w/]*[)\]])?"
)
UNIT = re.compile(r"[(\[]?(?:[%°$€£-]|(?:°|1/)?[^\W\d]+(?:[/*·⋅⁻ ][^\W\d]+)*(?:\^\(?-?\d\)?)?)[)\]]?")
SUMMARY = re.compile(r"(?:grand |sub)?(?:totals?|sum|mean|average|all)\b.{0,12}", re.I)
NUMBERING = re.compile(r"id|index|obs|no\.?|row|unnamed: 0", re.I)
ONE_NAME_OVER_COMMAS = re.compile(r'"?[^\W\d]\w*"?(\n-?\d+,\d+)+')
SAMPLE_LINES = 20  # from which the delimiter is guessed
Row = list[str]


def table_in(text: str, options: Options) -> "Table":
    lines, stated = text.split("\n"), None
    if declared := re.fullmatch(r'"?sep=(.)"?', lines[0]):
        stated, lines[0] = declared[1], ""
    filled = [line for line in lines if line.strip()]
    is_markdown = len(filled) > 2 and "|" in filled[1] and bool(RULE.fullmatch(filled[1]))
    lines = ["" if RULE.fullmatch(line) else line.replace("│", "|") for line in lines]
    has_bars = "|" in ABSOLUTE.sub("", "\n".join(lines))
    is_ruled = has_bars and all(re.fullmatch(r" *(\|.*\|)? *", line) for line in lines)
    if is_ruled:
        lines = [line.strip()[1:-1] for line in lines]
    if options.delimiter:
        delimiter = options.delimiter
    elif stated:
        delimiter = stated
    elif is_ruled:
        delimiter = "|"
    elif ONE_NAME_OVER_COMMAS.fullmatch(text.strip()) and not (options.decimal or options.typed):
        raise GilabError(
            'one name stands over what may be one column or two. Give decimal="," or delimiter=",".'
        )
    else:
        candidates = "\t;" + ("|" if has_bars else "") + ("" if options.decimal == "," else ",")
        delimiter = _delimiter(lines, candidates)
    return Table(_cut_into_cells(lines, delimiter), options, delimiter, lines, is_markdown)


def _delimiter(lines: list[str], candidates: str) -> str:
    """The first candidate that most of the last lines hold. A title may hold anything, so it has no say."""
    filled = [re.sub(r'"[^"]*"', "q", line).strip(" ") for line in lines if line.strip(" \t;,|")]
    last = filled[len(filled) // 2 :][-SAMPLE_LINES:]
    for mark in candidates:
        if 2 * sum(mark in line.rstrip(";") or line.count(mark) > 1 for line in last) > len(last):
            decimal_commas = all(SPACED.fullmatch(line) and ", " not in line for line in last)
            return " " if mark == "," and decimal_commas else mark
    return " "


def _cut_into_cells(lines: list[str], delimiter: str) -> dict[int, Row]:
    if delimiter == " " and not any('"' in line for line in lines):
        return {number: split_at_spaces(line.rstrip("; ")) for number, line in enumerate(lines, 1)}
    reader = csv.reader(io.StringIO("\n".join(lines)), delimiter=delimiter, skipinitialspace=True)
    try:
        return dict((reader.line_num, [cell.strip() for cell in row]) for row in reader)
    except csv.Error as error:
        raise GilabError(f"line {reader.line_num}: {error}") from None


def _is_constant(cell: str) -> bool:
    """It has a digit or a known name, and no other name."""
    names = re.findall(r"[^\W\d]\w*", re.sub(r"(?<=[\d.])(?:[eEdDf][+-]?\d+|j\b)|\\d?frac|[π¼-¾²³]", "0", cell))
    return bool(re.search(r"[\dπ¼-¾]", cell) or names) and all(x.lower() in KNOWN and x != "j" for x in names)


def _has_number(row: Row) -> bool:
    return any(NUMERIC.fullmatch(cell) or cell.lower() in MISSING for cell in row)


def _counts_up(cells: Row, starts: tuple[int, ...] = (0, 1)) -> bool:
    return any(cells == [str(start + i) for i in range(len(cells))] for start in starts)


def _is_title(row: Row, following: Row, last: Row) -> bool:
    """It has a word. In a full row of numbers that is a mistake instead, unless more text follows."""
    is_short = sum(map(bool, row)) != sum(map(bool, last))
    return any(map(words_in, row)) and (is_short or not _has_number(row) or not _has_number(following))


def _has_row_names(rows: list[Row]) -> bool:
    """Every row starts with a name or a date of its own."""
    names = {x for x, *_ in rows if (x and not _is_constant(x)) or re.fullmatch(r"[ij]|\d{4}-\d\d-\d\d.*", x)}
    return len(names) == len(rows) and len(rows[0]) > 1


def _is_data(rows: list[Row]) -> bool:
    """All is constant, apart from the first of several columns."""
    return all(_is_constant(cell) for row in rows for cell in (row[1:] if len(row) > 1 else row) if cell)


class Table:
    """Rows of cells, by their line numbers. `notes` say what was skipped, and `doubts` what was kept."""

    def __init__(
        self,
        rows: dict[int, Row],
        options: Options,
        delimiter: str = ",",
        lines: Sequence[str] = (),
        is_markdown: bool = False,
    ) -> None:
        self.rows = {number: row for number, row in rows.items() if any(row)}
        self.options, self.delimiter, self.lines = options, delimiter, lines
        self.notes: list[str] = []
        self.doubts: list[str] = []
        self.first_column = 1  # of those that are left, for messages
        self._trim(list(self.rows.values()), [])
        numbers, header = list(self.rows), options.header
        if header is None and numbers:
            header = 1 if is_markdown else self._heading_length(list(self.rows.values()))
            for n in numbers[:header]:
                shown = ", ".join(filter(None, self.rows[n]))
                self.notes.append(f"Skipped line {n} as a title or header ({shown:.60}).")
        self.heading = {number: self.rows.pop(number) for number in numbers[:header]}
        self.names = self.heading[max(self.heading)] if self.heading else []
        if self.rows:
            self._skip_row_names(list(self.rows.values()))
            self._note_doubts(list(self.rows.values()))
        self.labelled = bool(self.notes or self.heading)

    def _trim(self, rows: list[Row], names: Row) -> None:
        """Drop the empty columns at the edges. One that has a name is a gap in the data."""
        used = [j for row in [*rows, names] for j, cell in enumerate(row) if cell]
        first, last = min(used, default=0), max(used, default=0)
        self.first_column += first
        for row in rows:
            row[:] = row[first : last + 1]

    def _heading_length(self, rows: list[Row]) -> int:
        """Titles, and then rows of short names. Those are a header over data, and otherwise symbols."""
        last, titles = len(rows) - 1, 0
        while titles < last and _is_title(rows[titles], rows[titles + 1], rows[last]):
            titles += 1
        length = titles
        while length < last and self._names_the_columns(rows[length], rows[length + 1 :], length > 0):
            length += 1
        body = rows[length:]
        cornered = not rows[0][0] or len(rows[0]) == len(body[0]) - 1 or '"' in "".join(self.lines)
        if _has_row_names(body):
            over_data = _is_data(body) and (cornered or titles or words_in(body[0][0]))
        else:
            over_data = _is_data(body) and all(_is_constant(row[0]) for row in body if row[0])
        if self.options.typed:  # people type rows of symbols, so it must look pasted from a table too
            has_decimals = any("." in cell for cell in body[0] + body[-1])
            from_a_sheet = self.delimiter != " " and (len(body) > len(body[0]) or has_decimals)
            pasted = len(body) > 1 and (cornered or titles or from_a_sheet)
            if not (_is_data(body) and (pasted or not rows[0][0] or self._is_indented(min(self.rows)))):
                return 0
        return length if over_data else titles

    def _names_the_columns(self, row: Row, below: list[Row], may_be_units: bool) -> bool:
        """It holds only names or units. Numbers will do if there are row names, with nothing over them."""
        cornered = not row[0] or len(row) == len(below[-1]) - 1
        if not any(_is_constant(cell) for cell in row if not (cornered and cell in "iI")):
            return all(COLUMN_NAME.fullmatch(cell) or (may_be_units and UNIT.fullmatch(cell)) for cell in row)
        names = row if row[0] else row[1:]
        if len(names) != len(below[-1]) - 1 or not all(names) or (may_be_units and not _counts_up(names)):
            return False
        both_count = _counts_up(names, (0,)) and _counts_up([other[0] for other in below])
        counts_from_corner = _counts_up(names) and len(names) > 1 and not row[0]
        return _has_row_names(below) or both_count or counts_from_corner or self._is_indented(min(self.rows))

    def _is_indented(self, number: int) -> bool:
        """A printed header ends where the rows do. It is blank over their names, or has their title below."""
        filled = [line.rstrip() for line in self.lines[number - 1 :] if line.strip()]
        if self.delimiter != " " or len(filled) < 2 or len(filled[0]) != len(filled[-1]):
            return False
        header, *lines = filled
        end = max(len(re.findall(r"^ *\S*", line)[0]) for line in lines[-len(self.rows) :])  # of the row names
        has_title_below = len(lines[0].split()) == 1 < len(lines[-1].split())
        return not header[:end].strip() or has_title_below

    def _first_column_is_unnamed(self, rows: list[Row]) -> bool:
        """The header has an empty corner or is one name short, or only that column is in quotes, as in R."""
        width, labels = len(rows[0]), [row[0] for row in rows]
        if any(len(names) == width and not names[0] and all(names[1:]) for names in self.heading.values()):
            return True
        lines = [self.lines[number - 1] for number in self.rows] if self.lines else [""]
        if not self.heading:
            return _counts_up(labels) and all(re.fullmatch(r'"\d+"[^"]+', line) for line in lines)
        quoted = all(line.startswith('"') for line in lines)
        plainly_names = quoted or (width > 2 and _counts_up(labels)) or set(self.names) <= set(labels)
        is_short = len(self.names) == width - 1 and plainly_names
        return is_short or any(
            self._is_indented(n) and len(row) >= width - 1 for n, row in self.heading.items()
        )

    def _first_column_is_words(self, rows: list[Row]) -> bool:
        """It holds words beside data. Short names are symbols, unless a word stands over them."""
        wordy = all(words_in(row[0]) for row in rows) and (self.heading or not self.options.typed)
        quoted = '"' in "".join(self.lines[-1:])
        titled = len(self.names) == len(rows[0]) and (words_in(self.names[0]) or quoted)
        beside_data = len(rows) > 1 and _has_row_names(rows) and _is_data(rows)
        return beside_data and bool(wordy or titled) and self.options.header in (None, True)

    def _skip_row_names(self, rows: list[Row]) -> None:
        """With them go the last rows, if they are labelled as totals."""
        regular = len(set(map(len, rows))) == 1 and len(rows[0]) > 1 and all(row[0] for row in rows)
        if regular and (self._first_column_is_unnamed(rows) or self._first_column_is_words(rows)):
            while len(rows) > 1 and SUMMARY.fullmatch(rows[-1][0]):
                number, (label, *_) = self.rows.popitem()
                self.notes.append(f"Skipped line {number} ({label}) as a summary of the others.")
                rows.pop()
            self.notes.append(f"Skipped column 1 as row names ({', '.join(row[0] for row in rows[:3]):.40}).")
            if len(self.names) == len(rows[0]):
                del self.names[0]
            for row in rows:
                del row[0]
            self.first_column += 1
        fits = len(self.names) == len(rows[0]) and sum(map(bool, self.names)) > 1
        self._trim(rows, self.names if fits else [])

    def _note_doubts(self, rows: list[Row]) -> None:
        """Of a row or a column that is kept, though its name or its counting says that it may be a label."""
        first, *others = rows
        names = self.names if len(self.names) == len(first) else [""]
        if len(self.heading) > 1 and self.options.header and all(map(NUMERIC.fullmatch, names)):
            self.doubts.append("header has skipped rows of numbers. It does not count comments and empty rows.")
        if NUMBERING.fullmatch(names[0]) and _counts_up([row[0] for row in rows]):
            self.doubts.append(f"The column {names[0]} was kept, though it only numbers the rows.")
        if SUMMARY.fullmatch(names[-1]):
            self.doubts.append(f"The column {names[-1]} was kept, though it may be made from the others.")
        decimals = ["." in cell for row in others for cell in row]
        # People type 0 1 2 with spaces, so there it takes more to suspect a header.
        tabular = all(decimals) if self.delimiter == " " else any(decimals) or len(first) > 2 or len(rows) > 2
        suspect = self.options.header is None and not self.heading and len(first) > 1 and others
        if suspect and _counts_up(first, (0,)) and tabular:
            shown = ", ".join(first)
            self.doubts.append(f"The first row ({shown:.40}) was kept, though it may be pandas’ column names.")

    def is_a_grid(self) -> bool:
        """It has no labels, and either semicolons end its rows, or it was typed with spaces or commas."""
        lines = [line for line in self.lines if line.strip()]
        typed_with_semicolons = self.options.typed and self.delimiter == ";"
        if self.options.told or (self.labelled and not typed_with_semicolons):
            return False
        if not any(";" in line for line in lines):
            return self.options.typed and self.delimiter in " ," and not any("\t" in x.strip() for x in lines)
        if len(lines) == 1:
            is_one_row = all(re.fullmatch(r" *-?[\d./]*,?\d*%? *", x) for x in lines[0].split(";"))
            return self.options.typed or not is_one_row
        return not all(";" in line.strip("; ") for line in lines) and not self.labelled

    def read(self, notation: Notation) -> sp.Matrix:
        rows, places = list(self.rows.values()), [f"line {number}" for number in self.rows]
        for place, row in zip(places, rows, strict=True):
            self._check(place, row)
        cells = with_decimal_points(rows, self.options.decimal, self.delimiter != ";" or self.options.typed)
        found = from_cells(cells, notation, places, self.first_column)
        notation.notes += self.notes + self.doubts
        if self.notes + self.doubts and not self.options.typed and self.options.header is None:
            notation.notes.append("Set header to choose for yourself.")
        return found

    def _check(self, place: str, row: Row) -> None:
        for j, cell in enumerate(row, self.first_column):
            if self.options.legacy and not cell.isascii():
                fault = 'the file is not in UTF-8. Name its code page, as in encoding="cp1253".'
                raise GilabError(f"{place}, column {j}: {fault}")
            if words_in(cell) and (self.labelled or not self.options.typed):
                fault = "is a word, not a number. Remove it, or skip it with header."
                raise GilabError(f"{place}, column {j}: {cell!r:.40} {fault}")
