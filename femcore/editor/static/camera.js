// Between the model's coordinates and the screen's. `scale` is in pixels per unit of length.

import { outline, state, update } from "./state.js";

export const PIXELS_PER_POINT = 1.3;
const MARGIN = 112; // pixels, for diagrams and their labels

export function toScreen([x, y], camera = state.camera) {
  return [camera.width / 2 + (x - camera.x) * camera.scale, camera.height / 2 - (y - camera.y) * camera.scale];
}

export function toModel([left, top], camera = state.camera) {
  return [camera.x + (left - camera.width / 2) / camera.scale, camera.y - (top - camera.height / 2) / camera.scale];
}

export const lengthOfPoint = () => PIXELS_PER_POINT / state.camera.scale;

export function around(points, camera, margin = MARGIN) {
  const range = (axis) =>
    points.reduce(([low, high], p) => [Math.min(low, p[axis]), Math.max(high, p[axis])], [Infinity, -Infinity]);
  const [[left, right], [bottom, top]] = [range(0), range(1)];
  const room = (pixels) => Math.max(pixels - 2 * margin, pixels / 3);
  const scale = Math.min(room(camera.width) / (right - left), room(camera.height) / (top - bottom));
  return {
    ...camera,
    x: (left + right) / 2,
    y: (bottom + top) / 2,
    scale: Number.isFinite(scale) ? scale : camera.scale,
  };
}

export function fit() {
  const { nodes, members } = outline();
  const points = [...nodes.map((node) => node.at), ...members.flatMap((member) => member.points)];
  if (!points.length) return;
  const camera = around(points, state.camera);
  update({ camera, grid: roundStep(6 / camera.scale) });
}

export function zoom(factor, about = [state.camera.width / 2, state.camera.height / 2]) {
  const [x, y] = toModel(about),
    camera = state.camera;
  const scale = Math.min(Math.max(camera.scale * factor, 1e-7), 1e9),
    shrink = camera.scale / scale;
  update({ camera: { ...camera, scale, x: x + (camera.x - x) * shrink, y: y + (camera.y - y) * shrink } });
}

export function pan(right, down) {
  const camera = state.camera;
  update({ camera: { ...camera, x: camera.x - right / camera.scale, y: camera.y + down / camera.scale } });
}

// The least of 1, 5, 10, 50, ... that is no smaller.
export function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return tidy(power * [1, 5, 10].find((step) => step * power >= least));
}

export const tidy = (value) => Number(value.toPrecision(10));
