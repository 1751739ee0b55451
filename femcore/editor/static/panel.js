// The properties of what is selected; with nothing selected, those of the whole model.

import { html, useState } from "./vendor/libraries.js";
import { tidy } from "./camera.js";
import { deleteSelection, edit, setValue } from "./editing.js";
import { Choice, Entry, Field, valueAt, written } from "./fields.js";
import { isTable, outline, selected, state, tableOf, update } from "./state.js";
import { KINDS, caseNames, usualKind } from "./tools.js";

const SIZES = {
  nodal: ["fx", "fy", "mz"],
  point: ["at", "fx", "fy", "mz"],
  distributed: ["qx", "qy"],
  area: ["qx", "qy"],
};

const keysOf = (value) => (isTable(value) ? Object.keys(value) : []);
const names = (value) => [value ?? []].flat().map(String);

// A double click must not remove the next entry too.
function Remove({ title, onClick }) {
  return html`<button class="remove" title=${title} aria-label=${title} onClick=${(event) => event.detail < 2 && onClick()}>×</button>`;
}

function Name({ table, name }) {
  async function rename(typed) {
    const isDone = await edit({ do: "rename", table, old: name, new: typed });
    if (isDone && selected(table).includes(name)) update({ selection: [[table, typed]] });
  }
  return html`<${Entry} label="name" value=${name} onEnter=${rename} />`;
}

// The first choice is the default, which the file leaves out.
function Pick({ path, label = path.at(-1), among }) {
  return html`<${Choice} label=${label} among=${among} value=${written(valueAt(path)) || among[0]}
    onChoose=${(value) => setValue(path, value === among[0] ? null : value)} />`;
}

function Fields({ path, always = [], except = [] }) {
  const keys = new Set([...always, ...keysOf(valueAt(path))]);
  return [...keys].filter((key) => !except.includes(key)).map((key) => html`<${Field} path=${[...path, key]} />`);
}

function Section({ name }) {
  const path = ["sections", name];
  return html`${valueAt([...path, "profile"]) !== undefined && html`<${Field} path=${[...path, "profile"]} list="profiles" />`}
    <${Fields} path=${path} always=${["material"]} except=${["profile"]} />`;
}

// The loads and the restraints that name this node or member.
function Attached({ kind, name }) {
  const isMine = (entry) => names(entry?.[kind]).includes(name);
  const loads = Object.entries(tableOf("cases")).flatMap(([title, entry]) =>
    [entry?.loads ?? []].flat().map(
      (load, index) =>
        isMine(load) && {
          title: `${title}: ${load.type} load`,
          path: ["cases", title, "loads", index],
          always: SIZES[load.type],
        },
    ),
  );
  const restraints = Object.entries(tableOf("restraints")).map(
    ([title, entry]) => isMine(entry) && { title, path: ["restraints", title] },
  );
  return [...loads, ...restraints].filter(Boolean).map(({ title, path, always }) => {
    const others = names(valueAt([...path, kind])).filter((each) => each !== name),
      isShared = others.length > 0;
    const remove = () => (isShared ? setValue([...path, kind], others) : setValue(path, null));
    return html`<h3>${title} <${Remove} title=${`Remove ${title} from ${name}`} onClick=${remove} /></h3>
      ${isShared && html`<small>These values hold for ${others.length} more.</small>`}
      <${Fields} path=${path} always=${always} except=${isShared ? ["type"] : ["type", kind]} />`;
  });
}

function Node({ name }) {
  const path = ["nodes", name],
    support = ["supports", name];
  return html`<h2>Node</h2><${Name} table="nodes" name=${name} />
    ${
      Array.isArray(valueAt(path))
        ? html`<${Field} label="x" path=${[...path, 0]} /><${Field} label="y" path=${[...path, 1]} />`
        : html`<${Fields} path=${path} />`
    }
    <${Pick} label="support" path=${support} among=${["none", "pinned", "fixed", "roller"]} />
    <${Fields} path=${support} always=${isTable(valueAt(support)) ? ["ux", "uy", "rz"] : []} />
    <${Field} label="mass" path=${["masses", name]} />
    <${Attached} kind="node" name=${name} />`;
}

function SectionChoice({ members }) {
  const used = [...new Set(members.map((name) => written(valueAt(["members", name, "section"]))))];
  const assign = (value) => edit(...members.map((name) => ({ do: "set", path: ["members", name, "section"], value })));
  return html`<${Choice} label="section" value=${used.length === 1 ? used[0] : ""} among=${keysOf(tableOf("sections"))} onChoose=${assign} />`;
}

function Member({ name }) {
  const path = ["members", name],
    length = outline().members.find((each) => each.name === name)?.length;
  return html`<h2>Member ${length && html`<small>${tidy(Number(length.toPrecision(5)))} ${state.shown.units?.length}</small>`}</h2>
    <${Name} table="members" name=${name} />
    <${SectionChoice} members=${[name]} />
    <${Pick} path=${[...path, "type"]} among=${["beam", "truss", "cable"]} />
    <${Pick} path=${[...path, "hinges"]} among=${["none", "start", "end", "both"]} />
    <${Fields} path=${path} except=${["section", "type", "hinges"]} />
    ${names(valueAt([...path, "section"])).map((section) => html`<h3>Section ${section}</h3><${Section} name=${section} />`)}
    <${Attached} kind="member" name=${name} />`;
}

