"""The claims of lessons 11, 13 and 14 and of the recipes, tried as they are worded."""

import numpy as np
import pytest
import sympy as sp
from numpy.linalg import inv, matrix_power, matrix_rank
from oracle import factorisation_inverse, svd_inverse

import gilab
from gilab import examples, figures, matrix

SHAPES = [(5, 3, 3), (3, 5, 3), (5, 4, 2), (4, 4, 1)]
EACH_SHAPE = pytest.mark.parametrize("m, n, rank", SHAPES)


@pytest.fixture
def draw():
    source = np.random.default_rng(13)
    return lambda m, n: source.normal(size=(m, n)) + 1j * source.normal(size=(m, n))


def H(A):
    return A.conj().T


def weight(B):
    return H(B) @ B + np.eye(len(B))


def dagger(A, M=None, N=None):
    M, N = (np.eye(size) if W is None else W for W, size in zip((M, N), A.shape, strict=True))
    return svd_inverse(A, M, N, matrix_rank(A, tol=1e-9))[0]


def near(A, B):
    return np.allclose(A, B, atol=1e-8)


def wang_step(A, X, a, M, N_k):
    """As in the recipes. Returns d, p, δ (for a dependent column) and the new row."""
    N, l, n = N_k[:-1, :-1], N_k[:-1, -1:], N_k[-1, -1]
    d = X @ a
    c, p = a - A @ d, (np.eye(len(N)) - X @ A) @ inv(N) @ l
    if not near(c, 0):
        return d, p, None, H(c) @ M / (H(c) @ M @ c)
    delta = n + H(d) @ N @ d - (H(d) @ l + H(l) @ d) - H(l) @ p
    return d, p, delta, (H(d) @ N - H(l)) @ X / delta


# Lesson 11


def test_what_a_new_regressor_does_to_the_coefficients_and_the_error(draw):
    old, a, b = draw(6, 2) @ draw(2, 3), draw(6, 1), draw(6, 1)
    A, d = np.hstack([old, a]), dagger(old) @ a
    c, x, y = a - old @ d, dagger(A) @ b, dagger(old) @ b
    assert near(x[:-1], y - x[-1] * d)
    before, after = (np.linalg.norm(e) ** 2 for e in (b - old @ y, b - A @ x))
    assert near(after, before - abs(H(c) @ b) ** 2 / (H(c) @ c))


def test_longley_errors_add_up_to_zero_and_a_free_column_takes_the_mean():
    A, b = examples.longley()
    assert all(sum(b - A[:, : step.k] * (step.X * b)) == 0 for step in gilab.greville(A).steps)
    x = factorisation_inverse(A.row_join(A[:, 3] + A[:, 4]), N=sp.diag(sp.eye(7), sp.Rational(1, 10**6))) * b
    assert [round(float(value), 2) for value in (x[7], x[3] + x[7], x[4] + x[7])] == [-1.53, -2.02, -1.03]


def test_only_differences_between_groups_are_estimable():
    A = np.array([[1, 1, 0], [1, 1, 0], [1, 0, 1]])
    passes = [near(np.array(h) @ dagger(A) @ A, h) for h in ([0, 1, 0], [0, 0, 1], [0, 1, -1])]
    assert passes == [False, False, True]


def test_a_mass_at_the_hand_changes_nothing_and_one_at_the_elbow_slows_the_shoulder():
    J, wrist, elbow = map(matrix, ("-1 1 1; 4 3 1", "-2 0 0; 3 2 0", "-2 0 0; 1 0 0"))
    N = 20 * elbow.T * elbow + wrist.T * wrist + J.T * J
    X = factorisation_inverse(J, N=N)
    assert factorisation_inverse(J, N=N + 1000 * J.T * J) == X
    assert all(22 < abs(X[j, 1] / X[0, 1]) < 28 for j in (1, 2))


@EACH_SHAPE
def test_the_constrained_motion_is_the_solution_nearest_to_the_free_one(draw, m, n, rank):
    A, N, f = draw(m, rank) @ draw(rank, n), weight(draw(n, n)), draw(n, 1)
    b = A @ draw(n, 1)
    x = f + dagger(A, None, N) @ (b - A @ f)
    assert near(A @ x, b) and near(H(np.eye(n) - dagger(A) @ A) @ N @ (x - f), 0)


# Lesson 13


