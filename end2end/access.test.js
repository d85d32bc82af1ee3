// Every page but the pointing task, by keyboard alone; and the pages that no other test shows to axe-core.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { inspect, launch, openPage } from "./support/browser.js";
import { answer, consent, reach } from "./support/participant.js";
import { Server } from "./support/server.js";
import { QUESTION, SMALL } from "./support/small-study.js";

const browser = await launch();
after(() => browser.close());
const server = await Server.start({ after });

const RATING = `
[[questions]]
id = "liking"
kind = "likert"
prompt = "How was it?"
low = "Bad"
high = "Good"
`;

/** Presses Tab until the control with that role and name has a visible focus, and then the keys. */
async function use(page, role, name, ...keys) {
  const control = page.getByRole(role, { name }).first();
  await control.waitFor();
  await page.waitForLoadState();
  for (let tabs = 0; !(await control.evaluate((element) => element === document.activeElement)); tabs++) {
    assert.ok(tabs < 30, `Tab does not reach ${name}`);
    await page.keyboard.press("Tab");
  }
  assert.equal(await control.evaluate((element) => getComputedStyle(element).outlineStyle), "solid");
  for (const key of keys) await page.keyboard.press(key);
}

const hears = (page, text) => page.locator(":focus", { hasText: text }).waitFor();

test("the keyboard works every page, and the focus moves to each new heading or error", async (t) => {
  const page = await openPage(t, browser);
  await page.goto(server.publish("keys", SMALL + RATING + QUESTION.replace("kind", 'stage = "demographics"\nkind')));
  await use(page, "checkbox", "18 or older", "Space");
  await use(page, "button", "Agree and begin", "Enter");
  await hears(page, "check your device");
  await use(page, "button", "Continue", "Enter");
  await hears(page, "Labels around a map");
  await use(page, "button", "Continue", "Space");
  for (const heading of ["The tasks", "Block 2 of 2"]) {
    await hears(page, heading);
    await use(page, "button", "Continue", "Enter");
    await answer(page);
  }
  await hears(page, "What did you think?");
  await use(page, "button", "Continue", "Enter");
  await hears(page, "Some answers are missing");
  await use(page, "radio", "1 Bad", "ArrowRight", "ArrowRight");
  await use(page, "button", "Continue", "Enter");
  await use(page, "textbox", "Any comments?", "o", "k");
  await use(page, "button", "Continue", "Enter");
  await hears(page, "Thank you");
  assert.deepEqual(server.export("keys")("questionnaire").map((row) => row.value).sort(), ["3", "ok"]);
  await use(page, "link", "Withdraw", "Enter");
  await use(page, "button", "Withdraw and erase", "Enter");
  await hears(page, "Your data is erased");
});

test("the pages for someone who cannot take part are accessible too", async (t) => {
  const page = await openPage(t, browser);
  await page.goto(server.publish("invited", `${SMALL}[recruitment]\naccess = "links"`));
  await reach(page, "unavailable");
  await inspect(page, "unavailable");
  await page.goto(`${server.url}/s/invited/nowhere`);
  await reach(page, "failure");
  await inspect(page, "failure");
  await consent(page, `${server.url}/s/orbital`);
  await page.getByText("My device is not suitable").click();
  await reach(page, "screened_out");
  await inspect(page, "screened-out");
});
