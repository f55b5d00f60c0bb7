"""A lesson that is entered in the middle, and one that is handed out without its solutions."""

import re
import warnings

import nbformat
import pytest

from tools.cells import run
from tools.refresh import NOTEBOOKS

BOOKS = {path.stem: nbformat.read(path, as_version=4).cells for path in sorted(NOTEBOOKS.glob("*.ipynb"))}
SITTING = re.compile(r"^#+ .*\b(?:Second|Third|Fourth|Fifth|Last) sitting", re.M | re.I)


def later_sittings():
    for name, cells in BOOKS.items():
        starts = [
            i for i, cell in enumerate(cells) if cell.cell_type == "markdown" and SITTING.search(cell.source)
        ]
        for number, (start, end) in enumerate(zip(starts, [*starts[1:], None], strict=False), 2):
            yield pytest.param(cells[start:end], id=f"{name}-{number}")


@pytest.mark.parametrize("cells", list(later_sittings()))
def test_a_later_sitting_runs_in_a_fresh_namespace(cells, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    namespace, code = {}, [cell.source for cell in cells if cell.cell_type == "code"]
    with warnings.catch_warnings():
        for source in code:
            run(source, namespace)
    assert code


def test_each_lesson_that_speaks_of_sittings_marks_them():
    for name, cells in BOOKS.items():
        text = "\n".join(cell.source for cell in cells)
        if stated := re.search(r"\b(two|three|four) sittings", text):
            assert len(SITTING.findall(text)) == ["two", "three", "four"].index(stated[1]) + 1, name


@pytest.mark.parametrize("name", BOOKS)
def test_each_exercise_can_be_solved_in_its_own_cell(name):
    cells = BOOKS[name]
    for cell, following in zip(cells, cells[1:], strict=False):
        if cell.cell_type == "code" and 'check("' in cell.source:
            *setting_up, checking = cell.source.splitlines()
            solution = re.search(r"```python\n(.*)```", following.source, re.S)[1]
            assert run("\n".join([*setting_up, solution, checking]), {}).correct, checking


@pytest.mark.parametrize("name", BOOKS)
def test_solutions_and_nothing_else_have_the_tag(name):
    for cell in BOOKS[name]:
        is_solution = re.search(r"<summary>(Solution|Model proof)|examples\.source\(.*folded=True", cell.source)
        assert ("solution" in cell.metadata.get("tags", [])) == bool(is_solution), cell.source[:60]
        assert not (is_solution and "### Exercise" in cell.source)
