// The browser's built-in functions, captured once so that a page cannot interfere with them.
//
// A page may replace any built-in, and a form's fields shadow the form's own properties: with `<input
// name="parentNode">`, `form.parentNode` is that input (HTML, "The form element", its named property getter). So the
// agent reaches the DOM through `native`, and avoids array methods and iterators.

/** @import { ActivityTracker } from "./activity.js" */

/**
 * Takes the built-ins of one window. A method or getter becomes a function whose first argument is its `this`.
 * @param {Window & typeof globalThis} realm
 * @param {boolean} mustBeNative Whether to throw on finding a function that the page has replaced.
 */
function nativesOf(realm, mustBeNative) {
  /** @type {<F extends Function>(original: F) => F} */
  const checked = (original) => {
    if (mustBeNative && realm.Function.prototype.toString.call(original).indexOf("[native code]") < 0) {
      throw new Error("replaced");
    }
    return original;
  };
  const apply = checked(realm.Reflect.apply);
  const describe = checked(realm.Object.getOwnPropertyDescriptor);
  /** @type {(original: Function) => (self: unknown, ...rest: unknown[]) => any} */
  const method = (original) => {
    checked(original);
    return (self, ...rest) => apply(original, self, rest);
  };
  /** @type {never[]} */
  const none = [];
  /** @type {(prototype: object, name: string) => (self: unknown) => any} */
  const getter = (prototype, name) => {
    const get = checked(/** @type {Function} */ (describe(prototype, name)?.get));
    return (self) => apply(get, self, none);
  };
  const node = realm.Node.prototype;
  const element = realm.Element.prototype;
  // Use the unwrapped timers, so that activity.js does not count the agent's timers as the page's work.
  const timers = /** @type {{__onelookActivity?: ActivityTracker}} */ (realm).__onelookActivity?.timers ?? realm;
  const wellFormed = realm.String.prototype.toWellFormed;
  return {
    realm: (checked(realm.WeakMap), checked(realm.Proxy), realm),
    define: checked(realm.Object.defineProperty),
    keys: checked(realm.Object.keys),
    isArray: checked(realm.Array.isArray),
    parse: checked(realm.JSON.parse),
    quote: checked(realm.JSON.stringify),
    nodeType: getter(node, "nodeType"),
    firstChild: getter(node, "firstChild"),
    nextSibling: getter(node, "nextSibling"),
    parentNode: getter(node, "parentNode"),
    ownerDocument: getter(node, "ownerDocument"),
    isConnected: getter(node, "isConnected"),
    firstElement: getter(element, "firstElementChild"),
    localName: getter(element, "localName"),
    namespace: getter(element, "namespaceURI"),
    shadowRoot: getter(element, "shadowRoot"),
    assignedSlot: getter(element, "assignedSlot"),
    title: getter(realm.Document.prototype, "title"),
    documentUrl: getter(realm.Document.prototype, "documentURI"),
    attributeNames: method(element.getAttributeNames),
    attribute: method(element.getAttribute),
    box: method(element.getBoundingClientRect),
    boxes: method(element.getClientRects),
    matches: method(element.matches),
    animations: method(element.getAnimations),
    scrollIntoView: method(element.scrollIntoView),
    isRendered: element.checkVisibility ? method(element.checkVisibility) : null,
    elementAt: method(realm.Document.prototype.elementFromPoint),
    first: method(realm.Document.prototype.querySelector),
    focus: method(realm.HTMLElement.prototype.focus),
    listen: method(realm.EventTarget.prototype.addEventListener),
    style: method(realm.getComputedStyle),
    setTimer: method(timers.setTimeout),
    clearTimer: method(timers.clearTimeout),
    requestFrame: method(timers.requestAnimationFrame),
    cancelFrame: method(timers.cancelAnimationFrame),
    now: method(realm.Performance.prototype.now),
    wellFormed: wellFormed ? method(wellFormed) : (/** @type {string} */ text) => text,
  };
}

/** Takes the built-ins of this window, or those of a temporary frame if the page has replaced any. */
function pristineNatives() {
  try {
    return nativesOf(window, true);
  } catch {
    // A new frame has a realm of its own, with untouched built-ins. They keep working after the frame is removed.
    const frame = document.createElement("iframe");
    document.documentElement.appendChild(frame);
    try {
      return nativesOf(/** @type {Window & typeof globalThis} */ (frame.contentWindow), false);
    } catch {
      return nativesOf(window, false);
    } finally {
      frame.remove();
    }
  }
}

export const native = pristineNatives();
