"""The claims of lessons 7 to 10, tried as worded against the oracles, and what lesson 7's pictures draw."""

import warnings

import numpy as np
import pytest
import sympy as sp
from oracle import equal, error, factorisation_inverse, svd_inverse, x

import gilab
from gilab import check, compare_with_appendix, examples, figures, greville, matrix

SEEDS = pytest.mark.parametrize("seed", range(5))
BRANCHES = pytest.mark.parametrize("dependent", [False, True])


def H(B):
    return B.conj().T


def near(found, expected=0):
    np.testing.assert_allclose(found, expected, atol=1e-8)


def null_space(A):
    return H(np.linalg.svd(A)[2])[:, np.linalg.matrix_rank(A, 1e-9) :]


def norm(B):
    return np.linalg.norm(B, 2)


def drawing(seed):
    source = np.random.RandomState(seed)
    return lambda m, n: source.normal(size=(m, n)) + 1j * source.normal(size=(m, n))


class Step:
    """Lesson 7's letters, for a complex A whose null space is a plane, with full weights."""

    def __init__(self, seed, dependent):
        draw = self.draw = drawing(seed)
        A = self.A = draw(5, 2) @ draw(2, 4)
        a = self.a = A @ draw(4, 1) if dependent else draw(5, 1)
        M, N_k = self.M, self.N_k = [H(B) @ B + np.eye(5) for B in (draw(5, 5), draw(5, 5))]
        N, l, n = self.N, self.l, self.n = N_k[:4, :4], N_k[:4, 4:], N_k[4:, 4:]
        X = self.X = svd_inverse(A, M, N, 2)[0]
        d, w = self.d, self.w = X @ a, np.linalg.solve(N, l)
        c, p = self.c, self.p = a - A @ d, w - X @ A @ w
        self.delta = n + H(d) @ N @ d - H(d) @ l - H(l) @ d - H(l) @ p
        self.b = (H(d) @ N - H(l)) @ X / self.delta if dependent else H(c) @ M / (H(c) @ M @ c)
        self.q, self.U = np.vstack([d + p, [-1]]), np.vstack([X, np.zeros(5)])
        self.A_k, self.X_k = np.hstack([A, a]), self.U - self.q @ self.b
        self.old_null = np.vstack([null_space(A), np.zeros(2)])


# Lesson 7


@SEEDS
@BRANCHES
def test_theorem_2_1(seed, dependent):
    s = Step(seed, dependent)
    near(s.X_k, svd_inverse(s.A_k, s.M, s.N_k, 3 - dependent)[0])


@SEEDS
def test_theorem_3_1_needs_only_2_and_4N(seed):
    s = Step(seed, True)
    part = s.X @ s.draw(5, 1)  # this X reaches only one direction, so it lacks (1)
    row = H(part) @ s.N @ s.X / (H(part) @ s.N @ part)
    for X in (s.X, part @ row):
        near(X @ s.A @ X, X)
        near(H(s.N @ X @ s.A), s.N @ X @ s.A)
        d, p = X @ s.a, s.w - X @ s.A @ s.w
        q, U = np.vstack([d + p, [-1]]), np.vstack([X, np.zeros(5)])
        near(H(p) @ s.N @ X)
        near(H(q) @ s.N_k @ U, (H(d) @ s.N - H(s.l)) @ X)
        near(H(q) @ s.N_k @ q, s.n + H(d) @ s.N @ d - H(d) @ s.l - H(s.l) @ d - H(s.l) @ p)


@SEEDS
def test_lemma_7A_both_ways(seed):
    s = Step(seed, True)
    A, N, off_the_range = s.A, s.N, np.eye(5) - s.A @ s.X
    candidates = [  # each satisfies (1)
        (s.X, True),
        (s.X + s.X @ s.draw(5, 5) @ off_the_range, True),  # lacks (3M), which the lemma does not ask for
        (s.X + null_space(A) @ s.draw(2, 5) @ off_the_range, False),  # lacks (2)
        (np.linalg.pinv(A, 1e-9), False),  # lacks (4N)
    ]
    for X, expected in candidates:
        near(A @ X @ A, A)
        assert (np.allclose(X @ A @ X, X) and np.allclose(H(N @ X @ A), N @ X @ A)) == expected
        assert np.allclose(H(null_space(A)) @ N @ X, 0) == expected


@SEEDS
@BRANCHES
def test_lemma_7B_whatever_the_new_row_is(seed, dependent):
    s = Step(seed, dependent)
    for zero in (s.A @ s.p, s.X @ s.c, H(s.c) @ s.M @ s.A, H(s.old_null) @ s.N_k @ s.q):
        near(zero)
    near((s.N_k @ s.q)[:4], s.N @ s.X @ (s.a - s.A @ s.w))
    near(H(s.old_null) @ s.N_k @ (s.U - s.q @ s.draw(1, 5)))
    assert not np.allclose(H(s.old_null) @ s.N_k @ np.vstack([s.d, [-1]]), 0)  # without p


