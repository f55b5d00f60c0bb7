// What the course adds to JupyterLite's pages. It runs before JupyterLite does.
// docs/site.md lists what here goes beyond JupyterLite's documented interfaces.
"use strict";

const WIDGET_VIEW = "application/vnd.jupyter.widget-view+json";
const STARTING = "Starting Python in your browser. The first visit takes longest. You can read on meanwhile.";
const SLOW = "Python is slow to start. If nothing happens, check your connection and reload the page.";
const NO_PYTHON = "Python could not be loaded. Check your connection, and reload the page.";
const NO_NOTEBOOK = "This notebook could not be opened. File ▸ Open… lists the ones that there are.";
const NO_INTERRUPT = "A running cell cannot be interrupted here. To stop it, choose Kernel ▸ Restart Kernel.";
const PATIENCE = 120_000; // milliseconds
const PAUSE = 1500; // milliseconds from a change to its save
const asked = new URLSearchParams(location.search);

// ---- Keeping the learner's work

// These files name the current lessons and wheels, so the browser must ask whether they have changed.
const plainFetch = window.fetch.bind(window);
window.fetch = (resource, options) => {
  const { pathname } = new URL(resource.url ?? resource, location.href);
  return plainFetch(resource, /\.(json|ipynb|md)$/.test(pathname) ? { ...options, cache: "no-cache" } : options);
};

// A notebook's file may hold a text as a list of its lines, which JupyterLite would show with commas between them.
function joinLines(notebook) {
  const joined = (text) => (Array.isArray(text) ? text.join("") : text);
  for (const cell of notebook.cells) {
    cell.source = joined(cell.source);
    const bundles = Object.values(cell.attachments ?? {});
    for (const output of cell.outputs ?? []) {
      if (output.text) output.text = joined(output.text);
      if (output.data) bundles.push(output.data);
    }
    for (const bundle of bundles) {
      for (const kind of Object.keys(bundle)) {
        if (!/[/+]json$/.test(kind)) bundle[kind] = joined(bundle[kind]);
      }
    }
  }
  return notebook;
}

// JupyterLite keeps an uploaded notebook as base64, and would hand that text to File ▸ Download.
function openAnyNotebook(contents) {
  const get = contents.get.bind(contents);
  contents.get = async (path, options) => {
    const model = await get(path, options);
    const wanted = options?.format ?? "json";
    if (model.type !== "notebook" || !model.content || wanted !== "json") return model;
    try {
      const parsed = model.format === "json" ? model : await get(path, { ...options, format: "json" });
      return { ...parsed, content: joinLines(parsed.content) };
    } catch {
      return model; // it is not a notebook, and Jupyter will say so
    }
  };
}

// The lesson as the site has it, or nothing for a notebook of the learner's own.
async function published(path) {
  try {
    return joinLines(await (await fetch(`../files/${encodeURIComponent(path)}`)).json());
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
      const present = await contents.get(path, { content: true }).catch(() => null);
      if (JSON.stringify(present?.content) === JSON.stringify(lesson)) return { ...present, content: null };
    }
    const cells = model.content.cells.map((cell) => withStills(cell, lesson));
    return save(path, { ...model, content: { ...model.content, cells } });
  };
}

// Jupyter's own autosave waits ten times as long as its last save took, which on a slow machine loses work.
function savePromptly(context) {
  let timer = null;
  let saved = "";
  let queue = Promise.resolve(); // two saves at once would each take the other for a change made elsewhere
  function save() {
    clearTimeout(timer);
    timer = null;
    queue = queue.then(() => context.model.dirty && context.save()).catch(console.warn); // Jupyter shows why
  }
  function saveSoon() {
    timer ??= setTimeout(save, PAUSE);
  }
  context.model.contentChanged.connect(saveSoon);
  context.sessionContext.iopubMessage.connect((_, { content, parent_header }) => {
    const cellHasRun = content.execution_state === "idle" && parent_header.msg_type === "execute_request";
    if (cellHasRun) save();
  });
  // Jupyter calls a file saved when a save ends, even if it was changed meanwhile.
  context.saveState.connect((_, state) => {
    const present = context.model.toString();
    if (state === "started") {
      saved = present;
    } else if (present !== saved) {
      context.model.dirty = true;
      saveSoon();
    }
  });
}

