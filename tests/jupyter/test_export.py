"""Handing a notebook in, as a PDF or as a web page."""

import html
import re
import shutil
import subprocess
import sys
import sysconfig
import tomllib
import zipfile
from pathlib import Path

import nbformat
import pytest
from conftest import require
from nbclient import NotebookClient
from nbconvert import get_exporter
from nbconvert.writers import FilesWriter
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from gilab.jupyter import WIDGET_VIEW
from tools import lab as driver
from tools.refresh import METADATA, NOTEBOOKS

SIGNS = "✓✗✎∎δκε≠"
OWN_CELLS = [
    "import gilab\ngilab.wang('1 2 0; 1 2 1', N='2 1 0; 1 2 1; 0 1 2')",
    "gilab.compare(gilab.examples.example_4_2())",
    "gilab.prove_equivalence(without=['4N'])",
    "gilab.check('find-p', '1; 2')",
    r"gilab.check_proof('p* N X = l* (I - XA) X by (4N)\n = 0 by (1)')",
    r"gilab.check('find-p', '$5% & \\stop_ #1 {')",
    "gilab.figures.closest_point()",
    "gilab.pinv([[n] for n in range(100, 130)])",
    f"print('{SIGNS} 漢')",
]
FORMULAS = [  # as students type them, and as JupyterLab shows them
    r"$$a = 7001 \\ b = 7002$$",
    r"$$[a] = 7003 \newline b = 7004 \\$$",
    r"$$\begin{align} a &= 7005 \tag{i} \\ b &= 7006 \tag{ii} \label{b} \end{align}$$",
    "$$\n\\begin{align*}\na &= 7007 \\\\\nb &= 7008\n\\end{align*}\n$$",
    r"$\begin{align} a &= 7009 \nonumber \\ b &= 7010 \end{align}$ and $a \\ 7011$",
    r"$$\begin{equation} \begin{split} a &= 7012 \\ &= 7013 \end{split} \end{equation}$$",
    r"$$\begin{gather} 7014 \\ 7015 \end{gather}$$ $$\begin{multline*} 7016 \\ 7017 \end{multline*}$$",
    r"$$\begin{eqnarray} a &=& 7018 \end{eqnarray}$$ $$\begin{alignat}{1} a &= 7019 \end{alignat}$$",
    r"\begin{align} a &= 7020 \\ b &= 7021 \end{align}",
    r"$$\textcolor{#2a7fc9}{7022} \tag{7023}$$",
]
SCRIPTS = '<script>document.title = "ran"</script> <img src="x" onerror="ran()"> [link](javascript:ran())'
CLEAR = "nbconvert.preprocessors.ClearOutputPreprocessor"
MATHJAX = Path(sysconfig.get_path("purelib"), "sphinx-mathjax-offline/static/mathjax/tex-svg-full.js")
CUT_OFF = """() => [...document.querySelectorAll('main :is(svg, pre span, table)')].filter(part => {
    const edge = part.closest('.jp-Cell').getBoundingClientRect().right;
    return part.checkVisibility() && part.getBoundingClientRect().right > edge + 1;
}).map(part => part.parentElement.textContent)"""


@pytest.fixture
def xelatex():
    require(all(map(shutil.which, ["xelatex", "pandoc", "pdftotext"])), "xelatex, pandoc and pdftotext")


@pytest.fixture(scope="module")
def own(tmp_path_factory):
    """A student's own notebook, saved with its widgets' views and their state."""
    texts = [f"# José’s δ₂\n{SIGNS} and $κ ≠ ε$", *FORMULAS]
    cells = [*map(new_markdown_cell, texts), *map(new_code_cell, OWN_CELLS)]
    notebook, path = new_notebook(cells=cells), tmp_path_factory.mktemp("own") / "my work.ipynb"
    NotebookClient(notebook).execute()
    nbformat.write(notebook, path)
    return path


