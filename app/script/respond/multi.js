// Any number of several options, ticked by pointer or keys.

import { confirmWith, watchKeys } from "../response.js";

/** @param {import("../response.js").Showing} showing */
export function listen(showing) {
  const boxes = [...showing.controls.querySelectorAll("input")];
  watchKeys(showing, (index) => boxes[index].click());
  confirmWith(showing, () => {
    const ticked = boxes.flatMap((box, index) => (box.checked ? index : []));
    return ticked.length ? ticked : undefined;
  });
}
