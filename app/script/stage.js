// Lays a trial out unseen: its prompt, its stimulus at the size that is due, and its controls.

import { screenSize } from "./device.js";
import { byId } from "./dom.js";

const NOMINAL_PX_PER_MM = 96 / 25.4;
/** Below the controls there must be room for a remark. */
const SPARE_PX = 130;
const LEAST_HEIGHT_PX = 160;

/**
 * @typedef {{ url: string, bytes: number }} File
 *
 * @typedef {object} Trial its times are in ms
 * @property {number} stimulus
 * @property {string} block
 * @property {string} prompt
 * @property {number} view an index into the plan's views
 * @property {number[]} [size] the picture's own width and height
 * @property {number} [mm] its physical width
 * @property {File} [file]
 * @property {number[]} [picks] which of the file's elements can be clicked
 * @property {string} [text]
 * @property {string} [colour]
 * @property {number} [gap]
 * @property {number} [fixation]
 * @property {number} [exposure]
 * @property {number} [mask]
 * @property {number} [limit]
 *
 * @typedef {object} Plan
 * @property {boolean} practice
 * @property {string} code
 * @property {string} assets the path of the script that goes with it
 * @property {number} first the steps on earlier pages
 * @property {number} done
 * @property {Trial[]} trials
 * @property {number | null} most set if the server deals each trial after the last answer
 * @property {string} way
 * @property {boolean} pointed whether the answer is given in the picture
 * @property {string[]} views
 * @property {number[]} stage
 * @property {number[] | null} stageMm
 * @property {{ px_per_mm: number, pixel_ratio: number, screen_width: number, screen_height: number } | null} device
 * @property {File | null} mask
 * @property {boolean} drawn whether the stimuli come in one bundle
 * @property {Record<string, string>} strings
 * @property {boolean} fullscreen
 * @property {string[]} pointers
 * @property {number | null} timeLimitMs
 * @property {string} font
 * @property {number} maxTrail
 * @property {number} maxHovers
 * @property {number} maxBatch
 */

/** Once pictures have had to shrink they stay so, or their size would go with the length of the prompt. */
let shrunk = { scale: 1, room: "" };

/**
 * @param {Plan} plan
 * @returns {boolean} whether zoom or screen differ from those of the calibration
 */
export function isRescaled({ device }) {
  const { width, height } = screenSize();
  const longer = device && Math.max(device.screen_width, device.screen_height);
  return Boolean(device && (device.pixel_ratio !== devicePixelRatio || longer !== Math.round(Math.max(width, height))));
}

/**
 * @param {HTMLElement} element
 * @param {number[]} size
 */
function resize({ style }, [width, height]) {
  Object.assign(style, { width: `${width}px`, height: `${height}px` });
}

/**
 * @param {Plan} plan
 * @returns {number} by how much the set's pictures must shrink to fit the window
 */
function shrinkage({ drawn, stage: [width, height], first, practice }) {
  if (drawn || !width) return 1;
  const room = [innerWidth, innerHeight, first, practice].join();
  const others = byId("task").offsetHeight - byId("stage").offsetHeight - (document.querySelector(".aside")?.clientHeight ?? 0);
  const fitting = Math.min((innerWidth - 48) / width, Math.max(innerHeight - others - SPARE_PX, LEAST_HEIGHT_PX) / height);
  shrunk = { room, scale: Math.min(fitting, shrunk.room === room ? shrunk.scale : 1) };
  return shrunk.scale;
}

/**
 * Sizes the stage, which is the same for all of a set's trials, and the stimulus in its middle.
 * @param {Plan} plan
 * @param {Trial} trial
 * @returns {number[]} the stimulus's width and height in CSS pixels
 */
export function layOut(plan, { size, mm }) {
  const { device, stageMm } = plan;
  // Zooming changes the pixel ratio, which tells how to keep the physical size.
  const pxPerMm = device?.px_per_mm ? (device.px_per_mm * device.pixel_ratio) / devicePixelRatio : NOMINAL_PX_PER_MM;
  const scale = shrinkage(plan);
  const stage = plan.stage.map((length, side) => Math.ceil(Math.max(length * scale, (stageMm?.[side] ?? 0) * pxPerMm)));
  const shown = size?.map((length) => Math.round(length * (mm ? (mm * pxPerMm) / size[0] : scale))) ?? stage;
  resize(byId("stage"), stage);
  resize(byId("stimulus"), shown);
  byId("task").style.setProperty("--stage", `${stage[1]}px`);
  return shown;
}

/** @param {Trial} trial */
export function letter({ text = "", colour = "" }) {
  const words = Object.assign(document.createElement("p"), { className: text.length > 24 ? "words" : "words large", textContent: text, dir: "auto" });
  words.style.color = colour;
  byId("stimulus").replaceChildren(words);
}

/**
 * @param {string} text empty to clear
 * @param {string} tone
 */
export function remark(text, tone = "") {
  Object.assign(byId("remark"), { textContent: text, hidden: !text, className: `notice ${tone}` });
}
