"""The claims of lessons 11b, 12 and 12b, tried as they are worded, and what their figures draw."""

import numpy as np
import pytest
import sympy as sp
from numpy.linalg import inv, matrix_power, norm
from oracle import svd_inverse

import gilab
from gilab import figures

SHAPES = [(4, 3, 2), (3, 5, 2), (4, 4, 3), (3, 3, 1), (4, 2, 2), (2, 4, 2), (3, 3, 3)]  # rows, columns, rank


@pytest.fixture
def random():
    generator = np.random.default_rng(12)
    return lambda *shape: generator.normal(size=shape) + 1j * generator.normal(size=shape)


@pytest.fixture(params=SHAPES, ids=str)
def factors(request, random):
    m, n, r = request.param
    return random(m, r), random(r, n)


@pytest.fixture
def A(factors):
    return factors[0] @ factors[1]


def star(A):
    return A.conj().T


def dagger(A):
    return np.linalg.pinv(A, 1e-11)


def rank(A):
    return np.linalg.matrix_rank(A, 1e-9 * max(1, norm(A)))


def close(first, *others):
    return all(np.allclose(first, other, rtol=1e-7, atol=1e-8) for other in others)


def same_columns(A, B):
    return rank(A) == rank(B) == rank(np.hstack([A, B]))


def same_spaces(A, B):
    """The same column space and the same null space."""
    return same_columns(A, B) and same_columns(star(A), star(B))


def satisfied(A, X):
    sides = {1: (A @ X @ A, A), 2: (X @ A @ X, X), 3: (star(A @ X), A @ X), 4: (star(X @ A), X @ A)}
    return {number for number, pair in sides.items() if close(*pair)}


def any_inverse(A, random):
    X, Z = dagger(A), random(*A.T.shape)
    return X + Z - X @ A @ Z @ A @ X


def factorised(A):
    U, sigma, V = np.linalg.svd(A)
    r = rank(A)
    return U[:, :r] * sigma[:r], V[:r]


def group(A):
    F, G = factorised(A)
    return F @ matrix_power(inv(G @ F), 2) @ G


def floats(text):
    return np.array(gilab.matrix(text), float)


# Lesson 11b


def test_11a_the_four_subspaces(A):
    X, (m, n), r = dagger(A), A.shape, rank(A)
    assert same_spaces(X, star(A)) and rank(X) == r
    for B, projector, size in ((A, A @ X, m), (star(A), X @ A, n)):
        rest = np.eye(size) - projector
        assert close(projector, projector @ projector, star(projector)) and same_columns(projector, B)
        assert close(star(B) @ rest, 0) and rank(rest) == size - r
    assert close(X, star(A) @ star(X) @ X, X @ star(X) @ star(A))


def test_11b_each_half_of_uniqueness_and_the_product_of_two_partial_inverses(A, random):
    X, (m, n) = dagger(A), A.shape
    Z = X + (np.eye(n) - X @ A) @ random(n, m)
    Y = X + random(n, m) @ (np.eye(m) - A @ X)
    assert satisfied(A, Z) >= {1, 3} and close(A @ Z, A @ X)
    assert satisfied(A, Y) >= {1, 4} and close(Y @ A, X @ A)
    assert close(Y @ A @ Z, X)


def test_11c_the_rules(A, random):
    X, s = dagger(A), 2 - 3j
    U, V = (np.linalg.qr(random(size, size))[0] for size in A.shape)
    assert close(dagger(X), A) and close(dagger(star(A)), star(X)) and close(dagger(s * A), X / s)
    assert close(star(A), star(A) @ A @ X, X @ A @ star(A))
    assert close(X, dagger(star(A) @ A) @ star(A), star(A) @ dagger(A @ star(A)))
    assert close(dagger(U @ A @ V), star(V) @ X @ star(U))


def test_factors_that_are_only_invertible_keep_the_first_two_equations(random):
    A, U, V = random(3, 2) @ random(2, 4), random(3, 3), random(4, 4)
    assert satisfied(U @ A @ V, inv(V) @ dagger(A) @ inv(U)) == {1, 2}


def test_11d_and_grevilles_condition(A, factors, random):
    def law(B, C):
        holds = close(dagger(B @ C), dagger(C) @ dagger(B))
        inside = [(C, star(B) @ B @ C), (star(B), C @ star(C) @ star(B))]
        assert holds == all(rank(np.hstack(pair)) == rank(pair[0]) for pair in inside)
        return holds

    U, V = (np.linalg.qr(random(size, size))[0] for size in A.shape)
    assert law(U, A) and law(A, V) and law(A, star(A)) and law(*factors)
    assert not law(A, random(A.shape[1], 1)) or rank(A) == A.shape[1]
    assert not law(floats("1 0"), floats("1; 1"))


