import subprocess
import sys

import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st
from oracle import ENTRIES, cases, equal, error, factorisation_inverse, problems, x

import gilab
from gilab import GilabError, compare_with_appendix, examples

BLACKBOARD = cases("blackboard")
QUANTITIES = {"wang": ["d", "c", "p", "delta", "b_star", "X"], "lm": ["d", "v", "p", "q", "U", "b_star", "X"]}


def test_the_shipped_blackboard_example_is_the_recorded_one():
    assert examples.blackboard() == tuple(sp.Matrix(BLACKBOARD[name]) for name in "AMN")


@pytest.mark.parametrize("arithmetic", ["exact", "float"])
@pytest.mark.parametrize("name", QUANTITIES)
def test_every_blackboard_value(name, arithmetic):
    run = getattr(gilab, name)(*examples.blackboard(), arithmetic=arithmetic)
    assert run.rank == 2
    for step, recorded in zip(run.steps, BLACKBOARD[name], strict=True):
        assert (step.k, step.independent) == (recorded["k"], recorded["independent"])
        for quantity in QUANTITIES[name]:
            found, text = getattr(step, quantity), recorded.get(quantity)
            if text is None:
                assert found is None
                continue
            expected = sp.Rational(text) if quantity == "delta" else sp.Matrix(text)
            if arithmetic == "exact":
                assert found == expected
            else:
                assert np.shape(found) == np.shape(expected)
                np.testing.assert_allclose(found, np.array(expected, float), atol=1e-13)


@pytest.mark.parametrize("kind", ["weighted", "unweighted"])
def test_example_4_1_as_printed(kind):
    A, *weights = examples.example_4_1()
    both = gilab.compare(A, *weights * (kind == "weighted"))
    assert both.agree and both.wang.rank == 9
    assert max(abs(both.lm.X - examples.printed()[f"4.1 {kind}"])) <= sp.Rational(1, 2000)


def test_example_4_2_as_printed():
    both = gilab.compare(examples.example_4_2())
    assert both.agree and both.wang.rank == 11
    assert examples.printed()["4.2"] == both.wang.X


@pytest.mark.parametrize("kind", ENTRIES)
@given(data=st.data())
def test_every_step_matches_a_full_rank_factorisation(kind, data):
    A, M, N = data.draw(problems(kind, 3 if kind == "polynomial" else 4))
    both = gilab.compare(A, M, N)
    assert both.agree
    for k in range(1, A.cols + 1):
        truth = factorisation_inverse(A[:, :k], M, N[:k, :k])
        assert equal(both.wang.step(k).X, truth) and equal(both.lm.step(k).X, truth)
    assert equal(gilab.pinv(A, M, N), truth)
    assert equal(gilab.greville(A).X, factorisation_inverse(A))
    assert gilab.penrose(A, truth, M, N).holds


@pytest.mark.parametrize("kind", ["rational", "complex"])
@given(data=st.data())
def test_every_floating_step_matches_a_full_rank_factorisation(kind, data):
    A, M, N = data.draw(problems(kind, 5))
    both = gilab.compare(A, M, N, arithmetic="float")
    assert both.agree
    for k in range(1, A.cols + 1):
        truth = np.array(factorisation_inverse(A[:, :k], M, N[:k, :k]), complex)
        for run in (both.wang, both.lm):
            np.testing.assert_allclose(run.step(k).X, truth, atol=1e-9)


@pytest.mark.parametrize("text", ["0 0; 0 0", "0 1 2; 0 2 4", "1 2 3", "1; 2; 3", "0", "7", "0 0 1 0"])
@pytest.mark.parametrize("function", [gilab.greville, gilab.wang, gilab.lm])
def test_degenerate_shapes(function, text):
    A = gilab.matrix(text)
    assert (function(A).X, function(A).rank, gilab.pinv(A)) == (A.pinv(), A.rank(), A.pinv())
    np.testing.assert_allclose(function(A, arithmetic="float").X, np.array(A.pinv(), float), atol=1e-15)


def test_bordering_inverts_every_leading_block():
    N = gilab.matrix("2 i x; -i 3 1; x 1 5")
    run = gilab.bordered_inverse(N)
    for k in (2, 3):
        inverse, step = N[:k, :k].inv(), run.step(k)
        assert equal(step.X, inverse) and equal(step.E, inverse[:-1, :-1]) and equal(step.f, inverse[:-1, -1])
        assert sp.cancel(step.g - inverse[-1, -1]) == 0
    N = np.array(examples.blackboard()[2], float)
    assert error(gilab.bordered_inverse(N).X, np.linalg.inv(N)) < 1e-13


