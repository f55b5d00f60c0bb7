"""Tell an inverse that was copied to a few digits from one that is wrong."""

from decimal import Decimal

from gilab.matrices import Arithmetic, Matrix

# The digits to which X is set beside the true inverse. The last three of those may be noise.
EXACT_DIGITS, DOUBLE_DIGITS, SINGLE_DIGITS, NOISY_DIGITS = 25, 15, 6, 3


def how_rounded(inverse: Matrix, arithmetic: Arithmetic) -> str:
    """A sentence if the arithmetic's X is this inverse, rounded or cut off, or else ""."""
    digits = EXACT_DIGITS if arithmetic.exact else DOUBLE_DIGITS
    # Later digits of a float are noise, so a float32 0.333 must not count as 0.333000004.
    single = getattr(arithmetic, "precision", {}).get("X", 0) > 1e-10
    true = _decimals(inverse, digits)
    copy = _decimals(arithmetic.matrices["X"], SINGLE_DIGITS if single else digits)
    noise = max(map(abs, true)) / 10 ** (digits - NOISY_DIGITS)
    gap = max(abs(x - t) for x, t in zip(copy, true, strict=True))
    how = _how_copied(copy, true, noise)
    if not how or gap <= noise:
        return ""
    return f"X fails only by rounding: it is the inverse {how}, and is off by up to {gap:.1e}."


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
