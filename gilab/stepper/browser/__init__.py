"""The one browser module, which steps and drags in JupyterLab, on the site and in `to_html()`.

It is written as several ES modules, so that a linter can follow it. A widget takes a single module, and a page
opened from disk can import none, so they are joined here into one scope.
"""

import re
from functools import cache
from importlib.resources import files


def _joined(suffix: str) -> str:
    found = sorted((path for path in files(__name__).iterdir() if path.name.endswith(suffix)), key=str)
    return "\n".join(path.read_text("utf-8") for path in found)


@cache
def styles() -> str:
    return _joined(".css")


@cache
def _scope() -> str:
    return re.sub(r"^import .*\n|^export ", "", _joined(".js"), flags=re.M)


def widget_script(render: str) -> str:
    return _scope() + f"\nexport default {{ render: {render} }};\n"


def page_script() -> str:
    return f'(() => {{\n"use strict";\n{_scope()}\naddEventListener("DOMContentLoaded", mountPage);\n}})();\n'