function Arrange() {
  const [values, setValues] = useState({ dx: "0", dy: "0", mirror: "0" }),
    members = selected("members");
  const input = (key, label) => html`<label><span>${label}</span>
    <input value=${values[key]} onInput=${(event) => setValues({ ...values, [key]: event.target.value })} /></label>`;
  return html`${
    members.length > 0 &&
    html`<h3>Copy or mirror</h3>
      ${input("dx", "by dx")}${input("dy", "by dy")}
      <button onClick=${() => edit({ do: "copy", members, dx: values.dx, dy: values.dy })}>Copy</button>
      ${input("mirror", "about x")}
      <button onClick=${() => edit({ do: "copy", members, mirror: values.mirror })}>Mirror</button>`
  }
    <button onClick=${deleteSelection}>Delete</button>`;
}

function Parameter({ name, value, range, label }) {
  const [held, hold] = useState(null); // an open range must not grow under the pointer
  const path = isTable(valueAt(["parameters", name])) ? ["parameters", name, "value"] : ["parameters", name];
  const [low, high] = range ?? held ?? (value ? [0, 2 * value].sort((a, b) => a - b) : [-1, 1]);
  const step = 10 ** Math.floor(Math.log10((high - low) / 50 || 1));
  const steps = (event) => [{ do: "parameter", name, value: Number(event.target.value) }];
  const tried = state.trial?.[0].do === "parameter" && state.trial[0].name === name ? state.trial[0].value : value;
  function slide(event) {
    hold([low, high]);
    update({ trial: steps(event) });
  }
  return html`<${Field} label=${name} path=${path} />${label && html`<small>${label}</small>`}
    ${
      !written(valueAt(path)).trim().startsWith("=") &&
      html`<input type="range" aria-label=${`Slider of ${name}`}
      min=${low} max=${high} step=${step} value=${tried} onInput=${slide}
      onChange=${(event) => edit(...steps(event)).then(() => hold(null))} />`
    }`;
}

function Case({ name }) {
  const path = ["cases", name];
  return html`<h3>${name} <${Remove} title=${`Remove case ${name}`} onClick=${() => edit({ do: "delete", selection: [path] })} /></h3>
    <${Pick} path=${[...path, "kind"]} among=${["not given", ...KINDS]} />
    ${![undefined, "permanent", "imperfection", "none"].includes(valueAt([...path, "kind"])) &&
    html`<${Field} path=${[...path, "group"]} title="Cases of one group never act at once." />`}
    <label><span>self-weight</span><input type="checkbox" checked=${valueAt([...path, "self_weight"]) === true}
      onChange=${(event) => setValue([...path, "self_weight"], event.target.checked || null)} /></label>`;
}

function Site() {
  const parts = [
    ...["snow", "wind"].map((name) => ["site", name]),
    ...keysOf(valueAt(["site", "cranes"])).map((name) => ["site", "cranes", name]),
  ].filter((path) => isTable(valueAt(path)));
  const units = state.shown.units;
  return html`<h2>Site ${units && html`<small>in ${units.force} and ${units.length}, or type a unit: 10 t</small>`}</h2>
    <${Field} path=${["spacing"]} />
    ${["length", "frame", "roofing", "cladding", "imposed"].map((key) => html`<${Field} path=${["site", key]} />`)}
    ${parts.map((path) => html`<h3>${path.at(-1)}</h3><${Fields} path=${path} except=${["rails", "sides"]} />`)}`;
}

function Model() {
  const parameters = Object.entries(state.shown.parameters ?? {}),
    sections = tableOf("sections");
  const newCase = (name) => (usualKind(name) ? { kind: usualKind(name) } : {});
  const add = (table, taken, entry) => async (name) => {
    if (taken.includes(name)) update({ note: `${table}.${name}: this name is in use. Choose another.` });
    else if (name.trim()) await setValue([table, name], entry(name));
  };
  return html`${parameters.length > 0 && html`<h2>Parameters</h2>`}
    ${parameters.map(([name, parameter]) => html`<${Parameter} key=${name} name=${name} ...${parameter} />`)}
    <h2>Sections</h2>
    ${keysOf(sections).map((name) => html`<h3>${name}</h3><${Section} name=${name} />`)}
    <${Entry} label="new section" placeholder="its name" value="" onEnter=${add("sections", keysOf(sections), () => ({ profile: "IPE 300", material: "S355" }))} />
    <h2>Cases</h2>
    ${keysOf(tableOf("cases")).map((name) => html`<${Case} name=${name} />`)}
    <${Entry} label="new case" placeholder="its name" value="" onEnter=${add("cases", caseNames(), newCase)} />
    ${isTable(valueAt(["site"])) && html`<${Site} />`}`;
}

function Profiles() {
  this.shouldComponentUpdate = () => false;
  return html`<datalist id="profiles">${state.choices.profiles.map((name) => html`<option value=${name} />`)}</datalist>`;
}

export function Panel() {
  const { selection } = state,
    [table, name] = selection[0] ?? [],
    members = selected("members");
  let content = html`<${Model} />`;
  if (selection.length === 1) content = html`<${table === "nodes" ? Node : Member} key=${name} name=${name} />`;
  if (selection.length > 1)
    content = html`<h2>${selection.length} selected</h2>${members.length > 0 && html`<${SectionChoice} members=${members} />`}`;
  return html`<aside id="panel" aria-label="Properties">${content}${selection.length > 0 && html`<${Arrange} />`}<${Profiles} /></aside>`;
}
