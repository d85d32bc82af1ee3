// The clock, measured from outside: Orbital Study beside jsPsych, in three engines. See docs/timing.md.
// Usage: ORBITAL_STUDY=target/release/orbital-study node benchmarks/timing/run.js [pattern of the rows to measure]
// @ts-check

import { spawn } from "node:child_process";
import { cpus, loadavg } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { startDisplay } from "../../end2end/support/display.js";
import { Server } from "../../end2end/support/server.js";
import { ENGINES } from "./engines.js";
import { jsPsych } from "./jspsych.js";
import { EXPOSURE_MS, TRIALS, measure, startProbe } from "./measure.js";
import { orbital } from "./orbital.js";

/** @type {[string, string, boolean][]} */
const CASES = [
  ["Map, click", "map", false],
  ["Map, click, busy", "map", true],
  ["PNG, key", "flash", false],
  ["PNG, key, busy", "flash", true],
  ["SVG of 2 shapes, click", "plain", false],
  ["SVG of 2,000 shapes, click", "full", false],
];
/** A browser that has just started is busy with itself. */
const SETTLING_MS = 5_000;
const HALF_FRAME_MS = 1000 / 120;
const wanted = new RegExp(process.argv[2] ?? "");

/** @type {(values: number[]) => string} */
function meanAndSd(values) {
  const mean = values.reduce((sum, value) => sum + value) / values.length;
  const sd = Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (values.length - 1));
  return `${mean.toFixed(1)} (${sd.toFixed(1)})`;
}

/** @type {(trials: Awaited<ReturnType<typeof measure>>) => string} */
function exposures(trials) {
  if (trials[0].exposure === null) return "";
  const off = trials.filter(({ exposure }) => Math.abs(Number(exposure) - EXPOSURE_MS) > HALF_FRAME_MS);
  const flagged = trials[0].flagged === undefined ? "" : `, ${off.filter((trial) => trial.flagged).length} of them and ${trials.filter((trial) => trial.flagged && !off.includes(trial)).length} others flagged`;
  return `${meanAndSd(trials.map(({ exposure }) => Number(exposure)))}; ${off.length} off by half a frame${flagged}`;
}

/** @type {(() => unknown)[]} */
const endings = [];
/** @type {import("./measure.js").Owner} */
const owner = { after: (ending) => endings.unshift(ending) };
try {
  // A virtual core that has gone idle can take many milliseconds to wake. These yield to any other process.
  for (const core of cpus().keys()) {
    const spinner = spawn("taskset", ["-c", String(core), "chrt", "--idle", "0", "sh", "-c", `while kill -0 ${process.pid}; do :; done`], { stdio: "ignore" });
    owner.after(() => spinner.kill());
  }
  const [server, display] = [await Server.start(owner), await startDisplay()];
  owner.after(display.stop);
  const probe = startProbe(owner, display);
  /** @type {string[]} */
  const maps = [];
  const tools = { "Orbital Study": orbital(server, maps), jsPsych: await jsPsych(owner, maps) };
  console.log(`${cpus().length} x ${cpus()[0].model}, load average ${loadavg()[0].toFixed(1)}. Mean (SD) in ms, of ${TRIALS} trials.\n`);
  console.log("| Engine | Stimulus | Tool | Error | Exposure |\n| --- | --- | --- | --- | --- |");
  for (const [engine, open] of Object.entries(ENGINES)) {
    const all = CASES.flatMap(([stimulus, kind, busy]) => Object.entries(tools).map(([tool, tasks]) => ({ name: `${stimulus} | ${tool}`, task: tasks[kind], busy })));
    const rows = all.filter(({ name, task }) => task && wanted.test(`${engine} | ${name}`));
    if (!rows.length) continue;
    const tab = await open(display.env);
    try {
      await sleep(SETTLING_MS);
      for (const { name, task, busy } of rows) {
        const trials = await measure(tab, probe, task, busy);
        console.log(`| ${engine} ${tab.version} | ${name} | ${meanAndSd(trials.map(({ error }) => error))} | ${exposures(trials)} |`);
        if (process.env.EACH) console.log(trials.map(({ error, exposure }) => [error, exposure].flatMap((ms) => ms?.toFixed(1) ?? []).join("/")).join(" "));
      }
    } finally {
      await tab.close();
    }
  }
} finally {
  for (const ending of endings) await ending();
}
