"""Keep alive the paths that earlier releases gave their modules.

A pickle names each class by its module, and an installed command or a server's settings may name one too.
"""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

# Where a module, or a folder of them, has gone. The longest path that fits counts.
MOVED = {
    "gilab.core": "gilab",
    "gilab.core.arithmetic": "gilab.matrices",
    "gilab.core.reading": "gilab.matrices.reading",
    "gilab.teaching": "gilab",
    "gilab.teaching.api.shown": "gilab.releases.shown",
    "gilab.teaching.display": "gilab.stepper",
    "gilab.teaching.live.canvas": "gilab.course.scenes.diagram",
    "gilab.teaching.live.proof": "gilab.proof.stepper",
    "gilab.teaching.live.stepper": "gilab.stepper.live",
    "gilab.teaching.marking.answers": "gilab.marking.feedback",
    "gilab.teaching.scenes": "gilab.course.scenes",
    "gilab.cli": "gilab.jupyter.cli",
    "gilab.saving": "gilab.jupyter.saving",
}


def _new_path(name: str) -> str | None:
    for old in sorted(MOVED, key=len, reverse=True):
        if f"{name}.".startswith(f"{old}."):
            return MOVED[old] + name.removeprefix(old)
    return None


class OldPaths:
    """Makes an old path import as an empty module that looks each name up in the new one."""

    def find_spec(self, name: str, *where: object) -> ModuleSpec | None:
        return ModuleSpec(name, self, is_package=True) if _new_path(name) else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None  # an ordinary module will do

    def exec_module(self, module: ModuleType) -> None:
        def look_up(name: str) -> object:
            if name.startswith("__"):  # tools ask every module for these
                raise AttributeError(name)
            return getattr(import_module(str(_new_path(module.__name__))), name)

        vars(module)["__getattr__"] = look_up


sys.meta_path.insert(0, OldPaths())
