"""penrose on ill-conditioned and on tall matrices."""

import numpy as np
import pytest
import sympy as sp

import gilab
from gilab import examples, penrose

LONGLEY = np.array(examples.longley()[0], float)


def truncated(A, rank):
    U, sigma, V = np.linalg.svd(A, full_matrices=False)
    return V[:rank].conj().T / sigma[:rank] @ U[:, :rank].conj().T


@pytest.mark.parametrize(
    "A, rank",
    [
        (np.diag([1, 1e-7]), 2),
        (LONGLEY, 7),
        (LONGLEY.T * 1j, 7),
        *((examples.ill_conditioned(12, 9, 6, 10.0**e, e).astype(float), 6) for e in (7, 9, 11)),
    ],
)
def test_an_inverse_of_too_low_a_rank_fails_and_numpys_passes(A, rank):
    check = penrose(A, truncated(A, rank - 1))
    assert not check.holds and not check.satisfied["1"]
    for shown in (repr(check), check._repr_markdown_()):
        assert f"A has rank {rank}, but the trace of X A shows that X has rank {rank - 1}" in shown
    assert penrose(A, np.linalg.pinv(A)).holds


@pytest.mark.parametrize("arithmetic", ["exact", "float"])
@pytest.mark.parametrize("wide", [False, True])
def test_the_verdicts_on_a_tall_matrix_are_those_of_its_whole_residuals(arithmetic, wide):
    A = sp.Matrix(9, 3, lambda i, j: (i + 1) ** min(j, 1) + sp.I * int(j == 0) * (i % 2))
    weight = [1, 2, 3] * 3
    A, weights = (A.T, (None, weight)) if wide else (A, (weight, None))
    true, seen = gilab.pinv(A, *weights), set()
    for X in (true, gilab.pinv(A), 2 * true, true + sp.ones(*true.shape) / 1000, 0 * true):
        check = penrose(A, X, *weights, arithmetic=arithmetic)
        whole = {name: abs(np.array(x, complex)).max() < 1e-11 for name, x in check.residuals.items()}
        assert check.satisfied == whole
        seen.add(whole["4N" if wide else "3M"])
    assert seen == {True, False}


@pytest.mark.parametrize("shape", [(6000, 5), (5, 6000), (5001, 1)])
def test_tall_data_need_no_square_residual(shape):
    A = np.random.default_rng(0).normal(size=shape)
    X = np.linalg.pinv(A)
    assert penrose(A, X).holds
    X[0, 0] += 1e-4
    assert "✗ fails" in penrose(A, X)._repr_markdown_()
    with pytest.raises(gilab.GilabError, match="residual is over the limit"):
        _ = penrose(A, X).residuals
