"""The one error and the one warning that gilab raises."""

import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager


class GilabError(ValueError):
    """Input that gilab refuses. The message names the cause and the place."""


class AccuracyWarning(UserWarning):
    """A result that rests on floating-point numbers and is not to be trusted."""


@contextmanager
def located(place: str) -> Iterator[None]:
    """A refusal from inside the block begins with this place."""
    try:
        yield
    except GilabError as error:
        raise type(error)(f"{place}: {error}") from None


def brief(formula: object, most: int = 300) -> str:
    """A formula in a message. Python refuses to print a number of over 4,300 digits."""
    try:
        text = str(formula)
    except ValueError:
        return "a very long number"
    return text if len(text) <= most else f"{text[:most]}…"


def warn(message: str, category: type[Warning] = AccuracyWarning) -> None:
    """Warn, if there is a message, at the caller's own line, however deep in gilab the doubt arose."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("gilab."):
        frame, level = frame.f_back, level + 1
    if message:
        warnings.warn(message, category, stacklevel=level)
