"""What each line of a proof rests on."""

from __future__ import annotations

from typing import TYPE_CHECKING

from gilab.core.proof.results import Proof
from gilab.core.proof.setting import PENROSE
from gilab.course.figures.strokes import table_of_marks
from gilab.teaching.display import tex
from gilab.teaching.live.canvas import chart
from gilab.teaching.scenes.panel import INK

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@chart(8.6, 2.5)
def hypotheses(figure: Figure, proof: Proof) -> str:
    ax, lines = figure.subplots(), proof.lines
    dots = [(j, i) for j, line in enumerate(lines) for i, name in enumerate(PENROSE) if name in line.used]
    rows = [f"({name})" for name in PENROSE]
    table_of_marks(ax, dict.fromkeys(dots, ("●", INK)), [str(j + 1) for j in range(len(lines))], rows)
    ax.set(xlabel="line of the proof", ylabel="Penrose’s equation")
    used = tex.listed([rows[i] for i in sorted({i for _, i in dots})])
    return f"A dot wherever a line needs one of Penrose’s equations. There are dots in the rows of {used}."
