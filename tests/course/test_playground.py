"""What the playground reads, says and hands over, tried without a browser."""

import io
import re
from html import unescape

import numpy as np
import pytest
import sympy as sp

import gilab
from gilab.course.playground import ALGORITHMS


def filled(A, M="", N=""):
    form = gilab.playground()
    for field, text in zip(form.fields, (A, M, N), strict=True):
        field.text.value = text
    return form


def upload(field, content):
    if isinstance(content, np.ndarray):
        np.save(file := io.BytesIO(), content)
        content = file.getvalue()
    field.receive(field.upload, {"name": "file", "size": len(content)}, [memoryview(content)])


@pytest.mark.parametrize("W", ["1 2 4", "[1, 2, 4]", "1; 2; 4", "1\n2\n4", sp.Matrix([1, 2, 4])], ids=repr)
@pytest.mark.parametrize("arithmetic", ["exact", "float"])
def test_one_row_or_column_is_a_diagonal_weight(W, arithmetic):
    mean = gilab.wang("1; 1; 1", W, arithmetic=arithmetic).X
    assert np.allclose(np.array(mean, float), [[1 / 7, 2 / 7, 4 / 7]])
    shares = gilab.lm("1 1 1", M=W, arithmetic=arithmetic).X
    assert np.allclose(np.array(shares, float), [[4 / 7], [2 / 7], [1 / 7]])


@pytest.mark.parametrize("scale", [1, 1e-200, 1e9, 1 - 2j])
def test_uploaded_floats_keep_every_digit(scale):
    random = np.random.default_rng(1)
    A = random.normal(size=(4, 2)) @ random.normal(size=(2, 4)) * scale
    form = filled("")
    upload(form.fields[0], A)
    rows = form.fields[0].text.value.replace("*I", "j").splitlines()
    assert [[complex(x) for x in row.split()] for row in rows] == A.tolist()
    form.go.click()
    assert form.arithmetic.value == "float" and form.stepper.story.run.rank == 2


@pytest.mark.parametrize(
    "text",
    [
        "1 2",
        "1/2 1/4",
        "[1/2 1/4]",
        "1/2 [1 3]",
        "½ 1",
        r"\frac{1}{2}",
        "sqrt(2) 1",
        "0.5 x",
        "Matrix([[Rational(1, 3), 1]])",
    ],
)
def test_other_files_stay_exact(text):
    form = filled("")
    upload(form.fields[0], text.encode())
    assert form.arithmetic.value == "exact" and gilab.matrix(form.fields[0].text.value) == gilab.matrix(text)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("arithmetic", ["exact", "float"])
def test_the_code_gives_the_forms_result(algorithm, arithmetic):
    form = filled('# it\'s "<b>" \\\n1 2 1\n2 4.00001 2', "", "1 2 4")
    form.algorithm.value, form.arithmetic.value, form.tolerance.value = algorithm, arithmetic, "1e-3"
    form.go.click()
    assert "<b>" not in form.status.value
    statement, call = unescape(re.search("<pre.*?>(.*)</pre>", form.status.value)[1]).split("; ", 1)
    exec(statement, names := {})
    result = eval(call, names)
    run = getattr(result, "wang", result)
    assert run.rank == (2 if arithmetic == "exact" else 1)
    assert np.array_equal(run.X, form.stepper.story.run.X)


@pytest.mark.parametrize(
    "content, advice",
    [
        (b"1,234;2\n3;4", "Write it without doubt."),
        (b"price\n1,5\n2,5", "Remove it."),
        (b"1,2\nTotal,3", "Remove it."),
        ("é,1\n1,2".encode("cp1252"), "Save it as UTF-8."),
        (np.array([[0.1, 0.3]], "float16"), "Set Tolerance to 1e-2."),
    ],
    ids=range(5),
)
def test_advice_on_a_file_can_be_followed_in_the_form(content, advice):
    field = filled("").fields[0]
    upload(field, content)
    assert advice in field.message.value and not re.search("read_matrix|numpy", field.message.value)


@pytest.mark.parametrize(
    "A, arithmetic, advice",
    [
        ("0.333333333333333 1; 1 3", "exact", "use “float” under Arithmetic"),
        ("0.333333 0.142857; 2.33333 1", "float", "with Tolerance 1e-"),
        ("1 1; 1 1.00000000000001", "float", "or set Tolerance"),
    ],
)
def test_a_warning_names_the_forms_controls(A, arithmetic, advice):
    form = filled(A)
    form.arithmetic.value = arithmetic
    form.go.click()
    notes = form.stepper.view(kernel=True)["notes"]
    assert advice in notes and not re.search(r"arithmetic=|\btol\b|pinv", notes)


def test_a_guess_at_the_text_is_shown_once():
    form = filled("2^3^2 1", "2", "1 2")
    form.go.click()
    assert form.status.value.count("the exponent is read as 9") == 1
