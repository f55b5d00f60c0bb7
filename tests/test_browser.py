"""Real JupyterLab in Chromium, at 1280×720."""

import pytest
from playwright.sync_api import expect

from tools.lab import press
from tools.refresh import NOTEBOOKS

expect.set_options(timeout=30_000)
SIDEWAYS = "e => [e, ...e.querySelectorAll('[class^=gilab-], .gilab-line > div')].filter(x => x.clientWidth && x.scrollWidth > x.clientWidth + 2).map(x => x.className)"


def typeset(page, within):
    """The typeset mathematics, as MathJax's own reading of it, once no raw TeX is left."""
    expect(within).not_to_contain_text("\\(")
    assert page.locator("mjx-merror").all_inner_texts() == []
    return " ".join(within.locator("mjx-container").evaluate_all("all => all.map(e => e.innerHTML)"))


def test_every_control_of_the_stepper(lab):
    with lab.open("00_start_here.ipynb") as page:
        stepper = page.locator(".gilab").first
        heading, table = stepper.locator(".gilab-where b"), stepper.locator(".gilab-rows")
        expect(heading).to_have_text("Column 3 of 4: independent, rank 2 so far")
        places, views = set(), set()
        for button, k in (("First", 1), ("Next", 2), ("Last", 4), ("Back", 3)):
            press(stepper, button)
            expect(heading).to_contain_text(f"Column {k} of 4")
            views.add(typeset(page, table))
            places.add(
                stepper.get_by_role("button", name="Next").bounding_box()["y"] - stepper.bounding_box()["y"]
            )
            assert stepper.evaluate(SIDEWAYS) == []
        assert len(views) == 4 and len(places) == 1
        stepper.locator(".noUi-handle").press("ArrowRight")
        expect(heading).to_contain_text("Column 4 of 4")
        expect(stepper.get_by_text("✓ exactly equal", exact=True)).to_have_count(7)

        assert "mjx-mfrac" in typeset(page, table.locator("[data-key=d]"))
        stepper.get_by_label("Decimals").check()
        expect(table.locator("[data-key=d] mjx-mfrac")).to_have_count(0)
        stepper.get_by_label("Working").check()
        expect(stepper.locator(".gilab-working").first).to_be_visible()
        typeset(page, table)
        size = heading.bounding_box()["height"]
        stepper.get_by_label("Large").check()
        expect(page.locator(".gilab-large")).to_have_count(1)
        assert heading.bounding_box()["height"] > 1.3 * size

        stepper.locator("select").select_option("Line by line")
        expect(heading).to_have_text("Column 4 of 4")
        expect(table.locator("[data-key]")).to_have_count(0)
        press(stepper, "Next")
        expect(table.locator("[data-key=d]")).to_have_count(1)
        typeset(page, stepper)


def test_your_turn(lab):
    name = lab.write(
        "import gilab, gilab.examples\ngilab.wang(*gilab.examples.blackboard()).show(3, mode='your turn')"
    )
    with lab.open(name) as page:
        stepper = page.locator(".gilab")
        reply, box = stepper.get_by_role("status"), stepper.locator("input[type=text]")

        def answer(text, response, key=None):
            box.fill(text)
            box.press("Enter") if key else press(stepper, "Check")
            expect(reply).to_contain_text(response)
            expect(box).to_have_value("" if response == "Right" else text)

        answer("0; -1; 1", "two meanings")
        answer("1/3; 1/3", "Right")
        answer("0; -1; 1", "Right", key="Enter")
        press(stepper, "Dependent")
        expect(reply).to_contain_text("Look again")
        press(stepper, "Independent")
        answer("-4/3; 2/3", "sign of p")
        answer("1/0", "divides by zero")
        answer("4/3; -2/3", "Right")
        press(stepper, "New problem")
        expect(stepper.locator(".gilab-where b")).to_have_text("Column 1 of 4")
        typeset(page, stepper)


def test_other_kinds_of_entry_typeset(lab):
    cells = [
        "import gilab, sympy, numpy\nfrom gilab import examples",
        "gilab.compare('cos(θ_1) sqrt(2) abs(x); i exp(x) 1').show(2, working=True)",
        "gilab.lm([[sympy.Symbol('a<b&%_\\\\{$'), 1]]).show(2)",
        "gilab.compare(*examples.example_4_1()).show(10, decimals=False)",
        "gilab.greville(numpy.random.default_rng(0).normal(size=(40, 30)) * 1e-9).show(20, working=True)",
        "gilab.bordered_inverse('2 i; -i 1/2').show(2)",
    ]
    with lab.open(lab.write(*cells)) as page:
        expect(page.locator(".gilab-rows")).to_have_count(len(cells) - 1)
        for stepper in page.locator(".gilab").all():
            assert typeset(page, stepper)


@pytest.mark.parametrize("name", ["04_wang.ipynb", "07_the_proof.ipynb"])
def test_a_stored_lesson_is_typeset_with_no_kernel(lab, name):
    with lab.open(name, run=False) as page:
        expect(page.locator(".gilab-step mjx-container").last).to_be_attached()
        expect(page.locator(".jp-RenderedMarkdown", has_text="$")).to_have_count(0)
        assert page.locator("mjx-merror").all_inner_texts() == []
        assert page.locator(".jp-RenderedImage img").count() == (NOTEBOOKS / name).read_text("utf-8").count(
            "image/png"
        )
