// Encodes the page as one string. `onelook-source` describes the format in `parse/web.rs`.

import { focusedIn, frameOrigin } from "./dom.js";
import { FLAG } from "./flags.js";
import { encodeBox } from "./geometry.js";
import { fillsViewport, lookOf, pageLook } from "./look.js";
import { native } from "./natives.js";
import { setTable, table } from "./table.js";
import { gapFlags, pageVisibility, textVisibilityFlags, TOP_LAYER, visibilityOf } from "./visibility.js";

/** @import { Look } from "./look.js" */
/** @import { CrossOriginFrame } from "./protocol.js" */
/** @import { ElementTable } from "./table.js" */
/** @import { Visibility } from "./visibility.js" */

/** Prefixes text with its length, so that it needs no escaping. @param {string} text */
const encodeText = (text) => text.length + "," + text;

/** How a computed `display` separates the element's text from its neighbours'. @param {string} display */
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

/** How CSS changes the element's white space and letter case. @param {CSSStyleDeclaration} style */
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

/**
 * The live state of a form control, which its attributes do not show.
 * @param {HTMLInputElement & HTMLOptionElement} control @param {string} tag
 */
function controlFlags(control, tag) {
  if (tag === "option") return control.selected ? FLAG.selected : 0;
  const invalid = control.willValidate && !control.validity.valid ? FLAG.invalid : 0;
  const checked = control.checked && (control.type === "checkbox" || control.type === "radio");
  return invalid | (checked ? FLAG.checked : 0) | (control.indeterminate ? FLAG.indeterminate : 0);
}

/**
 * Recognizes a custom checkbox, radio button or switch. Such an element can set its role and state through
 * `ElementInternals`, which scripts cannot read (HTML, "Custom elements"). So a form-associated element with a boolean
 * `checked`, and with no role or input of its own, counts as one.
 * @param {Element & {checked?: unknown, indeterminate?: unknown, constructor: {formAssociated?: unknown}}} element
 */
function toggleFlags(element) {
  try {
    if (element.constructor.formAssociated !== true || typeof element.checked !== "boolean") return 0;
    if (native.matches(element, "[role], :has(input, [role])") || native.shadowRoot(element)?.querySelector("input, [role]")) return 0;
    return FLAG.toggle | (element.checked ? FLAG.checked : 0) | (element.indeterminate === true ? FLAG.indeterminate : 0);
  } catch {
    // The getters are the page's own code, and may throw.
    return 0;
  }
}

/**
 * Whether the element is named by its content. `::before` and `::after` are part of such a name (Accessible Name and
 * Description Computation, "Name From Generated Content"). They are slow to read, so they are captured only here.
 * @param {string} tag
 */
function isNamedByContent(tag) {
  const heading = tag.length === 2 && tag[0] === "h" && tag !== "hr";
  return heading || tag === "a" || tag === "button" || tag === "label" || tag === "summary" || tag === "legend";
}

/**
 * Whether it blocks the page behind it: a modal `<dialog>`, or a fixed element that takes pointer events and fills the
 * viewport.
 * @param {Element} element @param {string} tag @param {CSSStyleDeclaration} style @param {DOMRect} box
 */
function isModalLayer(element, tag, style, box) {
  if (tag === "dialog") return native.matches(element, TOP_LAYER);
  return fillsViewport(box) && style.position === "fixed" && style.pointerEvents !== "none";
}

/**
 * Encodes the document, with its open shadow trees and same-origin frames, and replaces the element table. Also returns
 * each cross-origin frame, which Rust captures separately, and every document that it visited.
 * @returns {{tree: string, frames: CrossOriginFrame[], pages: Document[]}}
 */
