// Finds the point at which input will reach an element, scrolling to it where needed.
/* exported aim, project */

/**
 * Scrolls until the element can be reached. Each alignment clears another sticky bar.
 * @param {Element} element
 */
function scrollToReach(element) {
  // A virtual list takes no input until it has been left alone for a moment.
  if (native.style(window, element).pointerEvents === "none" && !native.matches(element, REDRAWN)) {
    return native.scrollIntoView(element, { block: "nearest", inline: "nearest", behavior: "instant" });
  }
  const alignments = ["center", "end", "start", "center"];
  for (let i = 0; i < alignments.length; i++) {
    native.scrollIntoView(element, { block: alignments[i], inline: "center", behavior: "instant" });
    if ("point" in sight(element, false)) return;
  }
}

/** Whether it is out of view, or so far covered that scrolling may do better. @param {Element} element */
function needsScrolling(element) {
  const middle = sight(element, false);
  if ("point" in middle) return false;
  return !native.matches(element, REDRAWN) || "obstacle" in sight(element, true);
}

/** @param {number} index @param {Purpose} purpose @param {(reply: Reply) => void} done */
function aim(index, purpose, done) {
  const element = table.elements[index];
  if (!element || !native.isConnected(element)) return done(blocked("gone"));
  if (purpose === "reveal") {
    scrollToReach(element);
    const seen = sight(element, false);
    return done("obstacle" in seen && seen.obstacle.cause !== "covered" ? seen.obstacle : { kind: "at", x: 0, y: 0 });
  }
  listenIn(native.ownerDocument(element));
  const scrolled = purpose !== "peek" && needsScrolling(element);
  if (scrolled) scrollToReach(element);
  watchForMovement(index, scrolled, (moving) => {
    if (!native.isConnected(element)) return done(blocked("gone"));
    if (moving) return done(blocked("moving", moving === element ? null : moving));
    const seen = sight(element, true);
    if ("obstacle" in seen) return done(seen.obstacle);
    if (purpose === "press") {
      if (native.matches(element, ":disabled, button:disabled *, [aria-disabled=true]")) return done(blocked("disabled"));
      if (!native.matches(element, REDRAWN) && isTransparent(element)) return done(blocked("hidden"));
      arm(false, (target) => target === seen.hit || reaches(element, target) || isOwnDrawing(element, target));
    }
    if (purpose !== "peek") noteInputIn(native.ownerDocument(element));
    done({ kind: "at", ...seen.point });
  });
}

/**
 * Moves a point inside a cross-origin frame out to this script's document, scrolling it into view.
 * @param {number} index @param {Point} inner @param {(reply: Reply) => void} done
 */
function project(index, inner, done) {
  const frame = table.elements[index];
  if (!frame || !native.isConnected(frame)) return done(blocked("gone"));
  const page = native.ownerDocument(frame);
  /** @returns {Sighting & {at: Point}} */
  const look = () => {
    const origin = frameOrigin(frame);
    const at = { x: inner.x * origin.scale + origin.x, y: inner.y * origin.scale + origin.y };
    const top = deepElementAt(page, at);
    if (top === frame) return { at, ...outThroughFrames(page, at, frame) };
    return { at, obstacle: blocked(top ? "covered" : "outside", top) };
  };
  const scrolled = "obstacle" in look();
  if (scrolled) {
    native.scrollIntoView(frame, { block: "center", inline: "center", behavior: "instant" });
    page.defaultView.scrollBy({ top: look().at.y - page.defaultView.innerHeight / 2, behavior: "instant" });
  }
  watchForMovement(index, scrolled, (moving) => {
    const seen = look();
    if ("obstacle" in seen) return done(seen.obstacle);
    // The browser routes input by the last frame that it drew, so a fresh scroll needs another round.
    done(moving || scrolled ? blocked("moving") : { kind: "at", ...seen.point });
  });
}
