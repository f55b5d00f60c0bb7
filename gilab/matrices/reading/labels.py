"""Tables of pandas are matched by their labels, or refused."""

from collections.abc import Sequence
from typing import Any

from gilab.errors import GilabError


def labels_of(value: Any) -> list[Any]:
    """One set for a Series, two for a DataFrame, and none for anything else."""
    return value.axes if hasattr(value, "iloc") else []


def is_numbered(labels: Any) -> bool:
    """Are these the 0, 1, 2, … that pandas supplies when it is given no labels?"""
    return type(labels).__name__ == "RangeIndex" and labels.start == 0 and labels.step == 1


def aligned(table: Any, wanted: Sequence[Any], both: str) -> Any:
    """The table with its rows, and then its columns, in the order of the `wanted` labels."""
    for axis, (own, other) in enumerate(zip(labels_of(table), wanted, strict=False)):
        if own.equals(other):
            continue
        own, other = own.to_flat_index(), other.to_flat_index()  # they may differ in their number of levels
        repeated = [*own[own.duplicated()], *other[other.duplicated()]]
        unshared = [*own.difference(other, sort=False), *other.difference(own, sort=False)]
        if not repeated and not unshared:
            table = table.take(own.get_indexer(other), axis=axis)
        elif not is_numbered(own) and not is_numbered(other):
            fault = f"only one has {unshared!s:.80}" if unshared else f"{repeated!s:.80} is repeated"
            raise GilabError(f"the labels of {both} do not match: {fault}. To go by position, use .to_numpy().")
    return table


def aligned_weight(name: str, W: Any, wanted: list[Any]) -> Any:
    """A square weight's rows and columns share one set of labels, and so are put in one order."""
    if labels_of(W) and W.shape == (len(W), len(W)):
        W = aligned(W, [W.index, W.index], f"{name}’s rows and columns")
        labels = W.columns if is_numbered(W.index) else W.index
        W = W.set_axis(labels).set_axis(labels, axis=1)
    return aligned(W, 2 * wanted, f"{name} and A")
