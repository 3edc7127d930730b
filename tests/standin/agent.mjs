// The WebDriver server that runs on a phone: the routes that WebDriverAgent and UiAutomator2 share. Each platform
// supplies its own tree, locator strategies and further routes.
import { createServer } from "node:http";
import { text as readText } from "node:stream/consumers";
import { setTimeout as delay } from "node:timers/promises";

import { load } from "./packages.mjs";

const { DOMParser } = await load("@xmldom/xmldom");
const { default: xpath } = await load("xpath");

export class WebDriverError extends Error {
  constructor(status, code, message = code) {
    super(message);
    Object.assign(this, { status, code });
  }
}

const escape = (value) => String(value).replace(/[&<>"\n]/g, (character) => `&#${character.codePointAt(0)};`);
const flatten = (node) => [node, ...node.children.flatMap(flatten)];

/** A node is `{tag, attributes, children, box, widget, key}`. */
function toXml(node, indent = "") {
  const filled = Object.entries(node.attributes).filter(([, value]) => value !== undefined);
  const start = `${indent}<${node.tag}${filled.map(([name, value]) => ` ${name}="${escape(value)}"`).join("")}`;
  const children = node.children.map((child) => toXml(child, `${indent}  `)).join("");
  return children ? `${start}>\n${children}${indent}</${node.tag}>\n` : `${start}/>\n`;
}

function byXPath(root, expression) {
  const document = new DOMParser().parseFromString(toXml(root), "text/xml");
  const [elements, nodes] = [[...document.getElementsByTagName("*")], flatten(root)];
  try {
    return xpath.select(expression, document).map((element) => nodes[elements.indexOf(element)]);
  } catch (error) {
    throw new WebDriverError(400, "invalid selector", error.message);
  }
}

export function sharedRoutes(phone, platform) {
  const reference = (node) => {
    const id = Buffer.from(node.key).toString("hex");
    return { "element-6066-11e4-a52e-4f735466cecf": id, ELEMENT: id };
  };
  const element = (id) => {
    const node = flatten(platform.tree()).find((it) => it.key === Buffer.from(id, "hex").toString());
    if (!node) throw new WebDriverError(404, "stale element reference");
    return node;
  };
  const search = (body) => {
    if (phone.faults.finds) throw new WebDriverError(500, "unknown error", "the accessibility service is not answering");
    const root = platform.tree();
    const [using, value] = [body.using ?? body.strategy, body.value ?? body.selector];
    return (using === "xpath" ? byXPath(root, value) : flatten(root).filter(platform.matcher(using, value))).map(reference);
  };
  const dialog = () => (phone.dialog && platform.recognisesAlert(phone.dialog) ? phone.dialog : raise(new WebDriverError(404, "no such alert")));
  const buttons = () => dialog() && phone.dialogViews.children.filter((it) => it.isAnswer);
  // Without a button's name, the real agents choose by position: the last accepts, and the first dismisses.
  const answer = (position) => ({ name }) => (buttons().find((it) => it.text === name) ?? buttons().at(position)).tap(phone);
  return {
    element,
    buttons,
    routes: {
      "GET /status": () => ({ ready: true, state: "success", build: {}, os: { name: "iOS", version: "18.0" }, ios: { ip: "127.0.0.1" } }),
      "POST /session": (body) => {
        phone.sessions++;
        platform.begin?.(body);
        return { sessionId: "stand-in", capabilities: {} };
      },
      "DELETE ~": () => void phone.sessions--,
      "GET ~/source": async ({ query }) => {
        await delay(phone.faults.sourceMs ?? 0);
        const { source: fault, slides, wobbles } = phone.faults;
        // UiAutomator2 waits for the app to fall idle, and gives up on one that keeps moving.
        if (phone.platform === "android" && (slides > 1 || wobbles)) await delay(phone.settings.waitForIdleTimeout ?? 0);
        if (fault === "error") throw new WebDriverError(500, "unknown error", "Illegal character (d83d)");
        if (slides) phone.faults.slides--;
        if (wobbles) phone.faults.wobbles = (wobbles % 5) + 1;
        const root = platform.tree(phone.isLoading());
        for (const name of query.get("excluded_attributes")?.split(",") ?? []) flatten(root).forEach((node) => delete node.attributes[name]);
        for (let depth = 0, at = root; fault === "deep" && depth < 70; depth++) {
          at.children.push((at = { tag: root.children[0].tag, attributes: {}, children: [] }));
        }
        const xml = `<?xml version="1.0" encoding="UTF-8"?>\n${fault === "junk" ? platform.junk : toXml(platform.wrap?.(root) ?? root)}`;
        return fault === "cut" ? xml.slice(0, xml.length / 2) : xml;
      },
      "POST ~/elements": search,
      "POST ~/element": (body) => search(body)[0] ?? raise(new WebDriverError(404, "no such element")),
      "GET ~/element/active": () => {
        const node = flatten(platform.tree()).find((it) => it.key === phone.focus);
        return node ? reference(node) : raise(new WebDriverError(404, "no such element"));
      },
      "GET ~/element/:/rect": (_, id) => element(id).box,
      "GET ~/element/:/attribute/:": (_, id, name) => {
        const { attributes, widget, box } = element(id);
        if (name === "hittable") return platform.isHittable(element(id).key, box);
        return (name === "value" && widget?.set && !widget.secure && widget.value) || attributes[name]?.toString();
      },
      "POST ~/element/:/click": (_, id) => {
        const { x, y, width, height } = element(id).box;
        phone.tap((x + width / 2) / platform.scale, (y + height / 2) / platform.scale);
      },
      "POST ~/element/:/clear": (_, id) => void element(id).widget.set(""),
      "POST ~/actions": ({ actions: [pointer] }) => {
        if (pointer.type === "key") return phone.type(pointer.actions.filter((it) => it.type === "keyDown").map((it) => it.value));
        if (pointer.parameters.pointerType !== "touch") throw new WebDriverError(400, "invalid argument", "only touch is supported");
        phone.perform(pointer.actions, platform.scale);
      },
      "GET ~/alert/text": () => dialog().text,
      "POST ~/alert/accept": answer(-1),
      "POST ~/alert/dismiss": answer(0),
      "GET ~/orientation": () => (phone.landscape ? "LANDSCAPE" : "PORTRAIT"),
      "POST ~/orientation": ({ orientation }) => {
        phone.landscape = orientation === "LANDSCAPE";
        phone.effects.push(`rotate ${orientation}`);
      },
      "GET ~/screenshot": () => phone.screenshot().toString("base64"),
      "POST ~/appium/settings": ({ settings }) => void Object.assign(phone.settings, settings),
      "GET ~/appium/settings": () => ({}),
    },
  };
}

export function raise(error) {
  throw error;
}

/** The key of `faults.pace` that sets a route's delay. */
function kindOf(route) {
  const kinds = { source: /source$/, find: /elements?$|active$/, input: /click$|clear$|POST.*value$|actions$/ };
  return Object.keys(kinds).find((kind) => kinds[kind].test(route)) ?? "other";
}

/**
 * Serves the routes and logs each request on the phone. In a route, `~` is `/session/ID` and `:` is any one segment.
 */
export function serve(phone, routes, port) {
  const patterns = Object.entries(routes).map(([route, answer]) => [new RegExp(`^${route.replaceAll(":", "([^/]+)")}$`), answer]);
  const server = createServer(async (request, response) => {
    const body = await readText(request);
    const route = `${request.method} ${request.url.split("?")[0].replace(/^\/session\/[^/]+/, "~")}`;
    const [pattern, answer] = patterns.find(([it]) => it.test(route)) ?? [];
    phone.requests.push(answer ? route.replace(/element\/[0-9a-f]{8,}/, "element/:") : `UNKNOWN ${route}`);
    if (phone.faults.dead) return request.socket.destroy();
    if (phone.faults.crashOnce && delete phone.faults.crashOnce) return server.close().closeAllConnections();
    await delay(phone.faults.pace?.[kindOf(route)] ?? phone.faults.requestMs ?? 0);
    let [status, value] = [200, null];
    try {
      if (!answer) throw new WebDriverError(404, "unknown command", `the stand-in has no route ${route}`);
      const given = body ? JSON.parse(body) : { query: new URLSearchParams(request.url.split("?")[1]) };
      value = (await answer(given, ...route.match(pattern).slice(1))) ?? null;
    } catch (error) {
      [status, value] = [error.status ?? 500, { error: error.code ?? "unknown error", message: error.message, stacktrace: "" }];
    }
    response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify({ value, sessionId: "stand-in" }));
  });
  return listen(server, port);
}

export function listen(server, port = 0) {
  server.keepAliveTimeout = 0;
  return new Promise((resolve, reject) => server.once("error", reject).listen(port, "127.0.0.1", () => resolve(server)));
}