def run(*command, folder):
    done = subprocess.run(list(map(str, command)), cwd=folder, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr[-2000:]
    return done.stdout


def nbconvert(path, to, folder, *options):
    options = ["--to", to, "--output-dir=.", "--output=out", *options]
    run(sys.executable, "-m", "nbconvert", *options, path, folder=folder)


def text_of(pdf):
    return run("pdftotext", "-enc", "UTF-8", pdf, "-", folder=pdf.parent)


def with_output(path, source):
    """A notebook whose one output is the word "printed"."""
    cell = new_code_cell(source, outputs=[new_output("stream", text="printed")])
    cells = [new_markdown_cell("# Heading\n\n<details><summary>Show the rest</summary>✗</details>"), cell]
    nbformat.write(new_notebook(cells=cells, metadata=METADATA), path)
    return path


def from_the_menu(lab, name, kind):
    """The file that File ▸ Save and Export gives, with its dialog left as it comes."""
    with lab.open(name, run=False) as page:
        downloads = []
        page.on("download", lambda download: downloads.append(download))
        page.on("popup", lambda popup: popup.on("download", lambda download: downloads.append(download)))
        driver.from_menu(page, f"File ▸ Save and Export Notebook As ▸ {kind}")
        if kind == "HTML":
            assert page.get_by_label("Sanitize HTML output").is_checked()
            driver.press(page.locator(".jp-Dialog"), "Ok")
        log = lab.folder / ".home/server.log"
        for _ in range(900):
            if downloads or "nbconvert failed" in log.read_text("utf-8"):
                break
            page.wait_for_timeout(200)
        assert downloads, log.read_text("utf-8")[-3000:]
        path = lab.folder / downloads[0].suggested_filename
        downloads[0].save_as(path)
    return path


def on_paper(browser, path):
    """The page at the width of A4 within its margins, with a local MathJax for the one that it would fetch."""
    page = browser.new_page(viewport={"width": 718, "height": 1000})
    page.route(re.compile("^http"), lambda route: route.abort())
    page.goto(path.as_uri())
    page.emulate_media(media="print")
    page.evaluate("window.MathJax = {tex: {inlineMath: [['$', '$']]}}")
    page.add_script_tag(path=MATHJAX)
    page.evaluate("MathJax.startup.promise.then(() => null)")
    return page


def typeset(path, folder):
    """The text of the PDF, and what XeLaTeX says was lost or runs more than 2 mm into the margin."""
    exporter = get_exporter("gilab-latex")()  # in this process, since the command is slow to start
    tex, resources = exporter.from_filename(str(path))
    FilesWriter(build_directory=str(folder)).write(tex, resources, "out")
    run("xelatex", "-interaction=nonstopmode", "out.tex", folder=folder)
    log = (folder / "out.log").read_text("utf-8", "replace")
    faults = re.findall(r"Missing character.*", log)
    faults += [line for line, points in re.findall(r"(Overfull \\.box \((\d+).*)", log) if int(points) > 5]
    return text_of(folder / "out.pdf"), faults


@pytest.mark.parametrize("path", sorted(NOTEBOOKS.glob("*.ipynb")), ids=lambda path: path.stem)
def test_a_lesson_prints_whole(path, tmp_path, xelatex):
    text, faults = typeset(path, tmp_path)
    source = html.unescape(path.read_text("utf-8"))
    assert faults == [] and "[U+" not in text and "Show the" not in text
    heading = nbformat.read(path, 4).cells[0].source.splitlines()[0]
    assert " ".join(text.split()).startswith(heading.removeprefix("# "))
    left_as_typed = re.findall(r"\$|\\[a-z]{3,}\b|\*\*\w[\w ]+\*\*|:--", text)
    assert left_as_typed == ([r"\begin", r"\end"] if path.stem == "playground" else [])  # it quotes some TeX
    assert {sign for sign in "✓✗✎∎" if sign in source} <= set(text)
    assert (tmp_path / "out.tex").read_text("utf-8").count(r"\adjustimage") == source.count('"image/png"')


def test_a_students_own_notebook_prints_whole(own, tmp_path, xelatex):
    text, faults = typeset(own, tmp_path)
    assert faults == [] and all(text.count(sign) >= 3 for sign in SIGNS)
    assert "[U+6F22]" in text and "Column 12 of 12" in text and "It was read as" in text
    assert [n for n in range(7001, 7024) if str(n) not in text] == []
    assert not re.search("7001.*7002", text)  # on two lines


def test_what_is_lost_or_too_wide_is_noticed_in_a_notebook_that_gilab_leaves_alone(tmp_path, xelatex):
    notebook = new_notebook(cells=[new_markdown_cell(f"✗ $${'x' * 200}$$")])
    nbformat.write(notebook, tmp_path / "other.ipynb")
    _, faults = typeset(tmp_path / "other.ipynb", tmp_path)
    assert [fault.split()[0] for fault in faults] == ["Missing", "Overfull"]


def test_the_command_makes_a_pdf(tmp_path, xelatex):
    nbconvert(NOTEBOOKS / "00_start_here.ipynb", "gilab-pdf", tmp_path)
    assert "✓" in text_of(tmp_path / "out.pdf")


def test_the_file_menu_makes_a_pdf(own, tmp_path, xelatex, browser):
    shutil.copy(own, tmp_path / "mine.ipynb")
    with driver.lab(browser, tmp_path) as lab:
        text = text_of(from_the_menu(lab, "mine.ipynb", "PDF"))
    assert set(SIGNS) <= set(text) and "7002" in text and "7006" in text


def test_the_file_menu_makes_a_page_that_is_sanitized_and_prints_whole(tmp_path, browser):
    lesson = nbformat.read(NOTEBOOKS / "04_wang.ipynb", 4)
    lesson.cells += [new_markdown_cell(SCRIPTS), new_code_cell(f"total = {' + '.join('x' * 60)}")]
    nbformat.write(lesson, tmp_path / "04_wang.ipynb")
    with driver.lab(browser, tmp_path) as lab:
        page = on_paper(browser, from_the_menu(lab, "04_wang.ipynb", "HTML"))
    text = page.locator("main").inner_text()
    assert re.findall(r"</?[a-z]\w*", text) == ["<script", "</script"]
    assert page.locator("main script, [onerror], [href^=javascript]").count() == 0
    assert "Theorem 4B" in text and "Show the" not in text
    assert page.locator("mjx-container").count() > 100 and page.locator("[data-mjx-error]").count() == 0
    assert page.evaluate(CUT_OFF) == []


def test_the_file_menu_keeps_the_users_settings_and_leaves_other_notebooks_alone(tmp_path, browser):
    settings = tmp_path / ".home/.jupyter/jupyter_server_config.py"
    settings.parent.mkdir(parents=True)
    settings.write_text(f"c.Exporter.preprocessors = [{CLEAR!r}]")
    other = with_output(tmp_path / "other.ipynb", "open('gilab/notes.txt')")
    with_output(tmp_path / "mine.ipynb", "import gilab")
    with driver.lab(browser, tmp_path, plain=True) as lab:
        mine = from_the_menu(lab, "mine.ipynb", "HTML").read_text("utf-8")
        exported = from_the_menu(lab, "other.ipynb", "HTML").read_text("utf-8")
        tex = from_the_menu(lab, "mine.ipynb", "LaTeX")
    assert "<summary>" in mine and "<pre>printed" not in mine
    with zipfile.ZipFile(tex) as files:
        assert b"printed" not in files.read("mine.tex") and b"gilabBox" in files.read("mine.tex")
    nbconvert(other, "html", tmp_path, "--sanitize-html", f"--Exporter.preprocessors={CLEAR}")
    assert exported == (tmp_path / "out.html").read_text("utf-8")


@pytest.mark.parametrize("to", ["html", "gilab-html"])
def test_the_command_keeps_the_users_preprocessors(to, tmp_path):
    path = with_output(tmp_path / "mine.ipynb", "import gilab")
    for options in [], [f"--Exporter.preprocessors={CLEAR}"]:
        nbconvert(path, to, tmp_path, *options)
        assert ("<pre>printed" in (tmp_path / "out.html").read_text("utf-8")) == (not options)


def test_the_wheel_installs_only_files_that_are_named_after_gilab():
    project = tomllib.loads((NOTEBOOKS.parent / "pyproject.toml").read_text("utf-8"))
    shared = project["tool"]["hatch"]["build"]["targets"]["wheel"]["shared-data"]
    assert {Path(target).stem for target in shared.values()} == {"gilab"}


def test_the_web_page_has_the_stills_and_no_widgets_view(own, tmp_path):
    assert own.read_text("utf-8").count(WIDGET_VIEW) == 4
    nbconvert(own, "gilab-html", tmp_path)
    page = (tmp_path / "out.html").read_text("utf-8")
    assert f'<script type="{WIDGET_VIEW}"' not in page
    assert "Column 12 of 12" in page and 'src="data:image/png' in page
