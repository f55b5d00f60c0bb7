"""What a step says about its dots and asterisks follows from the values, whatever the symbols are called."""

import pytest
import sympy as sp

import gilab
from gilab.stepper.board import Board


def board(run, k):
    return Board(run.show(decimals=False).story, k)


@pytest.mark.parametrize("name", ["last", "dots"])
def test_a_symbols_name_does_not_hide_the_combination(name):
    assert rf"a_{{2}}=\mathit{{{name}}}\,a_{{1}}" in board(gilab.wang([[1, sp.Symbol(name)]]), 2).why


def test_a_symbols_name_survives_when_its_column_is_laid_down():
    both = gilab.compare([[1, 0, sp.Symbol("vdots")], [0, 1, 1]])
    assert board(both, 3).rows[0].first.value.grid == [[r"\mathit{vdots}", "1"]]


def test_a_combination_is_not_written_out_if_some_of_it_is_left_out():
    short, long = (gilab.wang(sp.eye(n).row_join(sp.eye(n)[:, 0])) for n in (12, 13))
    assert r"=\,a_{1}" in board(short, 13).why and "=A_{13}" in board(long, 14).why


def test_an_asterisk_is_explained_for_a_matrix_and_for_a_scalar():
    step = board(gilab.wang([[1, 10**900]]), 2)
    explained = [row.key for row in step.rows if "asterisk" in row.first.remark]
    assert explained == ["delta", "b_star", "X"]  # these hold its square
