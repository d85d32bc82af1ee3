// The peer: jsPsych's own plugins with their defaults, on the same stimuli and with the same finer timer.
// @ts-check

import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { find } from "../../end2end/support/webkit.js";
import { EXPOSURE_MS, TRIALS } from "./measure.js";
import { SIDE, raster } from "./pictures.js";

/** @import { Task } from "./measure.js" */

/** @type {(path: string) => string} */
const installed = (path) => readFileSync(new URL(`node_modules/${path}`, import.meta.url), "utf8");
const PACKAGES = ["jspsych", ...["html-button-response", "image-keyboard-response", "preload"].map((name) => `@jspsych/plugin-${name}`)];
/** Fixed places, so that the probe knows where to look and to click. */
const LAYOUT = `svg, canvas { position: fixed; left: 100px; top: 50px; width: ${SIDE}px; height: ${SIDE}px; }
  .jspsych-btn { position: fixed; left: 700px; top: 300px; width: 100px; height: 40px; margin: 0; }`;

/**
 * Runs in the page: a Start button before each picture.
 * @param {{ maps?: string[], trials: number, exposure: number }} settings
 */
function runTimeline({ maps, trials, exposure }) {
  const { jsPsychHtmlButtonResponse: type, jsPsychImageKeyboardResponse, jsPsychPreload, initJsPsych } = /** @type {any} */ (globalThis);
  const times = () => experiment.data.get().filter({ measured: true }).select("rt").values;
  const experiment = initJsPsych({ on_finish: () => (document.body.dataset.times = JSON.stringify(times())) });
  const flash = { type: jsPsychImageKeyboardResponse, stimulus: "/a.png", stimulus_duration: exposure };
  const pairs = Array.from({ length: trials }, (_, index) => [
    { type, stimulus: `<i id="before${index}"></i>`, choices: ["Start"] },
    { ...(maps ? { type, stimulus: maps[index], choices: ["Answer"] } : flash), data: { measured: true } },
  ]);
  experiment.run([{ type: jsPsychPreload, images: ["/a.png"] }, ...pairs.flat()]);
}

/**
 * @param {import("./measure.js").Owner} owner
 * @param {string[]} maps
 * @returns {Promise<Record<string, Task>>}
 */
export async function jsPsych(owner, maps) {
  /** @type {Record<string, [string, string | Buffer]>} */
  const files = {
    "/": ["text/html", `<!DOCTYPE html><style>${installed("jspsych/css/jspsych.css")}${LAYOUT}</style><script src="/all.js"></script><body></body>`],
    "/all.js": ["text/javascript", PACKAGES.map((name) => installed(`${name}/dist/index.browser.js`)).join("\n")],
    "/a.png": ["image/png", raster()],
  };
  const server = createServer((request, response) => {
    const [type, body] = files[request.url ?? ""] ?? ["text/plain", ""];
    const isolation = { "cross-origin-opener-policy": "same-origin", "cross-origin-embedder-policy": "require-corp" };
    response.writeHead(200, { "content-type": type, "cache-control": "max-age=3600", ...isolation }).end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  owner.after(() => server.close().closeAllConnections());
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  /** @type {(flashed: boolean) => Task} */
  const task = (flashed) => ({
    flashed,
    async open(tab) {
      await tab.goto(`http://127.0.0.1:${port}`);
      await tab.evaluate(runTimeline, { maps: flashed ? undefined : maps, trials: TRIALS, exposure: EXPOSURE_MS });
    },
    async ready(tab, trial) {
      const start = await find(tab, `body:has(#before${trial}) button`);
      return { start, centre: { x: 100 + SIDE / 2, y: 50 + SIDE / 2 }, answer: flashed ? undefined : start };
    },
    async recorded(tab) {
      await find(tab, "body[data-times]");
      return JSON.parse(await tab.evaluate(() => document.body.dataset.times)).map((/** @type {number} */ rt) => ({ rt }));
    },
  });
  return { map: task(false), flash: task(true) };
}
