"""Run All on the notebooks named as arguments, in JupyterLite's kernel, and have every solution marked."""

import json
import os
import re
import sys
import tempfile
from functools import partial
from pathlib import Path
from typing import Any

import js
import pyodide_js

PACKAGES = ["gilab", "numpy", "openpyxl", "pyodide-kernel", "ipykernel", "jedi", "ipython", "comm"]
LONGEST = 30  # seconds that a cell may take, as nothing can interrupt it
QUIETLY = {"messageCallback": lambda message: None}


def clock() -> float:
    """The processor's time, which a busy machine does not stretch."""
    return js.process.cpuUsage().user / 1e6


def cells(name: str) -> list[tuple[str, str]]:
    """Each code cell, with the text that follows it."""
    found = json.loads(Path("/here/notebooks", name).read_text("utf-8"))["cells"]
    texts = ["".join(cell["source"]) for cell in found] + [""]
    return [(texts[i], texts[i + 1]) for i, cell in enumerate(found) if cell["cell_type"] == "code"]


def marked_right(source: str, solution: str, namespace: dict[str, Any]) -> bool:
    import gilab

    exercise, answer = re.search(r'check\("([\w-]+)", (.+)\)', source).groups()
    scratch = dict(namespace)
    exec(re.search(r"```python\n(.*)```", solution, re.S)[1], scratch)
    return bool(gilab.check(exercise, eval(answer, scratch)).correct)


async def run_all(name: str, kernel: Any) -> list[str]:
    """What went wrong."""
    shell, faults, times, solved = kernel.interpreter, [], [0.0], 0
    shell.reset()
    sys.stderr.publish_stream_callback = lambda _, text: faults.append(f"a warning: {text}")
    for source, following in cells(name):
        start = clock()
        reply = await kernel.run(source)
        times.append(clock() - start)
        if reply["status"] != "ok":
            faults.append(f"{reply['ename']}: {reply['evalue']}, in\n{source}")
        elif times[-1] > LONGEST:
            faults.append(f"{times[-1]:.0f} s for\n{source}")
        elif 'check("' in source:
            solved += 1
            if not marked_right(source, following, shell.user_ns):
                faults.append(f"the solution is not marked right in\n{source}")
    summary = f"{name:34}{sum(times):5.1f} s, slowest cell {max(times):4.1f} s, solutions {solved:2}"
    print(summary, *faults, sep="\n", file=sys.__stdout__, flush=True)
    return faults


async def main() -> int:
    await pyodide_js.loadPackage(PACKAGES, **QUIETLY)
    pyodide_js.loadPackagesFromImports = partial(pyodide_js.loadPackagesFromImports, **QUIETLY)
    os.chdir(tempfile.mkdtemp())
    from pyodide_kernel import kernel_instance

    kernel_instance.interpreter.send_comm = lambda *message: None  # there is no page to show a widget
    kernel_instance._parent_header = {"header": {"msg_id": ""}}
    faults = [await run_all(name, kernel_instance) for name in sys.argv[1:]]
    return int(any(faults))
