// Takes part by pointer. Answers are found as a person finds them: by following the drawn leader.

export const reach = (page, name) => page.waitForSelector(`body[data-page="${name}"]`);
export const proceed = (page) => page.click("main button.primary:visible");

export async function tickAll(page) {
  for (const box of await page.locator("#agreement [type=checkbox]").all()) await box.check();
}

export async function consent(page, link) {
  if (link) await page.goto(link);
  await tickAll(page);
  await proceed(page);
  await reach(page, "setup");
}

/** From the link to the first page with tasks. */
export async function begin(page, link) {
  await consent(page, link);
  await getReady(page);
}

/** From the device check to the first page with tasks. */
export async function getReady(page) {
  await proceed(page);
  await reach(page, "introduction");
  await proceed(page);
  await page.waitForSelector("#rest:visible");
}

export async function resume(page, link, code) {
  await page.goto(`${link}/code`);
  await page.fill("#code", code);
  await proceed(page);
  await page.waitForSelector("#saved");
}

/** Runs in the page: where to click for the right answer and for a wrong one. */
export function followLeader() {
  const svg = document.querySelector("#stimulus svg");
  const toPage = svg.querySelector(".leader").getScreenCTM();
  const leaders = [...svg.querySelectorAll(".leader")].map((path) => {
    const [feature, port] = [0, path.getTotalLength()].map((length) => path.getPointAtLength(length));
    const outward = 230 / Math.hypot(port.x, port.y);
    const label = new DOMPoint(port.x * outward, port.y * outward);
    return { feature, label };
  });
  const target = svg.querySelector(".target");
  const label = target.closest(".label");
  const given = label
    ? leaders.find((each) => [...label.querySelectorAll("path")].some((path) => path.isPointInFill(each.label)))
    : leaders.find((each) => Math.hypot(each.feature.x - target.cx.baseVal.value, each.feature.y - target.cy.baseVal.value) < 0.5);
  const spot = (leader) => {
    const { x, y } = (label ? leader.feature : leader.label).matrixTransform(toPage);
    return { x, y };
  };
  return { task: label ? "label" : "feature", n: leaders.length, right: spot(given), wrong: spot(leaders.find((each) => each !== given)) };
}

/** Passes a rest if there is one, and gives the number of the trial that waits for Start. */
export async function ready(page) {
  await page.waitForSelector("#go-on:visible, #stage.ready:visible");
  if (await page.isVisible("#go-on")) await page.click("#go-on");
  // Start appears only when the stimulus has been drawn ahead, some frames later.
  await page.waitForSelector("#stage.ready:visible");
  return page.evaluate(() => document.querySelector("#done").value + 1);
}

/** Runs in the page. A busy machine presents a picture long after the markup has changed. */
function expectPicture() {
  const told = PerformanceObserver.supportedEntryTypes.includes("element");
  const presented = (resolve) => new PerformanceObserver((_, observer) => resolve(observer.disconnect())).observe({ type: "element" });
  globalThis.picture = told && new Promise(presented);
}

/** Presses Start, by mouse unless `press` is given, and gives what is shown. */
export async function start(page, press = () => page.click("#start")) {
  await ready(page);
  await page.evaluate(expectPicture);
  await press();
  await page.waitForSelector("#stage.showing");
  await page.waitForFunction(() => globalThis.picture === false || globalThis.picture.then(() => true));
  return page.evaluate(followLeader);
}

export async function centre(page, selector) {
  const { x, y, width, height } = await (await page.waitForSelector(selector)).boundingBox();
  return { x: x + width / 2, y: y + height / 2 };
}

/** Clicks a spot once a press there is no longer taken for the rest of the click on Start. */
export async function choose(page, { x, y }) {
  const box = await page.locator("#stage").boundingBox();
  const nearStart = Math.hypot(x - box.x - 240, y - box.y - 240) < 8;
  await page.mouse.move(x, y, { steps: 2 });
  await page.waitForTimeout(nearStart ? 520 : 160);
  await page.mouse.click(x, y);
}

export async function answer(page, rightly = true) {
  const shown = await start(page);
  await choose(page, rightly ? shown.right : shown.wrong);
  await page.waitForSelector("#stage.showing", { state: "hidden" });
  return shown;
}

export const allSaved = (page) => page.waitForSelector("#saved.saved");
export const privateCode = async (page) => (await page.textContent("main")).match(/(\w{5}-){3}\w{5}/)[0];

/** Chooses the second answer of every question that has some, and goes on. */
export async function answerQuestions(page) {
  for (const group of await page.locator("fieldset.question").all()) await group.locator("[type=radio]").nth(1).check();
  await proceed(page);
}
