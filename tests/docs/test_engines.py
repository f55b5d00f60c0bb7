"""The stepper and JupyterLite in Firefox and WebKit. Each test leaves screenshots in its temporary folder."""

import built
import pytest
from conftest import require

from gilab import compare, examples
from gilab.stepper.page import document
from tools import engines
from tools.engines import CONTROL, ENTER, until
from tools.lab import IDLE
from tools.lite import build, driver

READY = f"return ({IDLE})() && !document.querySelector('.gilab-notice').textContent"
SAVED = "return !window.jupyterapp.shell.currentWidget.context.model.dirty"
# A formula is in pieces, and may go on to a new line only where the next piece has no room.
BROKEN_EARLY = """return [...document.querySelectorAll(':is(.gilab-formula, .gilab-working) > math + math')]
    .filter(piece => {
        const [one, next, line] = [piece.previousElementSibling, piece, piece.closest('.gilab-line')]
            .map(element => element.getBoundingClientRect());
        return next.width && next.left < one.right - 1 && one.right + next.width + 80 < line.right;
    }).map(piece => piece.parentElement.textContent)"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return built.site(tmp_path_factory)


@pytest.fixture(scope="module")
def host(site):
    with driver.host(site) as server:
        yield server


@pytest.fixture(scope="module", params=engines.ENGINES)
def window(request, host, tmp_path_factory):
    require(engines.installed(request.param), " and ".join(engines.PROGRAMS[request.param]) + " on the PATH")
    with engines.ENGINES[request.param](tmp_path_factory.mktemp(request.param), host.server_port) as opened:
        yield opened


def run(window, old, new):
    """Type over the cell that holds a text, and run it."""
    window.click(".jp-CodeCell .cm-line", old)
    window.wait_for(".cm-focused", old)
    window.type("a", holding=CONTROL)
    window.type(new)
    window.wait_for(".cm-focused", new)
    window.type(ENTER, holding=CONTROL)


def test_no_formula_breaks_where_it_has_room(window, tmp_path):
    stepper = compare(*examples.blackboard()).show(1).embedded()
    (tmp_path / "stepper.html").write_text(document("Test", stepper), "utf-8")
    with driver.host(tmp_path) as server:
        window.send("url", url=server.address + "stepper.html")
        window.click("label", "Working")
        window.wait_for(".gilab-working")
        for column in (2, 3, 4):
            window.click("button", "Next")
            window.wait_for(".gilab-where", f"Column {column} of 4")
            window.screenshot(tmp_path / f"column_{column}.png")
            assert window.evaluate(BROKEN_EARLY) == []


def test_a_learner_steps_drags_is_marked_and_comes_back(window, host, tmp_path):
    window.send("url", url=host.address + build.link("00_start_here.ipynb"))
    until(lambda: window.evaluate(READY), "Python to start")
    window.click(".lm-MenuBar-itemLabel", "Run")
    window.click(".lm-Menu-itemLabel", "Run All Cells")
    window.wait_for(".gilab-of-steps", "Column 2 of 4")
    window.wait_for(".gilab-of-scene")
    until(lambda: "[*]" not in window.wait_for(".jp-Notebook"), "every cell to have run")

    window.click(".gilab-of-steps button", "Next")
    window.wait_for(".gilab-of-steps", "Column 3 of 4")
    window.screenshot(tmp_path / "stepped.png")

    run(window, "figures.growth", "figures.closest_point()")
    x, y = window.aim(".gilab-handle")
    figure = ".gilab-of-scene:has(.gilab-handle)"
    before = window.wait_for(figure)
    window.drag([x, y], [x + 30, y + 30], [x + 60, y + 60])
    until(lambda: window.wait_for(figure) != before, "the figure's numbers to change")
    window.screenshot(tmp_path / "dragged.png")

    for answer, mark in (("5/7", "✗"), ("1/6", "✓")):
        run(window, 'check("read-the-stepper"', f'check("read-the-stepper", "{answer}")')
        window.wait_for(".jp-mod-active .jp-OutputArea", mark)
    window.screenshot(tmp_path / "marked.png")
    assert window.evaluate("return document.querySelectorAll('[data-mime-type$=stderr]').length") == 0

    until(lambda: window.evaluate(SAVED), "the lesson to be saved")
    window.send("refresh")
    answered = 'check("read-the-stepper", "1/6")'
    window.aim(".jp-CodeCell", answered)
    until(lambda: "✓" in window.wait_for(".jp-CodeCell", answered), "the mark to be shown again")
    window.screenshot(tmp_path / "reloaded.png")
