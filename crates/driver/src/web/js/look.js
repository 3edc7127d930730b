// Reads how an element looks, where its markup may not say what it is: whether it is drawn as a box, floats over the
// page, invites a click, is set off as a title, or shows a picture or an error. `onelook-source` builds its model of the
// screen from these flags.

import { contains, deepElementAt, flatParent } from "./dom.js";
import { FLAG } from "./flags.js";
import { native } from "./natives.js";
import { MAX_PICTURE_SIDE, MAX_WIDGET_PADDING, MIN_BOLD_WEIGHT, MIN_LARGE_TEXT, MIN_OPAQUE_ALPHA, VIEWPORT_SLACK } from "./thresholds.js";
import { hasOwnText, TOP_LAYER } from "./visibility.js";

/**
 * What an element passes down to its content. `isFloating` means that it is positioned over the page, and that nothing
 * opaque has been drawn in it yet. `flags` are its own.
 * @typedef {{background: string, hasPointer: boolean, isFloating: boolean, fontSize: number, flags: number}} Look
 */

/** @param {Document} page @returns {Look} */
export function pageLook(page) {
  const root = page.body ?? page.documentElement;
  const fontSize = root ? parseFloat(native.style(window, root).fontSize) : Infinity;
  return { background: "rgb(255, 255, 255)", hasPointer: false, isFloating: false, fontSize, flags: 0 };
}

/** The alpha of a computed colour, such as `rgba(0, 0, 0, 0.5)` or `oklch(0 0 0 / 0.5)`. @param {string} colour */
function alphaOf(colour) {
  const alpha = /^rgba\(.*, ([\d.]+)\)$|\/ ([\d.]+)\)$/.exec(colour);
  return alpha ? +(alpha[1] ?? alpha[2]) : 1;
}

/** @param {DOMRect} box */
export function fillsViewport(box) {
  return box.height >= innerHeight - VIEWPORT_SLACK && box.width >= innerWidth - VIEWPORT_SLACK;
}

/**
 * Whether nothing lies over its middle, or else over a point near its top, since its own menu may cover the middle.
 * @param {Element} element @param {DOMRect} box
 */
function isOnTop(element, box) {
  const page = native.ownerDocument(element);
  const top = box.top > 0 ? box.top : 0;
  const bottom = box.bottom < innerHeight ? box.bottom : innerHeight;
  const isHitAt = (/** @type {number} */ share) => contains(element, deepElementAt(page, { x: box.left + box.width / 2, y: top + (bottom - top) * share }));
  return bottom > top && (isHitAt(0.5) || isHitAt(0.08));
}

/** @param {Element} element @param {CSSStyleDeclaration} style */
function drawsPicture(element, style) {
  if (style.backgroundImage !== "none" || (style.maskImage ?? "none") !== "none") return true;
  return native.style(window, element, "::before").content !== "none" || native.style(window, element, "::after").content !== "none";
}

/** @param {CSSStyleDeclaration} style */
function hasRedBorder(style) {
  const colour = style.borderBottomStyle !== "none" && /^rgba?\((\d+), (\d+), (\d+)/.exec(style.borderBottomColor);
  // A red, pale or strong, has more of itself than of the others, and about as much green as blue. Orange has more green.
  return !!colour && alphaOf(style.borderBottomColor) > 0.3 && +colour[1] > 100 && +colour[1] - +colour[2] > 30 && (+colour[2] - +colour[3]) ** 2 < 30 ** 2;
}

/**
 * Whether a field shows that its value is wrong. One that is only empty does not, until it has been edited or submitted.
 * A field with no border of its own has that of the box that its widget draws.
 * @param {HTMLInputElement} field @param {CSSStyleDeclaration} style @param {DOMRect} box
 */
function isMarkedInvalid(field, style, box) {
  if (field.willValidate && !field.validity.valid) {
    if (!field.validity.valueMissing || (CSS.supports("selector(:user-invalid)") && native.matches(field, ":user-invalid"))) return true;
  }
  let drawn = style;
  for (let at = flatParent(field); at && drawn.borderBottomStyle === "none" && native.box(at).height <= box.height + MAX_WIDGET_PADDING; at = flatParent(at)) {
    drawn = native.style(window, at);
  }
  return hasRedBorder(drawn);
}

/**
 * The look of a visible element, from that of its parent. Styles are slow to read, so each is read only where it can
 * matter: no box is sought on inline text or on a table's inner parts.
 * @param {Element} element @param {string} tag @param {CSSStyleDeclaration} style @param {string} display
 * @param {DOMRect} box @param {Look} outer @returns {Look}
 */
export function lookOf(element, tag, style, display, box, outer) {
  const isField = tag === "input" || tag === "select" || tag === "textarea";
  const isPartOfTable = /^table-/.test(display);
  const hasText = hasOwnText(element);
  const hasPointer = style.cursor === "pointer";
  let { background, isFloating } = outer;
  let flags = hasPointer && !outer.hasPointer ? FLAG.pointer : 0;
  if (hasText && (+style.fontWeight >= MIN_BOLD_WEIGHT || parseFloat(style.fontSize) >= MIN_LARGE_TEXT * outer.fontSize)) flags |= FLAG.prominent;
  if (!isPartOfTable && (display !== "inline" || tag === "a")) {
    const own = style.backgroundColor;
    const alpha = alphaOf(own);
    const hasBorder = style.borderLeftStyle !== "none" && style.borderLeftWidth !== "0px" && style.borderTopStyle !== "none" && alphaOf(style.borderTopColor) > 0;
    // A plain link may get a background while the mouse is on it.
    const isFilled = alpha > 0 && own !== background && !(display === "inline" && native.matches(element, ":hover"));
    if (isFilled || hasBorder || style.boxShadow !== "none" || (hasText && style.backgroundImage !== "none")) flags |= FLAG.boxed;
    const position = style.position;
    isFloating ||= position === "fixed" || (position === "absolute" && (style.zIndex !== "auto" || native.matches(element, TOP_LAYER)));
    if (alpha >= MIN_OPAQUE_ALPHA) {
      if (isFloating && !isField && !fillsViewport(box) && isOnTop(element, box)) flags |= FLAG.raised;
      background = own;
      isFloating = false;
    }
  }
  const isSmall = box.width <= MAX_PICTURE_SIDE && box.height <= MAX_PICTURE_SIDE;
  if (isField) flags |= isMarkedInvalid(/** @type {HTMLInputElement} */ (element), style, box) ? FLAG.markedInvalid : 0;
  else if (isSmall && !isPartOfTable && !native.firstElement(element) && !hasText && drawsPicture(element, style)) flags |= FLAG.picture;
  return { background, hasPointer, isFloating, fontSize: outer.fontSize, flags };
}
