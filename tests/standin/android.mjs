// The stand-in for the UiAutomator2 server: its page source, with the real one's quirks, and its routes.
import { WebDriverError, raise, serve, sharedRoutes } from "./agent.mjs";
import { encloses, intersection } from "./geometry.mjs";
import { APP_ID, DENSITY } from "./phone.mjs";
import { place } from "./scene.mjs";
import { layer, tile } from "./views.mjs";

export const LAUNCHER = "com.android.launcher3";
const CLASSES = {
  alert: "widget.FrameLayout", button: "widget.Button", field: "widget.EditText", list: "widget.ListView", slider: "widget.SeekBar",
  picker: "widget.Spinner", switch: "widget.Switch", text: "widget.TextView", webview: "webkit.WebView",
};

const inPixels = ({ x, y, width, height }) => ({ x: x * DENSITY, y: y * DENSITY, width: width * DENSITY, height: height * DENSITY });

/**
 * Turns views into nodes. Only a list or the screen clips bounds. A view that is scrolled away, or wholly under the
 * keyboard or a system bar, is left out.
 */
function drawViews(phone, root, owner) {
  const draw = (view, drawingOrder) => {
    const part = intersection(intersection(view, view.cutTo ?? view), phone.screen);
    if (!part || [phone.keyboard, ...phone.systemBars].some((window) => encloses(window, part))) return [];
    const [tag, box] = [`android.${CLASSES[view.kind] ?? "view.ViewGroup"}`, inPixels(part)];
    const held = view.secure ? "•".repeat(view.value.length) : view.value + (view.kind === "slider" ? ".0" : "");
    const words = view.kind === "field" ? { text: held || view.label, hint: view.label, "showing-hint": !held } : { text: view.text ?? held, "content-desc": view.label };
    const attributes = {
      package: owner, class: tag, ...words, "resource-id": view.id && `${APP_ID}:id/${view.id}`, checkable: view.checked !== undefined,
      checked: Boolean(view.checked), clickable: Boolean(view.set || (view.tap && (!view.opaque || view.text))), enabled: true,
      focused: phone.focus === view.key, password: Boolean(view.secure), scrollable: Boolean(view.scrolls), "max-text-length": view.limit,
      bounds: `[${box.x},${box.y}][${box.x + box.width},${box.y + box.height}]`, displayed: true, "a11y-important": !view.a11yHidden,
      "drawing-order": drawingOrder, ...view.android,
    };
    const byDrawingOrder = view.children.toSorted((a, b) => (a.z ?? 0) - (b.z ?? 0));
    return { tag, attributes, children: view.children.flatMap((it) => draw(it, byDrawingOrder.indexOf(it) + 1)), box, key: view.key, widget: view };
  };
  return draw(root, 0);
}

/** Only the active window is in the source. */
function tree(phone, loading) {
  const { dialog, screen, scene } = phone;
  const launcher = () => drawViews(phone, place(layer({}, tile("Camera", [20, 700, 72, 72])), "home", {}, screen), LAUNCHER);
  const app = () => (scene ? drawViews(phone, scene, APP_ID) : drawShop(phone, loading));
  const top = dialog ? drawViews(phone, phone.dialogViews, dialog.system ?? APP_ID) : phone.app ? app() : launcher();
  const { width, height } = inPixels(screen);
  return { tag: "hierarchy", attributes: { class: "hierarchy", rotation: 0, width, height }, children: [top] };
}

/** The reply to `mobile: listWindows`, from the topmost window down. */
function windows(phone) {
  const bars = phone.systemBars.map((bar) => ["com.android.systemui", bar, 3]);
  const all = [...bars, ["com.example.keys", phone.keyboard, 2], [phone.dialog?.system ?? APP_ID, phone.dialogViews ?? phone.screen, 1]];
  return all.filter(([, area]) => area).map(([packageName, area, type], at) => {
    const { x, y, width, height } = inPixels(area);
    return { packageName, type, displayId: 0, layer: all.length - at, rect: { left: x, top: y, right: x + width, bottom: y + height } };
  });
}

function drawShop(phone, loading) {
  const { keyboard, screen } = phone;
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
    if (phone.faults.ids === "none") delete all["resource-id"];
    if (phone.faults.ids === "all" && all.text) all["resource-id"] ??= `${APP_ID}:id/${all.text.toLowerCase().replaceAll(" ", "_")}`;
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
  const content = loading ? node("ProgressBar", window, {}) : node("ScrollView", window, { scrollable: true }, phone.layout().map(draw));
  return node("FrameLayout", screen, { clip: screen }, [content]);
}

function matcher(using, value) {
  const where = (name, wanted) => (node) => node.attributes[name] === wanted;
  if (using === "id") return where("resource-id", value.includes(":id/") ? value : `${APP_ID}:id/${value}`);
  if (using === "accessibility id") return where("content-desc", value);
  const selector = using === "-android uiautomator" && /^new UiSelector\(\)\.(resourceId|text)\("(.*)"\)$/.exec(value);
  const [, property, wanted] = selector || raise(new WebDriverError(400, "invalid selector", `cannot parse ${value}`));
  return where(property === "text" ? "text" : "resource-id", wanted);
}

export function startAgent(phone, port) {
  // UiAutomator2 recognises an alert only by Android's own resource ids.
  const platform = { scale: DENSITY, matcher, recognisesAlert: (dialog) => !dialog.bare, tree: (loading) => tree(phone, loading), junk: '<hierarchy rotation="0"/>' };
  const { routes, element } = sharedRoutes(phone, platform);
  const size = () => ({ width: phone.screen.width * DENSITY, height: phone.screen.height * DENSITY });
  const own = {
    "POST ~/element/:/value": ({ text, replace }, id) => {
      const { widget } = element(id);
      phone.effects.push(`type ${text} into ${widget.label}`);
      // UiAutomator2 sets the text, and presses no key.
      widget.set((replace || widget.kind === "slider" ? "" : widget.value) + text.replace(/\\n$/, ""));
      if (text.endsWith("\\n")) phone.enter();
    },
    "POST ~/appium/device/press_keycode": ({ keycode }) => (keycode === 66 ? phone.enter() : void phone.effects.push(`key ${keycode}`)),
    "POST ~/appium/list_windows": () => windows(phone),
    "POST ~/back": () => phone.back(),
    "POST ~/appium/device/set_clipboard": ({ content }) => void phone.effects.push(`clipboard ${Buffer.from(content, "base64")}`),
    "GET ~/appium/device/pixel_ratio": () => DENSITY,
    "GET ~/appium/device/system_bars": () => ({ statusBar: 60 * DENSITY }),
    "GET ~/appium/device/info": () => ({ apiVersion: "34", platformVersion: "14", realDisplaySize: `${size().width}x${size().height}`, displayDensity: 480 }),
    "GET ~/window/current/size": size,
  };
  return serve(phone, { ...routes, ...own }, port);
}
