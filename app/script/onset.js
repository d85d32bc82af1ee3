// Shows the stimulus, and finds the moment at which it reached the screen.

import { byId } from "./dom.js";

/**
 * Call it at the start of a frame. Drawing takes a frame or two, and longer for a fuller picture. A browser with
 * Element Timing reports when it presented the result; in others the onset is the start of drawing.
 * @param {AbortSignal} signal ends with the trial
 * @returns {() => number} the onset as far as it is known, on the clock of `performance.now()`
 */
export function reveal(signal) {
  // The frame's own timestamp is stale when the main thread was busy, so read the clock.
  let onset = performance.now();
  // Only text and images are reported, so an unseen dot appears together with every stimulus.
  const dot = Object.assign(document.createElement("span"), { className: "dot", textContent: "." });
  dot.setAttribute("elementtiming", "stimulus");
  byId("stimulus").append(dot);
  byId("stage").className = "showing";

  /** @param {(PerformanceEntry & { element?: Element })[]} entries */
  const correct = (entries) => {
    onset = entries.find((entry) => entry.element === dot)?.startTime || onset;
  };
  const observer = new PerformanceObserver((list) => correct(list.getEntries()));
  if (PerformanceObserver.supportedEntryTypes.includes("element")) observer.observe({ type: "element" });
  signal.addEventListener("abort", () => observer.disconnect());
  return () => {
    correct(observer.takeRecords());
    return onset;
  };
}
