"""A scene's formulas: choosing between them, and writing them for the browser."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TypeAlias

import sympy as sp
from sympy.logic.boolalg import Boolean

Formula: TypeAlias = sp.Expr | float
Point: TypeAlias = sp.Matrix | Sequence[Formula]
Condition: TypeAlias = Boolean | bool
Position = Mapping[sp.Symbol, Formula]  # values for some of a scene's variables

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


def javascript(formulas: Iterable[Formula]) -> str:
    """The body of a function of `values`, which returns an array."""
    together = sp.Tuple(*(sp.sympify(formula, strict=True) for formula in formulas))
    names = sorted(map(str, together.free_symbols))
    shared, results = sp.cse(list(together), sp.numbered_symbols("_"), order="none")
    lines = [f"const {{{', '.join(names)}}} = values;"]
    lines += [f"const {name} = {sp.jscode(formula)};" for name, formula in shared]
    return "".join(lines) + f"return [{', '.join(map(sp.jscode, results))}];"
