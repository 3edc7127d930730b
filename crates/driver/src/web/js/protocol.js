// What this script and Rust say to each other. `protocol.rs` has the same types, and says what each means.
/* exported blocked, encodeReply */

/**
 * @typedef {{kind: "snapshot", capture: Capture}
 *   | {kind: "verdict", capture: Capture | null}
 *   | {kind: "earlyVerdict", capture: Capture, releases: number}
 *   | {kind: "lateVerdict"}
 *   | {kind: "drawn"}
 *   | {kind: "aim", index: number, purpose: Purpose}
 *   | {kind: "project", index: number, x: number, y: number}
 *   | {kind: "focus", index: number, text: string}
 *   | {kind: "paste", index: number, text: string}
 *   | {kind: "leave", index: number}
 *   | {kind: "choose", index: number}
 *   | {kind: "offer", index: number, file: Offered}
 *   | {kind: "picked", limitMs: number}
 *   | {kind: "explore", index: number | null, isFirst: boolean}
 *   | {kind: "drag", from: number, to: number}
 *   | {kind: "watch"}
 *   | {kind: "lend", index: number}
 *   | {kind: "identify"}
 *   | {kind: "change", limitMs: number}} Call
 * @typedef {{known: number | null, token: number, pageLimitMs: number, frameLimitMs: number, settleMs: number}} Capture
 * @typedef {{name: string, mediaType: string, base64: string}} Offered
 * @typedef {"press" | "point" | "peek" | "reveal"} Purpose
 *
 * @typedef {{kind: "done"}
 *   | {kind: "loading"}
 *   | {kind: "errorPage", address: string}
 *   | {kind: "captured", frames: Frame[], activity: Activity, tree: string}
 *   | {kind: "missed"}
 *   | {kind: "at", x: number, y: number}
 *   | {kind: "blocked", cause: Cause, culprit: Reference | null}
 *   | {kind: "field", state: FieldState}
 *   | {kind: "lent", depth: number}
 *   | {kind: "identified", element: Reference}} Reply
 * @typedef {{index: number, x: number, y: number}} Frame
 * @typedef {{index: number | null, tag: string}} Reference
 * @typedef {"gone" | "hidden" | "disabled" | "readOnly" | "unfocusable" | "outside" | "covered" | "moving"} Cause
 * @typedef {"empty" | "filled" | "editor" | "set" | "malformed"} FieldState
 * @typedef {{page: number, status: number, errors: number, mayImport: boolean, isServed: boolean, idleMs: number, pending: Pending[]}} Activity
 * @typedef {{work: Work, what: string, isFromLoad: boolean}} Pending
 * @typedef {"request" | "timer" | "script" | "frame" | "rendering" | "turn"} Work
 */

/** @param {Cause} cause @param {Element | null} [culprit] @returns {Reply & {kind: "blocked"}} */
function blocked(cause, culprit) {
  return { kind: "blocked", cause, culprit: culprit ? reference(culprit) : null };
}

/** `JSON.stringify` would call a `toJSON` that the page has put on a prototype. @param {any} value @returns {string} */
function toJson(value) {
  if (typeof value !== "object" || value === null) return native.quote(value);
  const isList = native.isArray(value);
  const keys = native.keys(value);
  let text = "";
  for (let i = 0; i < keys.length; i++) {
    text += (i ? "," : "") + (isList ? "" : native.quote(keys[i]) + ":") + toJson(value[keys[i]]);
  }
  return isList ? "[" + text + "]" : "{" + text + "}";
}

/** @param {Reply} reply */
function encodeReply(reply) {
  return reply.kind === "captured" ? toJson({ kind: reply.kind, frames: reply.frames, activity: reply.activity }) + "\n" + reply.tree : toJson(reply);
}
