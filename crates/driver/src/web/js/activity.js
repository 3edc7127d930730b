// Follows what an input or a page's load sets off, so that a check can wait for it.
//
// Each timer and request is a task, and inherits its cause from the callback that started it. The browser's functions
// are wrapped in proxies, which keep their names, lengths and results. This file also runs alone, in frames.
/* exported followActivity */

/**
 * `round` counts the inputs, from 0 for the load. `lineage` has the signatures of the tasks that led here.
 * @typedef {{round: number, since: number, lineage: string[], isLoop: boolean, isEndless: boolean}} Origin
 * @typedef {Origin & {id: number, kind: Work, what: string, delay: number}} Task
 * @typedef {{
 *   timers: Pick<Window, "setTimeout" | "clearTimeout" | "requestAnimationFrame" | "cancelAnimationFrame">,
 *   noteInput: () => void,
 *   report: (activity: Activity, settleMs: number) => void,
 * }} Follower
 */

/**
 * @param {Window & typeof globalThis & {__onelookActivity?: Follower}} view
 * @param {Window & typeof globalThis} realm One whose built-in functions are the browser's own.
 * @returns {Follower}
 */
function followActivity(view, realm) {
  if (view.__onelookActivity) return view.__onelookActivity;
  /** Work that repeats itself this often and for this long is polling. */
  const ENDLESS = { repeats: 3, ms: 700 };
  /** How long a page that began before this script did is given to finish what could not be followed. */
  const UNSEEN_START_MS = 500;
  const ADD_ON_LAG_MS = 150;
  /** How long a message to a socket or a worker is given to be answered. Many never are. */
  const ANSWER_MS = 1000;

  const { apply, defineProperty } = realm.Reflect;
  const { Proxy: Wrapper, WeakMap: Notes } = realm;
  const sourceOf = realm.Function.prototype.toString;
  const { addEventListener } = realm.EventTarget.prototype;
  const { then } = view.Promise.prototype;
  const { postMessage } = view.MessagePort.prototype;
  const clock = view.performance;
  const readClock = realm.Performance.prototype.now;
  const now = () => /** @type {number} */ (apply(readClock, clock, []));
  /** @type {(target: EventTarget, type: string, hear: (event: any) => void, once?: boolean) => void} */
  const listen = (target, type, hear, once = false) => apply(addEventListener, target, [type, hear, { capture: true, passive: true, once }]);

  const isLate = view.document.readyState !== "loading";
  /** @type {Record<string, Task>} */
  const open = realm.Object.create(null);
  /** @type {Record<string, Task | undefined>} */
  const scheduled = realm.Object.create(null);
  let lastId = 0;
  let lastWork = -Infinity;
  let errors = 0;
  /** What is put down to the last input when it has no known cause, as work that a socket's message starts. @type {Origin} */
  let ambient = { round: 0, since: now(), lineage: [], isLoop: false, isEndless: false };
  /** The cause of the code that is running. @type {Origin | null} */
  let running = null;

  const channel = new view.MessageChannel();
  /** @type {Record<number, () => void>} */
  const turns = realm.Object.create(null);
  channel.port1.onmessage = ({ data }) => {
    const act = turns[data];
    delete turns[data];
    act();
  };
  /** Runs after the current task and its promises. @param {() => void} act */
  function nextTurn(act) {
    turns[++lastId] = act;
    apply(postMessage, channel.port2, [lastId]);
  }

  /** @param {Origin} origin */
  function resume(origin) {
    if (!running) nextTurn(() => (running = null));
    running = origin;
  }

  function noteInput() {
    lastWork = now();
    ambient = { round: ambient.round + 1, since: lastWork, lineage: [], isLoop: false, isEndless: false };
    resume(ambient);
  }

  /** @param {Work} kind @param {string} what @param {string} signature Empty for a step that is no work of its own. */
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
    const isEndless = cause.isEndless || (repeats >= ENDLESS.repeats && now() - cause.since > ENDLESS.ms);
    /** @type {Task} */
    const task = { id: ++lastId, kind, what, delay, round: cause.round, since: cause.since, lineage: signature ? lineage : cause.lineage, isLoop: cause.isLoop || repeats > 0, isEndless };
    if (!isEndless) open[task.id] = task;
    return task;
  }

  /** @param {Task | undefined} task */
  function end(task) {
    if (!task || !open[task.id]) return;
    delete open[task.id];
    if (task.round === ambient.round) lastWork = now();
  }

  /** @param {Task} task */
  function finish(task) {
    end(task);
    resume(task);
  }

  /** @param {any} owner @param {string} name @param {(original: Function, self: any, args: any[]) => unknown} call */
  function wrap(owner, name, call) {
    if (typeof owner?.[name] === "function") defineProperty(owner, name, { value: new Wrapper(owner[name], { apply: call }) });
  }

  /** @param {string} start @param {string} stop @param {string} family Timeouts and intervals share their ids. */
  function followCallbacks(start, stop, family) {
    wrap(view, start, (original, self, args) => {
      const callback = args[0];
      if (typeof callback !== "function") return apply(original, self, args);
      const delay = family === "timer" && (typeof args[1] === "number" || typeof args[1] === "string") ? +args[1] || 0 : 0;
      const signature = delay + apply(sourceOf, callback, []).slice(0, 120);
      const plan = () => (family === "timer" ? begin("timer", "a timer of " + delay + " ms", signature, delay) : begin("turn", "an animation", signature));
      /** @this {unknown} @param {unknown[]} given */
      args[0] = function (...given) {
        finish(task);
        if (start === "setInterval") task = scheduled[key] = plan();
        else delete scheduled[key];
        return apply(callback, this, given);
      };
      const id = apply(original, self, args);
      const key = family + id;
      let task = (scheduled[key] = plan());
      return id;
    });
    wrap(view, stop, (original, self, args) => {
      const key = typeof args[0] === "number" ? family + args[0] : "";
      end(scheduled[key]);
      delete scheduled[key];
      return apply(original, self, args);
    });
  }

  /** A counter or a time in the query or the body makes no new request. @param {unknown} method @param {unknown} address @param {unknown} body */
  function beginRequest(method, address, body) {
    const parts = ("" + address).split("?");
    const what = (typeof method === "string" ? method.toUpperCase() : "GET") + " " + parts[0].slice(0, 200);
    return begin("request", what, what + (parts[1] + (typeof body === "string" ? body.slice(0, 200) : "")).replace(/[\d.]+/g, ""));
  }

  /** The app gets the derived promise, so a rejection that it ignores is still reported. @param {unknown} promise @param {Task} task */
  function through(promise, task) {
    const passOn = (/** @type {unknown} */ value) => (finish(task), value);
    const fail = (/** @type {unknown} */ error) => {
      finish(task);
      throw error;
    };
    return promise instanceof view.Promise ? apply(then, promise, [passOn, fail]) : (end(task), promise);
  }

  function followRequests() {
    wrap(view, "fetch", (original, self, args) => {
      const promise = apply(original, self, args);
      return through(promise, beginRequest(args[1]?.method ?? args[0]?.method, args[0]?.url ?? args[0], args[1]?.body));
    });
    const readers = ["json", "text", "blob", "arrayBuffer", "formData"];
    for (let i = 0; i < readers.length; i++) {
      wrap(view.Response.prototype, readers[i], (original, self, args) => {
        const promise = apply(original, self, args);
        return through(promise, begin("request", "the body of a reply", ""));
      });
    }
    wrap(view.XMLHttpRequest.prototype, "open", (original, request, args) => {
      const opened = apply(original, request, args);
      const follow = () => {
        const task = beginRequest(args[0], args[1], "");
        listen(request, "readystatechange", () => request.readyState === 4 && open[task.id] && resume(task));
        listen(request, "load", () => resume(task), true);
        listen(request, "loadend", () => finish(task), true);
      };
      listen(request, "loadstart", follow, true);
      return opened;
    });
    // Frameworks cut their rendering into messages to themselves. Ours goes first, and hands the cause on.
    wrap(view.MessagePort.prototype, "postMessage", (original, self, args) => {
      const task = begin("rendering", "the page's rendering", "");
      nextTurn(() => (resume(task), nextTurn(() => end(task))));
      return apply(original, self, args);
    });
    // Firefox's add-on tells of each script, since `import()` cannot be wrapped.
    listen(view, "onelook-script", (/** @type {CustomEvent<string>} */ { detail }) => {
      const key = "script" + detail.split(" ")[0];
      const last = scheduled[key];
      // A script that has arrived has yet to run, and word of what it imports takes a while to come back.
      if (last) apply(timers.setTimeout, view, [() => end(last), ADD_ON_LAG_MS]);
      if (detail.includes(" ")) scheduled[key] = begin("script", detail.split(" ")[1].split("?")[0], "");
      else delete scheduled[key];
    });
  }

  /** Takes the next message that comes back for the answer. @param {unknown} prototype @param {string} name @param {string} what */
  function followMessages(prototype, name, what) {
    wrap(prototype, name, (original, peer, args) => {
      const result = apply(original, peer, args);
      const cause = running ?? ambient;
      if (cause.round === 0 || cause.isLoop || cause.isEndless) return result;
      const task = begin("turn", what, what);
      if (task.isLoop) return end(task), result;
      listen(peer, "message", () => open[task.id] && finish(task), true);
      apply(timers.setTimeout, view, [() => end(task), ANSWER_MS]);
      return result;
    });
  }

  /** Up to when the add-on has told of every script, and whether it is being asked. It may be slow on a busy machine. */
  const addOn = { isThere: "mozInnerScreenX" in view, toldUntil: -Infinity, isAsked: false };
  const { dispatchEvent } = realm.EventTarget.prototype;
  const { CustomEvent: Question } = realm;

  function awaitsAddOn() {
    if (!addOn.isThere || addOn.toldUntil >= lastWork) return false;
    if (!addOn.isAsked) {
      const asked = now();
      const settle = () => ((addOn.toldUntil = asked), (addOn.isAsked = false));
      listen(view, "onelook-answer", () => apply(timers.setTimeout, view, [settle, ADD_ON_LAG_MS]), true);
      addOn.isThere = addOn.isAsked = !apply(dispatchEvent, view, [new Question("onelook-question", { cancelable: true })]);
    }
    return addOn.isThere;
  }

  /** For each script and frame, the address that it has loaded or the task that waits for it. @type {WeakMap<Element, string | Task>} */
  const loads = new Notes();
  /** @type {Document | null} */
  let watched = null;

  /** @param {(element: HTMLScriptElement | HTMLIFrameElement, kind: Work) => void} visit */
  function eachLoading(visit) {
    const { scripts } = view.document;
    for (let i = 0; i < scripts.length; i++) {
      if (scripts[i].src && !scripts[i].noModule && /^$|module|script/.test(scripts[i].type)) visit(scripts[i], "script");
    }
    const frames = view.document.getElementsByTagName("iframe");
    for (let i = 0; i < frames.length; i++) if (frames[i].loading !== "lazy" && /^http/.test(frames[i].src)) visit(frames[i], "frame");
  }

  function watchDocument() {
    if (watched === view.document) return;
    watched = view.document;
    eachLoading((element) => loads.set(element, element.src));
    const arrive = (/** @type {Event & {target: HTMLScriptElement}} */ { target }) => {
      const waiting = loads.get(target);
      if (typeof waiting === "object") end(waiting);
      loads.set(target, target.src);
    };
    listen(watched, "load", arrive);
    listen(watched, "error", arrive);
  }

  /** @type {Follower["report"]} */
  function report(activity, settleMs) {
    const add = (/** @type {Work} */ kind, /** @type {string} */ what, isFromLoad = ambient.round === 0) => {
      activity.pending[activity.pending.length] = { work: kind, what, isFromLoad };
    };
    watchDocument();
    eachLoading((element, kind) => {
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
    if (isLate && ambient.round === 0 && load && now() - load.domContentLoadedEventEnd < UNSEEN_START_MS) add("turn", "the page's start");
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
  followCallbacks("setTimeout", "clearTimeout", "timer");
  followCallbacks("setInterval", "clearInterval", "timer");
  followCallbacks("requestAnimationFrame", "cancelAnimationFrame", "frame");
  followRequests();
  followMessages(view.WebSocket?.prototype, "send", "a socket's answer");
  followMessages(view.Worker?.prototype, "postMessage", "a worker's answer");
  watchDocument();
  const starts = ["pointerdown", "keydown"];
  for (let i = 0; i < starts.length; i++) listen(view, starts[i], (event) => event.isTrusted && noteInput());
  const parts = ["pointerup", "mousedown", "mouseup", "click", "dblclick", "keyup", "input", "change", "submit", "drop"];
  for (let i = 0; i < parts.length; i++) listen(view, parts[i], (event) => event.isTrusted && resume({ ...ambient, lineage: [] }));
  listen(view, "error", (event) => void (errors += +(event.target === view)));
  listen(view, "unhandledrejection", () => void errors++);
  const follower = { timers, noteInput, report };
  defineProperty(view, "__onelookActivity", { value: follower });
  return follower;
}
