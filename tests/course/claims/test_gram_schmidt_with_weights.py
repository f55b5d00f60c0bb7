"""Gram–Schmidt twice, as lessons 4 and 5 tell it; an indefinite weight; and what the steps cost."""

import numpy as np
import pytest
import sympy as sp
from numpy.linalg import matrix_rank, solve
from oracle import svd_inverse

import gilab

# Each letter is a column: new, dependent on the earlier ones, or zero.
PATTERNS = ["nnn", "ndn", "ndd", "zn", "zz", "zdn", "nzdn", "ndndn", "nddnd"]


def H(x):
    return x.conj().T


def near(found, expected=0):
    np.testing.assert_allclose(found, expected, atol=1e-8)


def weighted_inverse(A, M, N):
    rank = matrix_rank(A, 1e-9)
    return svd_inverse(A, M, N, rank)[0] if rank else H(A)


def projector(vectors, W):
    """The sum of the projections on each vector, which is a projector only if they are orthogonal."""
    return sum((x @ H(x) @ W / (H(x) @ W @ x) for x in vectors), 0 * W)


@pytest.fixture(params=PATTERNS)
def problem(request):
    """A, M, N, and for each column its padded q, its padded (d, −1), and whether it is independent."""
    pattern, random = request.param, np.random.default_rng(PATTERNS.index(request.param))

    def draw(*shape):
        return random.normal(size=shape) + 1j * random.normal(size=shape)

    A, n = np.zeros((4, 0)), len(pattern)
    for letter in pattern:
        A = np.hstack([A, {"n": draw(4, 1), "d": A @ draw(A.shape[1], 1), "z": np.zeros((4, 1))}[letter]])
    M, N = (H(B) @ B + np.eye(len(B)) for B in (draw(4, 4), draw(n, n)))
    steps = []
    for k, letter in enumerate(pattern):
        plain, p = -np.eye(n, dtype=complex)[:, [k]], np.zeros((n, 1), complex)
        if k:
            X, w = weighted_inverse(A[:, :k], M, N[:k, :k]), solve(N[:k, :k], N[:k, [k]])
            plain[:k], p[:k] = X @ A[:, [k]], w - X @ A[:, :k] @ w
        steps.append((plain + p, plain, letter == "n"))
    return A, M, N, steps


def test_each_step_is_gram_schmidt_among_the_columns_and_among_the_null_vectors(problem):
    A, M, N, steps = problem
    residuals, null_vectors = [], []
    for k, (q, plain, independent) in enumerate(steps):
        c = A[:, [k]] - projector(residuals, M) @ A[:, [k]]
        near(A @ q, -c)
        near(q, plain - projector(null_vectors, N) @ plain)
        if independent:
            residuals.append(c)
        else:
            null_vectors.append(q)
    X = weighted_inverse(A, M, N)
    near(projector(residuals, M), A @ X)
    near(projector(null_vectors, N), np.eye(len(N)) - X @ A)


def test_all_the_steps_in_one_formula(problem):
    A, M, N, steps = problem
    fit = np.zeros(A.T.shape, complex)
    for q, _, independent in steps:
        if independent:
            c = -A @ q
            fit -= q @ H(c) @ M / (H(c) @ M @ c)
    shorten = np.eye(len(N)) - projector([q for q, _, independent in steps if not independent], N)
    near(H(A) @ M @ (np.eye(4) - A @ fit))
    near(shorten @ fit, weighted_inverse(A, M, N))


@pytest.mark.parametrize(
    "border, corner, multiple", [((1, 0), 2, "2/3"), ((0, 1), 2, "-1/3"), ((1, 0), 5, "2/3")]
)
def test_p_follows_the_border_and_not_the_corner(border, corner, multiple):
    A, M, N = gilab.examples.blackboard()
    N = sp.Matrix([[*N[0, :2], border[0]], [*N[1, :2], border[1]], [*border, corner]])
    assert gilab.wang(A[:, :3], M, N).step(3).p == sp.Rational(multiple) * sp.Matrix([2, -1])


def test_an_indefinite_weight_leaves_no_shortest_solution_and_no_inverse():
    A, N, q = sp.Matrix([[1, 1]]), sp.diag(1, -1), sp.Matrix([1, -1])
    t, s = sp.symbols("t s", real=True)
    x = sp.Matrix([1 - t, t])
    assert q.dot(N * q) == 0 and sp.expand(x.dot(N * x)) == 1 - 2 * t
    X = x + sp.I * s * q  # every complex solution of A X A = A
    assert sp.solve(list(N * X * A - (N * X * A).H), [t, s]) == []


class Tally:
    """Products and quotients of arrays, with a count of the multiplications in them."""

    def __init__(self):
        self.count = 0

    def times(self, left, right):
        self.count += left.size * right.shape[1]
        return left @ right

    def over(self, top, number):
        self.count += top.size
        return top / number

    def back_substitute(self, R, column):
        x = column.copy()
        for i in reversed(range(len(x))):
            x[i] = self.over(x[[i]] - self.times(R[[i], i + 1 :], x[i + 1 :]), R[i, i])
        return x


def by_bordering(tally, N):
    inverse, found = 1 / N[:1, :1], []
    for k in range(1, len(N)):
        w = tally.times(inverse, N[:k, [k]])
        g = 1 / (N[k, k] - tally.times(H(N[:k, [k]]), w))
        f = -tally.times(w, g)
        inverse = np.block([[inverse - tally.times(w, H(f)), f], [H(f), g]])
        found.append(w)
    return found


def by_cholesky(tally, N):
    R = np.zeros_like(N)
    for k in range(len(N)):
        row = N[[k], k:] - tally.times(H(R[:k, [k]]), R[:k, k:])
        R[k, k:] = tally.over(row, np.sqrt(row[0, 0]))
    return [tally.back_substitute(R[:k, :k], R[:k, [k]]) for k in range(1, len(N))]


def multiplications(work):
    """The coefficient of n³ in the count, from its third difference."""
    counts = []
    for n in range(4, 8):
        random, tally = np.random.default_rng(n), Tally()
        A, B, C = random.normal(size=(3, n, n)) + 1j * random.normal(size=(3, n, n))
        work(tally, A, H(B) @ B + np.eye(n), H(C) @ C + np.eye(n))
        counts.append(tally.count)
    return sp.Rational(int(np.diff(counts, 3)[0]), 6)


@pytest.mark.parametrize("method, cost", [(by_bordering, "2/3"), (by_cholesky, "1/3")])
def test_the_cost_of_every_w(method, cost):
    def work(tally, A, M, N):
        for k, w in enumerate(method(tally, N), 1):
            near(N[:k, :k] @ w, N[:k, [k]])

    assert multiplications(work) == sp.Rational(cost)


def test_the_cost_of_wangs_own_steps_on_an_invertible_matrix():
    def work(tally, A, M, N):
        X = np.zeros((0, len(A)))
        for k in range(len(A)):
            old, a, w = A[:, :k], A[:, [k]], solve(N[:k, :k], N[:k, [k]])
            d = tally.times(X, a)
            c = a - tally.times(old, d)
            p = w - tally.times(X, tally.times(old, w))
            row = tally.times(H(c), M)
            b_star = tally.over(row, tally.times(row, c))
            X = np.vstack([X - tally.times(d + p, b_star), b_star])
        near(X @ A, np.eye(len(A)))

    assert multiplications(work) == sp.Rational(7, 2)
