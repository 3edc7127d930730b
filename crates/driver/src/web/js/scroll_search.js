// Scrolls a page in search of rows that a virtual or endless list renders only as they come into view.

import { contains, flatParent } from "./dom.js";
import { native } from "./natives.js";
import { afterFrames } from "./next_frame.js";
import { noteInputIn } from "./progress.js";
import { table } from "./table.js";

/** @import { Reply } from "./protocol.js" */

/**
 * For each list in this search, where it began and whether it has been rewound to its top.
 * @type {{list: Element, start: number, isRewound: boolean}[]}
 */
let searchedLists = [];

/**
 * Scrolls a list by 80% of its height, so that pages overlap, and says whether it moved. A list that began part of the
 * way down is rewound once when it reaches its end.
 * @param {Element} list
 */
function scrollOnePage(list) {
  let at = 0;
  while (at < searchedLists.length && searchedLists[at].list !== list) at++;
  const own = (searchedLists[at] ??= { list, start: list.scrollTop, isRewound: false });
  const before = list.scrollTop;
  list.scrollTo({ top: before + 0.8 * list.clientHeight, behavior: "instant" });
  if (list.scrollTop === before && own.start !== 0 && !own.isRewound) {
    own.isRewound = true;
    list.scrollTo({ top: -list.scrollHeight, behavior: "instant" });
  }
  return list.scrollTop !== before;
}

/**
 * Scrolls every scrollable list by a page. Replies `done` if any moved, and otherwise `missed`.
 * @param {number | null} index The popup to search, or null for the whole page.
 * @param {boolean} isFirst Whether this starts a new search.
 * @param {(reply: Reply) => void} answer
 */
export function scrollLists(index, isFirst, answer) {
  if (isFirst) searchedLists = [];
  noteInputIn(document);
  const popup = index === null ? null : table.elements[index];
  // A popup's list often has `overflow: hidden`, and is scrolled by a script.
  const scrollable = popup ? /auto|scroll|hidden/ : /auto|scroll/;
  let hasMoved = false;
  for (let i = 0; i < table.elements.length; i++) {
    const list = table.elements[i];
    if (!table.boxes[i] || list.clientHeight < 20 || list.scrollHeight <= list.clientHeight + 1) continue;
    const isPage = list === native.ownerDocument(list).scrollingElement;
    const isInScope = !popup || contains(popup, list) || list === flatParent(popup);
    if (isInScope && (isPage ? !popup : scrollable.test(native.style(window, list).overflowY)) && scrollOnePage(list)) hasMoved = true;
  }
  if (hasMoved) afterFrames(2, () => answer({ kind: "done" }));
  else answer({ kind: "missed" });
}
