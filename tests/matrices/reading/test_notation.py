"""Formulas as people and programs write them: read rightly, or refused, or read with a warning."""

import random
import re
import warnings

import pytest
import sympy as sp

import gilab
from gilab import GilabError

x, y, theta = sp.symbols("x y theta")
POINT = {x: sp.Rational(7, 10), y: sp.Rational(13, 10), theta: sp.Rational(2, 5)}


def in_latex(entry):
    return rf"\begin{{bmatrix}} {entry} & 1 \end{{bmatrix}}"


def random_formula(source, depth):
    if not depth:
        whole, fraction = sp.S(source.randint(-3, 12)), sp.Rational(source.randint(-5, 9), source.randint(2, 7))
        return source.choice([x, x, y, theta, whole, whole, fraction, sp.pi, sp.I])
    a, b = (random_formula(source, source.randint(0, depth - 1)) for _ in range(2))
    function = source.choice([sp.sin, sp.cos, sp.tan, sp.log, sp.sqrt, sp.Abs, sp.sinh, sp.atan])
    power = source.choice([2, 3, -1, -2, sp.Rational(1, 3), sp.Rational(3, 2), y])
    return source.choice(
        [
            lambda: a + b,
            lambda: a - b,
            lambda: a * b,
            lambda: a * b,
            lambda: a / b,
            lambda: a**power,
            lambda: function(a),
            lambda: function(a),
            lambda: sp.exp(a * x),
        ]
    )()


def formulas(count):
    source = random.Random(0)
    while count:
        found = random_formula(source, 3)
        if not found.has(sp.zoo, sp.nan, sp.oo, sp.E, sp.sign, sp.arg, sp.atanh, sp.atan2):
            count -= 1
            yield found


def shortened(formula):
    """With no brackets round a function's argument, where that is a single term."""
    return re.sub(r"\{\\left\(([^-+()]*) \\right\)\}(?!\^)", r" \1 ", sp.latex(formula))


PRINTERS = {
    "latex": lambda formula: in_latex(sp.latex(formula)),
    "str": lambda formula: f"[[{formula}, 1]]",
    "octave": lambda formula: sp.octave_code(sp.Matrix([[formula, 1]])),
    "julia": lambda formula: sp.julia_code(sp.Matrix([[formula, 1]])),
    "mathematica": lambda formula: sp.mathematica_code(sp.Matrix([[formula, 1]])),
    "shortened": lambda formula: in_latex(shortened(formula)),
}


@pytest.mark.parametrize("printer", PRINTERS)
def test_no_printed_formula_is_misread_in_silence(printer):
    read = 0
    for formula in formulas(300):
        text = PRINTERS[printer](formula)
        with warnings.catch_warnings(record=True) as doubts:
            warnings.simplefilter("always")
            try:
                found = gilab.matrix(text)
            except GilabError:
                continue
        difference = (found[0] - formula).subs(POINT).evalf()
        right = found.shape == (1, 2) and difference.is_number and bool(abs(difference) < 1e-9)
        assert right or doubts, (text, found)
        read += right
    assert read >= (240 if printer == "shortened" else 297)


@pytest.mark.parametrize(
    "written, meant",
    [
        (r"\sin 2x^2", "sin(2*x**2)"),
        (r"\ln 2x + \sin x \cos x", "log(2*x) + sin(x)*cos(x)"),
        (r"\sin x / \cos x", "sin(x)/cos(x)"),
        (r"\sin^2 \omega t", "sin(omega*t)**2"),
        (r"1/\log_{2} x", "log(2)/log(x)"),
        (r"\log_3 9", "2"),
        (r"\log_{b} x", "log(x)/log(b)"),
        (r"x^2_1 + x_1^3 + y^{2}_{ab}", "x_1**2 + x_1**3 + y_ab**2"),
        (r"\sin 30^\circ + \cos 60^{\circ}", "1"),
        (r"3[\cos x+1]", "3*cos(x) + 3"),
        (r"\left\{x+1\right\}^2", "(x+1)**2"),
        (r"\frac1x + \frac\pi2 + \frac12\frac34", "1/x + pi/2 + 3/8"),
        (r"x^2\frac{1}{2}", "x**2/2"),
        (r"2^{x} 3^{y}", "2**x*3**y"),
        (r"\left|x\left|y\right|\right|", "Abs(x*Abs(y))"),
        (r"\frac{sqrt(2)}{2}", "sqrt(2)/2"),
        (r"e^{x} + e^{2}", "exp(x) + exp(2)"),
        (r"1\,000 + 1{,}5 + 50\%", "1002"),
    ],
)
def test_latex_with_one_reading(written, meant):
    with warnings.catch_warnings(action="error"):
        assert gilab.matrix(in_latex(written))[0] == gilab.matrix(f"${written}$")[0] == sp.sympify(meant)


