// WebDriverAgent: the XCUITest page source, with its quirks, and its routes.
import { Refusal, raise, serve, sharedRoutes } from "./agent.mjs";
import { APP_ID, holds } from "./phone.mjs";

function tree(phone, loading) {
  const node = (kind, box, { key = kind, widget, visible = true, ...attributes }, children = []) => {
    const { x, y, width, height } = box;
    const tag = `XCUIElementType${kind}`;
    // The name is the identifier, or else the label.
    const all = { type: tag, ...attributes, name: attributes.name ?? attributes.label, enabled: widget?.enabled ?? true, visible, x, y, width, height };
    return { tag, attributes: all, children, box: { x, y, width, height }, key, widget };
  };
  const { keyboard, dialog, screen, viewport } = phone;
  const draw = (widget) => {
    const centre = [widget.x + widget.width / 2, widget.y + Math.min(widget.height, 52) / 2];
    const inView = widget.y + widget.height > viewport.y && widget.y < screen.height;
    const visible = !dialog && inView && !(keyboard && !widget.children && holds(keyboard, ...centre));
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
  const content = loading ? node("ActivityIndicator", viewport, {}) : node("ScrollView", viewport, { visible: !dialog }, phone.layout().map(draw));
  const back = phone.backButton && node("Button", phone.backButton, { name: "BackButton", label: "Back", visible: !dialog });
  const bar = node("NavigationBar", { ...screen, height: viewport.y }, { visible: !dialog }, back ? [back] : []);
  const windows = [node("Window", screen, { visible: !dialog }, [bar, content])];
  if (keyboard) windows.push(node("Window", screen, { key: "keys" }, [node("Keyboard", keyboard, {}, [node("Key", { ...keyboard, width: 39, height: 50 }, { label: "q" })])]));
  if (dialog) {
    const box = { x: 60, y: 340, width: 270, height: 140 };
    windows.push(node("Window", screen, { key: "over" }, [node("Alert", box, { label: dialog.text }, [node("StaticText", box, { label: dialog.text })])]));
  }
  return node("Application", screen, { label: phone.app ? "Lantern" : "SpringBoard" }, windows);
}

/** Reads the predicates that the tests use: comparisons joined by AND and OR. */
function predicate(source) {
  const test = (comparison) => {
    const [, name, operator, wanted] = /^\(?(\w+) (==|BEGINSWITH) ['"](.*)['"]\)?$/.exec(comparison) ?? raise(new Refusal(400, "invalid selector"));
    return ({ attributes }) => (operator === "==" ? attributes[name] === wanted : attributes[name]?.startsWith(wanted));
  };
  const choices = source.split(" OR ").map((choice) => choice.split(" AND ").map(test));
  return (node) => choices.some((tests) => tests.every((passes) => passes(node)));
}

function matcher(using, value) {
  if (using === "predicate string") return predicate(value);
  if (using === "class name") return (node) => node.tag === value;
  if (using === "accessibility id" || using === "id") return (node) => node.attributes.name === value;
  const [, tag, condition] = (using === "class chain" && /^\*\*\/(\w+)\[`(.*)`\]$/.exec(value)) || raise(new Refusal(400, "invalid selector"));
  return (node) => node.tag === tag && predicate(condition)(node);
}

export function startAgent(phone) {
  const ofApp = (verb, act) => ({ bundleId }) => {
    if (bundleId !== APP_ID || !phone.installed) throw new Refusal(400, "invalid argument", `no app ${bundleId}`);
    phone.effects.push(verb);
    act();
    return true;
  };
  const { routes, element } = sharedRoutes(phone, {
    scale: 1,
    matcher,
    tree: (loading) => tree(phone, loading),
    wrap: (root) => ({ tag: "AppiumAUT", attributes: {}, children: [root] }),
    junk: '<AppiumAUT><XCUIElementTypeAny type="XCUIElementTypeAny" visible="false" x="-1" y="-1" width="0" height="0"/></AppiumAUT>',
    begin({ capabilities: { firstMatch: [wanted] } }) {
      if (wanted.bundleId && wanted.forceAppLaunch) phone.stop();
      if (wanted.bundleId) phone.launch();
    },
  });
  const note = (describe) => (body) => void phone.effects.push(describe(body));
  return serve(phone, {
    ...routes,
    "POST ~/element/:/value": ({ value }, id) => {
      const { widget } = element(id);
      const typed = value.join("");
      if (phone.focus !== widget.key) throw new Refusal(400, "invalid element state", "the field has no keyboard focus");
      if (typed === "\n") return phone.enter();
      phone.effects.push(`type ${typed} into ${widget.label}`);
      widget.set(widget.value + typed);
    },
    "POST ~/url": ({ url }) => {
      phone.effects.push(`open ${url}`);
      phone.openLink(url);
    },
    "POST ~/wda/apps/activate": ofApp("launch", () => phone.launch()),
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
    "GET ~/wda/activeAppInfo": () => ({ bundleId: phone.app && !phone.faults.inBackground ? APP_ID : "com.apple.springboard" }),
    "GET ~/window/rect": () => phone.screen,
  });
}
