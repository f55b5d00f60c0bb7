"""A reply says only what is true of this answer, and the question guides the reading."""

from fractions import Fraction

import numpy as np
import pytest
import sympy as sp

import gilab
from gilab import check, examples
from gilab.marking.kinds import BY_CHANCE


@pytest.mark.parametrize("name", ["find-delta", "lm-denominator", "wang-numerator"])
def test_a_slip_behind_a_single_number_is_only_a_possibility(name):
    replies = [check(name, Fraction(n, 3)) for n in range(1, 25)]
    named = [reply.message for reply in replies if "is the result" in reply.message]
    assert named and all(message.startswith(BY_CHANCE) for message in named)


def test_a_possibility_asks_for_a_value_on_the_way():
    assert check("find-delta", 5).message.endswith("What do you get for d₃* N₂ d₃?")
    assert check("find-delta", "13/3").message.startswith("Not yet.")


def test_earlier_columns_are_blamed_only_in_a_whole_run():
    A, M, N = gilab.matrix("1 1 0; 1 1 1"), sp.diag(1, 2), gilab.matrix("2 0 1; 0 1 0; 1 0 2")
    unweighted = gilab.pinv(A, M)
    assert "column weight ignored" in check("review-whole-run", unweighted).message
    assert "ignored" not in gilab.wang(A, M, N).mark(3, "X", unweighted).message
    assert check("find-p", "1/3; 1/3").message.startswith("Only the sign of entry 2 is wrong.")


def test_p_is_not_named_before_the_lesson_has_met_it():
    assert "the term d₂ b₂* is missing" in check("wang-dependent-step", "1; 5/14").message


def test_the_earlier_lines_of_a_step_are_not_blamed():
    run = gilab.wang(*examples.blackboard())
    step, X = run.step(4), run.step(3).X
    undivided = (X - (step.d + step.p) * step.numerator).col_join(step.numerator)
    assert "no division" in run.mark(4, "b_star", step.numerator).message
    assert "division" not in run.mark(4, "X", undivided).message


@pytest.mark.parametrize(
    "name, answer",
    [
        ("weighted-mean", "x = 4,75"),
        ("shortest-on-a-line", "1,2; 1,6"),
        ("shortest-on-a-line", "x1 = 1,2 and x2 = 1,6"),
        ("digits-left", "6,11"),
        ("singular-values", [2, "sqrt2"]),
        ("first-but-not-second", "I/5"),
        ("first-but-not-second", "0.2 I_2"),
        ("review-group-inverse", "A/16, no"),
        ("review-rank-one", "A*/45"),
        ("review-rank-one", "X = A^T/45"),
        ("review-which-fail", ["XAX = X", "(AX)* = AX"]),
        ("review-which-fail", "(2) XAX ≠ X and AX = (AX)^H"),
        ("combine-two-readings", "variance 4/5, estimate 14"),
        ("digits-left", "11 when corrected, 6 as printed"),
    ],
    ids=str,
)
def test_the_question_guides_the_reading(name, answer):
    assert check(name, answer).correct


@pytest.mark.parametrize(
    "name, answer, said",
    [
        ("read-the-stepper", "1/6 -1/6 1/6", "That is the row: give its first entry."),
        ("bordering-corner", "-1/2 0 1/2", "One number is asked for"),
        ("condition-number", np.inf, "The answer is finite."),
        ("first-but-not-second", "A/25", "satisfies (2)"),
        ("greville-dependent-row", "independent, 2/9 1/9 1/9", "cannot agree with “independent”"),
        ("lm-denominator", "14/3, no", "cannot agree with “no”"),
        ("coefficient-of-gnp", "0.0439, same sign", "cannot agree with “same sign”"),
        ("combine-two-readings", "variance 14, estimate 4/5", "wrong order"),
        ("review-which-fail", "2 and 3 hold", "does not understand “hold”"),
        ("review-which-fail", ["XAX = A", "(AX)* = AX"], "does not know “XAX = A”"),
        ("running-mean", "6 or 7", "does not understand “or”"),
    ],
    ids=str,
)
def test_what_is_said_of_a_wrong_answer(name, answer, said):
    reply = check(name, answer)
    assert reply.correct is False and said in reply.message


def test_a_float_from_a_right_program_passes():
    run = gilab.wang(*examples.example_4_1())
    assert run.mark(10, "delta", 55750.386668141444).correct
    assert not run.mark(10, "delta", 55750.986668141444).correct
    for error in range(-20, 20):
        assert run.mark(10, "delta", float(run.step(10).delta) * (1 + error * 1e-11)).correct


@pytest.mark.parametrize("name", ["wang-program", "lm-recursion-program"])
def test_a_program_is_told_its_line_and_that_it_only_prints(name):
    def stumbles(*arguments):
        return arguments[9]

    def prints(*arguments):
        print(arguments[0])

    line = stumbles.__code__.co_firstlineno + 1
    assert f"IndexError, in line {line} (return arguments[9])" in check(name, stumbles).message
    reply = check(name, prints)
    assert reply.correct is False and "returned nothing: it prints" in reply.message
    assert "prints" not in check(name, lambda *arguments: None).message


def test_the_smallest_failing_case_is_shown():
    def never_conjugates_l(A, X, a, M, N):
        d, l, old = X * a, N[:-1, -1], N[:-1, :-1]
        c, p = (a - A * d).expand(), (sp.eye(X.rows) - X * A) * old.inv() * l
        delta = N[-1:, -1:] + d.H * old * d - d.H * l - l.T * d - l.T * p
        b = (d.H * old - l.T) * X / delta[0] if c.is_zero_matrix else c.H * M / (c.H * M * c)[0]
        return sp.Matrix.vstack(X - (d + p) * b, b)

    reply = check("wang-program", never_conjugates_l)
    assert reply.correct is False and reply.evidence["A"].shape == (1, 1) and "NumPy" not in reply.message
