// Keeps the pictures and the verdict in step with the text.

import { ask, follower } from "./api.js";
import { fit, lengthOfPoint } from "./camera.js";
import { isCurrent, onChange, outline, state, update } from "./state.js";
import { revealLine, showFault, view } from "./text.js";

export const SLOW_PICTURES = ["utilisation", "buckling", "vibration"];
const PAUSE = 250; // ms without an edit, after which the slow work starts

const show = follower(async ({ offline, ...wish }) => {
  let answer;
  try {
    answer = await ask("show", wish);
  } catch (error) {
    answer = { error: { message: error.message, path: [] } };
  }
  const last = state.shown;
  const shown = {
    ...answer,
    text: wish.text,
    trial: wish.steps,
    picture: wish.picture,
    asked: wish.loading,
    // A bad edit leaves the last drawing and the last lists in place.
    outline: answer.outline ?? last.outline,
    data: answer.data ?? last.data,
    loading: answer.loading ?? last.loading,
    has_more: answer.has_more ?? last.has_more,
    loadings: answer.loadings ?? last.loadings,
    parameters: answer.parameters ?? last.parameters,
    units: answer.units ?? last.units,
    oldScene: answer.error && !answer.scene ? (last.scene ?? last.oldScene) : null,
  };
  update({ shown });
  if (!answer.error)
    update({ selection: state.selection.filter(([table, name]) => Object.hasOwn(shown.data[table] ?? {}, name)) });
  if (!last.outline && outline().nodes.length) fit();
  if (wish.text !== state.text) return;
  showFault(answer.error?.line);
  if (answer.error?.line && !view.hasFocus) revealLine(answer.error.line);
});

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
  const fits = hasText && shown.picture === picture && shown.asked === state.loading;
  return { scene: shown.scene, remark: shown.remark, isStale: !fits || (Boolean(shown.trial) && !state.trial) };
}

export function followText() {
  let timer, timed;
  onChange(() => {
    if (state.starting) return;
    const { text, picture, loading, mode, trial, pointer, offline } = state,
      pt = lengthOfPoint();
    show({ text, picture, loading, pt, steps: trial, offline });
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
