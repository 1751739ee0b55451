// All that the page knows. An answer is kept with the text that it belongs to, so that a stale one can be told.

export const state = {
  name: "",
  text: "",
  disk: { revision: "", text: "" }, // what the text began as
  conflict: null, // the file, if it has changed under unsaved work
  offline: false,
  choices: null,
  starting: false,

  picture: "M",
  loading: "",
  mode: 1,
  trial: null, // steps that are shown but not yet written, as in a drag
  shown: {},
  slow: null,
  stability: null,
  design: null,

  camera: { x: 12, y: 5, scale: 20, width: 600, height: 500 },
  grid: 0.5,
  tool: "select",
  options: {
    section: "",
    support: "pinned",
    case: "",
    caseKind: "",
    kind: "global",
    x: "",
    y: "-10",
    hold: "lateral",
    every: "",
  },
  selection: [],
  anchor: null, // the first end of the member being drawn
  pointer: null,
  box: null,
  probe: null,

  note: "",
  busy: "",
  dialog: null,
};

const listeners = [];
let isDue = false;

export function onChange(listener) {
  listeners.push(listener);
}

export function update(changes) {
  Object.assign(state, changes);
  if (isDue) return;
  isDue = true;
  queueMicrotask(() => {
    isDue = false;
    for (const listener of listeners) listener();
  });
}

export const isUnsaved = () => state.text !== (state.conflict ?? state.disk).text;
export const isCurrent = (answer) => answer?.text === state.text && !state.trial && !answer.trial;
export const isSelected = (table, name) => state.selection.some((each) => each[0] === table && each[1] === name);
export const selected = (table) => state.selection.filter((each) => each[0] === table).map((each) => each[1]);
export const isTable = (value) => typeof value === "object" && value !== null && !Array.isArray(value);
export const tableOf = (name) => (isTable(state.shown.data?.[name]) ? state.shown.data[name] : {});
export const outline = () => state.shown.outline ?? { nodes: [], members: [] };
