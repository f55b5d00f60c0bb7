// The elements that a scene is drawn with.
import { html } from "./dom.js";

const DASHES = { solid: [], dashed: [4, 3], dotted: [0.1, 3] }; // in widths of the stroke
export const RADII = { dot: 4.5, ring: 9, handle: 14 }; // in pixels, at the ordinary size of type

// The body is SymPy's printing of the scene's own formulas. No text of the user's is ever in it.
export function compiled(body) {
  return new Function("values", body);
}

export function pixelsApart([x, y], [u, v]) {
  return Math.sqrt((x - u) ** 2 + (y - v) ** 2);
}

export function svgElement(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

export function sceneText(innerHTML, className = "") {
  return html("div", { innerHTML, className });
}

export function sceneLines(texts) {
  return texts.map((text) => sceneText(text));
}

export function markElement(mark) {
  let made;
  if (mark.kind === "label") {
    made = sceneText(mark.text, "gilab-label");
    made.classList.toggle("gilab-halo", mark.side !== null);
    made.style.opacity = mark.opacity;
  } else if (mark.kind === "handle") {
    const label = `${mark.name}: move with the arrow keys`;
    const heads =
      "M16 0l-4 -3.5v7zM-16 0l4 -3.5v7z" + (mark.moves.length > 1 ? "M0 16l-3.5 -4h7zM0 -16l-3.5 4h7z" : "");
    const parts = [
      svgElement("circle", { class: "gilab-reach", r: 22 }),
      svgElement("circle", { class: "gilab-grip", r: 9.5 }),
      svgElement("path", { d: heads }),
    ];
    made = svgElement(
      "g",
      { class: "gilab-handle", tabindex: 0, role: "application", "aria-label": label },
      ...parts,
    );
  } else {
    const solid = mark.kind === "dot" || mark.kind === "arrow";
    made = svgElement("path", {
      "fill-opacity": solid ? 1 : mark.fill,
      "stroke-opacity": mark.kind === "dot" ? 0 : mark.opacity,
    });
  }
  made.style.color = mark.colour;
  made.dataset.name = mark.name;
  made.dataset.kind = mark.kind;
  return made;
}

export function drawMark({ kind, element, at, radius, outline, width, dash }, unit) {
  const set = (attributes) =>
    Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
  set({
    "stroke-width": width * unit,
    "stroke-dasharray": DASHES[dash].map((part) => part * width * unit).join(" "),
  });
  if (radius) return set({ d: at.map((centre) => `M${centre}${markerAround(radius, outline)}`).join("") });
  set({ d: `M${at.join("L")}${kind === "arrow" ? arrowHead(at, unit) : ""}` });
}

// A circle or a polygon, about the point where the pen stands.
function markerAround(r, outline) {
  if (!outline.length) return `m${r} 0a${r} ${r} 0 0 0 ${-2 * r} 0a${r} ${r} 0 0 0 ${2 * r} 0z`;
  const steps = outline.map(([x, y], i) => {
    const [fromX, fromY] = outline[i - 1] ?? [0, 0];
    return [r * (x - fromX), r * (fromY - y)];
  });
  return `m${steps.join("l")}z`;
}

function arrowHead([[x, y], [u, v]], unit) {
  const length = pixelsApart([x, y], [u, v]);
  if (length < 0.5) return "";
  const share = Math.min(9 * unit, length / 2) / length;
  const [back, down] = [(x - u) * share, (y - v) * share];
  return `M${u} ${v}l${back - 0.35 * down} ${down + 0.35 * back}l${0.7 * down} ${-0.7 * back}z`;
}

// Marks with the same key share an entry, as a line and the dots on it do.
export function legendEntries(marks, values) {
  const keys = new Set(marks.map((mark) => mark.key).filter(Boolean));
  return [...keys].map((key) => {
    const samples = marks.filter((mark) => mark.key === key).map((mark) => legendSample(mark, values));
    const picture = svgElement("svg", { viewBox: "0 0 28 14", "aria-hidden": true }, ...samples);
    return html("div", {}, picture, sceneText(key));
  });
}

function legendSample(mark, values) {
  const sample = { ...mark, element: markElement(mark), at: [[1, 7], [27, 7]] };
  if (mark.kind in RADII) {
    const [, size] = compiled(mark.look)(values);
    Object.assign(sample, { at: [[14, 7]], radius: Math.min(6, RADII[mark.kind] * size) });
  } else if (mark.fill) {
    sample.at = [[2, 2], [26, 2], [26, 12], [2, 12], [2, 2]];
  }
  delete sample.element.dataset.name;
  delete sample.element.dataset.kind;
  drawMark(sample, 1);
  return sample.element;
}
