// The product as it ships: the executable serves the trials, and the times come from its export.
// @ts-check

import { followLeader } from "../../end2end/support/participant.js";
import { find } from "../../end2end/support/webkit.js";
import { EXPOSURE_MS, TRIALS } from "./measure.js";
import { raster, scatterPlot } from "./pictures.js";

/** @import { Task } from "./measure.js" */

const SCREENING = "[screening]\nfullscreen = false\n";
const MAPS = `[tutorial]\nenabled = false\n[design]\nlabels = ["uniform"]\ntasks = ["feature"]\nsizes = [20]\ndistributions = ["u"]\nrepetitions = ${TRIALS / 2}\n`;
const SET = `[[trial_sets]]\nname = "own"\nfile = "t.csv"\nrepetitions = ${TRIALS}\n`;
let published = 0;

/** Runs in the page: ticks what there is to tick, and goes on. */
function proceed() {
  for (const box of document.querySelectorAll("input")) if (box.type === "checkbox") box.click();
  /** @type {HTMLElement} */ (document.querySelector("main button.primary")).click();
}

/**
 * @param {import("../../end2end/support/server.js").Server} server
 * @param {string} settings
 * @param {Record<string, string | Buffer>} files
 * @param {(tab: import("./engines.js").Tab, centre: { x: number, y: number }) => Promise<{ x: number, y: number } | undefined>} answer
 * @returns {Task}
 */
function task(server, settings, files, answer) {
  let slug = "";
  return {
    async open(tab) {
      slug = `timing${++published}`;
      await tab.goto(server.publish(slug, SCREENING + settings, files));
      for (const page of ["consent", "setup", ...(settings === MAPS ? ["introduction"] : [])]) {
        await find(tab, `[data-page=${page}] main button.primary:enabled`);
        await tab.evaluate(proceed);
      }
      await find(tab, "#go-on");
    },
    async ready(tab, trial) {
      const start = `#task:has(#done[value="${trial}"]) .ready #start`;
      await find(tab, `#go-on, ${start}`);
      await tab.evaluate(() => document.querySelector("#rest:not([hidden]) #go-on")?.dispatchEvent(new MouseEvent("click")));
      const centre = await find(tab, start);
      return { start: centre, centre, answer: await answer(tab, centre) };
    },
    async recorded(tab) {
      await find(tab, "[data-page=finished]");
      const rows = /** @type {Record<string, string>[]} */ (server.export(slug)("trials"));
      return rows.map((row) => ({ rt: Number(row.rt_ms), shown: Number(row.shown_ms), flagged: row.flag_exposure === "1" }));
    },
  };
}

/**
 * @param {import("../../end2end/support/server.js").Server} server
 * @param {string[]} maps gets each map that is met
 * @returns {Record<string, Task>}
 */
export function orbital(server, maps) {
  /** @type {(marks: number) => Task} */
  const plot = (marks) => task(server, `${SET}response = "click"`, { "t.csv": "stimulus\na.svg", "a.svg": scatterPlot(marks) }, async (_, { x, y }) => ({ x: x + 160, y }));
  const flash = `${SET}response = "choice"\noptions = ["f", "j"]\nkeys = ["f", "j"]\nexposure_ms = ${EXPOSURE_MS}`;
  return {
    map: task(server, MAPS, {}, async (tab) => {
      maps.push(await tab.evaluate(() => document.getElementById("stimulus")?.innerHTML));
      return (await tab.evaluate(followLeader)).right;
    }),
    flash: { ...task(server, flash, { "t.csv": "stimulus\na.png", "a.png": raster() }, async () => undefined), flashed: true },
    plain: plot(0),
    full: plot(2_000),
  };
}
