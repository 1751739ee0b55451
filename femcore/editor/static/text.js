// The model's text. Every edit passes through it, so that its history is the one history of undo and redo.

import * as cm from "./vendor/libraries.js";
import { update } from "./state.js";

const markFault = cm.StateEffect.define();
const fault = cm.StateField.define({
  create: () => cm.Decoration.none,
  update(marks, transaction) {
    const effect = transaction.effects.find((each) => each.is(markFault));
    if (!effect) return marks.map(transaction.changes);
    if (effect.value === null) return cm.Decoration.none;
    return cm.Decoration.set([cm.Decoration.line({ class: "faulty" }).range(effect.value)]);
  },
  provide: (field) => cm.EditorView.decorations.from(field),
});

export const view = new cm.EditorView();

export function beginWith(text) {
  const extensions = [
    cm.lineNumbers(),
    cm.highlightActiveLine(),
    cm.history({ minDepth: 1000 }),
    cm.keymap.of(cm.defaultKeymap),
    cm.StreamLanguage.define(cm.toml),
    cm.syntaxHighlighting(cm.defaultHighlightStyle),
    cm.EditorView.lineWrapping,
    cm.EditorView.contentAttributes.of({ "aria-label": "The model file" }),
    cm.EditorView.updateListener.of((change) => change.docChanged && update({ text: change.state.doc.toString() })),
    fault,
  ];
  view.setState(cm.EditorState.create({ doc: text, extensions }));
  update({ text });
}

// One step of the history, which touches only the part that differs.
export function replaceText(text) {
  const old = view.state.doc.toString();
  if (old === text) return;
  const shorter = Math.min(old.length, text.length);
  let from = 0,
    tail = 0;
  while (from < shorter && old[from] === text[from]) from++;
  while (tail < shorter - from && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
  view.dispatch({
    changes: { from, to: old.length - tail, insert: text.slice(from, text.length - tail) },
    selection: { anchor: from },
    annotations: cm.isolateHistory.of("full"),
    effects: cm.EditorView.scrollIntoView(from, { y: "nearest", yMargin: 80 }),
  });
}

const startOf = (line) => view.state.doc.line(Math.min(line, view.state.doc.lines)).from;

export function showFault(line) {
  view.dispatch({ effects: markFault.of(line ? startOf(line) : null) });
}

export function revealLine(line) {
  view.dispatch({
    selection: { anchor: startOf(line) },
    effects: cm.EditorView.scrollIntoView(startOf(line), { y: "center" }),
  });
}

export function goToLine(line) {
  revealLine(line);
  view.focus();
}

export const undo = () => cm.undo(view);
export const redo = () => cm.redo(view);
export const canUndo = () => cm.undoDepth(view.state) > 0;
export const canRedo = () => cm.redoDepth(view.state) > 0;
