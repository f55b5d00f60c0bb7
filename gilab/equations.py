"""Test a candidate inverse against Penrose's four equations, with weights."""

from decimal import Decimal
from functools import cached_property

from gilab.errors import GilabError
from gilab.matrices import Matrix, limits
from gilab.matrices.reading.arguments import Problem
from gilab.runs import Run
from gilab.steps import Exported

# The digits to which X is set beside the true inverse. The last three of those may be noise.
EXACT_DIGITS, DOUBLE_DIGITS, SINGLE_DIGITS, NOISY_DIGITS = 25, 15, 6, 3


class PenroseCheck:
    """`residuals` and `satisfied`, each by "1", "2", "3M" and "4N". `holds` is true if all four are."""

    def __init__(self, given: Problem) -> None:
        self.problem, arithmetic = given, given.arithmetic
        A, X = given.A, arithmetic.matrices["X"]
        side = max(A.shape)
        most = limits.EXACT_STEP_ENTRIES if arithmetic.exact else limits.FLOAT_ENTRIES
        limits.require(side * side, most, f"the number of entries in the {side}×{side} residual")
        XA, MAX = X @ A, given.M @ A @ X
        NXA = given.N @ XA
        sides = {"1": (A @ XA, A), "2": (XA @ X, X), "3M": (MAX.H, MAX), "4N": (NXA.H, NXA)}
        self.values = {name: left - right for name, (left, right) in sides.items()}
        # The allowance comes from A alone: a wild X must not be able to excuse itself.
        allowed = arithmetic.allowed_residual(given.M, given.N)
        self.satisfied = {name: self.values[name].relative_to(*sides[name]) <= allowed for name in sides}
        self.holds = all(self.satisfied.values())
        self.warning = arithmetic.doubt()
        if not self.holds:
            arithmetic.keep()  # `rounding` looks at the matrices later

    @cached_property
    def rounding(self) -> str:
        """A sentence if X fails only because it is the true inverse copied to a few digits, or else ""."""
        given, arithmetic = self.problem, self.problem.arithmetic
        if self.holds or not arithmetic.numeric:
            return ""
        digits = EXACT_DIGITS if arithmetic.exact else DOUBLE_DIGITS
        # Later digits of a float are noise, so a float32 0.333 must not count as 0.333000004.
        single = getattr(arithmetic, "precision", {}).get("X", 0) > 1e-10
        try:
            inverse, _ = arithmetic.pinv(given.A, given.M, given.N)
            if inverse is None:
                inverse = Run("wang", given).steps[-1].values["X"]
            true = _decimals(inverse, digits)
        except GilabError:  # the inverse is too large to find, so nothing is claimed
            return ""
        copy = _decimals(arithmetic.matrices["X"], SINGLE_DIGITS if single else digits)
        noise = max(map(abs, true)) / 10 ** (digits - NOISY_DIGITS)
        gap = max(abs(x - t) for x, t in zip(copy, true, strict=True))
        how = _how_copied(copy, true, noise)
        if not how or gap <= noise:
            return ""
        return f"X fails only by rounding: it is the inverse {how}, and is off by up to {gap:.1e}."

    @property
    def residuals(self) -> dict[str, Exported]:
        """The left side of each equation minus its right side."""
        return {name: residual.export() for name, residual in self.values.items()}

    def __bool__(self) -> bool:
        return self.holds


def _decimals(matrix: Matrix, digits: int) -> list[Decimal]:
    """The real and imaginary parts of the entries, to so many digits and without trailing zeros."""
    entries = matrix.export()
    if hasattr(entries, "evalf"):
        parts = [str(part) for x in entries.evalf(digits) for part in x.as_real_imag()]
    else:
        parts = [f"{part:.{digits}g}" for x in entries.flat for part in (x.real, x.imag)]
    return [Decimal(part).normalize() for part in parts]


def _how_copied(copy: list[Decimal], true: list[Decimal], noise: Decimal) -> str:
    """The one rule, if there is any, that turns every true number into its copy."""
    digits = max(len(x.as_tuple().digits) for x in copy)
    places = max(len(x.as_tuple().digits) - 1 - x.adjusted() for x in copy)
    rules = {}  # for each, what a 1 in the last place of every number is worth
    # A single digit is too little to tell a copy from a wrong answer that happens to be near.
    if places > 1 or (places == 1 and digits > 1):
        rules[f"{places} decimal{'s' if places > 1 else ''}"] = [Decimal(10) ** -places] * len(copy)
    if digits > 1:
        units = [Decimal(10) ** (t.adjusted() + 1 - digits) if abs(t) > noise else 2 * noise for t in true]
        rules[f"{digits} significant digits"] = units
    for rule, units in rules.items():
        numbers = list(zip(copy, true, units, strict=True))
        if all(abs(x - t) <= unit / 2 + noise for x, t, unit in numbers):
            return f"rounded to {rule}"
        if all(abs(x) <= abs(t) + noise and abs(x - t) <= unit - noise for x, t, unit in numbers):
            return f"cut off after {rule}"
    return ""
