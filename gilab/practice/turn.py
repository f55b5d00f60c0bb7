"""The stepper's "Your turn" mode: the learner gives each line before it is revealed."""

from __future__ import annotations

from html import escape
from typing import Any

import ipywidgets as widgets

from gilab import runs
from gilab.display import controls
from gilab.display.board import Row
from gilab.practice.kinds import quantity
from gilab.practice.marking import Feedback, mark
from gilab.practice.problems import random_problem

FORMATS = "a column as 1/2; 3, a row as 1/2 3"


class YourTurn:
    def __init__(self, stepper: Any) -> None:
        self.stepper = stepper
        self.row: Row | None = None
        self.answer = widgets.Text(placeholder=FORMATS, continuous_update=False, layout={"width": "290px"})
        self.answer.observe(lambda change: self.check() if change.new else None, "value")
        self.typed = widgets.HBox([self.answer, controls.button("Check", self.recheck)])
        branches = [
            controls.button(name, lambda name=name: self.choose(name == "Independent"))
            for name in ("Independent", "Dependent")
        ]
        self.branches = widgets.HBox(branches)
        self.reply = widgets.HTML()
        self.bar = controls.toolbar([self.typed, self.branches, controls.button("New problem", self.renew)])
        self.widget = widgets.VBox([self.bar, self.reply])

    def ask(self, row: Row | None) -> None:
        self.row, self.answer.value = row, ""
        self.typed.layout.display = None if row and row.key != "branch" else "none"
        self.branches.layout.display = None if row and row.key == "branch" else "none"
        self.say(
            ""
            if row
            else "Press Next for the next column."
            if self.stepper.board.k < self.stepper.story.n
            else "That was the last column."
        )

    def say(self, sentence: str) -> None:
        self.reply.value = f'<div role="status">{escape(sentence)}</div>'

    def choose(self, independent: bool) -> None:
        right = independent == self.stepper.board.step.independent
        self.respond(
            Feedback(
                right, "Right." if right else "Look again: is the leftover zero? (At column 1, is the column?)"
            )
        )

    def check(self) -> None:
        if self.row and self.row.key != "branch":
            board = self.stepper.board
            self.respond(
                mark(
                    quantity(board.run, board.k, self.row.key, "Try again, or press Next to see it."),
                    self.answer.value,
                )
            )

    def recheck(self) -> None:
        """Leaving the box has sent the answer already, and a right one has emptied it."""
        if self.answer.value:
            self.check()

    def respond(self, feedback: Feedback) -> None:
        if feedback:
            self.stepper.navigator.go(self.stepper.navigator.slider.value + 1)
        ending = (
            " Press Next for the next column."
            if feedback and not self.row and self.stepper.board.k < self.stepper.story.n
            else ""
        )
        self.say(feedback.sentence + ending)

    def renew(self) -> None:
        """A problem of the same shape and rank, if that suits hand work."""
        run = self.stepper.story.subject
        shape = (*run.problem.A.shape, run.rank) if self.stepper.story.small and run.rank else (3, 4, 2)
        A, M, N = random_problem(*shape)
        self.stepper.load(
            runs.greville(A) if run.algorithm == "greville" else getattr(runs, run.algorithm)(A, M, N)
        )
