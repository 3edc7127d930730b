// The stand-in for WebDriverAgent: the XCUITest page source, with the real one's quirks, and its routes.
import { WebDriverError, raise, serve, sharedRoutes } from "./agent.mjs";
import { encloses, containsPoint } from "./geometry.mjs";
import { APP_ID } from "./phone.mjs";
import { isFullyCovered } from "./scene.mjs";

const HOME = "com.apple.springboard";
/** The height of the suggestions bar above the keys, in points. It is outside the `Keyboard` element. */
const SUGGESTIONS_HEIGHT = 44;
const TYPES = {
  alert: "Alert", button: "Button", field: "TextField", group: "Other", list: "CollectionView", navigation: "NavigationBar",
  row: "Cell", slider: "Slider", switch: "Switch", tabs: "TabBar", text: "StaticText", webview: "WebView", wheel: "PickerWheel",
};

function node(kind, box, { key = kind, widget, visible = true, ...attributes }, children = []) {
  const { x, y, width, height } = box;
  const tag = `XCUIElementType${kind}`;
  // The name is the identifier, or else the label.
  const all = { type: tag, ...attributes, name: attributes.name ?? attributes.label, enabled: widget?.enabled ?? true, visible, x, y, width, height };
  return { tag, attributes: all, children, box: { x, y, width, height }, key, widget };
}

/** A view keeps its whole frame, and counts as visible while any of it shows. A list drops what is scrolled away. */
function drawViews(root, isHidden) {
  const draw = (view) => {
    const held = { text: view.text, slider: `${view.value}%`, switch: Number(view.checked) }[view.kind] ?? (view.secure ? "•".repeat(view.value.length) : view.value);
    const visible = Boolean(view.shown) && !isHidden(view) && !isFullyCovered(root, view);
    const own = { key: view.key, widget: view, visible, name: view.id, label: view.label ?? view.text, value: held === "" ? undefined : held, traits: "", ...view.ios };
    return node(view.secure ? "SecureTextField" : TYPES[view.kind], view, own, view.children.filter((it) => it.shown || !view.scrolls).map(draw));
  };
  return draw(root);
}

function tree(phone, loading) {
  const { screen, viewport, scene, dialog: anyDialog } = phone;
  if (!phone.app && phone.wasLaunchedByAgent) {
    throw new WebDriverError(500, "unknown error", `The application under test with bundle id '${APP_ID}' is not running, possibly crashed`);
  }
  const alert = anyDialog && node("Window", screen, { key: "over" }, [drawViews(phone.dialogViews, () => false)]);
  if (!phone.app || (anyDialog?.system && phone.settings.respectSystemAlerts)) {
    const icons = node("Window", screen, {}, [node("Icon", { x: 20, y: 700, width: 64, height: 64 }, { label: "Camera" })]);
    return node("Application", screen, { label: " ", bundleId: HOME }, [alert || icons]);
  }
  // A system alert is not in the app's own tree, and leaves the app's elements marked as visible.
  const dialog = anyDialog && !anyDialog.system;
  const host = phone.keyboard;
  const keyboard = host && { ...host, y: host.y + SUGGESTIONS_HEIGHT, height: host.height - SUGGESTIONS_HEIGHT };
  const draw = (widget) => {
    const centre = [widget.x + widget.width / 2, widget.y + Math.min(widget.height, 52) / 2];
    const inView = widget.y + widget.height > viewport.y && widget.y < screen.height;
    const visible = !dialog && inView && !(keyboard && !widget.children && containsPoint(keyboard, ...centre));
    const own = { key: widget.key, widget, visible, name: widget.id, label: widget.label ?? widget.text };
    const children = widget.children?.map(draw);
    const caption = () => node("StaticText", { ...widget, width: 200 }, { key: `${widget.key}/text`, visible, label: widget.text, value: widget.text });
    switch (widget.kind) {
      case "text":
      case "heading":
        return node("StaticText", widget, { ...own, value: widget.text, traits: widget.kind === "heading" ? "Header" : "StaticText" });
      case "button":
        return node("Button", widget, own, widget.composed ? [caption()] : []);
      case "picker":
        return node("Button", widget, { ...own, value: widget.value });
      case "field": {
        // The source cuts long values, and shows the placeholder in an empty field.
        const value = (widget.secure ? "•".repeat(widget.value.length) : widget.value.slice(0, 512)) || widget.placeholder;
        return node(widget.secure ? "SecureTextField" : "TextField", widget, { ...own, value, placeholderValue: widget.placeholder });
      }
      case "switch": {
        const value = Number(widget.checked);
        return node("Switch", widget, { ...own, value }, [caption(), node("Switch", widget.knob, { key: `${widget.key}/knob`, visible, value })]);
      }
      default:
        return node({ list: "Table", row: "Cell", bar: "Toolbar", webview: "WebView" }[widget.kind], widget, own, children);
    }
  };
  const shop = () => {
    const content = loading ? node("ActivityIndicator", viewport, {}) : node("ScrollView", viewport, { visible: !dialog }, phone.layout().map(draw));
    const back = phone.backButton && node("Button", phone.backButton, { name: "BackButton", label: "Back", visible: !dialog });
    return [node("NavigationBar", { ...screen, height: viewport.y }, { visible: !dialog }, back ? [back] : []), content];
  };
  const windows = [node("Window", screen, { visible: !dialog }, scene ? [drawViews(scene, (view) => dialog || encloses(keyboard, view.shown))] : shop())];
  if (dialog) windows.push(alert);
  if (keyboard) {
    const keys = node("Keyboard", keyboard, {}, [node("Key", { ...keyboard, width: 39, height: 50 }, { label: "q" })]);
    const suggestions = node("Other", { ...host, height: SUGGESTIONS_HEIGHT }, { key: "suggestions", name: "SystemInputAssistantView" });
    windows.push(node("Window", screen, { key: "keys" }, [node("Other", host, { key: "host" }, [suggestions, keys])]));
  }
  return node("Application", screen, { label: "Lantern", bundleId: APP_ID }, windows);
}

