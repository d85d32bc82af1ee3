// A number set with a slider, which counts only once it has been touched.

import { confirmWith } from "../response.js";

/** @param {import("../response.js").Showing} showing */
export function listen(showing) {
  const slider = /** @type {HTMLInputElement} */ (showing.controls.querySelector("input"));
  confirmWith(showing, () => (slider.name ? slider.valueAsNumber : undefined));
}