def test_the_appendix_sign_is_caught_where_it_first_matters():
    both = compare_with_appendix(*examples.blackboard())
    assert not both.agree
    assert (both.disagreements[0].k, both.disagreements[0].quantity) == (3, "X")
    assert "DISAGREE" in str(both)


def test_the_papers_examples_cannot_catch_the_appendix_sign():
    assert compare_with_appendix(*examples.example_4_1()).agree
    assert compare_with_appendix(examples.example_4_2()).agree


@pytest.mark.parametrize("arithmetic", ["exact", "float"])
@pytest.mark.parametrize(
    "broken, X", [("1", "0 0; 0 0"), ("2", "1/2 0; 0 1/2"), ("3M", "1/2 0; 1/2 0"), ("4N", "1/2 1/2; 0 0")]
)
def test_penrose_names_the_one_equation_that_fails(broken, X, arithmetic):
    check = gilab.penrose("1 1; 1 1", X, arithmetic=arithmetic)
    assert not check.holds
    assert [name for name, holds in check.satisfied.items() if not holds] == [broken]
    assert [name for name, residual in check.residuals.items() if np.any(np.array(residual) != 0)] == [broken]


@pytest.mark.parametrize("arithmetic", ["exact", "float"])
@pytest.mark.parametrize(
    "arguments, message",
    [
        (("1 2 3; 4 5 6", np.eye(3), np.eye(2)), "look swapped"),
        (("1 2 3; 4 5 6", None, np.eye(4)), "N must be 3×3, not 4×4.$"),
        (("1 2; 3 4", "1 2; 0 1"), "M is not Hermitian.*row 1, column 2"),
        (("1 2; 3 4", "2 i; i 2"), "M is not Hermitian"),
        (("1 2; 3 4", None, "1 2; 2 1"), "N is not positive definite.*2×2"),
        (("1 2; 3 4", "1 1; 1 1"), "M is not positive definite"),
        (("1 2; 3 4", "-1 0; 0 -1"), "M is not positive definite.*1×1"),
        (([[1, 2], [3]],), "A: the rows are ragged: row 2 has 1 entry"),
        (([[1, float("nan")]],), "A, row 1, column 2: it is NaN"),
        ((np.array([[1, 2], [np.inf, 0]]),), "A, row 2, column 1: it is infinite"),
        ((sp.Matrix([[1, sp.oo]]),), "A, row 1, column 2: it is infinite"),
        (([[1, None]],), "row 1, column 2: None is not a number"),
        (([1, 2, 3],), "list of rows"),
        (([],), "empty"),
        ((np.zeros((0, 3)),), "empty"),
        ((np.zeros((2, 2, 2)),), "two dimensions"),
        ((None,), "not NoneType"),
    ],
)
def test_refusals_name_their_cause(arguments, message, arithmetic):
    with pytest.raises(GilabError, match=message):
        gilab.wang(*arguments, arithmetic=arithmetic)


def test_lm_names_the_weights_by_its_own_letters():
    with pytest.raises(GilabError, match="row weight L must be 2×2"):
        gilab.lm("1 2 3; 4 5 6", np.eye(3))


def test_the_arithmetic_follows_the_input_unless_overridden():
    assert isinstance(gilab.pinv([[1, 2]]), sp.Matrix) and isinstance(gilab.pinv([[1.0, 2]]), np.ndarray)
    assert (
        gilab.pinv([[0.1]], arithmetic="exact")
        == gilab.pinv(np.float32([[0.1]]), arithmetic="exact")
        == sp.Matrix([10])
    )
    assert gilab.pinv([[0.1 * x]]) == sp.Matrix([10 / x])
    with pytest.raises(GilabError, match="no numerical value"):
        gilab.pinv("x", arithmetic="float")


def test_arguments_and_steps_cannot_be_changed():
    A = np.array([[1.0, 2], [3, 4]])
    for run in (gilab.wang(A), gilab.wang(A, arithmetic="exact")):
        run.X[0, 0] = 99
        assert run.X[0, 0] == pytest.approx(-2) and A.tolist() == [[1, 2], [3, 4]]
        with pytest.raises(AttributeError):
            run.step(1).k = 2
        with pytest.raises(GilabError, match="from 1 to 2"):
            run.step(0)


def test_an_exact_run_loads_no_heavy_library():
    program = (
        "import sys, gilab; print(gilab.compare('1 x; 2 3'), {'numpy', 'matplotlib', 'ipywidgets'} & "
        "set(sys.modules))"
    )
    done = subprocess.run(
        [sys.executable, "-X", "utf8", "-c", program], capture_output=True, encoding="utf-8", check=True
    )
    assert done.stdout.endswith("set()\n")
