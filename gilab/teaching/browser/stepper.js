// Step through a run or a proof. Python writes each step once, as a frame. A part of a frame that shows at only
// some stops lists them in data-at: "whole", or the numbers of the stops of Line by line.
import { button, checkbox, html } from "./dom.js";
import { fitReset, fitScroll, fitStep, fitsBelow } from "./fit.js";
import { NO_ANSWER, yourTurn } from "./turn.js";

export function stepper(bar, stage, view, ask) {
  const root = stage.parentElement;
  const presenting = () => root.classList.contains("gilab-presenting");
  const notes = html("div");
  const board = html("div", { className: "gilab-board" });
  const reply = html("div", { className: "gilab-reply", role: "status" });
  const slider = html("input", { type: "range", ariaLabel: "Step", oninput: () => go(+slider.value) });
  const menu = html("select", { ariaLabel: "How far Next goes", onchange: () => arrange(stops[at].k) });
  const options = html("span", { className: "gilab-options" });
  const requested = new Set();
  let stops = [];
  let at = 0;
  const turn = yourTurn(reply, {
    ask: (request) => ask({ ...request, problem: view.problem, k: stops[at].k }, () => turn.say(NO_ANSWER)),
    here: () => stops[at],
    advance: () => go(at + 1),
    load,
    refit,
  });

  const frameName = (k) => [k, ...Object.values(view.style).map(Number)].join(" ");
  const rows = () => [...board.querySelectorAll(".gilab-row")];

  async function fetchFrame(k) {
    const [name, { frames, problem, style }] = [frameName(k), view];
    if (k < 1 || k > view.stops.length || frames[name] || requested.has(name)) return;
    requested.add(name);
    const awaited = () => name === frameName(stops[at].k) && problem === view.problem;
    const found = await ask({ want: "frame", problem, k, ...style }, () => awaited() && turn.say(NO_ANSWER));
    frames[name] = found.frame ?? html("div", { className: "gilab-alert" }, found.message).outerHTML;
    if (awaited()) draw();
  }

  function draw() {
    const { k, stop } = stops[at];
    const frame = view.frames[frameName(k)];
    turn.say("");
    board.ariaBusy = !frame;
    // The neighbours are fetched ahead, so that a long run moves at once too.
    if (ask && !slider.matches(":active")) [k, k + 1, k - 1].forEach(fetchFrame);
    if (!frame) return;
    const hadFocus = board.contains(document.activeElement);
    const step = html("template", { innerHTML: frame }).content;
    for (const part of step.querySelectorAll("[data-at]")) {
      if (!part.dataset.at.split(" ").includes(stop)) part.remove();
    }
    board.replaceChildren(step);
    if (hadFocus) root.focus({ preventScroll: true });
    if (menu.value === "your turn") turn.pose(board.querySelector(".gilab-question"), k === view.stops.length, hadFocus);
    stage.scrollTop = 0;
    refit();
  }

  function refit() {
    if (!rows().length) return;
    const whole = stops[at].stop === "whole";
    if (presenting()) {
      fitStep(stage, rows(), whole ? [] : [...rows(), reply]);
      fitScroll(stage, whole ? rows()[0] : reply);
    } else {
      fitReset(stage);
    }
    markCurrent();
  }

  // The current line is the last one in view that has its answer, or else the question.
  function markCurrent() {
    const answered = rows().filter((row) => !row.matches(".gilab-question"));
    const current = answered.findLast((row) => !presenting() || fitsBelow(stage, row)) ?? rows()[0];
    for (const row of rows()) row.ariaCurrent = row === current ? "step" : null;
  }

  function go(position) {
    at = Math.max(0, Math.min(position, stops.length - 1));
    slider.value = at;
    draw();
    // Large type can push a line off the screen. Otherwise the page stays still under the pointer.
    if (!presenting() && root.matches(".gilab-large") && stops[at].stop !== "whole") {
      reply.scrollIntoView({ block: "nearest" });
    }
  }

  // A column too tall for the screen is shown a screenful at a time.
  function step(direction) {
    const paged = presenting() && stops[at].stop === "whole";
    const below = paged && direction > 0 && rows().find((row) => !fitsBelow(stage, row));
    if (below) {
      fitScroll(stage, below, true);
      markCurrent();
    } else if (paged && direction < 0 && rows()[0].getBoundingClientRect().top < stage.getBoundingClientRect().top - 1) {
      draw();
    } else if (stops[at + direction]) {
      go(at + direction);
    }
  }

  // List the stops of the present mode, and go to the first in column k.
  function arrange(k) {
    const byLine = menu.value && menu.value !== "columns";
    stops = view.stops.flatMap((count, i) =>
      Array.from({ length: byLine ? count : 1 }, (_, stop) => ({ k: i + 1, stop: byLine ? `${stop}` : "whole" })),
    );
    at = stops.findIndex((stop) => stop.k === k);
    Object.assign(slider, { max: stops.length - 1, value: at });
    root.classList.toggle("gilab-by-line", Boolean(byLine));
    turn.renew.hidden = menu.value !== "your turn";
    draw();
  }

  function option(name) {
    const made = checkbox(name[0].toUpperCase() + name.slice(1), view.style[name], (checked) => {
      view.style[name] = checked;
      draw();
    });
    made.firstChild.disabled = !view.choices.includes(name);
    return made;
  }

  function load(next) {
    view = { ...next, style: { ...next.style }, frames: { ...next.frames } };
    requested.clear();
    notes.innerHTML = view.notes;
    options.replaceChildren(...Object.keys(view.style).map(option));
    arrange(view.start);
  }

  for (const [label, value] of view.modes) menu.append(new Option(label, value, false, value === view.mode));
  const large = checkbox("Large", view.large, (checked) => root.classList.toggle("gilab-large", checked));
  large.className = "gilab-magnify";
  root.classList.toggle("gilab-large", view.large);
  slider.onchange = () => view.frames[frameName(stops[at].k)] || fetchFrame(stops[at].k);
  bar.append(button("First", () => go(0)), button("Back", () => step(-1)), slider);
  bar.append(button("Next", () => step(1)), button("Last", () => go(stops.length - 1)));
  bar.append(...(view.modes.length ? [menu] : []), options, large);
  stage.append(notes, board, reply, ...(ask ? [turn.renew] : []));
  load(view);
  return { step, refit };
}
