"""The figures in Chromium: drag each one, and compare what it draws with runs on the numbers."""

import re
from unittest.mock import Mock

import numpy as np
import pytest
import sympy as sp
from playwright.sync_api import expect

import gilab
from gilab import examples, figures
from gilab.course.figures import lesson_06
from gilab.course.scenes.diagram import Diagram
from gilab.course.scenes.panel import Panel
from gilab.course.scenes.scene import Scene
from tools.figure_speed import MOVING
from tools.lab import press

A, M, N = (np.array(x, float) for x in examples.blackboard())


class Drawn:
    """A figure on the page, read and dragged in the coordinates of its axes."""

    def __init__(self, shown, diagram, **size):
        self.page, self.root = shown(diagram, **size)
        self.panels = diagram.scene.panels

    def frame(self, panel):
        box, axes = self.root.locator(".gilab-plot").nth(panel).bounding_box(), self.panels[panel]
        scale = np.array([box["width"] / np.diff(axes.x)[0], -box["height"] / np.diff(axes.y)[0]])
        return np.array([box["x"], box["y"]]), np.array([axes.x[0], axes.y[1]]), scale

    def mark(self, name, panel=0):
        marks = self.root.locator(".gilab-strokes").nth(panel).locator(f'[data-name="{name}"]')
        moves = re.findall(r"M([^Mm]+)(m?)", marks.first.get_attribute("d"))
        # Each marker is drawn from its centre. An arrow's second move only draws its head.
        drawn = ",".join(at for at, marker in moves if marker) or moves[0][0]
        pixels = np.array(re.split("[L,]", drawn), float).reshape(-1, 2)
        _, corner, scale = self.frame(panel)
        return np.squeeze(corner + pixels / scale)

    def handle(self, name):
        return self.root.locator(f'.gilab-handle[data-name="{name}"]').first

    def drag(self, name, to, panel=0, touch=False):
        box, (origin, corner, scale) = self.handle(name).bounding_box(), self.frame(panel)
        start = np.array([box["x"] + box["width"] / 2, box["y"] + box["height"] / 2])
        end = origin + (to - corner) * scale
        if touch:
            finger = self.page.context.new_cdp_session(self.page)
            for kind, points in (
                ("Start", [start]),
                ("Move", [(start + end) / 2]),
                ("Move", [end]),
                ("End", []),
            ):
                touches = [{"x": x, "y": y} for x, y in points]
                finger.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": touches})
            return
        self.page.mouse.move(*start)
        self.page.mouse.down()
        self.page.mouse.move(*end, steps=2)
        self.page.mouse.up()

    def says(self, text):
        expect(self.root.locator(".gilab-scene")).to_contain_text(text)


def near(found, expected, tolerance=2e-3):
    np.testing.assert_allclose(np.squeeze(found), np.squeeze(expected), atol=tolerance)


@pytest.mark.parametrize("touch", [False, True])
def test_the_closest_point_snaps_to_the_projection(shown, touch):
    drawn = Drawn(shown, figures.closest_point())
    drawn.drag("y", (2.3, 3.1), touch=touch)
    drawn.says("(2.3, 3.1)")
    best = gilab.pinv([[2.0], [1.0]]) @ [2.3, 3.1] * [2, 1]
    drawn.drag("Ax", best + 0.04, touch=touch)
    drawn.says("90°")
    near(drawn.mark("y-Ax"), [best, (2.3, 3.1)])


def test_tab_and_the_arrow_keys_move_a_handle(shown):
    drawn = Drawn(shown, figures.closest_point())
    drawn.root.get_by_role("button", name="Present").focus()
    for key in ("Tab", "ArrowRight", "ArrowRight", "ArrowDown"):
        drawn.page.keyboard.press(key)
    near(drawn.mark("y"), (1.2, 2.9))
    press(drawn.root, "Reset")
    near(drawn.mark("y"), (1, 3))


