// The entry point. Arguments and answers are plain strings and numbers, which no page can distort.
/* exported install */

/** The tree that was last sent, and the token under which the caller keeps it. */
let sent = { tree: "", token: "" };

/**
 * Gives "L" while the page loads, and "E" and an address on Firefox's error page. Otherwise it gives the
 * cross-origin frames, a bar, and then the tree, which is left out if the caller still has it as `known`.
 * @param {string} known @param {string} token @param {number} pageLimitMs @param {number} frameLimitMs
 */
function snapshot(known, token, pageLimitMs, frameLimitMs) {
  if (document.readyState === "loading" || !document.documentElement || isLeaving(pageLimitMs, frameLimitMs)) return "L";
  // The error page has an `about:` address of its own, and keeps the one that failed as its location.
  const own = native.address(document);
  if (window === window.top && own[0] === "a" && own !== location.href) return "E" + own;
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

/**
 * @param {(answer: string) => void} done @param {string} operation
 * @param {any} a @param {any} b @param {any} c @param {any} d
 */
function agent(done, operation, a, b, c, d) {
  const missed = disarm();
  switch (operation) {
    case "snapshot":
      return done(snapshot(a, b, c, d));
    case "verdict":
      return done(missed ? "missed" : a === null ? "L" : snapshot(a, b, c, d));
    case "late verdict":
      return native.setTimer(window, () => done(missed ? "missed" : "L"), 1);
    case "drawn":
      // The first frame paints the page as it is now, and the next ones follow once that is on the screen.
      return afterFrames(3, () => done(""));
    case "aim":
      return aim(a, b, done);
    case "field":
      return aim(a, "point", (answer) => done(answer[0] === "a" ? focusField(a, b) : answer));
    case "project":
      return project(a, { x: b, y: c }, done);
    case "watch":
      return done((listenIn(document), ""));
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
