// "Your turn": the learner gives each line in place of its question mark, and the kernel marks it.
import { button, html } from "./dom.js";

export const NO_ANSWER = "The kernel has not answered yet. If it was restarted, run this cell again.";

export function yourTurn(reply, stepper) {
  const box = html("input", { type: "text", ariaLabel: "Your answer", spellcheck: false, autocapitalize: "off" });
  const typed = html("span", { className: "gilab-answer" }, box, button("Check", () => submit(box.value)));
  const branches = ["Independent", "Dependent"].map((name) => button(name, () => submit(name)));
  const chosen = html("span", { className: "gilab-answer" }, ...branches);
  const renew = button("New problem", async () => {
    const found = await stepper.ask({ want: "problem" });
    if (found.frames) stepper.load(found);
    else say(found.message);
  });
  renew.className = "gilab-renew";
  let asked = {};

  function say(sentence) {
    reply.textContent = sentence;
  }

  async function submit(answer) {
    if (!answer.trim()) return;
    const stop = stepper.here();
    const { correct, message } = await stepper.ask({ want: "mark", name: asked.name, answer });
    if (stop !== stepper.here()) return;
    if (correct) stepper.advance();
    say(correct ? `${message} ${reply.textContent || "Now the next line."}` : message);
    stepper.refit();
  }

  function pose(question, lastColumn, focus) {
    if (!question) {
      say(lastColumn ? "That was the last column." : "Press Next for the next column.");
      return;
    }
    // What was typed survives a change of style, which draws the same question again.
    if (asked.stop !== stepper.here()) box.value = "";
    asked = { stop: stepper.here(), name: question.dataset.ask };
    box.placeholder = question.dataset.form;
    const field = asked.name === "branch" ? chosen : typed;
    question.querySelector(".gilab-blank").replaceWith(field);
    // Neither branch gets the focus, which would look like a hint.
    if (focus && field === typed) box.focus({ preventScroll: true });
  }

  box.onkeydown = (event) => event.key === "Enter" && submit(box.value);
  return { pose, say, renew };
}
