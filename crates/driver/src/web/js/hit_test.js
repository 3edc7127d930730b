// Hit testing: finds a point at which a click reaches an element.

import { contains, deepElementAt, flatParent, frameOrigin } from "./dom.js";
import { native } from "./natives.js";
import { blocked } from "./table.js";
import { MAX_WIDGET_PADDING, MIN_DRAWN_SIDE, MIN_OPACITY, MIN_WRAPPED_WIDTH } from "./thresholds.js";

/** @import { Point } from "./geometry.js" */
/** @import { Reply } from "./protocol.js" */

/**
 * @typedef {{point: Point, hit: Element} | {obstacle: Reply & {kind: "blocked"}}} HitResult
 */

/** Elements that handle a click themselves. */
export const CONTROLS = "a[href], button, input, select, textarea, summary, [role=button], [role=link], [role=checkbox], [role=switch]";
/** The controls that component libraries hide under elements of their own, such as a styled checkbox. */
export const RESTYLED_CONTROLS = "input, select, textarea, [role=combobox], [role=checkbox], [role=radio], [role=switch], [role=slider]";
/** The fractions of a box's width and height that are tried, in this order. */
const PROBE_FRACTIONS = [0.5, 0.25, 0.75, 0.08, 0.92];

/**
 * The nearest control at or above `target` and below `outer`, if there is one.
 * @param {Element} outer @param {Element} target
 */
function controlWithin(outer, target) {
  for (let at = /** @type {Element | null} */ (target); at && at !== outer; at = flatParent(at)) {
    if (native.matches(at, CONTROLS)) return at;
  }
  return null;
}

/** Whether it is greyed out and lets clicks through, as some libraries draw a disabled control. @param {Element} control */
function isSwitchedOff(control) {
  const { opacity, pointerEvents } = native.style(window, control);
  return pointerEvents === "none" && +opacity >= MIN_OPACITY && +opacity < 1;
}

/**
 * Whether `target` belongs to the widget that is drawn over `control`, as a styled `<span>` over a checkbox does. The
 * nearest ancestor of both must be about as tall as the control.
 * @param {Element} control @param {Element} target
 */
export function isPartOfWidget(control, target) {
  if (!native.matches(control, RESTYLED_CONTROLS) || isSwitchedOff(control)) return false;
  const own = native.box(control);
  let widget = flatParent(control);
  while (widget && !contains(widget, target)) widget = flatParent(widget);
  if (!widget || !contains(widget, target) || controlWithin(widget, target) || native.matches(widget, "body, html")) return false;
  // An element that covers the whole width of an ordinary text field is an overlay, such as a loading mask.
  const isPlain = native.matches(control, "textarea, input:not([role=combobox], [type=checkbox], [type=radio], [type=range])");
  if (isPlain && !contains(target, control) && native.box(target).width >= own.width && own.width > MAX_WIDGET_PADDING) return false;
  return native.box(widget).height <= own.height + MAX_WIDGET_PADDING && native.box(target).height <= own.height + MAX_WIDGET_PADDING;
}

/**
 * Whether `caption` is text with `pointer-events: none` that lies over its sibling `target`, as an SVG label over a
 * shape does. A click on the shape then counts as a click on the text.
 * @param {Element} caption @param {Element} target
 */
function isCaptionOver(caption, target) {
  let layer = null;
  for (let at = /** @type {Element | null} */ (caption); at && native.style(window, at).pointerEvents === "none"; at = flatParent(at)) {
    if (native.matches(at, CONTROLS + ", [role]")) return false;
    layer = at;
  }
  if (!layer || flatParent(target) !== flatParent(layer)) return false;
  const isBelow = target.compareDocumentPosition(layer) & target.DOCUMENT_POSITION_FOLLOWING;
  return !!isBelow && native.box(target).height <= native.box(layer).height + MAX_WIDGET_PADDING;
}

/**
 * Whether input on `target` operates `element`. It does if `target` is inside the element, is its label or its labelled
 * control, lies under it as a caption, or is the button or link around it.
 */
export function reaches(/** @type {Element} */ element, /** @type {Element} */ target) {
  if (!target || !native.isConnected(element) || native.nodeType(target) !== 1) return false;
  // Words in a label stand for the label.
  let label = /** @type {Element | null} */ (element);
  while (label && native.localName(label) !== "label") label = native.matches(label, CONTROLS) ? null : flatParent(label);
  const field = /** @type {HTMLLabelElement | null} */ (label)?.control;
  // A link inside a label keeps the click from the label's control (HTML, "The label element").
  if (contains(element, target)) return !field || !controlWithin(element, target) || controlWithin(element, target) === field;
  if (field && target === field) return true;
  const labels = /** @type {HTMLInputElement} */ (element).labels;
  for (let i = 0; labels && i < labels.length; i++) {
    if (contains(labels[i], target) && !controlWithin(labels[i], target)) return true;
  }
  if (isCaptionOver(element, target)) return true;
  return contains(target, element) && native.matches(target, "button, a[href], label, summary, [role=button], [role=option]");
}

