"""How long each lesson is, and how long it takes: python -m tools.lessons"""

import re
from pathlib import Path

import nbformat

from tools.refresh import NOTEBOOKS

WORDS_A_MINUTE, WORKED_EXAMPLE, BY_HAND, OTHER_EXERCISE = 60, 5, 8, 12


def prose(path: Path) -> str:
    """What stands outside the folds."""
    cells = nbformat.read(path, as_version=4).cells
    text = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    return re.sub(r"<details>.*?</details>", "", text, flags=re.S)


def words(path: Path) -> int:
    return len(prose(path).split())


def minutes(path: Path) -> int:
    """To the nearest ten."""
    kinds = re.findall(r"^### Exercise \d+ \((.*?)\)", prose(path), re.M)
    total = words(path) / WORDS_A_MINUTE + WORKED_EXAMPLE * prose(path).count("### Worked example")
    total += sum(BY_HAND if kind == "by hand" else OTHER_EXERCISE for kind in kinds)
    return round(total / 10) * 10


if __name__ == "__main__":
    for path in sorted(NOTEBOOKS.glob("*.ipynb")):
        print(f"{path.name:34}{words(path):6} words{minutes(path):5} minutes")
