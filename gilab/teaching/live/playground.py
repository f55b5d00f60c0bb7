"""The playground: a form for the learner's own matrix, above a stepper."""

import re
from collections.abc import Callable, Sequence
from html import escape
from typing import Any

import ipywidgets as widgets
import sympy as sp

from gilab import examples
from gilab.core.comparison import solved
from gilab.core.errors import GilabError
from gilab.core.reading.arguments import problem
from gilab.core.reading.from_file import read_bytes
from gilab.core.reading.from_text import read_text
from gilab.core.reading.grammar_matrix import diagonal_of
from gilab.core.reading.options import Reading
from gilab.saving import WIDGET_VIEW
from gilab.teaching import browser
from gilab.teaching.display import stored
from gilab.teaching.display.markup import tag
from gilab.teaching.display.page import View
from gilab.teaching.display.story import Story
from gilab.teaching.live.moving import Bundle, Moving
from gilab.teaching.live.stepper import Stepper
from gilab.teaching.live.widget import Upload
from gilab.teaching.marking.problems import for_algorithm

OWN = "Your own"
EXAMPLES: dict[str, Callable[[], Sequence[sp.Matrix | str]]] = {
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


def _dropdown(label: str, options: list[str], action: Callable[[], None]) -> widgets.Dropdown:
    style = {"description_width": "initial"}
    made = widgets.Dropdown(options=options, description=label, style=style, layout={"width": "auto"})
    made.observe(lambda change: action(), "value")
    return made


def _button(label: str, action: Callable[[], None], style: str = "") -> widgets.Button:
    made = widgets.Button(description=label, button_style=style, layout={"width": "auto"})
    made.on_click(lambda button: action())
    return made


class Field:
    """A box for one matrix, with its File button and its message."""

    def __init__(self, label: str, placeholder: str) -> None:
        self.own = ""  # what the learner last had here, so that picking an example does not lose it
        self.supplied = ""  # by the last example
        self.text = widgets.Textarea(placeholder=placeholder, rows=4, layout={"width": "auto"})
        self.upload, self.file_name, self.content = Upload(), "", b""
        self.upload.on_msg(self.receive)
        self.message, self.choice = widgets.HTML(), _dropdown("Which", [], self.read)
        self.choice.layout.display = "none"
        title = widgets.HBox([widgets.HTML(f"<b>{label}</b>"), self.upload])
        self.widget = widgets.VBox([title, self.text, self.choice, self.message], layout={"flex": "1 1 0"})
        self.widget.add_class("gilab-field")

    def is_the_examples(self) -> bool:
        return bool(self.supplied) and self.text.value == self.supplied

    def say(self, sentence: str, kind: str = "alert") -> None:
        self.message.value = tag("div", kind, escape(sentence))

    def value(self) -> sp.Matrix | str:
        """A diagonal stays text, so that it is never built as a square."""
        reading = Reading(typed=True)
        if diagonal_of(self.text.value, reading):
            return self.text.value
        matrix = read_text(self.text.value, reading)
        self.say(" ".join(reading.notes), "remark")
        return matrix

    def receive(self, upload: Upload, file: dict[str, Any], buffers: list[memoryview]) -> None:
        self.file_name = ""
        self.choice.options, self.choice.layout.display = [], "none"
        if file["size"] > upload.largest:
            self.say(
                f"{file['name']} is too large to upload: the limit is {upload.largest // 10**6} MB. "
                "Put it in this notebook’s folder, and read it with gilab.read_matrix."
            )
            return
        self.file_name, self.content = file["name"], b"".join(buffers)
        self.read()

    def read(self) -> None:
        if not self.file_name:
            return
        reading = Reading(name=self.choice.value)
        try:
            matrix = read_bytes(self.content, reading)
        except GilabError as error:
            self.say(f"{self.file_name}: {error}")
            if reading.choices:
                self.choice.options, self.choice.layout.display = reading.choices, None
                self.say(f"{self.file_name} holds {', '.join(reading.choices)}. Pick one.")
        else:
            self.text.value = _as_text(matrix)
            self.say(
                " ".join([f"Read {matrix.rows}×{matrix.cols} from {self.file_name}.", *reading.notes]), "remark"
            )


class Playground(Moving):
    def __init__(self) -> None:
        self.fields = [
            Field("Matrix A", "1 2; 3 4"),
            Field("Row weight", "empty for the identity"),
            Field("Column weight", "empty for the identity"),
        ]
        self.filling = False  # true while the form changes itself, which must not count as the learner's doing
        self.example = _dropdown("Example", [*EXAMPLES, OWN], self.fill)
        self.algorithm = _dropdown("Algorithm", list(ALGORITHMS), self.run)
        self.arithmetic = _dropdown("Arithmetic", ["exact", "float"], self.run)
        for field in self.fields:
            field.text.observe(lambda change: self.edited(), "value")
        self.go = _button("Step through", self.run, "primary")
        self.clear = _button("Clear the example’s weights", self.clear_weights)
        self.stepper: Stepper | None = None
        self.progress, self.result = widgets.Output(), widgets.VBox()
        choices = widgets.HBox([self.example, self.algorithm, self.arithmetic, self.go, self.clear])
        choices.layout.flex_flow = "row wrap"
        form = widgets.HBox([field.widget for field in self.fields])
        style = widgets.HTML(f"<style>{browser.styles()}</style>", layout={"display": "none"})
        self.form = widgets.VBox([style, form, choices, self.progress, self.result]).add_class("gilab-form")
        self.fill()

    def edited(self) -> None:
        if self.filling:
            return
        for field in self.fields:
            field.own = field.text.value
        self.filling = True
        self.example.value = OWN
        self.filling = False
        self.offer_to_clear()

    def left_behind(self) -> list[Field]:
        """The weights that are still the example's, although A is not."""
        A, *weights = self.fields
        return [] if A.is_the_examples() else [field for field in weights if field.is_the_examples()]

    def offer_to_clear(self) -> None:
        self.clear.layout.display = None if self.left_behind() else "none"

    def clear_weights(self) -> None:
        for field in self.left_behind():
            field.text.value = ""
        self.run()

    def fill(self) -> None:
        if self.filling:
            return
        self.filling = True
        if self.example.value == OWN:
            for field in self.fields:
                field.text.value = field.own
        else:
            matrices = [*EXAMPLES[self.example.value](), "", ""]  # a weight that it lacks is left empty
            for field, matrix in zip(self.fields, matrices, strict=False):
                field.text.value = field.supplied = _as_text(matrix)
        self.filling = False
        self.run()

    def run(self) -> None:
        for widget in self.result.children:
            widget.close()
        self.stepper, self.result.children = None, []
        for field in self.fields:
            field.say("")
        self.offer_to_clear()
        algorithm = ALGORITHMS[self.algorithm.value]
        names = "LM" if algorithm == "lm" else "MN"
        # Text is exact anyway, and asking for that would silence the warning that it looks rounded.
        arithmetic = "float" if self.arithmetic.value == "float" else None
        matrices = {}
        with self.progress:
            try:
                # One more field at a time, so that a message appears under the one at fault.
                for name, at_fault in zip("AMN", for_algorithm(algorithm, self.fields), strict=False):
                    if at_fault.text.value.strip() or name == "A":
                        matrices[name] = at_fault.value()
                        given = problem(**matrices, names=names, arithmetic=arithmetic)
                at_fault = self.fields[0]
                self.stepper = Stepper(Story(solved(algorithm, given)))
                self.result.children = [self.stepper.widget()]
                for field in self.left_behind():
                    field.say("This weight is still the example’s.", "remark")
            except GilabError as error:
                at_fault.say(self.explained(error, at_fault))
            except KeyboardInterrupt:
                at_fault.say("Interrupted. Floating point is much faster, if the entries are numbers.")
        self.progress.outputs = ()

    def explained(self, error: GilabError, at_fault: Field) -> str:
        if at_fault in self.left_behind():
            return (
                "This weight is the example’s, and does not fit your matrix. "
                "Type your own, or press “Clear the example’s weights”."
            )
        message = re.sub(r'arithmetic="(\w+)"', r"\1 arithmetic", str(error))  # here that is a menu
        way_out = "" if at_fault is self.fields[0] else " Empty this box for the identity."
        return message.rstrip(".") + "." + way_out

    def _repr_mimebundle_(self, **options: object) -> tuple[Bundle, Bundle]:
        metadata = self.fields[0].upload.metadata()  # the form needs what the widgets inside it need
        return {WIDGET_VIEW: self.form.get_view_spec(), **self.still()}, metadata

    def view(self, kernel: bool) -> View:
        """A page can have no form, so it has the steps of the present problem."""
        if not self.stepper:
            raise GilabError("the playground holds no valid problem")
        return self.stepper.view(kernel)

    def still(self) -> Bundle:
        steps = stored.markdown(self.stepper.story) if self.stepper else ""
        markdown = f"*Run this cell to get the form. It opens on this example.*\n\n{steps}"
        return {"text/markdown": markdown, "text/plain": repr(self)}

    def __repr__(self) -> str:
        return "The playground"
