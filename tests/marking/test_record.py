"""gilab.progress, on lessons as they are saved."""

import json
import re
import shutil

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

import gilab
from tools.refresh import NOTEBOOKS


def answered(path, answers):
    """Store in a lesson what Jupyter would, after these answers."""
    notebook = nbformat.read(path, as_version=4)
    for name, answer in answers.items():
        (cell,) = (cell for cell in notebook.cells if f'check("{name}"' in cell.source)
        reply = gilab.check(name, answer)
        data = {"text/plain": repr(reply), "text/markdown": reply._repr_markdown_()}
        cell.outputs = [new_output("execute_result", data, execution_count=1)]
    nbformat.write(notebook, path)


def test_it_counts_what_is_right_links_to_the_first_that_is_not_and_changes_nothing(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("00_start_here", "02_greville", "playground"):
        shutil.copy(NOTEBOOKS / f"{name}.ipynb", tmp_path)
    answered("00_start_here.ipynb", {"read-the-stepper": "1/6"})
    right = {"greville-leftover": "1/2; 1; -1/2", "greville-dependent-row": "2/9 1/9 1/9"}
    answered("02_greville.ipynb", right | {"greville-independent-step": "1 1 1; 1 1 1"})
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    found = gilab.progress()
    assert [line.split() for line in str(found).splitlines()] == [
        "00_start_here.ipynb 1 of 1".split(),
        "02_greville.ipynb 2 of 7 Exercise 2 (by hand)".split(),
    ]
    table = found._repr_markdown_()
    assert "| 1 of 1 | ✓ done |" in table and "](02_greville.ipynb#Exercise-2-(by-hand))" in table
    assert before == {path: path.read_bytes() for path in tmp_path.iterdir()}


def test_a_lesson_of_the_first_release_counts(tmp_path):
    cells = []
    for number, reply in (("4.1", "✓ Right."), ("4.2", "✗ Not yet. ✓ ")):
        output = new_output("execute_result", {"text/plain": reply}, execution_count=1)
        cells += [new_markdown_cell(f"### Exercise {number}\n\nFind it.")]
        cells += [new_code_cell(f'x = 1\ncheck("{number}", x)', outputs=[output])]
    nbformat.write(new_notebook(cells=cells), tmp_path / "04 <b>$x$.ipynb")
    found = gilab.progress(tmp_path)
    assert re.search(r"1 of 2 +Exercise 4\.2", repr(found))
    assert "04%20%3Cb%3E%24x%24.ipynb#Exercise-4.2" in found._repr_markdown_()
    assert not re.search("[<$]", found._repr_markdown_())


@pytest.mark.parametrize(
    "content", [b"", b"{", b"\xff\xfe\x00", b"[]", b"{}", json.dumps({"cells": [1]}).encode()]
)
def test_a_file_that_cannot_be_read_is_named_and_skipped(tmp_path, content):
    (tmp_path / "broken.ipynb").write_bytes(content)
    assert "No saved lesson" in repr(gilab.progress(tmp_path))
    shutil.copy(NOTEBOOKS / "02_greville.ipynb", tmp_path)
    found = gilab.progress(tmp_path)
    for shown in (repr(found), found._repr_markdown_()):
        assert "0 of 7" in shown and "broken.ipynb could not be read" in shown and "No saved" not in shown


@pytest.mark.parametrize("folder", ["nowhere", 3, "a\0b"])
def test_what_is_no_folder_is_refused(folder):
    with pytest.raises(gilab.GilabError, match="no folder"):
        gilab.progress(folder)
