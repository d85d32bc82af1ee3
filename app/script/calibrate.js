// Finds the size of a pixel, by a box that the participant matches to a bank card.

import { byId } from "./dom.js";

/** ISO/IEC 7810, ID-1. */
const CARD_MM = [85.6, 53.98];

/** @returns {() => number | undefined} gives the CSS pixels in a millimetre, once the slider has been moved */
export function calibrate() {
  const slider = /** @type {HTMLInputElement} */ (byId("calibration"));
  const start = slider.value;
  const draw = () => {
    const [width, height] = CARD_MM.map((mm) => `${mm * slider.valueAsNumber}px`);
    Object.assign(byId("bank-card").style, { width, height });
  };
  slider.addEventListener("input", draw);
  draw();
  return () => (slider.value === start ? undefined : slider.valueAsNumber);
}
