"""JupyterLite in Chromium, under a sub-path, with every request for another host refused."""

import base64
import io
import json
import lzma
import re
import shutil
from zipfile import ZipFile

import built
import nbformat
import openpyxl
import pytest
import scipy.io
from playwright.sync_api import expect

from tools.lab import choose, from_menu, press
from tools.lite import build, driver, runtime
from tools.lite.driver import command, wait_for_python
from tools.refresh import NOTEBOOKS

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
SAVED = "() => !jupyterapp.shell.currentWidget.context.model.dirty"
STOP_LONG_TIMERS = """() => {
    const later = setTimeout;
    window.setTimeout = (action, delay, ...rest) => later(action, delay > 1000 ? 1e9 : delay, ...rest);
}"""
TYPESET = """() => [...document.querySelectorAll('.jp-MarkdownCell')].every(
    cell => cell.querySelector('.jp-RenderedMarkdown')?.textContent.match(/^[^$]+$/))"""
STICKING_OUT = """form => [form, ...form.querySelectorAll('.jupyter-widgets, select, textarea, button')]
    .filter(x => x.checkVisibility() && x.getBoundingClientRect().right > innerWidth).map(x => x.className)"""
RESTORE = """({name, version, stores}) => new Promise((resolve, reject) => {
    const request = indexedDB.open(name, version);
    request.onupgradeneeded = () => {
        for (const [store, records] of Object.entries(stores)) {
            const made = request.result.createObjectStore(store);
            for (const [key, value] of Object.entries(records)) made.put(value, key);
        }
    };
    request.onsuccess = () => resolve(request.result.close());
    request.onerror = () => reject(request.error);
})"""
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


def give_file(button, name, content):
    with button.page.expect_file_chooser() as chooser:
        button.click()
    chooser.value.set_files({"name": name, "mimeType": "application/octet-stream", "buffer": content})


def upload(host, page, name, content, replace=False):
    page.goto(host.address + "lite/tree/index.html")
    page.locator(".jp-DirListing-item", has_text=LESSON).wait_for()
    give_file(page.get_by_text("Upload", exact=True), name, content)
    if replace:
        page.get_by_role("button", name="Overwrite").click()
    row = page.locator(".jp-DirListing-item", has_text=name)
    expect(row.locator(".jp-DirListing-itemModified")).to_have_text(
        re.compile(r"now|\bs(ec\w*)?\b|\ds"), **WAIT
    )


def withhold(monkeypatch, name):
    """Have the site hang up when it is asked for a file."""
    send = driver.Handler.do_GET
    monkeypatch.setattr(driver.Handler, "do_GET", lambda x: None if name in x.path else send(x))


def work_in(notebook):
    return [(cell.source, cell.get("outputs")) for cell in notebook.cells]


def test_a_learner_follows_the_link_works_and_comes_back(host, page):
    page.goto(host.address + "notebooks/00_start_here.html")
    page.get_by_role("link", name="Answer it").first.click()
    expect(page.locator(".gilab-notice")).to_contain_text("Starting Python", **WAIT)
    wait_for_python(page)
    expect(page.get_by_role("heading", name="Exercise 1").first).to_be_in_viewport(**WAIT)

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
    wait_until_saved(page, "00_start_here.ipynb", "✓ Right")
    table = run(page, cell(page, "progress()"), "from gilab import progress\nprogress()")
    expect(table.locator("tr", has_text="00_start_here")).to_contain_text("1 of 1", **WAIT)
    expect(table.locator("tr", has_text="02_greville")).to_contain_text("0 of 7")
    page.get_by_title("Interrupt the kernel").first.click()
    expect(page.locator(".gilab-notice")).to_contain_text("cannot be interrupted", **WAIT)

    page.evaluate(CHANGE_WHILE_SAVING)
    page.wait_for_function(SAVED)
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
        give_file(field.get_by_role("button"), name, file.getvalue())
        expect(field).to_contain_text(reply, **WAIT)
    expect(page.get_by_role("button", name="Clear the example’s weights")).to_be_visible(**WAIT)
    output = run(page, page.locator(".jp-CodeCell").first, "import gilab\ntype(gilab.pinv([[0.5, 1.5]]))")
    expect(output).to_contain_text("numpy.ndarray", **WAIT)


