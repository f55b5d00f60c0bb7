"""What one pass of each algorithm leaves behind."""

from __future__ import annotations

from collections.abc import Callable
from types import MappingProxyType
from typing import TYPE_CHECKING, TypeAlias

from gilab.matrices import Matrix
from gilab.matrices.printing import Printable
from gilab.matrices.text import as_text

if TYPE_CHECKING:
    import numpy as np
    import sympy as sp

Exported: TypeAlias = "sp.Matrix | np.ndarray"  # what the user gets, exactly or in floating point


class Quantity:
    """A value of a step. It becomes SymPy or NumPy only when asked for, as that costs more than the step."""

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, step: Step | None, owner: type) -> Exported:
        if step is None or self.name not in step.values:
            return None
        return step.values[self.name].export()


class Scalar(Quantity):
    def __get__(self, step: Step | None, owner: type) -> sp.Expr | complex:
        value = super().__get__(step, owner)
        return None if value is None else value[0, 0]


class Step(Printable):
    """Step `k`, counted from 1. A quantity that its branch does not define is None."""

    k: int
    independent: bool
    values: MappingProxyType[str, Matrix]
    X = Quantity()

    def __init__(self, k: int, independent: bool, **values: Matrix) -> None:
        vars(self).update(k=k, independent=independent, values=MappingProxyType(values))

    @property
    def branch(self) -> str:
        return "independent" if self.independent else "dependent"

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"a step is a record, so its {name} cannot be changed")

    def __reduce__(self) -> tuple[Callable[..., Step], tuple[object, ...]]:
        return _rebuilt, (type(self), self.k, self.independent, dict(self.values))

    def __repr__(self) -> str:
        branch = "" if isinstance(self, BorderingStep) else f", {self.branch}"
        values = (as_text(name, value) for name, value in self.values.items() if name != "w")
        return "\n".join([f"k = {self.k}{branch}", *values])


def _rebuilt(kind: type[Step], k: int, independent: bool, values: dict[str, Matrix]) -> Step:
    return kind(k, independent, **values)


class GrevilleStep(Step):
    d, c, b_star = Quantity(), Quantity(), Quantity()


class WangStep(Step):
    """`w` is N⁻¹ l, of which p is a part, and `numerator` is (d* N − l*) X."""

    d, c, w, p = Quantity(), Quantity(), Quantity(), Quantity()
    numerator, b_star = Quantity(), Quantity()
    delta = Scalar()


class LMStep(Step):
    """`w` is M⁻¹ m̃, `numerator` is q* M_k U and `denominator` is q* M_k q."""

    v, d, w, p = Quantity(), Quantity(), Quantity(), Quantity()
    q, U, numerator, b_star = Quantity(), Quantity(), Quantity(), Quantity()
    denominator = Scalar()


class BorderingStep(Step):
    """`X` is the inverse of the leading k×k block."""

    f, E = Quantity(), Quantity()
    g = Scalar()
