"""The one browser module, which steps and drags in JupyterLab, on the site and in `to_html()`.

It is written as several ES modules, so that a linter can follow it. A widget takes a single module, and a page
opened from disk can import none, so they are joined here into one scope.
"""

import re
from pathlib import Path

# An import runs to the name of its file, over as many lines as it likes. It may not rename anything.
IMPORT = r"""^import\b.*?["']\./[\w.-]+["'];?"""


def _joined(suffix: str) -> str:
    found = sorted(Path(__file__).parent.glob(f"*{suffix}"))
    return "\n".join(path.read_text("utf-8") for path in found)


def styles() -> str:
    return _joined(".css")


def one_scope(modules: str) -> str:
    """The same code without the words that pass names from one module to another."""
    return re.sub(rf"{IMPORT}|^export\s", "", modules, flags=re.MULTILINE | re.DOTALL)


def widget_script(render: str) -> str:
    return one_scope(_joined(".js")) + f"\nexport default {{ render: {render} }};\n"


def page_script() -> str:
    code = one_scope(_joined(".js"))
    return f'(() => {{\n"use strict";\n{code}\naddEventListener("DOMContentLoaded", mountPage);\n}})();\n'
