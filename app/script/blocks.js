// Plays the trials in the order that the server dealt, with a rest before each block.

import { enterFullscreen, isFullscreen, isInView } from "./device.js";
import { announce, byId, currentRun, home, sleep } from "./dom.js";
import { json, request, visit } from "./network.js";
import { reveal } from "./onset.js";
import * as outbox from "./outbox.js";
import { awaitAnswer, awaitStart } from "./trial.js";

const SHOWN = "orbital-shown:";
const PRAISE_MS = 600;

/**
 * @typedef {{ stimulus: number, block: string, prompt: string }} Trial
 * @typedef {"task_count" | "practice_right" | "practice_wrong" | "timed_out" | "wrong_pointer"} Key
 * @typedef {import("./trial.js").Rules & {
 *   practice: boolean, code: string, done: number, trials: Trial[],
 *   strings: Record<Key, string>, font: string, maxBatch: number }} Plan
 */

/** @param {string[]} ids the sections to show */
function showOnly(...ids) {
  for (const id of ["opening", "loading", "rest", "task", "finishing"]) byId(id).hidden = !ids.includes(id);
}

/**
 * @param {string} text empty to clear
 * @param {string} tone
 */
function remark(text, tone = "") {
  Object.assign(byId("remark"), { textContent: text, hidden: !text, className: `notice ${tone}` });
}

/**
 * Notes that a trial's stimulus is being shown.
 * @param {number} trial
 * @returns {boolean} whether this browser has shown it before
 */
function markShown(trial) {
  const key = SHOWN + currentRun();
  try {
    const before = Number(localStorage.getItem(key));
    localStorage.setItem(key, String(Math.max(before, trial)));
    return before >= trial;
  } catch {
    return false;
  }
}

/**
 * Loads every stimulus and the font, so that no request lies between Start and the picture.
 * @param {Plan} plan
 * @returns {Promise<string[] | undefined>} nothing if the run has gone
 */
async function preload(plan) {
  const reply = await request(`${home()}/stimuli`, { headers: { "orbital-code": plan.code } });
  if (!reply.ok) return;
  /** @type {{ font: string, stimuli: string[] }} */
  const bundle = JSON.parse(reply.text);
  // From bytes, because a font that once failed to load from its address is not tried again.
  const bytes = Uint8Array.from(atob(bundle.font), (character) => character.charCodeAt(0));
  try {
    document.fonts.add(await new FontFace(plan.font, bytes).load());
  } catch {
    // The browser forbids web fonts. The stimuli name fallbacks.
  }
  return bundle.stimuli;
}

/**
 * Keeps the prompts about fullscreen and window size true. They change only between trials.
 * @param {Plan} plan
 * @param {AbortSignal} signal
 */
function advise(plan, signal) {
  const update = () => {
    if (byId("stage").className !== "ready") return;
    byId("fullscreen").hidden = !plan.fullscreen || isFullscreen() || !document.fullscreenEnabled;
    byId("small-window").hidden = isInView(byId("stage"));
  };
  update();
  for (const type of ["resize", "scroll", "fullscreenchange"]) addEventListener(type, update, { signal });
  byId("fullscreen").querySelector("button")?.addEventListener("click", enterFullscreen, { signal });
}

/**
 * @param {Trial} trial the block's next trial
 * @param {boolean} first whether the page has just arrived
 * @param {AbortSignal} signal
 * @returns {Promise<unknown>}
 */
function rest(trial, first, signal) {
  showOnly("rest", first ? "opening" : "");
  remark("");
  byId("rest-note").hidden = first;
  byId("rest-title").textContent = trial.block;
  byId("rest-prompt").textContent = trial.prompt;
  // Later, because the press that gave the last answer has yet to take the focus.
  if (!first) setTimeout(announce, 0, byId("rest-title"));
  return new Promise((resolve) => byId("go-on").addEventListener("click", resolve, { signal }));
}

/**
 * Shows one trial until it is answered; a practice trial, until it is answered rightly.
 * @param {Plan} plan
 * @param {number} number from 1
 * @param {string} svg
 * @param {AbortSignal} signal
 */
