"""Sylvester's test: a Hermitian weight is positive definite just when its leading minors are positive."""

from collections.abc import Iterable
from itertools import chain

import sympy as sp

from gilab.errors import brief
from gilab.matrices import not_definite
from gilab.matrices.letters import is_complex, real_twins


def require_positive(name: str, minors: Iterable[sp.Expr], needed: list[sp.Expr]) -> list[sp.Expr]:
    """What the symbols must make positive, besides what is `needed` already. Refuses the hopeless."""
    conditions: list[sp.Expr] = []
    for k, minor in enumerate(minors, 1):
        condition = minor
        for earlier in needed + conditions:  # m > 0 and m² > 0 are one condition
            while sp.count_ops(condition / earlier) < sp.count_ops(condition) or condition == earlier:
                condition /= earlier
        value = sp.re(condition.evalf(30)) if condition.is_number else condition.xreplace(real_twins(condition))
        if value.is_positive:
            continue
        if value.is_nonpositive or not _possible([*needed, *conditions, condition]):
            rivals = ", ".join(map(brief, needed + conditions))
            where = f" where {rivals} > 0" if rivals and minor.free_symbols else ""
            raise not_definite(name, k, f"is {brief(minor)}, which is not positive{where}")
        conditions.append(condition)
    return conditions


def _possible(conditions: list[sp.Expr]) -> bool:
    """Can all be positive at once? Decided for rational functions of one symbol, and otherwise granted."""
    symbols = sp.Tuple(*conditions).free_symbols
    if len(symbols) != 1:
        return True
    (x,) = symbols
    fractions = [[part.as_poly(x) for part in e.as_numer_denom()] for e in conditions]
    if is_complex(x) or any(part is None or not part.domain.is_ZZ for part in chain(*fractions)):
        return True
    solutions = sp.solve_rational_inequalities([[(fraction, ">") for fraction in fractions]])
    return not solutions.is_empty
