"""Each published program, changed in one place, is marked wrong."""

import ast
import copy
import re

import nbformat
import pytest

import gilab
from gilab.course import exercises
from tools.cells import run
from tools.refresh import NOTEBOOKS

EQUIVALENT = {  # a changed line, and why it gives the same results
}


def programs():
    for path in sorted(NOTEBOOKS.glob("*.ipynb")):
        cells = nbformat.read(path, as_version=4).cells
        for cell, solution in zip(cells, cells[1:], strict=False):
            if cell.cell_type == "code" and (
                asked := re.search(r'def .*check\("(.+?)", (\w+)\)', cell.source, re.S)
            ):
                source = re.search(r"```python\n(.*)```", solution.source, re.S)[1]
                yield pytest.param(asked[1], asked[2], source, id=asked[1])


def changes(node):
    """What may stand in the place of this node after one slip."""
    match node:
        case ast.Attribute(attr="H"):
            yield ast.Attribute(node.value, "T", ast.Load())
        case ast.Call(func=ast.Attribute(attr="inv" | "conj", value=inside), args=[]):
            yield inside
        case ast.BinOp(op=ast.Add() | ast.Sub()):
            yield ast.BinOp(node.left, ast.Sub() if isinstance(node.op, ast.Add) else ast.Add(), node.right)
            yield from (node.left, node.right)
        case ast.BinOp(op=ast.Mult() | ast.MatMult() | ast.Div()):
            yield from (node.left, node.right)


def mutants(source):
    tree = ast.parse(source)
    for place, node in enumerate(ast.walk(tree)):
        for changed in changes(node):
            mutant = copy.deepcopy(tree)
            target = list(ast.walk(mutant))[place]
            target.__class__, target.__dict__ = type(changed), dict(vars(changed))
            yield ast.unparse(mutant)


@pytest.mark.parametrize("exercise, name, source", list(programs()))
def test_one_slip_in_a_published_program_is_marked_wrong(exercise, name, source):
    question, original = exercises.question(exercise), ast.unparse(ast.parse(source)).splitlines()
    accepted, tried = set(), 0
    for mutant in mutants(source):
        namespace = {"matrix": gilab.matrix}
        exec(f"import numpy as np\n{mutant}", namespace)
        tried += 1
        if question.mark(namespace[name]).correct:
            accepted |= {line.strip() for line in mutant.splitlines() if line not in original}
    assert tried >= 5 and accepted <= set(EQUIVALENT)


IN_NUMPY = {
    "greville-program": """
def step(A, X, a):
    d = X @ a
    c = a - A @ d
    b_star = d.conj().T @ X / (1 + d.conj().T @ d) if np.allclose(c, 0) else c.conj().T / (c.conj().T @ c)
    return np.vstack([X - d @ b_star, b_star])
""",
    "wang-program": """
def step(A, X, a, M, N):
    d, w = X @ a, np.linalg.solve(N[:-1, :-1], N[:-1, -1:])
    c, q, U = a - A @ d, np.vstack([d + w - X @ A @ w, [[-1]]]), np.vstack([X, 0 * X[:1]])
    row = q.conj().T @ N
    b_star = row @ U / (row @ q) if np.allclose(c, 0) else c.conj().T @ M / (c.conj().T @ M @ c)
    return U - q @ b_star
""",
    "lm-step-program": """
def step(X, v, p, M):
    q, U = np.vstack([v + p, [[-1]]]), np.vstack([X, 0 * X[:1]])
    return U - q @ (q.conj().T @ M @ U) / (q.conj().T @ M @ q)
""",
}


@pytest.mark.parametrize("exercise", IN_NUMPY)
def test_a_step_in_numpy_is_marked_by_its_values(exercise):
    def marked(source):
        namespace = {}
        exec(f"import numpy as np\n{source}", namespace)
        return gilab.check(exercise, namespace["step"])

    assert marked(IN_NUMPY[exercise]).correct
    reply = marked(IN_NUMPY[exercise].replace(".conj()", ""))
    assert reply.correct is False and "NumPy arrays" in reply.message and "complex" in reply.message


@pytest.mark.parametrize("lesson", ["02_greville", "04_wang", "05_lm_inverse"])
def test_a_lessons_program_goes_into_the_stepper(lesson):
    cells = [cell.source for cell in nbformat.read(NOTEBOOKS / f"{lesson}.ipynb", as_version=4).cells]
    place = next(i for i, cell in enumerate(cells) if "\n# compare(" in cell)
    solution = next(cell for cell in reversed(cells[:place]) if "<summary>Solution" in cell)
    program = "import numpy as np\n" + re.search(r"```python\n(.*)```", solution, re.S)[1]
    call = cells[place].replace("# compare(", "compare(")
    assert run(program + call, {}).agree
    assert not run(program.replace(" - ", " + ") + call, {}).agree
