"""Handing a notebook in, as a PDF or as a web page."""

import html
import re
import shutil
import subprocess
import sys
import urllib.request

import nbformat
import pytest
from conftest import require
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from gilab import exporting
from gilab.saving import WIDGET_VIEW
from tools import lab as driver
from tools.refresh import NOTEBOOKS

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


@pytest.fixture
def xelatex():
    require(all(map(shutil.which, ["xelatex", "pandoc", "pdftotext"])), "xelatex, pandoc and pdftotext")


@pytest.fixture(scope="module")
def own(tmp_path_factory):
    """A student's own notebook, saved with its widgets' views and their state."""
    cells = [new_markdown_cell(f"# José’s δ₂\n{SIGNS} and $κ ≠ ε$"), *map(new_code_cell, OWN_CELLS)]
    notebook, path = new_notebook(cells=cells), tmp_path_factory.mktemp("own") / "my work.ipynb"
    NotebookClient(notebook).execute()
    nbformat.write(notebook, path)
    return path


def run(*command, folder):
    done = subprocess.run(list(map(str, command)), cwd=folder, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr[-2000:]
    return done.stdout


def nbconvert(path, to, folder):
    run(sys.executable, "-m", "nbconvert", "--to", to, "--output-dir=.", "--output=out", path, folder=folder)


def typeset(path, folder):
    """The text of the PDF, and what XeLaTeX says was lost or runs more than 2 mm into the margin."""
    nbconvert(path, "latex", folder)
    run("xelatex", "-interaction=nonstopmode", "out.tex", folder=folder)
    log = (folder / "out.log").read_text("utf-8", "replace")
    faults = re.findall(r"Missing character.*", log)
    faults += [line for line, points in re.findall(r"(Overfull \\.box \((\d+).*)", log) if int(points) > 5]
    return run("pdftotext", "-enc", "UTF-8", "out.pdf", "-", folder=folder), faults


@pytest.mark.parametrize("path", sorted(NOTEBOOKS.glob("*.ipynb")), ids=lambda path: path.stem)
def test_a_lesson_prints_whole(path, tmp_path, xelatex):
    text, faults = typeset(path, tmp_path)
    source = html.unescape(path.read_text("utf-8"))
    assert faults == [] and "[U+" not in text
    left_as_typed = re.findall(r"\$|\\[a-z]{3,}\b|\*\*\w[\w ]+\*\*|:--", text)
    assert left_as_typed == ([r"\begin", r"\end"] if path.stem == "playground" else [])  # it quotes some TeX
    assert {sign for sign in "✓✗✎∎" if sign in source} <= set(text)
    assert (tmp_path / "out.tex").read_text("utf-8").count(r"\adjustimage") == source.count('"image/png"')


def test_a_students_own_notebook_prints_whole(own, tmp_path, xelatex):
    text, faults = typeset(own, tmp_path)
    assert faults == [] and all(text.count(sign) >= 3 for sign in SIGNS)
    assert "[U+6F22]" in text and "Column 12 of 12" in text and "It was read as" in text


def test_what_is_lost_or_too_wide_is_noticed_in_a_notebook_that_gilab_leaves_alone(tmp_path, xelatex):
    notebook = new_notebook(cells=[new_markdown_cell(f"✗ $${'x' * 200}$$")])
    assert exporting.for_latex(nbformat.from_dict(notebook), {}) == (notebook, {})
    nbformat.write(notebook, tmp_path / "other.ipynb")
    _, faults = typeset(tmp_path / "other.ipynb", tmp_path)
    assert [fault.split()[0] for fault in faults] == ["Missing", "Overfull"]


def test_plain_nbconvert_and_the_file_menu_make_a_pdf(own, tmp_path, xelatex):
    nbconvert(NOTEBOOKS / "00_start_here.ipynb", "pdf", tmp_path)
    assert "✓" in run("pdftotext", "-enc", "UTF-8", "out.pdf", "-", folder=tmp_path)
    shutil.copy(own, tmp_path / "mine.ipynb")
    with driver.lab(None, tmp_path) as lab:
        address = f"{lab.address}/nbconvert/pdf/mine.ipynb?download=true&token={lab.token}"
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(address) as reply:
            (tmp_path / "menu.pdf").write_bytes(reply.read())
    assert set(SIGNS) <= set(run("pdftotext", "-enc", "UTF-8", "menu.pdf", "-", folder=tmp_path))


def test_the_web_page_has_the_stills_and_no_widgets_view(own, tmp_path):
    assert own.read_text("utf-8").count(WIDGET_VIEW) == 4
    nbconvert(own, "html", tmp_path)
    page = (tmp_path / "out.html").read_text("utf-8")
    assert f'<script type="{WIDGET_VIEW}"' not in page
    assert "Column 12 of 12" in page and 'src="data:image/png' in page
