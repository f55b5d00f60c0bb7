"""The one error and the one warning that gilab raises."""

import sys
import warnings


class GilabError(ValueError):
    """Input that gilab refuses. The message names the cause and the place."""


class AccuracyWarning(UserWarning):
    """A result that rests on floating-point numbers and is not to be trusted."""


def warn(message: str, category: type[Warning] = AccuracyWarning) -> None:
    """Warn at the caller's own line, however deep in gilab the doubt arose."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__package__", "") in _PACKAGES:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


_PACKAGES = ("gilab", "gilab.arithmetic", "gilab.reading")