export function capture() {
  const previous = table;
  const time = native.now(performance);
  /** @type {ElementTable} */
  const next = { elements: [], boxes: [], stillSince: [] };
  let tree = encodeText(location.href) + encodeText(native.title(document)) + innerWidth + "," + innerHeight + ",";
  /** @type {CrossOriginFrame[]} */
  const frames = [];
  const pages = [document];

  /**
   * @typedef {{left: number, top: number, scale: number, focused: Element | null}} FrameContext
   * @param {Node} parent @param {FrameContext} context
   * @param {Visibility | null} visibility Null inside an element with `display: none`.
   * @param {Look} look
   * @param {boolean} isInName Whether an ancestor is named by its content.
   */
  function addChildren(parent, context, visibility, look, isInName) {
    for (let child = native.firstChild(parent); child; child = native.nextSibling(child)) {
      const type = native.nodeType(child);
      if (type === 1) addElement(child, context, visibility, look, isInName);
      else if (type === 3 || type === 4) tree += "t" + encodeText(child.data);
      else if (type === 8) tree += "c" + encodeText(child.data);
    }
  }

  /**
   * @param {any} element @param {FrameContext} context @param {Visibility | null} outer @param {Look} look
   * @param {boolean} isInName
   */
  function addElement(element, context, outer, look, isInName) {
    const index = next.elements.length;
    const tag = native.localName(element);
    const isHtml = native.namespace(element) === "http://www.w3.org/1999/xhtml";
    const isControl = isHtml && (tag === "input" || tag === "select" || tag === "textarea" || tag === "option");
    let flags = (isHtml ? 0 : FLAG.foreign) | (element === context.focused ? FLAG.focused : 0);
    let box = "";
    let visibility = null;
    const style = outer ? native.style(window, element) : null;
    const display = style ? style.display : "none";
    if (outer && display !== "none") {
      flags |= displayFlags(display) | (style.visibility === "visible" ? 0 : FLAG.concealed);
      if (native.firstChild(element) || tag === "slot" || native.shadowRoot(element)) flags |= textFlags(style);
      const rect = (native.isRendered ? native.isRendered(element) : native.boxes(element).length > 0) ? native.box(element) : null;
      visibility = visibilityOf(element, tag, style, display, rect, outer);
      flags |= visibility.isUnseen ? FLAG.unseen : textVisibilityFlags(element, style, isHtml);
      if (rect) {
        flags |= FLAG.rendered | (outer.inRow ? FLAG.inARow : 0) | (isModalLayer(element, tag, style, rect) ? FLAG.modal : 0);
        if (isHtml && (display === "inline" || flags & FLAG.inlineBlock) && !isControl) flags |= gapFlags(element, style, display, rect);
        if (isHtml && !(flags & FLAG.concealed)) {
          look = lookOf(element, tag, style, display, rect, look);
          flags |= look.flags;
        }
        box = encodeBox(rect, context.left, context.top, context.scale);
      }
    }
    if (isControl) flags |= controlFlags(element, tag);
    else if (isHtml && /-/.test(tag)) flags |= toggleFlags(element);
    const names = native.attributeNames(element);
    let attributes = names.length + ",";
    for (let i = 0; i < names.length; i++) {
      const value = native.attribute(element, names[i]) ?? "";
      attributes += encodeText(names[i]) + encodeText(value);
      if (names[i] === "role") isInName ||= value === "button" || value === "link" || value === "tab" || value === "menuitem";
      else if (names[i] === "hidden" && value === "until-found") flags |= FLAG.skipsContent;
    }
    next.elements[index] = element;
    next.boxes[index] = box;
    const unmoved = previous.elements[index] === element && previous.boxes[index] === box;
    next.stillSince[index] = unmoved ? previous.stillSince[index] : time;
    tree += "<" + encodeText(tag) + (flags >>> 0) + "," + box + attributes;
    if (isControl) tree += "v" + encodeText(element.value);
    isInName ||= isNamedByContent(tag);
    if (isInName && box) addGeneratedContent(element);
    const shadow = native.shadowRoot(element);
    if (shadow) {
      tree += "s";
      addChildren(shadow, context, visibility, look, isInName);
      tree += ">";
    } else if (isHtml && (tag === "iframe" || tag === "frame")) {
      addFrame(element, index, context, box !== "");
    }
    if (tag !== "script" && tag !== "style") addChildren(element, context, visibility, look, isInName);
    tree += ">";
  }

  /** @param {Element} element */
  function addGeneratedContent(element) {
    const before = native.style(window, element, "::before").content;
    const after = native.style(window, element, "::after").content;
    if (before !== "none") tree += "b" + encodeText(before);
    if (after !== "none") tree += "a" + encodeText(after);
  }

  /** @param {HTMLIFrameElement} frame @param {number} index @param {FrameContext} context @param {boolean} rendered */
  function addFrame(frame, index, context, rendered) {
    const origin = frameOrigin(frame);
    const left = context.left + origin.x * context.scale;
    const top = context.top + origin.y * context.scale;
    const content = frame.contentDocument;
    if (content) {
      tree += "d";
      const focused = context.focused === frame ? focusedIn(content) : null;
      addChildren(content, { left, top, scale: context.scale * origin.scale, focused }, rendered ? pageVisibility(content) : null, pageLook(content), false);
      pages[pages.length] = content;
      tree += ">";
    } else if (rendered && frame.clientWidth > 1 && frame.clientHeight > 1) {
      frames[frames.length] = { index, x: left, y: top };
    }
  }

  addChildren(document, { left: 0, top: 0, scale: 1, focused: focusedIn(document) }, pageVisibility(document), pageLook(document), false);
  setTable(next);
  return { tree: native.wellFormed(tree), frames, pages };
}
