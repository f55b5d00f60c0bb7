"""Real JupyterLab in Chromium, at 1280×720."""

import re

import pytest
from playwright.sync_api import expect

from tools.lab import IDLE, choose, press, retype
from tools.refresh import NOTEBOOKS

expect.set_options(timeout=30_000)
SIDEWAYS = (
    "e => [e, ...e.querySelectorAll('[class^=gilab-]')].filter(x => x.clientWidth && "
    "x.scrollWidth > x.clientWidth + 2).map(x => x.className)"
)
UNCOVERED = """e => {
    const box = e.getBoundingClientRect();
    return [box.top + 4, box.bottom - 4].every(y => e.contains(document.elementFromPoint(box.left + 20, y)));
}"""
REPLACE_CELLS = """sources => {
    const model = jupyterapp.shell.currentWidget.content.model.sharedModel, old = model.cells.length;
    model.insertCells(old, sources.map(source => ({cell_type: 'code', source})));
    model.deleteCellRange(0, old);
    window.finished = jupyterapp.commands.execute('notebook:run-all-cells').then(() => null);
}"""


@pytest.fixture(scope="module")
def scratch(lab):
    """Run some cells as a whole notebook. The tests share its page, since JupyterLab is slow to load."""
    with lab.open(lab.write("")) as page:

        def run(*cells, wait=True):
            page.evaluate(REPLACE_CELLS, list(cells))
            if wait:
                page.evaluate("() => finished")
            return page

        yield run


def typeset(page, within):
    """The mathematics, which is MathML and owes nothing to JupyterLab's MathJax."""
    expect(within).not_to_contain_text(re.compile(r"\\(\(|frac|begin|color|left)"))
    expect(within.locator("mjx-container")).to_have_count(0)
    return " ".join(within.locator("math").evaluate_all("all => all.map(e => e.innerHTML)"))


def test_the_first_instruction_gives_a_stepper_whose_controls_need_no_kernel(lab):
    with lab.open("00_start_here.ipynb", run=False) as page:
        page.locator(".jp-CodeCell .cm-content").first.click()
        page.keyboard.press("Control+Enter")
        stepper = page.locator(".gilab").first
        heading, table = stepper.locator(".gilab-where b"), stepper.locator(".gilab-rows")
        expect(heading).to_have_text("Column 2 of 4: dependent, rank 1 so far")
        expect(table.locator("[data-key=c]")).to_be_in_viewport(ratio=1)
        page.evaluate("() => jupyterapp.shell.currentWidget.sessionContext.shutdown()")
        places, views = set(), set()
        for button, k in (("First", 1), ("Next", 2), ("Last", 4), ("Back", 3)):
            press(stepper, button)
            expect(heading).to_contain_text(f"Column {k} of 4")
            views.add(typeset(page, table))
            places.add(str(stepper.get_by_role("button", name="Next").bounding_box()))
            assert stepper.evaluate(SIDEWAYS) == []
        assert len(views) == 4 and len(places) == 1
        page.keyboard.press("Tab")  # from Back to the slider
        expect(stepper.get_by_role("slider")).to_be_focused()
        page.keyboard.press("ArrowRight")
        expect(heading).to_contain_text("Column 4 of 4")
        expect(stepper.get_by_text("✓ exactly equal", exact=True)).to_have_count(7)

        assert "mfrac" in typeset(page, table.locator("[data-key=d]"))
        stepper.get_by_label("Decimals").click()
        expect(table.locator("[data-key=d] mfrac")).to_have_count(0)
        stepper.get_by_label("Working").click()
        expect(stepper.locator(".gilab-working").first).to_be_visible()
        size = heading.bounding_box()["height"]
        stepper.get_by_label("Large").click()
        assert heading.bounding_box()["height"] > 1.3 * size

        choose(stepper.locator("select"), "Line by line")
        expect(heading).to_have_text("Column 4 of 4")
        expect(table.locator("[data-key]")).to_have_count(0)
        press(stepper, "Next")
        expect(table.locator("[aria-current=step]")).to_have_attribute("data-key", "d")


def test_large_type_and_present_keep_the_line_on_screen_and_the_keys_from_the_notebook(scratch):
    page = scratch(
        "import gilab.examples\ngilab.wang(*gilab.examples.blackboard()).show(mode='lines', large=True)"
    )
    stepper = page.locator(".gilab")
    slider = stepper.get_by_role("slider")
    press(stepper, "First")
    for stop in range(1, int(slider.get_attribute("max")) + 1):
        page.keyboard.press("PageDown")
        expect(slider).to_have_value(str(stop))
        expect(stepper.locator(".gilab-row").last).to_be_in_viewport(ratio=0.99)
    press(stepper, "Present")
    expect(stepper).to_be_focused()
    assert stepper.bounding_box() == {"x": 0, "y": 0, "width": 1280, "height": 720}
    for key in ("x", "b", "ArrowUp", "Escape"):
        page.keyboard.press(key)
    expect(slider).to_have_value(str(stop - 1))
    expect(stepper.get_by_role("button", name="Present")).to_be_visible()
    expect(page.locator(".jp-Cell")).to_have_count(1)


