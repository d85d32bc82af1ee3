// Safari's engine: WebKitGTK, driven over WebDriver.

import { spawn } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { findProgram } from "./browser.js";
import { freePort } from "./display.js";

export const hasWebKit = () => ["WebKitWebDriver", "Xvfb", "openbox"].every((name) => findProgram([name]));

/** A window on the display whose environment is given. */
export async function openWebKit(env) {
  const port = await freePort();
  const driver = spawn("WebKitWebDriver", [`--port=${port}`], { env, stdio: "ignore" });
  const call = async (method, path, body) => {
    const reply = await fetch(`http://127.0.0.1:${port}${path}`, { method, body: JSON.stringify(body), signal: AbortSignal.timeout(120_000) });
    const { value } = await reply.json();
    if (!reply.ok) throw new Error(`${path}: ${value.error}: ${value.message}`);
    return value;
  };
  for (let tries = 0; tries < 200 && !(await call("GET", "/status").catch(() => false)); tries++) await sleep(50);
  const { sessionId, capabilities } = await call("POST", "/session", { capabilities: {} }).catch((error) => {
    driver.kill();
    throw error;
  });
  const post = (path, body = {}) => call("POST", `/session/${sessionId}/${path}`, body);
  const point = (...actions) => post("actions", { actions: [{ type: "pointer", id: "mouse", actions }] });
  return {
    version: capabilities.browserVersion,
    goto: (url) => post("url", { url }),
    reload: () => post("refresh"),
    evaluate: (run, argument = null) => post("execute/sync", { script: `return (${run})(arguments[0]);`, args: [argument] }),
    move: ({ x, y }) => point({ type: "pointerMove", x: Math.round(x), y: Math.round(y) }),
    click: () => point({ type: "pointerDown", button: 0 }, { type: "pointerUp", button: 0 }),
    press: (value) => post("actions", { actions: [{ type: "key", id: "keys", actions: ["keyDown", "keyUp"].map((type) => ({ type, value })) }] }),
    screenshot: async () => Buffer.from(await call("GET", `/session/${sessionId}/screenshot`), "base64"),
    close: () => call("DELETE", `/session/${sessionId}`).finally(() => driver.kill()),
  };
}

/** Runs in the page: the middle of the first element that matches and is shown, brought into view. */
function shownAt(selector) {
  const element = [...document.querySelectorAll(selector)].find((each) => each.getClientRects().length && getComputedStyle(each).visibility === "visible");
  element?.scrollIntoView({ block: "nearest" });
  const box = element?.getBoundingClientRect();
  return box && { x: box.x + box.width / 2, y: box.y + box.height / 2 };
}

/** Waits for an element with nothing but `evaluate`, so in any engine, and gives its middle. */
export async function find(tab, selector) {
  for (const end = Date.now() + 30_000; Date.now() < end; await sleep(20)) {
    // A page that is being left cannot be asked.
    const spot = await tab.evaluate(shownAt, selector).catch(() => undefined);
    if (spot) return spot;
  }
  throw new Error(`no ${selector} is shown: ${await tab.evaluate(() => document.body.innerText)}`);
}
