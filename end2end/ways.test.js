// Each way to respond, through the loss of the network and a reload.

import assert from "node:assert/strict";
import { after, describe, test } from "node:test";
import { inspect, launch, openPage } from "./support/browser.js";
import { enter, left, next, number, pressUntilTaken, type } from "./support/own.js";
import { allSaved, centre, proceed, reach } from "./support/participant.js";
import { Server } from "./support/server.js";

const browser = await launch();
after(() => browser.close());
const server = await Server.start({ after });

const disks = (size) => `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 300 140"><title>secret</title><style>.pick { fill: #1f6fb2 }</style>
  <circle id="secret-a" class="pick" cx="60" cy="70" r="${size}"/><g id="secret-b" class="pick secret"><circle cx="240" cy="70" r="30" style="fill: #b35900"/></g></svg>`;
const PICTURES = Object.fromEntries([1, 2, 3, 4].map((n) => [`secret-${n}.svg`, disks(20 + 5 * n)]));

function publish(slug, settings, answer, more = "") {
  const table = `stimulus,answer\n${Object.keys(PICTURES).map((name) => `${name},${answer}\n`).join("")}`;
  const set = `[[trial_sets]]\nname = "set"\nfile = "trials.csv"\nprompt = "What do you see?"\nshuffle = false\n${settings}\n${more}`;
  return server.publish(slug, set, { ...PICTURES, "trials.csv": table });
}

const click = (page, selector) => pressUntilTaken(page, () => centre(page, selector).then(({ x, y }) => page.mouse.click(x, y)));

async function slide(page, selector, share) {
  const { x, y, width, height } = await page.locator(selector).boundingBox();
  await page.mouse.click(x + 11 + (width - 22) * share, y + height / 2);
}

/** For each way: its settings, the right answer, and how to give each of two responses. */
const WAYS = {
  click: ['response = "click"', "secret-b", { "secret-a": (page) => click(page, "#stimulus circle"), "secret-b": (page) => click(page, "#stimulus g") }],
  buttons: ['response = "choice"\noptions = ["<b>One</b>", "=Two"]', "=Two", {
    "<b>One</b>": (page) => click(page, "#response button:text('<b>One</b>')"),
    "'=Two": (page) => page.waitForTimeout(300).then(() => page.getByRole("button", { name: "=Two" }).press("Enter")),
  }],
  keys: ['response = "choice"\noptions = ["one", "two"]\nkeys = ["space", "2"]', "two", {
    one: (page) => pressUntilTaken(page, () => page.keyboard.press("Space")),
    two: (page) => pressUntilTaken(page, () => page.keyboard.press("2")),
  }],
  multi: ['response = "multi"\noptions = ["blue", "green", "orange"]\nkeys = ["b", "g", "o"]', "Orange|blue", {
    green: async (page) => {
      await page.keyboard.press("Enter");
      await page.getByText("at least one").waitFor();
      await page.getByLabel("green").check();
      await page.click("#response button");
    },
    "blue|orange": async (page) => {
      await page.waitForTimeout(300);
      for (const key of ["o", "g", "b", "g", "Enter"]) await page.keyboard.press(key);
    },
  }],
  number: ['response = "number"\nmin = -5\nmax = 5000\nstep = 0.25', "-2.5", {
    1250: async (page) => {
      for (const unusable of ["", "1,250", "0.3"]) await type(page, unusable).then(() => page.waitForSelector("#response .field-error:visible"));
      await type(page, "1 250");
    },
    "-2.5": (page) => page.waitForTimeout(300).then(() => type(page, "−2,5")),
  }],
  slider: ['response = "slider"\nmax = 10\nstep = 1\nlow = "None"\nhigh = "All"', "8", {
    5: async (page) => {
      await page.click("#response button");
      await page.getByText("click on the line").waitFor();
      await slide(page, "#response input", 0.5);
      await page.click("#response button");
    },
    8: (page) => page.waitForTimeout(300).then(() => slide(page, "#response input", 0.8)).then(() => page.keyboard.press("Enter")),
  }],
};

describe("offline and across a reload, no answer is lost or asked for twice", { concurrency: 2 }, () => {
  for (const [name, [settings, right, responses]] of Object.entries(WAYS)) {
    test(name, async (t) => {
      const page = await openPage(t, browser);
      page.on("dialog", (dialog) => dialog.accept());
      await enter(page, publish(name, settings, right));
      const given = [];
      async function give() {
        await next(page);
        assert.equal(await number(page), given.length + 1);
        assert.doesNotMatch(await page.content(), /secret/);
        if (given.length === 1) await inspect(page, `way-${name}`);
        const [response, act] = Object.entries(responses)[given.length % 2];
        await act(page);
        await left(page, given.push(response));
      }
      await give();
      await allSaved(page);
      await page.waitForFunction(() => performance.getEntriesByType("resource").filter(({ name }) => name.includes("/pictures/")).length === 4);
      await page.context().setOffline(true);
      await give();
      await give();
      await page.waitForSelector('#saved.unsaved:text-matches(": 2$")');
      await next(page);
      await page.context().route("**/answers", (route) => route.abort());
      await page.context().setOffline(false);
      await page.reload();
      await give();
      await page.waitForSelector("#finishing:visible");
      assert.equal(server.export(name)("trials").length, 1);
      await page.context().unrouteAll();
      await reach(page, "finished");
      const trials = server.export(name)("trials");
      assert.deepEqual(trials.map((row) => row.response), given);
      assert.deepEqual(trials.map((row) => row.correct === "1"), given.map((response) => response === trials[0].expected));
      assert.deepEqual([trials.filter((row) => row.correct === "1").length, trials.map((row) => row.flag_repeated).join("")], [2, "0001"]);
    });
  }
});

