"""The claims of lessons 4, 5 and 6, tried as worded on complex, rank-deficient and weighted matrices."""

import re
from types import SimpleNamespace

import nbformat
import numpy as np
import pytest
import sympy as sp
from numpy.linalg import inv, matrix_rank, norm, solve
from oracle import equal, factorisation_inverse, svd_inverse

import gilab
from gilab import examples, figures, matrix
from tools.refresh import NOTEBOOKS

# Each letter is a column: new, dependent on the earlier ones, or zero.
PATTERNS = ["nn", "nd", "nz", "zn", "zz", "nnd", "ndn", "ndd", "ndz", "zdn", "ndndn", "nddnd"]


def H(x):
    return x.conj().T


def near(found, expected=0):
    np.testing.assert_allclose(found, expected, atol=1e-8)


def weighted_inverse(A, M, N):
    rank = matrix_rank(A, 1e-9)
    return svd_inverse(A, M, N, rank)[0] if rank else H(A)


def null_space(A):
    return H(np.linalg.svd(A)[2][matrix_rank(A, 1e-9) :])


def last_step(pattern):
    """A random problem, and its last step in Wang's letters. Both inverses come from the SVD."""
    random = np.random.default_rng(PATTERNS.index(pattern))

    def draw(*shape):
        return random.normal(size=shape) + 1j * random.normal(size=shape)

    A_k, k = np.zeros((4, 0)), len(pattern)
    for letter in pattern:
        columns = {"n": draw(4, 1), "d": A_k @ draw(A_k.shape[1], 1), "z": np.zeros((4, 1))}
        A_k = np.hstack([A_k, columns[letter]])
    M, N_k = (H(B) @ B + np.eye(len(B)) for B in (draw(4, 4), draw(k, k)))
    A, a, N, l, n = A_k[:, :-1], A_k[:, -1:], N_k[:-1, :-1], N_k[:-1, -1:], N_k[-1:, -1:]
    X, X_k, w = weighted_inverse(A, M, N), weighted_inverse(A_k, M, N_k), solve(N, l)
    d, p = X @ a, w - X @ A @ w
    c, q, U = a - A @ d, np.vstack([d + p, [[-1]]]), np.vstack([X, np.zeros((1, 4))])
    dependent, u, b = pattern[-1] != "n", null_space(A), draw(4, 1)
    return SimpleNamespace(**locals())


@pytest.fixture(params=PATTERNS)
def s(request):
    return last_step(request.param)


@pytest.fixture(params=[pattern for pattern in PATTERNS if pattern[-1] != "n"])
def dependent(request):
    return last_step(request.param)


def cost(s, z):
    trade = np.vstack([z, [[-1]]])
    return (H(trade) @ s.N_k @ trade).item().real


def test_the_cost_is_the_squared_distance_from_w_plus_the_schur_complement(s):
    z, schur = s.draw(s.k - 1, 1), s.n - H(s.l) @ s.w
    near(cost(s, z), H(z - s.w) @ s.N @ (z - s.w) + schur)
    assert schur.real > 0
    assert cost(s, s.d + s.p) <= cost(s, s.d + s.p + s.u @ s.draw(s.u.shape[1], 1) / 100)


def test_lemma_4a(s):
    near(s.A @ s.p)
    near(H(s.u) @ s.N @ s.X)
    near(H(s.u) @ s.N @ s.d)
    near(H(s.u) @ s.N @ s.p, H(s.u) @ s.l)


def test_theorem_4b(s):
    if s.dependent:
        delta = s.n + H(s.d) @ s.N @ s.d - (H(s.d) @ s.l + H(s.l) @ s.d) - H(s.l) @ s.p
        near(delta, cost(s, s.d + s.p))
        b_star = (H(s.d) @ s.N - H(s.l)) @ s.X / delta
    else:
        b_star = H(s.c) @ s.M / (H(s.c) @ s.M @ s.c)
    near(np.vstack([s.X - (s.d + s.p) @ b_star, b_star]), s.X_k)


def test_bordering(s):
    g = 1 / (s.n - H(s.l) @ s.w)
    f = -g * s.w
    near(np.block([[inv(s.N) + f @ H(f) / g, f], [H(f), g]]), inv(s.N_k))


def test_lemma_5a_and_the_new_null_space(s):
    old = np.vstack([s.u, np.zeros((1, s.u.shape[1]))])
    near(s.A_k @ s.q, -s.c)
    near(H(old) @ s.N_k @ (s.U @ s.b - (2 + 3j) * s.q))
    basis = np.hstack([old, s.q]) if s.dependent else old
    near(s.A_k @ basis)
    assert basis.shape == null_space(s.A_k).shape


def test_theorem_5b_and_the_two_tests(s):
    row = H(s.q) @ s.N_k if s.dependent else H(s.c) @ s.M
    numerator, denominator = (row @ s.U, row @ s.q) if s.dependent else (row, row @ s.c)
    assert denominator.real > 0
    near(s.U - s.q @ numerator / denominator, s.X_k)
    near(H(s.A_k) @ s.M @ (s.b - s.A_k @ s.X_k @ s.b))
    near(H(null_space(s.A_k)) @ s.N_k @ s.X_k)


def test_a_dependent_step_is_a_projection_and_never_lengthens_the_solution(dependent):
    s = dependent
    P = np.eye(s.k) - s.q @ H(s.q) @ s.N_k / (H(s.q) @ s.N_k @ s.q)
    near(P @ s.U, s.X_k)
    near(P @ P, P)
    near(H(s.N_k @ P), s.N_k @ P)
    x, y = s.X_k @ s.b, s.X @ s.b
    assert (H(x) @ s.N_k @ x).real <= (H(y) @ s.N @ y).real + 1e-12


