// Finds and starts an installed Chromium.

import assert from "node:assert/strict";
import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, join } from "node:path";
import { chromium, firefox } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "microsoft-edge"];
const PLACES = [
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "/Applications/Chromium.app/Contents/MacOS/Chromium",
  "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
  "C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe",
];

export function findProgram(names, places = []) {
  const onPath = (process.env.PATH ?? "").split(delimiter).flatMap((folder) => names.map((name) => join(folder, name)));
  return [...onPath, ...places].find(existsSync);
}

export const findChromium = () => process.env.CHROMIUM ?? findProgram(NAMES, PLACES);

const FIREFOX_PLACES = ["/Applications/Firefox.app/Contents/MacOS/firefox", "C:\\Program Files\\Mozilla Firefox\\firefox.exe"];

export const findFirefox = () => process.env.FIREFOX || findProgram(["firefox-esr", "firefox"], FIREFOX_PLACES);

export const launchFirefox = (options = {}) => firefox.launch({ channel: "moz-firefox", executablePath: findFirefox(), ...options });

export function launch(options = {}) {
  const executablePath = findChromium();
  if (!executablePath) throw new Error("Install Chromium or Google Chrome, or set CHROMIUM to its executable.");
  return chromium.launch({ executablePath, args: ["--disable-quic"], ...options });
}

/** A page in a fresh profile. The test fails on a script error or a breach of the content security policy. */
export async function openPage(test, browser, options = {}) {
  const context = await browser.newContext({ viewport: { width: 1280, height: 720 }, ...options });
  context.setDefaultTimeout(30_000);
  const errors = [];
  context.on("weberror", (error) => errors.push(String(error.error())));
  context.on("console", (message) => message.text().includes("Content Security Policy") && errors.push(message.text()));
  test.after(async () => {
    await context.close();
    assert.deepEqual(errors, []);
  });
  return context.newPage();
}

const AXE = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");

/** Asserts WCAG 2.2 AA as far as axe-core sees it. With SCREENSHOTS set to a folder, also saves a picture. */
export async function inspect(page, name) {
  if (process.env.SCREENSHOTS) {
    mkdirSync(process.env.SCREENSHOTS, { recursive: true });
    await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`), fullPage: true, caret: "initial" });
  }
  await page.evaluate(AXE);
  const runOnly = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"];
  const { violations } = await page.evaluate((options) => globalThis.axe.run(options), { runOnly, preload: false });
  assert.deepEqual(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${name}: ${id}: ${html.slice(0, 200)}`)), []);
}
