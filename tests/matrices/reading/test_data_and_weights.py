"""Data and weights as people have them."""

from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
import sympy as sp
from oracle import error, factorisation_inverse, svd_inverse

import gilab
from gilab import AccuracyWarning, GilabError
from gilab.matrices import direct

P = np.outer([1.1, 2.3, 3.7], [0.3, 0.7, 1.9]) / 3
SINGLE, TRUTH = P.astype("float32"), P.T / np.sum(P**2)


@pytest.mark.parametrize(
    "held",
    [
        list(SINGLE),
        [list(row) for row in SINGLE],
        np.array([list(row) for row in SINGLE], object),
        sp.Matrix(SINGLE),
        sp.Matrix(P).evalf(5),
        pd.DataFrame(SINGLE).astype({0: float}),
        mpmath.matrix(P.tolist()),
    ],
    ids=lambda held: type(held).__name__,
)
def test_the_datas_precision_sets_the_tolerance(held):
    assert error(gilab.pinv(held), TRUTH) < 1e-4 and gilab.wang(held).rank == 1


@pytest.mark.parametrize("A, form", [(P, "%.18e"), (P, "%.15g"), (P, "%g"), (P, "%.8f"), (SINGLE, "%.18e")])
@pytest.mark.parametrize("function", [gilab.pinv, gilab.compare])
def test_saved_digits_get_a_warning_whose_way_out_works(A, form, function, tmp_path):
    np.savetxt(tmp_path / "A.txt", A, form)
    read = gilab.read_matrix(tmp_path / "A.txt")
    with pytest.warns(AccuracyWarning, match='look rounded.*arithmetic="float"') as caught:
        function(read)
    tol = str(caught[0].message).partition("tol=")[2].partition(".")[0]
    assert error(gilab.pinv(read, arithmetic="float", tol=float(tol) if tol else None), TRUTH) < 1e-4
    assert gilab.wang(read, arithmetic="exact").rank == read.rank()


@pytest.mark.parametrize("held", [SINGLE.tolist(), SINGLE.astype(float), P.round(7)], ids=type)
def test_doubles_that_hold_fewer_digits_get_the_warning(held):
    with pytest.warns(AccuracyWarning, match="look rounded"):
        gilab.pinv(held)


def test_digits_that_do_not_matter_or_look_typed_get_none():
    harmless = np.random.default_rng(0).normal(size=(6, 3)) * [1, 1e6, 1e-6]
    assert not gilab.wang("; ".join(" ".join(f"{x:g}" for x in row) for row in harmless)).warning
    assert gilab.wang("1 1; 1 1.000000000001").rank == gilab.wang([[1, 1], [1, 1 + 2.0**-22]]).rank == 2


@pytest.mark.parametrize("tiny", [sp.Float("1e-20", 50), "mpmath"])
def test_digits_beyond_a_double_are_kept_or_announced(tiny):
    with mpmath.workdps(50):
        A = (
            mpmath.matrix([[1, 1], [1, 1 + mpmath.mpf("1e-20")]])
            if tiny == "mpmath"
            else [[1, 1], [1, 1 + tiny]]
        )
    with pytest.warns(AccuracyWarning, match="more digits"):
        gilab.pinv(A)
    assert float(gilab.pinv(A, arithmetic="exact")[1, 1]) == pytest.approx(1e20, rel=1e-3)


@pytest.mark.parametrize(
    "W",
    [
        [1, 2, 4],
        (1, "2", 4),
        np.array([1, 2, 4]),
        pd.Series([1, 2, 4]),
        "diag(1, 2, 4)",
        "np.diag([1, 2, 4])",
        "diag(c(1, 2, 4))",
        scipy.sparse.diags([1, 2, 4], dtype=int),
    ],
    ids=str,
)
def test_a_diagonal_weight(W):
    A, square = sp.Matrix([[1, 2, 3], [2, 4, 6], [1, 0, 1]]), sp.diag(1, 2, 4)
    truth = factorisation_inverse(A, square, square)
    assert gilab.pinv(A, W, W) == gilab.lm(A, W, W).X == truth
    assert square.inv() == gilab.bordered_inverse(W).X
    floats = np.array(A, float)
    both = gilab.compare(floats, W, W)
    for X in (gilab.pinv(floats, W, W), both.wang.X, both.lm.X):
        assert error(X, np.array(truth, float)) < 1e-13 and gilab.penrose(floats, X, W, W)
    assert "4" in both.to_latex()
    np.testing.assert_allclose(gilab.bordered_inverse(W, arithmetic="float").X, np.diag([1, 1 / 2, 1 / 4]))


