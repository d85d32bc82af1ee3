// The questions after a trial. They are checked here, since their answers may reach the server much later.

import { announce, byId } from "./dom.js";
import { fields } from "./forms.js";

/**
 * @param {HTMLElement} question
 * @returns {string} what is wrong with its answer, if anything is
 */
function objection(question) {
  const inputs = [.../** @type {NodeListOf<HTMLInputElement>} */ (question.querySelectorAll("[name]"))];
  const given = inputs.filter((input) => (input.checked || !["radio", "checkbox"].includes(input.type)) && input.value.trim());
  const ranks = question.querySelectorAll("select").length;
  const misranked = ranks && given.length && new Set(given.map((input) => input.value)).size < ranks;
  if (misranked || inputs.some((input) => !input.validity.valid)) return question.dataset.invalid ?? "";
  return given.length ? "" : (question.dataset.missing ?? "");
}

/**
 * The stimulus stays while they are asked, unless its time on the screen is limited.
 * @param {import("./stage.js").Trial} trial
 * @param {AbortSignal} signal
 * @returns {Promise<Record<string, string>>}
 */
export function ask(trial, signal) {
  const form = /** @type {HTMLFormElement} */ (byId("follow-up"));
  const blank = form.innerHTML;
  const close = () => {
    Object.assign(form, { hidden: true, innerHTML: blank });
    scrollTo(0, 0);
  };
  byId("stage").className = trial.exposure ? "asking gone" : "asking";
  form.hidden = false;
  signal.addEventListener("abort", close);
  // Later, because the press that gave the answer has yet to take the focus.
  setTimeout(announce, 0, form.querySelector("legend, label"));
  return new Promise((resolve) => {
    const send = () => {
      for (const question of /** @type {NodeListOf<HTMLElement>} */ (form.querySelectorAll("[data-invalid]"))) {
        const text = objection(question);
        Object.assign(question.querySelector(".field-error") ?? {}, { textContent: text, hidden: !text });
      }
      const error = form.querySelector(".field-error:not([hidden])");
      if (error) announce(error);
      else resolve(Object.fromEntries(fields(form)));
    };
    form.addEventListener("input", ({ target }) => /** @type {Element} */ (target).closest("[data-invalid]")?.querySelector(".field-error")?.setAttribute("hidden", ""), { signal });
    form.addEventListener("submit", send, { signal });
  });
}
