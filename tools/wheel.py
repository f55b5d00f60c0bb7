"""Install the wheel in a new environment away from the checkout, and run every lesson there: python -m
tools.wheel
"""

import json
import os
import subprocess
import sys
import tempfile
import venv
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from tools.refresh import NOTEBOOKS

EXTENSIONS = """import json, sys
from jupyter_server.extension.config import ExtensionConfigManager
manager = ExtensionConfigManager(read_config_path=[sys.prefix + "/etc/jupyter"])
print(json.dumps(manager.get_jpserver_extensions()))
"""

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:

        def run(*command: object) -> None:
            subprocess.run(list(map(str, command)), cwd=scratch, check=True)

        # This builds the source distribution and then the wheel from it, so it tests both.
        run(sys.executable, "-m", "build", "--outdir", "dist", NOTEBOOKS.parent)
        venv.create(Path(scratch, "env"), with_pip=True)
        scripts = Path(scratch, "env", "Scripts" if os.name == "nt" else "bin")
        (wheel,) = Path(scratch, "dist").glob("*.whl")
        run(scripts / "python", "-m", "pip", "install", "--quiet", "--no-compile", wheel)
        package = next(Path(scratch, "env").glob("**/site-packages/gilab"))
        source = NOTEBOOKS.parent / "gilab"
        needed = [path for kind in ("json", "tex", "html", "css", "js") for path in source.rglob(f"*.{kind}")]
        if missing := [path.name for path in needed if not (package / path.relative_to(source)).is_file()]:
            sys.exit(f"The wheel lacks {', '.join(missing)}.")
        enabled = subprocess.check_output([scripts / "python", "-c", EXTENSIONS], cwd=scratch)
        if not json.loads(enabled).get("gilab.jupyter.saving"):
            sys.exit("The wheel does not enable the server extension.")
        folder = Path(scratch, "mes leçons")
        run(scripts / "gilab", "--copy-only", folder)
        lessons = sorted(folder.glob("*.ipynb"))
        if [path.name for path in lessons] != sorted(path.name for path in NOTEBOOKS.glob("*.ipynb")):
            sys.exit("The wheel does not hold all the lessons.")
        with ThreadPoolExecutor(2) as pool:
            list(pool.map(lambda half: run(scripts / "jupyter-execute", *half), [lessons[::2], lessons[1::2]]))
        run(scripts / "jupyter-nbconvert", "--to", "gilab-html", lessons[0])
        print(f"All {len(lessons)} lessons ran from the installed wheel.")
