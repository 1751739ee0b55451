// A new model: a template's form, with a live picture.

import { html, useEffect, useState } from "./vendor/libraries.js";
import { ask, follower } from "./api.js";
import { around } from "./camera.js";
import { isJson } from "./file.js";
import { forgetAnswers } from "./results.js";
import { Scene } from "./scene.js";
import { state, update } from "./state.js";
import { replaceText } from "./text.js";

const FRAME = { width: 620, height: 440, scale: 1 };

function begin(text, tool) {
  replaceText(text);
  forgetAnswers();
  update({ starting: false, tool, selection: [], loading: "", note: "" });
}

function Preview({ scene }) {
  const pairs = (flat) => Array.from({ length: flat.length / 2 }, (_, index) => flat.slice(2 * index, 2 * index + 2));
  const points = scene.layers.flatMap((layer) => layer.shapes.flatMap((shape) => pairs(shape.points)));
  const camera = around(points, FRAME, 55);
  return html`<svg viewBox=${`0 0 ${FRAME.width} ${FRAME.height}`} role="img" aria-label="The hall"><${Scene} scene=${scene} camera=${camera} /></svg>`;
}

function Option({ option: { name, meaning, is_switch, default: usual }, preset, value, onInput }) {
  const given = preset ?? usual,
    label = name.replaceAll("_", " ");
  return html`<label title=${meaning}><span>${label}</span>${
    is_switch
      ? html`<input type="checkbox" checked=${value ?? given} onChange=${(event) => onInput(event.target.checked)} />`
      : html`<input value=${value ?? ""} placeholder=${[given ?? []].flat().join("+") || meaning}
        onInput=${(event) => onInput(event.target.value)} />`
  }</label>`;
}

export function Start() {
  const { templates, options: known, blank } = state.choices;
  const [wish, setWish] = useState({ name: "gable", options: {} }),
    [found, setFound] = useState({});
  const [preview] = useState(() =>
    follower(async (asked) => {
      const answer = await ask("template", { ...asked, as_json: isJson() }).catch((error) => ({ error }));
      setFound((last) => ({ scene: last.scene, ...answer, asked: JSON.stringify(asked) }));
    }),
  );
  useEffect(() => void preview(wish), [wish]);
  const isCurrent = found.asked === JSON.stringify(wish),
    { presets, title, summary } = templates[wish.name];
  return html`<div id="start">
    <nav aria-label="Templates">
      <h2>Start ${state.name} from</h2>
      <button onClick=${() => begin(blank, "member")}>An empty sheet</button>
      ${Object.entries(templates).map(
        ([name, template]) => html`<button aria-pressed=${name === wish.name}
        onClick=${() => setWish({ name, options: {} })}>${template.title}</button>`,
      )}
    </nav>
    <aside>${[...new Set(known.map((option) => option.group))].map(
      (group) => html`<h2>${group}</h2>
      ${known
        .filter((option) => option.group === group)
        .map(
          (option) => html`<${Option} option=${option}
        preset=${presets[option.name]} value=${wish.options[option.name]}
        onInput=${(value) => setWish({ ...wish, options: { ...wish.options, [option.name]: value } })} />`,
        )}`,
    )}
    </aside>
    <section class=${isCurrent && found.text ? "current" : "stale"}>
      <h2>${title}: ${summary}</h2>
      <div class="scene">${found.scene && html`<${Preview} scene=${found.scene} />`}</div>
      <p>${!isCurrent ? "Choosing the sections…" : found.weight && `Weight: ${found.weight}. Lengths are in m, loads in kN/m², unless they have a unit.`}</p>
      ${isCurrent && [found.error?.message, ...(found.warnings ?? [])].map((line) => line && html`<p class="alert" role="alert">${line}</p>`)}
      <div class="bar">
        <button class="primary" disabled=${!isCurrent || !found.text} onClick=${() => begin(found.text, "select")}>Use this hall</button>
        ${
          state.text.trim() &&
          html`<button onClick=${() => update({ starting: false })}>Back to my model</button>
          <span class="hint">A new hall replaces the text. Undo brings it back.</span>`
        }
      </div>
    </section>
  </div>`;
}
