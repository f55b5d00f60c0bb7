"""Read a matrix from a file. Its format is recognised by its content, and not by its name."""

import codecs
import os
import re
from dataclasses import replace
from pathlib import Path

import sympy as sp

from gilab.core import limits
from gilab.core.errors import GilabError, warn
from gilab.core.reading.format_binary import BINARY_FORMATS, REFUSED_FORMATS
from gilab.core.reading.from_text import read_text
from gilab.core.reading.options import Options, Reading

MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}


def read_matrix(
    path: str | os.PathLike[str],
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
    if not isinstance(path, str | os.PathLike):
        raise GilabError(f"read_matrix takes a file's path, not {type(path).__name__}")
    try:
        with Path(path).open("rb") as file:
            content = file.read(limits.CHARACTERS + 1)
        found, notes = read_bytes(content, Options(header, delimiter, decimal, name), encoding)
    except OSError as error:
        raise GilabError(f"cannot read {path}: {error.strerror}") from None
    except GilabError as error:
        raise GilabError(f"{Path(path).name}: {error}") from None
    if notes:
        warn(f"{Path(path).name}: {' '.join(notes)}", UserWarning)
    return found


def read_bytes(content: bytes, options: Options, encoding: str | None = None) -> Reading:
    limits.require(len(content), limits.CHARACTERS, "the size of the file in bytes")
    for start, reader in BINARY_FORMATS.items():
        if re.match(start, content, re.S):
            return reader(content, options)
    for start, refusal in REFUSED_FORMATS.items():
        if re.match(start, content):
            raise GilabError(refusal)
    if not encoding:
        encoding = _wide_or_marked_encoding(content)
    try:
        text = content.decode(encoding) if encoding else content.decode()
    except (UnicodeError, LookupError) as error:
        if encoding:
            raise GilabError(f"it is not text in {encoding}: {error}") from None
        text, options = content.decode("cp1252", errors="replace"), replace(options, legacy=True)
    return read_text(text, options)


def _wide_or_marked_encoding(content: bytes) -> str | None:
    """By the byte order mark, or else by the zero bytes of UTF-16."""
    for mark, encoding in MARKS.items():
        if content.startswith(mark):
            return encoding
    if b"\0\0\0" in content:
        raise GilabError("this is a binary file of a kind that is not read. Save it as CSV.")
    if b"\0" in content:
        return "utf-16-be" if content[::2].count(0) > content[1::2].count(0) else "utf-16-le"
    return None
