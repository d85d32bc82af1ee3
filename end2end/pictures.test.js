// A researcher's pictures: their formats, their loading, their size, and their time on the screen.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { inspect, launch, openPage } from "./support/browser.js";
import { recordRequests } from "./support/network.js";
import { enter, left, next, pressUntilTaken } from "./support/own.js";
import { consent, proceed, reach } from "./support/participant.js";
import { Server } from "./support/server.js";

const browser = await launch();
after(() => browser.close());
const server = await Server.start({ after });

const KEYS = `[[trial_sets]]\nname = "set"\nfile = "t.csv"\nresponse = "choice"\noptions = ["a", "b"]\nkeys = ["a", "b"]\nshuffle = false\n`;
const withTable = (pictures) => ({ ...pictures, "t.csv": ["stimulus", ...Object.keys(pictures)].join("\n") });
const answer = (page, trial) => pressUntilTaken(page, () => page.keyboard.press("a")).then(() => left(page, trial));
const SQUARE = { "square.svg": '<svg viewBox="0 0 100 50"><rect width="100" height="50" fill="#1f6fb2"/></svg>' };

/** A picture of one colour, encoded by the browser. */
async function encode(page, type, width, colour) {
  const url = await page.evaluate(([type, width, colour]) => {
    const context = Object.assign(document.createElement("canvas"), { width, height: width / 2 }).getContext("2d");
    Object.assign(context, { fillStyle: colour }).fillRect(0, 0, width, width);
    return context.canvas.toDataURL(`image/${type}`, 1);
  }, [type, width, colour]);
  return Buffer.from(url.split(",")[1], "base64");
}

test("PNG, JPEG and WebP shrink alike to fit, and a slow line makes one wait before a trial, never in it", async (t) => {
  const page = await openPage(t, browser);
  const pictures = { "a.png": await encode(page, "png", 2400, "red"), "b.JPG": await encode(page, "jpeg", 1200, "lime"), "c.webp": await encode(page, "webp", 2400, "blue") };
  const requests = await recordRequests(page);
  let [count, release] = [0, undefined];
  const slow = new Promise((resolve) => (release = resolve));
  await page.route("**/pictures/*", async (route) => (++count === 2 ? slow.then(() => route.continue()) : route.continue()));
  await enter(page, server.publish("formats", KEYS, withTable(pictures)));
  await page.click("#go-on");
  for (const channel of [0, 1, 2]) {
    if (channel === 1) {
      await page.waitForFunction(() => document.querySelector(".loading") && getComputedStyle(document.querySelector("#stage"), "::after").visibility === "visible");
      await inspect(page, "waiting");
      assert.ok(await page.isHidden("#start"));
      release();
    }
    await page.waitForSelector("#stage.ready");
    await page.waitForSelector("#saved.saved");
    if (channel) await page.waitForFunction(() => performance.getEntriesByType("resource").filter(({ name }) => name.includes("/pictures/")).length === 3);
    const before = requests.length;
    await next(page);
    assert.deepEqual(requests.slice(before), [], "no request lies between Start and the picture");
    const colour = await page.$eval("#stimulus canvas", (canvas) => [...canvas.getContext("2d").getImageData(9, 9, 1, 1).data]);
    assert.deepEqual(colour.slice(0, 3).map((value) => value > 200), [0, 1, 2].map((each) => each === channel));
    if (!channel) await inspect(page, "large-picture");
    await answer(page, channel + 1);
  }
  await reach(page, "finished");
  const trials = server.export("formats")("trials");
  const [a, b, c] = trials.map((row) => Number(row.width_px));
  assert.ok(a < 1280 && a > 600 && a === c && Math.abs(a - 2 * b) <= 1, String([a, b, c]));
  assert.deepEqual(trials.map((row) => row.flag_resized + row.flag_exposure + row.correct), ["00", "00", "00"]);
});

