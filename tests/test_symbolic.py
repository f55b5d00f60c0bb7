import numpy as np
import pytest
import sympy as sp
from hypothesis import given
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
