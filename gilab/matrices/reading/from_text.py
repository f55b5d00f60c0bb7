"""A matrix from text, whether it was typed, pasted, read from a file or uploaded."""

import re
from contextlib import suppress

import sympy as sp

from gilab.errors import GilabError
from gilab.matrices import limits
from gilab.matrices.reading.grammar_entry import entry
from gilab.matrices.reading.grammar_matrix import grid, literal
from gilab.matrices.reading.layout_decimals import note_parted_number
from gilab.matrices.reading.layout_printout import without_trimmings
from gilab.matrices.reading.layout_table import table_in
from gilab.matrices.reading.options import Reading
from gilab.matrices.reading.tokenizer import unified

LOOKALIKES = [  # a symbol, what suggests that another program's constant was meant, and how to write that
    ("[eE]", r"[\[{(^*/]", "Euler’s number, write exp(1)"),
    (r"[ij]\d+", r"[-+] ?[ij]\d", "an imaginary number, write 4j in place of j4"),
    (r"[dDf]\d*", r"\d\.?[dDf][+-]?\d", "a power of ten, write 1e-3 in place of 1d-3"),
    ("L", r"\b1L\b", "R’s whole numbers, leave it out"),
]


def matrix(text: str) -> sp.Matrix:
    """A SymPy matrix from a grid, from LaTeX, or from what another program prints or takes.

    The text is never run as code, and decimals are read exactly. What has two readings is refused, or a warning
    says how it was read.

    >>> matrix("[1 -2; x^2 0.1]")
    Matrix([
    [   1,   -2],
    [x**2, 1/10]])
    """
    if not isinstance(text, str):
        raise GilabError(f"matrix reads text, not {type(text).__name__}")
    reading = Reading(typed=True)
    found = read_text(text, reading)
    reading.announce()
    return found


def read_text(text: str, reading: Reading) -> sp.Matrix:
    limits.require(len(text), limits.CHARACTERS, "the length of the text")
    text = "\n".join(unified(text).splitlines())
    text = re.sub(" {200,}", " " * 200, text)  # patterns are slow on a longer gap, which says no more
    limits.require(text.count("\n"), limits.LINES, "the number of lines")
    if re.match(r"(?i)\s*%%MatrixMarket", text):
        from gilab.matrices.reading.format_text import matrix_market

        return matrix_market(text)
    if re.search(r"(?m)^[#%] name: .*\n[#%] type: ", text):
        from gilab.matrices.reading.format_text import octave

        return octave(text, reading)
    _require_few_entries(text)
    found = _matrix_in(without_trimmings(text, reading), reading)
    size = "{}×{}".format(*found.shape)
    if reading.size not in ("", size):
        raise GilabError(f"its heading says {reading.size}, but {size} entries follow")
    names = sorted(map(str, found.free_symbols))
    for symbol, cue, advice in LOOKALIKES:
        for name in names:
            is_one_of_a_run = name == "e" and ("d" in names or "f" in names)
            if re.fullmatch(symbol, name) and re.search(cue, text) and not is_one_of_a_run:
                reading.note(f"{name} is read as a symbol; for {advice}.")
    return found * entry(reading.scale, reading) if reading.scale else found


def _require_few_entries(text: str) -> None:
    """A rough count, since parsing takes far longer. A comma may be a decimal one, so it is counted apart."""
    pieces = re.split(r"[\s;&|]+", text.strip(), maxsplit=limits.TEXT_ENTRIES)
    limits.require(max(len(pieces), text.count(",")), limits.TEXT_ENTRIES, "the number of entries")
    longest = max(map(len, text.replace(",", " ").split()), default=0)
    limits.require(longest, limits.FORMULA_CHARACTERS, "the length of the entry")


def _matrix_in(text: str, reading: Reading) -> sp.Matrix:
    """Brackets make a literal. Without them, typed text is a grid if it can be, and a file is a table."""
    if not reading.header and (found := literal(text, reading)):
        note_parted_number(text, reading)
        return found
    if reading.typed and not reading.told and not re.search("[\n\t]", text.strip()):
        return grid(text, reading)
    table = table_in(text, reading)
    if not table.is_a_grid():
        return table.read()
    try:
        return grid(text, reading)
    except GilabError:
        with suppress(GilabError):  # if it is no table either, the grid's refusal says more
            return table.read()
        raise
