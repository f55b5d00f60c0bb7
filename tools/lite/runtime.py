"""Python for the browser: a folder that holds Pyodide, the wheels, gilab, and the lock file that lists them."""

import hashlib
import json
import shutil
import subprocess
import sys
import tarfile
import tempfile
from email import message_from_bytes
from pathlib import Path
from typing import Any
from zipfile import ZipFile

from jupyterlite_pyodide_kernel.constants import PYODIDE_PYTHON_VERSION, PYODIDE_VERSION
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import gilab

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
LOCK = "pyodide-lock.json"
PYODIDE_FILES = ["pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "python_stdlib.zip", LOCK]
KERNEL_EXTENSION = Path(sys.prefix, "share/jupyter/labextensions/@jupyterlite/pyodide-kernel-extension")
KERNEL = ["micropip", "piplite", "ipykernel", "comm", "pyodide-kernel", "jedi", "ipython", "gilab-startup"]
STARTUP = f"/lib/python{PYODIDE_PYTHON_VERSION}/site-packages/gilab_startup.py"
WITH_FRONT_END = ["anywidget", "jupyterlab_widgets"]
ON_DEMAND = ["numpy", "openpyxl", "et-xmlfile"]  # left to inside/startup.py


def program(name: str) -> str:
    return shutil.which(name) or sys.exit(f"This needs Node.js, and {name} is not on the PATH.")


def fingerprint(*paths: Path) -> str:
    return hashlib.sha256(b"".join(path.read_bytes() for path in paths)).hexdigest()


def run(python: Path, script: str, *arguments: str, cwd: Path) -> subprocess.CompletedProcess[bytes]:
    """Run a program of inside/ in Node, under the Pyodide in the folder `python`."""
    command = [program("node"), HERE / "run.mjs", python, HERE / "inside" / script, *arguments]
    return subprocess.run(command, cwd=cwd)


def download_wheels(requirements: Path, python: Path, folder: Path) -> None:
    abi = json.loads((python / LOCK).read_text("utf-8"))["info"]["abi_version"]
    target = ["--python-version", PYODIDE_PYTHON_VERSION, "--platform", f"pyemscripten_{abi}_wasm32"]
    pip = [sys.executable, "-m", "pip", "download", "-qq", "--no-deps", "--only-binary", ":all:"]
    subprocess.run([*pip, *target, "-r", requirements, "-d", folder], check=True)


def _download_pyodide(folder: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        pack = [program("npm"), "pack", "--loglevel=error", f"pyodide@{PYODIDE_VERSION}"]
        subprocess.run(pack, cwd=scratch, check=True, stdout=subprocess.DEVNULL)
        with tarfile.open(next(Path(scratch).glob("*.tgz"))) as archive:
            for name in PYODIDE_FILES:
                (folder / name).write_bytes(archive.extractfile(f"package/{name}").read())


def downloads() -> Path:
    """All but gilab, in python/, and the widgets' front ends. They are kept in build/ until a pin changes."""
    recipe = fingerprint(
        HERE / "requirements.txt", HERE / "inside/precompile.py", KERNEL_EXTENSION / "package.json"
    )
    kept = ROOT / "build" / f"pyodide-{recipe[:8]}"
    if kept.exists():
        return kept
    print("Downloading and compiling Pyodide's packages, which is done once.", flush=True)
    kept.parent.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory(dir=kept.parent) as scratch:  # so that a failure leaves nothing behind
        python = Path(scratch, "all", "python")
        python.mkdir(parents=True)
        _download_pyodide(python)
        download_wheels(HERE / "requirements.txt", python, python)
        for name in WITH_FRONT_END:
            shutil.copy(next(python.glob(f"{name}-*.whl")), python.parent)
        next(python.glob("jupyterlab_widgets-*.whl")).unlink()  # it has nothing for the kernel
        for name in ("piplite", "ipykernel", "pyodide_kernel"):
            shutil.copy(next(KERNEL_EXTENSION.glob(f"static/pypi/{name}-*.whl")), python)
        archives = [path.name for path in python.iterdir() if path.suffix in (".whl", ".zip")]
        run(python, "precompile.py", *archives, cwd=python).check_returncode()
        if not kept.exists():  # another build may have finished first
            python.parent.rename(kept)
    return kept


def _write_wheel(folder: Path, name: str, files: dict[str, Path], needs: list[str]) -> str:
    """As much of a wheel as Pyodide reads. gilab's real one would bring the lessons a second time."""
    stem = f"{name}-{gilab.__version__}"
    metadata = ["Metadata-Version: 2.1", f"Name: {name}", f"Version: {gilab.__version__}"]
    metadata += [f"Requires-Dist: {need}" for need in needs]
    with ZipFile(folder / f"{stem}-py3-none-any.whl", "w") as wheel:
        for inside, path in files.items():
            wheel.writestr(inside, path.read_bytes())
        wheel.writestr(f"{stem}.dist-info/METADATA", "\n".join(metadata))
    return f"{stem}-py3-none-any.whl"


def _entry(wheel: Path) -> dict[str, Any]:
    """What the lock file says of a wheel."""
    with ZipFile(wheel) as archive:
        files = archive.namelist()
        metadata = message_from_bytes(archive.read(next(x for x in files if x.endswith(".dist-info/METADATA"))))
    name = canonicalize_name(metadata["Name"])
    needs = [Requirement(line) for line in metadata.get_all("Requires-Dist", [])]
    there = {"sys_platform": "emscripten", "python_version": PYODIDE_PYTHON_VERSION, "extra": ""}
    modules = {file.split("/")[0].removesuffix(".pyc") for file in files}
    return {
        "name": name,
        "version": metadata["Version"],
        "file_name": wheel.name,
        "sha256": fingerprint(wheel),
        "install_dir": "site",
        "package_type": "package",
        "imports": [] if name in ON_DEMAND else sorted(filter(str.isidentifier, modules)),
        "depends": [canonicalize_name(x.name) for x in needs if not x.marker or x.marker.evaluate(there)],
    }


def write_lock(folder: Path) -> None:
    packages = {entry["name"]: entry for entry in map(_entry, sorted(folder.glob("*.whl")))}
    for entry in packages.values():  # the rest are front ends, or for a terminal
        entry["depends"] = [name for name in entry["depends"] if name in packages]
    info = json.loads((folder / LOCK).read_text("utf-8"))["info"]
    (folder / LOCK).write_text(json.dumps({"info": info, "packages": packages}, indent=1), "utf-8")


def build(folder: Path) -> None:
    shutil.copytree(downloads() / "python", folder)
    paths = sorted(path for path in (ROOT / "gilab").rglob("*.*") if "__pycache__" not in path.parts)
    files = {path.relative_to(ROOT).as_posix(): path for path in paths if path.is_file()}
    ours = [
        _write_wheel(folder, "gilab", files, ["sympy", "python-flint", "anywidget"]),
        _write_wheel(folder, "gilab_startup", {"gilab_startup.py": HERE / "inside/startup.py"}, []),
    ]
    run(folder, "precompile.py", *ours, cwd=folder).check_returncode()
    for wheel in sorted(folder.glob("*.whl")):
        # With its fingerprint in its name, as the build tag, a wheel never comes stale from a browser's cache.
        name, version, tags = wheel.name.split("-", 2)
        wheel.rename(folder / f"{name}-{version}-0{fingerprint(wheel)[:8]}-{tags}")
    write_lock(folder)