@EACH_SHAPE
@pytest.mark.parametrize("dependent", [False, True])
def test_grevilles_step_for_a_row(draw, m, n, rank, dependent):
    A = draw(m, rank) @ draw(rank, n)
    r, X = draw(1, m) @ A if dependent else draw(1, n), dagger(A)
    d = H(X) @ H(r)
    c = H(r) - H(A) @ d
    g = X @ d / (1 + H(d) @ d) if near(c, 0) else c / (H(c) @ c)
    assert near(np.hstack([X - g @ H(d), g]), dagger(np.vstack([A, r])))


@pytest.mark.parametrize("correlated, variance", [(False, 1), (False, 3), (True, 3)])
def test_theorem_13a_with_a_variance_whatever_the_earlier_errors_share(draw, correlated, variance):
    A, b, C = draw(6, 3), draw(6, 1), np.eye(6, dtype=complex)
    C[5, 5] = variance
    if correlated:
        C[:5, :5] = weight(draw(5, 5))
    M, r = inv(C[:5, :5]), A[5:]
    x, P = dagger(A[:5], M) @ b[:5], inv(H(A[:5]) @ M @ A[:5])
    g = P @ H(r) / (variance + r @ P @ H(r))
    assert near(x + g @ (b[5:] - r @ x), dagger(A, inv(C)) @ b)
    assert near(P - g @ r @ P, inv(H(A) @ inv(C) @ A))
    assert near(inv(P - g @ r @ P), inv(P) + H(r) @ r / variance)


def test_two_readings_for_every_covariance():
    first, second, gamma, s = sp.symbols("first second gamma s", real=True)
    C, D, h = sp.Matrix([[first, gamma], [gamma, second]]), first - 2 * gamma + second, sp.Matrix([1 - s, s])
    assert sp.cancel(h.dot(C * h) - D * (s - (first - gamma) / D) ** 2 - C.det() / D) == 0
    best = factorisation_inverse(sp.ones(2, 1), C.inv())
    assert sp.cancel(best[1] - (first - gamma) / D) == 0


@pytest.mark.parametrize("gamma, least", [(1, [1 / 4, 7 / 4]), (2, [0, 2]), (2.5, [-1 / 2, 7 / 4])])
def test_the_figure_of_two_readings(gamma, least):
    picture = figures.two_readings()
    picture.position = picture.position | {sp.Symbol("gamma", real=True): gamma}

    def drawn(name):
        return np.array(picture.figure.findobj(lambda artist: artist.get_gid() == name)[0].get_xydata())

    s, variance = np.vstack([drawn("variance"), drawn("now")]).T
    h = np.array([1 - s, s])
    assert near(variance, np.einsum("ik,ij,jk->k", h, [[2, gamma], [gamma, 4]], h))
    assert near(drawn("least"), least)


def test_theorem_13b(draw):
    A, C = draw(6, 3), weight(draw(6, 6))
    X, P = dagger(A, inv(C), weight(draw(3, 3))), inv(H(A) @ inv(C) @ A)
    assert near(X, P @ H(A) @ inv(C)) and near(X @ C @ H(X), P)
    for Y in dagger(A), dagger(A, C), X + draw(3, 6) @ (np.eye(6) - A @ X):
        assert near(Y @ A, np.eye(3)) and near(Y @ C @ H(Y), P + (Y - X) @ C @ H(Y - X))
        assert np.linalg.eigvalsh(Y @ C @ H(Y) - P).min() > 0


def test_a_correlated_reading_moves_the_estimate_with_no_plain_surprise():
    C, ones = matrix("1 0 1/2; 0 1 0; 1/2 0 1"), sp.ones(3, 1)
    X = factorisation_inverse(ones, C.inv())
    assert list(X * matrix("0 2 5; 2 0 1; 1 1 3")) == list(matrix("8/7 6/7 19/7"))  # so x and β are not enough
    step = gilab.wang(ones.T, N=C).step(3)
    assert (step.p, step.delta, step.b_star[0]) == (matrix("1/4; -1/4"), sp.Rational(7, 8), sp.Rational(2, 7))


