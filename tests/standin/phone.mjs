// What both kinds of phone share: laying widgets out, scrolling, the keyboard, hit tests, lag and faults.
import { crc32, deflateSync } from "node:zlib";

import { box, containsPoint, inPaintOrder } from "./geometry.mjs";
import { Scene, place, touchTargetsAt } from "./scene.mjs";
import { scenes } from "./scenes.mjs";
import { Shop } from "./shop.mjs";
import { dialogView } from "./views.mjs";

export const APP_ID = "com.example.lantern";
/** Pixels per point. Screenshots are in pixels, and so are Android's bounds. */
export const DENSITY = 3;
const [CONTENT_TOP, ROW_HEIGHT, KEYBOARD_HEIGHT] = [60, 52, 300];
const nameOf = (widget) => widget?.name ?? widget?.label ?? widget?.text ?? widget?.id ?? "nothing";

const crashLog = (app, error) =>
  ["FATAL EXCEPTION: main", `Process: ${app}, PID: 7`, `java.lang.${error}`, `\tat ${app}.Main.tap(Main.kt:12)`, "\tat android.view.View.performClick(View.java:1)"]
    .map((line) => `01-31 09:00:00.000     7     7 E AndroidRuntime: ${line}\n`)
    .join("");

export class Phone {
  constructor(platform, udid) {
    Object.assign(this, { platform, udid, data: {}, app: null, focus: null, landscape: false, sessions: 0, installed: true, uploads: [] });
    /** Each request and `adb` call, and what each input did. */
    Object.assign(this, { requests: [], effects: [], settings: {} });
    /** How a test makes the phone misbehave. README.md lists the keys. */
    this.faults = {};
  }

  get screen() {
    return this.landscape ? { x: 0, y: 0, width: 844, height: 390 } : { x: 0, y: 0, width: 390, height: 844 };
  }

  get keyboard() {
    const { width, height } = this.screen;
    return this.focused() && !this.app?.menu ? { x: 0, y: height - KEYBOARD_HEIGHT, width, height: KEYBOARD_HEIGHT } : null;
  }

  /**
   * The status bar, and Android's navigation bar. Only scenes draw under them, and the shop hides the navigation bar.
   */
  get systemBars() {
    const { width, height } = this.screen;
    return [box(0, 0, width, 44), ...(this.platform === "android" && this.app instanceof Scene ? [box(0, height - 48, width, 48)] : [])];
  }

  /** The current scene's views, laid out. Undefined while the shop runs. */
  get scene() {
    return this.app?.root?.(this.screen);
  }

  get dialogViews() {
    const { dialog } = this;
    return dialog && place(dialogView(dialog, (button) => this.closeDialog(button)), "dialog", (dialog.state ??= {}), this.screen);
  }

  get viewport() {
    return { ...this.screen, y: CONTENT_TOP, height: this.screen.height - CONTENT_TOP };
  }

  get backButton() {
    return this.platform === "ios" && this.app?.history.length > 1 ? { x: 0, y: 10, width: 80, height: 44 } : null;
  }

  back() {
    this.effects.push("back");
    if (this.keyboard) this.focus = null;
    else this.app.back();
  }

  get dialog() {
    const buttons = [{ text: "Allow", id: "button1", accepts: true }, { text: "Don’t Allow", id: "button2" }];
    return this.faults.systemAlert ? { text: this.faults.systemAlert, buttons, system: "android" } : this.app?.dialog;
  }

  launch() {
    this.app ??= new Shop(this.data);
  }

  stop() {
    this.app = this.focus = null;
    this.wasLaunchedByAgent = false;
  }

  crash() {
    this.logcat?.write(crashLog("com.example.other", "OtherError") + crashLog(APP_ID, "IllegalStateException: no lamp"));
    this.app = this.focus = null;
  }

