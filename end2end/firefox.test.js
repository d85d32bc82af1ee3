// The paper's study, and one of own pictures, in an installed Firefox, driven over WebDriver BiDi.

import assert from "node:assert/strict";
import { test } from "node:test";
import { findFirefox, launchFirefox, openPage } from "./support/browser.js";
import { enter, left, next, pressUntilTaken } from "./support/own.js";
import { answer, answerQuestions, begin, reach, ready } from "./support/participant.js";
import { Server } from "./support/server.js";

const skip = !findFirefox() && "Firefox is not installed";

test("a participant takes the whole study in Firefox, through a reload and a server restart", { skip }, async (t) => {
  const server = await Server.start(t);
  const browser = await launchFirefox();
  // Hooks run in the order given, and the page's own must come first.
  const page = await openPage(t, browser).finally(() => t.after(() => browser.close()));
  await begin(page, `${server.url}/s/orbital`);
  for (let trial = 1; trial <= 8; trial++) await answer(page);
  await reach(page, "trials");
  const given = [];
  for (let trial = 1; trial <= 72; trial++) {
    if (trial === 20) await page.reload();
    if (trial === 40) await server.kill();
    if (trial === 43) await page.waitForSelector("#saved.unsaved").then(() => server.launch());
    assert.equal(await ready(page), trial);
    const rightly = trial % 7 !== 3;
    const { task, n } = await answer(page, rightly);
    given.push([String(trial), task, String(n), rightly ? "1" : "0"]);
  }
  for (const stage of ["questionnaire", "demographics"]) await reach(page, stage).then(() => answerQuestions(page));
  await reach(page, "finished");

  const table = server.export();
  const [person] = table("participants");
  t.diagnostic(`${person.user_agent}; timer ${person.timer_resolution_ms} ms`);
  assert.deepEqual(table("trials").map((row) => [row.trial, row.task, row.n, row.correct]), given);
  assert.ok(table("trials").every((row) => row.rt_ms > 150) && table("trials").some((row) => row.rt_ms.includes(".")));
  assert.ok(table("trials").every((row) => row.zoom === "" && row.onset_method === "predicted"));
  assert.ok(person.status === "finished" && /Firefox/.test(person.user_agent) && person.timer_resolution_ms < 1);
  assert.equal(table("questionnaire").length, 16);
});

test("in Firefox an SVG keeps its styles, both drawn for an exposure and inlined for a click", { skip }, async (t) => {
  const server = await Server.start(t);
  const browser = await launchFirefox();
  const page = await openPage(t, browser).finally(() => t.after(() => browser.close()));
  const set = (name, more) => `[[trial_sets]]\nname = "${name}"\nfile = "t.csv"\n${more}\n`;
  const sets = set("keys", 'response = "choice"\noptions = ["a", "b"]\nkeys = ["a", "b"]\nfixation_ms = 100\nexposure_ms = 200') + set("click", 'response = "click"');
  const svg = '<svg viewBox="0 0 200 100"><style>.pick { fill: #00f }</style><rect id="a" class="pick" width="80" height="100"/></svg>';
  await enter(page, server.publish("own", sets, { "a.svg": svg, "t.csv": "stimulus,answer\na.svg,a" }));
  await next(page);
  await page.waitForSelector("#stage.gone");
  assert.deepEqual(await page.$eval("#stimulus canvas", (canvas) => [...canvas.getContext("2d").getImageData(9, 9, 1, 1).data]), [0, 0, 255, 255]);
  await page.keyboard.press("a");
  await left(page, 1);
  await page.waitForSelector("#rest:visible");
  await next(page);
  assert.equal(await page.$eval(".pick", (pick) => getComputedStyle(pick).fill), "rgb(0, 0, 255)");
  await pressUntilTaken(page, () => page.click(".pick"));
  await reach(page, "finished");
  const trials = server.export("own")("trials");
  assert.ok(trials.length === 2 && trials.every((row) => row.correct === "1") && trials[0].shown_ms > 180);
});
