"""Sphinx settings for `python -m tools.site`."""

import re

from docutils import nodes
from sphinx.application import Sphinx

project = "gilab"
author = "The gilab authors"
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.mathjax", "sphinx-mathjax-offline"]
exclude_patterns = ["docs/homework/*"]  # an example to copy, whose notebook is not a page
default_role = "code"
autodoc_typehints = "none"

myst_enable_extensions = ["dollarmath", "html_image"]
myst_heading_anchors = 2
nb_execution_mode = "off"  # the stored outputs are the tested ones
nb_render_markdown_format = "myst"

html_title = "gilab"
html_favicon = "favicon.svg"
html_show_search_summary = False  # it is cut from a page before typesetting, often in the middle of a formula
html_theme = "sphinx_book_theme"
html_theme_options = {
    "use_download_button": True,
    "use_fullscreen_button": False,
    "footer_content_items": [],
    "navbar_persistent": [],  # the sidebar has a search box already
}
html_static_path = ["site.css", "gilab.css", "gilab.js"]  # the build writes the last two
html_css_files = ["gilab.css", "site.css"]
html_js_files = ["gilab.js"]


def join_punctuation(app: Sphinx, page: nodes.document, name: str) -> None:
    """A browser would let the full stop after a formula start a line, so the two go in one box."""
    for formula in list(page.findall(nodes.math)):
        after = formula.next_node(descend=False, siblings=True)
        if isinstance(after, nodes.Text) and (marks := re.match(r"[.,:;?!)”]+", after)):
            joined = nodes.inline(
                "", "", formula.deepcopy(), nodes.Text(marks[0]), classes=["gilab-punctuated"]
            )
            after.parent.replace(after, nodes.Text(after[marks.end() :]))
            formula.parent.replace(formula, joined)


def setup(app: Sphinx) -> None:
    app.connect("doctree-resolved", join_punctuation)