@EACH_SHAPE
def test_theorem_13c(draw, m, n, rank):
    whole, data, covariance = draw(m, rank) @ draw(rank, n), draw(m, 1), weight(draw(m, m))
    A, r, b, C, l = whole[:-1], whole[-1:], data[:-1], covariance[:-1, :-1], covariance[:-1, -1:]
    X = dagger(A, inv(C))
    _, p, _, row = wang_step(H(A), H(X), H(r), np.eye(n), covariance)
    x, expected_error = X @ b, H(l) @ inv(C) @ (b - A @ X @ b)
    assert near(H(p) @ b, expected_error)
    assert near(x + H(row) @ (data[-1:] - r @ x - expected_error), dagger(whole, inv(covariance)) @ data)


def test_what_is_said_of_gravity():
    years, b, C = examples.gravitation()
    b, C, ones = np.array(b, float).ravel(), np.array(C, float), np.ones((16, 1))
    sigma, x = np.sqrt(C.diagonal()), (dagger(ones, inv(C)) @ b)[0]
    assert np.argmax(sigma) == np.argmax(abs(b - x)) == 11
    assert abs(b.mean() - x) > 10 * inv(C).sum() ** -0.5 and max(abs(b - x) / (3.9 * sigma)) < 2
    A = np.column_stack([ones, np.array(years) - 2000])
    drift, deviation = (dagger(A, inv(C)) @ b)[1], inv(A.T @ inv(C) @ A)[1, 1] ** 0.5
    assert round(drift * 1e5, 2) == 1.07 and 2 * deviation < drift < 3.9 * deviation


# Lesson 14


@EACH_SHAPE
def test_the_true_statements_of_the_review(draw, m, n, rank):
    A, M, N = draw(m, rank) @ draw(rank, n), weight(draw(m, m)), weight(draw(n, n))
    assert near(dagger(H(A) @ A), dagger(A) @ dagger(H(A)))
    assert near(dagger(A, 2 * M, 3 * N), dagger(A, M, N))
    U, _, V = np.linalg.svd(A)
    B = U[:, :rank] @ V[:rank]
    assert near(B @ H(B) @ B, B) and near(dagger(B), H(B))


def test_delta_exceeds_the_schur_complement_by_a_squared_length(draw):
    A, M, N_k = draw(4, 2) @ draw(2, 4), weight(draw(4, 4)), weight(draw(4, 4))
    N, l = N_k[:3, :3], N_k[:3, 3:]
    d, p, delta, _ = wang_step(A[:, :3], dagger(A[:, :3], M, N), A[:, 3:], M, N_k)
    w = inv(N) @ l
    assert near(delta, H(d + p - w) @ N @ (d + p - w) + N_k[3, 3] - H(l) @ w)


@pytest.mark.parametrize(
    "name, answer",
    [
        (
            "review-new-reading",
            factorisation_inverse(matrix("1 0; 0 1; 1 1"), matrix("1 -1 0; -1 2 0; 0 0 1/2"))
            * matrix("1; 2; 10"),
        ),
        ("review-at-the-jump", factorisation_inverse(matrix("1 1; 2 2; 1 1"))),
        ("review-orthogonal-rows", factorisation_inverse(matrix("2 2; 1 -1; 0 0"))),
    ],
)
def test_the_reviews_answers_by_another_route(name, answer):
    assert gilab.check(name, answer).correct


# The recipes


@pytest.fixture
def mixed(draw):
    """Columns 2, 4 and 6 are dependent, and both weights are full."""
    a, b, c = (draw(4, 1) for _ in range(3))
    return np.hstack([a, 2j * a, b, a - 1j * b, c, 0 * c]), weight(draw(4, 4)), weight(draw(6, 6))


@pytest.mark.parametrize("k", range(1, 6))
def test_the_steps_of_wang_lm_and_bordering(mixed, k):
    whole, M, weights = mixed
    A, a, N_k = whole[:, :k], whole[:, k : k + 1], weights[: k + 1, : k + 1]
    N, l = N_k[:k, :k], N_k[:k, k:]
    X = dagger(A, M, N)
    d, p, delta, row = wang_step(A, X, a, M, N_k)
    assert near(np.vstack([X - (d + p) @ row, row]), dagger(whole[:, : k + 1], M, N_k))
    c, u = a - A @ d, np.eye(k) - dagger(A) @ A
    assert all(near(x, 0) for x in (A @ p, X @ c, H(c) @ M @ A, H(u) @ N @ X, H(u) @ (N @ p - l)))
    if delta is not None:
        q, U = np.vstack([d + p, [-1]]), np.vstack([X, np.zeros(4)])
        assert near(H(q) @ N_k @ q, delta) and near(H(q) @ N_k @ U, delta * row)
    g = 1 / (N_k[k, k] - H(l) @ inv(N) @ l)
    f = -g * inv(N) @ l
    assert near(np.block([[inv(N) + f @ H(f) / g, f], [H(f), g]]), inv(N_k))


