// One participant meets every fault in turn, and still gives all 72 answers once.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { inspect, launch, openPage } from "./support/browser.js";
import { loseReplies } from "./support/network.js";
import { allSaved, answer, begin, centre, choose, followLeader, reach, ready, start } from "./support/participant.js";
import { Server } from "./support/server.js";

const browser = await launch();
after(() => browser.close());

test("the 72 trials survive every fault", async (t) => {
  const server = await Server.start(t);
  const link = server.publish("faults", `[tutorial]\nenabled = false\n[recruitment]\ncompletion_code = "PAID"`);
  let page = await openPage(t, browser);
  const context = page.context();
  context.on("dialog", (dialog) => dialog.accept());
  await begin(page, link);

  const stored = () => server.export("faults")("trials");
  const waiting = (count) => page.waitForSelector(`#saved.unsaved:text-matches(": ${count}$")`);
  const given = [];
  const note = ({ task, n }, rightly) => given.push([String(given.length + 1), task, String(n), rightly ? "1" : "0"]);
  async function answerUpTo(last) {
    while (given.length < last) {
      assert.equal(await ready(page), given.length + 1);
      const rightly = given.length % 5 !== 2;
      note(await answer(page, rightly), rightly);
    }
  }
  async function finishShown(shown) {
    await choose(page, shown.right);
    await page.waitForSelector("#stage.showing", { state: "hidden" });
    note(shown, true);
  }
  // Each fault starts where the last one ended, so the first failure ends the run.
  async function fault(name, run) {
    let passed = false;
    await t.test(name, () => run().then(() => (passed = true)));
    assert.ok(passed, name);
  }

  await fault("a whole block is done offline", async () => {
    await answerUpTo(9);
    await allSaved(page);
    await context.setOffline(true);
    await answerUpTo(18);
    await waiting(9);
    await inspect(page, "offline");
    assert.equal(stored().length, 9);
    await context.setOffline(false);
    await allSaved(page);
    assert.equal(stored().length, 18);
  });

  await fault("a reload keeps unsent answers and does not ask for them again", async () => {
    await context.route("**/answers", (route) => route.abort());
    await answerUpTo(21);
    await waiting(3);
    await page.reload();
    await answerUpTo(22);
    await waiting(4);
    assert.equal(stored().length, 18);
  });

  await fault("so does a closed tab", async () => {
    await page.close();
    await context.unrouteAll();
    page = await context.newPage();
    await page.goto(link);
    await answerUpTo(23);
    await allSaved(page);
  });

  await fault("a reload and the back button return to the same stimulus", async () => {
    for (const leave of [() => page.reload(), () => page.goto(`${link}/withdraw`).then(() => page.goBack())]) {
      const first = await start(page);
      await leave();
      assert.deepEqual(await start(page), first);
      await finishShown(first);
    }
  });

  await fault("the server is killed and started again", async () => {
    await answerUpTo(28);
    await server.kill();
    await answerUpTo(31);
    await page.waitForSelector("#saved.unsaved");
    await server.launch();
    await allSaved(page);
    assert.equal(stored().length, 31);
  });

  await fault("an answer whose receipt was lost is sent again", async () => {
    const { lost, mend } = await loseReplies(page, "answers");
    await answerUpTo(32);
    assert.equal(await lost, 200);
    await waiting(1);
    await mend();
    await allSaved(page);
  });

  await fault("neither a busy server nor a Wi-Fi portal counts as a receipt", async () => {
    for (const reply of [{ status: 503, headers: { "orbital-study": "1" } }, { status: 200, body: "Please sign in" }]) {
      await page.route("**/answers", (route) => route.fulfill(reply));
      await answerUpTo(given.length + 1);
      await waiting(1);
      await page.unrouteAll();
      await allSaved(page);
    }
  });

  await fault("two tabs take turns, and each follows the other", async () => {
    const tabs = [page, await context.newPage()];
    await tabs[1].goto(link);
    await ready(tabs[1]);
    for (const tab of [tabs[1], tabs[0], tabs[1], tabs[0]]) {
      page = tab;
      await page.bringToFront();
      await page.waitForFunction((done) => document.querySelector("#done").value === done || !document.querySelector("#rest").hidden, given.length);
      await answerUpTo(given.length + 1);
    }
    await tabs[1].close();
  });

  await fault("fullscreen is entered again, left, and the window is resized", async () => {
    await ready(page);
    await page.click("#fullscreen button");
    await page.waitForSelector("#fullscreen", { state: "hidden" });
    await answerUpTo(39);
    const shown = await start(page);
    await page.evaluate(() => document.exitFullscreen());
    await finishShown(shown);
    await page.waitForSelector("#fullscreen:visible");
    await page.setViewportSize({ width: 1280, height: 400 });
    await page.waitForSelector("#small-window:visible");
    await start(page);
    await page.setViewportSize({ width: 1280, height: 720 });
    await finishShown(await page.evaluate(followLeader));
  });

  await fault("a double click on Start and a right click are no answers", async () => {
    await ready(page);
    const { x, y } = await centre(page, "#start");
    const shown = await start(page, () => page.mouse.dblclick(x, y));
    await page.waitForTimeout(200);
    await page.mouse.click(shown.wrong.x, shown.wrong.y, { button: "right" });
    await finishShown(shown);
  });

  await fault("the browser turns dark", async () => {
    await page.emulateMedia({ colorScheme: "dark", forcedColors: "active" });
    await answerUpTo(44);
    await page.emulateMedia({ colorScheme: "light", forcedColors: "none" });
  });

  await fault("the completion code waits until the server holds the last answers", async () => {
    await answerUpTo(70);
    await allSaved(page);
    await context.setOffline(true);
    await answerUpTo(72);
    await waiting(2);
    await page.waitForSelector("#finishing:visible");
    await inspect(page, "finishing");
    assert.doesNotMatch(await page.content(), /PAID/);
    await context.setOffline(false);
    await reach(page, "finished");
    assert.match(await page.textContent("main"), /PAID/);
  });

  const rows = stored();
  assert.deepEqual(rows.map((row) => [row.trial, row.task, row.n, row.correct]), given);
  assert.equal(new Set(rows.map((row) => row.instance + row.leader)).size, 72);
  const flagged = (flag) => rows.filter((row) => row[`flag_${flag}`] === "1").map((row) => Number(row.trial));
  assert.deepEqual(flagged("repeated"), [24, 25]);
  assert.deepEqual([39, 40].map((trial) => flagged("fullscreen").includes(trial)), [false, true]);
  assert.deepEqual([38, 41].map((trial) => flagged("resized").includes(trial)), [false, true]);
});
