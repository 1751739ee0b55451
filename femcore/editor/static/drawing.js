// The drawing: the grid, the scene, the selection, and the values under the pointer.

import { html, useEffect, useRef } from "./vendor/libraries.js";
import { roundStep, tidy, toModel, toScreen } from "./camera.js";
import { valueAt } from "./fields.js";
import { pointerHandlers } from "./pointing.js";
import { sceneNow } from "./results.js";
import { Scene } from "./scene.js";
import { isCurrent, isSelected, outline, state, update } from "./state.js";
import { goToLine } from "./text.js";

const lineThrough = (points) => `M${points.map((point) => toScreen(point)).join(" ")}`;

function Grid({ camera, grid }) {
  this.shouldComponentUpdate = (next) => next.camera !== camera || next.grid !== grid;
  const { width, height, scale } = camera;
  const step = grid * scale >= 9 ? grid : roundStep(12 / scale);
  const [[left, top], [right, bottom]] = [toModel([0, 0]), toModel([width, height])];
  const ticks = (from, to) =>
    Array.from({ length: Math.ceil((to - from) / step) + 1 }, (_, i) => (Math.ceil(from / step) + i) * step);
  const upright = (x) =>
      lineThrough([
        [x, bottom],
        [x, top],
      ]),
    level = (y) =>
      lineThrough([
        [left, y],
        [right, y],
      ]);
  return html`<path class="grid" d=${[...ticks(left, right).map(upright), ...ticks(bottom, top).map(level)].join("")} />
    <path class="axes" d=${upright(0) + level(0)} />`;
}

// Whether the error is about this node or member, or about its section, its support, or what acts on it.
function isFaulty(kind, name) {
  const path = state.shown.error?.path ?? [],
    [table, key] = path;
  const holds = (names) => [names ?? []].flat().map(String).includes(name);
  if (table === kind || (table === "supports" && kind === "nodes")) return key === name;
  if (table === "sections") return kind === "members" && [valueAt([kind, name, "section"])].flat().includes(key);
  if (table !== "cases" && table !== "restraints") return false;
  return holds(valueAt([...path.slice(0, table === "cases" ? 4 : 2), kind === "nodes" ? "node" : "member"]));
}

function Handles() {
  const classOf = (kind, each) => (isFaulty(kind, each) ? "faulty" : isSelected(kind, each) ? "selected" : "");
  return html`<g class=${`handles ${state.shown.scene ? "" : "bare"}`}>
    ${outline().members.map(
      (member) => html`<path data-member=${member.name} class=${classOf("members", member.name)}
      d=${lineThrough(member.points)} />`,
    )}
    ${outline().nodes.map(({ name, at }) => {
      const [cx, cy] = toScreen(at),
        kind = classOf("nodes", name);
      return html`<circle data-node=${name} class=${kind} cx=${cx} cy=${cy} r=${kind ? 6 : state.shown.scene ? 1.2 : 2.5} />`;
    })}
  </g>`;
}

function Guides() {
  const { pointer, anchor, box, tool } = state;
  const start = anchor?.at.every(Number.isFinite) && anchor.at;
  const ring = (at) => html`<circle cx=${toScreen(at)[0]} cy=${toScreen(at)[1]} r="5" />`;
  return html`<g class="guides">
    ${start && ring(start)}
    ${start && pointer && html`<path d=${lineThrough([start, pointer.at])} />`}
    ${pointer && (tool === "member" || pointer.member || pointer.node) && ring(pointer.at)}
    ${box && html`<path d=${`M${box[0]}H${box[1][0]}V${box[1][1]}H${box[0][0]}Z`} />`}
  </g>`;
}

function Values() {
  const { pointer, probe, camera, design } = state;
  const fits = pointer && isCurrent(probe) && probe.member === pointer.member && probe.loading === state.shown.loading;
  if (!fits || state.tool !== "select" || !probe.lines.length) return null;
  const checked =
    isCurrent(design) && Object.hasOwn(design.members ?? {}, probe.member) && design.members[probe.member];
  const [left, top] = pointer.screen;
  const place = {
    ...(left < camera.width / 2 ? { left: `${left + 16}px` } : { right: `${camera.width - left + 16}px` }),
    ...(top < camera.height / 2 ? { top: `${top + 16}px` } : { bottom: `${camera.height - top + 16}px` }),
  };
  return html`<div id="values" style=${place}>${[...probe.lines, checked].map((line) => line && html`<div>${line}</div>`)}</div>`;
}

function Fault() {
  const { error } = state.shown;
  if (!error) return null;
  return html`<div id="fault" role="alert">
    ${error.line && html`<button onClick=${() => goToLine(error.line)}>Line ${error.line}</button>`} ${error.message}
  </div>`;
}

export function Drawing() {
  const frame = useRef();
  useEffect(() => {
    const observer = new ResizeObserver(
      ([
        {
          contentRect: { width, height },
        },
      ]) => {
        if (width && height) update({ camera: { ...state.camera, width, height } });
      },
    );
    observer.observe(frame.current);
    return () => observer.disconnect();
  }, []);
  const { scene, swing, remark, isStale, isPreview } = sceneNow(),
    { pointer, shown } = state;
  const position =
    pointer && `${pointer.node ?? ""} ${pointer.at.map((value) => tidy(Number(value.toPrecision(6)))).join(", ")}`;
  return html`<div id="drawing" ref=${frame} class=${isStale ? "stale" : isPreview ? "preview" : "current"}>
    <div class="paper"><svg><${Grid} camera=${state.camera} grid=${state.grid} /></svg></div>
    <svg tabindex="0" role="application" aria-label="The drawing" class=${state.tool} ...${pointerHandlers}>
      <g class="scene"><${Scene} scene=${scene} swing=${swing} camera=${state.camera} /></g>
      <${Handles} /><${Guides} />
    </svg>
    <div class="heading">
      <b id="title">${scene?.title}</b> <span class="outdated">${shown.error ? "out of date" : "working…"}</span>
      <div class="hint">${!isStale && scene?.title.includes(shown.loading) && shown.recipe}</div>
      <div id="remark">${remark}</div>
    </div>
    <div class="foot">
      <div class="caption"><span>${scene?.caption}</span><span class="position">${position}</span></div>
      <${Fault} />
    </div>
    <${Values} />
  </div>`;
}
