"""What the stages of one reading share."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TypeVar

import sympy as sp

from gilab.errors import GilabError, warn

T = TypeVar("T")
MOST_NOTES = 12  # a large table may need the same kind of guess in every cell


@dataclass
class Reading:
    """One attempt at one text or file. The fields come in the order in which the stages set them."""

    # What the caller says:
    header: bool | int | None = None
    delimiter: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    name: str | None = None
    typed: bool = False  # then a name is a symbol, unless it is plainly a label
    answer: bool = False  # then (1,2) is two entries and not a negative number, and x(x-1) is a product
    mixed: bool = False  # 4 1/2 is one number, even where a space could part two
    # What the text shows:
    legacy: bool = False  # the file is in a code page that had to be guessed
    size: str = ""  # as a heading states it, such as 2×3
    scale: str = ""  # the factor that MATLAB prints over a matrix
    latex: bool = False
    julia: bool = False  # 2f3 is a number
    alphabet: bool = False  # i and j follow g and h, and so are symbols
    calculated: bool = False  # an entry has a fraction, a power or a function, and so is no float
    euler: dict[sp.Symbol, sp.Expr] = field(default_factory=dict)  # for e or E, once seen in e^x
    # What is reported:
    choices: tuple[str, ...] = ()  # the names of its matrices, if it holds several
    notes: dict[str, None] = field(default_factory=dict)  # a sentence for each guess, once and in order

    @property
    def told(self) -> bool:
        """Whether the caller has said anything about the layout."""
        return (self.header, self.delimiter, self.decimal) != (None, None, None)

    def note(self, guess: str) -> None:
        if len(self.notes) < MOST_NOTES:
            self.notes[guess] = None

    def announce(self, source: str = "") -> None:
        if self.notes and not self.answer:  # the reply to an answer shows how it was read
            warn(source + " ".join(self.notes), UserWarning)

    def choose(self, found: Mapping[str, T], kind: str) -> T:
        """The one that `name` picks, or else the only one."""
        for name, value in found.items():
            if name == self.name or (self.name is None and len(found) == 1):
                return value
        if not found:
            raise GilabError(f"it holds no {kind} with numbers in it")
        names = ", ".join(found)
        if self.name is not None:
            raise GilabError(f"it has no {kind} named {self.name!r}, only {names or 'one with no name':.300}")
        self.choices = tuple(found)
        way_out = "Give one of them alone." if self.typed else f'Pick one with name="{self.choices[0]}".'
        raise GilabError(f"it holds the {kind}s {names:.300}. {way_out}")