@SEEDS
@BRANCHES
def test_the_steps_between_the_four_equations(seed, dependent):
    s = Step(seed, dependent)
    near(s.A_k @ s.X_k, s.A @ s.X + s.c @ s.b)
    near(s.A_k @ s.q, -s.c)
    assert null_space(s.A_k).shape[1] == 2 + dependent
    if dependent:
        near(s.X_k @ s.A @ s.X, s.X_k)
        near(H(s.q) @ s.N_k @ s.X_k)
        y = s.d + s.p - s.w
        near(s.delta, s.n - H(s.l) @ s.w + H(y) @ s.N @ y)
    else:
        near(s.b @ s.A_k, [[0, 0, 0, 0, 1]])
        near(s.X_k @ s.A @ s.X, s.U)
        near(s.X_k @ s.c, -s.q)


def test_the_worked_example_at_column_4():
    A, M, N = examples.blackboard()
    null, rows = matrix("2 -1 0 0; -1 0 1 -1").T, matrix("1 -1 2 1; 0 0 1 -2")
    X = factorisation_inverse(A, M, N)
    assert matrix("-2 4 -4; 3 -1 1; 2 -2 2; 1 -1 1") == 6 * X and A.rank() == 2
    assert (A * null).is_zero_matrix and rows == null.T * N and (rows * X).is_zero_matrix


@pytest.mark.parametrize(
    "name, proof, right",
    [
        ("new-fit", "A_k X_k = AX + c b - A p b\n = AX + c b   by Lemma 7B", True),
        ("second-equation-at-step-k", "X_k A_k X_k = X_k AX   by Exercise 8\n = X_k   by (2)", True),
        ("second-equation-at-step-k", "X_k A_k X_k = X_k AX   by A_k X_k = AX\n = X_k   by (3M)", False),
        ("second-equation-at-step-k", "X_k A_k X_k = X_k   by Theorem 2.1", False),
    ],
)
def test_a_chain_may_cite_what_the_lesson_has_proved(name, proof, right):
    assert check(name, proof).correct is right


def drawn(picture, **position):
    figure = picture.drawn({sp.Symbol(name, real=True): value for name, value in position.items()})
    return lambda gid: [np.array(mark.get_xydata()) for mark in figure.findobj(lambda m: m.get_gid() == gid)]


@pytest.mark.parametrize("a2, fit", [(1.2, (2.4, 1.8)), (-0.3, (2.4, 1.8)), (0, (2.4, 0))])
def test_the_fit_gains_the_projection_on_the_residual(a2, fit):
    marks = drawn(figures.growing_fit(), a2=a2)
    near(marks("old fit")[0], [[2.4, 0]])
    near(marks("new fit")[0], [[fit[0] + fit[1] / 2, fit[1] / 2]])


@pytest.mark.parametrize("l", [-0.8, 0, 1.2])
def test_each_answer_is_the_shortest_on_its_line(l):
    marks, N = drawn(figures.orthogonal_answers(), l=l), np.array([[1, l], [l, 2]])
    panels = zip(([[0, 1]], [[1, 1]]), marks("X_k"), marks("start"), marks("length"), strict=True)
    for A, answer, start, ellipse in panels:
        X = svd_inverse(np.array(A), np.eye(1), N, 1)[0]
        near(answer, X.T)
        near(start, [[A[0][0], 1 - A[0][0]]])
        near(np.einsum("ij,jk,ik->i", ellipse, N, ellipse), (X.T @ N @ X).item())


# Lesson 8


def test_example_4_1_has_one_dependent_column_and_cannot_see_a_doubled_weight():
    A, M, N = (np.array(B, float) for B in examples.example_4_1())
    assert np.linalg.matrix_rank(A[:, :9]) == np.linalg.matrix_rank(A) == 9
    near(svd_inverse(A, 2 * M, N, 9)[0], svd_inverse(A, M, N, 9)[0])


def test_a_tridiagonal_weight_exposes_the_appendix_at_column_3():
    A, N = examples.example_4_2(), sp.Matrix(3, 3, lambda i, j: 2 - abs(i - j))
    assert compare_with_appendix(A[:, :2], None, N[:2, :2]).agree
    assert not compare_with_appendix(A[:, :3], None, N).agree
    assert not compare_with_appendix(A[:, :2].subs("x", 0), None, N[:2, :2]).agree
    assert not compare_with_appendix("0 1", None, "2 1; 1 2").agree  # the smallest, from a solution


@SEEDS
def test_p_is_zero_exactly_when_the_border_is_orthogonal_to_the_null_space(seed):
    s = Step(seed, True)
    null, onto_null = null_space(s.A), np.eye(4) - s.X @ s.A
    for l, zero in ((s.l, False), (s.l - null @ H(null) @ s.l, True), (null[:, :1], False)):
        assert np.allclose(onto_null @ np.linalg.solve(s.N, l), 0) == np.allclose(H(null) @ l, 0) == zero


