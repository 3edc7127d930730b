// Which points of an element take input for it.
/* exported holds, reaches, deepElementAt, outThroughFrames, sight, reference */

/**
 * @typedef {{x: number, y: number}} Point
 * @typedef {{point: Point, hit: Element} | {obstacle: Reply & {kind: "blocked"}}} Sighting
 */

const CONTROLS = "a[href], button, input, select, textarea, summary, [role=button], [role=link], [role=checkbox], [role=switch]";
/** The controls that libraries hide under a drawing of their own. */
const REDRAWN = "input, select, textarea, [role=combobox], [role=checkbox], [role=radio], [role=switch], [role=slider]";
/** How much larger than such a control the box of its drawing may be, in pixels. */
const DRAWING = 48;
/** The shares of a box's width and height that are tried, in this order. */
const SHARES = [0.5, 0.25, 0.75, 0.08, 0.92];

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

/** The control that `target` lies in, unless that is `outer` or around it. @param {Element} outer @param {Element} target */
function controlWithin(outer, target) {
  for (let at = /** @type {Element | null} */ (target); at && at !== outer; at = drawnParent(at)) {
    if (native.matches(at, CONTROLS)) return at;
  }
  return null;
}

/** Whether `target` is a part of the widget that `control` is the core of. @param {Element} control @param {Element} target */
function isOwnDrawing(control, target) {
  if (!native.matches(control, REDRAWN)) return false;
  const own = native.box(control);
  let widget = drawnParent(control);
  for (let depth = 0; widget && depth < 3 && !holds(widget, target); depth++) widget = drawnParent(widget);
  if (!widget || !holds(widget, target) || controlWithin(widget, target) || native.matches(widget, "body, html")) return false;
  // A veil over a plain field is no part of it.
  const isPlain = native.matches(control, "textarea, input:not([role=combobox], [type=checkbox], [type=radio], [type=range])");
  if (isPlain && !holds(target, control) && native.box(target).width >= own.width && own.width > DRAWING) return false;
  return native.box(widget).height <= own.height + DRAWING && native.box(target).height <= own.height + DRAWING;
}

/** Whether `words` let input through to `target`, the shape that they are written on. @param {Element} words @param {Element} target */
function isWrittenOn(words, target) {
  let layer = null;
  for (let at = /** @type {Element | null} */ (words); at && native.style(window, at).pointerEvents === "none"; at = drawnParent(at)) {
    if (native.matches(at, CONTROLS + ", [role]")) return false;
    layer = at;
  }
  if (!layer || drawnParent(target) !== drawnParent(layer)) return false;
  const isBelow = target.compareDocumentPosition(layer) & target.DOCUMENT_POSITION_FOLLOWING;
  return !!isBelow && native.box(target).height <= native.box(layer).height + DRAWING;
}

/** Whether input on `target` works `element`: it is inside it, on its label, or on the control around it. */
function reaches(/** @type {Element} */ element, /** @type {Element} */ target) {
  if (!target || !native.isConnected(element) || native.nodeType(target) !== 1) return false;
  const field = /** @type {HTMLLabelElement} */ (element).control;
  // A link in a label takes the click for itself.
  if (holds(element, target)) return !field || !controlWithin(element, target) || controlWithin(element, target) === field;
  if (field && target === field) return true;
  const labels = /** @type {HTMLInputElement} */ (element).labels;
  for (let i = 0; labels && i < labels.length; i++) {
    if (holds(labels[i], target) && !controlWithin(labels[i], target)) return true;
  }
  if (isWrittenOn(element, target)) return true;
  return holds(target, element) && native.matches(target, "button, a[href], label, summary, [role=button], [role=option]");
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
    point = { x: point.x * origin.scale + origin.x, y: point.y * origin.scale + origin.y };
    const top = deepElementAt(page, point);
    if (top !== frame) return { obstacle: blocked(top ? "covered" : "outside", top) };
  }
  return { point, hit };
}

/** @param {Element} element @returns {DOMRectList} */
function boxesOf(element) {
  const boxes = native.boxes(element);
  if (boxes.length && boxes[0].width && boxes[0].height) return boxes;
  // It shows only through its content.
  const range = native.ownerDocument(element).createRange();
  range.selectNodeContents(element);
  return range.getClientRects().length ? range.getClientRects() : boxes;
}

/**
 * Tries points of each box of `area` that is in view, the middle first.
 * @param {Element} area @param {(hit: Element) => boolean} accepts @param {number} shares How many to try each way.
 * @returns {Sighting}
 */
function probe(area, accepts, shares) {
  const page = native.ownerDocument(area);
  const boxes = boxesOf(area);
  if (!boxes.length || native.style(window, area).visibility !== "visible") return { obstacle: blocked("hidden") };
  /** @type {(from: number, to: number, size: number, share: number) => number} */
  const along = (from, to, size, share) => {
    const start = from > 0 ? from : 0;
    const end = to < size ? to : size;
    return end - start < 1 ? -1 : (start + (end - start) * share) | 0;
  };
  let cover = null;
  for (let at = 0; at < shares * shares * boxes.length; at++) {
    const box = boxes[at % boxes.length];
    const place = (at / boxes.length) | 0;
    const x = along(box.left, box.right, page.defaultView.innerWidth, SHARES[place % shares]);
    const y = along(box.top, box.bottom, page.defaultView.innerHeight, SHARES[(place / shares) | 0]);
    const hit = x < 0 || y < 0 ? null : deepElementAt(page, { x, y });
    if (hit && accepts(hit)) return outThroughFrames(page, { x, y }, hit);
    cover ??= hit;
  }
  return { obstacle: blocked(cover ? "covered" : "outside", cover) };
}

/**
 * Where input reaches the element as the page stands.
 * @param {Element} element @param {boolean} thorough Whether to go on to its edges, its labels and its drawing.
 * @returns {Sighting}
 */
function sight(element, thorough) {
  if (!native.ownerDocument(element).defaultView || !native.isConnected(element)) return { obstacle: blocked("gone") };
  const isOn = (/** @type {Element} */ hit) => reaches(element, hit);
  // A row's own button is not the row. One that fills most of an element is the same control, wrapped.
  const isClear = (/** @type {Element} */ hit) => {
    const inner = holds(element, hit) ? controlWithin(element, hit) : null;
    return isOn(hit) && (!inner || !native.matches(element, CONTROLS + ", [role=option], [role=tab], [role=combobox]") || native.box(inner).width > 0.6 * native.box(element).width);
  };
  const middle = probe(element, isClear, 1);
  if ("point" in middle || !thorough || middle.obstacle.cause === "hidden") return middle;
  let seen = probe(element, isClear, SHARES.length);
  const labels = native.matches(element, "[type=checkbox], [type=radio]") ? /** @type {HTMLInputElement} */ (element).labels : null;
  for (let i = 0; labels && i < labels.length && "obstacle" in seen; i++) seen = probe(labels[i], isOn, SHARES.length);
  if ("obstacle" in seen) seen = probe(element, (hit) => isOn(hit) || isOwnDrawing(element, hit), 3);
  const widget = drawnParent(element);
  if ("obstacle" in seen && widget && native.box(element).width < 3) seen = probe(widget, (hit) => isOwnDrawing(element, hit), 1);
  return "point" in seen ? seen : middle;
}
