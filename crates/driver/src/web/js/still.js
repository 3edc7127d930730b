// Freezes a page for a screenshot and releases it afterwards. It stops animations, hides the caret, and lists the
// images and fonts that are still loading.

/**
 * @typedef {{undo: (() => void)[], held: Set<unknown>, probes: Map<string, HTMLImageElement>}} FreezeState
 * @typedef {{loading: string[], density: [number, number, number[]] | null}} Readiness
 */

/** @param {Element} element */
function isInViewport(element) {
  const box = element.getBoundingClientRect();
  const view = element.ownerDocument.defaultView ?? window;
  return element.getClientRects().length > 0 && box.bottom >= 0 && box.right >= 0 && box.top < view.innerHeight && box.left < view.innerWidth;
}

/**
 * Takes a finite animation to its end, and holds an endless one at its start.
 * @param {Animation} animation @param {FreezeState} state
 */
function stopAnimation(animation, { undo, held }) {
  // The time of a scroll-driven animation is a percentage and not a number. It needs no stopping.
  if (held.has(animation) || animation.playState !== "running" || typeof animation.currentTime !== "number") return;
  if (Number.isFinite(animation.effect?.getComputedTiming().endTime) && animation.playbackRate !== 0) return animation.finish();
  // After `pause()`, CSS could never control it again (CSS Animations 2, "The animation-play-state property").
  const { playbackRate, currentTime } = animation;
  held.add(animation);
  animation.playbackRate = 0;
  animation.currentTime = 0;
  undo.push(() => Object.assign(animation, { currentTime, playbackRate }));
}

/**
 * Hides the caret of a focused field, and holds an SVG's SMIL animations at their start.
 * @param {Element} element @param {FreezeState} state
 */
function stopElement(element, { undo, held }) {
  if (held.has(element)) return;
  if (element.matches(":focus:read-write")) {
    // Unlike a style, an animation changes no attribute and is allowed by every Content Security Policy.
    const hiding = element.animate({ caretColor: ["transparent", "transparent"] }, { duration: Infinity });
    held.add(element).add(hiding);
    undo.push(() => hiding.cancel());
  } else if (element.localName === "svg" && element.querySelector("animate, animateTransform, animateMotion")) {
    const svg = /** @type {SVGSVGElement} */ (element);
    const time = svg.getCurrentTime();
    held.add(element);
    undo.push(svg.animationsPaused() ? () => svg.setCurrentTime(time) : () => (svg.setCurrentTime(time), svg.unpauseAnimations()));
    svg.pauseAnimations();
    svg.setCurrentTime(0);
  }
}

/**
 * The URLs of the element's image and background images that are still loading.
 * @param {Element} element @param {FreezeState} state
 */
function loadingImages(element, { probes }) {
  const image = /** @type {HTMLImageElement} */ (element);
  const own = element.localName === "img" && !image.complete ? [image.currentSrc || image.src] : [];
  const view = element.ownerDocument.defaultView ?? window;
  const backgrounds = [...view.getComputedStyle(element).backgroundImage.matchAll(/url\("(https?:[^"]+)"\)/g)].map((match) => match[1]);
  const isLoading = (/** @type {string} */ url) => {
    if (view.performance.getEntriesByName(url).length > 0) return false;
    // A background image fires no event, so an `Image` with the same URL stands in for it.
    if (!probes.has(url)) probes.set(url, Object.assign(new Image(), { src: url }));
    return !probes.get(url)?.complete;
  };
  return own.concat(backgrounds.filter(isLoading));
}

/**
 * Freezes a tree with its shadow trees and same-origin frames, and adds what is loading to `loading`.
 * @param {Document | ShadowRoot} root @param {FreezeState} state @param {string[]} loading
 */
function stopAll(root, state, loading) {
  for (const animation of root.getAnimations()) stopAnimation(animation, state);
  for (const element of root.querySelectorAll("*")) {
    const inner = element.shadowRoot ?? /** @type {HTMLIFrameElement} */ (element).contentDocument;
    if (inner) stopAll(inner, state, loading);
    if (!isInViewport(element)) continue;
    stopElement(element, state);
    loading.push(...loadingImages(element, state).map((url) => url.split("?")[0]));
  }
  // A font starts to load only when layout needs it (CSS Fonts 4, "Font loading guidelines"), so this comes after the
  // measuring above.
  if ("fonts" in root) root.fonts.forEach((font) => font.status === "loading" && loading.push(`the font ${font.family}`));
}

/**
 * Freezes or releases the page. Freezing may be repeated until nothing is loading. `density` is the device pixel ratio
 * with the visual viewport's scale and size, or null if that viewport is panned.
 * @param {boolean} isFrozen @returns {Readiness | null}
 */
export function setFrozen(isFrozen) {
  const home = /** @type {{__onelookStill?: FreezeState}} */ (/** @type {unknown} */ (window));
  const state = (home.__onelookStill ??= { undo: [], held: new Set(), probes: new Map() });
  if (!isFrozen) {
    delete home.__onelookStill;
    state.undo.forEach((undo) => undo());
    return null;
  }
  /** @type {string[]} */
  const loading = [];
  stopAll(document, state, loading);
  const view = visualViewport;
  return { loading, density: !view || view.offsetLeft || view.offsetTop ? null : [devicePixelRatio, view.scale, [view.width, view.height]] };
}
