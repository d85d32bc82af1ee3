// Plays the trials in the order that the server dealt, with a rest before each block.

import { announce, byId, home, sleep } from "./dom.js";
import { measurePeriod } from "./frames.js";
import { load, request, visit } from "./network.js";
import { flush, waiting, watchAnswers } from "./outbox.js";
import { remark } from "./stage.js";
import { READING_MS, play, practise } from "./trial.js";

/** Trials that start by themselves stop after so many time-outs in a row. */
const MOST_MISSED = 3;

/**
 * @typedef {import("./stage.js").Plan} Plan
 * @typedef {import("./trial.js").Player} Player
 */

/** @param {string[]} ids the sections to show */
function showOnly(...ids) {
  for (const id of ["opening", "loading", "rest", "task", "finishing"]) byId(id).hidden = !ids.includes(id);
}

/**
 * Loads every drawing and their font, so that no request lies between Start and the picture.
 * @param {Plan} plan
 * @returns {Promise<string[] | undefined>} nothing if the run has gone
 */
async function loadDrawings(plan) {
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
 * @param {Plan} plan
 * @returns {Promise<Player | undefined>} nothing if the run has gone
 */
async function equip(plan) {
  // A staircase's later trials are not known yet.
  /** @type {(name: string, needed: unknown) => unknown} */
  const loadIf = (name, needed) => (needed || (plan.most && name !== "follow-up") ? load(name) : undefined);
  const [drawings, way, pictures, phases, followUp] = await Promise.all([
    plan.drawn ? loadDrawings(plan) : [],
    load(plan.way),
    loadIf("pictures", plan.mask || plan.trials.some((trial) => trial.file)),
    loadIf("phases", plan.trials.some((trial) => trial.gap || trial.fixation || trial.exposure)),
    loadIf("follow-up", document.getElementById("follow-up")),
  ]);
  return drawings && /** @type {Player} */ ({ plan, drawings, way, pictures, phases, followUp });
}

/**
 * Asks for the next trial of a staircase, which the server deals once it has the last answer.
 * @param {Plan} plan
 * @returns {Promise<Plan>}
 */
async function extend(plan) {
  byId("stage").classList.add("loading");
  await flush();
  const reply = await request(`${home()}/plan`, { headers: { "orbital-code": plan.code } });
  /** @type {Plan | null} */
  const next = reply.ok ? JSON.parse(reply.text) : null;
  return next && next.first === plan.first && !next.practice ? next : { ...plan, most: null };
}

/**
 * @param {Plan} plan
 * @param {import("./stage.js").Trial} trial the block's next trial
 * @param {"first" | "next" | "paused"} why
 * @param {AbortSignal} signal
 * @returns {Promise<unknown>}
 */
function rest(plan, trial, why, signal) {
  showOnly("rest", why === "first" ? "opening" : "");
  remark("");
  byId("rest-note").hidden = why !== "next";
  byId("rest-title").textContent = why === "paused" ? plan.strings.block_paused : trial.block;
  // Practice tells the first task even where others follow.
  const common = (plan.practice && plan.drawn) || plan.trials.every((other) => other.block !== trial.block || other.prompt === trial.prompt);
  byId("rest-prompt").textContent = common ? trial.prompt : "";
  const keys = document.getElementById("rest-keys");
  if (keys) keys.innerHTML = plan.views[trial.view];
  for (const control of keys?.querySelectorAll("input, button, .field-error") ?? []) control.remove();
  // Later, because the press that gave the last answer has yet to take the focus.
  if (why !== "first") setTimeout(announce, 0, byId("rest-title"));
  return new Promise((resolve) => byId("go-on").addEventListener("click", resolve, { signal }));
}

/**
 * @param {Plan} plan
 * @param {number} index of the trial on this page, from 0
 */
function showTask({ strings, trials, most }, index) {
  showOnly("task");
  byId("prompt").textContent = trials[index].prompt;
  byId("prompt").hidden = !trials[index].prompt;
  byId("count").textContent = strings.task_count.replace("{trial}", String(index + 1)).replace("{trials}", String(trials.length));
  Object.assign(byId("done"), { max: most ?? trials.length, value: index });
}

/** @param {AbortSignal} signal ends with the page */
export async function runBlocks(signal) {
  /** @type {Plan} */
  const opening = JSON.parse(byId("opening").dataset.plan ?? "");
  // After an upgrade of the server, its script and this one may not fit together.
  if (!import.meta.url.includes(opening.assets)) return location.reload();
  // Read before the outbox is sent: these were answered but had not reached the server.
  const answered = new Set(opening.practice ? [] : waiting());
  let current = new AbortController();
  let number = opening.done + 1;
  signal.addEventListener("abort", () => current.abort());
  watchAnswers((first, last) => {
    if (opening.practice) return;
    for (let trial = first; trial <= last; trial++) answered.add(trial);
    if (answered.has(number)) current.abort();
  }, signal);

  const player = await equip(opening);
  if (signal.aborted) return;
  if (!player) return visit(home());
  let block = "";
  let missed = 0;
  for (; !signal.aborted; number++) {
    if (answered.has(number)) continue;
    const index = number - opening.first - 1;
    if (index >= player.plan.trials.length && player.plan.most) player.plan = await extend(player.plan);
    const { plan } = player;
    const trial = plan.trials[index];
    if (!trial || signal.aborted) break;
    if (number <= plan.done) continue;
    player.pictures?.fetchAhead(plan, index, signal);
    current = new AbortController();
    const own = current.signal;
    const overtaken = new Promise((resolve) => own.addEventListener("abort", resolve));
    const away = trial.fixation && missed >= MOST_MISSED;
    if (trial.block !== block || away) {
      // The window may have moved to another screen.
      const measured = measurePeriod();
      await Promise.race([Promise.all([rest(plan, trial, away ? "paused" : block ? "next" : "first", own), player.phases && measured]), overtaken]);
      missed = 0;
    }
    if (own.aborted) continue;
    block = trial.block;
    showTask(plan, index);
    // Time to read that the last trial ran out.
    if (missed && trial.fixation) await sleep(READING_MS);
    missed = (await Promise.race([(plan.practice ? practise : play)(player, trial, number, own), overtaken])) ? 0 : missed + 1;
    current.abort();
  }
  if (signal.aborted) return;
  showOnly("finishing");
  announce(byId("finishing"));
  await flush();
  // After a refusal the server may lack earlier trials, which the next page asks for.
  // A page that has shown none stays, or it would load itself for ever.
  if (!signal.aborted && (block || !waiting().length)) await visit(home());
}