def test_points_that_slide_along_a_line(shown):
    drawn = Drawn(shown, figures.shortest_solution())
    drawn.drag("x", (1.05, 2))
    near(drawn.mark("x")[1], gilab.pinv([[1.0, 2]]) * 5)
    drawn = Drawn(shown, figures.sharing())
    drawn.drag("the new unknown", (2, 0.4))
    near(drawn.mark("now", 1), (0.4, np.sum(gilab.pinv([[1.0, 2]]) ** 2)))
    drawn = Drawn(shown, figures.slide_along_q())
    drawn.drag("x", (0.35, 0.32))
    near(drawn.mark("x"), gilab.lm(A, M, N).step(2).X @ A[:, 0])
    drawn = Drawn(shown, figures.round_trip("1 1; 1 1", "1/2 0; 1/2 0"))
    drawn.drag("y", (2, 2.5))
    near(drawn.mark("x=Xy", 1), (1, 1))
    near(drawn.mark("shortest", 1), gilab.pinv(np.ones((2, 2))) @ (2, 2.5))


def test_lowering_the_third_column_changes_the_branch(shown):
    drawn = Drawn(shown, figures.split_column())
    drawn.says("(1.5, 2) and c3 = (0, 0, 2): independent")
    before = drawn.mark("a_1")
    drawn.drag("the floor’s rim (to turn it)", (3, -1.5))
    assert not np.allclose(drawn.mark("a_1"), before, atol=0.1)
    drawn.drag("a₃", drawn.mark("A_2d_3")[1] - (0, 0.3))
    drawn.says("(1.5, 2) and c3 = (0, 0, 0): dependent")
    near(drawn.mark("a_3"), drawn.mark("A_2d_3"))


def weight_of(ellipse):
    x, y = ellipse.T
    first, cross, second = np.linalg.lstsq(np.c_[x * x, 2 * x * y, y * y], np.ones_like(x), rcond=None)[0]
    return np.array([[first, cross], [cross, second]])


@pytest.mark.parametrize("to", [(0.4, 0.5), (-0.5, 0.9), (0, 0)])
def test_an_ellipse_stays_a_weight_and_chooses_the_point(shown, to):
    drawn = Drawn(shown, figures.weighted_closest())
    drawn.drag("the second axis", to)
    weight = weight_of(drawn.mark("unit"))
    assert np.linalg.eigvalsh(weight).min() > 0.5 and not np.allclose(weight, np.diag([1, 3]), atol=0.1)
    near(drawn.mark("Ax", 1), gilab.pinv([[1.0], [1]], weight) @ (3, 1) * [1, 1])
    drawn = Drawn(shown, figures.weighted_shortest())
    drawn.drag("the second axis", to)
    assert not np.allclose(drawn.mark("x", 1), (2.5, 1.25), atol=0.1)
    near(drawn.mark("x", 1), 5 * gilab.pinv([[1.0, 2]], N=weight_of(drawn.mark("unit"))), 0.01)


def test_the_weighted_leftover_in_both_branches(shown):
    drawn = Drawn(shown, figures.weighted_leftover())
    for a in ((1.5, 0.5), (0.8, 0.8)):
        drawn.drag("a", a)
        near(np.diff(drawn.mark("c", 1), axis=0), gilab.wang(np.c_[[1, 1], a], M[:2, :2]).step(2).c)


def bordered(l):
    weight = N[:3, :3].copy()
    weight[2, :2] = weight[:2, 2] = l
    return weight


@pytest.mark.parametrize("to", [(-0.5, 0.7), (2.2, -2.6)])
def test_the_border_sets_p_and_cannot_leave_the_weights(shown, to):
    drawn = Drawn(shown, figures.why_p())
    drawn.drag("l₃", to)
    l = drawn.mark("l_3")[1].round(2)
    assert np.allclose(l, to) == (np.linalg.eigvalsh(bordered(to)).min() > 0)
    step = gilab.wang(A[:, :3], M, bordered(l)).step(3)  # refuses what is not a weight
    near(drawn.mark("p", 1), np.c_[step.d, step.d + step.p].T)


def test_the_corner_of_the_leading_block(shown):
    drawn = Drawn(shown, figures.border())
    drawn.drag("the block’s corner", (4.4, 4.4))
    near(drawn.mark("n")[[0, 2]], [(3.5, 3.5), (4.5, 4.5)])


