"""A proof, one line at a time."""

import re
from typing import Any

import ipywidgets as widgets

from gilab.display.markup import Markup, tag
from gilab.errors import GilabError
from gilab.live import controls
from gilab.proof.results import Proof
from gilab.proof.typesetting import example, proof_markdown, reason, rule, small_print, statement


class ProofStepper:
    def __init__(self, proof: Proof, line: int | None) -> None:
        self.proof, self.markup, count = proof, Markup(), len(proof.lines)
        stuck = next((i for i, line in enumerate(proof.lines, 1) if not line.proved), 1)
        start = stuck if line is None else line
        if start not in range(1, count + 1):
            raise GilabError(f"the lines run from 1 to {count}, so there is no line {line!r}")
        self.navigator = controls.Navigator(count, start, self.draw)
        self.view = widgets.HTMLMath()
        self.large = controls.magnifier(lambda: self.widget, False)
        self.widget = controls.panel([controls.toolbar([*self.navigator.widgets, self.large]), self.view])
        self.draw()

    def draw(self) -> None:
        number, lines, say = self.navigator.slider.value, self.proof.lines, self.markup.prose
        line = lines[number - 1]
        cited = set(map(int, re.findall(r"line (\d+)", line.why)))
        earlier = "".join(
            f"<div>{i}. {'✓' if other.proved else '✗'} &ensp;{self.markup.math(statement(other))}</div>"
            for i, other in enumerate(lines[: number - 1], 1)
            if i in cited or (other.section == line.section and i >= number - 4)
        )
        self.view.value = (
            tag("div", "notes", say(repr(self)))
            + tag("div", "where", f"<b>Line {number} of {len(lines)}. {line.section}</b>")
            + tag("div", "earlier", earlier)
            + tag("div", "claim", self.markup.math(statement(line)))
            + f"<p>{say(reason(self.proof, line))}</p>"
            + tag(
                "p", "rule" if line.proved else "alert", f"{rule(line)} <small>{say(small_print(line))}</small>"
            )
            + tag("div", "notes", say(example(line)))
        )

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        return controls.bundle(self.widget, proof_markdown(self.proof), repr(self))

    def __repr__(self) -> str:
        return f"{self.proof.title}. {self.proof.outcome()}"
