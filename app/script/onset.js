// Shows the stimulus, and finds the moment at which it reached the screen.

import { byId, frame } from "./dom.js";

/**
 * Shows the stimulus with the next frame. Drawing takes a frame or two, and longer for more labels.
 * A browser with Element Timing reports when it presented the result; in others the onset is the start of drawing.
 * @param {AbortSignal} signal ends with the trial
 * @returns {Promise<() => number>} the onset as far as it is known, on the clock of `performance.now()`
 */
export async function reveal(signal) {
  const letter = byId("stimulus").querySelector("text");
  letter?.setAttribute("elementtiming", "stimulus");
  await frame();
  // The frame's own timestamp is stale when the main thread was busy, so read the clock.
  let onset = performance.now();
  if (signal.aborted) return () => onset;
  byId("stage").className = "showing";

  /** @param {(PerformanceEntry & { element?: Element })[]} entries */
  const correct = (entries) => {
    onset = entries.find((entry) => entry.element === letter)?.startTime || onset;
  };
  const observer = new PerformanceObserver((list) => correct(list.getEntries()));
  if (PerformanceObserver.supportedEntryTypes.includes("element")) observer.observe({ type: "element" });
  signal.addEventListener("abort", () => observer.disconnect());
  return () => {
    correct(observer.takeRecords());
    return onset;
  };
}
