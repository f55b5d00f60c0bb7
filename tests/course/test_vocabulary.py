"""The course speaks of residuals, projections and null vectors. A picture's word may introduce each, once."""

import ast
import re

import nbformat
import pytest

from tools.refresh import NOTEBOOKS

PACKAGE = NOTEBOOKS.parent / "gilab"
NAME = re.compile(r"\w+([.-]\w+)+")


def sentences(path):
    """The strings of a module, but for those that are only a name, such as an exercise's."""
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Constant) and isinstance(node.value, str) and not NAME.fullmatch(node.value):
            yield node.value


@pytest.fixture(scope="module")
def texts():
    """The prose, captions, hints and replies, each with its file."""
    found = [(path.name, path.read_text("utf-8")) for path in NOTEBOOKS.glob("*.md")]
    for path in NOTEBOOKS.glob("*.ipynb"):
        for cell in nbformat.read(path, as_version=4).cells:
            comments = re.findall(r"#.*", cell.source)
            found += [(path.name, text) for text in (comments if cell.cell_type == "code" else [cell.source])]
    for folder in ("course", "marking", "stepper", "proof"):
        for path in (PACKAGE / folder).rglob("*.py"):
            found += [(str(path.relative_to(PACKAGE)), text) for text in sentences(path)]
    return found


def uses(texts, word):
    return [name for name, text in texts for _ in re.finditer(rf"\b{word}\b", text, re.I)]


@pytest.mark.parametrize("word", ["trad(e[sd]?|ing)", "leftovers?", "shadows?"])
def test_a_word_of_our_own_is_used_at_most_once(texts, word):
    assert len(found := uses(texts, word)) <= 1, sorted(set(found))


@pytest.mark.parametrize("place", [".ipynb", ".md", "figures", "exercises"])
def test_the_standard_word_is_found_in_each_kind_of_text(texts, place):
    assert any(place in name for name in uses(texts, "residuals?"))
