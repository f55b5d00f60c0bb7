"""Lesson 0's table and routes, against what the lessons cite."""

import re

import nbformat
import pytest

from tools.refresh import NOTEBOOKS

# Each lesson by its number, such as "3" or "11b", in the order of the course. Folds count too.
TEXTS = {
    path.name.split("_")[0].removeprefix("0"): "\n".join(c.source for c in nbformat.read(path, 4).cells)
    for path in sorted(NOTEBOOKS.glob("[0-9]*.ipynb"))
}
ORDER = list(TEXTS)
AFTER = dict(re.findall(r"^\| \[(\d+b?)\. .*\|([^|]*)\| \d+ \|$", TEXTS["0"], re.M))
HOMES = {
    label: lesson
    for lesson, text in TEXTS.items()
    for label in re.findall(r"^> \*\*(?:Theorem|Definition|Lemma) (\d+[A-L])", text, re.M)
}


def listed(text):
    """The lessons in "3, 11b" or "1 to 6"."""
    found = set()
    for first, last in re.findall(r"(\d+b?)(?: to (\d+b?))?", text):
        found.update(ORDER[ORDER.index(first) : ORDER.index(last or first) + 1])
    return found


def assumed(lesson):
    direct = listed(AFTER[lesson])
    return direct.union(*map(assumed, direct))


@pytest.mark.parametrize("lesson", ORDER[1:])
def test_a_lesson_assumes_each_earlier_lesson_whose_statements_it_cites(lesson):
    words = re.sub(r"\$+[^$]*\$+", "", TEXTS[lesson])  # in a formula, 2A is twice A
    cited = set(re.findall(r"\b\d+[A-L]\b", words)) & set(HOMES)
    earlier = ORDER[: ORDER.index(lesson)]
    assert assumed(lesson) <= set(earlier)
    assert {label for label in cited if HOMES[label] in set(earlier) - assumed(lesson)} == set()


def test_a_route_holds_all_that_its_lessons_assume():
    result, exam = map(listed, re.findall(r"take lessons (.*?)\.", TEXTS["0"]))
    for route in (result, exam):
        assert all(assumed(lesson) <= route for lesson in route)
    assert "7" in result and {"11b", "12", "12b"} <= exam
