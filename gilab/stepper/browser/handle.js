// A grip, for the mouse, a finger and the arrow keys.
import { compiled, pixelsApart } from "./marks.js";

const SNAP_PIXELS = 9;
const HANDLE_KEYS = { ArrowRight: [1, 0], ArrowLeft: [-1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

export class SceneHandle {
  constructor(mark, plot, model) {
    Object.assign(this, { mark, plot, model });
    this.snaps = mark.snaps.map(({ names, values }) => ({ names, values: compiled(values) }));
    const { element } = mark;
    element.addEventListener("pointerdown", (event) => this.nearestTo(event).grab(event));
    element.addEventListener("pointermove", (event) => this.drag(event));
    element.addEventListener("lostpointercapture", () => (this.offset = null));
    element.addEventListener("keydown", (event) => this.press(event));
    // Not every browser heeds touch-action inside an SVG.
    element.addEventListener("touchstart", (event) => event.preventDefault(), { passive: false });
  }

  // A handle on a track turns its pair of arrowheads along the track.
  draw(unit) {
    const { element, at, moves } = this.mark;
    at[0] = this.plot.pinned(at[0]);
    const [[x, y], [u, v]] = [-1, 1].map((sign) => this.place(this.neighbour(moves[0], sign)));
    const degrees = moves.length === 1 ? (Math.atan2(v - y, u - x) * 180) / Math.PI : 0;
    element.setAttribute("transform", `translate(${at[0]}) rotate(${degrees}) scale(${unit})`);
  }

  pointer(event) {
    const area = this.plot.area.getBoundingClientRect();
    return [event.clientX - area.left, event.clientY - area.top];
  }

  place(values) {
    return this.plot.pixel(...this.mark.points(values));
  }

  // The areas that take a press are generous, so they overlap. Of two in one place, the later wins.
  nearestTo(event) {
    const distance = (handle) => pixelsApart(handle.mark.at[0], this.pointer(event));
    return this.plot.handles.reduce((best, handle) =>
      distance(handle) <= distance(best) + 0.01 ? handle : best,
    );
  }

  grab(event) {
    if (event.button !== 0) return;
    event.preventDefault();
    const [x, y] = this.pointer(event);
    this.offset = [this.mark.at[0][0] - x, this.mark.at[0][1] - y];
    this.mark.element.setPointerCapture(event.pointerId);
    this.mark.element.focus({ preventScroll: true, focusVisible: false });
  }

  drag(event) {
    if (!this.offset) return;
    const [x, y] = this.pointer(event);
    this.model.set(this.snapped(this.closest([x + this.offset[0], y + this.offset[1]])));
  }

  // Trying every value needs no inverse of the handle's formula, and slides along any forbidden edge.
  closest(target) {
    const [first, second] = this.mark.moves;
    const { variables } = this.model.view;
    const trial = { ...this.model.values };
    let [best, least] = [this.model.values, Infinity];
    for (trial[first] of variables[first].values) {
      for (const value of second ? variables[second].values : [null]) {
        if (second) trial[second] = value;
        const distance = pixelsApart(this.plot.pinned(this.place(trial)), target);
        if (distance < least && this.model.allows(trial)) [best, least] = [{ ...trial }, distance];
      }
    }
    return best;
  }

  specials(values) {
    const special = ({ names, values: formulas }) => {
      const found = formulas(values);
      return { ...values, ...Object.fromEntries(names.map((name, i) => [name, found[i]])) };
    };
    return this.snaps.map(special).filter((position) => this.model.allows(position));
  }

  snapped(values) {
    const distance = (special) => pixelsApart(this.place(special), this.place(values));
    const near = this.specials(values).filter((special) => distance(special) < SNAP_PIXELS);
    return near.sort((one, other) => distance(one) - distance(other))[0] ?? values;
  }

  // The next value of one variable, stopping at any special position on the way.
  neighbour(name, sign) {
    const { values, view } = this.model;
    const alone = (special) =>
      this.mark.moves.every((other) => other === name || special[other] === values[other]);
    const stops = [
      ...view.variables[name].values,
      ...this.specials(values)
        .filter(alone)
        .map((special) => special[name]),
    ];
    const ahead = stops.filter((value) => sign * (value - values[name]) > 1e-9);
    return ahead.length ? { ...values, [name]: sign > 0 ? Math.min(...ahead) : Math.max(...ahead) } : values;
  }

  // A key takes the step that goes most nearly its way on the screen.
  press(event) {
    const way = HANDLE_KEYS[event.key];
    if (!way || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    const from = this.place(this.model.values);
    const heading = (values) => {
      const to = this.place(values);
      return ((to[0] - from[0]) * way[0] + (to[1] - from[1]) * way[1]) / (pixelsApart(from, to) || 1);
    };
    const steps = this.mark.moves.flatMap((name) => [this.neighbour(name, 1), this.neighbour(name, -1)]);
    let [best] = [...steps].sort((one, other) => heading(other) - heading(one));
    // Across a handle's only track, right and up mean more.
    if (steps.length === 2 && steps.every((step) => Math.abs(heading(step)) < 1e-6))
      best = steps[way[0] > way[1] ? 0 : 1];
    else if (heading(best) < 1e-6) return;
    if (this.model.allows(best)) this.model.set(best);
  }
}
