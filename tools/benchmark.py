"""Time gilab against tools that give no steps: python -m tools.benchmark [SECTION ...]

Inputs are seeded, times are medians, SymPy's cache is cleared before every call, and answers are compared
before a time is reported. It needs the "benchmark" extra, Chromium, and Linux.
"""

import gc
import multiprocessing
import platform
import random
import resource
import signal
import statistics
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import nbformat
import numpy as np
import sympy as sp
from nbclient import NotebookClient

import gilab
from gilab import examples, figures, waiting
from gilab.stepper import tex
from tools import figure_speed, lab, rivals
from tools.lite.speed import first_visit
from tools.refresh import NOTEBOOKS
from tools.rivals import x

CAP = 20  # seconds allowed to Matrix.pinv
waiting.PATIENCE = 10**6


def once(call: Callable[[], Any]) -> tuple[float, Any]:
    sp.core.cache.clear_cache()
    tex.formula.cache_clear()
    tex._length.cache_clear()
    start = time.perf_counter()
    result = call()
    return time.perf_counter() - start, result


def race(calls: list[Callable[[], Any]], rounds: int = 11) -> tuple[list[float], list[Any]]:
    """The contenders take turns in a shuffled order, so that a busy moment or a cold cache slows them alike."""
    order, laps = random.Random(0), []
    for _ in range(rounds):
        lap = {i: once(calls[i]) for i in order.sample(range(len(calls)), len(calls))}
        laps.append([lap[i] for i in range(len(calls))])
    return [statistics.median(lap[i][0] for lap in laps) for i in range(len(calls))], [
        result for _, result in laps[-1]
    ]


def capped(call: Callable[[], Any]) -> tuple[float, Any]:
    """The median of three calls, or the cap and None if one runs past it."""
    signal.signal(signal.SIGALRM, signal.default_int_handler)
    laps = []
    try:
        for _ in range(3):
            signal.alarm(CAP)
            laps.append(once(call))
    except KeyboardInterrupt:
        if signal.alarm(0):
            raise
        return CAP, None
    signal.alarm(0)
    return statistics.median(seconds for seconds, _ in laps), laps[0][1]


def require(agree: bool, what: str) -> None:
    if not agree:
        sys.exit(f"The answers differ for {what}, so no time is reported.")


def row(*cells: Any) -> None:
    print(
        "| "
        + " | ".join(f"{1000 * c:,.{1 if c < 0.1 else 0}f}" if isinstance(c, float) else str(c) for c in cells)
        + " |",
        flush=True,
    )


def header(*cells: str) -> None:
    print()
    row(*cells)
    row(":--", *["--:"] * (len(cells) - 1))


def inverse(algorithm: Callable[..., Any], *given: Any) -> sp.Matrix:
    return algorithm(*given).X


def table_1() -> None:
    from cypari2 import Pari

    pari, ratios = Pari(size=2**29), []
    header("shape, degree", "`wang`", "`lm`", "`solve_den`", "ratio", "PARI/GP", "ratio")
    for m, n, degree, *_ in examples.table_1():
        given = examples.polynomial_problem(m, n, degree)
        contenders = [gilab.wang, gilab.lm, rivals.solve_den, partial(rivals.with_pari, pari)]
        (wang, lm, solve_den, gp), (first, second, (top, bottom), theirs) = race(
            [partial(f, *given) for f in contenders]
        )
        for point in (3, -1000003):
            truth = sp.Matrix([[int(e(point)) for e in r] for r in top.to_list()]) / int(bottom(point))
            at_point = theirs.subst("x", point)
            found = [
                first.X.subs(x, point),
                second.X.subs(x, point),
                sp.Matrix(n, m, lambda i, j, B=at_point: sp.Rational(str(B[int(i), int(j)]))),
            ]
            require(all(truth == X for X in found), f"{m}×{n}")
        ratios.append(solve_den / max(wang, lm))
        row(f"{m}×{n}, {degree}", wang, lm, solve_den, f"{ratios[-1]:.1f}×", gp, f"{gp / max(wang, lm):.1f}×")
    print(f"\nGeometric mean against solve_den: {statistics.geometric_mean(ratios):.1f}×")


def sympy_pinv() -> None:
    header("no weights", "`wang(A).X`", "`lm(A).X`", "`Matrix.pinv`", "ratio")
    for m, n, degree, *_ in examples.table_1():
        A = examples.polynomial_problem(m, n, degree)[0]
        (wang, lm), ours = race([partial(inverse, f, A) for f in (gilab.wang, gilab.lm)], 3)
        seconds, theirs = capped(A.pinv)
        truth = A.subs(x, 3).pinv() if theirs is None else theirs.xreplace({x: sp.Integer(3)}).doit()
        require(all(X.subs(x, 3) == truth for X in ours), f"{m}×{n}")
        over = "over " if theirs is None else ""
        row(
            f"{m}×{n}, {degree}",
            wang,
            lm,
            f"{over}{1000 * seconds:,.0f}",
            f"{over}{seconds / max(wang, lm):.0f}×",
        )


