// What the browser can do, what it is running on, and fullscreen.

import { byId, sleep } from "./dom.js";
import { measurePeriod } from "./frames.js";
import { load } from "./network.js";

const NOTCH_PX = 40;

/** @returns {{ width: number, height: number }} as the screen is held; iOS gives its sides as if it were upright */
export function screenSize() {
  const turned = innerWidth > Math.max(innerHeight, screen.width) && screen.width < screen.height;
  const [width, height] = turned ? [screen.height, screen.width] : [screen.width, screen.height];
  return { width: Math.max(width, innerWidth), height: Math.max(height, innerHeight) };
}

/** @returns {boolean} whether cookies and localStorage both work; the probes are removed again */
function canStore() {
  try {
    localStorage.setItem("orbital-probe", "1");
    localStorage.removeItem("orbital-probe");
    document.cookie = "orbital_probe=1; SameSite=Lax";
    const kept = document.cookie.includes("orbital_probe=1");
    document.cookie = "orbital_probe=; SameSite=Lax; Max-Age=0";
    return kept;
  } catch {
    return false;
  }
}

/** @returns {boolean} whether the browser has what the script and the style sheet use; Safari got ranges together with fullscreen, in 16.4 */
export const isUpToDate = () => "timeout" in AbortSignal && CSS.supports("selector(:has(a))") && matchMedia("(width >= 0px)").matches;

/**
 * Explains what is missing before anyone consents, or else enables the form.
 * @param {AbortSignal} signal
 */
export function prepareConsent(signal) {
  const small = byId("small-screen");
  const stores = canStore();
  const update = () => {
    const { width, height } = screenSize();
    const fits = width >= Number(small.dataset.width) && height >= Number(small.dataset.height);
    small.hidden = fits;
    byId("agreement").toggleAttribute("disabled", !stores || !fits);
  };
  byId("needs-storage").hidden = stores;
  update();
  // Turning a tablet or zooming out can make the screen large enough.
  addEventListener("resize", update, { signal });
}

/** @returns {Promise<number | undefined>} nothing in a hidden tab */
const refreshRate = () => Promise.race([measurePeriod().then((ms) => Math.round(1000 / ms)), sleep(3_000).then(() => undefined)]);

/** @returns {number | undefined} the smallest step of the clock, in ms */
function timerResolution() {
  const steps = [];
  for (let last = performance.now(), reads = 0; steps.length < 8 && reads < 2e6; reads++) {
    const now = performance.now();
    if (now > last) steps.push(now - last);
    last = now;
  }
  return steps.length ? Number(Math.min(...steps).toFixed(4)) : undefined;
}

/**
 * Starts measuring for the device check.
 * @returns {(form: URLSearchParams) => Promise<void>} adds the findings to the form
 */
export function prepareSetup() {
  const element = byId("device");
  const rate = refreshRate();
  const card = document.getElementById("calibration") && /** @type {Promise<typeof import("./calibrate.js")>} */ (load("calibrate"));
  const pxPerMm = card?.then(({ calibrate }) => calibrate());
  /** @type {string | undefined} */
  let pointer;
  element.addEventListener("pointerdown", (event) => (pointer = event.pointerType));
  element.addEventListener("keydown", () => (pointer = undefined));
  return async (form) => {
    const { width, height } = screenSize();
    if ("fullscreen" in element.dataset) enterFullscreen();
    const device = {
      screen_width: Math.round(width),
      screen_height: Math.round(height),
      pixel_ratio: devicePixelRatio,
      pointer_type: knownPointer(pointer),
      timer_resolution_ms: timerResolution(),
      refresh_hz: await rate,
      px_per_mm: (await pxPerMm)?.(),
    };
    form.set("device", JSON.stringify(device));
  };
}

/** @type {(type: string | undefined) => string | undefined} */
export const knownPointer = (type) => ["mouse", "pen", "touch"].find((known) => known === type);

/** Asks for fullscreen. A refusal is no obstacle: the trials are flagged instead. */
export function enterFullscreen() {
  if (document.fullscreenEnabled) document.documentElement.requestFullscreen().catch(() => undefined);
}

export function leaveFullscreen() {
  if (document.fullscreenElement) document.exitFullscreen().catch(() => undefined);
}

/** Safari does not tell of its own fullscreen, but the window then covers the screen, less a notch. */
const coversScreen = () => navigator.vendor.startsWith("Apple") && outerWidth >= screen.width && outerHeight >= screen.height - NOTCH_PX;

/** @returns {boolean} also true for the browser's own fullscreen (F11) */
export const isFullscreen = () => Boolean(document.fullscreenElement) || matchMedia("(display-mode: fullscreen)").matches || coversScreen();

/**
 * @param {Element} element
 * @returns {boolean}
 */
export function isInView(element) {
  const { left, top, right, bottom } = element.getBoundingClientRect();
  return left > -1 && top > -1 && right < innerWidth + 1 && bottom < innerHeight + 1 && (visualViewport?.scale ?? 1) < 1.01;
}

/** @returns {number | undefined} an estimate of page zoom times pinch zoom; only in Chromium do a window's two widths tell it */
export function zoom() {
  if (!navigator.userAgent.includes("Chrome/")) return;
  return Number(((outerWidth / innerWidth) * (visualViewport?.scale ?? 1)).toFixed(2)) || undefined;
}