/**
 * Converts a point in a same-origin frame to this script's document, checking that no frame on the way is covered
 * there.
 * @param {Document} page @param {Point} point @param {Element} hit @returns {HitResult}
 */
export function projectThroughFrames(page, point, hit) {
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

/**
 * The element's client rects, or those of its content if it has no size of its own.
 * @param {Element} element @returns {DOMRectList}
 */
function boxesOf(element) {
  const boxes = native.boxes(element);
  if (boxes.length && boxes[0].width && boxes[0].height) return boxes;
  // For example, it has `display: contents` or only floated children.
  const range = native.ownerDocument(element).createRange();
  range.selectNodeContents(element);
  return range.getClientRects().length ? range.getClientRects() : boxes;
}

/**
 * Tries a grid of points in the part of each of `area`'s boxes that is in the viewport, the centre first.
 * @param {Element} area @param {(hit: Element) => boolean} accepts
 * @param {number} steps How many points to try along each axis.
 * @returns {HitResult}
 */
function probe(area, accepts, steps) {
  const page = native.ownerDocument(area);
  const boxes = boxesOf(area);
  if (!boxes.length || native.style(window, area).visibility !== "visible") return { obstacle: blocked("hidden") };
  /** @type {(from: number, to: number, size: number, fraction: number) => number} */
  const along = (from, to, size, fraction) => {
    const start = from > 0 ? from : 0;
    const end = to < size ? to : size;
    return end - start < 1 ? -1 : (start + (end - start) * fraction) | 0;
  };
  let cover = null;
  for (let at = 0; at < steps * steps * boxes.length; at++) {
    const box = boxes[at % boxes.length];
    const place = (at / boxes.length) | 0;
    const x = along(box.left, box.right, page.defaultView.innerWidth, PROBE_FRACTIONS[place % steps]);
    const y = along(box.top, box.bottom, page.defaultView.innerHeight, PROBE_FRACTIONS[(place / steps) | 0]);
    const hit = x < 0 || y < 0 ? null : deepElementAt(page, { x, y });
    if (hit && accepts(hit)) return projectThroughFrames(page, { x, y }, hit);
    cover ??= hit;
  }
  return { obstacle: blocked(cover ? "covered" : "outside", cover) };
}

/**
 * Finds a point at which input reaches the element, without scrolling. A failure reports what is at its centre.
 * @param {Element} element
 * @param {boolean} thorough Whether to go on from its centre to its edges, its labels and its widget.
 * @returns {HitResult}
 */
export function hitTest(element, thorough) {
  if (!native.ownerDocument(element).defaultView || !native.isConnected(element)) return { obstacle: blocked("gone") };
  const isOn = (/** @type {Element} */ hit) => reaches(element, hit);
  // Avoid a control nested in another, such as the remove button of an option. One that takes most of the
  // width is the same control in a wrapper.
  const isClear = (/** @type {Element} */ hit) => {
    const inner = contains(element, hit) ? controlWithin(element, hit) : null;
    return isOn(hit) && (!inner || !native.matches(element, CONTROLS + ", [role=option], [role=tab], [role=combobox]") || native.box(inner).width > MIN_WRAPPED_WIDTH * native.box(element).width);
  };
  const middle = probe(element, isClear, 1);
  if ("point" in middle || !thorough || middle.obstacle.cause === "hidden") return middle;
  let result = probe(element, isClear, PROBE_FRACTIONS.length);
  const labels = native.matches(element, "[type=checkbox], [type=radio]") ? /** @type {HTMLInputElement} */ (element).labels : null;
  for (let i = 0; labels && i < labels.length && "obstacle" in result; i++) result = probe(labels[i], isOn, PROBE_FRACTIONS.length);
  if ("obstacle" in result) result = probe(element, (hit) => isOn(hit) || isPartOfWidget(element, hit), 3);
  const widget = flatParent(element);
  if ("obstacle" in result && widget && native.box(element).width < MIN_DRAWN_SIDE) result = probe(widget, (hit) => isPartOfWidget(element, hit), 1);
  return "point" in result ? result : middle;
}
