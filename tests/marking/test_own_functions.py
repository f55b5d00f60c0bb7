"""compare(wang=, lm=), with the functions of the notebook on the paper, as they stand and with slips put in."""

import itertools
import pickle

import nbformat
import numpy as np
import oracle
import pytest
import sympy as sp
from screens import notes, screen, stored

import gilab
from gilab import GilabError, compare, examples, matrix
from gilab.course.exercises.common import complex_problem
from tools.refresh import NOTEBOOKS

CELLS = [cell.source for cell in nbformat.read(NOTEBOOKS / "paper_in_one_sitting.ipynb", as_version=4).cells]
BLACKBOARD = examples.blackboard()


def source(name):
    (cell,) = (cell for cell in CELLS if f"def {name}(" in cell)
    return cell[cell.index("def ") :]


def function(name, old="", new=""):
    assert old in source(name)
    namespace = {"sp": sp}
    exec(source(name).replace(old, new), namespace)
    return namespace[name]


def first(both):
    return both.disagreements[0].k, both.disagreements[0].quantity


def in_numpy(A, M, N):
    """Wang's algorithm with flat vectors, which changes X in place."""
    m, n = A.shape
    X = np.zeros((n, m), A.dtype)
    X[0] = A[:, 0].conj() @ M / (A[:, 0].conj() @ M @ A[:, 0])
    yield {"X": X[0]}
    for k in range(1, n):
        old, l = X[:k], N[:k, k]
        d = old @ A[:, k]
        c = A[:, k] - A[:, :k] @ d
        p = (np.eye(k) - old @ A[:, :k]) @ np.linalg.solve(N[:k, :k], l)
        q = np.append(d + p, -1)
        delta = q.conj() @ N[: k + 1, : k + 1] @ q
        X[k] = (d.conj() @ N[:k, :k] - l.conj()) @ old / delta
        if not np.allclose(c, 0):
            X[k] = c.conj() @ M / (c.conj() @ M @ c)
        old -= np.outer(d + p, X[k])
        yield {"d": d, "c": c, "p": p, "delta": delta, "b_star": X[k], "X": X[: k + 1]}


PROBLEMS = {
    "blackboard": BLACKBOARD,
    "complex": complex_problem(),
    "zero first column": (matrix("0 1 i 0; 0 2 2i 1"), *complex_problem()[1:]),
    "all zero": (sp.zeros(2, 4), *complex_problem()[1:]),
    "one column": (matrix("1; i"), matrix("2 i; -i 1"), matrix("3")),
    "Example 4.1": examples.example_4_1(),
}


@pytest.mark.parametrize("name", ["wang", "lm"])
@pytest.mark.parametrize("problem", PROBLEMS)
def test_the_notebooks_functions_give_the_oracles_inverse_at_every_column(name, problem):
    A, M, N = PROBLEMS[problem]
    steps = list(function(name)(A, M, N))
    assert len(steps) == A.cols
    for k, step in enumerate(steps, 1):
        assert oracle.equal(step["X"], oracle.factorisation_inverse(A[:, :k], M, N[:k, :k]))
    assert len(source(name).splitlines()) < 25 and "gilab" not in source(name)


@pytest.mark.parametrize("problem", [*PROBLEMS.values(), ("1 x 1; x x^2 0", None, "2 1 1; 1 2 1; 1 1 2")])
def test_either_side_or_both_may_be_the_users(problem):
    wang, lm = function("wang"), function("lm")
    for sides in ({"wang": wang}, {"lm": lm}, {"wang": wang, "lm": lm}):
        both = compare(*problem, **sides)
        assert both.agree and both.disagreements == ()
        assert both.wang.X == both.lm.X == gilab.wang(*problem).X  # in the caller's own symbols


