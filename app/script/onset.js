// Shows the stimulus, and finds the moment at which it reached the screen.

import { byId } from "./dom.js";
import { frame, hold, period } from "./frames.js";

const REPORTS = PerformanceObserver.supportedEntryTypes.includes("element");
/** Firefox reports no frame, but its compositor keeps to a timetable however busy the page is. */
export const SCHEDULES = !REPORTS && navigator.userAgent.includes("Firefox/");
/** Time for the timetable to reach the compositor. */
const NOTICE_MS = 40;
/** By then the page itself shows what the timetable ended with. */
const OVERLAP_MS = 500;

/**
 * @typedef {() => { time: number, method: string }} Onset as far as it is known, on the clock of `performance.now()`
 * @typedef {[id: string, from: number, to: number]} Span when an element is seen, in ms from the onset
 */

/** @returns {number} how long before its first frame a stimulus must be revealed */
export const notice = () => (SCHEDULES ? period * (1 + Math.ceil(NOTICE_MS / period)) : 0);

/**
 * Gives the compositor the timetable, for a stimulus that is to come shortly.
 * @param {Span[]} spans
 * @returns {Promise<number>} the time of its first frame
 */
async function schedule(spans) {
  // Only a frame that follows another is in step with the screen.
  const now = await frame();
  const wait = period * Math.ceil((performance.now() - now + NOTICE_MS) / period);
  for (const [id, ...ends] of spans) {
    // Between two frames, so that rounding decides nothing.
    const changes = [0, ...ends.filter(isFinite).map((ms) => wait + ms - period / 2)];
    const duration = Math.max(...changes) + OVERLAP_MS;
    const steps = changes.map((ms, index) => ({ offset: ms / duration, opacity: index % 2 || 0.001, easing: "step-end" }));
    byId(id).animate([...steps, { ...steps.at(-1), offset: 1 }], duration).startTime = now;
  }
  // Redrawing the page in that frame could hold the compositor up. So it is done now, unless a fixation cross must stay.
  if (byId("stage").matches(".fixation")) await hold(wait, now);
  return now + wait;
}

/** Ends what is left of a timetable. */
export function unschedule() {
  for (const part of document.querySelectorAll("#stimulus, #mask")) for (const animation of part.getAnimations()) animation.cancel();
}

/**
 * @param {AbortSignal} signal
 * @returns {() => number | undefined} when the present frame reached the screen, once the browser has reported it
 */
export function watchFrame(signal) {
  if (!REPORTS) return () => undefined;
  // Only text and images are reported, so an unseen dot appears in the frame.
  const dot = Object.assign(document.createElement("span"), { className: "dot", textContent: "." });
  dot.setAttribute("elementtiming", "frame");
  byId("stage").append(dot);
  /** @type {number | undefined} */
  let time;
  /** @param {(PerformanceEntry & { element?: Element })[]} entries */
  const read = (entries) => (time ??= entries.find((entry) => entry.element === dot)?.startTime);
  const observer = new PerformanceObserver((list) => read(list.getEntries()));
  observer.observe({ type: "element" });
  signal.addEventListener("abort", () => {
    observer.disconnect();
    dot.remove();
  });
  return () => read(observer.takeRecords());
}

/**
 * Call it at the start of a frame.
 * @param {number} time that frame's
 * @param {Span[]} spans
 * @param {AbortSignal} signal ends with the trial
 * @returns {Promise<{ first: number, onset: Onset }>} `first` is the time of the stimulus's first frame
 */
export async function reveal(time, spans, signal) {
  signal.addEventListener("abort", unschedule);
  const first = SCHEDULES ? await schedule(spans) : time;
  if (signal.aborted) unschedule();
  else byId("stage").className = "showing";
  const presented = watchFrame(signal);
  // A frame reaches the screen when the next one begins, and without a timetable that waits for the drawing.
  let predicted = first + period;
  if (!SCHEDULES) void frame().then((next) => (predicted = Math.max(predicted, next)));
  const onset = () => {
    const time = presented();
    return time ? { time, method: "reported" } : { time: predicted, method: "predicted" };
  };
  return { first, onset };
}
