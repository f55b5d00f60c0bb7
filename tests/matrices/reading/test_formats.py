"""A matrix as other programs save and print it."""

import io
import warnings
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
import scipy.io
import scipy.sparse
import sympy as sp

import gilab
from gilab import GilabError
from gilab.course.playground import Field

A = np.array([[1.5, -2, 0], [3, 8, 0.25], [7, 5, -6]])
EXACT = sp.Matrix(A).applyfunc(sp.Rational)
ROWS = " 1.5 -2 0\n 3 8 0.25\n 7 5 -6\n"
PLAIN, NAMED = pd.DataFrame(A), pd.DataFrame(A, ["p", "q", "r"], ["x", "y", "z"])
LONG = pd.DataFrame(A, [1990, 1995, 2001], ["body mass", "length", "age (y)"])


def octave(kind, body, rows=3, columns=3, name="B"):
    return f"# name: {name}\n# type: {kind}\n# rows: {rows}\n# columns: {columns}\n{body}\n\n"


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        (tmp_path / "file").write_bytes(content.encode() if isinstance(content, str) else content)
        return gilab.read_matrix(tmp_path / "file", **options)

    return read


def uploaded(content):
    field = Field("Matrix A", "")
    field.receive(field.upload, {"name": "file", "size": len(content)}, [memoryview(content)])
    return field


@pytest.mark.filterwarnings("ignore:.*Skipped")
@pytest.mark.parametrize(
    "text",
    [
        *(write(table) for table in (PLAIN, NAMED, LONG) for write in (str, pd.DataFrame.to_csv)),
        NAMED.to_csv(sep="\t"),
        NAMED.to_csv(index=False),
        NAMED.to_csv(index_label="site"),
        NAMED.rename_axis("site").to_string(),
        NAMED.to_csv(sep=";", decimal=","),
        NAMED.to_string(show_dimensions=True),
        NAMED.set_axis([2019, 2020, 2021], axis=1).to_csv(),
        NAMED.set_axis(["i", "j", "k"], axis=0).to_csv(),
        NAMED.set_axis(pd.date_range("2020-01-01", periods=3), axis=0).to_csv(),
        LONG.to_string(index=False, header=["mass", "length", "age"]),
        *(sp.pretty(sp.Matrix(A).evalf(3), use_unicode=fancy) for fancy in (True, False)),
        "mass,length,heat\nkg,m/s^2,°C\n1.5,-2,0\n3,8,0.25\n7,5,-6",
        "|   | u | v | w |\n|:--|--:|--:|--:|\n| 0 | 1.5 | -2 | 0 |\n| 1 | 3 | 8 | 0.25 |\n| 2 | 7 | 5 | -6 |",
        "> B\n     [,1] [,2]  [,3]\n[1,]  1.5   -2  0.00\n[2,]  3.0    8  0.25\n[3,]  7.0    5 -6.00",
        "       u  v     w\n[1,] 1.5 -2  0.00\n[2,] 3.0  8  0.25\n[3,] 7.0  5 -6.00",
        "  [,1] [,2]  [,3]\np  1.5   -2  0.00\nq  3.0    8  0.25\nr  7.0    5 -6.00",
        '"V1","V2","V3"\n"1",1.5,-2,0\n"2",3,8,0.25\n"3",7,5,-6',
        "julia> B\n3×3 Matrix{Float32}:\n 1.5f0 -2 0\n 3 8 2.5f-1\n 7 5 -6",
        "3×3 SparseMatrixCSC{Float64, Int64} with 8 stored entries:\n 1.5 -2 ⋅\n 3 8 1//4\n 7 5 -6",
        ">> B\n\nB =\n\n  3×3 single matrix\n\n" + ROWS,
        "B = 3×3\n1.0e+02 *\n\n 0.015 -0.02 0\n 0.03 0.08 0.0025\n 0.07 0.05 -0.06",
        "%{\n9 9 9\n%}\nB = [1.5 3 7;%one\n-2 8 5 % two\n0 .25 -6].';",
        "Out[4]:\n" + repr(A),
        "(1.5 -2 0)\n(3 8 0.25)\n(7 5 -6)",
        "(1.5 -2 0; 3 8 0.25; 7 5 -6)",
        "| 1.5 -2 0 |\n| 3 8 0.25 |\n| 7 5 -6 |",
        "1/4 * [6 -8 0; 12 32 1; 28 20 -24]",
        r"\frac14 \begin{pmatrix} 6&-8&0\\12&32&1\\28&20&-24 \end{pmatrix}",
        "# Created by Octave\n" + octave("matrix", ROWS),
        "# name: B\n# type: float matrix\n# ndims: 2\n 3 3\n" + "\n".join(map(str, A.T.ravel())),
        octave(
            "sparse matrix\n# nnz: 8", "\n".join(f"{i + 1} {j + 1} {x}" for (i, j), x in np.ndenumerate(A) if x)
        ),
        "\n%%MatrixMarket matrix array real general\n3 3\n" + "\n".join(map(str, A.T.ravel())),
    ],
    ids=lambda text: text[:30],
)
def test_text_reads_the_same_pasted_saved_and_uploaded(text, read):
    assert read(text) == EXACT
    assert gilab.matrix(text) == EXACT
    assert gilab.matrix(uploaded(text.encode()).text.value) == EXACT


