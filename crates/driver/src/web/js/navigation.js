// Detects that the page is about to be replaced. Input can start a navigation that WebDriver has not yet noticed, and a
// check must not run on the old page: after a click on "Next", `I should not see "Error"` is about the next page.

import { flatParent } from "./dom.js";
import { native } from "./natives.js";

/**
 * The last event that may replace a document, and that document's frame unless it is this script's own.
 * @type {{time: number, event: Event, page: Document, frame: Element | null} | null}
 */
let departure = null;

/**
 * Whether the event loads another document here, unless it is cancelled. A link to a fragment, a download, a link to
 * another window and a `method="dialog"` form do not.
 * @param {any} event @param {Document} page
 */
function leadsAway(event, page) {
  const targetsThisWindow = (/** @type {string | null} */ own) => {
    const target = own || native.first(page, "base[target]")?.target;
    return !target || target === "_self" || target === "_top";
  };
  if (event.type === "navigate") return !event.destination.sameDocument && event.downloadRequest === null;
  if (event.type === "submit") {
    const form = event.target;
    return targetsThisWindow(native.attribute(form, "target")) && native.attribute(form, "method") !== "dialog";
  }
  if (event.type !== "click") return true;
  let link = event.composedPath()[0];
  while (link && !(native.nodeType(link) === 1 && native.matches(link, "a[href]"))) link = flatParent(link);
  const isPage = link && (link.protocol === "http:" || link.protocol === "https:") && !link.hasAttribute("download");
  return isPage && targetsThisWindow(link.target) && !(link.href.includes("#") && link.pathname === page.location.pathname);
}

/**
 * Listens for the signs of a navigation. The Navigation API (HTML, "The navigation API") reports most of them. Clicks,
 * submits and `beforeunload` cover the browsers that lack it.
 * @param {Document} page This script's document, or that of a same-origin frame.
 */
export function watchForNavigation(page) {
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
 * Whether the page or one of its frames is being replaced. A download looks the same from inside the page and never
 * ends, so a sign counts only for a limited time.
 * @param {number} pageLimitMs @param {number} frameLimitMs
 */
export function isNavigatingAway(pageLimitMs, frameLimitMs) {
  if (!departure || departure.event.defaultPrevented) return false;
  const { time, page, frame } = departure;
  if (native.now(performance) - time >= (frame || window !== window.top ? frameLimitMs : pageLimitMs)) return false;
  const showing = frame ? /** @type {HTMLIFrameElement} */ (frame).contentDocument : page;
  return showing === page || showing?.readyState === "loading";
}
