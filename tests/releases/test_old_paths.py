"""The paths that earlier releases gave their modules."""

import subprocess
import sys
from importlib import import_module, metadata

import pytest
from jupyter_server.extension.manager import ExtensionPackage

import gilab
from gilab.jupyter import cli, saving
from gilab.releases import MOVED


@pytest.mark.parametrize("old", MOVED)
def test_an_old_path_gives_what_the_new_one_holds(old):
    then, now = import_module(old), import_module(MOVED[old])
    names = [name for name in dir(now) if not name.startswith("__")]
    assert names and all(getattr(then, name) is getattr(now, name) for name in names)


def test_a_module_in_a_folder_that_moved_is_found():
    assert import_module("gilab.core.algorithms").wang is import_module("gilab.algorithms").wang


def test_a_name_that_never_was_is_not_found():
    assert not hasattr(import_module("gilab.cli"), "nothing")
    with pytest.raises(ModuleNotFoundError):
        import_module("gilab.corex")


def test_the_command_that_an_earlier_release_installed_still_starts():
    assert metadata.EntryPoint("gilab", "gilab.cli:main", "console_scripts").load() is cli.main
    script = "import sys\nfrom gilab.cli import main\nsys.exit(main())"  # as pip writes it
    said = subprocess.check_output([sys.executable, "-c", script, "--version"], text=True)
    assert said.strip() == f"gilab {gilab.__version__}"


def test_a_server_finds_the_extension_under_its_old_name():
    package = ExtensionPackage(name="gilab.saving", enabled=True)
    assert package.validate()
    assert [point.module._load_jupyter_server_extension for point in package.extension_points.values()] == [
        saving._load_jupyter_server_extension
    ]
