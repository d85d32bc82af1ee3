// Publishes a study of 3,000 pictures and 200 MB, takes its trials in Chromium, and reports time and memory. Linux only.
// Usage: ORBITAL_STUDY=target/release/orbital-study node benchmarks/pictures/run.js [trials]
// @ts-check

import { randomBytes } from "node:crypto";
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { launch } from "../../end2end/support/browser.js";
import { enter } from "../../end2end/support/own.js";
import { greyPng } from "../../end2end/support/png.js";
import { Server } from "../../end2end/support/server.js";

const [FILES, WIDTH, HEIGHT, NOISE_BYTES] = [3_000, 1_200, 900, 64_000];
const trials = Number(process.argv[2] ?? 1_000);

/** @returns {Buffer} its top is noise, so that it is like no other and does not compress */
const picture = () => greyPng(WIDTH, HEIGHT, randomBytes(NOISE_BYTES));

/** @type {(id: number, file: string, field: string) => number} */
const megabytes = (id, file, field) => Number(readFileSync(`/proc/${id}/${file}`, "utf8").match(`${field}:\\s+(\\d+)`)?.[1] ?? 0) / 1024;

/** @type {(() => unknown)[]} */
const endings = [];
const server = await Server.start({ after: (/** @type {() => unknown} */ ending) => endings.push(ending) });
const browser = await launch();
try {
  const files = Object.fromEntries(Array.from({ length: FILES }, (_, index) => [`${index}.png`, picture()]));
  const table = ["stimulus,list", ...Object.keys(files).map((name, index) => `${name},${index % 2}`)].join("\n");
  const set = '[[trial_sets]]\nname = "set"\nfile = "t.csv"\nresponse = "choice"\noptions = ["a", "b"]\nkeys = ["a", "b"]\nfixation_ms = 17';
  const began = performance.now();
  const link = server.publish("large", set, { ...files, "t.csv": table });
  const given = Object.values(files).reduce((sum, file) => sum + file.length, 0);
  const seconds = (performance.now() - began) / 1000;
  console.log(`${FILES} files, ${(given / 1e6).toFixed(0)} MB: written and published in ${seconds.toFixed(1)} s; database ${(statSync(join(server.folder, "data/orbital.sqlite")).size / 1e6).toFixed(0)} MB`);

  const [page, session] = [await browser.newPage({ viewport: { width: 1920, height: 1200 } }), await browser.newBrowserCDPSession()];
  const memory = async () => (await session.send("SystemInfo.getProcessInfo")).processInfo.reduce((sum, { id }) => sum + megabytes(id, "smaps_rollup", "Pss"), 0);
  await page.goto(link);
  const idle = await memory();
  await enter(page, link);
  await page.click("#go-on");
  let most = 0;
  for (let trial = 0; trial < trials; trial++) {
    await page.waitForSelector("#stage.showing");
    while (await page.evaluate((trial) => document.querySelector("progress")?.value === trial, trial)) await page.keyboard.press("a", { delay: 20 });
    if (trial % 20 === 0) most = Math.max(most, await memory());
  }
  console.log(`Chromium, all processes (PSS): ${idle.toFixed(0)} MB on the consent page, at most ${most.toFixed(0)} MB in ${trials} trials`);
  console.log(`Server: at most ${megabytes(Number(server.process?.pid), "status", "VmHWM").toFixed(0)} MB`);
} finally {
  await browser.close();
  for (const ending of endings) await ending();
}
