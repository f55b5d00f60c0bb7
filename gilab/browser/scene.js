// A scene, drawn live. Python supplies each coordinate as a formula; this file only evaluates and draws.
import { button, html } from "./dom.js";

const SNAP_PIXELS = 9;
const PLOT_EMS = { least: 11, most: 21 }; // a plot's height. Under the least, the panels stack.
const DASHES = { solid: [], dashed: [4, 3], dotted: [0.1, 3] }; // in widths of the stroke
const HANDLE_KEYS = { ArrowRight: [1, 0], ArrowLeft: [-1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

export function scene(bar, stage, view) {
  const model = new SceneModel(view, redraw);
  const plots = view.panels.map((panel) => new ScenePlot(panel, model));
  const row = html("div", { className: "gilab-panels" }, ...plots.map((plot) => plot.element));
  const keys = view.panels.flatMap((panel) => panel.marks.filter((mark) => mark.key).map(legendEntry));
  const notes = html("div", { className: "gilab-says", role: "status" }, ...sceneLines(view.notes));
  const content = html("div", { className: "gilab-scene" }, row, html("div", { className: "gilab-keys" }, ...keys), notes);
  const fillings = compiled(view.fillings);
  const sliders = Object.keys(view.variables)
    .filter((name) => view.variables[name].slider)
    .map((name) => sceneSlider(name, model));
  const grips = [...new Set(plots.flatMap((plot) => plot.handles.map((handle) => handle.mark.name)))];
  const presenting = () => stage.closest(".gilab-presenting") !== null;

  bar.append(...sliders.map((slider) => slider.element));
  if (grips.length || sliders.length) bar.append(button("Reset", () => model.visit(0)));
  if (grips.length) {
    const hint = `Drag ${new Intl.ListFormat("en-GB", { type: "disjunction" }).format(grips)}.`;
    const title = "Or press Tab to reach a ringed handle, and use the arrow keys.";
    bar.append(html("span", { className: "gilab-hint", title }, hint));
  }
  stage.append(content);

  function redraw() {
    const values = model.everything();
    fillBlanks(content, view.blanks, fillings(values));
    sliders.forEach((slider) => slider.show());
    plots.forEach((plot) => plot.draw(values));
    plots.forEach((plot) => plot.placeLabels());
    // Text that has once needed another line keeps it, so that a plot does not hop under the pointer.
    const texts = [...content.querySelectorAll(".gilab-says")].map((text) => [text, text.offsetHeight]);
    for (const [text, height] of texts) text.style.minHeight = `${height}px`;
  }

  function arrange() {
    if (!stage.clientWidth) return;
    const em = parseFloat(getComputedStyle(content).fontSize);
    plots.forEach((plot) => plot.measure(em));
    const tallest = (some) => {
      const room = stage.clientWidth - some.reduce((sum, plot) => sum + plot.margins, 0) - 2;
      return room / some.reduce((sum, plot) => sum + plot.panel.aspect, 0);
    };
    const upright = stage.clientHeight > stage.clientWidth;
    const stacked = presenting() ? upright : tallest(plots) < PLOT_EMS.least * em;
    row.classList.toggle("gilab-stacked", stacked);
    const resize = (most) => {
      for (const text of content.querySelectorAll(".gilab-says")) text.style.minHeight = "";
      plots.forEach((plot) => plot.resize(Math.min(most, tallest(stacked ? [plot] : plots))));
      redraw();
    };
    if (!presenting()) return resize(PLOT_EMS.most * em * (stacked ? 0.85 : 1));
    // The words wrap anew at each size, so find the height by trying. A spare line lets them grow.
    resize(stage.clientHeight);
    for (let tries = 0; tries < 5; tries++) {
      const excess = content.offsetHeight + 1.4 * em - stage.clientHeight;
      const height = Math.max(...plots.map((plot) => plot.height));
      if (excess > 0) resize(Math.max(4 * em, height - 1 - excess / (stacked ? plots.length : 1)));
    }
  }

  // Outside Present the stage's height follows from the drawing, so only its width may ask for a new one.
  let arranged = "";
  function refit() {
    const size = `${stage.clientWidth} ${presenting() && stage.clientHeight}`;
    if (size !== arranged) arrange();
    arranged = size;
  }
  new ResizeObserver(() => requestAnimationFrame(refit)).observe(stage);
  refit();
  return { step: (direction) => model.visit(model.stop + direction), refit };
}

// The body is SymPy's printing of the scene's own formulas. No text of the user's is ever in it.
function compiled(body) {
  return new Function("values", body);
}

// Where the variables stand, and where they may go.
class SceneModel {
  constructor(view, changed) {
    Object.assign(this, { view, changed, stop: 0 });
    this.start = Object.fromEntries(Object.entries(view.variables).map(([name, given]) => [name, given.start]));
    this.values = this.start;
    this.allowed = compiled(view.allowed);
    this.rates = compiled(view.flow.rates);
  }

  allows(values) {
    return this.allowed(values)[0] === 1;
  }

  set(values) {
    this.values = values;
    this.changed();
  }

  visit(stop) {
    this.stop = Math.max(0, Math.min(stop, this.view.tour.length));
    this.set({ ...this.start, ...this.view.tour[this.stop - 1] });
  }

  // The variables, and where the flow ends, by the midpoint rule.
  everything() {
    const { starts, steps } = this.view.flow;
    const names = Object.keys(starts);
    const advanced = (from, slopeAt, time) => {
      const rates = this.rates(slopeAt);
      return { ...from, ...Object.fromEntries(names.map((name, i) => [name, from[name] + time * rates[i]])) };
    };
    let state = { ...this.values, ...starts };
    for (let i = 0; names.length && i < steps; i++) {
      state = advanced(state, advanced(state, state, 0.5 / steps), 1 / steps);
    }
    return state;
  }
}

// One panel: strokes in SVG, under words in HTML, which can hold MathML.
class ScenePlot {
  constructor(panel, model) {
    this.panel = panel;
    this.marks = panel.marks.map((mark) => ({
      ...mark,
      points: compiled(mark.points),
      look: compiled(mark.look),
      element: markElement(mark),
    }));
    this.handles = this.marks.filter((mark) => mark.kind === "handle").map((mark) => new SceneHandle(mark, this, model));
    const elements = (...kinds) => this.marks.filter((mark) => kinds.includes(mark.kind)).map((mark) => mark.element);
    this.axes = svgElement("path", { class: "gilab-axes" });
    this.zeros = svgElement("path", { class: "gilab-zeros" });
    const strokes = svgElement("svg", { class: "gilab-strokes", "aria-hidden": true });
    strokes.append(this.zeros, ...elements("path", "curve", "arrow", "ring", "dot"));
    const grips = svgElement("svg", { class: "gilab-grips" });
    grips.append(this.axes, ...elements("handle"));
    this.ticks = panel.ticks.map((ticks, axis) => ticks.map(([, text]) => sceneText(text, `gilab-tick-${"xy"[axis]}`)));
    this.names = (panel.labels ?? []).map((text, axis) => sceneText(text, `gilab-axis-${"xy"[axis]}`));
    this.area = html("div", { className: "gilab-plot" }, strokes, ...this.ticks.flat(), ...this.names, ...elements("label"), grips);
    const readings = html("div", { className: "gilab-says", role: "status" }, ...sceneLines(panel.readings));
    this.element = html("div", { className: "gilab-panel" }, sceneText(panel.title, "gilab-title"), this.area, readings);
  }

  measure(em) {
    const { labels } = this.panel;
    const ticks = Math.max(0, ...this.ticks[1].map((tick) => tick.offsetWidth));
    this.em = em;
    this.left = labels ? ticks + (labels[1] ? 1.9 : 0.5) * em : 0.5 * em;
    this.margins = this.left + 1.2 * em;
    this.area.style.margin = `0 ${1.2 * em}px ${labels ? 2.9 * em : 0}px ${this.left}px`;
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
      if (mark.kind === "handle") mark.at = mark.at.map((point) => this.pinned(point));
      mark.radius = { dot: 4.5, ring: 9, handle: 11 }[mark.kind] * size * unit;
      drawMark(mark, unit);
    }
  }

  // Each label takes the side nearest to its own on which it covers nothing.
  placeLabels() {
    const shown = this.marks.filter((mark) => mark.at);
    const labels = shown.filter((mark) => mark.kind === "label");
    const sizes = labels.map((label) => [label.element.offsetWidth, label.element.offsetHeight * 0.8]);
    const taken = shown.flatMap(obstacles);
    labels.forEach((label, i) => {
      const [[x, y]] = label.at;
      const [width, height] = sizes[i];
      const under = shown.filter((mark) => mark.radius && Math.hypot(mark.at[0][0] - x, mark.at[0][1] - y) < 1);
      const gap = Math.max(0.25 * this.em, ...under.map((mark) => mark.radius)) + 0.2 * this.em;
      const beside = (turn) => {
        const angle = ((label.side + turn) * Math.PI) / 180;
        const [across, up] = [Math.cos(angle), Math.sin(angle)];
        const centre = [x + gap * across + (Math.round(across) * width) / 2, y - gap * up - (Math.round(up) * height) / 2];
        return { x: centre[0], y: centre[1], width, height };
      };
      const inside = (box) => box.x > width / 2 && box.x < this.width + this.em - width / 2 && box.y > 0 && box.y < this.height - height / 2;
      const places = label.side === null ? [{ x, y, width, height }] : [0, 45, -45, 90, -90, 135, -135, 180].map(beside);
      const free = places.find((box) => inside(box) && !taken.some((other) => boxesMeet(box, other)));
      const box = free ?? places.find(inside);
      label.element.style.visibility = box ? "" : "hidden";
      if (!box) return;
      label.element.style.translate = `calc(${box.x}px - 50%) calc(${box.y}px - 50%)`;
      taken.push(box);
    });
  }
}

// A grip, for the mouse, a finger and the arrow keys.
class SceneHandle {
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
    return this.plot.handles.reduce((best, handle) => (distance(handle) <= distance(best) + 0.01 ? handle : best));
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
    const alone = (special) => this.mark.moves.every((other) => other === name || special[other] === values[other]);
    const stops = [...view.variables[name].values, ...this.specials(values).filter(alone).map((special) => special[name])];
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
    if (steps.length === 2 && steps.every((step) => Math.abs(heading(step)) < 1e-6)) best = steps[way[0] > way[1] ? 0 : 1];
    else if (heading(best) < 1e-6) return;
    if (this.model.allows(best)) this.model.set(best);
  }
}

