import warnings

import numpy as np
import pytest
import sympy as sp
from oracle import cases, error, svd_inverse
from screens import notes

import gilab
from gilab import AccuracyWarning, GilabError, examples

EPSILON = np.finfo(float).eps
RECURSIONS = [gilab.greville, gilab.wang, gilab.lm]


def random_problem(seed, m, n, rank, condition, complex_=False):
    source = np.random.default_rng(seed)

    def normal(*shape):
        return source.normal(size=shape) + (1j * source.normal(size=shape) if complex_ else 0)

    U, V = np.linalg.qr(normal(m, rank))[0], np.linalg.qr(normal(n, rank))[0]
    weights = [B @ B.conj().T / len(B) + np.eye(len(B)) for B in (normal(m, m), normal(n, n))]
    return U * np.geomspace(1, 1 / condition, rank) @ V.conj().T, *weights


@pytest.mark.parametrize(
    "case", [c for c in cases("hard") if c["arithmetic"] == "float"], ids=lambda c: c["what"]
)
def test_hard_floating_cases(case):
    A = np.array(sp.Matrix(case["A"]), case.get("dtype", float))
    if case.get("refused"):
        for function in [gilab.pinv, *RECURSIONS]:
            with pytest.raises(GilabError, match="overflows|infinite"):
                function(A)
        return
    truth = np.array(sp.Matrix(case["X"]), float)
    unit = np.linalg.norm(A, 2) * np.linalg.norm(truth, 2) * np.finfo(A.dtype).eps
    assert gilab.pinv(A).dtype == A.dtype and error(gilab.pinv(A), truth) <= 100 * unit
    for function in RECURSIONS:
        run = function(A)
        assert run.rank == case["rank"] and error(run.X, truth) <= 1000 * unit
    assert gilab.penrose(A, gilab.pinv(A)).holds


@pytest.mark.parametrize("complex_", [False, True])
@pytest.mark.parametrize("shape", [(30, 20, 20), (30, 20, 12), (8, 15, 8), (9, 9, 4)])
@pytest.mark.parametrize("condition", [1, 1e3, 1e6, 1e9, 1e11])
def test_accurate_or_warned(condition, shape, complex_):
    for seed in range(3):
        A, M, N = random_problem(seed, *shape, condition, complex_)
        truth, kappa = svd_inverse(A, M, N, shape[2])
        assert error(gilab.pinv(A, M, N), truth) <= 100 * kappa * EPSILON
        for function in (gilab.wang, gilab.lm):
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always")
                run = function(A, M, N)
            assert [str(w.message) for w in caught] == [run.warning] * bool(run.warning)
            assert run.warning or error(run.X, truth) <= 1000 * kappa * EPSILON
            assert condition > 1e3 or not run.warning


@pytest.mark.parametrize("function", [*RECURSIONS, gilab.compare])
def test_nearly_dependent_leading_columns_are_named(function):
    with pytest.warns(AccuracyWarning, match="Column 2 is doubtful.*pinv") as caught:
        run = function([[1, 1, 2], [3, 3 + 1e-12, 1]])
    assert caught[0].filename == __file__
    assert "Column 2 is doubtful" in notes(run.show())


def test_pinv_warns_when_few_digits_survive():
    with pytest.warns(AccuracyWarning, match="condition number"):
        gilab.pinv([[1, 1], [1, 1 + 2e-14]])


@pytest.mark.parametrize("scale", [1e-200, 1e200])
def test_scaling_changes_only_the_scale(scale):
    A, M, N = (np.array(B, float) for B in examples.blackboard())
    plain, both = gilab.wang(A, M, N), gilab.compare(A * scale, M * scale, N / scale)
    assert both.agree and both.lm.rank == 2
    for X in (both.wang.X, both.lm.X, gilab.pinv(A * scale, M * scale, N / scale)):
        assert error(X * scale, plain.X) < 1e-13
    assert error(both.wang.step(3).c / scale, plain.step(3).c) < 1e-13
    assert both.wang.step(4).delta * scale == pytest.approx(3)
    assert gilab.penrose(A * scale, both.wang.X, M, N).holds


def test_single_precision_is_judged_by_its_own_epsilon():
    A = random_problem(0, 12, 9, 4, 10)[0].astype(np.float32)
    assert gilab.wang(A).rank == 4
    assert error(gilab.pinv(A), np.linalg.pinv(A.astype(float), 1e-5)) < 1e-5


