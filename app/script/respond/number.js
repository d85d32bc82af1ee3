// A typed number, with a decimal point or comma.

import { confirmWith } from "../response.js";

/** @param {import("../response.js").Showing} showing */
export function listen(showing) {
  const field = /** @type {HTMLInputElement} */ (showing.controls.querySelector("input"));
  const [min, max, base, step] = ["min", "max", "base", "step"].map((name) => Number(field.dataset[name] ?? 0));
  confirmWith(showing, () => {
    const typed = field.value.normalize("NFKC").replace("−", "-").replace(/\s|%$/g, "");
    // 1,000 is one for some and a thousand for others, so where both would do it is asked for again.
    const ambiguous = /^-?[1-9]\d{0,2},\d{3}$/.test(typed) && Math.abs(Number(typed.replace(",", ""))) <= Math.max(max, -min);
    const value = /^[-+]?(\d+[.,]?\d*|[.,]\d+)$/.test(typed) && !ambiguous ? Number(typed.replace(",", ".")) : NaN;
    const steps = step ? (value - base) / step : 0;
    if (value >= min && value <= max && Math.abs(steps - Math.round(steps)) < 1e-6) return value;
    field.select();
  });
}
