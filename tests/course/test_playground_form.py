"""The playground's form, worked with keys and clicks in real JupyterLab."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

from tools.lab import choose, press, retype

expect.set_options(timeout=30_000)


class Form:
    def __init__(self, page):
        self.page, self.root = page, page.locator(".gilab-form")
        self.A, self.M, self.N = (self.root.locator(".gilab-field").nth(i) for i in range(3))
        self.heading = self.root.locator(".gilab-where b")

    def type(self, field, text):
        retype(field.locator("textarea"), text)

    def choose(self, menu, option):
        choose(self.root.get_by_label(menu), option.replace(" ", "\xa0"))  # as ipywidgets writes a space

    def upload(self, field, path):
        with self.page.expect_file_chooser() as chooser:
            press(field, "File…")
        chooser.value.set_files(path)


@pytest.fixture(scope="module")
def page(lab):
    with lab.open("playground.ipynb") as page:
        yield page


@pytest.fixture
def form(page):
    """Freshly run, on the blackboard example."""
    old = page.locator(".gilab-form").element_handle()
    page.locator(".jp-CodeCell .cm-content").first.click()
    page.keyboard.press("Control+Enter")
    old.wait_for_element_state("hidden")
    form = Form(page)
    expect(form.heading).to_contain_text("Column 1 of 4")
    return form


def test_typing_a_matrix_and_its_weights(form):
    A, M, N = form.A, form.M, form.N
    form.type(A, "1 2 x\n3 <b>4")
    expect(form.heading).to_have_count(0)  # those steps were another matrix's
    press(form.root, "Step through")
    expect(A.locator(".gilab-alert")).to_contain_text("row 2 has 2 entries")
    expect(A.locator("textarea")).to_have_value("1 2 x\n3 <b>4")

    form.type(A, "[1 2 x; 3 6 1]")
    form.type(M, "")
    press(form.root, "Step through")
    expect(N.locator(".gilab-alert")).to_contain_text("This weight is the example’s")
    press(form.root, "Clear the example’s weights")
    expect(N.locator("textarea")).to_have_value("")
    expect(form.heading).to_contain_text("Column 1 of 3")
    form.type(N, "1 0; 0 1")
    press(form.root, "Step through")
    expect(N.locator(".gilab-alert")).to_contain_text("must be 3×3, not 2×2")
    expect(A.locator(".gilab-alert")).to_have_count(0)

    form.type(N, "1 2 3")
    form.choose("Algorithm", "LM")
    press(form.root, "Last")
    expect(form.heading).to_contain_text("Column 3 of 3: independent")
    form.choose("Arithmetic", "float")
    expect(form.root).to_contain_text("Press Step through.")
    press(form.root, "Step through")
    expect(A.locator(".gilab-alert")).to_contain_text("x has no numerical value. Use “exact” under Arithmetic.")
    form.choose("Example", "Example 4.1")
    expect(form.heading).to_contain_text("Column 1 of 10")
    form.choose("Example", "Your own")
    expect(A.locator("textarea")).to_have_value("[1 2 x; 3 6 1]")


def test_the_steppers_settings_outlive_step_through_and_the_code_can_be_kept(form):
    page, stepper = form.page, form.root.locator(".gilab")
    form.choose("Algorithm", "Wang")
    expect(stepper.locator("option")).to_have_count(3)
    choose(stepper.locator("select"), "Line by line")
    stepper.get_by_label("Large").click()
    form.type(form.M, "[1, 2, 4]")
    form.type(form.N, "")
    form.type(form.A, "1 2\n2 4\n3 6")
    press(form.root, "Step through")
    expect(form.heading).to_have_text("Column 1 of 2")
    expect(stepper.locator("select")).to_have_value("lines")
    expect(stepper.get_by_label("Large")).to_be_checked()

    form.root.locator(".gilab-code").click()
    page.keyboard.press("ControlOrMeta+c")
    cell = page.locator(".jp-CodeCell").last
    retype(cell.locator(".cm-content"), "")
    page.keyboard.press("ControlOrMeta+v")
    page.keyboard.type(".rank + 1000")
    page.keyboard.press("Control+Enter")
    expect(cell.locator(".jp-OutputArea-output")).to_have_text("1001")


def test_uploading_files(form, tmp_path):
    A, N = form.A, form.N
    random = np.random.default_rng(0)
    np.save(tmp_path / "A.npy", random.normal(size=(4, 2)) @ random.normal(size=(2, 4)))
    form.upload(A, tmp_path / "A.npy")
    expect(A).to_contain_text("Arithmetic is set to float")
    expect(form.heading).to_have_count(0)
    assert "/" not in A.locator("textarea").input_value()
    press(form.root, "Clear the example’s weights")
    press(form.root, "Last")
    expect(form.heading).to_contain_text("rank 2 so far")

    np.save(tmp_path / "single.npy", np.load(tmp_path / "A.npy").astype("float32"))
    form.upload(A, tmp_path / "single.npy")
    expect(A).to_contain_text("Read 4×4 from single.npy")
    press(form.root, "Step through")
    advice = form.root.locator(".gilab .gilab-alert")
    expect(advice).to_contain_text("with Tolerance")
    form.choose("Tolerance", re.search(r"Tolerance (1e-\d+)", advice.inner_text())[1])
    press(form.root, "Step through")
    press(form.root, "Last")
    expect(form.heading).to_contain_text("rank 2 so far")

    expect(A.get_by_label("Which")).to_be_hidden()
    np.savez(tmp_path / "two.npz", first=[[7]], second=[[1, 2], [3, 4]])
    form.upload(A, tmp_path / "two.npz")
    expect(A).to_contain_text("Pick one")
    choose(A.get_by_label("Which"), "second")
    expect(A.locator("textarea")).to_have_value("1 2\n3 4")

    (tmp_path / "N.csv").write_text("one;two\n1,5;0\n0;1\n", "utf-16")
    form.upload(N, tmp_path / "N.csv")
    expect(N.locator("textarea")).to_have_value("1.5 0\n0 1.0")
    expect(N).to_contain_text("Skipped line 1")
    for size, said in ((11 * 2**20, "is too large to upload"), (10**7, "large.csv: the number of lines")):
        (tmp_path / "large.csv").write_bytes(b"1 2\n" * (size // 4))
        form.upload(N, tmp_path / "large.csv")
        expect(N.locator(".gilab-alert")).to_contain_text(said)
    expect(N.locator("textarea")).to_have_value("1.5 0\n0 1.0")


@pytest.mark.parametrize("width", [1024, 390])
def test_the_form_fits_a_small_screen(form, width):
    if width < 600:
        form.page.keyboard.press("ControlOrMeta+b")  # closes the file browser
    form.page.set_viewport_size({"width": width, "height": 768})
    spills = "e => [e, ...e.querySelectorAll('.widget-box')].some(x => x.scrollWidth > x.clientWidth + 1)"
    form.page.wait_for_function(
        "width => document.querySelector('.gilab-form').getBoundingClientRect().right < width", arg=width
    )
    assert not form.root.evaluate(spills)
    for button in form.root.get_by_role("button", name="File…").all():
        button.scroll_into_view_if_needed()
        expect(button).to_be_in_viewport(ratio=1)
    form.page.set_viewport_size({"width": 1280, "height": 720})