def test_the_playground_fits_a_phone_and_shows_what_its_messages_point_to(host, page):
    workbook, xlsx = openpyxl.Workbook(), io.BytesIO()
    workbook.active.append([17, 19])
    workbook.create_sheet("Second").append([2, 3, 5, 7, 11])
    workbook.save(xlsx)
    page.set_viewport_size({"width": 390, "height": 844})
    page.goto(host.address + build.link("playground.ipynb"))
    wait_for_python(page)
    command(page, "notebook:run-all-cells")
    form = page.locator(".gilab-form")
    matrix, weight = form.locator(".gilab-field").first, form.locator(".gilab-field").nth(1)
    sheets, clear = matrix.locator("select"), form.get_by_role("button", name="Clear the example’s weights")
    expect(form.locator(".gilab-of-steps math").first).to_be_visible(**WAIT)
    expect(sheets).to_be_hidden()
    expect(clear).to_be_hidden()
    assert form.evaluate(STICKING_OUT) == []

    give_file(matrix.get_by_role("button"), "A.xlsx", xlsx.getvalue())
    expect(matrix).to_contain_text("Pick one", **WAIT)
    choose(sheets, "Second")
    expect(matrix).to_contain_text("Read 1×5", **WAIT)
    press(form, "Step through")
    expect(form).to_contain_text("does not fit your matrix", **WAIT)
    assert form.evaluate(STICKING_OUT) == []
    clear.click()
    expect(weight.locator("textarea")).to_have_value("", **WAIT)
    expect(form.locator(".gilab-of-steps")).to_contain_text("of 5", **WAIT)
    expect(clear).to_be_hidden()

    with page.context.expect_page() as opened:
        from_menu(page, "File ▸ Course home")
    expect(opened.value).to_have_url(host.address + "index.html", **WAIT)


def test_a_link_lands_on_its_exercise_on_a_slow_machine(host, page):
    processor = page.context.new_cdp_session(page)
    processor.send("Emulation.setCPUThrottlingRate", {"rate": 2})
    page.goto(host.address + build.link("04_wang.ipynb", "2"))
    heading = page.get_by_role("heading", name="Exercise 2")
    expect(heading).to_be_in_viewport(**WAIT)
    page.wait_for_function(TYPESET)
    processor.send("Emulation.setCPUThrottlingRate", {"rate": 1})
    wait_for_python(page)
    assert 0 < heading.bounding_box()["y"] < 240

    page.mouse.move(640, 400)
    page.mouse.wheel(0, -3000)
    expect(heading).not_to_be_in_viewport(**WAIT)
    page.set_viewport_size({"width": 1000, "height": 720})  # which must not pull the learner back
    page.screenshot()  # waits for the new layout
    expect(heading).not_to_be_in_viewport()


def test_work_is_saved_when_a_cell_has_run_without_waiting_for_a_timer(host, page):
    page.goto(host.address + build.link(LESSON))
    wait_for_python(page)
    page.evaluate(STOP_LONG_TIMERS)
    output = run(page, page.locator(".jp-CodeCell").first, "import os\n'notation.md' in os.listdir(), 6 * 7")
    expect(output).to_contain_text("(True, 42)", **WAIT)
    wait_until_saved(page, LESSON, "(True, 42)")
    page.reload()
    expect(output).to_contain_text("(True, 42)", **WAIT)


def test_what_is_typed_in_a_text_file_is_saved(host, page):
    upload(host, page, "A.txt", b"1 2")
    page.goto(host.address + "lite/edit/index.html?path=A.txt")
    page.locator(".cm-content", has_text="1 2").click()
    page.keyboard.type("; 3 4")
    wait_until_saved(page, "A.txt", "1 2; 3 4")


def test_a_lesson_that_is_uploaded_unchanged_opens_and_saves(host, page):
    upload(host, page, "playground.ipynb", (NOTEBOOKS / "playground.ipynb").read_bytes(), replace=True)
    page.goto(host.address + build.link("playground.ipynb"))
    expect(page.locator(".jp-OutputArea mjx-container").first).to_be_visible(**WAIT)
    assert not re.search(r",\s*,|\|", page.locator(".jp-OutputArea").first.inner_text())  # nor a raw table
    wait_for_python(page)
    command(page, "docmanager:save")
    page.wait_for_function(SAVED)
    assert page.locator(".jp-Dialog").count() == 0


