// The parts that scenes and dialogs are built from. A view has a box on the screen, and these traits:
//
//   z        its turn among its siblings, before their order    tap      true, or what a tap does
//   scrolls  "x" or "y", with `spare` room after its content    solid    it is painted, and swallows touches
//   clips    it cuts its children off                           muted    screen readers are not given it
//   ios, android  attributes written over the page source's
import { box } from "./geometry.mjs";

export const view = (kind, area, traits = {}, ...children) => ({ kind, ...box(...area), ...traits, children: children.flat() });
export const layer = (traits, ...children) => view("group", [0, 0, 390, 844], traits, ...children);
export const text = (words, y, x = 16, traits = {}) => view("text", [x, y, Math.min(9 * words.length, 290), 20], { text: words, ...traits });
export const button = (words, area, traits) => view("button", area, { text: words, tap: true, ...traits });
export const field = (label, y, traits) => view("field", [16, y, 358, 44], { label, id: label.toLowerCase(), ...traits });

/** Its words are on a child, as in a list's row or in Compose. */
export const tile = (words, [x, y, width, height], traits) =>
  view("row", [x, y, width, height], { name: words, tap: true, ...traits }, text(words, y + height / 2 - 10, x + 8));

export const rows = (prefix, count, y) => Array.from({ length: count }, (_, at) => tile(`${prefix} ${at + 1}`, [0, y + 60 * at, 390, 60]));
export const tiles = (prefix, count, y) => Array.from({ length: count }, (_, at) => tile(`${prefix} ${at + 1}`, [10 + 150 * at, y, 140, 100]));
export const list = (area, traits, ...children) => view("list", area, { scrolls: "y", ...traits }, ...children);

/** A dialog is `{text, buttons}`, with the role `system`, a `field`, or `bare` for one that has none of Android's ids. */
export function dialogView(dialog, answer) {
  const { buttons = [{ text: "Cancel", id: "button2" }, { text: "OK", id: "button1", accepts: true }] } = dialog;
  const id = (name) => (dialog.bare || !name ? {} : { "resource-id": name.includes(":") ? name : `android:id/${name}` });
  const lines = dialog.text.split("\n").map((line, at) => text(line, 216 + 26 * at, 50, { android: id(at ? "message" : "alertTitle") }));
  const choices = buttons.map((it, at) => button(it.text, [40, 330 + 48 * at, 310, 44], { android: id(it.id), tap: () => answer(it), isAnswer: true }));
  const area = [30, 200, 330, 140 + 48 * buttons.length];
  return view("alert", area, { ios: { label: lines[0].text } }, lines, dialog.field ? view("field", [40, 276, 310, 40], { id: "answer" }) : [], choices);
}
