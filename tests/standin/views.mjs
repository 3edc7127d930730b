// The views that scenes and dialogs are built from. A view has a box on the screen, and may have these properties:
//
//   z             its paint order among its siblings. Ties go by their order in the list
//   tap           true if it takes taps, or a function that a tap calls
//   scrolls       "x" or "y" for a list, with `endPadding` points of room after its content
//   opaque        it hides what is under it, and swallows touches
//   clips         its children are cut off at its edges
//   a11yHidden    it is hidden from screen readers
//   limit         the most characters that a field takes
//   format        a function that rewrites what is typed into a field
//   advance       the id of the field that takes the focus after each key
//   stuck         a tap does not toggle it
//   ios, android  attributes that override those of the page source
import { box } from "./geometry.mjs";

export const view = (kind, area, props = {}, ...children) => ({ kind, ...box(...area), ...props, children: children.flat() });
export const layer = (props, ...children) => view("group", [0, 0, 390, 844], props, ...children);
export const text = (words, y, x = 16, props = {}) => view("text", [x, y, Math.min(9 * words.length, 290), 20], { text: words, ...props });
export const button = (words, area, props) => view("button", area, { text: words, tap: true, ...props });
export const field = (label, y, props) => view("field", [16, y, 358, 44], { label, id: label.toLowerCase(), ...props });

/** A tappable view whose text is on a child, as in a list's row or in Compose. */
export const tile = (words, [x, y, width, height], props) =>
  view("row", [x, y, width, height], { name: words, tap: true, ...props }, text(words, y + height / 2 - 10, x + 8));

export const rows = (prefix, count, y) => Array.from({ length: count }, (_, at) => tile(`${prefix} ${at + 1}`, [0, y + 60 * at, 390, 60]));
export const tiles = (prefix, count, y) => Array.from({ length: count }, (_, at) => tile(`${prefix} ${at + 1}`, [10 + 150 * at, y, 140, 100]));
export const list = (area, props, ...children) => view("list", area, { scrolls: "y", ...props }, ...children);

/**
 * A dialog is `{text, buttons}`. It may have `system`, the package that owns it in place of the app; `field`, for a
 * prompt; and `bare`, for one without Android's resource ids.
 */
export function dialogView(dialog, answer) {
  // A popup, such as a menu, is a window of its own too.
  if (dialog.draw) return dialog.draw();
  const { buttons = [{ text: "Cancel", id: "button2" }, { text: "OK", id: "button1", accepts: true }] } = dialog;
  const id = (name) => (dialog.bare || !name ? {} : { "resource-id": name.includes(":") ? name : `android:id/${name}` });
  const lines = dialog.text.split("\n").map((line, at) => text(line, 216 + 26 * at, 50, { android: id(at ? "message" : "alertTitle") }));
  const choices = buttons.map((it, at) => button(it.text, [40, 330 + 48 * at, 310, 44], { android: id(it.id), tap: () => answer(it), isAnswer: true }));
  const area = [30, 200, 330, 140 + 48 * buttons.length];
  return view("alert", area, { ios: { label: lines[0].text } }, lines, dialog.field ? view("field", [40, 276, 310, 40], { id: "answer" }) : [], choices);
}
