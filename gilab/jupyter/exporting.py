"""What nbconvert needs to print a notebook that uses gilab. It changes a copy, never the file."""

import html
import re
from importlib.resources import files
from pathlib import Path
from typing import Any

import nbconvert
from nbconvert.preprocessors import Preprocessor
from nbconvert.preprocessors.sanitize import SanitizeHTML
from nbformat import NotebookNode
from nbformat.v4 import new_raw_cell, writes

from gilab.jupyter.saving import keep_stills, uses_gilab

STYLE = Path(__file__).with_suffix(".html").read_text("utf-8")
FOR_PANDOC = {  # what a browser understands, and what pandoc and LaTeX need in its place
    r"color\{#(\w{6})\}": r"color[HTML]{\1}",
    r"<br>": r"`\\newline `{=latex}",
    "＄": r"\\$",  # a dollar that a learner typed
    r"<summary>Show the .*?</summary>": "",  # paper has nothing to unfold
    r"<summary>(.*?)</summary>": r"\n\n**\1**\n\n",
}
# nbconvert's sanitizer prints even a paragraph's tags as text. None of these can run a script.
TAGS = """a b blockquote br code del details div em h1 h2 h3 h4 h5 h6 hr i img li ol p pre small span strong
sub summary sup table tbody td th thead tr ul""".split()
SANITIZER = SanitizeHTML(tags=TAGS, attributes={"*": "alt class colspan href id rowspan src start".split()})


class ForPrint(Preprocessor):
    parent: Any  # the exporter

    def preprocess(self, notebook: NotebookNode, resources: dict) -> tuple:
        keep_stills(notebook)
        if uses_gilab(notebook):
            setup = (
                _for_latex(notebook, resources) if isinstance(self.parent, nbconvert.LatexExporter) else STYLE
            )
            notebook.cells.insert(0, new_raw_cell(setup))
            if "clean_html" not in self.parent.filters:  # which are the user's own
                self.parent.register_filter("clean_html", _clean_html)
        return notebook, resources


class Exporter(nbconvert.Exporter):
    """Adds `ForPrint` after the preprocessors of the user's settings."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.register_preprocessor(ForPrint, enabled=True)


class HTML(Exporter, nbconvert.HTMLExporter):
    """jupyter nbconvert --to gilab-html"""


class PDF(Exporter, nbconvert.PDFExporter):
    """jupyter nbconvert --to gilab-pdf"""


class Latex(Exporter, nbconvert.LatexExporter):
    """jupyter nbconvert --to gilab-latex"""


def _clean_html(text: str) -> str:
    return text if text == STYLE else SANITIZER.sanitize_html_tags(text)


def _for_latex(notebook: NotebookNode, resources: dict) -> str:
    """Rewrite the notebook in place, and return the TeX that must go before it."""
    first = notebook.cells[0]
    # A title is set before that TeX, so it can hold only Latin letters, and no formula.
    heading = re.match(r"# ([-A-Za-zÀ-ž0-9 .,:?()'’]+)(\n.*|$)", first.source, re.DOTALL)
    if heading and first.cell_type == "markdown" and "title" not in notebook.metadata:
        notebook.metadata.title, first.source = heading.groups()
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = _for_pandoc(cell.source)
        for output in cell.get("outputs", []):
            data = output.get("data", {})
            if "text/markdown" in data:
                data["text/markdown"] = _for_pandoc(data["text/markdown"])
            if "text/latex" in data:  # SymPy's; between these brackets a wide matrix is scaled to fit
                data["text/latex"] = re.sub(r"^\$([^$]+)\$$", r"\\(\1\\)", data["text/latex"])
    setup = Path(__file__).with_suffix(".tex").read_text("utf-8")
    for character in sorted(set(html.unescape(writes(notebook)))):
        if not character.isascii():
            setup += f"\\gilabCharacter{{{ord(character):04X}}}\n"
    font = files("matplotlib") / "mpl-data/fonts/ttf/DejaVuSans.ttf"  # so it is there on every system
    resources["outputs"][f"gilab-font/{font.name}"] = font.read_bytes()  # nbconvert writes it by the TeX file
    return setup


def _for_pandoc(markdown: str) -> str:
    for pattern, replacement in FOR_PANDOC.items():
        markdown = re.sub(pattern, replacement, markdown)
    return markdown
