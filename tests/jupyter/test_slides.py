"""A lesson as a deck in JupyterLab, worked by the keys and menus that docs/teaching.md names."""

import re
import shutil
from contextlib import contextmanager

import nbformat
import pytest
from playwright.sync_api import expect

from tools import lab as driver
from tools.lab import from_menu, press
from tools.refresh import METADATA, NOTEBOOKS

LESSON = "04_wang.ipynb"
CELLS = nbformat.read(NOTEBOOKS / LESSON, 4).cells
SHOWN = [i for i, cell in enumerate(CELLS) if cell.metadata.slideshow.slide_type not in ("notes", "skip")]
DESCRIBE = """async () => {
    for (let i = 0; i < 3; i++) await new Promise(requestAnimationFrame);
    const cell = document.querySelector('.jp-Notebook .jp-Cell.jp-mod-active');
    const { top, bottom, right } = cell.getBoundingClientRect();
    const sizes = [...cell.querySelectorAll('p, li, td, .gilab-row, .gilab-scene, .cm-line')]
        .filter((e) => e.checkVisibility()).map((e) => parseFloat(getComputedStyle(e).fontSize));
    return {
        index: +cell.dataset.windowedListIndex, text: cell.innerText, top, bottom, size: Math.min(99, ...sizes),
        cut: [...cell.querySelectorAll('mjx-container[display] > mjx-math, table, .cm-line, .gilab math')]
            .some((e) => e.getBoundingClientRect().right > right + 1),
        folded: cell.querySelectorAll('.jp-MarkdownOutput details:not([open])').length,
    };
}"""