@pytest.mark.parametrize(
    "text, rows",
    [
        (octave("complex diagonal matrix", "(1,-2)\n(3,0)", 2, 3), "1-2i 0 0; 0 3 0"),
        ("# name: s\n# type: scalar\n2.5\n", "5/2"),
        ("%%MatrixMarket matrix coordinate complex hermitian\n2 2 2\n1 1 4 0\n2 1 1 2", "4 1-2i; 1+2i 0"),
        ("2-element Vector{Complex{Int64}}:\n 1 + 2im\n im", "1+2i; i"),
        ("x = 2×1\n\n 4\n 5", "4; 5"),
        (str(pd.Series([4, 5])), "4; 5"),
        ("[1] 4 5", "4 5"),
        ("[1+i 2]'", "1-i; 2"),
        ("(2 -1)", "[2, -1]"),
        ("(2 - 1)", "1"),
        ("matrix([%e, %pi*%i])", "exp(1) pi*i"),
        ("{{Sin[90 Degree], Log10[1000]}}", "1 3"),
        ("|x - 1| 2|y|", "abs(x-1) 2*abs(y)"),
        ("1|x|2\n3|y|4", "1 x 2; 3 y 4"),
        (sp.pretty(gilab.matrix("2x+1 sqrt(2); i exp(1)"), use_unicode=True), "2x+1 sqrt(2); i exp(1)"),
    ],
)
def test_other_programs_notation(text, rows, read):
    assert gilab.matrix(text) == read(text) == gilab.matrix(rows)


@pytest.mark.parametrize(
    "text, said, shape",
    [
        (PLAIN.to_csv(index=False), "pandas’ column names", (4, 3)),
        (NAMED.to_csv() + "Sum,11.5,11,-5.75\nMean,4,4,-2", r"line 5 \(Sum\) as a summary", (3, 3)),
        (PLAIN.set_axis(["u", "v", "Total"], axis=1).to_csv(index=False), "Total was kept", (3, 3)),
        (PLAIN.set_axis(list("uvw"), axis=1).to_csv(index_label="id"), "only numbers the rows", (3, 4)),
        ("Matrix([[E, 2]])", "E is read as a symbol", (1, 2)),
    ],
)
def test_a_guess_that_could_change_the_answer_is_announced(text, said, shape, read):
    for reader in (read, gilab.matrix):
        with pytest.warns(UserWarning, match=said):
            assert reader(text).shape == shape


@pytest.mark.parametrize(
    "text", ["x y\n1 2\n3 4", "a,b\n1,2", "E e; 1 2", "mu 0\n0 mu", "0 1 2\n3 4 5", "i j k\n1 2 3\n4 5 6"]
)
def test_typed_symbols_stay_symbols(text):
    with warnings.catch_warnings(action="error"):
        assert gilab.matrix(text).rows == len(text.replace(";", "\n").splitlines())


def saved(write, *given, **options):
    file = io.BytesIO()
    write(file, *given, **options)
    return file.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return saved(book.save)


