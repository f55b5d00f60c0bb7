"""The two promises: what was written for release 1.0.0 still works, and its exercises keep their answers."""

import inspect
import re
import warnings
from operator import attrgetter

import pytest
from oracle import cases

import gilab
import gilab.examples
import gilab.figures
from gilab import copying
from tools.cells import run

LESSONS, NAMES = cases("released_lessons"), cases("released_names")
NOW_PROVED = "(d' d) (l' l)"


@pytest.mark.parametrize("name", LESSONS)
def test_a_released_lesson_runs_and_its_solutions_are_right(name, capsys):
    namespace = {}
    with warnings.catch_warnings():
        for cell in LESSONS[name]:
            value = run(cell["code"].replace("repeat=5", "repeat=1"), namespace)
            printed = capsys.readouterr().out
            assert printed == cell.get("printed", printed)
            if "value" in cell and NOW_PROVED not in cell["code"]:
                shown = repr(value.show() if hasattr(value, "show") else value)
                assert "".join(shown.split()) == "".join(cell["value"].split())
            if "solution" in cell:
                scratch = dict(namespace)
                run(cell["solution"], scratch)
                assert run(re.search(r"check\(.*", cell["code"])[0], scratch).correct


@pytest.mark.parametrize("name", NAMES["signatures"])
def test_a_released_function_takes_the_same_arguments(name):
    now = inspect.signature(attrgetter(name)(gilab)).parameters.values()
    now, then = [[p.name, p.kind.name, p.default is not p.empty] for p in now], NAMES["signatures"][name]
    assert now[: len(then)] == then and all(optional for *_, optional in now[len(then) :])


def test_a_seed_keeps_its_problem():
    for (*shape, seed), problem in NAMES["problems"]:
        assert str([x.tolist() for x in gilab.random_problem(*shape, seed=seed)]) == problem


def test_every_released_lesson_is_still_there_and_known_to_the_command():
    assert set(LESSONS) <= set(copying.RELEASED) <= {path.name for path in copying.lessons()}
