// Draws a scene that the server has made. Nothing here knows what the lines mean.

import { html } from "./vendor/libraries.js";
import { PIXELS_PER_POINT, toScreen } from "./camera.js";

function pathOf(points, camera, isClosed) {
  let path = "M";
  for (let index = 0; index < points.length; index += 2) {
    const [left, top] = toScreen([points[index], points[index + 1]], camera);
    path += `${left.toFixed(1)},${top.toFixed(1)} `;
  }
  return isClosed ? `${path}Z` : path;
}

function Layer({ layer, other, camera }) {
  const paths = (each) => {
    const all = each.shapes.map((shape) => pathOf(shape.points, camera, each.fill));
    return each.fill ? all : [all.join("")]; // areas of opposite sense would cancel in one path
  };
  const swung = other?.shapes.length === layer.shapes.length ? paths(other) : null;
  return html`<g data-layer=${layer.name} fill=${layer.fill ?? "none"} fill-opacity=${layer.opacity} stroke=${layer.line ?? "none"}
    stroke-width=${layer.width * PIXELS_PER_POINT} stroke-dasharray=${layer.dashed ? "5 4" : null}>
    ${paths(layer).map(
      (d, index) => html`<path d=${d}>
      ${
        swung &&
        swung[index] !== d &&
        html`<animate attributeName="d" values=${`${d};${swung[index]};${d}`} dur="2.4s" repeatCount="indefinite" />`
      }
    </path>`,
    )}
  </g>`;
}

// With `swing`, the scene moves to that one and back.
export function Scene({ scene, swing, camera }) {
  this.shouldComponentUpdate = (next) => next.scene !== scene || next.swing !== swing || next.camera !== camera;
  if (!scene) return null;
  const other = (layer) => swing?.layers.find((each) => each.name === layer.name);
  return html`
    ${scene.layers.map((layer) => html`<${Layer} key=${layer.name} layer=${layer} other=${other(layer)} camera=${camera} />`)}
    <g class="labels">${scene.labels.map((label) => {
      const [left, top] = toScreen([label.x, label.y], camera);
      return html`<text transform=${`translate(${left} ${top}) rotate(${-label.degrees})`} fill=${label.colour}>${label.text}</text>`;
    })}</g>`;
}
