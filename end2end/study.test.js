// The paper's study from consent to debrief, in a real browser.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { inspect, launch, openPage } from "./support/browser.js";
import { answer, answerQuestions, choose, consent, proceed, reach, start } from "./support/participant.js";
import { Server } from "./support/server.js";

const browser = await launch();
after(() => browser.close());

test("a participant takes the whole study, and the export holds exactly their 72 answers", async (t) => {
  const server = await Server.start(t);
  const page = await openPage(t, browser);
  await page.goto(`${server.url}/s/orbital`);
  await inspect(page, "consent");
  await consent(page);
  await inspect(page, "setup");
  await proceed(page);
  await reach(page, "introduction");
  await inspect(page, "introduction");
  await proceed(page);

  await page.waitForSelector("#rest:visible");
  await inspect(page, "tutorial");
  const first = await start(page);
  await choose(page, first.wrong);
  await page.waitForSelector("#remark.error");
  await inspect(page, "tutorial-wrong");
  await choose(page, first.right);
  await page.waitForSelector("#stage.ready");
  for (let trial = 2; trial <= 8; trial++) await answer(page);

  await reach(page, "trials");
  await page.waitForSelector("#rest:visible");
  await inspect(page, "instructions");
  const given = [];
  for (let trial = 1; trial <= 72; trial++) {
    if (trial === 10) await inspect(page, "rest");
    if (trial === 11) await inspect(page, "ready");
    const rightly = trial % 7 !== 3;
    const { task, n } = await answer(page, rightly);
    given.push([String(trial), task, String(n), rightly ? "1" : "0"]);
  }

  await reach(page, "questionnaire");
  await page.fill("textarea", "=Grüße</textarea>, \"zwei\"\nZeilen");
  await proceed(page);
  await page.waitForSelector(".field-error");
  await inspect(page, "questionnaire");
  await answerQuestions(page);
  await reach(page, "demographics");
  await inspect(page, "demographics");
  await page.getByLabel("Trackpad").check();
  await proceed(page);
  await reach(page, "finished");
  await inspect(page, "finished");

  const table = server.export();
  assert.deepEqual(table("trials").map((row) => [row.trial, row.task, row.n, row.correct]), given);
  assert.ok(table("trials").every((row) => (row.answer === row.target) === (row.correct === "1") && row.rt_ms > 150));
  assert.equal(new Set(table("trials").map((row) => row.instance + row.leader)).size, 72);
  assert.deepEqual(table("participants").map((row) => [row.status, row.practice_errors, row.pointer_type]), [["finished", "1", "mouse"]]);
  const replies = table("questionnaire").map((row) => row.value);
  assert.deepEqual(replies.sort(), ["'=Grüße</textarea>, \"zwei\"\nZeilen", ...Array(12).fill("2"), "Trackpad"]);
});
