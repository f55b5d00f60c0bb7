"""What is loaded only when it is needed, and what an editor can tell without running anything."""

import subprocess
import sys

import jedi
import pytest

from tools.refresh import NOTEBOOKS


def loaded_by(program):
    command = [sys.executable, "-c", f"{program}\nimport sys\nprint(*sys.modules)"]
    return subprocess.check_output(command, cwd=NOTEBOOKS.parent, text=True).split()


@pytest.mark.parametrize("module", ["gilab", "gilab.jupyter.saving", "gilab.jupyter.cli"])
def test_the_server_and_the_command_load_no_sympy(module):
    loaded = loaded_by(f"import {module}")
    assert module in loaded and "sympy" not in loaded


def test_a_run_that_shows_itself_loads_nothing_of_the_course():
    loaded = loaded_by("import gilab\ngilab.compare('1 2; 3 4')._repr_mimebundle_()")
    assert "gilab.stepper.widget" in loaded
    assert [module for module in loaded if module.startswith("gilab.course")] == []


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
    script = jedi.Script(f"import gilab\ngilab.{typed}.", project=jedi.Project(NOTEBOOKS.parent))
    names = {completion.name for completion in script.complete()}
    assert offered in names and absent not in names
