"""What the figures plot, against values worked out by hand or by NumPy."""

import warnings

import numpy as np
import pytest
import sympy as sp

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
        ("closest_point", {}, "b-Ax", [[2, 1], [1, 3]]),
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
    near(plotted(picture, "x=Xb"), x)
    near(plotted(picture, "Ax"), [2, 2])
    assert bool(marks(picture, "XAx")) == second_trip


def test_the_tables_of_numbers_and_marks():
    last = figures.growth(gilab.wang(*BLACKBOARD)).figure.axes[-1]
    assert [text.get_text() for text in last.texts][-3:] == ["1/6", "−1/6", "1/6"]
    crosses = figures.verdicts(compare_with_appendix(*BLACKBOARD))
    assert [marks(crosses, f"{j} 2")[0].get_text() for j in (5, 6)] == ["✓", "✗"]
    dots = figures.hypotheses(gilab.prove_equivalence())
    assert marks(dots, "6 3") and not marks(dots, "6 1")  # line 7 is (4N)


def test_the_figures_of_agreement():
    both = gilab.compare(*BLACKBOARD, arithmetic="float")
    near(
        plotted(figures.differences(both), "X")[:, 1],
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
    near(plotted(timings, "ratio here")[:, 1], 2)
    near([plotted(timings, "LM here")[0, 1], plotted(timings, "Wang published")[7, 1]], [2, 261.359])


def test_the_detour_jumps_and_the_result_does_not():
    picture = figures.detour(gilab.matrix("1 1 0; 1 x 1"), 1)
    near(plotted(picture, "special", 1)[:, 1], np.linalg.pinv([[1, 1, 0], [1, 1, 1]]).ravel())
    peaks = [max(np.nanmax(np.abs(curve.get_ydata())) for curve in ax.lines) for ax in picture.figure.axes]
    assert peaks[0] > 99 and peaks[1] < 2


def test_the_figures_of_rounding():
    A = examples.ill_conditioned(20, 14, rank=8, condition=1e6)
    assert sp.Matrix(A).rank() == 8
    with warnings.catch_warnings(action="ignore"):
        runs = {
            name: gilab.greville(A, arithmetic="float", as_printed=name == "printed")
            for name in ("printed", "corrected")
        }
    picture = figures.leftovers(runs)
    assert plotted(picture, "printed")[7:, 1].min() > 1e-10 > plotted(picture, "corrected")[7:, 1].max()
    near(plotted(figures.errors([1, 10], {"a": [1e-3, 1]}, "gap"), "a"), [[1, 1e-3], [10, 1]])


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
