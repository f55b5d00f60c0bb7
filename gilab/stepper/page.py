"""Web pages that need no network and no kernel."""

import json
from html import escape
from typing import Any

from gilab.stepper import browser

View = dict[str, Any]  # what the browser module draws; "kind" is "steps" or "scene"


def embedded(view: View) -> str:
    """A place for the view in a page that has the browser module."""
    data = json.dumps(view, ensure_ascii=False).replace("</", r"<\/").replace("<!", r"\u003c!")
    return f'<div class="gilab-holder"><script type="application/json" class="gilab-view">{data}</script></div>'


def document(title: str, body: str) -> str:
    return f"""<!DOCTYPE html>
<html lang="en" class="gilab-page">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{escape(title)}</title>
<style>{browser.styles()}</style>
<script>{browser.page_script()}</script>
<body>
<h1>{escape(title)}</h1>
{body}
</html>
"""
