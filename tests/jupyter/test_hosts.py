"""Set-ups that people really have."""

import hashlib
import subprocess
import sys
import types

import anywidget._util
import nbformat
import pytest
from nbformat.sign import NotebookNotary
from test_saving_and_reopening import VIEW, holding, live, shown

import gilab
from gilab import figures
from gilab.jupyter import MARK, WIDGET_VIEW, cli, copying
from tools import lab as driver
from tools.refresh import NOTEBOOKS

STILL = {"text/markdown": "$x$", "text/plain": "x"}
LIKE_JUPYTEXT = """
def _jupyter_server_extension_points():
    return [{"module": __name__}]

def _load_jupyter_server_extension(server):
    server.contents_manager = type(server.contents_manager)(parent=server, log=server.log)
    server.web_app.settings["contents_manager"] = server.contents_manager
    server.log.warning("The contents manager was replaced.")
"""


def configure(folder, text):
    config = folder / ".home" / ".jupyter" / "jupyter_server_config.py"
    config.parent.mkdir(parents=True)
    config.write_text(text, "utf-8")


def test_stills_are_saved_when_a_later_extension_replaces_the_contents_manager(tmp_path, monkeypatch):
    (tmp_path / "like_jupytext.py").write_text(LIKE_JUPYTEXT)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    configure(tmp_path, "c.ServerApp.jpserver_extensions.update({'like_jupytext': True})")
    with driver.lab(None, tmp_path) as lab:
        lab.api("PUT", "contents/new.ipynb", {"type": "notebook", "content": holding(live(STILL, MARK))})
    assert "was replaced" in (tmp_path / ".home" / "server.log").read_text()
    assert shown(nbformat.read(tmp_path / "new.ipynb", as_version=4)) == [STILL]


def test_trust_notebook_trusts_a_file_that_was_saved_with_views(tmp_path):
    for name, source in (("menu", "1"), ("command", "2")):
        nbformat.write(holding(live(STILL, MARK), source=source), tmp_path / f"{name}.ipynb")
    with driver.lab(None, tmp_path, plain=True) as lab:

        def trusted(name):
            return lab.api("GET", f"contents/{name}.ipynb")["content"]["cells"][0]["metadata"]["trusted"]

        assert not trusted("menu")
        lab.api("POST", "contents/menu.ipynb/trust", {})
        assert trusted("menu") and not trusted("command")
        notary = NotebookNotary(data_dir=str(tmp_path / ".home" / "data"))
        notary.sign(nbformat.read(tmp_path / "command.ipynb", as_version=4))  # as `jupyter trust` does
        assert trusted("command")
    assert shown(nbformat.read(tmp_path / "menu.ipynb", as_version=4)) == [VIEW | STILL]


@pytest.mark.parametrize(
    "settings",
    [
        "ServerApp.preferred_dir ServerApp.root_dir",
        "ContentsManager.root_dir ContentsManager.preferred_dir",
        "FileContentsManager.preferred_dir LargeFileManager.root_dir AsyncLargeFileManager.root_dir",
        "ServerApp.notebook_dir NotebookApp.notebook_dir",
    ],
)
def test_the_lessons_open_whatever_folder_the_learners_settings_name(tmp_path, settings):
    (tmp_path / "elsewhere").mkdir()
    configure(tmp_path / "lessons", "\n".join(f"c.{x} = r'{tmp_path / 'elsewhere'}'" for x in settings.split()))
    with driver.lab(None, tmp_path / "lessons") as lab:
        assert lab.api("GET", f"contents/{cli.FIRST_LESSON}")["content"]["cells"]


def test_a_home_that_cannot_be_written_to_gets_a_stand_in(tmp_path, monkeypatch, capsys):
    home = tmp_path / "home"
    home.write_text("")  # nobody can make a folder in a file, not even root
    for name in ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"):
        monkeypatch.setenv(name, str(home / name))
    environment = cli._configure(tmp_path / "scratch")
    assert capsys.readouterr().out.count(f"Cannot write to {home}") == 4
    start = (
        "from jupyterlab.labapp import LabApp; LabApp.initialize_server(['--port=0']).write_server_info_file()"
    )
    subprocess.run([sys.executable, "-c", start], env=environment, check=True, cwd=tmp_path)
    assert list((tmp_path / "scratch").rglob("jpserver-*.json"))


def test_line_ends_that_git_changed_do_not_make_a_lesson_the_learners_own(tmp_path, monkeypatch, capsys):
    old, clone, folder = b'{\n "cells": []\n}\n', tmp_path / "clone", tmp_path / "lessons"
    released, current = "01_no_inverse.ipynb", "02_greville.ipynb"
    clone.mkdir(), folder.mkdir()
    for name in (released, current):
        (clone / name).write_text((NOTEBOOKS / name).read_text("utf-8"), "utf-8", newline="\r\n")
    (folder / released).write_bytes(old.replace(b"\n", b"\r\n"))
    (folder / current).write_bytes((clone / current).read_bytes())
    monkeypatch.setattr(copying, "lessons", lambda: sorted(clone.iterdir()))
    monkeypatch.setattr(copying, "RELEASED", {released: [hashlib.sha256(old).hexdigest()]})
    copying.copy_lessons(folder, fresh=False)
    assert (folder / released).read_text("utf-8") == (NOTEBOOKS / released).read_text("utf-8")
    assert "Kept" not in capsys.readouterr().out


@pytest.mark.parametrize("make", [lambda: gilab.wang("1 2"), figures.closest_point, gilab.playground])
def test_colab_is_told_which_widget_manager_to_use(make, monkeypatch):
    manager = types.SimpleNamespace(_installed_url="manager.js")
    colab = types.SimpleNamespace(enable_custom_widget_manager=lambda: None, _widgets=manager)
    monkeypatch.setitem(sys.modules, "google.colab.output", colab)
    data, metadata = make()._repr_mimebundle_()
    anywidget._util.enable_custom_widget_manager_once.cache_clear()
    assert metadata == MARK | {WIDGET_VIEW: {"colab": {"custom_widget_manager": {"url": "manager.js"}}}}
    assert data[WIDGET_VIEW]["model_id"]
