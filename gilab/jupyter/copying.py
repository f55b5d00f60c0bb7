"""Copy the lessons to a learner's folder, and bring the untouched ones up to date."""

import hashlib
import json
import os
import secrets
from itertools import count
from pathlib import Path

from gilab import __version__

# For each file, the SHA-256 of every version of it that has been released.
RELEASED: dict[str, list[str]] = json.loads(Path(__file__).with_name("released.json").read_bytes())
LINE_ENDS = b"\r\n", b"\n"  # on Windows, git may have put the first for the second


def lessons() -> list[Path]:
    """An installed package holds the lessons. In a checkout they are beside it."""
    package = Path(__file__).resolve().parent.parent
    folder = package / "lessons" if (package / "lessons").is_dir() else package.parent / "notebooks"
    return sorted(path for path in folder.iterdir() if path.suffix in (".ipynb", ".md"))


def require_writable(folder: Path) -> None:
    """Make the folder if need be, and raise OSError unless a file can be written in it."""
    folder.mkdir(parents=True, exist_ok=True)
    _draft(folder, b"").unlink()


def copy_lessons(folder: Path, fresh: bool) -> None:
    require_writable(folder)  # the learner must be able to save, too
    copied = updated = kept = 0
    for lesson in lessons():
        content, target = lesson.read_bytes().replace(*LINE_ENDS), folder / lesson.name
        if _create(target, content):
            copied += 1
            continue
        theirs = _content(target)
        if theirs == content:
            continue
        if hashlib.sha256(theirs).hexdigest() in RELEASED.get(lesson.name, []) and not target.is_symlink():
            _draft(folder, content).replace(target)
            updated += 1
        else:
            kept += 1
            if lesson.name in RELEASED and _version(theirs) != __version__:
                print(f"Kept your {lesson.name}. A newer one exists.")
            else:
                print(f"Kept your {lesson.name}, which you have changed.")
            if fresh:
                print(f"  A fresh copy is beside it: {_beside(target, content)}")
    print(f"Copied {copied} new file{'' if copied == 1 else 's'} to {folder}")
    if updated:
        print(f"Brought {updated} that you had not changed up to date.")
    if kept and not fresh:
        print("Add --fresh to get the newest original beside each file that was kept.")


def _content(path: Path) -> bytes:
    try:
        return path.read_bytes().replace(*LINE_ENDS) if path.is_file() else b""
    except OSError:  # then it is not ours to replace
        return b""


def _version(content: bytes) -> str | None:
    """Of the gilab that a notebook came with."""
    try:
        return json.loads(content)["metadata"]["gilab"]["version"]
    except (ValueError, LookupError, TypeError):
        return None


def _beside(target: Path, content: bytes) -> str:
    paths = (target.with_stem(f"{target.stem}_fresh{n if n > 1 else ''}") for n in count(1))
    return next(path.name for path in paths if _create(path, content) or _content(path) == content)


def _draft(folder: Path, content: bytes) -> Path:
    """Not by `tempfile`, which on Windows tries almost for ever in a folder that it cannot write to."""
    path = folder / f".gilab-{secrets.token_hex(8)}"
    _create(path, content)
    return path


def _create(path: Path, content: bytes) -> bool:
    """Write a new file. Never touches one that is there, and never leaves half of one."""
    if os.path.lexists(path):
        return False
    file = path.open("xb")
    try:
        with file:
            file.write(content)
    except BaseException:
        path.unlink()
        raise
    return True
