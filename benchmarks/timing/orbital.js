// The product as it ships: the executable serves the trials, and the times come from its export.
// @ts-check

import { begin, centre, followLeader, reach, ready } from "../../end2end/support/participant.js";
import { TRIALS } from "./measure.js";

const STUDY = `
[screening]
fullscreen = false
[tutorial]
enabled = false
[design]
labels = ["uniform"]
`;

/** Runs in the page: makes Chromium look like a browser without Element Timing. */
function hideElementTiming() {
  const others = PerformanceObserver.supportedEntryTypes.filter((type) => type !== "element");
  Object.defineProperty(PerformanceObserver, "supportedEntryTypes", { value: others });
}

/**
 * @param {import("../../end2end/support/server.js").Server} server
 * @param {string} slug
 * @param {string[]} pictures gets each stimulus that is met
 * @param {boolean} elementTiming
 * @returns {import("./measure.js").Tool}
 */
export function orbital(server, slug, pictures, elementTiming) {
  const link = server.publish(slug, STUDY);
  return {
    name: elementTiming ? "Orbital Study" : "Orbital Study without Element Timing",
    async open(page) {
      if (!elementTiming) await page.addInitScript(hideElementTiming);
      await begin(page, link);
    },
    async startButton(page) {
      await ready(page);
      pictures.push(await page.innerHTML("#stimulus"));
      return centre(page, "#start");
    },
    async answer(page) {
      await page.waitForSelector("#stage.showing");
      const [{ right, wrong }, start] = [await page.evaluate(followLeader), await centre(page, "#stage")];
      // An early press on the spot of Start would count as a double click.
      return Math.hypot(right.x - start.x, right.y - start.y) > 8 ? right : wrong;
    },
    async times(page) {
      await reach(page, "finished");
      const rows = /** @type {Record<string, string>[]} */ (server.export(slug)("trials"));
      return rows.slice(-TRIALS).map((row) => Number(row.rt_ms));
    },
  };
}
