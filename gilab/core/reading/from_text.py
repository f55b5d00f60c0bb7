"""A matrix from text, whether it was typed, pasted, read from a file or uploaded."""

import re
from contextlib import suppress
from dataclasses import replace

import sympy as sp

from gilab.core import limits
from gilab.core.errors import GilabError, warn
from gilab.core.reading import format_text, layout_printout, layout_table
from gilab.core.reading.grammar_entry import Notation
from gilab.core.reading.grammar_matrix import grid, literal
from gilab.core.reading.options import Options, Reading
from gilab.core.reading.tokenizer import unified

END_OF_FILE = "\x1a"  # as DOS marked it
THOUSANDS = re.compile(r"\s*-?[1-9]\d{0,2}(,\d{3})+(\.\d+)?\s*")  # a lone 1,234
LOOKALIKES = {  # a symbol, what suggests that another program's constant was meant, and how to write that
    "[eE]": (r"[\[{(^*/]", "Euler’s number, write exp(1)"),
    "eps": (r"\[", "MATLAB’s constant, write 2^-52"),
    r"[dDf]\d*": (r"\d\.?[dDf][+-]?\d", "a power of ten, write 1e-3 in place of 1d-3"),
    "L": (r"\b1L\b", "R’s whole numbers, leave it out"),
}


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
    found, notes = read_text(text, Options(typed=True))
    warn(" ".join(notes), UserWarning)
    return found


def read_text(text: str, options: Options, notation: Notation | None = None) -> Reading:
    limits.require(len(text), limits.CHARACTERS, "the length of the text")
    text = "\n".join(unified(text).replace(END_OF_FILE, "").splitlines())
    limits.require(text.count("\n"), limits.LINES, "the number of lines")
    if notation is None:
        notation = Notation()
    for sign, reader in format_text.TEXT_FORMATS:
        if sign.search(text):
            return reader(text, options)
    page = layout_printout.Page(text, options, notation.notes)
    found = _matrix_in(page.text, replace(options, typed=options.typed or page.named), notation)
    if len(found) > 1 and THOUSANDS.fullmatch(text) and not options.told:
        notation.notes.append(f"The commas are read as parting {len(found)} entries, and not thousands.")
    names = {str(symbol) for symbol in found.free_symbols}
    if names & {"d", "f"}:  # then e is one of a run of letters
        names.discard("e")
    for symbol, (cue, advice) in LOOKALIKES.items():
        for name in sorted(names):
            if re.fullmatch(symbol, name) and re.search(cue, text):
                notation.notes.append(f"{name} is read as a symbol. For {advice}.")
    return page.finished(found), list(dict.fromkeys(notation.notes))


def _matrix_in(text: str, options: Options, notation: Notation) -> sp.Matrix:
    """Brackets make a literal. Without them, typed text is a grid if it can be, and a file is a table."""
    found = None if options.header else literal(text, notation)
    if found is not None:
        return found
    if options.typed and not options.told and not re.search("[\n\t]", text.strip()):
        return grid(text, notation)
    table = layout_table.table_in(text, options)
    if not table.is_a_grid():
        return table.read(notation)
    try:
        found = grid(text, notation)
    except GilabError:
        with suppress(GilabError):  # if it is no table either, the grid's refusal says more
            return table.read(notation)
        raise
    notation.notes += table.doubts
    return found
