// Encodes the page as one string. The format is described where `onelook-source` reads it.
/* exported capture, table */

const FLAG = {
  rendered: 1,
  concealed: 1 << 1,
  checked: 1 << 2,
  selected: 1 << 3,
  focused: 1 << 4,
  indeterminate: 1 << 5,
  block: 1 << 6,
  cell: 1 << 7,
  inlineBlock: 1 << 8,
  contents: 1 << 9,
  keepsSpaces: 1 << 10,
  keepsLines: 1 << 11,
  uppercase: 1 << 12,
  lowercase: 1 << 13,
  capitalize: 1 << 14,
  foreign: 1 << 15,
  skipsContent: 1 << 16,
  invalid: 1 << 17,
  unseen: 1 << 19,
  blankText: 1 << 20,
  gapBefore: 1 << 21,
  gapAfter: 1 << 22,
  inARow: 1 << 23,
  veil: 1 << 24,
  toggle: 1 << 25,
};

/**
 * The elements of the last capture, by the index that the snapshot has for each.
 * `stillSince` is when each was first seen with the box that it has now.
 * @typedef {{elements: Element[], boxes: string[], stillSince: number[]}} Table
 */
/** @type {Table} */
let table = { elements: [], boxes: [], stillSince: [] };

/** @param {string} text */
const encoded = (text) => text.length + "," + text;

/** @param {DOMRect} box @param {number} left @param {number} top */
const encodedBox = (box, left, top, scale = 1) =>
  box.x * scale + left + "," + (box.y * scale + top) + "," + box.width * scale + "," + box.height * scale + ",";

/** @param {string} display */
function displayFlags(display) {
  switch (display) {
    case "inline":
    case "ruby":
    case "ruby-text":
    case "table-row-group":
    case "table-header-group":
    case "table-footer-group":
      return 0;
    case "contents":
      return FLAG.contents;
    case "table-cell":
      return FLAG.cell;
    case "inline-block":
    case "inline-flex":
    case "inline-grid":
    case "inline-table":
    case "math":
      return FLAG.inlineBlock;
    default:
      return FLAG.block;
  }
}

/** @param {CSSStyleDeclaration} style */
function textFlags(style) {
  const space = style.whiteSpace;
  const transform = style.textTransform;
  let flags = 0;
  if (space === "pre-line") flags = FLAG.keepsLines;
  else if (space !== "normal" && space !== "nowrap") flags = FLAG.keepsSpaces | FLAG.keepsLines;
  if (transform === "uppercase") flags |= FLAG.uppercase;
  else if (transform === "lowercase") flags |= FLAG.lowercase;
  else if (transform === "capitalize") flags |= FLAG.capitalize;
  return flags;
}

/** @param {HTMLInputElement & HTMLOptionElement} control @param {string} tag */
function controlFlags(control, tag) {
  if (tag === "option") return control.selected ? FLAG.selected : 0;
  const invalid = control.willValidate && !control.validity.valid ? FLAG.invalid : 0;
  const checked = control.checked && (control.type === "checkbox" || control.type === "radio");
  return invalid | (checked ? FLAG.checked : 0) | (control.indeterminate ? FLAG.indeterminate : 0);
}

/**
 * A custom element can tell its role and state to the browser alone. A box or a switch then shows by its property.
 * @param {Element & {checked?: unknown, indeterminate?: unknown, constructor: {formAssociated?: unknown}}} element
 */
function toggleFlags(element) {
  try {
    if (element.constructor.formAssociated !== true || typeof element.checked !== "boolean") return 0;
    if (native.matches(element, "[role], :has(input, [role])") || native.shadowRoot(element)?.querySelector("input, [role]")) return 0;
    return FLAG.toggle | (element.checked ? FLAG.checked : 0) | (element.indeterminate === true ? FLAG.indeterminate : 0);
  } catch {
    // The getters are the page's own code.
    return 0;
  }
}

/** Generated content is slow to read, so it is read only where it can be part of a name. @param {string} tag */
function givesName(tag) {
  const heading = tag.length === 2 && tag[0] === "h" && tag !== "hr";
  return heading || tag === "a" || tag === "button" || tag === "label" || tag === "summary" || tag === "legend";
}

/** Where a frame's content starts in its parent's viewport, and how large it is drawn. @param {Element} frame */
function frameOrigin(frame) {
  const box = native.box(frame);
  const style = native.style(window, frame);
  const pixels = (/** @type {string} */ length) => +length.slice(0, -2) || 0;
  const width = /** @type {HTMLElement} */ (frame).offsetWidth;
  const scale = !width || (box.width - width) ** 2 < 1 ? 1 : box.width / width;
  return {
    x: box.x + scale * (frame.clientLeft + pixels(style.paddingLeft)),
    y: box.y + scale * (frame.clientTop + pixels(style.paddingTop)),
    scale,
  };
}

/** @param {Element} element @param {string} tag @param {CSSStyleDeclaration} style @param {DOMRect} box */
function isVeil(element, tag, style, box) {
  if (tag === "dialog") return native.matches(element, TOP_LAYER);
  const isWhole = box.height > 200 && box.height >= innerHeight - 20 && box.width >= innerWidth - 20;
  return isWhole && style.position === "fixed" && style.pointerEvents !== "none";
}

/** @param {Document} page */
function focusedIn(page) {
  let focused = page.activeElement;
  while (focused && native.shadowRoot(focused)?.activeElement) focused = native.shadowRoot(focused).activeElement;
  return focused === page.body ? null : focused;
}

