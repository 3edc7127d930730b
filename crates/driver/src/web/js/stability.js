// Decides whether an element has stopped moving, so that a click will land where it was aimed.

import { flatParent } from "./dom.js";
import { encodeBox, intersection } from "./geometry.js";
import { native } from "./natives.js";
import { onNextFrame } from "./next_frame.js";
import { table } from "./table.js";

/** @import { Edges } from "./geometry.js" */

/** An element that has kept its box for this long, about two frames, needs no watching on an idle page. */
const SETTLED_MS = 30;
/** An element that has moved for this long without leaving its place is taken to do so for ever. */
const OSCILLATION_MS = 1200;
/** How long one call waits for an overdue frame, and after how long the page is taken never to draw any. */
const STALL = { callMs: 1000, limitMs: 5000 };
/** An animation that is still pending after this many frames is being restarted in each, and is not waited for. */
const STARTING_FRAMES = 12;

/** The last ids that the browser gave to a timer and to an animation frame. Browsers count each up by one. */
let lastIds = { timer: 0, frame: 0 };

/**
 * Whether the page has asked for a timer or a frame since the last call, as any scripted animation must. A gap in the
 * ids shows that.
 */
function hasScheduledWork() {
  const idle = () => {};
  const ids = { timer: native.setTimer(window, idle, 1000), frame: native.requestFrame(window, idle) };
  native.clearTimer(window, ids.timer);
  native.cancelFrame(window, ids.frame);
  const active = ids.timer !== lastIds.timer + 1 || ids.frame !== lastIds.frame + 1;
  lastIds = ids;
  return active;
}

/**
 * The nearest of the element and its ancestors that has a running animation, if any. `starting` means that the
 * animation waits for its first frame (Web Animations, "pending play task"), and has moved nothing yet. `time` is how
 * far it has run, or null if it does not follow the clock.
 * @param {Element} element
 * @returns {{animated: Element, starting: boolean, isEndless: boolean, time: number | null} | null}
 */
function animationOn(element) {
  for (let at = /** @type {Element | null} */ (element); at; at = flatParent(at)) {
    const animations = native.animations(at);
    for (let i = 0; i < animations.length; i++) {
      if (animations[i].playState !== "running") continue;
      const { pending, effect, currentTime, playbackRate } = animations[i];
      const time = typeof currentTime === "number" && playbackRate !== 0 && !pending ? currentTime : null;
      return { animated: at, starting: pending, isEndless: effect?.getTiming().iterations === Infinity, time };
    }
  }
  return null;
}

/** Since when a frame has been overdue, if one is. @type {number | null} */
let undrawnSince = null;

/**
 * Records whether a frame arrived, and says whether rendering is stalled. An element only seems to be still during a
 * stall.
 * @param {boolean} isDrawn
 */
function noteStall(isDrawn) {
  // Browsers give no frames to a hidden page or an off-screen iframe, so that is no stall.
  if (isDrawn || window !== window.top || document.visibilityState !== "visible") undrawnSince = null;
  else undrawnSince ??= native.now(performance);
  return isStalled();
}

function isStalled() {
  return undrawnSince !== null && native.now(performance) - undrawnSince < STALL.limitMs;
}

/**
 * The element that was last found moving: its first box and the time of that, its greatest distance from there, whether
 * it has come back since, and the area that all its boxes share.
 * @type {{element: Element, start: DOMRect, since: number, farthest: number, hasReturned: boolean, core: Edges} | null}
 */
let oscillation = null;

/** The distance between the centres of two boxes. @param {DOMRect} a @param {DOMRect} b */
function shiftBetween(a, b) {
  return ((a.left + a.right - b.left - b.right) ** 2 + (a.top + a.bottom - b.top - b.bottom) ** 2) ** 0.5 / 2;
}

/**
 * Whether a moving element can be clicked all the same. It can if an endless animation scales it about its centre, as
 * with a pulsing button. It also can if it has swung back and forth for `OSCILLATION_MS` while 60% of its width and
 * height stayed covered.
 * @param {Element} element @param {DOMRect} from @param {boolean} isEndless
 */
function staysInPlace(element, from, isEndless) {
  const box = native.box(element);
  if (isEndless && (box.width - from.width) ** 2 > 0.0001 && shiftBetween(box, from) < 0.05) return true;
  const core = oscillation?.element === element ? intersection(oscillation.core, box) : null;
  if (!oscillation || !core || core.right - core.left < 0.6 * box.width || core.bottom - core.top < 0.6 * box.height) {
    oscillation = { element, start: box, since: native.now(performance), farthest: 0, hasReturned: false, core: box };
    return false;
  }
  const shift = shiftBetween(box, oscillation.start);
  oscillation.hasReturned ||= shift < oscillation.farthest / 2;
  oscillation.farthest = shift > oscillation.farthest ? shift : oscillation.farthest;
  oscillation.core = core;
  return (oscillation.hasReturned || oscillation.farthest < 1) && native.now(performance) - oscillation.since > OSCILLATION_MS;
}

/**
 * Calls back with null if the element keeps its box for two frames, and otherwise with what moves: itself or an
 * animated ancestor.
 * @param {number} index The element's index in the table.
 * @param {boolean} scrolled Whether it was just scrolled to. Pages react to that a frame later.
 * @param {(moving: Element | null) => void} then
 */
export function watchForMovement(index, scrolled, then) {
  const element = table.elements[index];
  const place = () => encodeBox(native.box(element), 0, 0);
  const from = native.box(element);
  const first = encodeBox(from, 0, 0);
  const started = native.now(performance);
  const settled = !scrolled && first === table.boxes[index] && started - table.stillSince[index] >= SETTLED_MS;
  const firstAnimation = animationOn(element);
  if (!hasScheduledWork() && settled && !isStalled() && !firstAnimation) return then(null);
  let lastTime = firstAnimation?.time ?? null;
  let frames = 0;
  let startingFrames = 0;
  // Delayed frames arrive in a burst, so a minimum time must pass as well.
  let since = started;
  const check = (/** @type {boolean} */ isDrawn) => {
    const now = native.now(performance);
    const animation = animationOn(element);
    // A frame that leaves a running animation at the same time shows nothing new, and so counts as no frame.
    const isRepeated = lastTime !== null && animation?.time === lastTime;
    lastTime = animation?.time ?? null;
    const stalls = noteStall(isDrawn && !isRepeated);
    const starts = !stalls && animation?.starting && (isDrawn ? startingFrames++ < STARTING_FRAMES : now - started < 200);
    frames = stalls || starts ? 0 : frames + 1;
    if (frames === 0) since = now;
    const moved = place() !== first;
    const isHeld = stalls && now - started > STALL.callMs;
    if (!moved && !isHeld && (frames < 2 || now - since < SETTLED_MS / 2 + 2)) return onNextFrame(check);
    hasScheduledWork();
    const moves = moved ? !staysInPlace(element, from, !!animation?.isEndless) : isHeld;
    then(moves ? (animation?.animated ?? element) : null);
  };
  onNextFrame(check);
}
