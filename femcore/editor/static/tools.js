// What each tool does at a place, and the bar of its options.

import { html } from "./vendor/libraries.js";
import { edit, setValue } from "./editing.js";
import { Choice } from "./fields.js";
import { isTable, outline, state, tableOf, update } from "./state.js";

export const TOOLS = {
  select: { title: "Select", key: "v", hint: "Click to select, drag to move or pan. Shift adds, or draws a box." },
  member: { title: "Member", key: "m", use: drawMember },
  support: { title: "Support", key: "s", use: placeSupport, hint: "Click a node." },
  hinge: { title: "Hinge", key: "h", use: toggleHinge, hint: "Click a member near its end, to add or remove a hinge." },
  load: { title: "Load", key: "l", use: placeLoad },
  restraint: { title: "Restraint", key: "r", use: placeRestraint, hint: "Click a node or a member." },
};
export const KINDS = ["permanent", "imposed", "roof", "snow", "wind", "crane", "temperature"];
const KIND_WORDS = {
  snow: /snow|drift/i,
  wind: /wind(?!ow)/i,
  crane: /crane|hoist/i,
  temperature: /temperature|thermal/i,
  permanent: /permanent|dead|self.?weight|roofing|cladding/i,
  roof: /roof/i,
  imposed: /imposed|live/i,
};
const LOAD_KINDS = { global: "per length", projected: "per plan", local: "local axes", point: "point" };
const HOLDS = {
  lateral: ["axis sideways", {}],
  top: ["top flange", { level: "top" }],
  bottom: ["bottom flange", { level: "bottom" }],
  twist: ["sideways and twist", { twist: "fixed" }],
};

export const chooseTool = (tool) => update({ tool, anchor: null, note: "" });

function section() {
  const names = Object.keys(tableOf("sections"));
  return names.includes(state.options.section) ? state.options.section : (names[0] ?? "");
}

// The site's cases too: a load that is placed in one joins those of the site.
export const caseNames = () => [
  ...new Set([...Object.keys(tableOf("cases")), ...(state.shown.loadings?.Cases ?? [])]),
].filter((name) => !Object.hasOwn(tableOf("moving"), name));

function loadCase() {
  const names = caseNames();
  return (
    state.options.case.trim() || (names.includes(state.shown.loading) ? state.shown.loading : (names[0] ?? "load"))
  );
}

const kindInName = (name) => Object.keys(KIND_WORDS).find((kind) => KIND_WORDS[kind].test(name));

// The kind that a new case starts with. Either all cases have a kind, or none has.
export function usualKind(name) {
  const names = caseNames();
  if (names.includes(name)) return null;
  if (!names.length) return kindInName(name) ?? null;
  const haveKinds = isTable(state.shown.data?.site) || Object.values(tableOf("cases")).some((each) => each?.kind);
  return haveKinds ? (kindInName(name) ?? "imposed") : null;
}

const caseKind = () => usualKind(loadCase()) && (state.options.caseKind || usualKind(loadCase()));

function loadUnit() {
  const { force, length } = state.shown.units ?? {};
  return force && (state.options.kind === "point" || state.pointer?.node ? force : `${force}/${length}`);
}

function endAt(place) {
  if (place.node) return { node: place.node };
  const member = outline().members.find((each) => each.name === place.member);
  if (!member) return { point: place.typed ?? place.at };
  const isInside = place.x > 0 && place.x < member.length;
  return isInside ? { on: member.name, at: place.x } : { node: member.nodes[place.x > 0 ? 1 : 0] };
}

function drawMember(place) {
  const start = state.anchor,
    end = endAt(place);
  update({ anchor: start ? null : { end, at: place.at } });
  if (start) edit({ do: "member", start: start.end, end, section: section() });
}

function placeSupport({ node }) {
  if (node) setValue(["supports", node], state.options.support === "none" ? null : state.options.support);
}

function toggleHinge({ member, end }) {
  if (member) edit({ do: "hinge", member, end });
}

async function placeLoad({ node, member, x: at }) {
  const { kind, x, y } = state.options,
    name = loadCase();
  let step;
  if (node) step = { load: { type: "nodal", node }, typed: { fx: x, fy: y } };
  else if (!member) return;
  else if (kind === "point") step = { load: { type: "point", member, at }, typed: { fx: x, fy: y } };
  else
    step = {
      load: { type: "distributed", member, ...(kind === "global" ? {} : { axes: kind }) },
      typed: { qx: x, qy: y },
    };
  if (await edit({ do: "load", case: name, kind: caseKind(), ...step }))
    update({ loading: name, picture: "loads" });
}

async function placeRestraint({ node, member, x }) {
  if (!node && !member) return;
  const { hold, every } = state.options,
    spacing = every.trim() && (Number(every) || every);
  const where = node ? { node } : spacing ? { member, every: spacing } : { member, at: x };
  if (await edit({ do: "restraint", restraint: { ...where, ...HOLDS[hold][1] } })) update({ picture: "layout" });
}

// A kind that was chosen for one case must not pass to the next.
const setOption = (key) => (value) =>
  update({ options: { ...state.options, ...(key === "case" && { caseKind: "" }), [key]: value } });

function Option({ label, name, size = 6, ...more }) {
  return html`<label>${label} <input size=${size} value=${state.options[name]} ...${more}
    onInput=${(event) => setOption(name)(event.target.value)} /></label>`;
}

function typePoint(event) {
  if (event.key !== "Enter") return;
  const typed = event.target.value.split(/[;,]/).map((part) => part.trim());
  if (typed.length !== 2) return update({ note: "Type x and y with a comma between them, as in 0, 6.5 or 0, 650 cm." });
  drawMember({ typed, at: typed.map(Number) });
  event.target.value = "";
}

const OPTIONS = {
  member: () => html`
    <${Choice} label="Section" value=${section()} among=${Object.keys(tableOf("sections"))} onChoose=${setOption("section")} />
    <label>Click ${state.anchor ? "its end" : "its start"}, or type
      <input id="point" size="10" placeholder="x, y" onKeyDown=${typePoint} /></label>`,
  support: () => html`<${Choice} label="Kind" value=${state.options.support}
    among=${["pinned", "fixed", "roller", "none"]} onChoose=${setOption("support")} />`,
  load: () => html`
    <${Option} label="Case" name="case" size="8" list="cases" placeholder=${loadCase()} />
    <datalist id="cases">${caseNames().map((name) => html`<option value=${name} />`)}</datalist>
    ${caseKind() && html`<${Choice} label="Kind" value=${caseKind()} among=${KINDS} onChoose=${setOption("caseKind")} />`}
    <${Option} label="x" name="x" size="5" /> <${Option} label="y" name="y" size="5" />
    <${Choice} label="As" value=${state.options.kind} among=${LOAD_KINDS} onChoose=${setOption("kind")} />
    <span class="hint">${loadUnit()}</span>`,
  restraint: () => html`
    <${Choice} label="Holds" value=${state.options.hold} onChoose=${setOption("hold")}
      among=${Object.fromEntries(Object.entries(HOLDS).map(([key, [title]]) => [key, title]))} />
    <${Option} label="Every" name="every" placeholder="once" />`,
};

export function ToolOptions() {
  return html`<div class="bar options" key=${state.tool}>
    ${OPTIONS[state.tool]?.()}<span class="hint">${TOOLS[state.tool].hint}</span>
  </div>`;
}