@pytest.mark.parametrize("k", range(2, 7))
def test_removing_the_last_column(mixed, k):
    A = mixed[0][:, :k]
    Y, row, a = dagger(A)[:-1], dagger(A)[-1:], A[:, -1:]
    s = (row @ a).item()
    assert near(s, 1) if k % 2 else near(s.imag, 0) and -1e-12 < s.real < 0.99
    d = -Y @ H(row) / (row @ H(row)) if k % 2 else Y @ a / (1 - s)
    assert near(Y + d @ row, dagger(A[:, :-1]))


@EACH_SHAPE
def test_at_one_stroke_and_the_rules_with_weights(draw, m, n, rank):
    F, G, R, S, T = draw(m, rank), draw(rank, n), draw(m, m), draw(n, n), draw(n, n)
    A, M, N = F @ G, H(R) @ R, H(S) @ S
    X = dagger(A, M, N)
    assert near(dagger(F, M), inv(H(F) @ M @ F) @ H(F) @ M)
    assert near(dagger(G, weight(draw(rank, rank)), N), inv(N) @ H(G) @ inv(G @ inv(N) @ H(G)))
    assert near(dagger(A), H(G) @ inv(G @ H(G)) @ inv(H(F) @ F) @ H(F))
    assert near(X, inv(S) @ dagger(R @ A @ inv(S)) @ R)
    assert near(X, inv(N) @ H(G) @ inv(G @ inv(N) @ H(G)) @ inv(H(F) @ M @ F) @ H(F) @ M)
    assert near(inv(M) @ H(A @ X) @ M, A @ X) and near(inv(N) @ H(X @ A) @ N, X @ A)
    assert near(dagger(A @ T, M, H(T) @ N @ T), inv(T) @ X)
    assert near(H(X), dagger(H(A), inv(N), inv(M)))


def test_two_factors_of_full_rank_are_not_enough():
    F, G = np.array([[1, 2]]), np.array([[1], [1]])
    assert near(dagger(F @ G), 1 / 3) and near(dagger(G) @ dagger(F), 3 / 10)


@EACH_SHAPE
def test_the_rules_with_no_weights(draw, m, n, rank):
    A, U, order = draw(m, rank) @ draw(rank, n), np.linalg.qr(draw(m, m))[0], np.roll(range(n), 1)
    X = dagger(A)
    assert near(dagger(X), A) and near(dagger(H(A)), H(X)) and near(H(A) @ A @ X, H(A))
    assert near(X, dagger(H(A) @ A) @ H(A)) and near(X, H(A) @ dagger(A @ H(A)))
    assert near(dagger(U @ A), X @ H(U)) and near(dagger(A[:, order]), X[order])


@EACH_SHAPE
def test_other_inverses_solve_equations(draw, m, n, rank):
    A, B = draw(m, rank) @ draw(rank, n), draw(3, 2) @ draw(2, 4)

    def inner(A):
        Z = draw(*H(A).shape)
        return dagger(A) + Z - dagger(A) @ A @ Z @ A @ dagger(A)

    X, B_, C, Z = inner(A), inner(B), A @ draw(n, 3) @ B, draw(n, 3)
    assert near(A @ (X @ C + (np.eye(n) - X @ A) @ draw(n, 4)), C)
    assert near(A @ (X @ C @ B_ + Z - X @ A @ Z @ B @ B_) @ B, C)
    assert near(X @ A @ X, X) == (matrix_rank(X, tol=1e-9) == rank)
    T, W = draw(n, 1), draw(1, m)
    X = T @ inv(W @ A @ T) @ W
    assert near(X @ A @ X, X)


@pytest.mark.parametrize("index", [1, 2, 3])
def test_the_drazin_and_group_inverses_invert_the_invertible_block(draw, index):
    S, core = draw(2 + index, 2 + index), draw(2, 2)
    blocks, inverted = np.zeros((2, *S.shape), complex)
    blocks[:2, :2], blocks[2:, 2:], inverted[:2, :2] = core, np.eye(index, k=1), inv(core)
    A, truth = S @ blocks @ inv(S), S @ inverted @ inv(S)
    F = matrix_power(A, index)[:, :2]
    G = dagger(F) @ matrix_power(A, index)
    assert near(F @ inv(G @ A @ F) @ G, truth)
    assert index > 1 or near(F @ matrix_power(G @ F, -2) @ G, truth)


