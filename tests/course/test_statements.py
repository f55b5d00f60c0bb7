"""The table of numbered statements that proofs may cite is held to the lessons."""

import json
import re
from pathlib import Path

import pytest

from gilab import check_identity
from gilab.course.exercises import EXERCISES, statements
from gilab.marking.chains import Derivation

HEADING = re.compile(
    r"^### Exercise (\d+)|^> \*\*(?:Theorem|Lemma|Corollary|Proposition|Definition) (\d+[A-Z]|\d\.\d)"
    r'|^check\("([\w-]+)"',
    re.M,
)


def headings():
    """Each lesson's exercise numbers, labels and checked names, in order."""
    for path in sorted((Path(__file__).parents[2] / "notebooks").glob("[0-9]*.ipynb")):
        text = "\n".join("".join(cell["source"]) for cell in json.loads(path.read_text("utf-8"))["cells"])
        yield re.match(r"0?(\d+b?)", path.name)[1], HEADING.findall(text)


def test_the_order_is_that_of_the_lessons():
    order = [(lesson, [x or y for x, y, name in found if not name]) for lesson, found in headings()]
    assert [(lesson, items.split()) for lesson, items in statements.ORDER.items()] == order
    assert set(statements.FACTS) <= {item for _, items in order for item in items}


def test_each_proof_has_its_place():
    places = {}
    for lesson, found in headings():
        for number, _, name in found:
            if number:
                place = lesson, number
            elif name and isinstance(EXERCISES[name](), Derivation):
                places[name] = place
    assert places == statements.PROOFS


@pytest.mark.parametrize("fact", sorted({fact for facts in statements.FACTS.values() for fact in facts}))
def test_a_stated_fact_is_true_on_some_branch(fact):
    assert any(check_identity(fact, branch=x).status == "proved" for x in ("dependent", "unweighted"))
