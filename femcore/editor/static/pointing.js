// The pointer on the drawing: hovering, clicking, and dragging nodes, a box or the view.

import { pan, tidy, toModel, zoom } from "./camera.js";
import { edit } from "./editing.js";
import { valueAt } from "./fields.js";
import { distance, inBox, onGrid, under } from "./snapping.js";
import { isSelected, outline, selected, state, update } from "./state.js";
import { TOOLS } from "./tools.js";

const SLACK = 4; // pixels that a click may slip
let press = null;

function screenOf(event) {
  const { left, top } = event.currentTarget.getBoundingClientRect();
  return [event.clientX - left, event.clientY - top];
}

const entryAt = ({ node, member }) => (node ? ["nodes", node] : member ? ["members", member] : null);

export function selectedNodes() {
  const ends = outline()
    .members.filter((member) => isSelected("members", member.name))
    .flatMap((member) => member.nodes);
  return [...new Set([...selected("nodes"), ...ends])];
}

function select(entry, adds) {
  if (!adds) return update({ selection: entry ? [entry] : [] });
  if (!entry) return;
  const others = state.selection.filter(([table, name]) => table !== entry[0] || name !== entry[1]);
  update({ selection: isSelected(...entry) ? others : [...others, entry] });
}

function beginDrag() {
  const entry = entryAt(press.place);
  if (press.button !== 0 || state.tool !== "select") return "pan";
  if (press.adds) return "box";
  if (!entry) return "pan";
  if (!isSelected(...entry)) select(entry, false);
  press.nodes = selectedNodes();
  const { nodes, members } = outline(),
    staysPut = (name) => !press.nodes.includes(name);
  press.targets = {
    nodes: nodes.filter((node) => staysPut(node.name)),
    members: members.filter((member) => member.nodes.every(staysPut) && !press.nodes.some((name) => valueAt(["nodes", name, "on"]) === member.name)),
  };
  return "move";
}

// A dragged node lands on a node, on a member or on the grid; there it keeps a coordinate along which it has hardly moved.
function moveStep(screen) {
  const target = press.place.node && under(screen, press.targets);
  if (target && (target.node || target.member)) {
    const [dx, dy] = [0, 1].map((axis) => tidy(target.at[axis] - press.place.at[axis]));
    update({ pointer: target });
    return { do: "move", nodes: press.nodes, dx, dy };
  }
  const [from, to] = [toModel(press.place.screen), toModel(screen)];
  const [dx, dy] = [0, 1].map((axis) => {
    const shift = to[axis] - from[axis],
      start = press.place.at[axis];
    if (Math.abs(shift) * state.camera.scale < SLACK) return 0;
    return press.place.node ? tidy(onGrid(start + shift) - start) : onGrid(shift);
  });
  return { do: "move", nodes: press.nodes, dx, dy, join: false };
}

export function cancelDrag() {
  press = null;
  update({ trial: null, box: null });
}

export const pointerHandlers = {
  onPointerDown(event) {
    const screen = screenOf(event);
    event.currentTarget.setPointerCapture(event.pointerId);
    press = { place: under(screen), last: screen, button: event.button, adds: event.shiftKey };
  },
  onPointerMove(event) {
    const screen = screenOf(event);
    if (!press) return update({ pointer: under(screen) });
    if (!press.drag && distance(screen, press.place.screen) < SLACK) return;
    press.drag ??= beginDrag();
    update({ pointer: null });
    if (press.drag === "pan") pan(screen[0] - press.last[0], screen[1] - press.last[1]);
    else if (press.drag === "box") update({ box: [press.place.screen, screen] });
    else update({ trial: [moveStep(screen)] });
    press.last = screen;
  },
  onPointerUp() {
    if (!press) return;
    const { drag, place, button, adds } = press;
    press = null;
    if (drag === "move") edit({ ...state.trial[0], join: true });
    else if (drag === "box") update({ selection: inBox(state.box), box: null });
    else if (drag || button !== 0) return;
    else if (state.tool === "select") select(entryAt(place), adds);
    else TOOLS[state.tool].use(place);
  },
  onPointerCancel: cancelDrag,
  onPointerLeave: () => update({ pointer: null }),
  onContextMenu: (event) => event.preventDefault(),
  onWheel(event) {
    event.preventDefault();
    zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.0015)), screenOf(event));
    update({ pointer: null });
  },
};