async function play(plan, number, svg, signal) {
  const { strings, trials } = plan;
  const wrongPointer = () => remark(strings.wrong_pointer);
  showOnly("task");
  byId("prompt").textContent = trials[number - 1].prompt;
  byId("count").textContent = strings.task_count.replace("{trial}", String(number)).replace("{trials}", String(trials.length));
  Object.assign(byId("done"), { max: trials.length, value: number - 1 });
  const started = awaitStart(svg, plan, wrongPointer, signal);
  advise(plan, signal);
  const start = await started;
  remark("");
  const repeated = !plan.practice && markShown(number);
  const onset = await reveal(signal);
  if (signal.aborted) return;
  if (plan.practice) return practise(plan, number, (own) => awaitAnswer(start, onset, plan, wrongPointer, own), signal);

  const response = await awaitAnswer(start, onset, plan, wrongPointer, signal);
  if (signal.aborted) return;
  if (repeated) response.flags.push("repeated");
  if (response.pick === null) remark(strings.timed_out);
  const answer = { trial: number, ...response };
  outbox.post({ run: currentRun(), url: `${home()}/answers`, code: plan.code, batch: plan.maxBatch, answer });
}

/**
 * @param {Plan} plan
 * @param {number} trial
 * @param {(signal: AbortSignal) => Promise<import("./trial.js").Response>} attempt
 * @param {AbortSignal} signal
 */
async function practise(plan, trial, attempt, signal) {
  for (;;) {
    const own = new AbortController();
    signal.addEventListener("abort", () => own.abort());
    const { pick } = await attempt(own.signal);
    own.abort();
    const reply = await request(`${home()}/practice`, json(plan.code, { trial, pick }));
    if (!reply.ok) return visit(home());
    if (JSON.parse(reply.text).correct) break;
    for (const lit of document.querySelectorAll(".hot")) lit.classList.remove("hot");
    remark(plan.strings.practice_wrong, "error");
  }
  remark(plan.strings.practice_right, "good");
  await sleep(PRAISE_MS);
  remark("");
}

/** @param {AbortSignal} signal ends with the page */
export async function runBlocks(signal) {
  /** @type {Plan} */
  const plan = JSON.parse(byId("opening").dataset.plan ?? "");
  // Read before the outbox is sent: these were answered but had not reached the server.
  const answered = new Set(plan.practice ? [] : outbox.waiting());
  let current = new AbortController();
  let number = plan.done + 1;
  signal.addEventListener("abort", () => current.abort());
  outbox.watchAnswers((first, last) => {
    if (plan.practice) return;
    for (let trial = first; trial <= last; trial++) answered.add(trial);
    if (answered.has(number)) current.abort();
  }, signal);

  const stimuli = await preload(plan);
  if (signal.aborted) return;
  if (!stimuli) return visit(home());
  let block = "";
  for (; number <= plan.trials.length && !signal.aborted; number++) {
    if (answered.has(number)) continue;
    const trial = plan.trials[number - 1];
    current = new AbortController();
    const own = current.signal;
    const overtaken = new Promise((resolve) => own.addEventListener("abort", resolve));
    if (trial.block !== block) await Promise.race([rest(trial, !block, own), overtaken]);
    if (own.aborted) continue;
    block = trial.block;
    await Promise.race([play(plan, number, stimuli[trial.stimulus], own), overtaken]);
    current.abort();
  }
  if (signal.aborted) return;
  showOnly("finishing");
  announce(byId("finishing"));
  await outbox.flush();
  // After a refusal the server may lack earlier trials, which the next page asks for.
  // A page that has shown none stays, or it would load itself for ever.
  if (!signal.aborted && (block || !outbox.waiting().length)) await visit(home());
}

/**
 * Forgets which stimuli a run has seen, once it needs that no longer.
 * @param {string} run
 */
export function forgetShown(run) {
  try {
    localStorage.removeItem(SHOWN + run);
  } catch {
    // Nothing was stored.
  }
}
