import contextlib

import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from oracle import cases, equal, error, x

import gilab
from gilab import AccuracyWarning, GilabError

EXACT = [case for case in cases("hard") if case["arithmetic"] == "exact"]


def agrees_numerically(A, X):
    point = {
        s: sp.Rational(3 + i * i, 11 + i) + sp.I * int(bool(s.is_complex and not s.is_real))
        for i, s in enumerate(sorted(A.free_symbols, key=str))
    }
    A, X = (np.array(B.xreplace(point).evalf(30), complex) for B in (A, X))
    return error(X, np.linalg.pinv(A, 1e-11)) < 1e-7


def condition(run, kind):
    return [formula for found in run.conditions if found.kind == kind for formula in found.formulas]


@pytest.mark.parametrize("case", EXACT, ids=lambda case: case["what"])
def test_hard_exact_cases(case):
    A, N = sp.Matrix(case["A"]), sp.Matrix(case["N"]) if "N" in case else None
    argument = np.array(A, case["dtype"]) if "dtype" in case else A
    both = gilab.compare(argument, None, N)
    assert both.agree and both.wang.rank == case["rank"]
    for X in (both.lm.X, gilab.pinv(argument, None, N)):
        assert equal(X, sp.Matrix(case["X"])) if "X" in case else agrees_numerically(A, X)


@pytest.mark.parametrize(
    "text, rank",
    [
        ("sqrt(2) sqrt(3); sqrt(6) 3", 1),
        ("2^(1/3) 1; 2^(2/3) 2^(1/3)", 1),
        ("2^(1/3) sqrt(2); 2^(1/6) 3", 2),
        ("sqrt(3+2sqrt(2)) 1; 1+sqrt(2) 1", 1),
        ("(2+sqrt(5))^(1/3) 1; (1+sqrt(5))/2 1", 1),
        ("sqrt(x) x; 1 sqrt(x)", 1),
        ("sqrt(1-x^2/4) 1+x/2; 1-x/2 sqrt(1-x^2/4)", 1),
        ("abs(x) x; x abs(x)", 1),
        ("sin(2x) cos(x); 2sin(x) 1", 1),
        ("sin(x+y) 1; sin(x)*cos(y)+cos(x)*sin(y) 1", 1),
        ("tan(x/2) sin(x); 1 1+cos(x)", 1),
        ("sin(x+pi/3) 1; sin(x)+sqrt(3)*cos(x) 2", 1),
        ("exp(i*x) 1; 1 cos(x)-i*sin(x)", 1),
        ("exp(x/2) exp(x/3); exp(2x/3) exp(x/2)", 1),
        ("exp(x) exp(2x/3); exp(x/3) 1", 1),
        ("sinh(x) exp(x); 1-exp(-2x) 2", 1),
        ("2^x 4^x; 1 2^x", 1),
        ("log(6) 1; log(2)+log(3) 1", 1),
        ("pi 1; 1 exp(1)", 2),
        ("cosh(x) log(x); sinh(y) 1", 2),
        ("sqrt(x) sqrt(2); sqrt(x) sqrt(x); x^(1/3) sqrt(3)", 2),
        ("sin(1) cos(x/2); sin(100x) cos(x)", 2),
        ("x-sqrt(2) 1; 0 x+i", 2),
        ("sqrt(1+i) 1 2; i 3 x", 2),
        ("-a*sin(p)-b*sin(p+q), -b*sin(p+q), 1; a*cos(p)+b*cos(p+q), b*cos(p+q), 0", 2),
    ],
)
def test_hidden_zeros_are_found(text, rank):
    A = gilab.matrix(text)
    both = gilab.compare(A)
    assert both.agree and both.wang.rank == rank
    assert agrees_numerically(A, both.wang.X)
    assert gilab.penrose(A, both.lm.X).holds


def test_results_come_simplified():
    a, b, p, q = sp.symbols("a b p q")
    rotation = sp.rot_axis3(p) * sp.rot_axis1(q)
    assert gilab.pinv(rotation) == rotation.T
    assert gilab.pinv(sp.rot_axis3(p + q)) == sp.rot_axis3(p + q).T
    assert gilab.pinv("cosh(x) sinh(x); sinh(x) cosh(x)") == gilab.matrix("cosh(x) -sinh(x); -sinh(x) cosh(x)")
    assert gilab.pinv("x-sqrt(2)") == sp.Matrix([1 / (x - sp.sqrt(2))])
    arm = sp.Matrix([a * sp.cos(p) + b * sp.cos(p + q), a * sp.sin(p) + b * sp.sin(p + q)]).jacobian([p, q])
    assert gilab.pinv(arm)[0, 0] == sp.cos(p + q) / (a * sp.sin(q))
    assert gilab.pinv(arm.subs({a: 1, b: 1}))[1, 1] * -sp.sin(q) == sp.sin(p) + sp.sin(p + q)
    assert sp.Eq(sp.sin(q), 0) in condition(gilab.wang(arm), "rank")


