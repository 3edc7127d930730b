// Reports what a person does in the page, for `onelook record`. It writes to the console, which the browser forwards at
// once, so nothing is lost when a click leaves the page.

import { capture } from "./capture.js";
import { contains, deepElementAt, flatParent } from "./dom.js";
import { CONTROLS } from "./hit_test.js";
import { native } from "./natives.js";
import { toJson } from "./protocol.js";
import { reference } from "./table.js";

/** @typedef {{tree: string, index: number, isPartial: boolean}} RecordedTarget */
/** @typedef {Window & {__onelookPlace?: (element: Element) => RecordedTarget}} RecordedWindow */

const TEXT_FIELDS = "textarea, [contenteditable]:not([contenteditable=false]), input:not([type=checkbox], [type=radio], [type=file], [type=button], [type=submit], [type=reset], [type=image])";

/**
 * Captures this window, and finds the element or its nearest captured ancestor in the tree.
 * @param {Element} element @returns {RecordedTarget}
 */
function targetInThisWindow(element) {
  const { tree } = capture();
  let index = -1;
  for (let at = /** @type {Element | null} */ (element); at && index < 0; at = flatParent(at)) index = reference(at).index ?? -1;
  return { tree, index, isPartial: window !== window.top };
}

/** The same, captured from the outermost same-origin window that has a recorder. @param {Element} element */
function describeTarget(element) {
  let view = /** @type {RecordedWindow} */ (window);
  while (view.frameElement && /** @type {RecordedWindow} */ (view.parent).__onelookPlace) view = view.parent;
  return (view.__onelookPlace ?? targetInThisWindow)(element);
}

/** @param {Event} event */
const targetOf = (event) => /** @type {HTMLInputElement} */ (event.composedPath()[0]);

/**
 * The key as a step names it, such as "Control+k". It is null for a key that only edits text, and for a space that
 * fires a click.
 * @param {KeyboardEvent} event Gives nothing for a key that only edits text, or that comes with a click of its own.
 */
function recordedKey(event) {
  const { key } = event;
  const field = native.matches(targetOf(event), TEXT_FIELDS + ", select") ? targetOf(event) : null;
  const held = (event.ctrlKey ? "Control+" : "") + (event.altKey ? "Alt+" : "") + (event.metaKey ? "Meta+" : "");
  if (/^(Control|Alt|AltGraph|Meta|Shift|CapsLock|Dead|Process|Unidentified)$/.test(key) || event.isComposing) return null;
  if (key === " " && native.matches(targetOf(event), CONTROLS + ", [role=radio]")) return null;
  const isCommand = /^(Enter|Escape|Tab|ArrowDown|ArrowUp)$/.test(key) && (field?.localName === "input" || /^(Escape|Tab)$/.test(key) || !!held);
  if (field && !isCommand) return null;
  return held + (event.shiftKey && key.length > 1 ? "Shift+" : "") + key;
}

/**
 * Starts recording in this window, unless it has started already.
 * @param {string} mark The prefix by which Rust recognizes the recorder's console lines.
 */
