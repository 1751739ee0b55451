// The page.

import { html, render, useEffect, useRef } from "./vendor/libraries.js";
import { Alerts, Commands, Dialog, Pictures, Tools, Verdict } from "./bars.js";
import { Drawing } from "./drawing.js";
import { open } from "./file.js";
import { onKey } from "./keys.js";
import { Panel } from "./panel.js";
import { followText } from "./results.js";
import { Start } from "./start.js";
import { isUnsaved, onChange, state, update } from "./state.js";
import { view } from "./text.js";
import { ToolOptions } from "./tools.js";

function Text() {
  const element = useRef();
  useEffect(() => element.current.append(view.dom), []);
  return html`<section id="text" ref=${element} />`;
}

function Page() {
  return html`${state.starting && html`<${Start} />`}
    <div id="editor" inert=${state.starting}>
      <${Commands} /><${Alerts} /><${Verdict} />
      <main>
        <section id="sheet"><${Tools} /><${ToolOptions} /><${Drawing} /><${Pictures} /></section>
        <${Panel} /><${Text} />
      </main>
    </div>
    ${state.dialog && html`<${Dialog} />`}`;
}

function draw() {
  document.title = `${isUnsaved() ? "• " : ""}${state.name} – femcore`;
  render(html`<${Page} />`, document.body);
}

try {
  await open();
  draw();
  const { width, height } = document.querySelector("#drawing").getBoundingClientRect();
  followText(); // first, so that the server is at work while the page is drawn
  onChange(draw);
  addEventListener("keydown", onKey);
  update({ camera: { ...state.camera, width, height } });
} catch (error) {
  document.body.textContent = `The editor cannot open the file: ${error.message}`;
}