def test_integer_arrays_never_overflow():
    A = np.array([[2**62, 1], [1, 2**62]], np.int64)
    assert gilab.pinv(A) == sp.Matrix(A.tolist()).inv()
    assert gilab.wang(A, arithmetic="float").X[0, 0] == pytest.approx(2.0**-62)


def test_the_caller_can_set_the_tolerance():
    A = [[1.0, 1], [0, 1e-9]]
    assert (gilab.wang(A).rank, gilab.wang(A, tol=1e-6).rank) == (2, 1)
    assert abs(gilab.pinv(A, tol=1e-6)).max() < 1
    with pytest.raises(GilabError, match="tol"):
        gilab.wang(A, tol=-1)


def test_the_recursion_as_printed_loses_accuracy_and_says_so():
    A = random_problem(0, 30, 20, 20, 1e7)[0]
    with pytest.warns(AccuracyWarning):
        printed = gilab.wang(A, as_printed=True)
    assert error(printed.X, np.linalg.pinv(A)) > 1000 * error(gilab.wang(A).X, np.linalg.pinv(A))


def test_a_tall_matrix_needs_no_row_weight():
    A = np.random.default_rng(0).normal(size=(50_000, 8))
    both = gilab.compare(A)
    assert both.agree and error(both.wang.X, np.linalg.pinv(A)) < 1e-12
    assert error(gilab.pinv(A.T), np.linalg.pinv(A.T)) < 1e-12
    assert "left out" in notes(both.show())


def test_penrose_is_not_fooled_by_one_large_entry():
    assert not gilab.penrose(np.diag([1, 1e-8]), np.diag([500, 1e8])).satisfied["1"]


def test_low_precision_keeps_the_rank_that_it_can_see():
    A = np.vander(np.arange(1, 7), 6)
    with pytest.warns(AccuracyWarning):
        assert error(gilab.pinv(A.astype(np.float32)), np.linalg.inv(A)) < 1e-6
    assert gilab.wang(np.eye(300, dtype=np.float16)).rank == 300


@pytest.mark.parametrize(
    "given", [[np.vander(np.arange(2000.0, 2011), 4)], [np.diag([1, 1e-17]), np.diag([1, 1e34])]]
)
@pytest.mark.parametrize("function", [gilab.pinv, gilab.wang])
def test_a_rank_that_depends_on_the_units_is_announced(function, given):
    with pytest.warns(AccuracyWarning, match="rank"):
        function(*given)


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_ordinary_products_get_their_rank_with_no_warning(dtype):
    source = np.random.default_rng(0)
    for m, n, rank in [(2, 2, 1), (3, 4, 2), (6, 5, 3), (40, 30, 10), (500, 8, 5)] * 6:
        A = source.normal(size=(m, rank)).astype(dtype) @ source.normal(size=(rank, n)).astype(dtype)
        assert round(np.trace(gilab.pinv(A) @ A)) == gilab.wang(A).rank == rank


def test_a_complex_entry_at_the_edge_of_the_range():
    assert gilab.wang(np.array([[1.5e308 + 1.5e308j]])).rank == 1


@pytest.mark.parametrize("scale", [1e-12, 1e-40, 1e30])
def test_bordering_is_not_doubted_for_the_units_of_its_weight(scale):
    units = np.diag([1, scale, 1])
    N = np.array([[2.0, 1, 0], [1, 2, 1], [0, 1, 2]])
    run = gilab.bordered_inverse(units @ N @ units)
    assert not run.warning
    np.testing.assert_allclose(units @ run.X @ units, np.linalg.inv(N), rtol=1e-13)


def test_bordering_a_nearly_singular_weight_is_doubted():
    with pytest.warns(AccuracyWarning, match="condition number of N is about 1e1[45]"):
        gilab.bordered_inverse([[1, 1], [1, 1 + 1e-14]])


def test_a_warning_points_at_the_callers_line():
    A = [[1, 1], [1, 1 + 1e-14]]
    for call in (gilab.pinv, gilab.wang, gilab.compare, gilab.bordered_inverse):
        with pytest.warns(AccuracyWarning) as caught:
            call(A)
        assert [warning.filename for warning in caught] == [__file__]
