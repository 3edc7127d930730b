// Finds the point at which input will reach an element, scrolling to it where needed.
/* exported aim, project, focusField, reference */

/**
 * @typedef {{x: number, y: number}} Point
 * @typedef {{point: Point, hit: Element} | {obstacle: Reply & {kind: "blocked"}}} Sighting
 */

/** @param {Element} outer @param {Element | null} inner */
function holds(outer, inner) {
  while (inner && inner !== outer) inner = drawnParent(inner);
  return inner === outer;
}

/** @param {Element} element @returns {Reference} */
function reference(element) {
  let index = table.elements.length - 1;
  while (index >= 0 && table.elements[index] !== element) index--;
  return { index: index < 0 ? null : index, tag: native.localName(element) };
}

/** @param {Document} page @param {Point} point @returns {Element | null} */
function deepElementAt(page, point) {
  let hit = native.elementAt(page, point.x, point.y);
  while (hit && native.shadowRoot(hit)) {
    const stack = native.shadowRoot(hit).elementsFromPoint(point.x, point.y);
    // Over slotted text the host comes first, and the shadow element that draws the text second.
    const inner = stack[0] === hit ? stack[1] : stack[0];
    if (!inner || inner === hit || !holds(hit, inner)) break;
    hit = inner;
  }
  return hit;
}

/** Whether input on `target` works `element`: it is inside it, on its label, or on the control around it. */
function reaches(/** @type {Element} */ element, /** @type {Element} */ target) {
  if (!target || !native.isConnected(element) || native.nodeType(target) !== 1) return false;
  if (holds(element, target)) return true;
  const labels = /** @type {HTMLInputElement} */ (element).labels;
  for (let i = 0; labels && i < labels.length; i++) {
    if (holds(labels[i], target) && !native.matches(target, "a[href], button")) return true;
  }
  return holds(target, element) && native.matches(target, "button, a[href], label, summary, [role=button]");
}

/**
 * Follows a point in one document out to this script's own, checking that each frame is uncovered there.
 * @param {Document} page @param {Point} point @param {Element} hit @returns {Sighting}
 */
function outThroughFrames(page, point, hit) {
  while (page !== document) {
    const frame = page.defaultView?.frameElement;
    if (!frame) return { obstacle: blocked("gone") };
    const origin = frameOrigin(frame);
    page = native.ownerDocument(frame);
    point = { x: point.x + origin.x, y: point.y + origin.y };
    const top = deepElementAt(page, point);
    if (top !== frame) return { obstacle: blocked(top ? "covered" : "outside", top) };
  }
  return { point, hit };
}

/** Tries the middle of each box of the element that is in view. @param {Element} element @returns {Sighting} */
function sight(element) {
  const page = native.ownerDocument(element);
  const view = page.defaultView;
  if (!view || !native.isConnected(element)) return { obstacle: blocked("gone") };
  let boxes = native.boxes(element);
  if (!boxes.length || !boxes[0].width || !boxes[0].height) {
    // It shows only through its content.
    const range = page.createRange();
    range.selectNodeContents(element);
    if (range.getClientRects().length) boxes = range.getClientRects();
  }
  let obstacle = blocked(boxes.length && native.style(window, element).visibility === "visible" ? "outside" : "hidden");
  for (let i = 0; obstacle.cause !== "hidden" && i < boxes.length; i++) {
    const box = boxes[i];
    /** @type {(from: number, to: number, size: number) => number} */
    const middle = (from, to, size) => {
      const start = from > 0 ? from : 0;
      const end = to < size ? to : size;
      return end - start < 1 ? -1 : ((start + end) / 2) | 0;
    };
    const point = { x: middle(box.left, box.right, view.innerWidth), y: middle(box.top, box.bottom, view.innerHeight) };
    const hit = point.x < 0 || point.y < 0 ? null : deepElementAt(page, point);
    if (hit && reaches(element, hit)) return outThroughFrames(page, point, hit);
    if (hit) obstacle = blocked("covered", hit);
  }
  return { obstacle };
}

/** Scrolls until the element can be reached. Each alignment clears another sticky bar. @param {Element} element */
function scrollToReach(element) {
  const alignments = ["center", "end", "start", "center"];
  for (let i = 0; i < alignments.length; i++) {
    native.scrollIntoView(element, { block: alignments[i], inline: "center", behavior: "instant" });
    if ("point" in sight(element)) return;
  }
}

