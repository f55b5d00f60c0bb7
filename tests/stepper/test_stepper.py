import gc
import re

import numpy as np
import pytest
import sympy as sp
from screens import frame, notes, screen, stored

import gilab
from gilab import GilabError, compare_with_appendix, examples
from gilab.stepper import tex
from gilab.stepper.board import Board

BLACKBOARD = examples.blackboard()


def board(stepper):
    return Board(stepper.story, stepper.start)


def row(stepper, key):
    return next(row for row in board(stepper).rows if row.key == key)


def test_a_line_has_its_formula_its_numbers_and_its_value():
    (delta,) = row(gilab.wang(*BLACKBOARD).show(2), "delta").sides[0]
    assert (delta.paper, str(delta.value)) == ("13", "3")
    assert "n_{22}" in delta.formula[1]
    assert re.findall(r"\}(\d)\\end", "".join(delta.working)) == list("212211210")  # d N d, d l, l d, l p
    (delta,) = row(gilab.wang(*BLACKBOARD).show(4), "delta").sides[0]
    assert delta.working[-1] == r"{{}=2+\frac{2}{3}-\left(-\frac{2}{3}\right)-\frac{1}{3}}"


def test_the_sentence_is_made_from_the_values():
    run = gilab.wang(*BLACKBOARD)
    assert r"a_{2}=2\,a_{1}" in board(run.show(2)).why and "nothing is left over" in board(run.show(2)).why
    assert "rank rises to 2" in board(run.show(3)).why
    assert "No $\\delta_{3}$" in row(run.show(3), "delta").first.remark


def test_line_by_line_hides_each_line_until_its_turn():
    stepper = gilab.wang(*BLACKBOARD).show(4, mode="lines")
    asked = [frame(stepper, stop=stop).select_one(".gilab-question")["data-ask"] for stop in range(7)]
    assert asked == ["d", "c", "branch", "p", "delta", "b_star", "X"]
    for stop in range(3):
        assert "rank 2" not in screen(stepper, stop=stop) and "δ" not in screen(stepper, stop=stop)
    assert "dependent, rank 2" in screen(stepper, stop=3) and "δ" not in screen(stepper, stop=3)
    assert [bool(frame(stepper, stop=stop).select("[data-key=delta]")) for stop in (4, 5)] == [False, True]
    assert "?" not in screen(stepper) and "δ" in screen(stepper)


def test_a_short_run_needs_no_kernel_and_a_long_one_is_supplied_on_request():
    assert len(gilab.wang(*BLACKBOARD).show().view(kernel=True)["frames"]) == 4 * 2 * 2
    run = gilab.wang(*examples.example_4_1())
    assert "0.755" in screen(run.show(10))
    exact = run.show().answer("frame", problem=0, k=10, decimals=False, working=False)["frame"]
    assert str(run.X[0, 0].q) in exact
    assert run.show().view(kernel=False)["frames"]["10 0 0"] == exact


@pytest.mark.parametrize(
    "entries, shown",
    [
        ([1e-200, 3e-200], ("10^{-200}", [["1", "3"]])),
        ([0.5 - 2j, -1e-17], ("", [["0.5-2i", "0"]])),
        ([100.0, 20], ("", [["100", "20"]])),
    ],
)
def test_decimals(entries, shown):
    assert tex.matrix(gilab.wang([entries]).problem.A, decimals=True) == tex.Value(*shown)


def test_a_disagreement_is_shown_in_words():
    both = compare_with_appendix(*BLACKBOARD)
    assert "✗ differ" in screen(both.show(3)) and "✗" not in screen(both.show(2))
    assert "column 3, X" in notes(both.show()) and "✗ differ" in stored(both)


def test_stored_floats_give_bounds_and_live_ones_the_difference():
    A, M, N = (np.array(B, float) for B in BLACKBOARD)
    plain, nudged = gilab.compare(A, M, N), gilab.compare(A * (1 + 2e-16), M, N)
    assert stored(plain) == stored(nudged) and "within 1e-" in stored(plain)
    assert "✓ differ by" in screen(plain.show(4))


