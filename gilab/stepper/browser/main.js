// Put a view, which Python wrote, into a notebook or a page.
import { html } from "./dom.js";
import { presenter } from "./present.js";
import { scene } from "./scene.js";
import { stepper } from "./stepper.js";
import { NO_ANSWER } from "./turn.js";

const KERNEL_PATIENCE = 4000; // milliseconds

// `ask` sends a request to the kernel and promises its reply. A page has no kernel, and no `ask`.
function mount(holder, view, ask) {
  const bar = html("div", { className: "gilab-controls" });
  const stage = html("div", { className: "gilab-stage" });
  const root = html("div", { className: `gilab gilab-of-${view.kind} tex2jax_ignore`, tabIndex: -1 }, bar, stage);
  if (view.caption) root.append(html("p", { className: "gilab-caption", innerHTML: view.caption }));
  holder.replaceChildren(root);
  const content = { steps: stepper, scene }[view.kind](bar, stage, view, ask);
  bar.append(presenter(root, content));
}

export function mountWidget({ model, el }) {
  const waiting = new Map();
  model.on("msg:custom", ({ id, reply }) => waiting.get(id)?.(reply));
  // A busy kernel answers in the end, so `slow` only tells the learner why nothing has happened yet.
  const ask = (request, slow) =>
    new Promise((resolve) => {
      const id = Math.random();
      const timer = setTimeout(slow, KERNEL_PATIENCE);
      waiting.set(id, (reply) => {
        clearTimeout(timer);
        waiting.delete(id);
        resolve(reply);
      });
      model.send({ id, request });
    });
  // After a reload the view is not in the widget's state.
  if (model.get("view")) mount(el, model.get("view"), ask);
  else ask({ want: "view" }, () => el.append(NO_ANSWER)).then((view) => mount(el, view, ask));
}

export function mountPage() {
  for (const data of document.querySelectorAll("script.gilab-view")) {
    mount(data.parentElement, JSON.parse(data.textContent));
  }
}
