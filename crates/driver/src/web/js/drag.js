// Simulates native drag and drop (HTML, "Drag and drop"), for drivers whose mouse actions cannot start it.

import { scrollToReach } from "./aim.js";
import { native } from "./natives.js";
import { noteInputIn } from "./progress.js";
import { table } from "./table.js";

/** @import { Reply } from "./protocol.js" */

/**
 * Fires the events of a drag. Replies `missed` if the source is not `draggable` or cancels `dragstart`, and Rust then
 * uses the mouse.
 * @param {number} from @param {number} to @returns {Reply}
 */
export function dragAndDrop(from, to) {
  const source = table.elements[from]?.closest("[draggable=true]");
  const target = table.elements[to];
  if (!source || !target) return { kind: "missed" };
  const dataTransfer = new DataTransfer();
  /** Says whether the page cancelled the event. @param {Element} element @param {string} type */
  const send = (element, type) => {
    const box = native.box(element);
    const place = { clientX: box.x + box.width / 2, clientY: box.y + box.height / 2 };
    return !element.dispatchEvent(new DragEvent(type, { bubbles: true, cancelable: true, composed: true, dataTransfer, ...place }));
  };
  noteInputIn(native.ownerDocument(source));
  if (send(source, "dragstart")) return { kind: "missed" };
  scrollToReach(target);
  send(target, "dragenter");
  // A target accepts a drop by cancelling `dragover`.
  send(target, send(target, "dragover") ? "drop" : "dragleave");
  send(source, "dragend");
  return { kind: "done" };
}