def test_the_stored_view_of_a_long_run_has_its_key_steps():
    text = stored(gilab.compare(*examples.example_4_1()))
    assert len(re.findall(r"Column \d+ of 10", text)) == 10 and text.count("| verdict |") == 1
    assert stored(gilab.compare(*BLACKBOARD)).count("| verdict |") == 4


def test_a_value_too_wide_with_its_factor_is_shown_once():
    stepper = gilab.compare("r s t", "m", "n 0 h; 0 1 0; h 0 1").show(3)
    assert row(stepper, "X").shared and not row(stepper, "delta").shared


def test_a_huge_matrix_is_elided_and_says_so():
    stepper = gilab.lm(np.random.default_rng(0).normal(size=(60, 40))).show(30)
    assert "⋯" in screen(stepper) and frame(stepper).select_one(".boxed").get_text() == "a30"
    assert "left out" in notes(stepper) and len(str(stepper.view(kernel=True))) < 60_000


@pytest.mark.parametrize("text", ["0 1; 0 2", "0", "1 i x; i -1 1"])
@pytest.mark.parametrize("function", [gilab.greville, gilab.wang, gilab.lm, gilab.compare])
def test_every_stop_shows_something_new(function, text):
    stepper = function(text).show(working=True)
    for k, count in enumerate(stepper.view(kernel=True)["stops"], 1):
        assert len({screen(stepper, k, stop) for stop in range(count)}) == count


def test_a_symbols_name_is_never_markup():
    run = gilab.wang([[sp.Symbol("</script><img src=x>$|"), 1]])
    for text in (str(run.show().view(kernel=True)), run.to_html().partition("<body")[2], stored(run)):
        assert "<img" not in text
    assert "</script><imgsrc=x>[U+0024]|" in screen(run.show())
    assert r"\mathrm{{<}{/}script{>}{<}img\;src{=}x{>}[U{+}0024]\vert }" in stored(run)


def test_a_wrong_mode_is_refused():
    with pytest.raises(GilabError, match="'columns', 'lines', not 'your turn'"):
        gilab.compare("1").show(mode="your turn")


def test_print_gives_the_values():
    text = str(gilab.wang(*BLACKBOARD))
    assert "k = 3, independent" in text and "p = column(4/3, -2/3)" in text and "delta = 3" in text


def test_the_playground_offers_to_clear_the_examples_weights():
    form = gilab.playground()
    assert form.clear.disabled
    form.fields[0].text.value = "1 2 3; 4 5 6; 7 8 9; 1 0 0"
    form.go.click()
    assert "is the example’s" in form.fields[1].message.value and "swapped" not in form.fields[1].message.value
    form.fields[2].text.value = "diag(1, 2, 3)"
    assert not form.clear.disabled
    form.clear.click()
    assert [field.text.value for field in form.fields[1:]] == ["", "diag(1, 2, 3)"]
    assert form.stepper.story.subject.wang.rank == 3 and form.clear.disabled


def test_the_playground_keeps_what_was_typed_while_an_example_is_shown():
    form = gilab.playground()
    form.fields[0].text.value = "1 2 3 4; 0 1 0 1; 1 1 1 1"
    typed = [field.text.value for field in form.fields]
    assert form.example.value == "Your own"
    form.example.value = "A parameter"
    assert [field.text.value for field in form.fields] == ["1 1 0\n1 x 1", "", ""]
    form.example.value = "Your own"
    assert [field.text.value for field in form.fields] == typed and form.stepper.story.run.rank == 3


def test_a_stepper_on_screen_still_answers_after_its_cell_is_run_again():
    first = gilab.wang(*BLACKBOARD).show().widget()
    gilab.wang("1 2").show().widget()
    gc.collect()
    assert first.view(kernel=True)["stops"] == [3, 8, 7, 8]
    assert first.answer(want="mark", problem=0, k=2, name="delta", answer="3")["correct"]
