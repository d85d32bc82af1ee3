// Each engine in a real window, with the same few commands.
// @ts-check

import { launch, launchFirefox } from "../../end2end/support/browser.js";
import { openWebKit } from "../../end2end/support/webkit.js";

/**
 * @typedef {object} Tab
 * @property {string} version
 * @property {(url: string) => Promise<unknown>} goto
 * @property {(run: (argument: any) => any, argument?: any) => Promise<any>} evaluate
 * @property {() => Promise<unknown>} close
 */

/**
 * @param {import("playwright-core").Browser} browser
 * @returns {Promise<Tab>}
 */
async function tabOf(browser) {
  const page = await browser.newPage({ viewport: null });
  return { version: browser.version(), goto: (url) => page.goto(url), evaluate: (run, argument) => page.evaluate(run, argument), close: () => browser.close() };
}

/** @type {Record<string, (env: NodeJS.ProcessEnv) => Promise<Tab>>} */
export const ENGINES = {
  Chromium: (env) => launch({ headless: false, env }).then(tabOf),
  Firefox: (env) => launchFirefox({ headless: false, env }).then(tabOf),
  WebKit: openWebKit,
};
