// The UiAutomator2 server: its page source, with its quirks, and its routes.
import { Refusal, raise, serve, sharedRoutes } from "./agent.mjs";
import { APP_ID, DENSITY } from "./phone.mjs";

function tree(phone, loading) {
  const { keyboard, dialog, screen } = phone;
  // The window shrinks for the keyboard, bounds are clipped to it, and what lies outside is left out.
  const window = { ...phone.viewport, height: phone.viewport.height - (keyboard?.height ?? 0) };
  const node = (kind, area, { key = kind, widget, id, clip = window, ...attributes }, children = []) => {
    const [top, bottom] = [Math.max(area.y, clip.y), Math.min(area.y + area.height, clip.y + clip.height)];
    if (bottom <= top) return null;
    const [x, y, width, height] = [area.x, top, area.width, bottom - top].map((length) => length * DENSITY);
    const tag = kind.includes(".") ? kind : `android.widget.${kind}`;
    const flags = { checkable: false, checked: false, clickable: false, enabled: widget?.enabled ?? true, focused: false, password: false, scrollable: false };
    const bounds = `[${x},${y}][${x + width},${y + height}]`;
    const all = { package: APP_ID, class: tag, text: "", "resource-id": id && `${APP_ID}:id/${id}`, ...flags, ...attributes, bounds, displayed: true };
    return { tag, attributes: all, children: children.filter(Boolean), box: { x, y, width, height }, key, widget };
  };
  const draw = (widget) => {
    const own = { key: widget.key, widget, id: widget.id, clickable: Boolean(widget.tap ?? widget.set) };
    const caption = (text) => node("TextView", { ...widget, width: 200 }, { key: `${widget.key}/text`, text });
    switch (widget.kind) {
      case "text":
      case "heading":
        return node("TextView", widget, { ...own, text: widget.text, heading: widget.kind === "heading" });
      case "button":
        // Compose puts the text on a child, and a test tag has no package.
        if (widget.composed) return node("android.view.View", widget, { ...own, "resource-id": "create_account" }, [caption(widget.text)]);
        return node("Button", widget, { ...own, text: widget.text.toUpperCase() });
      case "picker":
        return node("Spinner", widget, { ...own, "content-desc": widget.label }, [caption(widget.value)]);
      case "field": {
        const text = (widget.secure ? "•".repeat(widget.value.length) : widget.value) || widget.label;
        const state = { hint: widget.label, "showing-hint": !widget.value, password: Boolean(widget.secure), focused: phone.focus === widget.key };
        return node("EditText", widget, { ...own, text, ...state });
      }
      case "switch": {
        const knob = node("Switch", widget.knob, { key: `${widget.key}/knob`, id: widget.id, checkable: true, checked: widget.checked });
        return node("LinearLayout", widget, { ...own, id: undefined }, [caption(widget.text), knob]);
      }
      default: {
        const kind = { list: "androidx.recyclerview.widget.RecyclerView", webview: "android.webkit.WebView" }[widget.kind];
        return node(kind ?? "LinearLayout", widget, own, widget.children?.map(draw));
      }
    }
  };
  const box = { x: 30, y: 340, width: 330, height: 140 };
  const content = loading ? node("ProgressBar", window, {}) : node("ScrollView", window, { scrollable: true }, phone.layout().map(draw));
  // Only the active window is in the source.
  const top = dialog ? node("FrameLayout", box, {}, [node("TextView", box, { text: dialog.text })]) : node("FrameLayout", screen, { clip: screen }, [content]);
  return { tag: "hierarchy", attributes: { class: "hierarchy", rotation: 0, width: screen.width * DENSITY, height: screen.height * DENSITY }, children: [top] };
}

function matcher(using, value) {
  const where = (name, wanted) => (node) => node.attributes[name] === wanted;
  if (using === "id") return where("resource-id", value.includes(":id/") ? value : `${APP_ID}:id/${value}`);
  if (using === "accessibility id") return where("content-desc", value);
  const selector = using === "-android uiautomator" && /^new UiSelector\(\)\.(resourceId|text)\("(.*)"\)$/.exec(value);
  const [, property, wanted] = selector || raise(new Refusal(400, "invalid selector", `cannot parse ${value}`));
  return where(property === "text" ? "text" : "resource-id", wanted);
}

export function startAgent(phone, port) {
  const platform = { scale: DENSITY, matcher, tree: (loading) => tree(phone, loading), junk: '<hierarchy rotation="0"/>' };
  const { routes, element } = sharedRoutes(phone, platform);
  const size = () => ({ width: phone.screen.width * DENSITY, height: phone.screen.height * DENSITY });
  const own = {
    "POST ~/element/:/value": ({ text }, id) => {
      const { widget } = element(id);
      phone.effects.push(`type ${text} into ${widget.label}`);
      widget.set(widget.value + text.replace(/\\n$/, ""));
      if (text.endsWith("\\n")) phone.enter();
    },
    "POST ~/appium/device/press_keycode": ({ keycode }) => (keycode === 66 ? phone.enter() : void phone.effects.push(`key ${keycode}`)),
    "POST ~/back": () => phone.back(),
    "POST ~/appium/device/set_clipboard": ({ content }) => void phone.effects.push(`clipboard ${Buffer.from(content, "base64")}`),
    "GET ~/appium/device/pixel_ratio": () => DENSITY,
    "GET ~/appium/device/system_bars": () => ({ statusBar: 60 * DENSITY }),
    "GET ~/appium/device/info": () => ({ apiVersion: "34", platformVersion: "14", realDisplaySize: `${size().width}x${size().height}`, displayDensity: 480 }),
    "GET ~/window/current/size": size,
  };
  return serve(phone, { ...routes, ...own }, port);
}
