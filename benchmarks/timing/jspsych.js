// The peer: jsPsych's html-button-response with its defaults, on the same stimuli and with the same finer timer.

import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { centre } from "../../end2end/support/participant.js";
import { TRIALS } from "./measure.js";

const installed = (path) => readFileSync(new URL(`node_modules/${path}`, import.meta.url), "utf8");

/** Runs in the page: a Start button before each picture. */
function runTimeline(pictures) {
  const type = globalThis.jsPsychHtmlButtonResponse;
  globalThis.experiment = globalThis.initJsPsych({ on_finish: () => (globalThis.finished = true) });
  globalThis.experiment.run(
    pictures.flatMap((stimulus) => [
      { type, stimulus: "", choices: ["Start"] },
      { type, stimulus, choices: ["Answer"], data: { measured: true } },
    ]),
  );
}

export async function jsPsych(owner, pictures) {
  const server = createServer((_, response) => {
    const isolation = { "cross-origin-opener-policy": "same-origin", "cross-origin-embedder-policy": "require-corp" };
    response.writeHead(200, { "content-type": "text/html", ...isolation }).end("<!DOCTYPE html><body></body>");
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  owner.after(() => server.close().closeAllConnections());
  return {
    name: `jsPsych ${JSON.parse(installed("jspsych/package.json")).version}`,
    async open(page) {
      await page.goto(`http://127.0.0.1:${server.address().port}`);
      await page.addStyleTag({ content: installed("jspsych/css/jspsych.css") });
      for (const name of ["jspsych", "@jspsych/plugin-html-button-response"]) {
        await page.addScriptTag({ content: installed(`${name}/dist/index.browser.js`) });
      }
      await page.evaluate(runTimeline, pictures.slice(0, TRIALS));
    },
    startButton: (page) => centre(page, "button:text('Start')"),
    answer: (page) => centre(page, "button:text('Answer')"),
    async times(page) {
      await page.waitForFunction(() => globalThis.finished);
      return page.evaluate(() => globalThis.experiment.data.get().filter({ measured: true }).select("rt").values);
    },
  };
}
