// Decides whether a person could see an element: it must be painted, and lie where scrolling can bring it into view.
// Also measures the gaps that separate inline elements into words.

import { flatParent } from "./dom.js";
import { FLAG } from "./flags.js";
import { intersection } from "./geometry.js";
import { native } from "./natives.js";
import { MIN_OPACITY, WORD_GAP } from "./thresholds.js";

/** @import { Edges } from "./geometry.js" */

/**
 * What an element passes down to its content. `flow`, `absolute` and `fixed` are the areas that scrolling can bring
 * into view, for descendants with each kind of `position`. `inRow` means that its children form a flex row.
 * @typedef {{isTransparent: boolean, isUnseen: boolean, inRow: boolean, flow: Edges, absolute: Edges, fixed: Edges}} Visibility
 */

/** An empty area, for content that no scrolling reveals. @type {Edges} */
const NOWHERE = { left: 0, top: 0, right: -Infinity, bottom: -Infinity };
/**
 * Matches elements in the top layer, which escape their ancestors' clipping and opacity (CSS Positioned Layout 4, "Top
 * Layer"). A browser without popovers would throw on the first selector.
 */
export const TOP_LAYER = CSS.supports("selector(:popover-open)") ? ":modal, :popover-open" : "dialog[open]";

/**
 * The areas that the viewport can reach. Nothing above the page, or before its starting side, can be scrolled to (CSS
 * Overflow 3, "Scrollable Overflow"): text at `left: -9999px` is not visible in a left-to-right page.
 * @param {Document} page @returns {Visibility}
 */
export function pageVisibility(page) {
  const view = page.defaultView;
  const root = page.documentElement;
  if (!view || !root) return { isTransparent: false, isUnseen: false, inRow: false, flow: NOWHERE, absolute: NOWHERE, fixed: NOWHERE };
  const styles = [native.style(window, root), native.style(window, page.body ?? root)];
  const fixed = { left: 0, top: 0, right: view.innerWidth, bottom: view.innerHeight };
  const isMirrored = styles[1].direction === "rtl" || styles[1].writingMode !== "horizontal-tb";
  // The viewport takes the body's overflow if the root's is `visible` (CSS Overflow 3, "Overflow Viewport
  // Propagation"). A dialog often locks all scrolling while it is open, so only a lock of the horizontal axis alone
  // counts.
  const sideways = styles[styles[0].overflowX === "visible" ? 1 : 0];
  const isLocked = /hidden|clip/.test(sideways.overflowX) && !/hidden|clip/.test(sideways.overflowY);
  const flow = { left: isMirrored ? -Infinity : -view.scrollX, top: -view.scrollY, right: isLocked ? fixed.right : Infinity, bottom: Infinity };
  return { isTransparent: false, isUnseen: false, inRow: false, flow, absolute: flow, fixed };
}

/**
 * Whether `clip` or `clip-path` leaves nothing, as in the usual styles for screen-reader-only text: `clip: rect(0, 0,
 * 0, 0)` or `clip-path: inset(50%)`. `clip` applies only to absolutely positioned elements (CSS Masking 1, "The clip
 * property").
 * @param {CSSStyleDeclaration} style
 */
function isClippedAway(style, isPositioned = false) {
  const edges = isPositioned && /^rect\((\S+)px, (\S+)px, (\S+)px, (\S+)px/.exec(style.clip);
  if (edges && (+edges[2] - +edges[4] <= 1 || +edges[3] - +edges[1] <= 1)) return true;
  const path = style.clipPath;
  return path !== "none" && /^(inset\((([5-9]\d|100)%\)|[^)]*100%)|circle\(0(px|%)?[ )])/.test(path);
}

/**
 * The area in which the content of a box with `overflow` can be seen, after scrolling that box.
 * @param {Element} element @param {CSSStyleDeclaration} style @param {DOMRect} box @param {Edges} reach
 */
function contentReach(element, style, box, reach) {
  const part = intersection(box, reach);
  const clipsX = style.overflowX !== "visible";
  const clipsY = style.overflowY !== "visible";
  if ((clipsX && part.right - part.left <= 1) || (clipsY && part.bottom - part.top <= 1)) return NOWHERE;
  // The box may be scrolled to any position, so its overflow may lie on either side.
  const overflowWidth = /auto|scroll/.test(style.overflowX) ? element.scrollWidth - element.clientWidth : 0;
  const overflowHeight = /auto|scroll/.test(style.overflowY) ? element.scrollHeight - element.clientHeight : 0;
  const across = !clipsX ? reach : overflowWidth > 0 ? { left: box.left - overflowWidth, right: box.right + overflowWidth } : part;
  const down = !clipsY ? reach : overflowHeight > 0 ? { top: box.top - overflowHeight, bottom: box.bottom + overflowHeight } : part;
  return { left: across.left, right: across.right, top: down.top, bottom: down.bottom };
}

/**
 * Whether it shows its back, as the hidden side of a flip card does: m33 of its accumulated transform is negative (CSS
 * Transforms 2, "Backface Visibility").
 * @param {Element} element @param {CSSStyleDeclaration} style
 */
function isFacingAway(element, style) {
  let matrix = new native.realm.DOMMatrix(style.transform);
  for (let at = flatParent(element); at && native.style(window, at).transformStyle === "preserve-3d"; at = flatParent(at)) {
    matrix = new native.realm.DOMMatrix(native.style(window, at).transform).multiply(matrix);
  }
  return matrix.m33 < 0;
}

