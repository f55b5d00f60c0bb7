"""Unknown functions, and operations that SymPy has left undone, in one spelling each.

Each distinct f(x) becomes a letter of its own, so two spellings of one of them would raise the rank.
"""

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.matrices.expressions.matexpr import MatrixElement

from gilab.errors import GilabError, warn
from gilab.matrices.ring import Ring
from gilab.matrices.zeros import ZeroTest

UNDONE = (sp.Derivative, sp.Subs, sp.UnevaluatedExpr, sp.Sum, sp.Product, sp.CRootOf)
UNUSABLE = (sp.Integral, sp.Limit, sp.Order, sp.AccumBounds, sp.Lambda, sp.MatrixExpr, MatrixElement)
LONGEST_SUM = 200


def carried_out(entry: sp.Expr) -> sp.Expr:
    """With its derivatives and short sums worked out. Refuses what has no value that can be compared."""
    for part in entry.atoms(*UNUSABLE):
        symbolic = entry.has(sp.MatrixSymbol)
        way_out = "Use ordinary symbols, as from symarray" if symbolic else "Work it out first, as with .doit()"
        raise GilabError(f"gilab cannot compute with {type(part).__name__}. {way_out}.")
    if any(root.is_real is False for root in entry.atoms(sp.CRootOf)):  # SymPy takes minutes over its digits
        raise GilabError(
            "gilab cannot compute with a CRootOf that is not real. Write it in radicals, or as a float."
        )
    terms = sp.prod(abs(high - low) + 1 for x in entry.atoms(sp.Sum, sp.Product) for _, low, high in x.limits)
    if not sp.sympify(terms).is_Integer:
        raise GilabError(
            "the limits of a sum or product must be whole numbers. Work it out first, with .doit()."
        )
    if terms > LONGEST_SUM:
        raise GilabError(
            f"a sum or product may have up to {LONGEST_SUM} terms. Work it out first, with .doit()."
        )
    entry = entry.doit()
    for part in entry.atoms(sp.Derivative):
        if not isinstance(part.expr, AppliedUndef):
            raise GilabError(
                f"SymPy cannot work out {part!s:.60}. Declare its symbols real, or put its value in."
            )
    return entry


def _family(e: sp.Expr) -> tuple[sp.Basic, tuple[sp.Expr, ...]]:
    """Which function this is, and where it is taken."""
    if isinstance(e, sp.Subs):
        return sp.Subs(e.expr, e.variables, [0] * len(e.variables)), e.point
    return (e.base, e.indices) if isinstance(e, sp.Indexed) else (e.func, e.args)


def in_one_spelling(entries: list[sp.Expr]) -> list[sp.Expr]:
    everything = sp.Tuple(*entries)
    spelling: dict[sp.Expr, sp.Expr] = {}
    for e in sorted(everything.atoms(AppliedUndef, sp.Indexed, sp.Subs), key=sp.default_sort_key):
        twins = (other for other in spelling.values() if _coincide(e, other))
        spelling[e] = next(twins, e)
    return list(everything.xreplace({e: twin for e, twin in spelling.items() if e != twin}))


def _coincide(one: sp.Expr, other: sp.Expr) -> bool:
    (function, here), (its_function, there) = _family(one), _family(other)
    return function == its_function and len(here) == len(there) and all(map(_are_equal, here, there))


def _are_equal(x: sp.Expr, y: sp.Expr) -> bool:
    if x == y or (x.is_Atom and y.is_Atom):
        return x == y
    ring = Ring([x - y], in_one_spelling)
    vanishes, difference = ZeroTest(ring), ring.reduce(ring.numerator(*ring.entries))
    if not vanishes(difference):
        vanishes.require_divisor(difference)
        return False
    warn(vanishes.doubt())
    return True
