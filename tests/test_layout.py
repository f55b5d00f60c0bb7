"""The package against its description: which way imports point, and which names are public."""

import ast
import re
from graphlib import TopologicalSorter
from pathlib import Path

import nbformat

import gilab
from tools.refresh import NOTEBOOKS

ROOT = NOTEBOOKS.parent
PARTS = ("core", "teaching", "course")
SOURCES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in Path(ROOT, "gilab").rglob("*.py")
}


def imported(source):
    """Every name that a source imports, inside functions too, as a dotted path."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.ImportFrom):
            assert not node.level, "imports are absolute"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


IMPORTS = {module: set(imported(path.read_text("utf-8"))) for module, path in SOURCES.items()}
USES = {
    module: {name if name in SOURCES else name.rpartition(".")[0] for name in names} & set(SOURCES)
    for module, names in IMPORTS.items()
}


def part(module):
    """Its place in the table: a name at the top of the package, or at the top of one of its three parts."""
    _, *names = module.split(".")
    return "/".join(names[:2] if names and names[0] in PARTS else names[:1]) or "__init__"


def test_imports_point_up_the_table_in_the_development_page():
    table = (ROOT / "docs" / "development.md").read_text("utf-8").split("## Layout")[1].split("##")[0]
    order = re.findall(r"`([\w/]+?)(?:/|\.py)`", " ".join(re.findall(r"^\|(.*?)\|", table, re.M)))
    assert sorted(order) == sorted(set(map(part, SOURCES)))
    against = [
        (module, used)
        for module in USES
        for used in USES[module]
        if order.index(part(used)) > order.index(part(module))
    ]
    assert not against
    TopologicalSorter(USES).prepare()  # raises on a cycle inside a folder


def test_flint_and_the_widgets_stay_in_their_places():
    def users(library):
        return {part(m) for m, names in IMPORTS.items() if library in {name.split(".")[0] for name in names}}

    assert users("flint") == {"core/arithmetic"}
    assert users("ipywidgets") == {"teaching/live", "core/progress"}


def test_the_reference_lists_the_public_names():
    page = (ROOT / "docs" / "reference.md").read_text("utf-8")
    assert sorted(re.findall(r"auto(?:function|exception):: (\w+)", page)) == gilab.__all__


def test_the_lessons_import_only_public_names():
    cells = (cell for path in NOTEBOOKS.glob("*.ipynb") for cell in nbformat.read(path, as_version=4).cells)
    names = {name for cell in cells if cell.cell_type == "code" for name in imported(cell.source)}
    ours = {name.removeprefix("gilab.") for name in names if name.startswith("gilab.")}
    assert ours - set(gilab.__all__) == {"examples", "figures"}
