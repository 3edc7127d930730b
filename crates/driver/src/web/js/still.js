// Makes a page fit to be pictured, and lets it go on afterwards.
/* exported holdStill */

/**
 * @typedef {{undo: (() => void)[], held: Set<unknown>, probes: Map<string, HTMLImageElement>}} Stillness
 * @typedef {{loading: string[], density: [number, number, number[]] | null}} Readiness
 */

/** @param {Element} element */
function isInSight(element) {
  const box = element.getBoundingClientRect();
  const view = element.ownerDocument.defaultView ?? window;
  return element.getClientRects().length > 0 && box.bottom >= 0 && box.right >= 0 && box.top < view.innerHeight && box.left < view.innerWidth;
}

/** An animation that ends is taken to its end, and an endless one to its start. @param {Animation} animation @param {Stillness} stillness */
function stopAnimation(animation, { undo, held }) {
  // One that follows the scrolling has no time of its own.
  if (held.has(animation) || animation.playState !== "running" || typeof animation.currentTime !== "number") return;
  if (Number.isFinite(animation.effect?.getComputedTiming().endTime) && animation.playbackRate !== 0) return animation.finish();
  // Pausing would take it out of the hands of its style sheet for good.
  const { playbackRate, currentTime } = animation;
  held.add(animation);
  animation.playbackRate = 0;
  animation.currentTime = 0;
  undo.push(() => Object.assign(animation, { currentTime, playbackRate }));
}

/** @param {Element} element @param {Stillness} stillness */
function stopElement(element, { undo, held }) {
  if (held.has(element)) return;
  if (element.matches(":focus:read-write")) {
    // An animation changes no attribute, and no content security policy forbids it.
    const hiding = element.animate({ caretColor: ["transparent", "transparent"] }, { duration: Infinity });
    held.add(element).add(hiding);
    undo.push(() => hiding.cancel());
  } else if (element.localName === "svg" && element.querySelector("animate, animateTransform, animateMotion")) {
    const drawing = /** @type {SVGSVGElement} */ (element);
    const time = drawing.getCurrentTime();
    held.add(element);
    undo.push(drawing.animationsPaused() ? () => drawing.setCurrentTime(time) : () => (drawing.setCurrentTime(time), drawing.unpauseAnimations()));
    drawing.pauseAnimations();
    drawing.setCurrentTime(0);
  }
}

/** The addresses of an element's pictures that have yet to arrive. @param {Element} element @param {Stillness} stillness */
function awaitedPictures(element, { probes }) {
  const picture = /** @type {HTMLImageElement} */ (element);
  const own = element.localName === "img" && !picture.complete ? [picture.currentSrc || picture.src] : [];
  const view = element.ownerDocument.defaultView ?? window;
  const backgrounds = [...view.getComputedStyle(element).backgroundImage.matchAll(/url\("(https?:[^"]+)"\)/g)].map((match) => match[1]);
  const isAwaited = (/** @type {string} */ address) => {
    if (view.performance.getEntriesByName(address).length > 0) return false;
    // Nothing tells of a background itself, so a picture with its address stands in.
    if (!probes.has(address)) probes.set(address, Object.assign(new Image(), { src: address }));
    return !probes.get(address)?.complete;
  };
  return own.concat(backgrounds.filter(isAwaited));
}

/** @param {Document | ShadowRoot} root @param {Stillness} stillness @param {string[]} loading */
function stopAll(root, stillness, loading) {
  for (const animation of root.getAnimations()) stopAnimation(animation, stillness);
  for (const element of root.querySelectorAll("*")) {
    const inner = element.shadowRoot ?? /** @type {HTMLIFrameElement} */ (element).contentDocument;
    if (inner) stopAll(inner, stillness, loading);
    if (!isInSight(element)) continue;
    stopElement(element, stillness);
    loading.push(...awaitedPictures(element, stillness).map((address) => address.split("?")[0]));
  }
  // A font starts to load only once the layout above has called for it.
  if ("fonts" in root) root.fonts.forEach((font) => font.status === "loading" && loading.push(`the font ${font.family}`));
}

/** @param {boolean} isStill @returns {Readiness | null} */
function holdStill(isStill) {
  const home = /** @type {{__onelookStill?: Stillness}} */ (/** @type {unknown} */ (window));
  const stillness = (home.__onelookStill ??= { undo: [], held: new Set(), probes: new Map() });
  if (!isStill) {
    delete home.__onelookStill;
    stillness.undo.forEach((undo) => undo());
    return null;
  }
  /** @type {string[]} */
  const loading = [];
  stopAll(document, stillness, loading);
  const view = visualViewport;
  return { loading, density: !view || view.offsetLeft || view.offsetTop ? null : [devicePixelRatio, view.scale, [view.width, view.height]] };
}
