// Consent, its copy, declining, withdrawing, and what is explained before anyone consents.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import { inspect, launch, openPage } from "./support/browser.js";
import { answer, begin, consent, getReady, privateCode, proceed, reach, start, tickAll } from "./support/participant.js";
import { Server } from "./support/server.js";
import { QUESTION, SMALL } from "./support/small-study.js";

const browser = await launch();
after(() => browser.close());
const server = await Server.start({ after });

const participants = (slug) => server.export(slug)("participants");
const keptInBrowser = async (page) => [await page.context().cookies(), await page.evaluate(() => Object.keys({ ...localStorage, ...sessionStorage }))].flat();

test("declining, or leaving a statement unconfirmed, stores nothing anywhere", async (t) => {
  const page = await openPage(t, browser);
  await page.goto(server.publish("decline", `${SMALL}[screening]\nconfirm = ["I am an adult.", "I agree."]`));
  await page.getByRole("checkbox").first().check();
  await proceed(page);
  await page.waitForSelector("main [role=alert]:focus");
  assert.ok(await page.getByRole("checkbox").first().isChecked());
  await inspect(page, "consent-incomplete");
  await page.getByText("I do not want to take part").click();
  await reach(page, "declined");
  await inspect(page, "declined");
  assert.deepEqual([participants("decline"), await keptInBrowser(page)], [[], []]);
});

test("the copy holds the text that was agreed to, the time and the code, even after the study is edited", async (t) => {
  const study = (statement) => `${SMALL}[screening]\nconfirm = ["${statement}"]`;
  const page = await openPage(t, browser);
  await page.goto(server.publish("copy", study("First wording.")));
  server.publish("copy", study("Second wording."));
  await tickAll(page);
  await proceed(page);
  await page.getByText("The study was updated").waitFor();
  const read = await page.locator(".prose p, .prose li, #agreement label").allInnerTexts();
  await consent(page);
  server.publish("copy", study("Third wording."));

  const [file] = await Promise.all([page.waitForEvent("download"), page.click("main a[download]")]);
  const copy = readFileSync(await file.path(), "utf8").replaceAll("**", "").replace(/\s+/g, " ");
  const [{ started_at: time, version }] = participants("copy");
  assert.deepEqual([version, read.at(-1)], ["2", "Second wording."]);
  for (const part of [...read, time.slice(0, 16).replace("T", " "), await privateCode(page)]) assert.ok(copy.includes(part), part);
});

test("every page of a run leads to withdrawal and back, and withdrawing erases the bytes", async (t) => {
  const agent = "a-browser-like-no-other";
  const link = server.publish("leave", `${SMALL.replace("enabled = false", "size = 6")}${QUESTION}${QUESTION.replace('"comments"', '"more"\nstage = "demographics"')}`);
  const page = await openPage(t, browser, { userAgent: agent });
  await consent(page, link);
  const answerAll = async () => {
    for (let left = await page.getAttribute("#opening", "data-plan").then((plan) => JSON.parse(plan).trials.length); left; left--) await answer(page);
  };
  const write = () => page.fill("textarea", "words like no others").then(() => proceed(page));
  const ways = { setup: proceed, introduction: proceed, tutorial: answerAll, trials: answerAll, questionnaire: write, demographics: write, finished: () => {} };
  for (const [name, goOn] of Object.entries(ways)) {
    await reach(page, name);
    await page.getByRole("link", { name: "Withdraw", exact: true }).click();
    await page.getByRole("link", { name: "Back to the study" }).click();
    await reach(page, name);
    await page.waitForLoadState();
    await goOn(page);
  }
  const traces = () => [agent, "words like no others"].map((text) => server.holds(text));
  // The server keeps its own address, for the links that commands print.
  const visitorAddress = new RegExp(`127\\.0\\.0\\.1(?!:${new URL(server.url).port})`);
  assert.deepEqual([traces(), server.holds(visitorAddress)], [[true, true], false]);
  await page.click("header a");
  await reach(page, "withdraw");
  await inspect(page, "withdraw");
  await page.click("button.danger");
  await reach(page, "withdrawn");
  await inspect(page, "withdrawn");
  assert.deepEqual([traces(), participants("leave"), await keptInBrowser(page)], [[false, false], [], []]);
});

test("withdrawing in mid-trial clears unsent answers, and closes the run in other tabs", async (t) => {
  const link = server.publish("midway", SMALL);
  const page = await openPage(t, browser);
  page.on("dialog", (dialog) => dialog.accept());
  await begin(page, link);
  await page.context().route("**/answers", (route) => route.abort());
  await answer(page);
  await start(page);
  const other = await page.context().newPage();
  await other.goto(link);
  await page.click("header a");
  await page.click("button.danger");
  await reach(page, "withdrawn");
  await reach(other, "consent");
  await page.context().unrouteAll();
  await page.waitForFunction(() => localStorage.length === 0);
  assert.deepEqual(participants("midway"), []);
});

test("the private code erases a run from another browser, where a typing error erases nothing", async (t) => {
  const link = server.publish("later", SMALL);
  const [page, other] = [await openPage(t, browser), await openPage(t, browser)];
  await consent(page, link);
  const code = await privateCode(page);
  await getReady(page);
  await other.goto(link);
  await other.getByText("withdraw with a private code").click();
  await other.fill("#code", code.slice(1));
  await other.click("button.danger");
  await other.waitForSelector("main [role=alert]");
  await inspect(other, "code");
  assert.equal(participants("later").length, 1);
  await other.fill("#code", code.toLowerCase().replaceAll("-", " "));
  await other.click("button.danger");
  await reach(other, "withdrawn");
  assert.deepEqual(participants("later"), []);
  await answer(page);
  await reach(page, "consent");
});

const block = (page, script) => page.addInitScript(script);
const OBSTACLES = {
  "no JavaScript": { notice: "#needs-script", options: { javaScriptEnabled: false } },
  "an old browser": { notice: "#needs-script", prepare: (page) => block(page, () => delete AbortSignal.timeout) },
  "no storage": { notice: "#needs-storage", prepare: (page) => block(page, () => Object.defineProperty(window, "localStorage", { value: null })) },
  "no cookies": {
    notice: "#needs-storage",
    prepare: async (page) => (await page.context().newCDPSession(page)).send("Emulation.setDocumentCookieDisabled", { disabled: true }),
  },
  "a phone": { notice: "#small-screen", options: { viewport: { width: 390, height: 844 }, isMobile: true, hasTouch: true } },
};

for (const [name, { notice, options, prepare }] of Object.entries(OBSTACLES)) {
  test(`with ${name}, an explanation comes before consent`, async (t) => {
    const page = await openPage(t, browser, options);
    await prepare?.(page);
    await page.goto(`${server.url}/s/orbital`);
    await page.waitForSelector(`${notice}:visible`);
    assert.equal(await page.locator(".notice:visible").count(), 1);
    assert.ok(await page.isDisabled("button.primary"));
    // axe-core is a script itself.
    if (name !== "no JavaScript") await inspect(page, `consent-${name.replaceAll(" ", "-")}`);
  });
}
