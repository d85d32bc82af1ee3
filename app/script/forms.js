// Sends plain forms without leaving the page, and keeps what was typed across a reload.

import { visit } from "./network.js";

const DRAFT = "orbital-draft";

/**
 * @param {HTMLFormElement} form
 * @returns {URLSearchParams}
 */
const fields = (form) => new URLSearchParams([...new FormData(form)].map(([name, value]) => [name, String(value)]));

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
    if (busy) return;
    busy = true;
    event.submitter?.setAttribute("aria-disabled", "true");
    const body = fields(form);
    if (form.getAttribute("id") === "device") await measure?.(body);
    await visit(event.submitter?.getAttribute("formaction") ?? form.getAttribute("action") ?? "", { method: "POST", body });
  };
  addEventListener("submit", send, { signal });
}

/** Restores and keeps a draft of the questions, if this page has any; otherwise forgets it. */
export function keepDraft() {
  const form = document.getElementById("questions");
  const owner = `${document.body.dataset.run}:${document.body.dataset.page}`;
  try {
    if (!(form instanceof HTMLFormElement)) {
      if (document.body.dataset.page !== "withdraw") sessionStorage.removeItem(DRAFT);
      return;
    }
    const draft = JSON.parse(sessionStorage.getItem(DRAFT) ?? "{}");
    for (const [name, value] of new URLSearchParams(draft[owner])) {
      const field = form.querySelectorAll(`[name="${CSS.escape(name)}"]`);
      for (const input of /** @type {NodeListOf<HTMLInputElement>} */ (field)) {
        if (input.type === "radio") input.checked = input.value === value;
        else input.value = value;
      }
    }
    form.addEventListener("input", () => sessionStorage.setItem(DRAFT, JSON.stringify({ [owner]: String(fields(form)) })));
  } catch {
    // Without storage the form still works.
  }
}
