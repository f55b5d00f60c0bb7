"""The arguments in lessons 6 to 8, tried as worded on complex, rank-deficient, weighted matrices."""

from types import SimpleNamespace

import numpy as np
import pytest
import sympy as sp
from oracle import factorisation_inverse, svd_inverse
from scipy.linalg import null_space

import gilab
from gilab import check, matrix


def H(B):
    return B.conj().T


def near(found, expected=0):
    np.testing.assert_allclose(found, expected, atol=1e-8)


@pytest.fixture(params=[(seed, dependent) for seed in range(3) for dependent in (False, True)])
def s(request):
    """A fifth column after four of rank 2. Both inverses come from the SVD, and b is the new one's last row."""
    seed, dependent = request.param
    source = np.random.default_rng(seed)

    def draw(m, n):
        return source.normal(size=(m, n)) + 1j * source.normal(size=(m, n))

    A, y = draw(5, 2) @ draw(2, 4), draw(5, 1)
    a = A @ draw(4, 1) if dependent else draw(5, 1)
    M, N_k = (H(B) @ B + np.eye(5) for B in (draw(5, 5), draw(5, 5)))
    A_k, N, l, n = np.hstack([A, a]), N_k[:4, :4], N_k[:4, 4:], N_k[4:, 4:]
    X, X_k = svd_inverse(A, M, N, 2)[0], svd_inverse(A_k, M, N_k, 3 - dependent)[0]
    d, w = X @ a, np.linalg.solve(N, l)
    c, p, b = a - A @ d, w - X @ A @ w, X_k[-1:]
    q, U = np.vstack([d + p, [-1]]), np.vstack([X, np.zeros(5)])
    delta = n + H(d) @ N @ d - H(d) @ l - H(l) @ d - H(l) @ p
    return SimpleNamespace(**locals())


def test_each_algorithm_holds_the_one_weighted_inverse_whose_last_row_is_b(s):
    for algorithm in (gilab.wang, gilab.lm):
        run = algorithm(s.A_k, s.M, s.N_k)
        assert [step.independent for step in run.steps] == [True, True, False, False, not s.dependent]
        near(run.step(4).X, s.X)
        near(run.X, s.X_k)
        near(np.ravel(run.step(5).b_star), s.b[0])


def test_both_orthogonalisations_on_either_branch(s):
    old_null = np.vstack([null_space(s.A, 1e-9), np.zeros(2)])
    near(H(s.c) @ s.M @ s.A)
    near(H(old_null) @ s.N_k @ s.q)
    near(s.U - s.q @ s.b, s.X_k)
    assert not np.allclose(H(old_null) @ s.N_k @ np.vstack([s.d, [-1]]), 0)


def test_the_blocks_multiply_out_as_printed_for_any_d_and_p(s):
    """With the true d and p the extra terms are zero, and a wrong sign on one would not show."""
    d, p, N, l = s.draw(4, 1), s.draw(4, 1), s.N, s.l
    q, delta = np.vstack([d + p, [-1]]), s.n + H(d) @ N @ d - H(d) @ l - H(l) @ d - H(l) @ p
    near(H(q) @ s.N_k, np.hstack([H(d + p) @ N - H(l), H(d + p) @ l - s.n]))
    near(H(q) @ s.N_k @ s.U, (H(d) @ N - H(l)) @ s.X + H(p) @ N @ s.X)
    near(H(q) @ s.N_k @ q, delta + H(p) @ N @ d + H(d) @ N @ p + (H(p) @ N @ p - H(p) @ l))


def test_why_the_extra_terms_vanish(s):
    near(H(s.p) @ s.N, H(s.l) @ (np.eye(4) - s.X @ s.A))
    for zero in (H(s.p) @ s.N @ s.X, H(s.p) @ s.N @ s.d, s.X @ s.A @ s.p):
        near(zero)
    near(H(s.p) @ s.N @ s.p, H(s.l) @ s.p)
    near(H(s.l) @ s.p, H(s.p) @ s.l)
    assert abs(H(s.l) @ s.p) > 1e-3


def test_the_completed_square_bounds_delta_by_the_corner_of_the_inverse(s):
    h, g = s.d + s.p - s.w, np.linalg.inv(s.N_k)[4, 4]
    near(s.n - H(s.l) @ s.w, 1 / g)
    near(s.delta, 1 / g + H(h) @ s.N @ h)


@pytest.mark.parametrize("name", ["", "h = ", "y = "])
def test_the_completed_square_is_marked_under_either_letter(name):
    assert check("complete-the-square", f"{name}d + p - N^-1 l").correct is True
    assert check("complete-the-square", f"{name}d + p").correct is False


def test_a_step_adds_the_projection_on_c_or_removes_the_component_along_q(s):
    if s.dependent:
        near(s.A_k @ s.X_k, s.A @ s.X)
        near(s.X_k, s.U - s.q @ (H(s.q) @ s.N_k @ s.U) / (H(s.q) @ s.N_k @ s.q))
    else:
        coefficient = np.linalg.solve(H(s.c) @ s.M @ s.c, H(s.c) @ s.M @ s.y)
        near(s.A_k @ s.X_k @ s.y, s.A @ s.X @ s.y + s.c @ coefficient)


def test_the_appendix_lengthens_the_solution_by_a_null_vector(s):
    wrong, t = np.vstack([s.X - (s.d - s.p) @ s.b, s.b]) @ s.y, (s.b @ s.y).item()
    right, z = s.X_k @ s.y, np.vstack([s.p, [0]])
    near(wrong, right + 2 * t * z)
    near(s.A_k @ z)
    near(H(wrong) @ s.N_k @ wrong, H(right) @ s.N_k @ right + 4 * abs(t) ** 2 * H(s.p) @ s.N @ s.p)


def test_the_symbolic_result_is_defined_where_its_first_step_is_not():
    A, N = matrix("a1 a2 a3"), matrix("1 0 h; 0 s 0; h 0 1")
    run, values = gilab.wang(A, "m", N), dict(a1=0, a2=2, a3=3, s=5, h=sp.S.Half)

    def at(x):
        return x.subs({symbol: values[str(symbol)] for symbol in x.free_symbols})

    assert at(run.step(1).X).has(sp.zoo) and not run.step(3).p.is_zero_matrix
    assert at(run.X) == factorisation_inverse(at(A), None, at(N))
    assert sp.cancel(sp.denom(sp.cancel(run.X[0])) / (N.det() * A * N.inv() * A.T)[0]) in (1, -1)
