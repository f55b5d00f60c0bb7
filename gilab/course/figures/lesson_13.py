"""Measurements that arrive one by one."""

import sympy as sp

from gilab.teaching.api.inverses import wang
from gilab.teaching.live.canvas import Diagram
from gilab.teaching.scenes.formulas import either, pick, span
from gilab.teaching.scenes.panel import INK, B, D, Panel
from gilab.teaching.scenes.scene import Scene


def arriving(years: list[int], b: sp.Matrix, C: sp.Matrix) -> Diagram:
    """Measurements of one quantity with the covariance C, and the estimates after each of them."""
    scene, n = Scene(), len(b)
    k = scene.variable("k", 6, span(1, n, 1), slider="measurements")
    plot = scene.add(Panel((0.3, n + 0.7), (6.6707, 6.6762), ("measurement, and its year", "$G$"), shape=2.5))
    plot.x_ticks = {j: f"{j} (’{years[j - 1] % 100:02})" for j in range(1, n + 1, 3)}
    for j, value in enumerate(map(float, b), 1):
        sigma = float(C[j - 1, j - 1]) ** 0.5
        plot.path([(j, value - sigma), (j, value + sigma)], INK, width=1.5, when=k >= j)
        plot.dot((j, value), size=0.7, when=k >= j)
    said = []
    for name, weight, colour, dash in (("plain mean", None, D, "dashed"), ("weighted", C, B, "solid")):
        estimates = [float(step.X.dot(b[: step.k, :])) for step in wang([[1] * n], N=weight).steps]
        so_far = [either(k >= j, (j, x), (k, pick(k, estimates))) for j, x in enumerate(estimates, 1)]
        plot.path(so_far, colour, key=name, dash=dash, name=name)  # type: ignore[arg-type]
        said.append(f"{name} {scene.number(pick(k, estimates), 5)}")
    plot.say(f"after {scene.number(k)}: {', '.join(said)}")
    return Diagram(
        scene,
        "Each dot is a measurement, with a bar of one standard deviation on each side. The lines follow two "
        "estimates as the measurements arrive.",
        tour=[{k: j} for j in (9, 11, 12, n)],
    )
