"""Build the web site from the stored notebooks and the docs: python -m tools.site [FOLDER]"""

import shutil
import sys
import tempfile
from pathlib import Path

from sphinx.cmd.build import build_main

from tools.refresh import NOTEBOOKS

ROOT = NOTEBOOKS.parent
MANUAL = ["teaching", "input", "paper", "reference", "performance", "development"]


def contents(caption: str, pages: list[str]) -> str:
    return "\n".join(["", "```{toctree}", ":hidden:", f":caption: {caption}", "", *pages, "```", ""])


def build(folder: Path) -> int:
    """The README is the front page. The sources keep their layout, so that their links work in both places."""
    with tempfile.TemporaryDirectory() as scratch:
        source = Path(scratch, "source")
        for part in ("notebooks", "docs"):
            shutil.copytree(ROOT / part, source / part, ignore=shutil.ignore_patterns(".*"))
        lessons = [f"notebooks/{path.stem}" for path in sorted(NOTEBOOKS.glob("*.ipynb"))]
        front = (ROOT / "README.md").read_text("utf-8") + contents("Lessons", [*lessons, "notebooks/notation"])
        (source / "index.md").write_text(
            front + contents("Manual", [f"docs/{name}" for name in MANUAL]), "utf-8"
        )
        options = ["-q", "-W", "-c", ROOT / "docs", "-d", Path(scratch, "doctrees")]
        return build_main(list(map(str, [*options, source, folder])))


if __name__ == "__main__":
    target = Path(sys.argv[1] if len(sys.argv) > 1 else ROOT / "build" / "site")
    status = build(target)
    print("The build failed." if status else f"Open {target / 'index.html'}")
    sys.exit(status)
