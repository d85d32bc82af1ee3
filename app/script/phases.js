// Gap, fixation, exposure and mask. A screen changes only from frame to frame, so each lasts a whole number of frames.

import { byId } from "./dom.js";
import { frame, hold, inFrames, nextFrame, period } from "./frames.js";
import { SCHEDULES, notice, watchFrame } from "./onset.js";

/** @typedef {import("./stage.js").Trial} Trial */

/**
 * @param {Trial} trial
 * @param {AbortSignal} signal
 * @returns {Promise<number>} the time of the frame in which the stimulus is to be revealed, at its start
 */
export async function fixate({ fixation }, signal) {
  // After a pause, the first frame comes out of step with the screen.
  const time = await frame().then(nextFrame);
  if (!fixation || signal.aborted) return time;
  byId("stage").className = "fixation";
  return hold(fixation - notice(), time);
}

/**
 * @param {import("./stage.js").Plan} plan
 * @param {Trial} trial
 * @returns {import("./onset.js").Span[] | undefined} nothing if the stimulus stays
 */
export function spans(plan, { exposure, mask }) {
  if (!exposure) return;
  const end = inFrames(exposure);
  /** @type {import("./onset.js").Span[]} */
  const both = [["stimulus", 0, end], ["mask", end, mask ? end + inFrames(mask) : Infinity]];
  return both.slice(0, plan.mask ? 2 : 1);
}

/**
 * Ends the stimulus and then its mask when they are due.
 * @param {import("./stage.js").Plan} plan
 * @param {Trial} trial
 * @param {{ first: number, onset: import("./onset.js").Onset }} revealed
 * @param {AbortSignal} signal
 * @returns {(rt: number) => { shown_ms?: number, missed?: boolean }} call it with the answer
 */
export function expose(plan, { exposure, mask }, { first, onset }, signal) {
  if (!exposure) return () => ({});
  const planned = inFrames(exposure);
  /** @type {(() => number) | undefined} */
  let length;
  let answered = false;
  /** @param {string} state */
  const become = (state) => answered || signal.aborted || (byId("stage").className = `showing ${state}`);
  void hold(exposure, first).then(async (offset) => {
    if (answered || signal.aborted) return;
    become(plan.mask ? "masked" : "gone");
    const presented = watchFrame(signal);
    // A first frame that may have come late shortens the exposure by as much.
    const began = () => (onset().method === "predicted" ? onset().time - period : first);
    length = () => (presented() ?? NaN) - onset().time || offset - began();
    if (mask) await hold(mask, offset).then(() => become("gone"));
  });
  return (rt) => {
    become("gone");
    answered = true;
    // A timetable has ended it on time, even if the page is late.
    const shown = Math.min(rt, SCHEDULES ? planned : (length?.() ?? rt));
    // An answer may end the exposure early, which is no fault.
    const off = shown < rt ? Math.abs(shown - planned) : shown - planned;
    return { shown_ms: Number(shown.toFixed(1)), missed: off > period / 2 || planned - exposure > period * 0.55 };
  };
}