  openLink(url) {
    const [, scene] = /scenes\/(.*)/.exec(url) ?? [];
    if (scene) return void Object.assign(this, { app: new Scene(scene, scenes[scene]), focus: null });
    this.launch();
    const { pathname, searchParams } = new URL(url);
    this.app.show(pathname.replace(/^\/|\.html$/g, "") || "login");
    if (searchParams.has("buy")) this.app.buy(searchParams.get("buy"));
  }

  /** A new screen shows a spinner for one page source, as if it were loading. */
  isLoading() {
    const { visit } = this.app ?? {};
    const loading = visit && !visit.loaded && !this.faults.instant;
    if (visit) visit.loaded = true;
    return loading;
  }

  /** The widgets with their boxes, and a key by which an element reference finds each again. */
  layout() {
    if (!this.app || this.scene) return this.app ? [this.scene] : [];
    const { visit, menu, history } = this.app;
    const slide = (this.faults.slides ?? 0) * ROW_HEIGHT + (this.faults.wobbles ?? 0);
    let y = CONTENT_TOP + slide - (menu ? 0 : (visit.scroll ?? 0));
    const stack = (widget, key, cell) => {
      const id = widget.id?.[this.platform] ?? widget.id;
      const placed = { ...widget, id, key: `${key}.${id ?? widget.text ?? ""}`, ...(cell ?? { x: 0, y, width: this.screen.width, height: ROW_HEIGHT }) };
      if (widget.tap && widget.text && widget.text === this.faults.disabled) Object.assign(placed, { enabled: false, tap: undefined });
      if (widget.kind === "list") {
        placed.children = widget.children.map((row, at) => stack(row, `${placed.key}${at}`));
        placed.height = y - placed.y;
      } else {
        const width = Math.floor(placed.width / (widget.children?.length || 1));
        placed.children = widget.children?.map((child, at) => stack(child, `${placed.key}${at}`, { x: at * width, y, width, height: ROW_HEIGHT }));
        if (!cell) y += ROW_HEIGHT;
      }
      if (widget.kind === "switch") placed.knob = { x: placed.width - 70, y: placed.y + 10, width: 54, height: 32 };
      return placed;
    };
    const widgets = menu ? [{ kind: "list", children: menu }] : this.app.widgets();
    const placed = widgets.map((widget) => stack(widget, `${history.length}${widget.kind}`));
    this.contentHeight = y - CONTENT_TOP + (visit.scroll ?? 0);
    return placed;
  }

  widgets() {
    return inPaintOrder([...this.layout(), ...(this.dialog ? [this.dialogViews] : [])]);
  }

  focused() {
    return this.focus && this.widgets().find((widget) => widget.key === this.focus);
  }

  /** What lies at a point, the topmost first. */
  hit(x, y) {
    if (containsPoint(this.keyboard, x, y)) return [{ name: "the keyboard", tap() {} }];
    if (this.dialog) return touchTargetsAt(this.dialogViews, x, y);
    if (this.systemBars.some((bar) => containsPoint(bar, x, y))) return [{ name: "a system bar", tap() {} }];
    if (this.scene) return touchTargetsAt(this.scene, x, y);
    return containsPoint(this.viewport, x, y) ? inPaintOrder(this.layout()).filter((widget) => containsPoint(widget, x, y)).reverse() : [];
  }

  tap(x, y) {
    if (containsPoint(this.backButton, x, y)) return this.back();
    const widget = this.hit(x, y).find((it) => it.tap || it.set);
    // A SwiftUI switch spans its row, and only its knob takes a tap.
    const misses = !widget || (widget.knob && this.platform === "ios" && !containsPoint(widget.knob, x, y));
    if (!widget?.isAnswer) this.effects.push(`tap ${misses ? "nothing" : this.nameAt(x, y)}`);
    if (misses) return;
    if (widget.kind === "slider") widget.set(`${Math.round((100 * (x - widget.x)) / widget.width)}`);
    else if (widget.set) this.focus = widget.key;
    else widget.tap(this);
  }

  nameAt(x, y) {
    return nameOf(this.hit(x, y)[0]);
  }

