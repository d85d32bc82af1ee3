// Takes part in a researcher's own study, in any way to respond.

import { proceed, reach, tickAll } from "./participant.js";

/** From the link to the first rest. */
export async function enter(page, link) {
  await page.goto(link);
  await tickAll(page);
  await proceed(page);
  await reach(page, "setup");
  await proceed(page);
  await page.waitForSelector("#rest:visible");
}

/** Passes a rest and Start where there are any, until a stimulus is shown. False if another page comes first. */
export async function next(page, name = "trials") {
  for (;;) {
    const found = await page.waitForFunction((name) => {
      if (document.body.dataset.page !== name) return "over";
      if (!document.querySelector("#rest").hidden) return "rest";
      return !document.querySelector("#task").hidden && document.querySelector("#stage").className.match(/^(ready|showing)/)?.[0];
    }, name);
    const state = await found.jsonValue();
    if (state === "over" || state === "showing") return state === "showing";
    await page.click(state === "rest" ? "#go-on" : "#start");
    await page.waitForSelector(state === "rest" ? "#rest" : "#stage.ready", { state: "hidden" });
  }
}

/** The trial's number on this page. */
export const number = (page) => page.evaluate(() => document.querySelector("#done").value + 1);

/** Waits until the trial of this number has been left. */
export function left(page, trial) {
  return page.waitForFunction((trial) => document.querySelector("#done")?.value !== trial - 1 || !document.querySelector("#stage.showing:not([hidden] *)"), trial);
}

/** A press within 150 ms of the onset, which a busy machine may present late, is no answer. So press until it is one. */
export async function pressUntilTaken(page, press) {
  const trial = await number(page);
  const isOpen = () => page.evaluate((trial) => document.querySelector("#done")?.value === trial - 1 && document.querySelector("#stage.showing") && document.querySelector("#remark").hidden, trial);
  do {
    await page.waitForTimeout(520);
    await press();
    await page.waitForTimeout(100);
  } while (await isOpen());
}

export async function type(page, text) {
  await page.fill("#response input", text);
  await page.keyboard.press("Enter");
}

/** What is drawn on the stage, as text that differs whenever a pixel does. */
export const pixels = (page) => page.evaluate(() => document.querySelector("#stimulus canvas").toDataURL());
