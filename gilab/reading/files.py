"""Read a matrix from a CSV, TSV or plain text file, as editors and spreadsheets really save them."""

import codecs
import csv
import io
import os
import re
from pathlib import Path

import sympy as sp
from sympy.core.alphabets import greeks

from gilab import limits
from gilab.errors import GilabError, warn
from gilab.reading.entries import FUNCTIONS, INFINITE, MISSING, normalise
from gilab.reading.separators import with_decimal_points
from gilab.reading.text import from_cells, matrix, split_at_spaces

MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
BINARY = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x93NUMPY", b"MATLAB 5", b"\x1f\x8b", b"%PDF")
SPACED = re.compile(r"[-+\d,]+(?: +[-+\d][\d,]*)+")
NUMERIC = re.compile(r"[+-]?[\d.,' /]*\d\.?(?:[eE][+-]?\d+)?%?")
NAME = re.compile(r"(?:(?:[^\W\d][\w ./]*|\d+(?:st|nd|rd|th))(?: [(\[].*[)\]])?|[(\[][^\W\d][\w/]*[)\]])?")
SYNTAX = re.compile(r"\s*(?:\w+\s*=\s*)?(?:[\w.]*(?:array|[mM]atrix)\s*\(\s*)?(?:[\[{]|\$*\\(?:begin|left|\[))")
Table = dict[int, list[str]]  # the cells of each line, by its number


