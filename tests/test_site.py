import subprocess
import sys

import pytest
from playwright.sync_api import expect

import gilab
from tools.lab import press
from tools.refresh import NOTEBOOKS

PAGES = [f"notebooks/{path.stem}.html" for path in sorted(NOTEBOOKS.glob("*.*")) if path.name[0] != "."]
RAW_TEX = r"""() => {
    const copy = document.querySelector('article').cloneNode(true);
    copy.querySelectorAll('mjx-container, pre, code').forEach(e => e.remove());
    return copy.textContent.match(/.{0,30}(\$|\\[a-zA-Z(\[]).{0,30}/g) || [];
}"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site") / "html"
    done = subprocess.run(
        [sys.executable, "-m", "tools.site", folder], cwd=NOTEBOOKS.parent, capture_output=True
    )
    assert done.returncode == 0, done.stderr.decode()
    return folder


@pytest.fixture
def phone(browser):
    page = browser.new_page(viewport={"width": 390, "height": 800}, offline=True)
    yield page
    page.close()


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
    assert phone.locator(".gilab-step:visible").count() == phone.locator(".gilab-steps").count()


def test_the_front_page_shows_its_picture(site, phone):
    phone.goto((site / "index.html").as_uri())
    assert phone.locator("article img").evaluate("e => e.naturalWidth > 0 && e.width <= innerWidth")


def test_a_page_steps_and_unfolds_with_no_kernel(site, phone):
    phone.goto((site / "notebooks" / "00_start_here.html").as_uri())
    step = phone.locator(".gilab-step:visible")
    expect(step).to_contain_text("Column 2 of 4")
    press(phone.locator(".gilab-steps"), "Back")
    expect(step).to_contain_text("Column 1 of 4")
    expect(step.locator("table")).to_be_visible()
    solution = phone.locator("details", has_text="Solution").locator("pre")
    expect(solution).to_be_hidden()
    phone.get_by_text("Solution", exact=True).click()
    expect(solution).to_have_text('entry = "1/6"')
