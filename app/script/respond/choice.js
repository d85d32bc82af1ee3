// One of several options, by its button or its key.

import { watchKeys } from "../response.js";

/** @param {import("../response.js").Showing} showing */
export function listen(showing) {
  const { controls, signal, give, isAnswer } = showing;
  watchKeys(showing, give);
  for (const [index, button] of controls.querySelectorAll("button").entries()) {
    button.addEventListener("pointerdown", (event) => isAnswer(event) && give(index, event), { signal });
    // A click without a count comes from the keyboard.
    button.addEventListener("click", (event) => event.detail || give(index, event), { signal });
  }
  // Tab then leads to the first option, and none is suggested by having the focus.
  Object.assign(controls, { tabIndex: -1 }).focus({ preventScroll: true });
}