def read_matrix(
    path: str | os.PathLike[str],
    *,
    header: bool | int | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> sp.Matrix:
    """A SymPy matrix from a CSV, TSV or plain text file.

    A title or a row of column names is skipped, with a warning that says so. `header` overrides that: it is the
    number of rows to skip, not counting comments and empty rows. The other options are needed only when a
    message asks for them.
    """
    if not isinstance(path, str | os.PathLike):
        raise GilabError(f"read_matrix takes a file's path, not {type(path).__name__}")
    try:
        with Path(path).open("rb") as file:
            content = file.read(limits.CHARACTERS + 1)
        found, notes = read_bytes(content, header, delimiter, decimal, encoding)
    except OSError as error:
        raise GilabError(f"cannot read {path}: {error.strerror}") from None
    except GilabError as error:
        raise GilabError(f"{Path(path).name}: {error}") from None
    if notes:
        warn(f"{Path(path).name}: {' '.join(notes)} Set header to choose for yourself.", UserWarning)
    return found


def read_bytes(
    content: bytes,
    header: bool | int | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> tuple[sp.Matrix, list[str]]:
    """The matrix, and a sentence for each thing that was skipped."""
    limits.require(len(content), limits.CHARACTERS, "the size of the file in bytes")
    if decimal not in (None, ".", ",") or (delimiter is not None and len(delimiter) != 1):
        raise GilabError('decimal must be "." or ",", and delimiter a single character')
    if header is not None and not (isinstance(header, int) and header >= 0):
        raise GilabError(f"header must be True, False or a number of rows, not {header!r}")
    text, guessed = _decode(content, encoding)
    if text.startswith("%%MatrixMarket"):
        raise GilabError("Matrix Market files are not read. Save the matrix as CSV.")
    lines = normalise(text).replace("\x1a", "").splitlines()
    if lines and (declared := re.fullmatch(r'"?sep=(.)"?', lines[0])):
        delimiter, lines[0] = delimiter or declared[1], ""
    lines = [re.sub(r'^\s*"?(?:#(?![A-Z/0]+[!?]|N/A)|%|//|```).*|\s#\s.*', "", line) for line in lines]
    if SYNTAX.match(text := "\n".join(lines).strip()) and not header:
        return matrix(text), []
    if not (delimiter or decimal) and re.fullmatch(r'"?[^\W\d]\w*"?(\n-?\d+,\d+)+', text):
        raise GilabError(
            'one name stands over what may be one column or two. Give decimal="," or delimiter=",".'
        )
    delimiter = delimiter or _delimiter(lines, decimal)
    table = _table(lines, delimiter)
    notes = _skip_heading(table, header) if table else []
    if not table:
        raise GilabError("the matrix is empty")
    if delimiter == ";" and len(table) == 1 and not notes and not all(map(NUMERIC.fullmatch, *table.values())):
        return matrix(text), []  # 1 2; 3 4
    _check_cells(table, guessed)
    rows = with_decimal_points(list(table.values()), decimal, usual=None if delimiter == ";" else ".")
    return from_cells(rows, [f"line {number}" for number in table]), notes


def _decode(content: bytes, encoding: str | None) -> tuple[str, bool]:
    """The text, and whether its code page had to be guessed."""
    if content.startswith(BINARY):
        raise GilabError("this is a workbook or another binary file. Save it as CSV.")
    encoding = encoding or next((name for mark, name in MARKS.items() if content.startswith(mark)), None)
    if encoding is None and b"\0" in content:
        encoding = "utf-16-be" if content[::2].count(0) > content[1::2].count(0) else "utf-16-le"
    try:
        return content.decode(encoding or "utf-8"), False
    except (UnicodeError, LookupError) as error:
        if encoding:
            raise GilabError(f"it is not text in {encoding}: {error}") from None
        return content.decode("cp1252", errors="replace"), True


def _delimiter(lines: list[str], decimal: str | None) -> str:
    """The first that most of the last lines hold. A title may hold anything, so it has no say."""
    filled = [re.sub(r'"[^"]*"', "q", line).strip(" ") for line in lines if line.strip(" \t;,|")]
    last = filled[len(filled) // 2 :][-20:]
    for mark in "\t;|" if decimal == "," else "\t;|,":
        if 2 * sum(mark in line.rstrip(";") or line.count(mark) > 1 for line in last) > len(last):
            spaced = all(SPACED.fullmatch(line) and ", " not in line for line in last)
            return " " if mark == "," and spaced else mark
    return " "


def _table(lines: list[str], delimiter: str) -> Table:
    if delimiter == " " and not any('"' in line for line in lines):
        table = {number: split_at_spaces(line.rstrip("; ")) for number, line in enumerate(lines, 1)}
    else:
        reader = csv.reader(io.StringIO("\n".join(lines)), delimiter=delimiter, skipinitialspace=True)
        table = {}
        try:
            for row in reader:
                table[reader.line_num] = [cell.strip() for cell in row]
        except csv.Error as error:
            raise GilabError(f"line {reader.line_num}: {error}") from None
    return {number: row for number, row in table.items() if any(row)}


def _words(cell: str) -> list[str]:
    """The names in a cell that are too long to be symbols."""
    names = re.findall(r"(?<![\d.])[^\W\d_]{3,}", cell)
    return [name for name in names if name.lower() not in (*FUNCTIONS, *greeks, *MISSING, *INFINITE)]


def _heading_length(rows: list[list[str]]) -> int:
    def has_number(row: list[str]) -> bool:
        return any(NUMERIC.fullmatch(cell) or cell.lower() in MISSING for cell in row)

    def is_text(i: int) -> bool:
        """A word in a full row of numbers is a mistake, not a title, unless more text follows it."""
        short = sum(map(bool, rows[i])) != sum(map(bool, rows[-1]))
        return any(map(_words, rows[i])) and (short or not has_number(rows[i]) or not has_number(rows[i + 1]))

    length = 0
    while length < len(rows) - 1 and is_text(length):
        length += 1
    # Short names such as x, y1 or 2nd are a header over constants, and symbols otherwise.
    names = length
    while names < len(rows) - 1 and all(NAME.fullmatch(x) and not _is_constant(x) for x in rows[names]):
        names += 1
    if names > length and all(_is_constant(cell) for row in rows[names:] for cell in row if cell):
        return names
    by_pandas = rows[0] == ["", *map(str, range(len(rows[0]) - 1))] and len(rows) > 1 and rows[1][0] == "0"
    return length or int(by_pandas)


def _is_constant(cell: str) -> bool:
    names = re.findall(r"[^\W\d]\w*", re.sub(r"(?<=[\d.])(?:[eEdD][+-]?\d+|[ij]\b)", "", cell))
    return bool(cell) and all(
        name.lower() in (*FUNCTIONS, *MISSING, *INFINITE, "pi") or name in ("i", "I") for name in names
    )


def _skip_heading(table: Table, header: bool | int | None) -> list[str]:
    """Remove the title, the column names, a column of row names and empty columns at the edges."""
    numbers, notes = list(table), []
    if header is None:
        header = _heading_length(list(table.values()))
        notes = [
            f"Skipped line {n} as a title or header ({', '.join(filter(None, table[n])):.60})."
            for n in numbers[:header]
        ]
    names = table[numbers[header - 1]] if 0 < header <= len(numbers) else []
    for number in numbers[:header]:
        del table[number]
    rows = list(table.values())
    if len(names) > 1 and all(row[0] == str(i) and len(row) == len(names) + 1 for i, row in enumerate(rows, 1)):
        names = ["", *names]  # R numbers its rows, and leaves their heading out
    unnamed = len(names) > 1 and not names[0] and all(names[1:])
    if unnamed and all(len(row) == len(names) and row[0] for row in rows):
        notes.append("Skipped column 1 as row names, since it has no name in the header.")
        for row in rows:
            row[0] = ""
    used = [j for j in range(max(map(len, rows), default=0)) if any(j < len(row) and row[j] for row in rows)]
    if rows and len(names) == len(rows[0]):  # an empty column that has a name is a gap in the data
        used = sorted({*used, *(j for j, name in enumerate(names) if name and sum(map(bool, names)) > 1)})
    for row in rows:
        row[:] = row[used[0] : used[-1] + 1] if used else []
    return notes


def _check_cells(table: Table, guessed: bool) -> None:
    width = len(next(iter(table.values())))
    for number, row in table.items():
        if len(row) != width:
            raise GilabError(
                f"the rows are ragged: line {number} has {len(row)} entries, but the first has {width}"
            )
        for j, cell in enumerate(row, 1):
            place = f"line {number}, column {j}"
            if guessed and not cell.isascii():
                raise GilabError(
                    f'{place}: the file is not in UTF-8. Name its code page, as in encoding="cp1253".'
                )
            if _words(cell):
                raise GilabError(
                    f"{place}: {cell!r:.40} is a word, not a number. Remove it, or skip it with header."
                )
