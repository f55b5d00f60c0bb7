"""The four subspaces, and a product whose pseudoinverse is not the reversed product."""

from typing import Literal

from gilab.api import pinv
from gilab.course.figures.strokes import DATA, UNKNOWNS
from gilab.course.scenes.diagram import Diagram
from gilab.course.scenes.expressions import Point, span, vanishes, vector
from gilab.course.scenes.panel import DIM, INK, ORIGIN, C, D, P, Panel
from gilab.course.scenes.scene import Scene
from gilab.errors import GilabError
from gilab.matrices.reading.from_text import matrix


def _crossed(panel: Panel, kept: Point, kept_name: str, lost: Point, lost_name: str, colour: str) -> Panel:
    """Two subspaces at right angles: the one that is carried across, and the one that is sent to zero."""
    panel.line(ORIGIN, kept, D, name=kept_name, width=1.2)
    panel.line(ORIGIN, lost, colour, name=lost_name, width=1.2, dash="dashed")
    panel.right_angle(ORIGIN, kept, lost)
    return panel


def four_subspaces(drag: Literal["x", "y", "b"] = "x") -> Diagram:
    """A trip there and back, from the unknowns x or from the data, called y or b."""
    if drag not in ("x", "y", "b"):
        raise GilabError(f'the vector to drag is "x" or "y" (or "b" for the data), not {drag!r}.')
    scene, A = Scene(), matrix("1 1; 2 2")
    unknowns = scene.add(Panel((-3.6, 3.6), (-3.2, 3.2), UNKNOWNS, "the unknowns"))
    data = scene.add(Panel((-8.1, 8.1), (-7.2, 7.2), DATA, "the data"))
    _crossed(unknowns, (1, 1), "row space", (1, -1), "null space", P)
    _crossed(data, (1, 2), "column space", (2, -1), "left null space", C)
    unknowns.label((-1.9, -2.75), "column space of $A^*$", D, "e")
    unknowns.label((-2.6, 2.75), "null space of $A$", P, "e")
    data.label((-3.1, -6.3), "column space of $A$", D, "e")
    data.label((4.2, -3.7), "null space of $A^*$", C, "s")
    if drag == "x":
        home, away, there, back, colour = unknowns, data, A, pinv(A), P
        first, second, grid, names = 2.5, -0.5, span(-2.5, 2.5, 0.1), ("Ax", r"A^\dagger Ax")
        stops = [(0.5, 1.5), (1, 1), (1.5, -1.5)]
        trip = r"$A$ carries $x$ from left to right, and $A^\dagger$ carries $Ax$ back."
    else:
        home, away, there, back, colour = data, unknowns, pinv(A), A, C
        first, second, grid, names = 6, 2, span(-6, 6, 0.25), (rf"A^\dagger {drag}", rf"AA^\dagger {drag}")
        stops = [(-2, 6), (2, 4), (4, -2)]
        trip = rf"$A^\dagger$ carries ${drag}$ from right to left, and $A$ carries ${names[0]}$ back."
    start = vector(scene.variable(f"{drag}1", first, grid), scene.variable(f"{drag}2", second, grid))
    across, returned = there * start, back * there * start
    scene.require(abs((across if drag == "x" else returned)[1]) < 6.01)  # so that it stays in the picture
    home.path([start, returned], colour, name="lost", dash="dotted")
    home.dot(returned, f"${names[1]}$", D, "nw", name="back")
    home.dot(start, f"${drag}$", INK, "se")
    home.handle(start, drag, *start)
    away.dot(across, f"${names[0]}$", D, "se", name="across")
    home.say(f"${drag}$ = {scene.numbers(start)}", f"${names[1]}$ = {scene.numbers(returned)}")
    away.say(f"${names[0]}$ = {scene.numbers(across)}")
    return Diagram(
        scene,
        f"{trip} Each side has two subspaces at right angles. The two sides are drawn to different scales.",
        tour=[dict(zip(start, stop, strict=True)) for stop in stops],
    )


def reverse_order() -> Diagram:
    """Why the pseudoinverse of BC is not C†B†: C cannot reach the shortest solution of Bv = 1."""
    scene = Scene()
    t = scene.variable("t", 1, span(-1.2, 1.2, 0.05))
    row, column = matrix("1 0"), vector(1, t)
    shortest = pinv(row)
    reversed_product = column.dot(shortest) / column.dot(column)
    reached = column * reversed_product
    plane = scene.add(Panel((-0.8, 2.4), (-1.4, 1.4), ("$v_1$", "$v_2$")))
    plane.line(ORIGIN, column, D, key="every $Cx$", width=1.2)
    plane.line(shortest, (0, 1), DIM, key="every $v$ with $Bv=1$", dash="dashed")
    plane.right_angle(reached, -column, shortest - reached, when=~vanishes(t))
    plane.path([shortest, reached], C, dash="dotted")
    plane.dot(shortest, r"$B^\dagger$", INK, "se", name="shortest")
    plane.dot(reached, r"$CC^\dagger B^\dagger$", C, "nw", name="reached")
    plane.dot(column, "$C$", D, "e")
    plane.handle(column, "C", t, colour=D, snaps=[{t: 0}])
    plane.say(
        f"$C$ = {scene.numbers(column)}",
        rf"$(BC)^\dagger$ = 1 and $C^\dagger B^\dagger$ = {scene.number(reversed_product)}",
    )
    return Diagram(
        scene,
        r"The plane of $v=Cx$. The point $B^\dagger$ is the shortest solution of $Bv=1$, and "
        r"$CC^\dagger B^\dagger$ is the closest point to $B^\dagger$ that $C$ can reach.",
        tour=[{t: 0.5}, {t: 0}, {t: -1}],
    )
