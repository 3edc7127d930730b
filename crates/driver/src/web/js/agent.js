// The entry point. Calls and replies travel as text, which no page can distort.
/* exported install */

/** The tree that was last sent, and the token under which the caller keeps it. */
let sent = { tree: "", token: 0 };

/** @param {Capture} request @returns {Reply} */
function snapshot({ known, token, pageLimitMs, frameLimitMs, settleMs }) {
  const isLoading = document.readyState === "loading" || !document.documentElement;
  if (isLoading || isLeaving(pageLimitMs, frameLimitMs)) return { kind: "loading" };
  // Firefox's error page has an `about:` address of its own, and keeps the one that failed as its location.
  const address = native.address(document);
  if (window === window.top && address[0] === "a" && address !== location.href) return { kind: "errorPage", address };
  const { tree, frames, pages } = capture();
  const activity = activityIn(pages, settleMs);
  if (known === sent.token && tree === sent.tree) return { kind: "captured", frames, activity, tree: "" };
  sent = { tree, token };
  return { kind: "captured", frames, activity, tree };
}

/**
 * WebDriver can name an element only from inside its own frame. This leaves in each window on the way the
 * next frame to enter, and in the last the element itself.
 * @param {number} index @returns {Reply}
 */
function lend(index) {
  let depth = 0;
  for (let element = table.elements[index]; element && native.isConnected(element); depth++) {
    const view = native.ownerDocument(element).defaultView;
    native.define(view, "__onelookLent", { value: element, configurable: true });
    if (view === window) return { kind: "lent", depth };
    element = view?.frameElement;
  }
  return blocked("gone");
}

/** @param {number} limitMs @param {() => void} done */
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

/** @param {Call} call @param {Element} element @param {(reply: Reply) => void} answer @returns {void} */
function obey(call, element, answer) {
  if (call.kind === "earlyVerdict") {
    return afterInput(call.releases, (hasArrived) => (hasArrived ? obey({ kind: "verdict", capture: call.capture }, element, answer) : answer({ kind: "loading" })));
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
      // The first frame paints the page as it is now, and the next ones follow once that is on the screen.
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
      leaveField(call.index);
      return done();
    case "choose":
      return answer(choose(call.index));
    case "offer":
      offerFile(call.index, call.file);
      return done();
    case "picked":
      return awaitPicker(call.limitMs, answer);
    case "explore":
      return explore(call.index, call.isFirst, answer);
    case "drag":
      return answer(dragAndDrop(call.from, call.to));
    case "watch":
      listenIn(document);
      return done();
    case "lend":
      return answer(lend(call.index));
    case "identify":
      return answer({ kind: "identified", element: reference(element) });
    case "change":
      return waitForChange(call.limitMs, done);
  }
}

/** @param {(reply: string) => void} done @param {string} call @param {Element} element */
function agent(done, call, element) {
  obey(native.parse(call), element, (reply) => done(encodeReply(reply)));
}

function install() {
  native.define(window, "__onelook", { value: agent, configurable: true });
  return agent;
}
