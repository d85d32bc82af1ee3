// Answers wait here, in localStorage, until the server says that it holds them.

import { currentRun, stored } from "./dom.js";
import { json, request } from "./network.js";

const PREFIX = "orbital-answer:";

/**
 * @typedef {object} Letter
 * @property {string} run
 * @property {string} url
 * @property {string} code
 * @property {number} batch how many answers the server takes at once
 * @property {{ trial: number }} answer
 */

/**
 * This tab's own letters, which stay safe while it is open even if storage is full.
 * @type {Map<string, Letter>}
 */
const own = new Map();
/** @type {Set<string>} runs that the server refused; their letters are kept for the next answer or page */
const refused = new Set();
/** @type {Promise<void> | undefined} */
let sending;
let failing = false;

/** @type {(run: string, trial: number) => string} */
const keyOf = (run, trial) => `${PREFIX}${run}:${trial}`;

/** @returns {Letter[]} those of every tab and run, by trial */
function letters() {
  const all = new Map(own);
  try {
    for (const key of Object.keys(localStorage)) {
      if (key.startsWith(PREFIX)) all.set(key, JSON.parse(localStorage.getItem(key) ?? ""));
    }
  } catch {
    // Storage is blocked; this tab's letters are still at hand.
  }
  return [...all.values()].sort((a, b) => a.answer.trial - b.answer.trial);
}

/** @returns {number[]} the current run's unsent trials */
export const waiting = () => letters().flatMap((letter) => (letter.run === currentRun() ? letter.answer.trial : []));

/** @param {Letter} letter */
export function post(letter) {
  if (waiting().includes(letter.answer.trial)) return;
  const key = keyOf(letter.run, letter.answer.trial);
  own.set(key, letter);
  // This may be the answer that the server missed, as after it was restored from a backup.
  refused.delete(letter.run);
  stored(key, JSON.stringify(letter));
  void flush();
}

/** @param {Letter} letter */
function discard({ run, answer }) {
  own.delete(keyOf(run, answer.trial));
  stored(keyOf(run, answer.trial), null);
}

/** @returns {Promise<void>} settles when nothing is left that the server would take */
export function flush() {
  showStatus();
  sending ??= deliver().finally(() => (sending = undefined));
  return sending;
}

async function deliver() {
  for (;;) {
    const open = letters().filter((letter) => !refused.has(letter.run));
    const first = open.find((letter) => letter.run === currentRun()) ?? open[0];
    if (!first) return;
    const batch = open
      .filter((letter) => letter.run === first.run)
      .filter((letter, index) => index < first.batch && letter.answer.trial === first.answer.trial + index);
    const reply = await request(first.url, json(first.code, { answers: batch.map((letter) => letter.answer) }), (now) => {
      failing = now;
      showStatus();
    });
    // An unknown run may also be a server on the wrong data folder, so only withdrawing gives answers up.
    const unknown = reply.status === 410;
    if (reply.ok || (unknown && document.body.dataset.page === "withdrawn")) batch.forEach(discard);
    else refused.add(first.run);
    showStatus();
    if (first.run !== currentRun()) continue;
    if (reply.ok) dispatchEvent(new CustomEvent("answered", { detail: JSON.parse(reply.text).saved }));
    if (unknown) dispatchEvent(new Event("runerased"));
  }
}

function showStatus() {
  const status = document.getElementById("saved");
  if (!status) return;
  const count = waiting().length;
  const state = !count ? "saved" : refused.has(currentRun()) ? "refused" : failing ? "unsaved" : "saving";
  const text = (status.dataset[state] ?? "").replace("{count}", String(count));
  status.className = state;
  if (status.textContent !== text) status.textContent = text;
}

/**
 * Calls back with trials that the server or another tab holds an answer to.
 * @param {(first: number, last: number) => void} answered
 * @param {AbortSignal} signal
 */
export function watchAnswers(answered, signal) {
  const prefix = `${PREFIX}${currentRun()}:`;
  /** @param {StorageEvent} event */
  const inOtherTab = ({ key }) => {
    if (!key?.startsWith(prefix)) return;
    const trial = Number(key.slice(prefix.length));
    answered(trial, trial);
    // The other tab may be closed before it has sent the answer.
    void flush();
  };
  addEventListener("storage", inOtherTab, { signal });
  addEventListener("answered", (event) => answered(1, /** @type {CustomEvent<number>} */ (event).detail), { signal });
}

addEventListener("pageswapped", () => refused.clear());
addEventListener("beforeunload", (event) => {
  if (failing && waiting().length) event.preventDefault();
});