// ---- Showing the way

const notice = Object.assign(document.createElement("div"), { className: "gilab-notice", role: "status" });
notice.onclick = () => say("");
let watch; // the timer that runs while Python starts

function say(sentence) {
  clearInterval(watch);
  notice.textContent = sentence;
}

function sayThatPythonStarts() {
  say(STARTING);
  watch = setInterval(() => {
    if (document.querySelector(".jp-KernelStatus-error")) say(NO_PYTHON);
    else if (performance.now() > PATIENCE) say(SLOW);
  }, 500);
}

// The cells above it grow as they are drawn and typeset, so it is held in place until the learner does something.
function goToExercise(notebook, number) {
  const numberOf = (cell) => cell.model.sharedModel.getSource().match(/^### Exercise (\d+)/m)?.[1];
  const index = notebook.widgets.findIndex((cell) => numberOf(cell) === number);
  if (index < 0) return;
  notebook.activeCellIndex = index;
  const { node } = notebook.widgets[index];
  const hold = new ResizeObserver(() => node.scrollIntoView({ block: "start" }));
  for (const widget of [notebook, ...notebook.widgets]) hold.observe(widget.node);
  const release = () => hold.disconnect();
  notebook.activeCellChanged.connect(release);
  for (const kind of ["wheel", "pointerdown", "keydown"]) {
    addEventListener(kind, release, { capture: true, once: true, passive: true });
  }
}

// Load gilab while the learner reads, and not when the first cell is run. That must not count as a cell.
async function warmUp(panel) {
  await panel.sessionContext.ready;
  const usesGilab = panel.content.widgets.some((cell) => cell.model.sharedModel.getSource().includes("gilab"));
  const code = `${usesGilab ? "import gilab.api as _, anywidget as _" : ""}\nget_ipython().execution_count = 1`;
  await panel.sessionContext.session?.kernel?.requestExecute({ code, silent: true, store_history: false }).done;
}

async function welcome(panel, contents) {
  // No signal says that Jupyter has failed to load a notebook, so ask for the file too.
  const file = contents.get(panel.context.path, { content: true, format: "json" }).catch(() => null);
  file.then((model) => {
    if (!model?.content?.cells && !panel.context.isReady) say(NO_NOTEBOOK);
  });
  await panel.context.ready;
  if (asked.has("exercise")) goToExercise(panel.content, asked.get("exercise"));
  await warmUp(panel).catch(console.warn); // a restart cuts it short
  say("");
}

// The notation and the recipes would open as text to edit, and the site has them typeset.
async function showTypeset(path) {
  const page = `../../notebooks/${encodeURIComponent(path.replace(/\.md$/, ".html"))}`;
  if ((await fetch(page, { method: "HEAD" })).ok) location.replace(page);
}

// ---- Starting

function extend(app) {
  const { contents } = app.serviceManager;
  openAnyNotebook(contents);
  saveReadably(contents);
  const onOpening = (kind, action) => app.docRegistry.addWidgetExtension(kind, { createNew: (x) => void action(x) });
  for (const kind of ["Notebook", "Editor"]) {
    onOpening(kind, ({ context }) => context.ready.then(() => savePromptly(context)));
  }
  onOpening("Notebook", (panel) => welcome(panel, contents));
  app.commands.commandExecuted.connect((_, { id }) => {
    if (id.includes("interrupt")) say(NO_INTERRUPT);
    if (id.includes("restart")) say("");
  });
}

// JupyterLite sets window.jupyterapp before it opens anything. A timer that looked for it could come too late.
Object.defineProperty(window, "jupyterapp", {
  configurable: true,
  set(app) {
    Object.defineProperty(window, "jupyterapp", { value: app, writable: true });
    extend(app);
  },
});

if (asked.get("path")?.endsWith(".md")) showTypeset(asked.get("path"));

addEventListener("DOMContentLoaded", () => {
  document.body.append(notice);
  if (location.protocol === "file:") say("This page needs a web server, such as python -m http.server.");
  else if (document.body.dataset.notebook === "notebooks" && asked.get("path")?.endsWith(".ipynb")) sayThatPythonStarts();
});
