"""Real JupyterLab in Chromium, at 1280×720."""

import re

import pytest
from playwright.sync_api import expect

from tools.lab import press
from tools.refresh import NOTEBOOKS

expect.set_options(timeout=30_000)
SIDEWAYS = (
    "e => [e, ...e.querySelectorAll('[class^=gilab-]')].filter(x => x.clientWidth && "
    "x.scrollWidth > x.clientWidth + 2).map(x => x.className)"
)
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
        stepper.get_by_role("slider").press("ArrowRight")
        expect(heading).to_contain_text("Column 4 of 4")
        expect(stepper.get_by_text("✓ exactly equal", exact=True)).to_have_count(7)

        assert "mfrac" in typeset(page, table.locator("[data-key=d]"))
        stepper.get_by_label("Decimals").check()
        expect(table.locator("[data-key=d] mfrac")).to_have_count(0)
        stepper.get_by_label("Working").check()
        expect(stepper.locator(".gilab-working").first).to_be_visible()
        size = heading.bounding_box()["height"]
        stepper.get_by_label("Large").check()
        assert heading.bounding_box()["height"] > 1.3 * size

        stepper.locator("select").select_option("Line by line")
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


def test_your_turn(scratch):
    page = scratch("import gilab.examples\ngilab.wang(*gilab.examples.blackboard()).show(3, mode='your turn')")
    stepper = page.locator(".gilab")
    reply, box = stepper.get_by_role("status"), stepper.locator("input[type=text]")

    def answer(text, response, next_line=None):
        box.fill(text)
        box.press("Enter") if next_line == "branch" else press(stepper, "Check")
        expect(reply).to_contain_text(response)
        if next_line:
            expect(stepper.locator(".gilab-question")).to_have_attribute("data-ask", next_line)
        else:
            expect(box).to_have_value(text)

    answer("0; -1; 1", "That is the leftover c")
    answer("1/3; 1/3", "Right", "c")
    expect(box).to_be_focused()
    answer("0; -1; 1", "Right", "branch")
    press(stepper, "Dependent")
    expect(reply).to_contain_text("Look again")
    press(stepper, "Independent")
    answer("-4/3; 2/3", "sign")
    answer("1/0", "divides by zero")
    answer("4/3; -2/3", "Right", "b_star")
    press(stepper, "New problem")
    expect(stepper.locator(".gilab-where b")).to_have_text("Column 1 of 4")
    typeset(page, stepper)


def test_the_kernel_supplies_the_steps_of_a_long_run(scratch):
    page = scratch("import gilab, numpy\ngilab.greville(numpy.eye(30, dtype=int) * 3)")
    stepper = page.locator(".gilab")
    for button, k in (("Next", 2), ("Last", 30), ("Back", 29)):
        press(stepper, button)
        expect(stepper.locator(".gilab-where b")).to_contain_text(f"Column {k} of 30")
    stepper.get_by_label("Decimals").check()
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


def test_the_playground(lab, tmp_path):
    with lab.open("playground.ipynb") as page:
        form = page.locator(".gilab-form")
        A, M, N = (form.locator(".gilab-field").nth(i) for i in range(3))
        heading = form.locator(".gilab-where b")
        expect(heading).to_contain_text("Column 1 of 4")

        A.locator("textarea").fill("1 2 x\n3 <b>4")
        press(form, "Step through")
        expect(A.locator(".gilab-alert")).to_contain_text("row 2 has 2 entries")
        expect(A.locator("textarea")).to_have_value("1 2 x\n3 <b>4")
        expect(heading).to_have_count(0)

        A.locator("textarea").fill("[1 2 x; 3 6 1]")
        M.locator("textarea").fill("")
        press(form, "Step through")
        expect(N.locator(".gilab-alert")).to_contain_text("This weight is the example’s")
        press(form, "Clear the example’s weights")
        expect(N.locator("textarea")).to_have_value("")
        expect(heading).to_contain_text("Column 1 of 3")
        N.locator("textarea").fill("1 0; 0 1")
        press(form, "Step through")
        expect(N.locator(".gilab-alert")).to_contain_text("must be 3×3, not 2×2")
        expect(A.locator(".gilab-alert")).to_have_count(0)

        (tmp_path / "N.csv").write_text("one;two;three\n1,5;0;1\n0;1;0\n1;0;2\n", "utf-16")
        with page.expect_file_chooser() as chooser:
            N.locator(".widget-upload").click()
        chooser.value.set_files(tmp_path / "N.csv")
        expect(N.locator("textarea")).to_have_value("3/2 0 1\n0 1 0\n1 0 2")
        expect(N).to_contain_text("Skipped line 1")
        for size, said in ((11 * 2**20, "is too large to upload"), (10**7, "large.csv: the number of lines")):
            (tmp_path / "large.csv").write_bytes(b"1 2\n" * (size // 4))
            with page.expect_file_chooser() as chooser:
                N.locator(".widget-upload").click()
            chooser.value.set_files(tmp_path / "large.csv")
            expect(N.locator(".gilab-alert")).to_contain_text(said)
        expect(N.locator("textarea")).to_have_value("3/2 0 1\n0 1 0\n1 0 2")
        form.get_by_label("Algorithm").select_option("LM")
        expect(heading).to_contain_text("Column 1 of 3")
        press(form, "Last")
        expect(heading).to_contain_text("Column 3 of 3: independent")
        typeset(page, form.locator(".gilab"))

        form.get_by_label("Arithmetic").select_option("float")
        expect(A.locator(".gilab-alert")).to_contain_text("row 1, column 3: x has no numerical value")
        form.get_by_label("Example").select_option("Example 4.1")
        expect(heading).to_contain_text("Column 1 of 10")
        form.get_by_label("Example").select_option("Your own")
        expect(A.locator("textarea")).to_have_value("[1 2 x; 3 6 1]")


def test_a_long_computation_shows_progress_and_can_be_interrupted(scratch):
    page = scratch(
        "import gilab, sympy\ngilab.wang(sympy.randMatrix(120, 120, 10**30, 10**31, seed=1))", wait=False
    )
    expect(page.locator(".widget-label", has_text="of 120")).to_be_visible()
    page.evaluate("() => jupyterapp.commands.execute('notebook:interrupt-kernel')")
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
    handle.press("ArrowDown")
    expect(scene).not_to_have_text(before)
    expect(handle).to_be_focused()  # JupyterLab would take this key to the next cell
