"""A scene's formulas: choosing between them, and evaluating them in Python and in the browser."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import TypeAlias

import numpy as np
import sympy as sp
from sympy.logic.boolalg import Boolean

Formula: TypeAlias = sp.Expr | float
Point: TypeAlias = sp.Matrix | Sequence[Formula]
Condition: TypeAlias = Boolean | bool
Position = Mapping[sp.Symbol, Formula]  # values for some of a scene's variables
Values = Mapping[sp.Symbol, float | np.ndarray]

ALONG = sp.Symbol("along", real=True)  # runs from 0 to 1 along a curve


def vector(*entries: Formula) -> sp.Matrix:
    return sp.Matrix(entries)


def vanishes(*entries: Formula) -> Boolean:
    """Zero but for rounding. Handles move on a grid, so nothing comes this close by accident."""
    return sp.Add(*(entry**2 for entry in entries)) < 1e-18


def either(condition: Condition, then: Point, otherwise: Point) -> sp.Matrix:
    pairs = zip(then, otherwise, strict=True)
    return vector(*(sp.Piecewise((first, condition), (second, True)) for first, second in pairs))


def indicator(condition: Condition) -> Formula:
    return sp.Piecewise((1, condition), (0, True))


def pick(k: sp.Symbol, choices: Sequence[Formula]) -> Formula:
    """Choice number k, counted from 1."""
    return sp.Piecewise(*((choice, k <= j) for j, choice in enumerate(choices[:-1], 1)), (choices[-1], True))


def span(low: float, high: float, step: float) -> list[float]:
    """From low to high, both included."""
    return [round(low + i * step, 9) for i in range(round((high - low) / step) + 1)]


class Formulas:
    """Several formulas that are evaluated together."""

    def __init__(self, formulas: Iterable[Formula]) -> None:
        self.formulas = [sp.sympify(formula, strict=True) for formula in formulas]
        self.symbols = sorted(set().union(*(formula.free_symbols for formula in self.formulas)), key=str)

    def javascript(self) -> str:
        """The body of a function of `values`, which returns an array."""
        shared, results = sp.cse(self.formulas, sp.numbered_symbols("_"), order="none")
        lines = [f"const {{{', '.join(map(str, self.symbols))}}} = values;"]
        lines += [f"const {name} = {sp.jscode(formula)};" for name, formula in shared]
        return "".join(lines) + f"return [{', '.join(map(sp.jscode, results))}];"

    @cached_property
    def function(self) -> Callable[..., list[np.ndarray]]:
        return sp.lambdify(self.symbols, self.formulas, "numpy", cse=True, docstring_limit=0)

    def at(self, values: Values) -> np.ndarray:
        with np.errstate(all="ignore"):  # the branch not taken may divide by zero
            results = self.function(*(np.asarray(values[symbol], float) for symbol in self.symbols))
        return np.array(np.broadcast_arrays(*results), float)
