// A clicker on the slides of jupyterlab-slideshow. PageDown goes through all that a cell holds: each screenful, each
// step of a stepper or a figure, and each folded answer. Then it stands for Space, the deck's own key for going on.

const SLIDE_KEYS = { PageDown: 1, PageUp: -1 };
const SCREENFUL = 0.8; // of the screen's height, so that a line that was cut is seen whole
const SLIDE_MARGIN = 10; // pixels of a cell's edge, which are not worth a press

function slideScroller(cell) {
  let box = cell.parentElement;
  while (box && !(box.scrollHeight > box.clientHeight && /auto|scroll/.test(getComputedStyle(box).overflowY))) {
    box = box.parentElement;
  }
  return box;
}

// Show more of an element that runs off the screen. Returns whether there was more.
function slideScroll(element, direction) {
  const scroller = slideScroller(element);
  if (!scroller) return false;
  const [frame, box] = [scroller, element].map((part) => part.getBoundingClientRect());
  const unseen = direction > 0 ? box.bottom - frame.bottom : frame.top - box.top;
  if (unseen < SLIDE_MARGIN) return false;
  const before = scroller.scrollTop;
  scroller.scrollTop += direction * Math.min(unseen, SCREENFUL * frame.height);
  return scroller.scrollTop !== before;
}

// Show an element whole, or else from its top.
function slideShow(element) {
  element.scrollIntoView({ block: "nearest" });
  while (slideScroll(element, -1));
}

function slideSend(element, key) {
  element.dispatchEvent(new KeyboardEvent("keydown", { ...key, bubbles: true, cancelable: true }));
}

// Returns whether the stepper or the figure had another step that way.
function slideStep(root, key) {
  const state = () => root.innerHTML + root.querySelector("[type=range]")?.value;
  const before = state();
  slideSend(root, { key });
  if (state() === before) return false;
  slideShow(root.querySelector(".gilab-by-line .gilab-row[aria-current]") ?? root);
  return true;
}

// Open the next answer, or close the last. Returns whether there was one.
function slideUnfold(cell, direction) {
  const answers = [...cell.querySelectorAll(".jp-MarkdownOutput details")];
  const answer = direction > 0 ? answers.find(({ open }) => !open) : answers.findLast(({ open }) => open);
  if (!answer) return false;
  answer.open = direction > 0;
  slideScroll(cell, direction);
  return true;
}

function slideKey(event) {
  const direction = SLIDE_KEYS[event.key];
  if (!direction || !event.isTrusted || event.ctrlKey || event.metaKey || event.altKey || event.shiftKey) return;
  const active = () => document.querySelector(".jp-Deck:has(.gilab) .jp-mod-commandMode .jp-Cell.jp-mod-active");
  const cell = active();
  if (!cell || event.target.closest(".gilab-presenting, .jp-Dialog, textarea")) return;
  event.preventDefault();
  event.stopImmediatePropagation(); // each widget loads this module, and only one may act
  const roots = [...cell.querySelectorAll(".gilab")];
  if (direction < 0) roots.reverse();
  if (roots.some((root) => slideScroll(root, direction) || slideStep(root, event.key))) return;
  if (slideScroll(cell, direction) || slideUnfold(cell, direction)) return;
  cell.focus({ preventScroll: true });
  slideSend(cell, { key: " ", code: "Space", keyCode: 32, shiftKey: direction < 0 });
  requestAnimationFrame(() => {
    const next = active();
    if (next && next !== cell) slideShow(next);
  });
}

addEventListener("keydown", slideKey, { capture: true });
