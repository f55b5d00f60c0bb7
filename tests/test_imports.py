"""What is loaded only when it is needed, and what an editor can tell without running anything."""

import subprocess
import sys
from pathlib import Path

import jedi
import pytest

from tools.refresh import NOTEBOOKS

ROOT = NOTEBOOKS.parent
REPORT = """
import sys
for name, module in list(sys.modules.items()):
    print(name, vars(module).get("__file__"))
"""


def loaded_by(program):
    """The file of each module that a new Python has loaded by the end of the program."""
    command = [sys.executable, "-X", "utf8", "-c", program + REPORT]
    lines = subprocess.check_output(command, cwd=ROOT, encoding="utf-8").splitlines()
    return dict(line.split(" ", 1) for line in lines)


@pytest.mark.parametrize("module", ["gilab", "gilab.jupyter.saving", "gilab.jupyter.cli"])
def test_the_server_and_the_command_load_no_sympy(module):
    loaded = loaded_by(f"import {module}")
    assert module in loaded and "sympy" not in loaded


def test_running_and_showing_a_comparison_loads_little():
    loaded = loaded_by("import gilab\ngilab.compare('1 2; 1 2')._repr_mimebundle_()")
    ours = {name: Path(file) for name, file in loaded.items() if name.split(".")[0] == "gilab"}
    assert "gilab.stepper.widget" in ours
    assert [name for name in ours if name.startswith(("gilab.marking", "gilab.proof", "gilab.course"))] == []
    assert sum(len(path.read_text("utf-8").splitlines()) for path in ours.values()) <= 7000


@pytest.mark.parametrize(
    "public, recursion",
    [("wang", "wang"), ("lm", "lm"), ("greville", "greville"), ("bordered_inverse", "bordering")],
)
def test_an_editor_goes_from_a_public_function_to_its_recursion(public, recursion):
    project = jedi.Project(ROOT)
    (function,) = jedi.Script(f"import gilab\ngilab.{public}", project=project).goto(follow_imports=True)
    script = jedi.Script(path=function.module_path, project=project)
    (first, _), (last, _) = function.get_definition_start_position(), function.get_definition_end_position()
    names = script.get_names(all_scopes=True, definitions=False, references=True)
    reached = [found for name in names if first <= name.line <= last for found in name.goto()]
    assert f"gilab.algorithms.{recursion}" in [found.full_name for found in reached]


@pytest.mark.parametrize(
    "typed, offered, absent",
    [
        ("wang(A).step(2)", "delta", "q"),
        ("lm(A).step(2)", "q", "delta"),
        ("greville(A).step(2)", "c", "p"),
        ("bordered_inverse(A).step(2)", "g", "d"),
        ("compare(A).wang.step(2)", "delta", "q"),
        ("compare(A).lm.step(2)", "q", "delta"),
    ],
)
def test_an_editor_completes_a_result(typed, offered, absent):
    script = jedi.Script(f"import gilab\ngilab.{typed}.", project=jedi.Project(ROOT))
    names = {completion.name for completion in script.complete()}
    assert offered in names and absent not in names
