// One trial, from laying it out to its answer in the outbox; or one practice trial, until it is solved.

import { enterFullscreen, isFullscreen, isInView } from "./device.js";
import { byId, currentRun, home, sleep, stored } from "./dom.js";
import { frame, hold, nextFrame } from "./frames.js";
import { json, request, visit } from "./network.js";
import { reveal, unschedule } from "./onset.js";
import { post } from "./outbox.js";
import { awaitAnswer, awaitStart } from "./response.js";
import { isRescaled, layOut, letter, remark } from "./stage.js";

const SHOWN = "orbital-shown:";
const HALF_DONE = "orbital-half-done:";
const PRAISE_MS = 600;
export const READING_MS = 1_500;

/**
 * @typedef {import("./stage.js").Trial} Trial
 * @typedef {import("./response.js").Response} Response
 *
 * @typedef {object} Player a plan, with the parts of the script and the stimuli that it needs
 * @property {import("./stage.js").Plan} plan
 * @property {import("./response.js").Way} way
 * @property {string[]} drawings
 * @property {typeof import("./pictures.js")} [pictures]
 * @property {typeof import("./phases.js")} [phases]
 * @property {typeof import("./follow-up.js")} [followUp]
 */

/** @returns {Promise<never>} what an overtaken trial waits for */
const never = () => new Promise(() => undefined);

/**
 * Keeps the prompts about fullscreen and window size true. They change only between trials.
 * @param {Player} player
 * @param {AbortSignal} signal
 */
function advise({ plan }, signal) {
  const update = () => {
    if (!byId("stage").matches(".ready, .waiting")) return;
    byId("fullscreen").hidden = !plan.fullscreen || isFullscreen() || !document.fullscreenEnabled;
    byId("small-window").hidden = isInView(byId("stage"));
  };
  update();
  for (const type of ["resize", "scroll", "fullscreenchange"]) addEventListener(type, update, { signal });
  byId("fullscreen").querySelector("button")?.addEventListener("click", enterFullscreen, { signal });
}

/**
 * Puts the stimulus in its place, unseen. On a slow line this is where the participant waits.
 * @param {Player} player
 * @param {Trial} trial
 * @param {AbortSignal} signal
 * @returns {Promise<boolean>} whether it can be shown
 */
async function prepare({ plan, drawings, pictures }, trial, signal) {
  byId("stage").className = "waiting";
  byId("response").innerHTML = plan.views[trial.view];
  const place = async () => {
    const size = layOut(plan, trial);
    if (trial.text) letter(trial);
    else if (!trial.file) byId("stimulus").innerHTML = drawings[trial.stimulus];
    return (await pictures?.place(plan, trial, size, signal)) ?? true;
  };
  const whole = await place();
  // It is drawn in the next frame, and a browser that is slow at that holds the later ones back.
  if (plan.pointed) await frame().then(frame).then(frame);
  if (signal.aborted) return never();
  addEventListener("resize", () => byId("stage").matches(".ready") && place(), { signal });
  byId("stage").scrollIntoView({ block: "nearest" });
  return whole;
}

/**
 * Goes through the phases before the stimulus, and shows it.
 * @param {Player} player
 * @param {Trial} trial
 * @param {AbortSignal} signal
 * @param {() => void} starting called once nothing but the stimulus is to come
 * @returns {Promise<() => Promise<Response>>} waits for an answer, each time that it is called
 */
