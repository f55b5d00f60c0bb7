// The playground's File button. Jupyter drops a message of over 10 MiB without a word, so of a file that is too
// large only the name and the size are sent, and the kernel says what to do.
import { button, html } from "./dom.js";

export function mountUpload({ model, el }) {
  const chooser = html("input", { type: "file", hidden: true });
  chooser.onchange = async () => {
    const [file] = chooser.files;
    if (!file) return;
    const content = file.size <= model.get("largest") ? [await file.arrayBuffer()] : [];
    model.send({ name: file.name, size: file.size }, undefined, content);
    chooser.value = ""; // so that the same file can be chosen again
  };
  const choose = button("File…", () => chooser.click());
  choose.className = "jupyter-widgets jupyter-button widget-upload";
  el.replaceChildren(choose, chooser);
}
