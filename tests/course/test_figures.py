"""What the figures plot, against values worked out by hand or by NumPy."""

import base64
import io
import subprocess
import sys
import warnings
from functools import cache

import numpy as np
import pytest
import sympy as sp
from matplotlib.colors import to_rgb
from matplotlib.image import imread

import gilab
from gilab import compare_with_appendix, examples, figures

BLACKBOARD = examples.blackboard()


def marks(picture, gid):
    return picture.figure.findobj(lambda artist: artist.get_gid() == gid)


def plotted(picture, gid, which=0):
    return np.array(marks(picture, gid)[which].get_xydata())


def near(found, expected, tolerance=1e-9):
    np.testing.assert_allclose(np.squeeze(found), expected, atol=tolerance)


@pytest.mark.parametrize(
    "figure, position, gid, expected",
    [
        ("closest_point", {}, "y-Ax", [[2, 1], [1, 3]]),
        ("closest_point", {}, "now", [1, 5]),
        ("shortest_solution", {}, "x", [[0, 0], [1, 2]]),
        ("sharing", {}, "now", [0.4, 0.2]),
        ("weighted_closest", {}, "Ax", [1.5, 1.5]),
        ("weighted_shortest", {}, "x", [2.5, 1.25]),
        ("weighted_leftover", {}, "c", [[0.5, 0.5], [1, 0]]),
        ("why_p", {}, "p", [[1 / 3, 1 / 3], [5 / 3, -1 / 3]]),
        ("why_p", {"l1": 0}, "p", [[1 / 3, 1 / 3], [1 / 3, 1 / 3]]),
        ("price_of_a_trade", {}, "d_4+p", [1, 3]),
        ("price_of_a_trade", {}, "d_4", [0, 10 / 3]),
        ("slide_along_q", {}, "x", [1 / 3, 1 / 3]),
        ("null_plane", {}, "q", [[0, 0], [0, 3**0.5]]),
        ("null_plane", {}, "(p,0)", [[-(3**-0.5), 3**0.5], [0, 3**0.5]]),
        ("blow_up", {}, "special", [1, 0.25]),
        ("blow_up", {}, "now", [1.25, 5]),
        ("nearly_parallel", {}, "y", [-4, 5]),
        ("nearly_parallel", {"x": 1}, "y", [0.75, 0.75]),
        ("border", {}, "l", [[2.5, 0.5], [3.5, 0.5], [3.5, 2.5], [2.5, 2.5], [2.5, 0.5]]),
    ],
)
def test_a_mark_of_a_still_is_where_it_should_be(figure, position, gid, expected):
    picture = getattr(figures, figure)()
    picture.position = picture.position | {sp.Symbol(name, real=True): x for name, x in position.items()}
    near(plotted(picture, gid), expected)


def test_an_ellipse_is_a_level_set_of_its_weight():
    points = plotted(figures.unit_ellipses(), "unit")
    near(np.einsum("ij,jk,ik->i", points, [[2, 1], [1, 2]], points), 1)


def test_the_ellipse_about_w_touches_the_line_of_trades():
    near((plotted(figures.why_p(), "cost") @ [1, 2]).max(), 1, 1e-3)


@pytest.mark.parametrize(
    "X, x, second_trip", [("1/4 1/4; 1/4 1/4", [1, 1], False), ("1/2 0; 0 1/2", [1.5, 0.5], True)]
)
def test_a_round_trip(X, x, second_trip):
    picture = figures.round_trip("1 1; 1 1", X)
    near(plotted(picture, "x=Xy"), x)
    near(plotted(picture, "Ax"), [2, 2])
    assert bool(marks(picture, "XAx")) == second_trip


def test_the_tables_of_numbers_and_marks():
    growth = figures.growth(gilab.wang(*BLACKBOARD))
    assert [text.get_text() for text in growth.figure.axes[-1].texts][-3:] == ["1/6", "−1/6", "1/6"]
    assert [len(marks(growth, name)) for name in ("new", "corrected", "kept")] == [12, 13, 5]
    crosses = figures.verdicts(compare_with_appendix(*BLACKBOARD))
    near([plotted(crosses, name)[0] for name in ("b_star 3 agrees", "X 3 differs")], [(6, 3), (7, 3)])
    dots = figures.hypotheses(gilab.prove_equivalence())
    assert 7 in plotted(dots, "(4N)")[:, 0] and 7 not in plotted(dots, "(2)")[:, 0] and not marks(dots, "(1)")


