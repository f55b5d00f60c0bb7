"""Each published program, changed in one place, is marked wrong."""

import ast
import copy
import re

import nbformat
import pytest

import gilab
from gilab.course import exercises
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
