// The peer: jsPsych's html-button-response with its defaults, on the same stimuli and with the same finer timer.
// @ts-check

import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { centre } from "../../end2end/support/participant.js";
import { TRIALS } from "./measure.js";

/** @type {(path: string) => string} */
const installed = (path) => readFileSync(new URL(`node_modules/${path}`, import.meta.url), "utf8");

/**
 * Runs in the page: a Start button before each picture.
 * @param {string[]} pictures
 */
function runTimeline(pictures) {
  const { jsPsychHtmlButtonResponse: type, initJsPsych } = /** @type {any} */ (globalThis);
  const times = () => experiment.data.get().filter({ measured: true }).select("rt").values;
  const experiment = initJsPsych({ on_finish: () => Object.assign(globalThis, { times: times() }) });
  experiment.run(
    pictures.flatMap((stimulus) => [
      { type, stimulus: "", choices: ["Start"] },
      { type, stimulus, choices: ["Answer"], data: { measured: true } },
    ]),
  );
}

/**
 * @param {import("./measure.js").Owner} owner
 * @param {string[]} pictures
 * @returns {Promise<import("./measure.js").Tool>}
 */
export async function jsPsych(owner, pictures) {
  const server = createServer((_, response) => {
    const isolation = { "cross-origin-opener-policy": "same-origin", "cross-origin-embedder-policy": "require-corp" };
    response.writeHead(200, { "content-type": "text/html", ...isolation }).end("<!DOCTYPE html><body></body>");
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  owner.after(() => server.close().closeAllConnections());
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  return {
    name: `jsPsych ${JSON.parse(installed("jspsych/package.json")).version}`,
    async open(page) {
      await page.goto(`http://127.0.0.1:${port}`);
      await page.addStyleTag({ content: installed("jspsych/css/jspsych.css") });
      for (const name of ["jspsych", "@jspsych/plugin-html-button-response"]) {
        await page.addScriptTag({ content: installed(`${name}/dist/index.browser.js`) });
      }
      await page.evaluate(runTimeline, pictures.slice(0, TRIALS));
    },
    startButton: (page) => centre(page, "button:text('Start')"),
    answer: (page) => centre(page, "button:text('Answer')"),
    times: async (page) => (await page.waitForFunction(() => Reflect.get(globalThis, "times"))).jsonValue(),
  };
}