def test_both_denominators_and_both_branches(shown):
    drawn = Drawn(shown, figures.two_denominators())
    drawn.drag("l₃", (0.6, -0.4), 1)
    drawn.drag("a₃", (-1, -1.03))
    both = gilab.compare(np.c_[A[:2, :2], (-1, -1)], M[:2, :2], bordered((0.6, -0.4)))
    near(drawn.mark("Wang", 2)[2, 1], both.wang.step(3).delta)
    near(drawn.mark("LM", 2)[2, 1], both.lm.step(3).denominator)
    drawn.says("✓ the same branch, denominator and")
    drawn.drag("a₃", (1, -0.5))
    step = gilab.wang(np.c_[A[:2, :2], (1, -0.5)], M[:2, :2], bordered((0.6, -0.4))).step(3)
    near(np.diff(drawn.mark("c_3"), axis=0), step.c)
    drawn.says("LM: independent")
    expect(drawn.root.locator("[data-name=Wang]")).to_be_hidden()


def test_the_verdict_on_the_denominators_can_say_no(shown, monkeypatch):
    def with_another_corner(A, M, N):
        run = gilab.lm(A, M, N)
        step = run.step(3)
        return step if step.independent else gilab.lm(A, M, N + N.diag(0, 0, 1)).step(3)

    monkeypatch.setattr(lesson_06, "lm", lambda *given: Mock(step=lambda k: with_another_corner(*given)))
    Drawn(shown, figures.two_denominators()).says("✗ the two runs differ")


def test_a_parameter_near_and_at_the_drop_in_rank(shown):
    for x in (1.1, 1):
        inverse = gilab.pinv([[1.0, 1], [1, x]])
        drawn = Drawn(shown, figures.blow_up())
        drawn.drag("x", (x, -24))
        near(drawn.mark("now"), (x, inverse[0, 0]), 0.01)
        drawn = Drawn(shown, figures.nearly_parallel())
        drawn.drag("the dashed line", (2 + 6 * x, -6))
        near(drawn.mark("y"), inverse @ (1, 2), 0.01)


def jacobians(joints):
    def of(point):
        arms = (joints[point] - joints[:3]) * (np.arange(3) < point)[:, None]
        return np.array([-arms[:, 1], arms[:, 0]])

    return of(1), of(2), of(3)


@pytest.mark.parametrize("panel, mass", [(0, None), (1, 20)])
def test_the_arm_follows_its_inverse_to_the_hand(shown, panel, mass):
    drawn, target = Drawn(shown, figures.arm()), np.array([3.3, 2.5])
    drawn.root.get_by_role("slider").press("End")
    drawn.drag("the hand", target)
    joints = np.array([(0, 0), (1, 2), (3, 2), (4, 1)], float)
    for _ in range(400):
        elbow, wrist, hand = jacobians(joints)
        weight = mass and mass * elbow.T @ elbow + wrist.T @ wrist + hand.T @ hand
        speeds = gilab.pinv(hand, N=weight) @ (target - (4, 1)) / 400
        joints[1:] += [J @ speeds for J in (elbow, wrist, hand)]
    near(drawn.mark("arm", panel), joints, 0.01)
    near(joints[3], target)


def test_the_sliders_of_the_regression(shown):
    regressors, b = examples.longley()
    drawn = Drawn(shown, figures.regression(gilab.greville(regressors), b))
    drawn.root.get_by_role("slider").press("Home")
    near(drawn.mark("fit")[:, 1], [float(sum(b)) / 16000] * 16)
    redundant = regressors.row_join(regressors[:, 3] + regressors[:, 4])
    drawn = Drawn(shown, figures.shared_coefficient(redundant, b))
    drawn.root.get_by_role("slider").press("End")
    x = gilab.pinv(redundant, N=np.diag([1] * 7 + [12])) * b
    near(drawn.mark("new")[1, 0], float(x[7]))


@pytest.mark.parametrize("name", MOVING)
def test_a_figure_fits_a_phone_and_every_stop_fits_a_projector(shown, name):
    diagram = MOVING[name]()
    page, root = shown(diagram, 375, 700)
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    page.set_viewport_size({"width": 1280, "height": 720})
    press(root, "Present")
    seen = set()
    for _ in range(len(diagram.tour) + 1):
        expect(root.locator(".gilab-scene")).to_be_in_viewport(ratio=0.999)
        seen.add(root.locator(".gilab-scene").inner_html())
        page.keyboard.press("PageDown")
    assert len(seen) >= len(diagram.tour) and not any("NaN" in drawing for drawing in seen)