def test_the_rules_that_fail():
    A, P = floats("1 1; 2 2"), floats("1 1; 0 0")
    X = dagger(A)
    assert close(X, floats("1 2; 1 2") / 10) and not close(A @ X, X @ A)
    assert close(sorted(np.linalg.eigvals(A)), [0, 3]) and close(sorted(np.linalg.eigvals(X)), [0, 0.3])
    assert close(dagger(P) @ dagger(P), dagger(P @ P) / 2)


# Lesson 12


def test_12a_by_factors(A, factors):
    F, G = factors
    assert close(dagger(A), star(G) @ inv(G @ star(G)) @ inv(star(F) @ F) @ star(F))


def test_both_factors_of_full_rank_is_not_enough():
    F, G = floats("1 0"), floats("1; 1")
    assert rank(F) == rank(G) == 1 and not close(dagger(F @ G), dagger(G) @ dagger(F))


def test_12b_the_svd_as_it_is_built_and_what_it_shows(A):
    values, V = np.linalg.eigh(star(A) @ A)
    r, n = rank(A), A.shape[1]
    sigma, V = np.sqrt(values[-r:]), V[:, -r:]
    U, X = A @ V / sigma, dagger(A)
    assert close(star(U) @ U, np.eye(r)) and close(A, U * sigma @ star(V)) and close(X, V / sigma @ star(U))
    kappa = norm(A, 2) * norm(X, 2)
    assert close(kappa, sigma.max() / sigma.min())
    assert close(kappa**2, norm(star(A) @ A, 2) * norm(dagger(star(A) @ A), 2))
    assert norm(inv(star(A) @ A + 1e-6 * np.eye(n)) @ star(A) - X) < 1e-3 * norm(X)


def test_12c_and_12d_with_weights(A, factors, random):
    (F, G), (R, S) = factors, (random(size, size) for size in A.shape)
    M, N = star(R) @ R, star(S) @ S
    X, _ = svd_inverse(A, M, N, rank(A))
    T, W = inv(N) @ star(G), star(F) @ M
    assert close(X, inv(S) @ dagger(R @ A @ inv(S)) @ R, T @ inv(G @ T) @ inv(W @ F) @ W)
    assert close(X, T @ inv(W @ A @ T) @ W)  # lesson 12b's table


# Lesson 12b


def test_12e_every_solution(A, random):
    X, (m, n) = any_inverse(A, random), A.shape
    b, free, anywhere = A @ random(n), np.eye(n) - X @ A, random(m)
    assert close(b, A @ (X @ b + free @ random(n))) and rank(free) == n - rank(A)
    assert close(A @ X @ anywhere, anywhere) == (rank(A) == m)


def test_12f_what_each_equation_adds(A, random):
    X, Y, Z = dagger(A), any_inverse(A, random), any_inverse(A, random)
    b, solvable = random(A.shape[0]), A @ random(A.shape[1])
    for trial in (X, Y, Y @ A @ Z, Y @ A @ X, X @ A @ Y, X + Y - X @ A @ Y, X + Y - Y @ A @ X):
        found = satisfied(A, trial)
        assert 1 in found and (2 in found) == (rank(trial) == rank(A))
        assert (3 in found) == close(norm(b - A @ trial @ b), norm(b - A @ X @ b))
        assert (4 in found) == close(norm(trial @ solvable), norm(X @ solvable))


def test_the_inverses_of_a_matrix_of_rank_1():
    A = floats("1 1; 2 2")
    assert satisfied(A, floats("1 0; 0 0")) >= {1, 2} and satisfied(A, floats("1 1; 0 -1")) & {1, 2} == {1}


def test_12g_a_matrix_equation(A, random):
    B, (m, n) = random(3, 2) @ random(2, 4), A.shape
    A_, B_, Z = any_inverse(A, random), any_inverse(B, random), random(n, 3)
    C, unreachable = A @ random(n, 3) @ B, random(m, 4)
    assert close(C, A @ A_ @ C @ B_ @ B, A @ (A_ @ C @ B_ + Z - A_ @ A @ Z @ B @ B_) @ B)
    assert not close(A @ A_ @ unreachable @ B_ @ B, unreachable)


def test_12h_chosen_spaces(A, random):
    m, n = A.shape
    for s in range(1, rank(A) + 1):
        T, W = random(n, s), random(s, m)
        X = T @ inv(W @ A @ T) @ W
        assert same_columns(X, T) and same_columns(star(X), star(W))
        assert satisfied(A, X) & {1, 2} == ({1, 2} if s == rank(A) else {2})


