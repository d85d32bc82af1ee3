// Waits for Start and for the answer, and records the clock and the pointer. What an answer is, a way to respond says.

import { watchConditions } from "./conditions.js";
import { knownPointer, zoom } from "./device.js";
import { byId } from "./dom.js";
import { remark } from "./stage.js";

/** No one points at an answer this fast, so an earlier press is the rest of the click on Start. */
const EARLIEST_ANSWER_MS = 150;
/** Until then, a press that has not left the spot of the click on Start is a double click. */
const DOUBLE_CLICK_MS = 500;
const DOUBLE_CLICK_PX = 5;
const TRAIL_STEP_MS = 20;

/**
 * @typedef {import("./stage.js").Plan} Plan
 * @typedef {import("./stage.js").Trial} Trial
 *
 * @typedef {object} Response
 * @property {unknown} pick null if time ran out
 * @property {number} rt_ms
 * @property {number[]} [click]
 * @property {(number | null)[][]} hovers
 * @property {number[][]} trail
 * @property {string[]} flags
 * @property {string} [pointer_type]
 * @property {number} pixel_ratio
 * @property {number} [zoom]
 * @property {string} onset
 * @property {number} [width_px]
 * @property {number} [shown_ms]
 *
 * @typedef {object} Showing all that a way to respond needs
 * @property {HTMLElement} controls the form with its view
 * @property {AbortSignal} signal ends with the answer
 * @property {(pick: unknown, event: Event) => void} give answers, at the event's time
 * @property {(event: PointerEvent) => boolean} isAnswer whether a press is meant as one
 * @property {(event: PointerEvent) => boolean} hasMoved whether the pointer has left its rest
 * @property {(event: Event, pick: number | null) => void} hover
 *
 * @typedef {{ listen: (showing: Showing) => void }} Way
 */

/**
 * @param {PointerEvent} event
 * @param {Plan} plan
 * @returns {boolean} if not, the participant is told
 */
function isAllowed(event, plan) {
  const allowed = plan.pointers.includes(knownPointer(event.pointerType) ?? "mouse");
  if (!allowed) remark(plan.strings.wrong_pointer);
  return allowed;
}

/**
 * Calls back when one of the keys that the controls show is pressed.
 * @param {Showing} showing
 * @param {(index: number, event: KeyboardEvent) => void} pressed
 */
