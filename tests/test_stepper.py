import re

import numpy as np
import pytest
import sympy as sp

import gilab
from gilab import GilabError, compare_with_appendix, examples
from gilab.display import tex

BLACKBOARD = examples.blackboard()


def row(stepper, key):
    return next(row for row in stepper.board.rows if row.key == key)


def stored(thing):
    return thing._repr_mimebundle_()["text/markdown"]


def test_a_line_has_its_formula_its_numbers_and_its_value():
    (delta,) = row(gilab.wang(*BLACKBOARD).show(2), "delta").sides[0]
    assert (delta.paper, delta.value) == ("13", "3")
    assert "n_{22}" in delta.formula[0]
    assert re.findall(r"\}(\d)\\end", "".join(delta.working)) == list("212211210")  # d N d, d l, l d, l p
    (delta,) = row(gilab.wang(*BLACKBOARD).show(4), "delta").sides[0]
    assert delta.working[-1] == r"=2+\frac{2}{3}-\left(-\frac{2}{3}\right)-\frac{1}{3}"


def test_the_sentence_is_made_from_the_values():
    run = gilab.wang(*BLACKBOARD)
    assert r"a_{2}=2\,a_{1}" in run.show(2).board.why and "nothing is left over" in run.show(2).board.why
    assert "rank rises to 2" in run.show(3).board.why
    assert "No $\\delta_{3}$" in row(run.show(3), "delta").sides[0][0].remark


def test_the_buttons_move_and_stop_at_the_ends():
    stepper = gilab.compare(*BLACKBOARD).show()
    seen = []
    for name in ("Back", "Next", "Last", "Next", "Back", "First"):
        stepper.navigator.buttons[name].click()
        seen.append(int(re.search(r"Column (\d) of 4", stepper.view.value)[1]))
    assert seen == [1, 2, 4, 4, 3, 1]


def test_line_by_line_hides_the_branch_until_its_turn():
    stepper = gilab.wang(*BLACKBOARD).show(4, mode="lines")
    for _ in range(3):
        assert "rank 2" not in stepper.view.value and "delta" not in stepper.view.value
        stepper.navigator.buttons["Next"].click()
    assert "dependent, rank 2" in stepper.view.value and "delta" not in stepper.view.value
    stepper.mode.value = "columns"
    assert stepper.board.k == 4 and "delta" in stepper.view.value


def test_long_fractions_open_as_decimals():
    stepper = gilab.wang(*examples.example_4_1()).show(10)
    assert "0.755" in stepper.view.value
    stepper.decimals.value = False
    assert str(stepper.story.subject.X[0, 0].q) in stepper.view.value


@pytest.mark.parametrize(
    "entries, shown",
    [
        ([1e-200, 3e-200], ("10^{-200}", [["1", "3"]])),
        ([0.5 - 2j, -1e-17], ("", [["0.5-2i", "0"]])),
        ([100.0, 20], ("", [["100", "20"]])),
    ],
)
def test_decimals(entries, shown):
    assert tex.cells(gilab.wang([entries]).problem.A, decimals=True) == shown


def test_a_disagreement_is_shown_in_words():
    both = compare_with_appendix(*BLACKBOARD)
    assert "✗ differ" in both.show(3).view.value and "✗" not in both.show(2).view.value
    assert "k=3" in both.show().notes.value and "✗ differ" in stored(both)


def test_stored_floats_give_bounds_and_live_ones_the_difference():
    A, M, N = (np.array(B, float) for B in BLACKBOARD)
    plain, nudged = gilab.compare(A, M, N), gilab.compare(A * (1 + 2e-16), M, N)
    assert stored(plain) == stored(nudged) and "within 1e-" in stored(plain)
    assert "✓ differ by" in plain.show(4).view.value


def test_the_stored_view_of_a_long_run_has_its_key_steps():
    text = stored(gilab.compare(*examples.example_4_1()))
    assert len(re.findall(r"Column \d+ of 10", text)) == 10 and text.count("| verdict |") == 1
    assert stored(gilab.compare(*BLACKBOARD)).count("| verdict |") == 4


def test_a_value_too_wide_with_its_factor_is_shown_once():
    stepper = gilab.compare("r s t", "m", "n 0 h; 0 1 0; h 0 1").show(3)
    assert row(stepper, "X").shared and not row(stepper, "delta").shared


def test_a_huge_matrix_is_elided_and_says_so():
    stepper = gilab.lm(np.random.default_rng(0).normal(size=(60, 40))).show(30)
    assert r"\cdots" in stepper.view.value and r"\boxed{a_{30}}" in stepper.view.value
    assert "left out" in stepper.notes.value and len(stepper.view.value) < 12_000


@pytest.mark.parametrize("text", ["0 1; 0 2", "0", "1 i x; i -1 1"])
@pytest.mark.parametrize("function", [gilab.greville, gilab.wang, gilab.lm, gilab.compare])
def test_every_stop_of_every_mode_can_be_drawn(function, text):
    stepper = function(text).show(working=True)
    for mode in stepper.mode.options.values():
        stepper.mode.value = mode
        views = set()
        for position in range(1, stepper.navigator.slider.max + 1):
            stepper.navigator.go(position)
            views.add(stepper.view.value)
        assert len(views) == stepper.navigator.slider.max


def test_a_symbols_name_is_never_markup():
    run = gilab.wang([[sp.Symbol("<img src=x>$|"), 1]])
    for text in (run.show().view.value, run.show().notes.value, stored(run)):
        assert "<img" not in text and "img" in text


def test_a_wrong_mode_is_refused():
    with pytest.raises(GilabError, match="'columns', 'lines', not 'your turn'"):
        gilab.compare("1").show(mode="your turn")


def test_print_gives_the_values():
    text = str(gilab.wang(*BLACKBOARD))
    assert "k = 3, independent" in text and "p = column(4/3, -2/3)" in text and "delta = 3" in text
