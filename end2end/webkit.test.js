// The paper's study, and one of own pictures, in Safari's engine.

import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { startDisplay } from "./support/display.js";
import { followLeader } from "./support/participant.js";
import { greyPng } from "./support/png.js";
import { Server } from "./support/server.js";
import { find, hasWebKit, openWebKit } from "./support/webkit.js";

const skip = !hasWebKit() && "WebKitWebDriver, Xvfb or openbox is not installed";

async function openTab(t) {
  const display = await startDisplay();
  const opening = openWebKit(display.env);
  t.after(() => opening.then((tab) => tab.close()).finally(display.stop));
  return opening;
}

async function click(tab, selector) {
  await tab.move(await find(tab, selector));
  await tab.click();
}

async function look(tab, name) {
  if (!process.env.SCREENSHOTS) return;
  mkdirSync(process.env.SCREENSHOTS, { recursive: true });
  writeFileSync(`${process.env.SCREENSHOTS}/webkit-${name}.png`, await tab.screenshot());
}

const has = (tab, selector) => tab.evaluate((selector) => Boolean(document.querySelector(selector)), selector);

/** Ticks every box, chooses an answer to every question, and goes on. */
async function pass(tab, page) {
  await find(tab, `[data-page=${page}] main button.primary:enabled`);
  await look(tab, page);
  const open = "#agreement [type=checkbox]:not(:checked), fieldset.question:not(:has(:checked)) [type=radio]";
  while (await has(tab, open)) await click(tab, open);
  await click(tab, "main button.primary");
}

/** Passes a rest and Start, and answers until the answer is taken. */
async function play(tab, page, trial, answer) {
  const task = `[data-page=${page}] #task:has(#done[value="${trial - 1}"])`;
  await find(tab, `[data-page=${page}] #go-on, ${task} .ready #start`);
  if (await has(tab, "#rest:not([hidden])")) await click(tab, "#go-on");
  await click(tab, `${task} .ready #start`);
  await find(tab, `${task} .showing`);
  do {
    await sleep(200);
    await answer();
    await sleep(30);
  } while (await has(tab, `${task}:not([hidden]) .showing`));
}

test("a participant takes the whole study in WebKit, through a reload and a server restart", { skip }, async (t) => {
  const [server, tab] = [await Server.start(t), await openTab(t)];
  await tab.goto(`${server.url}/s/orbital`);
  for (const page of ["consent", "setup", "introduction"]) await pass(tab, page);
  const given = new Map();
  const follow = (trial, rightly) => async () => {
    const { task, n, right, wrong } = await tab.evaluate(followLeader);
    await tab.move(rightly ? right : wrong);
    if (trial === 1) await look(tab, "trial");
    await tab.click();
    given.set(trial, [String(trial), task, String(n), rightly ? "1" : "0"]);
  };
  for (let trial = 1; trial <= 8; trial++) await play(tab, "tutorial", trial, () => follow(trial, true)().then(() => sleep(700)));
  assert.equal(await tab.evaluate(() => getComputedStyle(document.querySelector("#stage")).webkitUserSelect), "none");
  for (let trial = 1; trial <= 72; trial++) {
    if (trial === 20) await tab.reload();
    if (trial === 40) await server.kill();
    if (trial === 43) await find(tab, "#saved.unsaved").then(() => server.launch());
    await play(tab, "trials", trial, follow(trial, trial % 7 !== 3));
  }
  for (const page of ["questionnaire", "demographics"]) await pass(tab, page);
  await find(tab, "[data-page=finished]");

  const table = server.export();
  const [person] = table("participants");
  t.diagnostic(`${person.user_agent}; timer ${person.timer_resolution_ms} ms`);
  assert.deepEqual(table("trials").map((row) => [row.trial, row.task, row.n, row.correct]), [...given.values()]);
  assert.ok(table("trials").every((row) => row.rt_ms > 150 && row.zoom === "" && row.onset_method === "predicted"));
  assert.ok(person.status === "finished" && !/Chrome|Firefox/.test(person.user_agent));
  assert.equal(table("questionnaire").length, 16);
});

test("WebKit flashes a picture, takes a key, and lets an own SVG be clicked", { skip }, async (t) => {
  const [server, tab] = [await Server.start(t), await openTab(t)];
  const set = (name, more) => `[[trial_sets]]\nname = "${name}"\nfile = "${name}.csv"\n${more}\n`;
  const sets = set("keys", 'response = "choice"\noptions = ["a", "b"]\nkeys = ["a", "b"]\nexposure_ms = 100') + set("click", 'response = "click"');
  const svg = '<svg viewBox="0 0 200 100"><style>.pick { fill: #00f }</style><rect id="a" class="pick" width="80" height="100"/></svg>';
  const files = { "a.png": greyPng(90, 90, Buffer.alloc(8_100, 77)), "a.svg": svg, "keys.csv": "stimulus,answer\na.png,b", "click.csv": "stimulus,answer\na.svg,a" };
  await tab.goto(server.publish("own", sets, files));
  for (const page of ["consent", "setup"]) await pass(tab, page);
  await play(tab, "trials", 1, async () => {
    await find(tab, "#stage.gone");
    assert.equal(await tab.evaluate(() => document.querySelector("#stimulus canvas").getContext("2d").getImageData(9, 9, 1, 1).data[0]), 77);
    await tab.press("b");
  });
  await play(tab, "trials", 1, async () => {
    assert.equal(await tab.evaluate(() => getComputedStyle(document.querySelector(".pick")).fill), "rgb(0, 0, 255)");
    await click(tab, ".pick");
  });
  await find(tab, "[data-page=finished]");
  const trials = server.export("own")("trials");
  assert.deepEqual(trials.map((row) => [row.response, row.correct]), [["b", "1"], ["a", "1"]]);
  const { shown_ms, flag_exposure } = trials[0];
  assert.ok(shown_ms > 0 && (Math.abs(shown_ms - 100) < 34 || flag_exposure === "1"), shown_ms);
});