test("what matplotlib, ggplot2, Graphviz and Inkscape write looks the same after cleaning, drawn and inlined", async (t) => {
  const folder = join(import.meta.dirname, "fixtures/svg");
  const withPick = (name) => Buffer.from(readFileSync(join(folder, name), "utf8").replace(/<\/svg>\s*$/, '<rect class="pick" width="3" height="3" fill="none"/></svg>'));
  const pictures = Object.fromEntries(readdirSync(folder).filter((name) => name.endsWith(".svg")).map((name) => [name, withPick(name)]));
  const sets = `${KEYS}[[trial_sets]]\nname = "click"\nfile = "t.csv"\nresponse = "click"\nshuffle = false`;
  const options = { viewport: { width: 1280, height: 900 } };
  const [page, plain] = [await openPage(t, browser, options), await openPage(t, browser, options)];
  await enter(page, server.publish("tools", sets, withTable(pictures)));
  for (const inlined of [false, true]) {
    for (const [index, [name, svg]] of Object.entries(pictures).entries()) {
      await page.waitForFunction((inlined) => document.querySelector("#opening").dataset.plan.includes('"click"') === inlined, inlined);
      await next(page);
      const { width, height } = await page.locator("#stimulus").boundingBox();
      const ours = await page.locator("#stimulus").screenshot();
      await plain.setContent(`<img width="${width}" height="${height}" src="data:image/svg+xml;base64,${svg.toString("base64")}">`);
      const shots = [ours, await plain.locator("img").screenshot()].map((shot) => `data:image/png;base64,${shot.toString("base64")}`);
      const { inked, differing } = await plain.evaluate(compare, shots);
      assert.ok(inked > 50 && differing < inked * 0.02, `${name}, inlined: ${inlined}; ${differing} of ${inked} cells differ`);
      if (inlined) await inspect(page, `tool-${name}`);
      await pressUntilTaken(page, () => (inlined ? page.click("rect.pick[width='3']") : page.keyboard.press("a")));
      await left(page, index + 1);
    }
  }
});

/** Runs in the page. Compares two screenshots in cells of 8 by 8 pixels, so that a shift by half a pixel does not count. */
async function compare(urls) {
  const [ours, theirs] = await Promise.all(urls.map(async (src) => {
    const image = Object.assign(new Image(), { src });
    await image.decode();
    const context = new OffscreenCanvas(80, 80).getContext("2d");
    Object.assign(context, { imageSmoothingQuality: "high" }).drawImage(image, 0, 0, image.width / 8, image.height / 8);
    return context.getImageData(0, 0, Math.floor(image.width / 8) - 1, Math.floor(image.height / 8) - 1).data;
  }));
  const count = (holds) => Array.from({ length: theirs.length / 4 }).filter((_, cell) => [0, 1, 2].some((channel) => holds(4 * cell + channel))).length;
  return { inked: count((at) => theirs[at] < 240), differing: count((at) => Math.abs(ours[at] - theirs[at]) > 48) };
}

