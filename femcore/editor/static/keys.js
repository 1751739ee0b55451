// The keyboard.

import { PICTURES, showKeys } from "./bars.js";
import { fit, pan, roundStep, zoom } from "./camera.js";
import { deleteSelection, edit, redo, undo } from "./editing.js";
import { save } from "./file.js";
import { cancelDrag, selectedNodes } from "./pointing.js";
import { outline, selected, state, update } from "./state.js";
import { TOOLS, chooseTool } from "./tools.js";

const ARROWS = { arrowleft: [-1, 0], arrowright: [1, 0], arrowup: [0, 1], arrowdown: [0, -1] };

const after = (names, name, step) =>
  names.at(names.includes(name) ? (names.indexOf(name) + step) % names.length : Math.min(step, 0));

function selectNext(table, step) {
  const name = after(
    outline()[table].map((each) => each.name),
    selected(table)[0],
    step,
  );
  if (name !== undefined) update({ selection: [[table, name]] });
}

function selectAll() {
  update({ selection: ["nodes", "members"].flatMap((table) => outline()[table].map(({ name }) => [table, name])) });
}

function nudge([right, up]) {
  const nodes = selectedNodes(),
    step = state.grid || roundStep(2 / state.camera.scale);
  if (nodes.length) edit({ do: "move", nodes, dx: right * step, dy: up * step });
  else pan(-60 * right, 60 * up);
}

function useTool(atEnd) {
  const use = TOOLS[state.tool].use;
  if (!use) return document.querySelector("#panel input, #panel select")?.focus();
  for (const { name, at } of outline().nodes) if (selected("nodes").includes(name)) use({ node: name, at });
  for (const { name, length, points } of outline().members) {
    if (selected("members").includes(name))
      use({ member: name, x: length / 2, end: atEnd ? "end" : "start", at: points[0] });
  }
}

function escape(event) {
  const drawing = document.querySelector("#drawing > svg");
  if (event.target !== drawing && event.target.matches("input, select, .cm-content"))
    return setTimeout(() => drawing.focus());
  drawing.focus();
  if (state.trial || state.box) cancelDrag();
  else if (state.anchor) update({ anchor: null });
  else if (state.tool !== "select") chooseTool("select");
  else update({ selection: [] });
}

function withControl(key, event, isInField) {
  if (key === "s") {
    return () => {
      if (event.target.matches("[data-typing]")) event.target.blur();
      save();
    };
  }
  if (event.target.matches("[data-typing], .options input")) return null; // the field's own undo
  return { z: event.shiftKey ? redo : undo, y: redo, a: isInField ? null : selectAll }[key];
}

function inDrawing(key, event) {
  const tool = Object.keys(TOOLS).find((name) => TOOLS[name].key === key),
    step = event.shiftKey ? -1 : 1;
  const turn = (by) => () => update({ picture: after(Object.keys(PICTURES), state.picture, by) });
  if (tool) return () => chooseTool(tool);
  if (key in ARROWS) return () => nudge(ARROWS[key]);
  return {
    n: () => selectNext("nodes", step),
    b: () => selectNext("members", step),
    enter: event.target.matches("button") ? null : () => useTool(event.shiftKey),
    delete: deleteSelection,
    backspace: deleteSelection,
    f: fit,
    "+": () => zoom(1.5),
    "=": () => zoom(1.5),
    "-": () => zoom(1 / 1.5),
    "[": turn(-1),
    "]": turn(1),
    "?": showKeys,
  }[key];
}

export function onKey(event) {
  if (state.dialog || state.starting || !event.key) return;
  const key = event.key.toLowerCase(),
    isInField = event.target.matches("input, select, .cm-content");
  if (key === "escape") return escape(event);
  const hasControl = (event.ctrlKey && !event.altKey) || event.metaKey; // AltGr is Ctrl and Alt
  const action = hasControl ? withControl(key, event, isInField) : !isInField && inDrawing(key, event);
  if (!action) return;
  event.preventDefault();
  action();
}
