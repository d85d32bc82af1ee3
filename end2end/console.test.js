// A researcher's whole way: first start, a changed study, a pilot, a participant, export and report.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { unzipSync } from "fflate";
import { inspect, launch, openPage } from "./support/browser.js";
import { answer, answerQuestions, begin, proceed, reach } from "./support/participant.js";
import { PASSWORD, download, follow, press, setUp } from "./support/researcher.js";
import { Server, readTable } from "./support/server.js";

const browser = await launch();
after(() => browser.close());

const CHANGES = [
  ['title = "Reading labels on round maps"', 'title = "Harbour maps"'],
  ['email = ""', 'email = "lab@example.org"'],
  ['labels = ["uniform", "nonuniform"]', 'labels = ["nonuniform"]'],
  ['tasks = ["feature", "label"]', 'tasks = ["feature"]'],
  ["sizes = [10, 15, 20]", "size = [12]"],
  ['distributions = ["u", "uo", "o"]', 'distributions = ["o"]'],
  ["enabled = true", "enabled = false"],
  ['# [[point_sets]]\n# name = "ulm"\n# file = "points/ulm.csv"', '[[point_sets]]\nname = "harbour"\nfile = "points/harbour.csv"'],
];
const POINTS = "Name;X;Y\nMole;0;9\nWerft;7;3\nFähre;-8;1\nKran;2;-6\nSpeicher;-3;-2\nLotsen;4;1\n";

async function takePart(t, link) {
  const page = await openPage(t, browser);
  await begin(page, link);
  for (const rightly of [true, false, true, true]) await answer(page, rightly);
  await reach(page, "questionnaire");
  await answerQuestions(page);
  await reach(page, "demographics");
  await proceed(page);
  await reach(page, "finished");
  return page.textContent("header");
}

test("a researcher designs, pilots, opens, watches and closes a study in the console", async (t) => {
  const server = await Server.start(t);
  const page = await openPage(t, browser);
  const look = (name) => inspect(page, `console-${name}`);
  const figure = (name, value) => page.locator(".figures div", { hasText: new RegExp(`^${name}${value}$`) }).waitFor();
  await page.goto(server.output.match(/Set-up: +(\S+)/)[1]);
  await look("setup");
  await setUp(page, server);
  await look("studies");

  await page.getByLabel("Name in the link").fill("harbour");
  await page.getByLabel("Reading labels on round maps").check();
  await press(page, "Create");
  await follow(page, "Text editor");
  const source = await page.inputValue("#source");
  await page.fill("#source", CHANGES.reduce((text, [from, to]) => text.replace(from, to), source));
  await press(page, "Publish");
  assert.match(await page.textContent("#findings"), /Did you mean `sizes`\?.*no file `points\/harbour.csv`/);
  await page.locator("#findings a").first().click();
  assert.match(await page.$eval("#source", (area) => area.value.slice(area.selectionStart, area.selectionEnd)), /^size = \[12\]/);
  await look("definition-errors");
  await page.keyboard.insertText("sizes = [12]");
  await press(page, "Save and check");
  await follow(page, "Files");
  const points = { name: "harbour.csv", mimeType: "text/csv", buffer: Buffer.from(POINTS) };
  await Promise.all([page.waitForEvent("load"), page.getByLabel("Files or a zip").setInputFiles(points)]);
  await press(page, "Publish");
  assert.match(await page.textContent("#findings"), /4 trials in 2 blocks.*published as version 1/);
  await look("definition");

  await follow(page, "Stimuli");
  assert.equal(await page.locator("figure", { hasText: "optimal" }).count(), 4);
  await look("stimuli");
  await follow(page, "Preview");
  await look("preview");
  await press(page, "Questionnaire");
  await reach(page, "questionnaire");
  assert.match(await page.textContent("header"), /Preview/);
  await page.goBack();

  await follow(page, "Dashboard");
  await press(page, "Start a pilot");
  const link = `${server.url}/s/harbour`;
  assert.match(await takePart(t, link), /Pilot run/);
  await figure("Finished", 1);
  await press(page, "Open the study");
  await figure("Started", 0);
  assert.doesNotMatch(await takePart(t, link), /Pilot run/);
  await figure("Finished", 1);
  await look("dashboard");

  await follow(page, "Recruitment");
  await press(page, "Make links");
  assert.equal(readTable(await download(page, "Download CSV")).length, 50);
  await look("recruitment");
  await follow(page, "Participants");
  await look("participants");
  await follow(page, "P0001");
  await follow(page, "Trial\u00a02");
  await page.getByLabel("Time").fill("0");
  assert.equal(await page.locator("#replay .hot").count(), 0);
  await page.getByRole("button", { name: "Play" }).click();
  await page.waitForSelector("#replay .hot");
  await look("participant");
  await page.getByLabel("Reason").fill("was a colleague");
  await press(page, "Exclude");
  await page.getByLabel("Reason").fill("was not, after all");
  await press(page, "Include again");

  await follow(page, "Results");
  const files = unzipSync(await download(page, "Download the export"));
  const trials = readTable(Buffer.from(files["data/study-harbour_table-trials_data.csv"]));
  assert.deepEqual(trials.map((row) => row.correct), ["1", "0", "1", "1"]);
  assert.deepEqual(trials.map((row) => row.distribution).sort(), ["custom", "custom", "o", "o"]);
  const report = await download(page, "Download the report");
  assert.match(String(report), /Harbour maps/);
  assert.deepEqual(Buffer.from(unzipSync(await download(page, "With figures and tables"))["report.html"]), report);
  await press(page, "Show results so far");
  await look("results");

  await follow(page, "Dashboard");
  await press(page, "Close the study");
  await follow(page, "Team");
  await look("team");
  await follow(page, "Audit log");
  assert.match(await page.textContent("table"), /state to closed.*Exported the live data.*state to open.*state to pilot.*Published version 1/);
  await look("audit");
  await follow(page, "owner");
  await look("password");
  await press(page, "Sign out");
  await look("sign-in");
  await page.getByLabel("Name").fill("owner");
  await page.getByLabel("Password").fill(PASSWORD);
  await press(page, "Sign in");
  assert.match(await page.textContent("table"), /Harbour maps.*closed/);
});

test("an edit outlasts the sign-in", async (t) => {
  const server = await Server.start(t);
  const page = await openPage(t, browser);
  await setUp(page, server);
  await page.goto(`${server.url}/admin/studies/orbital/definition?file=texts/debrief.md`);
  const text = '\nAn hour of "work" & <more>,\n\n  in two paragraphs.\n';
  await page.fill("#source", text);
  await page.context().clearCookies();
  await press(page, "Save and check");
  await inspect(page, "console-sign-in-again");
  await page.getByLabel("Name").fill("owner");
  await page.getByLabel("Password").fill(PASSWORD);
  await press(page, "Sign in and go on");
  assert.equal(await page.inputValue("#source"), text);
  await follow(page, "Dashboard");
  assert.match(await page.textContent("main"), /unpublished changes/);
});
