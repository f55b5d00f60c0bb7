"""JupyterLite in Chromium, under a sub-path, with every request for another host refused."""

import io
import json
import re
import shutil
import threading
from zipfile import ZipFile

import built
import nbformat
import openpyxl
import pytest
import scipy.io
from playwright.sync_api import expect

from tools.lab import press
from tools.lite import build, driver, runtime
from tools.lite.driver import command, wait_for_python

WAIT = {"timeout": driver.PATIENCE}
LESSON = "01_no_inverse.ipynb"
CHANGE_WHILE_SAVING = """async () => {
    const { context } = jupyterapp.shell.currentWidget, contents = jupyterapp.serviceManager.contents;
    const save = contents.save;
    contents.save = (...given) => {
        contents.save = save;
        context.model.sharedModel.addCell({cell_type: 'markdown', source: 'A late note'});
        return save(...given);
    };
    await context.save();
}"""
STORED = "path => jupyterapp.serviceManager.contents.get(path, {content: true}).then(JSON.stringify)"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return built.site(tmp_path_factory)


@pytest.fixture
def host(site):
    with driver.host(site) as server:
        yield server
    assert server.refused == []


@pytest.fixture
def page(host, browser):
    with host.visitor(browser) as context:
        page = context.new_page()
        page.on("dialog", lambda dialog: dialog.accept())  # "Leave site?"
        yield page


def downloaded(host, package):
    return any(f"/{package}-" in name for name, _ in host.sent)


def cell(page, text):
    return page.locator(".jp-CodeCell", has=page.locator(".cm-content", has_text=text)).first


def run(page, code_cell, source):
    """Type over a cell, and run it."""
    code_cell.locator(".cm-content").click()
    page.keyboard.press("ControlOrMeta+a")
    page.keyboard.insert_text(source)
    page.keyboard.press("Control+Enter")
    return code_cell.locator(".jp-OutputArea")


