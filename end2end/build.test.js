// From an empty server to an open study of one's own pictures, by forms and uploads alone.

import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { zipSync } from "fflate";
import { inspect, launch, openPage } from "./support/browser.js";
import { enter, next, pressUntilTaken } from "./support/own.js";
import { answerQuestions, reach } from "./support/participant.js";
import { follow, press, setUp } from "./support/researcher.js";
import { Server } from "./support/server.js";

const browser = await launch();
after(() => browser.close());

const SHAPES = {
  bars: (x, size) => `<rect x="${x - 25}" y="${190 - 2 * size}" width="50" height="${2 * size}" fill="#14568c"/>`,
  disks: (x, size) => `<circle cx="${x}" cy="100" r="${0.8 * size}" fill="#14568c"/>`,
};

/** A folder of pictures, and a table as someone heads it who has not read the manual. */
function material(folder) {
  const pictures = {};
  const rows = ["Image;Correct;Shape;Difference;Phase"];
  for (const [shape, draw] of Object.entries(SHAPES)) {
    for (const [difference, smaller] of [["large", 40], ["small", 70]]) {
      for (const side of ["left", "right"]) {
        const [left, right] = side === "left" ? [80, smaller] : [smaller, 80];
        const name = `${shape}-${difference}-${side}.svg`;
        pictures[name] = Buffer.from(`<svg xmlns="http://www.w3.org/2000/svg" width="320" height="200">${draw(80, left)}${draw(240, right)}</svg>`);
        rows.push(`${name};${side};${shape};${difference};`);
      }
    }
  }
  mkdirSync(join(folder, "My pictures"));
  for (const [name, content] of Object.entries(pictures)) writeFileSync(join(folder, "My pictures", name), content);
  writeFileSync(join(folder, "sizes.csv"), [...rows, "bars-large-left.svg;left;bars;large;practice"].join("\r\n"));
  return { pictures, folder: join(folder, "My pictures"), table: join(folder, "sizes.csv") };
}

async function drop(page, files) {
  const session = await page.context().newCDPSession(page);
  const { x, y } = await page.locator("#drop").boundingBox();
  const loaded = page.waitForEvent("load");
  for (const type of ["dragEnter", "dragOver", "drop"]) {
    await session.send("Input.dispatchDragEvent", { type, x: x + 30, y: y + 10, data: { items: [], files, dragOperationsMask: 1 } });
  }
  await loaded;
}

/** Axe and a screenshot, in light and in dark. */
async function look(page, name) {
  await inspect(page, `build-${name}`);
  await page.emulateMedia({ colorScheme: "dark" });
  await inspect(page, `build-${name}-dark`);
  await page.emulateMedia({ colorScheme: "light" });
}

async function create(t, starter, slug) {
  const server = await Server.start(t);
  const page = await openPage(t, browser);
  await setUp(page, server);
  await page.getByLabel(starter).check();
  await page.getByLabel("Name in the link").fill(slug);
  return { server, page };
}

async function takePart(t, link) {
  const page = await openPage(t, browser);
  await enter(page, link);
  const key = () => pressUntilTaken(page, () => page.keyboard.press("f"));
  while (await next(page, "tutorial")) {
    await key();
    await reach(page, "trials");
  }
  while (await next(page)) await key();
  await reach(page, "questionnaire");
  await answerQuestions(page);
  await reach(page, "finished");
  return page.textContent("header");
}

