// Step through a run or a proof. Python writes each step once, as a frame. A part of a frame that shows at only
// some stops lists them in data-at: "whole", or the numbers of the stops of Line by line.
import { button, checkbox, html } from "./dom.js";
import { fitReset, fitScroll, fitStep, fitsBelow, fitsInside } from "./fit.js";
import { NO_ANSWER, yourTurn } from "./turn.js";

const SHORT_WINDOW = 560; // pixels, as at a zoom of 150% or more

export function stepper(bar, stage, view, ask) {
  const root = stage.parentElement;
  const presenting = () => root.classList.contains("gilab-presenting");
  const notes = html("div");
  const board = html("div", { className: "gilab-board" });
  const reply = html("div", { className: "gilab-reply", role: "status" });
  const slider = html("input", { type: "range", ariaLabel: "Step", oninput: () => go(+slider.value) });
  const menu = html("select", { ariaLabel: "How far Next goes", onchange: changeMode });
  const next = button("Next", () => step(1));
  const more = html("div", { className: "gilab-more", ariaHidden: true });
  const options = html("span", { className: "gilab-options" });
  const requested = new Set();
  let stops = [];
  let at = 0;
  const turn = yourTurn(reply, {
    ask: (request) => ask({ ...request, problem: view.problem, k: stops[at].k }, () => turn.say(NO_ANSWER)),
    here: () => stops[at],
    advance: () => go(at + 1),
    load: (problem) => {
      load(problem);
      reveal();
    },
    reveal,
  });

  const frameName = (k) => [k, ...Object.values(view.style).map(Number)].join(" ");
  const rows = () => [...board.querySelectorAll(".gilab-row")];
  const practising = () => menu.value === "your turn";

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
    const hadFocus = stage.contains(document.activeElement);
    // The focus goes on to the answer from a button, but stays on a control that the learner is still working.
    const mayMove = root.contains(document.activeElement) && !document.activeElement.matches(".gilab-controls input");
    const step = html("template", { innerHTML: frame }).content;
    for (const part of step.querySelectorAll("[data-at]")) {
      if (!part.dataset.at.split(" ").includes(stop)) part.remove();
    }
    board.replaceChildren(step);
    if (hadFocus) root.focus({ preventScroll: true });
    if (practising()) {
      const needed = turn.pose(board.querySelector(".gilab-question"), k === view.stops.length) ?? next;
      if (mayMove) needed.focus({ preventScroll: true });
    }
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
    hideSliced();
  }

  // The current line is the last one in view that has its answer, or else the question.
  function markCurrent() {
    const answered = rows().filter((row) => !row.matches(".gilab-question"));
    const current = answered.findLast((row) => !presenting() || fitsBelow(stage, row)) ?? rows()[0];
    for (const row of rows()) row.ariaCurrent = row === current ? "step" : null;
  }

  // In Present, a row that the edge of the screen would slice waits for the next screenful.
  function hideSliced() {
    const paged = presenting() && rows().length > 0;
    for (const part of stage.querySelectorAll(".gilab-row, .gilab-top, .gilab-titles, .gilab-done")) {
      part.classList.toggle("gilab-sliced", paged && !fitsInside(stage, part));
    }
    more.textContent = paged && !fitsBelow(stage, rows().at(-1)) ? "▾ Next shows the rest of this column" : "";
  }

  // Bring the new line and the reply into view. Where there is room, the page stays still under the pointer.
  function reveal() {
    refit();
    if (presenting() || stops[at].stop === "whole") return;
    const cramped = practising() || root.matches(".gilab-large") || innerHeight < SHORT_WINDOW;
    if (!cramped && bar.matches(":hover")) return;
    // If they do not all fit, the later ones win.
    for (const part of [rows().at(-1), reply, board.querySelector(".gilab-answer")]) {
      part?.scrollIntoView({ block: "nearest" });
    }
  }

  function go(position) {
    at = Math.max(0, Math.min(position, stops.length - 1));
    slider.value = at;
    draw();
    if (!presenting()) reveal();
  }

  // A column too tall for the screen is shown a screenful at a time.
  function step(direction) {
    const paged = presenting() && stops[at].stop === "whole";
    const below = paged && direction > 0 && rows().find((row) => !fitsBelow(stage, row));
    if (below) {
      fitScroll(stage, below, true);
      markCurrent();
      hideSliced();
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
    turn.renew.hidden = !practising();
    draw();
  }

  function changeMode() {
    arrange(stops[at].k);
    if (practising()) reveal();
    remember();
  }

  // The kernel keeps these for a reload, and for the playground's next matrix.
  function remember() {
    if (view.modes.length) ask?.({ want: "keep", mode: menu.value, large: root.matches(".gilab-large") }, () => {});
  }

  function option(name) {
    const made = checkbox(name[0].toUpperCase() + name.slice(1), view.style[name], (checked) => {
      view.style[name] = checked;
      draw();
    });
    made.firstChild.disabled = !view.choices.includes(name);
    return made;
  }

  function load(given) {
    view = { ...given, style: { ...given.style }, frames: { ...given.frames } };
    requested.clear();
    notes.innerHTML = view.notes;
    options.replaceChildren(...Object.keys(view.style).map(option));
    arrange(view.start);
  }

  for (const [label, value] of view.modes) menu.append(new Option(label, value, false, value === view.mode));
  const large = checkbox("Large", view.large, (checked) => {
    root.classList.toggle("gilab-large", checked);
    remember();
  });
  large.className = "gilab-magnify";
  root.classList.toggle("gilab-large", view.large);
  slider.onchange = () => view.frames[frameName(stops[at].k)] || fetchFrame(stops[at].k);
  bar.append(button("First", () => go(0)), button("Back", () => step(-1)), slider);
  bar.append(next, button("Last", () => go(stops.length - 1)));
  bar.append(...(view.modes.length ? [menu] : []), options, large);
  stage.append(notes, board, reply, ...(ask ? [turn.renew] : []));
  stage.after(more);
  stage.addEventListener("scroll", hideSliced);
  // In a notebook, Shift+Enter would run the cell again, and the problem would be lost.
  root.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && practising()) event.stopPropagation();
  });
  load(view);
  return { step, refit };
}
