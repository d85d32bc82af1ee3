// When a stimulus really appeared, from Chromium's trace. It asks nothing of the page or its script:
// the pixels say which frame first held the map, and the compositor says when it presented that frame.
// @ts-check

/**
 * @typedef {{ frame_source: number, frame_sequence: number, state: string }} Frame
 * @typedef {{ frame_reporter: Frame, snapshot: string, frame_sequence: number, source_id: number }} Details
 * @typedef {{ name: string, ph: string, pid: number, ts: number, id2: { local: string }, args: Details }} TraceEvent
 */

export const CATEGORIES = ["disabled-by-default-devtools.screenshot", "disabled-by-default-devtools.timeline.frame"];

/**
 * Runs in a blank page.
 * @param {string[]} pictures JPEGs
 * @returns {Promise<boolean[]>} whether each holds the ring of light blue labels
 */
function showMap(pictures) {
  /** @param {string} base64 */
  const hasRing = async (base64) => {
    const image = await createImageBitmap(new Blob([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))]));
    const canvas = new OffscreenCanvas(image.width, image.height).getContext("2d");
    if (!canvas) throw new Error("the browser has no canvas");
    canvas.drawImage(image, 0, 0);
    const { data } = canvas.getImageData(0, 0, image.width, image.height);
    let blue = 0;
    for (let at = 0; at < data.length; at += 4) if (data[at] > 170 && data[at + 2] - data[at] > 20) blue++;
    // The ring covers 3% of the window, its letters included.
    return blue > 0.01 * image.width * image.height;
  };
  return Promise.all(pictures.map(hasRing));
}

/**
 * @param {TraceEvent[]} events
 * @returns {(Frame & { time: number })[]} the frames that the page's compositor presented, with the time of that in ms
 */
function presentedFrames(events) {
  const open = new Map();
  const frames = [];
  for (const event of events.filter(({ name }) => name === "PipelineReporter")) {
    const track = `${event.pid}:${event.id2.local}`;
    if (event.ph === "b") open.set(track, event.args.frame_reporter);
    else if (open.get(track)?.state.startsWith("STATE_PRESENTED")) frames.push({ ...open.get(track), time: event.ts / 1000 });
  }
  return frames;
}

/**
 * @param {import("playwright-core").Browser} browser
 * @param {TraceEvent[]} events
 * @param {{ started: number, pressed: number }[]} trials the times of their two clicks
 * @returns {Promise<number[]>} for each trial, the time of the first frame with the map
 */
export async function onsets(browser, events, trials) {
  const screenshots = events.filter(({ name }) => name === "Screenshot").sort((a, b) => a.ts - b.ts);
  const page = await browser.newPage();
  const hasMap = await page.evaluate(showMap, screenshots.map(({ args }) => args.snapshot));
  await page.close();
  const appearances = screenshots.filter((_, index) => hasMap[index] && !hasMap[index - 1]);
  if (appearances.length !== trials.length) throw new Error(`the trace shows ${appearances.length} maps in ${trials.length} trials`);

  const frames = presentedFrames(events);
  return trials.map(({ started, pressed }, index) => {
    const { frame_sequence: sequence, source_id: source } = appearances[index].args;
    // The display may draw a frame one beat after the page has handed it in.
    const earlier = frames.filter((frame) => frame.frame_source === source && frame.frame_sequence <= sequence);
    const time = Math.max(...earlier.map((frame) => frame.time));
    if (!(started < time && time < pressed)) throw new Error("a map appeared outside its trial; is the trace on another clock?");
    return time;
  });
}
