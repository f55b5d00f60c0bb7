"""The claims of lessons 1, 2 and 3, the refresher and the playground, tried as they are worded."""

import numpy as np
import pytest
import sympy as sp
from numpy.linalg import eigvalsh, inv, matrix_rank, norm
from oracle import factorisation_inverse, svd_inverse

import gilab
from gilab import check, figures, matrix

SHAPES = [(3, 3, 3), (5, 3, 3), (2, 4, 2), (4, 4, 2), (3, 5, 1), (5, 4, 3)]  # rows, columns, rank
EACH = pytest.mark.parametrize("m, n, rank", SHAPES)


@pytest.fixture
def draw():
    """Random complex matrices."""
    random = np.random.default_rng(1)
    return lambda *shape: random.normal(size=shape) + 1j * random.normal(size=shape)


@pytest.fixture
def problem(draw, m, n, rank):
    """A, M, N, and the weighted inverse."""
    A, M, N = draw(m, rank) @ draw(rank, n), weight(draw(m, m)), weight(draw(n, n))
    return A, M, N, svd_inverse(A, M, N, rank)[0]


def star(A):
    return A.conj().T


def weight(B):
    return star(B) @ B + np.eye(len(B))


def dagger(A):
    return np.linalg.pinv(A, 1e-10)


def same(left, right):
    return np.allclose(left, right, atol=1e-8)


def length(x, W):
    return np.sqrt((star(x) @ W @ x).real.item())


def null_space(A):
    return star(np.linalg.svd(A)[2][matrix_rank(A) :])


def broken(A, X, M=None, N=None):
    """The numbers of those of Penrose's equations that fail."""
    MAX, NXA = A @ X if M is None else M @ A @ X, X @ A if N is None else N @ X @ A
    sides = [(A @ X @ A, A), (X @ A @ X, X), (star(MAX), MAX), (star(NXA), NXA)]
    return [number for number, pair in enumerate(sides, 1) if not same(*pair)]


# Lesson 1, and its theorems again with the weights of lesson 3.


@EACH
@pytest.mark.parametrize("weighted", [False, True])
def test_the_two_rules_are_two_right_angles_and_four_equations(problem, draw, m, n, weighted):
    """Theorems 1A, 1B, 1D and 3D."""
    A, M, N, X = problem if weighted else (problem[0], np.eye(m), np.eye(n), dagger(problem[0]))
    b, Z = draw(m, 1), null_space(A)
    x, change, z = X @ b, draw(n, 1), Z @ draw(Z.shape[1], 1)
    assert same(star(A) @ M @ (b - A @ x), 0) and same(star(Z) @ N @ x, 0)
    assert same(length(b - A @ (x + change), M) ** 2, length(b - A @ x, M) ** 2 + length(A @ change, M) ** 2)
    assert same(length(x + z, N) ** 2, length(x, N) ** 2 + length(z, N) ** 2)
    assert broken(A, X, M, N) == []
    assert broken(A, X + 0.01 * draw(n, m), M, N)


def test_theorem_1b_needs_all_the_vectors_that_differ_by_null_vectors():
    null = np.array([2, -1])
    assert null @ [5, 0] != 0 and null @ [3, 1] != 0  # two solutions of x₁ + 2x₂ = 5, and neither will do


def test_a_complex_row_is_orthogonal_to_the_null_space_only_when_conjugated():
    A = np.array([[1, 1j]])
    assert same(star(null_space(A)) @ star(A), 0) and not same(star(null_space(A)) @ A.T, 0)


@EACH
def test_the_formulas_for_independent_columns_or_rows(problem, m, n, rank):
    """Theorem 3F too, and that a weight matters only when there is something to choose."""
    A, M, N, X = problem
    if rank == n:
        assert same(inv(star(A) @ A) @ star(A), dagger(A)) and same(inv(star(A) @ M @ A) @ star(A) @ M, X)
    if rank == m:
        assert same(star(A) @ inv(A @ star(A)), dagger(A))
        assert same(inv(N) @ star(A) @ inv(A @ inv(N) @ star(A)), X)
    assert (matrix_rank(A @ inv(N) @ star(A), 1e-9) == m) == (rank == m)
    assert same(svd_inverse(A, np.eye(m), N, rank)[0], X) == (rank == m)
    assert same(svd_inverse(A, M, np.eye(n), rank)[0], X) == (rank == n)


