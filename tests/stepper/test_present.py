"""Present, in Chromium: every stop is whole on screen, in type for the back row."""

import pytest
from playwright.sync_api import expect

import gilab
from gilab import examples, figures
from tools.lab import choose, press

BLACKBOARD = examples.blackboard()
SUBJECTS = {
    "wang": lambda: gilab.wang(*BLACKBOARD).show(),
    "lm": lambda: gilab.lm(*BLACKBOARD).show(),
    "side by side": lambda: gilab.compare(*BLACKBOARD).show(),
    "side by side, with working": lambda: gilab.compare(*BLACKBOARD).show(working=True),
    "symbols": lambda: gilab.compare("r s t", "m", "n 0 h; 0 1 0; h 0 1").show(),
    "Example 4.2": lambda: gilab.compare(examples.example_4_2()).show(12),
}
DESCRIBE = """(root) => {
    const stage = root.querySelector('.gilab-stage'), slider = root.querySelector('[type=range]');
    const frame = stage.getBoundingClientRect(), hidden = (row) => getComputedStyle(row).visibility == 'hidden';
    const cut = (row) => {
        const box = row.getBoundingClientRect();
        return hidden(row) || box.top < frame.top - 1 || box.bottom > Math.min(frame.bottom, innerHeight) + 1
            || [...row.querySelectorAll('math')].some(m => m.getBoundingClientRect().right > frame.right + 1)
            || [...row.querySelectorAll('.gilab-wide')].some(e => e.scrollWidth > e.clientWidth + 2);
    };
    const inside = (edge, box) => box.top < edge - 1 && edge + 1 < box.bottom;
    const sliced = (row) => {
        const box = row.getBoundingClientRect();
        return !hidden(row) && [frame.top, frame.bottom].some(edge => inside(edge, box));
    };
    const current = [...root.querySelectorAll('[aria-current=step]')];
    const rows = [...root.querySelectorAll('.gilab-row')];
    return {
        place: `${slider.value} ${current[0].dataset.key}`, current: current.length,
        size: parseFloat(getComputedStyle(current[0]).fontSize),
        cut: [...current, ...root.querySelectorAll('.gilab-question')].some(cut) || rows.some(sliced),
        seen: rows.filter(row => !cut(row)).map(row => `${slider.value} ${row.dataset.key}`),
        rows: rows.map(row => `${slider.value} ${row.dataset.key}`),
    };
}"""


def walk(root, height):
    """Press a clicker's key until nothing changes, and describe each stop."""
    expect(root).to_have_js_property("clientHeight", height)
    stops = [root.evaluate(DESCRIBE)]
    while len(stops) < 2 or stops[-1]["place"] != stops[-2]["place"]:
        root.page.keyboard.press("PageDown")
        stops.append(root.evaluate(DESCRIBE))
    stops.pop()
    assert [stop["place"] for stop in stops if stop["cut"] or stop["current"] != 1] == []
    assert min(stop["size"] for stop in stops) >= height / 34
    assert {row for stop in stops for row in stop["seen"]} == {row for stop in stops for row in stop["rows"]}
    assert stops[-1]["place"].split()[0] == root.get_by_role("slider").get_attribute("max")
    return stops


@pytest.mark.parametrize("name", SUBJECTS)
@pytest.mark.parametrize("size", [(1280, 720), (1920, 1080)])
def test_every_stop_of_a_run_is_whole_on_screen(shown, name, size):
    stepper = SUBJECTS[name]()
    _, root = shown(stepper, *size)
    press(root, "Present")
    walk(root, size[1])
    choose(root.locator("select"), "Line by line")
    if name != "Example 4.2":
        press(root, "First")
    counts = stepper.view(kernel=False)["stops"]
    assert len(walk(root, size[1])) == sum(counts[stepper.start - 1 :])


@pytest.mark.parametrize("prove", [gilab.prove_equivalence, gilab.prove_induction])
def test_every_line_of_a_proof_is_whole_on_screen(shown, prove):
    proof = prove()
    _, root = shown(proof.show())
    press(root, "Present")
    assert len(walk(root, 720)) == len(proof.lines)


@pytest.mark.parametrize("refused", [False, True])
def test_a_clickers_keys_step_and_escape_leaves(shown, refused):
    page, root = shown(gilab.wang(*BLACKBOARD).show(mode="lines"))
    if refused:
        page.evaluate("() => { Element.prototype.requestFullscreen = () => Promise.reject() }")
    press(root, "Present")
    expect(root).to_be_focused()
    assert root.bounding_box() == {"x": 0, "y": 0, "width": 1280, "height": 720}
    assert page.evaluate("Boolean(document.fullscreenElement)") != refused
    keys = ["PageDown", "ArrowRight", "ArrowDown", "Space", "PageUp", "ArrowLeft", "ArrowUp"]
    for key, stop in zip(keys, "1234321", strict=True):
        page.keyboard.press(key)
        expect(root.get_by_role("slider")).to_have_value(stop)
    press(root, "Last")
    page.keyboard.press("PageUp")
    page.keyboard.press("Space")  # a step, and not a second click on the button
    page.keyboard.press("PageUp")
    expect(root.locator(".gilab-question")).to_have_attribute("data-ask", "X")
    page.keyboard.press("Escape")
    expect(root.get_by_role("button", name="Present")).to_be_focused()
    assert root.bounding_box()["width"] < 1280


def test_a_chart_fills_the_screen_with_its_caption(shown):
    _, root = shown(figures.growth(gilab.wang(*BLACKBOARD)))
    expect(root.locator(".gilab-caption")).to_be_hidden()
    press(root, "Present")
    expect(root.locator(".gilab-caption")).to_be_in_viewport(ratio=1)
    assert root.locator(".gilab-panels").bounding_box()["width"] > 1000
