// Tracks the work that an input or a page load starts, so that a step can wait for the page to settle.
//
// Each timer and request is a task, and inherits its cause from the callback that started it. For example, a click sets
// a timer and the timer calls `fetch`: both belong to that click. The browser's functions are wrapped in proxies, which
// keep their names, lengths and results.
//
// This module is also preloaded alone into every frame, so it imports no code. The bundles share one tracker for each
// window, through `window.__onelookActivity`.

/** @import { Activity, WorkKind } from "./protocol.js" */

/**
 * `round` numbers the input that caused a task, with 0 for the page load, and `since` is the time of that input.
 * `lineage` has the signatures of the last 16 tasks that led here.
 * @typedef {{round: number, since: number, lineage: string[], isLoop: boolean, isPolling: boolean}} TaskCause
 * @typedef {TaskCause & {id: number, kind: WorkKind, what: string, delay: number}} Task
 * @typedef {{
 *   timers: Pick<Window, "setTimeout" | "clearTimeout" | "requestAnimationFrame" | "cancelAnimationFrame">,
 *   noteInput: () => void,
 *   report: (activity: Activity, settleMs: number) => void,
 * }} ActivityTracker
 */

/**
 * Returns the window's tracker, and installs it first if there is none.
 * @param {Window & typeof globalThis & {__onelookActivity?: ActivityTracker}} view
 * @param {Window & typeof globalThis} realm A window whose built-ins the page has not replaced.
 * @returns {ActivityTracker}
 */
