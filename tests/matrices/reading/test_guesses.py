"""A text is read rightly and quietly, or its reading is announced, or it is refused for the right cause."""

import re
import warnings

import numpy as np
import openpyxl
import pytest
import sympy as sp
from oracle import cases

import gilab
from gilab import GilabError
from gilab.matrices.reading.from_python import Given


def having(key):
    return pytest.mark.parametrize(
        "text, expected", [(case["text"], case[key]) for case in cases("guesses") if key in case]
    )


@having("A")
def test_ordinary_text_is_read_in_silence(text, expected):
    with warnings.catch_warnings(action="error"):
        assert gilab.matrix(text) == sp.Matrix(sp.sympify(expected, rational=True))


@having("warning")
def test_a_guess_is_announced_in_one_sentence(text, expected):
    with pytest.warns(UserWarning, match=re.escape(expected)) as caught:
        gilab.matrix(text)
    assert len(caught) == 1 and ". " not in str(caught[0].message)


@having("refusal")
def test_a_refusal_blames_the_right_thing(text, expected):
    with pytest.raises(GilabError, match=re.escape(expected)):
        gilab.matrix(text)


def test_a_guess_in_a_list_is_announced_unless_it_is_an_answer():
    with pytest.warns(UserWarning, match="ab is read as one symbol"):
        gilab.pinv([["ab"]])
    with warnings.catch_warnings(action="error"):
        assert Given("your answer", [["2(3)"]], answer=True).exactly() == [[6]]


def test_a_table_full_of_guesses_gets_a_short_warning():
    with pytest.warns(UserWarning) as caught:
        gilab.matrix(" ".join(f"{k}(2)" for k in range(500)))
    assert len(str(caught[0].message)) < 1000


def test_a_file_with_leading_zeros_is_announced_unless_its_delimiter_is_given(tmp_path):
    (tmp_path / "A").write_text("0,05\n0,10")
    with pytest.warns(UserWarning, match="“0,05” is read as separate entries"):
        gilab.read_matrix(tmp_path / "A")
    with warnings.catch_warnings(action="error"):
        assert gilab.read_matrix(tmp_path / "A", delimiter=",") == sp.Matrix([[0, 5], [0, 10]])
        assert gilab.read_matrix(tmp_path / "A", decimal=",") == sp.Matrix([5, 10]) / 100


@pytest.mark.filterwarnings("ignore:.*NumPy has wrapped")
@pytest.mark.parametrize("write", [str, repr])
@pytest.mark.parametrize("step", [1, -1000, 0.25, 2.0**40, 1 + 0.5j, -1.5j])
def test_numpys_vectors_are_one_row_at_any_length(write, step):
    for length in range(1, 60):
        vector = np.arange(length) * step
        found = np.array(gilab.matrix(write(vector)), complex)
        assert found.shape == (1, length) and np.allclose(found, vector)


def test_wrapped_lines_that_could_be_rows_are_announced():
    with pytest.warns(UserWarning, match="one row that NumPy has wrapped"):
        assert gilab.matrix(str(np.arange(48))).shape == (1, 48)


def test_a_workbooks_text_may_group_its_thousands(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["1\xa0045", 2])
    book.save(tmp_path / "A.xlsx")
    with warnings.catch_warnings(action="error"):
        assert gilab.read_matrix(tmp_path / "A.xlsx") == sp.Matrix([[1045, 2]])


@pytest.mark.parametrize(
    "piece, count",
    [("1 " * 800 + "\n", 800), ("1," * 800 + "\n", 800), ("1 ", 3_000_000), ("1+", 3_000_000)],
    ids=range(4),
)
def test_too_much_text_is_refused_before_it_is_parsed(piece, count, monkeypatch):
    monkeypatch.delattr("gilab.matrices.reading.from_text.without_trimmings")
    with pytest.raises(GilabError, match="over the limit"):
        gilab.matrix(piece * count)


@pytest.mark.parametrize("opening, closing", [(r"\sqrt[", "]{2}"), (r"\exp(1/", ")")])
def test_a_tower_of_exponents_has_a_limit(opening, closing):
    assert gilab.matrix(f"${opening * 3}2{closing * 3}$")[0] > 1
    with pytest.raises(GilabError, match="powers and roots in an exponent"):
        gilab.matrix(f"${opening * 20}2{closing * 20}$")


@pytest.mark.parametrize(
    "call, said",
    [
        (lambda: gilab.read_matrix("a\0b"), "no file can have such a name"),
        (lambda: gilab.pinv("1 2", arithmetic=np.ones(2)), "arithmetic must be"),
        (lambda: gilab.pinv([[1, np.timedelta64(1, "D")]]), "column 2: .*timedelta.* not a number"),
        (lambda: gilab.pinv(np.ones((2, 2), "timedelta64[ns]")), "times or dates"),
        (lambda: gilab.pinv("1; 2", np.ones(2, "datetime64[ns]")), "M: .*times or dates"),
    ],
)
def test_an_argument_of_the_wrong_kind_is_named(call, said):
    with pytest.raises(GilabError, match=said):
        call()
