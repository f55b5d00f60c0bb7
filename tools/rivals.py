"""What the benchmark measures gilab against: the full-rank closed form, which gives no steps.

With full column rank X = (A* M A)⁻¹ A* M, and with full row rank X = N⁻¹ A* (A N⁻¹ A*)⁻¹.
"""

from typing import Any

import sympy as sp
from sympy.polys.matrices import DomainMatrix

x = sp.Symbol("x")


def solve_den(A: sp.Matrix, M: sp.Matrix, N: sp.Matrix) -> tuple[DomainMatrix, Any]:
    """Numerators over ℤ[x], and their denominator."""
    ring = sp.ZZ[x]
    B = DomainMatrix([[ring.from_sympy(entry) for entry in row] for row in A.tolist()], A.shape, ring)
    if A.rows >= A.cols:
        left = B.transpose() * DomainMatrix.from_Matrix(M).convert_to(ring)
        return (left * B).solve_den(left)
    right = B * DomainMatrix.from_Matrix(N).inv_den()[0].convert_to(ring)  # the denominator of N⁻¹ cancels
    numerators, denominator = (right * B.transpose()).solve_den(right)
    return numerators.transpose(), denominator


def by_domain_matrix(A: sp.Matrix) -> sp.Matrix:
    """With no weights and full column rank, ending in a SymPy matrix. Symbols go without fractions."""
    B = DomainMatrix.from_Matrix(A)
    if A.is_square and A.free_symbols:
        numerators, denominator = B.inv_den()
        return numerators.to_Matrix() / B.domain.to_sympy(denominator)
    return (B.transpose() * B).lu_solve(B.transpose()).to_Matrix()


def with_pari(pari: Any, A: sp.Matrix, M: sp.Matrix, N: sp.Matrix) -> Any:
    def read(B: sp.Matrix) -> Any:
        return pari("[" + ";".join(",".join(map(str, row)) for row in B.tolist()).replace("**", "^") + "]")

    B = read(A)
    if A.rows >= A.cols:
        left = B.mattranspose() * read(M)
        return (left * B).matsolve(left)
    inverse = read(N) ** -1
    right = B * (inverse * inverse.denominator())
    return (right * B.mattranspose()).matsolve(right).mattranspose()
