// Screens on which a tap or a verdict is easily wrong. The link `scenes/NAME` opens one.
import { button, field, layer, list, rows, text, tile, tiles, view } from "./views.mjs";

const FULL_SCREEN = [0, 0, 390, 844];
const BODY = [0, 60, 390, 784];
const wide = (y) => [16, y, 358, 44];
const bar = (title, ...buttons) => view("navigation", [0, 44, 390, 44], { id: title, name: "the bar", opaque: true, z: 1 }, buttons, text(title, 56, 160));
const tabs = (...children) => view("tabs", [0, 761, 390, 83], { name: "the tab bar", opaque: true }, children);
const step = (number, y, props) => layer({ opaque: true, name: "a screen", ...props }, text(`Step ${number}`, 60 + 30 * number), tile("Next", wide(y), { name: `Next of step ${number}` }));
const opensDialog = (dialog) => (scene) => layer({}, button("Ask", wide(120), { tap: () => (scene.dialog = dialog) }));
const PERMISSION = "com.android.permissioncontroller:id/permission";

/** A view of another native type than its kind has. */
const ofType = (ios, android, props) => ({ ...props, ios: { type: `XCUIElementType${ios}` }, android: { class: `android.widget.${android}` } });
const order = (y, name, status, total) =>
  view("group", [80, y, 310, 40], {}, [name, status, total].map((it, at) => view("text", [84 + 56 * at, y + 10, 50, 20], { text: it })),
    view("switch", [254, y + 6, 40, 28], { name: `the box of ${name}`, tap: true, checked: false, ...ofType("CheckBox", "CheckBox") }),
    button("Edit", [310, y + 4, 60, 32], { name: `Edit ${name}` }));
const fruit = (x, name) =>
  view("group", [x, 290, 140, 80], {}, text(name, 296, x + 8), button("Buy", [x + 8, 326, 60, 36], { name: `Buy ${name}` }));

/** One of each kind and place that a phrase can name. */
function shopFloor(scene) {
  const choice = (words, y, close) => button(words, [200, y, 150, 44], { name: `the menu's ${words}`, tap: () => close && (scene.dialog = null) });
  const menu = () => view("group", [200, 560, 150, 88], ofType("Menu", "ListView"), choice("Edit", 560), choice("Copy", 604, true));
  const ask = () => (scene.dialog = { text: "Saved", buttons: [{ text: "Edit", id: "button1" }] });
  return layer(
    {},
    bar("Shop", button("Help", [16, 46, 60, 40], { name: "the top Help" })),
    view("group", [0, 90, 70, 660], {}, button("Help", [4, 100, 60, 40], { name: "the side Help" }), button("Ask", [4, 150, 60, 40], { tap: ask }),
      button("More", [4, 200, 60, 40], { tap: () => (scene.dialog = { draw: menu }) })),
    view("group", [80, 90, 310, 660], {},
      view("group", [80, 90, 310, 170], {}, text("Orders", 94, 84),
        view("group", [80, 116, 310, 144], {},
          view("group", [80, 116, 310, 24], {}, ["Name", "Status", "Total"].map((it, at) => view("text", [84 + 56 * at, 118, 50, 20], { text: it }))),
          order(140, "Ada", "Open", "9"), order(180, "Bo", "Paid", "12"), order(220, "Cy", "Paid", "110"))),
      view("group", [80, 290, 310, 80], {}, fruit(80, "Apples"), fruit(230, "Pears")),
      view("group", [80, 380, 310, 36], {}, text("Variables", 388, 84), view("button", [340, 380, 36, 36], { name: "the pen", tap: true })),
      view("group", [80, 420, 310, 44], {}, text("Town", 432, 84), view("field", [150, 420, 220, 44], { id: "town", android: { error: "Too short", "content-invalid": true } })),
      view("field", [84, 470, 290, 60], { id: "notes", label: "Notes", ...ofType("TextView", "EditText") }),
      view("slider", [84, 540, 100, 30], { label: "Dimmer", id: "dimmer", value: "20" }),
      view("switch", [84, 580, 54, 32], { label: "Gift", tap: true, checked: false }),
      view("switch", [84, 620, 32, 32], { label: "Post", tap: true, checked: false, ...ofType("RadioButton", "RadioButton") }),
      view("group", [84, 660, 90, 80], { label: "Lamp", ...ofType("Image", "ImageView") }),
      view("button", [200, 660, 150, 36], { label: "Size", text: "Small", tap: true, ...ofType("PopUpButton", "Spinner") })),
    tabs(button("Help", [0, 762, 195, 48], { name: "the bottom Help" }), button("Stock", [195, 762, 195, 48])),
  );
}

