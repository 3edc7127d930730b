// Scrolls in search of rows that a list makes only as they come into view.
/* exported explore */

/** For each list of this search, where it began, and whether it has been taken back to its top. @type {{list: Element, start: number, isRewound: boolean}[]} */
let sweeps = [];

/** Moves a list on by most of its height, and says whether it moved. @param {Element} list */
function sweep(list) {
  let at = 0;
  while (at < sweeps.length && sweeps[at].list !== list) at++;
  const own = (sweeps[at] ??= { list, start: list.scrollTop, isRewound: false });
  const before = list.scrollTop;
  list.scrollTo({ top: before + 0.8 * list.clientHeight, behavior: "instant" });
  if (list.scrollTop === before && own.start !== 0 && !own.isRewound) {
    own.isRewound = true;
    list.scrollTo({ top: -list.scrollHeight, behavior: "instant" });
  }
  return list.scrollTop !== before;
}

/**
 * Gives `done` if anything moved, and else `missed`.
 * @param {number | null} index The popup to search, or else the whole page. @param {boolean} isFirst @param {(reply: Reply) => void} answer
 */
function explore(index, isFirst, answer) {
  if (isFirst) sweeps = [];
  noteInputIn(document);
  const popup = index === null ? null : table.elements[index];
  // A popup's list is often scrolled by a script, with the browser's own scrolling turned off.
  const ways = popup ? /auto|scroll|hidden/ : /auto|scroll/;
  let hasMoved = false;
  for (let i = 0; i < table.elements.length; i++) {
    const list = table.elements[i];
    if (!table.boxes[i] || list.clientHeight < 20 || list.scrollHeight <= list.clientHeight + 1) continue;
    const isPage = list === native.ownerDocument(list).scrollingElement;
    const isInScope = !popup || holds(popup, list) || list === drawnParent(popup);
    if (isInScope && (isPage ? !popup : ways.test(native.style(window, list).overflowY)) && sweep(list)) hasMoved = true;
  }
  if (hasMoved) afterFrames(2, () => answer({ kind: "done" }));
  else answer({ kind: "missed" });
}
