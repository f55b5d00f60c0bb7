// What the course adds to JupyterLite's pages. It runs before JupyterLite does.
"use strict";

const WIDGET_VIEW = "application/vnd.jupyter.widget-view+json";
const STARTING = "Starting Python in your browser. The first visit takes longest. You can read on meanwhile.";
const SLOW = "Python is slow to start. If nothing happens, check your connection and reload the page.";
const NO_INTERRUPT = "A running cell cannot be interrupted here. To stop it, choose Kernel ▸ Restart Kernel.";
const PATIENCE = 120_000; // milliseconds
const asked = new URLSearchParams(location.search);

// These files name the current lessons and wheels, so the browser must ask whether they have changed.
const plainFetch = window.fetch.bind(window);
window.fetch = (resource, options) => {
  const { pathname } = new URL(resource.url ?? resource, location.href);
  return plainFetch(resource, /\.(json|ipynb|md)$/.test(pathname) ? { ...options, cache: "no-cache" } : options);
};

const notice = Object.assign(document.createElement("div"), { className: "gilab-notice", role: "status" });
notice.onclick = () => say("");

function say(sentence) {
  notice.textContent = sentence;
}

async function until(find) {
  while (!find()) await new Promise((resolve) => setTimeout(resolve, 50));
  return find();
}

// The lesson as the site has it, or nothing for a notebook of the learner's own.
async function published(path) {
  try {
    return await (await fetch(`../files/${encodeURIComponent(path)}`)).json();
  } catch {
    return null;
  }
}

function sameCells(one, other) {
  const sources = (notebook) => JSON.stringify(notebook.cells.map((cell) => cell.source));
  return sources(one) === sources(other);
}

// A kernel ends with its page, and a widget's view is then an error message that hides the still.
function withStills(cell, lesson) {
  if (!cell.outputs) return cell;
  const original = lesson?.cells.find((other) => other.source === cell.source)?.outputs ?? [];
  const outputs = cell.outputs.flatMap((output, i) => {
    if (!output.data?.[WIDGET_VIEW]) return [output];
    const data = { ...output.data };
    delete data[WIDGET_VIEW];
    // There is no matplotlib to draw a figure's still. The lesson's own will do, if its caption is the same.
    const caption = (all) => all[i + 1]?.data?.["text/markdown"];
    if (original[i]?.data?.["image/png"] && caption(original) === caption(cell.outputs)) return [original[i]];
    return Object.values(data).some(Boolean) ? [{ ...output, data }] : [];
  });
  return { ...cell, outputs };
}

function saveReadably(contents) {
  const save = contents.save.bind(contents);
  const lessons = new Map();
  contents.save = async (path, model) => {
    if (!model?.content?.cells) return save(path, model);
    if (!lessons.has(path)) lessons.set(path, await published(path));
    const lesson = lessons.get(path);
    // A stored copy hides the site's for good. So a lesson that was only read and run is not stored.
    if (lesson && sameCells(model.content, lesson)) {
      const present = await contents.get(path, { content: true });
      if (sameCells(present.content, lesson)) return { ...present, content: null };
    }
    const cells = model.content.cells.map((cell) => withStills(cell, lesson));
    return save(path, { ...model, content: { ...model.content, cells } });
  };
}

// JupyterLab calls a notebook saved when a save ends, even if it was changed meanwhile. Then it must save again.
function keepLateChanges(context) {
  let saved;
  context.saveState.connect((_, state) => {
    const now = context.model.toString();
    if (state === "started") saved = now;
    else if (saved !== now) context.model.dirty = true;
  });
}

function goToExercise(notebook, number) {
  const heading = (cell) => cell.model.sharedModel.getSource().includes(`### Exercise ${number} `);
  const index = notebook.widgets.findIndex(heading);
  if (index < 0) return;
  notebook.activeCellIndex = index;
  notebook.scrollToItem(index, "start");
}

// Most of a lesson's formulas are folded away, and typesetting them would slow Python's start.
function typesetWhenUnfolded(typesetter) {
  const typeset = typesetter.typeset.bind(typesetter);
  typesetter.typeset = (node) => {
    for (const fold of node.querySelectorAll("details:not([open])")) {
      fold.classList.add("mathjax_ignore");
      fold.querySelector("summary")?.classList.add("mathjax_process");
      fold.ontoggle = () => {
        fold.ontoggle = null;
        fold.classList.remove("mathjax_ignore");
        typesetter.typeset(fold);
      };
    }
    return typeset(node);
  };
}

// Jupyter starts Python only after it has drawn the page and the notebook, and both can be done at once.
async function startEarly(app, path) {
  const { kernelspecs, sessions } = app.serviceManager;
  const name = await until(() => Object.keys(kernelspecs.specs?.kernelspecs ?? {})[0]);
  // A kernel that starts before the service worker cannot see the learner's files.
  await until(() => navigator.serviceWorker?.controller || app.shell.currentWidget);
  if (!(await navigator.serviceWorker?.getRegistration()) || app.shell.currentWidget) return;
  const startNew = sessions.startNew.bind(sessions);
  const early = startNew({ path, name: path.split("/").pop(), type: "notebook", kernel: { name } });
  const free = early.then((connection) => connection.dispose()); // or it would take the widgets' messages
  // Asked for a session that it has, JupyterLite gives that one. So Jupyter must wait until it has.
  sessions.startNew = (...given) => Promise.allSettled([free]).then(() => startNew(...given));
}

// Load gilab while the learner reads, and not when the first cell is run. That must not count as a cell.
async function warmUp(panel) {
  await panel.sessionContext.ready;
  const usesGilab = panel.content.widgets.some((cell) => cell.model.sharedModel.getSource().includes("gilab"));
  const code = `${usesGilab ? "import gilab.api as _, anywidget as _" : ""}\nget_ipython().execution_count = 1`;
  await panel.sessionContext.session?.kernel?.requestExecute({ code, silent: true, store_history: false }).done;
}

// The notation and the recipes would open as text to edit, and the site has them typeset.
async function showTypeset(path) {
  const page = `../../notebooks/${encodeURIComponent(path.replace(/\.md$/, ".html"))}`;
  if ((await fetch(page, { method: "HEAD" })).ok) location.replace(page);
}

if (asked.get("path")?.endsWith(".md")) showTypeset(asked.get("path"));

addEventListener("DOMContentLoaded", async () => {
  const isNotebook = document.body.dataset.notebook === "notebooks";
  document.body.append(notice);
  if (location.protocol === "file:") return say("This page needs a web server, such as python -m http.server.");
  if (isNotebook) say(STARTING);
  const app = await until(() => window.jupyterapp);
  saveReadably(app.serviceManager.contents);
  if (!isNotebook) return;
  if (asked.has("path")) startEarly(app, asked.get("path"));
  app.commands.commandExecuted.connect((_, { id }) => {
    if (id.includes("interrupt")) say(NO_INTERRUPT);
    if (id.includes("restart")) say("");
  });
  const slow = setTimeout(() => say(SLOW), PATIENCE);
  const panel = await until(() => app.shell.currentWidget?.sessionContext && app.shell.currentWidget);
  typesetWhenUnfolded(panel.content.rendermime.latexTypesetter);
  await panel.context.ready;
  keepLateChanges(panel.context);
  const warm = warmUp(panel);
  await panel.revealed;
  if (asked.has("exercise")) goToExercise(panel.content, asked.get("exercise"));
  await warm;
  clearTimeout(slow);
  say("");
});
