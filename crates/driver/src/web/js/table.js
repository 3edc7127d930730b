// The elements of the last capture. Rust names an element by its index here, so finding it again needs no search and no
// mark in the DOM.
//
// Each bundle has its own copy of this state. A capture by the recorder therefore leaves the agent's indexes valid.

import { native } from "./natives.js";

/** @import { BlockCause, ElementRef, Reply } from "./protocol.js" */

/**
 * Each list is in the order of the snapshot's indexes. `boxes` has the encoded boxes, and `stillSince` the time at
 * which each element was first captured with its current box.
 * @typedef {{elements: Element[], boxes: string[], stillSince: number[]}} ElementTable
 */
/** @type {ElementTable} */
export let table = { elements: [], boxes: [], stillSince: [] };

/** Replaces the table after a capture. @param {ElementTable} next */
export function setTable(next) {
  table = next;
}

/**
 * Names an element for Rust. Its index is null if it is newer than the last capture.
 * @param {Element} element @returns {ElementRef}
 */
export function reference(element) {
  let index = table.elements.length - 1;
  while (index >= 0 && table.elements[index] !== element) index--;
  return { index: index < 0 ? null : index, tag: native.localName(element) };
}

/**
 * The reply for input that cannot be sent. `culprit` is the element that covers the target or moves it.
 * @param {BlockCause} cause @param {Element | null} [culprit] @returns {Reply & {kind: "blocked"}}
 */
export function blocked(cause, culprit) {
  return { kind: "blocked", cause, culprit: culprit ? reference(culprit) : null };
}
