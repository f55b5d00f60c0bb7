"""Stored numbers keep their values, labels keep their places, and a rounded inverse is recognised."""

import io
import pickle
import struct
import sys

import numpy as np
import openpyxl
import pandas as pd
import pytest
import scipy.io
import scipy.sparse
import sympy as sp
from oracle import factorisation_inverse

import gilab
from gilab import GilabError
from gilab.matrices.reading.from_file import read_bytes
from gilab.matrices.reading.options import Reading

MARKET = "%%MatrixMarket matrix "


def read(content, **options):
    found = read_bytes(content.encode() if isinstance(content, str) else content, Reading(**options))
    return found


def saved(write, *given, **options):
    file = io.BytesIO()
    write(file, *given, **options)
    return file.getvalue()


def workbook(rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return saved(book.save)


def test_a_float_is_the_decimal_that_it_prints_as():
    assert read(saved(np.save, np.array([0.1 - 0.3j], "complex64"))) == sp.Matrix([(1 - 3 * sp.I) / 10])
    assert read(saved(np.save, np.array([2**64 - 1], "uint64"))) == sp.Matrix([2**64 - 1])
    with pytest.raises(GilabError, match="row 1, column 2: it is infinite"):
        read(saved(np.save, np.array([[1, np.inf]])))


@pytest.mark.parametrize("first, options", [("2,5", {}), (2.5, {"decimal": ","})])
def test_a_numeric_cell_ignores_the_decimal_mark(first, options):
    assert read(workbook([[first, 1.125], [3, 4.375]]), **options) == sp.Matrix([[20, 9], [24, 35]]) / 8


@pytest.mark.parametrize("holder", [np.array, scipy.sparse.coo_matrix])
@pytest.mark.parametrize(
    "rows",
    [
        [[1, 0, 3], [4, 5, 6]],
        [[1.5, 2], [2, 0]],
        [[1, 2 - 0.5j], [2 + 0.5j, 3]],
    ],
)
def test_what_scipy_saves(rows, holder):
    truth = sp.Matrix(rows).applyfunc(sp.nsimplify)
    assert read(saved(scipy.io.mmwrite, holder(rows))) == truth
    assert read(saved(scipy.io.savemat, {"B": holder(rows)}, format="4")) == truth


@pytest.mark.parametrize(
    "text, rows",
    [
        ("array real general\n1 4\n2.5D+01\n1d0\n1D2\n1.0000000000000001e-01", [[25, 1, 100, sp.S(1) / 10]]),
        ("array real skew-symmetric\n3 3\n2\n-1\n-4", [[0, -2, 1], [2, 0, 4], [-1, -4, 0]]),
        ("coordinate real symmetric\n2 2 2\n2 1 5\n1 2 5", [[0, 5], [5, 0]]),
        ("coordinate integer general\n1 2 2\n1 2 3\n1 2 4", [[0, 7]]),
        ("coordinate pattern symmetric\n% note\n2 2 1\n1 2", [[0, 1], [1, 0]]),
    ],
)
def test_matrix_market(text, rows):
    assert read(MARKET + text) == sp.Matrix(rows)


@pytest.mark.parametrize(
    "text, message",
    [
        ("array real general\n2 1\n3,5\n1", "line 3: '3,5' is not a number"),
        ("array real general\n1 1\n3 kg", "line 3"),
        ("array real general\n1 1\n3\n4", "Line 4 is one too many"),
        ("array real symmetric\n2 2\n4\n1", "calls for 3 entries, but it has 2.*cut short"),
        ("array real symmetric\n2 1\n4\n1", "line 2: .*square"),
        ("array integer general\n1 1\n1.5", "line 3: .*integer"),
        ("coordinate real general\n2 2 1\n0 1 5", "line 3: .*no row 0"),
        ("coordinate real symmetric\n2 2 2\n2 1 5\n1 2 6", "row 2, column 1: the file says symmetric"),
        ("coordinate real skew-symmetric\n2 2 1\n1 1 5", "row 1, column 1: the file says skew"),
    ],
)
def test_a_faulty_matrix_market_file(text, message):
    with pytest.raises(GilabError, match=message):
        read(MARKET + text)


@pytest.mark.parametrize("order, kind", [("<", 0), (">", 1000)])
def test_matlab_4_in_either_byte_order(order, kind):
    def file(m):
        return struct.pack(f"{order}5i2s4d", kind, m, 2, 0, 2, b"B", 1, 2, 3, 4)

    assert read(file(2)) == sp.Matrix([[1, 3], [2, 4]])
    for m in (3, -2, 10**9):
        with pytest.raises(GilabError, match="could not be read as a MATLAB file"):
            read(file(m))


def test_a_missing_library_is_one_sentence(monkeypatch):
    sparse = saved(scipy.sparse.save_npz, scipy.sparse.csr_matrix([[1]]))
    files = [saved(scipy.io.savemat, {"B": 1}), workbook([[1]]), sparse]
    for name in ("scipy.io", "scipy.sparse", "openpyxl"):
        monkeypatch.setitem(sys.modules, name, None)
    for content in files:
        with pytest.raises(GilabError, match="not installed here"):
            read(content)
    assert read(MARKET + "array real general\n1 1\n2") == sp.Matrix([2])


A = sp.Matrix([[1, 2], [2, 4], [3, 6]])
M, N = sp.diag(1, 2, 4), sp.Matrix([[2, 1], [1, 5]])
X = factorisation_inverse(A, M, N)
TABLE = pd.DataFrame(np.array(A, int), list("pqr"), list("uv"))


@pytest.mark.parametrize("weight", ["diag(1, 2, 8/2\\pi)", [1, 2, "8/2 x"]])
def test_a_guess_in_a_diagonal_weight_is_announced(weight):
    with pytest.warns(UserWarning, match="has two readings"):
        gilab.pinv(A, weight)


def test_a_float_may_have_more_digits_than_a_typed_number():
    assert gilab.pinv([[sp.Float(1, 1500) / 3]])[0, 0] == pytest.approx(3)
    with pytest.raises(GilabError, match="number of digits"):
        gilab.matrix("0." + "3" * 1500)


def test_labels_are_aligned():
    row = pd.Series({"r": 4, "p": 1, "q": 2})
    column = pd.DataFrame([[1, 5], [2, 1]], list("vu"), list("uv"))
    assert gilab.pinv(TABLE, row, column) == X
    assert list(row.index) == list("rpq") and list(column.columns) == list("uv")
    assert gilab.pinv(TABLE, pd.Series([1, 2, 4]), pd.DataFrame([[5, 1], [1, 2]], columns=list("vu"))) == X
    assert gilab.pinv(TABLE.reset_index(drop=True), pd.Series([4, 1, 2], [2, 0, 1]), N) == X
    assert gilab.pinv([TABLE.loc["p"], TABLE.loc["q"].iloc[::-1], [3, 6]], M, N) == X
    assert gilab.penrose(TABLE, pd.DataFrame(X.tolist(), list("uv"), list("pqr")).iloc[::-1, ::-1], M, N)


def test_labels_of_several_levels_and_sparse_columns():
    levels = pd.MultiIndex.from_tuples([("a", 1), ("a", 2), ("b", 1)])
    row = pd.Series([4, 2, 1], levels[::-1])
    assert gilab.pinv(TABLE.set_axis(levels), row, N) == X
    for table in (TABLE, TABLE.set_axis(pd.MultiIndex.from_tuples([("a", "b", k) for k in range(3)]))):
        with pytest.raises(GilabError, match="do not match"):
            gilab.pinv(table, row)
    assert np.allclose(gilab.pinv(TABLE.astype(pd.SparseDtype(float)), M, N), np.array(X, float))


@pytest.mark.parametrize("labels, message", [("pqz", "'z', 'r'"), ("pqrr", "'r'.* repeated")])
def test_labels_that_do_not_match_are_named(labels, message):
    with pytest.raises(GilabError, match=message):
        gilab.pinv(TABLE, pd.Series(1, list(labels)))


FLOATS = np.array(X, float)


@pytest.mark.parametrize(
    "copy, said",
    [
        (FLOATS.round(4), "rounded to 4 decimals"),
        (FLOATS.round(4).astype("float32"), "rounded to 4 decimals"),
        (np.trunc(FLOATS * 1000) / 1000, "cut off after 3 decimals"),
        ([[f"{x:.3f}" for x in row] for row in FLOATS], "rounded to 3 decimals"),
        ([[f"{x:.2e}" for x in row] for row in FLOATS], "rounded to 3 significant digits"),
    ],
)
def test_a_copied_inverse_fails_only_by_rounding(copy, said):
    check = pickle.loads(pickle.dumps(gilab.penrose(A, copy, M, N)))
    gap = np.abs(np.array(copy, float) - FLOATS).max()
    assert not check.holds
    for shown in (repr(check), check._repr_markdown_()):
        assert said in shown
        assert float(shown.split()[-1].rstrip(".")) == pytest.approx(gap, rel=0.06)


def test_a_copied_inverse_with_radicals():
    assert "rounded to 3 decimals" in repr(gilab.penrose("sqrt(2) 1", "0.471; 0.333"))


@pytest.mark.parametrize(
    "wrong", [np.array(A.pinv(), float).round(4), FLOATS.round(4) + 2e-4, 0 * X, X * sp.Symbol("t")]
)
def test_a_wrong_inverse_is_not_excused(wrong):
    check = gilab.penrose(A, wrong, M, N)
    assert "only by rounding" not in repr(check) + check._repr_markdown_()
