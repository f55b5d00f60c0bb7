"""The stepper's "Your turn" mode: the learner gives each line before it is revealed."""

from __future__ import annotations

from html import escape
from typing import Any

import ipywidgets as widgets

from gilab.display.board import Row
from gilab.display.markup import for_mathjax
from gilab.live import controls
from gilab.practice.marking import Feedback, mark, quantity
from gilab.practice.problems import for_algorithm, random_problem
from gilab.reading.arguments import problem
from gilab.runs import Run

FORMATS = "a column as 1/2; 3, a row as 1/2 3"


class YourTurn:
    def __init__(self, stepper: Any) -> None:
        self.stepper = stepper
        self.row: Row | None = None
        self.answer = widgets.Text(placeholder=FORMATS, continuous_update=False, layout={"width": "290px"})
        self.answer.observe(lambda change: self.check() if change.new else None, "value")
        self.label = widgets.HTMLMath(layout={"margin": "0 4px", "align_self": "center"})
        self.typed = widgets.HBox([self.label, self.answer, controls.button("Check", self.recheck)])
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
        self.label.value = for_mathjax(f"{row.sides[0][0].label}={{}}") if row else ""
        self.typed.layout.display = None if row and row.key != "branch" else "none"
        self.branches.layout.display = None if row and row.key == "branch" else "none"
        self.say(self.what_next())

    def what_next(self) -> str:
        if self.row:
            return ""
        more = self.stepper.board.k < self.stepper.story.n
        return "Press Next for the next column." if more else "That was the last column."

    def say(self, sentence: str) -> None:
        self.reply.value = f'<div role="status">{escape(sentence)}</div>'

    def choose(self, independent: bool) -> None:
        right = independent == self.stepper.board.step.independent
        hint = f"Look again: is the {'column' if self.stepper.board.k == 1 else 'leftover'} zero?"
        self.respond(Feedback(right, "Right." if right else hint))

    def check(self) -> None:
        if self.row and self.row.key != "branch":
            board, hint = self.stepper.board, "Try again, or press Next to see it."
            self.respond(mark(quantity(board.run, board.k, self.row.key, hint), self.answer.value))

    def recheck(self) -> None:
        """Leaving the box has sent the answer already, and a right one has emptied it."""
        if self.answer.value:
            self.check()

    def respond(self, feedback: Feedback) -> None:
        if feedback:
            self.stepper.navigator.go(self.stepper.navigator.slider.value + 1)
        self.say(
            f"{feedback.sentence} {self.what_next() or 'Now the next line.'}" if feedback else feedback.sentence
        )

    def renew(self) -> None:
        """A problem of the same shape and rank, if that suits hand work."""
        run = self.stepper.story.subject
        shape = (*run.problem.A.shape, run.rank) if self.stepper.story.small and run.rank else (3, 4, 2)
        self.stepper.load(Run(run.algorithm, problem(*for_algorithm(run.algorithm, random_problem(*shape)))))