@pytest.mark.parametrize(
    "name, old, new, where, words",
    [
        (
            "wang",
            "N_.inv()",
            "N.inv()[:k, :k]",
            (3, "p"),
            "column 3, p. This is the result if a block",
        ),
        ("lm", "M_.inv()", "M_k.inv()[:k, :k]", (3, "p"), "a block is cut"),
        ("wang", " - l.H * p", "", (4, "delta"), "the term l₄* p is missing"),
        ("wang", "d = (X * a)", "d = (-X * a)", (2, "d"), "column 2, d"),  # before the branch that it spoils
        ("wang", "c.H * M / (c.H * M * c)", "c.H / (c.H * c)", (3, "b_star"), "row weight ignored"),
        ("lm", "(X - (v + p)", "(X - (v - p)", (3, "X"), "the sign of p"),
        ("lm", "q = (v + p)", "q = (v)", (4, "q"), "column 4, q"),
        ("lm", "v = (X * a)", "v = (7 * X * a)", (2, "d"), "column 2, v."),
        ("lm", "yield dict(v=v,", "yield dict(independent=False, v=v,", (3, "branch"), "is independent"),
        ("lm", "(q.H * M_k * q)", "(q.H * q)", (2, "delta"), "column 2, denominator."),
    ],
)
def test_a_slip_is_placed_and_named_and_the_stepper_opens_there(name, old, new, where, words):
    both = compare(*BLACKBOARD, **{name: function(name, old, new)})
    assert not both.agree and first(both) == where
    assert both.show().start == where[0] and both.show(1).start == 1
    assert words in notes(both.show()) and words in repr(both)
    assert "first goes wrong" in stored(both).splitlines()[0] and "first goes wrong" in both.to_latex()
    assert "✓ All" not in notes(both.show())


def test_a_value_that_no_slip_gives_gets_no_diagnosis():
    both = compare(*BLACKBOARD, wang=function("wang", "delta = n +", "delta = 1000 + n +"))
    assert both.wang.fault == "✗ The function wang first goes wrong at column 2, δ."


def test_a_slip_is_sought_in_what_a_function_does_not_yield_and_only_there():
    def hiding_p(A, M, N):
        for step in function("wang", "N_.inv()", "N.inv()[:k, :k]")(A, M, N):
            yield {"X": step["X"]}

    def with_a_right_p(A, M, N):
        for right, slipped in zip(function("wang")(A, M, N), hiding_p(A, M, N), strict=True):
            yield right | slipped

    assert "a block is cut" in compare(*BLACKBOARD, wang=hiding_p).wang.fault
    fault = compare(*BLACKBOARD, wang=with_a_right_p).wang.fault
    assert "column 3, X" in fault and "a block is cut" not in fault


def test_two_functions_that_go_wrong_alike_do_not_pass():
    wang, lm = function("wang", "(X - (d + p)", "(X - (d - p)"), function("lm", "(X - (v + p)", "(X - (v - p)")
    both = compare(*BLACKBOARD, wang=wang, lm=lm)
    assert both.wang.step(3).X == both.lm.step(3).X and first(both) == (3, "X")
    assert "not both right" in screen(both.show()) and "✗ differ" not in screen(both.show())


def test_the_stepper_says_whose_values_they_are_and_shows_none_of_our_formulas():
    both = compare(*BLACKBOARD, wang=function("wang"), lm=function("lm"))
    assert "on the left come from the function wang" in notes(both.show())
    assert "on the right come from the function lm" in notes(both.show())
    for shown in (both, both.wang, both.lm):
        text = screen(shown.show(4, working=True))
        assert "step 1" not in text and "⁻¹" not in text and "(I−" not in text
    assert "(I−" in screen(compare(*BLACKBOARD).show(4))
    assert "The function wang" in stored(both) and "Wang’s algorithm" not in stored(both) + both.to_latex()


def only_x(A, M, N):
    for step in function("wang")(A, M, N):
        yield {"X": step["X"], "p": None}


def test_what_is_left_out_is_not_compared():
    both = compare(*BLACKBOARD, wang=only_x)
    assert both.agree and {verdict.quantity for verdict in both.verdicts} == {"branch", "X"}
    assert screen(both.show(4)).count("not given, so not compared") == 6 and both.wang.step(4).p is None
    assert pickle.loads(pickle.dumps(both)).wang.X == both.lm.X


