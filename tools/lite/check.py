"""Test gilab under Pyodide, in Node: python -m tools.lite.check [lessons | mathematics] [ARGUMENT ...]

`lessons` runs each notebook in JupyterLite's kernel, and has its solutions marked. `mathematics` runs the tests
that need only what the browser has, where integers in C have 32 bits. The arguments are names of notebooks for
the one, and pytest's for the other. With none at all, it does both.
"""

import sys
import tempfile
from pathlib import Path

from tools.lite import runtime

MATHEMATICS = [
    "tests/test_algorithms.py",
    "tests/test_verdicts.py",
    "tests/matrices/test_symbolic.py",
    "tests/matrices/test_floating.py",
    "tests/matrices/reading/test_reading.py",
    "tests/proof",
    "tests/marking/test_chains.py",
]


def lessons(python: Path, *names: str) -> int:
    names = names or sorted(path.name for path in (runtime.ROOT / "notebooks").glob("*.ipynb"))
    return runtime.run(python, "lessons.py", *names, cwd=runtime.ROOT).returncode


def mathematics(python: Path, *arguments: str) -> int:
    runtime.download_wheels(runtime.HERE / "requirements-test.txt", python, python)
    runtime.write_lock(python)
    arguments = arguments or MATHEMATICS
    return runtime.run(python, "mathematics.py", *arguments, cwd=runtime.ROOT).returncode


CHECKS = {"lessons": lessons, "mathematics": mathematics}

if __name__ == "__main__":
    chosen = sys.argv[1:2] or list(CHECKS)
    if chosen[0] not in CHECKS:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as scratch:
        python = Path(scratch, "python")
        runtime.build(python)
        sys.exit(max(CHECKS[name](python, *sys.argv[2:]) for name in chosen))
