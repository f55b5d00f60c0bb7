import warnings

import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from oracle import cases, x

import gilab
from gilab import GilabError, waiting
from gilab.matrices.reading.from_file import read_bytes
from gilab.matrices.reading.options import Reading

TYPED = cases("typed")
NAMES = {name: sp.Symbol(name) for name in ("N", "S", "Q", "gamma")}
REFUSALS = {
    "ragged": "row 2 has 2 entries",
    "an empty cell": "row 1, column 2",
    "division by zero": "row 1, column 2",
    "a number too large to compute": "limit",
    "code is not run": "print is not a function",
    "nothing typed": "empty",
}


def expected(rows):
    return sp.Matrix([[sp.sympify(entry, NAMES) for entry in row] for row in rows])


@pytest.mark.parametrize("case", TYPED, ids=lambda case: case["what"])
def test_typed_samples(case):
    if "refused" in case:
        with pytest.raises(GilabError, match=REFUSALS[case["what"]]):
            gilab.matrix(case["text"])
    else:
        assert gilab.matrix(case["text"]) == expected(case["A"])


@pytest.mark.parametrize(
    "text, rows",
    [
        ("A = [1, 2 3;\n 4 5, 6];", [[1, 2, 3], [4, 5, 6]]),
        ("A =\n\n     1    -2\n     3     4\n", [[1, -2], [3, 4]]),
        ("1.0e+03 *\n\n 1.5000 0.0020", [[1500, 2]]),
        ("1.0000 + 2.0000i   3.0000 - 1.0000i", [["1+2*I", "3-I"]]),
        ("[1 2 ... \n 3 % a comment\n 4 5 6]", [[1, 2, 3], [4, 5, 6]]),
        ("np.array([[1, 2],\n  [3, 4],], dtype=np.float32)", [[1, 2], [3, 4]]),
        ("((1, 2), (3, 4))", [[1, 2], [3, 4]]),
        ("[[Fraction(1, 2), np.sqrt(2), (1+2j), '3']]", [["1/2", "sqrt(2)", "1+2*I", 3]]),
        ("[[1], [x - 1]]", [[1], ["x-1"]]),
        ("[1, 2]\n[3, 4]", [[1, 2], [3, 4]]),
        ("{{2 x, Sqrt[2]}, {E^x, 1.5*^3 Pi}} // MatrixForm", [["2*x", "sqrt(2)"], ["exp(x)", "1500*pi"]]),
        (
            r"$$A = \begin{pmatrix} -\dfrac12 & \sqrt[3]{2} \\ xy & \cos\theta_1 \\ \end{pmatrix}$$",
            [["-1/2", "2**(1/3)"], ["x*y", "cos(theta_1)"]],
        ),
        (r"\left[\begin{array}{c|c} a_{12} & 2 \cdot \pi \end{array}\right]", [["a_12", "2*pi"]]),
        ("1;2,5\n3;4", [[1, "5/2"], [3, 4]]),
        ("1,234.5\t50%", [["2469/2", "1/2"]]),
        ("x² ½ 1½ √2 2π", [["x**2", "1/2", "3/2", "sqrt(2)", "2*pi"]]),
        ("-x^2 2^-1 2^3^2 (x+1)(x-1) sin^2(x)", [["-x**2", "1/2", 512, "(x+1)*(x-1)", "sin(x)**2"]]),
        ("cosθ 1.5D+03 1.5x10^3 1+2im cos(60°)", [["cos(θ)", 1500, 1500, "1+2*I", "1/2"]]),
        (
            r"\mathbf{A}^{+} = \begin{bmatrix} 2e-3 & \sin 2\theta & \cos\omega t\sin x & \phantom{-}1 "
            r"\end{bmatrix}",
            [["1/500", "sin(2*theta)", "cos(omega*t)*sin(x)", 1]],
        ),
        (">> J(q) = [1 2; 3 4];", [[1, 2], [3, 4]]),
        ("1 2 % first\n3 4", [[1, 2], [3, 4]]),
        ("(1,2),(3,4)", [[1, 2], [3, 4]]),
        ("Matrix([1, 2])", [[1], [2]]),
        ("(x+1) (x-1)", [["x+1", "x-1"]]),
        ("a b c; d e f; g h i", [list("abc"), list("def"), list("ghi")]),
    ],
)
def test_more_ways_of_typing(text, rows):
    assert gilab.matrix(text) == expected(rows)