def test_the_branch_follows_from_the_functions_own_residual():
    def doubled(A, M, N):
        return [{"X": 2 * step["X"]} for step in only_x(A, M, N)]

    both = compare(*BLACKBOARD, wang=doubled)
    assert first(both) == (1, "X") and both.wang.step(2).independent and not both.lm.step(2).independent


@pytest.mark.parametrize("problem", [BLACKBOARD, complex_problem(), (BLACKBOARD[0], [1.0, 2, 3], None)])
def test_a_function_in_numpy(problem):
    both = compare(*problem, wang=in_numpy, arithmetic="float")
    assert both.agree and both.wang.rank == both.lm.rank
    np.testing.assert_allclose(both.wang.step(2).X, both.lm.step(2).X, atol=1e-12)  # it was copied in time
    assert "✓" in screen(both.show(4))


def test_a_slip_in_numpy_is_named():
    def unweighted(A, M, N):
        return in_numpy(A, np.eye(3), N)

    both = compare(BLACKBOARD[0], [1.0, 2, 3], BLACKBOARD[2], wang=unweighted)
    assert first(both) == (1, "X") and "row weight ignored" in both.wang.fault


def test_the_function_gets_whole_weights_and_real_symbols_and_cannot_change_ours():
    def spoiling(A, M, N):
        assert M.equals(sp.eye(1)) and N.equals(sp.diag(1, 2)) and A.H == A.T
        steps = list(only_x(A, M, N))
        A[0] = N[0] = 7
        return steps

    assert compare("1 x", None, [1, 2], wang=spoiling).agree


def stumbles(A, M, N):
    yield {"X": gilab.pinv(A[:, :1], M)}
    yield {"X": A * A}


@pytest.mark.parametrize(
    "program, message",
    [
        (stumbles, r'stopped at column 2, in line \d+ \(yield \{"X": A \* A\}\), with ShapeError'),
        (function("wang", "(a.H * M * a)[0]", "(a.H * M * a)"), r"1×1 matrix is not a number.*\[0\]"),
        (in_numpy, 'AttributeError.*\n.*arithmetic="float"'),
        (function("wang", "dict(X=X)", "dict(X=X.T)"), "column 1: X: it should be 1×3, and is 3×1"),
        (function("wang", "dict(X=X)", "dict(X=[[1, 0, 0], [1]])"), "ragged"),
        (
            function("wang", "b_star=b_star", "b=b_star"),
            "column 2: a WangStep has no 'b'. Its names are d, c",
        ),
        (function("wang", "dict(X=X)", "dict(d=X)"), "column 1: X is missing"),
        (function("wang", "dict(X=X)", "X"), "column 1: it yielded a .*Matrix. It should yield one dict"),
        (function("wang", "dict(X=X)", "dict(X=X / 0)"), "column 1: X: an entry is not a finite number"),
        (function("wang", "dict(X=X)", "dict(X=['1/0', 0, 0])"), "not a finite number"),
        (function("wang", "dict(X=X)", "dict(X=X * 1.0)"), 'has floats.*arithmetic="float"'),
        (function("wang", "range(1, A.cols)", "range(1, A.cols - 1)"), "gave 3 of the 4 steps"),
        (lambda A, M, N: None, "returned nothing"),
        (lambda A, M, N: print(), "returned nothing: it prints"),
        (lambda A, M, N: A, "returned a .*Matrix"),
        (lambda A: None, "TypeError.*1 positional argument"),
        (lambda A, M, N: itertools.chain(only_x(A, M, N), itertools.repeat({})), "went on after column 4"),
        (only_x(*BLACKBOARD), "wang= takes a function"),
    ],
)
def test_what_cannot_be_compared_is_refused_with_its_place(program, message):
    with pytest.raises(GilabError, match=message):
        compare(*BLACKBOARD, wang=program)


def test_a_functions_name_stays_text():
    wang = function("wang")
    wang.__name__ = r"<b>$\input{x}|"
    both = compare(*BLACKBOARD, wang=wang)
    assert "<b>" not in stored(both) and r"\input" not in both.to_latex()
    assert "function <b>" in notes(both.show()) and "function <b>" in screen(both.show())
