// Waits for animation frames, with a time limit.

import { native } from "./natives.js";

/**
 * Calls back at the next frame, or with `false` after `limitMs`. A hidden page gets no frames (HTML, "Update the
 * rendering").
 * @param {(isDrawn: boolean) => void} then
 */
export function onNextFrame(then, limitMs = 100) {
  const run = (/** @type {boolean} */ isDrawn) => {
    native.cancelFrame(window, frame);
    native.clearTimer(window, timer);
    then(isDrawn);
  };
  const frame = native.requestFrame(window, () => run(true));
  const timer = native.setTimer(window, () => run(false), limitMs);
}

/** Calls back after `count` frames, allowing each 700 ms. @param {number} count @param {() => void} then */
export function afterFrames(count, then) {
  onNextFrame(count > 1 ? () => afterFrames(count - 1, then) : then, 700);
}