@pytest.mark.parametrize(
    "write", [str, repr, sp.latex, sp.mathematica_code, sp.octave_code, lambda A: str(A.tolist())]
)
def test_what_sympy_prints_is_read_back(write):
    A = sp.Matrix(
        [[sp.Rational(-1, 2), x**2 - 3 * x, sp.sqrt(2)], [2 - sp.I, sp.sin(x) ** 2 / (1 + x), sp.exp(-x)]]
    )
    assert gilab.matrix(write(A)) == A


@pytest.mark.parametrize("write", [str, repr])
def test_what_numpy_prints_is_read_back(write):
    for A in (
        np.array([[1, 1.5 - 2j], [-0.25j, 30 + 1j]]),
        np.array([[1e-8, -2.5], [3, 4e9]]),
        np.arange(80).reshape(2, 40),
    ):
        assert (np.array(gilab.matrix(write(A)), complex) == A).all()


@pytest.mark.parametrize(
    "text, message",
    [
        ("1,234\t5", "decimal or a number of thousands"),
        ("1,5\t2.5", "mixed"),
        ("1,5 2,5", "both commas and spaces"),
        ("1_000 0x10", "plain decimal"),
        ("e^x e", "exp"),
        (r"\begin{matrix}2\frac{1}{2}\end{matrix}", "mixed number"),
        ("1/2x", "Add brackets"),
        ("1 NaN", "column 2.*not a number"),
        ("1 -Inf", "column 2.*infinite"),
        ("2024-01-02 5", "date"),
        (str(np.zeros((99, 99))), "left out|ragged"),
        ("[[1, 2], [3, 4]", "closing ] is missing"),
        ("[[[1]]]", "three deep"),
        (r"\begin{pmatrix}\input{x}\end{pmatrix}", "not a LaTeX command"),
        ("__import__('os').getcwd()", "not a function"),
        ("(" * 500 + "1" + ")" * 500, "nesting"),
        ("-" * 500 + "1", "nesting"),
        ("1e999999999999", "limit"),
        ("9" * 5000, "limit"),
        ("x^201", "degree"),
        ("((x+1)^100)^100", "degree"),
        ("(a+b+c+d+e+f)^100", "terms"),
        ("exp(exp(exp(9)))", "limit"),
        ("exp(x+9^99*log(9))", "limit"),
    ],
    ids=lambda value: value[:25],
)
def test_unclear_or_excessive_text_is_refused(text, message):
    with pytest.raises(GilabError, match=message):
        gilab.matrix(text)


PIECES = [
    *"0123456789.,;+-*/^()[]{} \t\n&%$_=\\eEixI²½√π−'\"",
    "**",
    "sqrt",
    "exp",
    "sin",
    "log",
    "abs",
    "999",
    "1e9",
    "\\frac",
    "\\\\",
    "\\begin{matrix}",
    "\\end{matrix}",
    "Matrix(",
    "Rational(",
]


@settings(max_examples=1500)
@given(st.text(max_size=30) | st.lists(st.sampled_from(PIECES), max_size=25).map("".join))
def test_any_text_gives_a_matrix_or_a_gilab_error(text):
    try:
        found = gilab.matrix(text)
    except GilabError as refusal:
        assert str(refusal)
    else:
        assert isinstance(found, sp.Matrix) and len(found) and not found.has(sp.zoo, sp.nan, sp.oo)


@settings(max_examples=500)
@given(
    st.binary(max_size=20)
    | st.lists(
        st.sampled_from(
            [
                *'0123,;\t\n\n "#x|=[]()%⎡⎦',
                "name",
                "Total",
                "2×2",
                "[,1]",
                "---",
                "# name: A\n# type: matrix\n",
                "# rows: 1\n# columns: 2\n",
            ]
        ),
        max_size=25,
    )
    .map("".join)
    .map(str.encode)
)
def test_any_file_gives_a_matrix_or_a_gilab_error(content):
    try:
        found = read_bytes(content, Reading())
    except GilabError as refusal:
        assert str(refusal)
    else:
        assert len(found)


TABLE = sp.Matrix([[sp.Rational(3, 2), -2], [3000, sp.Rational(17, 4)]])


