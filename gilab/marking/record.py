"""What is right so far, by the marks in the saved lessons."""

import json
import os
import re
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import quote

from gilab.errors import GilabError
from gilab.matrices.printing import Printable
from gilab.stepper.stored import as_markdown

ASKED = re.compile(r"""^[^#\n]*\bcheck\(\s*["']([\w.-]+)["']""", re.M)
HEADING = re.compile(r"^#+ +(Exercise [\d.]*\d.*?) *$", re.M)


@dataclass
class Lesson:
    path: Path
    headings: dict[str, str] = field(default_factory=dict)  # of each exercise, by its name
    right: set[str] = field(default_factory=set)

    def score(self) -> str:
        return f"{len(self.right)} of {len(self.headings)}"

    def next_up(self) -> str:
        return next((heading for name, heading in self.headings.items() if name not in self.right), "")


@dataclass(repr=False)
class Progress(Printable):
    lessons: list[Lesson]
    notes: list[str]

    def __repr__(self) -> str:
        lines = (f"{x.path.name:32} {x.score():>8}   {x.next_up()}".rstrip() for x in self.lessons)
        return "\n".join([*lines, *self.notes])

    def _repr_markdown_(self) -> str:
        rows = ["| lesson | right | go on at |", "|:--|--:|:--|"] if self.lessons else []
        for lesson in self.lessons:
            heading = lesson.next_up()
            address = quote(Path(os.path.relpath(lesson.path)).as_posix()) + "#" + heading.replace(" ", "-")
            link = f"[{_as_text(heading)}]({quote(address, safe='/%#()')})" if heading else "✓ done"
            rows.append(f"| {_as_text(lesson.path.stem)} | {lesson.score()} | {link} |")
        return "\n\n".join(["\n".join(rows), *map(_as_text, self.notes)]).strip()


def _as_text(words: str) -> str:
    return as_markdown(words.replace("$", "＄"))


def progress(folder: str | os.PathLike = ".") -> Progress:
    """How many exercises of each lesson in the folder were marked right when it was last saved.

    It links to the first one that was not, and changes nothing. Proofs on paper are not counted.
    """
    if not isinstance(folder, str | os.PathLike) or not os.path.isdir(folder):
        raise GilabError(f"there is no folder {folder!r}")
    lessons, notes = [], []
    for path in sorted(Path(folder).glob("*.ipynb")):
        try:
            lessons.append(_read(path))
        except (OSError, ValueError, LookupError, TypeError, AttributeError):
            notes.append(f"{path.name} could not be read as a notebook, and is left out.")
    lessons = [lesson for lesson in lessons if lesson.headings]
    return Progress(lessons, notes if lessons else [*notes, "No saved lesson was found in this folder."])


def _read(path: Path) -> Lesson:
    lesson, heading = Lesson(path), ""
    for cell in json.loads(path.read_bytes())["cells"]:
        source = "".join(cell["source"])  # a notebook may hold a text as a list of its lines
        if cell["cell_type"] == "markdown" and (found := HEADING.search(source)):
            heading = found[1]
        elif cell["cell_type"] == "code" and (found := ASKED.search(source)):
            lesson.headings.setdefault(found[1], heading or found[1])
            texts = (x.get("data", {}).get("text/plain") or x.get("text", "") for x in cell["outputs"])
            if any("".join(text).startswith("✓ ") for text in texts):
                lesson.right.add(found[1])
    return lesson
