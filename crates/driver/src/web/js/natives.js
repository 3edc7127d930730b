// The browser's own functions. A page may have replaced them, and a form's fields shadow its properties, so
// these scripts reach the DOM through here. They avoid array methods and iterators for the same reason.
/* exported native */

/**
 * @param {Window & typeof globalThis} realm
 * @param {boolean} strict Whether to throw on finding a function that is not the browser's own.
 */
function nativesOf(realm, strict) {
  /** @type {<F extends Function>(original: F) => F} */
  const own = (original) => {
    if (strict && realm.Function.prototype.toString.call(original).indexOf("[native code]") < 0) {
      throw new Error("replaced");
    }
    return original;
  };
  const apply = own(realm.Reflect.apply);
  const describe = own(realm.Object.getOwnPropertyDescriptor);
  /** @type {(original: Function) => (self: unknown, ...rest: unknown[]) => any} */
  const method = (original) => {
    own(original);
    return (self, ...rest) => apply(original, self, rest);
  };
  /** @type {never[]} */
  const none = [];
  /** @type {(prototype: object, name: string) => (self: unknown) => any} */
  const getter = (prototype, name) => {
    const get = own(/** @type {Function} */ (describe(prototype, name)?.get));
    return (self) => apply(get, self, none);
  };
  const node = realm.Node.prototype;
  const element = realm.Element.prototype;
  // Our own timers are no work of the page's.
  const timers = /** @type {{__onelookActivity?: Follower}} */ (realm).__onelookActivity?.timers ?? realm;
  const wellFormed = realm.String.prototype.toWellFormed;
  return {
    realm: (own(realm.WeakMap), own(realm.Proxy), realm),
    define: own(realm.Object.defineProperty),
    keys: own(realm.Object.keys),
    isArray: own(realm.Array.isArray),
    parse: own(realm.JSON.parse),
    quote: own(realm.JSON.stringify),
    nodeType: getter(node, "nodeType"),
    firstChild: getter(node, "firstChild"),
    nextSibling: getter(node, "nextSibling"),
    parentNode: getter(node, "parentNode"),
    ownerDocument: getter(node, "ownerDocument"),
    isConnected: getter(node, "isConnected"),
    localName: getter(element, "localName"),
    namespace: getter(element, "namespaceURI"),
    shadowRoot: getter(element, "shadowRoot"),
    assignedSlot: getter(element, "assignedSlot"),
    title: getter(realm.Document.prototype, "title"),
    address: getter(realm.Document.prototype, "documentURI"),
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

function pristineNatives() {
  try {
    return nativesOf(window, true);
  } catch {
    // Only a page that has replaced something gets this brief visit from an empty frame.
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

const native = pristineNatives();