  /**
   * Types into the focused field. A field with `advance` then passes the focus on, as the boxes of a one-time code do.
   */
  type(keys) {
    for (const key of keys) {
      const field = this.focused();
      field.set(field.value + key);
      this.focus = (field.advance && this.widgets().find((it) => it.id === field.advance)?.key) || this.focus;
    }
  }

  /** Tells the gestures apart as a device does: by distance, time and count. */
  perform(steps, scale) {
    const moves = steps.filter((step) => step.type === "pointerMove").map((step) => [step.x / scale, step.y / scale]);
    const [from, to] = [moves[0], moves.at(-1)];
    const afterDown = steps[steps.findIndex((step) => step.type === "pointerDown") + 1];
    const held = afterDown.type === "pause" && afterDown.duration >= 500;
    const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
    if (dx || dy) {
      const way = Math.abs(dx) > Math.abs(dy) ? (dx < 0 ? "left" : "right") : dy < 0 ? "up" : "down";
      this.effects.push(held ? `drag ${this.nameAt(...from)} to ${this.nameAt(...to)}` : `swipe ${way}${dx ? ` on ${this.nameAt(...from)}` : ""}`);
      const under = this.hit(...from);
      if (held || !under[0]?.key || this.dialog) return;
      if (this.scene) return void this.scroll(under, Math.abs(dx) > Math.abs(dy) ? ["x", -dx] : ["y", -dy]);
      const end = Math.max(0, this.contentHeight - this.viewport.height + (this.keyboard ? KEYBOARD_HEIGHT : 0));
      this.app.visit.scroll = Math.round(Math.min(end, Math.max(0, (this.app.visit.scroll ?? 0) - dy)));
    } else if (held || steps.filter((step) => step.type === "pointerUp").length === 2) {
      this.effects.push(`${held ? "long-press" : "double-tap"} ${this.nameAt(...from)}`);
    } else {
      this.tap(...from);
    }
  }

  /** Scrolls the innermost list around the touched view that can still move that way. */
  scroll([top, ...below], [axis, by]) {
    return [top, ...below.filter((it) => top.key.startsWith(it.key))].some((it) => it.scrolls === axis && it.move(by));
  }

  enter() {
    const field = this.focused();
    this.effects.push(`enter in ${field?.label}`);
    this.focus = null;
    field?.submit?.();
  }

  closeDialog(button) {
    const typed = this.widgets().find((it) => it.id === "answer")?.value;
    this.effects.push(`answer ${button.text}${typed ? ` with ${typed}` : ""}`);
    if (button.accepts) this.dialog.accept?.();
    if (this.faults.systemAlert) delete this.faults.systemAlert;
    else this.app.dialog = null;
  }

  /** A PNG with a grey bar for each widget. */
  screenshot() {
    const inPixels = (area) => ({ ...area, ...Object.fromEntries(["x", "y", "width", "height"].map((it) => [it, area[it] * DENSITY])) });
    const { width, height } = inPixels(this.screen);
    const bars = inPaintOrder(this.layout()).filter((it) => !it.children?.length).map(inPixels);
    const pixels = Buffer.alloc((width + 1) * height, 250);
    for (let y = 0; y < height; y++) {
      pixels[y * (width + 1)] = 0;
      for (const bar of bars.filter((it) => y >= it.y + 6 && y < it.y + it.height - 6)) {
        pixels.fill(bar.tap ? 205 : 232, y * (width + 1) + bar.x + 7, y * (width + 1) + bar.x + bar.width - 5);
      }
    }
    const number = (value) => Buffer.from(value.toString(16).padStart(8, "0"), "hex");
    const chunk = (type, ...parts) => {
      const body = Buffer.concat([Buffer.from(type), ...parts]);
      return [number(body.length - 4), body, number(crc32(body))];
    };
    const header = chunk("IHDR", number(width), number(height), Buffer.from([8, 0, 0, 0, 0]));
    return Buffer.concat([Buffer.from("89504e470d0a1a0a", "hex"), ...header, ...chunk("IDAT", deflateSync(pixels)), ...chunk("IEND")]);
  }
}