@pytest.fixture(scope="module")
def newcomer(browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("slides")
    shutil.copy(NOTEBOOKS / LESSON, folder)
    with driver.lab(browser, folder, newcomer=True) as started:
        yield started


@contextmanager
def deck(lab, name):
    with lab.open(name, run=False) as page:
        from_menu(page, "Run ▸ Run All Cells")
        page.wait_for_function(
            """() => [...jupyterapp.shell.currentWidget.model.cells]
                .every((c) => c.type !== 'code' || c.executionState === 'idle' && c.executionCount)"""
        )
        title = page.locator(".jp-Notebook h1")
        page.mouse.move(700, 400)
        page.mouse.wheel(0, -100_000)
        title.click()
        page.locator(".jp-NotebookPanel-toolbar [data-command='deck:toggle']").click()
        expect(page.locator(".jp-Deck")).to_be_visible()
        try:
            yield page
        finally:  # JupyterLab would open the next test's notebook as a deck
            with page.expect_response(re.compile("api/settings/jupyterlab-slideshow"), timeout=10_000):
                page.keyboard.press("Escape")
        expect(page.locator(".jp-Deck")).to_have_count(0)
        expect(page.get_by_role("menuitem", name="Run", exact=True)).to_be_visible()


def after(page, key):
    page.keyboard.press(key)
    return page.evaluate(DESCRIBE)


def small_deck(lab, *cells):
    made = []
    for kind, source in [("slide", "# Title"), *cells]:
        new = nbformat.v4.new_code_cell if source.startswith("import") else nbformat.v4.new_markdown_cell
        made.append(new(source, metadata={"slideshow": {"slide_type": kind}}))
    name = lab.write()
    nbformat.write(nbformat.v4.new_notebook(cells=made, metadata=METADATA), lab.folder / name)
    return deck(lab, name)


def test_a_clicker_shows_all_of_a_lesson_in_large_type(newcomer):
    with deck(newcomer, LESSON) as page:
        page.locator(".gilab").first.wait_for(state="attached")
        stops = [page.evaluate(DESCRIBE)]
        while stops[-1]["index"] != SHOWN[-1] or stops[-1] != stops[-2]:
            stops.append(after(page, "PageDown"))
            assert len(stops) < 200
        assert list(dict.fromkeys(stop["index"] for stop in stops)) == SHOWN
        for index in SHOWN:
            own = [stop for stop in stops if stop["index"] == index]
            assert min(stop["size"] for stop in own) >= 20 and not any(stop["cut"] for stop in own), index
            assert own[0]["top"] > -10 and own[-1]["bottom"] < 730 and not own[-1]["folded"], index
            if CELLS[index].cell_type == "markdown":
                assert min(stop["size"] for stop in own) >= 28, index
                assert own[0]["folded"] == CELLS[index].source.count("<details>")
            elif CELLS[index].source.startswith("figures."):
                assert all(stop["top"] > -10 and stop["bottom"] < 730 for stop in own), index


def test_no_lessons_formula_is_too_wide_for_a_slide(newcomer):
    sources = [
        cell.source
        for path in sorted(NOTEBOOKS.glob("0[0-7]*.ipynb"))
        for cell in nbformat.read(path, 4).cells
        if "$$" in cell.source and cell.metadata.slideshow.slide_type not in ("notes", "skip")
    ]
    cells = [("skip", "import gilab; gilab.wang('1 2').show()"), *(("slide", source) for source in sources)]
    with small_deck(newcomer, *cells) as page:
        cut = []
        for source in sources:
            page.keyboard.press("Space")
            expect(page.locator(".jp-Cell.jp-mod-active mjx-container[display]").first).to_be_attached()
            stop = page.evaluate(DESCRIBE)
            assert stop["size"] >= 23
            if stop["cut"]:
                cut.append(source[:60])
        assert sources and cut == []


def test_each_key_does_what_the_manual_says(newcomer):
    cells = [
        ("slide", "import gilab; gilab.wang('1 0 0').show(1)"),
        ("notes", "Unseen"),
        ("subslide", "Why?\n\n<details><summary>Answer</summary>\n\nBecause.\n\n</details>"),
        ("slide", "The end"),
    ]
    with small_deck(newcomer, *cells) as page:
        root = page.locator(".gilab")
        root.wait_for(state="attached")

        def place(key):
            stop = after(page, key)
            return stop["index"], "".join(re.findall(r"Column \d|Because", stop["text"])[:1])

        way = [(0, ""), (1, "Column 1"), (1, "Column 2"), (1, "Column 3"), (3, ""), (3, "Because"), (4, "")]
        assert [place("PageDown") for _ in way[1:]] == way[1:]
        assert [place("PageUp") for _ in way[1:]] == way[-2::-1]
        assert [place("Space")[0] for _ in range(3)] == [1, 3, 4]
        assert [place("Shift+Space")[0] for _ in range(2)] == [3, 1]

        press(root, "Next")  # the clicker still works after the pointer has
        assert place("PageDown") == (1, "Column 3")
        press(root, "Present")
        expect(root).to_be_focused()
        for back, on in [("PageUp", "PageDown"), ("ArrowLeft", "ArrowRight"), ("ArrowUp", "ArrowDown")]:
            assert [place(back), place(on)] == [(1, "Column 2"), (1, "Column 3")]
        assert [place("PageUp"), place("Space")] == [(1, "Column 2"), (1, "Column 3")]
        page.keyboard.press("Escape")
        expect(page.locator(".gilab-presenting")).to_have_count(0)
        expect(page.locator(".jp-Deck")).to_be_visible()
        assert place("PageDown") == (3, "")


def test_a_deck_with_nothing_of_gilabs_is_left_alone(newcomer):
    cells = [
        ("slide", "Words"),
        ("skip", "import gilab; gilab.wang('1 2').show()"),
    ]
    with small_deck(newcomer, *cells) as page:
        page.locator(".gilab").wait_for(state="attached")
        assert after(page, "PageDown")["size"] >= 28
        page.keyboard.press("Escape")
        from_menu(page, "Edit ▸ Clear Outputs of All Cells")  # gilab's styles and script stay in the page
        page.locator(".jp-Notebook h1").click()
        page.locator(".jp-NotebookPanel-toolbar [data-command='deck:toggle']").click()
        expect(page.locator(".jp-Deck")).to_be_visible()
        assert after(page, "PageDown")["index"] == 0
        stop = after(page, "Space")
        assert (stop["index"], stop["size"]) == (1, 14)