def test_a_symbol_is_real_unless_declared_complex():
    z = sp.Symbol("z", complex=True)
    assert equal(gilab.pinv([[z, 1]]), sp.Matrix([z.conjugate(), 1]) / (z * z.conjugate() + 1))
    assert gilab.pinv([[x, 1]]) == sp.Matrix([x, 1]) / (x**2 + 1)
    A = sp.Matrix([[z, sp.exp(z), sp.Abs(z)], [sp.I, sp.sin(z), sp.re(z)]])
    assert agrees_numerically(A, gilab.pinv(A))
    assert condition(gilab.wang([[z, x]]), "real") == [x]


def test_results_hold_the_callers_symbols():
    t = sp.Symbol("t", positive=True)
    angle = sp.Function("theta")(t)
    assert gilab.pinv([[t]]).subs(t, 4) == sp.Matrix([sp.Rational(1, 4)])
    assert gilab.pinv(sp.rot_axis3(angle)) == sp.rot_axis3(angle).T


def test_two_symbols_of_one_name_are_caught():
    with pytest.raises(GilabError, match="two different symbols are both named x"):
        gilab.wang("x 1", N=sp.diag(sp.Symbol("x", positive=True), 1))


@pytest.mark.parametrize(
    "text, kind, values",
    [
        ("1 1; 1 x", "rank", [1]),
        ("x 2; 1 x", "rank", [-sp.sqrt(2), sp.sqrt(2)]),
        ("x-sqrt(2)", "rank", [sp.sqrt(2)]),
        ("x 1", "rank", []),
        ("x 1", "steps", [0]),
        ("1/x 1", "undefined", [0]),
        ("2+cos(x)", "rank", []),
        ("sqrt(x) x; 1 sqrt(x)", "rank", []),
    ],
)
def test_a_result_says_where_it_holds(text, kind, values):
    found = condition(gilab.wang(text), kind)
    assert {(e.lhs, e.rhs) for e in found} == {(x, value) for value in values}


def test_a_symbolic_weight_says_what_it_needs():
    m = sp.Symbol("m")
    assert condition(gilab.wang("1 2", N="m 0; 0 m"), "weight") == [m > 0]
    assert condition(gilab.wang("1 2", N="1+m^2 0; 0 2"), "weight") == []
    assert "m > 0" in str(gilab.wang("1 2", N="m 0; 0 1"))


@pytest.mark.parametrize("weight", ["m 0; 0 -m", "m m; m m", "m-2 0; 0 1-m", "-1-m^2 0; 0 1", "1 2; 2 sqrt(2)"])
def test_a_weight_that_can_never_be_definite_is_refused(weight):
    with pytest.raises(GilabError, match="not positive definite"):
        gilab.wang("1 2", N=weight)


def test_a_zero_known_only_numerically_is_announced():
    A = "atan(1/2)+atan(1/3) 1; pi/4 1"
    with pytest.warns(AccuracyWarning, match="without proof"):
        run = gilab.wang(A)
    assert run.rank == 1 and condition(run, "numerical")
    with pytest.warns(AccuracyWarning, match="without proof"):
        gilab.pinv(A)


def test_a_tiny_number_is_not_taken_for_zero():
    assert gilab.wang("exp(pi*sqrt(163)) 1; 262537412640768744 1").rank == 2


def test_a_hidden_division_by_zero_is_refused():
    with pytest.raises(GilabError, match="A, row 1, column 2: it divides by zero"):
        gilab.wang("1, 1/(sin(x)^2+cos(x)^2-1)")


@given(st.lists(st.integers(-3, 3), min_size=8, max_size=14).filter(any))
def test_a_long_polynomial_comes_back_as_sympy_itself_would_build_it(coefficients):
    polynomial = x**20 + sum(c * x**power for power, c in enumerate(coefficients))
    assert gilab.wang([[1, polynomial]]).step(2).d[0] == polynomial


@pytest.mark.parametrize("text", ["abs(x) x; 1 1", "abs(x)+x, abs(x)-x", "abs(x-3)+x-3", "sqrt(x^2) -x; 1 1"])
def test_a_rank_that_depends_on_a_range_is_refused(text):
    with pytest.raises(GilabError, match="whole range"):
        gilab.pinv(text)


def test_a_root_of_a_symbol_comes_in_lowest_terms():
    assert gilab.pinv("sqrt(x)+1") == sp.Matrix([1 / (sp.sqrt(x) + 1)])
    assert gilab.pinv("x-1, sqrt(x)+1; 0, 1")[0, 1] == -1 / (sp.sqrt(x) - 1)


