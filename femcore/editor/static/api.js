// Questions to the server.

import { state, update } from "./state.js";

export async function ask(question, values = {}) {
  let response;
  try {
    response = await fetch(`api/${question}`, { method: "POST", body: JSON.stringify(values) });
  } catch {
    update({ offline: true });
    throw new Error("The editor's process does not answer.");
  }
  if (state.offline !== (response.status === 403)) update({ offline: response.status === 403 });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

// Returns a function that is given what is wanted now. One piece of work runs at a time, and then only the latest wish.
// It does not repeat the last one, unless it `forgets` that when nothing is wanted.
export function follower(work, { forgets = false } = {}) {
  let wanted = null,
    done = null,
    isRunning = false;
  return async (wish) => {
    wanted = wish && JSON.stringify(wish);
    if (forgets && !wish) done = null;
    if (isRunning) return;
    isRunning = true;
    try {
      while (wanted && wanted !== done) await work(JSON.parse((done = wanted)));
    } finally {
      isRunning = false;
    }
  };
}
