// The watch example with a finger on a tablet, and upright text with an outline under a mouse.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { inspect, launch, openPage } from "./support/browser.js";
import { answer, answerQuestions, begin, centre, choose, consent, proceed, reach, start } from "./support/participant.js";
import { Server } from "./support/server.js";
import { SMALL } from "./support/small-study.js";

const browser = await launch();
after(() => browser.close());
const server = await Server.start({ after });

const TABLET = { viewport: { width: 768, height: 1024 }, deviceScaleFactor: 2, isMobile: true, hasTouch: true };
const PX_PER_MM = 5;

test("three leaders at 40 mm on a map are answered by touch, also 3 mm beside a label", async (t) => {
  const folder = server.init("watch");
  const file = join(folder, "study.toml");
  writeFileSync(file, readFileSync(file, "utf8").replace("[8, 12]", "[12]").replace('["u", "o"]', '["o"]').replace("repetitions = 2", ""));
  server.command("publish", folder);
  const page = await openPage(t, browser, TABLET);
  await consent(page, `${server.url}/s/watch`);
  await page.locator("#calibration").fill(String(PX_PER_MM));
  await page.tap("#device button");
  await reach(page, "introduction");
  await inspect(page, "watch-introduction");
  await proceed(page);

  for (const stage of ["tutorial", "trials"]) {
    await reach(page, stage);
    for (let trial = 1; trial <= 6; trial++) {
      const { task, right } = await start(page, () => page.tap("#start"));
      const [middle, box] = [await centre(page, "#stimulus svg"), await page.locator("#stimulus svg").boundingBox()];
      assert.ok(Math.abs(box.width - 40 * PX_PER_MM) < 1, `${box.width}`);
      if (trial === 1) await inspect(page, `watch-${stage}`);
      const inward = task === "feature" ? (3 * PX_PER_MM) / Math.hypot(right.x - middle.x, right.y - middle.y) : 0;
      await page.waitForTimeout(520);
      await page.touchscreen.tap(right.x + inward * (middle.x - right.x), right.y + inward * (middle.y - right.y));
      await page.waitForSelector("#stage.showing", { state: "hidden" });
    }
  }
  await reach(page, "questionnaire");
  await inspect(page, "watch-questionnaire");
  await answerQuestions(page);
  await reach(page, "finished");

  const table = server.export("watch");
  const rows = table("trials").map((row) => [row.leader, row.correct, row.pointer_type, row.background, row.diameter_mm, row.width_px].join());
  assert.deepEqual(rows.sort(), ["or", "or", "ror", "ror", "sl", "sl"].map((leader) => `${leader},1,touch,generated,40,200`));
  assert.deepEqual([...new Set(table("questionnaire").map((row) => row.leader))].sort(), ["or", "ror", "sl"]);
});

test("a larger picture with upright text is shown whole, and an outline follows the pointer", async (t) => {
  const page = await openPage(t, browser, { viewport: { width: 1280, height: 680 } });
  await begin(page, server.publish("upright", `${SMALL}orientations = "upright"\nhighlights = "outline"\n`));
  const outlines = () => page.locator("#stimulus path.mark").evaluateAll((marks) => marks.filter((mark) => getComputedStyle(mark).fill !== "none").length);
  const { right } = await start(page);
  const box = await page.locator("#stimulus svg").boundingBox();
  assert.ok(box.width === 560 && box.y >= 0 && box.y + box.height <= 680, JSON.stringify(box));
  assert.equal(await outlines(), 0);
  await page.mouse.move(right.x, right.y, { steps: 2 });
  await page.waitForSelector(".hot");
  assert.equal(await outlines(), 1);
  await inspect(page, "upright");
  await choose(page, right);
  await page.waitForSelector("#stage.showing", { state: "hidden" });
  await answer(page);
  await reach(page, "finished");
  assert.deepEqual(server.export("upright")("trials").map((row) => row.correct), ["1", "1"]);
});