def test_work_travels_from_a_laptop_to_the_site_and_back(host, page, lab, tmp_path):
    table = "from IPython.display import Markdown\nMarkdown('| a | b |\\n|--|--|\\n| 1 | 2 |')"
    name = lab.write("print('one\\ntwo')", table, "import gilab\ngilab.wang('1 2; 3 4').show()", "0")
    with lab.open(name) as laptop:
        command(laptop, "docmanager:save")
        laptop.wait_for_function(SAVED)
    written = (lab.folder / name).read_bytes()
    assert json.loads(written)["cells"][0]["outputs"][0]["text"] == ["one\n", "two\n"]
    before = nbformat.reads(written.decode(), as_version=4)

    upload(host, page, name, written)
    page.locator(".jp-DirListing-item", has_text=name).click(button="right")
    with page.expect_download() as unopened:
        page.locator(".lm-Menu-itemLabel").get_by_text("Download", exact=True).click()
    assert nbformat.read(unopened.value.path(), as_version=4) == before

    page.goto(host.address + build.link(name))
    outputs = page.locator(".jp-OutputArea")
    expect(outputs.nth(0)).to_have_text("one two", **WAIT)
    expect(outputs.nth(1).locator("td")).to_have_text(["1", "2"], **WAIT)
    wait_for_python(page)
    expect(run(page, page.locator(".jp-CodeCell").nth(3), "6 * 7")).to_contain_text("42", **WAIT)
    with page.expect_download() as download:
        from_menu(page, "File ▸ Download")
    download.value.save_as(lab.folder / "back.ipynb")
    after = nbformat.read(lab.folder / "back.ipynb", as_version=4)
    nbformat.validate(after)
    assert work_in(after)[:3] == work_in(before)[:3]
    with lab.open("back.ipynb") as laptop:
        expect(laptop.locator(".gilab-of-steps math").first).to_be_visible(**WAIT)
        expect(laptop.locator(".jp-OutputArea").nth(3)).to_contain_text("42", **WAIT)


def test_what_an_earlier_release_kept_in_the_browser_opens_whole(host, browser):
    """The case is the browser's storage after an exercise was answered, and the playground was uploaded."""
    storage = json.loads(lzma.decompress((runtime.ROOT / "tests/cases/browser_ae457c0.xz").read_bytes()))
    with host.visitor(browser) as context:
        page = context.new_page()
        page.goto(host.address + "lite/page.css")  # the site's storage, with no JupyterLite running
        page.evaluate(RESTORE, storage)
        kept = {path: file["content"] for path, file in storage["stores"]["files"].items()}
        lesson = nbformat.reads(json.dumps(kept["00_start_here.ipynb"]), as_version=4)
        uploaded = nbformat.reads(base64.b64decode(kept["mine.ipynb"]).decode(), as_version=4)
        page.on("dialog", lambda dialog: dialog.accept())
        for name, notebook in (("mine.ipynb", uploaded), ("00_start_here.ipynb", lesson)):
            page.goto(host.address + build.link(name))
            page.wait_for_function("() => window.jupyterapp?.shell.currentWidget?.context?.isReady")
            with page.expect_download() as download:  # which saves it first
                from_menu(page, "File ▸ Download")
            assert work_in(nbformat.read(download.value.path(), as_version=4)) == work_in(notebook)
        answer = cell(page, "my answer")
        expect(answer).to_contain_text("✓", **WAIT)
        wait_for_python(page)
        source = 'from gilab import check\ncheck("read-the-stepper", "5/7")'
        answer = page.locator(".jp-CodeCell", has_text="read-the-stepper").first
        expect(run(page, answer, source)).to_contain_text("✗", **WAIT)
        wait_until_saved(page, "00_start_here.ipynb", "5/7")


def test_a_failed_download_of_flint_gets_advice_that_works(host, page, monkeypatch):
    with monkeypatch.context() as patch:
        withhold(patch, "python_flint-")
        page.goto(host.address + build.link(LESSON))
        wait_for_python(page)
        first = page.locator(".jp-CodeCell").first
        output = run(page, first, "import gilab\nprint(gilab.pinv([[3, 4]]).T)")
        expect(output).to_contain_text("flint could not be downloaded. Check your connection", **WAIT)
    first.locator(".cm-content").press("Control+Enter")
    expect(output).to_contain_text("[[3/25, 4/25]]", **WAIT)


def test_the_notice_says_what_could_not_be_loaded(host, page, monkeypatch):
    notice = page.locator(".gilab-notice")
    page.goto(host.address + build.link("missing.ipynb"))
    expect(page.locator(".jp-Dialog")).to_contain_text("File Load Error", **WAIT)
    expect(notice).to_contain_text("This notebook could not be opened", **WAIT)
    withhold(monkeypatch, "pyodide.asm.mjs")
    page.goto(host.address + build.link(LESSON))
    expect(notice).to_contain_text("Python could not be loaded", **WAIT)


def test_each_page_has_its_icon_and_a_link_to_the_site(host, page):
    def check(follow_the_link):
        icon = page.locator("link[rel=icon]").evaluate("link => link.href")
        assert (host.folder / icon.removeprefix(host.address)).is_file()
        with page.context.expect_page() as opened:
            follow_the_link()
        expect(opened.value).to_have_url(host.address + "index.html", **WAIT)
        opened.value.close()

    page.goto(host.address + "lite/tree/index.html")
    page.locator(".jp-DirListing-item", has_text=LESSON).wait_for()
    check(lambda: from_menu(page, "File ▸ Course home"))
    page.goto(host.address + build.link("playground.ipynb"))
    wait_for_python(page)  # Jupyter would change the icon with the kernel's state
    check(lambda: press(page, "Course home"))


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
