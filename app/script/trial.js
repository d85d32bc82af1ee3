// One showing of one stimulus: the Start button, the clock, the pointer and the quality flags.

import { isFullscreen, isInView, knownPointer, zoom } from "./device.js";
import { byId } from "./dom.js";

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
  /** @type {PointerEvent | undefined} */
  let press;
  return new Promise((resolve) => {
    start.addEventListener("pointerdown", (event) => (press = event), { signal });
    /** @param {MouseEvent} event */
    const click = (event) => {
      // A tap that gave the last answer ends as a click on whatever is there by then.
      if (!press && event.detail) return;
      if (press && event.detail && isAllowed(press, rules)) resolve(event);
      else wrongPointer();
      press = undefined;
    };
    start.addEventListener("click", click, { signal });
  });
}

/**
 * Collects quality flags from now on.
 * @param {Rules} rules
 * @param {AbortSignal} signal
 * @returns {() => string[]} gives the flags so far
 */
function watchConditions(rules, signal) {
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

/**
 * Follows the pointer until it goes down on a candidate, or time runs out.
 * @param {MouseEvent} start the click on Start
 * @param {() => number} onset
 * @param {Rules} rules
 * @param {() => void} wrongPointer
 * @param {AbortSignal} signal
 * @returns {Promise<Response>}
 */
export function awaitAnswer(start, onset, rules, wrongPointer, signal) {
  const stimulus = byId("stimulus");
  const flags = watchConditions(rules, signal);
  // Both hold events' own timestamps until the end, when the onset is known best.
  /** @type {[number, number | null][]} */
  const hovers = [];
  /** @type {Response["trail"]} */
  let trail = [];
  let step = TRAIL_STEP_MS;
  let moved = false;
  /** @type {Element | null} */
  let hot = null;

  /** @type {(event: MouseEvent) => number} */
  const distance = (event) => Math.hypot(event.clientX - start.clientX, event.clientY - start.clientY);
  /** @type {(time: number) => number} */
  const elapsed = (time) => Math.max(0, Math.round(time - onset()));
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
    trail.push([event.timeStamp, ...position(event).map(Math.round)]);
  };
  /** @param {PointerEvent} event */
  const move = (event) => {
    // A click's coordinates may be rounded, so a pointer within that error still rests.
    moved ||= distance(event) > 1.5;
    if (!moved) return;
    if (event.timeStamp - (trail.at(-1)?.[0] ?? 0) >= step) extendTrail(event);
    const candidate = candidateOf(event);
    if (candidate === hot) return;
    hot?.classList.remove("hot");
    hot = candidate;
    hot?.classList.add("hot");
    if (hovers.push([event.timeStamp, numberOf(hot)]) > rules.maxHovers) hovers.shift();
  };
  extendTrail(start);
  addEventListener("pointermove", move, { signal });
  stimulus.addEventListener("contextmenu", (event) => event.preventDefault(), { signal });

  return new Promise((resolve) => {
    /** @type {(answer: Pick<Response, "pick" | "rt_ms" | "click" | "pointer_type">) => void} */
    const finish = (answer) =>
      resolve({
        ...answer,
        hovers: hovers.map(([time, pick]) => [elapsed(time), pick]),
        trail: trail.map(([time, x, y]) => [elapsed(time), x, y]),
        flags: flags(),
        pixel_ratio: devicePixelRatio,
        zoom: zoom(),
      });
    /** @param {PointerEvent} event */
    const press = (event) => {
      const rt = event.timeStamp - onset();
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
    const expire = () => {
      if (!limit || signal.aborted) return;
      const left = onset() + limit - performance.now();
      if (left > 0) setTimeout(expire, Math.ceil(left));
      else finish({ pick: null, rt_ms: limit });
    };
    expire();
  });
}
