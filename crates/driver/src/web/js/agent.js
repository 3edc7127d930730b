// The entry point. Arguments and answers are plain strings and numbers, which no page can distort.
/* exported install */

/** The tree that was last sent, and the token under which the caller keeps it. */
let sent = { tree: "", token: "" };

/**
 * Gives "L" while the page loads. Otherwise it gives the cross-origin frames, a bar, and then the tree, which
 * is left out if the caller still has it as `known`.
 * @param {string} known @param {string} token @param {number} leavingLimitMs
 */
function snapshot(known, token, leavingLimitMs) {
  const unopened = location.href === "about:blank" && window.opener && !document.body?.firstChild;
  if (document.readyState === "loading" || !document.documentElement || unopened || isLeaving(leavingLimitMs)) return "L";
  const { tree, frames } = capture();
  if (known && known === sent.token && tree === sent.tree) return frames + "|";
  sent = { tree, token };
  return frames + "|" + tree;
}

/**
 * WebDriver can name an element only from inside its own frame. This leaves in each window on the way the
 * next frame to enter, and in the last the element itself. It gives the number of frames.
 * @param {number} index
 */
function lend(index) {
  let depth = 0;
  for (let element = table.elements[index]; element && native.isConnected(element); depth++) {
    const view = native.ownerDocument(element).defaultView;
    native.define(view, "__onelookLent", { value: element, configurable: true });
    if (view === window) return "" + depth;
    element = view?.frameElement;
  }
  return "gone";
}

/** @param {number} limitMs @param {(answer: string) => void} done */
function waitForChange(limitMs, done) {
  const finish = () => {
    observer.disconnect();
    native.clearTimer(window, timer);
    done("");
  };
  const observer = new MutationObserver(finish);
  const timer = native.setTimer(window, finish, limitMs);
  observer.observe(document, { subtree: true, childList: true, attributes: true, characterData: true });
}

/** @param {(answer: string) => void} done @param {string} operation @param {any} a @param {any} b @param {any} c */
function agent(done, operation, a, b, c) {
  const missed = disarm();
  switch (operation) {
    case "snapshot":
      return done(snapshot(a, b, c));
    case "verdict":
      return done(missed ? "missed" : a === null ? "L" : snapshot(a, b, c));
    case "aim":
      return aim(a, b, done);
    case "field":
      return aim(a, "point", (answer) => done(answer[0] === "a" ? focusField(a, b) : answer));
    case "project":
      return project(a, { x: b, y: c }, done);
    case "watch":
      return done((watchForLeaving(), ""));
    case "lend":
      return done(table.elements[a] ? lend(a) : "gone");
    case "index":
      return done(reference(a));
    default:
      return waitForChange(a, done);
  }
}

function install() {
  native.define(window, "__onelook", { value: agent, configurable: true });
  return agent;
}
