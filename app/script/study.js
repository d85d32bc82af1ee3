// Entry point. It adds to each page what only a browser can do; order, scoring and validation are the server's.

import { forgetShown, runBlocks } from "./blocks.js";
import { prepareConsent, prepareSetup } from "./device.js";
import { home } from "./dom.js";
import { keepDraft, sendForms } from "./forms.js";
import { visit } from "./network.js";
import { flush } from "./outbox.js";

let lifetime = new AbortController();

function begin() {
  lifetime.abort();
  lifetime = new AbortController();
  const { page } = document.body.dataset;
  sendForms(lifetime.signal, page === "setup" ? prepareSetup() : undefined);
  keepDraft();
  if (page === "consent") prepareConsent();
  if (page === "tutorial" || page === "trials") void runBlocks(lifetime.signal);
  if (page === "finished") forgetShown();
  void flush();
}

addEventListener("pageswapped", begin);
addEventListener("runerased", () => visit(home()));
// A page from the back-forward cache shows where the participant was, not where they are.
addEventListener("pageshow", (event) => event.persisted && location.reload());
begin();
