"""What each line of a proof rests on."""

from gilab.course.figures.strokes import Marker, counting, series, table
from gilab.course.scenes.diagram import Diagram
from gilab.course.scenes.scene import Scene
from gilab.proof.results import Proof
from gilab.proof.setting import PENROSE
from gilab.stepper import tex


def hypotheses(proof: Proof) -> Diagram:
    """A table of dots: which of Penrose's equations each line of the proof needs."""
    scene, count, rows = Scene(), len(proof.lines), [f"({name})" for name in PENROSE]
    panel = scene.add(table(("line of the proof", "Penrose’s equation"), [""] * count, rows))
    panel.x_ticks = counting(1, count, most=30)
    used = []
    for i, (name, row) in enumerate(zip(PENROSE, rows, strict=True), 1):
        if dots := [(j, i) for j, line in enumerate(proof.lines, 1) if name in line.used]:
            series(panel, dots, Marker("dot", 1.4), name=row)
            used.append(row)
    found = f"There are dots in the rows of {tex.listed(used)}." if used else "There are none."
    return Diagram(scene, f"A dot wherever a line needs one of Penrose’s equations. {found}")
