// Gap, fixation, exposure and mask. A screen changes only from frame to frame, so each lasts a whole number of frames.

import { byId, frame, framePeriod } from "./dom.js";

/** @typedef {import("./stage.js").Trial} Trial */

let period = 1000 / 60;

/** Before each block, since the window may have moved to another screen. */
export async function measure() {
  period = await framePeriod();
}

/** @type {(ms: number) => number} the whole frames that are nearest, in ms */
const rounded = (ms) => Math.max(1, Math.round(ms / period)) * period;

/** @returns {Promise<number>} the next frame's time; if the page was busy past it, that of the frame that it can still make */
async function nextFrame() {
  const time = await frame();
  return time + Math.max(0, Math.floor((performance.now() - time) / period)) * period;
}

/**
 * Settles at the start of the frame in which a phase must end. Going by the frames' times, a dropped one is made up for.
 * @param {number} ms
 * @param {number} [since] the time of the phase's first frame
 * @returns {Promise<number>} the time of the first frame after it
 */
export async function hold(ms, since) {
  const end = (since ?? (await nextFrame())) + rounded(ms) - period / 2;
  for (;;) {
    const time = await nextFrame();
    if (time >= end) return time;
  }
}

/**
 * @param {Trial} trial
 * @param {AbortSignal} signal
 * @returns {Promise<number>} the time of the frame in which the stimulus is due, at its start
 */
export async function fixate({ fixation }, signal) {
  const time = await nextFrame();
  if (!fixation || signal.aborted) return time;
  byId("stage").className = "fixation";
  return hold(fixation, time);
}

/**
 * Ends the stimulus and then its mask when they are due.
 * @param {import("./stage.js").Plan} plan
 * @param {Trial} trial
 * @param {number} onset the time of the stimulus's first frame
 * @param {AbortSignal} signal
 * @returns {(rt: number) => { shown_ms?: number, missed?: boolean }} call it with the answer
 */
export function expose(plan, { exposure, mask }, onset, signal) {
  if (!exposure) return () => ({});
  /** @type {number | undefined} */
  let shown;
  let answered = false;
  /** @param {string} state */
  const become = (state) => answered || signal.aborted || (byId("stage").className = `showing ${state}`);
  void hold(exposure, onset).then(async (offset) => {
    shown = offset - onset;
    become(plan.mask ? "masked" : "gone");
    if (mask) await hold(mask, offset).then(() => become("gone"));
  });
  return (rt) => {
    become("gone");
    answered = true;
    // An answer may end the exposure early, which is no fault.
    const late = (shown ?? rt) - rounded(exposure) > period / 2;
    return { shown_ms: Number((shown ?? rt).toFixed(1)), missed: late || rounded(exposure) - exposure > period * 0.55 };
  };
}
