// Inputs that show a value as the file writes it.

import { html, useState } from "./vendor/libraries.js";
import { setTyped } from "./editing.js";
import { isTable, state } from "./state.js";

const keyOf = (key) => (/^[\w-]+$/.test(key) ? key : JSON.stringify(key));

function literal(value) {
  if (Array.isArray(value)) return `[${value.map(literal).join(", ")}]`;
  if (!isTable(value)) return JSON.stringify(value);
  return `{ ${Object.entries(value)
    .map(([key, each]) => `${keyOf(key)} = ${literal(each)}`)
    .join(", ")} }`;
}

export const written = (value) => (value === undefined ? "" : typeof value === "string" ? value : literal(value));
export const valueAt = (path) => path.reduce((holder, step) => holder?.[step], state.shown.data);

// What is being typed stays until Enter or leaving the field hands it over; Escape drops it.
export function Entry({ label, value, onEnter, ...more }) {
  const [typed, setText] = useState(null);
  async function finish(event) {
    const text = event.target.value;
    if (typed === null || typed.isSent) return;
    const sent = { text, isSent: true };
    setText(sent);
    if (text !== value) await onEnter(text);
    setText((now) => (now === sent ? null : now));
  }
  const onKeyDown = (event) => (event.key === "Enter" ? finish(event) : event.key === "Escape" && setText(null));
  function onInput(event) {
    setText({ text: event.target.value });
    if (event.inputType === undefined || event.inputType === "insertReplacementText") {
      if (more.list) onEnter(event.target.value).then(() => setText(null)); // picked from the list
    }
  }
  return html`<label><span title=${label}>${label}</span><input value=${typed?.text ?? value} spellcheck=${false} ...${more}
    data-typing=${typed && !typed.isSent ? "" : null} onInput=${onInput} onKeyDown=${onKeyDown} onBlur=${finish} /></label>`;
}

export function Field({ path, label = path.at(-1), ...more }) {
  return html`<${Entry} key=${JSON.stringify(path)} label=${label} value=${written(valueAt(path))}
    onEnter=${(typed) => setTyped(path, typed)} ...${more} />`;
}

// `among` is a list of values, or a table of their titles.
export function Choice({ label, value, among, onChoose }) {
  const titles = Array.isArray(among) ? among.map((each) => [each, each]) : Object.entries(among);
  if (!titles.some(([each]) => each === value)) titles.push([value, value]);
  return html`<label><span>${label}</span><select aria-label=${label} value=${value} onChange=${(event) => onChoose(event.target.value)}>
    ${titles.map(([each, title]) => html`<option value=${each}>${title}</option>`)}
  </select></label>`;
}
