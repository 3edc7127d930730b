// The input guard. The page can change between aiming and the input's arrival, as when a banner appears over a button.
// The guard stops input that is about to land on the wrong element before the app sees it, so a retry is safe.

import { native } from "./natives.js";
import { watchForNavigation } from "./navigation.js";

const POINTER_EVENTS = ["pointerdown", "touchstart", "mousedown", "pointerup", "touchend", "mouseup", "click", "dblclick", "contextmenu"];
const KEY_EVENTS = ["keydown", "keypress", "beforeinput", "keyup"];

/**
 * The guard of the current input. The first event decides `verdict`, and `releases` counts the keys and buttons that
 * have come up.
 * @type {{accepts: (event: Event) => boolean, types: string[], verdict: "" | "hit" | "missed", releases: number, onProgress?: (isOver: boolean) => void} | null}
 */
let guard = null;
/** @type {Document[]} */
const guardedDocuments = [];

/** Records whether a trusted event hit the guarded element, and cancels it if the input missed. @param {Event} event */
function checkEvent(event) {
  let watched = false;
  for (let i = 0; guard && i < guard.types.length; i++) watched ||= guard.types[i] === event.type;
  if (!guard || !watched || !event.isTrusted) return;
  guard.verdict ||= guard.accepts(event) ? "hit" : "missed";
  if (event.type === "keyup" || event.type === "pointerup") {
    guard.releases++;
    guard.onProgress?.(false);
  }
  // If the focus moves to another element while typing, stop the remaining keys. Reading the field back then fails the
  // step.
  const isStrayKey = guard.types === KEY_EVENTS && event.type === "keydown" && !guard.accepts(event);
  if (guard.verdict === "missed" || isStrayKey) {
    event.preventDefault();
    event.stopImmediatePropagation();
  }
}

/** Adds the guard's listeners to a document, once, and watches that document for navigation. @param {Document} page */
export function watchDocumentInput(page) {
  for (let i = 0; i < guardedDocuments.length; i++) if (guardedDocuments[i] === page) return;
  guardedDocuments[guardedDocuments.length] = page;
  watchForNavigation(page);
  const view = page.defaultView;
  // Capturing on the window comes first in dispatch. Touch listeners there are passive unless they say otherwise (DOM,
  // "default passive value"), and a passive listener cannot cancel.
  const options = { capture: true, passive: false };
  for (let i = 0; i < POINTER_EVENTS.length; i++) native.listen(view, POINTER_EVENTS[i], checkEvent, options);
  for (let i = 0; i < KEY_EVENTS.length; i++) native.listen(view, KEY_EVENTS[i], checkEvent, options);
}

/**
 * Guards the next input, in the documents that `watchDocumentInput` was given.
 * @param {boolean} forKeys
 * @param {(target: Element) => boolean} reaches Whether input on that target counts as input on the element.
 */
export function arm(forKeys, reaches) {
  const accepts = (/** @type {Event} */ event) => reaches(/** @type {Element} */ (event.composedPath()[0]));
  guard = { accepts, types: forKeys ? KEY_EVENTS : POINTER_EVENTS, verdict: "", releases: 0 };
}

/** Ends the guard, and says whether it stopped the input. */
export function disarm() {
  const ended = guard;
  guard = null;
  ended?.onProgress?.(true);
  return ended?.verdict === "missed";
}

/**
 * Calls back once the page has handled that many key or button releases, or with `false` if the guard ends first.
 * @param {number} releases @param {(hasArrived: boolean) => void} then
 */
export function afterInput(releases, then) {
  const own = guard;
  if (!own) return then(false);
  own.onProgress = (isOver) => {
    if (!isOver && own.releases < releases) return;
    own.onProgress = undefined;
    if (isOver) then(false);
    else native.setTimer(window, () => then(guard === own), 0);
  };
  own.onProgress(false);
}
