// Shows the picture that was drawn for each position and page. Nothing is labelled here.

/** @typedef {{level: number, x: number, y: number}} Cell */
/** @typedef {{cell: Cell, pages: number[][]}} View Each page is a list of features. */
/** @typedef {{view: View, page: number}} Position */

/** @param {string} id */
const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
const [stage, ring] = [element("stage"), element("ring")];

/** @type {{step: number, boundary: number, mapZoom: number, places: number, views: View[]}} */
const atlas = JSON.parse(element("atlas").textContent ?? "");
const texts = [...document.querySelectorAll("script.ring")];
const pictures = new Map(atlas.views.map((view) => [view, texts.splice(0, view.pages.length)]));
const { width, height } = /** @type {SVGSVGElement} */ (ring.firstElementChild).viewBox.baseVal;

/** @type {Position} */
let now = { view: atlas.views[0], page: 0 };

/**
 * The view nearest to a point of the grid, on the page that keeps most of the present labels.
 * @param {Cell} wanted
 * @returns {Position}
 */
function nearest({ level, x, y }) {
  /** @param {View} view */
  const distance = ({ cell }) => Math.hypot(cell.x - x, cell.y - y);
  const views = atlas.views.filter(({ cell }) => cell.level === level);
  const view = views.sort((a, b) => distance(a) - distance(b))[0] ?? now.view;
  const shown = new Set(now.view.pages[now.page]);
  const kept = view.pages.map((features) => features.filter((feature) => shown.has(feature)).length);
  return { view, page: Math.max(0, kept.indexOf(Math.max(...kept))) };
}

/** @type {(dx: number, dy: number) => Position} */
const pan = (dx, dy) => nearest({ ...now.view.cell, x: now.view.cell.x + dx, y: now.view.cell.y + dy });

/**
 * The point that is `dx` and `dy` steps from the centre stays where it is.
 * @type {(levels: number, dx?: number, dy?: number) => Position}
 */
function zoom(levels, dx = 0, dy = 0) {
  const { level, x, y } = now.view.cell;
  return nearest({ level: level + levels, x: (x + dx) * 2 ** levels - dx, y: (y + dy) * 2 ** levels - dy });
}

/** @param {number} pages */
const turn = (pages) => (now.view.pages[now.page + pages] ? { ...now, page: now.page + pages } : now);

/** @type {Record<string, () => Position>} */
const ACTIONS = {
  left: () => pan(-1, 0),
  right: () => pan(1, 0),
  up: () => pan(0, 1),
  down: () => pan(0, -1),
  in: () => zoom(1),
  out: () => zoom(-1),
  home: () => nearest(atlas.views[0].cell),
  previous: () => turn(-1),
  next: () => turn(1),
};

/** @type {Record<string, string | undefined>} */
const KEYS = {
  ArrowLeft: "left",
  ArrowRight: "right",
  ArrowUp: "up",
  ArrowDown: "down",
  "+": "in",
  "=": "in",
  "-": "out",
  Home: "home",
  PageUp: "previous",
  PageDown: "next",
};

/** @param {Position} position */
const isNow = ({ view, page }) => view === now.view && page === now.page;

/** Moves the map below the ring to the present view, and so many steps beyond. */
function placeMap(dx = 0, dy = 0) {
  const { level, x, y } = now.view.cell;
  const shift = `${-(x + dx) * atlas.step}px, ${(y + dy) * atlas.step}px`;
  element("map").style.transform = `translate(${shift}) scale(${2 ** level / atlas.mapZoom})`;
}

/** @param {Position} position */
function show(position) {
  ring.classList.toggle("moved", position.view !== now.view);
  const { view, page } = (now = position);
  ring.innerHTML = pictures.get(view)?.[page]?.textContent ?? "";
  placeMap();
  const names = [...ring.querySelectorAll(".label > title")].map((title) => title.textContent);
  ring.setAttribute("aria-label", `Map with labels: ${names.join("; ") || "none"}`);
  const paging = view.pages.length > 1 ? `, page ${page + 1} of ${view.pages.length}` : "";
  const count = `${view.pages.flat().length} of ${atlas.places}`;
  element("status").textContent = `Places in view: ${count}${paging}. Zoom\u00a0${2 ** view.cell.level}×.`;
  for (const button of document.querySelectorAll("button")) {
    button.setAttribute("aria-disabled", String(isNow(ACTIONS[button.dataset.action ?? ""]())));
  }
}

/** @param {Position} position */
function go(position) {
  if (!isNow(position)) show(position);
}

/**
 * How many steps to the right and up a pointer is from the disk's centre.
 * @param {MouseEvent} event
 */
function stepsTo({ clientX, clientY }) {
  const box = stage.getBoundingClientRect();
  const step = (atlas.step * box.width) / width;
  return { x: (clientX - box.left - box.width / 2) / step, y: (box.top + box.width / 2 - clientY) / step };
}

/** @type {(event: Event, selector: string) => Element | null} */
const hit = ({ target }, selector) => (target instanceof Element ? target.closest(selector) : null);

/** @type {{x: number, y: number} | undefined} */
let grabbed;

stage.addEventListener("pointerdown", (event) => {
  if (event.isPrimary && event.button === 0) grabbed = stepsTo(event);
});
stage.addEventListener("pointermove", (event) => {
  if (!grabbed || !event.isPrimary) return;
  const { x, y } = stepsTo(event);
  if (Math.hypot(grabbed.x - x, grabbed.y - y) * atlas.step > 6) {
    stage.classList.add("dragged");
    stage.setPointerCapture(event.pointerId);
  }
  if (stage.classList.contains("dragged")) placeMap(grabbed.x - x, grabbed.y - y);
});
for (const type of /** @type {const} */ (["pointerup", "pointercancel"])) {
  addEventListener(type, (event) => {
    if (!grabbed || !event.isPrimary) return;
    const [{ x, y }, dragged] = [stepsTo(event), stage.classList.contains("dragged")];
    stage.classList.remove("dragged");
    if (dragged && type === "pointerup") go(pan(grabbed.x - x, grabbed.y - y));
    grabbed = undefined;
    placeMap();
  });
}

let lastWheel = -Infinity;
stage.addEventListener("wheel", (event) => {
  if (event.ctrlKey || event.deltaY === 0) return;
  event.preventDefault();
  // A touchpad sends many events for one gesture.
  if (event.timeStamp - lastWheel < 300) return;
  lastWheel = event.timeStamp;
  const { x, y } = stepsTo(event);
  go(zoom(-Math.sign(event.deltaY), x, y));
});

stage.addEventListener("pointerover", (event) => {
  const feature = hit(event, "[data-feature]")?.getAttribute("data-feature");
  for (const part of ring.querySelectorAll("[data-feature]")) {
    part.classList.toggle("lit", part.getAttribute("data-feature") === feature);
  }
});

addEventListener("click", (event) => {
  const control = hit(event, "button, .previous, .next");
  if (control) go(ACTIONS[control.getAttribute("data-action") ?? control.classList[0]]());
});

addEventListener("keydown", (event) => {
  const action = KEYS[event.key];
  if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  go(ACTIONS[action]());
});

stage.style.setProperty("--shape", String(width / height));
stage.style.setProperty("--disk", String((2 * atlas.boundary) / width));
element("paging").hidden = atlas.views.every((view) => view.pages.length < 2);
element("controls").hidden = element("help").hidden = false;
show(now);
