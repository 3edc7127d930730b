// Playwright with locators and a context for each scenario. `playwright-core` has no `expect`, so a check
// waits for a locator that has the text, which retries in the page as `toHaveText` does.
import assert from "node:assert/strict";

import { BATCH, chromium, flags, measure, peer, scenarios, site, times, work } from "./common.mjs";

const browser = await peer("playwright-core").chromium.launch({ executablePath: chromium, args: flags });
const hasText = (page, id, text) => page.locator(`#${id}`, { hasText: new RegExp(`^${text}$`) }).waitFor();

async function clicks(page, count) {
  for (const n of times(count)) {
    await page.locator("#add").click();
    await hasText(page, "count", n + 1);
  }
}

if (work === "suite") {
  for (let done = 0; done < scenarios; done++) {
    const context = await browser.newContext();
    const page = await context.newPage();
    await page.goto(`${site}/login.html`);
    await page.locator("#user").fill("ada");
    await page.locator("#password").fill("glow-worm");
    await page.locator("#submit").click();
    await hasText(page, "greeting", "Hello, ada");
    await clicks(page, 5);
    await context.close();
  }
} else {
  const page = await browser.newPage();
  const works = {
    clicks: () => clicks(page, 20),
    async cells() {
      for (const n of times(200)) {
        const cell = page.locator(`#c${n}`);
        const read = [await cell.innerText(), await cell.getAttribute("data-n"), await cell.evaluate((it) => it.localName), await cell.isVisible()];
        assert.deepEqual(read, [`Cell ${n}`, `${n}`, "td", true]);
      }
    },
    async batch() {
      (await page.evaluate(`(() => { ${BATCH} })()`)).forEach((read, n) => assert.deepEqual(read, [`Cell ${n}`, `${n}`, "td", true]));
    },
  };
  await measure(() => page.goto(`${site}/${work === "clicks" ? "counter" : "cells"}.html`), works[work]);
}
await browser.close();