@pytest.mark.parametrize("second", [0.6, 0])
def test_the_short_axis_of_the_svd(shown, second):
    drawn = Drawn(shown, figures.stretches())
    drawn.drag("the short axis", second * np.array([-0.6, 0.8]), 1)
    V, images = (
        [drawn.mark(name.format(j), panel)[1] for j in (1, 2)]
        for panel, name in enumerate(["v_{}", r"\\sigma_{0}q_{0}"])
    )
    matrix = np.transpose(images).round(3) @ V
    near(np.linalg.svd(matrix)[1], (2, second))
    near(drawn.mark("x"), np.linalg.pinv(matrix, 1e-6) @ (0.8, 1.6), 0.01)


@pytest.mark.parametrize("key, h", [("ArrowRight", 0.55), ("Home", -1.5)])
def test_the_level_curve_of_a_form(shown, key, h):
    drawn = Drawn(shown, figures.definiteness())
    drawn.root.get_by_role("slider").press(key)
    near(weight_of(drawn.mark("level")), [[1, h], [h, 1]])
    drawn.says("is positive" if abs(h) < 1 else "is not positive")


def read_out():
    scene = Scene()
    t = scene.variable("t", 1, [1, 2], slider="$t$")
    matrix = scene.matrix(sp.Matrix([[t, -t / 3, 0], [4, 5, -10 * t]]))
    panel = scene.add(Panel((0, 1), (0, 1)))
    panel.say(f"$W$ = {matrix}", scene.words(t > 1, scene.matrix(sp.Matrix([t, 7])), "none"))
    return Diagram(scene, "A read-out.")


def rows_of(matrix):
    """The entries as the eye finds them: level with each other, from left to right."""
    rows = {}
    for entry in sorted(matrix.locator("[data-blank]").all(), key=lambda entry: entry.bounding_box()["x"]):
        rows.setdefault(entry.bounding_box()["y"], []).append(entry.inner_text())
    return [rows[y] for y in sorted(rows)]


def test_a_matrix_in_a_read_out_is_typeset_and_follows_its_slider(shown):
    _, root = shown(read_out())
    matrices = root.locator(".gilab-bracketed")
    assert rows_of(matrices) == [["1", "−0.33", "0"], ["4", "5", "−10"]]
    root.get_by_role("slider").press("End")
    assert rows_of(matrices.first) == [["2", "−0.67", "0"], ["4", "5", "−20"]]
    assert rows_of(matrices.last) == [["2"], ["7"]]
    assert not re.search("[⟪⟫⟦⟧|]", root.inner_text())


def test_a_matrix_in_a_read_out_is_typeset_in_the_still():
    diagram = read_out()
    columns = r"\quad".join(r"\genfrac{}{}{0}{0}" + x for x in ("{1}{4}", "{−0.33}{5}", "{0}{−10}"))
    assert diagram.figure.axes[0].get_title() == rf"$W$ = $\left[\,{columns}\,\right]$" + "\nnone"
    assert "image/png" in diagram.still()  # matplotlib can read it


def test_a_series_is_drawn_where_its_numbers_are_and_has_one_key(shown):
    drawn = Drawn(shown, figures.errors([1, 10, 100], {"ours": [1e-9, 1e-3, 1], "SVD": [0, 0, 0]}, "gap"))
    near(drawn.mark("ours"), [(0, -9), (1, -3), (2, 0)])
    expect(drawn.root.locator(".gilab-keys > div")).to_have_text(["ours", "SVD"])
    expect(drawn.root.locator(".gilab-keys path")).to_have_count(4)


