// The German example, with its errors, shows none of the default study's English.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { inspect, launch, openPage } from "./support/browser.js";
import { answer, answerQuestions, choose, consent, proceed, reach, start } from "./support/participant.js";
import { ROOT, Server } from "./support/server.js";

const browser = await launch();
after(() => browser.close());

const words = (text) => text.toLowerCase().match(/\p{L}+/gu) ?? [];

/** The words of the example's texts, values and places; its keys and comments are English. */
function ownWords() {
  const folder = join(ROOT, "examples/ulm");
  const files = ["texts", "points"].flatMap((part) => readdirSync(join(folder, part)).map((name) => readFileSync(join(folder, part, name), "utf8")));
  const values = readFileSync(join(folder, "study.toml"), "utf8").match(/"[^"\n]*"/g);
  return new Set(words([...files, ...values].join(" ").replace(/\{\w+\}/g, "")));
}

/** Runs in the page: what can be seen or heard, now or once revealed, apart from the names on maps. */
function pageText() {
  const body = document.body.cloneNode(true);
  for (const map of body.querySelectorAll("svg")) map.remove();
  const walker = document.createTreeWalker(body, NodeFilter.SHOW_TEXT);
  const texts = [document.title];
  while (walker.nextNode()) texts.push(walker.currentNode.data);
  for (const name of ["aria-label", "title", "alt", "placeholder", "data-saving", "data-unsaved", "data-refused"]) {
    for (const element of body.querySelectorAll(`[${name}]`)) texts.push(element.getAttribute(name));
  }
  return texts.join(" ");
}

test("every word of a translated study comes from its definition", async (t) => {
  const server = await Server.start(t);
  server.command("publish", join(ROOT, "examples/ulm/study.toml"));
  const link = `${server.url}/s/ulm`;
  const known = ownWords();
  const foreign = (text) => words(text.replace(/(\w{5}-){3}\w{5}|\{count\}|http\S+|UTC|\[x\]/g, "")).filter((word) => !known.has(word));
  const page = await openPage(t, browser);
  async function check(selector, name) {
    await page.waitForSelector(selector);
    assert.deepEqual([await page.getAttribute("html", "lang"), ...foreign(await page.evaluate(pageText))], ["de"], selector);
    if (name) await inspect(page, `ulm-${name}`);
  }

  await page.goto(`${server.url}/s/orbital`);
  assert.ok(foreign(await page.evaluate(pageText)).includes("agree"), "the check sees English");
  for (const route of ["declined", "nowhere", "lab", "code"]) await page.goto(`${link}/${route}`).then(() => check("h1"));
  await proceed(page);
  await check("main [role=alert]");
  await page.goto(link);
  await proceed(page);
  await check("main [role=alert]", "consent");
  await consent(page);
  await check("#device");
  assert.deepEqual(foreign(await (await page.request.get(`${link}/consent.txt`)).text()), []);
  await proceed(page);
  await check(".figures", "introduction");
  await proceed(page);

  await check("#rest:visible");
  const first = await start(page);
  await choose(page, first.wrong);
  await check("#remark.error", "practice");
  await choose(page, first.right);
  for (let trial = 2; trial <= 4; trial++) await answer(page);
  await reach(page, "trials");
  for (let trial = 1; trial <= 8; trial++) {
    await check("#rest:visible, #stage.ready:visible");
    await answer(page);
  }

  await check("#questions");
  await proceed(page);
  await check(".field-error", "questionnaire");
  for (const group of await page.locator("fieldset.question").all()) await group.getByRole("radio").first().check();
  await proceed(page);
  await reach(page, "demographics");
  await page.fill("[type=number]", "200");
  await proceed(page);
  await check(".field-error", "number");
  await page.fill("[type=number]", "12.5");
  await answerQuestions(page);
  await check("[data-page=finished]");
  assert.deepEqual(server.export("ulm")("participants").map((row) => [row.trials_done, row.attention_failed]), [["8", "1"]]);
  await page.click("header a");
  await check("button.danger");
  await page.click("button.danger");
  await check("[data-page=withdrawn]");
});
