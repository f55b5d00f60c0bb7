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
from gilab.course.exercises import EXERCISES
from gilab.teaching.display import COLOURS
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
    course = [other for other in BOOKS if other != "refresher.ipynb"]
    place = course.index(name) if name in course else 0
    links = set(re.findall(r"\]\((?!http)([^)]+)\)", prose(name)))
    assert {"notation.md", *course[max(place - 1, 0) : place + 2]} - {name} <= links
    for page in NOTEBOOKS.glob("*.md"):
        links |= set(re.findall(r"\]\((?!http)([^)]+)\)", page.read_text("utf-8")))
    assert all((NOTEBOOKS / link).is_file() for link in links)


def test_the_course_is_whole_and_in_one_set_of_colours():
    everything, set_ = "\n".join(map(prose, BOOKS)), [number for name in BOOKS for number in numbers(name)]
    assert set_ == re.findall(r"### Exercise ([\d.]+) \((?:by hand|proof|program)\)", everything)
    assert len(set_) == len(set(set_)) >= 85 and all(len(numbers(name)) >= 5 for name in list(BOOKS)[1:15])
    assert set(EXERCISES) - set(set_) == {"7.1", "7.4", "11.2"}  # saved lessons still ask for these
    assert all(prose(name).count("### Worked example") >= 2 for name in list(BOOKS)[1:8])
    assert all(name in prose("00_start_here.ipynb") for name in list(BOOKS)[1:])
    assert set(re.findall(r"\\color\{(#\w+)\}", everything)) <= set(COLOURS.values())


def test_every_statement_that_is_cited_is_made():
    everything = "\n".join(map(prose, BOOKS))
    cited = set(
        re.findall(r"\b\d+[A-G]\b(?=[ .,:)])", everything + (NOTEBOOKS / "recipes.md").read_text("utf-8"))
    )
    assert cited == set(re.findall(r"^> \*\*(?:Theorem|Definition|Lemma) (\d+[A-G])", everything, re.M))


@EACH
def test_each_prediction_has_its_answer_folded(name):
    for cell in BOOKS[name].cells:
        assert cell.source.count("**Predict:**") == cell.source.count("<details><summary>Answer</summary>")


@pytest.mark.parametrize("name", list(BOOKS)[:8])
def test_the_slides_hold_the_questions_and_figures_and_not_the_solutions(name):
    kinds = [(cell.metadata.slideshow.slide_type, cell.source) for cell in BOOKS[name].cells]
    assert kinds[0][0] == "slide" and sum(kind == "notes" for kind, _ in kinds) >= 2
    for kind, source in kinds:
        if re.match(r">|\*\*Predict|figures\.", source) or ".show(" in source:
            assert kind in ("fragment", "subslide")
        assert kind == "skip" or "<summary>Solution" not in source


STILL_RIGHT_WHEN_CHANGED = {  # so each has a wrong answer of its own
    "8.5": "1 2; 3 4",
    "1.4": "1/5; 2/5",
    "3.7": "1; 1",
    "6.4": "2 0 1; 0 2 0; 1 0 2",
    "9.4": "x-2",
    "12.4": "1 1; 1 1",
}


def spoiled(answer):
    """A wrong answer of the same kind."""
    if callable(answer):
        return lambda *arguments: 2 * answer(*arguments)
    if isinstance(answer, tuple) and isinstance(answer[1], list):
        return answer[0], [*answer[1][:-1], ""]
    if isinstance(answer, tuple):
        return answer[0], sp.eye(gilab.matrix(answer[1]).rows)
    if isinstance(answer, list):
        return ["4N"] if isinstance(answer[0], str) else answer[::-1] if len(answer) == 2 else sorted(answer)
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
            if cell.cell_type != "code" or re.match(r"figures\.", cell.source):
                continue
            value = run(cell.source, namespace)
            if exercise := re.search(r'check\("([\d.]+)", (\w+)\)', cell.source):
                number, scratch = exercise[1], dict(namespace)
                assert value.correct is None and following.source.startswith("<details><summary>Solution")
                run(re.search(r"```python\n(.*)```", following.source, re.S)[1], scratch)
                answer = scratch[exercise[2]]
                assert (reply := gilab.check(number, answer)).correct, (number, reply)
                wrong = STILL_RIGHT_WHEN_CHANGED.get(number) or spoiled(answer)
                assert gilab.check(number, wrong).correct is False, number
                solved.append(number)
    assert solved == numbers(name)
