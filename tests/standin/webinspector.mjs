// The Web Inspector of an iPhone, with a desktop Chromium behind the app's web view. Appium drives a page by
// evaluating scripts in it, and the two browsers spell those commands alike.
import { spawn } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";

import { onPlist } from "./messages.mjs";
import { root } from "./packages.mjs";
import { APP_ID } from "./phone.mjs";

const [APP, TARGET, PAGE] = ["PID:1", "page-1", `file://${root}features/app/help.html`];
const FLAGS = ["--headless=new", "--remote-debugging-pipe", "--disable-background-networking", "--no-first-run"];

/**
 * Starts Chromium, and returns a function that sends a command to its page. The browser ends when the socket closes.
 */
async function openPage(socket) {
  const profile = mkdtempSync(`${tmpdir()}/stand-in-view-`);
  const flags = [...FLAGS, `--user-data-dir=${profile}`, ...(process.getuid() === 0 ? ["--no-sandbox"] : [])];
  const browser = spawn("chromium", flags, { env: { ...process.env, TMPDIR: profile }, detached: true, stdio: ["ignore", "ignore", "ignore", "pipe", "pipe"] });
  const [requests, replies] = browser.stdio.slice(3);
  const end = () => {
    process.off("exit", end);
    if (browser.exitCode === null && browser.signalCode === null) process.kill(-browser.pid, "SIGKILL");
    rmSync(profile, { recursive: true, force: true, maxRetries: 20 });
  };
  process.on("exit", end);
  socket.once("close", end);
  const waiting = new Map();
  let [pending, count] = ["", 0];
  replies.setEncoding("utf8").on("data", (chunk) => {
    const messages = (pending + chunk).split("\0");
    pending = messages.pop();
    for (const message of messages.map((it) => JSON.parse(it))) waiting.get(message.id)?.(message);
  });
  [requests, replies].forEach((pipe) => pipe.on("error", () => socket.destroy()));
  const send = (method, params, sessionId) => {
    requests.write(`${JSON.stringify({ id: ++count, method, params, sessionId })}\0`);
    return new Promise((resolve) => waiting.set(count, resolve));
  };
  const { targetId } = (await send("Target.createTarget", { url: "about:blank" })).result;
  const { sessionId } = (await send("Target.attachToTarget", { targetId, flatten: true })).result;
  await send("Page.navigate", { url: PAGE }, sessionId);
  return (method, params) => send(method, params, sessionId);
}

export function webInspector(socket, phone) {
  let page;
  onPlist(socket, async ({ __selector: selector, __argument: argument }, reply) => {
    const sendRpc = (name, more) => reply({ __selector: `_rpc_${name}:`, __argument: { WIRApplicationIdentifierKey: APP, ...more } });
    const sendToAppium = (message) => sendRpc("applicationSentData", { WIRMessageDataKey: Buffer.from(JSON.stringify(message)) });
    if (selector === "_rpc_reportIdentifier:") {
      const app = { WIRApplicationIdentifierKey: APP, WIRApplicationBundleIdentifierKey: APP_ID, WIRApplicationNameKey: "Lantern" };
      sendRpc("reportConnectedApplicationList", { WIRApplicationDictionaryKey: { [APP]: app } });
    } else if (selector === "_rpc_forwardGetListing:") {
      const view = { WIRPageIdentifierKey: 1, WIRTitleKey: "Help", WIRURLKey: PAGE, WIRTypeKey: "WIRTypeWebPage" };
      sendRpc("applicationSentListing", { WIRListingKey: phone.app?.visit.name === "help" ? { 1: view } : {} });
    } else if (selector === "_rpc_forwardSocketSetup:") {
      page ??= openPage(socket);
      await page;
      sendToAppium({ method: "Target.targetCreated", params: { targetInfo: { targetId: TARGET, type: "page" } } });
    } else if (selector === "_rpc_forwardSocketData:") {
      const outer = JSON.parse(Buffer.from(argument.WIRSocketDataKey).toString());
      sendToAppium({ id: outer.id, result: {} });
      if (outer.method !== "Target.sendMessageToTarget") return;
      const { id, method, params } = JSON.parse(outer.params.message);
      const { result = {}, error } = /^Runtime\.(evaluate|awaitPromise|callFunctionOn)$/.test(method) ? await (await page)(method, params) : {};
      const message = error ? { id, error } : { id, result: { ...result, wasThrown: Boolean(result.exceptionDetails) } };
      sendToAppium({ method: "Target.dispatchMessageFromTarget", params: { targetId: TARGET, message: JSON.stringify(message) } });
    }
  });
}
