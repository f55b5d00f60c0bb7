"""Results that a release pickled must still load whole, and work.

A pickle holds the paths of our classes and the names of their attributes, so this test fails if one is moved
or renamed with no line in `gilab.releases`. To store those of another release, run this file as a script with
that release on the path:

    PYTHONPATH=path/to/release python tests/releases/test_pickles.py tests/cases/pickles_NAME.xz
"""

import copy
import lzma
import pickle
import pickletools
import re
import subprocess
import sys
from functools import cache
from pathlib import Path

import numpy as np
import pytest
import sympy as sp

import gilab
from gilab import bordered_inverse, compare, compare_with_appendix, greville, lm, wang

pytestmark = pytest.mark.filterwarnings("ignore::gilab.AccuracyWarning")

M, N = "2 1; 1 2", "2 1 0; 1 2 1; 0 1 2"
FLOATS = [[1.0, 2, 3], [2, 4, 0.5]]
CALLS = {
    "rationals": lambda: wang("1 2 3; 2 4 1/2", M, N),
    "a zero column": lambda: greville("0 1 2; 0 2 4; 0 1 3"),
    "diagonal weights": lambda: lm("1 2 3; 2 4 1/2", [1, 2], "diag(1, 2, 4)"),
    "a comparison": lambda: compare("1 2 3; 2 4 1", M, N),
    "the appendix": lambda: compare_with_appendix("1 2 3; 2 4 1", M, N),
    "a bordering": lambda: bordered_inverse(N),
    "rounded decimals": lambda: wang("0.333333333333333 1; 1 3"),
    "complex numbers": lambda: compare("1 i 2; i -1 1+i", "2 i; -i 2"),
    "one symbol": lambda: compare("x 1 2; 1 x 1/x", None, [1, 2, 3]),
    "a symbolic weight": lambda: lm("a 1 b", None, "m 1 0; 1 2 0; 0 0 1"),
    "a symbolic bordering": lambda: bordered_inverse("m 1; 1 2"),
    "a complex symbol": lambda: wang([[sp.Symbol("z", complex=True), 1]]),
    "an unknown function": lambda: wang([[sp.Function("f")(sp.Symbol("t")), 1]]),
    "radicals": lambda: compare("sqrt(2) 1 x; 2 sqrt(2) 2^(1/3)"),
    "roots of a symbol": lambda: greville("sqrt(x) x; 1 sqrt(1+x)"),
    "sines": lambda: compare("cos(t) -sin(t) 1; sin(t) cos(t) 0"),
    "exponentials": lambda: wang("exp(t) cosh(s) 1"),
    "fifths of a turn": lambda: compare("1 exp(2*pi*i/5); cos(pi/5) 1"),
    "sevenths of a turn": lambda: wang("cos(2*pi/7) sin(2*pi/7)"),
    "logarithms": lambda: wang("log(x) 1; abs(y) 2"),
    "an unproved zero": lambda: wang("atan(1/2)+atan(1/3) 1; pi/4 1"),
    "floats": lambda: compare(FLOATS, M, N),
    "floats with diagonal weights": lambda: lm(FLOATS, [1, 2], [1, 2, 4]),
    "complex floats": lambda: greville([[1j, 2, 3], [2, 4, 0.5]]),
    "single precision": lambda: wang(np.array([[1, 2], [3, 4.5]], "float32")),
    "huge floats": lambda: wang([[1e200, 2e200], [3e200, 1e200]], tol=1e-12),
    "floats as printed": lambda: wang([[1.0, 2], [2, 4]], as_printed=True),
    "doubtful floats": lambda: wang([[1, 1, 2], [3, 3 + 1e-12, 1]]),
    "a bordering in floats": lambda: bordered_inverse([[2.0, 1], [1, 2]]),
}
OTHERS = {  # from release 1.2 on
    "a step": lambda: wang("1 x; 2 2x", M, M).step(2),
    "a step in floats": lambda: lm([[1.0, 2], [2, 4]]).step(2),
    "verdicts": lambda: compare_with_appendix("1 2 3; 2 4 1", M, N).disagreements,
    "conditions": lambda: greville("1 1; 1 x").conditions,
    "a Penrose check": lambda: gilab.penrose("1 x", "1; 0", None, M),
    "a rounded inverse": lambda: gilab.penrose([[3.0]], [[0.333]]),
    "a proof": lambda: gilab.prove_equivalence(without=["4N"]),
    "a true identity": lambda: gilab.check_identity("X A d = d"),
    "a false identity": lambda: gilab.check_identity("X A = I"),
    "a reply": lambda: greville("1 2").mark(2, "b_star", "2"),
    "a stepper": lambda: compare("1 2; 1 2").show(2),
    "a proof's stepper": lambda: gilab.prove_equivalence().show(2),
    "a class set": lambda: gilab.class_set(1, 2, 2, 1),
    "a problem": lambda: gilab.random_problem(2, 3, 1, seed=1),
    "a refusal": lambda: gilab.GilabError("row 2 is too short"),
}
MEMBERS = "k independent holds satisfied verified status counterexample correct message key args".split()
QUANTITIES = "X d c v w p q U f E g delta numerator denominator b_star".split()


def store(path):
    """Each result twice: as it was made, and with all that showing it has left in its caches."""
    pickles = {}
    for name, call in CALLS.items():
        result = call()
        pickles[name, "new"] = pickle.dumps(result)
        assert result.to_html()
        pickles[name, "shown"] = pickle.dumps(result)
    for name, call in OTHERS.items():
        pickles[name] = pickle.dumps(call())
    Path(path).write_bytes(lzma.compress(pickle.dumps(pickles)))


@pytest.fixture(scope="module", params=["430435b", "ae457c0"])
def pickles(request):
    return stored(request.param)