def test_conditions_leave_out_the_impossible_and_keep_a_cancelled_pole():
    p = sp.Symbol("p", positive=True)
    assert not condition(gilab.wang("1 2; 2 4", "a b; b c"), "rank")
    assert not condition(gilab.wang([[p, 1], [-1, p + 3]]), "rank")
    assert condition(gilab.wang("(x^2-1)/(x-1) 1"), "undefined") == [sp.Eq(x, 1)]


def test_a_rounded_float_beside_a_symbol_is_announced():
    with pytest.warns(AccuracyWarning, match="looks rounded"):
        gilab.wang([[x / 3.0, x], [1, 3]])


def test_a_polynomial_is_factored_only_where_that_is_shorter():
    x = sp.Symbol("x")
    even = sum(x**power for power in range(0, 14, 2))
    assert gilab.pinv([[even]])[0] == 1 / even
    assert gilab.pinv([[x**2 + x - 2]])[0] == 1 / ((x - 1) * (x + 2))


t, k = sp.symbols("t k")
f, g = sp.Function("f", complex=True), sp.Function("g")


@pytest.mark.parametrize("z", [f(t), f(t).diff(t), sp.IndexedBase("z", complex=True)[1]])
def test_a_function_declared_complex_is_conjugated(z):
    assert gilab.pinv([[z, 1]])[0] == z.conjugate() / (z * z.conjugate() + 1)
    assert not gilab.penrose([[z, 1]], sp.Matrix([z, 1]) / (z**2 + 1))


@pytest.mark.parametrize(
    "one, other",
    [
        (sp.Derivative(t**2, t), 2 * t),
        (sp.Derivative(t * g(t), t), g(t) + t * g(t).diff(t)),
        (g((x + 1) ** 2), g(x**2 + 2 * x + 1)),
        (g(g(sp.sin(x) ** 2 + sp.cos(x) ** 2)), g(g(1))),
        (g((x + 1) ** 2).diff(x), g(x**2 + 2 * x + 1).diff(x)),
        (sp.IndexedBase("z")[2 * (k + 1) * k], sp.IndexedBase("z")[2 * k**2 + 2 * k]),
        (sp.Sum(k * x, (k, 1, 3)), 6 * x),
        (sp.UnevaluatedExpr(x) * 2, 2 * x),
        (sp.sqrt(5), 1 + 2 * sp.exp(2 * sp.pi * sp.I / 5) + 2 * sp.exp(-2 * sp.pi * sp.I / 5)),
        (sp.sin(sp.pi / 5), sp.I * (sp.root(-1, 5) ** -1 - sp.root(-1, 5)) / 2),
        (sp.cos(sp.pi / 7) + sp.cos(3 * sp.pi / 7), sp.cos(2 * sp.pi / 7) + sp.S.Half),
    ],
    ids=str,
)
def test_two_spellings_of_one_entry_do_not_raise_the_rank(one, other):
    assert gilab.wang([[one, other], [1, 1]]).rank == 1
    assert gilab.wang([[one, other + 1], [1, 1]]).rank == 2


@pytest.mark.parametrize("n", [3, 5, 7, 8, 12])
def test_the_inverse_of_a_fourier_matrix_is_its_adjoint(n):
    F = sp.Matrix(n, n, lambda j, k: sp.exp(-2 * sp.pi * sp.I * j * k / n))
    assert gilab.pinv(F) == F.H / n and gilab.pinv(F / sp.sqrt(n)) == F.H / sp.sqrt(n)


def test_a_frame_of_sevenths():
    frame = sp.Matrix(2, 7, lambda i, k: (sp.cos, sp.sin)[i](2 * sp.pi * k / 7))
    assert gilab.pinv(frame) == 2 * frame.T / 7
    assert agrees_numerically(frame[:, :3], gilab.wang(frame).step(3).X)


def test_long_numbers_can_be_factored_and_shown():
    run = gilab.wang("x 2.451 6.638; 2.092 y 7.726; 3.471 1.33 5.816")
    assert agrees_numerically(run.problem.A.export(), run.X) and "rank drops" in run.to_html()
    long = sp.Matrix(6, 6, lambda i, j: (7 + i * j % 2) ** (1070 - i * j - j) + i + x * int(j == 5))
    assert "rank drops" in str(gilab.wang(long)) and r"\ast" in gilab.wang(long).to_latex()


