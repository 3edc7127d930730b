// Tells whether an element has come to rest.
/* exported afterFrames, drawnParent, watchForMovement, notePageActivity */

/** An element that was seen this long in one place, on an idle page, needs no watching. */
const SETTLED_MS = 30;
/** One that has moved this long without getting anywhere never will. */
const WANDERING_MS = 1200;
/** How long one call waits for a browser that draws nothing, and when a page is taken to be one that is never drawn. */
const STALL = { callMs: 1000, limitMs: 5000 };
/** An animation that is still about to start after this many frames is started anew in each. */
const STARTING_FRAMES = 12;

/** The last ids that the browser gave out for timers and animation frames. They count up by one. */
let lastIds = { timer: 0, frame: 0 };

/** The element that this one is drawn inside, within its document. @param {Node} node @returns {Element | null} */
function drawnParent(node) {
  const parent = (native.nodeType(node) === 1 && native.assignedSlot(node)) || native.parentNode(node);
  const type = parent && native.nodeType(parent);
  return type === 1 ? parent : type === 11 ? parent.host : null;
}

/** Says whether the page has asked for a timer or a frame since the last call, as anything animated must. */
function notePageActivity() {
  const idle = () => {};
  const ids = { timer: native.setTimer(window, idle, 1000), frame: native.requestFrame(window, idle) };
  native.clearTimer(window, ids.timer);
  native.cancelFrame(window, ids.frame);
  const active = ids.timer !== lastIds.timer + 1 || ids.frame !== lastIds.frame + 1;
  lastIds = ids;
  return active;
}

/**
 * The innermost of the element and its ancestors that has a running animation, if any.
 * @param {Element} element
 * @returns {{carrier: Element, starting: boolean, isEndless: boolean} | null}
 */
function animationOn(element) {
  for (let at = /** @type {Element | null} */ (element); at; at = drawnParent(at)) {
    const animations = native.animations(at);
    for (let i = 0; i < animations.length; i++) {
      if (animations[i].playState !== "running") continue;
      return { carrier: at, starting: animations[i].pending, isEndless: animations[i].effect?.getTiming().iterations === Infinity };
    }
  }
  return null;
}

/** Calls back at the next frame. A page in the background draws none. @param {(isDrawn: boolean) => void} then */
function onNextFrame(then, limitMs = 100) {
  const run = (/** @type {boolean} */ isDrawn) => {
    native.cancelFrame(window, frame);
    native.clearTimer(window, timer);
    then(isDrawn);
  };
  const frame = native.requestFrame(window, () => run(true));
  const timer = native.setTimer(window, () => run(false), limitMs);
}

/** Since when a frame has been overdue, if one is. @type {number | null} */
let undrawnSince = null;

/** Whether the browser is behind with its drawing, which holds still whatever is about to move. @param {boolean} isDrawn */
function noteStall(isDrawn) {
  // A frame that is out of view is not drawn either.
  if (isDrawn || window !== window.top || document.visibilityState !== "visible") undrawnSince = null;
  else undrawnSince ??= native.now(performance);
  return isStalled();
}

function isStalled() {
  return undrawnSince !== null && native.now(performance) - undrawnSince < STALL.limitMs;
}

/** @param {number} count @param {() => void} then */
function afterFrames(count, then) {
  onNextFrame(count > 1 ? () => afterFrames(count - 1, then) : then, 700);
}

/**
 * The element that was last found moving: where and when that was, how far it has been from there, whether it has come
 * back since, and the area that it has never left.
 * @type {{element: Element, start: DOMRect, since: number, farthest: number, hasReturned: boolean, core: Edges} | null}
 */
let wandering = null;

/** How far apart the middles of two boxes are. @param {DOMRect} a @param {DOMRect} b */
function shiftBetween(a, b) {
  return ((a.left + a.right - b.left - b.right) ** 2 + (a.top + a.bottom - b.top - b.bottom) ** 2) ** 0.5 / 2;
}

/**
 * Whether it only pulses or bobs in one place, as it may for ever.
 * @param {Element} element @param {DOMRect} from @param {boolean} isEndless
 */
function staysInPlace(element, from, isEndless) {
  const box = native.box(element);
  if (isEndless && (box.width - from.width) ** 2 > 0.0001 && shiftBetween(box, from) < 0.05) return true;
  const core = wandering?.element === element ? common(wandering.core, box) : null;
  if (!wandering || !core || core.right - core.left < 0.6 * box.width || core.bottom - core.top < 0.6 * box.height) {
    wandering = { element, start: box, since: native.now(performance), farthest: 0, hasReturned: false, core: box };
    return false;
  }
  const shift = shiftBetween(box, wandering.start);
  wandering.hasReturned ||= shift < wandering.farthest / 2;
  wandering.farthest = shift > wandering.farthest ? shift : wandering.farthest;
  wandering.core = core;
  return (wandering.hasReturned || wandering.farthest < 1) && native.now(performance) - wandering.since > WANDERING_MS;
}

/**
 * Calls back with `null` once the element is at rest, or else with what moves: itself or an ancestor.
 * @param {number} index The element's place in the table.
 * @param {boolean} scrolled Whether it was just scrolled to, which pages react to a frame later.
 * @param {(moving: Element | null) => void} then
 */
function watchForMovement(index, scrolled, then) {
  const element = table.elements[index];
  const place = () => encodedBox(native.box(element), 0, 0);
  const from = native.box(element);
  const first = encodedBox(from, 0, 0);
  const started = native.now(performance);
  const settled = !scrolled && first === table.boxes[index] && started - table.stillSince[index] >= SETTLED_MS;
  if (!notePageActivity() && settled && !isStalled() && !animationOn(element)) return then(null);
  let frames = 0;
  let startingFrames = 0;
  // Late frames come in a burst, so time is counted too.
  let since = started;
  const look = (/** @type {boolean} */ isDrawn) => {
    const now = native.now(performance);
    const animation = animationOn(element);
    const stalls = noteStall(isDrawn);
    const starts = !stalls && animation?.starting && (isDrawn ? startingFrames++ < STARTING_FRAMES : now - started < 200);
    frames = stalls || starts ? 0 : frames + 1;
    if (frames === 0) since = now;
    const moved = place() !== first;
    const isHeld = stalls && now - started > STALL.callMs;
    if (!moved && !isHeld && (frames < 2 || now - since < SETTLED_MS / 2 + 2)) return onNextFrame(look);
    notePageActivity();
    const moves = moved ? !staysInPlace(element, from, !!animation?.isEndless) : isHeld;
    then(moves ? (animation?.carrier ?? element) : null);
  };
  onNextFrame(look);
}
