// One panel: strokes in SVG, under words in HTML, which can hold MathML.
import { html } from "./dom.js";
import { SceneHandle } from "./handle.js";
import { RADII, compiled, drawMark, markElement, pixelsApart, sceneLines, sceneText, svgElement } from "./marks.js";

export const AXIS_EMS = 3; // under a plot, for its ticks and its name

export class ScenePlot {
  constructor(panel, model) {
    this.panel = panel;
    this.marks = panel.marks.map((mark) => ({
      ...mark,
      points: compiled(mark.points),
      look: compiled(mark.look),
      element: markElement(mark),
    }));
    this.handles = this.marks
      .filter((mark) => mark.kind === "handle")
      .map((mark) => new SceneHandle(mark, this, model));
    const elements = (...kinds) =>
      this.marks.filter((mark) => kinds.includes(mark.kind)).map((mark) => mark.element);
    this.axes = svgElement("path", { class: "gilab-axes" });
    this.zeros = svgElement("path", { class: "gilab-zeros" });
    const strokes = svgElement("svg", { class: "gilab-strokes", "aria-hidden": true });
    strokes.append(this.zeros, ...elements("path", "curve", "arrow", "ring", "dot"));
    const grips = svgElement("svg", { class: "gilab-grips" });
    grips.append(this.axes, ...elements("handle"));
    this.ticks = panel.ticks.map((ticks, axis) =>
      ticks.map(([, text]) => sceneText(text, `gilab-tick-${"xy"[axis]}`)),
    );
    this.names = (panel.labels ?? []).map((text, axis) => sceneText(text, `gilab-axis-${"xy"[axis]}`));
    this.area = html(
      "div",
      { className: "gilab-plot" },
      strokes,
      ...this.ticks.flat(),
      ...this.names,
      ...elements("label"),
      grips,
    );
    const readings = html("div", { className: "gilab-says", role: "status" }, ...sceneLines(panel.readings));
    this.element = html(
      "div",
      { className: "gilab-panel" },
      sceneText(panel.title, "gilab-title"),
      this.area,
      readings,
    );
  }

  measure(em) {
    const { labels } = this.panel;
    const ticks = Math.max(0, ...this.ticks[1].map((tick) => tick.offsetWidth));
    this.em = em;
    this.left = labels ? ticks + (labels[1] ? 2.1 : 0.7) * em : 0.5 * em;
    this.margins = this.left + 1.2 * em;
    this.area.style.margin = `0 ${1.2 * em}px ${labels ? AXIS_EMS * em : 0}px ${this.left}px`;
    this.element.style.setProperty("--left", `${this.left}px`);
  }

  resize(height) {
    const width = height * this.panel.aspect;
    Object.assign(this, { width, height });
    Object.assign(this.area.style, { width: `${width}px`, height: `${height}px` });
    this.element.style.width = `${width + this.margins}px`;
    if (!this.panel.labels) return;
    const across = this.panel.ticks[0].map(([place]) => this.pixel(place, 0)[0]);
    const up = this.panel.ticks[1].map(([place]) => this.pixel(0, place)[1]);
    across.forEach((x, i) => (this.ticks[0][i].style.left = `${x}px`));
    up.forEach((y, i) => (this.ticks[1][i].style.top = `${y}px`));
    const notches = [...across.map((x) => `M${x} ${height}v4`), ...up.map((y) => `M0 ${y}h-4`)];
    this.axes.setAttribute("d", `M0 0V${height}H${width}${notches.join("")}`);
    const [x, y] = this.pixel(0, 0);
    this.zeros.setAttribute("d", `M0 ${y}H${width}M${x} 0V${height}`);
  }

  pixel(x, y) {
    const [[left, right], [bottom, top]] = this.panel.limits;
    return [((x - left) / (right - left)) * this.width, ((top - y) / (top - bottom)) * this.height];
  }

