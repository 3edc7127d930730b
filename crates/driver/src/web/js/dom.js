// DOM helpers that see through shadow trees and frames.

import { native } from "./natives.js";

/** @import { Point } from "./geometry.js" */

/**
 * The parent in the flat tree (CSS Scoping, "Flattening the DOM into an Element Tree"): the slot of a slotted element,
 * and the host of a shadow root's child. It stops at the document.
 * @param {Node} node @returns {Element | null}
 */
export function flatParent(node) {
  const parent = (native.nodeType(node) === 1 && native.assignedSlot(node)) || native.parentNode(node);
  const type = parent && native.nodeType(parent);
  return type === 1 ? parent : type === 11 ? parent.host : null;
}

/**
 * Whether `inner` is `outer` or its descendant in the flat tree.
 * @param {Element} outer @param {Element | null} inner
 */
export function contains(outer, inner) {
  while (inner && inner !== outer) inner = flatParent(inner);
  return inner === outer;
}

/**
 * Like `elementFromPoint`, but descends into open shadow trees.
 * @param {Document} page @param {Point} point @returns {Element | null}
 */
export function deepElementAt(page, point) {
  let hit = native.elementAt(page, point.x, point.y);
  while (hit && native.shadowRoot(hit)) {
    const stack = native.shadowRoot(hit).elementsFromPoint(point.x, point.y);
    // Over slotted text the host comes first, and the shadow element that draws the text second.
    const inner = stack[0] === hit ? stack[1] : stack[0];
    if (!inner || inner === hit || !contains(hit, inner)) break;
    hit = inner;
  }
  return hit;
}

/** The focused element, inside open shadow trees too, or null if that is only the body. @param {Document} page */
export function focusedIn(page) {
  let focused = page.activeElement;
  while (focused && native.shadowRoot(focused)?.activeElement) focused = native.shadowRoot(focused).activeElement;
  return focused === page.body ? null : focused;
}

/**
 * Where a frame's content starts in its parent's viewport, and the scale of a CSS transform on it.
 * @param {Element} frame
 */
export function frameOrigin(frame) {
  const box = native.box(frame);
  const style = native.style(window, frame);
  const pixels = (/** @type {string} */ length) => +length.slice(0, -2) || 0;
  const width = /** @type {HTMLElement} */ (frame).offsetWidth;
  // `offsetWidth` is rounded, so a difference of less than a pixel is no transform.
  const scale = !width || (box.width - width) ** 2 < 1 ? 1 : box.width / width;
  return {
    x: box.x + scale * (frame.clientLeft + pixels(style.paddingLeft)),
    y: box.y + scale * (frame.clientTop + pixels(style.paddingTop)),
    scale,
  };
}

/**
 * Dispatches `input` or `change` as the browser would: only `input` leaves a shadow tree.
 * @param {Element} element @param {string} type
 */
export function fireEvent(element, type) {
  element.dispatchEvent(new Event(type, { bubbles: true, composed: type === "input" }));
}
