import doctest
import re
import tomllib
from pathlib import Path

from conftest import QUICK, SAMPLES, SLOW

ROOT = Path(__file__).parents[2]


def test_the_conda_environment_agrees_with_the_pip_requirements():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    conda = re.findall(r"^  - (\S+>=\S+)$", (ROOT / "environment.yml").read_text("utf-8"), re.M)
    for_tests = [x for x in project["optional-dependencies"]["dev"] if x.startswith(("pytest", "nbval"))]
    assert sorted(conda) == sorted(project["dependencies"] + for_tests)
    assert re.search(r"^  - python=3\.1[1-9]\b", (ROOT / "environment.yml").read_text("utf-8"), re.M)


def test_the_workflow_runs_the_readmes_test_commands():
    commands = re.findall(r"^py.* -m venv .*pytest.*", (ROOT / "README.md").read_text("utf-8"), re.M)
    workflow = (ROOT / ".github" / "workflows" / "tests.yml").read_text("utf-8")
    assert len(commands) == 2 and all(f"{command} --all" in workflow for command in commands)


def test_the_lists_of_quick_and_slow_tests_name_tests_that_exist():
    for entry in (*QUICK, *SLOW, *SAMPLES):
        file, _, test = entry.partition("::")
        assert f"def {test.split('[')[0]}" in (ROOT / "tests" / file).read_text("utf-8"), entry


def test_the_development_page_names_files_that_exist():
    page = (ROOT / "docs" / "development.md").read_text("utf-8")
    named = set(re.findall(r"`([\w/]+(?:/|\.(?:py|js|css|json|tex|html)))`", page))
    paths = [path for folder in ("gilab", "tests", "notebooks") for path in (ROOT / folder).glob("**/*")]
    present = [path.as_posix() + "/" * path.is_dir() for path in [*paths, *ROOT.iterdir()]]
    assert named and [name for name in named if not any(x.endswith(f"/{name}") for x in present)] == []


def test_the_examples_in_the_teaching_page_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for example in re.findall(
        r"^```python\n(.*?)```", (ROOT / "docs" / "teaching.md").read_text("utf-8"), re.S | re.M
    ):
        exec(example)
    assert len([path for path in tmp_path.iterdir() if "Week 5" in path.read_text("utf-8")]) == 3


def test_the_teaching_page_gives_the_hub_settings_that_were_tried():
    tried = re.findall(
        r"^(?:c\.|copy|server).*", (ROOT / "docs" / "jupyterhub_config.py").read_text("utf-8"), re.M
    )
    assert (
        tried
        == re.findall(r"^   ((?:c\.|copy|server).*)", (ROOT / "docs" / "teaching.md").read_text("utf-8"), re.M)
        != []
    )


def test_the_readmes_example():
    failed, attempted = doctest.testfile(str(ROOT / "README.md"), module_relative=False, encoding="utf-8")
    assert attempted and not failed
