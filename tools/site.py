"""Build the web site from the stored notebooks and the docs: python -m tools.site [FOLDER]"""

import contextlib
import io
import re
import shutil
import sys
import tempfile
import warnings
from pathlib import Path
from typing import Any

import nbformat
from sphinx.cmd.build import build_main

from gilab.teaching import browser
from gilab.teaching.live.moving import Moving
from tools.cells import run
from tools.refresh import NOTEBOOKS

ROOT = NOTEBOOKS.parent
MANUAL = ["teaching", "input", "paper", "reference", "performance", "development"]
ON_PAPER = "*Here, work on paper and then unfold the solution. [The notebooks](../index.md) mark your answers.*"
KERNEL_ONLY = re.compile(r'<span data-site="([^"]*)">.*?</span>', re.S)


def for_the_site(path: Path) -> None:
    """Put the moving views in place of their stills, and leave out what needs a kernel."""
    notebook, namespace = nbformat.read(path, as_version=4), {}
    cells, told = [], False
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = KERNEL_ONLY.sub(r"\1", cell.source)
        elif 'check("' in cell.source:
            if not told:
                cells.append(nbformat.v4.new_markdown_cell(ON_PAPER))
            told = True
            continue
        elif moving := _moving(cell.source, namespace):
            still = next(i for i, output in enumerate(cell.outputs) if "data" in output)
            cell.outputs[still] = nbformat.v4.new_output("display_data", {"text/html": moving.embedded()})
        cells.append(cell)
    notebook.cells = cells
    nbformat.write(notebook, path)


def _moving(source: str, namespace: dict[str, Any]) -> Moving | None:
    with contextlib.redirect_stdout(io.StringIO()):  # the page has the stored text
        value = run(source, namespace)
    value = value.show() if hasattr(value, "show") else value
    return value if isinstance(value, Moving) else None


def contents(caption: str, pages: list[str]) -> str:
    return "\n".join(["", "```{toctree}", ":hidden:", f":caption: {caption}", "", *pages, "```", ""])


def build(folder: Path) -> int:
    """The README is the front page. The sources keep their layout, so that their links work in both places."""
    with tempfile.TemporaryDirectory() as scratch:
        source = Path(scratch, "source")
        for part in ("notebooks", "docs"):
            shutil.copytree(ROOT / part, source / part, ignore=shutil.ignore_patterns(".*"))
        for path in source.glob("notebooks/*.ipynb"):
            with warnings.catch_warnings():  # a lesson may change the filters
                for_the_site(path)
        (source / "docs" / "gilab.js").write_text(browser.page_script(), "utf-8")
        (source / "docs" / "gilab.css").write_text(browser.styles(), "utf-8")
        pages = [path for kind in ("*.ipynb", "*.md") for path in sorted(NOTEBOOKS.glob(kind))]
        front = (ROOT / "README.md").read_text("utf-8")
        front += contents("Lessons", [f"notebooks/{path.stem}" for path in pages])
        front += contents("Manual", [f"docs/{name}" for name in MANUAL])
        (source / "index.md").write_text(front, "utf-8")
        options = ["-q", "-W", "-c", source / "docs", "-d", Path(scratch, "doctrees")]
        status = build_main(list(map(str, [*options, source, folder])))
    # What a reader downloads is the lesson itself, with its exercises.
    for path in NOTEBOOKS.glob("*.ipynb") if not status else ():
        shutil.copy(path, folder / "_sources" / "notebooks")
    return status


if __name__ == "__main__":
    target = Path(sys.argv[1] if len(sys.argv) > 1 else ROOT / "build" / "site")
    status = build(target)
    print("The build failed." if status else f"Open {target / 'index.html'}")
    sys.exit(status)
