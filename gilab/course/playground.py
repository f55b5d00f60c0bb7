"""The playground: a form for the learner's own matrix, above a stepper."""

import re
import warnings
from collections.abc import Callable, Sequence
from html import escape
from typing import Any

import ipywidgets as widgets
import sympy as sp

from gilab import examples
from gilab.comparison import solved
from gilab.errors import GilabError
from gilab.jupyter import WIDGET_VIEW
from gilab.marking.problems import for_algorithm
from gilab.matrices.reading.arguments import problem
from gilab.matrices.reading.from_file import read_bytes
from gilab.matrices.reading.options import Reading
from gilab.stepper import browser, stored
from gilab.stepper.live import Stepper
from gilab.stepper.markup import tag
from gilab.stepper.moving import Bundle, Moving, View
from gilab.stepper.story import Story
from gilab.stepper.widget import Upload

OWN = "Your own"
DIGITS = 100  # of an uploaded decimal, which is more than any float has
EXAMPLES: dict[str, Callable[[], Sequence[sp.Matrix | str]]] = {
    "Blackboard": examples.blackboard,
    "Example 4.1": examples.example_4_1,
    "Example 4.2": lambda: [examples.example_4_2()],
    "A parameter": lambda: ["1 1 0\n1 x 1"],
    "Complex": lambda: ["1 i 2\ni -1 1", "2 i\n-i 1"],
    "A rotation": lambda: ["cos(t) -sin(t)\nsin(t) cos(t)"],
}
ALGORITHMS = {"Side by side": "compare", "Wang": "wang", "LM": "lm", "Greville (no weights)": "greville"}
TOLERANCES = ["automatic", *(f"1e-{digits}" for digits in range(15, 0, -1))]
ADVICE = {  # what a message says to somebody who writes Python, and what it says here
    " If they are exact.*|pinv, or ": "",
    ", or give read_matrix.*": ".",
    r'arithmetic="(\w+)"': r"“\1” under Arithmetic",
    ", tol=": ", with Tolerance ",
    "set tol": "set Tolerance",
    r"Pass numpy\S* instead": "Set Tolerance to 1e-2",
}


def _for_the_form(message: str) -> str:
    for in_python, here in ADVICE.items():
        message = re.sub(in_python, here, message)
    return message


def _remark(sentence: str, kind: str = "remark") -> str:
    return tag("div", kind, escape(_for_the_form(sentence)))


def _to_keep(function: str, arguments: dict[str, Any]) -> str:
    """The code that gives the same result. What was typed stands in it as strings."""
    listed = ", ".join(f"{name}={value!r}" for name, value in arguments.items())
    code = tag("pre", "code", escape(f"import gilab; gilab.{function}({listed})"))
    return _remark("The form is not saved with the notebook. To keep your work, copy this into a cell:") + code


def _as_text(matrix: sp.Matrix | str) -> str:
    if isinstance(matrix, str):
        return matrix
    rows = matrix.xreplace({sp.E: sp.Symbol("exp(1)")}).tolist()  # E alone would be read back as a symbol
    return "\n".join(
        " ".join(sp.sstr(x, full_prec=False, min=-5).replace(" ", "") for x in row) for row in rows
    )


def _dropdown(label: str, options: list[str], action: Callable[[], None]) -> widgets.Dropdown:
    made = widgets.Dropdown(options=options, description=label)
    made.observe(lambda change: action(), "value")
    return made


def _button(label: str, action: Callable[[], None], style: str = "") -> widgets.Button:
    made = widgets.Button(description=label, button_style=style)
    made.on_click(lambda button: action())
    return made


class Field:
    """A box for one matrix, with its File button and its message."""

    def __init__(self, label: str, placeholder: str, arithmetic: widgets.Dropdown | None = None) -> None:
        self.arithmetic = arithmetic  # the menu that a file of decimals sets
        self.own = ""  # what the learner last had here, so that picking an example does not lose it
        self.supplied = ""  # by the last example
        self.text = widgets.Textarea(placeholder=placeholder, rows=4)
        self.upload, self.file_name, self.content = Upload(), "", b""
        self.upload.on_msg(self.receive)
        self.message, self.choice = widgets.HTML(), _dropdown("Which", [], self.read)
        title = widgets.HBox([widgets.Label(label), self.upload])
        self.widget = widgets.VBox([title, self.text, self.choice, self.message]).add_class("gilab-field")

    def is_the_examples(self) -> bool:
        return bool(self.supplied) and self.text.value == self.supplied

    def say(self, sentence: str, kind: str = "alert") -> None:
        self.message.value = _remark(sentence, kind)

    def receive(self, upload: Upload, file: dict[str, Any], buffers: list[memoryview]) -> None:
        self.file_name = ""
        self.choice.options = []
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
                self.choice.options = reading.choices
                self.say(f"{self.file_name} holds {', '.join(reading.choices)}. Pick one.")
            return
        is_whole = all(x.is_Integer for x in matrix.atoms(sp.Rational))
        if not (is_whole or reading.calculated or matrix.free_symbols):
            matrix = matrix.evalf(DIGITS)
            if self.arithmetic:
                self.arithmetic.value = "float"
                reading.note("It holds decimals, so Arithmetic is set to float.")
        self.text.value = _as_text(matrix)
        self.say(
            " ".join([f"Read {matrix.rows}×{matrix.cols} from {self.file_name}.", *reading.notes]), "remark"
        )


