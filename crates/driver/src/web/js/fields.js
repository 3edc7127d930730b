// Operates form fields where real keys and clicks cannot do so in every browser.

import { contains, fireEvent, flatParent, focusedIn } from "./dom.js";
import { arm, watchDocumentInput } from "./guard.js";
import { native } from "./natives.js";
import { noteInputIn } from "./progress.js";
import { blocked, table } from "./table.js";

/** @import { Reply } from "./protocol.js" */

/**
 * Whether it is the invisible field through which a code editor takes its keys: a tiny, clipped or transparent
 * `<textarea>`, or a `role="textbox"` that is not editable itself.
 * @param {Element} field
 */
export function isHiddenEditor(field) {
  if (!native.matches(field, "textarea, [role=textbox]:not(input, [contenteditable])")) return false;
  const box = native.box(field);
  const holder = flatParent(field);
  const isCut = !!holder && native.box(holder).height < 3;
  return !native.matches(field, "textarea") || box.width < 3 || box.height < 3 || isCut || native.style(window, field).opacity === "0";
}

/**
 * Makes the guard's test for typed keys. They may go to the field, to its replacement after a re-render, or to the next
 * box of a one-time code: a field of the same type, to the right of a full one and level with it.
 * @param {HTMLInputElement} first @returns {(target: Element) => boolean}
 */
function keyTargetFilter(first) {
  let field = first;
  return (target) => {
    if (contains(field, target)) return true;
    const next = /** @type {HTMLInputElement} */ (target);
    if (native.localName(next) !== native.localName(field) || next.type !== field.type) return false;
    const own = native.box(field);
    const hasLimit = field.maxLength > 0;
    // A box of a code may allow the whole code so that it can be pasted. Under 80 px wide, it still takes one key.
    const takesOneKey = own.width < 80 && (!hasLimit || native.attribute(field, "autocomplete") === "one-time-code");
    const isFull = takesOneKey ? !!field.value : hasLimit && field.value.length >= field.maxLength;
    const isNextBox = isFull && native.box(next).x > own.x && (native.box(next).y - own.y) ** 2 < 25;
    const isCopy = !native.isConnected(field) && next.name === field.name && next.placeholder === field.placeholder;
    if (isNextBox || isCopy) field = next;
    return isNextBox || isCopy;
  };
}

/**
 * Focuses a field and selects its content, so that the next keys replace it. A date, time, colour or range input has no
 * keys that work in every locale, so it is given `value` directly.
 * @param {number} index @param {string} value @returns {Reply}
 */
export function focusField(index, value) {
  const field = /** @type {HTMLInputElement} */ (table.elements[index]);
  if (native.matches(field, ":disabled")) return blocked("disabled");
  if (field.readOnly) return blocked("readOnly");
  const page = native.ownerDocument(field);
  watchDocumentInput(page);
  noteInputIn(page);
  native.focus(field, { preventScroll: true });
  if (focusedIn(page) !== field && field !== page.body) return blocked("unfocusable");
  if (native.matches(field, "input:is([type*=date],[type=time],[type=month],[type=week],[type=color],[type=range])")) {
    // The browser changes a malformed value (HTML, "value sanitization algorithm"), so try it on a copy first.
    const copy = /** @type {HTMLInputElement} */ (field.cloneNode());
    copy.value = value;
    if (copy.value !== value) return { kind: "field", state: "malformed" };
    // React tracks `value` through a setter on the element, and ignores an event for a value that it saw being set. The
    // prototype's setter goes round that.
    Reflect.set(page.defaultView.HTMLInputElement.prototype, "value", value, field);
    fireEvent(field, "input");
    fireEvent(field, "change");
    return { kind: "field", state: "set" };
  }
  // An ARIA slider or spin button has no text to replace. The caller sends arrow keys next.
  if (native.matches(field, ":is([role=slider], [role=spinbutton]):not(input, [contenteditable])")) return { kind: "field", state: "set" };
  arm(true, keyTargetFilter(field));
  if (isHiddenEditor(field)) return { kind: "field", state: "editor" };
  if (native.matches(field, "input, textarea")) {
    field.select();
    return { kind: "field", state: field.value || field.validity.badInput ? "filled" : "empty" };
  }
  page.getSelection().selectAllChildren(field);
  return { kind: "field", state: field.textContent ? "editor" : "empty" };
}

/**
 * Fires a `paste` event. A rich editor handles and cancels it. Otherwise the text is inserted, since a synthetic event
 * has no default action (Clipboard API and events, "Integration with other scripts and events").
 * @param {number} index @param {string} text
 */
export function paste(index, text) {
  const field = table.elements[index];
  const view = native.ownerDocument(field).defaultView;
  const event = new view.ClipboardEvent("paste", { bubbles: true, cancelable: true, composed: true, clipboardData: new view.DataTransfer() });
  event.clipboardData.setData("text/plain", text);
  if (field.dispatchEvent(event)) view.document.execCommand("insertText", false, text);
}

/**
 * Selects an `<option>` and fires the events of a user's choice (HTML, "send select update notifications"). The popup
 * of a `<select>` is not part of the page, so a driver cannot click in it.
 * @param {number} index @returns {Reply}
 */
export function selectOption(index) {
  const option = /** @type {HTMLOptionElement | undefined} */ (table.elements[index]);
  const list = option?.closest("select");
  if (!option || !list || !native.isConnected(option)) return blocked("gone");
  if (native.matches(list, ":disabled")) return blocked("disabled");
  native.focus(list, { preventScroll: true });
  if (!option.selected) {
    option.selected = true;
    fireEvent(list, "input");
    fireEvent(list, "change");
  }
  (list.multiple || list.size > 1 ? option : list).dispatchEvent(new MouseEvent("click", { bubbles: true, composed: true }));
  return { kind: "done" };
}

/** Takes the focus from a field, which makes the browser fire `change`. @param {number} index */
export function blurField(index) {
  const field = /** @type {HTMLElement | undefined} */ (table.elements[index]);
  if (field) noteInputIn(native.ownerDocument(field));
  field?.blur();
}
