"""Lesson 10 on the growth of the error, pivoting and QR, and the recipes on Gram–Schmidt."""

import numpy as np
import pytest
from oracle import svd_inverse
from scipy.linalg import qr, qr_insert

from gilab import examples, greville, lm, wang

pytestmark = pytest.mark.filterwarnings("ignore::gilab.AccuracyWarning")
EPSILON = 2.2e-16


def H(A):
    return A.conj().T


def draw(source, m, n):
    return source.normal(size=(m, n)) + 1j * source.normal(size=(m, n))


def weights(source, A):
    return [H(B) @ B + np.eye(len(B)) for B in (draw(source, size, size) for size in A.shape)]


def error(X, truth):
    return np.linalg.norm(X - truth) / np.linalg.norm(truth)


def nearly_equal_columns(small, as_printed):
    """The error and κ. The Sherman-Morrison formula gives the truth."""
    A = np.ones((5, 5)) + small * np.eye(5)
    stored = A[0, 0] - 1
    truth = (np.eye(5) - 1 / (5 + stored)) / stored
    return error(greville(A, arithmetic="float", as_printed=as_printed).X, truth), np.linalg.cond(A)


def test_the_rule_of_thumb_is_no_bound():
    found, kappa = nearly_equal_columns(1e-5, True)
    assert kappa == pytest.approx(5e5, 0.01) and kappa**2 * EPSILON == pytest.approx(6e-5, 0.1)
    assert found > 100 * kappa**2 * EPSILON


def test_as_printed_the_error_grows_like_the_cube_and_reorthogonalisation_mends_it():
    smalls = np.logspace(-5, -1, 17)
    found, kappas = np.transpose([nearly_equal_columns(small, True) for small in smalls])
    assert np.polyfit(np.log(kappas), np.log(found), 1)[0] == pytest.approx(3, abs=0.3)
    for small in smalls:
        found, kappa = nearly_equal_columns(small, False)
        assert found < 10 * kappa * EPSILON


def test_on_some_matrices_the_error_is_below_the_rule_of_thumb():
    A = examples.ill_conditioned(3, 3, rank=3, condition=1e6).astype(float)
    assert error(greville(A, arithmetic="float", as_printed=True).X, np.linalg.inv(A)) < 1e12 * EPSILON


@pytest.mark.parametrize("algorithm", [wang, lm])
def test_both_algorithms_lose_a_digit_for_each_tenfold_smaller_gap(algorithm):
    M, N = np.eye(2), np.array([[2.0, 1, 0], [1, 2, 1], [0, 1, 2]])
    gaps, found = np.logspace(-12, -2, 21), []
    for gap in gaps:
        A = np.array([[1, 1, 2], [3, 3 + gap, 1]])
        found.append(error(algorithm(A, M, N).X, svd_inverse(A, M, N, 2)[0]))
    assert np.polyfit(np.log(gaps), np.log(found), 1)[0] == pytest.approx(-1, abs=0.2)


def badly_ordered(seed):
    """A complex 4×5 matrix of rank 3, whose first two columns are nearly parallel, and weights."""
    source = np.random.default_rng(seed)
    coordinates = np.array([[1, 1, 0, 0, 1j], [0, 1e-10, 1, 0, 2], [0, 0, 0, 1, -1]])
    A = draw(source, 4, 3) @ coordinates
    return A, *weights(source, A)


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("algorithm", [wang, lm])
def test_pivoting_cures_a_bad_order(algorithm, seed):
    A, M, N = badly_ordered(seed)
    truth, order = svd_inverse(A, M, N, 3)[0], qr(A, pivoting=True)[2]
    assert error(algorithm(A, M, N).X, truth) > 1e-9
    assert error(algorithm(A[:, order], M, N[np.ix_(order, order)]).X, truth[order]) < 1e-12


@pytest.mark.parametrize("seed", range(5))
def test_an_updated_qr_factorisation_survives_a_bad_order(seed):
    A = badly_ordered(seed)[0]
    Q, R = qr(A[:, :1])
    for k in range(1, 5):
        Q, R = qr_insert(Q, R, A[:, k], k, which="col")
        assert np.linalg.norm(R) <= 1.001 * np.linalg.norm(A) and np.allclose(np.tril(R, -1), 0)
    assert error(np.linalg.pinv(R, 1e-13) @ H(Q), np.linalg.pinv(A, 1e-13)) < 1e-12


@pytest.mark.parametrize("first", [0, 1])
@pytest.mark.parametrize("seed", range(5))
def test_gram_schmidt_twice_and_the_closed_form(seed, first):
    source, n = np.random.default_rng(seed), 6
    A = draw(source, 4, 3) @ np.array([[first, 2j, 1, 1, 0, 3], [0, 0, 1, 1j, 0, 1], [0, 0, 0, 0, 1, 2]])
    M, N = weights(source, A)
    run = wang(A, M, N, tol=1e-10)
    independent = np.array([step.independent for step in run.steps])
    residuals, before, qs = A.copy(), -np.eye(n, dtype=complex), -np.eye(n, dtype=complex)
    for k, step in enumerate(run.steps[1:], 1):
        residuals[:, k], before[:k, k], qs[:k, k] = map(np.ravel, (step.c, step.d, step.d + step.p))
    c, null = residuals[:, independent], qs[:, ~independent]
    lengths, deltas = np.diag(H(c) @ M @ c), np.diag(H(null) @ N @ null)
    assert c.shape[1] == 3 and np.allclose(H(c) @ M @ c, np.diag(lengths))
    assert np.allclose(A @ null, 0) and np.allclose(H(null) @ N @ null, np.diag(deltas))
    for k in range(n):
        earlier = [qs[:, j] for j in range(k) if not independent[j]]
        projection = sum(q * (H(q) @ N @ before[:, k]) / (H(q) @ N @ q) for q in earlier)
        assert np.allclose(qs[:, k], before[:, k] - projection)
    fit = -qs[:, independent] / lengths @ H(c) @ M
    assert np.allclose(H(A) @ M @ (np.eye(4) - A @ fit), 0)
    assert np.allclose((np.eye(n) - null / deltas @ H(null) @ N) @ fit, svd_inverse(A, M, N, 3)[0])
