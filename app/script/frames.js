// The screen's frames, in which every phase of a trial is counted.

/** @returns {Promise<number>} the next frame's time */
export const frame = () => new Promise(requestAnimationFrame);

/** The gap between frames, in ms. */
export let period = 1000 / 60;

/** @returns {Promise<number>} the period, measured anew */
export async function measurePeriod() {
  const gaps = [];
  for (let last = await frame(); gaps.length < 21; ) {
    const now = await frame();
    gaps.push(now - last);
    last = now;
  }
  // A busy page misses frames, so the short gaps are the true ones.
  return (period = gaps.sort((a, b) => a - b)[6] || 1);
}

/** @type {(ms: number) => number} the whole frames that are nearest, in ms */
export const inFrames = (ms) => Math.max(1, Math.round(ms / period)) * period;

/** @returns {Promise<number>} the next frame's time; if the page was busy past it, that of the frame that it can still make */
export async function nextFrame() {
  const time = await frame();
  return time + Math.max(0, Math.floor((performance.now() - time) / period)) * period;
}

/**
 * Settles at the start of the frame in which a phase must end. Going by the frames' times, a dropped one is made up for.
 * @param {number} ms
 * @param {number} [since] the time of the phase's first frame
 * @returns {Promise<number>} the time of the first frame after it
 */
export async function hold(ms, since) {
  const end = (since ?? (await nextFrame())) + inFrames(ms) - period / 2;
  for (;;) {
    const time = await nextFrame();
    if (time >= end) return time;
  }
}
