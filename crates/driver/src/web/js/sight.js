// What a person can read of an element: whether it is painted, whether scrolling reaches it, and the gaps around it.
/* exported pageSight, sightOf, textSightFlags, gapFlags, isTransparent */

/**
 * Where scrolling can bring content into view: in the flow, and for what is positioned out of it.
 * @typedef {{left: number, top: number, right: number, bottom: number}} Edges
 * @typedef {{isTransparent: boolean, isUnseen: boolean, inRow: boolean, flow: Edges, absolute: Edges, fixed: Edges}} Sight
 */

/** @type {Edges} */
const NOWHERE = { left: 0, top: 0, right: -Infinity, bottom: -Infinity };
/** The least space between two words, in pixels. A highlight's padding is less. */
const WORD_GAP = 3.5;
/** The least opacity that an eye can make out. */
const FAINTEST = 0.02;

/** @param {Edges} a @param {Edges} b @returns {Edges} */
function common(a, b) {
  return {
    left: a.left > b.left ? a.left : b.left,
    top: a.top > b.top ? a.top : b.top,
    right: a.right < b.right ? a.right : b.right,
    bottom: a.bottom < b.bottom ? a.bottom : b.bottom,
  };
}

/** @param {Document} page @returns {Sight} */
function pageSight(page) {
  const view = page.defaultView;
  const root = page.documentElement;
  if (!view || !root) return { isTransparent: false, isUnseen: false, inRow: false, flow: NOWHERE, absolute: NOWHERE, fixed: NOWHERE };
  const styles = [native.style(window, root), native.style(window, page.body ?? root)];
  const fixed = { left: 0, top: 0, right: view.innerWidth, bottom: view.innerHeight };
  const isMirrored = styles[1].direction === "rtl" || styles[1].writingMode !== "horizontal-tb";
  // A dialog locks the page's scrolling for a while, so only the sideways lock is believed.
  const sideways = styles[styles[0].overflowX === "visible" ? 1 : 0];
  const isLocked = /hidden|clip/.test(sideways.overflowX) && !/hidden|clip/.test(sideways.overflowY);
  const flow = { left: isMirrored ? -Infinity : -view.scrollX, top: -view.scrollY, right: isLocked ? fixed.right : Infinity, bottom: Infinity };
  return { isTransparent: false, isUnseen: false, inRow: false, flow, absolute: flow, fixed };
}

/** Whether `clip` or `clip-path` leaves nothing, in the ways that text is kept for screen readers. @param {CSSStyleDeclaration} style */
function isCutAway(style, isPositioned = false) {
  const edges = isPositioned && /^rect\((\S+)px, (\S+)px, (\S+)px, (\S+)px/.exec(style.clip);
  if (edges && (+edges[2] - +edges[4] <= 1 || +edges[3] - +edges[1] <= 1)) return true;
  const path = style.clipPath;
  return path !== "none" && /^(inset\((([5-9]\d|100)%\)|[^)]*100%)|circle\(0(px|%)?[ )])/.test(path);
}

/** Where the content of a box that cuts it off can be seen. @param {Element} element @param {CSSStyleDeclaration} style @param {DOMRect} box @param {Edges} reach */
function insideOf(element, style, box, reach) {
  const part = common(box, reach);
  const cutsX = style.overflowX !== "visible";
  const cutsY = style.overflowY !== "visible";
  if ((cutsX && part.right - part.left <= 1) || (cutsY && part.bottom - part.top <= 1)) return NOWHERE;
  // Content can start at either end, so what scrolls may lie on both sides.
  const spareX = /auto|scroll/.test(style.overflowX) ? element.scrollWidth - element.clientWidth : 0;
  const spareY = /auto|scroll/.test(style.overflowY) ? element.scrollHeight - element.clientHeight : 0;
  const across = !cutsX ? reach : spareX > 0 ? { left: box.left - spareX, right: box.right + spareX } : part;
  const down = !cutsY ? reach : spareY > 0 ? { top: box.top - spareY, bottom: box.bottom + spareY } : part;
  return { left: across.left, right: across.right, top: down.top, bottom: down.bottom };
}

