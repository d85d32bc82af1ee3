// The shipped examples from consent to a report, in a real browser.

import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, describe, test } from "node:test";
import { inspect, launch, openPage } from "./support/browser.js";
import { enter, left, next, number, pixels, type } from "./support/own.js";
import { proceed, reach } from "./support/participant.js";
import { Server, readTable } from "./support/server.js";

const browser = await launch();
after(() => browser.close());
const server = await Server.start({ after });

/** Gives the study's link, and the rows of its table by the hash of their picture. */
function publish(name) {
  const folder = server.init(name);
  server.command("publish", folder);
  const hash = (row) => createHash("sha256").update(readFileSync(join(folder, row.stimulus))).digest("hex");
  const rows = readTable(readFileSync(join(folder, "trials.csv")));
  return { link: `${server.url}/s/${name}`, rows: new Map(rows.map((row) => [hash(row), row])) };
}

/** The trial on the stage as the server planned it, with its row. */
async function shown(page, { link, rows }) {
  const plan = await (await page.request.get(`${link}/plan`)).json();
  const trial = plan.trials[(await number(page)) - 1];
  return { ...trial, row: rows.get(trial.file.url.split("/").at(-1)) };
}

/** Each stimulus of the export must have been one picture on the screen, and no two the same. */
function assertPictures(trials, seen) {
  const pairs = new Set(trials.map((row, index) => row.stimulus + seen[index]));
  assert.deepEqual([pairs.size, new Set(seen).size], Array(2).fill(new Set(trials.map((row) => row.stimulus)).size));
}

