// A click on a marked element of the picture, which lights up under the pointer.

import { byId } from "../dom.js";

/** @type {(event: Event) => Element | null} */
const candidateOf = ({ target }) => (target instanceof Element ? target.closest("#stimulus .pick") : null);
/** @type {(candidate: Element | null) => number | null} */
const numberOf = (candidate) => candidate && Number(candidate.getAttribute("data-pick"));

/** @param {import("../response.js").Showing} showing */
export function listen({ signal, give, isAnswer, hasMoved, hover }) {
  /** @type {Element | null} */
  let hot = null;
  /** @param {PointerEvent} event */
  const move = (event) => {
    const candidate = candidateOf(event);
    if (!hasMoved(event) || candidate === hot) return;
    hot?.classList.remove("hot");
    hot = candidate;
    hot?.classList.add("hot");
    hover(event, numberOf(hot));
  };
  addEventListener("pointermove", move, { signal });
  byId("stimulus").addEventListener("pointerdown", (event) => candidateOf(event) && isAnswer(event) && give(numberOf(candidateOf(event)), event), { signal });
}
