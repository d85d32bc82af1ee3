// Requests that outlast a lost connection. The server makes every one safe to repeat.

import { announce, byId, sleep } from "./dom.js";

const TIMEOUT_MS = 20_000;
const LONGEST_WAIT_MS = 4_000;

/** @typedef {{ ok: boolean, status: number, url: string, redirected: boolean, text: string, body: Blob }} Reply */

/**
 * Tries until the server has answered, and waits longer each time.
 * @param {string} url
 * @param {RequestInit} init
 * @param {(failing: boolean) => void} report
 * @param {number} extraMs more time, for a large reply
 * @returns {Promise<Reply>}
 */
export async function request(url, init = {}, report = showRetrying, extraMs = 0) {
  for (let attempt = 1; ; attempt++) {
    try {
      // A slow line gets more time with each attempt.
      const response = await fetch(url, { ...init, signal: AbortSignal.timeout((TIMEOUT_MS + extraMs) * Math.min(attempt, 6)) });
      const { ok, status, redirected } = response;
      // Without this header the reply is a proxy's or a Wi-Fi portal's, and proves nothing.
      if (response.headers.has("orbital-study") && status < 500 && status !== 408 && status !== 429) {
        const body = await response.blob();
        const text = body.type.startsWith("image/") ? "" : await body.text();
        report(false);
        return { ok, status, redirected, text, body, url: response.url };
      }
    } catch {
      // No connection: wait and try again.
    }
    report(true);
    await sleep(Math.min(250 * 2 ** attempt, LONGEST_WAIT_MS) * (0.5 + Math.random() / 2));
  }
}

/**
 * Loads a part of the script that not every study needs.
 * @param {string} name
 * @returns {Promise<unknown>} its exports
 */
export async function load(name) {
  for (let attempt = 0; ; attempt++) {
    try {
      // A browser does not try an address again once its import has failed.
      const exports = await import(`./${name}.js${attempt ? `?${attempt}` : ""}`);
      if (attempt) showRetrying(false);
      return exports;
    } catch {
      showRetrying(true);
      await sleep(LONGEST_WAIT_MS / 2);
    }
  }
}

/** @param {boolean} failing */
function showRetrying(failing) {
  byId("retrying").hidden = !failing;
}

/**
 * @param {string} code the private code of the run
 * @param {unknown} body
 * @returns {RequestInit}
 */
export const json = (code, body) => ({
  method: "POST",
  headers: { "content-type": "application/json", "orbital-code": code },
  body: JSON.stringify(body),
});

/**
 * Goes to a page by swapping it in, since a real navigation would leave fullscreen.
 * @param {string} url
 * @param {RequestInit} init
 */
export async function visit(url, init = {}) {
  const reply = await request(url, { ...init, headers: { accept: "text/html" } });
  const page = new DOMParser().parseFromString(reply.text, "text/html");
  if (!page.body.dataset.page) return location.reload();
  if (reply.redirected) history.replaceState(null, "", reply.url);
  document.title = page.title;
  document.documentElement.lang = page.documentElement.lang;
  document.dir = page.dir;
  document.body = page.body;
  scrollTo(0, 0);
  announce(document.querySelector("main [role=alert]") ?? document.querySelector("h1"));
  dispatchEvent(new Event("pageswapped"));
}
