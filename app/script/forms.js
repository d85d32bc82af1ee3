// Sends plain forms without leaving the page, and keeps what was typed across a reload.

import { byId, currentRun, home } from "./dom.js";
import { visit } from "./network.js";
import { touch } from "./slider.js";

const DRAFT = "orbital-draft";

/**
 * @param {HTMLFormElement} form
 * @returns {URLSearchParams}
 */
export const fields = (form) => new URLSearchParams([...new FormData(form)].map(([name, value]) => [name, String(value)]));

/**
 * Sets the run's cookie ahead of the server, which replaces it. Should the reply to a consent be lost
 * and the page be closed, the run that holds the participant's link or id is still theirs.
 * @param {HTMLFormElement} form
 */
function holdCode(form) {
  if (form.querySelector("[type=checkbox]:not(:checked)")) return;
  document.cookie = `orbital_run=${fields(form).get("code")}; Path=${home()}; SameSite=Lax; Max-Age=86400`;
}

/** @param {boolean} sending whether the answers on this page are on their way, or only entered */
function showUnsent(sending) {
  const status = byId("saved");
  if (sending) status.textContent = status.dataset.saving ?? "";
  status.hidden = !sending;
}

/**
 * @param {AbortSignal} signal ends with the page
 * @param {(form: URLSearchParams) => Promise<void>} [measure] completes the device form
 */
export function sendForms(signal, measure) {
  let busy = false;
  /** @param {SubmitEvent} event */
  const send = async (event) => {
    const form = event.target;
    if (!(form instanceof HTMLFormElement)) return;
    event.preventDefault();
    // The forms of a trial go nowhere by themselves.
    if (busy || !form.hasAttribute("action")) return;
    busy = true;
    event.submitter?.setAttribute("aria-disabled", "true");
    const body = fields(form);
    if (form.querySelector("#agreement")) holdCode(form);
    if (form.matches("#questions")) showUnsent(true);
    if (form.matches("#device")) await measure?.(body);
    await visit(event.submitter?.getAttribute("formaction") ?? form.getAttribute("action") ?? "", { method: "POST", body });
  };
  addEventListener("submit", send, { signal });
  document.getElementById("questions")?.addEventListener("input", () => showUnsent(busy));
}

/** Restores and keeps a draft of the questions, if this page has any; otherwise forgets it. */
export function keepDraft() {
  const form = document.getElementById("questions");
  const owner = `${currentRun()}:${document.body.dataset.page}`;
  try {
    if (!(form instanceof HTMLFormElement)) {
      if (document.body.dataset.page !== "withdraw") sessionStorage.removeItem(DRAFT);
      return;
    }
    const draft = JSON.parse(sessionStorage.getItem(DRAFT) ?? "{}");
    for (const [name, value] of new URLSearchParams(draft[owner])) {
      showUnsent(false);
      const field = form.querySelectorAll(`[name="${CSS.escape(name)}"], [data-name="${CSS.escape(name)}"]`);
      for (const input of /** @type {NodeListOf<HTMLInputElement>} */ (field)) {
        if (input.type === "radio" || input.type === "checkbox") input.checked = input.value === value;
        else input.value = value;
        touch(input);
      }
    }
    form.addEventListener("input", () => sessionStorage.setItem(DRAFT, JSON.stringify({ [owner]: String(fields(form)) })));
  } catch {
    // Without storage the form still works.
  }
}
