// One showing of one stimulus: the Start button, the clock, the pointer and the quality flags.

import { isFullscreen, isInView, knownPointer, zoom } from "./device.js";
import { byId, frame } from "./dom.js";

/** No one follows a leader this fast, so an earlier press is the rest of the click on Start. */
const EARLIEST_ANSWER_MS = 150;
/** Until then, a press that has not left the spot of the click on Start is a double click. */
const DOUBLE_CLICK_MS = 500;
const DOUBLE_CLICK_PX = 5;
/** Two frames missed at 60 Hz. */
const LONGEST_FRAME_MS = 42;
const TRAIL_STEP_MS = 20;

/**
 * @typedef {object} Rules
 * @property {string[]} pointers
 * @property {boolean} fullscreen
 * @property {number | null} timeLimitMs
 * @property {number} maxTrail
 * @property {number} maxHovers
 *
 * @typedef {object} Response
 * @property {number | null} pick null if time ran out
 * @property {number} rt_ms
 * @property {number[]} [click]
 * @property {(number | null)[][]} hovers
 * @property {number[][]} trail
 * @property {string[]} flags
 * @property {string} [pointer_type]
 * @property {number} pixel_ratio
 * @property {number} [zoom]
 */

/** @type {(event: PointerEvent, rules: Rules) => boolean} */
const isAllowed = (event, rules) => rules.pointers.includes(knownPointer(event.pointerType) ?? "mouse");
/** @type {(event: Event) => Element | null} */
const candidateOf = ({ target }) => (target instanceof Element ? target.closest("#stimulus .pick") : null);
/** @type {(candidate: Element | null) => number | null} */
const numberOf = (candidate) => candidate && Number(candidate.getAttribute("data-pick"));

/**
 * Lays the stimulus out unseen and waits for a click on Start, which centres the pointer.
 * @param {string} svg
 * @param {Rules} rules
 * @param {() => void} wrongPointer
 * @param {AbortSignal} signal
 * @returns {Promise<MouseEvent>}
 */
export function awaitStart(svg, rules, wrongPointer, signal) {
  byId("stage").className = "ready";
  byId("stimulus").innerHTML = svg;
  byId("stage").scrollIntoView({ block: "nearest" });
  const start = byId("start");
  let allowed = false;
  return new Promise((resolve) => {
    start.addEventListener("pointerdown", (event) => (allowed = isAllowed(event, rules)), { signal });
    /** @param {MouseEvent} event */
    const click = (event) => {
      // The second half of a double click on the last answer starts nothing.
      if (event.detail > 1) return;
      if (allowed) resolve(event);
      else wrongPointer();
      allowed = false;
    };
    start.addEventListener("click", click, { signal });
  });
}

/**
 * Shows the stimulus with the next frame.
 * @returns {Promise<number>} the onset, on the clock of `performance.now()`
 */
export async function reveal() {
  await frame();
  byId("stage").className = "showing";
  // The frame's own timestamp is stale when the main thread was busy, so read the clock.
  return performance.now();
}

/**
 * Collects quality flags from now on.
 * @param {Rules} rules
 * @param {number} onset
 * @param {AbortSignal} signal
 * @returns {Set<string>}
 */
function watchConditions(rules, onset, signal) {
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
  let last = onset;
  const tick = () => {
    if (signal.aborted) return;
    const now = performance.now();
    if (now - last > LONGEST_FRAME_MS) flags.add("dropped_frames");
    last = now;
    requestAnimationFrame(tick);
  };
  requestAnimationFrame(tick);
  return flags;
}

/**
 * Follows the pointer until it goes down on a candidate, or time runs out.
 * @param {MouseEvent} start the click on Start
 * @param {number} onset
 * @param {Rules} rules
 * @param {() => void} wrongPointer
 * @param {AbortSignal} signal
 * @returns {Promise<Response>}
 */
export function awaitAnswer(start, onset, rules, wrongPointer, signal) {
  const stimulus = byId("stimulus");
  const flags = watchConditions(rules, onset, signal);
  /** @type {Response["hovers"]} */
  const hovers = [];
  /** @type {Response["trail"]} */
  let trail = [];
  let step = TRAIL_STEP_MS;
  let moved = false;
  /** @type {Element | null} */
  let hot = null;

  /** @type {(event: MouseEvent) => number} */
  const distance = (event) => Math.hypot(event.clientX - start.clientX, event.clientY - start.clientY);
  /** @type {(event: MouseEvent) => number} */
  const elapsed = (event) => Math.max(0, Math.round(event.timeStamp - onset));
  /** @type {(event: MouseEvent) => number[]} */
  const position = (event) => {
    const { left, top } = stimulus.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  };
  /** @param {MouseEvent} event */
  const extendTrail = (event) => {
    if (trail.length >= rules.maxTrail) {
      // Halve the detail rather than lose the end of a long trial.
      trail = trail.filter((_, index) => index % 2 === 0);
      step *= 2;
    }
    trail.push([elapsed(event), ...position(event).map(Math.round)]);
  };
  /** @param {PointerEvent} event */
  const move = (event) => {
    // A click's coordinates may be rounded, so a pointer within that error still rests.
    moved ||= distance(event) > 1.5;
    if (!moved) return;
    if (elapsed(event) - (trail.at(-1)?.[0] ?? 0) >= step) extendTrail(event);
    const candidate = candidateOf(event);
    if (candidate === hot) return;
    hot?.classList.remove("hot");
    hot = candidate;
    hot?.classList.add("hot");
    if (hovers.push([elapsed(event), numberOf(hot)]) > rules.maxHovers) hovers.shift();
  };
  extendTrail(start);
  addEventListener("pointermove", move, { signal });
  stimulus.addEventListener("contextmenu", (event) => event.preventDefault(), { signal });

  return new Promise((resolve) => {
    /** @type {(answer: Pick<Response, "pick" | "rt_ms" | "click" | "pointer_type">) => void} */
    const finish = (answer) => resolve({ ...answer, hovers, trail, flags: [...flags], pixel_ratio: devicePixelRatio, zoom: zoom() });
    /** @param {PointerEvent} event */
    const press = (event) => {
      const rt = event.timeStamp - onset;
      const pick = numberOf(candidateOf(event));
      const doubleClick = rt < DOUBLE_CLICK_MS && distance(event) < DOUBLE_CLICK_PX;
      if (pick === null || event.button !== 0 || event.ctrlKey || rt < EARLIEST_ANSWER_MS || doubleClick) return;
      if (rt > (rules.timeLimitMs ?? Infinity)) return;
      if (!isAllowed(event, rules)) return wrongPointer();
      extendTrail(event);
      const click = position(event).map((value) => Number(value.toFixed(1)));
      finish({ pick, rt_ms: Number(rt.toFixed(3)), click, pointer_type: knownPointer(event.pointerType) });
    };
    stimulus.addEventListener("pointerdown", press, { signal });
    const limit = rules.timeLimitMs;
    if (limit) setTimeout(() => finish({ pick: null, rt_ms: limit }), onset + limit - performance.now());
  });
}
