// The page that `orbital-stimuli solve --html` writes, opened from a file.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { inspect, launch, openPage } from "./support/browser.js";
import { ROOT } from "./support/server.js";

const BINARY = join(process.env.CARGO_TARGET_DIR ?? join(ROOT, "target"), "debug/orbital-stimuli");
const HOSTILE = "</script><b>";
const browser = await launch();
const folder = mkdtempSync(join(tmpdir(), "orbital-"));
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true, force: true });
});

const run = (words) => execFileSync(BINARY, words.split(" "), { cwd: folder, encoding: "utf8", stdio: "pipe" });
const instance = JSON.parse(run("generate --n 20 --distribution u --seed 2"));
instance.features[0].name = HOSTILE;
writeFileSync(join(folder, "map.json"), JSON.stringify(instance));
run("solve map.json --leader ror --per-page 8 --html map.html");

async function open(t, options) {
  const page = await openPage(t, browser, { reducedMotion: "reduce", ...options });
  const requests = [];
  page.on("request", (request) => request.url().startsWith("data:") || requests.push(request.url()));
  t.after(() => assert.equal(requests.length, 1));
  await page.goto(pathToFileURL(join(folder, "map.html")).href);
  return page;
}

const names = (page) => page.locator("#ring .label > title").allTextContents();
const status = async (page) => (await page.getByRole("status").textContent()).replace(/\s/g, " ");
const press = (page, name) => page.getByRole("button", { name }).click();

/** Each labelled feature's place on the screen, and that of its dot on the map below. */
const places = (page) =>
  page.evaluate(() => {
    const onScreen = (shape, x, y) => new DOMPoint(x, y).matrixTransform(shape.getScreenCTM());
    const path = document.querySelector(".places");
    const dots = [...path.getAttribute("d").matchAll(/M(\S+) (\S+?)h0/g)].map(([, x, y]) => onScreen(path, +x, +y));
    return [...document.querySelectorAll("#ring .feature")].map((circle) => {
      const { x, y } = onScreen(circle, circle.cx.baseVal.value, circle.cy.baseVal.value);
      const name = document.querySelector(`.label[data-feature="${circle.dataset.feature}"] > title`).textContent;
      return { name, x, y, offDot: Math.min(...dots.map((dot) => Math.hypot(dot.x - x, dot.y - y))) };
    });
  });

/** How the features that keep a label move on the screen. They must lie on the map's dots. */
async function moves(page, act) {
  const before = await places(page);
  await act();
  const after = await places(page);
  assert.ok([...before, ...after].every(({ offDot }) => offDot < 1));
  const kept = after.map((to) => ({ from: before.find(({ name }) => name === to.name), to })).filter(({ from }) => from);
  assert.ok(kept.length > 0);
  return kept;
}

test("the pages show every name once, by button, key and the arrows in the ring", async (t) => {
  const page = await open(t);
  await inspect(page, "viewer");
  const seen = await names(page);
  await press(page, "Next page");
  seen.push(...(await names(page)));
  await page.locator("#ring .next path").first().click();
  seen.push(...(await names(page)));
  assert.deepEqual(seen.sort(), instance.features.map(({ name }) => name).sort());
  assert.ok(await page.getByRole("button", { name: "Next page" }).isDisabled());
  await page.keyboard.press("PageUp");
  assert.equal(await status(page), "Places in view: 20 of 20, page 2 of 3. Zoom 1×.");
});

test("panning and zooming move map and features together, and Home returns", async (t) => {
  const page = await open(t);
  const first = await names(page);
  const panned = await moves(page, () => page.keyboard.press("ArrowRight"));
  assert.ok(panned.every(({ from, to }) => to.x < from.x - 30 && Math.abs(to.y - from.y) < 1));
  assert.ok(panned.length >= first.length - 2, "a pan keeps a page's places together");

  const box = await page.locator("#disk").boundingBox();
  const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
  const dragged = await moves(page, async () => {
    await page.mouse.move(x, y);
    await page.mouse.down();
    await page.mouse.move(x + 70, y + 70, { steps: 3 });
    await page.mouse.up();
  });
  assert.ok(dragged.every(({ from, to }) => Math.abs(to.x - from.x - 70) < 35 && Math.abs(to.y - from.y - 70) < 35));

  const zoomed = await moves(page, () => press(page, "Zoom in"));
  assert.ok(zoomed.every(({ from, to }) => Math.hypot(to.x - x - 2 * (from.x - x), to.y - y - 2 * (from.y - y)) < 2));
  await page.mouse.move(x, y);
  await page.mouse.wheel(0, -100);
  await page.getByText("Zoom 4×").waitFor();
  assert.ok(await page.getByRole("button", { name: "Zoom in" }).isDisabled());
  await inspect(page, "viewer-zoomed");
  await page.keyboard.press("Home");
  assert.match(await status(page), /20 of 20.*Zoom 1×/);
});

test("on a phone the page fits, and a tap lights a label's leader", async (t) => {
  const page = await open(t, { viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true });
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  await page.locator('#ring .feature[data-feature="2"]').tap();
  assert.equal(await page.locator("#ring .leader.lit").getAttribute("data-feature"), "2");
  await inspect(page, "viewer-phone");
});
