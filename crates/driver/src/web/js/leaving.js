// Input can start a navigation that WebDriver has not yet noticed. A check must not be judged on the page
// that is being left, so the page itself looks out for the signs.
/* exported watchForLeaving, isLeaving */

/** @type {{time: number, event: Event, page: Document, frame: Element | null} | null} */
let departure = null;

/** Whether the event leads away from the page, unless it is cancelled. @param {any} event @param {Document} page */
function leadsAway(event, page) {
  const staysHere = (/** @type {string | null} */ own) => {
    const target = own || native.first(page, "base[target]")?.target;
    return !target || target === "_self" || target === "_top";
  };
  if (event.type === "navigate") return !event.destination.sameDocument && event.downloadRequest === null;
  if (event.type === "submit") {
    const form = event.target;
    return staysHere(native.attribute(form, "target")) && native.attribute(form, "method") !== "dialog";
  }
  if (event.type !== "click") return true;
  let link = event.composedPath()[0];
  while (link && !(native.nodeType(link) === 1 && native.matches(link, "a[href]"))) link = drawnParent(link);
  const isPage = link && (link.protocol === "http:" || link.protocol === "https:") && !link.hasAttribute("download");
  return isPage && staysHere(link.target) && !(link.href.includes("#") && link.pathname === page.location.pathname);
}

/** @param {Document} page This script's own, or that of a frame of the same origin. */
function watchForLeaving(page) {
  const view = /** @type {Window & {navigation?: EventTarget}} */ (page.defaultView);
  const note = (/** @type {Event} */ event) => {
    const frame = view === window ? null : view.frameElement;
    if (leadsAway(event, page)) departure = { time: native.now(performance), event, page, frame };
  };
  const stay = () => void (departure = null);
  native.listen(view, "click", note, true);
  native.listen(view, "submit", note, true);
  native.listen(view, "beforeunload", note);
  native.listen(view, "pageshow", stay);
  if (view.navigation?.addEventListener) {
    native.listen(view.navigation, "navigate", note);
    native.listen(view.navigation, "currententrychange", stay);
  }
}

/**
 * Whether the page or one of its frames is being replaced. A download looks the same and never ends, hence the limits.
 * @param {number} pageLimitMs @param {number} frameLimitMs
 */
function isLeaving(pageLimitMs, frameLimitMs) {
  if (!departure || departure.event.defaultPrevented) return false;
  const { time, page, frame } = departure;
  if (native.now(performance) - time >= (frame || window !== window.top ? frameLimitMs : pageLimitMs)) return false;
  const showing = frame ? /** @type {HTMLIFrameElement} */ (frame).contentDocument : page;
  return showing === page || showing?.readyState === "loading";
}
