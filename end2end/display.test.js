// Fullscreen, small windows, hidden tabs, zoom, and browsers that would alter the stimulus.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { inspect, launch, openPage } from "./support/browser.js";
import { allSaved, answer, begin, choose, followLeader, reach, ready, start } from "./support/participant.js";
import { Server } from "./support/server.js";
import { SMALL, finish } from "./support/small-study.js";

const browser = await launch();
after(() => browser.close());
const server = await Server.start({ after });

const WINDOWED = `${SMALL}[screening]\nfullscreen = false`;
const column = (slug, name) => server.export(slug)("trials").map((row) => row[name]);

async function isWhollyInView(page, selector) {
  const [box, { width, height }] = [await page.locator(selector).boundingBox(), page.viewportSize()];
  return box.x >= 0 && box.y >= 0 && box.x + box.width <= width && box.y + box.height <= height;
}

const NO_FULLSCREEN = {
  refused: () => (Element.prototype.requestFullscreen = () => Promise.reject(new TypeError("refused"))),
  missing: () => delete Document.prototype.fullscreenEnabled && delete Element.prototype.requestFullscreen,
};

for (const [name, script] of Object.entries(NO_FULLSCREEN)) {
  test(`when fullscreen is ${name}, the study goes on and its trials are flagged`, async (t) => {
    const page = await openPage(t, browser);
    await page.addInitScript(script);
    await begin(page, server.publish(name, SMALL));
    await ready(page);
    assert.equal(await page.isVisible("#fullscreen"), name === "refused");
    if (name === "refused") await page.click("#fullscreen button").then(() => inspect(page, "fullscreen"));
    await answer(page);
    await answer(page);
    await reach(page, "finished");
    assert.deepEqual(column(name, "flag_fullscreen"), ["1", "1"]);
  });
}

test("the whole task fits a 1280 x 720 laptop's window, and a smaller window gets a prompt in view", async (t) => {
  const page = await openPage(t, browser);
  await begin(page, server.publish("window", WINDOWED));
  // What the browser's own bars leave of such a screen.
  await page.setViewportSize({ width: 1280, height: 570 });
  const shown = await start(page);
  for (const part of ["#saved", "#prompt", "#stage", "#count"]) assert.ok(await isWhollyInView(page, part), part);
  await choose(page, shown.right);
  await ready(page);
  assert.ok(await page.isHidden("#small-window"));
  await page.setViewportSize({ width: 520, height: 400 });
  await page.waitForSelector("#small-window:visible");
  assert.ok(await isWhollyInView(page, "#small-window"));
  await inspect(page, "small-window");
  await page.click("#start");
  await page.waitForSelector("#stage.showing");
  await page.setViewportSize({ width: 1280, height: 720 });
  await page.waitForTimeout(520);
  await choose(page, (await page.evaluate(followLeader)).right);
  await reach(page, "finished");
  assert.deepEqual([column("window", "flag_resized"), column("window", "flag_fullscreen")], [["0", "1"], ["0", "0"]]);
});

test("the stimulus stays in place when the save status changes", async (t) => {
  const page = await openPage(t, browser, { viewport: { width: 600, height: 800 } });
  await begin(page, server.publish("steady", WINDOWED));
  await page.context().setOffline(true);
  await answer(page);
  await page.waitForSelector("#saved.unsaved");
  await start(page);
  await inspect(page, "narrow");
  const place = await page.locator("#stage").boundingBox();
  await page.context().setOffline(false);
  await allSaved(page);
  assert.deepEqual(await page.locator("#stage").boundingBox(), place);
});

test("forced dark mode and forced colours change no pixel of the stimulus, and translators are told to skip it", async (t) => {
  const page = await openPage(t, browser);
  await begin(page, server.publish("dark", WINDOWED));
  await start(page);
  const session = await page.context().newCDPSession(page);
  // The picture may start at half a pixel, whose other half is the page's.
  const { x, y } = await page.locator("#stimulus svg").boundingBox();
  const pixels = () => page.screenshot({ caret: "initial", clip: { x: Math.ceil(x), y: Math.ceil(y), width: 479, height: 479 } });
  const light = await pixels();
  await page.emulateMedia({ colorScheme: "dark" });
  await session.send("Emulation.setAutoDarkModeOverride", { enabled: true });
  assert.ok(light.equals(await pixels()), "dark mode");
  await page.emulateMedia({ forcedColors: "active" });
  assert.ok(light.equals(await pixels()), "forced colours");
  assert.equal(await page.evaluate(() => document.querySelector("#stimulus").translate), false);
});

test("zoom is recorded, and flags the trial", async (t) => {
  const page = await openPage(t, browser, { viewport: { width: 1024, height: 768 }, isMobile: true });
  await begin(page, server.publish("zoom", WINDOWED));
  await answer(page);
  const { right } = await start(page);
  const session = await page.context().newCDPSession(page);
  await session.send("Emulation.setPageScaleFactor", { pageScaleFactor: 1.1 });
  await page.waitForFunction(() => visualViewport.scale > 1);
  await choose(page, right);
  await reach(page, "finished");
  assert.deepEqual([column("zoom", "zoom"), column("zoom", "flag_resized")], [["1", "1.1"], ["0", "1"]]);
});

/** Runs in the page: Safari's vendor and name, on a screen and in a window of these sizes. */
function imitateSafari([width, height, outerWidth, outerHeight]) {
  const own = (object, values) => Object.entries(values).forEach(([key, value]) => Object.defineProperty(object, key, { value }));
  own(screen, { width, height });
  own(globalThis, { outerWidth, outerHeight });
  own(navigator, { vendor: "Apple Computer, Inc.", userAgent: "Mozilla/5.0 AppleWebKit/605.1.15 Version/18.0 Safari/605.1.15" });
}

test("held sideways, an iPhone is turned away before consent and an iPad is not", async (t) => {
  for (const [width, height, admitted] of [[390, 844, false], [820, 1180, true]]) {
    const page = await openPage(t, browser, { viewport: { width: height, height: width - 50 } });
    await page.addInitScript(imitateSafari, [width, height, height, width]);
    await page.goto(`${server.url}/s/orbital`);
    await page.waitForSelector("#needs-script", { state: "detached" });
    assert.deepEqual([await page.isHidden("#small-screen"), await page.isEnabled("main button.primary")], [admitted, admitted]);
  }
});

test("Safari before 16.4 is told to use a newer browser, and cannot consent", async (t) => {
  const page = await openPage(t, browser);
  await page.addInitScript(() => {
    const known = matchMedia;
    globalThis.matchMedia = (query) => known(/[<>]/.test(query) ? "not all" : query);
  });
  await page.goto(`${server.url}/s/orbital`);
  await page.getByText("up-to-date browser").waitFor();
  assert.ok(await page.isDisabled("main button.primary"));
});

test("Safari's own fullscreen is no fault, and the zoom that it cannot tell is empty", async (t) => {
  for (const [slug, outerHeight, flag] of [["covering", 945, "0"], ["windowed", 800, "1"]]) {
    const page = await openPage(t, browser);
    await page.addInitScript(imitateSafari, [1512, 982, 1512, outerHeight]);
    await page.addInitScript(NO_FULLSCREEN.refused);
    await finish(page, server.publish(slug, SMALL));
    assert.deepEqual([column(slug, "flag_fullscreen"), column(slug, "zoom")], [[flag, flag], ["", ""]]);
  }
});
