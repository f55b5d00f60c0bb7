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


# Each entry is the start of a test's name, as pytest prints it, without "tests/".
QUICK = (
    "test_algorithms.py",
    "test_verdicts.py",
    "test_layout.py",
    "matrices/reading/test_reading.py",
    "matrices/reading/test_notation.py",
    "marking/test_fair_marks.py",
    "marking/test_replies.py",
    "marking/test_slips.py",
    "proof/test_rewriting.py",
)
SLOW_FIXTURES = {"browser", "site", "xelatex"}
SLOW = (
    "course/test_programs.py::test_one_slip_in_a_published_program",
    "docs/test_homework.py::test_nbgrader",
    "jupyter/test_export.py::test_the_command_keeps_the_users_preprocessors",
    "jupyter/test_hosts.py::test_the_lessons_open_whatever_folder",
    "releases/test_released.py::test_a_released_lesson_runs_and_its_solutions_are_right[1_0",
    "releases/test_released.py::test_a_released_lesson_runs_and_its_solutions_are_right[1_1",
)
SAMPLES = (  # of the slow kinds, which every run has
    "stepper/test_in_jupyterlab.py::test_the_first_instruction",
    "stepper/test_in_jupyterlab.py::test_your_turn_takes_keys",
    "jupyter/test_export.py::test_a_lesson_prints_whole[00_start_here]",
)


def pytest_addoption(parser):
    parser.addoption("--all", action="store_true", help="run the slow tests too, which download Pyodide")


def short_name(item):
    return item.nodeid.removeprefix("tests/")


def is_slow(item):
    if short_name(item).startswith(SAMPLES):
        return False
    return short_name(item).startswith(SLOW) or not SLOW_FIXTURES.isdisjoint(getattr(item, "fixturenames", []))


@pytest.hookimpl(tryfirst=True)  # before -m looks at the marks
def pytest_collection_modifyitems(config, items):
    for item in items:
        if short_name(item).startswith(QUICK):
            item.add_marker(pytest.mark.quick)
    paths_are_named = config.args_source == pytest.Config.ArgsSource.ARGS
    if not config.getoption("--all") and not paths_are_named:
        config.hook.pytest_deselected(items=[item for item in items if is_slow(item)])
        items[:] = [item for item in items if not is_slow(item)]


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
