// Builds the activity report that goes to Rust with each capture.

import { trackActivity } from "./activity.js";
import { native } from "./natives.js";

/** @import { Activity } from "./protocol.js" */

/** Whether the page's work is tracked at all. `settle: 0` turns that off. */
let isTracking = false;

/** The document's activity tracker, which is installed now if no preload script did so. @param {Document} page */
function trackerOf(page) {
  const view = /** @type {Window & typeof globalThis | null} */ (page.defaultView);
  try {
    return view && isTracking ? trackActivity(view, native.realm) : null;
  } catch {
    // A page that has removed an API which the tracker needs is tested without it.
    return null;
  }
}

/**
 * Starts a new round of activity, for input that fires no trusted `pointerdown` or `keydown`, such as a hover.
 * @param {Document} page
 */
export function noteInputIn(page) {
  trackerOf(document)?.noteInput();
  if (page !== document) trackerOf(page)?.noteInput();
}

/** Whether a service worker controls the page. */
function isServed() {
  try {
    return !!navigator.serviceWorker?.controller;
  } catch {
    // Reading `navigator.serviceWorker` throws a SecurityError in a sandboxed frame.
    return false;
  }
}

/**
 * The combined activity of a page and its same-origin frames.
 * @param {Document[]} pages @param {number} settleMs @returns {Activity}
 */
export function activityIn(pages, settleMs) {
  isTracking = settleMs > 0;
  const load = /** @type {{responseStatus?: number} | undefined} */ (performance.getEntriesByType("navigation")[0]);
  /** @type {Activity} */
  const activity = { page: performance.timeOrigin, status: load?.responseStatus ?? 0, errors: 0, mayImport: false, isServed: isServed(), idleMs: 60000, pending: [] };
  for (let i = 0; i < pages.length; i++) {
    trackerOf(pages[i])?.report(activity, settleMs);
    const { scripts } = pages[i];
    for (let at = 0; at < scripts.length && !activity.mayImport; at++) activity.mayImport = !!scripts[at].src || /\bimport\b/.test(scripts[at].text);
  }
  return activity;
}
