"""Turn a fraction of ring elements back into the shortest SymPy formula that is cheap to find."""

from collections.abc import Iterator
from functools import lru_cache

import sympy as sp
from flint import fmpq, fmpz, fmpz_mpoly_ctx, fmpz_poly
from sympy.simplify.fu import TR8

from gilab.matrices.letters import SINE_AND_COSINE
from gilab.matrices.ring import Element, Ring

# Beyond so many terms, a step is too slow or no longer makes a formula easier to read.
FACTORED_IN_ONE_SYMBOL, FACTORED_ABOVE, FACTORED_BELOW = 6, 40, 2000
CANCELLED_IN_ONE_LETTER, CANCELLED_IN_SEVERAL = 40, 12
COMBINED = 400
CANCELLED_DEGREE = 8
SPARE_TERMS = 4  # that factors may have, beyond those of their product

_cancelled = lru_cache(sp.cancel)  # it is slow, and a display asks for the same entries again and again


def to_sympy(ring: Ring, top: Element, bottom: Element) -> sp.Expr:
    if isinstance(top, fmpz):
        number = fmpq(top, bottom)
        return sp.Rational.from_coprime_ints(int(number.p), int(number.q))
    shared = top.gcd(bottom)
    lowest = top // shared, bottom // shared
    if any(g.curvature for g in ring.letters):
        options = [_in_sines_and_cosines(ring, *lowest)]
        # Cancelling half of sin θ = 2 sin(θ/2) cos(θ/2) makes a formula longer, so the uncancelled one may win.
        if any(g.curvature and max(x.degrees()[i] for x in lowest) % 2 for i, g in enumerate(ring.letters)):
            options.append(_in_sines_and_cosines(ring, top, bottom))
        return min(options, key=sp.count_ops)
    if _may_hide_a_factor(ring, *lowest):
        letters = [g.meaning if i in ring.numeric_roots else g.symbol for i, g in enumerate(ring.letters)]
        above, below = (ring.expression(x, letters) for x in lowest)
        return _cancelled(above / below, extension=True).xreplace({g.symbol: g.meaning for g in ring.letters})
    return _factored_quotient(ring, *lowest, [g.meaning for g in ring.letters])


def _may_hide_a_factor(ring: Ring, top: Element, bottom: Element) -> bool:
    """Clearing √2 or i from a denominator can bring in a common factor that only SymPy sees, and slowly."""
    if not ring.numeric_roots or ring.circle:
        return False
    longest = (
        CANCELLED_IN_ONE_LETTER if len(ring.letters) - len(ring.numeric_roots) == 1 else CANCELLED_IN_SEVERAL
    )
    if len(top) + len(bottom) >= longest or not 0 < bottom.total_degree() <= CANCELLED_DEGREE:
        return False
    norm = ring.reduce(top * ring.cofactor(top))
    return not norm.gcd(bottom).is_constant()


def _factored_quotient(ring: Ring, top: Element, bottom: Element, meanings: list[sp.Expr]) -> sp.Expr:
    key, longest = str(bottom), FACTORED_IN_ONE_SYMBOL if isinstance(top, fmpz_poly) else FACTORED_ABOVE
    if key not in ring.factored:
        ring.factored[key] = [1 / factor for factor in _factors(ring, bottom, meanings, FACTORED_BELOW)]
    return sp.Mul(*_factors(ring, top, meanings, longest), *ring.factored[key])


def _factors(ring: Ring, x: Element, meanings: list[sp.Expr], longest: int) -> list[sp.Expr]:
    if len(x) > longest:
        return [ring.expression(x, meanings)]
    content, factors = ring.factor(x)
    in_one_symbol = isinstance(x, fmpz_poly)
    if in_one_symbol and sum(len(ring.terms(f)) for f, _ in factors) > len(ring.terms(x)) + SPARE_TERMS:
        factors = [(x // content, 1)]  # 1 + x² + ... + x¹² is shorter than its factors
    found = []
    for factor, power in factors:
        mostly_negative = 2 * sum(n < 0 for _, n in ring.terms(factor)) > len(factor)
        if mostly_negative and not in_one_symbol and not ring.circle:
            factor, content = -factor, content * (-1) ** int(power)
        formula = ring.expression(factor, meanings)
        if any(g.curvature == 1 for g in ring.letters) and 1 < len(factor) < COMBINED:
            formula = _in_combined_angles(formula)
        found.append(formula ** int(power))
    return [sp.Integer(int(content)), *found]


@lru_cache  # as for `_cancelled`
def _in_combined_angles(formula: sp.Expr) -> sp.Expr:
    """As a sum of sines and cosines of combined angles, if that has fewer terms."""
    combined = formula
    for _ in range(3):  # each pass halves the powers
        combined = sp.expand(TR8(combined), power_exp=False, log=False)
    return combined if len(sp.Add.make_args(combined)) < len(formula.args) else formula


def _in_sines_and_cosines(ring: Ring, top: Element, bottom: Element) -> sp.Expr:
    """Undo t = tan(θ/2). The sine takes the place of t, and the cosine a new place after all the letters."""
    n = len(ring.letters)
    context = fmpz_mpoly_ctx.get(("g", 2 * n), "lex")
    letters = context.gens()
    pair = [x.compose(*letters[:n], ctx=context) for x in (top, bottom)]
    meanings = [g.meaning for g in ring.letters] * 2
    for i, g in enumerate(ring.letters):
        if g.curvature:
            sine, cosine = SINE_AND_COSINE[g.curvature]
            meanings[i], meanings[n + i] = sine(g.angle), cosine(g.angle)
            t, degree = letters[i], max(int(x.degrees()[i]) for x in pair)
            # An odd degree needs one more factor above and below; any will do, so take the neatest.
            paddings = (1, t, 1 + t, 1 - t) if degree % 2 else (1,)
            options = [
                [_double_angle(x * padding, i, n + i, (degree + 1) // 2, g.curvature) for x in pair]
                for padding in paddings
            ]
            pair = min(options, key=lambda option: sum(map(len, option)))
    top, bottom = pair
    shared = top.gcd(bottom)
    return _factored_quotient(ring, top // shared, bottom // shared, meanings)


def _double_angle(x: Element, sine: int, cosine: int, d: int, curvature: int) -> Element:
    """x (1 + cos θ)ᵈ, where t² (1 + cos θ) = 1 − cos θ and t (1 + cos θ) = sin θ."""
    s, c = x.context().gen(sine), x.context().gen(cosine)
    total = x * 0
    for j, coefficient in enumerate(_coefficients(x, sine)):
        t_squared = (curvature - curvature * c) ** (j // 2)
        total += coefficient * s ** (j % 2) * t_squared * (1 + c) ** (d - (j + 1) // 2)
    in_sines = x * 0
    for j, coefficient in enumerate(_coefficients(total, cosine)):
        in_sines += coefficient * c ** (j % 2) * (1 - curvature * s * s) ** (j // 2)
    return min(total, in_sines, key=len)


def _coefficients(x: Element, letter: int) -> Iterator[Element]:
    """Of the powers of one letter, from the lowest up."""
    while x:
        coefficient = x.subs({letter: 0})
        yield coefficient
        x = (x - coefficient) // x.context().gen(letter)