export function trackActivity(view, realm) {
  if (view.__onelookActivity) return view.__onelookActivity;
  /** Work that has restarted itself this often, and for this long, is polling. No step waits for it. */
  const POLLING = { repeats: 3, ms: 700 };
  /** If tracking began after the page's scripts, the time after DOMContentLoaded that their untracked work is given. */
  const LATE_START_MS = 500;
  /** How long a message from Firefox's add-on may take to reach the page. */
  const ADD_ON_LAG_MS = 150;
  /** How long to wait for the answer to a WebSocket or worker message. Many messages get none. */
  const ANSWER_MS = 1000;

  const { apply, defineProperty } = realm.Reflect;
  const { Proxy: NativeProxy, WeakMap: NativeWeakMap } = realm;
  const sourceOf = realm.Function.prototype.toString;
  const { addEventListener } = realm.EventTarget.prototype;
  const { then } = view.Promise.prototype;
  const { postMessage } = view.MessagePort.prototype;
  const clock = view.performance;
  const readClock = realm.Performance.prototype.now;
  const now = () => /** @type {number} */ (apply(readClock, clock, []));
  /** @type {(target: EventTarget, type: string, listener: (event: any) => void, once?: boolean) => void} */
  const listen = (target, type, listener, once = false) => apply(addEventListener, target, [type, listener, { capture: true, passive: true, once }]);

  const isLate = view.document.readyState !== "loading";
  /** The unfinished tasks, by id. @type {Record<string, Task>} */
  const open = realm.Object.create(null);
  /**
   * The task of each timer, animation frame and script load, by the id that the browser gave it.
   * @type {Record<string, Task | undefined>}
   */
  const scheduled = realm.Object.create(null);
  let lastId = 0;
  let lastWork = -Infinity;
  let errors = 0;
  /**
   * The cause of work that no tracked callback started, as in a WebSocket handler: the last input.
   * @type {TaskCause}
   */
  let ambient = { round: 0, since: now(), lineage: [], isLoop: false, isPolling: false };
  /** The cause of the code that is running. @type {TaskCause | null} */
  let running = null;

  const channel = new view.MessageChannel();
  /** @type {Record<number, () => void>} */
  const turns = realm.Object.create(null);
  channel.port1.onmessage = ({ data }) => {
    const act = turns[data];
    delete turns[data];
    act();
  };
  /**
   * Runs `act` after the current task and its microtasks. Unlike a nested timer, a message is not delayed by 4 ms
   * (HTML, "Timers").
   * @param {() => void} act
   */
  function nextTurn(act) {
    turns[++lastId] = act;
    apply(postMessage, channel.port2, [lastId]);
  }

  /** Attributes the rest of the current task, with its promise callbacks, to a cause. @param {TaskCause} origin */
  function resume(origin) {
    if (!running) nextTurn(() => (running = null));
    running = origin;
  }

  /** Starts the round of a new input. */
  function noteInput() {
    lastWork = now();
    ambient = { round: ambient.round + 1, since: lastWork, lineage: [], isLoop: false, isPolling: false };
    resume(ambient);
  }

  /**
   * Opens a task. One whose signature is already in its lineage is a loop, as when a timer's callback sets the same
   * timer.
   * @param {WorkKind} kind @param {string} what How a note names it.
   * @param {string} signature Identifies repeats. It is empty for a step that only continues its cause.
   */
  function begin(kind, what, signature, delay = 0) {
    const cause = running ?? ambient;
    /** @type {string[]} */
    const lineage = [];
    let repeats = 0;
    for (let i = cause.lineage.length > 15 ? 1 : 0; i < cause.lineage.length; i++) {
      lineage[lineage.length] = cause.lineage[i];
      if (cause.lineage[i] === signature) repeats++;
    }
    if (signature) lineage[lineage.length] = signature;
    if (!running) {
      resume(cause);
      ambient = { ...ambient, lineage };
    }
    const isPolling = cause.isPolling || (repeats >= POLLING.repeats && now() - cause.since > POLLING.ms);
    /** @type {Task} */
    const task = { id: ++lastId, kind, what, delay, round: cause.round, since: cause.since, lineage: signature ? lineage : cause.lineage, isLoop: cause.isLoop || repeats > 0, isPolling };
    if (!isPolling) open[task.id] = task;
    return task;
  }

  /** @param {Task | undefined} task */
  function end(task) {
    if (!task || !open[task.id]) return;
    delete open[task.id];
    if (task.round === ambient.round) lastWork = now();
  }

  /** Ends a task, and attributes the code that runs next to it. @param {Task} task */
  function finish(task) {
    end(task);
    resume(task);
  }

  /**
   * Routes calls of a method through `call`, if the browser has that method.
   * @param {any} owner @param {string} name @param {(original: Function, self: any, args: any[]) => unknown} call
   */
  function wrap(owner, name, call) {
    if (typeof owner?.[name] === "function") defineProperty(owner, name, { value: new NativeProxy(owner[name], { apply: call }) });
  }

  /**
   * Tracks a pair of functions such as `setTimeout` and `clearTimeout`.
   * @param {string} start @param {string} stop
   * @param {string} family Names the pool of ids, which timeouts and intervals share (HTML, "Timers").
   */
  function trackCallbacks(start, stop, family) {
    wrap(view, start, (original, self, args) => {
      const callback = args[0];
      if (typeof callback !== "function") return apply(original, self, args);
      const delay = family === "timer" && (typeof args[1] === "number" || typeof args[1] === "string") ? +args[1] || 0 : 0;
      const signature = delay + apply(sourceOf, callback, []).slice(0, 120);
      const schedule = () => (family === "timer" ? begin("timer", "a timer of " + delay + " ms", signature, delay) : begin("turn", "an animation", signature));
      /** @this {unknown} @param {unknown[]} given */
      args[0] = function (...given) {
        finish(task);
        if (start === "setInterval") task = scheduled[key] = schedule();
        else delete scheduled[key];
        return apply(callback, this, given);
      };
      const id = apply(original, self, args);
      const key = family + id;
      let task = (scheduled[key] = schedule());
      return id;
    });
    wrap(view, stop, (original, self, args) => {
      const key = typeof args[0] === "number" ? family + args[0] : "";
      end(scheduled[key]);
      delete scheduled[key];
      return apply(original, self, args);
    });
  }

  /**
   * Opens a request's task. Its signature ignores numbers in the query and body, so `/poll?t=2` repeats `/poll?t=1`.
   * @param {unknown} method @param {unknown} address @param {unknown} body
   */
  function beginRequest(method, address, body) {
    const parts = ("" + address).split("?");
    const what = (typeof method === "string" ? method.toUpperCase() : "GET") + " " + parts[0].slice(0, 200);
    return begin("request", what, what + (parts[1] + (typeof body === "string" ? body.slice(0, 200) : "")).replace(/[\d.]+/g, ""));
  }

  /**
   * Ends a task when its promise settles. The app gets the derived promise, so a rejection that it ignores still fires
   * `unhandledrejection`.
   * @param {unknown} promise @param {Task} task
   */
  function trackPromise(promise, task) {
    const passOn = (/** @type {unknown} */ value) => (finish(task), value);
    const fail = (/** @type {unknown} */ error) => {
      finish(task);
      throw error;
    };
    return promise instanceof view.Promise ? apply(then, promise, [passOn, fail]) : (end(task), promise);
  }

  function trackRequests() {
    wrap(view, "fetch", (original, self, args) => {
      const promise = apply(original, self, args);
      return trackPromise(promise, beginRequest(args[1]?.method ?? args[0]?.method, args[0]?.url ?? args[0], args[1]?.body));
    });
    const readers = ["json", "text", "blob", "arrayBuffer", "formData"];
    for (let i = 0; i < readers.length; i++) {
      wrap(view.Response.prototype, readers[i], (original, self, args) => {
        const promise = apply(original, self, args);
        return trackPromise(promise, begin("request", "the body of a reply", ""));
      });
    }
    wrap(view.XMLHttpRequest.prototype, "open", (original, request, args) => {
      const opened = apply(original, request, args);
      const track = () => {
        const task = beginRequest(args[0], args[1], "");
        listen(request, "readystatechange", () => request.readyState === 4 && open[task.id] && resume(task));
        listen(request, "load", () => resume(task), true);
        listen(request, "loadend", () => finish(task), true);
      };
      listen(request, "loadstart", track, true);
      return opened;
    });
    // Schedulers such as React's split rendering into messages to themselves. Our message is queued first, so it passes
    // the cause on to theirs.
    wrap(view.MessagePort.prototype, "postMessage", (original, self, args) => {
      const task = begin("rendering", "the page's rendering", "");
      nextTurn(() => (resume(task), nextTurn(() => end(task))));
      return apply(original, self, args);
    });
    // `import()` is syntax and cannot be wrapped, so Firefox's add-on reports each script: "ID URL" as it starts to
    // load, and "ID" as it ends.
    listen(view, "onelook-script", (/** @type {CustomEvent<string>} */ { detail }) => {
      const key = "script" + detail.split(" ")[0];
      const last = scheduled[key];
      // A loaded script has yet to run, and the report of its own imports takes a while to arrive.
      if (last) apply(timers.setTimeout, view, [() => end(last), ADD_ON_LAG_MS]);
      if (detail.includes(" ")) scheduled[key] = begin("script", detail.split(" ")[1].split("?")[0], "");
      else delete scheduled[key];
    });
  }

  /**
   * Tracks a message that input sends to a WebSocket or worker. The next message back counts as its answer.
   * @param {unknown} prototype @param {string} name @param {string} what
   */
  function trackMessages(prototype, name, what) {
    wrap(prototype, name, (original, peer, args) => {
      const result = apply(original, peer, args);
      const cause = running ?? ambient;
      if (cause.round === 0 || cause.isLoop || cause.isPolling) return result;
      const task = begin("turn", what, what);
      if (task.isLoop) return end(task), result;
      listen(peer, "message", () => open[task.id] && finish(task), true);
      apply(timers.setTimeout, view, [() => end(task), ANSWER_MS]);
      return result;
    });
  }

  /**
   * Whether Firefox's add-on may be present, up to when it has reported every script, and whether it is being asked.
   */
  const addOn = { isPresent: "mozInnerScreenX" in view, reportedUntil: -Infinity, isAsked: false };
  const { dispatchEvent } = realm.EventTarget.prototype;
  const { CustomEvent: NativeCustomEvent } = realm;

  /**
   * Whether the add-on may still have script loads to report, as on a busy machine. If so, it is asked to confirm that
   * it has caught up. It cancels the question's event to show that it is installed.
   */
  function awaitsAddOn() {
    if (!addOn.isPresent || addOn.reportedUntil >= lastWork) return false;
    if (!addOn.isAsked) {
      const asked = now();
      const settle = () => ((addOn.reportedUntil = asked), (addOn.isAsked = false));
      listen(view, "onelook-answer", () => apply(timers.setTimeout, view, [settle, ADD_ON_LAG_MS]), true);
      addOn.isPresent = addOn.isAsked = !apply(dispatchEvent, view, [new NativeCustomEvent("onelook-question", { cancelable: true })]);
    }
    return addOn.isPresent;
  }

  /**
   * For each script and iframe, the URL that it has loaded or the task that waits for it.
   * @type {WeakMap<Element, string | Task>}
   */
  const loads = new NativeWeakMap();
  /** @type {Document | null} */
  let watched = null;

  /**
   * Visits the scripts and iframes that will fire `load` or `error`. A `nomodule` script, a data block and a lazy
   * iframe may never do so.
   * @param {(element: HTMLScriptElement | HTMLIFrameElement, kind: WorkKind) => void} visit
   */
  function forEachLoadable(visit) {
    const { scripts } = view.document;
    for (let i = 0; i < scripts.length; i++) {
      if (scripts[i].src && !scripts[i].noModule && /^$|module|script/.test(scripts[i].type)) visit(scripts[i], "script");
    }
    const frames = view.document.getElementsByTagName("iframe");
    for (let i = 0; i < frames.length; i++) if (frames[i].loading !== "lazy" && /^http/.test(frames[i].src)) visit(frames[i], "frame");
  }

  /**
   * Follows the loads in the current document. A window is reused when its initial `about:blank` gives way to a
   * same-origin page (HTML, "create and initialize a Document object").
   */
  function watchDocument() {
    if (watched === view.document) return;
    watched = view.document;
    forEachLoadable((element) => loads.set(element, element.src));
    const arrive = (/** @type {Event & {target: HTMLScriptElement}} */ { target }) => {
      const waiting = loads.get(target);
      if (typeof waiting === "object") end(waiting);
      loads.set(target, target.src);
    };
    listen(watched, "load", arrive);
    listen(watched, "error", arrive);
  }

  /**
   * Adds the unfinished work to `activity`: that of the last input, and that of earlier input within `settleMs` unless
   * it loops. Timers, animations and refreshes count only if they take at most three quarters of `settleMs`.
   * @type {ActivityTracker["report"]}
   */
  function report(activity, settleMs) {
    const add = (/** @type {WorkKind} */ kind, /** @type {string} */ what, isFromLoad = ambient.round === 0) => {
      activity.pending[activity.pending.length] = { work: kind, what, isFromLoad };
    };
    watchDocument();
    forEachLoadable((element, kind) => {
      const known = loads.get(element);
      if (typeof known !== "object" && known !== element.src) loads.set(element, begin(kind, element.src.split("?")[0], ""));
    });
    const soonMs = 0.75 * settleMs;
    for (const id in open) {
      const { kind, what, delay, round, since, isLoop } = open[id];
      const isRecent = round > 0 && !isLoop && now() - since < settleMs;
      if (delay <= soonMs && (round === ambient.round || isRecent)) add(kind, what, round === 0);
    }
    const animations = view.document.getAnimations();
    for (let i = 0; i < animations.length; i++) {
      const { endTime = Infinity } = animations[i].effect?.getComputedTiming() ?? {};
      if (animations[i].playState === "running" && +endTime <= soonMs && now() - lastWork < soonMs) add("turn", "an animation");
    }
    const metas = view.document.getElementsByTagName("meta");
    for (let i = 0; i < metas.length; i++) {
      if (/^refresh$/i.test(metas[i].httpEquiv) && 1000 * parseFloat(metas[i].content) <= soonMs) add("timer", "a refresh");
    }
    const load = /** @type {PerformanceNavigationTiming | undefined} */ (clock.getEntriesByType("navigation")[0]);
    if (isLate && ambient.round === 0 && load && now() - load.domContentLoadedEventEnd < LATE_START_MS) add("turn", "the page's start");
    if (awaitsAddOn()) add("turn", "word of the page's scripts");
    if (now() - lastWork < activity.idleMs) activity.idleMs = now() - lastWork;
    activity.errors += errors;
  }

  const timers = {
    setTimeout: view.setTimeout,
    clearTimeout: view.clearTimeout,
    requestAnimationFrame: view.requestAnimationFrame,
    cancelAnimationFrame: view.cancelAnimationFrame,
  };
  trackCallbacks("setTimeout", "clearTimeout", "timer");
  trackCallbacks("setInterval", "clearInterval", "timer");
  trackCallbacks("requestAnimationFrame", "cancelAnimationFrame", "frame");
  trackRequests();
  trackMessages(view.WebSocket?.prototype, "send", "a socket's answer");
  trackMessages(view.Worker?.prototype, "postMessage", "a worker's answer");
  watchDocument();
  const inputStarts = ["pointerdown", "keydown"];
  for (let i = 0; i < inputStarts.length; i++) listen(view, inputStarts[i], (event) => event.isTrusted && noteInput());
  const parts = ["pointerup", "mousedown", "mouseup", "click", "dblclick", "keyup", "input", "change", "submit", "drop"];
  for (let i = 0; i < parts.length; i++) listen(view, parts[i], (event) => event.isTrusted && resume({ ...ambient, lineage: [] }));
  listen(view, "error", (event) => void (errors += +(event.target === view)));
  listen(view, "unhandledrejection", () => void errors++);
  const tracker = { timers, noteInput, report };
  defineProperty(view, "__onelookActivity", { value: tracker });
  return tracker;
}