/**
 * Whether opacity, a filter or `backface-visibility` hides it and all its content.
 * @param {Element} element @param {CSSStyleDeclaration} style
 */
function isUnpainted(element, style) {
  if (+style.opacity < MIN_OPACITY) return true;
  if (!native.firstChild(element)) return false;
  return /opacity\(0\)/.test(style.filter) || (style.backfaceVisibility === "hidden" && isFacingAway(element, style));
}

/**
 * The visibility of an element and its content, from that of its parent's content. It is unseen if it is transparent,
 * has no size, or has less than a pixel within reach.
 * @param {Element} element @param {string} tag @param {CSSStyleDeclaration} style @param {string} display
 * @param {DOMRect | null} box @param {Visibility} outer @returns {Visibility}
 */
export function visibilityOf(element, tag, style, display, box, outer) {
  if (!box) return outer;
  const position = style.position;
  const isInTopLayer = position !== "static" && position !== "relative" && native.matches(element, TOP_LAYER);
  const isInvisible = (outer.isTransparent && !isInTopLayer) || isUnpainted(element, style);
  const isPositioned = position === "absolute" || position === "fixed";
  let reach = position === "fixed" || isInTopLayer ? outer.fixed : isPositioned ? outer.absolute : outer.flow;
  // A transformed ancestor is the containing block of a fixed element, which then scrolls with it (CSS Transforms 1,
  // "The Transform Rendering Model"). Such an ancestor shows as its `offsetParent`.
  if (position === "fixed" && /** @type {HTMLElement} */ (element).offsetParent?.localName?.match(/^(?!body|html)/)) reach = outer.flow;
  const isClipped = isClippedAway(style, isPositioned);
  const part = intersection(box, isClipped ? NOWHERE : reach);
  const isOutOfReach = part.right - part.left < (box.width < 2 ? box.width / 2 : 1) || part.bottom - part.top < (box.height < 2 ? box.height / 2 : 1);
  const clips = display !== "inline" && tag !== "html" && tag !== "body" && native.firstChild(element) && style.overflow !== "visible";
  const flow = isClipped ? NOWHERE : clips ? contentReach(element, style, box, reach) : reach;
  return {
    isTransparent: isInvisible,
    isUnseen: isInvisible || isOutOfReach || flow === NOWHERE || !box.width || !box.height,
    inRow: (display === "flex" || display === "inline-flex") && style.flexDirection[0] === "r",
    flow,
    absolute: isClipped || position !== "static" || (clips && style.transform !== "none") ? flow : outer.absolute,
    fixed: isClipped ? NOWHERE : outer.fixed,
  };
}

/** Whether it or an ancestor has an opacity of exactly 0 now. @param {Element} element */
export function isTransparent(element) {
  for (let at = /** @type {Element | null} */ (element); at; at = native.matches(at, TOP_LAYER) ? null : flatParent(at)) {
    if (native.style(window, at).opacity === "0") return true;
  }
  return false;
}

/** @param {Element} element */
export function hasOwnText(element) {
  for (let child = native.firstChild(element); child; child = native.nextSibling(child)) {
    if (native.nodeType(child) === 3 && /\S/.test(child.data)) return true;
  }
  return false;
}

/**
 * Flags text that is not drawn although its element is: a font size of 0, a transparent colour, or a `text-indent`
 * below -500 px, as used to replace text with an image.
 * @param {Element} element @param {CSSStyleDeclaration} style @param {boolean} isHtml
 */
export function textVisibilityFlags(element, style, isHtml) {
  if (!hasOwnText(element)) return 0;
  if (!isHtml) return style.fill === "none" && style.stroke === "none" && native.matches(element, "text, tspan") ? FLAG.blankText : 0;
  if (style.fontSize === "0px" || parseFloat(style.textIndent) < -500) return FLAG.blankText;
  if (!/^rgba\(.*, 0\)$|\/ 0\)$/.test(style.webkitTextFillColor)) return 0;
  // Transparent letters can still be drawn by `background-clip: text`, a shadow or a stroke.
  for (let at = /** @type {Element | null} */ (element); at; at = flatParent(at)) {
    if (/text/.test(native.style(window, at).backgroundClip)) return 0;
  }
  return style.textShadow === "none" && !parseFloat(style.webkitTextStrokeWidth) ? FLAG.blankText : 0;
}

/**
 * Flags an inline element whose margin or padding separates it from its neighbours: `<b>5</b>items` reads as "5 items"
 * if the `<b>` has a right margin of 4 px.
 * @param {Element} element @param {CSSStyleDeclaration} style @param {string} display @param {DOMRect} box
 */
export function gapFlags(element, style, display, box) {
  let before = parseFloat(style.marginLeft);
  let after = parseFloat(style.marginRight);
  if (display === "inline") {
    before += parseFloat(style.paddingLeft);
    after += parseFloat(style.paddingRight);
  } else {
    const range = native.ownerDocument(element).createRange();
    range.selectNodeContents(element);
    const content = range.getBoundingClientRect();
    before += content.width ? content.left - box.left : box.width;
    after += content.width ? box.right - content.right : 0;
  }
  return (before >= WORD_GAP ? FLAG.gapBefore : 0) | (after >= WORD_GAP ? FLAG.gapAfter : 0);
}
