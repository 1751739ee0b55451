// Keeps the pictures and the verdict in step with the text.

import { ask, follower } from "./api.js";
import { fit, lengthOfPoint } from "./camera.js";
import { isCurrent, onChange, outline, state, update } from "./state.js";
import { revealLine, showFault, view } from "./text.js";

export const SLOW_PICTURES = ["utilisation", "buckling", "vibration"];
const PAUSE = 250; // ms without an edit, after which the slow work starts
const SLOW_SOLVE = 150; // ms, from which an edit first gets a preview

// The latest answer of each kind. One of them becomes `state.shown` once it is the best that there is.
let whole = null,
  quick = null,
  adopted = null,
  isWarm = false;

async function answerTo(question, wish) {
  const began = performance.now();
  const answer = await ask(question, wish).catch((error) => ({ error: { message: error.message, path: [] } }));
  return { ...answer, text: wish.text, picture: wish.picture, pt: wish.pt, took: performance.now() - began };
}

const show = follower(async ({ offline, ...wish }) => {
  const answer = await answerTo("show", wish);
  const isSlow = answer.took > SLOW_SOLVE || (whole?.text === wish.text && whole.isSlow);
  whole = { ...answer, asked: wish.loading, isSlow };
  update({});
  if (!isWarm && whole.basis) warmUp();
});

const preview = follower(async ({ loading, ...wish }) => {
  const answer = await answerTo("preview", { ...wish, basis: whole?.basis ?? null });
  // Only the whole model can tell whether the text itself is at fault.
  if (wish.steps.length || !answer.error) quick = { ...answer, asked: loading, trial: wish.steps };
  adoptBest();
}, { forgets: true });

// The first preview has the server load its modules, which the first drag should not wait for.
function warmUp() {
  isWarm = true;
  answerTo("preview", { text: whole.text, picture: whole.picture, basis: whole.basis });
}

const isAsked = (answer) => answer?.picture === state.picture && answer.asked === state.loading;

function best() {
  const isForText = (answer) => answer?.text === state.text;
  if (state.trial) return isForText(quick) && quick.trial.length ? quick : null;
  if (isForText(whole)) return whole;
  if (isForText(quick) && !quick.trial.length) return quick;
  return adopted?.trial ? null : whole; // while someone types, an answer to an earlier text is better than none
}

function adoptBest() {
  const answer = best();
  if (!answer || answer === adopted) return;
  const last = state.shown,
    kept = ["outline", "data", "loading", "has_more", "loadings", "parameters", "units"];
  adopted = answer;
  // A bad edit leaves the last drawing and the last lists in place.
  const shown = {
    ...answer,
    ...Object.fromEntries(kept.map((key) => [key, answer[key] ?? last[key]])),
    oldScene: answer.error && !answer.scene ? (last.scene ?? last.oldScene) : null,
  };
  if (answer.trial) shown.loading = last.loading;
  update({ shown });
  if (answer.trial) return;
  if (!answer.error)
    update({ selection: state.selection.filter(([table, name]) => Object.hasOwn(shown.data[table] ?? {}, name)) });
  if (!last.outline && outline().nodes.length) fit();
  if (answer.text !== state.text) return;
  showFault(answer.error?.line);
  if (answer.error?.line && !view.hasFocus) revealLine(answer.error.line);
}

export function forgetAnswers() {
  whole = quick = adopted = null;
  update({ shown: {} });
}

const judge = follower(async ({ text }) => {
  for (const question of ["stability", "design"]) {
    if (text !== state.text) return void judge({ text: state.text, again: performance.now() });
    const failed = (error) => ({
      state: "warning",
      short: "not checked",
      sentences: [error.message],
      reason: error.message,
    });
    update({ [question]: { ...(await ask(question, { text }).catch(failed)), text } });
  }
});

const showSlow = follower(async (wish) => {
  const found = await ask("show_slow", wish).then(
    (scene) => ({ scene }),
    (error) => ({ remark: error.message }),
  );
  update({ slow: { ...wish, ...found } });
});

const probe = follower(async (wish) => {
  update({ probe: { ...wish, lines: await ask("probe", wish).catch(() => []) } });
});

const reveal = follower(async ([table, name]) => {
  const { text } = state,
    line = table && (await ask("locate", { text, table, name }).catch(() => null));
  if (line && text === state.text && !view.hasFocus) revealLine(line);
});

export const isSolved = () => isCurrent(state.shown) && !state.shown.error && Boolean(state.shown.scene);

// The scene to draw, and whether it belongs to the text and the choices as they are now.
export function sceneNow() {
  const { shown, slow, picture } = state;
  const hasText = shown.text === state.text;
  if (shown.error)
    return { scene: shown.scene ?? shown.oldScene, swing: shown.swing, isStale: !shown.scene || !hasText };
  if (SLOW_PICTURES.includes(picture) && shown.scene) {
    const fits =
      isCurrent(slow) && slow.picture === picture && slow.loading === state.loading && slow.mode === state.mode;
    return { scene: (fits && slow.scene) || shown.scene, remark: fits ? slow.remark : "", isStale: !fits };
  }
  const isLeftOver = Boolean(shown.trial?.length) && !state.trial;
  const isStale = !hasText || !isAsked(shown) || isLeftOver;
  if (!shown.trial || isStale) return { scene: shown.scene, remark: shown.remark, isStale };
  const remark = `Preview${shown.caveat ? `: ${shown.caveat}` : ""}. ${state.trial ? "Let go to solve it all." : "Solving it all…"}`;
  return { scene: shown.scene, remark: `${remark} ${shown.note}`, isPreview: true };
}

export function followText() {
  let timer, timed;
  onChange(() => {
    if (state.starting) return;
    const { text, picture, loading, mode, trial, pointer, offline } = state,
      pt = lengthOfPoint();
    show({ text, picture, loading, pt, offline });
    const isAwaited = whole?.isSlow && whole.basis && whole.text !== text && isAsked(whole);
    if (!trial && quick?.trial.length) quick = null;
    const asked = whole && { text, picture: whole.picture, loading: whole.asked, pt, steps: trial ?? [] };
    preview((trial || isAwaited) && asked);
    adoptBest();
    if (!trial) reveal(state.selection.length === 1 ? state.selection[0] : []);
    const isReady = isSolved();
    showSlow(isReady && SLOW_PICTURES.includes(picture) ? { text, picture, loading, mode, pt } : null);
    const canProbe = isReady && pointer?.member && state.shown.loading && state.tool === "select";
    probe(canProbe ? { text, loading: state.shown.loading, member: pointer.member, x: pointer.x } : null);
    const toJudge = isReady ? text : null;
    if (toJudge === timed) return;
    timed = toJudge;
    clearTimeout(timer);
    if (isReady) timer = setTimeout(() => judge({ text }), PAUSE);
  });
}