@pytest.mark.parametrize("holder", [np.array, list, scipy.sparse.diags])
def test_a_diagonal_too_long_to_be_square(holder):
    source = np.random.default_rng(0)
    A, weights = source.normal(size=(100_000, 3)), source.uniform(1, 9, 100_000)
    truth = np.linalg.pinv(A * weights[:, None] ** 0.5) * weights**0.5
    W = holder(weights.tolist())
    assert error(gilab.pinv(A, W), truth) < 1e-12 and error(gilab.wang(A, W).X, truth) < 1e-12
    assert error(gilab.pinv(A.T, N=holder((1 / weights).tolist())), truth.T) < 1e-12


@pytest.mark.parametrize("condition", [1e5, 1e8, 1e11])
def test_a_computed_inverse_is_a_weight_and_a_lopsided_one_is_not(condition):
    source = np.random.default_rng(1)
    Q, A = np.linalg.qr(source.normal(size=(12, 12)))[0], source.normal(size=(12, 3))
    spread = np.geomspace(1, 1 / condition, 12)
    W = np.linalg.inv(Q * spread @ Q.T)
    assert error(gilab.pinv(A, W), svd_inverse(A, Q / spread @ Q.T, np.eye(3), 3)[0]) < 1e-14 * condition
    W[0, 1] += 1e-3 * np.sqrt(W[0, 0] * W[1, 1])
    with pytest.raises(GilabError, match="not Hermitian: its entry in row 1, column 2"):
        gilab.pinv(A, W)


@pytest.mark.parametrize(
    "W, message",
    [
        ([1, 0, 1], "leave row 2 out"),
        (np.diag([1.0, 0, 1]), "leave row 2 out"),
        ("1 0 0; 0 0 0; 0 0 1", "leave row 2 out"),
        ([1.0, 1, -1], "leading 3×3 block"),
        ([1.0, 1j, 1], "row 2, column 2 is not real"),
        ([1.0, np.nan, 1], "row 2, column 2.*NaN"),
        ([1, 2], "must be 3×3, not 2×2"),
        ([[1, 2, 4]], "flat list or diag"),
        ([[1, 0, 0], [0, 1, 1e-9], [0, 0, 1.0]], "not Hermitian"),
    ],
    ids=str,
)
def test_what_is_no_weight(W, message):
    with pytest.raises(GilabError, match=message):
        gilab.pinv("1; 2; 3", W)


@pytest.mark.parametrize("shape", [(4, 3, 3), (3, 4, 3), (3, 3, 3), (4, 5, 2)])
def test_the_route_that_can_be_interrupted_gives_the_same_inverse(shape, monkeypatch):
    A, M, N = gilab.random_problem(*shape, seed=1)
    A = sp.diag(*(sp.Rational(1, i + 2) for i in range(A.rows))) * A
    quick = gilab.pinv(A, M, N)
    monkeypatch.setattr(direct, "QUICK", 0)
    assert gilab.pinv(A, M, N) == quick == factorisation_inverse(A, M, N)


def test_a_rank_is_not_taken_from_a_prime():
    assert gilab.pinv([[direct.PRIME + 1, 1], [1, 1]]) == sp.Matrix([[direct.PRIME + 1, 1], [1, 1]]).inv()


def test_a_run_outlives_a_change_to_its_arguments():
    A, W = np.array([[1.0, 2], [3, 4]]), np.array([1.0, 2])
    run = gilab.wang(A, W)
    before = run.to_latex()
    A[:], W[:] = 7, 7
    assert run.to_latex() == before


@pytest.mark.parametrize(
    "held",
    [
        [[f"{x:.6f}" for x in row] for row in P / 100],
        [[Decimal(x) for x in row] for row in P],
        [[Fraction(x) for x in row] for row in P],
    ],
    ids=["six places", "Decimal", "Fraction"],
)
def test_small_decimals_and_doubles_in_full_get_the_warning(held):
    with pytest.warns(gilab.AccuracyWarning, match="look rounded"):
        gilab.pinv(held)
