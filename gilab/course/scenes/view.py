"""A scene as the JSON that `browser/scene.js` draws. Only formulas become code, and never text."""

import re
from collections.abc import Sequence

from gilab.course.scenes.expressions import Position, indicator, javascript
from gilab.course.scenes.panel import INK, SAMPLES, SIDES, Mark, Panel
from gilab.course.scenes.scene import BLANK, FLOW_STEPS, MATRIX, Scene
from gilab.stepper.markup import as_html, tag
from gilab.stepper.moving import View

AS_THEY_ARE = ("kind", "name", "dash", "width", "fill", "opacity", "outline")  # of a Mark's fields


def view(scene: Scene, tour: Sequence[Position]) -> View:
    blanks = [{"decimals": blank.decimals, "words": list(map(_html, blank.words))} for blank in scene.blanks]
    return {
        "kind": "scene",
        "variables": {
            symbol.name: vars(given) | {"slider": _html(given.slider)}
            for symbol, given in scene.variables.items()
        },
        "allowed": javascript([indicator(scene.allowed)]),
        "flow": {
            "starts": {symbol.name: 0 for symbol in scene.rates},
            "rates": javascript(scene.rates.values()),
            "steps": FLOW_STEPS,
        },
        "panels": list(map(_panel, scene.panels)),
        "blanks": blanks,
        "fillings": javascript(blank.formula for blank in scene.blanks),
        "notes": list(map(_html, scene.notes)),
        "tour": list(map(_named, tour)),
    }


def _named(position: Position) -> dict[str, float]:
    return {symbol.name: float(value) for symbol, value in position.items()}


def _html(text: str) -> str:
    def matrix(found: re.Match[str]) -> str:
        columns = [f"<span>{column}</span>" for column in found[1].replace(" ", "").split("|")]
        return tag("span", "bracketed", "".join(columns))

    return BLANK.sub(r'<span data-blank="\1"></span>', MATRIX.sub(matrix, as_html(text)))


def _panel(panel: Panel) -> View:
    return {
        "limits": [panel.x, panel.y],
        "aspect": panel.aspect,
        "labels": list(map(_html, panel.labels)) if panel.labels else None,
        "ticks": [[[place, _html(text)] for place, text in ticks.items()] for ticks in panel.ticks()],
        "title": _html(panel.title),
        "readings": list(map(_html, panel.readings)),
        "marks": list(map(_mark, panel.marks)),
    }


def _mark(mark: Mark) -> View:
    return {name: getattr(mark, name) for name in AS_THEY_ARE} | {
        "colour": "var(--ink)" if mark.colour == INK else mark.colour,
        "key": _html(mark.key),
        "text": _html(mark.text),
        "side": SIDES.get(mark.side),
        "samples": SAMPLES if mark.kind == "curve" else 0,
        "points": javascript(entry for point in mark.points for entry in point),
        "look": javascript([indicator(mark.when), mark.size]),
        "moves": [symbol.name for symbol in mark.moves],
        "snaps": [
            {"names": [symbol.name for symbol in snap], "values": javascript(snap.values())}
            for snap in mark.snaps
        ],
    }