@pytest.mark.filterwarnings("ignore:.*Skipped")
@pytest.mark.parametrize(
    "content",
    [
        saved(np.save, A),
        saved(np.save, np.asfortranarray(A, "f")),
        saved(np.savez_compressed, A),
        saved(scipy.io.savemat, {"B": A}, do_compression=True),
        saved(scipy.io.savemat, {"B": scipy.sparse.csc_matrix(A)}),
        saved(scipy.io.mmwrite, scipy.sparse.coo_matrix(A)),
        saved(NAMED.to_excel),
        saved(PLAIN.to_excel, startrow=2, startcol=1),
        workbook(data=[["Results for May"], [], [None, "u", "v", "w"], *([None, *row] for row in A.tolist())]),
    ],
    ids=range(9),
)
def test_binary_files(content, read):
    assert read(content) == EXACT == gilab.matrix(uploaded(content).text.value)


@pytest.mark.parametrize(
    "content",
    [
        saved(scipy.io.savemat, {"B": A, "W": np.eye(2)}),
        saved(np.savez, B=A, W=np.eye(2)),
        workbook(B=A.tolist(), W=[[1]]),
        (octave("matrix", ROWS) + octave("matrix", "1", 1, 1, "W")).encode(),
        f"B = [{ROWS}];\nW = [1 0; 0 1];".encode(),
    ],
    ids=range(5),
)
def test_one_of_several_is_picked_by_name(content, read):
    with pytest.raises(GilabError, match='B, W. Pick one with name="B"'):
        read(content)
    with pytest.raises(GilabError, match="named 'C', only B, W"):
        read(content, name="C")
    field = uploaded(content)
    field.choice.value = "B"
    assert read(content, name="B") == EXACT == gilab.matrix(field.text.value)


def zipped(name, content):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, content)
    return file.getvalue()


@pytest.mark.parametrize(
    "content, message",
    [
        (saved(np.save, np.array([{}])), "Nothing is unpickled"),
        (saved(np.save, np.ones((2, 2, 2))), "two dimensions"),
        (saved(np.save, A)[:-9], "could not be read as a NumPy file"),
        (saved(np.save, A * np.nan), "row 1, column 1.*not a number"),
        (saved(NAMED.to_pickle), "pickle is never loaded"),
        (saved(scipy.io.savemat, {"B": "text"}), "MATLAB char"),
        (saved(scipy.io.savemat, {"B": scipy.sparse.csc_matrix((9000, 9000))}), "entries is over the limit"),
        ("%%MatrixMarket matrix coordinate real general\n90000 90000 1\n1 1 1", "over the limit"),
        (octave("diagonal matrix", "1", 90000, 90000), "over the limit"),
        (zipped("notes.txt", "1"), "only .xlsx and .npz"),
        (workbook(B=[[1, "=A1*2"]]), "line 1, column 2: a formula has no saved value"),
        (octave("matrix", "1 2 3"), "cut short"),
        (octave("range", "1 3 1"), "“range” is not read"),
        ("# name: c\n# type: cell\n" + octave("matrix", ROWS), "Octave cell"),
        ("4×3 Matrix{Float64}:\n" + ROWS, "heading says 4×3, but 3×3"),
        ("<<1,2>|<3,4>>", "Maple"),
        ("matrix(c(1, 2), 1)", "R’s code"),
        ("   (1,1)   4\n   (2,2)   5", "sparse"),
        ("     [,1]\n[1,]    1\n     [,2]\n[1,]    2", "in pieces"),
        (sp.pretty(gilab.matrix("x^2 y^2"), use_unicode=True), "over several lines"),
        (sp.pretty(gilab.matrix("1/x 1; 2 3"), use_unicode=False), "over several lines"),
        (str(pd.DataFrame(np.ones((99, 3)))), "left out"),
        (",2\n3,4", "line 1, column 1: the entry is empty"),
        (",u,v\np,1,2\nq,3,1/0", "line 3, column 3"),
        ("1+2 [1 2]", "not one factor"),
    ],
    ids=lambda x: x[:20] if isinstance(x, str) else "",
)
def test_a_refusal_names_its_cause(content, message, read):
    with pytest.raises(GilabError, match=message):
        read(content)


@pytest.mark.parametrize(
    "content",
    [zipped("A.npy", bytes(9000)), saved(scipy.io.savemat, {"B": np.zeros((40, 40))}, do_compression=True)],
    ids=["zip", "mat"],
)
def test_a_compressed_file_is_measured_before_it_is_expanded(content, read, monkeypatch):
    monkeypatch.setattr("gilab.matrices.reading.format_binary.EXPANDED", 5000)
    with pytest.raises(GilabError, match="when expanded"):
        read(content)


