"""Answers and proofs in the forms that students give them. The labels are model-made."""

import numpy as np
import pytest
import sympy as sp

from gilab import GilabError, check, check_identity, check_proof

n = sp.Symbol("n")
HEART = "p* N X = l* (I - XA) X   {}\n       = 0               {}"


@pytest.mark.parametrize(
    "number, answer",
    [
        ("0.6", "4 1/2"),
        ("0.6", "4½"),
        ("0.6", r"4\frac12"),
        ("0.6", "n > 9/2"),
        ("0.6", "9/2 < n"),
        ("0.6", n > sp.Rational(9, 2)),
        ("0.5", "2 - 4 + 12 = 10"),
        ("0.4", "x*y = 3 − i"),
        ("1.1", "4 kg"),
        ("1.2", "[6/5, 8/5]"),
        ("1.2", "x = 6/5 and y = 8/5."),
        ("4.4", "δ = 14/3 ≈ 4.67"),
        ("4.2", "0.33333333; -0.33333333"),
        ("5.1", "<2, -1>"),
        ("6.2", "x x - 2 x + 3"),
        ("7.3", "d + p - inv(N) l"),
        ("9.1", {3}),
        ("9.1", "{3}"),
        ("9.5", "-4 < h < 4"),
        ("9.5", "|h| < 4"),
        ("10.1", "6 x 10^-6"),
        ("10.2", "6 and 11"),
        ("13.2", "1 3/7; -1/14"),
        ("13.6", "1.07 × 10^-5"),
        ("14.2", "x1 = x2 = 5/4"),
        ("lm-denominator", "q*Nq = 14/3, yes"),
        ("wang-numerator", "both give 4/3"),
        ("delta-with-a-parameter", "(x-1)^2 + 2, never zero"),
        ("rows-without-the-fourth", "Wang 1/2, LM 0"),
        ("digits-left", "6 as printed, 11 corrected"),
        ("coefficient-of-gnp", "0.0439, opposite sign"),
        ("inverse-with-a-parameter", "[x/(1+x**2), 1/(1+x**2)], yes"),
        ("cost-of-self-motion", "q = (-2/3, 1, -1), q*Nq = 7"),
        ("best-single-value", "4, the mean"),
        ("greville-dependent-row", "dependent, b3* = [2/9 1/9 1/9]"),
        ("remove-the-last-column", "dependent; X2 = [1 -1; 0 1]"),
        ("greville-leftover", "X1 = [1/2 0 1/2], d2 = 1/2, c2 = (1/2, 1, -1/2)"),
        ("running-mean", "the new mean is 6"),
        ("combine-two-readings", "estimate 14, variance 4/5"),
        ("correlated-readings", "5/4 -1/4, no"),
        ("delta-with-a-parameter", "x(x-1)-(x-3)"),
        ("inverse-with-a-parameter", "1/x - 1/(x(1+x^2)); 1/(1+x^2)"),
        ("definite-corner", "n must be greater than 9/2"),
        ("definite-corner", "more than 4.5"),
        ("drazin-inverse", "index 2, A^D = [1/3 1/27 1/9; 0 0 0; 0 0 0]"),
        ("combine-two-readings", "14 with variance 0.8"),
        ("review-at-the-jump", "at x = 1: 1/12 [1 2 1; 1 2 1]"),
        ("lm-denominator", "14/3, yes it equals delta_3"),
        ("rows-without-the-fourth", "Wang: 1/2, LM: 0"),
        ("14.3", "the second and the third"),
        ("14.8", np.outer([1, 2], [1, 1]) / np.sqrt(10)),
        ("2.6", np.array([1, -1, -1]) / np.sqrt(3)),
        ("3.4", np.sqrt(2) * np.diag([1, 16])),
        ("6.4", np.pi * np.array([[2, 0, 1], [0, 2, 2], [1, 2, 10]])),
        ("8.3", np.array([1, 1j]) / np.sqrt(2)),
        ("12.5", np.array([[1, np.e], [-np.e, 0]])),
    ],
    ids=str,
)
def test_a_right_answer(number, answer):
    assert check(number, answer).correct


@pytest.mark.parametrize(
    "number, answer, said",
    [
        ("0.6", "n < 9/2", "which side"),
        ("0.6", "n >= 9/2", "bound itself"),
        ("0.6", "n > 4", "read as 4."),
        ("9.5", "h > 4", "which side"),
        ("9.5", "0 < h < 4", "which side"),
        ("1.1", "x > 4", "not an inequality"),
        ("10.2", {6, 11}, "no order"),
        ("10.2", "11 and 6", "wrong order"),
        ("1.2", "6/5; 9/5", "It was read as [6/5; 9/5]."),
        ("6.2", "X^2 - 2X + 3", "does not understand “X”"),
        ("7.3", "d + P - N^-1 l", "P should be p"),
        ("11.1", 0.044, "three significant"),
        ("11.1", 0.0438, "not close enough"),
        ("13.6", 1.04e-5, "correlations"),
        ("4.4", 4.67, "rounded"),
        ("4.4", 4.65, "Not yet"),
        ("14.8", np.outer([1, 2], [1, 1]) / np.sqrt(11), "singular value"),
        ("12.4", np.outer([1, 2], [1, 2]) / np.sqrt(7), "Hermitian"),
        ("running-mean", "the new mean is not 6", "Give the value alone"),
        ("9.1", "x = 2, x = 3", "2 entries"),
        ("definite-corner", "n must be less than 9/2", "which side"),
        ("definite-corner", "n must not exceed 9/2", "does not understand"),
        ("combine-two-readings", "14 divided by 0.8", "Give the value alone"),
        ("running-mean", "thrice 6", "Give the value alone"),
        ("running-mean", "6 tenths", "Give the value alone"),
        ("running-mean", "6, negated", "Give the value alone"),
        ("running-mean", "not this: 6", "Give the value alone"),
        ("running-mean", "6, no 7", "2 entries"),
        ("running-mean", "x = 7, n = 6", "2 entries"),
        ("second-equation-at-step-k", "X_k A_k X_k = X_k by (2)\n = X_k", "only restates"),
        ("running-mean", "minus 6", "Give the value alone"),
        ("running-mean", "6 squared", "Give the value alone"),
        ("running-mean", "6 x corrected", "read as"),
        ("running-mean", "the new mean is 7", "read as 7."),
        ("running-mean", "sqrt 6", "read as sqrt(6)."),
        ("combine-two-readings", "variance 14, estimate 4/5", "wrong order"),
        ("second-equation-at-step-k", "X_k A_k X_k = X_k by (2)", "only restates"),
        ("14.8", "1 2 3", "must be 2×2"),
    ],
    ids=str,
)
def test_a_wrong_answer_and_what_is_said_of_it(number, answer, said):
    reply = check(number, answer)
    assert reply.correct is False and said in repr(reply)


