"""The learner's mistakes here are written out in SymPy, apart from gilab's own list of slips."""

import re

import numpy as np
import pytest
import sympy as sp
from oracle import factorisation_inverse
from screens import frame

import gilab
from gilab import GilabError, check, examples


def learners_step(slip=None):
    def star(B):
        return B.T if slip == "conjugate" else B.H

    def step(A, X, a, M, N):
        M, N = sp.eye(M.rows) if slip == "row weight" else M, sp.eye(N.rows) if slip == "column weight" else N
        N_, l, d = N[:-1, :-1], N[:-1, -1], X * a
        c, p = (a - A * d).expand(), (sp.eye(X.rows) - X * A) * N_.inv() * l
        p *= {"p is missing": 0, "sign of p": -1}.get(slip, 1)
        if slip == "real only" and c.is_zero_matrix:
            b = (d.H * N_ - l.H) * X / (N[-1:, -1:] + d.H * N_ * d - 2 * d.H * l - l.H * p)[0]
        elif slip == "other branch" or c.is_zero_matrix:
            delta = (
                N[-1:, -1:]
                + star(d) * N_ * d
                - star(d) * l
                - star(l) * d
                - star(l) * p * int(slip != "last term")
            )
            b = (star(d) * N_ - star(l)) * X / delta[0]
        else:
            b = star(c) * M / (star(c) * M * c)[0]
        X = (X - (d + p) * b).col_join(b)
        return X.T if slip == "transposed" else X

    return step


def test_a_right_function_passes():
    assert check("4.6", learners_step()).correct


@pytest.mark.parametrize(
    "slip",
    [
        "row weight",
        "column weight",
        "p is missing",
        "sign of p",
        "other branch",
        "last term",
        "conjugate",
        "transposed",
    ],
)
def test_a_slip_in_a_function_is_named_with_the_case_that_shows_it(slip):
    feedback = check("4.6", learners_step(slip))
    assert feedback.correct is False and slip in feedback.message
    assert list(feedback.evidence) == ["A", "X", "a", "M", "N", "expected", "yours"]
    A, _, a, M, N, expected, _ = feedback.evidence.values()
    assert (expected - factorisation_inverse(A.row_join(a), M, N)).expand().is_zero_matrix


def test_a_function_that_is_right_for_real_numbers_alone_fails():
    assert check("4.6", learners_step("real only")).correct is False


def test_short_cuts_that_suit_only_special_numbers_are_wrong():
    q, U = sp.Matrix([2, -1, -3]) / 3, sp.Matrix([1, -2, 0]) / 3
    assert check("5.2", q).correct and not check("5.3", q.dot(U) / q.dot(q)).correct
    assert not check("4.4", "3 - 1/3").correct and not check("4.4", 6).correct  # one or two of δ's terms
    assert not check("0.1", gilab.wang(*examples.blackboard()).step(2).b_star[0]).correct  # where it opens


def test_a_function_that_fails_to_run_is_reported():
    assert "NameError" in check("2.4", lambda A, X, a: undefined).message  # noqa: F821
    assert (
        "other branch"
        in check(
            "2.4", lambda A, X, a: (X - X * a * (b := (c := a - A * X * a).H / c.dot(c))).col_join(b)
        ).message
    )
    assert "with [0]" in check("2.4", lambda A, X, a: 1 + a.H * a).message
    assert "function itself" in check("2.4", 3).message
    assert "<b>" not in check("2.4", lambda A, X, a: int("<b>"))._repr_markdown_()


@pytest.mark.parametrize(
    "answer",
    [
        "1/3; -1/3",
        "[2/6; -1/3]",
        "(1/3, -1/3)",
        [1 / 3, -1 / 3],
        [["1/3"], ["-1/3"]],
        np.array([1, -1]) / 3,
        sp.Matrix([1, -1]) / 3,
        "sqrt(1/9); -1/3",
    ],
)
def test_equivalent_forms_of_a_vector(answer):
    assert check("4.2", answer).correct


@pytest.mark.parametrize("answer", ["(x-1)^2+2", "3 - 2x + x^2", (sp.Symbol("x", real=True) - 1) ** 2 + 2])
def test_equivalent_forms_of_a_formula(answer):
    assert check("6.2", answer).correct


