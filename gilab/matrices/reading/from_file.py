"""Read a matrix from a file. Its format is recognised by its content, and not by its name."""

import json
import re
from os import PathLike
from pathlib import Path

import sympy as sp

from gilab.errors import GilabError, located
from gilab.matrices import limits
from gilab.matrices.reading.format_binary import read_binary
from gilab.matrices.reading.from_text import read_text
from gilab.matrices.reading.options import Reading


def read_matrix(
    path: str | PathLike[str],
    *,
    header: bool | int | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    name: str | None = None,
) -> sp.Matrix:
    """A SymPy matrix from text or CSV, a workbook, or a file saved by NumPy, MATLAB, Octave or SciPy.

    A title, column names and row names are skipped, with a warning that says so. `header` overrides that: it is
    the number of rows to skip, not counting comments and empty rows. `name` picks one of several variables or
    sheets. The other options are needed only when a message asks for them.
    """
    if not isinstance(path, str | PathLike):
        raise GilabError(f"read_matrix takes a file's path, not {type(path).__name__}")
    is_a_mark = isinstance(delimiter, str) and re.fullmatch('[^\n\r"]', delimiter)
    if decimal not in (None, ".", ",") or not (delimiter is None or is_a_mark):
        raise GilabError('decimal must be "." or ",", and delimiter a single character')
    if header is not None and not (isinstance(header, int) and header >= 0):
        raise GilabError(f"header must be True, False or a number of rows, not {header!r}")
    try:
        with open(path, "rb") as file:
            content = file.read(limits.CHARACTERS + 1)
    except OSError as error:
        raise GilabError(f"cannot read {path}: {error.strerror}") from None
    except ValueError:
        raise GilabError(f"cannot read {path!r}: no file can have such a name") from None
    reading = Reading(header, delimiter, decimal, encoding, name)
    with located(Path(path).name):
        found = read_bytes(content, reading)
    if header is None and re.search("Skipped|was kept", " ".join(reading.notes)):
        reading.note("Set header to choose for yourself.")
    reading.announce(f"{Path(path).name}: ")
    return found


def read_bytes(content: bytes, reading: Reading) -> sp.Matrix:
    limits.require(len(content), limits.CHARACTERS, "the size of the file in bytes")
    if found := read_binary(content, reading):
        return found
    encoding = reading.encoding or json.detect_encoding(content)  # UTF-8, 16 or 32, by its mark or its zeros
    try:
        text = content.decode(encoding)
    except (ValueError, LookupError, TypeError) as error:
        if reading.encoding or encoding != "utf-8":
            raise GilabError(f"it is not text in {encoding}: {error}") from None
        text, reading.legacy = content.decode("cp1252", errors="replace"), True
    if "\0" in text:
        raise GilabError("this is a binary file of a kind that is not read. Save it as CSV.")
    return read_text(text, reading)
