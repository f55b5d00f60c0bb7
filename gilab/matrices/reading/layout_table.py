"""Guesses at a table's delimiter, title, header and row names. Each says what it rests on."""

import csv
import re

import sympy as sp

from gilab.errors import GilabError
from gilab.matrices.reading.grammar_entry import KNOWN, MISSING, words_in
from gilab.matrices.reading.grammar_matrix import from_cells, split_at_spaces
from gilab.matrices.reading.layout_decimals import note_parted_number, with_decimal_points
from gilab.matrices.reading.options import Reading
from gilab.matrices.reading.rows import each_entry, require_size

RULE = r"[|+: ]*(?:[-=]{2}|:-|-:)[-=|+: ]*|[─-╿ ]+"
MARKDOWN = rf"\s*+.+\n\s*+(?=.*\|)(?:{RULE})\n"  # a header, and a rule with a bar in it
ABSOLUTE = (  # |x|, where the bars cannot be delimiters
    r"(?<![^\W\d]|\|)(?!(?<=[\d)%\]])\|[^|]*\|[^\s,;\]])"
    r"\|(?=[^|]*[^\W\d])[^|\s,;](?:[^|\n,;]{0,200}[^|\s,;])?\|(?![\w|])"
)
SPACED = re.compile(r"[-+−\d,]+(?:(?<!,) +[-+−\d][\d,]*)+")  # as in 1,5 2,5
NUMERIC = re.compile(r"[-+−]?[\d.,'\s/]*\d\.?(?:[eE][-+−]?\d+)?%?")
COLUMN_NAME = r"(?:(?:[^\W\d][\w ./]*|\d+(?:st|nd|rd|th))(?: [(\[].*[)\]])?|[(\[][^\W\d][\w/]*[)\]])?"
UNIT = r"[(\[]?(?:[%°$€£-]|(?:°|1/)?[^\W\d]+(?:[/*·⋅⁻ ][^\W\d]+)*(?:\^\(?-?\d\)?)?)[)\]]?"
SUMMARY = r"(?i)(?:grand |sub)?(?:totals?|sum|mean|average|all)\b.{0,12}"
NUMBERING = r"(?i)id|index|obs|no\.?|row|unnamed: 0"
ONE_NAME_OVER_COMMAS = r'\s*"?[^\W\d]\w*"?(\n-?\d+,\d+)+\s*'
ONE_ROW = r"(?: *+-?[\d./]*+,?\d*+%? *+;)+"  # of plain numbers, in a file
SAMPLE_LINES = 20  # from which the delimiter is guessed


class Row(list[str]):
    """The cells of a line, with the line's number and its text."""

    def __init__(self, cells: list[str], number: int, text: str = "") -> None:
        super().__init__(cells)
        self.number, self.text = number, text.rstrip()


Rows = list[Row]


def table_in(text: str, reading: Reading) -> "Table":
    lines = ["" if re.fullmatch(RULE, line) else line for line in text.replace("│", "|").split("\n")]
    delimiter = reading.delimiter
    if stated := re.fullmatch(r'"?sep=(.)"?', lines[0]):
        delimiter, lines[0] = delimiter or stated[1], ""
    has_bars = "|" in re.sub(ABSOLUTE, "", "\n".join(lines))
    if has_bars and all(re.fullmatch(r" *(\|.*\|)? *", line) for line in lines):
        delimiter, lines = delimiter or "|", [line.strip()[1:-1] for line in lines]
    delimiter = delimiter or _delimiter(lines, has_bars, reading)
    return Table(_cut_into_rows(lines, delimiter), reading, delimiter, bool(re.match(MARKDOWN, text)))