@pytest.mark.parametrize(
    "X, number",
    [([[0, 0], [0, 0]], 1), ([[1, 0], [0, 1]], 2), ([[1, 0], [1, 0]], 3), ([[1, 1], [0, 0]], 4)],
)
def test_each_impostor_breaks_one_equation(X, number):
    assert broken(np.ones((2, 2)), np.array(X) / 2) == [number]


def test_the_slanted_error_is_always_too_long_by_root_two(draw):
    A, X, b = np.ones((2, 2)), np.array([[1, 0], [1, 0]]) / 2, draw(2, 5).real
    assert same(norm(b - A @ X @ b, axis=0) / norm(b - A @ dagger(A) @ b, axis=0), 2**0.5)


def test_every_other_left_inverse_breaks_only_the_third(draw):
    A = draw(5, 3)
    X = dagger(A) + draw(3, 5) @ (np.eye(5) - A @ dagger(A))
    assert same(X @ A, np.eye(3)) and broken(A, X) == [3]


# Lesson 2.


@pytest.mark.parametrize("old_rank", [0, 1, 2, 3])
@pytest.mark.parametrize("column", ["independent", "dependent", "zero"])
def test_adding_and_removing_a_column(draw, old_rank, column):
    """Theorems 2A and 2C, and the proof on paper."""
    A = draw(4, old_rank) @ draw(old_rank, 3)
    a = {"independent": draw(4, 1), "dependent": A @ draw(3, 1), "zero": np.zeros((4, 1))}[column]
    whole, X = np.hstack([A, a]), dagger(A)
    Y, row = dagger(whole)[:-1], dagger(whole)[-1:]
    d, c, s = X @ a, a - A @ X @ a, (row @ a).item()
    assert same(Y, X - d @ row) and same(X @ c, 0) and same(star(c) @ A, 0)
    if column == "independent":
        assert same(row, star(c) / norm(c) ** 2)
        assert same(whole @ dagger(whole), A @ X + c @ star(c) / norm(c) ** 2)
        assert same(s, 1) and same(d, -Y @ star(row) / norm(row) ** 2)
    else:
        assert same(c, 0) and same(row, star(d) @ X / (1 + norm(d) ** 2))
        assert same(s.imag, 0) and -1e-12 < s.real < 1 - 1e-6 and same(d, Y @ a / (1 - s))


@EACH
def test_reordering_the_columns_reorders_the_rows(problem, n, rank):
    """Theorem 2B. With weights, N must be reordered too, if it has any say."""
    A, M, N, X = problem
    order = np.roll(range(n), 1)
    assert same(dagger(A[:, order]), dagger(A)[order])
    assert same(svd_inverse(A[:, order], M, N[np.ix_(order, order)], rank)[0], X[order])
    assert same(svd_inverse(A[:, order], M, N, rank)[0], X[order]) == (rank == n)


def test_the_order_decides_which_column_is_dependent():
    for A in ("1 1 3; 1 0 1", "3 1 1; 1 1 0"):
        assert [step.independent for step in gilab.greville(A).steps] == [True, True, False]


def test_rank_one_needs_the_moduli_of_the_entries(draw):
    A = draw(3, 1) @ draw(1, 4)
    assert same(dagger(A), star(A) / np.sum(abs(A) ** 2)) and not same(dagger(A), star(A) / np.sum(A**2))


def test_a_copy_of_a_column_changes_the_other_unknowns():
    assert factorisation_inverse(matrix("1 2 2")) == matrix("1/9; 2/9; 2/9")


def test_the_split_column_opens_with_every_arrow_in_plain_view():
    still = figures.split_column().figure
    tips = {
        name: np.array(still.findobj(lambda mark, name=name: mark.get_gid() == name)[0].get_xydata())[-1]
        for name in ("a_1", "A_2d_3", "a_3", "a_2")
    }
    angles = [np.degrees(np.arctan2(y, x)) for x, y in tips.values()]
    assert min(np.diff(angles)) > 20 and min(abs(x) for x, _ in tips.values()) > 1
    assert same(tips["A_2d_3"], 1.5 * tips["a_1"] + 2 * tips["a_2"])


