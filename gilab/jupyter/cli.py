"""The `gilab` command: copy the lessons to a folder, and open them in JupyterLab."""

import argparse
import json
import os
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

from jupyter_core import paths

from gilab import __version__
from gilab.jupyter.copying import copy_lessons, require_writable

FIRST_LESSON = "00_start_here.ipynb"
CONTENTS_MANAGERS = ("FileContentsManager", "AsyncFileContentsManager", "AsyncLargeFileManager")
NOTIFICATIONS = "@jupyterlab/apputils-extension:notification"


def _configure(folder: Path) -> dict[str, str]:
    """Write Jupyter's files for this run only. Returns the environment in which it finds them."""
    argv = [sys.executable, "-Xfrozen_modules=off", "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    files: dict[str, object] = {
        # The learner may have a python3 kernel of their own, with no gilab. This one goes before it.
        "kernels/python3/kernel.json": {
            "argv": argv,
            "display_name": "Python 3",
            "language": "python",
            "metadata": {"debugger": True},
        },
        # As a file this joins the learner's own extensions. On the command line it would replace them.
        "jupyter_server_config.d/gilab.json": json.loads(Path(__file__).with_name("saving.json").read_bytes()),
    }
    if _asks_about_news(folder):  # this is only a default, so the learner's own choice goes before it
        files["labconfig/default_setting_overrides.json"] = {NOTIFICATIONS: {"fetchNews": "false"}}
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True)
        (folder / name).write_text(json.dumps(content), "utf-8")
    environment = dict(os.environ)
    for name in ("JUPYTER_PATH", "JUPYTER_CONFIG_PATH"):
        environment[name] = os.pathsep.join(filter(None, [str(folder), os.environ.get(name)]))
    return environment | _stand_ins(folder)


def _stand_ins(scratch: Path) -> dict[str, str]:
    """A temporary folder for each that Jupyter needs and cannot write to, as in a read-only home."""
    needed = {
        "JUPYTER_DATA_DIR": paths.jupyter_data_dir(),
        "JUPYTER_RUNTIME_DIR": paths.jupyter_runtime_dir(),
        "JUPYTER_CONFIG_DIR": paths.jupyter_config_dir(),
        "IPYTHONDIR": os.environ.get("IPYTHONDIR", Path.home() / ".ipython"),
    }
    stand_ins = {}
    for variable, folder in needed.items():
        try:
            require_writable(Path(folder))
        except OSError as error:
            print(f"Cannot write to {folder}: {error.strerror}. A temporary folder stands in for it.")
            stand_ins[variable] = str(scratch / variable.lower())
    if stand_ins:  # or matplotlib would complain under the first figure
        stand_ins["MPLCONFIGDIR"] = str(scratch / "matplotlib")
    return stand_ins


def _asks_about_news(empty: Path) -> bool:
    """Whether JupyterLab greets a new user with a pop-up, as no administrator has answered it."""
    from jupyterlab.commands import get_app_dir  # slow, and --copy-only does without
    from jupyterlab_server.settings_utils import get_settings

    app = Path(get_app_dir())
    try:
        found, _ = get_settings(str(app / "settings"), str(app / "schemas"), str(empty), NOTIFICATIONS)
        return found["schema"]["properties"]["fetchNews"]["default"] == "none"
    except Exception:  # a JupyterLab that is laid out otherwise must still start
        return False


def open_lessons(folder: Path, options: list[str]) -> int:
    # With -P, a learner's own random.py in the folder cannot break the server.
    command = [sys.executable, "-P", "-m", "jupyterlab", "--ip=127.0.0.1", "--allow-root"]
    command += [f"--LabApp.default_url=/lab/tree/{FIRST_LESSON}", "--ServerApp.answer_yes=True"]
    for owner in ("ServerApp", *CONTENTS_MANAGERS):  # the learner's settings may name a folder under any
        command += [f"--{owner}.root_dir={folder}", f"--{owner}.preferred_dir={folder}"]
    with tempfile.TemporaryDirectory(prefix="gilab-") as scratch:
        environment = _configure(Path(scratch))
        print("Starting JupyterLab. Press Ctrl-C here to stop it.", flush=True)
        server = subprocess.Popen([*command, *options], cwd=folder, env=environment)
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        try:
            return server.wait()
        except KeyboardInterrupt:
            signal.signal(signal.SIGINT, signal.SIG_IGN)
            try:  # a terminal sends Ctrl-C to the server too, so first let it stop by itself
                server.wait(timeout=3)
            except subprocess.TimeoutExpired:
                stop(server)
            return 0


def stop(server: subprocess.Popen[bytes], patience: float = 10) -> None:
    server.terminate()
    try:
        server.wait(timeout=patience)
    except subprocess.TimeoutExpired:  # Jupyter can hang on an idle thread after it has shut its kernels down
        server.kill()
        server.wait()


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="gilab",
        description="Copy the lessons to FOLDER and open the first in JupyterLab. Your work is kept.",
    )
    option = parser.add_argument
    option("folder", nargs="?", default="gilab-lessons", metavar="FOLDER", help="default: %(default)s")
    option("--copy-only", action="store_true", help="copy the lessons and stop")
    option("--fresh", action="store_true", help="put an original beside each lesson that you changed")
    option("--port", type=int, default=8888, help="if it is busy, a free one is used (default: 8888)")
    option("--no-browser", action="store_true", help="only print the address to open")
    option("--version", action="version", version=f"gilab {__version__}")
    given = parser.parse_args(arguments)
    if not 0 <= given.port < 65536:
        parser.error(f"--port must be from 0 to 65535, not {given.port}")
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")  # a console may lack the letters of the folder's name
    folder = Path(given.folder).expanduser().resolve()
    try:
        copy_lessons(folder, given.fresh)
    except OSError as error:
        cause = "it is a file, not a folder" if folder.is_file() else error.strerror
        print(f"gilab: cannot write to {folder}: {cause}. Name another folder: gilab FOLDER", file=sys.stderr)
        return 1
    if given.copy_only:
        return 0
    return open_lessons(folder, [f"--port={given.port}", *(["--no-browser"] if given.no_browser else [])])
