// Input can start a navigation that WebDriver has not yet noticed. A check must not be judged on the page
// that is being left, so the page itself looks out for the signs.
/* exported watchForLeaving, isLeaving */

/** @type {{time: number, event: Event} | null} */
let departure = null;
let watchingForLeaving = false;

/** Whether the event leads away from this page, unless it is cancelled. @param {any} event */
function leadsAway(event) {
  const staysHere = (/** @type {string | null} */ target) => !target || target === "_self" || target === "_top";
  if (event.type === "navigate") return !event.destination.sameDocument && event.downloadRequest === null;
  if (event.type === "submit") {
    const form = event.target;
    return staysHere(native.attribute(form, "target")) && native.attribute(form, "method") !== "dialog";
  }
  if (event.type !== "click") return true;
  let link = event.composedPath()[0];
  while (link && !(native.nodeType(link) === 1 && native.matches(link, "a[href]"))) link = drawnParent(link);
  const isPage = link && (link.protocol === "http:" || link.protocol === "https:") && !link.hasAttribute("download");
  return isPage && staysHere(link.target) && !(link.href.includes("#") && link.pathname === location.pathname);
}

function watchForLeaving() {
  if (watchingForLeaving) return;
  watchingForLeaving = true;
  const note = (/** @type {Event} */ event) => {
    if (leadsAway(event)) departure = { time: native.now(performance), event };
  };
  const stay = () => void (departure = null);
  native.listen(window, "click", note, true);
  native.listen(window, "submit", note, true);
  native.listen(window, "beforeunload", note);
  native.listen(window, "pageshow", stay);
  const navigation = /** @type {any} */ (window).navigation;
  if (navigation instanceof EventTarget) {
    native.listen(navigation, "navigate", note);
    native.listen(navigation, "currententrychange", stay);
  }
}

/**
 * Whether the page is about to be replaced. A download looks the same and never ends, hence the limit.
 * @param {number} limitMs
 */
function isLeaving(limitMs) {
  return departure !== null && !departure.event.defaultPrevented && native.now(performance) - departure.time < limitMs;
}
