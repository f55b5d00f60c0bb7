"""Install the wheel in a new environment away from the checkout, and run every lesson there: python -m
tools.wheel
"""

import os
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

from tools.refresh import NOTEBOOKS

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:

        def run(*command: object) -> None:
            subprocess.run(list(map(str, command)), cwd=scratch, check=True)

        # This builds the source distribution and then the wheel from it, so it tests both.
        run(sys.executable, "-m", "build", "--outdir", "dist", NOTEBOOKS.parent)
        venv.create(Path(scratch, "env"), with_pip=True)
        scripts = Path(scratch, "env", "Scripts" if os.name == "nt" else "bin")
        run(scripts / "python", "-m", "pip", "install", "--quiet", *Path(scratch, "dist").glob("*.whl"))
        folder = Path(scratch, "mes leçons")
        run(scripts / "gilab", "--copy-only", folder)
        lessons = sorted(folder.glob("*.ipynb"))
        if [path.name for path in lessons] != sorted(path.name for path in NOTEBOOKS.glob("*.ipynb")):
            sys.exit("The wheel does not hold all the lessons.")
        run(scripts / "jupyter-execute", *lessons)
        print(f"All {len(lessons)} lessons ran from the installed wheel.")
