"""Lesson 2's two orthogonalisations, and lesson 3's weights that have no effect, tried as they are worded."""

import numpy as np
import pytest
import sympy as sp
from numpy.linalg import norm
from numpy.testing import assert_allclose
from oracle import svd_inverse
from scipy.linalg import null_space

import gilab

# A letter for each column: independent, dependent or zero.
EACH = pytest.mark.parametrize("pattern", ["iididd", "zidzid", "iddd", "iiiidd"])


@pytest.fixture
def draw():
    random = np.random.default_rng(2)
    return lambda *shape: random.normal(size=shape) + 1j * random.normal(size=shape)


@pytest.fixture
def A(draw, pattern):
    A = np.zeros((4, len(pattern)), complex)
    for j, kind in enumerate(pattern):
        if kind != "z":
            A[:, j] = draw(4) if kind == "i" else A[:, :j] @ draw(j)
    return A


def same(left, right):
    assert_allclose(left, right, atol=1e-9)


def dagger(A):
    return np.linalg.pinv(A, 1e-10)


def residuals(A):
    return np.column_stack([A[:, 0], *(np.ravel(step.c) for step in gilab.greville(A).steps[1:])])


def q_at(run, k):
    return np.append(run.step(k).d, -1) if k > 1 else np.array([-1])


def is_orthogonal_basis(vectors, dimension):
    units = vectors / norm(vectors, axis=0)
    return vectors.shape[1] == dimension and np.allclose(units.conj().T @ units, np.eye(dimension))


@EACH
def test_the_nonzero_residuals_are_an_orthogonal_basis_of_the_column_space(A):
    C = residuals(A)
    C = C[:, norm(C, axis=0) > 1e-9]
    assert is_orthogonal_basis(C, np.linalg.matrix_rank(A))
    same(A @ dagger(A) @ C, C)


def test_the_residuals_scaled_to_length_1_are_the_q_of_qr(draw):
    A = draw(5, 4)
    Q = residuals(A) / norm(residuals(A), axis=0)
    same(Q @ np.triu(Q.conj().T @ A), A)
    same(abs(Q.conj().T @ np.linalg.qr(A).Q), np.eye(4))


@EACH
def test_the_dependent_columns_bring_an_orthogonal_basis_of_the_null_space(A, pattern):
    run, n = gilab.greville(A), len(pattern)
    brought = [np.pad(q_at(run, k), (0, n - k)) for k in range(1, n + 1) if pattern[k - 1] != "i"]
    assert is_orthogonal_basis(np.column_stack(brought), n - np.linalg.matrix_rank(A))
    same(A @ np.column_stack(brought), 0)


@EACH
def test_the_best_solution_is_on_the_line_along_q_where_the_lesson_says(A, pattern, draw):
    run, y = gilab.greville(A), draw(4)
    for k in range(2, len(pattern) + 1):
        before, q, c = A[:, : k - 1], q_at(run, k), np.ravel(run.step(k).c)
        old = np.append(dagger(before) @ y, 0)
        t = np.vdot(c, y) / np.vdot(c, c) if pattern[k - 1] == "i" else np.vdot(q, old) / np.vdot(q, q)
        same(old - t * q, dagger(A[:, :k]) @ y)
        same(A[:, :k] @ q, -c)
        same(dagger(before) @ c, 0)


@pytest.mark.parametrize("pattern", ["idd"])
@pytest.mark.parametrize("coupled", [False, True])
def test_p_is_needed_when_the_weight_couples_the_new_unknown_to_the_old(A, draw, coupled):
    B = draw(3, 3)
    N = B.conj().T @ B + np.eye(3)
    if not coupled:
        N[:2, 2] = N[2, :2] = 0
    step, u = gilab.wang(A, None, N).step(3), np.append(null_space(A[:, :2], 1e-10), 0)
    assert (abs(np.vdot(u, N @ np.append(step.d, -1))) > 1e-3) == coupled
    same(np.vdot(u, N @ np.append(step.d + step.p, -1)), 0)


def test_the_null_vector_that_a_repeated_column_brings():
    run, obvious = gilab.greville("1 2 2"), gilab.matrix("0; 1; -1")
    first, second = sp.Matrix([*run.step(2).d, -1, 0]), sp.Matrix([*run.step(3).d, -1])
    assert list(first) == [2, -1, 0] and list(5 * second) == [2, 4, -5]
    assert list(second) == list(obvious - first.dot(obvious) / first.dot(first) * first)


@pytest.mark.parametrize("m, n, rank", [(3, 3, 3), (5, 3, 3), (2, 4, 2), (4, 4, 2), (3, 5, 1)])
def test_a_weight_has_no_effect_exactly_when_there_is_nothing_to_choose(draw, m, n, rank):
    A = draw(m, rank) @ draw(rank, n)

    def weight(v):
        return np.eye(len(v)) + np.outer(v, v.conj())

    # Where the proof names a weight that has an effect, take that one.
    a, x = A[:, 0], A[0].conj()
    y = null_space(A.conj().T, 1e-10)[:, 0] if rank < m else draw(m)
    z = null_space(A, 1e-10)[:, 0] if rank < n else draw(n)
    M, N = weight(a + y), weight(x + z)
    assert np.allclose(svd_inverse(A, M, np.eye(n), rank)[0], dagger(A)) == (rank == m)
    assert np.allclose(svd_inverse(A, np.eye(m), N, rank)[0], dagger(A)) == (rank == n)
    assert np.isclose(np.vdot(a, M @ y), (norm(a) * norm(y)) ** 2) == (rank < m)
    assert np.isclose(np.vdot(z, N @ x), (norm(z) * norm(x)) ** 2) == (rank < n)


@pytest.mark.parametrize(
    "name, answer, letters",
    [
        ("best-single-value", "x = a*{}/a*a = 4", ("b", "y")),
        ("fit-a-line", "A*{} = (5,8), x = (9/7, 2/7)", ("b", "y")),
        ("shortest-of-two-equations", "{} = (2,1), x = (3,1,2)", ("u", "λ")),
        ("weighted-mean", "a*M{}/a*Ma = 19/4", ("b", "y")),
        ("complex-dot-product", "x*{} = 3-i", ("y", "v")),
        ("subtract-an-outer-product", "X - d {} = [-1 -6; 3 4]", ("r", "b*")),
    ],
)
def test_an_answer_may_use_the_letters_of_any_release(name, answer, letters):
    assert all(gilab.check(name, answer.format(letter)).correct for letter in letters)