describe("an example", { concurrency: 3 }, () => {
  test("proportions: typed numbers, a between factor, a catch trial, a scale and a ranking", async (t) => {
    const [study, page] = [publish("proportions"), await openPage(t, browser)];
    await page.goto(study.link);
    await inspect(page, "proportions-consent");
    await enter(page, study.link);
    assert.ok(await page.evaluate(() => document.querySelector(".prose img").decode().then(() => true)));
    await inspect(page, "proportions-instructions");
    await next(page, "tutorial");
    await type(page, "140");
    await page.getByText("from 0 to 100").waitFor();
    await type(page, "90");
    await page.getByText("The right answer is 40.").waitFor();
    await inspect(page, "proportions-practice");
    for (const [trial, answer] of [[1, "45"], [2, "20 %"]]) {
      await next(page, "tutorial");
      await type(page, answer);
      await left(page, trial);
    }
    await reach(page, "trials");
    const [given, seen] = [[], []];
    while (await next(page)) {
      const { row } = await shown(page, study);
      seen.push(await pixels(page));
      if (given.length === 1) await inspect(page, "proportions-trial");
      given.push([row.stimulus, row.answer, `${Number(row.answer) + (given.length % 4)}.5`]);
      await type(page, given.at(-1)[2].replace(".", ","));
      await left(page, given.length);
    }

    await reach(page, "questionnaire");
    for (const group of await page.locator(".scale").all()) await group.getByRole("radio").nth(3).check();
    for (const [option, place] of [["As a bar", "2"], ["As a pie", "2"], ["As a number", "1"]]) await page.getByLabel(option).selectOption(place);
    await proceed(page);
    await page.locator(".field-error", { hasText: "a different place" }).waitFor();
    await inspect(page, "proportions-questionnaire");
    await page.getByLabel("As a pie").selectOption("3");
    await proceed(page);
    await reach(page, "finished");
    await inspect(page, "proportions-finished");

    const table = server.export("proportions");
    const [trials, [person]] = [table("trials"), table("participants")];
    assert.deepEqual(trials.map((row) => [row.stimulus, row.expected, row.response]), given);
    assertPictures(trials, seen);
    const formal = trials.filter((row) => !row.role);
    assert.ok(formal.length === 16 && formal.every((row) => row.stimulus.includes(`${row.chart}-${person.aid}-`) && row.aid === person.aid));
    assert.equal(new Set(formal.map((row) => row.block + row.chart)).size, 2);
    assert.deepEqual([person.practice_errors, person.catch_failed], ["1", "0"]);
    assert.deepEqual(table("questionnaire").map((row) => row.value), ["4", "4", "4", "As a number|As a bar|As a pie"]);
    assert.deepEqual(Object.keys(server.report("proportions").hypotheses).sort(), ["bars", "ticks"]);
  });

  test("flanker: keys, fixation and a jittered gap", async (t) => {
    const [study, page] = [publish("flanker"), await openPage(t, browser)];
    await enter(page, study.link);
    await inspect(page, "flanker-instructions");
    // From inside the page, so that a busy machine cannot make it late.
    await page.evaluate(() => {
      const press = () => document.querySelector(".fixation") && dispatchEvent(new KeyboardEvent("keydown", { key: "j", code: "KeyJ" }));
      new MutationObserver(press).observe(document.querySelector("#stage"), { attributeFilter: ["class"] });
    });
    await next(page, "tutorial");
    await inspect(page, "flanker-trial");
    assert.ok(await page.isHidden("#remark"), "a key before the picture is no answer");
    await page.keyboard.press("j");
    await page.getByText("The right answer is left.").waitFor();
    await page.waitForSelector("#stage.fixation");
    for (const [index, key] of [..."ffjj"].entries()) {
      await next(page, "tutorial");
      await page.waitForTimeout(300);
      await page.keyboard.press(key);
      await left(page, index + 1);
    }
    await reach(page, "trials");
    const [given, seen] = [[], []];
    while (await next(page)) {
      seen.push(await pixels(page));
      given.push(given.length % 3 ? "left" : "right");
      await page.waitForTimeout(300);
      await page.keyboard.press("k");
      await page.keyboard.press(given.at(-1) === "left" ? "f" : "Shift+J");
      await left(page, given.length);
    }
    await reach(page, "finished");
    const trials = server.export("flanker")("trials");
    assert.deepEqual([trials.map((row) => row.response), given.length], [given, 32]);
    assertPictures(trials, seen);
    assert.ok(trials.every((row) => (row.correct === "1") === row.stimulus.startsWith(`pictures/${row.response}-`) && row.rt_ms > 0));
    assert.ok(server.report("flanker").hypotheses.slower.verdict);
  });

  test("staircase: the server finds the exposure at which answers turn wrong", async (t) => {
    const [study, page] = [publish("staircase"), await openPage(t, browser)];
    await enter(page, study.link);
    await inspect(page, "staircase-instructions");
    const given = [];
    for (const name of ["tutorial", "trials"]) {
      await reach(page, name);
      while (await next(page, name)) {
        const [trial, { row, exposure }] = [await number(page), await shown(page, study)];
        await page.waitForSelector("#stage.gone");
        const sees = exposure >= (row.marks === "bars" ? 167 : 267);
        const side = sees === (row.answer === "left") ? "Left" : "Right";
        if (name === "trials") given.push([row.stimulus, String(exposure), side.toLowerCase()]);
        if (given.length === 3) await inspect(page, "staircase-trial");
        await page.keyboard.press(`Arrow${side}`);
        await left(page, trial);
        if (given.length === 5) await page.reload();
      }
    }
    await reach(page, "finished");
    const table = server.export("staircase");
    const trials = table("trials");
    assert.deepEqual(trials.map((row) => [row.stimulus, row.planned_ms, row.response]), given);
    const thresholds = table("thresholds").map((row) => [row.marks, row.threshold, row.reversals, row.converged].join());
    assert.deepEqual(thresholds.sort(), ["bars,133.5,6,1", "disks,217,6,1"]);
    const kept = trials.filter((row) => row.flag_exposure === "0");
    assert.ok(kept.length > 0 && kept.every((row) => Math.abs(row.shown_ms - row.planned_ms) < 34), JSON.stringify(kept.map((row) => row.shown_ms)));
    assert.ok(server.report("staircase").hypotheses.bars.verdict);
  });
});
