// Takes one tool through its trials with input at known times, and compares what it recorded with the truth.
// @ts-check

import { setTimeout as sleep } from "node:timers/promises";
import { CATEGORIES, onsets } from "./truth.js";

/**
 * @import { Browser, CDPSession, Page } from "playwright-core"
 * @typedef {{ x: number, y: number }} Spot
 * @typedef {{ after: (ending: () => unknown) => unknown }} Owner cleans up at the end
 *
 * @typedef {object} Tool
 * @property {string} name
 * @property {(page: Page) => Promise<void>} open
 * @property {(page: Page) => Promise<Spot>} startButton
 * @property {(page: Page) => Promise<Spot>} answer
 * @property {(page: Page) => Promise<number[]>} times as the tool recorded them
 */

export const TRIALS = 36;
/** A trace holds only so many screenshots. */
const TRIALS_IN_TRACE = 12;

/** Runs in the page: blocks the main thread for 0 to 50 ms, frees it for 0 to 50 ms, and so on. */
function blockInTurns() {
  const block = () => {
    for (const end = performance.now() + 50 * Math.random(); performance.now() < end; );
    setTimeout(block, 50 * Math.random());
  };
  block();
}

/** Milliseconds on the system's monotonic clock, which Chromium's traces use too. */
const monotonic = () => Number(process.hrtime.bigint()) / 1e6;
const EPOCH = performance.timeOrigin + performance.now() - monotonic();

/**
 * Clicks, and gives the time. The events carry it as those of an operating system do.
 * The button is released at once, so a tool that waits for the release loses nothing by that.
 * @param {CDPSession} input
 * @param {Spot} spot
 * @returns {Promise<number>}
 */
async function click(input, { x, y }) {
  const time = monotonic();
  const timestamp = (EPOCH + time) / 1000;
  /** @param {"mousePressed" | "mouseReleased"} type */
  const send = (type) => input.send("Input.dispatchMouseEvent", { type, x, y, button: "left", clickCount: 1, timestamp });
  await Promise.all([send("mousePressed"), send("mouseReleased")]);
  return time;
}

/**
 * @param {Browser} browser
 * @param {Tool} tool
 * @param {boolean} blocked
 * @returns {Promise<number[]>} for each trial, the recorded response time minus the true one
 */
export async function measure(browser, tool, blocked) {
  const context = await browser.newContext({ viewport: { width: 1280, height: 720 } });
  const page = await context.newPage();
  const input = await context.newCDPSession(page);
  await tool.open(page);
  if (!(await page.evaluate(() => crossOriginIsolated))) throw new Error(`${tool.name} lacks the finer timer`);
  if (blocked) await page.evaluate(blockInTurns);
  /** @type {(spot: Spot, pause: number) => Promise<number>} */
  const pointAndClick = async (spot, pause) => {
    await page.mouse.move(spot.x, spot.y);
    // A random part keeps the click out of step with frames.
    await sleep(pause + 50 * Math.random());
    return click(input, spot);
  };

  /** @type {number[]} */
  const truth = [];
  while (truth.length < TRIALS) {
    await browser.startTracing(page, { categories: CATEGORIES });
    const trials = [];
    while (trials.length < TRIALS_IN_TRACE) {
      const started = await pointAndClick(await tool.startButton(page), 100);
      await sleep(200);
      trials.push({ started, pressed: await pointAndClick(await tool.answer(page), 100) });
    }
    const shown = await onsets(browser, JSON.parse(String(await browser.stopTracing())).traceEvents, trials);
    truth.push(...trials.map(({ pressed }, index) => pressed - shown[index]));
  }
  const recorded = await tool.times(page);
  await context.close();
  if (recorded.length !== TRIALS) throw new Error(`${tool.name} recorded ${recorded.length} of ${TRIALS} trials`);
  return recorded.map((time, index) => time - truth[index]);
}
