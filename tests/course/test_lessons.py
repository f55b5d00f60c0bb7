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
from gilab.course.exercises.old_numbers import NUMBERS
from gilab.stepper import COLOURS
from tools import lessons
from tools.cells import run
from tools.refresh import NOTEBOOKS

PATHS = sorted(NOTEBOOKS.glob("*.ipynb"))
BOOKS = {path.name: nbformat.read(path, as_version=4) for path in PATHS}
SITTING = "paper_in_one_sitting.ipynb"
EACH = pytest.mark.parametrize("name", BOOKS)


def code(name):
    return [cell for cell in BOOKS[name].cells if cell.cell_type == "code"]


def prose(name):
    text = "\n".join(cell.source for cell in BOOKS[name].cells if cell.cell_type == "markdown")
    return re.sub(r'<span data-site="[^"]*">', "", text)


def numbers(name):
    return re.findall(r'check\("([\w-]+)"', "\n".join(cell.source for cell in code(name)))


@EACH
def test_stored_run_and_readable_without_a_kernel(name):
    assert [cell.execution_count for cell in code(name)] == list(range(1, len(code(name)) + 1))
    for output in (output for cell in code(name) for output in cell.outputs):
        assert output.output_type != "error" and output.get("name") != "stderr"
        assert not any("widget" in kind for kind in output.get("data", {}))
        if png := output.get("data", {}).get("image/png"):
            pixels = imread(io.BytesIO(base64.b64decode(png)))
            assert pixels[0, 0, 3] == 0 and pixels[..., 3].std() > 0.02  # fits either theme, and is not blank
    assert "widgets" not in BOOKS[name].metadata


@EACH
def test_nbval_compares_every_cell(name):
    assert [cell.source for cell in code(name) if "nbval" in f"{cell.metadata}{cell.source}".lower()] == []


@EACH
def test_links(name):
    course = [other for other in BOOKS if other not in ("refresher.ipynb", SITTING)]
    place = course.index(name) if name in course else 0
    links = set(re.findall(r"\]\((?!http)([^)]+)\)", prose(name)))
    assert {"notation.md", *course[max(place - 1, 0) : place + 2]} - {name} <= links
    for page in NOTEBOOKS.glob("*.md"):
        links |= set(re.findall(r"\]\((?!http)([^)]+)\)", page.read_text("utf-8")))
    assert all((NOTEBOOKS / link).is_file() for link in links)


def test_the_course_is_whole_and_in_one_set_of_colours():
    everything, set_ = "\n".join(map(prose, BOOKS)), [number for name in BOOKS for number in numbers(name)]
    assert len(set_) == len(set(set_)) >= 85 and everything.count("(on paper)") >= 10
    assert set(EXERCISES) - set(set_) <= set(NUMBERS.values())  # saved lessons still ask for these
    assert all(prose(name).count("### Worked example") >= 2 for name in list(BOOKS)[1:8])
    assert all(name in prose("00_start_here.ipynb") for name in list(BOOKS)[1:])
    assert set(re.findall(r"\\color\{(#\w+)\}", everything)) <= set(COLOURS.values())


@EACH
def test_exercises_are_counted_from_1_and_each_is_marked_or_has_a_model_proof(name):
    headings = re.findall(r"### Exercise (\S+) \((by hand|proof|program|on paper)\)", prose(name))
    assert [number for number, _ in headings] == [str(i + 1) for i in range(prose(name).count("### Exercise"))]
    on_paper = [kind for _, kind in headings].count("on paper")
    assert len(numbers(name)) == len(headings) - on_paper
    assert on_paper == prose(name).count("<summary>Model proof") == prose(name).count("A marker looks for")


@pytest.mark.parametrize(
    "path", [path for path in PATHS if not path.stem.startswith("p")], ids=lambda x: x.name
)
def test_a_lesson_is_short_enough_and_states_its_time_by_the_rule(path):
    assert lessons.words(path) <= 2600
    assert f"about {lessons.minutes(path)} minutes" in lessons.prose(path)


@EACH
def test_a_proof_may_not_cite_its_own_heading(name):
    headings = re.findall(r"### Exercise (\d+) \((?!on paper)", prose(name))
    for heading, exercise in zip(headings, numbers(name), strict=True):
        if goal := getattr(EXERCISES[exercise](), "goal", ""):
            assert gilab.check(exercise, f"{goal}   by Exercise {heading}").correct is False, exercise


def test_every_statement_that_is_cited_is_made():
    everything = "\n".join(map(prose, BOOKS))
    cited = set(
        re.findall(r"\b\d+[A-L]\b(?=[ .,:)])", everything + (NOTEBOOKS / "recipes.md").read_text("utf-8"))
    )
    assert cited == set(re.findall(r"^> \*\*(?:Theorem|Definition|Lemma) (\d+[A-L])", everything, re.M))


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


WRONG = {NUMBERS.get(name, name): answer for name, answer in STILL_RIGHT_WHEN_CHANGED.items()}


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
        if answer.count("=") > 1:  # a proof loses its reasons
            return re.sub(r"(?<=\S)  +(?![ =]).*", "", answer)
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
            if exercise := re.search(r'check\("([\w-]+)", (\w+)\)', cell.source):
                number, scratch = exercise[1], dict(namespace)
                assert value.correct is None and following.source.startswith("<details><summary>Solution")
                run(re.search(r"```python\n(.*)```", following.source, re.S)[1], scratch)
                answer = scratch[exercise[2]]
                assert (reply := gilab.check(number, answer)).correct, (number, reply)
                wrong = WRONG.get(number) or spoiled(answer)
                assert gilab.check(number, wrong).correct is False, number
                solved.append(number)
    assert solved == numbers(name)


def test_the_map_of_the_course_has_each_lessons_minutes():
    listed = re.findall(r"^\| \[\d.*?\]\((.*?)\).* (\d+) \|$", prose("00_start_here.ipynb"), re.M)
    assert listed == [(path.name, str(lessons.minutes(path))) for path in PATHS[1:-3]]


def test_the_sitting_takes_the_time_that_it_states_at_a_minute_for_each_code_cell():
    minutes = lessons.words(NOTEBOOKS / SITTING) / lessons.WORDS_A_MINUTE + len(code(SITTING))
    assert 38 <= minutes <= 50 and "about 45 minutes" in prose(SITTING)


def test_each_front_door_offers_both_ways_in_and_lists_the_parts():
    readme, front = ((NOTEBOOKS.parent / name).read_text("utf-8") for name in ("README.md", "docs/index.md"))
    for page in (readme, front, prose("00_start_here.ipynb")):
        for part in ("paper in one sitting", "The foundations", "The paper step by step", "Further topics"):
            assert part in page
    first_screen = readme.split("\n## ")[0]
    assert SITTING in first_screen and "00_start_here" in first_screen and "Windows" not in first_screen
    assert SITTING in BOOKS["00_start_here.ipynb"].cells[0].source
