"""A lesson that was run and saved, and is opened again with a new server."""

import copy

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook, new_output
from playwright.sync_api import expect

from gilab.jupyter import MARK, WIDGET_VIEW
from gilab.jupyter.saving import keep_stills
from tools import lab as driver
from tools.refresh import NOTEBOOKS

expect.set_options(timeout=30_000)
LESSON = "00_start_here.ipynb"
VIEW = {WIDGET_VIEW: {"model_id": "0123", "version_major": 2, "version_minor": 0}}
PROVED = "✓ Without (1), all 3 lines are proved."
RELEASED = {  # as gilab 1.0.0 wrote them, with no mark
    "stepper": {"text/markdown": '**Wang.**\n\n<div class="gilab-steps">\n</div>', "text/plain": "Wang"},
    "figure": {"image/png": "AAAA", "text/plain": "A figure"},
    "empty playground": {"text/markdown": "*Run this cell to get the form. …*", "text/plain": "The playground"},
    "proof with no line": {"text/markdown": f"**Lemma.** {PROVED}", "text/plain": f"Lemma. {PROVED}"},
}
FOREIGN = [
    {"text/plain": "IntSlider(value=0)"},
    {"image/png": "AAAA", "text/plain": "Canvas()"},
    {"text/markdown": "**Mine.**", "text/plain": "Mine."},
    {"text/plain": ""},
    {},
]


def live(still, metadata=None):
    return new_output("display_data", VIEW | still, metadata=metadata or {})


def holding(*outputs, source="import gilab"):
    return new_notebook(cells=[new_code_cell(source, outputs=list(outputs))])


def shown(notebook):
    return [output["data"] for output in notebook["cells"][0]["outputs"]]


def command(page, name):
    page.evaluate("name => jupyterapp.commands.execute(name).then(() => null)", name)


@pytest.mark.parametrize("still", RELEASED.values(), ids=RELEASED)
def test_an_unmarked_output_is_known_by_its_content(still):
    in_lines = {kind: text.splitlines(keepends=True) for kind, text in still.items()}
    notebook = holding(live(still), live(in_lines))
    keep_stills(notebook)
    assert shown(notebook) == [still, in_lines]


def test_a_progress_bar_leaves_nothing():
    notebook = holding(live({"text/plain": ""}, MARK))
    keep_stills(notebook)
    assert shown(notebook) == []


def test_what_is_not_gilabs_stays():
    ours = holding(*map(live, FOREIGN), new_output("display_data", {"text/plain": ""}), new_output("stream"))
    for notebook in (ours, holding(live(RELEASED["figure"]), source="import other")):
        before = copy.deepcopy(notebook)
        keep_stills(notebook)
        assert notebook == before


def test_the_first_and_second_day(browser, tmp_path):
    lesson = nbformat.read(NOTEBOOKS / LESSON, as_version=4)
    lesson.cells += map(new_code_cell, ["figures.closest_point()", "import ipywidgets\nipywidgets.IntSlider()"])
    nbformat.write(lesson, tmp_path / LESSON)
    exercise = next(i for i, cell in enumerate(lesson.cells) if 'check("read-the-stepper"' in cell.source)
    answer = lesson.cells[exercise].source.replace("...", '"1/6"')

    with driver.lab(browser, tmp_path, newcomer=True) as lab, lab.open(LESSON, run=False) as page:
        page.evaluate("i => jupyterapp.shell.currentWidget.content.scrollToItem(i)", exercise)
        editor = page.locator(".jp-CodeCell .cm-content", has_text='check("read-the-stepper"')
        editor.press("ControlOrMeta+a")
        page.keyboard.insert_text(answer)
        command(page, "notebook:run-all-cells")
        page.evaluate("() => jupyterapp.shell.currentWidget.content.scrollToItem(0)")
        stepper = page.locator(".gilab").first
        for button, k in (("Last", 4), ("Back", 3)):  # the stepper outlives a save, and a second one
            command(page, "docmanager:save")
            driver.press(stepper, button)
            expect(stepper).to_contain_text(f"Column {k} of 4")
        assert page.locator(".Toastify__toast, .jp-Dialog").all_inner_texts() == []
    assert not list(tmp_path.rglob("*.jupyterlab-settings"))
    saved = nbformat.read(tmp_path / LESSON, as_version=4)
    views = [
        o.data for cell in saved.cells for o in cell.get("outputs", []) if WIDGET_VIEW in o.get("data", {})
    ]
    assert [view["text/plain"] for view in views] == ["IntSlider(value=0)"]

    with driver.lab(browser, tmp_path) as lab, lab.open(LESSON, run=False) as page:
        cells = page.locator(".jp-Notebook .jp-Cell")
        expect(cells.last).to_contain_text("model not found")  # the learner's own slider, in a trusted notebook
        expect(page.locator(".jp-OutputArea", has_text="model not found")).to_have_count(1)
        expect(
            page.locator(".jp-OutputArea").first.locator("table mjx-container:visible").first
        ).to_be_visible()
        assert page.locator("mjx-merror").count() == 0
        figure = cells.nth(len(lesson.cells) - 2).locator(".jp-OutputArea img")
        expect(figure).to_be_visible()
        assert figure.evaluate("image => image.decode().then(() => image.naturalWidth)") > 100
        expect(cells.nth(exercise).locator(".cm-content")).to_contain_text('"1/6"')
        expect(cells.nth(exercise).locator(".jp-OutputArea")).to_contain_text("✓")


def test_plain_jupyterlab_saves_and_opens_stills(tmp_path):
    config = tmp_path / ".home" / ".jupyter" / "jupyter_server_config.py"
    config.parent.mkdir(parents=True)
    config.write_text(
        "c.ContentsManager.pre_save_hook = lambda model, **_: model['content']['metadata'].update(mine=1)"
    )
    still, old, foreign = {"text/markdown": "$x$", "text/plain": "x"}, RELEASED["stepper"], FOREIGN[0]
    notebook = holding(live(still, MARK), live(old), live(foreign))
    healed = [still, old, VIEW | foreign]
    nbformat.write(notebook, tmp_path / "old.ipynb")
    before = (tmp_path / "old.ipynb").read_bytes()

    with driver.lab(None, tmp_path, plain=True) as lab:

        def save(name):
            lab.api("PUT", f"contents/{name}", {"type": "notebook", "content": notebook})

        def trusted(name):
            return lab.api("GET", f"contents/{name}")["content"]["cells"][0]["metadata"]["trusted"]

        assert shown(lab.api("GET", "contents/old.ipynb")["content"]) == healed
        assert (tmp_path / "old.ipynb").read_bytes() == before

        save("untrusted.ipynb")
        assert not trusted("untrusted.ipynb")
        notebook.cells[0].metadata.trusted = True
        save("new.ipynb")
        saved = nbformat.read(tmp_path / "new.ipynb", as_version=4)
        assert shown(saved) == healed and saved.metadata.mine and trusted("new.ipynb")

        notebook.cells[0].outputs[1].data["text/markdown"] = 7
        save("malformed.ipynb")
        assert lab.api("GET", "contents/malformed.ipynb")["content"]["cells"]
