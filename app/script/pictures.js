// A researcher's pictures: fetched ahead in a bounded window, and drawn at their final size before a trial starts.

import { byId, home } from "./dom.js";
import { frame } from "./frames.js";
import { request, visit } from "./network.js";

const AHEAD_BYTES = 48 << 20;
const AHEAD_FILES = 200;
/** A line of 20 kB a second must still do. */
const BYTES_A_MS = 20;

/**
 * @typedef {import("./stage.js").File} File
 * @typedef {import("./stage.js").Plan} Plan
 */

/** @type {Map<string, Promise<Blob>>} */
const fetched = new Map();
/** @type {File[]} the window, nearest first */
let wanted = [];
/** @type {Promise<unknown>} */
let quiet = Promise.resolve();
/** @type {RequestCache} A private window has its cache in memory, which a large study would fill. */
let cache = "default";
let fetching = false;
let drawnMask = "";

/**
 * @param {File} file
 * @param {string} code
 * @returns {Promise<Blob>}
 */
function blobOf({ url, bytes }, code) {
  const fetchIt = async () => {
    const reply = await request(url, { cache, headers: { "orbital-code": code } }, undefined, Math.ceil(bytes / BYTES_A_MS));
    if (!reply.ok) await visit(home());
    return reply.body;
  };
  const blob = fetched.get(url) ?? fetchIt();
  fetched.set(url, blob);
  return blob;
}

/**
 * Moves the window on to a trial, and fetches what is new in it, one file at a time.
 * @param {Plan} plan
 * @param {number} index
 * @param {AbortSignal} signal ends with the page
 */
export async function fetchAhead(plan, index, signal) {
  const files = [plan.mask, ...plan.trials.slice(index).map((trial) => trial.file)].flatMap((file) => file ?? []);
  let bytes = 0;
  const distinct = [...new Map(files.map((file) => [file.url, file])).values()];
  wanted = distinct.filter((file, place) => place < AHEAD_FILES && (bytes += file.bytes) <= AHEAD_BYTES);
  if (wanted.length < distinct.length) cache = "no-store";
  for (const url of fetched.keys()) if (!wanted.some((file) => file.url === url)) fetched.delete(url);
  if (fetching) return;
  fetching = true;
  while (!signal.aborted) {
    await quiet;
    const next = wanted.find((file) => !fetched.has(file.url));
    if (!next) break;
    await blobOf(next, plan.code);
  }
  fetching = false;
}

/**
 * No request starts from now until the stimulus is on the screen.
 * @param {AbortSignal} signal
 * @returns {() => Promise<void>} call it in the stimulus's first frame
 */
export function pause(signal) {
  /** @type {(value?: unknown) => void} */
  let resume = () => undefined;
  quiet = new Promise((resolve) => (resume = resolve));
  signal.addEventListener("abort", resume);
  return () => frame().then(frame).then(frame).then(resume);
}

/**
 * A bitmap can be freed at once, while an image's pixels fill the browser's cache. But only an image takes SVG.
 * @param {Blob} blob
 * @returns {Promise<ImageBitmap | HTMLImageElement>}
 */
async function decode(blob) {
  if (!blob.type.includes("svg")) return createImageBitmap(blob);
  const image = Object.assign(new Image(), { src: URL.createObjectURL(blob) });
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  return image;
}

/**
 * On a canvas, because a browser may drop an image's pixels and decode them again just when it is shown.
 * @param {Blob} blob
 * @param {number[]} size in CSS pixels
 * @param {boolean} stretch
 * @returns {Promise<HTMLCanvasElement>}
 */
async function rasterise(blob, size, stretch) {
  const image = await decode(blob);
  const [width, height] = size.map((length) => Math.max(1, Math.round(length * devicePixelRatio)));
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  const context = canvas.getContext("2d", { willReadFrequently: true });
  if (!context) throw new Error("no canvas");
  // A photograph may be stored lying on its side, and then has another shape than its file says.
  const turned = !stretch && Math.abs((image.width / image.height) * (height / width) - 1) > 0.05;
  const scale = Math.min(width / image.width, height / image.height);
  const [across, down] = turned ? [image.width * scale, image.height * scale] : [width, height];
  context.imageSmoothingQuality = "high";
  context.drawImage(image, (width - across) / 2, (height - down) / 2, across, down);
  // Drawing is put off until its result is needed.
  context.getImageData(0, 0, 1, 1);
  if ("close" in image) image.close();
  return canvas;
}

/**
 * The page's content security policy refuses styles in markup, but lets the script set them.
 * @param {Blob} blob
 * @param {number[]} picks
 * @returns {Promise<Element>}
 */
async function inline(blob, picks) {
  const [markup, fonts = ""] = (await blob.text()).replaceAll(' style="', ' data-style="').split("<style>");
  const parsed = new DOMParser().parseFromString(fonts ? `${markup}</svg>` : markup, "image/svg+xml");
  const svg = document.adoptNode(parsed.documentElement);
  const elements = [.../** @type {NodeListOf<SVGElement>} */ (svg.querySelectorAll("*"))];
  for (const element of [svg, ...elements]) element.style.cssText = element.dataset.style ?? "";
  for (const [index, place] of picks.entries()) {
    elements[place].classList.add("pick");
    elements[place].dataset.pick = String(index);
  }
  svg.classList.add("own");
  const images = /** @type {Partial<HTMLImageElement>[]} */ (/** @type {unknown} */ ([...svg.querySelectorAll("image")]));
  await Promise.allSettled(images.map((image) => image.decode?.()));
  return svg;
}

/**
 * Puts a trial's picture and the mask on the stage.
 * @param {Plan} plan
 * @param {import("./stage.js").Trial} trial
 * @param {number[]} size
 * @param {AbortSignal} signal
 * @returns {Promise<boolean>} false if the browser cannot read one of them; the trial is then flagged, and goes on
 */
export async function place({ mask, code }, { file, picks }, size, signal) {
  const stage = byId("stage");
  stage.classList.add("loading");
  try {
    if (file) {
      // This frees the last picture's pixels now, and not with the next collection of garbage.
      for (const canvas of byId("stimulus").querySelectorAll("canvas")) canvas.width = 0;
      byId("stimulus").replaceChildren();
      const blob = await blobOf(file, code);
      const picture = await (picks ? inline(blob, picks) : rasterise(blob, size, false));
      if (!signal.aborted) byId("stimulus").replaceChildren(picture);
    }
    const room = [stage.offsetWidth, stage.offsetHeight];
    if (mask && !(byId("mask").firstChild && drawnMask === String([room, devicePixelRatio]))) {
      byId("mask").replaceChildren(await rasterise(await blobOf(mask, code), room, true));
      drawnMask = String([room, devicePixelRatio]);
    }
    return true;
  } catch {
    return false;
  } finally {
    stage.classList.remove("loading");
  }
}
