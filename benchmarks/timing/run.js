// Error of the recorded response time: Orbital Study beside jsPsych, in one Chromium. See docs/timing.md.
// @ts-check

import { cpus, loadavg } from "node:os";
import { launch } from "../../end2end/support/browser.js";
import { Server } from "../../end2end/support/server.js";
import { jsPsych } from "./jspsych.js";
import { measure } from "./measure.js";
import { orbital } from "./orbital.js";

/** @param {number[]} errors */
function summarise(errors) {
  const mean = errors.reduce((sum, error) => sum + error) / errors.length;
  const sd = Math.sqrt(errors.reduce((sum, error) => sum + (error - mean) ** 2, 0) / (errors.length - 1));
  return { mean, sd, least: Math.min(...errors), most: Math.max(...errors) };
}

/** @type {(() => unknown)[]} */
const endings = [];
/** @type {import("./measure.js").Owner} */
const owner = { after: (ending) => endings.unshift(ending) };
try {
  const server = await Server.start(owner);
  const browser = await launch();
  owner.after(() => browser.close());
  console.log(`Chromium ${browser.version()}, ${cpus().length} x ${cpus()[0].model}, load average ${loadavg()[0].toFixed(1)}\n`);
  console.log("| Tool | Main thread | Trials | Mean error (ms) | SD (ms) | Least | Most |\n| --- | --- | --- | --- | --- | --- | --- |");

  /** @type {string[]} */
  const pictures = [];
  const ours = orbital(server, "presented", pictures, true);
  const peer = await jsPsych(owner, pictures);
  const spread = new Map();
  for (const tool of [ours, orbital(server, "drawn", [], false), peer]) {
    /** @type {Record<string, number>} */
    const sds = {};
    for (const load of ["idle", "blocked"]) {
      const errors = await measure(browser, tool, load === "blocked");
      const figures = summarise(errors);
      sds[load] = figures.sd;
      console.log(`| ${[tool.name, load, errors.length, ...Object.values(figures).map((ms) => ms.toFixed(2))].join(" | ")} |`);
    }
    spread.set(tool, sds);
  }

  const targets = [
    ["SD at most 1 ms when idle", spread.get(ours).idle <= 1],
    ["SD at most half of jsPsych's when blocked", spread.get(ours).blocked <= spread.get(peer).blocked / 2],
  ];
  console.log(targets.map(([target, met]) => `\n${target}: ${met ? "met" : "missed"}`).join(""));
  process.exitCode = targets.every(([, met]) => met) ? 0 : 1;
} finally {
  for (const ending of endings) await ending();
}