/**
 * Gives the encoded tree, and the index and origin of each frame that belongs to another origin.
 * @returns {{tree: string, frames: Frame[], pages: Document[]}}
 */
function capture() {
  const previous = table;
  const time = native.now(performance);
  /** @type {Table} */
  const next = { elements: [], boxes: [], stillSince: [] };
  let tree = encoded(location.href) + encoded(native.title(document)) + innerWidth + "," + innerHeight + ",";
  /** @type {Frame[]} */
  const frames = [];
  const pages = [document];

  /**
   * @typedef {{left: number, top: number, scale: number, focused: Element | null}} Place
   * @param {Node} parent @param {Place} place @param {Sight | null} sight None inside what is not displayed.
   * @param {boolean} naming
   */
  function addChildren(parent, place, sight, naming) {
    for (let child = native.firstChild(parent); child; child = native.nextSibling(child)) {
      const type = native.nodeType(child);
      if (type === 1) addElement(child, place, sight, naming);
      else if (type === 3 || type === 4) tree += "t" + encoded(child.data);
      else if (type === 8) tree += "c" + encoded(child.data);
    }
  }

  /** @param {any} element @param {Place} place @param {Sight | null} outer @param {boolean} naming */
  function addElement(element, place, outer, naming) {
    const index = next.elements.length;
    const tag = native.localName(element);
    const isHtml = native.namespace(element) === "http://www.w3.org/1999/xhtml";
    const isControl = isHtml && (tag === "input" || tag === "select" || tag === "textarea" || tag === "option");
    let flags = (isHtml ? 0 : FLAG.foreign) | (element === place.focused ? FLAG.focused : 0);
    let box = "";
    let sight = null;
    const style = outer ? native.style(window, element) : null;
    const display = style ? style.display : "none";
    if (outer && display !== "none") {
      flags |= displayFlags(display) | (style.visibility === "visible" ? 0 : FLAG.concealed);
      if (native.firstChild(element) || tag === "slot" || native.shadowRoot(element)) flags |= textFlags(style);
      const rect = (native.isRendered ? native.isRendered(element) : native.boxes(element).length > 0) ? native.box(element) : null;
      sight = sightOf(element, tag, style, display, rect, outer);
      flags |= sight.isUnseen ? FLAG.unseen : textSightFlags(element, style, isHtml);
      if (rect) {
        flags |= FLAG.rendered | (outer.inRow ? FLAG.inARow : 0) | (isVeil(element, tag, style, rect) ? FLAG.veil : 0);
        if (isHtml && (display === "inline" || flags & FLAG.inlineBlock) && !isControl) flags |= gapFlags(element, style, display, rect);
        box = encodedBox(rect, place.left, place.top, place.scale);
      }
    }
    if (isControl) flags |= controlFlags(element, tag);
    else if (isHtml && /-/.test(tag)) flags |= toggleFlags(element);
    const names = native.attributeNames(element);
    let attributes = names.length + ",";
    for (let i = 0; i < names.length; i++) {
      const value = native.attribute(element, names[i]) ?? "";
      attributes += encoded(names[i]) + encoded(value);
      if (names[i] === "role") naming ||= value === "button" || value === "link" || value === "tab" || value === "menuitem";
      else if (names[i] === "hidden" && value === "until-found") flags |= FLAG.skipsContent;
    }
    next.elements[index] = element;
    next.boxes[index] = box;
    const unmoved = previous.elements[index] === element && previous.boxes[index] === box;
    next.stillSince[index] = unmoved ? previous.stillSince[index] : time;
    tree += "<" + encoded(tag) + flags + "," + box + attributes;
    if (isControl) tree += "v" + encoded(element.value);
    naming ||= givesName(tag);
    if (naming && box) addGenerated(element);
    const shadow = native.shadowRoot(element);
    if (shadow) {
      tree += "s";
      addChildren(shadow, place, sight, naming);
      tree += ">";
    } else if (isHtml && (tag === "iframe" || tag === "frame")) {
      addFrame(element, index, place, box !== "");
    }
    if (tag !== "script" && tag !== "style") addChildren(element, place, sight, naming);
    tree += ">";
  }

  /** @param {Element} element */
  function addGenerated(element) {
    const before = native.style(window, element, "::before").content;
    const after = native.style(window, element, "::after").content;
    if (before !== "none") tree += "b" + encoded(before);
    if (after !== "none") tree += "a" + encoded(after);
  }

  /** @param {HTMLIFrameElement} frame @param {number} index @param {Place} place @param {boolean} rendered */
  function addFrame(frame, index, place, rendered) {
    const origin = frameOrigin(frame);
    const left = place.left + origin.x * place.scale;
    const top = place.top + origin.y * place.scale;
    const content = frame.contentDocument;
    if (content) {
      tree += "d";
      const focused = place.focused === frame ? focusedIn(content) : null;
      addChildren(content, { left, top, scale: place.scale * origin.scale, focused }, rendered ? pageSight(content) : null, false);
      pages[pages.length] = content;
      tree += ">";
    } else if (rendered && frame.clientWidth > 1 && frame.clientHeight > 1) {
      frames[frames.length] = { index, x: left, y: top };
    }
  }

  addChildren(document, { left: 0, top: 0, scale: 1, focused: focusedIn(document) }, pageSight(document), false);
  table = next;
  return { tree: native.wellFormed(tree), frames, pages };
}
