"""Turn a fraction of ring elements back into the shortest SymPy formula that is cheap to find."""

from collections import Counter
from collections.abc import Iterator
from math import prod

import sympy as sp
from flint import fmpq, fmpz, fmpz_mpoly_ctx, fmpz_poly

from gilab.core.arithmetic.ring import Element, Ring

SHORT = 40  # terms; a longer numerator is no easier to read for being factored


def formula(ring: Ring, top: Element, bottom: Element) -> sp.Expr:
    if not top:
        return sp.S.Zero
    if isinstance(top, fmpz):
        number = fmpq(top, bottom)
        return sp.Rational.from_coprime_ints(int(number.p), int(number.q))
    shared = top.gcd(bottom)
    lowest = top // shared, bottom // shared
    if any(g.curvature for g in ring.letters):
        # Cancelling half of sin θ = 2 sin(θ/2) cos(θ/2) makes a formula longer, so the uncancelled one may win.
        odd = any(g.curvature and max(x.degrees()[i] for x in lowest) % 2 for i, g in enumerate(ring.letters))
        options = [lowest, (top, bottom)][: 1 + odd]
        return min((_quotient(ring, *_in_sines_and_cosines(ring, *pair)) for pair in options), key=sp.count_ops)
    top, bottom = lowest
    # SymPy's own cancelling is slow in several letters.
    affordable = len(top) + len(bottom) < (SHORT if len(ring.letters) - len(ring.numeric_roots) == 1 else 12)
    if ring.numeric_roots and not ring.circle and affordable and 0 < bottom.total_degree() <= 8:
        # Clearing √2 or i from a denominator can bring in a common factor that FLINT does not see.
        norm = ring.reduce(top * ring.cofactor(top))
        if not norm.gcd(bottom).is_constant():
            letters = [g.meaning if i in ring.numeric_roots else g.symbol for i, g in enumerate(ring.letters)]
            cancelled = sp.cancel(
                ring.expression(top, letters) / ring.expression(bottom, letters), extension=True
            )
            return cancelled.xreplace({g.symbol: g.meaning for g in ring.letters})
    return _quotient(ring, top, bottom, [g.meaning for g in ring.letters])


def _quotient(ring: Ring, top: Element, bottom: Element, meanings: list[sp.Expr]) -> sp.Expr:
    short = 6 if isinstance(top, fmpz_poly) else SHORT
    if (key := str(bottom)) not in ring.factored:
        ring.factored[key] = [1 / factor for factor in _factors(ring, bottom, meanings, 50 * SHORT)]
    return sp.Mul(*_factors(ring, top, meanings, short), *ring.factored[key])


def _factors(ring: Ring, x: Element, meanings: list[sp.Expr], longest: int) -> list[sp.Expr]:
    if len(x) > longest:
        return [ring.expression(x, meanings)]
    content, factors = ring.factor(x)
    if (
        isinstance(x, fmpz_poly)
        and sum(len(list(ring.terms(f))) for f, _ in factors) > len(list(ring.terms(x))) + 4
    ):
        factors = [(x // content, 1)]  # 1 + x² + ... + x¹² is shorter than its factors
    found = []
    for factor, power in factors:
        negative = 2 * sum(n < 0 for _, n in ring.terms(factor)) > len(factor)
        if negative and not isinstance(x, fmpz_poly) and not ring.circle:
            factor, content = -factor, content * (-1) ** int(power)  # fewer minus signs
        found.append(_shortest(ring, factor, meanings) ** int(power))
    return [sp.Integer(int(content)), *found]


def _shortest(ring: Ring, x: Element, meanings: list[sp.Expr]) -> sp.Expr:
    """x as it stands, or as a sum of sines and cosines of combined angles if that has fewer terms."""
    circular = [i for i, g in enumerate(ring.letters) if g.curvature == 1]
    if not circular or not 1 < len(x) < 10 * SHORT:
        return ring.expression(x, meanings)
    n = len(ring.letters)
    waves: dict[sp.Expr, sp.Expr] = {}
    for powers, coefficient in x.terms():
        # cos θ = (z + 1/z)/2 and sin θ = (z − 1/z)/2i, where z = exp(i θ)
        spectrum, sines, halves = {sp.S.Zero: int(coefficient)}, 0, 0
        for i in circular:
            for sign in [-1] * int(powers[i]) + [1] * int(powers[n + i]):
                spread: Counter[sp.Expr] = Counter()
                for angle, amount in spectrum.items():
                    spread[angle + ring.letters[i].angle] += amount
                    spread[angle - ring.letters[i].angle] += sign * amount
                spectrum, sines, halves = spread, sines + (sign < 0), halves + 1
        rest = prod(
            g ** int(e) for i, (g, e) in enumerate(zip(meanings, powers, strict=True)) if i % n not in circular
        )
        for angle, amount in spectrum.items():
            size, wave = (rest * (sp.sin if sines % 2 else sp.cos)(angle)).as_coeff_Mul()
            waves[wave] = waves.get(wave, 0) + size * sp.Rational(amount * (-1) ** (sines // 2), 2**halves)
    combined = [amount * wave for wave, amount in waves.items() if amount]
    return sp.Add(*combined) if len(combined) < len(x) else ring.expression(x, meanings)


def _in_sines_and_cosines(ring: Ring, top: Element, bottom: Element) -> tuple[Element, Element, list[sp.Expr]]:
    """Undo t = tan(θ/2). The sine takes the place of t, and the cosine a new place after all the letters."""
    n = len(ring.letters)
    context = fmpz_mpoly_ctx.get(("g", 2 * n), "lex")
    letters = context.gens()
    pair = [x.compose(*letters[:n], ctx=context) for x in (top, bottom)]
    meanings = [g.meaning for g in ring.letters] * 2
    for i, g in enumerate(ring.letters):
        if g.curvature:
            sine, cosine = (sp.sin, sp.cos) if g.curvature == 1 else (sp.sinh, sp.cosh)
            meanings[i], meanings[n + i] = sine(g.angle), cosine(g.angle)
            t, degree = letters[i], max(int(x.degrees()[i]) for x in pair)
            # An odd degree needs one more factor above and below; any will do, so take the neatest.
            paddings = (1, t, 1 + t, 1 - t) if degree % 2 else (1,)
            options = [
                [_double_angle(x * padding, i, n + i, (degree + 1) // 2, g.curvature) for x in pair]
                for padding in paddings
            ]
            pair = min(options, key=lambda option: sum(map(len, option)))
    shared = pair[0].gcd(pair[1])
    return pair[0] // shared, pair[1] // shared, meanings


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
        yield (coefficient := x.subs({letter: 0}))
        x = (x - coefficient) // x.context().gen(letter)
