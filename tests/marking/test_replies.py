"""Marks, replies and problems that one small change to the marking would alter."""

from hashlib import sha256

import pytest

import gilab
from gilab import check, check_proof


def test_a_named_matrix_keeps_its_rows():
    assert check("2.2", "X = 1/3, -1/3, 2/3; 1/3, 2/3, -1/3").correct


def test_two_spaces_start_a_reason():
    assert check("7.5", "p* N X = l* (I - XA) X  4N\n = 0  2").correct


def test_a_term_that_is_repeated_on_the_next_line_is_not_a_link():
    reply = check_proof("p* N X = l* (I - XA) X   by (4N)\nl* (I - XA) X = 0   by (2)")
    assert reply.message == "Proved. Each of the 2 links follows from its reason."


@pytest.mark.parametrize("answer", [5, ["p* N X = 0"]])
def test_a_proof_that_is_not_text_is_told_so(answer):
    assert "a chain is text" in check("7.5", answer).message


def test_seeds_keep_their_problems():
    problems = [[B.tolist() for B in gilab.random_problem(4, 5, 3, seed=seed)] for seed in range(40)]
    assert sha256(str(problems).encode()).hexdigest().startswith("104dfa1edd6eccdb")
