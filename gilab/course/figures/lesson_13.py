"""Measurements that arrive one by one."""

import sympy as sp

from gilab.api import wang
from gilab.course.scenes.diagram import Diagram
from gilab.course.scenes.expressions import Formula, Point, either, pick, span
from gilab.course.scenes.panel import INK, B, D, Panel
from gilab.course.scenes.scene import Scene


def arriving(years: list[int], b: sp.Matrix, C: sp.Matrix) -> Diagram:
    """Measurements of one quantity with the covariance C, and the estimates after each of them."""
    scene, n = Scene(), len(b)
    k = scene.variable("k", 6, span(1, n, 1), slider="measurements")
    plot = scene.add(
        Panel((0.3, n + 0.7), (6.6707, 6.6762), ("measurement, and its year", "the constant"), shape=2.5)
    )
    plot.x_ticks = {j: f"{j} (’{years[j - 1] % 100:02})" for j in range(1, n + 1, 3)}
    for j, value in enumerate(map(float, b), 1):
        sigma = float(C[j - 1, j - 1]) ** 0.5
        plot.path([(j, value - sigma), (j, value + sigma)], INK, width=1.5, when=k >= j)
        plot.dot((j, value), size=0.7, when=k >= j)
    said = []
    for name, weight, colour, dash in (("plain mean", None, D, "dashed"), ("weighted", C, B, "solid")):
        estimates = [float(step.X.dot(b[: step.k, :])) for step in wang([[1] * n], N=weight).steps]
        so_far = [either(k >= j, (j, x), (k, pick(k, estimates))) for j, x in enumerate(estimates, 1)]
        plot.path(so_far, colour, key=name, dash=dash, name=name)
        said.append(f"{name} {scene.number(pick(k, estimates), 5)}")
    plot.say(f"after {scene.number(k)}: {', '.join(said)}")
    return Diagram(
        scene,
        "Each dot is a measurement, with a bar of one standard deviation on each side. The lines follow two "
        "estimates as the measurements arrive.",
        tour=[{k: j} for j in (9, 11, 12, n)],
    )


def two_readings() -> Diagram:
    """The variance of (1 − s) y₁ + s y₂, for readings with the variances 2 and 4."""
    scene = Scene()
    s = scene.variable("s", 0.75, span(-0.55, 1.1, 0.05))
    gamma = scene.variable("gamma", 1, span(-1, 2.5, 0.25), slider=r"covariance $\gamma$")

    def on_the_curve(share: Formula) -> Point:
        return share, 2 * (1 - share) ** 2 + 2 * share * (1 - share) * gamma + 4 * share**2

    plot = scene.add(Panel((-0.7, 1.25), (0, 8.2), ("share $s$ of the second reading", "variance"), shape=1.9))
    best, now = on_the_curve((2 - gamma) / (6 - 2 * gamma)), on_the_curve(s)
    plot.curve(on_the_curve, plot.x, D, name="variance")
    plot.dot(on_the_curve(0), "$y_1$ alone", side="n", size=0.7)
    plot.dot(on_the_curve(1), "$y_2$ alone", side="nw", size=0.7)
    plot.path([(best[0], 0), best], B, dash="dotted", width=1.5)
    plot.dot(best, "least", B, "se")
    plot.ring(now, name="now")
    plot.handle(now, "the share", s)
    plot.say(
        f"the share {scene.number(s)} gives the variance {scene.number(now[1])}",
        f"the best share is {scene.number(best[0])}, and gives {scene.number(best[1])}",
    )
    return Diagram(
        scene,
        r"The variance of the estimate $(1-s)\,y_1+s\,y_2$, for readings with the variances 2 and 4 and the "
        r"covariance $\gamma$. The ring marks your share $s$.",
        tour=[{s: 0.25}, {s: 0.25, gamma: -1}, {s: 0.25, gamma: 2.5}],
    )
