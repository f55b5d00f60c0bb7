"""Proofs that learners write."""

import re

import pytest

from gilab import GilabError, check, check_proof
from gilab.marking.chains import Derivation
from gilab.marking.feedback import mark

HEART = "p' N X = l' (I - X A) X = 0"


@pytest.mark.parametrize(
    "chain, by, branch",
    [
        (HEART, ["4N", "2"], None),
        (HEART, ["(4n)", 2], None),
        ("A p = (A - A X A) N^-1 l = 0", ["", "1"], None),
        ("q' N_k U = (d' N - l') X + p' N X = (d' N - l') X", ["", "p' N X = 0"], None),
        ("A_k q = A d + A p - a = A p = 0", ["", "c = 0", "1"], "dependent"),
        ("b c = 1", "", "independent"),
        ("X = X A X = Y A X = Y A Y = Y", ["2", "X A = Y A", "A X = A Y", "2"], None),
        ("A' A X = A' (A X)' = A'", ["3", "1"], "unweighted"),
    ],
)
def test_a_sound_chain(chain, by, branch):
    reply = check_proof(chain, by=by, branch=branch)
    assert reply.correct and "✗" not in reply._repr_markdown_()


@pytest.mark.parametrize(
    "chain, by, said",
    [
        (HEART, ["2", "2"], "Link 1 is true, but for another reason"),
        (HEART, ["4N", ""], "Link 2 is true, but for another reason"),
        ("p' N X = 0", ["2"], "Link 1 is true, but too large a leap"),
        ("p' N X = l' X = 0", ["4N", "2"], "Link 1 is false"),
        ("p' N X = 0", ["X A = I"], "cites X A = I, which is false"),
        (HEART, ["4N", "5"], "Link 2 cites (5), but Penrose has no such equation"),
        ("A p = 0", ["X c = 0"], "another reason"),
    ],
)
def test_the_first_bad_link_is_named(chain, by, said):
    reply = check_proof(chain, by=by)
    assert reply.correct is False and said in reply.message and r"\boxed" in reply._repr_markdown_()


def test_the_branchs_hypothesis_is_not_free():
    assert "another reason" in check_proof("A d = a", by=[""], branch="dependent").message


def test_a_false_link_comes_with_a_counterexample():
    found = check_proof("X A = I", by=["1"]).evidence
    assert found["A"] * found["X"] * found["A"] == found["A"]
    assert found["left"] == found["X"] * found["A"] != found["right"]


@pytest.mark.parametrize(
    "chain, by, message",
    [
        (HEART, ["4N"], "the chain has 2 and the list has 1"),
        ("X = XAX by (2)\nAX = AXAX", None, "“AX = AXAX” does not go on from the line above"),
        ("A d = A X\n + a", None, r"“\+ a” does not go on from the line above"),
        ("X = XAX by (2)\n = something", None, "“something” is not made of"),
        ("A d = a", ["c = 0"], 'add branch="dependent"'),
        ("X", [], "a chain is text"),
        (None, [], "a chain is text"),
    ],
)
def test_a_malformed_chain_is_refused(chain, by, message):
    with pytest.raises(GilabError, match=message):
        check_proof(chain, by=by)


@pytest.mark.parametrize(
    "chain, by, said",
    [
        (HEART, ["4N", "2"], "Proved"),
        ("0 = l' (I - X A) X = p' N X", ["2", "4N"], "Proved"),
        (HEART, ["p' N = l' (I - X A)", "(I - X A) X = 0"], "Proved"),
        ("l' (I - X A) X = 0", ["2"], "should start at p* N X"),
        ("p' N X = l' (I - X A) X", ["4N"], "should end at 0"),
        ("p' N X = 0", ["p' N X = 0"], "cites the goal"),
        ("p' N X = 0", ["0 = X' N p"], "cites the goal"),
        ("p' N X = 0", ["q' N_k U = (d' N - l') X"], "cites the goal"),
    ],
)
def test_an_exercise_checks_the_ends_and_the_citations(chain, by, said):
    reply = mark(Derivation("p' N X = 0"), (chain, by))
    assert said in reply.message and reply.correct == (said == "Proved")


def test_an_earlier_result_may_be_cited():
    exercise = Derivation("q' N_k U = (d' N - l') X", known=["p' N X = 0"])
    chain = "q' N_k U = (d' N - l') X + p' N X = (d' N - l') X"
    assert mark(exercise, (chain, ["", "p' N X = 0"])).correct
    assert not mark(exercise, (chain, ["", exercise.goal])).correct


def test_each_link_gets_its_own_verdict():
    shown = check_proof("X A d = X A X a = d = 2 d = d", by=["", "2", "A p = 0", "3M"])._repr_markdown_()
    rows = shown.split("$$")[1].split(r"\\ ")
    assert [re.findall("✓|✗|boxed|by", row) for row in rows] == [
        ["✓"],
        ["by", "✓"],
        ["boxed", "by", "✗"],
        ["boxed", "by", "✗"],
    ]
    assert r"{aligned}X\,A\," in rows[0] and "(2)" in rows[1] and "=0&&" in rows[2] and "(3M)" in rows[3]
    assert r"\text{left}" in shown


def test_a_link_that_is_neither_proved_nor_refuted_is_not_accepted(monkeypatch):
    monkeypatch.setattr("gilab.proof.instances.SIZES", [(1, 2, 1)])  # too small to refute it
    stuck = "(I - X A) l p' N p = p p' N l"
    assert "is not proved" in (reply := check_proof(stuck, by=["2"])).message and reply.correct is False
    assert "beyond the checker" in check_proof("p = p", by=[stuck]).message


@pytest.mark.parametrize(
    "exercise, answer, said",
    [
        (Derivation("p' N X = 0"), "p' N X = 0", "only restates the goal"),
        (Derivation("p' N X = 0"), ("A = A", [""]), "should start"),
        (
            Derivation("X = Y"),
            ("X = X A X = Y", ["2", "X A X = Y"]),
            "Link 2 cites X A X = Y, which is true but needs its own steps",
        ),
        (Derivation("p' N X = 0"), ("p' N X = 0", ["X A = I"]), "which is false"),
        (Derivation("X c = 0"), ("X c = X a - X A X a = 0", ["", "X A X = X"]), "Proved"),
        (Derivation("A X A X = A X"), ("A X A X = A X", ["2 A X A X = 2 A X"]), "cites the goal"),
        (Derivation("b A = 0", "independent"), ("b A = 0", ["0 = b A"]), "Link 1 cites the goal"),
        (Derivation("A_k q = 0", "dependent"), ("A_k q = A p = 0", ["a = A d", "1"]), "Proved"),
        (Derivation("A_k q = 0", "dependent"), ("A_k q = A p = 0", ["dependent", "1"]), "Proved"),
        (Derivation("c = 0", "dependent"), ("c = a - A d = 0", ["", "A d = a"]), "Proved"),
    ],
)
def test_an_exercise_in_its_branch(exercise, answer, said):
    reply = mark(exercise, answer)
    assert said in reply.message and reply.correct is (said == "Proved")


@pytest.mark.parametrize("proof", ["c* M A = ...   by ...\n = 0", "c* M A = 0   by ...", "c* M A = ..."])
def test_a_proof_that_still_has_its_dots_is_not_yet_an_answer(proof):
    assert check("leftover-is-orthogonal", proof).correct is None