CHARTS = {
    "growth": lambda: figures.growth(gilab.wang(*examples.blackboard())),
    "differences": lambda: figures.differences(gilab.compare(A, M, N)),
    "both_curves": lambda: figures.both_curves(gilab.compare("1 1; 1 x"), 2),
    "verdicts": lambda: figures.verdicts(gilab.compare_with_appendix(*examples.blackboard())),
    "hypotheses": lambda: figures.hypotheses(gilab.prove_induction()),
    "against_print": lambda: figures.against_print(A / 3, (A / 3).round(3)),
    "size_of_p": lambda: figures.size_of_p({"weighted": gilab.wang(A, M, N), "plain": gilab.wang(A)}),
    "timings": lambda: figures.timings([(1, 2)] * 8),
    "detour": lambda: figures.detour(gilab.matrix("1 1 0; 1 x 1"), 1),
    "leftovers": lambda: figures.leftovers({"corrected": gilab.greville(A)}),
    "errors": lambda: figures.errors([1, 1e12], {"SVD": [1e-16, 1e-4]}, "gap", {"κε": [1e-16, 1e-4]}),
}
CROWDED = """ticks => ticks.map(tick => tick.getBoundingClientRect()).some(
    (box, i, boxes) => i && box.top == boxes[i - 1].top && box.left < boxes[i - 1].right)"""


@pytest.mark.parametrize("name", CHARTS)
def test_a_chart_can_be_read_on_a_phone_and_fits_a_projector(shown, name):
    page, root = shown(CHARTS[name](), 375, 700)
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    assert not root.locator(".gilab-tick-x").evaluate_all(CROWDED)
    assert root.locator(".gilab-label:visible").count() == root.locator(".gilab-label").count()
    page.set_viewport_size({"width": 1280, "height": 720})
    press(root, "Present")
    expect(root.locator(".gilab-scene")).to_be_in_viewport(ratio=0.999)
    assert "NaN" not in root.inner_html()


STRUCK_LABELS = """(handle) => {
    const stroked = [...handle.querySelectorAll("circle")].filter((c) => getComputedStyle(c).stroke !== "none");
    const struck = (label) => stroked.some((circle) => {
        const [ring, box] = [circle, label].map((element) => element.getBoundingClientRect());
        const across = Math.abs(ring.x + ring.width / 2 - box.x - box.width / 2) - box.width / 2;
        const down = Math.abs(ring.y + ring.height / 2 - box.y - box.height / 2) - 0.4 * box.height;
        const reach = circle.r.baseVal.value + parseFloat(getComputedStyle(circle).strokeWidth) / 2;
        const { a, b } = circle.getScreenCTM();
        return Math.hypot(Math.max(across, 0), Math.max(down, 0)) < reach * Math.hypot(a, b);
    });
    const labels = [...handle.closest(".gilab-plot").querySelectorAll(".gilab-halo")];
    return labels.filter((text) => text.checkVisibility({ visibilityProperty: true }) && struck(text)).length;
}"""


@pytest.mark.parametrize("name", ["closest_point", "split_column", "unit_ellipses", "why_p", "sharing"])
def test_a_handles_focus_ring_shows_and_strikes_no_label(shown, name):
    page, root = shown(getattr(figures, name)())
    root.get_by_role("button", name="Present").focus()
    assert root.locator(".gilab-handle:visible").count()
    for handle in root.locator(".gilab-handle:visible").all():
        before = handle.screenshot()
        page.keyboard.press("Tab")
        expect(handle).to_be_focused()
        assert handle.screenshot() != before and handle.evaluate(STRUCK_LABELS) == 0


def test_dragging_a_column_keeps_both_right_angles(shown):
    drawn = Drawn(shown, figures.gram_schmidt_twice())
    weight, old = N[:3, :3], np.array([2, -1, 0])
    for a, says in (([0.4, 1.5], "which is not zero"), ([1.6, 0.8], "dependent")):
        drawn.drag("a₃", np.array(a))
        step = gilab.wang([[1, 2, a[0]], [0.5, 1, a[1]]], None, weight).step(3)
        q = np.append(step.d + step.p, -1)
        near(drawn.mark("q_3", 1), [[0, 0], [old @ weight @ q, np.sqrt(q @ weight @ q)]])
        near(drawn.mark("A_2d_3")[-1], np.dot(a, [2, 1]) / 5 * np.array([2, 1]))
        drawn.says(says)
    drawn.says(f" = {step.delta:.2f}")