test("a study of one's own pictures is built, previewed, rehearsed, piloted, opened and reported", async (t) => {
  const { server, page } = await create(t, "Your own pictures", "sizes");
  const main = () => page.textContent("main");
  const field = (label) => page.getByLabel(label, { exact: true });
  await page.getByLabel("Title").fill("Which is larger?");
  await look(page, "gallery");
  await press(page, "Create");
  await look(page, "blank");

  await follow(page, "add your pictures and your table of trials");
  await look(page, "drop");
  const { folder, table } = material(server.folder);
  await drop(page, [folder, table]);
  assert.match(await main(), /Uploaded 8 pictures and 1 other file/);
  const proposed = await page.locator("select[name^=column]").evaluateAll((all) => all.map((select) => select.value));
  assert.deepEqual(proposed, ["stimulus", "answer", "within", "within", "role"]);
  await page.locator("img.thumbnail").last().scrollIntoViewIfNeeded();
  await page.waitForFunction(() => [...document.querySelectorAll("img.thumbnail")].filter((image) => image.naturalWidth === 320).length === 9);
  await look(page, "columns");
  await press(page, "Use this table");

  assert.equal(await field("Options").inputValue(), "left\nright");
  await field("Participants").selectOption("slider");
  assert.deepEqual([await field("Options").isVisible(), await field("Least").isVisible()], [false, true]);
  await field("Participants").selectOption("choice");
  await field("Prompt").fill("Which one is larger?");
  await field("Instructions").fill("Press **F** for left and **J** for right.");
  await field("Keys").fill("f\nj\nk");
  await field("shape").check();
  await press(page, "Save");
  assert.match(await page.textContent("#about-keys"), /3 keys for 2 options/);
  await look(page, "set-error");
  await field("Keys").fill("f\nj");
  await field("Prompt").focus();
  await Promise.all([page.waitForEvent("load"), page.keyboard.press("Enter")]);
  assert.match(await main(), /2, in 2 balanced orders.*8 for each participant, and 1 for practice.*barslarge2barssmall2diskslarge2/s);
  await look(page, "trials");

  await page.getByRole("button", { name: "Try row 7" }).click();
  await reach(page, "trials");
  await next(page);
  assert.match(await page.textContent("header"), /Preview/);
  await page.waitForTimeout(600);
  await page.keyboard.press("j");
  await page.getByText(/disks-large-right.svg: You answered right after \d+ ms. That counts as right/).waitFor();
  await look(page, "preview");
  await press(page, "Consent");
  assert.equal(await page.textContent("h1"), "Which is larger?");
  await press(page, "Leave the preview");
  const link = `${server.url}/s/sizes`;
  assert.equal((await page.request.get(link)).status(), 404);

  await follow(page, "Build");
  assert.match(await page.textContent(".checklist"), /no address to write to.*no hypothesis.*Nothing is published.*Nobody has finished a pilot/s);
  await look(page, "overview");
  await follow(page, "Fill in the contact");
  await field("Email").fill("lab@example.org");
  await look(page, "basics");
  await press(page, "Save");
  await follow(page, "Texts");
  await field("Debrief").fill("Thank you for comparing.");
  await press(page, "Save");
  await look(page, "texts");
  await follow(page, "Questions");
  await follow(page, "Add a question");
  await field("Wording").fill("How sure were you?");
  await look(page, "question");
  await press(page, "Save");
  await look(page, "questions");
  await follow(page, "Hypotheses");
  await follow(page, "Add a hypothesis");
  await field("In words").fill("Bars are compared faster than disks");
  await field("Measure").selectOption("time");
  await field("Factor").selectOption("shape");
  await field("Expected").fill("bars < disks");
  await look(page, "hypothesis");
  await press(page, "Save");
  await look(page, "hypotheses");
  await follow(page, "Design");
  await look(page, "design");
  await follow(page, "Quota and services");
  await field("Quota").fill("24");
  await press(page, "Save");
  await press(page, "Publish");
  assert.match(await main(), /Published version 1\./);

  await follow(page, "Rehearse with simulated participants");
  await page.getByLabel("Participants (up to").fill("8");
  await press(page, "Rehearse");
  await page.getByText("Simulated runs stored: 8").waitFor({ timeout: 120_000 });
  await follow(page, "Read their report");
  const report = page.frameLocator("iframe").locator("body");
  await report.getByText("Bars are compared faster than disks").first().waitFor({ timeout: 120_000 });
  assert.match(await report.textContent(), /simulated/i);

  await follow(page, "Dashboard");
  await look(page, "dashboard");
  await press(page, "Start a pilot");
  assert.match(await takePart(t, link), /Pilot run/);
  await page.reload();
  assert.match(await main(), /Nothing is missing/);
  await press(page, "Open the study");
  assert.doesNotMatch(await takePart(t, link), /Pilot run/);
  await follow(page, "Results");
  await press(page, "Show results so far");
  await follow(page, "Report");
  await report.getByText("Bars are compared faster than disks").first().waitFor({ timeout: 120_000 });
  const trials = server.export("sizes")("trials");
  assert.deepEqual(trials.map((row) => `${row.shape} ${row.correct}`).sort(), ["bars", "disks"].flatMap((shape) => [0, 0, 1, 1].map((right) => `${shape} ${right}`)));
});

test("the paper's study is changed by forms and in the editor, which keeps its place", async (t) => {
  const { server, page } = await create(t, "Reading labels on round maps", "maps");
  await press(page, "Create");
  await follow(page, "Design");
  await page.getByLabel("Unequal").uncheck();
  await page.getByLabel("Features in a map").first().fill("5");
  await press(page, "Save");
  await look(page, "orbital");
  await follow(page, "Preview");
  await press(page, "Draw the maps, to list them here");
  assert.equal(await page.getByRole("button", { name: "Try this trial" }).count(), 12 + 4);
  await look(page, "orbital-preview");
  await follow(page, "Build");
  await press(page, "Publish");
  await follow(page, "Quota and services");
  await press(page, "Set up for Prolific");
  await look(page, "prolific");
  await press(page, "Set up for SONA");
  await look(page, "sona");

  await follow(page, "Files");
  const { pictures, folder } = material(server.folder);
  await Promise.all([page.waitForEvent("load"), page.getByLabel("A folder").setInputFiles(folder)]);
  const zip = { name: "more.zip", mimeType: "application/zip", buffer: Buffer.from(zipSync({ "My pictures": pictures, "notes.docx": Buffer.from("x") })) };
  await Promise.all([page.waitForEvent("load"), page.getByLabel("Files or a zip").setInputFiles(zip)]);
  assert.match(await page.textContent("main"), /Uploaded 8 pictures, replacing 8 files.*notes.docx/s);
  await look(page, "files");

  await follow(page, "Text editor");
  const other = await page.context().newPage();
  await other.goto(page.url());
  const line = await page.$eval("#source", (area) => {
    const at = area.value.indexOf("alpha = 0.05") + "alpha = ".length;
    area.focus();
    area.setSelectionRange(at, at + 1);
    return area.value.slice(0, at).split("\n").length;
  });
  await page.keyboard.type("9");
  const place = () => page.$eval("#source", (area) => [area.selectionStart, area.scrollTop, area === document.activeElement]);
  const before = await place();
  await Promise.all([page.waitForEvent("load"), page.keyboard.press("Control+s")]);
  assert.ok(before[1] > 1000);
  assert.deepEqual(await place(), before);
  assert.equal(await page.textContent("#lines .faulty"), String(line));
  await look(page, "editor");

  await other.fill("#source", (await other.inputValue("#source")).replace("seed = 1", "seed = 2"));
  await press(other, "Save and check");
  assert.match(await other.textContent("main"), /owner changed study.toml.*\+ alpha = 9.05/s);
  await look(other, "conflict");
  await page.bringToFront();
  await follow(page, "Versions");
  await follow(page, "View");
  await look(page, "version");
  await follow(page, "Restore…");
  await look(page, "versions");
  await press(page, "Restore version 1 as the draft");
  assert.match(await page.textContent("#findings"), /published as version 1/);
});