def test_the_figures_of_agreement():
    both = gilab.compare(*BLACKBOARD, arithmetic="float")
    near(
        10 ** plotted(figures.differences(both), "X")[:, 1],
        [v.difference for v in both.verdicts if v.quantity == "X"],
        2e-18,
    )
    curves = figures.both_curves(gilab.compare("1 x"), 2)
    for gid in ("Wang 0", "LM 0"):
        x, y = plotted(curves, gid).T
        near(y, x / (1 + x**2))
    near(plotted(figures.against_print("1/3 2", "0.333 2"), "gaps")[:, 1], [1 / 3000, 0])
    near(plotted(figures.size_of_p({"b": gilab.wang(*BLACKBOARD)}), "b")[:, 1], [0, 20**0.5 / 3, 5**0.5 / 3])
    timings = figures.timings([(1, 2)] * 8)
    near(10 ** plotted(timings, "ratio here")[:, 1], 2)
    near(10 ** plotted(timings, "LM here")[0, 1], 2)
    near(10 ** plotted(timings, "Wang published")[7, 1], 261.359)


def test_the_detour_jumps_and_the_result_does_not():
    picture = figures.detour(gilab.matrix("1 1 0; 1 x 1"), 1)
    near(plotted(picture, "special", 1)[:, 1], np.linalg.pinv([[1, 1, 0], [1, 1, 1]]).ravel())
    peaks = [max(np.nanmax(np.abs(curve.get_ydata())) for curve in ax.lines) for ax in picture.figure.axes]
    assert peaks[0] > 49 and peaks[1] < 2


def test_the_figures_of_rounding():
    A = examples.ill_conditioned(20, 14, rank=8, condition=1e6)
    assert sp.Matrix(A).rank() == 8
    with warnings.catch_warnings(action="ignore"):
        runs = {
            name: gilab.greville(A, arithmetic="float", as_printed=name == "printed")
            for name in ("printed", "corrected")
        }
    picture = figures.leftovers(runs)
    assert plotted(picture, "printed")[7:, 1].min() > -10 > plotted(picture, "corrected")[7:, 1].max()
    near(plotted(figures.errors([1, 10], {"a": [1e-3, 1]}, "gap"), "a"), [[0, -3], [1, 0]])


def test_the_figures_of_longleys_regression():
    A, b = examples.longley()
    columns, data = np.array(A[:, :3], float), np.array(b, float).ravel()
    near(
        plotted(figures.regression(gilab.greville(A), b), "fit")[:, 1],
        columns @ np.linalg.lstsq(columns, data, rcond=None)[0] / 1000,
        1e-6,
    )
    shares = figures.shared_coefficient(A.row_join(A[:, 3] + A[:, 4]), b)
    near([plotted(shares, "total", j)[0, 0] for j in (0, 1)], [-2.02022980381683, -1.03322686717359])
    near(plotted(shares, "new")[1, 0], (-2.02022980381683 - 1.03322686717359) / 4)


def test_the_printed_result_beside_ours_can_say_no():
    x = sp.Symbol("x")
    assert "✗ 1 of the 2" in figures.beside_print(gilab.matrix("1/3 2"), gilab.matrix("0.333 2.001")).data
    assert "✓ 1 of the 1" in figures.beside_print(sp.Matrix([x**2 - 1]), sp.Matrix([(x - 1) * (x + 1)])).data
    assert "✗ 0 of the 1" in figures.beside_print(sp.Matrix([x]), sp.Matrix([-x])).data


def test_the_measurements_of_g_give_the_published_value():
    years, b, C = examples.gravitation()
    values, weights = np.array(b, float).ravel(), np.linalg.solve(np.array(C, float), np.ones(16))
    assert round(weights @ values / weights.sum(), 5) == 6.67430
    assert round(3.9 / weights.sum() ** 0.5, 5) == 0.00015
    picture = figures.arriving(years, b, C)
    near(plotted(picture, "plain mean")[-1], [6, values[:6].mean()])
    first = np.linalg.solve(np.array(C[:6, :6], float), np.ones(6))
    near(plotted(picture, "weighted")[-1], [6, first @ values[:6] / first.sum()])


def test_a_curve_breaks_at_a_pole_and_the_picture_keeps_its_scale():
    picture = figures.both_curves(gilab.compare("1 1; 1 x"), 2)
    left, right = (plotted(picture, "Wang 1", piece) for piece in (0, 1))
    assert left[:, 0].max() < 1 < right[:, 0].min()
    near(right[:, 1], 1 / (right[:, 0] - 1))
    assert picture.scene.panels[0].y[1] < 5


