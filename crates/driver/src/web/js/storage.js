// Carries what a page has stored from one scenario to the next.
/* exported readStorage, writeStorage */

/** @typedef {{origin: string, local: [string, string][], session: [string, string][]}} Stored */

/** @returns {Stored} */
function readStorage() {
  return { origin: location.origin, local: Object.entries(localStorage), session: Object.entries(sessionStorage) };
}

/** Says whether this is a page of that origin, and not a frame or the browser's error page. @param {Stored} stored */
function writeStorage({ origin, local, session }) {
  if (window !== top || location.origin !== origin || !document.documentURI.startsWith(origin)) return false;
  for (const [key, value] of local) localStorage.setItem(key, value);
  for (const [key, value] of session) sessionStorage.setItem(key, value);
  return true;
}
