"""Two preprocessors for nbconvert, which `exporting.json` turns on. They change a copy, never the file."""

import html
import json
import re
from importlib.resources import files
from pathlib import Path
from typing import Any

from nbformat import NotebookNode
from nbformat.v4 import new_raw_cell

from gilab.saving import keep_stills, uses_gilab

Resources = dict[str, Any]
FOR_PANDOC = {  # what a browser understands, and what pandoc and LaTeX need in its place
    r"\\color\{#(\w{6})\}": r"\\color[HTML]{\1}",
    r"<br>": r"`\\newline `{=latex}",
    "＄": r"\\$",  # a dollar that a learner typed
    r"<summary>(.*?)</summary>": r"\n\n**\1**\n\n",
}


def for_html(notebook: NotebookNode, resources: Resources) -> tuple[NotebookNode, Resources]:
    keep_stills(notebook)
    return notebook, resources


def for_latex(notebook: NotebookNode, resources: Resources) -> tuple[NotebookNode, Resources]:
    if not uses_gilab(notebook):
        return notebook, resources
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = _for_pandoc(cell.source)
        for output in cell.get("outputs", []):
            data = output.get("data", {})
            if "text/markdown" in data:
                data["text/markdown"] = _for_pandoc(data["text/markdown"])
            if "text/latex" in data:  # SymPy's; between these brackets a wide matrix is scaled to fit
                data["text/latex"] = re.sub(r"^\$([^$]+)\$$", r"\\(\1\\)", data["text/latex"])
    setup = Path(__file__).with_name("exporting.tex").read_text("utf-8")
    for character in sorted(set(html.unescape(json.dumps(notebook, ensure_ascii=False)))):
        if not character.isascii():
            setup += f"\\gilabCharacter{{{ord(character):04X}}}\n"
    notebook.cells.insert(0, new_raw_cell(setup))
    font = files("matplotlib") / "mpl-data/fonts/ttf/DejaVuSans.ttf"  # so it is there on every system
    resources["outputs"][f"gilab-font/{font.name}"] = font.read_bytes()  # nbconvert writes it by the TeX file
    return notebook, resources


def _for_pandoc(markdown: str) -> str:
    for pattern, replacement in FOR_PANDOC.items():
        markdown = re.sub(pattern, replacement, markdown)
    return markdown
