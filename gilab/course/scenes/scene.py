"""A scene: its variables, its panels, and the numbers and words that change."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import sympy as sp

from gilab.course.scenes.expressions import Condition, Formula, Point, indicator
from gilab.course.scenes.panel import Panel

BLANK = re.compile(r"⟦(\d+)⟧")  # stands in a text for one of the scene's blanks
MATRIX = re.compile("⟪(.*?)⟫")  # stands for a matrix: its columns, parted by bars
FLOW_STEPS = 32


@dataclass
class Variable:
    start: float
    values: Sequence[float]  # ascending
    slider: str  # its label, if it has one


@dataclass
class Blank:
    """A number to so many decimals; or, if there are `words`, the one that the number picks."""

    formula: Formula
    decimals: int = 0
    words: Sequence[str] = ()


class Scene:
    def __init__(self) -> None:
        self.variables: dict[sp.Symbol, Variable] = {}
        self.panels: list[Panel] = []
        self.blanks: list[Blank] = []
        self.notes: list[str] = []
        self.allowed: Condition = True
        # Each of these stands for how far a quantity gets from 0, at its rate, in one unit of time.
        self.rates: dict[sp.Symbol, Formula] = {}

    def variable(self, name: str, start: float, values: Sequence[float], slider: str = "") -> sp.Symbol:
        """A number that a handle moves through `values`, or a slider if it has no place in the picture."""
        symbol = sp.Symbol(name, real=True)
        self.variables[symbol] = Variable(start, values, slider)
        return symbol

    def add(self, panel: Panel) -> Panel:
        self.panels.append(panel)
        return panel

    def require(self, condition: Condition) -> None:
        """No handle may go where this is false."""
        self.allowed = sp.And(self.allowed, condition)

    def say(self, *notes: str) -> None:
        """Lines of words and numbers that go with the whole scene."""
        self.notes += notes

    def number(self, formula: Formula, decimals: int = 2) -> str:
        """Text that follows the formula's value. Like `words`, it goes in an f-string, outside any $TeX$."""
        return self._blank(Blank(formula, decimals))

    def numbers(self, point: Point) -> str:
        return f"({', '.join(map(self.number, point))})"

    def matrix(self, matrix: sp.Matrix) -> str:
        columns = (" ".join(map(self.number, column)) for column in matrix.T.tolist())
        return f"⟪{'|'.join(columns)}⟫"

    def words(self, condition: Condition, then: str, otherwise: str = "") -> str:
        return self._blank(Blank(indicator(condition), words=(otherwise, then)))

    def _blank(self, blank: Blank) -> str:
        self.blanks.append(blank)
        return f"⟦{len(self.blanks) - 1}⟧"
