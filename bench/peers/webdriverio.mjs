// WebdriverIO with its defaults, and `reloadSession` between scenarios. It is also the per-element client
// for the native screens.
import assert from "node:assert/strict";

import { args, capabilities, checks, chromium, measure, peer, scenarios, server, site, times, work } from "./common.mjs";

const browser = await peer("webdriverio").remote({
  hostname: "127.0.0.1",
  port: Number(new URL(server).port),
  logLevel: "silent",
  capabilities: capabilities ?? { browserName: "chrome", "goog:chromeOptions": { binary: chromium, args } },
});
const hasText = (id, text) => browser.waitUntil(async () => (await browser.$(`#${id}`).getText()) === `${text}`);

async function clicks(count) {
  for (const n of times(count)) {
    await browser.$("#add").click();
    await hasText("count", n + 1);
  }
}

async function cells() {
  for (const n of times(200)) {
    const cell = await browser.$(`#c${n}`);
    const read = [await cell.getText(), await cell.getAttribute("data-n"), await cell.getTagName(), await cell.isDisplayed()];
    assert.deepEqual(read, [`Cell ${n}`, `${n}`, "td", true]);
  }
}

async function screens() {
  for (let screen = 0; screen < 5; screen++) {
    for (const label of checks) assert.equal(await browser.$(`~${label}`).getAttribute("label"), label);
    await browser.$("~Total").click();
  }
}

if (work === "suite") {
  for (let done = 0; done < scenarios; done++) {
    if (done) await browser.reloadSession();
    await browser.url(`${site}/login.html`);
    await browser.$("#user").setValue("ada");
    await browser.$("#password").setValue("glow-worm");
    await browser.$("#submit").click();
    await hasText("greeting", "Hello, ada");
    await clicks(5);
  }
} else if (work === "native") {
  await measure(() => {}, screens);
} else {
  await measure(() => browser.url(`${site}/${work === "clicks" ? "counter" : "cells"}.html`), work === "clicks" ? () => clicks(20) : cells);
}
await browser.deleteSession();
