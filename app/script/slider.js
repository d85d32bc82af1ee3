// A slider gets its thumb, its figure and its name when it is first touched.

/** @param {EventTarget | null} input anything else than a slider is left alone */
export function touch(input) {
  if (!(input instanceof HTMLInputElement) || !input.dataset.name) return;
  input.name = input.dataset.name;
  input.parentElement?.querySelector("output")?.replaceChildren(input.value + input.dataset.unit);
}

addEventListener("input", (event) => touch(event.target), { capture: true });
// A press on the unseen thumb changes no value, and so brings no event of its own.
addEventListener("pointerup", ({ target }) => {
  if (target instanceof HTMLInputElement && target.dataset.name && !target.name) target.dispatchEvent(new Event("input", { bubbles: true }));
});
