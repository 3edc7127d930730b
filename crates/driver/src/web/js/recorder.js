// Tells the recorder what a person does. It speaks through the console, which the browser passes on at once, so that
// nothing is lost with the page that a click leaves.
/* exported record */

/** @typedef {{tree: string, index: number, isPartial: boolean}} Place */
/** @typedef {Window & {__onelookPlace?: (element: Element) => Place}} Recorded */

const TEXT_FIELDS = "textarea, [contenteditable]:not([contenteditable=false]), input:not([type=checkbox], [type=radio], [type=file], [type=button], [type=submit], [type=reset], [type=image])";

/** @param {Element} element @returns {Place} */
function placeHere(element) {
  const { tree } = capture();
  let index = -1;
  for (let at = /** @type {Element | null} */ (element); at && index < 0; at = drawnParent(at)) index = reference(at).index ?? -1;
  return { tree, index, isPartial: window !== window.top };
}

/** The screen as the outermost window within reach sees it. @param {Element} element */
function placeOf(element) {
  let view = /** @type {Recorded} */ (window);
  while (view.frameElement && /** @type {Recorded} */ (view.parent).__onelookPlace) view = view.parent;
  return (view.__onelookPlace ?? placeHere)(element);
}

/** @param {Event} event */
const targetOf = (event) => /** @type {HTMLInputElement} */ (event.composedPath()[0]);

/** @param {KeyboardEvent} event Gives nothing for a key that only edits text, or that comes with a click of its own. */
function keyWorthTelling(event) {
  const { key } = event;
  const field = native.matches(targetOf(event), TEXT_FIELDS + ", select") ? targetOf(event) : null;
  const held = (event.ctrlKey ? "Control+" : "") + (event.altKey ? "Alt+" : "") + (event.metaKey ? "Meta+" : "");
  if (/^(Control|Alt|AltGraph|Meta|Shift|CapsLock|Dead|Process|Unidentified)$/.test(key) || event.isComposing) return null;
  if (key === " " && native.matches(targetOf(event), CONTROLS + ", [role=radio]")) return null;
  const leavesTheText = /^(Enter|Escape|Tab|ArrowDown|ArrowUp)$/.test(key) && (field?.localName === "input" || /^(Escape|Tab)$/.test(key) || !!held);
  if (field && !leavesTheText) return null;
  return held + (event.shiftKey && key.length > 1 ? "Shift+" : "") + key;
}

/** @param {string} mark What its lines start with. */
function record(mark) {
  if (/** @type {Recorded} */ (window).__onelookPlace) return;
  native.define(window, "__onelookPlace", { value: placeHere });
  const say = console.debug.bind(console);
  let count = Math.floor(Math.random() * 1e9);
  /** @param {string} kind @param {object} more */
  const tell = (kind, more = {}) => say(mark + toJson({ id: `${performance.timeOrigin} ${count++}`, kind, isTop: window === window.top, ...more }));
  /** @type {(type: string, hear: (event: any) => void) => void} */
  const on = (type, hear) => native.listen(window, type, (/** @type {Event} */ event) => event.isTrusted && hear(event), true);

  /** @type {{place: Place, x: number, y: number, element: Element} | null} */
  let pressed = null;
  /** @type {Element | null} */
  let edited = null;
  let lastKey = "";
  const isCheck = (/** @type {MouseEvent} */ event) => event.altKey || (event.ctrlKey && event.shiftKey);
  const drop = (/** @type {MouseEvent} */ event) => {
    const under = deepElementAt(document, { x: event.clientX, y: event.clientY });
    if (pressed && under && !holds(pressed.element, under)) tell("drag", { place: pressed.place, end: placeOf(under) });
  };

  on("pointerdown", (event) => {
    lastKey = "";
    const element = targetOf(event);
    // The app has yet to hear of it, so this is the screen that the person saw.
    pressed = native.matches(element, "html") ? null : { place: placeOf(element), x: event.clientX, y: event.clientY, element };
    if (pressed && isCheck(event)) tell("check", { place: pressed.place });
    else if (pressed && event.button === 2) tell("rightClick", { place: pressed.place });
    if (isCheck(event) || event.button !== 0) pressed = null;
  });
  on("pointerup", (event) => {
    const isStill = pressed && (event.clientX - pressed.x) ** 2 + (event.clientY - pressed.y) ** 2 < 100;
    if (pressed && isStill) tell("tap", { place: pressed.place });
    else if (getSelection()?.isCollapsed && !(pressed && native.matches(pressed.element, TEXT_FIELDS))) drop(event);
    pressed = edited = null;
  });
  on("drop", drop);
  on("dblclick", (event) => isCheck(event) || tell("again"));
  on("click", (event) => {
    if (lastKey === " ") tell("tap", { place: placeOf(targetOf(event)) });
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
    const key = keyWorthTelling(event);
    lastKey = event.key;
    if (!key) return;
    edited = null;
    tell("press", { text: key });
  });
  on("input", (event) => {
    const field = targetOf(event);
    if (native.matches(field, "select")) {
      const chosen = /** @type {HTMLSelectElement} */ (/** @type {Element} */ (field)).selectedOptions[0];
      return tell("select", { place: placeOf(field), text: chosen?.label ?? "" });
    }
    if (native.matches(field, "[type=file]")) return tell("upload", { place: placeOf(field), text: field.files?.[0]?.name ?? "" });
    if (!native.matches(field, TEXT_FIELDS)) return;
    tell("type", { place: edited === field ? null : placeOf(field), text: field.isContentEditable ? field.innerText.trimEnd() : field.value });
    edited = field;
  });

  const { alert, confirm, prompt } = window;
  /** @type {<T>(answer: T) => T} */
  const answered = (answer) => {
    tell(answer === false || answer === null ? "dismiss" : typeof answer === "string" ? "answer" : "accept", { text: typeof answer === "string" ? answer : "" });
    return answer;
  };
  window.alert = (text) => answered(alert.call(window, text));
  window.confirm = (text) => answered(confirm.call(window, text));
  window.prompt = (text, usual) => answered(prompt.call(window, text, usual));

  if (window !== window.top) return;
  const { navigation } = /** @type {Window & {navigation?: EventTarget}} */ (window);
  navigation?.addEventListener("navigate", (/** @type {any} */ event) => {
    const isOwn = event.navigationType === "traverse" && event.userInitiated;
    if (isOwn && event.destination.sameDocument) tell("traverse", { text: event.destination.url });
    else if (!isOwn) tell(event.destination.sameDocument ? "stay" : "leave", { text: event.destination.url });
  });
  const load = /** @type {PerformanceNavigationTiming | undefined} */ (performance.getEntriesByType("navigation")[0]);
  const ways = { reload: "reload", back_forward: "traverse", navigate: document.referrer ? "follow" : "open", prerender: "follow" };
  if (location.href !== "about:blank") tell(ways[load?.type ?? "navigate"], { text: location.href });
  on("pageshow", (event) => event.persisted && tell("traverse", { text: location.href }));
}
