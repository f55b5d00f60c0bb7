"""What one pass of each algorithm leaves behind."""

from __future__ import annotations

from collections.abc import Callable
from types import MappingProxyType
from typing import Any

from gilab.core import limits
from gilab.core.arithmetic import Matrix


class Quantity:
    """A value of a step. It becomes SymPy or NumPy only when asked for, as that costs more than the step."""

    def __init__(self, scalar: bool = False) -> None:
        self.scalar = scalar

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, step: Step | None, owner: type) -> Any:
        if step is None:
            return self
        if self.name not in step.values:
            return None
        value = step.values[self.name].export()
        return value[0, 0] if self.scalar else value


class Step:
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

    d, c, w, p, numerator, b_star = (Quantity() for _ in range(6))
    delta = Quantity(scalar=True)


class LMStep(Step):
    """`w` is M⁻¹ m̃, `numerator` is q* M_k U and `denominator` is q* M_k q."""

    v, d, w, p, q, U, numerator, b_star = (Quantity() for _ in range(8))
    denominator = Quantity(scalar=True)


class BorderingStep(Step):
    """`X` is the inverse of the leading k×k block."""

    f, E = Quantity(), Quantity()
    g = Quantity(scalar=True)


def as_text(name: str, value: Matrix) -> str:
    m, n = value.shape
    if max(m, n) > limits.SHOWN or value.bulk() * n > limits.SHOWN_CHARACTERS:
        return f"  {name} = ({m}×{n}, too large to print here)"
    entries = value.export().tolist()
    rows = [[f"{x:.6g}" if isinstance(x, float | complex) else str(x) for x in row] for row in entries]
    if n == 1:
        return f"  {name} = " + (rows[0][0] if m == 1 else f"column({', '.join(row[0] for row in rows)})")
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ("[" + "  ".join(map(str.rjust, row, widths)) + "]" for row in rows)
    return f"  {name} = " + f"\n{' ' * (len(name) + 5)}".join(lines)
