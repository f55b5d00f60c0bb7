import os
import shutil

import pytest
from hypothesis import HealthCheck, settings

from gilab.stepper.page import document
from tools import lab as driver
from tools.refresh import NOTEBOOKS

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=25,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


QUICK = "algorithms verdicts reading notation fair_marks replies slips layout rewriting".split()


def pytest_collection_modifyitems(items):
    for item in items:
        if item.path.stem.removeprefix("test_") in QUICK:
            item.add_marker(pytest.mark.quick)


def require(found, what):
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {what}")


@pytest.fixture(scope="module")
def browser():
    require(driver.chromium(), "Chromium on the PATH, or its path in GILAB_CHROMIUM")
    with driver.browser() as opened:
        yield opened


@pytest.fixture(scope="module")
def lab(browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("lab") / "lessons"
    shutil.copytree(NOTEBOOKS, folder)
    with driver.lab(browser, folder) as started:
        yield started


@pytest.fixture
def shown(browser):
    """Put a stepper or a figure on a page of its own, with no kernel and no network."""
    context, errors = browser.new_context(offline=True, has_touch=True), []

    def show(moving, width=1280, height=720):
        page = context.new_page()
        page.on("pageerror", lambda error: errors.append(error))
        page.set_viewport_size({"width": width, "height": height})
        page.set_content(document("Test", moving.embedded()))
        return page, page.locator(".gilab")

    yield show
    context.close()
    assert not errors


@pytest.fixture
def pdflatex():
    require(shutil.which("pdflatex") and shutil.which("pdftotext"), "pdflatex and pdftotext on the PATH")
