import re
import subprocess

import numpy as np
import pytest
import sympy as sp
from playwright.sync_api import expect

import gilab
from gilab import GilabError, examples
from gilab.stepper import tex
from gilab.stepper.breaking import broken
from gilab.stepper.latex import document
from gilab.stepper.mathml import mathml
from tools.lab import press

TITLE = r"<script>a & b</script> 100% \input{x} x_1 $ Tasić 中"
BLACKBOARD = examples.blackboard()


def awkward():
    return [
        gilab.compare([[sp.Symbol(r"<b>&%_\input{x}$"), sp.Symbol("θ"), sp.Symbol("é")]]),
        gilab.lm("cos(t) sqrt(2) 2^(1/3); i abs(t) exp(t)"),
        gilab.compare(*examples.example_4_1()),
        gilab.compare(examples.example_4_2()),
        gilab.greville(np.random.default_rng(0).normal(size=(20, 14))),
        gilab.bordered_inverse(BLACKBOARD[2]),
        gilab.wang("0 1; 0 2"),
    ]


@pytest.fixture
def compiled(pdflatex, tmp_path):
    def text_of(source):
        (tmp_path / "sheet.tex").write_text(source, "ascii")
        done = subprocess.run(
            ["pdflatex", "-halt-on-error", "-no-shell-escape", "sheet.tex"],
            cwd=tmp_path,
            capture_output=True,
            stdin=subprocess.DEVNULL,
        )
        log = done.stdout.decode("latin-1")
        assert done.returncode == 0, log[-1500:]
        assert "Overfull" not in log, re.findall("Overfull.*", log)
        assert min(map(int, re.findall(r"/cm[a-z]+(\d+)\.pfb", log.replace("\n", "")))) >= 8
        assert not re.search(r"resizebox|scalebox", source)
        return subprocess.run(
            ["pdftotext", "-layout", "sheet.pdf", "-"], cwd=tmp_path, capture_output=True
        ).stdout.decode()

    return text_of


def test_a_worked_solution_has_the_values_and_a_worksheet_does_not(compiled):
    run = gilab.wang("7 14", N="1 0; 0 93")
    assert run.step(2).delta == 97 and "97" in compiled(run.to_latex())
    blank = compiled(run.to_latex(worksheet=True))
    assert "93" in blank and "97" not in blank and "rank" not in blank
    assert "If independent" in blank and "If dependent" in blank


def test_a_title_stays_text_in_latex(compiled):
    with pytest.warns(UserWarning, match="lacks 中"):
        text = compiled(gilab.compare(*BLACKBOARD).to_latex(title=TITLE)).replace(" ", "")
    assert r"<script>a&b</script>100%\input{x}x_1$" in text and "U+4E2D" in text


@pytest.mark.parametrize("worksheet", [False, True])
def test_awkward_runs_compile(compiled, worksheet):
    text = compiled(document([(None, subject) for subject in awkward()], worksheet, None))
    assert text.count("arXiv") == 7 and "input{x}" in text.replace(" ", "")


def test_a_class_set_has_a_different_sheet_and_a_key_for_each(compiled):
    worksheets, key = gilab.class_set(["A & B", "C_1", "A & B"], 3, 4, 2, seed=5)
    assert len(set(re.findall(r"\\mbox\{\$A=.*", worksheets))) == 3
    assert re.findall(r"\\mbox\{\$A=.*", worksheets) == re.findall(r"\\mbox\{\$A=.*", key)
    assert all("A&B(no.3)" in compiled(source).replace(" ", "") for source in (worksheets, key))
    with pytest.raises(GilabError, match="too few 1×1 problems"):
        gilab.class_set(30, 1, 1, 1)


def test_mathml_of_a_fraction_and_a_script():
    assert mathml(r"\frac{1}{x_{2}^{*}}") == (
        "<math><mfrac><mn>1</mn><msubsup><mi>x</mi><mn>2</mn><mrow><mo>∗</mo></mrow></msubsup></mfrac></math>"
    )


def test_a_piecewise_entry_reaches_the_page():
    x = sp.Symbol("x")
    assert "otherwise" in gilab.wang([[sp.Piecewise((x, x > 0), (1, True))]]).to_html()


def test_no_tex_is_left_in_a_page():
    for subject in awkward():
        body = subject.to_html().partition("<body")[2]
        assert set(re.findall(r"<mi>([a-z]{2,})</mi>", body)) <= {"sin", "cos"}
        assert "<b>&" not in body and "\\(" not in body


def test_a_page_steps_from_disk_with_no_network_and_prints_whole(browser, tmp_path):
    path = tmp_path / "page.html"
    path.write_text(gilab.compare(*BLACKBOARD).to_html(title=TITLE), "utf-8")
    assert path.stat().st_size < 1_000_000
    page, requests = browser.new_page(offline=True), []
    page.on("request", lambda request: requests.append(request.url))
    page.goto(path.as_uri())
    assert page.locator("h1").inner_text() == page.title() == TITLE and requests == [path.as_uri()]
    visible = page.locator(".gilab-where b:visible")
    for button, k in (("Next", 2), ("Last", 4), ("Back", 3), ("First", 1)):
        press(page, button)
        expect(visible).to_contain_text(f"Column {k} of 4")
    page.get_by_role("slider").press("ArrowRight")
    expect(visible).to_contain_text("Column 2 of 4")
    top, bottom = (part.bounding_box()["y"] for part in page.locator("mfrac:visible").last.locator("> *").all())
    assert top < bottom
    page.emulate_media(media="print")
    expect(visible).to_have_count(4)
    expect(page.get_by_role("button")).to_have_count(0)


def test_a_worksheet_sets_its_task_and_defines_its_letters(compiled):
    sheet = " ".join(compiled(gilab.lm(*BLACKBOARD).to_latex(worksheet=True)).split())
    assert "Find the weighted Moore-Penrose inverse" in sheet and "L weighs the rows" in sheet
    assert "is a row of zeros" in sheet and "= 0 =" not in sheet


def test_long_fractions_and_polynomials_fit_the_page(compiled):
    run = gilab.wang(*examples.example_4_1())
    assert str(run.X[0, 0].q) in compiled(run.to_latex(decimals=False))
    assert "where" in compiled(gilab.compare(*examples.polynomial_problem(4, 3, 3)).to_latex())


def test_a_broken_matrix_keeps_every_entry():
    grid = [[str(100 * i + j) for j in range(11, 31)] for i in range(2)]
    shown = " ".join(broken("{}=", tex.Value("", grid), 40))
    assert "columns 1 to" in shown and all(f"{cell}" in shown for row in grid for cell in row)
    long = "+".join(f"x^{{{k}}}" for k in range(30))
    pieces = broken("", tex.Value("", [[long, "1"], ["2", long]]), 40)
    assert max(map(tex.width, pieces)) <= 40 and long in "".join(pieces).replace("{}", "")


def test_no_step_of_the_widest_example_runs_off_its_page(shown):
    page, root = shown(gilab.compare(examples.example_4_2()).show(), 1100)
    for _ in range(12):
        assert root.evaluate(
            "e => [...e.querySelectorAll('.gilab-wide')].every(x => x.scrollWidth < x.clientWidth + 3)"
        )
        press(root, "Next")