ATOMS = [x, t, sp.Symbol("z", complex=True), sp.Symbol("n", integer=True, positive=True), 2, sp.Rational(-1, 3)]
ATOMS += [
    sp.I,
    sp.pi,
    sp.GoldenRatio,
    sp.EulerGamma,
    sp.exp(2 * sp.pi * sp.I / 7),
    sp.cos(sp.pi / 5),
    g(x),
    f(t),
]
ATOMS += [sp.MatrixSymbol("Z", 2, 2)[0, 1], sp.IndexedBase("u")[1], sp.rootof(x**5 - x - 1, 0), sp.Float(0.5)]
ATOMS += [sp.Sum(k, (k, 1, x)), sp.Integral(g(t), t), sp.Order(x**2), sp.Dummy("y"), sp.oo, sp.Limit(x, x, 0)]
KINDS = [sp.sqrt, sp.cbrt, sp.exp, sp.log, sp.sin, sp.tan, sp.atan, sp.asin, sp.Abs, sp.sign, sp.floor, sp.re]
KINDS += [sp.arg, sp.conjugate, sp.gamma, sp.erf, sp.Heaviside, sp.DiracDelta, sp.LambertW, sp.factorial, g]
KINDS += [
    lambda e: sp.Derivative(e, x),
    lambda e: sp.Piecewise((e, x > 0), (1, True)),
    lambda e: sp.Max(e, 1),
    lambda e: sp.Mod(e, 3),
    lambda e: sp.besselj(0, e),
    lambda e: sp.hyper([1], [2], e),
    lambda e: sp.KroneckerDelta(e, 1),
    lambda e: sp.Product(e + k, (k, 1, 2)),
    lambda e: e**x,
    lambda e: 1 / (e + 1),
    lambda e: e,
]


@st.composite
def expressions(draw):
    e = sp.sympify(draw(st.sampled_from(ATOMS)))
    for kind in draw(st.lists(st.sampled_from(KINDS), max_size=2)):
        with contextlib.suppress(Exception):  # SymPy itself refuses many of these
            e = kind(e)
    return e


def at_a_point(B):
    """With a formula for each unknown function, and a number for each symbol."""
    B = B.replace(g, sp.Lambda(k, sp.exp(k / 3) + 1)).replace(f, sp.Lambda(k, k**2 + sp.I * k)).doit()
    unknowns = sorted(B.atoms(sp.Indexed), key=str) + sorted(B.free_symbols - B.atoms(sp.Indexed), key=str)
    values = {"x": sp.Rational(3, 7), "z": sp.Rational(2, 5) + sp.I / 3, "n": 2}
    return np.array(B.subs([(s, values.get(str(s), sp.Rational(5, 11))) for s in unknowns]).evalf(30), complex)


@settings(max_examples=60)
@given(expressions(), expressions(), st.booleans())
def test_any_expression_gives_a_right_answer_a_warning_or_a_refusal(u, v, dependent):
    A = sp.Matrix([[u, v], [2 * u, 2 * v] if dependent else [1, 2]])
    try:
        run = gilab.wang(A)
        X = sp.Matrix(run.X)
        assert str(run) and run.show().still()
    except (GilabError, AccuracyWarning):
        return
    assert run.rank <= 2 - dependent
    try:
        A, X, real = at_a_point(A), at_a_point(X), at_a_point(sp.Matrix(condition(run, "real")))
    except (TypeError, ValueError):  # it has no value there
        return
    if np.isfinite([A, X]).all() and not real.imag.any() and np.linalg.matrix_rank(A, 1e-9) == run.rank > 0:
        assert error(X, np.linalg.pinv(A, 1e-12)) < 1e-6


def test_a_symbol_declared_not_real_is_conjugated():
    u = sp.Symbol("u", real=False)
    run = gilab.wang([[u, 1]])
    assert run.X.subs(u, sp.I) == sp.Matrix([-sp.I, 1]) / 2 and "real" not in str(run.conditions)


def test_roots_and_sums_that_cannot_be_worked_out_are_refused():
    cubic = t**3 + t + 1
    with pytest.raises(gilab.GilabError, match="not real"):
        gilab.pinv([[sp.CRootOf(cubic, 1), 1]])
    with pytest.raises(gilab.GilabError, match="limits of a sum"):
        gilab.pinv([[sp.Sum(t, (t, 1, sp.Symbol("y"))), 1]])
    root = sp.CRootOf(cubic, 0)
    assert abs(gilab.pinv([[root, 1]])[1] - 1 / (1 + root**2)).evalf() < 1e-12


@pytest.mark.parametrize("text", ["log(1+10^-100) 1", "exp(10^-150)-1 1"])
def test_an_entry_too_near_zero_for_the_zero_test_is_refused_with_a_way_out(text):
    with pytest.raises(gilab.GilabError, match='zero to 200 digits.*arithmetic="float"'):
        gilab.pinv(text)
