// The browser's own drag and drop, for drivers whose mouse cannot start it.
/* exported dragAndDrop */

/** Gives `missed` where the element is not draggable in that way. @param {number} from @param {number} to @returns {Reply} */
function dragAndDrop(from, to) {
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
  send(target, send(target, "dragover") ? "drop" : "dragleave");
  send(source, "dragend");
  return { kind: "done" };
}