def paper() -> None:
    header("example", "`wang`", "`lm`", "`compare`, with the stepper built")
    for name, given in (("4.1 weighted", examples.example_4_1()), ("4.2", [examples.example_4_2()])):
        calls = [partial(f, *given) for f in (gilab.wang, gilab.lm)]
        times, runs = race([*calls, lambda given=given: gilab.compare(*given).show().view(kernel=True)])
        require(all(abs(gap) <= 0.0005 for run in runs[:2] for gap in run.X - examples.printed()[name]), name)
        row(name, *times)


def exact() -> None:
    header("exact `pinv`", "gilab", "SymPy", "ratio")
    source = random.Random(0)
    fractions = sp.Matrix(
        15, 14, lambda i, j: sp.Rational(source.randint(-999999, 999999), source.randint(10**5, 999999))
    )
    integers = sp.randMatrix(60, 40, -3, 3, seed=1) * sp.randMatrix(40, 60, -3, 3, seed=2)
    symbols = sp.Matrix(5, 5, sp.symbols("a:25"))
    point = {symbol: source.randint(-99, 99) for symbol in symbols}
    for name, A, rival in (
        ("15×14 six-digit fractions, against `DomainMatrix`", fractions, rivals.by_domain_matrix),
        ("5×5 of 25 symbols, against `DomainMatrix`", symbols, rivals.by_domain_matrix),
        ("60×60 integers of rank 40, against `Matrix.pinv`", integers, sp.Matrix.pinv),
    ):
        (ours, theirs), (X, Y) = race([partial(gilab.pinv, A), partial(rival, A)], 7)
        require(X.xreplace(point) == Y.xreplace(point), name)
        row(name, ours, theirs, f"{theirs / ours:.1f}×")


def _allocated(call: Callable[[], Any]) -> int:
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def floats() -> None:
    header("floats", "`pinv`", "`numpy.linalg.pinv`", "its time", "its peak memory")
    source = np.random.default_rng(0)
    A, tall = source.normal(size=(500, 300)), source.normal(size=(10**5, 10))
    weights = source.uniform(0.1, 9, len(tall))
    roots = np.sqrt(weights)
    scaled = tall * roots[:, None]
    for name, given, rival, unscale in (
        ("500×300", [A], lambda: np.linalg.pinv(A), 1),
        ("100,000×10, weighted", [tall, weights], lambda: np.linalg.pinv(tall * roots[:, None]) * roots, 1),
        ("the same, NumPy’s scaling not counted", [tall, weights], lambda: np.linalg.pinv(scaled), roots),
    ):
        calls = [partial(gilab.pinv, *given), rival]
        (ours, theirs), (X, Y) = race(calls, 31)
        require(np.allclose(X, Y * unscale, rtol=0, atol=1e-12), name)
        row(name, ours, theirs, f"{ours / theirs:.2f}×", f"{_allocated(calls[0]) / _allocated(calls[1]):.2f}×")


def _grow(scale: int, arithmetic: str) -> tuple[float, float]:
    """Example 4.1's shape, with a last column that is dependent, and full weights."""
    source, (m, n) = np.random.default_rng(0), (11 * scale, 10 * scale)
    A = source.integers(1, 9, (m, n))
    A[:, -1] = A[:, 0] + A[:, 1]
    M, N = (B.T @ B + np.eye(len(B), dtype=int) for B in (source.integers(-10, 11, (k, k)) for k in (m, n)))
    gilab.wang("1 2", arithmetic=arithmetic)
    before, laps = _peak(), []
    for _ in range(3):
        run = None
        seconds, run = once(partial(gilab.wang, A, M, N, arithmetic=arithmetic))
        laps.append(seconds)
    grown = _peak() - before
    require(np.allclose(np.array(run.X, float), gilab.pinv(A, M, N, arithmetic="float"), atol=1e-8), "growth")
    return statistics.median(laps), grown


def _peak() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def growth() -> None:
    header("`wang`, both weights", "time", "growth in peak memory, MB")
    for arithmetic in ("exact", "float"):
        for scale in (1, 10):
            with multiprocessing.get_context("forkserver").Pool(1) as pool:
                seconds, memory = pool.apply(_grow, (scale, arithmetic))
            row(f"{11 * scale}×{10 * scale}, {arithmetic}", seconds, f"{memory:.0f}")


