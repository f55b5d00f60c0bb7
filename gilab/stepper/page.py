"""Web pages that need no network and no kernel."""

from html import escape

from gilab.stepper import browser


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