@pytest.mark.parametrize("zero_first", [False, True])
@pytest.mark.parametrize("algorithm", ["Greville", "Wang", "LM"])
def test_each_recursion_from_its_first_column_to_its_last(mixed, algorithm, zero_first):
    whole, M, N = mixed
    whole = np.roll(whole, 1, axis=1) if zero_first else whole
    if algorithm == "Greville":
        M, N = np.eye(4), np.eye(6)
    a = whole[:, :1]
    X = np.zeros((1, 4)) if zero_first else H(a) @ M / (H(a) @ M @ a)
    for k in range(1, 6):
        A, a, N_k = whole[:, :k], whole[:, k : k + 1], N[: k + 1, : k + 1]
        d, p, delta, row = wang_step(A, X, a, M, N_k)
        q, U = np.vstack([d + p, [-1]]), np.vstack([X, np.zeros(4)])
        if delta is not None and algorithm == "Greville":
            row = H(d) @ X / (1 + H(d) @ d)
        if delta is not None and algorithm == "LM":
            row = H(q) @ N_k @ U / (H(q) @ N_k @ q)
        X = U - q @ row
        assert near(whole[:, : k + 1] @ q, A @ d - a) and near(X, dagger(whole[:, : k + 1], M, N_k))


@EACH_SHAPE
def test_the_svd_with_its_square_unitary_factors(draw, m, n, rank):
    A, inverted = draw(m, rank) @ draw(rank, n), np.zeros((n, m))
    U, sigma, V_star = np.linalg.svd(A)
    inverted[:rank, :rank] = np.diag(1 / sigma[:rank])
    X = H(V_star) @ inverted @ H(U)
    assert near(A @ X @ A, A) and near(X @ A @ X, X) and near(H(A @ X), A @ X) and near(H(X @ A), X @ A)


@pytest.mark.filterwarnings("ignore::gilab.AccuracyWarning")
def test_the_rule_for_the_error_as_printed_needs_independent_columns():
    A = np.array([[1, 1, 0], [1, 1 + 1e-6, 1]])
    assert np.linalg.cond(A) < 4 and near(gilab.pinv(A), dagger(A))
    assert np.linalg.norm(gilab.greville(A, as_printed=True).X - dagger(A)) > 1


@EACH_SHAPE
def test_the_formula_for_a_matrix_equation_reaches_every_solution(draw, m, n, rank):
    A, B = draw(m, rank) @ draw(rank, n), draw(3, 2) @ draw(2, 4)
    A_, B_ = (
        dagger(A, weight(draw(m, m)), weight(draw(n, n))),
        dagger(B, weight(draw(3, 3)), weight(draw(4, 4))),
    )
    reached = np.eye(3 * n) - np.kron(A_ @ A, (B @ B_).T)  # the terms in Z, with Z read row by row
    equations = np.kron(A, B.T)
    assert near(equations @ reached, 0)
    assert matrix_rank(reached, tol=1e-9) == 3 * n - matrix_rank(equations, tol=1e-9)


@pytest.mark.parametrize(
    "text, index, drazin",
    [
        ("1 i; 0 2", 0, "1 -i/2; 0 1/2"),
        ("2 2i; 0 0", 1, "1/2 i/2; 0 0"),
        ("0 0; 0 0", 1, "0 0; 0 0"),
        ("1 i; i -1", 2, "0 0; 0 0"),
    ],
)
def test_the_index_and_the_only_solutions_of_the_drazin_and_group_equations(text, index, drazin):
    A, unknowns = matrix(text), sp.symbols("x:4")
    X, ranks = sp.Matrix(2, 2, unknowns), [(A**k).expand().rank() for k in range(4)]

    def solutions(first):
        found = sp.solve([*first.expand(), *(X * A * X - X).expand(), *(A * X - X * A)], unknowns, dict=True)
        return [X.subs(each) for each in found]

    assert index == next(k for k in range(3) if ranks[k + 1] == ranks[k])
    assert solutions(A ** (index + 1) * X - A**index) == [matrix(drazin)]
    assert solutions(A * X * A - A) == ([matrix(drazin)] if ranks[2] == ranks[1] else [])
