"""Where a symbolic result holds."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import sympy as sp
from flint import fmpz_poly
from sympy.core.assumptions import check_assumptions

from gilab.arithmetic.letters import is_complex, real_twins
from gilab.steps import Step


@dataclass(frozen=True)
class Condition:
    """A sentence, with `{}` standing for its SymPy `formulas`."""

    kind: str
    sentence: str
    formulas: tuple[Any, ...]
    joint: str = ", "

    def __repr__(self) -> str:
        signs = {"==": "=", "!=": "≠"}
        texts = (
            f"{f.lhs} {signs.get(f.rel_op, f.rel_op)} {f.rhs}" if f.is_Relational else str(f)
            for f in self.formulas
        )
        return self.sentence.format(self.joint.join(texts))


def conditions(arithmetic: Any, steps: Sequence[Step]) -> tuple[Condition, ...]:
    """X = A† is continuous wherever the rank is constant and unbounded where it drops, so its poles are the
    drops.
    """
    if not arithmetic.exact:
        return ()
    ring = arithmetic.ring
    real = [x for x in ring.symbols if not x.is_complex] + ring.taken_as_real
    found = [Condition("real", "Taken as real: {}.", tuple(real))]
    for name, needed in arithmetic.must_be_positive.items():
        positive = tuple(sp.Gt(min(x, x.expand(), key=sp.count_ops), 0, evaluate=False) for x in needed)
        found.append(Condition("weight", f"{name} is positive definite only where {{}}.", positive, " and "))
    if ring.symbols:
        undefined = [zero for given in arithmetic.matrices.values() for zero in _poles(given)]
        undefined += _cancelled_poles([x for rows in arithmetic.given.values() for row in rows for x in row])
        # A pole in the weights' symbols alone is where a weight stops being one. The rank is A's own affair.
        own = sp.Matrix(next(iter(arithmetic.given.values()))).free_symbols
        drops = [z for z in _poles(steps[-1].values["X"]) if z not in undefined and z.free_symbols & own]
        # In several symbols, or in functions of one, the list would be long and say little.
        earlier = (
            steps[:-1]
            if len(ring.letters) - len(ring.numeric_roots) == 1 and ring.letters[-1].meaning in own
            else ()
        )
        detours = [z for step in earlier for z in _poles(step.values["X"]) if z not in undefined + drops]
        drops, detours = ([z for z in zeros if _admissible(z, arithmetic)] for zeros in (drops, detours))
        found += [
            Condition("undefined", "The input is undefined where {}.", _once(undefined), " or "),
            Condition("rank", "The rank drops, and this result fails, where {}.", _once(drops), " or "),
            Condition("steps", "The result holds, but the steps differ, where {}.", _once(detours), " or "),
        ]
    unproved = _once(arithmetic.vanishes.unproved[:1])
    found.append(Condition("numerical", "Taken as zero on numerical evidence alone: {}.", unproved))
    return tuple(condition for condition in found if condition.formulas)


def _once(formulas: list[Any]) -> tuple[Any, ...]:
    return tuple(dict.fromkeys(formulas))


def _admissible(zero: sp.Eq, arithmetic: Any) -> bool:
    """False for a value that the other conditions rule out."""
    needed = (x for group in arithmetic.must_be_positive.values() for x in group)
    unreal = any(x.subs(zero.lhs, zero.rhs).is_real is False for x in arithmetic.ring.taken_as_real)
    return not unreal and not any(x.subs(zero.lhs, zero.rhs).is_nonpositive for x in needed)


def _poles(matrix: Any) -> list[sp.Eq]:
    ring = matrix.field.ring
    if not ring.relations and not any(g.curvature for g in ring.letters):
        factors = {ring.expression(factor) for factor, _ in matrix.den.factor()[1]}
    else:
        bottoms = {sp.denom(entry) for entry in matrix.export()}
        factors = {
            factor.as_base_exp()[0] if factor.is_Pow else factor
            for b in bottoms
            for factor in sp.Mul.make_args(b)
        }
    return [zero for factor in sorted(factors, key=sp.default_sort_key) for zero in _zeros(factor)]


def _cancelled_poles(entries: list[sp.Expr]) -> list[sp.Eq]:
    """Where the entries as written divide by zero, as (x² − 1)/(x − 1) does."""
    written = sp.Tuple(*entries)
    bottoms = {x.base for x in written.atoms(sp.Pow) if x.exp.is_negative} | {
        sp.cos(*x.args) for x in written.atoms(sp.tan)
    }
    factors = {
        part.as_base_exp()[0] if part.is_Pow else part
        for x in bottoms
        for part in sp.Mul.make_args(sp.factor(sp.numer(sp.together(x))))
    }
    return [zero for factor in sorted(factors, key=sp.default_sort_key) for zero in _zeros(factor)]


def _zeros(factor: sp.Expr) -> list[sp.Eq]:
    """Equations for the points at which the factor vanishes: its real roots, if it is a polynomial in one
    symbol.
    """
    if factor.is_number:
        return []
    if len(factor.free_symbols) == 1 and not is_complex(factor):
        (x,) = factor.free_symbols
        polynomial = factor.as_poly(x)
        if polynomial is not None and (polynomial.domain.is_ZZ or polynomial.degree() <= 2):
            if polynomial.degree() <= 2:
                roots = [root for root in sp.roots(polynomial) if root.is_real is not False]
                return [
                    sp.Eq(x, root, evaluate=False)
                    for root in roots
                    if check_assumptions(root, against=x) is not False
                ]
            return [sp.Eq(factor, 0, evaluate=False)] if _has_real_root(polynomial) else []
    if (
        _out_of_range(factor)
        or sp.count_ops(factor) < 100
        and factor.xreplace(real_twins(factor)).is_zero is False
    ):
        return []
    return [sp.Eq(factor, 0, evaluate=False)]


def _out_of_range(factor: sp.Expr) -> bool:
    """Is this a polynomial in one function, such as 2 + cos x, with no root among that function's values?"""
    ranges = {sp.sin: (-1, 1), sp.cos: (-1, 1), sp.cosh: (1, None), sp.sinh: (None, None), sp.exp: (0, None)}
    polynomial = factor.as_poly() if len(factor.free_symbols) == 1 and not is_complex(factor) else None
    if polynomial is None or not polynomial.is_univariate or not polynomial.domain.is_ZZ:
        return False
    function = polynomial.gen.base if polynomial.gen.is_Pow else polynomial.gen
    return function.func in ranges and polynomial.count_roots(*ranges[function.func]) == 0


def _has_real_root(polynomial: sp.Poly) -> bool:
    roots: Any = fmpz_poly([int(c) for c in reversed(polynomial.all_coeffs())]).complex_roots()
    return any(
        root.imag == 0 for root, _ in roots
    )  # Arb isolates real roots with an imaginary part of exactly 0