export function watchKeys({ controls, signal }, pressed) {
  const keys = [...controls.querySelectorAll("kbd")].map((cap) => cap.dataset.key);
  /** @param {KeyboardEvent} event */
  const press = (event) => {
    // On a keyboard of another script, a letter is found by its place.
    const place = /^[\0-~]+$/.test(event.key) && !event.code.startsWith("Digit") ? "" : event.code.replace(/^(Key|Digit)/, "");
    const index = [event.key, place].map((name) => keys.indexOf(name.toLowerCase())).find((found) => found >= 0);
    if (index === undefined || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    if (!event.repeat) pressed(index, event);
  };
  addEventListener("keydown", press, { signal });
}

/**
 * Answers with what `read` gives when the controls are confirmed. If that is nothing, shows their message.
 * @param {Showing} showing
 * @param {() => unknown} read
 */
export function confirmWith({ controls, signal, give }, read) {
  /** @param {Event} event */
  const confirm = (event) => {
    event.preventDefault();
    const pick = read();
    controls.querySelector(".field-error")?.toggleAttribute("hidden", pick !== undefined);
    if (pick !== undefined) give(pick, event);
  };
  controls.addEventListener("submit", confirm, { signal });
  controls.addEventListener("keydown", (event) => event.key === "Enter" && (event.repeat ? event.preventDefault() : confirm(event)), { signal });
  controls.querySelector("input")?.focus({ preventScroll: true });
}

/**
 * Waits for Start. Where the answer is pointed at, it takes a click, which centres the pointer.
 * @param {Plan} plan
 * @param {AbortSignal} signal
 * @returns {Promise<MouseEvent | undefined>} nothing for a key
 */
export function awaitStart(plan, signal) {
  const start = byId("start");
  /** @type {PointerEvent | undefined} */
  let press;
  if (!plan.pointed) start.focus({ preventScroll: true });
  return new Promise((resolve) => {
    start.addEventListener("pointerdown", (event) => (press = event), { signal });
    start.addEventListener("keydown", (event) => event.repeat && event.preventDefault(), { signal });
    /** @param {MouseEvent} event */
    const click = (event) => {
      if (!event.detail && plan.pointed) remark(plan.strings.wrong_pointer);
      else if (!event.detail) resolve(undefined);
      // Without a press, it is the end of the tap that gave the last answer.
      else if (press && isAllowed(press, plan)) resolve(event);
      press = undefined;
    };
    start.addEventListener("click", click, { signal });
  });
}

/**
 * Follows the pointer until the way to respond gives an answer, or time runs out.
 * @param {{ plan: Plan, way: Way }} player
 * @param {Trial} trial
 * @param {{ start?: MouseEvent, onset: import("./onset.js").Onset }} began
 * @param {AbortSignal} ended
 * @returns {Promise<Response>}
 */
export function awaitAnswer({ plan, way }, trial, { start, onset }, ended) {
  const [stimulus, answered] = [byId("stimulus"), new AbortController()];
  const { signal } = answered;
  ended.addEventListener("abort", () => answered.abort(), { signal });
  const flags = watchConditions(plan, signal);
  const limit = trial.limit ?? plan.timeLimitMs;
  // Both hold events' own timestamps until the end, when the onset is known best.
  /** @type {[number, number | null][]} */
  const hovers = [];
  /** @type {Response["trail"]} */
  let trail = [];
  let step = TRAIL_STEP_MS;
  let moved = false;

  /** @type {(event: MouseEvent) => number} */
  const distance = (event) => (start ? Math.hypot(event.clientX - start.clientX, event.clientY - start.clientY) : Infinity);
  // A click's coordinates may be rounded, so a pointer within that error still rests.
  /** @type {Showing["hasMoved"]} */
  const hasMoved = (event) => (moved ||= distance(event) > 1.5);
  /** @type {(time: number) => number} */
  const elapsed = (time) => Math.max(0, Math.round(time - onset().time));
  /** @type {(event: MouseEvent) => number[]} in the picture's own pixels */
  const position = (event) => {
    const { left, top, width } = stimulus.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top].map((length) => (length * (trial.size?.[0] ?? width)) / width);
  };
  /** @param {MouseEvent} event */
  const extendTrail = (event) => {
    if (trail.length >= plan.maxTrail) {
      // Halve the detail rather than lose the end of a long trial.
      trail = trail.filter((_, index) => index % 2 === 0);
      step *= 2;
    }
    trail.push([event.timeStamp, ...position(event).map(Math.round)]);
  };
  if (start) extendTrail(start);
  addEventListener("pointermove", (event) => hasMoved(event) && event.timeStamp - (trail.at(-1)?.[0] ?? 0) >= step && extendTrail(event), { signal });
  stimulus.addEventListener("contextmenu", (event) => event.preventDefault(), { signal });

  return new Promise((resolve) => {
    /** @type {(answer: Pick<Response, "pick" | "rt_ms" | "click" | "pointer_type">) => void} */
    const finish = (answer) => {
      resolve({
        ...answer,
        hovers: hovers.map(([time, pick]) => [elapsed(time), pick]),
        trail: trail.map(([time, x, y]) => [elapsed(time), x, y]),
        flags: flags(),
        pixel_ratio: devicePixelRatio,
        zoom: zoom(),
        onset: onset().method,
        width_px: trial.size && stimulus.offsetWidth,
      });
      answered.abort();
    };
    way.listen({
      controls: byId("response"),
      signal,
      hasMoved,
      hover: (event, pick) => hovers.push([event.timeStamp, pick]) > plan.maxHovers && hovers.shift(),
      isAnswer: (event) => {
        const rt = event.timeStamp - onset().time;
        const doubleClick = rt < DOUBLE_CLICK_MS && distance(event) < DOUBLE_CLICK_PX;
        return event.button === 0 && !event.ctrlKey && rt >= EARLIEST_ANSWER_MS && !doubleClick && isAllowed(event, plan);
      },
      give: (pick, event) => {
        const rt_ms = Number((event.timeStamp - onset().time).toFixed(3));
        if (rt_ms <= 0 || rt_ms > (limit ?? Infinity)) return;
        if (!(event instanceof PointerEvent && event.pointerType)) return finish({ pick, rt_ms });
        extendTrail(event);
        finish({ pick, rt_ms, click: position(event).map((value) => Number(value.toFixed(1))), pointer_type: knownPointer(event.pointerType) });
      },
    });
    const expire = () => {
      if (!limit || signal.aborted) return;
      const left = onset().time + limit - performance.now();
      if (left > 0) setTimeout(expire, Math.ceil(left));
      else finish({ pick: null, rt_ms: limit });
    };
    expire();
  });
}
