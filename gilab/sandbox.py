"""The playground: a form for the learner's own matrix, above a stepper."""

from __future__ import annotations

import warnings
from html import escape
from typing import Any

import ipywidgets as widgets
import sympy as sp

from gilab import examples
from gilab.comparison import compare
from gilab.display import controls, stored
from gilab.display.stepper import Stepper
from gilab.errors import AccuracyWarning, GilabError
from gilab.reading.arguments import problem
from gilab.reading.files import read_bytes
from gilab.runs import greville, lm, wang

OWN = "Your own"
EXAMPLES: dict[str, Any] = {
    "Blackboard": examples.blackboard,
    "Example 4.1": examples.example_4_1,
    "Example 4.2": lambda: [examples.example_4_2()],
    "A parameter": lambda: ["1 1 0\n1 x 1"],
    "Complex": lambda: ["1 i 2\ni -1 1", "2 i\n-i 1"],
    "A rotation": lambda: ["cos(t) -sin(t)\nsin(t) cos(t)"],
}
ALGORITHMS = {"Side by side": compare, "Wang": wang, "LM": lm, "Greville (no weights)": greville}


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
        title = widgets.HBox(
            [widgets.HTML(f"<b>{label}</b>"), self.upload], layout={"justify_content": "flex-start"}
        )
        self.widget = widgets.VBox([title, self.text, self.message], layout={"flex": "1 1 0"}).add_class(
            "gilab-field"
        )

    def say(self, sentence: str, wrong: bool = True) -> None:
        self.message.value = (
            sentence and f'<div class="gilab-{"alert" if wrong else "remark"}">{escape(sentence)}</div>'
        )

    def load(self) -> None:
        for file in self.upload.value:
            try:
                matrix, notes = read_bytes(bytes(file["content"]))
            except GilabError as error:
                self.say(f"{file['name']}: {error}")
            else:
                self.text.value = _as_text(matrix)
                self.say(
                    " ".join([f"Read {matrix.rows}×{matrix.cols} from {file['name']}.", *notes]), wrong=False
                )


class Playground:
    def __init__(self) -> None:
        self.fields = [
            Field("Matrix A", "1 2; 3 4"),
            Field("Row weight", "empty for the identity"),
            Field("Column weight", "empty for the identity"),
        ]
        self.own, self.filling = ["", "", ""], False
        self.example, self.algorithm, self.arithmetic = (
            widgets.Dropdown(
                options=list(options),
                description=label,
                style={"description_width": "initial"},
                layout={"width": "auto"},
            )
            for label, options in (
                ("Example", [*EXAMPLES, OWN]),
                ("Algorithm", ALGORITHMS),
                ("Arithmetic", ["exact", "float"]),
            )
        )
        self.example.observe(lambda change: self.fill(), "value")
        for choice in (self.algorithm, self.arithmetic):
            choice.observe(lambda change: self.run(), "value")
        for field in self.fields:
            field.text.observe(lambda change: self.edited(), "value")
        self.go = controls.button("Step through", self.run)
        self.go.button_style = "primary"
        self.stepper: Stepper | None = None
        self.progress, self.result = widgets.Output(), widgets.VBox().add_class("gilab-holder")
        choices = widgets.HBox(
            [self.example, self.algorithm, self.arithmetic, self.go], layout={"flex_flow": "row wrap"}
        )
        self.widget = controls.panel(
            [widgets.HBox([field.widget for field in self.fields]), choices, self.progress, self.result]
        )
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
        function: Any = ALGORITHMS[self.algorithm.value]
        texts = [
            self.fields[0].text.value,
            *(field.text.value.strip() and field.text.value or None for field in self.fields[1:]),
        ]
        texts, options = texts[:1] if function is greville else texts, {"arithmetic": self.arithmetic.value}
        names = "LM" if function is lm else "MN"
        self.stepper, self.result.children = None, []
        for field in self.fields:
            field.say("")
        with (
            self.progress,
            warnings.catch_warnings(action="ignore", category=AccuracyWarning),
        ):  # the stepper shows it
            try:
                for count, at_fault in enumerate(self.fields[: len(texts)], 1):  # noqa: B007
                    problem(**dict(zip("AMN", texts[:count], strict=False)), names=names, **options)
                at_fault = self.fields[0]
                self.stepper = function(*texts, **options).show()
                self.result.children = [self.stepper.widget]
            except GilabError as error:
                at_fault.say(str(error))
            except KeyboardInterrupt:
                at_fault.say("Interrupted. Floating point is much faster, if the entries are numbers.")
        self.progress.outputs = ()

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        steps = stored.markdown(self.stepper.story) if self.stepper else ""
        return controls.bundle(
            self.widget,
            f"*Run this cell to get the form. It opens on this example.*\n\n{steps}",
            "The playground",
        )


def playground() -> Playground:
    """A form in which to type, paste or upload a matrix and its weights, and step through the result."""
    return Playground()
