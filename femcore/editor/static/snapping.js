// What lies under the pointer: a node, else a place on a member, else a point of the grid.

import { tidy, toModel, toScreen } from "./camera.js";
import { outline, state } from "./state.js";

const REACH = 9; // pixels

export const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
export const onGrid = (value) =>
  state.grid > 0 ? tidy(Math.round(value / state.grid) * state.grid) : Number(value.toPrecision(5));

// Near a node, `member` and `x` name the end of the member that the pointer is closest to.
export function under(screen, { nodes, members } = outline()) {
  const at = toModel(screen);
  const node = nearest(nodes.map((each) => ({ ...each, gap: distance(toScreen(each.at), screen) })));
  const hit = nearest(members.map((member) => project(member, at)));
  if (!hit) return node ? { screen, node: node.name, at: node.at } : { screen, at: at.map(onGrid) };
  const { member } = hit,
    end = node ? member.nodes.indexOf(node.name) : -1;
  const x = end < 0 ? Math.min(onGrid(hit.x), member.length) : end * member.length;
  const found = { screen, member: member.name, x, end: hit.x < member.length / 2 ? "start" : "end" };
  return node ? { ...found, node: node.name, at: node.at } : { ...found, at: pointOn(member, x) };
}

export function pointOn({ points, length }, x) {
  const along = (x / length) * (points.length - 1),
    piece = Math.min(Math.floor(along), points.length - 2);
  return points[piece].map((value, axis) => value + (along - piece) * (points[piece + 1][axis] - value));
}

export function inBox([corner, opposite]) {
  const isInside = (point) =>
    toScreen(point).every((value, axis) => (value - corner[axis]) * (value - opposite[axis]) <= 0);
  return [
    ...outline()
      .nodes.filter((node) => isInside(node.at))
      .map((node) => ["nodes", node.name]),
    ...outline()
      .members.filter((member) => member.points.every(isInside))
      .map((member) => ["members", member.name]),
  ];
}

function nearest(candidates) {
  return candidates.reduce((best, each) => (each.gap < (best?.gap ?? REACH) ? each : best), null);
}

function project(member, at) {
  const pieces = member.points.slice(1).map((to, piece) => {
    const from = member.points[piece],
      [dx, dy] = [to[0] - from[0], to[1] - from[1]];
    const share = Math.min(Math.max(((at[0] - from[0]) * dx + (at[1] - from[1]) * dy) / (dx * dx + dy * dy), 0), 1);
    const gap = distance([from[0] + share * dx, from[1] + share * dy], at) * state.camera.scale;
    return { member, gap, x: ((piece + share) / (member.points.length - 1)) * member.length };
  });
  return nearest(pieces) ?? { gap: Infinity };
}
