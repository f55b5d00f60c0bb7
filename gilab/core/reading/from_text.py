"""A matrix from text, whether it was typed, pasted, read from a file or uploaded."""

import re
from dataclasses import replace

import sympy as sp

from gilab.core import limits
from gilab.core.errors import GilabError, warn
from gilab.core.reading import format_text, layout_printout, layout_table
from gilab.core.reading.grammar_entry import normalise
from gilab.core.reading.grammar_matrix import from_cells, grid, is_literal, literal
from gilab.core.reading.options import Options, Reading

LOOKALIKES = {  # a symbol, what suggests that another program's constant was meant, and how to write that
    "E": (r"Matrix\(|exp\(|\{\{", "Euler’s number, write exp(1)"),
    "eps": (r"\[", "MATLAB’s constant, write 2^-52"),
    "d": (r"(?:\b1|\.\d*)d[+-]\d", "a power of ten, write 1e-3 in place of 1d-3"),
    "L": (r"\b1L\b", "R’s whole numbers, leave it out"),
}


def matrix(text: str) -> sp.Matrix:
    """A SymPy matrix from a grid, from LaTeX, or from what another program prints or takes.

    The text is never run as code, and decimals are read exactly. If labels are skipped, a warning says so.

    >>> matrix("[1 -2; x^2 0.1]")
    Matrix([
    [   1,   -2],
    [x**2, 1/10]])
    """
    if not isinstance(text, str):
        raise GilabError(f"matrix reads text, not {type(text).__name__}")
    limits.require(len(text), limits.CHARACTERS, "the length of the text")
    found, notes = read_text(text, Options(typed=True))
    warn(" ".join(notes), UserWarning)
    return found


def read_text(text: str, options: Options) -> Reading:
    text = "\n".join(normalise(layout_printout.with_plain_constants(text)).replace("\x1a", "").splitlines())
    for sign, reader in format_text.TEXT_FORMATS:
        if sign.search(text):
            return reader(text, options)
    page = layout_printout.Page(options.choose(layout_printout.variables(text), "variable"))
    found, notes = _entries(page.text, replace(options, typed=True) if page.named else options)
    for name, (cue, advice) in LOOKALIKES.items():
        if re.search(cue, text) and name in text and sp.Symbol(name) in found.free_symbols:
            notes.append(f"{name} is read as a symbol. For {advice}.")
    return page.finished(found), notes


def _entries(text: str, options: Options) -> Reading:
    """Typed text is a grid, unless it has labels. A file is a table, unless only a grid makes sense of it."""
    if is_literal(text) and not options.header:
        return literal(text), []
    told = options.header is not None or options.delimiter or options.decimal
    if options.typed and not told and "\n" not in text.strip():
        return from_cells(grid(text)), []
    table = layout_table.from_text(text, options)
    if table.is_a_grid():
        return from_cells(grid(text)), []
    readers = [table.read, lambda: (from_cells(grid(text)), table.doubts)]
    first, second = readers[::-1] if options.typed and not (table.labelled or told) else readers
    try:
        return first()
    except GilabError as refusal:
        if first is readers[0] and not table.may_be_a_grid():
            raise
        try:
            return second()
        except GilabError:
            raise refusal from None
