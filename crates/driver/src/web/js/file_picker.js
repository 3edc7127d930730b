// Answers the file picker that a click is about to open. Apps often open it from an `<input type="file">` that is
// hidden or in no document, which WebDriver cannot reach.

import { fireEvent } from "./dom.js";
import { native } from "./natives.js";
import { onNextFrame } from "./next_frame.js";
import { noteInputIn } from "./progress.js";
import { table } from "./table.js";

/** @import { OfferedFile, Reply } from "./protocol.js" */

/**
 * The file that waits for a picker: whether the page has taken it, and how to remove the hooks.
 * @type {{isTaken: boolean, withdraw: () => void} | null}
 */
let offer = null;

/**
 * Intercepts the next file picker of an element's window, and gives it the file. The click on a connected input reaches
 * the window. A detached input and `showPicker()` need hooks on the prototype.
 * @param {number} index The element that will be clicked. @param {OfferedFile} offered
 */
export function offerFile(index, { name, mediaType, base64 }) {
  offer?.withdraw();
  const view = native.ownerDocument(table.elements[index]).defaultView;
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const isPicker = (/** @type {any} */ element) => element?.localName === "input" && element.type === "file";
  const give = (/** @type {HTMLInputElement} */ input) => {
    const files = new view.DataTransfer();
    files.items.add(new view.File([bytes], name, { type: mediaType }));
    // A real picker answers only after the click's handlers have returned.
    native.setTimer(window, () => {
      input.files = files.files;
      noteInputIn(view.document);
      fireEvent(input, "input");
      fireEvent(input, "change");
      own.isTaken = true;
    });
    own.withdraw();
  };
  const onClick = (/** @type {Event} */ event) => {
    if (!isPicker(event.composedPath()[0])) return;
    event.preventDefault();
    give(/** @type {HTMLInputElement} */ (event.composedPath()[0]));
  };
  const { prototype } = view.HTMLInputElement;
  const { showPicker } = prototype;
  const answering = (/** @type {Function} */ original) =>
    /** @this {HTMLInputElement} @param {unknown[]} given */
    function (...given) {
      const opens = isPicker(this) && (original === showPicker || (!this.isConnected && (!given.length || /** @type {Event} */ (given[0]).type === "click")));
      return opens ? (give(this), true) : original.apply(this, given);
    };
  Object.assign(prototype, { click: answering(prototype.click), dispatchEvent: answering(prototype.dispatchEvent), showPicker: answering(showPicker) });
  native.listen(view, "click", onClick, true);
  const withdraw = () => {
    delete prototype.click;
    delete prototype.dispatchEvent;
    prototype.showPicker = showPicker;
    view.removeEventListener("click", onClick, true);
  };
  /** @type {NonNullable<typeof offer>} */
  const own = (offer = { isTaken: false, withdraw });
}

/**
 * Replies `done` once the page has taken the file, and `missed` if no picker opens in time.
 * @param {number} limitMs @param {(reply: Reply) => void} answer
 */
export function awaitPicker(limitMs, answer) {
  const started = native.now(performance);
  const look = () => {
    if (offer && !offer.isTaken && native.now(performance) - started < limitMs) return onNextFrame(look);
    // With no offer, this is a new document: the upload has submitted its form.
    const isTaken = !offer || offer.isTaken;
    offer?.withdraw();
    offer = null;
    answer({ kind: isTaken ? "done" : "missed" });
  };
  look();
}
