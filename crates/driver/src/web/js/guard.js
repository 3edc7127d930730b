// The page can change between aiming and the input's arrival. The guard stops input that is about to land on
// the wrong element before the app sees it, which makes another try safe.
/* exported arm, disarm, listenIn, afterInput */

const POINTER_EVENTS = ["pointerdown", "touchstart", "mousedown", "pointerup", "touchend", "mouseup", "click", "dblclick", "contextmenu"];
const KEY_EVENTS = ["keydown", "keypress", "beforeinput", "keyup"];

/** @type {{accepts: (event: Event) => boolean, types: string[], verdict: "" | "hit" | "missed", releases: number, hear?: (isOver: boolean) => void} | null} */
let guard = null;
/** @type {Document[]} */
const guardedDocuments = [];

/** @param {Event} event */
function judge(event) {
  let watched = false;
  for (let i = 0; guard && i < guard.types.length; i++) watched ||= guard.types[i] === event.type;
  if (!guard || !watched || !event.isTrusted) return;
  guard.verdict ||= guard.accepts(event) ? "hit" : "missed";
  if (event.type === "keyup" || event.type === "pointerup") {
    guard.releases++;
    guard.hear?.(false);
  }
  // Keys that follow the focus elsewhere are stopped too. Reading the field back then shows what it lacks.
  const strays = guard.types === KEY_EVENTS && event.type === "keydown" && !guard.accepts(event);
  if (guard.verdict === "missed" || strays) {
    event.preventDefault();
    event.stopImmediatePropagation();
  }
}

/** @param {Document} page */
function listenIn(page) {
  for (let i = 0; i < guardedDocuments.length; i++) if (guardedDocuments[i] === page) return;
  guardedDocuments[guardedDocuments.length] = page;
  watchForLeaving(page);
  const view = page.defaultView;
  const options = { capture: true, passive: false };
  for (let i = 0; i < POINTER_EVENTS.length; i++) native.listen(view, POINTER_EVENTS[i], judge, options);
  for (let i = 0; i < KEY_EVENTS.length; i++) native.listen(view, KEY_EVENTS[i], judge, options);
}

/**
 * Guards the next input, in the documents that `listenIn` was given.
 * @param {boolean} forKeys
 * @param {(target: Element) => boolean} reaches Whether input on that target counts as input on the element.
 */
function arm(forKeys, reaches) {
  const accepts = (/** @type {Event} */ event) => reaches(/** @type {Element} */ (event.composedPath()[0]));
  guard = { accepts, types: forKeys ? KEY_EVENTS : POINTER_EVENTS, verdict: "", releases: 0 };
}

/** Ends the guard, and says whether it stopped the input. */
function disarm() {
  const ended = guard;
  guard = null;
  ended?.hear?.(true);
  return ended?.verdict === "missed";
}

/**
 * Calls back once the page has dealt with the guarded input, or with `false` if the guard ends first.
 * @param {number} releases @param {(hasArrived: boolean) => void} then
 */
function afterInput(releases, then) {
  const own = guard;
  if (!own) return then(false);
  own.hear = (isOver) => {
    if (!isOver && own.releases < releases) return;
    own.hear = undefined;
    if (isOver) then(false);
    else native.setTimer(window, () => then(guard === own), 0);
  };
  own.hear(false);
}