def wait_until_saved(page, path, text):
    for _ in range(driver.PATIENCE // 500):
        if text in page.evaluate(STORED, path):
            return
        page.wait_for_timeout(500)
    pytest.fail(f"{path} was not saved by itself")


def test_a_learner_follows_the_link_works_and_comes_back(host, page):
    page.goto(host.address + "notebooks/00_start_here.html")
    page.get_by_role("link", name="Answer it").first.click()
    expect(page.locator(".gilab-notice")).to_contain_text("Starting Python", **WAIT)
    wait_for_python(page)
    expect(page.get_by_role("heading", name="Exercise").first).to_be_in_viewport(**WAIT)

    command(page, "notebook:run-all-cells")
    stepper = page.locator(".gilab-of-steps").first
    press(stepper, "Last")
    expect(stepper).to_contain_text("Column 4 of 4", **WAIT)
    assert page.locator("[data-mime-type='application/vnd.jupyter.stderr']").count() == 0
    assert not downloaded(host, "numpy") and not downloaded(host, "openpyxl")

    exercise = cell(page, "read-the-stepper")
    answer = 'from gilab import check\ncheck("read-the-stepper", "{}")'
    expect(run(page, exercise, answer.format("5/7"))).to_contain_text("✗", **WAIT)
    expect(run(page, exercise, answer.format("1/6"))).to_contain_text("✓", **WAIT)
    page.get_by_title("Interrupt the kernel").first.click()
    expect(page.locator(".gilab-notice")).to_contain_text("cannot be interrupted", **WAIT)

    page.evaluate(CHANGE_WHILE_SAVING)
    page.wait_for_function("() => !jupyterapp.shell.currentWidget.context.model.dirty")
    assert "A late note" in page.evaluate(STORED, "00_start_here.ipynb")
    page.reload()
    expect(exercise.locator(".cm-content")).to_contain_text('"1/6"', **WAIT)
    expect(exercise.locator(".jp-OutputArea")).to_contain_text("✓", **WAIT)
    expect(page.locator(".jp-OutputArea .gilab-steps").first).to_be_attached(**WAIT)
    expect(page.locator(".jp-OutputArea img").first).to_be_attached(**WAIT)
    assert not re.search("Loading widget|model not found", page.locator(".jp-Notebook").first.text_content())


def test_on_a_tablet_a_figure_drags_and_the_notation_opens(host, browser):
    with host.visitor(browser, viewport={"width": 820, "height": 1180}, has_touch=True) as context:
        page = context.new_page()
        page.goto(host.address + "notebooks/" + LESSON.replace(".ipynb", ".html"))
        page.get_by_role("link", name="Open this notebook").tap()
        wait_for_python(page)
        command(page, "notebook:run-all-cells")
        scene = page.locator(".gilab-of-scene", has=page.locator(".gilab-handle")).first
        scene.scroll_into_view_if_needed()
        handle = scene.locator(".gilab-handle").first
        handle.hover()
        before, box = scene.text_content(), handle.bounding_box()
        page.mouse.down()
        page.mouse.move(box["x"] + 70, box["y"] + 70, steps=4)
        page.mouse.up()
        expect(scene).not_to_have_text(before, **WAIT)
        assert page.locator("[data-mime-type='application/vnd.jupyter.stderr']").count() == 0
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")

        with context.expect_page() as opened:
            page.get_by_role("link", name="Notation").last.click()
        expect(opened.value.locator("article table mjx-container").first).to_be_visible(**WAIT)


def test_the_playground_fetches_what_a_file_needs_or_says_that_it_cannot(host, page):
    workbook, xlsx, mat = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    workbook.active.append([17, 19])
    workbook.save(xlsx)
    scipy.io.savemat(mat, {"A": [[1.0, 2.0]]})
    page.goto(host.address + build.link("playground.ipynb"))
    wait_for_python(page)
    command(page, "notebook:run-all-cells")
    field = page.locator(".gilab-field").first
    for name, file, reply in (("A.mat", mat, "save it as CSV"), ("A.xlsx", xlsx, "Read 1×2")):
        with page.expect_file_chooser() as chooser:
            field.get_by_role("button").click()
        chooser.value.set_files(
            {"name": name, "mimeType": "application/octet-stream", "buffer": file.getvalue()}
        )
        expect(field).to_contain_text(reply, **WAIT)
    expect(page.get_by_role("button", name="Clear the example’s weights")).to_be_visible(**WAIT)
    output = run(page, page.locator(".jp-CodeCell").first, "import gilab\ntype(gilab.pinv([[0.5, 1.5]]))")
    expect(output).to_contain_text("numpy.ndarray", **WAIT)


def test_one_python_starts_before_the_lesson_arrives_and_sees_the_files(host, page, monkeypatch):
    python_is_asked_for, in_time, send = threading.Event(), [], driver.Handler.copyfile

    def hold_back_the_lesson(handler, *files):
        if handler.path.endswith("pyodide.asm.wasm"):
            python_is_asked_for.set()
        elif handler.path.endswith(f"files/{LESSON}"):
            in_time.append(python_is_asked_for.wait(60))
        send(handler, *files)

    monkeypatch.setattr(driver.Handler, "copyfile", hold_back_the_lesson)
    page.goto(host.address + build.link(LESSON))
    wait_for_python(page)
    assert in_time[0]
    assert len(page.workers) == 1
    output = run(page, page.locator(".jp-CodeCell").first, "import os\nos.listdir()")
    expect(output).to_contain_text("notation.md", **WAIT)


def test_a_folded_formula_is_typeset_when_it_is_unfolded(host, page):
    page.goto(host.address + build.link("00_start_here.ipynb"))
    still = page.locator(".jp-OutputArea").first
    expect(still.locator("mjx-container").first).to_be_visible(**WAIT)
    fold = still.locator("details").first
    assert fold.locator("mjx-container").count() == 0
    fold.locator("summary").first.click()
    expect(fold.locator("mjx-container").first).to_be_visible(**WAIT)
    assert "$" not in fold.inner_text()


def publish_anew(lite, lessons):
    """Change gilab's wheel and some lessons, as a later build would, with no new version number."""
    python = lite / build.PYTHON
    wheel = next(python.glob("gilab-*.whl"))
    with ZipFile(wheel, "a") as archive:
        archive.writestr("gilab/news.py", "TEXT = 'the second build'")
    old = runtime.fingerprint(python / runtime.LOCK)[:8]
    wheel.rename(python / re.sub(r"-0\w{8}-", "-0new-", wheel.name))
    runtime.write_lock(python)
    settings = lite / "jupyter-lite.json"
    new = runtime.fingerprint(python / runtime.LOCK)[:8]
    settings.write_text(settings.read_text("utf-8").replace(old, new), "utf-8")
    for path in (lite / "files" / name for name in lessons):
        notebook = nbformat.read(path, as_version=4)
        notebook.cells[0].source += "\n\nA new edition"
        path.write_text(json.dumps(notebook), "utf-8")


def test_a_new_site_replaces_gilab_and_the_lessons_that_were_only_read(site, host, page, tmp_path):
    host.folder, worked_on = tmp_path, "refresher.ipynb"
    shutil.copytree(site / "lite", tmp_path / "lite")
    page.goto(host.address + build.link(LESSON))
    page.wait_for_function("() => window.jupyterapp?.shell.currentWidget?.context?.isReady")
    page.evaluate("() => jupyterapp.shell.currentWidget.context.save()")
    page.goto(host.address + build.link(worked_on))
    wait_for_python(page)
    run(page, page.locator(".jp-CodeCell").first, "import gilab.news  # my work\ngilab.news.TEXT")
    wait_until_saved(page, worked_on, "my work")

    publish_anew(tmp_path / "lite", [LESSON, worked_on])
    page.goto(host.address)  # and then back, as a reload would bypass part of the cache
    page.goto(host.address + build.link(worked_on))
    wait_for_python(page)
    mine = cell(page, "my work")
    mine.locator(".cm-content").press("Control+Enter")
    expect(mine.locator(".jp-OutputArea")).to_contain_text("the second build", **WAIT)
    assert "A new edition" in page.evaluate(STORED, LESSON)
    assert "A new edition" not in page.evaluate(STORED, worked_on)