def _delimiter(lines: list[str], has_bars: bool, reading: Reading) -> str:
    """The first candidate that most of the last lines hold. A title may hold anything, so it has no say."""
    if re.fullmatch(ONE_NAME_OVER_COMMAS, "\n".join(lines)) and not (reading.decimal or reading.typed):
        raise GilabError(
            "one name stands over one column or two. "
            'Remove it, or give read_matrix decimal="," or delimiter=",".'
        )
    filled = [re.sub(r'"[^"]*"', "q", line).strip(" ") for line in lines if line.strip(" \t;,|")]
    last = filled[len(filled) // 2 :][-SAMPLE_LINES:]
    for mark in "\t;|," if has_bars else "\t;,":
        is_decimal = mark == reading.decimal or all(map(SPACED.fullmatch, last))
        if 2 * sum(mark in line.removesuffix(";") for line in last) > len(last) and not is_decimal:
            return mark
    return " "


def _cut_into_rows(lines: list[str], delimiter: str) -> Rows:
    if delimiter == " " and '"' not in "".join(lines):
        return [Row(split_at_spaces(line.rstrip("; ")), number, line) for number, line in enumerate(lines, 1)]
    lines = [*lines, ""]  # this last one stays empty, unless a quotation mark is still open
    reader = csv.reader((line + "\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    try:
        rows = [Row(list(map(str.strip, row)), reader.line_num, lines[reader.line_num - 1]) for row in reader]
    except csv.Error as error:
        raise GilabError(f"line {reader.line_num}: {error}") from None
    if rows[-1]:
        raise GilabError("a quotation mark is never closed. Is the text cut short?")
    return rows


def _is_constant(cell: str) -> bool:
    """It has a digit or a known name, and no other name."""
    plain = re.sub(r"(?<=[\d.])(?:[eEdDf][+-]?\d+|j\b)|\\d?frac|[π¼-¾²³]", "0", cell)
    names = re.findall(r"[^\W\d]\w*", plain.lower())
    return set(names) <= KNOWN - {"j"} and bool(names or re.search(r"\d", plain))


def _has_number(row: Row) -> bool:
    return any(NUMERIC.fullmatch(cell) or cell.lower() in MISSING for cell in row)


def _counts_up(cells: list[str]) -> bool:
    """From 0 or from 1."""
    numbers = list(map(str, range(len(cells) + 1)))
    return cells in (numbers[:-1], numbers[1:])


def _first_column(rows: Rows) -> list[str]:
    return [row[0] for row in rows]


def _is_title(row: Row, following: Row, last: Row) -> bool:
    """It has a word. In a full row of numbers that is a mistake instead, unless more text follows."""
    is_short = sum(map(bool, row)) != sum(map(bool, last))
    return any(map(words_in, row)) and (is_short or not _has_number(row) or not _has_number(following))


def _has_row_names(rows: Rows) -> bool:
    """Every row starts with a name or a date of its own."""
    names = {x for x, *_ in rows if (x and not _is_constant(x)) or re.fullmatch(r"[ij]|\d{4}-\d\d-\d\d.*", x)}
    return len(names) == len(rows) and len(rows[0]) > 1


def _is_data(rows: Rows) -> bool:
    """All is constant, apart from the first of several columns."""
    return all(_is_constant(cell) for row in rows for cell in row[1:] or row if cell)


def _names_the_columns(row: Row, below: Rows, may_be_units: bool, indented: bool) -> bool:
    """It holds only names or units. Numbers will do if there are row names, with nothing over them."""
    names = row if row[0] else row[1:]
    is_short = len(names) == len(below[-1]) - 1
    if not any(_is_constant(cell) for cell in row if not (cell in "iI" and (is_short or not row[0]))):
        pattern = f"{COLUMN_NAME}|{UNIT}" if may_be_units else COLUMN_NAME
        return all(re.fullmatch(pattern, cell) for cell in row)
    if not is_short or not all(names) or (may_be_units and not _counts_up(names)):
        return False
    both_count = names[:1] == ["0"] and _counts_up(_first_column(below))
    from_the_corner = len(names) > 1 and not row[0]
    return indented or _has_row_names(below) or (_counts_up(names) and (both_count or from_the_corner))


class Table:
    """Rows of cells. What is skipped or doubted gets a note."""

    skipped_columns = 0

    def __init__(self, rows: Rows, reading: Reading, delimiter: str = "\t", is_markdown: bool = False) -> None:
        self.rows, self.reading, self.delimiter = list(filter(any, rows)), reading, delimiter
        require_size([len(self.rows)])
        self._trim([])
        length = reading.header
        if length is None:
            length = 1 if is_markdown else self._heading_length(self.rows)
            for row in self.rows[:length]:
                reading.note(
                    f"Skipped line {row.number} as a title or header ({', '.join(filter(None, row)):.60})."
                )
        heading, body = self.rows[:length], self.rows[length:]
        require_size([len(body)])
        names: list[str] = heading[-1] if heading else []  # of the columns
        self.rows, self.labelled = body, bool(heading)
        regular = len(set(map(len, body))) == 1 and len(body[0]) > 1 and all(_first_column(body))
        if regular and (
            self._first_column_is_unnamed(heading, body) or self._first_column_is_words(names, body)
        ):
            self._skip_row_names(names, body)
        if len(names) != len(body[0]):
            names = [""]
        self._trim(names if sum(map(bool, names)) > 1 else [])
        self._note_doubts(names, *body)

    def _trim(self, names: list[str]) -> None:
        """Drop the empty columns at the edges. One that has a name is a gap in the data."""
        used = [j for row in [*self.rows, names] for j, cell in enumerate(row) if cell]
        first, last = min(used, default=0), max(used, default=0)
        self.skipped_columns += first
        for row in self.rows:
            row[:] = row[first : last + 1]

    def _heading_length(self, rows: Rows) -> int:
        """Titles, and then rows of short names. Those are a header over data, and otherwise symbols."""
        first, titles = rows[0], 0
        while titles < len(rows) - 1 and _is_title(rows[titles], rows[titles + 1], rows[-1]):
            titles += 1
        body, indented = rows[titles:], self._is_indented(first, rows[1:])
        while len(body) > 1 and _names_the_columns(body[0], body[1:], body[0] is not first, indented):
            del body[0]
        cornered = not first[0] or len(first) == len(body[0]) - 1 or any('"' in row.text for row in rows)
        if self.reading.typed:  # people type rows of symbols, so it must look pasted from a table too
            has_decimals = "." in "".join(body[0] + body[-1])
            from_a_sheet = self.delimiter != " " and (len(body) > len(body[0]) or has_decimals)
            pasted = len(body) > 1 and (cornered or titles or from_a_sheet)
            if not (_is_data(body) and (pasted or not first[0] or indented)):
                return 0
        if _has_row_names(body):
            starts_as_data = cornered or titles or words_in(body[0][0])
        else:
            starts_as_data = all(map(_is_constant, filter(None, _first_column(body))))
        return len(rows) - len(body) if starts_as_data and _is_data(body) else titles

    def _is_indented(self, header: Row, below: Rows) -> bool:
        """A printed header ends where the rows do. It is blank over their names, or has their title below."""
        if self.delimiter != " " or not below or len(header.text) != len(below[-1].text):
            return False
        end = max(len(re.findall(r"^ *\S*", row.text)[0]) for row in below)  # of the row names
        return not header.text[:end].strip() or len(below[0].text.split()) == 1 < len(below[-1])

    def _first_column_is_unnamed(self, heading: Rows, rows: Rows) -> bool:
        """The header has an empty corner or is one name short, or only that column is in quotes, as in R."""
        labels, width = _first_column(rows), len(rows[0])
        if not heading:
            return _counts_up(labels) and all(re.fullmatch(r'"\d+"[^"]+', row.text) for row in rows)
        for i, names in enumerate(heading, 1):
            has_empty_corner = len(names) == width and not names[0] and all(names[1:])
            if has_empty_corner or (len(names) >= width - 1 and self._is_indented(names, heading[i:] + rows)):
                return True
        quoted = all(row.text.startswith('"') for row in rows)
        plainly_names = quoted or (width > 2 and _counts_up(labels)) or set(heading[-1]) <= set(labels)
        return len(heading[-1]) == width - 1 and plainly_names

    def _first_column_is_words(self, names: list[str], rows: Rows) -> bool:
        """It holds words beside data. Short names are symbols, unless a word stands over them."""
        wordy = all(map(words_in, _first_column(rows))) and (names or not self.reading.typed)
        titled = len(names) == len(rows[0]) and (words_in(names[0]) or '"' in rows[-1].text)
        may_be_skipped = bool(wordy or titled) and len(rows) > 1 and self.reading.header in (None, True)
        return may_be_skipped and _has_row_names(rows) and _is_data(rows)

    def _skip_row_names(self, names: list[str], rows: Rows) -> None:
        """With them go the last rows, if they are labelled as totals."""
        while len(rows) > 1 and re.fullmatch(SUMMARY, rows[-1][0]):
            total = rows.pop()
            self.reading.note(f"Skipped line {total.number} ({total[0]}) as a summary of the others.")
        self.reading.note(f"Skipped column 1 as row names ({', '.join(_first_column(rows[:3])):.40}).")
        if len(names) == len(rows[0]):
            del names[0]
        for row in rows:
            del row[0]
        self.skipped_columns += 1
        self.labelled = True

    def _note_doubts(self, names: list[str], first: Row, *others: Row) -> None:
        """Of a row or a column that is kept, though its name or its counting says that it may be a label."""
        note, header = self.reading.note, self.reading.header
        if header and header > 1 and all(map(NUMERIC.fullmatch, names)):
            note("header has skipped rows of numbers. It does not count comments and empty rows.")
        if re.fullmatch(NUMBERING, names[0]) and _counts_up(_first_column(self.rows)):
            note(f"The column {names[0]} was kept, though it only numbers the rows.")
        if re.fullmatch(SUMMARY, names[-1]):
            note(f"The column {names[-1]} was kept, though it may be made from the others.")
        decimals = ["." in cell for row in others for cell in row]
        # People type 0 1 2 with spaces, so there it takes more to suspect a header.
        tabular = all(decimals) if self.delimiter == " " else any(decimals) or len(decimals) > 2
        counts_from_0 = first[:2] == ["0", "1"] and _counts_up(first)
        if header is None and not self.labelled and others and counts_from_0 and tabular:
            note(f"The first row ({', '.join(first):.40}) was kept, though it may be pandas’ column names.")

    def is_a_grid(self) -> bool:
        """It has no labels, and either semicolons end its rows, or it was typed with spaces or commas."""
        text = "\n".join(row.text.strip() for row in self.rows)
        if self.reading.told or self.labelled:
            return False
        if ";" not in text:
            return self.reading.typed and self.delimiter in " ," and "\t" not in text
        if len(self.rows) == 1:
            return self.reading.typed or not re.fullmatch(ONE_ROW, text + ";")
        return not all(";" in row.text.strip("; ") for row in self.rows)

    def read(self) -> sp.Matrix:
        reading = self.reading
        cells = each_entry(self._checked, self.rows, self._place)
        cells = with_decimal_points(cells, self._place, reading, self.delimiter != ";" or reading.typed)
        note_parted_number("\n".join(map(self.delimiter.join, cells)), reading)
        return from_cells(cells, reading, self._place)

    def _place(self, i: int, j: int) -> str:
        return f"line {self.rows[i - 1].number}, column {self.skipped_columns + j}"

    def _checked(self, cell: str) -> str:
        if self.reading.legacy and not cell.isascii():
            raise GilabError(
                "the file is not in UTF-8. "
                'Save it as UTF-8, or give read_matrix its code page, as in encoding="cp1253".'
            )
        if words_in(cell) and (self.labelled or not self.reading.typed):
            raise GilabError(f"{cell!r:.40} is a word, not a number. Remove it, or give read_matrix a header.")
        return cell
