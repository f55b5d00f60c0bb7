import io
import re

import built
import pytest
from matplotlib.image import imread
from playwright.sync_api import expect
from screens import soup

import gilab
from tools.lab import choose, press
from tools.lite import driver
from tools.refresh import NOTEBOOKS
from tools.site import MANUAL

PAGES = [f"notebooks/{path.stem}.html" for path in sorted(NOTEBOOKS.glob("*.*")) if path.name[0] != "."]
NEEDS_A_KERNEL = r"Run All|\w+\+Enter|[Rr]un the cell|No answer yet|New problem|\bcheck\("
RAW_TEX = r"""() => {
    const copy = document.querySelector('article').cloneNode(true);
    copy.querySelectorAll('mjx-container, pre, code, script').forEach(e => e.remove());
    return copy.textContent.match(/.{0,30}(\$|\\[a-zA-Z(\[]).{0,30}/g) || [];
}"""
OPEN_FOLDS = "document.querySelectorAll('article details').forEach(fold => fold.open = true)"
# Scrolled as far as a finger can scroll it, a formula must end on the screen and inside each box around it.
CUT_OFF = """() => [...document.querySelectorAll('article mjx-math')].filter(formula => {
    if (!formula.checkVisibility()) return false;
    const boxes = [];
    for (let box = formula.parentElement; box.tagName !== 'ARTICLE'; box = box.parentElement) {
        const {overflowX} = getComputedStyle(box);
        if (overflowX === 'auto') box.scrollLeft = box.scrollWidth;
        if (overflowX !== 'visible') boxes.push(box);
    }
    const edge = Math.min(innerWidth, ...boxes.map(box => box.getBoundingClientRect().right));
    return formula.getBoundingClientRect().right > edge + 2;
}).map(formula => formula.parentElement.textContent)"""
STRANDED_STOPS = """() => [...document.querySelectorAll('article span.math')].filter(formula => {
    const text = formula.nextSibling;
    if (!formula.checkVisibility() || !/^[.,:;?]/.test(text?.data ?? '')) return false;
    const stop = new Range();
    stop.setStart(text, 0);
    stop.setEnd(text, 1);
    return stop.getBoundingClientRect().left < formula.getBoundingClientRect().right - 2;
}).map(formula => formula.textContent)"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return built.site(tmp_path_factory)


@pytest.fixture
def phone(browser):
    page = browser.new_page(viewport={"width": 390, "height": 800}, offline=True)
    yield page
    page.close()


def assert_formulas_can_be_read(page):
    page.evaluate(OPEN_FOLDS)
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    assert page.evaluate(STRANDED_STOPS) == []
    assert page.evaluate(CUT_OFF) == []


def test_the_reference_and_the_search_index_cover_the_public_names(site):
    reference, index = ((site / name).read_text("utf-8") for name in ("docs/reference.html", "searchindex.js"))
    assert all(f'id="gilab.{name}"' in reference and name in index for name in gilab.__all__)


@pytest.mark.parametrize("name", PAGES)
def test_a_page_is_typeset_and_fits_a_phone(site, phone, name):
    phone.goto((site / name).as_uri())
    phone.evaluate("() => MathJax.startup.promise.then(() => null)")
    assert phone.locator("mjx-container").count() and phone.locator("mjx-merror").all_inner_texts() == []
    assert phone.evaluate(RAW_TEX) == []
    assert phone.evaluate("document.documentElement.scrollWidth <= innerWidth")
    assert phone.evaluate("[...document.querySelectorAll('.cell_output')].every(e => e.offsetHeight > 10)")
    assert phone.evaluate("[...document.querySelectorAll('article img')].every(e => e.naturalWidth && e.alt)")
    assert phone.locator(".gilab .gilab-stage > *").count() >= phone.locator(".gilab-holder").count()
    assert phone.locator(".gilab-step, .gilab-view, .cell_output img").count() == 0
    assert re.findall(NEEDS_A_KERNEL, phone.locator("article").inner_text()) == []
    assert_formulas_can_be_read(phone)


@pytest.mark.parametrize("name", ["index.html", *(f"docs/{name}.html" for name in MANUAL)])
def test_a_page_of_the_manual_fits_a_phone(site, phone, name):
    phone.goto((site / name).as_uri())
    phone.evaluate("() => window.MathJax?.startup?.promise.then(() => null)")
    assert_formulas_can_be_read(phone)


@pytest.mark.parametrize("size", [(1280, 720), (390, 660)])
def test_the_first_screen_offers_the_two_ways_in(site, phone, size):
    phone.set_viewport_size({"width": size[0], "height": size[1]})
    phone.goto((site / "index.html").as_uri())
    for words in ("The paper in one sitting", "The course, from lesson 0"):
        expect(phone.locator(".gilab-ways a", has_text=words)).to_be_in_viewport(ratio=1)


def test_the_playground_links_to_its_notebook(site):
    page = soup((site / "notebooks" / "playground.html").read_text("utf-8"))
    assert page.find("a", string="the notebook")["href"] == "../lite/notebooks/index.html?path=playground.ipynb"


def test_each_page_names_an_icon_that_is_there(site):
    for name in [*PAGES, "index.html", "search.html", "docs/site.html"]:
        head = (site / name).read_text("utf-8").partition("</head>")[0]
        assert ((site / name).parent / soup(head).select_one("link[rel~=icon]")["href"]).is_file()


def test_a_search_finds_the_lesson_and_shows_no_tex(site, browser):
    with driver.host(site) as host, host.visitor(browser) as context:  # from disk, a search reads no page
        page = context.new_page()
        page.goto(host.address + "search.html?q=Greville")
        results = page.locator("#search-results")
        expect(results).to_contain_text("Search finished", timeout=driver.PATIENCE)
        page.wait_for_load_state("networkidle")
        assert results.locator("a[href*='02_greville']").count()
        assert re.findall(r"[$\\].{0,30}", results.inner_text()) == []


def test_the_front_page_steps_and_then_says_where_to_start(site, phone):
    phone.goto((site / "index.html").as_uri())
    stepper = phone.locator(".gilab-of-steps")
    press(stepper, "Next")
    expect(stepper).to_contain_text("Column 3 of 4")
    ways_in = phone.locator(".gilab-ways a")
    expect(ways_in).to_have_text(["The paper in one sitting", "The course, from lesson 0"])
    assert ways_in.first.get_attribute("href").endswith("path=paper_in_one_sitting.ipynb")
    headings = [heading.rstrip("#\n") for heading in phone.locator("article h2").all_text_contents()]
    assert headings[:3] == ["Where to start", "Installing", "Testing"]
    assert phone.evaluate("document.documentElement.scrollWidth <= innerWidth")
    readme = (NOTEBOOKS.parent / "README.md").read_text("utf-8")
    assert all(command.strip() in readme for command in phone.locator("article pre").all_text_contents())


@pytest.mark.parametrize("path", sorted(NOTEBOOKS.glob("*.ipynb")), ids=lambda path: path.stem)
def test_a_page_links_to_its_notebook_at_the_top_and_at_each_exercise(site, path):
    page = soup((site / "notebooks" / f"{path.stem}.html").read_text("utf-8"))
    top, *others = page.select(".gilab-run a")
    assert top["href"] == f"../lite/notebooks/index.html?path={path.name}"
    assert top.find_previous(["h1", "h2"]).name == "h1" and (site / "lite" / "files" / path.name).is_file()
    assert len(others) == path.read_text("utf-8").count('check(\\"')
    for link in others:
        number = re.match(r"Exercise (\d+)", link.find_previous(["h2", "h3"]).text)[1]
        assert link["href"] == f"{top['href']}&exercise={number}"


def test_a_page_steps_line_by_line_and_unfolds_with_no_kernel(site, phone):
    phone.goto((site / "notebooks" / "00_start_here.html").as_uri())
    stepper = phone.locator(".gilab-of-steps")
    expect(stepper).to_contain_text("Column 2 of 4")
    for side in stepper.locator("[data-key=delta] .gilab-side").all():
        box = side.bounding_box()
        assert box["x"] >= 0 and box["x"] + box["width"] <= 390 and box["width"] > 250
    assert stepper.locator("option").all_inner_texts() == ["Whole columns", "Line by line"]
    choose(stepper.locator("select"), "Line by line")
    expect(stepper).not_to_contain_text("dependent")
    press(stepper, "Next")
    assert stepper.locator("[data-key]").evaluate_all("all => all.map(e => e.dataset.key)") == ["d"]
    solution = phone.locator("details", has_text="Solution").locator("pre")
    expect(solution).to_be_hidden()
    phone.get_by_text("Solution", exact=True).click()
    expect(solution).to_have_text('entry = "1/6"')


def test_a_figure_moves_and_there_is_one_search_box(site, phone):
    phone.set_viewport_size({"width": 1280, "height": 720})
    phone.goto((site / "notebooks" / "01_no_inverse.html").as_uri())
    scene = phone.locator(".gilab-of-scene").first
    before = scene.text_content()
    scene.locator("svg [tabindex]").first.press("ArrowRight")
    expect(scene).not_to_have_text(before)
    expect(phone.locator(".search-button__button:visible")).to_have_count(1)


def test_a_stepper_and_a_figure_are_light_on_dark_in_the_dark_theme(site, phone):
    phone.emulate_media(color_scheme="dark")
    phone.goto((site / "notebooks" / "02_greville.html").as_uri())
    for kind in ("steps", "scene"):
        pixels = imread(io.BytesIO(phone.locator(f".gilab-of-{kind}").first.screenshot()))[..., :3]
        assert pixels.mean() < 0.25 and pixels.max() > 0.7


def test_the_download_is_the_lesson_itself(site):
    name = "04_wang.ipynb"
    assert (site / "_sources" / "notebooks" / name).read_bytes() == (NOTEBOOKS / name).read_bytes()
