"""Every verdict can say no, in the result and on screen."""

import copy
import pickle

import numpy as np
import pytest
from screens import frame, notes, stored

import gilab
from gilab import examples
from gilab.comparison import PAIRS
from gilab.stepper.shown import ShownComparison
from gilab.steps import LMStep

BLACKBOARD = examples.blackboard()


def tampered(arithmetic, change, k=4):
    """A comparison in which `change` has been made to the LM algorithm's step k."""
    both = gilab.compare(*BLACKBOARD, arithmetic=arithmetic)
    steps, values = list(both.lm.steps), dict(both.lm.step(k).values)
    independent = change(values, both.problem.arithmetic) or steps[k - 1].independent
    steps[k - 1] = LMStep(k, independent, **values)
    both.lm.steps = tuple(steps)
    return ShownComparison(both.wang, both.lm)


def nudge(name, parts):
    """Add one part in so many to the first entry."""

    def change(values, arithmetic):
        values[name] += arithmetic.filled(*values[name].shape, 1) / arithmetic.filled(1, 1, parts)

    return change


def wrong(both):
    assert not both.agree and "DISAGREE" in str(both) and "DIFFERS" in str(both)
    return [(verdict.k, verdict.quantity) for verdict in both.disagreements]


@pytest.mark.parametrize("arithmetic, parts", [("exact", 10**30), ("float", 10**9)])
@pytest.mark.parametrize("name", PAIRS)
def test_a_small_difference_in_any_quantity_is_seen(name, arithmetic, parts):
    both = tampered(arithmetic, nudge(PAIRS[name], parts))
    assert wrong(both) == [(4, name)]
    shown = {
        row["data-key"]: row.select_one(".gilab-verdict").get_text()
        for row in frame(both.show(4)).select("[data-key]")
    }
    assert [key for key, verdict in shown.items() if not verdict.startswith("✓")] == [name]
    assert shown[name].startswith("✗ differ") and frame(both.show(4)).select_one(".gilab-wrong")
    assert "✗ 1 of" in notes(both.show()) and stored(both).count("✗") == 2
    assert "✗ differ" in both.to_html() and r"$\times$ differ" in both.to_latex()


def test_a_finished_line_keeps_its_cross():
    done = frame(tampered("exact", nudge("v", 7)).show(4), stop=4).select_one(".gilab-done").get_text()
    assert done.count("✗") == 1 and done.count("✓") == 2


def test_rounding_is_allowed_for_and_measured():
    both = tampered("float", nudge("X", 10**14))
    assert both.agree and 1e-15 < both.verdicts[-1].difference < 1e-13
    assert 1e-13 < both.tolerance < 1e-10 and "exactly" not in notes(both.show())


def test_a_warning_on_either_side_is_kept():
    both = gilab.compare(*BLACKBOARD)
    both.lm.warning = "off"
    assert ShownComparison(both.wang, both.lm).warning == ShownComparison(both.lm, both.wang).warning == "off"


def test_another_branch_is_seen():
    both = tampered("exact", lambda values, arithmetic: True)
    assert wrong(both) == [(4, "branch")] and "✗ branches differ" in frame(both.show(4)).get_text()


@pytest.mark.parametrize("arithmetic", ["exact", "float"])
def test_a_quantity_that_one_side_lacks_is_seen(arithmetic):
    assert wrong(tampered(arithmetic, lambda values, _: values.pop("numerator") and None)) == [(4, "numerator")]
    extra = tampered(arithmetic, lambda values, field: values.update(denominator=field.one()), k=3)
    assert wrong(extra) == [(3, "delta")]


@pytest.mark.parametrize("arithmetic", ["exact", "float"])
@pytest.mark.parametrize(
    "X, broken", [("0 0; 0 0", "1"), ("1/2 0; 0 1/2", "2"), ("1/2 0; 1/2 0", "3M"), ("1/2 1/2; 0 0", "4N")]
)
def test_each_of_penroses_equations_can_fail_alone(X, broken, arithmetic):
    check = gilab.penrose("1 1; 1 1", X, arithmetic=arithmetic)
    assert not check and [name for name, holds in check.satisfied.items() if not holds] == [broken]
    assert [name for name, x in check.residuals.items() if np.array(x, float).any()] == [broken]
    assert check._repr_markdown_().count("✗ fails") == str(check).count("FAILS") == 1


def test_penroses_check_uses_each_weight():
    A, M, N = BLACKBOARD
    X = gilab.pinv(A, M, N)
    assert gilab.penrose(A, X, M, N)
    assert not gilab.penrose(A, X, None, N).satisfied["3M"] and not gilab.penrose(A, X, M).satisfied["4N"]
    assert not gilab.penrose(A, np.array(X, float) * (1 + 1e-9), M, N)


@pytest.mark.parametrize("A", ["1 x y; i 2 sqrt(2)", "1 x; 2 3", "1 2 3", np.ones((2, 3)), "cos(pi/7) log(x)"])
@pytest.mark.parametrize("function", [gilab.lm, gilab.compare, gilab.compare_with_appendix])
def test_results_survive_pickling_and_copying(A, function):
    result = function(A, None, list(range(1, np.shape(gilab.pinv(A))[0] + 1)))
    for twin in (pickle.loads(pickle.dumps(result)), copy.deepcopy(result)):
        assert type(twin) is type(result) and str(twin) == str(result) and stored(twin) == stored(result)


def test_penroses_check_keeps_its_doubts_and_its_limit():
    with pytest.warns(gilab.AccuracyWarning, match="without proof"):
        assert gilab.penrose("atan(1/2)+atan(1/3)", "4/pi").warning
    with pytest.raises(gilab.GilabError, match="1001×1001 residual"):
        _ = gilab.penrose([[1]] * 1001, [[0] * 1001]).residuals


def test_no_condition_excuses_a_difference_in_the_second_digit():
    both = tampered("float", nudge("X", 10))
    both.wang.allowed_error = 1e3
    assert not ShownComparison(both.wang, both.lm).agree
