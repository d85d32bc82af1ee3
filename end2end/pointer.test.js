// What counts as an answer, with each kind of pointer, and what is recorded with it.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { inspect, launch, openPage } from "./support/browser.js";
import { answer, begin, centre, choose, consent, proceed, reach, ready, start } from "./support/participant.js";
import { Server } from "./support/server.js";
import { SMALL } from "./support/small-study.js";

const browser = await launch();
after(() => browser.close());
const server = await Server.start({ after });

const TABLET = { viewport: { width: 768, height: 1024 }, deviceScaleFactor: 2, isMobile: true, hasTouch: true };

/** Gives a function that clicks through the DevTools protocol, which can name a pen and a time. */
async function clicker(page) {
  const session = await page.context().newCDPSession(page);
  return async (spot, more) => {
    for (const type of ["mousePressed", "mouseReleased"]) {
      await session.send("Input.dispatchMouseEvent", { type, ...spot, button: "left", clickCount: 1, ...more });
    }
  };
}

/** Gives a function that tells when the last stimulus was presented, in ms since 1970. */
async function watchOnset(page) {
  await page.evaluate(() => new PerformanceObserver((list) => (globalThis.onset = list.getEntries()[0].renderTime)).observe({ type: "element" }));
  return () => page.evaluate(() => performance.timeOrigin + globalThis.onset);
}

test("the export holds the press's own time, the click, the hovers, the trail and the device", async (t) => {
  const page = await openPage(t, browser, { deviceScaleFactor: 1.5 });
  await begin(page, server.publish("record", SMALL));
  const [click, onset] = [await clicker(page), await watchOnset(page)];
  const { right, wrong } = await start(page);
  const corner = await page.locator("#stage").boundingBox();
  await page.mouse.move(wrong.x, wrong.y);
  await page.waitForSelector(".hot");
  await page.mouse.move(corner.x + 5, corner.y + 5);
  await page.waitForSelector(".hot", { state: "detached" });
  await page.mouse.move(right.x, right.y);
  await page.waitForSelector(".hot");
  await page.waitForTimeout(200);
  // The page is stalled, so it hears of the press 300 ms late.
  const [shown, pressed] = [await onset(), Date.now()];
  await page.evaluate(() => {
    for (const end = performance.now() + 300; performance.now() < end; );
  });
  await click(right, { timestamp: pressed / 1000 });

  const second = await start(page);
  for (let move = 0; move < 140; move++) {
    const { x, y } = move % 2 ? second.right : second.wrong;
    await page.mouse.move(x, y).then(() => page.waitForTimeout(10));
  }
  await choose(page, second.right);
  await reach(page, "finished");

  const table = server.export("record");
  const [[trial], [path, long], [person]] = [table("trials"), table("pointer"), table("participants")];
  assert.ok(Math.abs(trial.rt_ms - (pressed - shown)) < 5, `${trial.rt_ms} against ${pressed - shown}`);
  assert.ok(table("trials").some((row) => row.rt_ms.includes(".")));
  assert.ok(Math.hypot(corner.x + Number(trial.click_x) - right.x, corner.y + Number(trial.click_y) - right.y) < 1);
  assert.deepEqual([trial.pointer_type, trial.pixel_ratio, trial.flag_dropped_frames, trial.flag_hidden], ["mouse", "1.5", "1", "0"]);
  const [hovers, trail] = [JSON.parse(path.hovers), JSON.parse(path.trail)];
  assert.deepEqual(hovers.map(([, feature]) => feature !== null && feature === Number(trial.target)), [false, false, true]);
  assert.equal(hovers[1][1], null);
  assert.ok(hovers[0][0] <= hovers[1][0] && hovers[1][0] <= hovers[2][0] && hovers[2][0] < trial.rt_ms);
  assert.deepEqual(trail[0], [0, 240, 240]);
  assert.ok(Math.abs(trail.at(-1)[0] - trial.rt_ms) <= 1 && Math.abs(trail.at(-1)[1] - trial.click_x) <= 1);
  assert.ok(JSON.parse(long.hovers).length === 64 && JSON.parse(long.trail).length <= 128 && JSON.parse(long.trail).length > 32);
  assert.deepEqual([person.screen_width, person.screen_height, person.pixel_ratio, person.pointer_type], ["1280", "720", "1.5", "mouse"]);
  assert.ok(person.refresh_hz > 0 && person.refresh_hz <= 61 && /Chrome/.test(person.user_agent));
  assert.ok(person.timer_resolution_ms > 0 && person.timer_resolution_ms < 0.1, "only an isolated page has so fine a timer");
});

