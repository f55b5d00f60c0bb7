"""The two promises: what was written for a release still works, and its exercises keep their answers."""

import inspect
import re
import warnings
from operator import attrgetter

import pytest
from oracle import cases

import gilab
import gilab.examples
import gilab.figures
from gilab.jupyter import copying
from tools.cells import run

RELEASES = ["1_0", "1_1", "1_2"]
LESSONS = {(x, name): cells for x in RELEASES for name, cells in cases(f"released_{x}_lessons").items()}
NAMES = {x: cases(f"released_{x}_names") for x in RELEASES}
NOW_REFUTED = "p p' N l"
NOW_PROVED = "(d' d) (l' l)"


@pytest.mark.parametrize("release, name", LESSONS)
def test_a_released_lesson_runs_and_its_solutions_are_right(release, name, capsys):
    namespace = {}
    with warnings.catch_warnings():
        for cell in LESSONS[release, name]:
            value = run(cell["code"].replace("repeat=5", "repeat=1"), namespace)
            printed = capsys.readouterr().out
            assert printed == cell.get("printed", printed)
            if "value" in cell and cell["code"].startswith("run.mark("):  # a mark is kept, but not its words
                assert repr(value)[0] == cell["value"][0]
            elif NOW_REFUTED in cell["code"]:
                assert value.status == "false"
            elif "value" in cell and NOW_PROVED not in cell["code"]:
                shown = repr(value.show() if hasattr(value, "show") else value)
                assert "".join(shown.split()) == "".join(cell["value"].split())
            if "solution" in cell:
                scratch = dict(namespace)
                run(cell["solution"], scratch)
                assert run(re.search(r"check\(.*", cell["code"])[0], scratch).correct


@pytest.mark.parametrize("release", RELEASES)
def test_a_released_function_takes_the_same_arguments(release):
    for name, then in NAMES[release]["signatures"].items():
        parameters = inspect.signature(attrgetter(name)(gilab)).parameters.values()
        now = {p.name: (p.kind.name, p.default is not p.empty) for p in parameters}
        in_order = [argument for argument, kind, _ in then if kind != "KEYWORD_ONLY"]
        assert list(now)[: len(in_order)] == in_order, name
        for argument, old_kind, was_optional in then:
            kind, is_optional = now.pop(argument)
            assert kind == old_kind and is_optional >= was_optional, name
        assert all(is_optional for _, is_optional in now.values()), name


@pytest.mark.parametrize("release", RELEASES)
def test_a_seed_keeps_its_problem(release):
    for (*shape, seed), problem in NAMES[release]["problems"]:
        assert str([x.tolist() for x in gilab.random_problem(*shape, seed=seed)]) == problem


def test_every_released_lesson_is_still_there_and_known_to_the_command():
    assert {name for _, name in LESSONS} <= set(copying.RELEASED) <= {path.name for path in copying.lessons()}
