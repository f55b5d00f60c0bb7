import os
import shutil

import pytest
from hypothesis import HealthCheck, settings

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
def pdflatex():
    require(shutil.which("pdflatex") and shutil.which("pdftotext"), "pdflatex and pdftotext on the PATH")
