"""What nbval does not see: stored form, links, solutions, figures and controls."""

import ast
import base64
import io
import re
import warnings

import ipywidgets as widgets
import nbformat
import numpy as np
import pytest
import sympy as sp
from matplotlib.image import imread

import gilab
from gilab.display import COLOURS
from gilab.exercises.bank import EXERCISES
from gilab.figures.canvas import Picture
from tools.refresh import NOTEBOOKS

PATHS = sorted(NOTEBOOKS.glob("*.ipynb"))
BOOKS = {path.name: nbformat.read(path, as_version=4) for path in PATHS}
EACH = pytest.mark.parametrize("name", BOOKS)


def code(name):
    return [cell for cell in BOOKS[name].cells if cell.cell_type == "code"]


def prose(name):
    return "\n".join(cell.source for cell in BOOKS[name].cells if cell.cell_type == "markdown")


def numbers(name):
    return re.findall(r'check\("([\d.]+)"', "\n".join(cell.source for cell in code(name)))


@EACH
def test_stored_run_and_readable_without_a_kernel(name):
    assert [cell.execution_count for cell in code(name)] == list(range(1, len(code(name)) + 1))
    for output in (output for cell in code(name) for output in cell.outputs):
        assert output.output_type != "error" and output.get("name") != "stderr"
        assert not any("widget" in kind for kind in output.get("data", {}))
        if png := output.get("data", {}).get("image/png"):
            pixels = imread(io.BytesIO(base64.b64decode(png)))
            assert (
                pixels[..., 3].min() == 1 and pixels[..., :3].std() > 0.02
            )  # opaque for the dark theme; not blank
    assert "widgets" not in BOOKS[name].metadata


def test_only_the_timings_are_exempt_from_nbval():
    exempt = [
        (name, cell.source)
        for name in BOOKS
        for cell in code(name)
        if "nbval" in f"{cell.metadata}{cell.source}".lower()
    ]
    assert [name for name, _ in exempt] == ["08_the_papers_examples.ipynb"] and "repeat(" in exempt[0][1]


@EACH
def test_links(name):
    names, links = list(BOOKS), set(re.findall(r"\]\((?!http)([^)]+)\)", prose(name)))
    place = names.index(name)
    assert {"notation.md", *names[max(place - 1, 0) : place + 2]} - {name} <= links
    links |= set(re.findall(r"\]\((?!http)([^)]+)\)", (NOTEBOOKS / "notation.md").read_text("utf-8")))
    assert all((NOTEBOOKS / link).is_file() for link in links)


def test_the_course_is_whole_and_in_one_set_of_colours():
    everything = "\n".join(map(prose, BOOKS))
    assert (
        [number for name in BOOKS for number in numbers(name)]
        == re.findall(r"### Exercise ([\d.]+)", everything)
        == list(EXERCISES)
    )
    assert len(EXERCISES) >= 45 and all(len(numbers(name)) >= 3 for name in list(BOOKS)[1:12])
    assert (
        sum(
            "image/png" in output.get("data", {})
            for name in BOOKS
            for cell in code(name)
            for output in cell.outputs
        )
        >= 30
    )
    assert set(re.findall(r"\\color\{(#\w+)\}", everything)) <= set(COLOURS.values())


def run(source, namespace):
    """Run a cell as Jupyter would, and return the value of its last line."""
    *body, last = ast.parse(source).body
    exec(compile(ast.Module(body + [last] * (not isinstance(last, ast.Expr)), []), "cell", "exec"), namespace)
    return eval(ast.unparse(last), namespace) if isinstance(last, ast.Expr) else None


def spoiled(answer):
    """A wrong answer of the same kind."""
    if callable(answer):
        return lambda *arguments: 2 * answer(*arguments)
    if isinstance(answer, tuple):
        return answer[0], sp.eye(gilab.matrix(answer[1]).rows)
    if isinstance(answer, list):
        return ["4N"] if isinstance(answer[0], str) else sorted(answer, reverse=answer == sorted(answer))
    if isinstance(answer, str):
        if "N^-1" in answer:
            return answer.replace(" - ", " + ")
        changed = gilab.matrix(answer)
        changed[0] += 1
        return changed
    return answer / 1000 if isinstance(answer, float) else 2 * answer


def controls(widget):
    for child in getattr(widget, "children", ()):
        yield from controls(child)
    if (
        isinstance(widget, widgets.IntSlider | widgets.FloatSlider | widgets.Checkbox | widgets.Dropdown)
        and not widget.disabled
    ):
        yield widget


def state(widget):
    own = (
        widget._dom_classes,
        widget.value if isinstance(widget, widgets.HTMLMath | widgets.Textarea) else None,
    )
    return own, [state(child) for child in getattr(widget, "children", ())]


def move_every_control(thing):
    if isinstance(thing, Picture):
        assert all(
            ax.get_xlabel() and (ax.get_ylabel() or ax is not thing.figure.axes[0]) for ax in thing.figure.axes
        )
        assert len(thing.description) > 50
        for control in thing.controls.values():
            seen = {bytes(thing.image.value)}
            ends = {control.min, control.max} - {control.value}
            for control.value in ends:
                seen.add(bytes(thing.image.value))
            assert len(seen) == 1 + len(ends)
    elif hasattr(shown := thing.show() if hasattr(thing, "show") else thing, "widget"):
        for control in list(controls(shown.widget)):
            before, was = state(shown.widget), control.value
            if isinstance(control, widgets.Dropdown):
                values = [v for v in control._options_values if v != was]
            else:
                values = [not was] if isinstance(was, bool) else {control.min, control.max} - {was}
            changed = []
            for control.value in values:
                changed.append(state(shown.widget) != before)
            control.value = was
            # Some steps look the same in decimals, or with their working.
            assert any(changed) or control.description in ("Decimals", "Working") or hasattr(shown, "fields")


@EACH
def test_solutions_as_printed_and_every_control(name, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    cells, namespace, solved = BOOKS[name].cells, {}, []
    with warnings.catch_warnings():
        for cell, following in zip(cells, cells[1:], strict=False):
            if cell.cell_type != "code":
                continue
            value = run(cell.source, namespace)
            if exercise := re.search(r'check\("([\d.]+)", (\w+)\)', cell.source):
                assert value.correct is None and following.source.startswith(
                    "<details><summary>Solution</summary>"
                )
                scratch = dict(namespace)
                run(re.search(r"```python\n(.*)```", following.source, re.S)[1], scratch)
                answer = scratch[exercise[2]]
                assert gilab.check(exercise[1], answer).correct, exercise[1]
                wrong = {"1.4": "1/5; 2/5", "6.4": "2 0 1; 0 2 0; 1 0 2", "9.4": "x-2"}.get(
                    exercise[1]
                ) or spoiled(answer)
                assert gilab.check(exercise[1], wrong).correct is False, exercise[1]
                solved.append(exercise[1])
            elif not isinstance(value, sp.MatrixBase | np.ndarray):
                move_every_control(value)
    assert solved == numbers(name)
