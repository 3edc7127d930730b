// Reads and writes a page's `localStorage` and `sessionStorage`, to carry a sign-in from one scenario to the next.

/** @typedef {{origin: string, local: [string, string][], session: [string, string][]}} StorageState */

/** @returns {StorageState} */
export function read() {
  return { origin: location.origin, local: Object.entries(localStorage), session: Object.entries(sessionStorage) };
}

/**
 * Writes the entries and returns true, unless this is a frame, another origin or the browser's error page.
 * @param {StorageState} state
 */
export function write({ origin, local, session }) {
  if (window !== top || location.origin !== origin || !document.documentURI.startsWith(origin)) return false;
  for (const [key, value] of local) localStorage.setItem(key, value);
  for (const [key, value] of session) sessionStorage.setItem(key, value);
  return true;
}
