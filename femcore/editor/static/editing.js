// Edits and commands. They take turns, so that each works on the text that the one before has left.

import { ask } from "./api.js";
import { state, update } from "./state.js";
import * as text from "./text.js";

let queue = Promise.resolve();

export function inTurn(work) {
  queue = queue.then(work).catch((error) => update({ note: error.message }));
  return queue;
}

// Resolves to true if the steps were written.
export function edit(...steps) {
  const trial = state.trial;
  return inTurn(async () => {
    try {
      let before, answer;
      do answer = await ask("edit", { text: (before = state.text), steps });
      while (before !== state.text);
      text.replaceText(answer.text);
      update({ note: answer.note });
      return true;
    } finally {
      if (state.trial === trial) update({ trial: null });
    }
  });
}

export const setValue = (path, value) => edit({ do: "set", path, value });
export const setTyped = (path, typed) => edit({ do: "set", path, typed });

function travel(step) {
  return inTurn(() => {
    step();
    update({ anchor: null, note: "" });
  });
}

export const undo = () => travel(text.undo);
export const redo = () => travel(text.redo);

export function deleteSelection() {
  if (!state.selection.length) return;
  edit({ do: "delete", selection: state.selection });
  update({ selection: [] });
}

async function command(title, question, finish) {
  await queue;
  const before = state.text;
  update({ busy: title });
  try {
    update({ dialog: { title, text: before, ...finish(await ask(question, { text: before }), before) } });
  } catch (error) {
    update({ dialog: { title, text: before, output: error.message } });
  }
  update({ busy: "" });
}

export function report() {
  command("Report", "report", () => {
    window.open("report.html", "_blank", "noopener");
    return { output: "The report opens in a tab of its own. Print it or save it there.", link: "report.html" };
  });
}

export function size() {
  command("Sizing", "size", (answer, before) => {
    if (before !== state.text) return { output: "The model changed while it was being sized, and is left so." };
    text.replaceText(answer.text);
    return answer;
  });
}

export function crossCheck() {
  command("Cross-check", "cross_check", (answer) => answer);
}