YOUR_TURN = "import gilab.examples\ngilab.wang(*gilab.examples.blackboard()).show(3, mode='your turn')"


def test_your_turn_takes_keys_and_marks_them(scratch):
    page = scratch(YOUR_TURN)
    stepper, count = page.locator(".gilab"), page.locator(".jp-InputPrompt").text_content()
    reply, box = stepper.get_by_role("status"), stepper.locator("input[type=text]")

    def answer(text, key, response, next_line=None):
        retype(box, text)
        expect(box).to_have_value(text)
        page.keyboard.press(key) if key else press(stepper, "Check")
        expect(reply).to_contain_text(response)
        if next_line:
            expect(stepper.locator(".gilab-question")).to_have_attribute("data-ask", next_line)
        else:
            expect(box).to_have_value(text)

    answer("0; -1; 1", "Enter", "That is the")
    page.keyboard.press("Tab")
    expect(stepper.get_by_role("button", name="Check")).to_be_focused()
    answer("1/3; 1/3", None, "Right", "c")
    expect(box).to_be_focused()
    answer("0; -1; 1", "Shift+Enter", "Right", "branch")
    press(stepper, "Dependent")
    expect(reply).to_contain_text("Look again")
    press(stepper, "Independent")
    answer("-4/3; 2/3", "Control+Enter", "sign")
    answer("x/0 dd", "Enter", "✗")  # in the notebook, these letters would cut and delete the cell
    answer("4/3; -2/3", "Enter", "Right", "b_star")
    press(stepper, "New problem")
    expect(stepper.locator(".gilab-where b")).to_have_text("Column 1 of 4")
    typeset(page, stepper)
    expect(page.locator(".jp-InputPrompt")).to_have_text([count])  # the cell has not been run again


def test_a_whole_problem_goes_by_keyboard_at_double_size(scratch):
    page = scratch("import gilab\ngilab.greville('1 2 0; 1 2 1')")
    stepper, keys = page.locator(".gilab"), page.keyboard
    question, reply = stepper.locator(".gilab-question"), stepper.get_by_role("status")
    page.set_viewport_size({"width": 640, "height": 360})  # as 1280×720 is at a zoom of 200%
    choose(stepper.locator("select"), "Your turn")
    columns = [
        {"branch": "i", "X": "1/2 1/2"},
        {"d": "2", "c": "0; 0", "branch": "d", "b_star": "1/5 1/5", "X": "1/10 1/10; 1/5 1/5"},
        {"d": "1/10; 1/5", "c": "-1/2; 1/2", "branch": "", "b_star": "-1 1", "X": "1/5 0; 2/5 0; -1 1"},
    ]
    for column in columns:
        for name, answer in column.items():
            expect(question).to_have_attribute("data-ask", name)
            assert question.locator(".gilab-answer").evaluate(UNCOVERED)
            keys.type(answer)
            if not answer:
                keys.press("Tab")
            if name != "branch" or not answer:
                keys.press("Shift+Enter")
        expect(question).to_have_count(0)
        assert reply.evaluate(UNCOVERED)
        keys.press("Enter")  # on Next, and at the end on New problem
    expect(stepper.locator(".gilab-where b")).to_have_text("Column 1 of 3")
    expect(question.locator(".gilab-answer")).to_be_focused()

    choose(stepper.locator("select"), "Line by line")
    for _ in range(6):
        press(stepper, "Next")
        assert stepper.locator(".gilab-row").last.evaluate(UNCOVERED)
    page.set_viewport_size({"width": 1280, "height": 720})


def test_after_a_reload_a_stepper_asks_the_kernel_for_its_steps(lab):
    # Shown inside a box, it is not known as gilab's, so its view is saved.
    with lab.open(
        lab.write("import gilab, ipywidgets\nipywidgets.VBox([gilab.wang('1 2').show().widget()])")
    ) as page:
        expect(page.locator(".gilab-where b")).to_contain_text("Column 1 of 2")
        page.keyboard.press("ControlOrMeta+s")
        expect(page.locator(".jp-mod-dirty")).to_have_count(0)
        page.reload()
        page.wait_for_function(IDLE)
        press(page.locator(".gilab"), "Next")
        expect(page.locator(".gilab-where b")).to_contain_text("Column 2 of 2")


def test_the_kernel_supplies_the_steps_of_a_long_run(scratch):
    page = scratch("import gilab, numpy\ngilab.greville(numpy.eye(30, dtype=int) * 3)")
    stepper = page.locator(".gilab")
    for button, k in (("Next", 2), ("Last", 30), ("Back", 29)):
        press(stepper, button)
        expect(stepper.locator(".gilab-where b")).to_contain_text(f"Column {k} of 30")
    stepper.get_by_label("Decimals").click()
    expect(stepper.locator("[data-key=X]")).to_contain_text("0.333")


