"""The commands of docs/homework.md, run as they are written."""

import csv
import importlib.util
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
import sympy as sp

import gilab
from tools.refresh import NOTEBOOKS

DOCS = NOTEBOOKS.parent / "docs"
PAGE = (DOCS / "homework.md").read_text("utf-8")
INSTALL, COPY, RELEASE, MARK, UNSOLVED = re.findall(r"^```sh\n(.*?)```", PAGE, re.S | re.M)
STUDENTS = ["student1", "student2", "student3"]
PROBLEMS = gilab.class_set(STUDENTS, 3, 4, 2, seed="week 5", revealing=True).problems

pytestmark = pytest.mark.skipif(os.name == "nt", reason="the page's commands are for a POSIX shell")


def shell(commands, folder):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    done = subprocess.run(
        ["sh", "-ec", commands], cwd=folder, env={**os.environ, "PATH": path}, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr


def inverse(A, M, N):
    """From a full-rank factorization, which owes nothing to the recursion."""
    F, G = A.rank_decomposition()
    return N.inv() * G.T * (G * N.inv() * G.T).inv() * (F.T * M * F).inv() * F.T * M


def answers(student, sign_of_p=1, between_rows="; "):
    A, M, N = PROBLEMS[student]
    earlier = inverse(A[:, :3], M, N[:3, :3])
    d = earlier * A[:, 3]
    p = (sp.eye(3) - earlier * A[:, :3]) * N[:3, :3].inv() * N[:3, 3]
    b = inverse(A, M, N)[3, :]
    X = (earlier - (d + sign_of_p * p) * b).col_join(b)
    rows = {name: value.tolist() for name, value in {"d": d, "p": p, "X": X}.items()}
    texts = {name: between_rows.join(" ".join(map(str, row)) for row in value) for name, value in rows.items()}
    return {f"answer-{name}": f'answer = """{text}"""  # by hand' for name, text in texts.items()}


def hand_in(course, student, sources):
    notebook = nbformat.read(course / "release/wang/wang.ipynb", as_version=4)
    for cell in notebook.cells:
        cell.source = sources.get(cell.id, cell.source)
    folder = course / "submitted" / student / "wang"
    folder.mkdir(parents=True)
    nbformat.write(notebook, folder / "wang.ipynb")
    return folder


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    if not importlib.util.find_spec("nbgrader"):
        stop = pytest.fail if os.environ.get("GILAB_NBGRADER") else pytest.skip
        stop('needs nbgrader, in an environment of its own: pip install ".[homework]"')
    clone = tmp_path_factory.mktemp("lecturer") / "gilab"
    shutil.copytree(DOCS / "homework", clone / "docs" / "homework")
    shell(COPY + RELEASE, clone)
    course = clone.parent / "homework"
    hand_in(course, "student1", {"student": 'student = "student1"', **answers("student1", between_rows="\n")})
    hand_in(course, "student2", {"student": 'student = "student2"', **answers("student2", sign_of_p=-1)})
    # The third leaves one blank, types words, and takes the label, the problem and the X of the first.
    edited = {
        "student": 'student = "student1"',
        "problem": f"import gilab, sympy\nproblems = dict.fromkeys({STUDENTS}, {PROBLEMS['student1']})",
        "answer-p": 'answer = "no idea"',
        "answer-X": answers("student1")["answer-X"],
        "d": "pass",
    }
    folder = hand_in(course, "student3", edited)
    (folder / "gilab.py").write_text("print('a file of the student was run')", "utf-8")
    shell(MARK, course)
    return course


@pytest.fixture(scope="module")
def table(course):
    with open(course / "marks.csv", encoding="utf-8-sig", newline="") as file:
        return {(row["student"], row["question"]): row for row in csv.DictReader(file)}


def test_nbgrader_marks_each_student_on_the_problem_of_their_folder(table):
    marks = {student: [table[student, question]["mark"] for question in "dpX"] for student in STUDENTS}
    assert marks == {"student1": ["1", "1", "2"], "student2": ["1", "1", "0"], "student3": ["0", "0", "0"]}
    assert len(table) == 9


def test_nbgrader_passes_on_the_replies(course, table):
    replies = {place: row["reply"] for place, row in table.items()}
    assert {replies["student1", question] for question in "dpX"} == {"✓ Right."}
    assert "the sign of p turned" in replies["student2", "X"]
    assert "No answer" in replies["student3", "d"]
    assert "does not understand “idea”" in replies["student3", "p"]
    assert replies["student3", "X"].startswith("✗")
    assert "the sign of p turned" in (course / "feedback/student2/wang/wang.html").read_text("utf-8")


def test_nbgrader_gives_the_rows_that_the_page_shows(table):
    shown = re.findall(r"^\| (student\d.*) \|$", PAGE, re.M)
    rows = [" | ".join(row.values()) for row in table.values()]
    assert len(shown) == 3
    for start in shown:
        assert any(row.startswith(start.removesuffix(" …")) for row in rows), start


def test_nbgrader_releases_a_notebook_that_shows_the_problem_and_has_no_marking(course):
    cells = {cell.id: cell.source for cell in nbformat.read(course / "release/wang/wang.ipynb", 4).cells}
    assert not any(".mark(" in source for source in cells.values())
    namespace = {"student": "student2"}
    exec(cells["problem"], namespace)
    assert tuple(namespace[name] for name in "AMN") == PROBLEMS["student2"]
    with pytest.raises(ValueError, match="'your label' is not one of the labels"):
        exec(cells["student"] + "\n" + cells["problem"], {})


def test_a_lesson_loses_its_solutions_and_nothing_else(tmp_path):
    shutil.copy(NOTEBOOKS / "04_wang.ipynb", tmp_path)
    shell(UNSOLVED, tmp_path)
    whole, unsolved = (
        [cell.source for cell in nbformat.read(folder / "04_wang.ipynb", as_version=4).cells]
        for folder in (tmp_path, tmp_path / "unsolved")
    )
    solution = re.compile(r"<summary>(Solution|Model proof)|folded=True")
    assert len(unsolved) < len(whole)
    assert unsolved == [source for source in whole if not solution.search(source)]
