"""A proof, one line at a time."""

from typing import Any

import ipywidgets as widgets

from gilab.display.markup import Markup
from gilab.display.tex import coloured
from gilab.errors import GilabError
from gilab.live import controls
from gilab.proof.results import Proof
from gilab.proof.typesetting import example, proof_markdown, rule, statement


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
        earlier = "".join(
            f"<div>{i}. {'✓' if other.proved else '✗'} &ensp;{self.markup.math(statement(other))}</div>"
            for i, other in enumerate(lines[: number - 1], 1)
            if other.section == line.section and i >= number - 5
        )
        self.view.value = (
            f'<div class="gilab-notes">{say(self.proof.title)}. {say(self.proof.outcome())}</div>'
            f'<div class="gilab-where"><b>Line {number} of {len(lines)}. {line.section}</b></div>'
            f'<div class="gilab-earlier">{earlier}</div>'
            f'<div class="gilab-claim">{self.markup.math(statement(line))}</div>'
            f"<p>{say(coloured(line.why))}</p>"
            f'<p class="{"" if line.proved else "gilab-alert"}">{say(rule(line))}</p>'
            f'<div class="gilab-notes">{say(example(line))}</div>'
        )

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        return controls.bundle(self.widget, proof_markdown(self.proof), repr(self))

    def __repr__(self) -> str:
        return f"{self.proof.title}. {self.proof.outcome()}"
