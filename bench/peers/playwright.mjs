// Playwright with locators and a context for each scenario. `playwright-core` has no `expect`, so a check
// waits for a locator that has the text, which retries in the page as `toHaveText` does.
import assert from "node:assert/strict";

import { BATCH, measure, peer, scenarios, shell, site, times, work } from "./common.mjs";

const browser = await peer("playwright-core").chromium.launch({ executablePath: shell });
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
} else if (work === "heavy") {
  for (let done = 0; done < scenarios; done++) {
    const page = await browser.newPage();
    await page.goto(`${site}/orders.html`);
    for (const n of times(5)) {
      await page.getByLabel(`Select order ${1001 + 70 * n}`).check();
      await page.getByText(`${n + 1} selected`).waitFor();
    }
    await page.getByLabel("Note").fill("Rush");
    await page.getByRole("button", { name: "Ship" }).click();
    await page.getByRole("button", { name: "Confirm" }).click();
    await page.getByText("5 orders shipped: Rush").waitFor();
    await page.close();
  }
} else if (work === "reads") {
  const page = await browser.newPage();
  await page.goto(`${site}/cells.html?rows=500`);
  for (const n of times(500)) {
    const cell = page.locator(`#c${n}`);
    assert.deepEqual([await cell.innerText(), await cell.getAttribute("data-n"), await cell.isVisible()], [`Cell ${n}`, `${n}`, true]);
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
