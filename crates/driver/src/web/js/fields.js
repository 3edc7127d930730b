// Gives fields and lists what no key or click can give them in every browser.
/* exported focusField, paste, choose, leaveField, isHiddenEditor */

/** @param {Element} element @param {string} type */
function announce(element, type) {
  element.dispatchEvent(new Event(type, { bubbles: true, composed: type === "input" }));
}

/** The field in which a code editor takes its keys, which shows nothing itself. @param {Element} field */
function isHiddenEditor(field) {
  if (!native.matches(field, "textarea, [role=textbox]:not(input, [contenteditable])")) return false;
  const box = native.box(field);
  const holder = drawnParent(field);
  const isCut = !!holder && native.box(holder).height < 3;
  return !native.matches(field, "textarea") || box.width < 3 || box.height < 3 || isCut || native.style(window, field).opacity === "0";
}

/**
 * Keys may go on to the next box of a code, or to the field's own copy after a redraw, and nowhere else.
 * @param {HTMLInputElement} first @returns {(target: Element) => boolean}
 */
function followKeys(first) {
  let field = first;
  return (target) => {
    if (holds(field, target)) return true;
    const next = /** @type {HTMLInputElement} */ (target);
    if (native.localName(next) !== native.localName(field) || next.type !== field.type) return false;
    const own = native.box(field);
    const hasLimit = field.maxLength > 0;
    // A code's box may allow the whole code, so that it can be pasted.
    const takesOneKey = own.width < 80 && (!hasLimit || native.attribute(field, "autocomplete") === "one-time-code");
    const isFull = takesOneKey ? !!field.value : hasLimit && field.value.length >= field.maxLength;
    const isNextBox = isFull && native.box(next).x > own.x && (native.box(next).y - own.y) ** 2 < 25;
    const isCopy = !native.isConnected(field) && next.name === field.name && next.placeholder === field.placeholder;
    if (isNextBox || isCopy) field = next;
    return isNextBox || isCopy;
  };
}

/**
 * Gives a field the focus and selects its content, so that the next keys replace it.
 * A date, time, colour or range has no keys that work in every locale, so it gets `value` directly.
 * @param {number} index @param {string} value @returns {Reply}
 */
function focusField(index, value) {
  const field = /** @type {HTMLInputElement} */ (table.elements[index]);
  if (native.matches(field, ":disabled")) return blocked("disabled");
  if (field.readOnly) return blocked("readOnly");
  const page = native.ownerDocument(field);
  listenIn(page);
  noteInputIn(page);
  native.focus(field, { preventScroll: true });
  if (focusedIn(page) !== field && field !== page.body) return blocked("unfocusable");
  if (native.matches(field, "input:is([type*=date],[type=time],[type=month],[type=week],[type=color],[type=range])")) {
    const trial = /** @type {HTMLInputElement} */ (field.cloneNode());
    trial.value = value;
    if (trial.value !== value) return { kind: "field", state: "malformed" };
    // Frameworks wrap the element's own setter and would take the value for their own.
    Reflect.set(page.defaultView.HTMLInputElement.prototype, "value", value, field);
    announce(field, "input");
    announce(field, "change");
    return { kind: "field", state: "set" };
  }
  // It has no text to replace, and the arrow keys follow.
  if (native.matches(field, ":is([role=slider], [role=spinbutton]):not(input, [contenteditable])")) return { kind: "field", state: "set" };
  arm(true, followKeys(field));
  if (isHiddenEditor(field)) return { kind: "field", state: "editor" };
  if (native.matches(field, "input, textarea")) {
    field.select();
    return { kind: "field", state: field.value || field.validity.badInput ? "filled" : "empty" };
  }
  page.getSelection().selectAllChildren(field);
  return { kind: "field", state: field.textContent ? "editor" : "empty" };
}

/** An editor takes the event. A plain field needs the browser's own insertion. @param {number} index @param {string} text */
function paste(index, text) {
  const field = table.elements[index];
  const view = native.ownerDocument(field).defaultView;
  const event = new view.ClipboardEvent("paste", { bubbles: true, cancelable: true, composed: true, clipboardData: new view.DataTransfer() });
  event.clipboardData.setData("text/plain", text);
  if (field.dispatchEvent(event)) view.document.execCommand("insertText", false, text);
}

/** A `<select>`'s popup is no part of the page, and takes no input from a driver. @param {number} index @returns {Reply} */
function choose(index) {
  const option = /** @type {HTMLOptionElement | undefined} */ (table.elements[index]);
  const list = option?.closest("select");
  if (!option || !list || !native.isConnected(option)) return blocked("gone");
  if (native.matches(list, ":disabled")) return blocked("disabled");
  native.focus(list, { preventScroll: true });
  if (!option.selected) {
    option.selected = true;
    announce(list, "input");
    announce(list, "change");
  }
  (list.multiple || list.size > 1 ? option : list).dispatchEvent(new MouseEvent("click", { bubbles: true, composed: true }));
  return { kind: "done" };
}

/** @param {number} index */
function leaveField(index) {
  const field = /** @type {HTMLElement | undefined} */ (table.elements[index]);
  if (field) noteInputIn(native.ownerDocument(field));
  field?.blur();
}
