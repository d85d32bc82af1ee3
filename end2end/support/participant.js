// Takes part by pointer. Answers are found as a person finds them: by following the drawn leader.

export const reach = (page, name) => page.waitForSelector(`body[data-page="${name}"]`);
export const proceed = (page) => page.click("main button.primary:visible");

export async function consent(page, link) {
  if (link) await page.goto(link);
  for (const box of await page.locator("#agreement [type=checkbox]").all()) await box.check();
  await proceed(page);
  await reach(page, "setup");
}

/** From the link to the first page with tasks. */
export async function begin(page, link) {
  await consent(page, link);
  await proceed(page);
  await reach(page, "introduction");
  await proceed(page);
  await page.waitForSelector("#rest:visible");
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

/** Passes a rest if there is one, presses Start, and gives what is shown. */
export async function start(page) {
  await page.waitForSelector("#go-on:visible, #stage.ready:visible");
  if (await page.isVisible("#go-on")) await page.click("#go-on");
  await page.click("#start");
  await page.waitForSelector("#stage.showing");
  return page.evaluate(followLeader);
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

/** Chooses the second answer of every question that has some, and goes on. */
export async function answerQuestions(page) {
  for (const group of await page.locator("fieldset.question").all()) await group.locator("[type=radio]").nth(1).check();
  await proceed(page);
}
