// Running and sharing a study in the console, in light and dark, and by keyboard.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { inspect, launch, openPage } from "./support/browser.js";
import { PASSWORD, download, follow, press, setUp } from "./support/researcher.js";
import { Server } from "./support/server.js";
import { QUESTION, SMALL } from "./support/small-study.js";

const browser = await launch();
after(() => browser.close());

const STUDY = `${SMALL.replace("[6]", "[10]\nrepetitions = 5")}${QUESTION}[recruitment]\nservice = "prolific"\ncompletion_code = "C0DE99"`;

async function open(t, options) {
  const server = await Server.start(t);
  server.publish("maps", STUDY);
  const page = await openPage(t, browser, options);
  await setUp(page, server);
  await follow(page, "Test study");
  return { server, page };
}

async function lookInBoth(page, name) {
  for (const colorScheme of ["dark", "light"]) {
    await page.emulateMedia({ colorScheme });
    await inspect(page, `running-${name}-${colorScheme}`);
  }
}

/** Presses Tab until the control has the focus, and then the key. */
async function byKeyboard(page, control, key = "Enter") {
  for (let presses = 0; !(await control.evaluate((element) => element === document.activeElement)); presses++) {
    assert.ok(presses < 80, "the control cannot be reached by keyboard");
    await page.keyboard.press("Tab");
  }
  await Promise.all([key === "Enter" && page.waitForEvent("load"), page.keyboard.press(key)]);
}

test("a researcher rehearses, finds and excludes a guesser by keyboard, reads the results and clears them", async (t) => {
  const { server, page } = await open(t, { timezoneId: "Asia/Kolkata", locale: "en-GB" });
  await follow(page, "Rehearsal");
  await page.getByLabel("Participants").fill("8");
  await press(page, "Rehearse");
  await page.getByText("who finished: 8").waitFor();
  await lookInBoth(page, "rehearsal");
  server.simulate("--study", "maps", "--participants", "1", "--accuracy", "0.05");
  server.simulate("--study", "maps", "--participants", "1", "--drop-out", "1");
  await follow(page, "Dashboard");
  await lookInBoth(page, "dashboard");

  await byKeyboard(page, page.getByRole("link", { name: "Participants" }));
  await lookInBoth(page, "participants");
  const [stored, shown] = await page.$eval("time", (time) => [time.dateTime, time.textContent]);
  assert.ok(shown.includes(new Date(Date.parse(stored) + 5.5 * 3_600_000).toISOString().slice(11, 16)), shown);
  await byKeyboard(page, page.getByLabel("Only those that look odd"), "Space");
  await byKeyboard(page, page.getByRole("button", { name: "Filter" }));
  assert.match(await page.textContent("tbody"), /^P0009.*Near chance\s*$/);
  await byKeyboard(page, page.getByLabel("Select P0009"), "Space");
  await byKeyboard(page, page.getByLabel("Reason"), "x");
  await byKeyboard(page, page.getByRole("button", { name: "Exclude" }));
  assert.match(await page.textContent("tbody"), /Excluded/);
  await byKeyboard(page, page.getByRole("link", { name: "P0009" }));
  await byKeyboard(page, page.getByRole("link", { name: "Next trial" }));
  await byKeyboard(page, page.getByRole("link", { name: "Next trial" }));
  await page.getByRole("heading", { name: /^Trial 3:/ }).waitFor();
  await lookInBoth(page, "participant");

  await follow(page, "Results");
  await lookInBoth(page, "results");
  await follow(page, "Report");
  await page.frameLocator("iframe").getByRole("heading", { name: /Test study/ }).first().waitFor();
  await lookInBoth(page, "report");
  await follow(page, "Free text");
  await lookInBoth(page, "texts");
  await follow(page, "By item");
  await follow(page, "Hardest first");
  await lookInBoth(page, "items");
  await Promise.all([page.waitForEvent("load"), page.locator("figcaption a").first().click()]);
  await lookInBoth(page, "item");
  const stimulusIn = async (colorScheme) => {
    await page.emulateMedia({ colorScheme });
    return page.locator(".picture .leader").first().evaluate((leader) => {
      const [line, ground] = [leader, leader.closest(".picture")].map((element) => getComputedStyle(element));
      return [line.stroke, line.color, ground.backgroundColor, getComputedStyle(document.body).backgroundColor];
    });
  };
  const [light, dark] = [await stimulusIn("light"), await stimulusIn("dark")];
  assert.deepEqual(dark.slice(0, 3), light.slice(0, 3));
  assert.notEqual(dark[3], light[3]);

  await follow(page, "Rehearsal");
  await press(page, "Clear the simulated runs");
  assert.equal(server.export("maps", "simulated")("participants").length, 0);
});

test("an owner copies links, invites a reader, archives the study and deletes it", async (t) => {
  const { server, page } = await open(t, { permissions: ["clipboard-read", "clipboard-write"] });
  const copy = async (what) => {
    await page.getByRole("button", { name: `Copy ${what}` }).click();
    await page.getByText("Copied").waitFor();
    return page.evaluate(() => navigator.clipboard.readText());
  };
  const body = new URLSearchParams({ code: "A".repeat(20), version: "1", confirm0: "on" });
  await fetch(`${server.url}/s/maps/consent?PROLIFIC_PID=someone`, { method: "POST", body, redirect: "manual" });
  await follow(page, "Recruitment");
  await press(page, "Make links");
  assert.ok((await copy("the link for Prolific")).startsWith(`${server.url}/s/maps?PROLIFIC_PID={{%PROLIFIC_PID%}}&`));
  await lookInBoth(page, "recruitment");
  await follow(page, "Team");
  await page.getByLabel("Role").first().selectOption("Reader");
  await press(page, "Make an invitation link");
  const invitation = await copy("the invitation link");
  await lookInBoth(page, "team");

  const colleague = await openPage(t, browser);
  await colleague.goto(invitation);
  await lookInBoth(colleague, "join");
  await colleague.getByLabel("Choose a name").fill("colleague");
  await colleague.getByLabel("New password").fill(PASSWORD);
  await colleague.getByLabel("The same again").fill(PASSWORD);
  await press(colleague, "Make an account and join");
  assert.equal(await colleague.locator("main button").count(), 0);
  for (const section of ["Build", "Stimuli", "Preview", "Recruitment", "Audit log"]) {
    await follow(colleague, section);
    await lookInBoth(colleague, `reader-${section}`);
  }

  await follow(page, "Settings");
  await press(page, "Archive the study");
  await lookInBoth(page, "settings");
  assert.equal(String((await download(page, "Export the live runs (1)")).subarray(0, 2)), "PK");
  await follow(page, "Orbital Study");
  await lookInBoth(page, "studies");
  await follow(page, "Test study");
  await follow(page, "Settings");
  await page.getByLabel("Type maps to confirm").fill("maps");
  await press(page, "Delete the study for good");
  assert.doesNotMatch(await page.textContent("main"), /Test study/);
  assert.equal((await colleague.reload()).status(), 404);
});
