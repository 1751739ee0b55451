// The bars around the drawing: commands, the verdict, tools, pictures and messages.

import { html, useEffect, useRef } from "./vendor/libraries.js";
import { fit, zoom } from "./camera.js";
import { crossCheck, redo, report, size, undo } from "./editing.js";
import { Choice, Entry } from "./fields.js";
import { download, keepMine, save, take } from "./file.js";
import { isSolved } from "./results.js";
import { isCurrent, isUnsaved, state, update } from "./state.js";
import { canRedo, canUndo } from "./text.js";
import { TOOLS, chooseTool } from "./tools.js";

export const PICTURES = {
  structure: "Names",
  layout: "Profiles",
  loads: "Loads",
  N: "N",
  V: "V",
  M: "M",
  deflection: "Deflection",
  stress: "Stress",
  reactions: "Reactions",
  pressure: "Ground",
  utilisation: "Utilisation",
  buckling: "Buckling",
  vibration: "Vibration",
};
const WITHOUT_LOADING = ["structure", "layout", "utilisation", "vibration"];
const KEYS = `Ctrl+S, Ctrl+Z, Ctrl+Y   save, undo, redo
Escape                   back to the drawing; drop the tool or the selection

In the drawing:
V M S H L R              choose a tool
N, B                     select the next node, the next member (Shift: back)
Enter                    use the tool on the selection (Shift: a hinge at the end)
Arrows                   move the selection by the grid; with none, pan
Ctrl+A, Delete           select all, delete
[ ]                      the picture before, the next one
+ - F                    zoom in, zoom out, fit`;

export const showKeys = () => update({ dialog: { title: "Keys", output: KEYS } });

export function Commands() {
  const isIdle = isSolved() && !state.busy;
  const command = (title, label, onClick) =>
    html`<button disabled=${!isIdle} onClick=${onClick}>${label}${state.busy === title && "…"}</button>`;
  return html`<header class="bar">
    <b>${state.name}</b><span id="saved" class="hint">${isUnsaved() ? "unsaved" : "saved"}</span>
    <button onClick=${save} title="Ctrl+S">Save</button>
    <button onClick=${undo} disabled=${!canUndo()} title="Ctrl+Z">Undo</button>
    <button onClick=${redo} disabled=${!canRedo()} title="Ctrl+Y">Redo</button>
    <span id="note" role="status" title=${state.note}>${state.note}</span>
    <button onClick=${() => update({ starting: true })}>Templates</button>
    ${command("Report", "Report", report)}${command("Sizing", "Size", size)}${command("Cross-check", "Cross-check", crossCheck)}
    <button onClick=${showKeys}>Keys</button>
  </header>`;
}

function Finding({ id, title, answer, hasWarnings }) {
  if (!isSolved() || !isCurrent(answer)) {
    const hasNone = isCurrent(state.shown) && !isSolved();
    return html`<button id=${id} class="finding" disabled>${title}: ${hasNone ? "no result" : "working…"}</button>`;
  }
  const output = [answer.short, ...answer.sentences].join("\n\n");
  return html`<button id=${id} class=${`finding ${hasWarnings && answer.state === "pass" ? "warning" : answer.state}`} title=${answer.short}
    onClick=${() => update({ dialog: { title, text: answer.text, output } })}>
    ${title}: <b>${answer.short}</b>${id === "verdict" && answer.reason && `. ${answer.reason}`}</button>`;
}

export function Verdict() {
  const { shown } = state,
    warnings = isSolved() ? (shown.warnings ?? []) : [];
  const list = () => update({ dialog: { title: "Warnings", text: shown.text, output: warnings.join("\n\n") } });
  return html`<div class="bar verdicts">
    <${Finding} id="verdict" title="Design" answer=${state.design} hasWarnings=${warnings.length > 0} />
    ${warnings.length > 0 && html`<button class="finding warning" onClick=${list}>Warnings: <b>${warnings.length}</b></button>`}
    <${Finding} id="factor" title="Critical factor" answer=${state.stability} />
    <span id="weight" class="finding">Weight: <b>${(shown.text === state.text && shown.weight) || "–"}</b></span>
  </div>`;
}