class Playground(Moving):
    def __init__(self) -> None:
        self.arithmetic = _dropdown("Arithmetic", ["exact", "float"], self.forget)
        self.fields = [
            Field("Matrix A", "1 2; 3 4", self.arithmetic),
            Field("Row weight", "empty for the identity"),
            Field("Column weight", "empty for the identity"),
        ]
        self.filling = False  # true while the form changes itself, which must not count as the learner's doing
        self.example = _dropdown("Example", [*EXAMPLES, OWN], self.fill)
        self.algorithm = _dropdown("Algorithm", list(ALGORITHMS), self.run)
        self.tolerance = _dropdown("Tolerance", TOLERANCES, self.forget)
        for field in self.fields:
            field.text.observe(lambda change: self.edited(), "value")
        self.go = _button("Step through", self.run, "primary")
        self.clear = _button("Clear the example’s weights", self.clear_weights)
        self.stepper: Stepper | None = None  # the last one, whose settings the next takes over
        self.progress, self.status, self.result = widgets.Output(), widgets.HTML(), widgets.VBox()
        choices = widgets.HBox(
            [self.example, self.algorithm, self.arithmetic, self.tolerance, self.go, self.clear]
        )
        form = widgets.HBox([field.widget for field in self.fields])
        style = widgets.HTML(f"<style>{browser.styles()}</style>")
        self.form = widgets.VBox([style, form, choices, self.progress, self.status, self.result]).add_class(
            "gilab-form"
        )
        self.fill()

    def edited(self) -> None:
        if self.filling:
            return
        for field in self.fields:
            field.own = field.text.value
        self.filling = True
        self.example.value = OWN
        self.filling = False
        self.forget()

    def forget(self) -> None:
        """Take away the result, as the form holds another problem."""
        for widget in self.result.children:
            widget.close()
        self.result.children = []
        self.status.value = _remark("Press Step through.")
        # The style sheet hides what is disabled. Taking back a `layout.display` fails in JupyterLite.
        self.clear.disabled = not self.left_behind()
        self.tolerance.disabled = self.arithmetic.value == "exact"

    def left_behind(self) -> list[Field]:
        """The weights that are still the example's, although A is not."""
        A, *weights = self.fields
        return [] if A.is_the_examples() else [field for field in weights if field.is_the_examples()]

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
        self.forget()
        self.status.value = ""
        for field in self.fields:
            field.say("")
        algorithm = ALGORITHMS[self.algorithm.value]
        names = "LM" if algorithm == "lm" else "MN"
        # Text is exact anyway, and asking for that would silence the warning that it looks rounded.
        options = {}
        if self.arithmetic.value == "float":
            options["arithmetic"] = self.arithmetic.value
            if self.tolerance.index:
                options["tol"] = float(self.tolerance.value)
        texts = {}
        with (
            self.progress,
            warnings.catch_warnings(record=True, action="always", category=UserWarning) as warned,
        ):
            try:
                # One more field at a time, so that a message appears under the one at fault.
                for name, at_fault in zip("A" + names, for_algorithm(algorithm, self.fields), strict=False):
                    if at_fault.text.value.strip() or name == "A":
                        texts[name] = at_fault.text.value
                        warned.clear()  # or each would be there once for every field
                        given = problem(texts["A"], texts.get(names[0]), texts.get(names[1]), names, **options)
                at_fault = self.fields[0]
                subject = solved(algorithm, given)
                subject.warning = _for_the_form(subject.warning)
                last, self.stepper = self.stepper, Stepper(Story(subject))
                if last:  # `view` falls back on Line by line where there is no Your turn
                    self.stepper.mode, self.stepper.large = last.mode, last.large
                self.result.children = [self.stepper.widget()]
                alerts = "".join(_remark(str(warning.message), "alert") for warning in warned)
                self.status.value = alerts + _to_keep(algorithm, texts | options)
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
        way_out = "" if at_fault is self.fields[0] else " Empty this box for the identity."
        return str(error).rstrip(".") + "." + way_out

    def _repr_mimebundle_(self, **options: object) -> tuple[Bundle, Bundle]:
        metadata = self.fields[0].upload.metadata()  # the form needs what the widgets inside it need
        return {WIDGET_VIEW: self.form.get_view_spec(), **self.still()}, metadata

    def view(self, kernel: bool) -> View:
        """A page can have no form, so it has the steps of the present problem."""
        if not (self.stepper and self.result.children):
            raise GilabError("the playground holds no valid problem")
        return self.stepper.view(kernel)

    def still(self) -> Bundle:
        steps = stored.markdown(self.stepper.story) if self.stepper else ""
        markdown = f"*Run this cell to get the form. It opens on this example.*\n\n{steps}"
        return {"text/markdown": markdown, "text/plain": repr(self)}

    def __repr__(self) -> str:
        return "The playground"


def playground() -> Playground:
    """A form in which to type, paste or upload a matrix and its weights, and step through the result."""
    return Playground()
