// Run a Python program under Pyodide: node run.mjs PYODIDE_FOLDER PROGRAM [ARGUMENT ...]
// The program sees the current folder as /here. Its `async def main()` returns the exit status.
import { readFileSync } from "node:fs";
import { join, sep } from "node:path";
import { pathToFileURL } from "node:url";

const [folder, program, ...rest] = process.argv.slice(2);
const { loadPyodide } = await import(pathToFileURL(join(folder, "pyodide.mjs")));
const pyodide = await loadPyodide({ indexURL: folder + sep });
pyodide.mountNodeFS("/here", process.cwd());
pyodide.FS.chdir("/here");
pyodide.pyimport("sys").argv = pyodide.toPy([program, ...rest]);
const globals = pyodide.toPy({ __name__: "program" }); // apart from __main__, which IPython takes over
try {
  pyodide.runPython(readFileSync(program, "utf-8"), { globals, filename: program });
  process.exitCode = await pyodide.runPythonAsync("await main()", { globals });
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
