"""What nbval does not see: stored form, links and solutions."""

import base64
import io
import re
import warnings

import nbformat
import pytest
import sympy as sp
from matplotlib.image import imread

import gilab
from gilab.display import COLOURS
from gilab.exercises import EXERCISES
from tools.cells import run
from tools.refresh import NOTEBOOKS

PATHS = sorted(NOTEBOOKS.glob("*.ipynb"))
BOOKS = {path.name: nbformat.read(path, as_version=4) for path in PATHS}
EACH = pytest.mark.parametrize("name", BOOKS)


def code(name):
    return [cell for cell in BOOKS[name].cells if cell.cell_type == "code"]


def prose(name):
    text = "\n".join(cell.source for cell in BOOKS[name].cells if cell.cell_type == "markdown")
    return re.sub(r'<span data-site="[^"]*">', "", text)


def numbers(name):
    return re.findall(r'check\("([\d.]+)"', "\n".join(cell.source for cell in code(name)))


@EACH
def test_stored_run_and_readable_without_a_kernel(name):
    assert [cell.execution_count for cell in code(name)] == list(range(1, len(code(name)) + 1))
    for output in (output for cell in code(name) for output in cell.outputs):
        assert output.output_type != "error" and output.get("name") != "stderr"
        assert not any("widget" in kind for kind in output.get("data", {}))
        if png := output.get("data", {}).get("image/png"):
            pixels = imread(io.BytesIO(base64.b64decode(png)))
            assert (
                pixels[..., 3].min() == 1 and pixels[..., :3].std() > 0.02
            )  # opaque for the dark theme; not blank
    assert "widgets" not in BOOKS[name].metadata


def test_only_the_timings_are_exempt_from_nbval():
    exempt = [
        (name, cell.source)
        for name in BOOKS
        for cell in code(name)
        if "nbval" in f"{cell.metadata}{cell.source}".lower()
    ]
    assert [name for name, _ in exempt] == ["08_the_papers_examples.ipynb"] and "repeat(" in exempt[0][1]


@EACH
def test_links(name):
    names, links = list(BOOKS), set(re.findall(r"\]\((?!http)([^)]+)\)", prose(name)))
    place = names.index(name)
    assert {"notation.md", *names[max(place - 1, 0) : place + 2]} - {name} <= links
    links |= set(re.findall(r"\]\((?!http)([^)]+)\)", (NOTEBOOKS / "notation.md").read_text("utf-8")))
    assert all((NOTEBOOKS / link).is_file() for link in links)


def test_the_course_is_whole_and_in_one_set_of_colours():
    everything = "\n".join(map(prose, BOOKS))
    assert (
        [number for name in BOOKS for number in numbers(name)]
        == re.findall(r"### Exercise ([\d.]+)", everything)
        == list(EXERCISES)
    )
    assert len(EXERCISES) >= 45 and all(len(numbers(name)) >= 3 for name in list(BOOKS)[1:12])
    assert (
        sum(
            "image/png" in output.get("data", {})
            for name in BOOKS
            for cell in code(name)
            for output in cell.outputs
        )
        >= 30
    )
    assert set(re.findall(r"\\color\{(#\w+)\}", everything)) <= set(COLOURS.values())


def spoiled(answer):
    """A wrong answer of the same kind."""
    if callable(answer):
        return lambda *arguments: 2 * answer(*arguments)
    if isinstance(answer, tuple):
        return answer[0], sp.eye(gilab.matrix(answer[1]).rows)
    if isinstance(answer, list):
        return ["4N"] if isinstance(answer[0], str) else sorted(answer, reverse=answer == sorted(answer))
    if isinstance(answer, str):
        if "N^-1" in answer:
            return answer.replace(" - ", " + ")
        changed = gilab.matrix(answer)
        changed[0] += 1
        return changed
    return answer / 1000 if isinstance(answer, float) else 2 * answer


@EACH
def test_an_exercise_cell_can_be_run_before_any_other(name):
    for cell in code(name):
        if 'check("' in cell.source:
            assert "No answer yet" in run(cell.source, {}).message


@EACH
def test_solutions_as_printed(name, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    cells, namespace, solved = BOOKS[name].cells, {}, []
    with warnings.catch_warnings():
        for cell, following in zip(cells, cells[1:], strict=False):
            if cell.cell_type != "code":
                continue
            value = run(cell.source, namespace)
            if exercise := re.search(r'check\("([\d.]+)", (\w+)\)', cell.source):
                assert value.correct is None and following.source.startswith(
                    "<details><summary>Solution</summary>"
                )
                scratch = dict(namespace)
                run(re.search(r"```python\n(.*)```", following.source, re.S)[1], scratch)
                answer = scratch[exercise[2]]
                assert gilab.check(exercise[1], answer).correct, exercise[1]
                wrong = {"1.4": "1/5; 2/5", "6.4": "2 0 1; 0 2 0; 1 0 2", "9.4": "x-2"}.get(
                    exercise[1]
                ) or spoiled(answer)
                assert gilab.check(exercise[1], wrong).correct is False, exercise[1]
                solved.append(exercise[1])
    assert solved == numbers(name)
