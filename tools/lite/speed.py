"""Time a first visit to JupyterLite, from the click to the first stepper: python -m tools.lite.speed [SITE]

Beside it is a bare notebook on the same site, which imports SymPy and shows an anywidget. Each visit has an
empty cache, and runs its first cell as soon as it can. The files come over loopback, uncompressed.
"""

import json
import shutil
import statistics
import sys
import tempfile
import time
from pathlib import Path

import nbformat
from playwright.sync_api import Browser

from tools import lab
from tools.lite import build, driver
from tools.refresh import METADATA

ROUNDS = 9  # one visit can take a third longer than the next
BARE = """import anywidget
import sympy


class Bare(anywidget.AnyWidget):
    _esm = "export default { render({ el }) { el.innerHTML = '<p class=bare>Ready</p>'; } }"


Bare()"""
VISITS = {"lesson 0": ("00_start_here.ipynb", ".gilab-of-steps math"), "bare notebook": ("bare.ipynb", ".bare")}
RUN_FIRST_CELL = """async () => {
    const panel = jupyterapp.shell.currentWidget;
    await panel.sessionContext.ready;
    panel.content.activeCellIndex = panel.content.widgets.findIndex(cell => cell.model.type === 'code');
    await jupyterapp.commands.execute('notebook:run-cell');
}"""


def add_bare_notebook(lite: Path) -> None:
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(BARE)], metadata=METADATA)
    (lite / "files" / "bare.ipynb").write_text(json.dumps(notebook), "utf-8")
    index = lite / "api" / "contents" / "all.json"
    listing = json.loads(index.read_text("utf-8"))
    model = next(entry for entry in listing["content"] if entry["type"] == "notebook")
    listing["content"].append(model | {"name": "bare.ipynb", "path": "bare.ipynb"})
    index.write_text(json.dumps(listing), "utf-8")


def processor_times(browser: Browser) -> dict[int, float]:
    """The seconds that each of the browser's processes has used, which a busy machine stretches less."""
    found = browser.new_browser_cdp_session().send("SystemInfo.getProcessInfo")["processInfo"]
    return {process["id"]: process["cpuTime"] for process in found}


def visit(browser: Browser, host: driver.Host, notebook: str, shown: str) -> tuple[float, float, float]:
    """Seconds until `shown` is in the page, by the clock and of the processor, and megabytes downloaded."""
    with host.visitor(browser) as context:
        page = context.new_page()
        host.sent.clear()
        before = processor_times(browser)
        start = time.perf_counter()
        page.goto(host.address + build.link(notebook))
        page.wait_for_function("() => window.jupyterapp?.shell.currentWidget?.context?.isReady")
        page.evaluate(RUN_FIRST_CELL)
        page.locator(shown).first.wait_for(state="attached")
        seconds = time.perf_counter() - start
        used = sum(after - before.get(process, 0) for process, after in processor_times(browser).items())
        return seconds, used, sum(size for _, size in host.sent) / 1e6


def first_visit(site: Path | None = None) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        lite = Path(scratch, "lite")
        if site:
            shutil.copytree(site / "lite", lite)
        else:
            build.build(lite)
        add_bare_notebook(lite)
        with lab.browser() as browser, driver.host(lite.parent) as host:
            laps = [{name: visit(browser, host, *VISITS[name]) for name in VISITS} for _ in range(ROUNDS)]
    medians = {name: [statistics.median(lap[name][i] for lap in laps) for i in range(3)] for name in VISITS}
    bare_seconds, bare_used, _ = medians["bare notebook"]
    print("\n| first visit | seconds | ratio | CPU seconds | ratio | MB downloaded |")
    print("| :-- | --: | --: | --: | --: | --: |")
    for name, (seconds, used, size) in medians.items():
        by_the_clock = f"{seconds:.1f} | {seconds / bare_seconds:.2f}×"
        print(f"| {name} | {by_the_clock} | {used:.1f} | {used / bare_used:.2f}× | {size:.0f} |")


if __name__ == "__main__":
    first_visit(Path(sys.argv[1]) if len(sys.argv) > 1 else None)
