"""What a reader is told, and what it returns."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeVar

import sympy as sp

from gilab.core.errors import GilabError

Reading = tuple[sp.Matrix, list[str]]  # the matrix, and a sentence for each guess that was made
T = TypeVar("T")


class Stored(str):
    """A cell that a file holds as a number. The layout may look at its text, but only its `value` is read."""

    value: sp.Expr


class Several(GilabError):
    """The file holds several matrices, under these `names`."""

    names: list[str]


@dataclass(frozen=True)
class Options:
    header: bool | int | None = None
    delimiter: str | None = None
    decimal: str | None = None
    name: str | None = None
    typed: bool = False  # then a name is a symbol, unless it is plainly a label
    legacy: bool = False  # the file is in a code page that had to be guessed

    def __post_init__(self) -> None:
        lone = self.delimiter is None or (isinstance(self.delimiter, str) and len(self.delimiter) == 1)
        if self.decimal not in (None, ".", ",") or not lone or self.delimiter in ("\n", "\r", '"'):
            raise GilabError('decimal must be "." or ",", and delimiter a single character')
        if self.header is not None and not (isinstance(self.header, int) and self.header >= 0):
            raise GilabError(f"header must be True, False or a number of rows, not {self.header!r}")

    @property
    def told(self) -> bool:
        """Whether the caller has said anything about the layout."""
        return self.header is not None or bool(self.delimiter or self.decimal)

    def choose(self, found: Mapping[str, T], kind: str) -> T:
        if not found:
            raise GilabError(f"it holds no {kind} with numbers in it")
        if self.name is None and len(found) == 1:
            return next(iter(found.values()))
        if isinstance(self.name, str) and self.name in found:
            return found[self.name]
        names = ", ".join(list(found)[:30])
        if self.name is not None:
            others = f", only {names}" if names else ""  # a text's one variable may have no name
            raise GilabError(f"it has no {kind} named {self.name!r}{others}")
        way_out = "Give one of them alone." if self.typed else f'Pick one with name="{next(iter(found))}".'
        several = Several(f"it holds the {kind}s {names}. {way_out}")
        several.names = list(found)
        raise several
