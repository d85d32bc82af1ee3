// What may spoil a trial while its stimulus is shown.

import { isFullscreen, isInView } from "./device.js";
import { byId } from "./dom.js";

/** Two frames missed at 60 Hz. */
const LONGEST_FRAME_MS = 42;

/**
 * Collects quality flags from now on.
 * @param {{ fullscreen: boolean }} rules
 * @param {AbortSignal} signal
 * @returns {() => string[]} gives the flags so far
 */
export function watchConditions(rules, signal) {
  /** @type {Set<string>} */
  const flags = new Set();
  const checkFullscreen = () => rules.fullscreen && !isFullscreen() && flags.add("fullscreen");
  const checkView = () => isInView(byId("stage")) || flags.add("resized");
  checkFullscreen();
  checkView();
  document.addEventListener("fullscreenchange", checkFullscreen, { signal });
  document.addEventListener("visibilitychange", () => flags.add("hidden"), { signal });
  addEventListener("blur", () => flags.add("hidden"), { signal });
  addEventListener("scroll", checkView, { signal });
  addEventListener("resize", () => flags.add("resized"), { signal });
  visualViewport?.addEventListener("resize", () => flags.add("resized"), { signal });
  let last = performance.now();
  const checkFrame = () => performance.now() - last > LONGEST_FRAME_MS && flags.add("dropped_frames");
  const tick = () => {
    if (signal.aborted) return;
    checkFrame();
    last = performance.now();
    requestAnimationFrame(tick);
  };
  requestAnimationFrame(tick);
  return () => {
    // After a stall the browser delivers the press before the next frame.
    checkFrame();
    return [...flags];
  };
}
