"""Runs and comparisons that a release pickled must still load whole, and work.

A pickle holds the paths of our classes and the names of their attributes, so this test fails if one is moved
or renamed. To store those of another release, run this file as a script with that release on the path:

    PYTHONPATH=path/to/release python tests/test_pickles.py tests/cases/pickles_NAME.xz
"""

import copy
import lzma
import pickle
import sys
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
QUANTITIES = "X d c v w p q U f E g delta numerator denominator b_star".split()


def store(path):
    """Each result twice: as it was made, and with all that showing it has left in its caches."""
    pickles = {}
    for name, call in CALLS.items():
        result = call()
        pickles[name, "new"] = pickle.dumps(result)
        assert result.to_html()
        pickles[name, "shown"] = pickle.dumps(result)
    Path(path).write_bytes(lzma.compress(pickle.dumps(pickles)))


@pytest.fixture(scope="module", params=sorted(Path(__file__).with_name("cases").glob("pickles_*.xz")))
def pickles(request):
    return pickle.loads(lzma.decompress(request.param.read_bytes()))


def assert_same(old, new):
    if isinstance(new, np.ndarray | np.generic):
        assert old.dtype == new.dtype
        np.testing.assert_allclose(old, new, rtol=1e-3, atol=1e-12)  # another machine rounds differently
    else:
        assert old == new


def assert_same_run(old, new):
    assert (old.rank, len(old.steps), bool(old.warning)) == (new.rank, len(new.steps), bool(new.warning))
    assert_same(old.X, new.X)
    for k, step in enumerate(new.steps, 1):
        assert (old.step(k).k, old.step(k).independent) == (k, step.independent)
        assert str(old.step(k)).startswith(f"k = {k}")
        for name in QUANTITIES:
            assert_same(getattr(old.step(k), name, "absent"), getattr(step, name, "absent"))


@pytest.mark.parametrize("state", ["new", "shown"])
@pytest.mark.parametrize("name", CALLS)
def test_a_released_pickle_equals_a_fresh_result_and_shows_itself(pickles, name, state):
    old, new = pickle.loads(pickles[name, state]), CALLS[name]()
    assert type(old) is type(new) and old.conditions == new.conditions
    if hasattr(new, "verdicts"):
        assert (old.agree, old.disagreements) == (new.agree, new.disagreements)
        assert [verdict.quantity for verdict in old.verdicts] == [verdict.quantity for verdict in new.verdicts]
        assert_same_run(old.wang, new.wang)
        assert_same_run(old.lm, new.lm)
    else:
        assert_same_run(old, new)
    shown = [str(old), old.to_latex(), old.show(2).still()]
    assert all(shown) and old.to_html() and old._repr_mimebundle_()
    if isinstance(getattr(new, "wang", new).X, sp.Matrix):
        assert shown == [str(new), new.to_latex(), new.show(2).still()]
    assert str(pickle.loads(pickle.dumps(old))) == str(copy.deepcopy(old)) == str(old)


@pytest.mark.parametrize("name", ["rationals", "diagonal weights", "a symbolic weight", "exponentials"])
def test_a_released_pickle_marks_answers(pickles, name):
    run = pickle.loads(pickles[name, "new"])
    right = run.step(2).b_star
    assert run.mark(2, "b_star", right).correct and not run.mark(2, "b_star", 2 * right).correct


if __name__ == "__main__":
    print(f"Storing the pickles of {gilab.__file__}")
    store(sys.argv[1])
