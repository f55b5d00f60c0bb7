"""Rewrite the archives named as arguments, with bytecode and without their tests.

Pyodide keeps nothing between visits, so it would compile SymPy and IPython for every notebook that is opened.
Bytecode is particular to a version of Python, which is why this runs under Pyodide.
"""

import marshal
import sys
import warnings
from importlib.util import MAGIC_NUMBER, cache_from_source, source_hash
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

UNUSED = ("/tests/", "flint/test/", ".data/", "/labextension/", "/nbextension/")
UNCHECKED = (1).to_bytes(4, "little")  # the flag of bytecode that is used whatever the date of its source


def bytecode(name: str, source: bytes) -> bytes:
    code = compile(source, name, "exec", dont_inherit=True)
    return MAGIC_NUMBER + UNCHECKED + source_hash(source) + marshal.dumps(code)


def precompile(path: Path) -> None:
    with ZipFile(path) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    with ZipFile(path, "w") as archive:
        for name, content in files.items():
            if any(folder in name for folder in UNUSED):
                continue
            if name.endswith(".py") and name.startswith("gilab/"):  # the lessons show its source
                archive.writestr(ZipInfo(cache_from_source(name)), bytecode(name, content), ZIP_DEFLATED)
            elif name.endswith(".py") and name != "gilab_startup.py":  # which IPython reads as text
                name, content = name + "c", bytecode(name, content)
            archive.writestr(ZipInfo(name), content, ZIP_DEFLATED)


async def main() -> int:
    warnings.simplefilter("ignore", SyntaxWarning)
    for argument in sys.argv[1:]:
        precompile(Path(argument))
    return 0