@SEEDS
@BRANCHES
def test_the_appendix_keeps_the_fit_and_lengthens_the_solution(seed, dependent):
    s = Step(seed, dependent)
    data = s.draw(5, 1)
    right, wrong = s.X_k @ data, np.vstack([s.X - (s.d - s.p) @ s.b, s.b]) @ data
    near(s.A_k @ wrong, s.A_k @ right)
    near(H(wrong) @ s.N_k @ wrong, H(right) @ s.N_k @ right + 4 * abs(s.b @ data) ** 2 * H(s.p) @ s.N @ s.p)


# Lesson 9


@SEEDS
def test_theorem_9A(seed):
    draw = drawing(seed)
    F, G, dF, dG, bump = draw(4, 2), draw(2, 5), draw(4, 2), draw(2, 5), draw(4, 1) @ draw(1, 5)
    G[:, 0] = 0  # so the branches change at 0, although the rank does not
    for t in (1e-2, 1e-4, -1e-6):
        same_rank = np.linalg.pinv((F + t * dF) @ (G + t * dG), 1e-12)
        assert error(same_rank, np.linalg.pinv(F @ G, 1e-12)) < 50 * abs(t)
        assert norm(np.linalg.pinv(F @ G + t * bump, 1e-12)) >= 1 / norm(t * bump)


@SEEDS
def test_reordering_columns_reorders_rows_and_the_trace_is_the_rank(seed):
    A, order = Step(seed, False).A_k, [4, 2, 0, 3, 1]
    X = np.linalg.pinv(A, 1e-9)
    near(np.linalg.pinv(A[:, order], 1e-9), X[order])
    near(np.trace(A @ X), 3)


def test_the_bound_in_numbers():
    A, y = np.array([[1, 1], [1, 1.01]]), np.array([1, -1])
    assert round(norm(np.linalg.inv(A))) == 201
    near(np.linalg.inv(A) @ (A - 1) @ y, y)


@pytest.mark.parametrize(
    "text, drops",
    [("1 1; 1 x", {1}), ("1 1 0; 1 x 1", set()), ("1 1 x; 1 x 2-x", {1}), ("x i*x; x^2-x i*x^2-i*x", {0})],
)
def test_the_real_zeros_of_the_denominators_are_the_drops_in_rank(text, drops):
    A = matrix(text)
    X = factorisation_inverse(A)
    assert {z for entry in X for z in sp.solve(sp.denom(sp.cancel(entry)), x) if z.is_real} == drops
    assert {value for value in range(-2, 4) if A.subs(x, value).rank() < A.subs(x, 7).rank()} == drops


def test_the_values_that_the_detour_passes_through():
    B = matrix("1 1 0; 1 x 1")
    assert set(factorisation_inverse(B[:, :2].subs(x, 1))) == {sp.Rational(1, 4)}
    X = factorisation_inverse(B.subs(x, 1))
    assert set(X) == {sp.Rational(1, 2), 0, -1, 1} and equal(factorisation_inverse(B).subs(x, 1), X)


# Lesson 10


def rounded(A, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", gilab.AccuracyWarning)
        return greville(A, arithmetic="float", **options)


def test_as_printed_a_column_of_noise_is_independent():
    run = rounded([[1, 0], [0, 0.1 + 0.2 - 0.3]], as_printed=True)
    assert run.rank == 2 and 1e16 < run.X[1, 1] < 1e17


def test_a_higher_threshold_finds_the_rank_but_not_the_digits():
    A = examples.ill_conditioned(20, 14, rank=8, condition=1e6)
    run, truth = rounded(A, as_printed=True, tol=1e-6), np.linalg.pinv(A, 1e-10)
    assert run.rank == 8 and 1e-5 < error(run.X, truth) < 1e-1
    assert error(rounded(A).X, truth) < 1e-9 and rounded(A * 1e-30).rank == 8


@pytest.mark.parametrize("kappa", [1e4, 1e6, 1e8])
def test_the_two_rules_for_the_error(kappa):
    A = examples.ill_conditioned(15, 10, rank=10, condition=kappa)
    truth, epsilon = np.linalg.pinv(A), 2.2e-16
    assert 1e-2 < error(rounded(A, as_printed=True).X, truth) / (kappa**2 * epsilon) < 1e2
    assert error(rounded(A).X, truth) < 10 * kappa * epsilon


@SEEDS
def test_each_repeat_multiplies_the_error_by_E(seed):
    draw = drawing(seed)
    A, y = draw(5, 3), draw(3, 1)
    X = np.linalg.pinv(A) + draw(3, 5) / 50
    E, d = np.eye(3) - X @ A, X @ A @ y
    c = A @ y - A @ d
    for j in range(3):
        f = np.linalg.matrix_power(E, j + 1) @ y
        near(d, y - f)
        near(c, A @ f)
        d, c = d + X @ c, c - A @ X @ c


def test_nearly_dependent_leading_columns_do_not_make_the_condition_number_large():
    for gap in (1e-1, 1e-7, 1e-13):
        assert round(np.linalg.cond([[1, 1, 2], [3, 3 + gap, 1]])) == 3
