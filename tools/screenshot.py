"""Retake the README's picture of the stepper: python -m tools.screenshot"""

import tempfile
from pathlib import Path

from tools import lab
from tools.refresh import NOTEBOOKS

CELL = "import gilab.examples\ngilab.compare(*gilab.examples.blackboard()).show(4)"

if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory() as folder,
        lab.browser() as browser,
        lab.lab(browser, Path(folder)) as server,
        server.open(server.write(CELL)) as page,
    ):
        page.set_viewport_size({"width": 1320, "height": 1000})
        page.locator(".gilab [data-key=X] math").last.wait_for()
        page.locator(".gilab").evaluate("e => { e.style.padding = '10px' }")
        page.wait_for_timeout(1000)  # for the fonts
        page.locator(".gilab").screenshot(path=NOTEBOOKS.parent / "docs" / "stepper.png")