def test_the_numerators_agree_and_p_vanishes_only_as_lesson_6_says(s):
    near(H(s.q) @ s.N_k @ s.U, (H(s.d) @ s.N - H(s.l)) @ s.X)
    assert (norm(s.p) < 1e-9) == (norm(H(s.u) @ s.l) < 1e-9)
    w = solve(s.N, s.l - s.u @ H(s.u) @ s.l)  # for a border that is orthogonal to the null space
    near(w - s.X @ s.A @ w)


def test_a_zero_column_may_have_a_row_that_is_not_zero():
    assert factorisation_inverse(matrix("1 0"), None, matrix("2 1; 1 2")) == matrix("1; -1/2")
    s = last_step("ndz")
    near(H(s.q) @ s.N_k @ s.U, -H(s.l) @ s.X)


@pytest.mark.parametrize("times_p", [0, -1], ids=["Greville's update", "the appendix's sign"])
def test_a_wrong_p_at_an_independent_column_breaks_only_4n(times_p):
    s = last_step("ndn")
    A, X = s.A_k, np.vstack([s.X - (s.d + times_p * s.p) @ s.X_k[-1:], s.X_k[-1:]])
    near(A @ X @ A, A)
    near(X @ A @ X, X)
    near(H(s.M @ A @ X), s.M @ A @ X)
    assert norm(H(s.N_k @ X @ A) - s.N_k @ X @ A) > 0.01


def test_the_symbolic_result_holds_at_r_0_and_its_steps_do_not():
    A, N = matrix("r s t"), matrix("n 0 h; 0 1 0; h 0 1")
    run = gilab.wang(A, "m", N)

    def at(x, **values):
        return x.subs({symbol: values[str(symbol)] for symbol in x.free_symbols})

    values = dict(r=0, s=2, t=3, n=5, h=1)
    assert at(run.step(1).X, **values).has(sp.zoo)
    assert at(run.X, **values) == factorisation_inverse(at(A, **values), None, at(N, **values))
    denominator = sp.denom(sp.cancel(run.X[0]))
    assert abs(at(denominator, **values)) == at(N.det() * A * N.inv() * A.T, **values)[0]


def test_the_family_of_lesson_6_takes_the_same_branches_for_every_x():
    _, M, N = examples.blackboard()
    for x in range(-2, 3):
        A = matrix(f"1 2 1 {x}; 1 2 0 {x - 1}; 0 0 1 1")
        assert [A[:, :k].rank() for k in range(1, 5)] == [1, 1, 2, 2]
        assert equal(gilab.lm(A, M, N).X, factorisation_inverse(A, M, N))


def drawn(picture, name, **position):
    """The points of the first mark of this name."""
    scene = picture.scene
    values = {symbol: position[str(symbol)] for symbol in scene.variables}
    mark = next(mark for panel in scene.panels for mark in panel.marks if mark.name == name)
    points = [sp.Matrix(point).subs(values) for point in mark.points]
    along = np.linspace(0, 1, 9) if mark.kind == "curve" else [0]
    return np.array([list(x.subs({free: t for free in x.free_symbols})) for x in points for t in along], float)


@pytest.mark.parametrize("position", [0, 2 / 3, 1.1])
def test_the_map_of_costs_draws_level_sets_of_the_cost(position):
    picture, N = figures.cheapest_trade(), np.array(examples.blackboard()[2][:3, :3], float)

    def costs(name):
        return np.array([[*z, -1] @ N @ [*z, -1] for z in drawn(picture, name, s=position)])

    height = 3 * position**2 - 4 * position + 2
    near(costs("level"), height)
    near(np.ptp(costs("contour")))
    near(drawn(picture, "now", s=position), [[position, height]])


@pytest.mark.parametrize("l1, l2, p", [(1, 0, [4 / 3, -2 / 3]), (0, 1, [-2 / 3, 1 / 3])])
def test_the_two_green_arrows_are_equal(l1, l2, p):
    picture = figures.why_p()
    for name in ("p", "part of w"):
        tail, head = drawn(picture, name, l1=l1, l2=l2)
        near(head - tail, p)
        near(tail[0], tail[1])  # on the dashed line


def published_recursion(old="", new=""):
    cells = nbformat.read(NOTEBOOKS / "05_lm_inverse.ipynb", as_version=4).cells
    source = re.search(r"```python\n(def lm_inverse.*?)```", "".join(cell.source for cell in cells), re.S)[1]
    assert old in source
    exec(source.replace(old, new), namespace := {"np": np})
    return namespace["lm_inverse"]


def test_the_published_recursion_on_other_matrices(s):
    near(published_recursion()(s.A_k, s.M, s.N_k), s.X_k)


@pytest.mark.parametrize(
    "old, new, reply",
    [
        ("1e-9", "0", "only rounding error"),
        ("1e-9", "1e-3", "small residual"),
        ("1e-9 * np.linalg.norm(a)", "1e-9", "tiny entries"),
        ("<=", "<", "later zero column"),
        ("if a.any()", "if True", "zero first column"),
        ("if a.any()", "if a[0]", "starts with 0"),
        ("v + p", "v - p", "p is not zero"),
        ("q.conj()", "q", "conjugate"),
        ("M[:k, k]", "M[k, :k]", "conjugate"),
        ("return X", "return X.T", "shape (1, 3)"),
        ("return X", "return 'X'", "should return an array"),
        ("X @ a", "a @ X", "raised ValueError"),
        ("1e-9", "1e-11", "Right"),
        ("return X", "return X.tolist()", "Right"),
    ],
)
def test_what_the_checker_says_of_a_changed_recursion(old, new, reply):
    feedback = gilab.check("lm-recursion-program", published_recursion(old, new))
    assert reply in feedback.message and feedback._repr_markdown_()
