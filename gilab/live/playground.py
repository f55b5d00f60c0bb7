"""The playground: a form for the learner's own matrix, above a stepper."""

from __future__ import annotations

import re
from html import escape
from typing import Any

import ipywidgets as widgets
import sympy as sp

from gilab import examples
from gilab.comparison import solved
from gilab.display import stored
from gilab.display.markup import tag
from gilab.errors import GilabError
from gilab.live import controls
from gilab.live.stepper import Stepper
from gilab.practice.problems import for_algorithm
from gilab.reading.arguments import problem
from gilab.reading.files import read_bytes

OWN = "Your own"
EXAMPLES: dict[str, Any] = {
    "Blackboard": examples.blackboard,
    "Example 4.1": examples.example_4_1,
    "Example 4.2": lambda: [examples.example_4_2()],
    "A parameter": lambda: ["1 1 0\n1 x 1"],
    "Complex": lambda: ["1 i 2\ni -1 1", "2 i\n-i 1"],
    "A rotation": lambda: ["cos(t) -sin(t)\nsin(t) cos(t)"],
}
ALGORITHMS = {"Side by side": "compare", "Wang": "wang", "LM": "lm", "Greville (no weights)": "greville"}


def _as_text(matrix: sp.Matrix | str) -> str:
    if isinstance(matrix, str):
        return matrix
    rows = matrix.xreplace({sp.E: sp.Symbol("exp(1)")}).tolist()  # E alone would be read back as a symbol
    return "\n".join(" ".join(str(x).replace(" ", "") for x in row) for row in rows)


class Field:
    def __init__(self, label: str, placeholder: str) -> None:
        self.text = widgets.Textarea(placeholder=placeholder, rows=4, layout={"width": "auto"})
        self.upload = widgets.FileUpload(description="File", layout={"width": "110px"})
        self.upload.observe(lambda change: self.load(), "value")
        self.message = widgets.HTML()
        title = widgets.HBox([widgets.HTML(f"<b>{label}</b>"), self.upload])
        self.widget = widgets.VBox([title, self.text, self.message], layout={"flex": "1 1 0"})
        self.widget.add_class("gilab-field")

    def say(self, sentence: str, kind: str = "alert") -> None:
        self.message.value = tag("div", kind, escape(sentence))

    def load(self) -> None:
        for file in self.upload.value:
            try:
                matrix, notes = read_bytes(bytes(file["content"]))
            except GilabError as error:
                self.say(f"{file['name']}: {error}")
            else:
                self.text.value = _as_text(matrix)
                notes.insert(0, f"Read {matrix.rows}×{matrix.cols} from {file['name']}.")
                self.say(" ".join(notes), "remark")


class Playground:
    def __init__(self) -> None:
        self.fields = [
            Field("Matrix A", "1 2; 3 4"),
            Field("Row weight", "empty for the identity"),
            Field("Column weight", "empty for the identity"),
        ]
        self.own, self.filling = ["", "", ""], False
        self.example = controls.dropdown("Example", [*EXAMPLES, OWN], self.fill)
        self.algorithm = controls.dropdown("Algorithm", list(ALGORITHMS), self.run)
        self.arithmetic = controls.dropdown("Arithmetic", ["exact", "float"], self.run)
        for field in self.fields:
            field.text.observe(lambda change: self.edited(), "value")
        self.go = controls.button("Step through", self.run)
        self.go.button_style = "primary"
        self.stepper: Stepper | None = None
        self.progress, self.result = widgets.Output(), widgets.VBox().add_class("gilab-holder")
        choices = widgets.HBox([self.example, self.algorithm, self.arithmetic, self.go])
        choices.layout.flex_flow = "row wrap"
        form = widgets.HBox([field.widget for field in self.fields])
        self.widget = controls.panel([form, choices, self.progress, self.result])
        self.fill()

    def edited(self) -> None:
        """Keep what was typed under "Your own", so that picking an example does not lose it."""
        if not self.filling:
            self.own, self.filling = [field.text.value for field in self.fields], True
            self.example.value, self.filling = OWN, False

    def fill(self) -> None:
        if not self.filling:
            self.filling = True
            given = self.own if self.example.value == OWN else [*EXAMPLES[self.example.value](), "", ""]
            for field, matrix in zip(self.fields, given, strict=False):
                field.text.value = _as_text(matrix)
            self.filling = False
            self.run()

    def run(self) -> None:
        algorithm, arithmetic = ALGORITHMS[self.algorithm.value], self.arithmetic.value
        names, texts = "LM" if algorithm == "lm" else "MN", {}
        self.stepper, self.result.children = None, []
        for field in self.fields:
            field.say("")
        with self.progress:
            try:
                # One more field at a time, so that a message appears under the one at fault.
                for name, at_fault in zip("AMN", for_algorithm(algorithm, self.fields), strict=False):
                    if at_fault.text.value.strip() or name == "A":
                        texts[name] = at_fault.text.value
                        given = problem(**texts, names=names, arithmetic=arithmetic)
                at_fault = self.fields[0]
                self.stepper = Stepper(solved(algorithm, given))
                self.result.children = [self.stepper.widget]
            except GilabError as error:
                message = re.sub(r'arithmetic="(\w+)"', r"\1 arithmetic", str(error))  # here that is a menu
                way_out = "" if at_fault is self.fields[0] else " Empty this box for the identity."
                at_fault.say(message.rstrip(".") + "." + way_out)
            except KeyboardInterrupt:
                at_fault.say("Interrupted. Floating point is much faster, if the entries are numbers.")
        self.progress.outputs = ()

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        steps = stored.markdown(self.stepper.story) if self.stepper else ""
        markdown = f"*Run this cell to get the form. It opens on this example.*\n\n{steps}"
        return controls.bundle(self.widget, markdown, "The playground")