def test_other_kinds_of_entry_typeset(scratch):
    cells = [
        "import gilab, sympy, numpy\nfrom gilab import examples",
        "gilab.compare('cos(θ_1) sqrt(2) abs(x); i exp(x) 1').show(2, working=True)",
        "gilab.lm([[sympy.Symbol('a<b&%_\\\\{$'), 1]]).show(2)",
        "gilab.compare(*examples.example_4_1()).show(10, decimals=False)",
        "gilab.greville(numpy.random.default_rng(0).normal(size=(40, 30)) * 1e-9).show(20, working=True)",
        "gilab.bordered_inverse('2 i; -i 3/2').show(2)",
    ]
    page = scratch(*cells)
    expect(page.locator(".gilab-rows")).to_have_count(len(cells) - 1)
    for stepper in page.locator(".gilab").all():
        assert typeset(page, stepper)


@pytest.mark.parametrize("name", ["04_wang.ipynb", "07_the_proof.ipynb"])
def test_a_stored_lesson_is_typeset_with_no_kernel(lab, name):
    with lab.open(name, run=False) as page:
        expect(page.locator(".gilab-step mjx-container").last).to_be_attached()
        expect(page.locator(".jp-RenderedMarkdown", has_text="$")).to_have_count(0)
        assert page.locator("mjx-merror").all_inner_texts() == []
        assert page.locator(".jp-RenderedImage img").count() == (NOTEBOOKS / name).read_text("utf-8").count(
            "image/png"
        )


def test_a_long_computation_shows_progress_and_can_be_interrupted(scratch):
    page = scratch(
        "import gilab, sympy\ngilab.wang(sympy.randMatrix(120, 120, 10**30, 10**31, seed=1))", wait=False
    )
    expect(page.locator(".widget-label", has_text="of 120")).to_be_visible()
    page.locator(".jp-NotebookPanel-toolbar [data-command='notebook:interrupt-kernel']").click()
    expect(page.locator(".jp-OutputArea")).to_contain_text("KeyboardInterrupt")
    expect(page.locator(".widget-label")).to_have_count(0)


def test_the_proof_stepper_and_a_scene(scratch):
    page = scratch("import gilab.figures\ngilab.prove_equivalence()", "gilab.figures.why_p()")
    proof, scene = page.locator(".gilab-of-steps"), page.locator(".gilab-of-scene")
    press(proof, "Last")
    expect(proof).to_contain_text("Line 20 of 20")
    typeset(page, proof)
    handle = scene.locator("svg [tabindex]").first
    before = scene.text_content()
    press(scene, "Reset")
    page.keyboard.press("Tab")  # to Present
    page.keyboard.press("Tab")
    page.keyboard.press("ArrowDown")
    expect(scene).not_to_have_text(before)
    expect(handle).to_be_focused()  # JupyterLab would take this key to the next cell
    press(scene, "Reset")
    expect(scene).to_have_text(before)


def test_after_a_drag_in_present_the_arrows_step(scratch):
    page = scratch("import gilab.figures\ngilab.figures.split_column()")
    scene = page.locator(".gilab")
    press(scene, "Present")
    expect(scene).to_be_focused()

    def places():
        return scene.locator(".gilab-handle").evaluate_all("all => all.map(e => e.getAttribute('transform'))")

    page.wait_for_timeout(500)  # for the picture to settle on the full screen
    start = places()
    page.keyboard.press("ArrowRight")
    first_stop = places()
    page.keyboard.press("ArrowLeft")
    assert places() == start != first_stop
    scene.locator(".gilab-handle").first.hover()
    page.mouse.down()
    page.mouse.move(500, 250, steps=3)
    page.mouse.up()
    assert places() not in (start, first_stop)
    page.keyboard.press("ArrowRight")
    assert places() == first_stop
    press(scene, "Leave")
    expect(scene.get_by_role("button", name="Present")).to_be_focused()


def test_each_key_of_present_steps(scratch):
    page = scratch("import gilab.examples\ngilab.wang(*gilab.examples.blackboard()).show(3, mode='lines')")
    stepper = page.locator(".gilab")
    slider = stepper.get_by_role("slider")
    start = int(slider.input_value())
    press(stepper, "Present")
    expect(stepper).to_be_focused()
    keys = ["PageDown", "ArrowRight", "ArrowDown", "Space", "PageUp", "ArrowLeft", "ArrowUp"]
    for key, moved in zip(keys, [1, 2, 3, 4, 3, 2, 1], strict=True):
        page.keyboard.press(key)
        expect(slider).to_have_value(str(start + moved))
    page.keyboard.press("Escape")
    expect(stepper.get_by_role("button", name="Present")).to_be_focused()


def test_the_table_of_progress_leads_to_the_next_exercise(lab):
    with lab.open(lab.write("import gilab\ngilab.progress()")) as page:
        page.locator(".jp-OutputArea tr", has_text="04_wang").get_by_role("link").click()
        expect(page.locator(".lm-TabBar-tab.jp-mod-current")).to_contain_text("04_wang")
        expect(page.locator(".jp-Cell.jp-mod-active:visible")).to_contain_text("Exercise 1 (by hand)")
        page.wait_for_function(IDLE)