def test_wrong_text_is_typeset_as_it_was_read():
    assert r"It was read as $\frac{7}{2}$" in check("0.6", "3 1/2")._repr_markdown_()


@pytest.mark.parametrize(
    "first, second",
    [
        ("by (4N)", "by (2)"),
        ("4n", "equation 2"),
        ("(4)", "[2]"),
        ("Penrose's fourth equation", "since XAX = X"),
        ("NXA is Hermitian", "multiply out, then use Penrose 2"),
        ("by the worked example", "(1), (2)"),
        ("# (4N), and cancel", r"\text{by (2)}"),
    ],
)
def test_a_reason_is_read_for_what_it_cites(first, second):
    assert check("7.5", HEART.format(first, second)).correct
    assert check("7.5", HEART.format(second, first)).correct is False


@pytest.mark.parametrize("words", ["", "expand", "cancel", "multiplying out"])
def test_a_reason_that_cites_nothing_claims_plain_algebra(words):
    assert check_proof(f"(I - XA) X = X - XAX   {words}").correct
    reply = check("7.5", HEART.format("by (4N)", words))
    assert "Link 2 is true, but for another reason: it does not follow from plain algebra" in reply.message


@pytest.mark.parametrize(
    "number, proof",
    [
        ("7.5", "0 = l^* (X - XAX) by (2)\n = p^* N X by (4N)"),
        ("7.5", "Proof.\n$p^*NX$\n$= l^*(I-XA)X$   by (4N)\n$= l^*(X - XAX) = 0$   by (2)\nQED"),
        ("7.6", "q* N_k U = (d* N - l*) X + p* N X   blocks\n = (d* N - l*) X   by Exercise 7.5"),
        ("7.6", "q* N_k U = [(d + p)* N - l*, (d + p)* l - n] [X; 0]\n = (d* N - l*) X   as p* N X = 0"),
        (
            "7.7",
            ("q' N_k q = delta + p' N d + d' N p + p' N p - p' l = delta", ["", "p' N X = 0, p' N p = p' l"]),
        ),
        ("7.8", "A_k X_k = AX + c b* - A p b*\n = AX + c b*   by (1)"),
        ("12.1", "XA = XAYA by (1)\n= (XA)*(YA)* by (4)\n= (YA)* by (1)\n= YA by (4)"),
        ("12.2", "X - Y = XAX - YAY   by (2)\n = 0   since XA = YA and AX = AY"),
        ("12.3", ("A† = A† A A† = (A† A)* A† = A* A†* A†", ["2", "4", ""])),
        ("14.7", ("(I - X A)' N (I - X A) = N (I - X A)^2 = N (I - X A)", ["4N", "1"])),
    ],
)
def test_a_valid_proof(number, proof):
    assert check(number, proof).correct


@pytest.mark.parametrize(
    "number, proof, said",
    [
        ("7.7", "q* N_k q = δ   by Theorem 3.1", "what is being proved"),
        ("7.6", "q* N_k U = (d* N - l*) X   by Exercise 7.6", "what is being proved"),
        ("7.6", "p* N X = 0   by Exercise 7.5", "should start"),
        ("7.5", "p* N X = 0   by Theorem 1A", "only restates"),
        ("4.8", "c* M A = 0   since c = 0", "only for a dependent column"),
        ("4.8", "b A = 0", "b depends on the branch"),
        ("7.5", "p* N x = 0", "is x meant to be X"),
    ],
)
def test_an_invalid_proof(number, proof, said):
    reply = check(number, proof)
    assert reply.correct is False and said in reply.message and "branch=" not in reply.message


@pytest.mark.parametrize(
    "chain, by",
    [
        ("p' N X = 0", ["p' N X = 0"]),
        ("p' N X = p' N X A X = 0", ["2", "p' N X = 0"]),
        ("p* N X = 0   since 0 = X* N p", None),
        ("p* N X = 0   since q* N_k U = (d* N - l*) X", None),
    ],
)
def test_check_proof_refuses_its_own_conclusion(chain, by):
    reply = check_proof(chain, by)
    assert reply.correct is False and "cites the goal" in reply.message


def test_a_lecturer_can_set_a_goal():
    proof = HEART.format("by (4N)", "by (2)")
    assert check_proof(proof, goal="p* N X = 0").correct
    assert "should start at X c" in check_proof(proof, goal="X c = 0").message
    with pytest.raises(GilabError, match="one equals sign"):
        check_proof(proof, goal="p* N X")


def test_a_star_with_two_readings_is_announced():
    with pytest.warns(UserWarning, match="product or an adjoint"):
        assert check_identity("(XA)*(XA) = XA").status == "proved"