@pytest.fixture
def saved(tmp_path):
    def save(text, encoding="utf-8"):
        (tmp_path / "A.csv").write_bytes(text.encode(encoding))
        return tmp_path / "A.csv"

    return save


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac-roman"]
)
@pytest.mark.parametrize(
    "text, skipped",
    [
        ("1.5,-2\n3000,4.25", False),
        ("1,5;-2\r\n3.000;4,25\r\n;\r\n", False),
        ('"1.5","-2"\r"3,000","4.25"', False),
        ("# température\n1.5\t-2\n\n3e3\t4.25  # last\n", False),
        ("sep=|\n1.5|-2|\n3000|4.25|", False),
        ("  1.5   -2\n  3000  4.25", False),
        ("1,5 -2,0\n3000,0 4,25", False),
        ("[1.5 -2; 3000 4.25]", False),
        ("1.5 -2; 3000 4.25", False),
        ("größe,prix\n1.5,-2\n3000,4.25", True),
        ("Results, May 2024\n\nx;y\n1,5;-2\n3000;4,25", True),
        ("Table 1\nfirst second\n1.5 -2\n3000 4.25", True),
        (",0,1\n0,1.5,-2\n1,3000,4.25", True),
        ('"V1" "V2"\n"1" 1.5 -2\n"2" 3000 4.25', True),
        ("t,v\ns,m/s\n1.5,-2\n3000,4.25", True),
        ("1st,2nd\n1.5,-sqrt(4)\n3000,4.25+0i", True),
        (",a,b\n0,1.5,-2\n1,3000,4.25", True),
    ],
)
def test_files_as_they_are_saved(saved, text, skipped, encoding):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        assert gilab.read_matrix(saved(text, encoding)) == TABLE
    assert ["Skipped line 1" in str(w.message) for w in caught] == [True] * skipped


def test_the_caller_can_override_the_header(saved):
    assert gilab.read_matrix(saved("x,y\n1,2"), header=False) == gilab.matrix("x y; 1 2")
    assert gilab.read_matrix(saved("0,1\n1,2"), header=True) == gilab.matrix("1 2")
    assert gilab.read_matrix(saved("x,1\n1,y")) == gilab.matrix("x 1; 1 y")
    assert gilab.read_matrix(saved("1,234;2\n3;4"), decimal=",")[0] == sp.Rational(1234, 1000)
    assert gilab.read_matrix(saved("α,1\n1,2", "cp1253"), encoding="cp1253")[0] == sp.Symbol("α")


@pytest.mark.parametrize(
    "text, message",
    [
        ("1,234;2\n3;4", "1,234.*decimal="),
        ("1.234;2\n3;4", "1.234.*decimal="),
        ("1,2\n\n3,\n5,6", "line 3, column 2: the entry is empty"),
        ("1,2\n3,NA", "line 2, column 2"),
        ("1,2\n#N/A,4", "line 2, column 1"),
        ("1,2\nTotal,3", "line 2, column 1: 'Total' is a word"),
        ("apple,2\n1,3", "line 1, column 1: 'apple' is a word"),
        ("1,2\n3,4,5", "line 2 has 3 entries"),
        ("1,(2)\n3,4", "line 1, column 2: a spreadsheet means a negative"),
        ("one,two\n1,\n3,", "line 2, column 2: the entry is empty"),
        ("price\n1,5\n2,5", "one column or two"),
        ("%%MatrixMarket matrix\n2 2 1\n1 1 5", "Matrix Market"),
        ("é,1\n1,2", "not in UTF-8"),
        ("PK\x03\x04", "could not be read as a workbook"),
        ("# nothing\n", "empty"),
    ],
)
def test_unclear_files_are_refused(saved, text, message):
    with pytest.raises(GilabError, match=f"A.csv: .*{message}"):
        gilab.read_matrix(saved(text, "cp1252"))


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(GilabError, match="cannot read .*absent.csv"):
        gilab.read_matrix(tmp_path / "absent.csv")


@pytest.mark.parametrize(
    "A, message",
    [
        (np.ones((200, 200), int), 'exact entries.*arithmetic="float"'),
        (np.ones((2, 50_000)), "columns.*pinv"),
        (np.ones((900, 900)), "all the steps"),
        ([[x**10_000]], "row 1, column 1: the degree"),
        ([[10**5000]], "digits"),
        ([list(sp.symbols("y:70"))], "symbols"),
    ],
    ids=range(6),
)
def test_limits_are_enforced(A, message):
    with pytest.raises(GilabError, match=message):
        gilab.wang(A)


def test_a_long_run_shows_progress_and_a_short_one_does_not(monkeypatch, capsys):
    gilab.wang("1 2 3")
    assert capsys.readouterr().err == ""
    monkeypatch.setattr(waiting, "PATIENCE", 0)
    gilab.wang("1 2 3")
    assert "Column 2 of 3" in capsys.readouterr().err


def test_a_lone_number_with_commas_is_read_as_entries_with_a_warning():
    with pytest.warns(UserWarning, match="“1,234” is read as separate entries"):
        assert gilab.matrix("1,234") == sp.Matrix([[1, 234]])