async function present(player, trial, signal, starting) {
  const { plan, phases, pictures } = player;
  const gap = trial.gap && hold(trial.gap);
  const whole = await prepare(player, trial, signal);
  advise(player, signal);
  await gap;
  if (signal.aborted) return never();
  if (!trial.fixation) byId("stage").className = "ready";
  const start = trial.fixation ? undefined : await awaitStart(plan, signal);
  const resume = pictures?.pause(signal);
  starting();
  if (!trial.fixation) byId("stage").className = "waiting";
  const time = await (phases ? phases.fixate(trial, signal) : nextFrame());
  if (signal.aborted) return never();
  const revealed = await reveal(time, phases?.spans(plan, trial) ?? [["stimulus", 0, Infinity]], signal);
  if (signal.aborted) return never();
  const exposure = phases?.expose(plan, trial, revealed, signal);
  void resume?.();
  return async () => {
    const response = await awaitAnswer(player, trial, { start, onset: revealed.onset }, signal);
    unschedule();
    const { shown_ms, missed } = exposure?.(response.rt_ms) ?? {};
    if (missed || !whole) response.flags.push("exposure");
    if (trial.mm && isRescaled(plan)) response.flags.push("zoom");
    return { ...response, shown_ms };
  };
}

/**
 * @param {Player} player
 * @param {Trial} trial
 * @param {number} number from 1
 * @param {AbortSignal} signal
 * @returns {Promise<boolean>} whether it was answered in time
 */
export async function play(player, trial, number, signal) {
  const { plan, followUp } = player;
  const run = currentRun();
  /** @type {Response & { trial: number, replies?: object }} */
  let answer = JSON.parse(stored(HALF_DONE + run) ?? "{}");
  if (answer.trial === number) {
    await prepare(player, trial, signal);
  } else {
    let repeated = false;
    const attempt = await present(player, trial, signal, () => {
      remark("");
      const before = Number(stored(SHOWN + run));
      stored(SHOWN + run, String(Math.max(before, number)));
      repeated = before >= number;
    });
    answer = { trial: number, ...(await attempt()) };
    if (repeated) answer.flags.push("repeated");
  }
  const answered = answer.pick !== null;
  if (answered && followUp) {
    // A reload must not cost the answer that was given already.
    stored(HALF_DONE + run, JSON.stringify(answer));
    answer.replies = await followUp.ask(trial, signal);
  }
  post({ run, url: `${home()}/answers`, code: plan.code, batch: plan.maxBatch, answer });
  stored(HALF_DONE + run, null);
  byId("stage").className = "waiting";
  if (!answered) remark(plan.strings.timed_out);
  return answered;
}

/**
 * A stimulus that stays is tried again as it stands; one with phases is played again.
 * @param {Player} player
 * @param {Trial} trial
 * @param {number} number from 1
 * @param {AbortSignal} signal
 * @returns {Promise<boolean>}
 */
export async function practise(player, trial, number, signal) {
  const { code, strings } = player.plan;
  let attempt = await present(player, trial, signal, () => remark(""));
  for (;;) {
    const { pick } = await attempt();
    // By this number the server knows a request that it has had before.
    const reply = await request(`${home()}/practice`, json(code, { trial: number, pick, attempt: Math.floor(Math.random() * 2 ** 31) }));
    /** @type {{ correct: boolean, open?: boolean, hint?: string, outlined?: number[], over?: boolean }} */
    const { correct, open, hint = "", outlined = [], over } = reply.ok ? JSON.parse(reply.text) : { over: true };
    if (over) return visit(home()).then(never);
    if (open) return true;
    if (correct) break;
    for (const pick of document.querySelectorAll("#stimulus .pick")) {
      pick.classList.remove("hot");
      pick.classList.toggle("outlined", outlined.includes(Number(pick.getAttribute("data-pick"))));
    }
    remark(`${strings.practice_wrong} ${hint}`.trim(), "error");
    if (!trial.exposure && !trial.fixation) continue;
    await sleep(READING_MS);
    if (signal.aborted) return never();
    attempt = await present(player, trial, signal, () => undefined);
  }
  remark(strings.practice_right, "good");
  await sleep(PRAISE_MS);
  remark("");
  return true;
}

/**
 * Forgets what a run has seen and half answered, once it needs that no longer.
 * @param {string} run
 */
export function forgetShown(run) {
  for (const prefix of [SHOWN, HALF_DONE]) stored(prefix + run, null);
}
