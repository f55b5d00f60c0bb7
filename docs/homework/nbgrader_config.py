"""nbgrader's settings: of a hand-in, only the text of the answers is used."""

import re

import nbformat
from nbgrader.preprocessors import NbGraderPreprocessor, OverwriteCells


def cell_name(cell: nbformat.NotebookNode) -> str:
    return cell.metadata.get("nbgrader", {}).get("grade_id", "")


def typed_answer(source: str) -> str | None:
    """What follows `answer =`, without comments or quotation marks. None if the dots are still there."""
    text = re.sub(r"#.*", "", source).strip()
    text = re.sub(r"^answer *=", "", text).strip(" \n\"'")
    return None if text in ("", "...") else text


class OnlyTheAnswers(NbGraderPreprocessor):
    """Fill a fresh copy of the assignment with the hand-in's answers, and with its folder's name."""

    def preprocess(self, hand_in: nbformat.NotebookNode, resources: dict) -> tuple:
        names = resources["nbgrader"]
        fresh = nbformat.read(f"release/{names['assignment']}/{names['notebook']}.ipynb", as_version=4)
        sources = {cell_name(cell): cell.source for cell in hand_in.cells}
        for cell in fresh.cells:
            name = cell_name(cell)
            if name == "student":
                cell.source = f"student = {names['student']!r}"
            elif name.startswith("answer-"):
                cell.source = f"answer = {typed_answer(sources.get(name, ''))!r}"
        return fresh, resources


c = get_config()  # noqa: F821 (nbgrader supplies it)
c.Autograde.sanitize_preprocessors = [OnlyTheAnswers, OverwriteCells]  # the second puts back the hidden marking
c.CourseDirectory.ignore = ["*"]  # copy only notebooks: another file could be imported in place of gilab
c.ClearSolutions.enabled = False  # the answer cells hold only dots, so there is nothing to clear