export function Alerts() {
  if (state.offline) {
    return html`<div class="bar alert" role="alert">
      The editor's process has stopped. Start it again with the same file, and it offers the unsaved work that had reached it.
      <button onClick=${download}>Download this text</button>
    </div>`;
  }
  return (
    state.conflict &&
    html`<div class="bar alert" id="conflict" role="alert">
    ${state.name} has changed on the disk, and so has this page.
    <button onClick=${() => take(state.conflict)}>Take the file</button>
    <button onClick=${keepMine}>Keep mine</button>
    <button onClick=${() => update({ dialog: { title: "On the disk", output: state.conflict.text } })}>Show the file</button>
  </div>`
  );
}

export function Tools() {
  const setGrid = (typed) => Number(typed) >= 0 && Number(typed) < Infinity && update({ grid: Number(typed) });
  return html`<div class="bar" role="toolbar" aria-label="Tools">
    ${Object.entries(TOOLS).map(
      ([tool, { title, key }]) => html`<button aria-pressed=${state.tool === tool}
      title=${key.toUpperCase()} onClick=${() => chooseTool(tool)}>${title}</button>`,
    )}
    <span class="gap" />
    <${Entry} label="Grid" size="4" value=${String(state.grid)} onEnter=${setGrid} />
    <button aria-label="Zoom out" onClick=${() => zoom(1 / 1.5)}>−</button>
    <button aria-label="Zoom in" onClick=${() => zoom(1.5)}>+</button>
    <button onClick=${fit} title="F">Fit</button>
  </div>`;
}

function Loadings(given) {
  const { groups, value, disabled, leftOut } = given;
  this.shouldComponentUpdate = (next) => Object.keys(given).some((key) => next[key] !== given[key]);
  return html`<select aria-label="Loading" disabled=${disabled} title=${disabled ? "This picture does not depend on it." : null}
    onChange=${(event) => update({ loading: event.target.value })}>
    ${Object.entries(groups).map(
      ([title, names]) =>
        names.length > 0 &&
        title !== leftOut &&
        html`<optgroup label=${title}>
      ${names.map((name) => html`<option value=${name} selected=${name === value}>${name}</option>`)}
    </optgroup>`,
    )}
    ${value && !Object.values(groups).flat().includes(value) && html`<option selected>${value}</option>`}
  </select>`;
}

export function Pictures() {
  const { picture, shown } = state,
    disabled = WITHOUT_LOADING.includes(picture);
  return html`<div class="bar pictures" role="toolbar" aria-label="Pictures">
    ${Object.entries(PICTURES).map(
      ([key, title]) => html`<button aria-pressed=${picture === key}
      onClick=${() => update({ picture: key })}>${title}</button>`,
    )}
    <${Loadings} disabled=${disabled} leftOut=${picture === "loads" && "Envelopes"}
      groups=${shown.loadings ?? {}} value=${shown.asked === state.loading ? shown.loading : state.loading} />
    ${shown.has_more && !disabled && html`<${Entry} label="or by name" size="10" placeholder="ULS-1234" value="" onEnter=${(loading) => update({ loading })} />`}
    ${
      ["buckling", "vibration"].includes(picture) &&
      html`<${Choice} label="Mode" value=${String(state.mode)}
      among=${["1", "2", "3", "4", "5", "6"]} onChoose=${(mode) => update({ mode: Number(mode) })} />`
    }
  </div>`;
}

export function Dialog() {
  const element = useRef(),
    { title, text, output, link } = state.dialog;
  useEffect(() => element.current.showModal(), []);
  return html`<dialog ref=${element} aria-label=${title} onClose=${() => update({ dialog: null })}>
    <h2>${title} <button onClick=${() => element.current.close()}>Close</button></h2>
    ${text !== undefined && text !== state.text && html`<p class="alert">This is of the model as it was before your last edit.</p>`}
    <pre tabindex="0">${output}</pre>
    ${link && html`<a href=${link} target="_blank" rel="noopener">Open the report</a>`}
  </dialog>`;
}