@pytest.mark.parametrize(
    "make",
    [
        lambda: figures.growth(gilab.greville("2")),
        lambda: figures.growth(gilab.wang("1 x; x 2")),
        lambda: figures.growth(gilab.wang(np.array([[1, 2j], [0.5, 3]]))),
        lambda: figures.differences(gilab.compare("1; 2")),
        lambda: figures.verdicts(gilab.compare("1; 2")),
        lambda: figures.both_curves(gilab.compare("x 0"), 2),
        lambda: figures.against_print(np.array([[1.0]]), "3"),
        lambda: figures.size_of_p({"one": gilab.wang("1"), "floats": gilab.wang(np.eye(2))}),
        lambda: figures.timings([(1e-3, 50)]),
        lambda: figures.detour(gilab.matrix("1/9 2/9 0; x 4 x"), 2),
        lambda: figures.leftovers({"a zero column": gilab.greville(np.array([[1.0, 0, 2]]))}),
        lambda: figures.errors([5], {"exact": [0]}, "size"),
        lambda: figures.errors([0, 2, 3], {"a": [1, np.nan, 0.1], "b": [np.inf] * 3}, "gap", {"c": [0, 0, 0]}),
    ],
)
def test_a_chart_of_other_arguments_than_the_lessons(make):
    picture = make()
    assert "NaN" not in picture.embedded() and "image/png" in picture.still()
    for panel in picture.scene.panels:
        for mark in panel.marks:
            for x, y in mark.points if mark.kind in ("dot", "ring") else ():
                assert panel.x[0] < x < panel.x[1] and min(panel.y) < y < max(panel.y)


def test_series_differ_by_more_than_colour():
    for picture in (
        figures.timings([(1, 2)] * 8),
        figures.differences(gilab.compare(*BLACKBOARD, arithmetic="float")),
        figures.errors([1, 10], dict.fromkeys("abc", [1, 1]), "gap"),
    ):
        keyed = [mark for panel in picture.scene.panels for mark in panel.marks if mark.key]
        assert len({(mark.kind, mark.dash, tuple(mark.outline)) for mark in keyed}) == len(keyed)


def test_a_line_and_its_markers_share_an_entry_in_the_legend():
    (legend,) = figures.errors([1, 10], dict.fromkeys("ab", [1, 1]), "gap").figure.legends
    assert [text.get_text() for text in legend.texts] == ["a", "b"]


WITHOUT_MATPLOTLIB = """
import sys
sys.modules["matplotlib"] = None  # so that importing it fails
import gilab
from gilab import examples, figures
from gilab.jupyter import WIDGET_VIEW

run, both = gilab.wang(*examples.blackboard()), gilab.compare("1 x")
for picture in (
    figures.blow_up(),
    figures.growth(run),
    figures.both_curves(both, 2),
    figures.verdicts(both),
    figures.hypotheses(gilab.prove_equivalence()),
    figures.against_print(run.X, run.X),
    figures.size_of_p({"run": run}),
    figures.timings([(1, 2)]),
    figures.detour(gilab.matrix("1 1 0; 1 x 1"), 1),
    figures.errors([1, 10], {"a": [1e-3, 1]}, "gap"),
):
    bundle, _ = picture._repr_mimebundle_()
    assert set(bundle) == {WIDGET_VIEW, "text/plain"}
    assert bundle["text/plain"] == "Run this cell to see the figure."
assert "numpy" not in sys.modules
"""


def test_without_matplotlib_a_figure_is_live_and_loads_no_numpy():
    subprocess.run([sys.executable, "-c", WITHOUT_MATPLOTLIB], check=True)


def test_importing_the_figures_loads_neither_matplotlib_nor_numpy():
    code = "import sys, gilab.figures; assert not {'matplotlib', 'numpy'} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)


def luminance(colours):
    """As WCAG defines it."""
    linear = np.where(colours <= 0.04045, colours / 12.92, ((colours + 0.055) / 1.055) ** 2.4)
    return linear @ [0.2126, 0.7152, 0.0722]


@pytest.mark.parametrize("paper", ["#ffffff", "#111111", "#0d1117"])  # JupyterLab's two, and GitHub's dark one
@pytest.mark.parametrize("figure", ["closest_point", "split_column", "why_p", "border", "blow_up"])
def test_a_still_has_no_background_and_its_ink_shows_on_light_and_dark(figure, paper):
    pixels = still_pixels(figure)
    opacity = pixels[..., 3]
    assert (opacity == 0).mean() > 0.6
    ink, behind = luminance(pixels[opacity > 0.9][:, :3]) + 0.05, luminance(np.array(to_rgb(paper))) + 0.05
    contrast = np.maximum(ink / behind, behind / ink)
    assert contrast.min() > 3 and np.median(contrast) > 3.8


@cache
def still_pixels(figure):
    return imread(io.BytesIO(base64.b64decode(getattr(figures, figure)().still()["image/png"])))