@cache
def stored(release):
    path = Path(__file__).parents[1] / "cases" / f"pickles_{release}.xz"
    return pickle.loads(lzma.decompress(path.read_bytes()))


@cache
def fresh(name):
    return CALLS[name]()


def displays(result):
    return [str(result), result.to_latex(), result.show(2).still()]


@cache
def fresh_displays(name):
    return displays(fresh(name))


def words(data):
    """The names of modules, classes and attributes in a pickle, among its other text."""
    return {text for _, text, _ in pickletools.genops(data) if isinstance(text, str)}


def assert_same(old, new, noise):
    if isinstance(new, np.ndarray | np.generic):
        assert old.dtype == new.dtype
        np.testing.assert_allclose(old, new, rtol=1e-3, atol=noise)  # another machine rounds differently
    else:
        assert old == new


def assert_same_run(old, new):
    assert (old.rank, len(old.steps), bool(old.warning)) == (new.rank, len(new.steps), bool(new.warning))
    noise = 1e-6 if new.warning else 1e-12  # an ill-conditioned matrix magnifies it
    assert_same(old.X, new.X, noise)
    for k, step in enumerate(new.steps, 1):
        assert (old.step(k).k, old.step(k).independent) == (k, step.independent)
        assert str(old.step(k)).startswith(f"k = {k}")
        for name in QUANTITIES:
            assert_same(getattr(old.step(k), name, "absent"), getattr(step, name, "absent"), noise)


@pytest.mark.parametrize("state", ["new", "shown"])
@pytest.mark.parametrize("name", CALLS)
def test_a_released_pickle_equals_a_fresh_result_and_shows_itself(pickles, name, state):
    old, new = pickle.loads(pickles[name, state]), fresh(name)
    reworded = name == "the appendix"  # a fresh one is of a subclass, which also names the first fault
    assert type(old) is (type(new).__base__ if reworded else type(new))
    assert old.conditions == new.conditions
    if hasattr(new, "verdicts"):
        assert (old.agree, old.disagreements) == (new.agree, new.disagreements)
        assert [verdict.quantity for verdict in old.verdicts] == [verdict.quantity for verdict in new.verdicts]
        assert_same_run(old.wang, new.wang)
        assert_same_run(old.lm, new.lm)
    else:
        assert_same_run(old, new)
    if old.warning and old.problem.arithmetic.exact:  # its formula is text, in the order of an older SymPy
        assert sorted(re.findall(r"\w+", old.warning)) == sorted(re.findall(r"\w+", new.warning))
        old.warning = new.warning
    shown = displays(old)
    assert all(shown) and old.to_html() and old._repr_mimebundle_()
    if reworded:
        assert "DISAGREE" in shown[0] and "X DIFFERS" in shown[0]
    elif isinstance(getattr(new, "wang", new).X, sp.Matrix):
        assert shown == fresh_displays(name)
    assert str(pickle.loads(pickle.dumps(old))) == str(copy.deepcopy(old)) == str(old)


@pytest.mark.parametrize("name", ["rationals", "diagonal weights", "a symbolic weight", "exponentials"])
def test_a_released_pickle_marks_answers(pickles, name):
    run = pickle.loads(pickles[name, "new"])
    right = run.step(2).b_star
    assert run.mark(2, "b_star", right).correct and not run.mark(2, "b_star", 2 * right).correct


def members(result):
    lines = [(line.text, line.proved, line.used) for line in getattr(result, "lines", ())]  # not their prose
    return lines + [getattr(result, name, None) for name in MEMBERS]


@pytest.mark.parametrize("name", OTHERS)
def test_any_other_released_result_loads(name):
    old, new = pickle.loads(stored("ae457c0")[name]), OTHERS[name]()
    for result in (old, pickle.loads(pickle.dumps(old)), copy.deepcopy(old)):
        assert isinstance(result, type(new))
        if name == "a reply":  # which keeps the words that it was stored with
            assert result.correct is False and "no division" in repr(result) and result.reading == new.reading
        elif name != "a class set":  # whose LaTeX a later release may set differently
            assert repr(result) == repr(new)
            assert members(result) == members(new)
        else:
            worksheets, key = result
            assert "Variant 1" in worksheets and "Key: Variant 1" in key and key == result.key


@pytest.mark.parametrize("name", CALLS)
def test_a_result_is_pickled_and_copied_without_its_caches(name):
    result = fresh(name)
    text = result.to_latex()
    data = pickle.dumps(result)
    caches = {"samples", "simple", "known", "_exported"}
    assert not words(data) & caches
    assert not any(word.startswith("mpmath") for word in words(data))
    for twin in (pickle.loads(data), copy.deepcopy(result), copy.copy(result)):
        assert twin.to_latex() == text


def test_a_released_cache_is_not_passed_on(pickles):
    data = pickles["logarithms", "shown"]
    assert "samples" in words(data)
    assert "samples" not in vars(pickle.loads(data).problem.arithmetic.vanishes)


def test_pickling_and_loading_change_nothing_in_other_libraries(pickles):
    script = """
import copyreg, pickle, sys, flint, mpmath, sympy
before = dict(copyreg.dispatch_table), dir(mpmath.ctx_mp_python)
import gilab
pickle.loads(pickle.dumps(gilab.wang("log(x) 1; y 2")))
pickle.load(sys.stdin.buffer)
assert before == (copyreg.dispatch_table, dir(mpmath.ctx_mp_python))
"""
    subprocess.run([sys.executable, "-c", script], input=pickles["logarithms", "new"], check=True)


if __name__ == "__main__":
    print(f"Storing the pickles of {gilab.__file__}")
    store(sys.argv[1])