@pytest.mark.parametrize("r", [1, 2, 3, 4])
def test_12i_the_group_inverse_and_the_rules_that_it_keeps(r, random):
    F, G = random(4, r), random(r, 4)
    A, X = F @ G, F @ matrix_power(inv(G @ F), 2) @ G
    assert satisfied(A, X) >= {1, 2} and close(A @ X, X @ A) and same_spaces(A, X)
    assert close(X, A @ dagger(A @ A @ A) @ A) and close(group(A @ A), X @ X)
    values, vectors = np.linalg.eig(A)
    assert all(close(X @ v, v / value) for value, v in zip(values, vectors.T, strict=True) if abs(value) > 1e-6)
    for B in (A, F @ random(r, r) @ star(F)):
        assert close(group(B), dagger(B)) == same_columns(B, star(B))


def test_the_rules_that_the_group_inverse_does_not_keep():
    B, C = floats("1 0; 0 0"), floats("1 1; 1 1")
    assert close(group(B @ C), B @ C) and close(group(C) @ group(B), floats("1 0; 1 0") / 4)
    assert close(group(np.diag([1, 1e-3])), np.diag([1, 1e3])) and close(group(B), B)
    assert 3 not in satisfied(C @ B, group(C @ B))  # so it does not give the closest fit


def test_the_group_inverse_needs_a_full_rank_factorisation():
    F, G = floats("1 0; 0 0"), np.eye(2)
    assert rank(F @ G @ F @ G) == rank(F @ G) and rank(G @ F) < 2  # so G F has no inverse


@pytest.mark.parametrize("k", [0, 1, 2, 3])
def test_12j_the_drazin_inverse(k, random):
    core, change = random(2, 2), random(2 + k, 2 + k)
    blocks, inverted = np.zeros((2, 2 + k, 2 + k), complex)
    blocks[:2, :2], blocks[2:, 2:], inverted[:2, :2] = core, np.eye(k, k=1), inv(core)
    A, power = change @ blocks @ inv(change), change @ matrix_power(blocks, k) @ inv(change)
    F, G = factorised(power)
    X = F @ inv(G @ A @ F) @ G
    assert close(X, change @ inverted @ inv(change)) and same_spaces(X, power)
    assert close(A @ power @ X, power) and close(A @ X, X @ A)
    assert satisfied(A, X) & {1, 2} == ({1, 2} if k < 2 else {2})


def test_the_bicycles():
    D = floats("1/2 1/4; 1/2 3/4")
    A = np.eye(2) - D
    assert close((np.eye(2) - dagger(A) @ A)[:, 0], [1 / 5, 2 / 5]) and close(group(A), 16 / 9 * A)
    assert close(np.eye(2) - group(A) @ A, matrix_power(D, 40), floats("1 1; 2 2") / 3)


# The figures


@pytest.mark.parametrize(
    "figure, arguments, position, expected",
    [
        ("four_subspaces", ["x"], {}, {"across": [2, 4], "back": [1, 1]}),
        ("four_subspaces", ["x"], {"x1": 1.5, "x2": -1.5}, {"across": [0, 0], "back": [0, 0]}),
        ("four_subspaces", ["b"], {}, {"across": [1, 1], "back": [2, 4]}),
        ("four_subspaces", ["b"], {"b1": 0, "b2": 5}, {"across": [1, 1], "back": [2, 4]}),
        ("reverse_order", [], {}, {"shortest": [1, 0], "reached": [0.5, 0.5]}),
        ("reverse_order", [], {"t": 0}, {"reached": [1, 0]}),
        ("change_of_variables", [], {}, {"x": [3, 1], "s": [4, 2]}),
        ("change_of_variables", [], {"x2": 2}, {"x": [1, 2], "s": [3, 4]}),
        ("oblique_projector", [], {}, {"Px": [2, 1]}),
        ("oblique_projector", [], {"z2": 2}, {"Px": [1.4, 0.7]}),
        ("oblique_projector", [], {"z2": 0.2}, {"Px": [26 / 7, 13 / 7]}),
    ],
)
def test_where_a_figure_puts_its_points(figure, arguments, position, expected):
    picture = getattr(figures, figure)(*arguments)
    picture.position = picture.position | {sp.Symbol(name, real=True): x for name, x in position.items()}
    for name, point in expected.items():
        marks = picture.figure.findobj(lambda artist, name=name: artist.get_gid() == name)
        assert close(marks[0].get_xydata()[-1], point)
