"""One move of each figure in Chromium, against matplotlib drawing the same scene."""

import statistics
import time
from collections.abc import Callable, Iterator

import gilab
from gilab import examples, figures
from gilab.course.scenes.diagram import Diagram
from gilab.course.scenes.still import Still, saved
from gilab.stepper.page import document
from tools import lab

REGRESSORS, EMPLOYED = examples.longley()
PLAIN = """closest_point shortest_solution split_column sharing unit_ellipses weighted_closest weighted_shortest
    border weighted_leftover why_p slide_along_q two_denominators blow_up nearly_parallel arm
    stretches definiteness cheapest_trade growing_fit orthogonal_answers four_subspaces reverse_order
    change_of_variables oblique_projector two_readings"""
MOVING: dict[str, Callable[[], Diagram]] = {name: getattr(figures, name) for name in PLAIN.split()} | {
    "round_trip": lambda: figures.round_trip("1 1; 1 1", "1/2 0; 0 1/2"),
    "arriving": lambda: figures.arriving(*examples.gravitation()),
    "regression": lambda: figures.regression(gilab.greville(REGRESSORS), EMPLOYED),
    "shared_coefficient": lambda: figures.shared_coefficient(
        REGRESSORS.row_join(REGRESSORS[:, 3] + REGRESSORS[:, 4]), EMPLOYED
    ),
}
# From the pointer's event until the frame that shows it has been painted. The event comes as a frame begins,
# which is when Chromium delivers a real one.
DRAG = """async (root) => {
    const handle = root.querySelector('.gilab-handle:hover'), slider = root.querySelector('[type=range]');
    const box = handle?.getBoundingClientRect(), laps = [], pictures = new Set();
    for (let i = 0; i < 30; i++) {
        await new Promise(requestAnimationFrame);
        const start = performance.now(), shift = i % 2 ? 60 : -60;
        if (handle) {
            const at = {clientX: box.x + 22 + shift, clientY: box.y + 22 + shift / 2};
            handle.dispatchEvent(new PointerEvent('pointermove', at));
        } else {
            slider.value = i % 2;
            slider.dispatchEvent(new Event('input'));
        }
        await new Promise(done => setTimeout(done));
        laps.push((performance.now() - start) / 1000);
        pictures.add(root.querySelector('.gilab-scene').innerHTML);
    }
    if (pictures.size < 2) throw new Error('the figure did not move');
    return laps.slice(5);
}"""


def _redraw(still: Still) -> float:
    start = time.perf_counter()
    saved(still.drawn({}))
    return time.perf_counter() - start


def moves() -> Iterator[tuple[str, float, float]]:
    with lab.browser() as browser:
        for name, make in MOVING.items():
            diagram, page = make(), browser.new_page()
            page.set_content(document(name, diagram.embedded()))
            if page.locator(".gilab-handle").count():
                page.locator(".gilab-handle").last.hover()
                page.mouse.down()
            ours = statistics.median(page.locator(".gilab").evaluate(DRAG))
            page.close()
            still = Still(diagram.scene)
            yield name, ours, statistics.median(_redraw(still) for _ in range(5))
