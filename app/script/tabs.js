// Tabs share one cookie. A tab left open on an earlier run must not act on the run that holds it now.

import { currentRun, home } from "./dom.js";
import { visit } from "./network.js";

const channel = new BroadcastChannel("orbital-run");

/** Tells other tabs whose run this browser holds, if the page knows. */
export function claimBrowser() {
  if (currentRun() || document.body.dataset.page === "withdrawn") channel.postMessage({ home: home(), run: currentRun() });
}

channel.addEventListener("message", ({ data }) => {
  if (data.home === home() && currentRun() && data.run !== currentRun()) void visit(home());
});