export function record(mark) {
  if (/** @type {RecordedWindow} */ (window).__onelookPlace) return;
  native.define(window, "__onelookPlace", { value: targetInThisWindow });
  const log = console.debug.bind(console);
  let count = Math.floor(Math.random() * 1e9);
  /** @param {string} kind @param {object} more */
  const emit = (kind, more = {}) => log(mark + toJson({ id: `${performance.timeOrigin} ${count++}`, kind, isTop: window === window.top, ...more }));
  /** @type {(type: string, listener: (event: any) => void) => void} */
  const on = (type, listener) => native.listen(window, type, (/** @type {Event} */ event) => event.isTrusted && listener(event), true);

  /** @type {{place: RecordedTarget, x: number, y: number, element: Element} | null} */
  let pressed = null;
  /** @type {Element | null} */
  let edited = null;
  let lastKey = "";
  // A click with Alt, or with Control and Shift, records a check and does not reach the app.
  const isCheck = (/** @type {MouseEvent} */ event) => event.altKey || (event.ctrlKey && event.shiftKey);
  const drop = (/** @type {MouseEvent} */ event) => {
    const under = deepElementAt(document, { x: event.clientX, y: event.clientY });
    if (pressed && under && !contains(pressed.element, under)) emit("drag", { place: pressed.place, end: describeTarget(under) });
  };

  on("pointerdown", (event) => {
    lastKey = "";
    const element = targetOf(event);
    // The app has not yet handled the event, so this is the screen that the person saw.
    pressed = native.matches(element, "html") ? null : { place: describeTarget(element), x: event.clientX, y: event.clientY, element };
    if (pressed && isCheck(event)) emit("check", { place: pressed.place });
    else if (pressed && event.button === 2) emit("rightClick", { place: pressed.place });
    if (isCheck(event) || event.button !== 0) pressed = null;
  });
  on("pointerup", (event) => {
    // A pointer that has moved less than 10 px has tapped, and not dragged.
    const isStill = pressed && (event.clientX - pressed.x) ** 2 + (event.clientY - pressed.y) ** 2 < 100;
    if (pressed && isStill) emit("tap", { place: pressed.place });
    else if (getSelection()?.isCollapsed && !(pressed && native.matches(pressed.element, TEXT_FIELDS))) drop(event);
    pressed = edited = null;
  });
  on("drop", drop);
  on("dblclick", (event) => isCheck(event) || emit("again"));
  on("click", (event) => {
    if (lastKey === " ") emit("tap", { place: describeTarget(targetOf(event)) });
    lastKey = "";
  });
  for (const type of ["pointerdown", "mousedown", "pointerup", "mouseup", "click", "dblclick"]) {
    on(type, (event) => {
      if (!isCheck(event)) return;
      event.preventDefault();
      event.stopImmediatePropagation();
    });
  }
  on("keydown", (event) => {
    const key = recordedKey(event);
    lastKey = event.key;
    if (!key) return;
    edited = null;
    emit("press", { text: key });
  });
  on("input", (event) => {
    const field = targetOf(event);
    if (native.matches(field, "select")) {
      const chosen = /** @type {HTMLSelectElement} */ (/** @type {Element} */ (field)).selectedOptions[0];
      return emit("select", { place: describeTarget(field), text: chosen?.label ?? "" });
    }
    if (native.matches(field, "[type=file]")) return emit("upload", { place: describeTarget(field), text: field.files?.[0]?.name ?? "" });
    if (!native.matches(field, TEXT_FIELDS)) return;
    emit("type", { place: edited === field ? null : describeTarget(field), text: field.isContentEditable ? field.innerText.trimEnd() : field.value });
    edited = field;
  });

  const { alert, confirm, prompt } = window;
  /** @type {<T>(answer: T) => T} */
  const answered = (answer) => {
    emit(answer === false || answer === null ? "dismiss" : typeof answer === "string" ? "answer" : "accept", { text: typeof answer === "string" ? answer : "" });
    return answer;
  };
  window.alert = (text) => answered(alert.call(window, text));
  window.confirm = (text) => answered(confirm.call(window, text));
  window.prompt = (text, usual) => answered(prompt.call(window, text, usual));

  if (window !== window.top) return;
  const { navigation } = /** @type {Window & {navigation?: EventTarget}} */ (window);
  navigation?.addEventListener("navigate", (/** @type {any} */ event) => {
    const isOwn = event.navigationType === "traverse" && event.userInitiated;
    if (isOwn && event.destination.sameDocument) emit("traverse", { text: event.destination.url });
    else if (!isOwn) emit(event.destination.sameDocument ? "stay" : "leave", { text: event.destination.url });
  });
  const load = /** @type {PerformanceNavigationTiming | undefined} */ (performance.getEntriesByType("navigation")[0]);
  const ways = { reload: "reload", back_forward: "traverse", navigate: document.referrer ? "follow" : "open", prerender: "follow" };
  if (location.href !== "about:blank") emit(ways[load?.type ?? "navigate"], { text: location.href });
  on("pageshow", (event) => event.persisted && emit("traverse", { text: location.href }));
}