def kept() -> None:
    """Jupyter keeps every widget for good, and with it whatever the widget needs to go on working."""
    header("a cell that is run again", "memory kept, MB")
    given, repeats = examples.blackboard(), 20
    for name, cell in (
        ("`wang`, blackboard", partial(gilab.wang, *given)),
        ("`compare`, blackboard", partial(gilab.compare, *given)),
        ("`prove_equivalence`", gilab.prove_equivalence),
        ("`closest_point`", figures.closest_point),
    ):
        cell()._repr_mimebundle_()  # imports and caches are paid for only once
        tracemalloc.start()
        for _ in range(repeats):
            cell()._repr_mimebundle_()
        gc.collect()
        row(name, f"{tracemalloc.get_traced_memory()[0] / repeats / 1e6:.2f}")
        tracemalloc.stop()


def lessons() -> None:
    header("lesson", "seconds, with starting the kernel", "kernel’s peak memory, MB")
    for path in sorted(NOTEBOOKS.glob("*.ipynb")):
        notebook = nbformat.read(path, as_version=4)
        notebook.cells.append(
            nbformat.v4.new_code_cell("print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])")
        )
        seconds, _ = once(NotebookClient(notebook).execute)
        row(path.stem, f"{seconds:.1f}", f"{int(notebook.cells[-1].outputs[0].text) / 1024:.0f}")


MOVE = """async ([panel, label]) => {
    const heading = () => panel.querySelector('b').textContent, before = heading();
    const button = [...panel.querySelectorAll('button')].find(b => b.textContent == label);
    const painted = () => new Promise(done => requestAnimationFrame(() => setTimeout(done)));
    panel.scrollIntoView();
    await painted();
    const start = performance.now();
    button.click();
    while (heading() == before || panel.textContent.includes('\\\\(')) await new Promise(requestAnimationFrame);
    await painted();
    return [(performance.now() - start) / 1000, heading()];
}"""
STEPPER = """import gilab
from gilab.examples import *
stepper = gilab.compare({given}).show({k})
stepper"""
# The very same markup, with TeX for MathJax in place of the MathML.
BARE = r"""import html, ipywidgets as w
from unittest import mock
from gilab.stepper import board, markup
with mock.patch.object(markup, "mathml", lambda tex: rf"\({html.escape(tex)}\)"):
    frames = (markup.Frame(board.Board(stepper.story, stepper.start + i), False).html() for i in (0, 1))
    pages = dict(zip(("Back", "Next"), frames))
view, buttons = w.HTMLMath(pages["Back"]), [w.Button(description=name) for name in pages]
for button in buttons:
    button.on_click(lambda b: setattr(view, "value", pages[b.description]))
w.VBox([w.HBox(buttons), view]).add_class("gilab")"""


def _moves(server: lab.Lab, given: str, k: int) -> list[float]:
    with server.open(server.write(STEPPER.format(given=given, k=k), BARE)) as page:
        page.locator(".gilab").nth(1).locator("mjx-container").first.wait_for()
        panels = page.locator(".gilab").element_handles()
        laps = [[page.evaluate(MOVE, [panel, way]) for panel in panels] for way in ["Next", "Back"] * 12][4:]
    require(all(ours[1] == bare[1] for ours, bare in laps), "the stepper")
    return [
        statistics.fmean(statistics.median(lap[i][0] for lap in laps[way::2]) for way in (0, 1)) for i in (0, 1)
    ]


def moves() -> None:
    header("side by side", "the stepper", "bare `HTMLMath`", "ratio")
    with (
        tempfile.TemporaryDirectory() as folder,
        lab.browser() as browser,
        lab.lab(browser, Path(folder)) as server,
    ):
        for name, given, k in (("blackboard", "*blackboard()", 3), ("Example 4.2", "example_4_2()", 11)):
            ours, bare = _moves(server, given, k)
            row(f"{name}, columns {k} and {k + 1}", ours, bare, f"{bare / ours:.1f}×")
    header("figure", "in the browser", "matplotlib", "ratio")
    for name, ours, redraw in figure_speed.moves():
        row(f"`{name}`", ours, redraw, f"{redraw / ours:.0f}×")


SECTIONS = {
    f.__name__: f
    for f in (table_1, sympy_pinv, paper, exact, floats, moves, growth, kept, lessons, first_visit)
}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(SECTIONS):
        sys.exit(f"There is no section {unknown.pop()}. Choose from: {' '.join(SECTIONS)}")
    print(
        f"{platform.machine()}, Python {platform.python_version()}, SymPy {sp.__version__} on "
        f"{sp.external.gmpy.GROUND_TYPES}. Times in ms."
    )
    for name in sys.argv[1:] or SECTIONS:
        SECTIONS[name]()
