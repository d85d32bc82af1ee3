// Entry point. It adds to each page what only a browser can do; order, scoring and validation are the server's.

import { runBlocks } from "./blocks.js";
import { isUpToDate, leaveFullscreen, prepareConsent, prepareSetup } from "./device.js";
import { currentRun, home } from "./dom.js";
import { keepDraft, sendForms } from "./forms.js";
import { visit } from "./network.js";
import { flush } from "./outbox.js";
import { claimBrowser } from "./tabs.js";
import { forgetShown } from "./trial.js";

const ENDINGS = ["finished", "screened_out", "withdrawn"];

let lifetime = new AbortController();
let lastRun = "";

function begin() {
  lifetime.abort();
  lifetime = new AbortController();
  const { page = "" } = document.body.dataset;
  lastRun = currentRun() || lastRun;
  document.getElementById("needs-script")?.remove();
  sendForms(lifetime.signal, page === "setup" ? prepareSetup() : undefined);
  keepDraft();
  claimBrowser();
  if (page === "consent") prepareConsent(lifetime.signal);
  if (page === "tutorial" || page === "trials") void runBlocks(lifetime.signal);
  if (ENDINGS.includes(page)) {
    forgetShown(lastRun);
    leaveFullscreen();
  }
  void flush();
}

/**
 * The second half of a double click would press whatever button the first half brought up.
 * @param {MouseEvent} event
 */
function ignoreDoubleClick(event) {
  if (event.detail < 2 || !(event.target instanceof Element) || !event.target.closest("button")) return;
  event.preventDefault();
  event.stopPropagation();
}

addEventListener("click", ignoreDoubleClick, { capture: true });
addEventListener("pageswapped", begin);
addEventListener("runerased", () => visit(home()));
// A page from the back-forward cache shows where the participant was, not where they are.
addEventListener("pageshow", (event) => event.persisted && location.reload());
if (isUpToDate()) begin();