  pixels(mark, values) {
    const sample = (_, i) => mark.points({ ...values, along: i / (mark.samples - 1) });
    const flat = mark.samples ? Array.from({ length: mark.samples }, sample).flat() : mark.points(values);
    return Array.from({ length: flat.length / 2 }, (_, i) => this.pixel(flat[2 * i], flat[2 * i + 1]));
  }

  // A handle whose point has left the plot waits at the edge.
  pinned([x, y]) {
    return [Math.max(0, Math.min(x, this.width)), Math.max(0, Math.min(y, this.height))];
  }

  draw(values) {
    const unit = this.em / 14;
    for (const mark of this.marks) {
      const [shown, size] = mark.look(values);
      mark.at = shown ? this.pixels(mark, values) : null;
      mark.element.style.display = shown ? "" : "none";
      if (!shown || mark.kind === "label") continue;
      mark.radius = RADII[mark.kind] && RADII[mark.kind] * size * unit;
      if (mark.kind !== "handle") drawMark(mark, unit);
    }
    this.handles.forEach((handle) => handle.draw(unit));
  }

  // Each label takes the side on which it covers least, and of those the nearest to its own.
  placeLabels() {
    const shown = this.marks.filter((mark) => mark.at);
    const labels = shown.filter((mark) => mark.kind === "label");
    const sizes = labels.map((label) => [label.element.offsetWidth, label.element.offsetHeight * 0.8]);
    const round = shown.flatMap(({ at, radius }) => (radius ? at.map((centre) => ({ centre, radius })) : []));
    const taken = round.map(({ centre: [x, y], radius }) => ({ x, y, width: 1.6 * radius, height: 1.6 * radius }));
    const strokes = shown.filter((mark) => !mark.radius && mark.opacity > 0.5 && !mark.fill);
    const covered = (box) =>
      4 * taken.filter((other) => boxesMeet(box, other)).length +
      strokes.filter((stroke) => crosses(stroke.at, box)).reduce((sum, stroke) => sum + stroke.width / 2, 0);
    labels.forEach((label, i) => {
      const under = round.filter((mark) => pixelsApart(mark.centre, label.at[0]) < 1);
      const gap = Math.max(0.25 * this.em, ...under.map((mark) => mark.radius)) + 0.25 * this.em;
      const places = placesFor(label, sizes[i], gap).filter((box) => this.holds(box));
      const [box] = places.sort((one, other) => covered(one) - covered(other));
      label.element.style.visibility = box ? "" : "hidden";
      if (!box) return;
      label.element.style.translate = `calc(${box.x}px - 50%) calc(${box.y}px - 50%)`;
      taken.push(box);
    });
  }

  // A label may stray a little over the top and the right, where there are no axes.
  holds({ x, y, width, height }) {
    return x > width / 2 && x + width / 2 < this.width + this.em && y > 0 && y + height / 2 < this.height;
  }
}

function boxesMeet(one, other) {
  return (
    2 * Math.abs(one.x - other.x) < one.width + other.width &&
    2 * Math.abs(one.y - other.y) < one.height + other.height
  );
}

function crosses(points, { x, y, width, height }) {
  return points.slice(1).some(([u, v], i) => {
    const [across, down] = [u - points[i][0], v - points[i][1]];
    const around = { x: u - across / 2, y: v - down / 2, width: Math.abs(across), height: Math.abs(down) };
    const aside = Math.abs(down * (x - u) - across * (y - v));
    return (
      boxesMeet(around, { x, y, width, height }) && 2 * aside < around.height * width + around.width * height
    );
  });
}

function placesFor({ at: [[x, y]], side }, [width, height], gap) {
  if (side === null) return [{ x, y, width, height }];
  return [0, 45, -45, 90, -90, 135, -135, 180].map((turn) => {
    const angle = ((side + turn) * Math.PI) / 180;
    const reach = (part, size) => gap * part + (Math.round(part) * size) / 2;
    return { x: x + reach(Math.cos(angle), width), y: y - reach(Math.sin(angle), height), width, height };
  });
}