def test_a_header_that_swallows_numbers_is_announced(read):
    with pytest.warns(UserWarning, match="does not count comments and empty rows"):
        assert read("Some data\n\nu v w\n" + ROWS, header=3) == EXACT[1:, :]


@pytest.mark.filterwarnings("ignore:.*Skipped")
@pytest.mark.parametrize(
    "text, rows",
    [
        ("Float32[1.0 2.0; 3.0 4.0]", [[1, 2], [3, 4]]),
        ("Rational{Int64}[2//1 6//2]", [[2, 3]]),
        ("Bool[1 0; 0 1]", [[1, 0], [0, 1]]),
        ("1 2 // first row\n3 4 // 2nd", [[1, 2], [3, 4]]),
        ("[4 // 2 3]", [[2, 3]]),
        ("##      [,1] [,2]\n## [1,]    1    3\n## [2,]    2    4", [[1, 3], [2, 4]]),
        ("#### data\n1 2\n####\n3 4", [[1, 2], [3, 4]]),
        (str(pd.DataFrame([[1, 2], [3, 4]], columns=[2020, 2021])), [[1, 2], [3, 4]]),
        (str(pd.DataFrame([[1, 2], [3, 4], [-5, 6]]).iloc[[2, 0]]), [[-5, 6], [1, 2]]),
        (str(pd.DataFrame([[7, 8]], [1], ["a", "b"])), [[7, 8]]),
    ],
)
def test_what_stands_around_the_entries_is_left_behind(text, rows, read):
    assert gilab.matrix(text) == read(text) == sp.Matrix(rows)


@pytest.mark.parametrize(
    "text, message",
    [
        ("det [1 2; 3 4]", "a word, and not a factor"),
        ("1\t2\n########\t4\n5\t6", "too narrow"),
        ("[1;2;;3;4]", "Julia"),
        ("inv([1 2;3 4])", "calculation"),
        ("[1 2;3 4]*[1 0;0 2]", "calculation"),
        ("{{1, 2}, {3, 4}} // Inverse", "."),
        ("c(1,2,3)", "R’s code"),
        ("A(:,:,1) =\n 1 2", "three dimensions"),
        ("# A tibble: 1 x 2\n      a     b\n  <dbl> <dbl>\n1     1     3", "as.matrix"),
    ],
)
def test_what_would_be_misread_is_refused(text, message, read):
    for reader in (gilab.matrix, read):
        with pytest.raises(GilabError, match=message):
            reader(text)


@pytest.mark.parametrize(
    "text, said",
    [
        ("0,1,2\n5,6,1", "pandas"),
        ("0\t1\n5\t6\n7\t8", "pandas"),
        (pd.DataFrame(np.eye(2)).to_string(index=False), "pandas"),
        ("[1d-3 2]", "power of ten"),
        ("[1L 2L]", "whole numbers"),
    ],
)
def test_a_doubt_is_announced_pasted_or_saved(text, said, read):
    for reader in (gilab.matrix, read):
        with pytest.warns(UserWarning, match=said):
            reader(text)


def test_a_sparse_archive_and_half_precision(read):
    for kind in (scipy.sparse.csr_matrix, scipy.sparse.coo_matrix):
        assert read(saved(scipy.sparse.save_npz, kind(A))) == EXACT
    with pytest.raises(GilabError, match="number of entries"):
        read(saved(scipy.sparse.save_npz, scipy.sparse.coo_matrix((10**6, 10**6))))
    with pytest.warns(UserWarning, match="rounded to 3 digits"):
        assert read(saved(np.save, A.astype("float16"))) == EXACT


@pytest.mark.parametrize("rows, columns", [("xyx", "abb"), ([1, 2, 1], [3, 4, 4])])
def test_a_cross_table_loses_its_labels(rows, columns, read):
    text = str(pd.crosstab(pd.Series(list(rows), name="sex"), pd.Series(list(columns), name="group")))
    for reader in (gilab.matrix, read):
        with pytest.warns(UserWarning, match="Skipped column 1 as row names"):
            assert reader(text).tolist() == [[1, 1], [0, 1]]
