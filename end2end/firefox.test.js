// The paper's study in an installed Firefox, driven over WebDriver BiDi.

import assert from "node:assert/strict";
import { test } from "node:test";
import { firefox } from "playwright-core";
import { findProgram, openPage } from "./support/browser.js";
import { answer, answerQuestions, begin, reach, ready } from "./support/participant.js";
import { Server } from "./support/server.js";

const PLACES = ["/Applications/Firefox.app/Contents/MacOS/firefox", "C:\\Program Files\\Mozilla Firefox\\firefox.exe"];
const executablePath = process.env.FIREFOX || findProgram(["firefox-esr", "firefox"], PLACES);

test("a participant takes the whole study in Firefox, through a reload and a server restart", { skip: !executablePath && "Firefox is not installed" }, async (t) => {
  const server = await Server.start(t);
  const browser = await firefox.launch({ channel: "moz-firefox", executablePath });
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
  assert.ok(person.status === "finished" && /Firefox/.test(person.user_agent) && person.timer_resolution_ms < 1);
  assert.equal(table("questionnaire").length, 16);
});