/** @param {number} index @param {Purpose} purpose @param {(reply: Reply) => void} done */
function aim(index, purpose, done) {
  const element = table.elements[index];
  if (!element || !native.isConnected(element)) return done(blocked("gone"));
  if (purpose === "reveal") {
    scrollToReach(element);
    const seen = sight(element);
    return done("obstacle" in seen && seen.obstacle.cause !== "covered" ? seen.obstacle : { kind: "at", x: 0, y: 0 });
  }
  listenIn(native.ownerDocument(element));
  const scrolled = purpose !== "peek" && "obstacle" in sight(element);
  if (scrolled) scrollToReach(element);
  watchForMovement(index, scrolled, (moving) => {
    if (!native.isConnected(element)) return done(blocked("gone"));
    if (moving) return done(blocked("moving", moving === element ? null : moving));
    const seen = sight(element);
    if ("obstacle" in seen) return done(seen.obstacle);
    if (purpose === "press") {
      if (native.matches(element, ":disabled, button:disabled *, [aria-disabled=true]")) return done(blocked("disabled"));
      arm(false, (target) => target === seen.hit || reaches(element, target));
    }
    done({ kind: "at", ...seen.point });
  });
}

/**
 * Moves a point inside a cross-origin frame out to this script's document, scrolling it into view.
 * @param {number} index @param {Point} inner @param {(reply: Reply) => void} done
 */
function project(index, inner, done) {
  const frame = table.elements[index];
  if (!frame || !native.isConnected(frame)) return done(blocked("gone"));
  const page = native.ownerDocument(frame);
  /** @returns {Sighting & {at: Point}} */
  const look = () => {
    const origin = frameOrigin(frame);
    const at = { x: inner.x + origin.x, y: inner.y + origin.y };
    const top = deepElementAt(page, at);
    if (top === frame) return { at, ...outThroughFrames(page, at, frame) };
    return { at, obstacle: blocked(top ? "covered" : "outside", top) };
  };
  const scrolled = "obstacle" in look();
  if (scrolled) {
    native.scrollIntoView(frame, { block: "center", inline: "center", behavior: "instant" });
    page.defaultView.scrollBy({ top: look().at.y - page.defaultView.innerHeight / 2, behavior: "instant" });
  }
  watchForMovement(index, scrolled, (moving) => {
    const seen = look();
    if ("obstacle" in seen) return done(seen.obstacle);
    // The browser routes input by the last frame that it drew, so a fresh scroll needs another round.
    done(moving || scrolled ? blocked("moving") : { kind: "at", ...seen.point });
  });
}

/**
 * Gives a field the focus and selects its content, so that the next keys replace it.
 * A date, time, colour or range has no keys that work in every locale, so it gets `value` directly.
 * @param {number} index @param {string} value
 * @returns {Reply}
 */
function focusField(index, value) {
  const field = /** @type {HTMLInputElement} */ (table.elements[index]);
  if (native.matches(field, ":disabled")) return blocked("disabled");
  if (field.readOnly) return blocked("readOnly");
  const page = native.ownerDocument(field);
  native.focus(field, { preventScroll: true });
  if (focusedIn(page) !== field && field !== page.body) return blocked("unfocusable");
  if (native.matches(field, "input:is([type*=date],[type=time],[type=month],[type=week],[type=color],[type=range])")) {
    const probe = /** @type {HTMLInputElement} */ (field.cloneNode());
    probe.value = value;
    if (probe.value !== value) return { kind: "field", state: "malformed" };
    // Frameworks wrap the element's own setter and would take the value for their own.
    Reflect.set(page.defaultView.HTMLInputElement.prototype, "value", value, field);
    field.dispatchEvent(new Event("input", { bubbles: true, composed: true }));
    field.dispatchEvent(new Event("change", { bubbles: true }));
    return { kind: "field", state: "set" };
  }
  const isControl = native.matches(field, "input, textarea");
  if (isControl) field.select();
  else page.getSelection().selectAllChildren(field);
  arm(true, (target) => holds(field, target));
  const isFilled = isControl ? field.value || field.validity.badInput : field.textContent;
  return { kind: "field", state: isFilled ? "filled" : "empty" };
}