function pixelsApart([x, y], [u, v]) {
  return Math.sqrt((x - u) ** 2 + (y - v) ** 2);
}

function boxesMeet(one, other) {
  return 2 * Math.abs(one.x - other.x) < one.width + other.width && 2 * Math.abs(one.y - other.y) < one.height + other.height;
}

// What a label should keep clear of: dots, handles, and arrows as rows of specks.
function obstacles(mark) {
  if (mark.radius) return [{ x: mark.at[0][0], y: mark.at[0][1], width: 1.6 * mark.radius, height: 1.6 * mark.radius }];
  if (mark.kind !== "arrow") return [];
  const [[x, y], [u, v]] = mark.at;
  return Array.from({ length: 25 }, (_, i) => ({ x: x + ((u - x) * i) / 24, y: y + ((v - y) * i) / 24, width: 1, height: 1 }));
}

function svgElement(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

function sceneText(innerHTML, className = "") {
  return html("div", { innerHTML, className });
}

function sceneLines(texts) {
  return texts.map((text) => sceneText(text));
}

function markElement(mark) {
  let made;
  if (mark.kind === "label") {
    made = sceneText(mark.text, "gilab-label");
    made.style.opacity = mark.opacity;
  } else if (mark.kind === "handle") {
    const label = `${mark.name}: move with the arrow keys`;
    const circles = ["reach", "grip", "core"].map((part) => svgElement("circle", { class: `gilab-${part}` }));
    made = svgElement("g", { class: "gilab-handle", tabindex: 0, role: "application", "aria-label": label }, ...circles);
  } else {
    const solid = mark.kind === "dot" || mark.kind === "arrow";
    made = svgElement(mark.kind === "dot" || mark.kind === "ring" ? "circle" : "path", {
      "fill-opacity": solid ? 1 : mark.fill,
      "stroke-opacity": mark.kind === "dot" ? 0 : mark.opacity,
    });
  }
  made.style.color = mark.colour;
  made.dataset.name = mark.name;
  made.dataset.kind = mark.kind;
  return made;
}

function drawMark({ kind, element, at, radius, width, dash }, unit) {
  const set = (attributes) => Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
  if (kind === "handle") {
    const radii = [Math.max(22, 1.5 * radius), radius, radius / 4];
    radii.forEach((r, i) => element.children[i].setAttribute("r", r));
    return set({ transform: `translate(${at[0]})` });
  }
  set({ "stroke-width": width * unit, "stroke-dasharray": DASHES[dash].map((part) => part * width * unit).join(" ") });
  if (radius) return set({ cx: at[0][0], cy: at[0][1], r: radius });
  set({ d: `M${at.join("L")}${kind === "arrow" ? arrowHead(at, unit) : ""}` });
}

function arrowHead([[x, y], [u, v]], unit) {
  const length = pixelsApart([x, y], [u, v]);
  if (length < 0.5) return "";
  const share = Math.min(9 * unit, length / 2) / length;
  const [back, down] = [(x - u) * share, (y - v) * share];
  return `M${u} ${v}l${back - 0.35 * down} ${down + 0.35 * back}l${0.7 * down} ${-0.7 * back}z`;
}

function legendEntry(mark) {
  const dashes = DASHES[mark.dash].map((part) => part * mark.width).join(" ");
  let shape = svgElement("path", { d: mark.fill ? "M2 2h24v10h-24z" : "M1 7h26" });
  if (mark.kind === "ring") shape = svgElement("circle", { cx: 18, cy: 7, r: 6 });
  const look = { viewBox: "0 0 28 14", "stroke-width": mark.width, "stroke-dasharray": dashes, "fill-opacity": mark.fill };
  const sample = svgElement("svg", { ...look, "aria-hidden": true }, shape);
  sample.style.color = mark.colour;
  return html("div", {}, sample, sceneText(mark.key));
}

// A blank's words may hold further blanks, so fill from the outside in.
function fillBlanks(within, blanks, numbers) {
  for (const span of within.querySelectorAll("[data-blank]")) {
    const { words, decimals } = blanks[span.dataset.blank];
    const number = numbers[span.dataset.blank];
    const filling = words.length ? words[number] : String(Number(number.toFixed(decimals))).replace("-", "−");
    if (span.filling === filling) continue;
    span.filling = span.innerHTML = filling;
    fillBlanks(span, blanks, numbers);
  }
}

function sceneSlider(name, model) {
  const { values, slider } = model.view.variables[name];
  const oninput = () => model.set({ ...model.values, [name]: values[input.value] });
  const input = html("input", { type: "range", min: 0, max: values.length - 1, oninput });
  const output = html("span", { className: "gilab-value" });
  function show() {
    input.value = values.indexOf(model.values[name]);
    input.ariaValueText = output.textContent = model.values[name];
  }
  return { element: html("label", {}, html("span", { innerHTML: slider }), input, output), show };
}
