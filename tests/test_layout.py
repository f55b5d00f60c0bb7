"""The package against its description: its size, which way imports point, and which names are public."""

import ast
import re
from graphlib import TopologicalSorter
from pathlib import Path

import nbformat

import gilab
from tools.refresh import NOTEBOOKS

ROOT = NOTEBOOKS.parent
SOURCES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in Path(ROOT, "gilab").rglob("*.py")
}


DEFERRED = {  # the only imports against the table, each made when its feature is first used
    ("gilab.api", "gilab.marking.programs"),  # compare, given a function of the user's
    ("gilab.api", "gilab.marking.yields"),  # the type of that function
    ("gilab.stepper.shown", "gilab.marking.working"),  # a run's mark
    ("gilab.stepper.shown", "gilab.marking.feedback"),  # the type of its reply
    ("gilab.stepper.live", "gilab.marking.working"),  # Your turn
    ("gilab.stepper.live", "gilab.marking.problems"),  # New problem
}


def imported(source):
    """Every name that a source imports, inside functions too, as a dotted path."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.ImportFrom):
            assert not node.level, "imports are absolute"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


IMPORTS = {
    module: set(imported(path.read_text("utf-8"))) - {"gilab.__version__"} for module, path in SOURCES.items()
}
USES = {
    module: {name if name in SOURCES else name.rpartition(".")[0] for name in names} & set(SOURCES)
    for module, names in IMPORTS.items()
}


def part(module):
    """The file or the folder at the top of the package that holds it."""
    return "__init__" if module == "gilab" else module.split(".")[1]


def test_the_top_of_the_package_can_be_read_in_an_evening():
    lines = sum(len(path.read_text("utf-8").splitlines()) for path in Path(ROOT, "gilab").glob("*.py"))
    assert 0 < lines <= 1300


def test_each_folder_says_what_it_is_for():
    folders = {path.parent for path in SOURCES.values()}
    silent = [x for x in folders if not ast.get_docstring(ast.parse((x / "__init__.py").read_text("utf-8")))]
    assert silent == []


def test_imports_point_up_the_table_in_the_development_page():
    table = (ROOT / "docs" / "development.md").read_text("utf-8").split("## Layout")[1].split("##")[0]
    order = re.findall(r"`(\w+)(?:/|\.py)`", " ".join(re.findall(r"^\|(.*?)\|", table, re.M)))
    assert sorted(order) == sorted(set(map(part, SOURCES)))
    against = {
        (module, used)
        for module in USES
        for used in USES[module]
        if order.index(part(used)) > order.index(part(module))
    }
    assert against == DEFERRED


def test_no_imports_go_round_in_a_circle():
    later = DEFERRED | {
        ("gilab.jupyter.saving", "gilab.jupyter.exporting"),  # once a server loads the extension
        ("gilab.stepper.moving", "gilab.stepper.widget"),  # once a notebook shows something
    }
    graph = {module: {used for used in USES[module] if (module, used) not in later} for module in USES}
    assert set(TopologicalSorter(graph).static_order()) == set(SOURCES)  # a circle raises an error


def test_the_matrices_know_nothing_of_the_rest():
    used = {part(used) for module in USES if part(module) == "matrices" for used in USES[module]}
    assert used == {"matrices", "errors", "waiting"}


def test_flint_and_the_widgets_stay_in_their_places():
    def users(library):
        return {m for m, names in IMPORTS.items() if library in {name.split(".")[0] for name in names}}

    assert set(map(part, users("flint"))) == {"matrices"}
    assert users("ipywidgets") == {"gilab.waiting", "gilab.course.playground"}


def test_no_module_shares_a_name_with_a_public_function():
    """Importing such a module would put it in the function's place."""
    assert set(map(part, SOURCES)) & set(gilab.__all__) == set()


def test_the_reference_lists_the_public_names():
    page = (ROOT / "docs" / "reference.md").read_text("utf-8")
    assert sorted(re.findall(r"auto(?:function|exception):: (\w+)", page)) == gilab.__all__


def test_the_lessons_import_only_public_names():
    cells = (cell for path in NOTEBOOKS.glob("*.ipynb") for cell in nbformat.read(path, as_version=4).cells)
    names = {name for cell in cells if cell.cell_type == "code" for name in imported(cell.source)}
    ours = {name.removeprefix("gilab.") for name in names if name.startswith("gilab.")}
    assert ours - set(gilab.__all__) == {"examples", "figures"}