# Lesson 3.


@EACH
def test_the_weighted_adjoint(problem, draw, m, n):
    """Definition 3E, and (3M) and (4N) in its terms."""
    A, M, N, X = problem
    x, y = draw(n, 1), draw(m, 1)
    assert same(star(A @ x) @ M @ y, star(x) @ N @ (inv(N) @ star(A) @ M @ y))
    assert same(inv(M) @ star(A @ X) @ M, A @ X) and same(inv(N) @ star(X @ A) @ N, X @ A)


def test_a_projector_is_its_own_adjoint_just_when_it_is_at_the_weights_right_angle(draw):
    F, W = draw(4, 2), weight(draw(4, 4))
    for V, expected in ((W, True), (np.eye(4), False), (draw(4, 4), False)):
        P = F @ inv(star(F) @ V @ F) @ star(F) @ V
        assert same(P @ P, P)
        assert same(star(W @ P), W @ P) == same(star(P) @ W @ (np.eye(4) - P), 0) == expected


@EACH
def test_the_shortest_solution_has_multipliers_at_any_rank(problem):
    A, _, N, X = problem
    assert same(star(A) @ dagger(star(A)) @ N @ X, N @ X)


@EACH
def test_scaling_a_weight_and_changing_units(problem, draw, n, rank):
    """Theorem 3G. Scaling one entry does change the inverse."""
    A, M, N, X = problem
    S, dearer = draw(n, n), N.copy()
    dearer[0, 0] *= 2
    assert same(svd_inverse(A, 7 * M, N / 3, rank)[0], X)
    assert same(svd_inverse(A @ S, M, star(S) @ N @ S, rank)[0], inv(S) @ X)
    assert same(svd_inverse(A, M, dearer, rank)[0], X) == (rank == n)


def test_a_tilted_weight_can_leave_the_range_of_the_readings_or_make_an_unknown_negative():
    assert (factorisation_inverse(matrix("1; 1"), matrix("1 -2; -2 5")) * matrix("3; 1"))[0] == 0
    assert factorisation_inverse(matrix("1 2"), None, matrix("5 4; 4 5"))[0] < 0


@pytest.mark.parametrize(
    "name, answer, said",
    [
        ("remove-the-last-column", "2/3 -1/3; 1/3 1/3", "That is Y,"),
        ("remove-the-last-column", "1/3 1/3; 2/3 -1/3", "undo"),
        ("remove-the-last-column", "7/9 -5/9; 2/9 5/9", "divided"),
        ("remove-the-last-column", "2/5 1/5; 2/5 1/5", "independent"),
        ("shortest-by-multipliers", "3; -1", "multipliers"),
        ("shortest-by-multipliers", "3; 2; -1", "N x"),
    ],
)
def test_a_slip_in_removing_a_column_or_in_the_multipliers_is_named(name, answer, said):
    reply = check(name, answer)
    assert reply.correct is False and said in reply.message


# The refresher and the playground.


@pytest.mark.parametrize("shift", [-3, -1.5, -1, -0.5, 0])
def test_the_tests_for_definiteness_agree(draw, shift):
    W = weight(draw(4, 4)) + shift * np.eye(4)
    definite = eigvalsh(W).min() > 0
    assert definite == all(np.linalg.det(W[:k, :k]).real > 0 for k in range(1, 5))
    if definite:
        R = star(np.linalg.cholesky(W))
        assert same(star(R) @ R, W) and eigvalsh(inv(W)).min() > 0 and eigvalsh(W[:2, :2]).min() > 0


def test_the_tests_for_definiteness_need_a_hermitian_matrix():
    W, x = np.array([[1, 4], [0, 1]]), np.array([1, -1])  # its eigenvalues and determinants are all 1
    assert x @ W @ x < 0


def test_the_playgrounds_things_to_try():
    A, M, _ = gilab.examples.blackboard()
    assert all(step.p.is_zero_matrix for step in gilab.wang(A, M).steps[1:])
    run = gilab.wang("0 1", N="2 1; 1 2")
    assert run.step(1).X.is_zero_matrix and run.step(2).p[0] == sp.Rational(1, 2)