/** Reads the predicates that the tests use: comparisons joined by AND and OR. */
function predicate(source) {
  const test = (comparison) => {
    const [, name, operator, wanted] = /^\(?(\w+) (==|BEGINSWITH) ['"](.*)['"]\)?$/.exec(comparison) ?? raise(new WebDriverError(400, "invalid selector"));
    return ({ attributes }) => (operator === "==" ? attributes[name] === wanted : attributes[name]?.startsWith(wanted));
  };
  const choices = source.split(" OR ").map((choice) => choice.split(" AND ").map(test));
  return (it) => choices.some((tests) => tests.every((passes) => passes(it)));
}

function matcher(using, value) {
  if (using === "predicate string") return predicate(value);
  if (using === "class name") return (it) => it.tag === value;
  if (using === "accessibility id" || using === "id") return (it) => it.attributes.name === value;
  const [, tag, condition] = (using === "class chain" && /^\*\*\/(\w+)\[`(.*)`\]$/.exec(value)) || raise(new WebDriverError(400, "invalid selector"));
  return (it) => it.tag === tag && predicate(condition)(it);
}

export function startAgent(phone) {
  const ofApp = (verb, act) => ({ bundleId, arguments: words = [], environment = {} }) => {
    if (bundleId !== APP_ID || !phone.installed) throw new WebDriverError(400, "invalid argument", `no app ${bundleId}`);
    phone.effects.push([verb, ...words, ...Object.entries(environment).map((it) => it.join("="))].join(" "));
    act();
    return true;
  };
  const launch = () => {
    phone.launch();
    // WebDriverAgent reports the crash of an app that it launched, but not of one that it activated.
    phone.wasLaunchedByAgent = true;
  };
  const { routes, element, buttons } = sharedRoutes(phone, {
    scale: 1,
    matcher,
    recognisesAlert: () => true,
    isHittable(key, { x, y, width, height }) {
      const [top] = phone.hit(x + width / 2, y + height / 2);
      return !top || (Boolean(top.key) && (top.key.startsWith(key) || key.startsWith(top.key)));
    },
    tree: (loading) => tree(phone, loading),
    wrap: (root) => ({ tag: "AppiumAUT", attributes: {}, children: [root] }),
    junk: '<AppiumAUT><XCUIElementTypeAny type="XCUIElementTypeAny" visible="false" x="-1" y="-1" width="0" height="0"/></AppiumAUT>',
    begin({ capabilities: { firstMatch: [wanted] } }) {
      if (wanted.bundleId && wanted.forceAppLaunch) phone.stop();
      if (wanted.bundleId) launch();
    },
  });
  const note = (describe) => (body) => void phone.effects.push(describe(body));
  return serve(phone, {
    ...routes,
    "POST ~/element/:/value": ({ value }, id) => {
      const { widget } = element(id);
      const typed = value.join("");
      if (widget.kind === "slider" && !(typed >= 0 && typed <= 1)) throw new WebDriverError(400, "invalid argument", "Value of slider should be in 0..1 range");
      // A picker wheel that lacks the value stays where it is, and no error is reported.
      if (widget.kind !== "field") return void widget.set(widget.kind === "slider" ? `${Math.round(100 * typed)}` : typed);
      if (phone.focus !== widget.key) throw new WebDriverError(400, "invalid element state", "the field has no keyboard focus");
      if (typed === "\n") return phone.enter();
      phone.effects.push(`type ${typed} into ${widget.label}`);
      phone.type(typed);
    },
    "POST ~/url": ({ url }) => {
      phone.effects.push(`open ${url}`);
      phone.openLink(url);
    },
    "POST ~/wda/apps/launch": ofApp("launch", launch),
    "POST ~/wda/apps/state": () => (phone.app ? 4 : 1),
    "GET ~/wda/alert/buttons": () => buttons().map((it) => it.text),
    "GET ~/wda/screen": () => ({ statusBarSize: phone.systemBars[0], scale: 3 }),
    "POST ~/wda/apps/terminate": ofApp("stop", () => phone.stop()),
    "POST ~/wda/keyboard/dismiss": () => {
      phone.effects.push("hide keyboard");
      phone.focus = null;
    },
    "POST ~/wda/deactivateApp": note(({ duration }) => `background ${duration}`),
    "POST ~/wda/pressButton": note(({ name }) => `button ${name}`),
    "POST ~/wda/setPasteboard": note(({ content }) => `clipboard ${Buffer.from(content, "base64")}`),
    "POST ~/wda/simulatedLocation": note(({ latitude, longitude }) => `location ${latitude} ${longitude}`),
    "DELETE ~/wda/simulatedLocation": note(() => "true location"),
    "GET ~/wda/activeAppInfo": () => ({ bundleId: phone.app && !phone.faults.inBackground ? APP_ID : HOME }),
    "GET ~/window/rect": () => phone.screen,
  });
}
