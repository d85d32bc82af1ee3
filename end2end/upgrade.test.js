// Runs that were under way when release 0.1.0 was replaced. The fixtures are that release's
// database, and its pages and script as it served them. They are never regenerated.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { launch, openPage } from "./support/browser.js";
import { answer, answerQuestions, choose, followLeader, proceed, reach, start } from "./support/participant.js";
import { Server } from "./support/server.js";

const FIXTURES = join(import.meta.dirname, "fixtures/release-0.1.0");
const { runs, files } = JSON.parse(readFileSync(join(FIXTURES, "replies.json"), "utf8"));
const browser = await launch();
after(() => browser.close());

/** Opens a run's page as the release served it. No other request gets through until `upgrade`. */
async function openReleased(t, stage) {
  const server = await Server.startOn(t, join(FIXTURES, "orbital.sqlite"));
  const page = await openPage(t, browser);
  const { code, html, number } = runs[stage];
  const replies = { ...files, "/s/orbital": { contentType: "text/html", body: html } };
  await page.context().addCookies([{ name: "orbital_run", value: code, domain: "127.0.0.1", path: "/s/orbital" }]);
  await page.route("**", (route) => {
    const reply = replies[new URL(route.request().url()).pathname];
    return reply ? route.fulfill({ ...reply, headers: { "orbital-study": "1" } }) : route.abort();
  });
  await page.goto(`${server.url}/s/orbital`);
  const stored = (table) => server.export()(table).filter((row) => row.participant === `P000${number}`);
  return { page, stored, upgrade: () => page.unrouteAll({ behavior: "ignoreErrors" }) };
}

/** Knows only the released page, so that it need not follow the present one. */
async function answerReleased(page, rightly) {
  await page.waitForSelector("#go-on:visible, #stage.ready:visible");
  if (await page.isVisible("#go-on")) await page.click("#go-on");
  await page.click("#start");
  await page.waitForSelector("#stage.showing");
  const shown = await page.evaluate(followLeader);
  await page.waitForTimeout(500);
  await choose(page, rightly ? shown.right : shown.wrong);
  await page.waitForSelector("#stage.showing", { state: "hidden" });
}

async function finishQuestions(page) {
  await reach(page, "questionnaire");
  await page.fill("textarea", "Still here");
  await answerQuestions(page);
  await reach(page, "demographics");
  await answerQuestions(page);
  await reach(page, "finished");
  assert.match(await page.textContent("main"), /C0DE99/);
  assert.equal(await page.getAttribute("main a.button", "href"), "https://panel.example/done");
}

for (const reloads of [false, true]) {
  test(`unsent answers of the released script arrive, and the run finishes ${reloads ? "after a reload" : "with that script"}`, async (t) => {
    const { page, stored, upgrade } = await openReleased(t, "trials");
    await answerReleased(page, false);
    await answerReleased(page, true);
    await page.waitForSelector("#saved.unsaved");
    assert.equal(stored("trials").length, 1);
    if (reloads) {
      const address = page.url();
      page.on("dialog", (dialog) => dialog.accept());
      await page.goto("about:blank");
      await upgrade();
      await page.goto(address);
      await answer(page, false);
    } else {
      await upgrade();
      await answerReleased(page, false);
    }
    await finishQuestions(page);
    assert.deepEqual(stored("trials").map((row) => row.correct), ["1", "0", "1", "0"]);
    assert.equal(stored("participants")[0].status, "finished");
  });
}

test("the released script, still at the introduction, gets through practice and trials", async (t) => {
  const { page, stored, upgrade } = await openReleased(t, "introduction");
  await upgrade();
  await proceed(page);
  for (let trial = 0; trial < 2; trial++) {
    await choose(page, (await start(page)).right);
    await page.waitForSelector("#stage.showing", { state: "hidden" });
  }
  await reach(page, "trials");
  for (const rightly of [true, true, false, true]) await answer(page, rightly);
  await finishQuestions(page);
  assert.deepEqual(stored("trials").map((row) => row.correct), ["1", "1", "0", "1"]);
});

test("a questionnaire that the release served is taken", async (t) => {
  const { page, stored, upgrade } = await openReleased(t, "questionnaire");
  await upgrade();
  await finishQuestions(page);
  const replies = stored("questionnaire").map(({ question, leader, value }) => [question, leader, value].join());
  assert.deepEqual(replies.sort(), ["age,,old", "comments,,Still here", "liking,or,2", "liking,sl,2"]);
});
