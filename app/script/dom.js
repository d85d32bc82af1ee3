// Small helpers for the page that the server rendered.

/**
 * An element that the server is known to have rendered.
 * @param {string} id
 * @returns {HTMLElement}
 */
export function byId(id) {
  const element = document.getElementById(id);
  if (!element) throw new Error(`the page has no #${id}`);
  return element;
}

/**
 * Moves the focus to something that is read, not operated.
 * @param {Element | null} element
 */
export function announce(element) {
  if (!(element instanceof HTMLElement)) return;
  element.tabIndex = -1;
  element.focus();
}

/**
 * @param {number} ms
 * @returns {Promise<void>}
 */
export const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/**
 * Reads, writes or removes an entry of localStorage, which may be blocked or full.
 * @param {string} key
 * @param {string | null} [value] null to remove it
 * @returns {string | null} what it held
 */
export function stored(key, value) {
  let before = null;
  try {
    before = localStorage.getItem(key);
    if (value === null) localStorage.removeItem(key);
    else if (value) localStorage.setItem(key, value);
  } catch {
    // The caller can do without.
  }
  return before;
}

/** @returns {string} the study's path, such as /s/orbital */
export const home = () => document.body.dataset.home ?? "";

/** @returns {string} the key of the page's run; empty if it has none */
export const currentRun = () => document.body.dataset.run ?? "";
