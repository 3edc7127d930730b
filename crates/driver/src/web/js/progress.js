// Tells Rust how the page is doing, with each capture.
/* exported activityIn, noteInputIn */

/** Whether work is followed at all, which `settle: 0` turns off. */
let isFollowing = false;

/** @param {Document} page */
function followerOf(page) {
  const view = /** @type {Window & typeof globalThis | null} */ (page.defaultView);
  try {
    return view && isFollowing ? followActivity(view, native.realm) : null;
  } catch {
    // A page that has removed what this needs is judged without it.
    return null;
  }
}

/** For input that the page hears nothing of before it has its effect. @param {Document} page */
function noteInputIn(page) {
  followerOf(document)?.noteInput();
  if (page !== document) followerOf(page)?.noteInput();
}

function isServed() {
  try {
    return !!navigator.serviceWorker?.controller;
  } catch {
    // A sandboxed page may not even ask.
    return false;
  }
}

/** @param {Document[]} pages @param {number} settleMs @returns {Activity} */
function activityIn(pages, settleMs) {
  isFollowing = settleMs > 0;
  const load = /** @type {{responseStatus?: number} | undefined} */ (performance.getEntriesByType("navigation")[0]);
  /** @type {Activity} */
  const activity = { page: performance.timeOrigin, status: load?.responseStatus ?? 0, errors: 0, mayImport: false, isServed: isServed(), idleMs: 60000, pending: [] };
  for (let i = 0; i < pages.length; i++) {
    followerOf(pages[i])?.report(activity, settleMs);
    const { scripts } = pages[i];
    for (let at = 0; at < scripts.length && !activity.mayImport; at++) activity.mayImport = !!scripts[at].src || /\bimport\b/.test(scripts[at].text);
  }
  return activity;
}
