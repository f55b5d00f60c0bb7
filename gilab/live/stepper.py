"""The live stepper, for one run or a comparison. It typesets only the step in view."""

from __future__ import annotations

from typing import Any

import ipywidgets as widgets

from gilab.display import plain, stored
from gilab.display.board import Board
from gilab.display.markup import Markup
from gilab.display.story import Story
from gilab.errors import GilabError
from gilab.live import controls
from gilab.live.turn import YourTurn

MODES = {"Whole columns": "columns", "Line by line": "lines", "Your turn": "your turn"}


class Stepper:
    def __init__(
        self, subject: Any, k: int | None = None, mode: str = "columns", large: bool = False, **style: Any
    ) -> None:
        self.story = story = Story(subject, **style)
        self.opened_at, self.markup = k, Markup()
        practice = story.problem.arithmetic.exact and not story.comparison and subject.algorithm != "bordering"
        modes = {label: name for label, name in MODES.items() if practice or name != "your turn"}
        if mode not in modes.values():
            allowed = ", ".join(map(repr, modes.values()))
            raise GilabError(f"here the mode must be one of {allowed}, not {mode!r}")
        self.board: Board = Board(story, 1 if k is None else k)
        self.positions: list[tuple[int, int | None]] = []
        self.navigator = controls.Navigator(1, 1, self.draw)
        self.mode = widgets.Dropdown(
            options=modes, value=mode, tooltip="How far Next goes", layout={"width": "130px"}
        )
        self.mode.observe(lambda change: self.arrange(self.board.k), "value")
        self.decimals = controls.checkbox("Decimals", story.decimals, self.restyle)
        self.decimals.disabled = not story.can_choose
        self.working = controls.checkbox("Working", story.working, self.restyle)
        self.large = controls.magnifier(lambda: self.widget, large)
        self.view, self.notes = widgets.HTMLMath(), widgets.HTMLMath()
        self.turn: Any = None
        bar = controls.toolbar([*self.navigator.widgets, self.mode, self.decimals, self.working, self.large])
        self.body = widgets.VBox([self.view])
        self.widget = controls.panel([bar, self.notes, self.body], large)
        self.annotate()
        self.arrange(self.board.k)

    def load(self, subject: Any) -> None:
        """Show another run with the same controls."""
        self.story = Story(subject, None, self.working.value)
        self.board = Board(self.story, 1)
        self.arrange(1)
        self.annotate()
        self.decimals.disabled, self.decimals.value = not self.story.can_choose, self.story.decimals

    def arrange(self, k: int) -> None:
        """List the slider's stops for the present mode, and go to the first for column k."""
        asking = self.mode.value == "your turn"
        if asking and not self.turn:
            self.turn = YourTurn(self)
        self.body.children = [self.turn.widget, self.view] if asking else [self.view]
        columns = range(1, self.story.n + 1)
        if self.mode.value == "columns":
            self.positions = [(j, None) for j in columns]
        else:
            self.positions = [(j, shown) for j in columns for shown in self.story.pauses(j)]
        self.navigator.resize(len(self.positions), [j for j, _ in self.positions].index(k) + 1)
        self.draw()

    def draw(self) -> None:
        k, revealed = self.positions[self.navigator.slider.value - 1]
        if k != self.board.k:
            self.board = Board(self.story, k)
        self.view.value = self.markup.board(self.board, revealed)
        if self.mode.value == "your turn":
            self.turn.ask(next(iter(self.board.rows[revealed:]), None))

    def annotate(self) -> None:
        self.notes.value = self.markup.notes(self.story)

    def restyle(self) -> None:
        self.story.decimals, self.story.working = self.decimals.value, self.working.value
        self.board = Board(self.story, self.board.k)
        self.draw()

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        return controls.bundle(self.widget, stored.markdown(self.story, self.opened_at), repr(self))

    def __repr__(self) -> str:
        return plain.summary(self.story.subject)