test("a click study lights what is under the pointer, outlines the answer in practice, and ends in a report", async (t) => {
  const table = "stimulus,answer,size,role\nsecret-1.svg,secret-b,,practice\nsecret-2.svg,secret-b,small,\nsecret-4.svg,secret-a,large,\n";
  const study = `[[factors]]\nname = "size"\n[[trial_sets]]\nname = "set"\nfile = "t.csv"\nprompt = "Click the larger disk."\nresponse = "click"\nshuffle = false
    [[hypotheses]]\nid = "h"\nmeasure = "time"\nfactor = "size"\nexpect = "large < small"`;
  const page = await openPage(t, browser);
  await enter(page, server.publish("disks", study, { ...PICTURES, "t.csv": table }));
  await next(page, "tutorial");
  assert.deepEqual(await page.$$eval("#stimulus circle", (all) => all.map((each) => getComputedStyle(each).fill)), ["rgb(31, 111, 178)", "rgb(179, 89, 0)"]);
  await click(page, "#stimulus circle");
  await page.waitForSelector("g.outlined");
  await page.hover("#stimulus g");
  await page.waitForSelector("g.hot");
  await inspect(page, "click-practice");
  await page.click("#stimulus g");
  await reach(page, "trials");
  for (let trial = 1; await next(page); trial++) await click(page, "#stimulus circle").then(() => left(page, trial));
  const exported = server.export("disks");
  assert.deepEqual(exported("trials").map((row) => [row.size, row.response, row.correct, Math.round(row.click_x)].join()), ["small,secret-a,0,60", "large,secret-a,1,60"]);
  assert.equal(JSON.parse(exported("pointer")[0].hovers)[0][1], "secret-a");
  assert.ok(server.report("disks").hypotheses.h.verdict);
});

test("follow-up questions are checked offline, and a reload among them keeps the trial's answer", async (t) => {
  const questions = `follow_up = ["sure", "why"]
    [[questions]]\nid = "sure"\nkind = "slider"\nprompt = "How sure are you?"\nlow = "Guessed"\nhigh = "Certain"
    [[questions]]\nid = "why"\nkind = "multi"\nrequired = false\nprompt = "What did you go by?"\noptions = ["Size", "Colour"]
    [[questions]]\nid = "effort"\nkind = "slider"\nprompt = "How hard was it?"\nmax = 20
    [[questions]]\nid = "used"\nkind = "multi"\nprompt = "What did you use?"\noptions = ["Eyes", "Ruler", "Luck"]`;
  const page = await openPage(t, browser);
  await enter(page, publish("follow", 'response = "number"\ndraw = 2', "7", questions));
  for (const trial of [1, 2]) {
    await next(page);
    await page.waitForTimeout(300);
    await type(page, String(trial));
    await page.waitForSelector("#follow-up:visible");
    if (trial === 1) await page.reload().then(() => page.click("#go-on"));
    await page.context().setOffline(trial === 2);
    await page.click("#follow-up button");
    await page.getByText("Please answer this question.").waitFor();
    await slide(page, "#follow-up [type=range]", trial === 1 ? 0 : 1);
    if (trial === 1) await page.getByLabel("Colour").check().then(() => inspect(page, "follow-up"));
    await page.click("#follow-up button");
  }
  await page.context().setOffline(false);
  await reach(page, "questionnaire");
  await slide(page, "[type=range]", 1);
  for (const option of ["Luck", "Eyes"]) await page.getByLabel(option).check();
  await page.reload();
  await page.waitForSelector("[name=effort]");
  await inspect(page, "slider-and-multi");
  await proceed(page);
  await reach(page, "finished");
  const table = server.export("follow");
  assert.deepEqual(table("trials").map((row) => row.response + row.flag_repeated), ["10", "20"]);
  assert.deepEqual(table("questionnaire").map((row) => [row.trial, row.question, row.value].join()), [",effort,20", ",used,Eyes|Luck", "1,sure,0", "1,why,Colour", "2,sure,100"]);
});

test("too many wrong answers in practice end the run kindly, and trials that start by themselves pause for someone who is away", async (t) => {
  const set = `[[trial_sets]]\nname = "set"\nfile = "t.csv"\nresponse = "choice"\noptions = ["red", "blue"]\nkeys = ["r", "b"]\n`;
  const table = "text,colour,answer,role\nBLUE,red,red,practice\nRED,blue,blue,\n";
  const page = await openPage(t, browser);
  await enter(page, server.publish("tries", `${set}practice_attempts = 2`, { "t.csv": table }));
  await next(page, "tutorial");
  assert.equal(await page.$eval(".words", (words) => words.textContent + getComputedStyle(words).color), "BLUErgb(255, 0, 0)");
  await pressUntilTaken(page, () => page.keyboard.press("b"));
  await inspect(page, "words");
  await page.keyboard.press("b");
  await page.getByText("too many wrong answers").waitFor();
  await inspect(page, "failed-practice");

  const away = await openPage(t, browser);
  await enter(away, server.publish("away", `${set}fixation_ms = 50\ntime_limit_s = 0.1\nrepetitions = 9`, { "t.csv": table.replace(/BLUE.*\n/, "") }));
  await away.click("#go-on");
  await away.getByText("we have paused").waitFor();
  await allSaved(away);
  assert.deepEqual(server.export("away")("trials").map((row) => row.response + row.flag_timeout), ["1", "1", "1"]);
});