@pytest.mark.parametrize(
    "number, answer, hint",
    [
        ("4.1", "1/5 -2/5", "row weight ignored"),
        ("4.2", "-1/3; 1/3", "Only the sign"),
        ("4.2", "1/3 -1/3", "transposed"),
        ("4.2", [0.333, -0.333], "rounded"),
        ("4.2", "1; 2; 3", "2×1, and yours is 3×1"),
        ("4.3", "2/9 4/9; 1/9 2/9; 1/3 -1/3", "p is missing"),
        ("4.4", 5, "last term"),
        ("2.2", "1/2 0 1/2; 1/3 2/3 -1/3", "make room"),
        ("2.3", "1/3 1/6 1/6", "term 1 is missing"),
        ("4.1", "1/6 -1/3", "weight M is missing"),
        ("4.2", "1; 0", "I − X A is to multiply"),
        ("4.5", 2, "without inverting"),
        ("3.4", 16, "must be 2×2, and yours is 1×1"),
        ("6.3", "-1/4 -i/2", "not a -b"),
        ("11.1", 0.044, "three significant digits"),
        ("11.3", "0.02; 0.45; -0.44", "three significant digits"),
        ("4.4", "1/", "stops short"),
        ("4.4", {}, "not a number"),
        ("5.1", 1, "two meanings"),
        ("3.3", gilab.pinv("1 1; 1 1", "3 0; 0 1", "4 0; 0 1"), "swapped"),
        ("3.1", 4, "row weight ignored"),
        ("3.4", "1 2; 2 1", "not positive definite"),
        ("7.1", ["1", "2"], "so do fewer"),
        ("7.3", "d + p", "false"),
        ("6.3", "-1/4+i/2", "conjugate"),
        ("8.4", ("0 0", "2 1; 1 2"), "the new row b* is zero"),
        ("8.4", ("1 2 1", "1 0 1; 0 1 2; 1 2 6"), "orthogonal"),
        ("10.4", [2, 1, 3], "doubtful"),
    ],
)
def test_a_wrong_answer_gets_its_own_hint(number, answer, hint):
    feedback = check(number, answer)
    assert feedback.correct is False and hint in feedback.message and not feedback.evidence


def test_no_answer_is_not_an_error():
    assert check("4.2", ...).correct is None and check("4.6", lambda *arguments: ...).correct is None
    with pytest.raises(GilabError, match="no exercise"):
        check("99", 1)


@pytest.mark.parametrize("function", [gilab.greville, gilab.wang, gilab.lm])
def test_your_turn_can_be_worked_to_the_end(function):
    run = function(*examples.blackboard()[: 1 if function is gilab.greville else 3])
    stepper = run.show(mode="your turn")

    def correct(k, name, answer):
        return stepper.answer("mark", problem=0, k=k, name=name, answer=answer)["correct"]

    for step, count in zip(run.steps, stepper.view(kernel=True)["stops"], strict=True):
        for stop in range(count - 1):
            name = frame(stepper, step.k, stop).select_one(".gilab-question")["data-ask"]
            if name == "branch":
                wrong, right = ("Dependent", "Independent")[:: 1 if step.independent else -1]
            else:
                right = step.values[name].export()
                wrong = right + sp.ones(*right.shape)
            assert correct(step.k, name, str(right)) and not correct(step.k, name, str(wrong))
    assert stepper.answer("problem", problem=0, k=1)["problem"] == 1
    assert stepper.problems[1].subject is not run and stepper.problems[1].subject.rank == 2


def test_a_right_answer_is_never_taken_for_a_slip():
    run = gilab.lm("1 2")  # with no weights and no p, most slips change nothing
    assert run.mark(2, "X", run.X).correct


def test_a_class_of_thirty_gets_thirty_problems_fit_for_hand_work():
    problems = [gilab.random_problem(3, 4, 2, seed=seed) for seed in range(30)]
    assert len(set(map(str, problems))) == 30
    for A, M, N in problems:
        steps = gilab.lm(A, M, N).steps
        assert A.rank() == 2 and M.is_positive_definite and N.is_positive_definite
        assert all(abs(x.p) <= 30 and x.q <= 12 for step in steps for x in step.X)
        assert any(any(step.p) for step in steps[1:])


def test_a_seed_gives_the_same_problem_everywhere():
    assert [B.tolist() for B in gilab.random_problem(2, 3, 1, seed=7)] == [
        [[2, 2, -2], [1, 1, -1]],
        [[1, -1], [-1, 2]],
        [[1, 1, -1], [1, 2, -2], [-1, -2, 4]],
    ]


@pytest.mark.parametrize("m", range(2, 6))
def test_every_shape_and_rank(m):
    for n in range(2, 6):
        for rank in range(min(m, n) + 1):
            A, M, N = gilab.random_problem(m, n, rank, seed=1)
            assert (A.shape, A.rank(), M.rows, N.rows) == ((m, n), rank, m, n)


@pytest.mark.parametrize(
    "shape, message",
    [
        ((3, 4, 4), "cannot have rank 4"),
        ((0, 2, 0), "from 1 to 6"),
        ((9, 9, 2), "from 1 to 6"),
        ((2, 2.5, 1), "whole"),
    ],
)
def test_an_impossible_problem_is_refused(shape, message):
    with pytest.raises(GilabError, match=message):
        gilab.random_problem(*shape)


@pytest.mark.parametrize(
    "function, said",
    [
        (3, "function itself"),
        (lambda A: 1 / 0, "has an inverse"),
        (lambda A: int("x"), r"raised ValueError, in line \d+ .*: [^.]*\.$"),
        (lambda A: A.pinv() if A.rows >= A.cols else None, "On a wide matrix, it returned nothing"),
        (lambda A: A.T / 0, "divided by zero"),
        (lambda A: "1 +", "stops short"),
    ],
)
def test_a_function_that_gives_no_result_is_wrong(function, said):
    reply = check("1.7", function)
    assert reply.correct is False and re.search(said, reply.message)
    assert not callable(function) or r"\text{expected}" in reply._repr_markdown_()
