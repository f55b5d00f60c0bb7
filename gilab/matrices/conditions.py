"""Where a symbolic result holds. The arithmetic and the matrices are those of `exact`, which imports this."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any

import sympy as sp
from sympy.core.assumptions import check_assumptions
from sympy.core.function import AppliedUndef

from gilab.matrices import Condition
from gilab.matrices.letters import is_complex, real_twins

RANGES = {sp.sin: (-1, 1), sp.cos: (-1, 1), sp.cosh: (1, None), sp.sinh: (None, None), sp.exp: (0, None)}
LONGEST_QUESTION = 100  # operations in a formula of which SymPy is asked whether it can be zero


def where_it_holds(arithmetic: Any, inverses: Sequence[Any]) -> tuple[Condition, ...]:
    """A† is continuous where the rank is constant and unbounded where it drops, so its poles are the drops."""
    ring = arithmetic.ring
    real = [*filter(_undeclared, ring.symbols), *ring.taken_as_real]
    real += [g.meaning for g in ring.letters if isinstance(g.meaning, AppliedUndef) and _undeclared(g.meaning)]
    found = [Condition("real", "Taken as real: {}.", tuple(real))]
    for name, needed in arithmetic.must_be_positive.items():
        positive = tuple(sp.Gt(min(x, x.expand(), key=sp.count_ops), 0, evaluate=False) for x in needed)
        found.append(Condition("weight", f"{name} is positive definite only where {{}}.", positive, " and "))
    if ring.symbols:
        given = list(map(sp.Matrix, arithmetic.given.values()))
        undefined = _poles(map(arithmetic.matrices.get, arithmetic.given))
        undefined += _cancelled_poles(sp.Tuple(*chain(*given)))
        # A pole in the weights' symbols alone is where a weight stops being one. The rank is A's own affair.
        own = given[0].free_symbols
        drops = [z for z in _poles(inverses[-1:]) if z not in undefined and z.free_symbols & own]
        # In several symbols, or in functions of one, the list would be long and say little.
        simple = len(ring.letters) - len(ring.numeric_roots) == 1 and ring.letters[-1].meaning in own
        detours = [z for z in _poles(inverses[:-1]) if z not in undefined + drops] if simple else []
        drops, detours = ([z for z in zeros if _admissible(z, arithmetic)] for zeros in (drops, detours))
        found += [
            Condition("undefined", "The input is undefined where {}.", _once(undefined), " or "),
            Condition("rank", "The rank drops, and this result fails, where {}.", _once(drops), " or "),
            Condition("steps", "The result holds, but the steps differ, where {}.", _once(detours), " or "),
        ]
    unproved = _once(arithmetic.vanishes.unproved[:1])
    found.append(Condition("numerical", "Taken as zero on numerical evidence alone: {}.", unproved))
    return tuple(condition for condition in found if condition.formulas)


def _undeclared(f: sp.Expr) -> bool:
    return not (f.is_complex or is_complex(f) or f.has(sp.I))


def _once(formulas: list[sp.Basic]) -> tuple[sp.Basic, ...]:
    return tuple(dict.fromkeys(formulas))


def _admissible(zero: sp.Eq, arithmetic: Any) -> bool:
    """False for a value that the other conditions rule out."""
    needed = chain(*arithmetic.must_be_positive.values())
    unreal = any(x.subs(zero.lhs, zero.rhs).is_real is False for x in arithmetic.ring.taken_as_real)
    return not unreal and not any(x.subs(zero.lhs, zero.rhs).is_nonpositive for x in needed)


def _poles(matrices: Iterable[Any]) -> list[sp.Eq]:
    poles = []
    for matrix in matrices:
        ring = matrix.field.ring
        if ring.relations or any(g.curvature for g in ring.letters):
            poles += _zeros_of_products(map(sp.denom, matrix.export()))
        else:
            _, factors = ring.factor(matrix.den)
            poles += _zeros_of_products(ring.expression(factor) for factor, _ in factors)
    return poles


def _cancelled_poles(written: sp.Tuple) -> list[sp.Eq]:
    """Where the entries as written divide by zero, as (x² − 1)/(x − 1) does."""
    bottoms = {x.base for x in written.atoms(sp.Pow) if x.exp.is_negative}
    bottoms |= {sp.cos(*x.args) for x in written.atoms(sp.tan)}
    return _zeros_of_products(sp.factor(sp.numer(sp.together(x))) for x in bottoms)


def _zeros_of_products(products: Iterable[sp.Expr]) -> list[sp.Eq]:
    factors = {x.base if x.is_Pow else x for product in products for x in sp.Mul.make_args(product)}
    return [zero for factor in sorted(factors, key=sp.default_sort_key) for zero in _zeros(factor)]


def _zeros(factor: sp.Expr) -> list[sp.Eq]:
    """Equations for where the factor vanishes: its real roots, if it is a short polynomial in one symbol."""
    if factor.is_number:
        return []
    vanishing = [sp.Eq(factor, 0, evaluate=False)]
    if len(factor.free_symbols) == 1 and not is_complex(factor):
        (x,) = factor.free_symbols
        polynomial = factor.as_poly(x)
        if polynomial is not None and polynomial.degree() <= 2:
            roots = (root for root in sp.roots(polynomial) if root.is_real is not False)
            return [sp.Eq(x, r, evaluate=False) for r in roots if check_assumptions(r, against=x) is not False]
        if polynomial is not None and polynomial.domain.is_ZZ:
            return vanishing if polynomial.intervals() else []
        if _out_of_range(factor):
            return []
    never = sp.count_ops(factor) < LONGEST_QUESTION and factor.xreplace(real_twins(factor)).is_zero is False
    return [] if never else vanishing


def _out_of_range(factor: sp.Expr) -> bool:
    """Is this a polynomial in one function, such as 2 + cos x, with no root among that function's values?"""
    polynomial = factor.as_poly()
    if polynomial is None or not polynomial.is_univariate or not polynomial.domain.is_ZZ:
        return False
    function = polynomial.gen.base if polynomial.gen.is_Pow else polynomial.gen
    if function.func not in RANGES:
        return False
    low, high = RANGES[function.func]
    return not polynomial.intervals(inf=low, sup=high)
