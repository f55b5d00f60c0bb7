// Full screen, driven by a clicker's keys. The content supplies step(direction), and may supply refit().
import { button } from "./dom.js";

const CLICKER = { PageDown: 1, PageUp: -1, ArrowRight: 1, ArrowLeft: -1 };
const ON_STAGE = { ...CLICKER, ArrowDown: 1, ArrowUp: -1, " ": 1 };

function keyIsTaken(event) {
  if (event.defaultPrevented) return true;
  if (event.key.startsWith("Page")) return false;
  if (event.target.matches("input[type=checkbox]")) return event.key === " ";
  if (event.target.matches("input[type=range]")) return event.key !== " ";
  return event.target.matches("input, select, .gilab-answer, .gilab-answer *");
}

export function presenter(root, content) {
  const presenting = () => root.classList.contains("gilab-presenting");
  const toggle = button("Present", () => (presenting() ? leave() : enter()));
  toggle.className = "gilab-present";
  toggle.title = "Full screen. PageDown, PageUp, the arrows and Space step, and Escape leaves.";

  function enter() {
    // The holder keeps its height, or the notebook would scroll, and might take this cell out of the page.
    root.parentElement.style.minHeight = `${root.offsetHeight}px`;
    root.classList.add("gilab-presenting");
    toggle.textContent = "Leave";
    const fullscreen = root.requestFullscreen?.() ?? Promise.reject();
    fullscreen.catch(fillWindow).then(() => root.focus({ preventScroll: true }));
    content.refit?.();
  }

  // A frame or a phone may refuse full screen. A popover still covers the window, whatever box it is in.
  function fillWindow() {
    if (!presenting()) return;
    root.popover = "manual";
    root.showPopover?.();
  }

  function leave() {
    if (document.fullscreenElement === root) document.exitFullscreen();
    root.removeAttribute("popover");
    root.classList.remove("gilab-presenting");
    root.parentElement.style.minHeight = "";
    toggle.textContent = "Present";
    toggle.focus({ preventScroll: true });
    content.refit?.();
  }

  root.addEventListener("fullscreenchange", () => {
    if (presenting() && document.fullscreenElement !== root) leave();
  });
  root.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const direction = (presenting() ? ON_STAGE : CLICKER)[event.key];
    // The notebook behind must not act on the key as well: X would cut this very cell.
    if (presenting() || direction || event.defaultPrevented) event.stopPropagation();
    if (event.key === "Escape" && presenting()) {
      leave();
    } else if (direction && !keyIsTaken(event)) {
      event.preventDefault();
      content.step(direction);
    }
  });
  // After a click on a control, the clicker's keys belong to the steps again.
  root.addEventListener("change", (event) => {
    if (presenting() && event.target.matches("select, [type=checkbox]") && root.matches(":hover")) root.focus();
  });
  // So they do after a drag, or the arrows would go on nudging what was dragged.
  root.addEventListener("pointerup", (event) => {
    if (presenting() && event.target.closest(".gilab-handle, [type=range]")) root.focus();
  });
  new ResizeObserver(() => presenting() && content.refit?.()).observe(root);
  return toggle;
}
