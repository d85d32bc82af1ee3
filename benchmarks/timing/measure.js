// Takes one tool through its trials, and compares what it recorded with what the probe saw.
// @ts-check

import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { find } from "../../end2end/support/webkit.js";

/**
 * @import { Tab } from "./engines.js"
 * @typedef {{ x: number, y: number }} Spot
 * @typedef {{ after: (ending: () => unknown) => unknown }} Owner cleans up at the end
 * @typedef {(request: object) => Promise<{ rt: number, exposure: number | null }>} Probe
 * @typedef {{ rt: number, shown?: number, flagged?: boolean }} Recorded
 *
 * @typedef {object} Task one tool with one kind of stimulus
 * @property {(tab: Tab) => Promise<void>} open
 * @property {(tab: Tab, trial: number) => Promise<{ start: Spot, centre: Spot, answer?: Spot }>} ready waits for Start
 * @property {(tab: Tab) => Promise<Recorded[]>} recorded
 * @property {boolean} [flashed] shown for 100 ms, and answered by a key
 */

export const TRIALS = Number(process.env.TRIALS ?? 48);
export const EXPOSURE_MS = 100;
const RING_PX = 235;

/**
 * @param {Owner} owner
 * @param {{ env: NodeJS.ProcessEnv, pixels: string }} display
 * @returns {Probe}
 */
export function startProbe(owner, { env, pixels }) {
  const probe = spawn("python3", [`${import.meta.dirname}/probe.py`, pixels], { env, stdio: ["pipe", "pipe", "inherit"] });
  owner.after(() => probe.kill());
  const lines = createInterface(probe.stdout)[Symbol.asyncIterator]();
  return async (request) => {
    probe.stdin.write(`${JSON.stringify(request)}\n`);
    return JSON.parse((await lines.next()).value);
  };
}

/** Runs in the page: blocks the main thread for 0 to 50 ms, frees it for 0 to 50 ms, and so on. */
function blockInTurns() {
  const block = () => {
    for (const end = performance.now() + 50 * Math.random(); performance.now() < end; );
    setTimeout(block, 50 * Math.random());
  };
  block();
}

/**
 * @param {Tab} tab
 * @param {Probe} probe
 * @returns {Promise<(spot: Spot) => number[]>} from the page's coordinates to the screen's
 */
async function locateWindow(tab, probe) {
  await tab.evaluate(() => addEventListener("mousemove", ({ clientX, clientY }) => (document.body.dataset.at = `[${clientX},${clientY}]`), { once: true }));
  const at = 300 + Math.floor(100 * Math.random());
  await probe({ move: [at, at] });
  await find(tab, "body[data-at]");
  const seen = JSON.parse(await tab.evaluate(() => document.body.dataset.at));
  return ({ x, y }) => [Math.round(x + at - seen[0]), Math.round(y + at - seen[1])];
}

/**
 * @param {Tab} tab
 * @param {Probe} probe
 * @param {Task} task
 * @param {boolean} busy
 * @returns {Promise<(Recorded & { error: number, exposure: number | null })[]>} the error is the recorded time minus the true one
 */
export async function measure(tab, probe, task, busy) {
  await task.open(tab);
  if (!(await tab.evaluate(() => crossOriginIsolated))) throw new Error("the page lacks the finer timer");
  const onScreen = await locateWindow(tab, probe);
  if (busy) await tab.evaluate(blockInTurns);
  /** @type {Awaited<ReturnType<Probe>>[]} */
  const truth = [];
  while (truth.length < TRIALS) {
    const { start, centre, answer } = await task.ready(tab, truth.length);
    const angles = Array.from({ length: 15 }, (_, index) => (index * 2 * Math.PI) / 15);
    const spots = angles.map((angle) => onScreen({ x: centre.x + RING_PX * Math.cos(angle), y: centre.y + RING_PX * Math.sin(angle) }));
    // Two quick clicks on one spot would be a double click.
    const beside = { ...start, x: start.x + (truth.length % 2 ? 12 : -12) };
    truth.push(await probe({ spots, start: onScreen(beside), flashed: task.flashed ?? false, ...(answer ? { answer: onScreen(answer) } : { key: "f" }) }));
  }
  const recorded = await task.recorded(tab);
  if (recorded.length !== TRIALS) throw new Error(`${recorded.length} of ${TRIALS} trials were recorded`);
  return recorded.map((own, index) => ({ ...own, error: own.rt - truth[index].rt, exposure: truth[index].exposure }));
}
