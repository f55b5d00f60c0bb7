import hashlib
import json
import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import urllib.error
import urllib.request
from pathlib import Path

import pytest
from jupyterlab.commands import get_app_dir
from jupyterlab_server.settings_utils import get_settings

import gilab
from gilab.jupyter import cli, copying
from tools.lab import wait_for_port
from tools.refresh import NOTEBOOKS


def test_the_lessons_are_copied_to_any_folder(tmp_path):
    folder = tmp_path / "mes leçons" / "semaine 1"
    assert cli.main(["--copy-only", str(folder)]) == 0
    assert len(list(folder.glob("*.ipynb"))) == len(list(NOTEBOOKS.glob("*.ipynb")))
    assert all(path.read_bytes() == (NOTEBOOKS / path.name).read_bytes() for path in folder.iterdir())


def test_a_learners_work_is_kept_and_a_fresh_copy_offered(tmp_path, capsys):
    arguments, mine = ["--copy-only", str(tmp_path)], tmp_path / "04_wang.ipynb"
    mine.write_text("mine")
    cli.main(arguments)
    said = capsys.readouterr().out
    assert said.count("Kept") == 1 and "Kept your 04_wang.ipynb" in said and "--fresh" in said
    for _ in range(2):
        cli.main([*arguments, "--fresh"])
    (fresh,) = tmp_path.glob("*_fresh*")
    assert fresh.read_bytes() == (NOTEBOOKS / mine.name).read_bytes()
    fresh.write_text("mine too")
    cli.main([*arguments, "--fresh"])
    assert (mine.read_text(), fresh.read_text()) == ("mine", "mine too")
    assert (tmp_path / "04_wang_fresh2.ipynb").is_file()


def test_an_untouched_lesson_of_an_earlier_release_is_replaced_and_no_other(tmp_path, capsys, monkeypatch):
    old, names = b'{"cells": []}', ["01_no_inverse.ipynb", "02_greville.ipynb", "03_weights.ipynb"]
    monkeypatch.setattr(copying, "RELEASED", dict.fromkeys(names, [hashlib.sha256(old).hexdigest()]))
    contents = [old, old + b" ", (NOTEBOOKS / names[2]).read_bytes() + b" "]
    for name, content in zip(names, contents, strict=True):
        (tmp_path / name).write_bytes(content)
    cli.main(["--copy-only", str(tmp_path)])
    said = capsys.readouterr().out
    assert [(tmp_path / name).read_bytes() for name in names] == [
        (NOTEBOOKS / names[0]).read_bytes(),
        *contents[1:],
    ]
    assert f"{names[1]}. A newer one exists" in said and f"{names[2]}, which you have changed" in said
    assert "Brought 1" in said and "--fresh" in said and not list(tmp_path.glob(".*"))


@pytest.mark.parametrize("below", ["", "lessons"])
def test_a_folder_that_cannot_be_made_gets_a_message(tmp_path, capsys, below):
    (tmp_path / "file").write_text("")
    assert cli.main([str(tmp_path / "file" / below)]) == 1
    assert "cannot write to" in capsys.readouterr().err


@pytest.mark.parametrize("flag, text", [("--version", f"gilab {gilab.__version__}"), ("--help", "--copy-only")])
def test_help_and_version(flag, text, capsys):
    with pytest.raises(SystemExit, match="0"):
        cli.main([flag])
    assert text in capsys.readouterr().out


@pytest.mark.skipif(os.name == "nt", reason="sends a POSIX signal")
def test_it_serves_on_a_free_port_with_a_token_and_this_python_and_stops_on_ctrl_c(tmp_path):
    (tmp_path / "leçons 1").mkdir()
    for name in ("random.py", "json.py"):
        (tmp_path / "leçons 1" / name).write_text("raise SystemExit('a learner’s own file was run')", "utf-8")
    rival = tmp_path / "data" / "kernels" / "python3" / "kernel.json"
    rival.parent.mkdir(parents=True)
    rival.write_text(json.dumps({"argv": ["another-python"], "display_name": "Mine", "language": "python"}))
    environment = os.environ | {"JUPYTER_DATA_DIR": str(tmp_path / "data"), "JUPYTER_PREFER_ENV_PATH": "0"}
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with socket.create_server(("127.0.0.1", 0)) as busy:
        taken = busy.getsockname()[1]
        command = [sys.executable, "-m", "gilab", "leçons 1", "--no-browser", f"--port={taken}"]
        process = subprocess.Popen(
            command,
            cwd=tmp_path,
            env=environment,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            start_new_session=True,
            # A job in the background ignores SIGINT, and hands that on. A terminal's command does not.
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )
        try:
            found = next(
                filter(
                    None,
                    (re.search(r"http://127.0.0.1:(\d+)(\S*)\?token=(\w+)", line) for line in process.stderr),
                )
            )
            port, first, token = found.groups()
            assert int(port) != taken and first == "/lab/tree/00_start_here.ipynb"
            wait_for_port(int(port), process)
            with pytest.raises(urllib.error.HTTPError, match="403"):
                direct.open(f"http://127.0.0.1:{port}/api/contents")
            files, kernels = (
                json.load(direct.open(f"http://127.0.0.1:{port}/api/{part}?token={token}"))
                for part in ("contents", "kernelspecs")
            )
            assert len(files["content"]) == len(copying.lessons()) + 2
            assert kernels["kernelspecs"]["python3"]["spec"]["metadata"]["debugger"]
            assert kernels["kernelspecs"]["python3"]["spec"]["argv"][0] == sys.executable
        finally:
            os.killpg(process.pid, signal.SIGINT)  # as a terminal does
            rest = process.communicate(timeout=60)[1]
    assert process.returncode == 0 and "Traceback" not in rest
    with pytest.raises(ConnectionRefusedError):
        socket.create_connection(("127.0.0.1", int(port)))


@pytest.mark.parametrize(
    "file, news",
    [
        (None, "false"),
        ("app/settings/overrides.json", "true"),
        ("config/labconfig/default_setting_overrides.json", "true"),
    ],
)
def test_the_question_about_news_is_answered_unless_an_administrator_has(tmp_path, monkeypatch, file, news):
    app = tmp_path / "app"
    shutil.copytree(Path(get_app_dir(), "schemas"), app / "schemas")
    overrides = {"app/settings/overrides.d/site.json": {"doNotDisturbMode": True}}
    for name, content in (overrides | ({file: {"fetchNews": "true"}} if file else {})).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(json.dumps({cli.NOTIFICATIONS: content}))
    monkeypatch.setenv("JUPYTERLAB_DIR", str(app))
    monkeypatch.setenv("JUPYTER_CONFIG_DIR", str(tmp_path / "config"))
    monkeypatch.setenv("JUPYTER_CONFIG_PATH", cli._configure(tmp_path / "run")["JUPYTER_CONFIG_PATH"])
    found, _ = get_settings(str(app / "settings"), str(app / "schemas"), str(tmp_path), cli.NOTIFICATIONS)
    defaults = {name: setting["default"] for name, setting in found["schema"]["properties"].items()}
    assert (defaults["fetchNews"], defaults["doNotDisturbMode"]) == (news, True)
