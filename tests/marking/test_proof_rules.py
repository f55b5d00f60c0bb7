"""A tick means a proof, and what is said of a proof is true of it."""

import pytest

from gilab import check, check_proof
from gilab.course.exercises import question
from gilab.course.exercises.statements import PROOFS

FIT, HEART, UNIQUE = "fit-is-orthogonal-to-error", "p-is-orthogonal-to-x", "only-one-inverse"
CARRIED = "(AX)* M (I - AX) = MAX (I - AX)   by (3M)\n"
NUMERATORS = "q* Nk U = (d* N - l*) X + p* N X\n = (d* N - l*) X   by {}"


@pytest.mark.parametrize("name", PROOFS)
@pytest.mark.parametrize(
    "form", ["{0} = {1}", "{0} = {0} + 0 = {1}", "{1} = 2 ({0}) - ({0}) = {0}", "{0} - ({1}) = 0"]
)
def test_no_link_may_be_the_whole_goal(name, form):
    exercise = question(name)
    chain = form.format(*exercise.goal.split(" = "))
    for reason in ("see above", "by (2), (4)", "by (1), (3)"):
        assert check(name, (chain, [reason] * chain.count("="))).correct is False


@pytest.mark.parametrize(
    "name, proof, said",
    [
        (HEART, "p* N X = p* N XAX by (2)\n = 0 by (2), (4N)", "Link 2 only restates"),
        (HEART, "p* N X = p* N N^-1 N X\n = 0 by (2), (4N)", "Link 2 only restates"),
        ("q-is-a-null-vector", "A_k q = [A a] q\n = 0 by (1), c = 0", "Link 2 only restates"),
        ("same-round-trip", "XA = (XA)* by (4)\n = YA by (1), (4)", "Link 2 only restates"),
        (UNIQUE, "X = XAX by (2)\n = Y by (2), XA = YA, AX = AY", "at most two"),
        ("numerators-agree", NUMERATORS.format("Lemma 7F"), "Lemma 7F, which is not in the course"),
        ("numerators-agree", NUMERATORS.format("Exercise 40"), "not in the course"),
        ("numerators-agree", NUMERATORS.format("Lemma 7A"), "Lemma 7A, which comes later"),
        ("numerators-agree", NUMERATORS.format("Exercise 2"), "what is being proved"),
        ("numerators-agree", NUMERATORS.format("Theorem 1A"), "cannot get it from “by Theorem 1A”"),
        (FIT, CARRIED + "= 0 since AX is idempotent", "true, but the words “since AX is idempotent” were not"),
        (FIT, CARRIED + "= 0 by Penrose", "not understood.\n\nA reason may cite: (1) A X A = A;"),
        (FIT, CARRIED + "= 0 by carrying the weight across", "for another reason"),
        (FIT, CARRIED + "= MAX - MAXAX", "Each link follows, but the chain should end at 0"),
        (FIT, "(AX)* M (I - AX) = AX M (I - AX)\n = ...", "Link 1 is false. It is true without weights"),
        (FIT, "(AX)*M(I-AX) = A*X*M(I-AX)", "A* X* (n × n) cannot be multiplied by M (m × m). Does a star"),
    ],
)
def test_what_is_said_of_a_faulty_proof(name, proof, said):
    reply = check(name, proof)
    assert reply.correct is False and said in reply.message and "branch=" not in reply.message


@pytest.mark.parametrize(
    "name, proof",
    [
        *(("numerators-agree", NUMERATORS.format(x)) for x in ("Ex. 1", "Lemma 4A", "lesson 7, exercise 1")),
        (FIT, "(AX)* M (I - AX) = X* (A* M - A* MAX)\n = 0 by A* MAX = A* M"),
        (FIT, "(AX)* M (I - AX) = MAX (I - AX) carry M across\n = MAX - MAXAX multiply out\n = 0 shorten"),
        (FIT, "We have (AX)^T M (I - AX) = MAX(I - AX) by (3M),\nso (AX)^T M (I - AX) = 0 by (1)."),
        (FIT, "(AX)*M(I-AX) = MAX(I-AX)\n since (AX)*M = MAX\nBy (1):\n = 0."),
        (FIT, "(AX)*M(I-AX) = MAX(I-AX) [3M] = MAX - MAXAX [expand] = 0 [1]"),
        (FIT, "We have (AX)^HM(I-AX) = MAX(I-AX) (since (AX)*M = MAX)\n = 0 by (AXA = A)"),
        (HEART, "p*NX = w*(I-XA)*NX by definition of p = l*(I-XA)X by (4N) = 0 by (2)"),
        (UNIQUE, "X = XAX by (2) = YAX by XA = YA = YAY by AX = AY = Y by (2)"),
        ("numerators-agree", "q* Nk U = [(d+p)* -1] [N l; l* n] [X; 0]\n = (d* N - l*) X by p* N X = 0"),
    ],
)
def test_a_proof_in_any_common_layout(name, proof):
    assert check(name, proof).message.endswith("links follows from its reason.")


def test_words_that_were_not_needed_are_not_dropped_in_silence():
    reply = check(FIT, CARRIED + "= MAX - MAXAX by magic\n = 0 by (1)")
    assert reply.correct and "not understood" in reply.message and "“by magic”" in reply.message


@pytest.mark.parametrize("gap", ["= ???", "= ...   by ...", "= MAX - ...", "=", "???", "= 0 by ..."])
def test_the_finished_links_of_a_half_written_proof_are_marked(gap):
    reply = check(FIT, f"{CARRIED}{gap}\n = 0 by (1)")
    assert reply.correct is None and "Link 2 is not finished" in reply.message
    assert "✓" in reply.shown.split(r"\\ ")[0]


def test_an_unanswered_proof_shows_its_letters_and_its_facts():
    message = check("numerators-agree", ...).message
    assert message.startswith("No answer yet") and "p* N X = 0" in message and "U = [X; 0]" in message
    assert "(3) (A X)* = A X" in check(UNIQUE, ...).message


def test_a_sign_of_inequality_is_no_link():
    assert check_proof("b c = 1 since c != 0", branch="independent").correct


def test_a_star_is_a_product_where_only_that_is_true():
    assert check_proof("(XA)*(XA) = XA by (1)").correct


def test_check_proof_replies_to_shapes_and_to_missing_weights():
    assert "Link 2 has shapes that do not fit" in check_proof("X = X = A").message
    assert 'add branch="unweighted"' in check_proof("X = XAX by (2)\n = (XA)* X by (4)").message
