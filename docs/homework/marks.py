"""Write marks.csv: a row for each student and question, with nbgrader's mark and gilab's reply."""

import csv
from pathlib import Path

import nbformat
from nbgrader.api import Gradebook


def reply(cell: nbformat.NotebookNode) -> str:
    """What the marking cell printed, or else the error that stopped it."""
    first = cell.outputs[0]
    if first.output_type == "error":
        return f"Not marked. {first.ename}: {first.evalue}"
    return " ".join(first.text.split())


rows = [["student", "question", "mark", "out of", "reply"]]
with Gradebook("sqlite:///gradebook.db") as book:
    for folder in sorted(Path("submitted").glob("*/wang")):
        student = folder.parent.name
        marked = Path("autograded", student, "wang", "wang.ipynb")
        if not marked.exists():
            rows.append([student, "", "", "", "Not marked. nbgrader could not read wang.ipynb."])
            continue
        for cell in nbformat.read(marked, as_version=4).cells:
            about = cell.metadata.get("nbgrader", {})
            if about.get("grade"):
                grade = book.find_grade(about["grade_id"], "wang", "wang", student)
                rows.append([student, grade.name, f"{grade.score:g}", f"{grade.max_score:g}", reply(cell)])

with open("marks.csv", "w", encoding="utf-8-sig", newline="") as file:  # the signature is for Excel
    csv.writer(file).writerows(rows)
