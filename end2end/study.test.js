// The paper's study from consent to debrief, in a real browser.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { inspect, launch, openPage } from "./support/browser.js";
import { recordRequests } from "./support/network.js";
import { allSaved, answer, answerQuestions, choose, consent, proceed, reach, ready, start } from "./support/participant.js";
import { Server } from "./support/server.js";

const browser = await launch();
after(() => browser.close());

test("a participant takes the whole study, and the export holds exactly their 72 answers", async (t) => {
  const server = await Server.start(t);
  const page = await openPage(t, browser);
  const requests = await recordRequests(page);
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
    assert.equal(await page.isVisible("#rest"), trial % 9 === 1);
    assert.equal(await ready(page), trial);
    await allSaved(page);
    const before = requests.length;
    const { task, n, right, wrong } = await start(page);
    assert.deepEqual(requests.slice(before), [], "no request lies between Start and the picture");
    if (trial === 11) await inspect(page, "showing");
    const rightly = trial % 7 !== 3;
    await choose(page, rightly ? right : wrong);
    await page.waitForSelector("#stage.showing", { state: "hidden" });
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
  await page.waitForFunction(() => !document.fullscreenElement);
  assert.deepEqual(await page.evaluate(() => [localStorage.length, sessionStorage.length]), [0, 0]);

  const bytes = (some) => some.reduce((sum, request) => sum + request.bytes, 0);
  const [code, whole] = [bytes(requests.filter(({ url }) => /\.(js|css)$/.test(url))), bytes(requests)];
  t.diagnostic(`script and CSS: ${code} bytes; whole study, both ways: ${whole} bytes in ${requests.length} requests`);
  assert.ok(code > 5_000 && code <= 20_000 && whole <= 500_000);
  assert.deepEqual(requests.filter(({ url }) => !url.startsWith(`${server.url}/`)), []);

  const table = server.export();
  assert.deepEqual(table("trials").map((row) => [row.trial, row.task, row.n, row.correct]), given);
  assert.ok(table("trials").every((row) => (row.answer === row.target) === (row.correct === "1") && row.rt_ms > 150));
  assert.equal(new Set(table("trials").map((row) => row.instance + row.leader)).size, 72);
  assert.deepEqual(table("participants").map((row) => [row.status, row.practice_errors, row.pointer_type]), [["finished", "1", "mouse"]]);
  const replies = table("questionnaire").map((row) => row.value);
  assert.deepEqual(replies.sort(), ["'=Grüße</textarea>, \"zwei\"\nZeilen", ...Array(12).fill("2"), "Trackpad"]);
});
