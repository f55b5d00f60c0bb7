"""Build the web site from the stored notebooks and the docs, with JupyterLite: python -m tools.site [FOLDER]"""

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

from gilab import compare, examples
from gilab.stepper import browser
from gilab.stepper.moving import Moving
from tools.cells import run
from tools.lite import build as lite
from tools.refresh import NOTEBOOKS

ROOT = NOTEBOOKS.parent
MANUAL = ["teaching", "homework", "input", "paper", "reference", "performance", "site", "development"]
WAYS_IN = {
    "paper_in_one_sitting.ipynb": "The paper in one sitting",
    "00_start_here.ipynb": "The course, from lesson 0",
}
PARTS = {
    "Two ways in": ["00_*", "paper_*"],
    "The foundations": ["0[1-3]_*"],
    "The paper step by step": ["0[4-8]_*"],
    "Further topics": ["09_*", "1*"],
    "To keep at hand": ["playground*", "refresher*", "*.md"],
}
EXERCISE = re.compile(r"^### Exercise (\d+)", re.M)
KERNEL_ONLY = re.compile(r'<span data-site="([^"]*)">.*?</span>', re.S)
THE_NOTEBOOK = re.compile(r"\[the notebook\]\(.*?\)")  # a lesson does not know its address in JupyterLite


def run_link(words: str, address: str) -> str:
    return f'<p class="gilab-run"><a href="{address}">{words}</a></p>'


def for_the_site(path: Path) -> None:
    """Put the moving views in place of their stills, and links to JupyterLite in place of the marking."""
    notebook, namespace = nbformat.read(path, as_version=4), {}
    cells, exercise, address = [], "", "../" + lite.link(path.name)
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = KERNEL_ONLY.sub(r"\1", cell.source)
            cell.source = THE_NOTEBOOK.sub(f'<a href="{address}">the notebook</a>', cell.source)
            if heading := EXERCISE.search(cell.source):
                exercise = heading[1]
        elif 'check("' in cell.source:
            link = run_link("Answer it, and have it marked", "../" + lite.link(path.name, exercise))
            cell = nbformat.v4.new_markdown_cell(link)
        elif "progress()" in cell.source:  # a page has no marks to read
            link = f'The cell is at the end of <a href="{address}">the notebook</a>.'
            cell = nbformat.v4.new_markdown_cell(link)
        elif moving := _moving(cell.source, namespace):
            if not cell.outputs:
                sys.exit(f"{path.name} is stored unrun. Run python -m tools.refresh on it.")
            still = next(i for i, output in enumerate(cell.outputs) if "data" in output)
            cell.outputs[still] = nbformat.v4.new_output("display_data", {"text/html": moving.embedded()})
        cells.append(cell)
    title, _, rest = cells[0].source.partition("\n")
    link = run_link("Open this notebook in your browser", address)
    cells[0].source = f"{title}\n\n{link}\n\n{rest}"
    notebook.cells = cells
    nbformat.write(notebook, path)


def _moving(source: str, namespace: dict[str, Any]) -> Moving | None:
    with contextlib.redirect_stdout(io.StringIO()):  # the page has the stored text
        value = run(source, namespace)
    value = value.show() if hasattr(value, "show") else value
    return value if isinstance(value, Moving) else None


def contents(caption: str, pages: list[str]) -> str:
    return "\n".join(["", "```{toctree}", ":hidden:", f":caption: {caption}", "", *pages, "```", ""])


def front_page() -> str:
    stepper = compare(*examples.blackboard()).show(2).embedded()
    page = (ROOT / "docs" / "index.md").read_text("utf-8")
    page = page.replace("<!-- stepper -->", f"```{{raw}} html\n{stepper}\n```")
    ways_in = [run_link(words, lite.link(name)) for name, words in WAYS_IN.items()]
    page = page.replace("<!-- start -->", f'<div class="gilab-ways">{"".join(ways_in)}</div>')
    page = re.sub(r"\]\((?!http|#)", "](docs/", page)  # it moves up a folder
    for caption, patterns in PARTS.items():
        paths = [path for pattern in patterns for path in sorted(NOTEBOOKS.glob(pattern))]
        page += contents(caption, [f"notebooks/{path.stem}" for path in paths])
    return page + contents("Manual", [f"docs/{name}" for name in MANUAL])


def build(folder: Path) -> int:
    """The sources keep their layout, so that their links work both in the repository and on the site."""
    with tempfile.TemporaryDirectory() as scratch:
        source = Path(scratch, "source")
        for part in ("notebooks", "docs"):
            shutil.copytree(ROOT / part, source / part, ignore=shutil.ignore_patterns(".*"))
        for path in source.glob("notebooks/*.ipynb"):
            with warnings.catch_warnings():  # a lesson may change the filters
                for_the_site(path)
        (source / "docs" / "gilab.js").write_text(browser.page_script(), "utf-8")
        (source / "docs" / "gilab.css").write_text(browser.styles(), "utf-8")
        (source / "docs" / "index.md").unlink()
        (source / "index.md").write_text(front_page(), "utf-8")
        options = ["-q", "-W", "-c", source / "docs", "-d", Path(scratch, "doctrees")]
        status = build_main(list(map(str, [*options, source, folder])))
    if status:
        return status
    # What a reader downloads is the lesson itself, with its exercises.
    for path in NOTEBOOKS.glob("*.ipynb"):
        shutil.copy(path, folder / "_sources" / "notebooks")
    lite.build(folder / "lite")
    (folder / ".nojekyll").touch()  # or GitHub Pages would leave out the folders that start with _
    return 0


if __name__ == "__main__":
    target = Path(sys.argv[1] if len(sys.argv) > 1 else ROOT / "build" / "site")
    status = build(target)
    serve = f'python -m http.server --bind 127.0.0.1 --directory "{target}"'
    print("The build failed." if status else f"To see it, run {serve} and open http://127.0.0.1:8000")
    sys.exit(status)