@pytest.mark.parametrize(
    "text, rows",
    [
        ("[(3 // 4) * x  1]", [[3 * x / 4, 1]]),
        ("[0.5f0 4f0; 1f0 2f-2]", [["1/2", 4], [1, "1/50"]]),
        ("[(-1)^(1/3) 1]'", [["1/2 - sqrt(3)*I/2"], [1]]),
        ("[log(-2) sqrt(x)]'", [["log(2) - I*pi"], [sp.sqrt(x)]]),
        (r"[\frac12 \sin x; \log_2 8 $2 \pi$]", [["1/2", sp.sin(x)], [3, 2 * sp.pi]]),
        ("[1 2]\n\n[3 4]\n[5 x]", [[1, 2], [3, 4], [5, x]]),
        ("| 1 2 |\n\n| x 4 |\n| 5 6 |", [[1, 2], [x, 4], [5, 6]]),
        ("[x .+ 2  x .- 1]", [[x + 2, x - 1]]),
        ("3[x+1]", [[3 * x + 3]]),
        ("{1, 2 x}", [[1, 2 * x]]),
        ("4½\t6 x 10^-1", [["9/2", "3/5"]]),
        ("x⁻² 𝑥 ２½ ∛8", [[x**-2, x, "5/2", 2]]),
    ],
)
def test_other_spellings(text, rows, tmp_path):
    (tmp_path / "A").write_text(text, "utf-8")
    with warnings.catch_warnings(action="error"):
        assert gilab.matrix(text) == gilab.read_matrix(tmp_path / "A") == sp.Matrix(rows)


@pytest.mark.parametrize(
    "text, first, said",
    [
        (in_latex(r"1/2\pi"), sp.pi / 2, "is read as pi/2"),
        (in_latex(r"\sin x/2"), sp.sin(x) / 2, r"is read as sin\(x\)/2"),
        (in_latex(r"\sin\theta e^{x}"), sp.sin(theta) * sp.exp(x), r"read as exp\(x\)\*sin\(theta\)"),
        (in_latex("y(x)"), x * y, r"is read as x\*y"),
        (in_latex("e^{2}"), sp.Symbol("e") ** 2, "e is read as a symbol"),
        ("2^3^2", 512, "exponent is read as 9"),
        ("2^2x", 4 * x, "exponent is read as 2"),
        ("2f3", 2 * sp.Symbol("f3"), "f3 is read as a symbol"),
        (r"2 \pi", 2, "parting 2 entries"),
        ("1 2 // x", 1, "read as a comment"),
        ('"1" 3 0.5\n"2" 1 8\n', 3, "column 1 as row names"),
    ],
)
def test_a_second_reading_is_announced(text, first, said):
    with pytest.warns(UserWarning, match=said):
        assert gilab.matrix(text)[0] == first


@pytest.mark.parametrize(
    "text, said",
    [
        ("[1 2; 3 4××5]", "row 2, column 2: did not expect “×”, at the end of “4××”"),
        (in_latex(r"\frac{1}{2}!"), r"did not expect “!”, at the end of “\frac{1}{2}!”"),
        (in_latex("x^10"), "did not expect “0”, at the end of “x^10”"),
        (in_latex(r"\sqrt23"), "did not expect “3”"),
        (in_latex(r"\sin{x}^2"), "inside sin or outside it"),
        (in_latex("1{,}000"), "did not expect “,”"),
        (in_latex("x_{n+1}"), "did not expect “_{n+1}”"),
        ("[1 √(2; 3 4]", "did not expect “]”, at the end of “[1 √(2; 3 4]”"),
        ("x² + √", "stops short after “√”"),
        ("1 | 2 | 3", "absolute value or delimiters"),
        ("[1 2] x", "“x” stands outside the matrix"),
    ],
)
def test_a_refusal_quotes_what_was_typed(text, said):
    with pytest.raises(GilabError, match=re.escape(said)):
        gilab.matrix(text)


@pytest.mark.parametrize(
    "text, said",
    [
        (r"\frac" * 900 + "1" * 901, "nesting"),
        (r"$x^\frac00$", "divides by zero"),
        (r"$\log_0 2$", "not finite"),
        ("[e^x, 1/(e - exp(1))]", "row 1, column 2: it divides by zero"),
        ('1,2\n3,"4', "quotation mark|did not expect"),
        (
            "# name: B\n# type: complex matrix\n# rows: 1\n# columns: 2\n(1,2) (3",
            r"line 5: '\(3' is not a number",
        ),
    ],
    ids=range(6),
)
def test_what_has_no_value_is_refused(text, said, tmp_path):
    (tmp_path / "A").write_text(text, "utf-8")
    for read in (lambda: gilab.matrix(text), lambda: gilab.read_matrix(tmp_path / "A")):
        with pytest.raises(GilabError, match=said):
            read()


def test_a_decimal_comma_that_brackets_overrule_is_announced(tmp_path):
    (tmp_path / "A").write_text("[1,5 2,5]")
    with pytest.warns(UserWarning, match="“1,5” is read as separate entries"):
        assert gilab.read_matrix(tmp_path / "A", decimal=",").shape == (1, 4)


def test_answers_are_read_in_the_same_notation():
    assert gilab.check("5.3", r"\frac{1}{5}").correct and gilab.check("0.6", r"$\frac92$").correct
    run = gilab.greville("1 2")
    assert run.mark(2, "X", r"\frac15; \frac25").correct and not run.mark(2, "b_star", r"\frac15").correct
