// Prepares pointer input: scrolls an element into view, waits for it to stop moving, and finds the point to click.

import { deepElementAt, frameOrigin } from "./dom.js";
import { arm, watchDocumentInput } from "./guard.js";
import { hitTest, isPartOfWidget, projectThroughFrames, reaches, RESTYLED_CONTROLS } from "./hit_test.js";
import { native } from "./natives.js";
import { noteInputIn } from "./progress.js";
import { watchForMovement } from "./stability.js";
import { blocked, table } from "./table.js";
import { isTransparent } from "./visibility.js";

/** @import { Point } from "./geometry.js" */
/** @import { HitResult } from "./hit_test.js" */
/** @import { AimMode, Reply } from "./protocol.js" */

/**
 * Scrolls until the element's centre can be hit. It tries several alignments, since a sticky header or footer may cover
 * one.
 * @param {Element} element
 */
export function scrollToReach(element) {
  // A virtual list sets `pointer-events: none` until it has not been scrolled for a moment, so scroll as little as
  // possible.
  if (native.style(window, element).pointerEvents === "none" && !native.matches(element, RESTYLED_CONTROLS)) {
    return native.scrollIntoView(element, { block: "nearest", inline: "nearest", behavior: "instant" });
  }
  const alignments = ["center", "end", "start", "center"];
  for (let i = 0; i < alignments.length; i++) {
    native.scrollIntoView(element, { block: alignments[i], inline: "center", behavior: "instant" });
    if ("point" in hitTest(element, false)) return;
  }
}

/**
 * Whether it is out of view or covered. A restyled control that only its own widget covers needs no scrolling.
 * @param {Element} element
 */
function needsScrolling(element) {
  const middle = hitTest(element, false);
  if ("point" in middle) return false;
  return !native.matches(element, RESTYLED_CONTROLS) || "obstacle" in hitTest(element, true);
}

/**
 * Replies with the point for input on an element, or with the reason why there is none. `AimMode` in `protocol.rs`
 * describes the modes.
 * @param {number} index @param {AimMode} mode @param {(reply: Reply) => void} done
 */
export function aim(index, mode, done) {
  const element = table.elements[index];
  if (!element || !native.isConnected(element)) return done(blocked("gone"));
  if (mode === "reveal") {
    scrollToReach(element);
    const result = hitTest(element, false);
    return done("obstacle" in result && result.obstacle.cause !== "covered" ? result.obstacle : { kind: "at", x: 0, y: 0 });
  }
  watchDocumentInput(native.ownerDocument(element));
  const scrolled = mode !== "peek" && needsScrolling(element);
  if (scrolled) scrollToReach(element);
  watchForMovement(index, scrolled, (moving) => {
    if (!native.isConnected(element)) return done(blocked("gone"));
    if (moving) return done(blocked("moving", moving === element ? null : moving));
    const result = hitTest(element, true);
    if ("obstacle" in result) return done(result.obstacle);
    if (mode === "press") {
      if (native.matches(element, ":disabled, button:disabled *, [aria-disabled=true]")) return done(blocked("disabled"));
      if (!native.matches(element, RESTYLED_CONTROLS) && isTransparent(element)) return done(blocked("hidden"));
      arm(false, (target) => target === result.hit || reaches(element, target) || isPartOfWidget(element, target));
    }
    if (mode !== "peek") noteInputIn(native.ownerDocument(element));
    done({ kind: "at", ...result.point });
  });
}

/**
 * Converts a point inside a cross-origin frame to this script's document, scrolling the point into view.
 * @param {number} index @param {Point} inner @param {(reply: Reply) => void} done
 */
export function project(index, inner, done) {
  const frame = table.elements[index];
  if (!frame || !native.isConnected(frame)) return done(blocked("gone"));
  const page = native.ownerDocument(frame);
  /** @returns {HitResult & {at: Point}} */
  const probeFrame = () => {
    const origin = frameOrigin(frame);
    const at = { x: inner.x * origin.scale + origin.x, y: inner.y * origin.scale + origin.y };
    const top = deepElementAt(page, at);
    if (top === frame) return { at, ...projectThroughFrames(page, at, frame) };
    return { at, obstacle: blocked(top ? "covered" : "outside", top) };
  };
  const scrolled = "obstacle" in probeFrame();
  if (scrolled) {
    native.scrollIntoView(frame, { block: "center", inline: "center", behavior: "instant" });
    page.defaultView.scrollBy({ top: probeFrame().at.y - page.defaultView.innerHeight / 2, behavior: "instant" });
  }
  watchForMovement(index, scrolled, (moving) => {
    const result = probeFrame();
    if ("obstacle" in result) return done(result.obstacle);
    // The browser routes input to a cross-origin frame by what it last drew, so after a scroll the caller must try
    // again.
    done(moving || scrolled ? blocked("moving") : { kind: "at", ...result.point });
  });
}
