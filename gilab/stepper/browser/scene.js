// A scene, drawn live. Python supplies each coordinate as a formula; this file only evaluates and draws.
import { button, html } from "./dom.js";
import { compiled, legendEntries, sceneLines } from "./marks.js";
import { AXIS_EMS, ScenePlot } from "./plot.js";

const PLOT_EMS = { least: 11, most: 21 }; // a plot's height. Under the least, the panels stack.

export function scene(bar, stage, view) {
  const model = new SceneModel(view, redraw);
  const plots = view.panels.map((panel) => new ScenePlot(panel, model));
  const row = html("div", { className: "gilab-panels" }, ...plots.map((plot) => plot.element));
  const keys = legendEntries(view.panels.flatMap((panel) => panel.marks), model.everything());
  const notes = html("div", { className: "gilab-says", role: "status" }, ...sceneLines(view.notes));
  const content = html(
    "div",
    { className: "gilab-scene" },
    row,
    html("div", { className: "gilab-keys" }, ...keys),
    notes,
  );
  content.classList.toggle("gilab-fixed", !Object.keys(view.variables).length);
  const fillings = compiled(view.fillings);
  const sliders = Object.keys(view.variables)
    .filter((name) => view.variables[name].slider)
    .map((name) => sceneSlider(name, model));
  const grips = [...new Set(plots.flatMap((plot) => plot.handles.map((handle) => handle.mark.name)))];
  // In Present and on a slide the stage has a set height, which the drawing must fit.
  const presenting = () => stage.closest(".gilab-presenting, .jp-Deck") !== null;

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
    const spare = view.panels.some((panel) => panel.labels) ? 0 : AXIS_EMS;
    if (!presenting()) return resize((PLOT_EMS.most + spare) * em * (stacked ? 0.85 : 1));
    // The words wrap anew at each size, so find the height by trying. A spare line lets them grow.
    resize(stage.clientHeight);
    for (let tries = 0; tries < 5; tries++) {
      const excess = content.offsetHeight + 1.4 * em - stage.clientHeight;
      const height = Math.max(...plots.map((plot) => plot.height));
      if (excess > 0) resize(Math.max(4 * em, height - 1 - excess / (stacked ? plots.length : 1)));
    }
  }

  // In a notebook the stage's height follows from the drawing, so only its width may ask for a new one.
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
