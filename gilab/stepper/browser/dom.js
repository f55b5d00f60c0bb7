// Small makers of elements.

export function html(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function button(label, onclick) {
  return html("button", { type: "button", onclick }, label);
}

export function checkbox(label, checked, changed) {
  const box = html("input", { type: "checkbox", checked, onchange: () => changed(box.checked) });
  return html("label", {}, box, label);
}
