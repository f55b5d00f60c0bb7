"""A projector at a slant."""

from gilab.course.figures.strokes import UNKNOWNS
from gilab.course.scenes.diagram import Diagram
from gilab.course.scenes.expressions import span, vanishes, vector
from gilab.course.scenes.panel import INK, ORIGIN, D, P, Panel
from gilab.course.scenes.scene import Scene


def oblique_projector() -> Diagram:
    """A projector onto one line along another, which is orthogonal if they are at right angles."""
    scene, v = Scene(), vector(2, 1)
    x = vector(scene.variable("x1", 0.5, span(-3, 3, 0.1)), scene.variable("x2", 2.5, span(-2.5, 2.5, 0.1)))
    z = vector(scene.variable("z1", -1, span(-2.5, 2.5, 0.1)), scene.variable("z2", 1, span(-2.5, 2.5, 0.1)))
    h = vector(z[1], -z[0])
    projector = v * h.T / h.dot(v)
    image, upright = projector * x, vanishes(v.dot(z))
    # z stays off the line of v, and Px stays in the picture.
    scene.require((abs(h.dot(v)) > 0.25) & (abs(h.dot(x)) < 2.21 * abs(h.dot(v))))
    plane = scene.add(Panel((-4.8, 4.8), (-3, 3.2), UNKNOWNS))
    plane.line(ORIGIN, v, D, key="onto: the line of $v=(2,1)$", width=1.2)
    plane.line(ORIGIN, z, P, key="along: the line of $z$", width=1.2, dash="dashed")
    plane.right_angle(ORIGIN, v, z, when=upright)
    plane.path([x, image], P, name="slide", dash="dotted")
    plane.arrow(ORIGIN, z, colour=P, name="z")
    plane.label(z, "$z$", P, "sw")
    plane.dot(image, "$Px$", D, "se")
    plane.dot(x, "$x$", INK, "n")
    plane.handle(x, "x", *x)
    plane.handle(z, "z", *z, colour=P, snaps=[{z[0]: -z[1] / 2}])
    plane.say(
        f"$P$ = {scene.matrix(projector)} is {scene.words(upright, 'orthogonal', 'oblique')}",
        f"$x$ = {scene.numbers(x)} and $Px$ = {scene.numbers(image)}",
    )
    return Diagram(
        scene,
        "$P$ slides $x$ parallel to $z$ until it meets the line of $v$.",
        tour=[{z[0]: -1, z[1]: 2}, {z[0]: 0, z[1]: 2}, {z[0]: -2, z[1]: 0.5}],
    )
