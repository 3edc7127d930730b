// The agent: receives each call from Rust, runs it, and sends the reply. Both travel as strings, which no page can
// distort.

import { aim, project } from "./aim.js";
import { capture } from "./capture.js";
import { dragAndDrop } from "./drag.js";
import { blurField, focusField, isHiddenEditor, paste, selectOption } from "./fields.js";
import { awaitPicker, offerFile } from "./file_picker.js";
import { afterInput, disarm, watchDocumentInput } from "./guard.js";
import { native } from "./natives.js";
import { isNavigatingAway } from "./navigation.js";
import { afterFrames } from "./next_frame.js";
import { activityIn } from "./progress.js";
import { encodeReply } from "./protocol.js";
import { scrollLists } from "./scroll_search.js";
import { blocked, reference, table } from "./table.js";

/** @import { Call, CaptureRequest, Reply } from "./protocol.js" */

/** The tree that was last sent, and the token under which Rust keeps it. An unchanged tree is not sent again. */
let lastSent = { tree: "", token: 0 };

/** @param {CaptureRequest} request @returns {Reply} */
function snapshot({ known, token, pageLimitMs, frameLimitMs, settleMs }) {
  const isLoading = document.readyState === "loading" || !document.documentElement;
  if (isLoading || isNavigatingAway(pageLimitMs, frameLimitMs)) return { kind: "loading" };
  // Firefox's error page has a document URL such as `about:neterror`, while its location is the URL that failed.
  const address = native.documentUrl(document);
  if (window === window.top && address[0] === "a" && address !== location.href) return { kind: "errorPage", address };
  const { tree, frames, pages } = capture();
  const activity = activityIn(pages, settleMs);
  if (known === lastSent.token && tree === lastSent.tree) return { kind: "captured", frames, activity, tree: "" };
  lastSent = { tree, token };
  return { kind: "captured", frames, activity, tree };
}

/**
 * Leaves an element in `window.__onelookLent`, where a WebDriver script can return it. An element reference is valid
 * only in its own frame (WebDriver, "Elements"), so each window on the way gets the next frame to enter, and the last
 * one gets the element.
 * @param {number} index @returns {Reply}
 */
function exposeElement(index) {
  let depth = 0;
  for (let element = table.elements[index]; element && native.isConnected(element); depth++) {
    const view = native.ownerDocument(element).defaultView;
    native.define(view, "__onelookLent", { value: element, configurable: true });
    if (view === window) return { kind: "lent", depth };
    element = view?.frameElement;
  }
  return blocked("gone");
}

/** Calls back at the next DOM mutation, or after `limitMs`. @param {number} limitMs @param {() => void} done */
function waitForChange(limitMs, done) {
  const finish = () => {
    observer.disconnect();
    native.clearTimer(window, timer);
    done();
  };
  const observer = new MutationObserver(finish);
  const timer = native.setTimer(window, finish, limitMs);
  observer.observe(document, { subtree: true, childList: true, attributes: true, characterData: true });
}

/**
 * Runs one call. Every call but `earlyVerdict` first ends the guard of the previous input.
 * @param {Call} call @param {Element} element @param {(reply: Reply) => void} answer @returns {void}
 */
function execute(call, element, answer) {
  if (call.kind === "earlyVerdict") {
    return afterInput(call.releases, (hasArrived) => (hasArrived ? execute({ kind: "verdict", capture: call.capture }, element, answer) : answer({ kind: "loading" })));
  }
  const missed = disarm();
  const done = () => answer({ kind: "done" });
  const verdict = () => answer({ kind: missed ? "missed" : "done" });
  switch (call.kind) {
    case "snapshot":
      return answer(snapshot(call.capture));
    case "verdict":
      return call.capture && !missed ? answer(snapshot(call.capture)) : verdict();
    case "lateVerdict":
      return native.setTimer(window, verdict, 1);
    case "drawn":
      // The first frame paints the current page, and the next two start only once that is on the screen.
      return afterFrames(3, done);
    case "aim":
      return aim(call.index, call.purpose, answer);
    case "project":
      return project(call.index, call, answer);
    case "focus":
      if (table.elements[call.index] && isHiddenEditor(table.elements[call.index])) return answer(focusField(call.index, call.text));
      return aim(call.index, "point", (aimed) => answer(aimed.kind === "at" ? focusField(call.index, call.text) : aimed));
    case "paste":
      paste(call.index, call.text);
      return verdict();
    case "leave":
      blurField(call.index);
      return done();
    case "choose":
      return answer(selectOption(call.index));
    case "offer":
      offerFile(call.index, call.file);
      return done();
    case "picked":
      return awaitPicker(call.limitMs, answer);
    case "explore":
      return scrollLists(call.index, call.isFirst, answer);
    case "drag":
      return answer(dragAndDrop(call.from, call.to));
    case "watch":
      watchDocumentInput(document);
      return done();
    case "lend":
      return answer(exposeElement(call.index));
    case "identify":
      return answer({ kind: "identified", element: reference(element) });
    case "change":
      return waitForChange(call.limitMs, done);
  }
}

/** @param {(reply: string) => void} done @param {string} call @param {Element} element */
function agent(done, call, element) {
  execute(native.parse(call), element, (reply) => done(encodeReply(reply)));
}

/** Makes the agent available to later calls as `window.__onelook`, and returns it. */
export function install() {
  native.define(window, "__onelook", { value: agent, configurable: true });
  return agent;
}
