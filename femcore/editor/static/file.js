// Opening and saving, the draft of unsaved work, and changes that others make to the file.

import { ask, follower } from "./api.js";
import { inTurn } from "./editing.js";
import { isUnsaved, onChange, state, update } from "./state.js";
import { beginWith, replaceText } from "./text.js";

const WATCH_EVERY = 700; // ms
let attempt = 0;

export const isJson = () => state.name.toLowerCase().endsWith(".json");

export async function open() {
  const { name, revision, text, draft } = await ask("open");
  update({ name, disk: { revision, text } });
  beginWith(text);
  // The draft may lag a keystroke behind a reload, so the tab keeps a copy.
  const unsaved = JSON.parse(sessionStorage.getItem(location.pathname)) ?? draft;
  if (unsaved && unsaved.text !== text) {
    replaceText(unsaved.text);
    update({ note: "Your unsaved work is back. Undo gives the file as it was saved." });
    if (unsaved.base !== revision) update({ disk: { revision: unsaved.base, text }, conflict: { revision, text } });
  }
  update({ choices: await ask("choices", { as_json: isJson() }), starting: !state.text.trim() });
  onChange(keepDraft);
  addEventListener("beforeunload", (event) => isUnsaved() && event.preventDefault());
  setTimeout(watch, WATCH_EVERY);
}

let hasDraft = false,
  lastDraft = null;
const sendDraft = follower(async ({ text, base }) => {
  try {
    await ask("keep", { text, base });
  } catch (error) {
    if (!state.offline) update({ note: `Unsaved work is not safe from a crash. ${error.message}` });
  }
});

// A page that was never edited leaves the draft alone: it may be another tab's.
function keepDraft() {
  const draft = { text: state.text, base: state.disk.revision, attempt };
  if (lastDraft && Object.keys(draft).every((key) => draft[key] === lastDraft[key])) return;
  lastDraft = draft;
  if (!isUnsaved() && !hasDraft) return;
  hasDraft = isUnsaved();
  sendDraft(draft);
  try {
    sessionStorage.removeItem(location.pathname);
    if (hasDraft) sessionStorage.setItem(location.pathname, JSON.stringify(draft));
  } catch {
    // Too large for the tab: the draft alone keeps it.
  }
}

async function watch() {
  const before = state.disk,
    wasOffline = state.offline;
  try {
    const found = await ask("watch", { known: (state.conflict ?? before).revision });
    // Another tab may have dropped the draft.
    if (wasOffline || (isUnsaved() && !found.has_draft)) {
      attempt++;
      keepDraft();
    }
    if ("text" in found) await inTurn(() => state.disk === before && follow(found));
  } catch (error) {
    if (!state.offline) update({ note: `${state.name}: ${error.message}` });
  }
  setTimeout(watch, WATCH_EVERY);
}

function follow({ revision, text }) {
  const found = { revision, text };
  const hasChanges = isUnsaved() || document.querySelector("#panel [data-typing]");
  if (revision === state.disk.revision) update({ conflict: null });
  else if (!revision)
    update({ disk: found, conflict: null, note: "The file is gone from the disk. Save writes it again." });
  else if (hasChanges && text !== state.text) update({ conflict: found });
  else take(found);
}

export function take(found) {
  replaceText(found.text);
  update({
    disk: found,
    conflict: null,
    starting: false,
    note: "The page has followed the file. Undo gives what it held before.",
  });
}

export function keepMine() {
  update({ disk: state.conflict, conflict: null, note: "Save will now replace the file." });
}

export function save() {
  return inTurn(async () => {
    if (!state.text.trim()) return;
    const { saved, revision, text } = await ask("save", { text: state.text, base: state.disk.revision });
    if (saved) update({ disk: { revision, text }, conflict: null, note: `Saved ${state.name}.` });
    else update({ conflict: { revision, text }, note: "Not saved." });
  });
}

export function download() {
  const href = URL.createObjectURL(new Blob([state.text]));
  Object.assign(document.createElement("a"), { href, download: state.name }).click();
}