/** Whether it shows its back, as one side of a card that flips does. @param {Element} element @param {CSSStyleDeclaration} style */
function isTurnedAway(element, style) {
  let turn = new native.realm.DOMMatrix(style.transform);
  for (let at = drawnParent(element); at && native.style(window, at).transformStyle === "preserve-3d"; at = drawnParent(at)) {
    turn = new native.realm.DOMMatrix(native.style(window, at).transform).multiply(turn);
  }
  return turn.m33 < 0;
}

/** Whether nothing of it or its content is painted. @param {Element} element @param {CSSStyleDeclaration} style */
function isUnpainted(element, style) {
  if (+style.opacity < FAINTEST) return true;
  if (!native.firstChild(element)) return false;
  return /opacity\(0\)/.test(style.filter) || (style.backfaceVisibility === "hidden" && isTurnedAway(element, style));
}

/**
 * How an element and its content are seen, given how its parent's content is.
 * @param {Element} element @param {string} tag @param {CSSStyleDeclaration} style @param {string} display
 * @param {DOMRect | null} box @param {Sight} outer @returns {Sight}
 */
function sightOf(element, tag, style, display, box, outer) {
  if (!box) return outer;
  const position = style.position;
  const isOnTop = position !== "static" && position !== "relative" && native.matches(element, TOP_LAYER);
  const isClear = (outer.isTransparent && !isOnTop) || isUnpainted(element, style);
  const isPositioned = position === "absolute" || position === "fixed";
  let reach = position === "fixed" || isOnTop ? outer.fixed : isPositioned ? outer.absolute : outer.flow;
  // A transformed ancestor holds what is fixed, which then scrolls with it.
  if (position === "fixed" && /** @type {HTMLElement} */ (element).offsetParent?.localName?.match(/^(?!body|html)/)) reach = outer.flow;
  const isCut = isCutAway(style, isPositioned);
  const part = common(box, isCut ? NOWHERE : reach);
  const isOut = part.right - part.left < (box.width < 2 ? box.width / 2 : 1) || part.bottom - part.top < (box.height < 2 ? box.height / 2 : 1);
  const cuts = display !== "inline" && tag !== "html" && tag !== "body" && native.firstChild(element) && style.overflow !== "visible";
  const flow = isCut ? NOWHERE : cuts ? insideOf(element, style, box, reach) : reach;
  return {
    isTransparent: isClear,
    isUnseen: isClear || isOut || flow === NOWHERE || !box.width || !box.height,
    inRow: (display === "flex" || display === "inline-flex") && style.flexDirection[0] === "r",
    flow,
    absolute: isCut || position !== "static" || (cuts && style.transform !== "none") ? flow : outer.absolute,
    fixed: isCut ? NOWHERE : outer.fixed,
  };
}

const TOP_LAYER = CSS.supports("selector(:popover-open)") ? ":modal, :popover-open" : "dialog[open]";

/** Whether it or an element around it is fully transparent now. @param {Element} element */
function isTransparent(element) {
  for (let at = /** @type {Element | null} */ (element); at; at = native.matches(at, TOP_LAYER) ? null : drawnParent(at)) {
    if (native.style(window, at).opacity === "0") return true;
  }
  return false;
}

/** @param {Element} element */
function hasOwnWords(element) {
  for (let child = native.firstChild(element); child; child = native.nextSibling(child)) {
    if (native.nodeType(child) === 3 && /\S/.test(child.data)) return true;
  }
  return false;
}

/** @param {Element} element @param {CSSStyleDeclaration} style @param {boolean} isHtml */
function textSightFlags(element, style, isHtml) {
  if (!hasOwnWords(element)) return 0;
  if (!isHtml) return style.fill === "none" && style.stroke === "none" && native.matches(element, "text, tspan") ? FLAG.blankText : 0;
  if (style.fontSize === "0px" || parseFloat(style.textIndent) < -500) return FLAG.blankText;
  if (!/^rgba\(.*, 0\)$|\/ 0\)$/.test(style.webkitTextFillColor)) return 0;
  // Clear letters can still be drawn by a gradient, a shadow or an outline.
  for (let at = /** @type {Element | null} */ (element); at; at = drawnParent(at)) {
    if (/text/.test(native.style(window, at).backgroundClip)) return 0;
  }
  return style.textShadow === "none" && !parseFloat(style.webkitTextStrokeWidth) ? FLAG.blankText : 0;
}

/** @param {Element} element @param {CSSStyleDeclaration} style @param {string} display @param {DOMRect} box */
function gapFlags(element, style, display, box) {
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
