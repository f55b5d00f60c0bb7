"""A walkthrough as one web page that needs no network and no kernel."""

from html import escape
from typing import Any

from gilab.display import CREDIT
from gilab.display.board import Board
from gilab.display.markup import Markup, resource
from gilab.display.mathml import mathml
from gilab.display.story import Story


def page(subject: Any, title: str | None, decimals: bool | None) -> str:
    story, markup = Story(subject, decimals), Markup(mathml, measured=False)
    heading = escape(story.title if title is None else str(title))
    steps = "\n".join(
        f'<section class="gilab-step">{markup.board(Board(story, k))}</section>' for k in range(1, story.n + 1)
    )
    return f"""<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{heading}</title>
<style>{resource("board.css")}{resource("page.css")}</style>
<script>{resource("steps.js")}</script>
<body class="gilab">
<h1>{heading}</h1>
{markup.notes(story)}
<main class="gilab-steps">
{steps}
</main>
<p class="gilab-remark">{"Decimals are rounded. " * story.decimals}{CREDIT}</p>
</html>
"""
