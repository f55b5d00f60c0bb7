import re
import tomllib
from pathlib import Path

ROOT = Path(__file__).parent.parent


def test_the_conda_environment_agrees_with_the_pip_requirements():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    conda = re.findall(r"^  - (\S+>=\S+)$", (ROOT / "environment.yml").read_text("utf-8"), re.M)
    assert sorted(conda) == sorted([f"python{project['requires-python']}", *project["dependencies"]])
