// An Appium client with no cleverness: it finds each step's element, and then acts on it or reads it.
import assert from "node:assert/strict";

import { capabilities, checks, server, work } from "./common.mjs";

let requests = 0;
async function send(method, path, body) {
  requests++;
  const reply = await fetch(server + path, { method, headers: { "content-type": "application/json" }, body: body && JSON.stringify(body) });
  const { value } = await reply.json();
  assert(reply.ok, `${path} ${JSON.stringify(body)}: ${value?.message}`);
  return value;
}

const session = `/session/${(await send("POST", "/session", { capabilities: { alwaysMatch: capabilities } })).sessionId}`;
const started = performance.now();
for (const { verb, words, id, text } of checks) {
  const byWords = verb === "checked" ? "//android.widget.Switch" : `//*[@text="${verb === "tap" ? words.toUpperCase() : words}" or @text="${words}"]`;
  const search = work === "all" ? { using: "id", value: id } : { using: "xpath", value: verb === "tap" ? `(${byWords})[last()]` : byWords };
  const element = `${session}/element/${(await send("POST", `${session}/element`, search)).ELEMENT}`;
  if (verb === "type") {
    await send("POST", `${element}/clear`, {});
    await send("POST", `${element}/value`, { text });
  } else if (verb === "tap" || verb === "check") {
    await send("POST", `${element}/click`, {});
  } else {
    assert.equal(await send("GET", `${element}/attribute/${verb === "see" ? "displayed" : "checked"}`), "true");
  }
}
console.log(JSON.stringify({ samples: [performance.now() - started], requests: requests - 1 }));
await send("DELETE", session);
