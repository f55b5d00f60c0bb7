"""Answers that share no code with gilab, and random problems to try them on."""

import json
from pathlib import Path

import numpy as np
import sympy as sp
from hypothesis import strategies as st
from sympy.polys.matrices import DomainMatrix

x = sp.Symbol("x")


def cases(name):
    return json.loads((Path(__file__).parent / "cases" / f"{name}.json").read_text("utf-8"))


def star(A):
    """The conjugate transpose, with every symbol real."""
    return A.T.subs(sp.I, -sp.I)


def factorisation_inverse(A, M=None, N=None):
    """N⁻¹ G* (G N⁻¹ G*)⁻¹ (F* M F)⁻¹ F* M, where A = F G has full-rank factors, in SymPy's own arithmetic."""
    M, N = M or sp.eye(A.rows), N or sp.eye(A.cols)
    echelon, pivots = DomainMatrix.from_Matrix(A).to_field().rref()
    if not pivots:
        return sp.zeros(A.cols, A.rows)
    F, G = A[:, list(pivots)], echelon.to_Matrix()[: len(pivots), :]
    parts = [DomainMatrix.from_Matrix(part).to_field() for part in (F, star(F), G, star(G), M, N)]
    F, F_star, G, G_star, M, N = parts[0].unify(*parts[1:])
    return (N.inv() * G_star * (G * N.inv() * G_star).inv() * (F_star * M * F).inv() * F_star * M).to_Matrix()


def svd_inverse(A, M, N, rank):
    """By symmetric square roots of the weights. Returns X and the weighted condition number."""

    def power(W, exponent):
        values, vectors = np.linalg.eigh(W)
        return vectors * values**exponent @ vectors.conj().T

    U, sigma, V = np.linalg.svd(power(M, 0.5) @ A @ power(N, -0.5))
    X = power(N, -0.5) @ (V[:rank].conj().T / sigma[:rank]) @ U[:, :rank].conj().T @ power(M, 0.5)
    return X, sigma[0] / sigma[rank - 1]


def equal(A, B):
    return A.shape == B.shape and all(sp.cancel(entry) == 0 for entry in A - B)


def error(X, truth):
    return np.linalg.norm(X - truth) / np.linalg.norm(truth)


small = st.integers(-3, 3).map(sp.Integer)
ENTRIES = {
    "rational": st.builds(sp.Rational, st.integers(-5, 5), st.integers(1, 3)),
    "complex": st.builds(lambda a, b: a + b * sp.I, small, small),
    "polynomial": st.builds(lambda a, b: a + b * x, small, small),
}


@st.composite
def problems(draw, kind, largest=4):
    """A with dependent and zero columns anywhere, and full weights."""
    m, n = draw(st.integers(1, largest)), draw(st.integers(1, largest))

    def matrix(rows, columns, entries=ENTRIES[kind]):
        return sp.Matrix(
            rows, columns, draw(st.lists(entries, min_size=rows * columns, max_size=rows * columns))
        )

    A = sp.zeros(m, 0)
    for k in range(n):
        A = A.row_join((A * matrix(k, 1, small) if draw(st.booleans()) else matrix(m, 1)).expand())
    weights = []
    for size in (m, n):
        B = (
            matrix(size, size, small) + sp.diag(matrix(1, 1), sp.zeros(size - 1))
            if kind == "polynomial"
            else matrix(size, size)
        )
        weights.append((star(B) * B + sp.eye(size)).expand())
    return A, *weights
