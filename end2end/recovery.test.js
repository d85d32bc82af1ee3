// Ways into a dead end, apart from those of faults.test.js, and the way out of each.

import assert from "node:assert/strict";
import { join } from "node:path";
import { after, test } from "node:test";
import { inspect, launch, openPage } from "./support/browser.js";
import { loseReplies } from "./support/network.js";
import { allSaved, answer, begin, consent, getReady, privateCode, proceed, reach, ready, resume, tickAll } from "./support/participant.js";
import { Server } from "./support/server.js";
import { FOUR, QUESTION, SMALL, finish } from "./support/small-study.js";

const browser = await launch();
after(() => browser.close());
const server = await Server.start({ after });

const BY_ID = `[recruitment]\nid_parameter = "id"\nreturn_urls.withdrawn = "http://127.0.0.1/back"\n`;
const correctness = (slug) => server.export(slug)("trials").map((row) => `${row.participant}:${row.correct}`).join(" ");

test("a consent whose reply is lost starts one run, whether the page waits or is loaded again", async (t) => {
  const link = server.publish("lost-consent", SMALL + BY_ID);
  for (const reloads of [false, true]) {
    const page = await openPage(t, browser);
    await page.goto(`${link}?id=${reloads}`);
    const { lost, mend } = await loseReplies(page, "consent");
    await tickAll(page);
    await proceed(page);
    assert.equal(await lost, 303);
    await page.waitForSelector("#retrying:visible");
    if (reloads) await page.reload();
    else await inspect(page, "retrying").then(mend);
    await reach(page, "setup");
  }
  assert.equal(server.export("lost-consent")("participants").length, 2);
});

test("a withdrawal whose reply is lost is confirmed, whether the page waits or is loaded again", async (t) => {
  const link = server.publish("lost-withdrawal", SMALL + BY_ID);
  for (const reloads of [false, true]) {
    const page = await openPage(t, browser);
    await consent(page, `${link}?id=${reloads}`);
    await page.click("header a");
    const { lost, mend } = await loseReplies(page, "withdraw");
    await page.click("button.danger");
    assert.equal(await lost, 200);
    await (reloads ? page.reload() : mend());
    await reach(page, "withdrawn");
    assert.equal(await page.getAttribute("main a", "href"), "http://127.0.0.1/back");
  }
  assert.deepEqual(server.export("lost-withdrawal")("participants"), []);
});

test("a device that was left behind gives way to the answers given on another", async (t) => {
  const link = server.publish("devices", FOUR);
  const [first, second] = [await openPage(t, browser), await openPage(t, browser)];
  await consent(first, link);
  const code = await privateCode(first);
  await getReady(first);
  await resume(second, link, code);
  for (let trial = 1; trial <= 3; trial++) await answer(second);
  await allSaved(second);
  await answer(first, false);
  await first.waitForSelector("#rest:visible");
  assert.equal(await ready(first), 4);
  await answer(first, false);
  await reach(first, "finished");
  assert.equal(correctness("devices"), "P0001:1 P0001:1 P0001:1 P0001:0");
});

test("after the server is restored from a backup, the trials that it lacks are asked again", async (t) => {
  const own = await Server.start(t);
  const page = await openPage(t, browser);
  await begin(page, own.publish("restored", FOUR));
  const backup = join(own.folder, "backup.sqlite");
  own.command("backup", backup);
  await answer(page);
  await allSaved(page);
  await own.kill();
  own.data = join(own.folder, "restored");
  own.command("restore", backup);
  await own.launch();
  for (let trial = 2; trial <= 3; trial++) await answer(page);
  await page.waitForSelector("#saved.refused");
  await inspect(page, "refused");
  await answer(page);
  assert.equal(await ready(page), 1);
  await answer(page);
  await reach(page, "finished");
  assert.deepEqual(own.export("restored")("trials").map((row) => row.trial), ["1", "2", "3", "4"]);
});

test("typed answers outlast a reload and a busy server, and are not called saved meanwhile", async (t) => {
  const page = await openPage(t, browser);
  await begin(page, server.publish("draft", SMALL + QUESTION));
  await answer(page);
  await answer(page);
  await page.fill("textarea", "Kept");
  assert.ok(await page.isHidden("#saved"));
  await page.reload();
  await page.waitForFunction(() => document.querySelector("textarea").value === "Kept");
  await page.route("**/questionnaire", (route) => route.fulfill({ status: 503, headers: { "orbital-study": "1" } }));
  await proceed(page);
  await page.waitForSelector("#retrying:visible");
  assert.equal(await page.innerText("#saved"), "Saving…");
  await page.unrouteAll();
  await reach(page, "finished");
  assert.deepEqual(server.export("draft")("questionnaire").map((row) => row.value), ["Kept"]);
});

test("on a shared browser, unsent answers reach the run that gave them, and an old tab moves on", async (t) => {
  const link = server.publish("shared", SMALL + BY_ID);
  const old = await openPage(t, browser);
  const context = old.context();
  await begin(old, `${link}?id=first`);
  await context.route("**/answers", (route) => route.abort());
  await answer(old, false);
  await old.waitForSelector("#saved.unsaved");
  const next = await context.newPage();
  await consent(next, `${link}?id=second`);
  await reach(old, "setup");
  assert.equal(await privateCode(old), await privateCode(next));
  await old.close();
  await context.unrouteAll();
  await getReady(next);
  await answer(next);
  await answer(next);
  await reach(next, "finished");
  await next.waitForFunction(() => !Object.keys(localStorage).some((key) => key.includes("answer")));
  assert.equal(correctness("shared"), "P0001:0 P0002:1 P0002:1");
});

test("the study goes on when the maps load late, web fonts are forbidden and storage fills up", async (t) => {
  const page = await openPage(t, browser);
  await page.addInitScript(() => (FontFace.prototype.load = () => Promise.reject(new DOMException("", "NetworkError"))));
  await consent(page, server.publish("hindered", SMALL));
  await proceed(page);
  await reach(page, "introduction");
  await page.evaluate(() => {
    for (let size = 1 << 22, count = 0; size; count++) {
      try {
        localStorage.setItem(String(count), "x".repeat(size));
      } catch {
        size >>= 1;
      }
    }
  });
  await page.route("**/stimuli", (route) => route.abort());
  await proceed(page);
  await page.waitForSelector("#retrying:visible");
  await inspect(page, "loading");
  await page.unrouteAll();
  await answer(page);
  await answer(page);
  await reach(page, "finished");
  assert.equal(correctness("hindered"), "P0001:1 P0001:1");
});

test("someone who has finished sees the same ending when they come back", async (t) => {
  const link = server.publish("again", SMALL);
  const page = await openPage(t, browser);
  await finish(page, link);
  const code = await privateCode(page);
  await page.goBack();
  await page.goto(link);
  await reach(page, "finished");
  assert.equal(await privateCode(page), code);
});