export const scenes = {
  "shop-floor": shopFloor,
  "under-tabs": () => layer({}, bar("Lamps"), list(FULL_SCREEN, { endPadding: 100 }, rows("Lamp", 12, 100)), tabs(button("Home", [0, 762, 390, 48]))),
  "under-bar": () => layer({}, bar("Lamps"), list(FULL_SCREEN, { offset: 50 }, rows("Lamp", 20, 92))),
  "edge-to-edge": () => layer({}, list(BODY, { endPadding: 48 }, rows("Lamp", 13, 52))),
  floating: () => {
    const last = view("group", [0, 700, 390, 60], {}, text("Wick", 720), button("Remove", [316, 706, 60, 48], { id: "remove" }));
    return layer({}, list(BODY, { endPadding: 200 }, rows("Lamp", 10, 100), last), button("Add", [310, 696, 72, 68], { opaque: true }));
  },
  "drawn-later": () => layer({}, tile("Parcel", [0, 100, 390, 70], { z: 1 }), button("Archive", [300, 100, 90, 70])),
  banner: () => {
    const banner = view("group", [0, 680, 390, 110], { name: "the banner", opaque: true }, text("We use cookies", 690), button("Fine", [290, 740, 90, 44]));
    return layer({}, button("Apply", [16, 720, 200, 44]), button("Tall", [230, 620, 50, 130], { id: "tall" }), banner);
  },
  "clear-layer": () => layer({}, list(BODY, {}, rows("Lamp", 8, 100)), layer({ z: 1 }, layer({}, button("Chat", [310, 700, 64, 64])))),
  stack: () => layer({}, step(1, 400, { a11yHidden: true }), step(2, 400, { a11yHidden: true }), step(3, 600)),
  curtain: () => layer({}, layer({}, text("Balance", 200)), layer({ opaque: true })),
  "web-view": () => layer({}, view("webview", [0, 100, 390, 200], { clips: true }, text("Returns", 120), text("Five days", 420))),
  form: () => layer({}, list(BODY, { endPadding: 400 }, field("Street", 200), field("Town", 640), button("Send", wide(760)))),
  "fixed-form": () => layer({}, field("Street", 200), button("Half", [16, 530, 358, 60], { id: "half" }), text("Fee", 560, 300), button("Send", wide(700))),

  typography: () => layer({}, text("Couldn\u2019t call \u202a555 0100\u202c\u2026", 120), button("Lampen\u00adschirm", wide(200))),
  "switch-row": () => layer({}, view("group", [0, 200, 390, 56], {}, text("Gift wrap", 218), view("switch", [320, 212, 54, 32], { name: "the switch", tap: true, checked: false }))),
  fields: () =>
    layer(
      {},
      field("Short", 100, { limit: 4 }),
      field("Secret", 150, { limit: 4, secure: true }),
      field("Card", 200, { format: (typed) => typed.replaceAll(" ", "").replace(/(.{4})(?=.)/g, "$1 ") }),
      view("field", wide(250), { id: "nameless" }),
      view("switch", [16, 300, 54, 32], { label: "Stuck", tap: true, checked: false, stuck: true }),
      view("slider", [16, 350, 358, 30], { label: "Dimmer", id: "dimmer", value: "20" }),
    ),
  code: () => layer({}, [1, 2, 3, 4].map((it) => view("field", [70 * it, 200, 50, 56], { id: `digit${it}`, limit: 1, advance: `digit${it + 1}` }))),
  "stuck-list": (scene) => {
    const open = () => (scene.dialog = { text: "Sizes", bare: true, buttons: [{ text: "Small" }, { text: "Large" }] });
    return layer({}, view("picker", wide(200), { id: "size", label: "Size", value: "Small", tap: open }));
  },
  wheel: () => layer({}, view("wheel", [16, 400, 358, 200], { id: "day", value: "Monday", options: ["Monday", "Friday"] })),

  fragile: (scene) => {
    const buttons = [{ text: "Close app", id: "aerr_close" }, { text: "Wait", id: "aerr_wait" }];
    const hang = () => (scene.dialog = { text: "Lantern isn't responding", buttons, system: "android" });
    return layer({}, button("Crash", wide(120), { tap: (phone) => phone.crash() }), button("Hang", wide(180), { tap: hang }));
  },

  permission: opensDialog({
    text: "Use your location?",
    system: "com.android.permissioncontroller",
    buttons: [{ text: "Allow Once" }, { text: "Allow While Using App" }, { text: "Don\u2019t Allow", id: `${PERMISSION}_deny_button` }],
  }),
  foreign: opensDialog({ text: "L\u00f6schen?", bare: true, buttons: [{ text: "Behalten" }, { text: "Entfernen" }] }),
  bare: opensDialog({ text: "Empty the basket?", bare: true, buttons: [{ text: "Empty" }, { text: "Cancel" }] }),
  prompt: opensDialog({ text: "Name of the list", field: true }),
  "titled-back": () => layer({}, bar("Wicks", button("Lamps", [0, 44, 80, 44]), button("Share", [330, 44, 54, 44]))),
  "no-back": () => layer({}, bar("Wicks", button("Delete", [330, 44, 54, 44]))),

  shelves: () =>
    layer(
      {},
      list(
        BODY,
        { endPadding: 48 },
        list([0, 100, 390, 180], {}, rows("Inner", 9, 100)),
        rows("Lamp", 10, 300),
        list([0, 920, 390, 100], { scrolls: "x" }, tiles("Room", 7, 920)),
      ),
    ),
  long: () => layer({}, list(BODY, { endPadding: 48 }, rows("Invoice", 60, 60))),
};
