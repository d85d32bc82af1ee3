// The hand-off with a recruitment service, played by a local mock, and the lab.

import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { after, test } from "node:test";
import { launch, openPage } from "./support/browser.js";
import { begin, consent, reach } from "./support/participant.js";
import { follow, press, setUp } from "./support/researcher.js";
import { Server } from "./support/server.js";
import { SMALL, finish } from "./support/small-study.js";

const browser = await launch();
after(() => browser.close());

/** Links to the address in its query, and otherwise shows the address that it was asked for. */
async function mockService(t) {
  const mock = createServer((request, response) => {
    const to = new URL(request.url, "http://mock").searchParams.get("to");
    response.setHeader("content-type", to ? "text/html" : "text/plain");
    response.end(to ? `<a href="${to}">Open the study</a>` : request.url);
  });
  await once(mock.listen(0, "127.0.0.1"), "listening");
  t.after(() => mock.close().closeAllConnections());
  return `http://127.0.0.1:${mock.address().port}`;
}

async function goBack(page) {
  await follow(page, "Return to the recruitment site");
  return page.textContent("body");
}

test("Prolific gets each participant back with the code of their outcome", async (t) => {
  const [server, mock] = [await Server.start(t), await mockService(t)];
  const outcomes = ["finished", "declined", "screened_out", "withdrawn", "full"];
  const link = server.publish("paid", `${SMALL}[recruitment]
    quota = 1
    id_parameter = "PROLIFIC_PID"
    extra_parameters = ["STUDY_ID", "SESSION_ID"]
    completion_code = "C0DE"
    [recruitment.return_urls]
    ${outcomes.map((outcome) => `${outcome} = "${mock}/submissions/complete?cc=${outcome}"`).join("\n")}`);
  const ways = {
    declined: (page) => follow(page, "I do not want to take part"),
    screened_out: (page) => consent(page).then(() => page.getByText("My device is not suitable").click()),
    withdrawn: async (page) => {
      await consent(page);
      await page.getByRole("link", { name: "Withdraw", exact: true }).click();
      await page.getByRole("button", { name: "Withdraw and erase" }).click();
    },
    finished: async (page) => {
      await finish(page);
      assert.match(await page.textContent("main"), /C0DE/);
    },
    full: (page) => reach(page, "unavailable"),
  };
  for (const [outcome, way] of Object.entries(ways)) {
    const page = await openPage(t, browser);
    await page.goto(`${mock}/?to=${encodeURIComponent(`${link}?PROLIFIC_PID=${outcome}&STUDY_ID=s&SESSION_ID=x`)}`);
    await follow(page, "Open the study");
    await way(page);
    assert.equal(await goBack(page), `/submissions/complete?cc=${outcome}`);
  }
});

test("SONA gets its survey code back in the credit address", async (t) => {
  const [server, mock] = [await Server.start(t), await mockService(t)];
  const credit = "/webstudy_credit.aspx?experiment_id=7&survey_code=";
  const link = server.publish("credit", `${SMALL}[recruitment]\nid_parameter = "id"\nreturn_urls.finished = "${mock}${credit}{id}"`);
  const page = await openPage(t, browser);
  await finish(page, `${link}?id=40213`);
  assert.equal(await goBack(page), `${credit}40213`);
});

test("a lab station starts each participant afresh, and lets none into the console", async (t) => {
  const server = await Server.start(t);
  const link = server.publish("lab", `${SMALL}[recruitment]\naccess = "links"`);
  const page = await openPage(t, browser);
  await setUp(page, server);
  await page.goto(`${server.url}/admin/studies/lab/recruitment`);
  await press(page, "Make this computer a lab station");
  const next = () => page.getByRole("button", { name: "Start the next participant" }).first().click().then(() => reach(page, "consent"));
  await next();
  await finish(page);
  await next();
  await begin(page);
  await page.goto(`${link}/lab`);
  await next();
  await finish(page);
  assert.deepEqual(server.export("lab")("participants").map((row) => row.trials_done), ["2", "0", "2"]);
  await page.goto(`${server.url}/admin`);
  assert.equal(await page.textContent("h1"), "Sign in");
});