test("an exposure lasts its frames and is followed by the mask, and a stall in it is flagged", async (t) => {
  const page = await openPage(t, browser);
  await enter(page, server.publish("frames", `${KEYS}repetitions = 2\nexposure_ms = 400\nmask = "square.svg"`, withTable(SQUARE)));
  // From outside the script: when the picture's opacity changes, and when the browser presents frames.
  await page.evaluate(() => {
    [globalThis.changes, globalThis.presented] = [[], []];
    new PerformanceObserver((list) => globalThis.presented.push(...list.getEntries().map((entry) => entry.startTime))).observe({ type: "element" });
    const note = () => globalThis.changes.push([performance.now(), getComputedStyle(document.querySelector("#stimulus")).opacity]);
    new MutationObserver(note).observe(document.querySelector("#stage"), { attributeFilter: ["class"] });
  });
  await next(page);
  await page.waitForFunction(() => getComputedStyle(document.querySelector("#mask")).opacity === "1");
  assert.ok(await page.$eval("#stimulus", (stimulus) => getComputedStyle(stimulus).opacity < 1 / 510));
  await page.waitForFunction(() => globalThis.presented.length === 2);
  const [changes, presented] = await page.evaluate(() => [globalThis.changes, globalThis.presented]);
  const from = changes.findIndex(([, opacity]) => opacity === "1");
  await answer(page, 1);
  await page.evaluate(() => {
    const stall = () => setTimeout(() => { for (const end = performance.now() + 900; performance.now() < end; ); }, 50);
    new MutationObserver(() => document.querySelector("#stage").className === "showing" && stall()).observe(document.querySelector("#stage"), { attributeFilter: ["class"] });
  });
  await next(page);
  // An answer during the stall would end the exposure there.
  await page.waitForSelector("#stage.masked");
  await answer(page, 2);
  await reach(page, "finished");
  const [calm, stalled] = server.export("frames")("trials");
  assert.ok(changes[from + 1][0] - changes[from][0] > 346 && calm.planned_ms === "400", String(changes));
  assert.ok(Math.abs(calm.shown_ms - (presented[1] - presented[0])) < 0.1 && calm.onset_method === "reported", calm.shown_ms);
  assert.ok(stalled.flag_exposure === "1" && stalled.shown_ms > 700, stalled.shown_ms);
});

test("a card gives pictures their physical width, which a later zoom keeps and flags", async (t) => {
  const page = await openPage(t, browser);
  const link = server.publish("card", `${KEYS}repetitions = 2\nwidth_mm = 40`, withTable(SQUARE));
  await consent(page, link);
  await proceed(page);
  await page.getByRole("alert").getByText("move the slider").waitFor();
  await page.waitForFunction(() => document.querySelector("#bank-card").style.width);
  await page.locator("#calibration").fill("5");
  assert.equal((await page.locator("#bank-card").boundingBox()).width, 428);
  await inspect(page, "calibration");
  await proceed(page);
  await reach(page, "trials");
  await next(page);
  await answer(page, 1);
  await page.waitForSelector("#stage.ready");
  const session = await page.context().newCDPSession(page);
  await session.send("Emulation.setDeviceMetricsOverride", { width: 1024, height: 576, deviceScaleFactor: 1.25, mobile: false });
  await page.waitForFunction(() => document.querySelector("#stimulus canvas")?.offsetWidth === 160);
  await next(page);
  await answer(page, 2);
  await reach(page, "finished");
  const table = server.export("card");
  assert.deepEqual([table("participants")[0].px_per_mm, ...table("trials").map((row) => `${row.width_px},${row.flag_zoom}`)], ["5", "200,0", "160,1"]);

  const small = await openPage(t, browser);
  await small.goto(server.publish("wall", `${KEYS}width_mm = 450`, withTable(SQUARE)));
  await small.waitForSelector("#small-screen:visible");
});

test("a picture that is drawn ahead changes no pixel, and takes no pointer, until it is shown", async (t) => {
  const page = await openPage(t, browser);
  const black = '<svg viewBox="0 0 400 300"><path id="a" class="pick" d="M0 0h400v300H0z"/></svg>';
  await enter(page, server.publish("ahead", '[[trial_sets]]\nname = "set"\nfile = "t.csv"\nresponse = "click"', { "a.svg": black, "t.csv": "stimulus\na.svg" }));
  await page.click("#go-on");
  await page.waitForSelector("#stage.ready");
  const { x, y } = await page.locator("#stimulus").boundingBox();
  const corner = () => page.screenshot({ caret: "initial", clip: { x: x + 5, y: y + 5, width: 60, height: 60 } });
  const ahead = await corner();
  assert.equal(await page.evaluate(([x, y]) => document.elementFromPoint(x + 9, y + 9).id, [x, y]), "mask");
  await page.$eval("#stimulus svg", (svg) => (svg.style.display = "none"));
  assert.ok(ahead.equals(await corner()));
  await page.$eval("#stimulus svg", (svg) => (svg.style.display = ""));
  await next(page);
  assert.ok(!ahead.equals(await corner()));
});
