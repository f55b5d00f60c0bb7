// "Your turn": the learner gives each line in place of its question mark, and the kernel marks it.
import { button, html } from "./dom.js";

export const NO_ANSWER = "The kernel has not answered yet. If it was restarted, run this cell again.";
const BRANCH_KEYS = { i: "Independent", d: "Dependent" };

export function yourTurn(reply, stepper) {
  const box = html("input", { type: "text", ariaLabel: "Your answer", spellcheck: false, autocapitalize: "off" });
  const typed = html("span", { className: "gilab-answer" }, box, button("Check", () => submit(box.value)));
  const branches = Object.values(BRANCH_KEYS).map((name) => button(name, () => submit(name)));
  const hint = html("span", { className: "gilab-remark" }, "or press I or D");
  // The pair takes the focus, since on either button it would look like a hint.
  const chosen = html("span", { className: "gilab-answer", tabIndex: -1, role: "group" }, ...branches, hint);
  chosen.ariaLabel = "Press I for independent, or D for dependent";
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
    stepper.reveal();
  }

  // Returns the control that the learner needs next, unless that is Next.
  function pose(question, lastColumn) {
    if (!question) {
      say(lastColumn ? "That was the last column." : "Press Next, or Enter, for the next column.");
      return lastColumn ? renew : null;
    }
    // What was typed survives a change of style, which draws the same question again.
    if (asked.stop !== stepper.here()) box.value = "";
    asked = { stop: stepper.here(), name: question.dataset.ask };
    box.placeholder = question.dataset.form;
    const isBranch = asked.name === "branch";
    question.querySelector(".gilab-blank").replaceWith(isBranch ? chosen : typed);
    return isBranch ? chosen : box;
  }

  box.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.isComposing) return;
    event.preventDefault();
    submit(box.value);
  });
  chosen.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const branch = BRANCH_KEYS[event.key.toLowerCase()];
    if (!branch) return;
    event.preventDefault();
    submit(branch);
  });
  return { pose, say, renew };
}
