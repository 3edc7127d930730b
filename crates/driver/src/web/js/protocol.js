// The messages between the agent and Rust. `protocol.rs` has the same types and documents them, and its test compares
// the two.

import { native } from "./natives.js";

/**
 * @typedef {{kind: "snapshot", capture: CaptureRequest}
 *   | {kind: "verdict", capture: CaptureRequest | null}
 *   | {kind: "earlyVerdict", capture: CaptureRequest, releases: number}
 *   | {kind: "lateVerdict"}
 *   | {kind: "drawn"}
 *   | {kind: "aim", index: number, purpose: AimMode}
 *   | {kind: "project", index: number, x: number, y: number}
 *   | {kind: "focus", index: number, text: string}
 *   | {kind: "paste", index: number, text: string}
 *   | {kind: "leave", index: number}
 *   | {kind: "choose", index: number}
 *   | {kind: "offer", index: number, file: OfferedFile}
 *   | {kind: "picked", limitMs: number}
 *   | {kind: "explore", index: number | null, isFirst: boolean}
 *   | {kind: "drag", from: number, to: number}
 *   | {kind: "watch"}
 *   | {kind: "lend", index: number}
 *   | {kind: "identify"}
 *   | {kind: "change", limitMs: number}} Call
 * @typedef {{known: number | null, token: number, pageLimitMs: number, frameLimitMs: number, settleMs: number}} CaptureRequest
 * @typedef {{name: string, mediaType: string, base64: string}} OfferedFile
 * @typedef {"press" | "point" | "peek" | "reveal"} AimMode
 *
 * @typedef {{kind: "done"}
 *   | {kind: "loading"}
 *   | {kind: "errorPage", address: string}
 *   | {kind: "captured", frames: CrossOriginFrame[], activity: Activity, tree: string}
 *   | {kind: "missed"}
 *   | {kind: "at", x: number, y: number}
 *   | {kind: "blocked", cause: BlockCause, culprit: ElementRef | null}
 *   | {kind: "field", state: FieldState}
 *   | {kind: "lent", depth: number}
 *   | {kind: "identified", element: ElementRef}} Reply
 * @typedef {{index: number, x: number, y: number}} CrossOriginFrame
 * @typedef {{index: number | null, tag: string}} ElementRef
 * @typedef {"gone" | "hidden" | "disabled" | "readOnly" | "unfocusable" | "outside" | "covered" | "moving"} BlockCause
 * @typedef {"empty" | "filled" | "editor" | "set" | "malformed"} FieldState
 * @typedef {{page: number, status: number, errors: number, mayImport: boolean, isServed: boolean, idleMs: number, pending: PendingWork[]}} Activity
 * @typedef {{work: WorkKind, what: string, isFromLoad: boolean}} PendingWork
 * @typedef {"request" | "timer" | "script" | "frame" | "rendering" | "turn"} WorkKind
 */

/**
 * Serializes without `JSON.stringify`, which would call a `toJSON` that the page has put on a prototype (ECMAScript,
 * "SerializeJSONProperty").
 * @param {any} value @returns {string}
 */
export function toJson(value) {
  if (typeof value !== "object" || value === null) return native.quote(value);
  const isList = native.isArray(value);
  const keys = native.keys(value);
  let text = "";
  for (let i = 0; i < keys.length; i++) {
    text += (i ? "," : "") + (isList ? "" : native.quote(keys[i]) + ":") + toJson(value[keys[i]]);
  }
  return isList ? "[" + text + "]" : "{" + text + "}";
}

/** Writes one line of JSON. A captured tree follows that line unescaped. @param {Reply} reply */
export function encodeReply(reply) {
  return reply.kind === "captured" ? toJson({ kind: reply.kind, frames: reply.frames, activity: reply.activity }) + "\n" + reply.tree : toJson(reply);
}