test("an early press, another button, a held button and a double click give no answer", async (t) => {
  const page = await openPage(t, browser);
  // So large a reach puts a candidate under the Start button.
  await begin(page, server.publish("clicks", `${SMALL.replace('"feature"', '"label"')}[appearance]\nhit_radius_px = 60`));
  const [click, onset] = [await clicker(page), await watchOnset(page)];
  await ready(page);
  const middle = await centre(page, "#start");
  const { right, wrong } = await start(page, () => page.mouse.click(middle.x, middle.y));
  assert.ok(await page.evaluate(({ x, y }) => document.elementFromPoint(x, y).closest(".pick") !== null, middle));
  assert.equal(await page.locator(".hot").count(), 0, "a resting pointer lights nothing");
  await page.waitForTimeout(520);
  await click(wrong, { timestamp: ((await onset()) + 100) / 1000 });
  await click(middle, { timestamp: ((await onset()) + 400) / 1000, clickCount: 2 });
  for (const more of [{ button: "right" }, { button: "middle" }, { modifiers: 2 }]) await click(wrong, more);
  await page.mouse.move(5, 300);
  await page.mouse.down();
  await page.mouse.move(wrong.x, wrong.y);
  await page.mouse.up();
  assert.ok(await page.isVisible("#stage.showing"));
  await choose(page, right);

  await click(await centre(page, "#go-on"), { clickCount: 2 });
  assert.ok(await page.isVisible("#rest"), "a double click on the last answer does not skip the rest");
  await ready(page);
  await click(middle, { clickCount: 2 });
  await page.press("#start", "Enter");
  await page.getByText("Please answer with a mouse").waitFor();
  await answer(page);
  await reach(page, "finished");
  assert.deepEqual(server.export("clicks")("trials").map((row) => row.correct), ["1", "1"]);
});

test("on a tablet a finger is turned down kindly, and a pen takes the study", async (t) => {
  const page = await openPage(t, browser, TABLET);
  await consent(page, server.publish("pen", SMALL));
  const click = await clicker(page);
  const pen = (spot) => click(spot, { pointerType: "pen" });
  await page.tap("#device button");
  await page.getByText("not precise enough").waitFor();
  await inspect(page, "tablet-setup");
  await pen(await centre(page, "#device button"));
  await reach(page, "introduction");
  await inspect(page, "tablet-introduction");
  await proceed(page);
  for (let trial = 1; trial <= 2; trial++) {
    await ready(page);
    await page.tap("#start");
    await page.waitForSelector("#remark:visible");
    const { right, wrong } = await start(page, async () => pen(await centre(page, "#start")));
    await page.waitForTimeout(160);
    await page.touchscreen.tap(wrong.x, wrong.y);
    await page.waitForSelector("#remark:visible");
    if (trial === 1) await inspect(page, "tablet-showing");
    await pen(right);
  }
  await reach(page, "finished");
  const table = server.export("pen");
  assert.deepEqual(table("trials").map((row) => [row.correct, row.pointer_type, row.flag_resized].join()), ["1,pen,0", "1,pen,0"]);
  assert.deepEqual(table("participants").map((row) => [row.pointer_type, row.screen_width, row.pixel_ratio]), [["pen", "768", "2"]]);
});

test("a study can allow fingers", async (t) => {
  const page = await openPage(t, browser, TABLET);
  await begin(page, server.publish("touch", `${SMALL}[screening]\npointers = ["mouse", "touch"]`));
  for (let trial = 1; trial <= 2; trial++) {
    const { right } = await start(page, () => page.tap("#start"));
    await page.waitForTimeout(160);
    await page.touchscreen.tap(right.x, right.y);
    await page.waitForSelector("#stage.showing", { state: "hidden" });
  }
  await reach(page, "finished");
  assert.deepEqual(server.export("touch")("trials").map((row) => [row.correct, row.pointer_type].join()), ["1,touch", "1,touch"]);
});

test("when time runs out the trial is stored without an answer, and the study goes on", async (t) => {
  const page = await openPage(t, browser);
  await begin(page, server.publish("limit", `${SMALL.replace("[6]", "[6, 7]")}time_limit_s = 0.5`));
  assert.match(await page.textContent("#opening"), /after 0.5 seconds/);
  for (let trial = 1; trial <= 4; trial++) {
    await page.waitForSelector(trial % 2 ? "#rest:visible" : "#remark:text('Time was up')");
    if (trial === 2) await inspect(page, "timed-out");
    assert.equal(await ready(page), trial);
    assert.equal(await page.isVisible("#remark"), trial % 2 === 0);
    await page.click("#start");
  }
  await reach(page, "finished");
  assert.deepEqual(server.export("limit")("trials").map((row) => [row.answer, row.correct, row.rt_ms, row.flag_timeout].join()), Array(4).fill(",0,500,1"));
});
