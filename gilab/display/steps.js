// Show one child of each .gilab-steps at a time. Without this script, and on paper, all of them show.
addEventListener("DOMContentLoaded", () => {
  for (const group of document.querySelectorAll(".gilab-steps")) {
    const steps = [...group.querySelectorAll(".gilab-step")];
    const bar = Object.assign(document.createElement("div"), { className: "gilab-buttons" });
    const slider = Object.assign(document.createElement("input"), { type: "range", max: steps.length - 1, ariaLabel: "Step" });
    const go = (position) => {
      slider.value = position;
      steps.forEach((step, i) => step.classList.toggle("gilab-hidden", i != slider.value));
    };
    const button = (textContent, target) =>
      Object.assign(document.createElement("button"), { textContent, onclick: () => go(target(+slider.value)) });
    slider.oninput = () => go(slider.value);
    bar.append(button("First", () => 0), button("Back", (i) => i - 1), slider);
    bar.append(button("Next", (i) => i + 1), button("Last", () => slider.max));
    group.querySelectorAll("details").forEach((fold) => fold.replaceWith(...[...fold.children].slice(1)));
    group.prepend(bar);
    go(Math.max(0, steps.findIndex((step) => step.classList.contains("gilab-open"))));
  }
});
